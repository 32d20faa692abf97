//! The least edit of the day that allows a refused drop.

use std::sync::Arc;

use super::super::change::minute;
use super::super::{Lifted, Target, ids};
use super::forced::Forced;
use super::words::amount;
use super::{Remedy, WayOut, next_minute};
use crate::check::{Excess, Fault, Rule};
use crate::model::{Day, Duration, Fixing, Period, Periods, Schedule, Time};

impl Lifted {
    /// No edit shortens a drive. Where the technician cannot be there in time, the task starts as soon as they can.
    pub(super) fn relaxed(&self, target: Target, forced: Forced) -> Option<WayOut> {
        let delay = forced.faults.iter().find_map(|fault| match (fault.rule, fault.excess) {
            (Rule::Travel, Some(Excess::Time(delay))) if fault.task == Some(self.task) => Some(delay),
            _ => None,
        });
        self.relaxed_at(target, forced).or_else(|| {
            let start = next_minute(target.start? + delay?);
            let later = Target { start: Some(start), ..target };
            let mut way = self.relaxed_at(later, self.force(later))?;
            way.summary += &format!(" It then starts at {start}.");
            Some(way)
        })
    }

    fn relaxed_at(&self, target: Target, forced: Forced) -> Option<WayOut> {
        let mut day = Day::clone(&self.day);
        let mut steps: Vec<String> = Vec::new();
        for step in forced.faults.iter().filter_map(|fault| relax(&mut day, &self.day, fault, &forced.schedule)) {
            if !steps.contains(&step) {
                steps.push(step);
            }
        }
        (!steps.is_empty()).then_some(())?;
        let lifted = self.scenario.lift_from(Arc::new(day), self.task, self.pins).ok()?;
        let proposal = self.scenario.leading_to(lifted.settled(&lifted.landing(target)?, target));
        Some(WayOut { remedy: Remedy::Relax, summary: format!("Change the day: {}.", steps.join("; ")), proposal })
    }
}

/// Edits the day so that the forced schedule no longer has this fault, and says how. `None`: no edit can.
fn relax(day: &mut Day, original: &Day, fault: &Fault, forced: &Schedule) -> Option<String> {
    match fault.rule {
        Rule::Precedence | Rule::SameTechnician | Rule::Together => unlink(day, fault),
        Rule::Skill | Rule::Ban | Rule::Appointment | Rule::Pin | Rule::Window | Rule::StartWindow => {
            relax_task(day, fault, forced)
        }
        _ => relax_technician(day, original, fault, forced),
    }
}

fn relax_task(day: &mut Day, fault: &Fault, forced: &Schedule) -> Option<String> {
    let (index, (technician, start)) = (fault.task?, ids::visit_of(forced, fault.task?)?);
    let (who, end) = (day[technician].label().to_owned(), start + day[technician].paced(day[index].duration));
    let task = &mut day.tasks[index.0];
    let what = task.label().to_owned();
    Some(match (fault.rule, fault.excess) {
        (Rule::Skill | Rule::Ban, _) | (Rule::Appointment, None) => {
            task.appointment.technician = Some(technician);
            format!("appoint {who} to {what}")
        }
        (Rule::Appointment, _) => {
            task.appointment.start = Some(within_limits(start)?);
            format!("move the appointment of {what} to {}", minute(start))
        }
        (Rule::Pin, _) => {
            task.pin = Fixing::default();
            format!("lift the pin of {what}")
        }
        (Rule::Window, _) => format!("widen the window of {what} to {}", widen(task.windows.as_mut()?, start, end)?),
        _ => format!("widen the arrival window of {what} to {}", widen(task.start_windows.as_mut()?, start, start)?),
    })
}

