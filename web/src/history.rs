//! The plan's objective and the bound over time, and the lines that chart them.

use std::fmt::Write;

/// Beyond this, every other sample is dropped.
const MOST_SAMPLES: usize = 400;

/// How things stood at one moment.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Sample {
    /// Time spent solving, over all runs.
    pub seconds: f64,
    /// Of the best plan.
    pub objective: f64,
    /// Once there is one.
    pub bound: Option<f64>,
}

/// Samples in time order.
#[derive(Clone, Debug, Default)]
pub struct History(Vec<Sample>);

/// Lists of SVG points in a box of 100 by 100.
#[derive(Debug, Default, PartialEq)]
pub struct Lines {
    /// The objective.
    pub plan: String,
    /// The bound.
    pub bound: String,
    /// The outline of the area between the two.
    pub gap: String,
}

impl History {
    /// Adds the latest sample.
    pub fn push(&mut self, sample: Sample) {
        // Of a level stretch, only the ends matter.
        let is_level = |other: &Sample| (other.objective, other.bound) == (sample.objective, sample.bound);
        if self.0.last_chunk::<2>().is_some_and(|last| last.iter().all(is_level)) {
            self.0.pop();
        } else if self.0.len() >= MOST_SAMPLES {
            self.0 = self.0.iter().copied().step_by(2).collect();
        }
        self.0.push(sample);
    }

    /// The chart. Its scale ignores the first moments, whose wild values would flatten the rest.
    pub fn lines(&self) -> Lines {
        let (Some(first), Some(last)) = (self.0.first(), self.0.last()) else { return Lines::default() };
        let length = last.seconds - first.seconds;
        let samples =
            if length > 0.0 { self.0.clone() } else { vec![Sample { seconds: last.seconds - 1.0, ..*last }, *last] };
        let x = |sample: &Sample| 100.0 * (sample.seconds - samples[0].seconds) / (last.seconds - samples[0].seconds);
        let settled = samples.iter().rposition(|sample| x(sample) <= 5.0).unwrap_or(0);
        let values = samples[settled..].iter().flat_map(|sample| [Some(sample.objective), sample.bound]).flatten();
        let (low, high) = values.fold((f64::MAX, f64::MIN), |(low, high), value| (low.min(value), high.max(value)));
        let y = |value: f64| {
            if high - low > 1e-3 { (92.0 - 84.0 * (value - low) / (high - low)).clamp(0.0, 100.0) } else { 50.0 }
        };
        let points = |points: &mut dyn Iterator<Item = (&Sample, f64)>| {
            points.fold(String::new(), |mut text, (sample, value)| {
                let _ = write!(text, "{:.1},{:.1} ", x(sample), y(value));
                text
            })
        };
        let bounds = || samples.iter().filter_map(|sample| Some((sample, sample.bound?)));
        Lines {
            plan: points(&mut samples.iter().map(|sample| (sample, sample.objective))),
            bound: points(&mut bounds()),
            gap: points(&mut bounds().chain(bounds().rev().map(|(sample, _)| (sample, sample.objective)))),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_lines_close_in_and_the_bound_begins_when_it_is_known() {
        let mut history = History::default();
        for (seconds, objective, bound) in [(1.0, 0.0, None), (2.0, 5.0, Some(20.0)), (3.0, 10.0, Some(10.0))] {
            history.push(Sample { seconds, objective, bound });
        }
        assert_eq!(history.lines().plan, "0.0,92.0 50.0,71.0 100.0,50.0 ");
        assert_eq!(history.lines().bound, "50.0,8.0 100.0,50.0 ");
    }

    #[test]
    fn a_long_run_keeps_few_samples_and_both_ends() {
        let mut history = History::default();
        (0..10_000).map(f64::from).for_each(|at| history.push(Sample { seconds: at, objective: at, bound: None }));
        assert!(history.0.len() <= MOST_SAMPLES);
        assert_eq!((history.0[0].seconds, history.0.last().unwrap().seconds), (0.0, 9999.0));
    }
}
