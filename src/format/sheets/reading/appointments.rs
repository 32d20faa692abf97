//! Makes a required task of each absence that has a place.
//!
//! A plan may leave out a required task that cannot be done, and would then put work in its time. So an absence is
//! taken out of the hours instead wherever it can be seen that it would be left out.

use std::collections::{BTreeMap, HashSet};

use super::breaks::fits;
use super::frame::{shared, without};
use super::record::Record;
use crate::format::tasks::plain;
use crate::model::{ABSENCE, Day, Duration, Fixing, LocationIndex, Period, Task, Technician, TechnicianIndex, Time};

/// Someone with more absences at places than this has them all taken out of their hours.
const MOST_A_DAY: usize = 50;

/// A technician's absence at a place.
pub(super) struct Away<'a> {
    pub(super) technician: TechnicianIndex,
    pub(super) period: Period,
    pub(super) location: LocationIndex,
    pub(super) record: Record<'a>,
}

pub(super) fn settle(day: &mut Day, absences: Vec<Away>) {
    let is_overfull = is_overfull(day, &absences);
    let mut by_technician = BTreeMap::<TechnicianIndex, Vec<Away>>::new();
    absences.into_iter().for_each(|away| by_technician.entry(away.technician).or_default().push(away));
    let mut ids: HashSet<String> = day.tasks.iter().map(|task| task.id.clone()).collect();
    let mut tasks = Vec::new();
    for (technician, mut absences) in by_technician {
        absences.sort_by_key(|away| away.period);
        absences.dedup_by_key(|away| (away.period, away.location));
        while let Some((position, why)) = first_doubtful(day, &absences, is_overfull) {
            let Away { period, record, .. } = absences.remove(position);
            record
                .warn(format_args!("{why}, so {} to {} is taken out of their hours instead.", period.from, period.to));
            day.technicians[technician.0].hours = without(&day[technician].hours, period);
        }
        tasks.extend(absences.iter().map(|away| appointment(&day[technician], away, &mut ids)));
    }
    day.tasks.extend(tasks);
}

fn appointment(who: &Technician, away: &Away, ids: &mut HashSet<String>) -> Task {
    let mut id = format!("{}{ABSENCE}{}", who.id, away.period.from);
    while !ids.insert(id.clone()) {
        id.push('+');
    }
    Task {
        name: who.name.as_ref().map(|name| format!("{name}{ABSENCE}{}", away.period.from)),
        value: 0.0,
        required: true,
        appointment: Fixing { technician: Some(away.technician), start: Some(away.period.from) },
        extra: away.record.extra(),
        // It lasts as long as it does, whatever their pace.
        ..plain(id, away.location, Duration((away.period.to - away.period.from).0 * 100 / i64::from(who.pace)))
    }
}

/// The first of one technician's absences, in order of time, that a plan might not hold, and why.
fn first_doubtful(day: &Day, absences: &[Away], is_overfull: bool) -> Option<(usize, &'static str)> {
    let (first, last) = absences.first().zip(absences.last())?;
    let who = &day[first.technician];
    if is_overfull || absences.len() > MOST_A_DAY {
        return Some((absences.len() - 1, "has more required work than the day can hold"));
    }
    let Some(shift) = who.hours.span() else { return Some((0, "has no hours left")) };
    let (out, back) = (way_out(day, who, first.location), way_back(day, who, last.location));
    // The room before each absence and after the last, with the drive and set-up that it must hold.
    let mut gaps = vec![(Period { from: shift.from, to: first.period.from }, out)];
    gaps.extend(absences.iter().zip(&absences[1..]).map(|(one, next)| {
        (Period { from: one.period.to, to: next.period.from }, way(day, who, one.location, next.location))
    }));
    gaps.push((Period { from: last.period.to, to: shift.to }, back));

    let is_inside = |away: &Away| who.hours.iter().any(|it| it.from <= away.period.from && away.period.to <= it.to);
    let too_short = gaps.iter().position(|&(gap, way)| gap.from + way > gap.to);
    if let Some(position) = absences.iter().position(|away| !is_inside(away)).or(too_short) {
        return Some((position.min(absences.len() - 1), "cannot get there and back within their hours"));
    }
    let duty = Period { from: first.period.from - out, to: last.period.to + back };
    if is_past_a_limit(day, who, absences, duty) {
        return Some((absences.len() - 1, "cannot go there within their limits on duty, driving and tasks"));
    }
    for rest in who.breaks.iter().filter(|rest| fits(rest, shift)) {
        if !gaps.iter().any(|&(gap, way)| fits(rest, gap) && gap.from + way + rest.duration <= gap.to) {
            let position = absences.iter().position(|away| away.period.to >= rest.start_window.from);
            return Some((position.unwrap_or(absences.len() - 1), "cannot both go there and take their break"));
        }
    }
    let clashes = |away: &Away| day.tasks.iter().any(|task| task.required && displaces(day, task, away, duty));
    absences.iter().position(clashes).map(|position| (position, "is needed for a required task at that time"))
}

