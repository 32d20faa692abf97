//! One number for a plan's score, and how close two such numbers may be and still differ.

use super::Ceiling;
use crate::problem::{Problem, Score};

/// A term is a whole number of steps if it is within this much of one, in steps.
const WHOLE: f64 = 1e-6;
/// Steps to a unit of objective. Per-second costs and decimal weights are whole numbers of them.
const STEPS: f64 = 3_600_000.0;

#[derive(Clone, Copy, Debug)]
pub(super) struct Scale {
    /// The cost of leaving out a required task: more than any two objectives of this day can differ by.
    pub(super) penalty: f64,
    /// All objectives differ by multiples of this, or it is 0.
    quantum: f64,
    /// The required tasks that no plan can do. They carry no penalty, which would only cost precision.
    pub(super) hopeless: u32,
}

impl Scale {
    pub(super) fn new(problem: &Problem, hopeless: u32) -> Self {
        let quantum = quantum(problem).unwrap_or(0.0);
        Self { penalty: (objective_range(problem) + 2.0 * quantum + 1.0).ceil(), quantum, hopeless }
    }

    /// Orders scores as [`Score::beats`] does.
    pub(super) fn worth(self, score: Score) -> f64 {
        score.objective - self.penalty * (f64::from(score.missed) - f64::from(self.hopeless))
    }

    /// Whether penalties are so large that a node closed against `score` could still hide a plan that is better by much.
    pub(super) fn is_blurred(self, score: Score) -> bool {
        tolerance(self.worth(score)) > tolerance(score.objective).max(1e-4)
    }

    /// A bound of at most this leaves no room for a plan that beats `score`.
    pub(super) fn target(self, score: Score) -> f64 {
        let worth = self.worth(score);
        worth + tolerance(worth).max(0.999 * self.quantum - tolerance(worth))
    }

    /// What a tree proves whose nodes were closed against `best`, but for some that are worth at most `open`; and
    /// whether that is that no plan beats `best`.
    pub(super) fn ceiling(self, open: f64, best: Score) -> (Ceiling, bool) {
        let is_proven = open <= self.target(best) && !self.is_blurred(best);
        let (objective, missed) =
            if is_proven { (best.objective, best.missed) } else { (open.max(self.target(best)), self.hopeless) };
        (Ceiling { objective, missed, penalty: self.penalty }, is_proven)
    }
}

/// What the rounding in a sum of about this size may come to.
pub(super) fn tolerance(value: f64) -> f64 {
    4e-6 + 1e-14 * value.abs()
}

fn objective_range(problem: &Problem) -> f64 {
    let tasks = (0..problem.task_count()).map(|task| {
        let jobs = problem.jobs_of_task(task).map(|id| problem.job(id));
        let extremes = jobs.map(|job| (job.gain - job.lateness_cost(job.starts.last), job.gain));
        let (least, most) = extremes.fold((0.0, 0.0), |(least, most), (low, high)| (low.min(least), high.max(most)));
        most - least
    });
    let routes = problem.classes.iter().map(|class| {
        let span = class.back_by - class.leave_from;
        let cost = class.fixed_cost.abs()
            + class.overtime_cost(class.back_by)
            + class.balance_cost(span)
            + class.legs.cost_of(span, 0);
        cost * class.members.len() as f64
    });
    let longest_leg =
        problem.classes.iter().map(|class| class.legs.cost_of(0, class.legs.most_metres)).fold(0.0, f64::max);
    tasks.sum::<f64>() + routes.sum::<f64>() + longest_leg * 2.0 * problem.task_count() as f64
}

fn quantum(problem: &Problem) -> Option<f64> {
    let mut steps = 0;
    let mut include = |term: f64| {
        let scaled = (term * STEPS).abs();
        steps = num_integer::gcd(steps, scaled.round() as u64);
        (scaled < 1e15 && (scaled - scaled.round()).abs() < WHOLE).then_some(())
    };
    for class in &problem.classes {
        let legs = &class.legs;
        let terms = [
            class.fixed_cost,
            class.overtime_rate,
            legs.cost_per_metre,
            legs.cost_per_second * f64::from(legs.time_step),
        ];
        terms.into_iter().try_for_each(&mut include).filter(|()| class.balance_rate == 0.0)?;
    }
    problem.jobs.iter().flat_map(|job| [job.gain, job.late_rate]).try_for_each(include)?;
    Some(steps as f64 / STEPS)
}
