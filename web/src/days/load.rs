//! How full some shifts are.

use fieldday::{Duration, ShiftIndex};

use crate::board::{Board, working_time};
use crate::words::number;

/// The sums of some shifts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Load {
    /// The tasks that they do.
    pub tasks: usize,
    /// The time driven.
    pub driving: Duration,
    /// The time spent working, setting up or driving.
    pub busy: Duration,
    /// Their hours, less those for which the technician is off.
    pub hours: Duration,
}

impl Load {
    /// That of these shifts of a plan.
    pub fn of(board: &Board, shifts: impl Iterator<Item = ShiftIndex>) -> Self {
        shifts.fold(Self::default(), |sum, shift| {
            let totals = board.route(shift).map(|route| route.totals).unwrap_or_default();
            Self {
                tasks: sum.tasks + totals.tasks,
                driving: sum.driving + totals.driving,
                busy: sum.busy + totals.work + totals.setup + totals.driving,
                hours: sum.hours + working_time(&board.day[shift]),
            }
        })
    }

    /// How much of the hours is busy, from 0 to 100. A commute outside the hours does not take it further.
    pub fn percent(self) -> f64 {
        (100.0 * self.busy.minutes() / self.hours.minutes().max(1.0)).min(100.0)
    }

    /// `82%`.
    pub fn share(self) -> String {
        format!("{}%", number(self.percent(), 0))
    }
}
