//! The routes of good plans, gathered for recombining.

use std::collections::HashSet;

use super::route::Route;
use crate::problem::JobId;

/// The most routes held between two calls to take them. Past it, the newest replace the oldest.
const MOST_HELD: usize = 5_000;

/// Past this many routes remembered, all are forgotten, and some will be handed over a second time.
const MOST_REMEMBERED: usize = 400_000;

#[derive(Debug, Default)]
pub(super) struct Harvest {
    held: Vec<Vec<JobId>>,
    /// How many were added since the last call to take them.
    added: usize,
    fingerprints: HashSet<u64>,
}

impl Harvest {
    /// Keeps a route, unless it has kept one with the same jobs and value.
    pub(super) fn add(&mut self, route: &Route) {
        let mix = |bits: u64| {
            let bits = (bits ^ 0x5851_F42D).wrapping_mul(0x9E37_79B9_7F4A_7C15);
            (bits ^ bits >> 29).wrapping_mul(0xBF58_476D_1CE4_E5B9)
        };
        let jobs = route.visits().iter().map(|stop| stop.job);
        let value = mix(u64::from((route.summary.value as f32).to_bits()) << 32);
        if route.is_empty()
            || !self.fingerprints.insert(jobs.clone().fold(value, |sum, job| sum.wrapping_add(mix(job.into()))))
        {
            return;
        }
        if self.fingerprints.len() > MOST_REMEMBERED {
            self.fingerprints.clear();
        }
        if self.held.len() < MOST_HELD {
            self.held.push(Vec::new());
        }
        let slot = &mut self.held[self.added % MOST_HELD];
        slot.clear();
        slot.extend(jobs);
        self.added += 1;
    }

    pub(super) fn take(&mut self) -> Vec<Vec<JobId>> {
        self.added = 0;
        std::mem::take(&mut self.held)
    }
}
