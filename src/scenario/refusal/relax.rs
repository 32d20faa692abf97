//! The least edit of the day that allows a refused drop.

use std::sync::Arc;

use super::super::change::{minute, on_day, time_name};
use super::super::{Change, Lifted, Scenario, Target, ids};
use super::forced::Forced;
use super::shift_terms::{change_terms, period_name, widen, within_limits};
use super::words::{amount, days_of_limit, window_name};
use super::{Remedy, WayOut, next_minute};
use crate::check::{Excess, Fault, Rule};
use crate::model::{Day, Duration, Precedence, Schedule, ShiftIndex, TaskIndex, Time};

/// So many times, a fault is tried without its edit. Each try compiles the day.
const MOST_SPARED: usize = 24;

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
            // Where that time breaks no rule, it is the nearest slot.
            self.landing(later).is_none().then_some(())?;
            let mut way = self.relaxed_at(later, self.force(later)?)?;
            way.summary += &format!(" It then starts at {}.", self.day.time_name(start));
            Some(way)
        })
    }

    fn relaxed_at(&self, target: Target, forced: Forced) -> Option<WayOut> {
        let whole = self.split.whole(&forced.schedule);
        // Several faults often call for the same edits, which are then not tried again.
        let mut tried: Vec<(Vec<String>, Option<Scenario>)> = Vec::new();
        let relaxed_in = |day: Day| {
            let lifted = self.in_version(Arc::new(day))?;
            let relaxed = lifted.settled(&lifted.landing(target)?, target);
            // An edit can rule another visit out, as when its appointment moves past the end of the day.
            let is_kept = |change: &Change| change.after.is_some();
            self.scenario.changes_to(&relaxed).iter().all(is_kept).then_some(relaxed)
        };
        let mut attempt = |faults: &[Fault]| {
            (!faults.is_empty()).then_some(())?;
            let (mut day, mut steps) = (Day::clone(&self.day), Vec::<String>::new());
            for step in faults.iter().filter_map(|fault| self.relax(&mut day, fault, &forced.schedule, &whole)) {
                if !steps.contains(&step) {
                    steps.push(step);
                }
            }
            (!steps.is_empty()).then_some(())?;
            let known = tried.iter().find(|(known, _)| *known == steps).map(|(_, outcome)| outcome.clone());
            let outcome = known.unwrap_or_else(|| relaxed_in(day));
            tried.push((steps.clone(), outcome.clone()));
            Some((outcome?, steps))
        };
        let (mut faults, mut best) = (forced.faults.clone(), attempt(&forced.faults)?);
        // The forced times are only one choice. A rule that other times keep is left as it is. One edit may be needed
        // only because of another, so each is tried again once another has gone.
        let mut needed = 0;
        for _ in 0..MOST_SPARED {
            let Some(position) = faults.len().checked_sub(needed + 1) else { break };
            let fewer = [&faults[..position], &faults[position + 1..]].concat();
            match attempt(&fewer) {
                Some(milder) => (faults, best, needed) = (fewer, milder, 0),
                None => needed += 1,
            }
        }
        let (proposal, steps) = (self.scenario.leading_to(best.0), best.1);
        Some(WayOut { remedy: Remedy::Relax, summary: format!("Change the day: {}.", steps.join("; ")), proposal })
    }

    /// Edits the day so that the forced schedule no longer has this fault, and says how. `None`: no edit can.
    fn relax(&self, day: &mut Day, fault: &Fault, forced: &Schedule, whole: &Schedule) -> Option<String> {
        match fault.rule {
            Rule::Precedence => relax_precedence(day, fault, whole),
            Rule::SameTechnician | Rule::Together => unlink(day, fault, self.task),
            Rule::Break => relax_breaks(day, fault.shift?, whole),
            Rule::Hours | Rule::Travel => relax_hours(day, &self.day, fault, forced),
            Rule::Territory => relax_territory(day, fault),
            Rule::Off => relax_off(day, fault, forced),
            Rule::Skill | Rule::Ban | Rule::Appointment | Rule::Pin | Rule::Window | Rule::StartWindow => {
                relax_task(day, fault, forced)
            }
            _ => relax_limit(day, fault).inspect(|_| day.resolve_shifts()),
        }
    }
}

