//! The smallest change to a task or a technician that would let a trip work.

use super::duty::Share;
use super::trip::Trip;
use super::words;
use crate::model::{Day, Demand, Duration, Period, Periods, Technician, Time};
use crate::problem::Secs;

/// No adjustment of more than this many minutes is suggested.
const MOST_MINUTES: i64 = 24 * 60;
/// No duty is this long.
const ANY_MORE_DUTY: Duration = Duration(Time::LATEST.0);

fn clause(limit: &str, needed: String, most: String) -> String {
    format!("their {limit} were {needed} instead of {most}")
}

/// The fewest whole minutes, from one up to `most`, that work. More must work whenever fewer do.
fn fewest_minutes(most: i64, mut works: impl FnMut(Duration) -> bool) -> Option<i64> {
    let (mut too_few, mut enough) = (0, Some(most).filter(|&most| most > 0 && works(Duration(60 * most)))?);
    while enough - too_few > 1 {
        let middle = i64::midpoint(too_few, enough);
        *(if works(Duration(60 * middle)) { &mut enough } else { &mut too_few }) = middle;
    }
    Some(enough)
}

/// For each limit on duty that is too low, a clause that follows "if". `works` tries a longest duty for the shift.
pub(super) fn raised_duty(
    day: &Day,
    who: &Technician,
    total: Option<Share>,
    mut works: impl FnMut(Duration) -> bool,
) -> Vec<String> {
    let in_all = total.map(|share| {
        let days = share.total.days.map(|[first, last]| match first == last {
            true => format!(" on {}", day.day_name(first)),
            false => format!(" from {} to {}", day.day_name(first), day.day_name(last)),
        });
        (format!("limit on total duty{}", days.unwrap_or_default()), share.total.duration, share.left())
    });
    let raised = |(name, most, left): (String, Duration, Duration)| {
        (!works(left)).then_some(())?;
        let needed = most + Duration(60 * fewest_minutes(ANY_MORE_DUTY.0 / 60, |more| works(left + more))?);
        Some(clause(&name, words::duration(needed), words::duration(most)))
    };
    who.max_duty
        .map(|most| ("limit on duty".to_owned(), most, most))
        .into_iter()
        .chain(in_all)
        .filter_map(raised)
        .collect()
}

impl Demand {
    /// For each limit that is too low, a clause that follows "if".
    pub(super) fn raised_limits(&self, who: &Technician) -> Vec<String> {
        let Self { load, tasks, driving, distance } = *self;
        let (minutes, km) = (Duration((driving.0 / 60 + (driving.0 % 60).signum()) * 60), distance.km().ceil());
        let clauses = [
            who.capacity.filter(|&most| load > most).map(|most| clause("capacity", load.to_string(), most.to_string())),
            who.max_tasks
                .filter(|&most| tasks > most)
                .map(|most| clause("limit on tasks", tasks.to_string(), most.to_string())),
            who.max_driving
                .filter(|&most| driving > most)
                .map(|most| clause("limit on driving", words::duration(minutes), words::duration(most))),
            who.max_km
                .filter(|&most| distance.0 as f64 > 1000.0 * most)
                .map(|most| clause("limit on distance", format!("{km} km"), format!("{most} km"))),
        ];
        clauses.into_iter().flatten().collect()
    }
}

/// A change of times that only ever allows more as it grows.
#[derive(Clone, Copy)]
enum Adjustment {
    WindowLater,
    WindowEarlier,
    HoursLater,
    HoursEarlier,
    BreakLater,
    BreakEarlier,
    Shorter,
}

impl Adjustment {
    fn apply(self, Trip { who, task, bounds, .. }: &mut Trip, by: Duration) {
        let (earlier, later) = match self {
            Self::WindowLater | Self::HoursLater | Self::BreakLater => (Duration(0), by),
            _ => (by, Duration(0)),
        };
        let widen = |period: &Period, first: Time, last: Time| Period {
            from: (period.from - earlier).max(first),
            to: (period.to + later).min(last).max(period.to),
        };
        match self {
            Self::WindowLater | Self::WindowEarlier => {
                for windows in [&mut task.windows, &mut task.start_windows].into_iter().flatten() {
                    *windows = Periods::merged(windows.iter().map(|it| widen(it, Time(0), Time::LATEST)).collect());
                }
            }
            Self::HoursLater | Self::HoursEarlier => {
                let edge = if matches!(self, Self::HoursLater) { who.hours.last() } else { who.hours.first() };
                let edge = edge.map(|edge| widen(edge, bounds.hours.from, bounds.hours.to));
                who.hours = Periods::merged(who.hours.iter().copied().chain(edge).collect());
                who.breaks
                    .extend(bounds.untaken.iter().filter(|rule| who.hours.span().is_some_and(|it| rule.fits(it))));
            }
            Self::BreakLater | Self::BreakEarlier => {
                for pause in &mut who.breaks {
                    pause.start_window = widen(&pause.start_window, bounds.midnight, Time::LATEST);
                }
            }
            Self::Shorter => task.duration = task.duration - by.min(task.duration),
        }
    }

