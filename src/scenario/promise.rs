//! Promises that the plan does not keep, as after sickness or an overrun, and the ways out of each.

use std::sync::Arc;

use super::change::time_name;
use super::partial::{Among, PartialPlan};
use super::refusal::{displaced, share_a_day, widen};
use super::{Lifted, Proposal, Remedy, Scenario, WayOut, ids};
use crate::model::{Day, Period, Periods, Task, TaskIndex, TechnicianIndex, Time};
use crate::problem::instant;

/// So many of the nearest places are tried for one way out.
const MOST_TRIED: usize = 8;

/// The part of a promise that a way out gives up.
#[derive(Clone, Default)]
struct Release {
    /// The tasks that anyone may do.
    technicians: Vec<TaskIndex>,
    /// The tasks that may start at another time.
    starts: Vec<TaskIndex>,
    /// The visit may lie outside its windows too.
    windows: bool,
}

impl Scenario {
    /// The visits that are left out though they are pinned, locked, appointed or booked. Once the plan is handed out or
    /// under way, every required task counts, and every one that is [booked](Day::is_booked) for one of several days.
    /// A visit for several is listed by its first task.
    pub fn broken_promises(&self) -> Vec<TaskIndex> {
        let is_counted_on = self.ledger.is_some() || self.now().is_some();
        let is_promised = |task: &Task| {
            task.pin.is_set()
                || task.appointment.is_set()
                || (task.required && (is_counted_on || task.start_windows.is_some()))
                || (is_counted_on && self.day.is_booked(task))
        };
        let mut is_broken: Vec<bool> = self.day.tasks.iter().map(|task| !task.skip && is_promised(task)).collect();
        for visit in self.schedule.routes.iter().flat_map(|route| &route.visits) {
            is_broken[visit.task.0] = false;
        }
        for visit in self.day.joint_visits() {
            let broken = visit.iter().filter(|half| is_broken[half.0]).skip(1);
            broken.collect::<Vec<_>>().into_iter().for_each(|half| is_broken[half.0] = false);
        }
        self.task_indices().filter(|task| is_broken[task.0]).collect()
    }

    /// What can be done about a task that is left out: hand it on at its time, move it, or drop it. None of them
    /// breaks another promise, but for a drop of what that depends on. A task that is planned has none.
    pub fn ways_out(&self, task: TaskIndex) -> Vec<WayOut> {
        if self.day[task].skip || ids::visit_of(&self.schedule, task).is_some() {
            return Vec::new();
        }
        let visit = self.day.joint_visit(task);
        let named: Vec<_> =
            visit.iter().copied().filter(|&half| promised_technician(&self.day[half]).is_some()).collect();
        let release = |technicians: &[TaskIndex], starts: &[TaskIndex], windows| Release {
            technicians: technicians.to_vec(),
            starts: starts.to_vec(),
            windows,
        };
        // As few of a team change as can be.
        let teams = || named.chunks(1).filter(|_| named.len() > 1).chain([&named[..]]);
        let kept = self.way_out(task, &Release::default());
        let handed_on = teams().find_map(|team| self.way_out(task, &release(team, &[], false)));
        let moves = [false, true].into_iter().flat_map(|windows| [(&[][..], windows), (&named[..], windows)]);
        let moved = || moves.clone().find_map(|(team, windows)| self.way_out(task, &release(team, &visit, windows)));
        let later = self.later_on_locked_route(task);
        let pushed = || self.way_out(task, &release(&[], &[&visit[..], &later].concat(), false));
        let mut ways = match kept {
            Some(kept) => vec![kept],
            None => [handed_on, (!later.is_empty()).then(pushed).flatten(), moved()].into_iter().flatten().collect(),
        };
        ways.dedup_by(|one, other| one.proposal.changes == other.proposal.changes);
        let proposal = self.put_off(task);
        let others =
            displaced(&proposal, &self.day, &visit).map(|others| format!(" Then {others}.")).unwrap_or_default();
        let summary = match self.day.has_later_shifts() {
            true => format!("Drop it for these days. It stays among the tasks left out.{others}"),
            false => format!("Drop it for today. It goes to the next day.{others}"),
        };
        ways.push(WayOut { remedy: Remedy::Drop, summary, proposal });
        ways
    }

    /// The pinned visits that would follow the task on the locked route of its shift.
    fn later_on_locked_route(&self, task: TaskIndex) -> Vec<TaskIndex> {
        let (pin, split) = (self.day[task].pin, self.split());
        let holder = pin.technician.filter(|&who| self.day[who].locked);
        let shift = holder.map(|who| self.day.shift_at(who, pin.start.unwrap_or_default()));
        let route = split.remaining.routes.iter().filter(|route| Some(route.shift()) == shift);
        let later = route.flat_map(|route| &route.visits).filter(|visit| Some(visit.start) > pin.start);
        later.map(|visit| visit.task).filter(|&task| self.day[task].appointment.start.is_none()).collect()
    }

