//! The routes of good plans, gathered for the exact engine to recombine. In a full pool, the newest replace the oldest.

use std::collections::HashSet;

use crate::problem::JobId;
use crate::search::state::Route;
use crate::search::tuning::TUNING;

#[derive(Debug, Default)]
pub(crate) struct RoutePool {
    held: Vec<Vec<JobId>>,
    /// How many were added since the last call to take them.
    added: usize,
    fingerprints: HashSet<u64>,
}

impl RoutePool {
    /// Keeps a route, unless it has kept one with the same jobs and value.
    pub(super) fn add(&mut self, route: &Route) {
        let mix = |bits: u64| {
            let bits = (bits ^ 0x5851_F42D).wrapping_mul(0x9E37_79B9_7F4A_7C15);
            (bits ^ bits >> 29).wrapping_mul(0xBF58_476D_1CE4_E5B9)
        };
        let jobs = route.visits().iter().map(|stop| stop.job);
        let value = mix(u64::from((route.summary.value as f32).to_bits()) << 32);
        let fingerprint = jobs.clone().fold(value, |sum, job| sum.wrapping_add(mix(job.into())));
        if route.is_empty() || !self.fingerprints.insert(fingerprint) {
            return;
        }
        if self.fingerprints.len() > TUNING.most_remembered {
            self.fingerprints.clear();
        }
        if self.held.len() < TUNING.most_pooled {
            self.held.push(Vec::new());
        }
        let slot = &mut self.held[self.added % TUNING.most_pooled];
        slot.clear();
        slot.extend(jobs);
        self.added += 1;
    }

    pub(crate) fn take(&mut self) -> Vec<Vec<JobId>> {
        self.added = 0;
        std::mem::take(&mut self.held)
    }
}
