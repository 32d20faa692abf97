//! The headline over time, and the lines that chart it: cost falling to its floor, or work rising to its ceiling.

use std::fmt::Write;

use fieldday::{Headline, Plan};

/// Beyond this, every other sample is dropped.
const MOST_SAMPLES: usize = 400;

/// How things stood at one moment.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Sample {
    /// Time spent solving, over all runs.
    seconds: f64,
    is_about_work: bool,
    /// What the best plan is worth, or else what it costs.
    plan: f64,
    /// The ceiling or the floor, once there is one.
    bound: Option<f64>,
}

impl Sample {
    /// A plan after so many seconds, by the measure of its headline.
    pub fn of(seconds: f64, plan: &Plan, &Headline { is_about_work, floor, .. }: &Headline) -> Self {
        let (plan, bound) = if is_about_work { (plan.objective, plan.bound) } else { (plan.cost, floor) };
        Self { seconds, is_about_work, plan, bound }
    }
}

/// Samples of one measure, in time order.
#[derive(Clone, Debug, Default)]
pub struct History(Vec<Sample>);

/// Lists of SVG points in a box of 100 by 100.
#[derive(Debug, Default, PartialEq)]
pub struct Lines {
    /// The plan.
    pub plan: String,
    /// The bound.
    pub bound: String,
    /// The outline of the area between the two.
    pub gap: String,
}

impl History {
    /// Adds the latest sample. The chart begins anew when the headline turns from work to cost, or back.
    pub fn push(&mut self, sample: Sample) {
        self.0.retain(|other| other.is_about_work == sample.is_about_work);
        // Of a level stretch, only the ends matter.
        let is_level = |other: &Sample| (other.plan, other.bound) == (sample.plan, sample.bound);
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
        let values = samples[settled..].iter().flat_map(|sample| [Some(sample.plan), sample.bound]).flatten();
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
            plan: points(&mut samples.iter().map(|sample| (sample, sample.plan))),
            bound: points(&mut bounds()),
            gap: points(&mut bounds().chain(bounds().rev().map(|(sample, _)| (sample, sample.plan)))),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_lines_close_in_and_the_bound_begins_when_it_is_known() {
        let mut history = History::default();
        for (seconds, plan, bound) in [(1.0, 0.0, None), (2.0, 5.0, Some(20.0)), (3.0, 10.0, Some(10.0))] {
            history.push(Sample { seconds, is_about_work: true, plan, bound });
        }
        assert_eq!(history.lines().plan, "0.0,92.0 50.0,71.0 100.0,50.0 ");
        assert_eq!(history.lines().bound, "50.0,8.0 100.0,50.0 ");
    }

    #[test]
    fn once_all_is_planned_the_cost_falls_to_its_floor_on_a_scale_of_its_own() {
        let mut history = History::default();
        history.push(Sample { seconds: 0.0, is_about_work: true, plan: 1e6, bound: Some(2e6) });
        for (seconds, plan, floor) in [(1.0, 30.0, 10.0), (2.0, 20.0, 20.0)] {
            history.push(Sample { seconds, is_about_work: false, plan, bound: Some(floor) });
        }
        assert_eq!([history.lines().plan, history.lines().bound], ["0.0,8.0 100.0,50.0 ", "0.0,92.0 100.0,50.0 "]);
    }

    #[test]
    fn a_long_run_keeps_few_samples_and_both_ends() {
        let mut history = History::default();
        (0..10_000)
            .map(f64::from)
            .for_each(|at| history.push(Sample { seconds: at, is_about_work: true, plan: at, bound: None }));
        assert!(history.0.len() <= MOST_SAMPLES);
        assert_eq!((history.0[0].seconds, history.0.last().unwrap().seconds), (0.0, 9999.0));
    }
}
