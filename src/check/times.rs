//! When a task may be done: hours, windows and fixed starts.

use super::roster::Tour;
use super::{Excess, Fault, Rule};
use crate::model::{Duration, Period, Time};

pub(super) fn check(tour: &Tour<'_>, faults: &mut Vec<Fault>) {
    for stop in tour.judged() {
        let (task, start, end) = (stop.task, stop.start, stop.end);
        let name = |time| tour.day.time_name(time);
        let is_back = tour.who.off_until.is_some_and(|until| tour.who.hours.first().is_some_and(|it| it.from >= until));
        if let Some(off) = tour.who.off_from.filter(|&off| end > off && !is_back) {
            let message = format!("{} ends later than {}, when {} is off", task.id, name(off), tour.who.id);
            faults.push(stop.fault(Rule::Off, message).by(Excess::Time(end - off)));
        }
        let mut keep_inside = |rule, periods: &[Period], until: Time, what: &str| {
            let least = periods.iter().map(|&period| outside(period, start, until)).min();
            if least != Some(Duration(0)) {
                let fault =
                    stop.fault(rule, format!("{}, from {} to {}, misses {what}", task.id, name(start), name(end)));
                faults.push(Fault { excess: least.map(Excess::Time), ..fault });
            }
        };
        keep_inside(Rule::Hours, &tour.who.hours, end, &format!("the hours of {}", tour.who.id));
        for (rule, fixed, what) in [(Rule::Appointment, task.appointment, "appointed"), (Rule::Pin, task.pin, "pinned")]
        {
            if let Some(time) = fixed.start {
                keep_inside(
                    rule,
                    &[Period { from: time, to: time }],
                    start,
                    &format!("its {what} start at {}", name(time)),
                );
            }
        }
        if task.appointment.start.is_none() {
            if let Some(windows) = &task.windows {
                keep_inside(Rule::Window, windows, end, "its windows");
            }
            if let Some(windows) = &task.start_windows {
                keep_inside(Rule::StartWindow, windows, start, "its start windows");
            }
        }
    }
}

/// How much `period` would have to grow to hold the time from `start` to `end`.
pub(super) fn outside(period: Period, start: Time, end: Time) -> Duration {
    (period.from - start.min(period.from)) + (end.max(period.to) - period.to)
}
