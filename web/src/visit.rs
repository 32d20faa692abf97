//! What has become of a visit, and the times that one click would report for it.

use fieldday::{Actual, Day, Duration, Period, TaskIndex, Time};

use crate::board::Board;
use crate::words::{at, dated_period, whole};

/// Where there are several days, a visit that is overdue by more than this ended unreported.
const LONGEST_OVERRUN: Duration = Duration(8 * 3600);

/// A planned visit, seen from the time now.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Report {
    /// The start that a report would give it.
    pub start: Time,
    /// The end that a report would give it.
    pub end: Time,
    /// What the crew has said so far.
    pub actual: Option<Actual>,
    /// Whether they have said that it ended.
    pub is_over: bool,
    /// The time now, if it is still under way after its expected end.
    pub overdue_at: Option<Time>,
    /// The same, if it may really have gone on until then.
    pub late_end: Option<Time>,
    /// Whether a report would move the time now to another day.
    is_on_later_day: bool,
    is_past: bool,
}

impl Report {
    /// A task that is left out has none.
    pub fn of(board: &Board, task: TaskIndex) -> Option<Self> {
        let (actual, now) = (board.day[task].actual, board.scenario.now());
        let planned = board.visit(task).map(|(_, visit)| (visit.arrival, Period { from: visit.start, to: visit.end }));
        let known = actual.map(|actual| (actual.start, Period { from: actual.start, to: actual.end }));
        let (arrival, work) = known.or(planned)?;
        let (start, end) = reported(arrival, work, now);
        let is_over = actual.is_some_and(|actual| !actual.under_way);
        let overdue_at = now.filter(|&now| actual.is_some_and(|actual| actual.under_way && actual.end < now));
        let has_days = board.day.has_several_days();
        let late_end = overdue_at.filter(|&now| !has_days || now - work.to <= LONGEST_OVERRUN);
        let is_on_later_day = has_days && start.day() > now.map_or(0, Time::day);
        Some(Self { start, end, actual, is_over, overdue_at, late_end, is_on_later_day, is_past: board.is_past(task) })
    }

    /// Its state in a few words.
    pub fn state(&self, day: &Day) -> String {
        let clock = |time| at(day, time);
        match self.actual {
            Some(Actual { failed: true, end, .. }) if day.has_several_days() => {
                format!("Failed at {}. Next day brings it back once that day is closed.", clock(end))
            }
            Some(Actual { failed: true, end, .. }) => format!("Failed at {}. It goes to the next day.", clock(end)),
            Some(Actual { start, end, .. }) if self.is_over => {
                format!("Done, {}", dated_period(day, Period { from: start, to: end }))
            }
            Some(Actual { start, end, .. }) if self.overdue_at.is_some() => {
                format!("Under way since {}. It should have ended at {}.", clock(start), clock(end))
            }
            Some(Actual { start, end, .. }) => format!("Under way since {}, until {}", clock(start), clock(end)),
            None if self.is_past => "Set off, and taken to go as planned".to_owned(),
            None if self.is_on_later_day => {
                format!("To come. A report moves the time on to {}.", day.day_name(self.start.day()))
            }
            None => "To come. A report moves the time on.".to_owned(),
        }
    }
}

/// How far the day's visits have come: `3 done, 1 under way, 2 taken to go as planned, 9 to come`.
pub fn progress(board: &Board) -> String {
    let kinds = ["done", "failed", "under way", "overdue", "taken to go as planned", "to come"];
    let mut counts = [0; 6];
    for report in (0..board.day.tasks().len()).filter_map(|task| Report::of(board, TaskIndex(task))) {
        counts[match report.actual {
            Some(actual) if report.is_over => usize::from(actual.failed),
            Some(_) => 2 + usize::from(report.overdue_at.is_some()),
            None => 4 + usize::from(!report.is_past),
        }] += 1;
    }
    let parts = counts.into_iter().zip(kinds).filter(|&(many, kind)| many > 0 || kind == "to come");
    parts.map(|(many, kind)| format!("{} {kind}", whole(many))).collect::<Vec<_>>().join(", ")
}

/// What was promised of a task, as a sentence.
pub fn promise(day: &Day, task: TaskIndex) -> String {
    let task = &day[task];
    let (verb, fixing) = match task.pin.technician.filter(|&who| day[who].locked) {
        _ if task.appointment.is_set() => ("is agreed", task.appointment),
        Some(_) => ("is locked", task.pin),
        None if task.pin.is_set() => ("is pinned", task.pin),
        None if day.is_booked(task) => ("is booked", task.pin),
        None => ("is required", task.pin),
    };
    let who = fixing.technician.map(|who| format!(" with {}", day[who].label()));
    let window = task.start_windows.as_ref().and_then(|windows| windows.span());
    let when = fixing.start.map(|start| format!(" at {}", at(day, start)));
    let when = when.or(window.map(|window| format!(", to start within {}", dated_period(day, window))));
    format!("{} {verb}{}{}.", task.label(), who.unwrap_or_default(), when.unwrap_or_default())
}

/// News that comes while the technician should be on site is about now. Any other confirms the plan.
fn reported(arrival: Time, work: Period, now: Option<Time>) -> (Time, Time) {
    let on_site = now.filter(|&now| arrival <= now && now < work.to);
    (on_site.unwrap_or(work.from), on_site.filter(|&now| now > work.from).unwrap_or(work.to))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_click_reports_the_time_now_only_during_the_visit() {
        let at = |now: Option<i64>| {
            let (start, end) = reported(Time(90), Period { from: Time(100), to: Time(200) }, now.map(Time));
            (start.0, end.0)
        };
        assert_eq!([None, Some(10), Some(200), Some(900)].map(at), [(100, 200); 4]);
        assert_eq!([Some(95), Some(150)].map(at), [(95, 200), (150, 150)]);
    }
}
