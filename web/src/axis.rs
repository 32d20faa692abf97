//! The Gantt chart's time axis.

use fieldday::{Period, Time};

const HOUR: i64 = 3600;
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
    fn ticks_are_round_and_an_instant_still_has_an_axis() {
        assert_eq!(Axis::around(hours(8, 11)).ticks(300.0), [8, 9, 10, 11].map(|hour| Time(hour * HOUR)));
        assert!(Axis::around(hours(8, 8)).seconds() > 0.0);
    }
}
