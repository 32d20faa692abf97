//! The Gantt chart's time axis.

use std::ops::Range;

use fieldday::{Duration, Period, Time};

const HOUR: i64 = 3600;
const LONGEST_SHIFT: Duration = Duration(16 * HOUR);
const TICK_MINUTES: [i64; 12] = [1, 2, 5, 10, 15, 30, 60, 120, 180, 360, 720, 1440];
const LEAST_PIXELS_BETWEEN_TICKS: f64 = 64.0;

/// The stretch of time that the chart covers. It is never empty.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Axis(Period);

impl Axis {
    /// Covers a period, with a little room at each end.
    pub fn around(period: Period) -> Self {
        let length = (period.to - period.from).0;
        let grain = if length > 2 * HOUR { HOUR / 4 } else { 60 };
        let room = length / 60 + 1;
        let (from, to) = ((period.from.0 - room).div_euclid(grain), (period.to.0 + room).div_euclid(grain) + 1);
        Self(Period { from: Time(from * grain), to: Time(to * grain) })
    }

    /// Covers so many whole days, each of which then has a column of the same width.
    pub fn of_days(count: u32) -> Self {
        Self(Period { from: Time(0), to: Time::midnight(count.max(1)) })
    }

    /// The same hours of another day.
    pub fn moved(self, from_day: u32, to_day: u32) -> Self {
        let by = Time::midnight(to_day) - Time::midnight(from_day);
        Self(Period { from: self.0.from + by, to: self.0.to + by })
    }

    /// The axis for a new plan. It stays still unless the work overflows it, or fills little of it and `may_shrink`.
    pub fn follow(self, work: Period, may_shrink: bool) -> Self {
        let (Self(shown), fitted) = (self, Self::around(work));
        if may_shrink && fitted.seconds() < 0.7 * self.seconds() {
            fitted
        } else if shown.from <= work.from && work.to <= shown.to {
            self
        } else {
            Self(Period { from: shown.from.min(fitted.0.from), to: shown.to.max(fitted.0.to) })
        }
    }

    /// What the chart should cover: the work, and the hours into which it may be dragged. Of hours that are longer
    /// than anyone works, only those near the work.
    pub fn stretch(hours: Period, work: Period) -> Period {
        let length = hours.to - hours.from;
        let reach = if length > LONGEST_SHIFT { Duration(2 * HOUR) } else { length };
        Period { from: hours.from.clamp(work.from - reach, work.from), to: hours.to.clamp(work.to, work.to + reach) }
    }

    /// Its ends.
    pub fn period(self) -> Period {
        self.0
    }

    /// The time that lies so far along, from 0 to 100, or else at the nearer end.
    pub fn time(self, percent: f64) -> Time {
        self.0.from + Duration((self.seconds() * percent.clamp(0.0, 100.0) / 100.0).round() as i64)
    }

    /// Its length.
    pub fn seconds(self) -> f64 {
        (self.0.to - self.0.from).0 as f64
    }

    /// How far along a time lies, from 0 to 100. Times outside are at the nearer end.
    pub fn percent(self, time: Time) -> f64 {
        (100.0 * (time - self.0.from).0 as f64 / self.seconds()).clamp(0.0, 100.0)
    }

    /// Round times to label, when the axis is drawn this many pixels wide.
    pub fn ticks(self, pixels: f64) -> Vec<Time> {
        let least = self.seconds() * LEAST_PIXELS_BETWEEN_TICKS / pixels.max(1.0);
        let step = TICK_MINUTES.iter().map(|minutes| minutes * 60).find(|&step| step as f64 >= least);
        let step = step.unwrap_or(48 * HOUR);
        let first = (self.0.from.0.div_euclid(step) + 1).max(0);
        (first..).map(|tick| Time(tick * step)).take_while(|&tick| tick < self.0.to).collect()
    }
}

/// Moves labels, which are in order, as far as parts them from each other and from `taken`, and keeps them in `width`.
pub fn part_labels(labels: &mut [Range<f64>], taken: Option<Range<f64>>, width: f64) {
    let hit = |from: f64, to: f64| taken.as_ref().filter(|taken| from < taken.end && taken.start < to);
    let mut free = 0.0;
    for label in labels.iter_mut() {
        let (from, length) = (label.start.max(free), label.end - label.start);
        let from = hit(from, from + length).map_or(from, |taken| taken.end);
        (*label, free) = (from..from + length, from + length);
    }
    let mut free = width;
    for label in labels.iter_mut().rev() {
        let (to, length) = (label.end.min(free), label.end - label.start);
        let to = hit(to - length, to).map_or(to, |taken| taken.start);
        (*label, free) = (to - length..to, to - length);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn hours(from: i64, to: i64) -> Period {
        Period { from: Time(from * HOUR), to: Time(to * HOUR) }
    }

    #[test]
    fn it_stays_still_while_the_work_fits_well() {
        let axis = Axis::around(hours(7, 18));
        assert_eq!(axis.follow(hours(8, 17), true), axis);
        assert!(axis.follow(hours(8, 20), true).percent(Time(20 * HOUR)) < 100.0);
    }

    #[test]
    fn it_closes_in_on_short_work_in_long_hours_unless_told_not_to() {
        let axis = Axis::around(hours(0, 48));
        assert_eq!(axis.follow(hours(0, 9), true), Axis::around(hours(0, 9)));
        assert_eq!(axis.follow(hours(0, 9), false), axis);
    }

    #[test]
    fn it_covers_a_whole_shift_but_not_hours_without_end() {
        assert_eq!(Axis::stretch(hours(8, 17), hours(8, 9)), hours(8, 17));
        assert_eq!(Axis::stretch(hours(8, 17), hours(7, 18)), hours(7, 18));
        assert_eq!(Axis::stretch(hours(0, 300), hours(1, 9)), hours(0, 11));
    }

    #[test]
    fn labels_overlap_nothing_and_stay_on_the_ruler() {
        let mut labels = [10.0..60.0, 20.0..40.0, 170.0..195.0, 190.0..210.0];
        part_labels(&mut labels, Some(70.0..90.0), 200.0);
        assert_eq!(labels, [10.0..60.0, 90.0..110.0, 155.0..180.0, 180.0..200.0]);
    }

    #[test]
    fn ticks_are_round_and_an_instant_still_has_an_axis() {
        assert_eq!(Axis::around(hours(8, 11)).ticks(300.0), [8, 9, 10, 11].map(|hour| Time(hour * HOUR)));
        assert!(Axis::around(hours(8, 8)).seconds() > 0.0);
    }
}