fn drive(day: &Day, who: &Technician, from: Option<LocationIndex>, to: Option<LocationIndex>) -> Duration {
    day.leg(who, from, to).unwrap_or_default().duration
}

/// The drive and the set-up between two tasks.
fn way(day: &Day, who: &Technician, from: LocationIndex, to: LocationIndex) -> Duration {
    drive(day, who, Some(from), Some(to)) + day.setup(Some(from), to)
}

/// The duty before a first task at this place.
fn way_out(day: &Day, who: &Technician, to: LocationIndex) -> Duration {
    who.beyond_commute(drive(day, who, who.start, Some(to))) + day.setup(who.start, to)
}

/// The duty after a last task at this place.
fn way_back(day: &Day, who: &Technician, from: LocationIndex) -> Duration {
    who.beyond_commute(drive(day, who, Some(from), who.end))
}

/// Whether a route of just these absences is too much. Unpaid breaks count as `duty`, which errs on the safe side.
fn is_past_a_limit(day: &Day, who: &Technician, absences: &[Away], duty: Period) -> bool {
    let places = absences.iter().map(|away| Some(away.location));
    let stops: Vec<_> = [who.start].into_iter().chain(places).chain([who.end]).collect();
    let legs = || stops.windows(2).filter_map(|pair| day.leg(who, pair[0], pair[1]));
    who.max_duty.is_some_and(|most| duty.to - duty.from > most)
        || who.max_driving.is_some_and(|most| legs().map(|leg| leg.duration).sum::<Duration>() > most)
        || who.max_km.is_some_and(|most| legs().map(|leg| leg.distance.km()).sum::<f64>() > most)
        || who.max_tasks.is_some_and(|most| absences.len() as u64 > most)
}

/// Whether the required tasks, with one set-up at each of their places, outlast the duty that the absences leave.
fn is_overfull(day: &Day, absences: &[Away]) -> bool {
    let required = || day.tasks.iter().filter(|task| task.required);
    let places: HashSet<LocationIndex> = required().map(|task| task.location).collect();
    let work = required().map(|task| task.duration).chain(places.into_iter().map(|place| day[place].setup));
    let mut free: Vec<_> = day.technicians.iter().map(|who| who.hours.clone()).collect();
    absences.iter().for_each(|away| free[away.technician.0] = without(&free[away.technician.0], away.period));
    let room = day.technicians.iter().zip(free).map(|(who, free)| {
        let (hours, away) = (who.hours.length(), who.hours.length() - free.length());
        (who.max_duty.map_or(hours, |most| most.min(hours)) - away).max(Duration(0))
    });
    work.sum::<Duration>() > room.sum()
}

/// Whether a task can only be done by the one who is away, and only in their absence, on the way, or so far from the
/// `duty` of their absences that the two are too long together.
fn displaces(day: &Day, task: &Task, away: &Away, duty: Period) -> bool {
    let who = &day[away.technician];
    let is_able = |&index: &TechnicianIndex| {
        let who = &day[index];
        !who.hours.is_empty()
            && who.covers(task)
            && !task.banned.contains(&index)
            && task.skills.iter().all(|(skill, level)| who.skills.get(skill).unwrap_or(&0) >= level)
    };
    let is_theirs = match task.appointment.technician {
        Some(named) => named == away.technician,
        None => (0..day.technicians.len()).map(TechnicianIndex).filter(is_able).eq([away.technician]),
    };
    let Some(shift) = who.hours.span().filter(|_| is_theirs) else { return false };
    let (duration, place) = (who.paced(task.duration), task.location);
    let (out, back) = (way_out(day, who, place), way_back(day, who, place));
    let starts_in = |periods: &[Period]| -> Vec<Period> {
        periods.iter().map(|period| Period { from: period.from, to: period.to - duration }).collect()
    };
    let within = |from: Time, to: Time| Period { from: from + out, to: to - back - duration };
    let mut starts = shared(&starts_in(&who.hours), &[within(shift.from, shift.to)]);
    let limits = match task.appointment.start {
        Some(start) => [Some(vec![Period { from: start, to: start }]), None],
        None => [task.windows.as_deref().map(starts_in), task.start_windows.as_deref().map(<[Period]>::to_vec)],
    };
    limits.into_iter().flatten().for_each(|limit| starts = shared(&starts, &limit));
    let most = who.max_duty.unwrap_or(shift.to - shift.from);
    let reach = within(duty.to - most, duty.from + most);
    let before = Period { to: away.period.from - way(day, who, place, away.location) - duration, ..reach };
    let after = Period { from: away.period.to + way(day, who, away.location, place), ..reach };
    !starts.is_empty() && shared(&starts, &[before, after]).is_empty()
}