    fn clause(self, trip: &Trip, by: Duration) -> String {
        let windows: usize =
            [&trip.task.windows, &trip.task.start_windows].into_iter().flatten().map(|all| all.len()).sum();
        let window = if windows == 1 { "the window" } else { "the windows" };
        let breaks = if trip.who.breaks.len() == 1 { "their break" } else { "their breaks" };
        let by = words::duration(by);
        match self {
            Self::WindowLater => format!("{window} closed {by} later"),
            Self::WindowEarlier => format!("{window} opened {by} earlier"),
            Self::HoursLater => format!("their hours ended {by} later"),
            Self::HoursEarlier => format!("their hours began {by} earlier"),
            Self::BreakLater => format!("{breaks} could start {by} later"),
            Self::BreakEarlier => format!("{breaks} could start {by} earlier"),
            Self::Shorter => format!("it were {by} shorter"),
        }
    }

    /// The least, of up to `most` minutes, that makes the trip work.
    fn least(self, trip: &Trip, most: i64) -> Option<Adjusted> {
        let adjusted = |by| trip.changed(|trip| self.apply(trip, by));
        let minutes = fewest_minutes(most, |by| adjusted(by).works())?;
        let by = Duration(60 * minutes);
        Some(Adjusted { minutes, clause: self.clause(trip, by), trip: adjusted(by) })
    }
}

/// A trip that works after a change of times.
struct Adjusted {
    trip: Trip,
    /// The size of the change.
    minutes: i64,
    /// It follows "if".
    clause: String,
}

/// Changes that together make a trip work.
pub(super) struct Remedy {
    /// Each follows "if".
    pub(super) clauses: Vec<String>,
    /// The size of the change of times, if there is one.
    minutes: i64,
    /// Work cannot often be cut short, so that is the last thing to suggest.
    cuts_work: bool,
}

impl Remedy {
    /// The smallest for this trip, provided that it is smaller than the `rival`.
    pub(super) fn find(day: &Day, trip: &Trip, rival: Option<&Self>) -> Option<Self> {
        let (driving, distance) = (trip.out.duration + trip.back.duration, trip.out.distance + trip.back.distance);
        let clauses = (trip.progress.used + Demand { load: trip.task.load, tasks: 1, driving, distance })
            .raised_limits(&trip.who);
        let (who, total, mut trip) = (&trip.who, trip.total, trip.without_limits());
        let mut remedy = Self { clauses, minutes: 0, cuts_work: false };
        if !trip.clone().works() {
            let to_beat = rival.filter(|rival| !rival.cuts_work && rival.clauses.len() <= remedy.clauses.len() + 1);
            let adjusted =
                adjustment(day, &trip, to_beat.map_or(MOST_MINUTES, |rival| rival.minutes - 1)).or_else(|| {
                    remedy.cuts_work = true;
                    Adjustment::Shorter.least(&trip, (trip.task.duration.0 - 1) / 60).filter(|_| to_beat.is_none())
                })?;
            (trip, remedy.minutes) = (adjusted.trip, adjusted.minutes);
            remedy.clauses.push(adjusted.clause);
        }
        let works = |most| trip.changed(|trip| trip.who.max_duty = Some(most)).works();
        remedy.clauses.extend(raised_duty(day, who, total, works));
        rival.is_none_or(|rival| remedy.size() < rival.size()).then_some(remedy)
    }

    fn size(&self) -> (bool, usize, i64) {
        (self.cuts_work, self.clauses.len(), self.minutes)
    }
}

/// The smallest change of times, of at most `most` minutes.
fn adjustment(day: &Day, trip: &Trip, most: i64) -> Option<Adjusted> {
    use Adjustment::{BreakEarlier, BreakLater, HoursEarlier, HoursLater, WindowEarlier, WindowLater};
    let mut best = moved_start(day, trip).filter(|moved| moved.minutes <= most);
    // Of two changes of one size, the first is kept.
    for adjustment in [WindowLater, WindowEarlier, BreakLater, BreakEarlier, HoursLater, HoursEarlier] {
        best = adjustment.least(trip, best.as_ref().map_or(most, |best| best.minutes - 1)).or(best);
    }
    best
}

/// The nearest start that works, in place of an appointed or pinned one.
fn moved_start(day: &Day, trip: &Trip) -> Option<Adjusted> {
    let (appointed, pinned) = (trip.task.appointment.start, trip.task.pin.start);
    let fixed = appointed.or(pinned)?.0 as Secs;
    let free = trip.changed(|Trip { task, .. }| {
        (task.appointment.start, task.pin.start) = (None, None);
        if appointed.is_some() {
            (task.windows, task.start_windows) = (None, None);
        }
    });
    let starts = free.starts()?;
    let at = |start: Secs| {
        let moved = |_| words::time(start);
        trip.changed(|trip| {
            (trip.task.appointment.start, trip.task.pin.start) = (appointed.map(moved), pinned.map(moved))
        })
    };
    let works_at = |&start: &Secs| at(start).works();
    let later = starts.earliest_from(fixed).map(|start| [(start + 59) / 60 * 60, start]);
    let earlier = starts.latest_until(fixed).map(|start| [start / 60 * 60, start]);
    let nearest =
        [later, earlier].into_iter().flatten().filter_map(|round_first| round_first.into_iter().find(works_at));
    let start = nearest.min_by_key(|start| start.abs_diff(fixed))?;
    let what = match (appointed, pinned) {
        (Some(_), Some(_)) => "the appointment and the pin were",
        (Some(_), None) => "the appointment were",
        (None, _) => "it were pinned",
    };
    let (minutes, clause) =
        (start.abs_diff(fixed).div_ceil(60).into(), format!("{what} at {}", day.time_name(words::time(start))));
    Some(Adjusted { trip: at(start), minutes, clause })
}
