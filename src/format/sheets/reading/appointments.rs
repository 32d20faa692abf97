//! Makes a required task of each absence that has a place.
//!
//! A plan may leave out a required task that cannot be done, and would then put work in its time. So an absence is
//! taken out of the hours instead wherever it can be seen that it would be left out.

use std::collections::{BTreeMap, HashSet};

use super::breaks::fits;
use super::calendar::Calendar;
use super::frame::{shared, without};
use super::record::Record;
use crate::format::tasks::plain;
use crate::model::{ABSENCE, Day, Duration, Fixing, LocationIndex, Period, ShiftIndex, Task, Technician, Time};

/// Someone with more absences at places than this has them all taken out of their hours.
const MOST_A_DAY: usize = 50;

/// A technician's absence at a place.
pub(super) struct Away<'a> {
    pub(super) shift: ShiftIndex,
    /// Counted from the first day.
    pub(super) period: Period,
    pub(super) location: LocationIndex,
    pub(super) record: Record<'a>,
}

pub(super) fn settle(day: &mut Day, absences: Vec<Away>, calendar: &Calendar) {
    let mut required = vec![Vec::new(); calendar.count as usize];
    for task in day.tasks.iter().filter(|task| task.required && !(calendar.is_several && task.skip)) {
        let on = if calendar.is_several { only_day(task) } else { Some(0) };
        on.into_iter().for_each(|on| required[on.min(calendar.count - 1) as usize].push(task.clone()));
    }
    let are_overfull: Vec<bool> =
        (0..).zip(&required).map(|(on, required)| is_overfull(day, on, required, &absences)).collect();
    let mut by_shift = BTreeMap::<ShiftIndex, Vec<Away>>::new();
    absences.into_iter().for_each(|away| by_shift.entry(away.shift).or_default().push(away));
    let mut ids: HashSet<String> = day.tasks.iter().map(|task| task.id.clone()).collect();
    let mut tasks = Vec::new();
    for (shift, mut absences) in by_shift {
        let on = day.day_of(shift);
        let own = |time: Time| Time(time.0 - Time::midnight(on).0);
        let date = if calendar.is_several { format!("{} ", calendar.name(on.into())) } else { String::new() };
        // A night shift reaches into the next day.
        let rivals: Vec<&Task> = required.iter().skip(on as usize).take(2).flatten().collect();
        absences.sort_by_key(|away| away.period);
        absences.dedup_by_key(|away| (away.period, away.location));
        while let Some((position, why)) = first_doubtful(day, &absences, &rivals, are_overfull[on as usize]) {
            let Away { period, record, .. } = absences.remove(position);
            let period = Period { from: own(period.from), to: own(period.to) };
            record.warn(format_args!(
                "{why}, so {date}{} to {} is taken out of their hours instead.",
                period.from, period.to
            ));
            let who = &mut day.technicians[shift.technician.0];
            let hours = who.shifts.get_mut(shift.position).and_then(|it| it.hours.as_mut()).unwrap_or(&mut who.hours);
            *hours = without(hours, period);
            who.resolve_shifts();
        }
        let task = |away: &Away| appointment(&day[shift], away, &format!("{date}{}", own(away.period.from)), &mut ids);
        tasks.extend(absences.iter().map(task));
    }
    day.tasks.extend(tasks);
}

/// The day of a task that cannot go on any other.
fn only_day(task: &Task) -> Option<u32> {
    let spans = task.start_windows.iter().chain(&task.windows).filter_map(|periods| periods.span());
    let mut short = spans.filter(|span| (span.to - span.from).0 < 2 * Duration::DAY.0);
    task.appointment.start.or_else(|| Some(short.next()?.from)).map(Time::day)
}

fn appointment(who: &Technician, away: &Away, when: &str, ids: &mut HashSet<String>) -> Task {
    let mut id = format!("{}{ABSENCE}{when}", who.id);
    while !ids.insert(id.clone()) {
        id.push('+');
    }
    Task {
        name: who.name.as_ref().map(|name| format!("{name}{ABSENCE}{when}")),
        value: 0.0,
        required: true,
        appointment: Fixing { technician: Some(away.shift.technician), start: Some(away.period.from) },
        extra: away.record.extra(),
        // It lasts as long as it does, whatever their pace.
        ..plain(id, away.location, Duration((away.period.to - away.period.from).0 * 100 / i64::from(who.pace)))
    }
}

/// The first of one technician's absences, in order of time, that a plan might not hold, and why.
fn first_doubtful(
    day: &Day,
    absences: &[Away],
    required: &[&Task],
    is_overfull: bool,
) -> Option<(usize, &'static str)> {
    let (first, last) = absences.first().zip(absences.last())?;
    let who = &day[first.shift];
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
    let clashes = |away: &Away| required.iter().any(|task| displaces(day, task, away, duty));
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
fn is_overfull(day: &Day, on: u32, required: &[Task], absences: &[Away]) -> bool {
    let required = || required.iter();
    let places: HashSet<LocationIndex> = required().map(|task| task.location).collect();
    let work = required().map(|task| task.duration).chain(places.into_iter().map(|place| day[place].setup));
    let mut free: BTreeMap<_, _> = shifts_on(day, on).map(|shift| (shift, day[shift].hours.clone())).collect();
    for away in absences {
        free.entry(away.shift).and_modify(|hours| *hours = without(hours, away.period));
    }
    let room = free.into_iter().map(|(shift, free)| {
        let who = &day[shift];
        let (hours, away) = (who.hours.length(), who.hours.length() - free.length());
        (who.max_duty.map_or(hours, |most| most.min(hours)) - away).max(Duration(0))
    });
    work.sum::<Duration>() > room.sum()
}

fn shifts_on(day: &Day, on: u32) -> impl Iterator<Item = ShiftIndex> {
    day.shifts().filter(move |&shift| day.day_of(shift) == on)
}

/// Whether a task can only be done by the one who is away, and only in their absence, on the way, or so far from the
/// `duty` of their absences that the two are too long together.
fn displaces(day: &Day, task: &Task, away: &Away, duty: Period) -> bool {
    let who = &day[away.shift];
    let is_able = |&index: &ShiftIndex| {
        let who = &day[index];
        !who.hours.is_empty()
            && who.covers(task)
            && !task.banned.contains(&index.technician)
            && task.skills.iter().all(|(skill, level)| who.skills.get(skill).unwrap_or(&0) >= level)
    };
    let is_theirs = match task.appointment.technician {
        Some(named) => named == away.shift.technician,
        None => is_able(&away.shift) && shifts_on(day, day.day_of(away.shift)).filter(is_able).eq([away.shift]),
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