fn relax_task(day: &mut Day, fault: &Fault, forced: &Schedule) -> Option<String> {
    let (index, (technician, start)) = (fault.task?, ids::visit_of(forced, fault.task?)?);
    let (who, end) = (day[technician].label().to_owned(), start + day[technician].paced(day[index].duration));
    let (is_dated, when) = (day.has_several_days(), time_name(day, start));
    let task = &mut day.tasks[index.0];
    let what = task.label().to_owned();
    Some(match (fault.rule, fault.excess) {
        (Rule::Ban, _) => {
            task.banned.retain(|&banned| banned != technician);
            format!("lift the ban of {who} from {what}")
        }
        (Rule::Skill, _) | (Rule::Appointment, None) => {
            task.appointment.technician = Some(technician);
            format!("appoint {who} to {what}")
        }
        (Rule::Appointment, _) => {
            task.appointment.start = Some(within_limits(start)?);
            format!("move the appointment of {what} to {when}")
        }
        (Rule::Pin, None) => {
            task.pin.technician = None;
            format!("lift the pinned technician of {what}")
        }
        (Rule::Pin, _) => {
            task.pin.start = None;
            format!("lift the pinned start of {what}")
        }
        (rule, _) => {
            let (windows, until) = match rule {
                Rule::Window => (task.windows.as_mut()?, end),
                _ => (task.start_windows.as_mut()?, start),
            };
            let count = windows.len();
            let wide = widen(windows, start, until, is_dated)?;
            let (is_new, kind) = (is_dated && windows.len() > count, window_name(rule));
            match is_new {
                true => format!("give {what} the {kind} {}", period_name(day, wide)),
                false => format!("widen the {kind} of {what} to {}", period_name(day, wide)),
            }
        }
    })
}

/// When the forced schedule has the fault's task start and end.
fn visit_of(day: &Day, fault: &Fault, forced: &Schedule) -> Option<(Time, Time)> {
    let (technician, start) = ids::visit_of(forced, fault.task?)?;
    Some((start, start + day[technician].paced(day[fault.task?].duration)))
}

fn relax_hours(day: &mut Day, original: &Day, fault: &Fault, forced: &Schedule) -> Option<String> {
    let (shift, (start, end)) = (fault.shift?, visit_of(day, fault, forced)?);
    let (route, who) = (forced.routes.iter().find(|route| route.shift() == shift)?, &day[shift]);
    let (first, last) = (route.visits.first()?, route.visits.last()?);
    let (is_first, is_last) = (fault.task == Some(first.task), fault.task == Some(last.task));
    (fault.rule == Rule::Hours || is_first).then_some(())?;
    let drive = |from, to| day.leg(who, from, to).map(|leg| who.beyond_commute(leg.duration));
    let site = day[first.task].location;
    let leave = if is_first { start - drive(who.start, Some(site))? - day.setup(who.start, site) } else { start };
    let mut until = if is_last { end + drive(Some(day[last.task].location), who.end)? } else { end };
    // A break on the way home makes the return later than the drive alone.
    if let (Rule::Hours, true, Some(Excess::Time(late)), Some(hours)) =
        (fault.rule, is_last, fault.excess, original[shift].hours.span())
    {
        until = until.max(if until <= hours.to && hours.from <= start { hours.to + late } else { until });
    }
    let hours = change_terms(day, shift, |who| widen(&mut who.hours, leave, until, false).and(who.hours.span()))?;
    let [from, to] = [hours.from, hours.to].map(|time| clock(day, time));
    Some(format!("let {} work from {from} to {to}{}", day[shift].label(), on_day(day, shift)))
}

fn relax_territory(day: &mut Day, fault: &Fault) -> Option<String> {
    let (shift, territory) = (fault.shift?, day[fault.task?].territory.clone()?);
    change_terms(day, shift, |who| who.territories.as_mut().map(|theirs| theirs.insert(territory.clone(), 0.0)))?;
    Some(format!("let {} cover {territory}{}", day[shift].label(), on_day(day, shift)))
}

/// An absence can give up its first shift or its last. No edit of it frees only one in between.
fn relax_off(day: &mut Day, fault: &Fault, forced: &Schedule) -> Option<String> {
    let (shift, (_, end)) = (fault.shift?, visit_of(day, fault, forced)?);
    let (own, until) = (day[shift].hours.span(), within_limits(next_minute(end))?);
    let others = day.shifts_of(shift.technician).filter(|&other| other != shift);
    let missed =
        others.filter_map(|other| day[other].hours.span().filter(|it| day[other].off().is_some_and(|off| off < it.to)));
    let (sooner, later): (Vec<_>, Vec<_>) = missed.partition(|&hours| Some(hours) < own);
    let (stays, is_back) = (day.time_name(until), on_day(day, shift));
    let who = &mut day.technicians[shift.technician.0];
    let step = if sooner.is_empty() {
        who.off_from = who.off_from.max(Some(until));
        who.off_until = who.off_until.and(who.off_until.max(who.off_from));
        format!("let {} stay until {stays}", who.label())
    } else {
        who.off_until = Some(own.filter(|_| later.is_empty())?.from);
        format!("let {} be back at work{is_back}", who.label())
    };
    day.resolve_shifts();
    Some(step)
}

