//! A proven bound.

use serde::{Deserialize, Serialize};

/// No plan that leaves out `missed + k` required tasks has an objective above `objective + k × penalty`, whatever `k`.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Ceiling {
    pub(super) objective: f64,
    pub(super) missed: u32,
    pub(super) penalty: f64,
}

impl Ceiling {
    /// The bound on the plans that leave out at most this many required tasks.
    pub(crate) fn at(self, missed: u32) -> f64 {
        self.objective + self.penalty * (f64::from(missed) - f64::from(self.missed))
    }

    /// Joins `ceilings` unless one of them is as low for every count up to `most_missed`. Returns whether it did.
    pub(crate) fn join(self, ceilings: &mut Vec<Ceiling>, most_missed: u32) -> bool {
        let is_under = |a: Ceiling, b: Ceiling| a.at(0) <= b.at(0) && a.at(most_missed) <= b.at(most_missed);
        let is_news = self.objective.is_finite() && !ceilings.iter().any(|&known| is_under(known, self));
        if is_news {
            ceilings.retain(|&known| !is_under(self, known));
            ceilings.push(self);
        }
        is_news
    }
}
