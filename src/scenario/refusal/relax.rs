//! The least edit of the day that allows a refused drop.

use std::sync::Arc;

use super::super::change::minute;
use super::super::{Change, Lifted, Target, ids};
use super::forced::Forced;
use super::words::amount;
use super::{Remedy, WayOut, next_minute};
use crate::check::{Excess, Fault, Rule};
use crate::model::{Day, Duration, Period, Periods, Precedence, Schedule, TaskIndex, TechnicianIndex, Time};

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
            let mut way = self.relaxed_at(later, self.force(later))?;
            way.summary += &format!(" It then starts at {start}.");
            Some(way)
        })
    }

    fn relaxed_at(&self, target: Target, forced: Forced) -> Option<WayOut> {
        let whole = self.split.whole(&forced.schedule);
        let attempt = |faults: &[Fault]| {
            let (mut day, mut steps) = (Day::clone(&self.day), Vec::<String>::new());
            for step in faults.iter().filter_map(|fault| self.relax(&mut day, fault, &forced.schedule, &whole)) {
                if !steps.contains(&step) {
                    steps.push(step);
                }
            }
            (!steps.is_empty()).then_some(())?;
            let lifted = self.scenario.lift_from(Arc::new(day), self.task, self.pins).ok()?;
            let relaxed = lifted.settled(&lifted.landing(target)?, target);
            // An edit can rule another visit out, as when its appointment moves past the end of the day.
            let is_kept = |change: &Change| change.after.is_some();
            self.scenario.changes_to(&relaxed).iter().all(is_kept).then_some((relaxed, steps))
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
            Rule::Break => relax_breaks(day, fault.technician?, whole),
            Rule::Skill | Rule::Ban | Rule::Appointment | Rule::Pin | Rule::Window | Rule::StartWindow => {
                relax_task(day, fault, forced)
            }
            _ => relax_technician(day, &self.day, fault, forced),
        }
    }
}

fn relax_task(day: &mut Day, fault: &Fault, forced: &Schedule) -> Option<String> {
    let (index, (technician, start)) = (fault.task?, ids::visit_of(forced, fault.task?)?);
    let (who, end) = (day[technician].label().to_owned(), start + day[technician].paced(day[index].duration));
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
            format!("move the appointment of {what} to {}", minute(start))
        }
        (Rule::Pin, None) => {
            task.pin.technician = None;
            format!("lift the pinned technician of {what}")
        }
        (Rule::Pin, _) => {
            task.pin.start = None;
            format!("lift the pinned start of {what}")
        }
        (Rule::Window, _) => format!("widen the window of {what} to {}", widen(task.windows.as_mut()?, start, end)?),
        _ => format!("widen the arrival window of {what} to {}", widen(task.start_windows.as_mut()?, start, start)?),
    })
}

fn relax_technician(day: &mut Day, original: &Day, fault: &Fault, forced: &Schedule) -> Option<String> {
    let index = fault.technician?;
    let route = forced.routes.iter().find(|route| route.technician == index)?;
    let (first, last) = (route.visits.first()?, route.visits.last()?);
    let drive = |from, to| day.leg(&day[index], from, to).map(|leg| day[index].beyond_commute(leg.duration));
    let (base, site) = (day[index].start, day[first.task].location);
    let out = drive(base, Some(site)).map(|drive| drive + day.setup(base, site));
    let back = drive(Some(day[last.task].location), day[index].end);
    let territory = fault.task.and_then(|task| day[task].territory.clone());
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
        (Rule::Territory, _) => {
            let territory = territory?;
            who.territories.as_mut()?.insert(territory.clone(), 0.0);
            Some(format!("let {name} cover {territory}"))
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
            *limit = limit.map(|most| most + (next_minute(Time(0) + by) - Time(0)));
            raise(what)
        }
        (Rule::MaxKm, Some(Excess::Distance(by))) => raise("limit of distance")
            .inspect(|_| who.max_km = who.max_km.map(|most| ((most + by.km()) * 10.0).ceil() / 10.0)),
        _ => None,
    }
}

/// Stretches the window of each break that the schedule starts after it.
fn relax_breaks(day: &mut Day, technician: TechnicianIndex, schedule: &Schedule) -> Option<String> {
    let route = schedule.routes.iter().find(|route| route.technician == technician)?;
    let (who, mut lasts) = (&mut day.technicians[technician.0], Vec::new());
    for (rest, &start) in who.breaks.iter_mut().zip(&route.breaks) {
        if let Some(start) = start.filter(|&start| start > rest.start_window.to) {
            rest.start_window.to = within_limits(next_minute(start))?;
            lasts.push(rest.start_window.to.to_string());
        }
    }
    (!lasts.is_empty()).then(|| format!("let {} start a break as late as {}", who.label(), lasts.join(" and ")))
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

/// Stretches the nearest of the periods over this time, to whole minutes, and gives it in words.
pub(in crate::scenario) fn widen(periods: &mut Periods, from: Time, to: Time) -> Option<String> {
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
