//! A stated plan with its ids looked up and its ends and legs worked out.

use std::collections::{HashMap, HashSet};

use super::{Fault, Rule, StatedPlan, past};
use crate::model::{
    Break, Day, Duration, Leg, Metres, Period, ShiftIndex, Task, TaskIndex, Technician, TechnicianIndex, Time,
};

pub(super) struct Roster<'a> {
    /// The routes with any visit.
    pub(super) tours: Vec<Tour<'a>>,
    /// Entry `i` is the visit of task `i`.
    done: Vec<Option<Call<'a>>>,
}

pub(super) struct Tour<'a> {
    pub(super) day: &'a Day,
    pub(super) shift: ShiftIndex,
    /// The technician as they work this shift.
    pub(super) who: &'a Technician,
    pub(super) stops: Vec<Call<'a>>,
    /// The leg to each stop, then the leg back. `None` where there is no way.
    pub(super) legs: Vec<Option<Leg>>,
    /// When the plan says that each break starts.
    pub(super) break_starts: &'a [Option<Time>],
    pub(super) now: Option<Time>,
}

#[derive(Clone, Copy)]
pub(super) struct Call<'a> {
    pub(super) index: TaskIndex,
    pub(super) task: &'a Task,
    pub(super) technician: TechnicianIndex,
    shift: ShiftIndex,
    /// The time spent at its place before it starts.
    pub(super) setup: Duration,
    pub(super) start: Time,
    pub(super) end: Time,
    /// It can no longer be changed: it has set off, or is `actual`, or comes before one that is.
    pub(super) is_past: bool,
    /// No rule applies to it: it has ended, or is `actual`.
    pub(super) is_over: bool,
}

impl<'a> Roster<'a> {
    pub(super) fn new(day: &'a Day, plan: &'a StatedPlan, faults: &mut Vec<Fault>) -> Self {
        let tasks: HashMap<&str, usize> = day.tasks.iter().map(|task| &*task.id).zip(0..).collect();
        let crew: HashMap<&str, usize> = day.technicians.iter().map(|who| &*who.id).zip(0..).collect();
        let mut roster = Self { tours: Vec::new(), done: vec![None; day.tasks.len()] };
        let mut has_route = HashSet::new();
        let mut refuse = |message| faults.push(Fault::new(Rule::Identity, message));
        for route in &plan.routes {
            let Some(technician) = crew.get(&*route.technician).copied().map(TechnicianIndex) else {
                refuse(format!("The day has no technician {:?}", route.technician));
                continue;
            };
            let shift = ShiftIndex { technician, position: route.shift };
            if !has_route.insert(shift) {
                let place = if day[technician].shifts.is_empty() { "" } else { " in one shift" };
                refuse(format!("{} has two routes{place}", route.technician));
                continue;
            }
            if !day.has_shift(shift) {
                if !route.visits.is_empty() {
                    refuse(format!("{} has no shift {}", route.technician, route.shift));
                }
                continue;
            }
            let (who, mut stops, mut here) = (&day[shift], Vec::new(), day[shift].start);
            for visit in &route.visits {
                match tasks.get(&*visit.task).copied().map(TaskIndex) {
                    None => refuse(format!("The day has no task {:?}", visit.task)),
                    Some(index) if roster.stop(index).is_some() => refuse(format!("{} is done twice", visit.task)),
                    Some(index) => {
                        let (task, start) = (&day[index], visit.start);
                        let length = task.actual.map_or(who.paced(task.duration), |actual| actual.end - actual.start);
                        let has_moved = here.replace(task.location) != Some(task.location);
                        let setup = if has_moved { day[task.location].setup } else { Duration(0) };
                        let (end, is_past) = (start + length, visit.is_past);
                        let stop = Call { index, task, technician, shift, setup, start, end, is_past, is_over: false };
                        roster.done[index.0] = Some(stop);
                        stops.push(stop);
                    }
                }
            }
            if !stops.is_empty() {
                let sites = || stops.iter().map(|stop| Some(stop.task.location));
                let ends = [who.start].into_iter().chain(sites()).zip(sites().chain([who.end]));
                let legs: Vec<_> = ends.map(|(from, to)| day.leg(who, from, to)).collect();
                let mut tour = Tour { day, shift, who, stops, legs, break_starts: &route.breaks, now: plan.now };
                let breaks = tour.breaks();
                past::mark(&mut tour.stops, &tour.legs, &breaks, plan.now);
                tour.stops.iter().for_each(|&stop| roster.done[stop.index.0] = Some(stop));
                roster.tours.push(tour);
            }
        }
        roster
    }