fn relax_technician(day: &mut Day, original: &Day, fault: &Fault, forced: &Schedule) -> Option<String> {
    let index = fault.technician?;
    let route = forced.routes.iter().find(|route| route.technician == index)?;
    let (first, last) = (route.visits.first()?, route.visits.last()?);
    let drive = |from, to| day.leg(&day[index], from, to).map(|leg| leg.duration);
    let (out, back) =
        (drive(day[index].start, Some(day[first.task].location)), drive(Some(day[last.task].location), day[index].end));
    let visit = fault.task.and_then(|task| {
        let (_, start) = ids::visit_of(forced, task)?;
        Some((start, start + day[index].paced(day[task].duration)))
    });
    let (is_first, is_last) = (fault.task == Some(first.task), fault.task == Some(last.task));

    let who = &mut day.technicians[index.0];
    let name = who.label().to_owned();
    let raise = |what: &str| Some(format!("raise the {what} of {name} by {}", amount(fault.excess?)));
    match (fault.rule, fault.excess) {
        (Rule::Lock, _) => {
            who.locked = false;
            Some(format!("unlock the route of {name}"))
        }
        (Rule::Off, _) => {
            let until = within_limits(next_minute(visit?.1))?;
            who.off_from = who.off_from.max(Some(until));
            Some(format!("let {name} stay until {until}"))
        }
        (Rule::Hours | Rule::Travel, excess) if fault.rule == Rule::Hours || is_first => {
            let (start, end) = visit?;
            let leave = if is_first { start - out? } else { start };
            let mut until = if is_last { end + back? } else { end };
            // A break on the way home makes the return later than the drive alone.
            if let (Rule::Hours, true, Some(Excess::Time(late)), Some(hours)) =
                (fault.rule, is_last, excess, original[index].hours.span())
            {
                until = until.max(if until <= hours.to && hours.from <= start { hours.to + late } else { until });
            }
            widen(&mut who.hours, leave, until)?;
            let hours = who.hours.span()?;
            Some(format!("let {name} work from {} to {}", minute(hours.from), minute(hours.to)))
        }
        (Rule::Break, Some(Excess::Time(by))) => {
            for rest in &mut who.breaks {
                rest.start_window.to = within_limits(next_minute(rest.start_window.to + by))?;
            }
            Some(format!("let the breaks of {name} start {} later", amount(Excess::Time(by))))
        }
        (Rule::Capacity, Some(Excess::Count(by))) => {
            raise("capacity").inspect(|_| who.capacity = who.capacity.map(|most| most + by))
        }
        (Rule::MaxTasks, Some(Excess::Count(by))) => {
            raise("limit of tasks").inspect(|_| who.max_tasks = who.max_tasks.map(|most| most + by))
        }
        (Rule::MaxDriving, Some(Excess::Time(by))) => {
            let by = next_minute(Time(0) + by) - Time(0);
            raise("limit of driving").inspect(|_| who.max_driving = who.max_driving.map(|most: Duration| most + by))
        }
        (Rule::MaxKm, Some(Excess::Distance(by))) => raise("limit of distance")
            .inspect(|_| who.max_km = who.max_km.map(|most| ((most + by.km()) * 10.0).ceil() / 10.0)),
        _ => None,
    }
}

fn unlink(day: &mut Day, fault: &Fault) -> Option<String> {
    let task = fault.task?;
    let kind = match fault.rule {
        Rule::Precedence => {
            day.precedences.retain(|link| link.then != task);
            "wait for another task"
        }
        rule => {
            let lists = if rule == Rule::Together { &mut day.together } else { &mut day.same_technician };
            lists.iter_mut().for_each(|list| list.retain(|&member| member != task));
            lists.retain(|list| list.len() > 1);
            if rule == Rule::Together { "start together with others" } else { "share its technician with others" }
        }
    };
    Some(format!("let {} no longer {kind}", day[task].label()))
}

/// Stretches the nearest of the periods over this time, to whole minutes, and gives it in words.
fn widen(periods: &mut Periods, from: Time, to: Time) -> Option<String> {
    let needed = Period { from: within_limits(minute(from))?, to: within_limits(next_minute(to))? };
    let distance = |period: &&Period| (period.from - needed.to).max(needed.from - period.to);
    let nearest = periods.iter().min_by_key(distance).unwrap_or(&needed);
    let wide = Period { from: nearest.from.min(needed.from), to: nearest.to.max(needed.to) };
    *periods = Periods::merged(periods.iter().copied().chain([wide]).collect());
    Some(format!("{}–{}", minute(wide.from), minute(wide.to)))
}

fn within_limits(time: Time) -> Option<Time> {
    (Time(0)..=Time::LATEST).contains(&time).then_some(time)
}