/// These rules are the person's own, and no shift can have another.
fn relax_limit(day: &mut Day, fault: &Fault) -> Option<String> {
    let (shift, days) = (fault.shift?, days_of_limit(day, fault));
    let (number, who) = (day.day_of(shift), &mut day.technicians[shift.technician.0]);
    let (name, each) = (who.label().to_owned(), if who.shift_count() > 1 { " in each shift" } else { "" });
    let raise = |what: &str| Some(format!("raise the {what} of {name} by {}{each}", amount(fault.excess?)));
    let in_minutes = |excess: Duration| next_minute(Time(0) + excess) - Time(0);
    match (fault.rule, fault.excess) {
        (Rule::Lock, _) => {
            who.locked = false;
            Some(format!("unlock the route of {name}"))
        }
        (Rule::Capacity, Some(Excess::Count(by))) => {
            raise("capacity").inspect(|_| who.capacity = who.capacity.map(|most| most + by))
        }
        (Rule::MaxTasks, Some(Excess::Count(by))) => {
            raise("limit of tasks").inspect(|_| who.max_tasks = who.max_tasks.map(|most| most + by))
        }
        (Rule::MaxDriving | Rule::MaxDuty, Some(Excess::Time(by))) => {
            let (what, limit) = match fault.rule {
                Rule::MaxDuty => ("limit of duty", &mut who.max_duty),
                _ => ("limit of driving", &mut who.max_driving),
            };
            *limit = limit.map(|most| most + in_minutes(by));
            raise(what)
        }
        (Rule::MaxTotalDuty, Some(Excess::Time(by))) => {
            let limit = who.max_total_duty.0.iter_mut().find(|limit| limit.covers(number))?;
            limit.duration = limit.duration + in_minutes(by);
            Some(format!("raise the limit of total duty of {name}{days} by {}", amount(Excess::Time(by))))
        }
        (Rule::MaxKm, Some(Excess::Distance(by))) => raise("limit of distance")
            .inspect(|_| who.max_km = who.max_km.map(|most| ((most + by.km()) * 10.0).ceil() / 10.0)),
        _ => None,
    }
}

/// Stretches the window of each break that the schedule starts after it.
fn relax_breaks(day: &mut Day, shift: ShiftIndex, schedule: &Schedule) -> Option<String> {
    let route = schedule.routes.iter().find(|route| route.shift() == shift)?;
    let lasts = change_terms(day, shift, |who| {
        let mut lasts = Vec::new();
        for (rest, &start) in who.breaks.iter_mut().zip(&route.breaks) {
            if let Some(start) = start.filter(|&start| start > rest.start_window.to) {
                rest.start_window.to = within_limits(next_minute(start))?;
                lasts.push(rest.start_window.to);
            }
        }
        Some(lasts).filter(|lasts| !lasts.is_empty())
    })?;
    let lasts: Vec<_> = lasts.into_iter().map(|time| clock(day, time).to_string()).collect();
    Some(format!("let {} start a break as late as {}{}", day[shift].label(), lasts.join(" and "), on_day(day, shift)))
}

/// A time in a sentence that names its shift's day.
fn clock(day: &Day, time: Time) -> Time {
    minute(if day.has_several_days() { time.of_day() } else { time })
}

/// A gap is stretched to what the schedule has. The link goes only where the order is reversed, or its first task is
/// not done.
fn relax_precedence(day: &mut Day, fault: &Fault, schedule: &Schedule) -> Option<String> {
    let (first, then) = (fault.linked?, fault.task?);
    let end = ids::visit_of(schedule, first)
        .filter(|_| fault.excess.is_some())
        .map(|(who, start)| day[first].actual.map_or(start + day[who].paced(day[first].duration), |actual| actual.end));
    let gap = end.zip(ids::visit_of(schedule, then)).map(|(end, (_, start))| start - end);
    let is_broken = |link: &Precedence| {
        (link.first, link.then) == (first, then)
            && gap.is_none_or(|gap| gap < link.min_gap || link.max_gap.is_some_and(|most| gap > most))
    };
    let position = day.precedences.iter().position(is_broken)?;
    let (one, other) = (day[then].label().to_owned(), day[first].label().to_owned());
    let (link, length) = (&mut day.precedences[position], |gap: Duration| amount(Excess::Time(gap)));
    Some(match gap.filter(|gap| gap.0 >= 0) {
        Some(gap) if gap < link.min_gap => {
            link.min_gap = minute(Time(0) + gap) - Time(0);
            format!("let {one} start as soon as {} after {other}", length(link.min_gap))
        }
        Some(gap) => {
            link.max_gap = Some(next_minute(Time(0) + gap) - Time(0));
            format!("let {one} start as late as {} after {other}", length(gap))
        }
        None => {
            day.precedences.remove(position);
            format!("let {one} no longer wait for {other}")
        }
    })
}

/// One of the two tasks leaves the lists that have both: the `dropped` one if it can, so that the others stay linked.
fn unlink(day: &mut Day, fault: &Fault, dropped: TaskIndex) -> Option<String> {
    let (task, linked) = (fault.task?, fault.linked?);
    let (leaving, staying) = if linked == dropped { (linked, task) } else { (task, linked) };
    let (lists, kind) = match fault.rule {
        Rule::Together => (&mut day.together, "start together with"),
        _ => (&mut day.same_technician, "share its technician with"),
    };
    let list = lists.iter().position(|list| list.contains(&leaving) && list.contains(&staying))?;
    lists[list].retain(|&member| member != leaving);
    let others = if lists[list].len() > 1 { lists[list].clone() } else { lists.remove(list) };
    let others: Vec<&str> = others.iter().map(|&other| day[other].label()).collect();
    Some(format!("let {} no longer {kind} {}", day[leaving].label(), others.join(" and ")))
}