    pub(super) fn stop(&self, task: TaskIndex) -> Option<Call<'a>> {
        self.done[task.0]
    }

    /// Entry `i` lists the tours of technician `i`, with the day and the duty of each.
    pub(super) fn duties(&self, day: &Day) -> Vec<Vec<(&Tour<'a>, u32, Duration)>> {
        let mut duties = vec![Vec::new(); day.technicians.len()];
        for tour in &self.tours {
            duties[tour.shift.technician.0].push((tour, day.day_of(tour.shift), tour.duty()));
        }
        duties
    }

    pub(super) fn left_out(&self) -> impl Iterator<Item = TaskIndex> {
        (0..self.done.len()).map(TaskIndex).filter(|&task| self.stop(task).is_none())
    }
}

impl<'a> Tour<'a> {
    /// The stops that rules apply to.
    pub(super) fn judged(&self) -> impl Iterator<Item = &Call<'a>> {
        self.stops.iter().filter(|stop| !stop.is_over)
    }

    /// Whether any stop is still to come. Limits, all breaks and a timely return are asked only of such a tour.
    pub(super) fn goes_on(&self) -> bool {
        self.stops.last().is_some_and(|last| !last.is_past)
    }

    pub(super) fn fault(&self, rule: Rule, message: String) -> Fault {
        Fault::new(rule, message).in_shift(self.shift)
    }

    /// Their id, with the day of the shift where there are several.
    pub(super) fn name(&self) -> String {
        match self.day.has_several_days() {
            true => format!("{} on {}", self.who.id, self.day.day_name(self.day.day_of(self.shift))),
            false => self.who.id.clone(),
        }
    }

    pub(super) fn driving(&self) -> Duration {
        self.legs.iter().flatten().map(|leg| leg.duration).sum()
    }

    pub(super) fn distance(&self) -> Metres {
        self.legs.iter().flatten().map(|leg| leg.distance).sum()
    }

    /// What is left of the first or the last leg after the commute.
    fn paid_drive(&self, leg: Option<&Option<Leg>>) -> Duration {
        (leg.copied().flatten().unwrap_or_default().duration - self.who.commute).max(Duration(0))
    }

    /// When duty ends. An `actual` visit may outlast the one after it.
    pub(super) fn home(&self) -> Time {
        self.stops.iter().map(|stop| stop.end).max().unwrap_or_default() + self.paid_drive(self.legs.last())
    }

    pub(super) fn duty(&self) -> Duration {
        let (first, last) = (&self.stops[0], &self.stops[self.stops.len() - 1]);
        let sets_out = first.start - first.setup - self.paid_drive(self.legs.first());
        let is_between = |rest: &Period| first.end <= rest.from && rest.to <= last.start;
        let unpaid = self.breaks_with_rules().filter(|(rest, rule)| rule.unpaid && is_between(rest));
        self.home() - sets_out - unpaid.map(|(_, rule)| rule.duration).sum::<Duration>()
    }

    /// The breaks that are taken, in the order of the technician's list.
    pub(super) fn breaks(&self) -> Vec<Period> {
        self.breaks_with_rules().map(|(rest, _)| rest).collect()
    }

    pub(super) fn breaks_with_rules(&self) -> impl Iterator<Item = (Period, &Break)> {
        let listed = self.break_starts.iter().zip(&self.who.breaks);
        listed.filter_map(|(start, rule)| start.map(|from| (Period { from, to: from + rule.duration }, rule)))
    }
}

impl Call<'_> {
    pub(super) fn has_failed(&self) -> bool {
        self.task.actual.is_some_and(|actual| actual.failed)
    }

    pub(super) fn fault(&self, rule: Rule, message: String) -> Fault {
        Fault::new(rule, message).in_shift(self.shift).about(self.index)
    }
}
