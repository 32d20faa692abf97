//! The labels that wait to be settled, in buckets of time.

use super::label::Label;
use super::{Labeling, NO_LABEL};
use crate::pricing::tuning::TUNING;
use crate::problem::Secs;

impl Labeling {
    /// Takes up the earliest bucket with labels in it. Short tasks can put labels back into the one just done.
    pub(super) fn open_bucket(&mut self) -> bool {
        let Some(bucket) = (self.bucket..self.buckets.len()).find(|&bucket| !self.buckets[bucket].is_empty()) else {
            return false;
        };
        if bucket != self.bucket {
            (self.bucket, self.settled_in_bucket) = (bucket, 0);
        }
        self.open = self.take_bucket(bucket);
        self.order = self.open.iter().map(|label| self.bound(label)).zip(0..).collect();
        // A label's bound is never below that of one it dominates, so it is settled first.
        self.order.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        self.work += 30 * self.open.len() as u64;
        true
    }

    fn take_bucket(&mut self, bucket: usize) -> Vec<Label> {
        self.waiting -= self.buckets[bucket].len();
        self.best_labels[bucket * self.network.nodes.len()..][..self.network.nodes.len()].fill(NO_LABEL);
        std::mem::take(&mut self.buckets[bucket])
    }

    /// The most that a label can lead to.
    fn bound(&self, label: &Label) -> f64 {
        let completion = self.completion.given(label.taken).leaving(label.node as usize, label.memory, label.time);
        label.value + completion - self.used_up(label, label.usage)
    }

    /// The bucket of a label, and the entry of its node there in `best_labels`.
    #[inline]
    pub(super) fn slot(&self, time: Secs, node: usize) -> (usize, usize) {
        let bucket = ((time - self.network.class.leave_from) as u32 / self.bucket_width as u32) as usize;
        (bucket, bucket * self.network.nodes.len() + node)
    }

    #[inline]
    pub(super) fn best_label(&self, (bucket, entry): (usize, usize)) -> Option<&Label> {
        self.buckets[bucket].get(self.best_labels[entry] as usize)
    }

    #[inline]
    fn beats(&self, label: &Label, other: &Label) -> bool {
        match self.settings.is_heuristic {
            true => label.dominates_roughly(other.value, other.taken),
            false => label.dominates(other, &self.network),
        }
    }

    pub(super) fn enqueue(&mut self, label: Label, slot @ (bucket, entry): (usize, usize), bound: f64) {
        if label.is_spent(&self.network) {
            return;
        }
        if self.settled + self.waiting >= TUNING.most_labels {
            self.dropped_bound = self.dropped_bound.max(bound);
            return;
        }
        match self.best_label(slot) {
            Some(best) if self.beats(best, &label) => return,
            Some(best) if self.beats(&label, best) => {
                return self.buckets[bucket][self.best_labels[entry] as usize] = label;
            }
            Some(best) if best.value >= label.value => {}
            _ => self.best_labels[entry] = self.buckets[bucket].len() as u32,
        }
        let labels = &mut self.buckets[bucket];
        labels.push(label);
        self.waiting += 1;
        let many = self.settings.beam.saturating_mul(2 * TUNING.beams_waiting).min(TUNING.labels_to_thin);
        if labels.len() == labels.capacity() && labels.len() >= many {
            self.thin(bucket);
        }
    }

    /// Drops the labels of a full bucket that others of it dominate, and those that the beam would never get to. Most
    /// waiting labels are such, and they would take most of a pass's memory.
    #[cold]
    fn thin(&mut self, bucket: usize) {
        let labels = self.take_bucket(bucket);
        let bounds = labels.iter().map(|label| (self.bound(label), label));
        let mut order: Vec<_> = bounds.filter(|&(bound, _)| bound > self.routes.cutoff).collect();
        order.sort_unstable_by(|(_, a), (_, b)| a.node.cmp(&b.node).then(b.value.total_cmp(&a.value)));
        let mut kept: Vec<(f64, &Label)> = Vec::new();
        for of_node in order.chunk_by(|(_, a), (_, b)| a.node == b.node) {
            let first = kept.len();
            for &(bound, label) in of_node {
                let mut better = kept[first..].iter().rev().take(TUNING.labels_compared);
                if !better.any(|(_, other)| self.beats(other, label)) {
                    kept.push((bound, label));
                }
            }
        }
        let most = self.settings.beam.saturating_mul(TUNING.beams_waiting);
        if kept.len() > most {
            let (_, (bound, _), _) = kept.select_nth_unstable_by(most, |a, b| b.0.total_cmp(&a.0));
            self.dropped_bound = self.dropped_bound.max(*bound);
            kept.truncate(most);
        }
        // With room for as many again, a label is thinned only a few times on average.
        self.buckets[bucket].reserve_exact(2 * kept.len());
        for (_, &label) in kept {
            let slot = self.slot(label.time, label.node as usize);
            if self.best_label(slot).is_none_or(|best| best.value < label.value) {
                self.best_labels[slot.1] = self.buckets[bucket].len() as u32;
            }
            self.buckets[bucket].push(label);
        }
        self.waiting += self.buckets[bucket].len();
        self.work += 60 * labels.len() as u64;
    }
}