    /// The task back in the plan, as near to its promised time as the release allows.
    fn way_out(&self, task: TaskIndex, release: &Release) -> Option<WayOut> {
        let lifted = self.lift_from(Arc::new(self.released(task, release)), task, false).ok()?;
        let wanted = self.promised_start(task);
        let free = lifted.placings(&lifted.partial, Among::ALL);
        let partials = if free.is_empty() { lifted.rooms(None, Among::ALL, &lifted.companions) } else { free };
        let mut timed: Vec<PartialPlan> =
            partials.iter().filter_map(|partial| lifted.nearest(partial, wanted)).collect();
        let distance = |partial: &PartialPlan| {
            wanted.zip(partial.visit(task.0)).map(|(wanted, (_, start))| wanted.0.abs_diff(start.into()))
        };
        timed.sort_by(|a, b| distance(a).cmp(&distance(b)).then(a.rank(b)));
        let broken = self.broken_promises();
        let proposals =
            timed.iter().take(MOST_TRIED).map(|partial| self.leading_to(self.promised_anew(&lifted, partial, release)));
        let mut sound =
            proposals.filter(|proposal| proposal.scenario.broken_promises().iter().all(|task| broken.contains(task)));
        sound.next().and_then(|proposal| self.described(task, release, proposal))
    }

    fn released(&self, task: TaskIndex, release: &Release) -> Day {
        let mut day = Day::clone(&self.day);
        for half in &release.technicians {
            let task = &mut day.tasks[half.0];
            (task.pin.technician, task.appointment.technician) = (None, None);
        }
        for other in &release.starts {
            (day.tasks[other.0].pin.start, day.tasks[other.0].appointment.start) = (None, None);
        }
        for half in self.day.joint_visit(task).into_iter().filter(|half| release.starts.contains(half)) {
            let task = &mut day.tasks[half.0];
            task.start_windows = None;
            task.windows = task.windows.take().filter(|_| !release.windows);
        }
        day
    }

    /// The start that was agreed, pinned or told, or else the first of its windows.
    fn promised_start(&self, index: TaskIndex) -> Option<Time> {
        let task = &self.day[index];
        let first = |windows: &Option<Periods>| Some(windows.as_ref()?.span()?.from);
        (task.appointment.start.or(task.pin.start))
            .or_else(|| self.told_starts().get(&*task.id).copied())
            .or_else(|| first(&task.start_windows).or(first(&task.windows)))
    }

    /// The scenario with the partial plan's plan, and with each promise that was released made again for it.
    fn promised_anew(&self, lifted: &Lifted, partial: &PartialPlan, release: &Release) -> Scenario {
        let placed = lifted.settled_with(partial, |_, _, _| ());
        let mut day = Day::clone(&self.day);
        for &index in release.technicians.iter().chain(&release.starts) {
            let Some((technician, start)) = ids::visit_of(&placed.schedule, index) else { continue };
            let end = start + day[technician].paced(day[index].duration);
            let task = &mut day.tasks[index.0];
            for fixing in [&mut task.pin, &mut task.appointment] {
                (fixing.technician, fixing.start) =
                    (fixing.technician.and(Some(technician)), fixing.start.and(Some(start)));
            }
            if task.appointment.start.is_none() {
                // A booking for another day replaces the old one, so that no replan goes back to that.
                let is_of_that_day = |&window: &Period| share_a_day(window, Period { from: start, to: start });
                if self.day.is_booked(task) {
                    task.start_windows = task.start_windows.take().map(|old| match old.iter().any(is_of_that_day) {
                        true => old,
                        false => Periods::default(),
                    });
                }
                for (windows, until) in [(&mut task.start_windows, start), (&mut task.windows, end)] {
                    windows
                        .iter_mut()
                        .for_each(|windows| _ = widen(windows, start, until, self.day.has_several_days()));
                }
            }
        }
        Scenario { day: Arc::new(day), ..placed }
    }

    fn described(&self, task: TaskIndex, release: &Release, proposal: Proposal) -> Option<WayOut> {
        let (next, visit) = (&proposal.scenario, self.day.joint_visit(task));
        let visits: Vec<_> = visit.iter().filter_map(|&half| ids::visit_of(&next.schedule, half)).collect();
        let crew: Vec<&str> = visits.iter().map(|&(who, _)| self.day[who].label()).collect();
        let (crew, start) = (crew.join(" and "), time_name(&self.day, visits.first()?.1));
        let (remedy, mut summary) = match (release.starts.is_empty(), release.technicians.is_empty()) {
            (true, true) => (Remedy::MakeRoom, format!("Keep it as promised: {crew} at {start}.")),
            (true, false) => (Remedy::HandOn, format!("Hand it on to {crew}, at {start}.")),
            (false, _) => (Remedy::Move, format!("Move it to {start}, with {crew}.")),
        };
        if visit.iter().any(|&half| next.day[half].windows != self.day[half].windows) {
            summary += " Its window is widened for that.";
        }
        if release.starts.len() > visit.len() {
            summary += " The later visits of the locked route are pinned anew.";
        }
        summary.extend(displaced(&proposal, &self.day, &visit).map(|others| format!(" Then {others}.")));
        Some(WayOut { remedy, summary, proposal })
    }
}

impl Lifted {
    /// The partial plan with the task at a round start near `wanted`: the first from then on, or else the last before.
    fn nearest(&self, partial: &PartialPlan, wanted: Option<Time>) -> Option<PartialPlan> {
        let from = |from: Time| {
            let starts = Period { from, to: Time::LATEST };
            let first = partial.shifted(self.hold_within(starts))?.first_start(self.task.0, instant(from))?;
            self.rounded(partial, first, starts)
        };
        let exact = wanted.and_then(|wanted| partial.shifted(self.hold(wanted)));
        exact.or_else(|| from(wanted.unwrap_or_default())).or_else(|| {
            let last = partial.legal_starts(self.task.0).last()?.to;
            from(last)
        })
    }
}

fn promised_technician(task: &Task) -> Option<TechnicianIndex> {
    task.appointment.technician.or(task.pin.technician)
}
