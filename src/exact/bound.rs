//! Upper bounds, and the single number that stands for a plan's score when it is compared with one.

use serde::{Deserialize, Serialize};

use crate::pricing::surrogate_bound;
use crate::problem::{FOREVER, Problem, Score, Secs, Usage};

/// A term is a whole number of steps if it is within this much of one, in steps.
const INTEGRAL: f64 = 1e-6;
/// Steps to a unit of objective. Per-second costs and decimal weights are whole numbers of them.
const STEPS: f64 = 3_600_000.0;

/// No plan that leaves out `missed + k` required tasks has an objective above `objective + k × penalty`, whatever `k`.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct UpperBound {
    pub(super) objective: f64,
    pub(super) missed: u32,
    pub(super) penalty: f64,
}

impl UpperBound {
    /// The bound on the plans that leave out at most this many required tasks.
    pub(crate) fn at(self, missed: u32) -> f64 {
        self.objective + self.penalty * (f64::from(missed) - f64::from(self.missed))
    }

    /// Adds itself to `bounds`, unless one is as low for every count up to `most_missed`. Returns whether it did.
    pub(crate) fn join(self, bounds: &mut Vec<UpperBound>, most_missed: u32) -> bool {
        let is_under = |a: UpperBound, b: UpperBound| a.at(0) <= b.at(0) && a.at(most_missed) <= b.at(most_missed);
        let is_news = self.objective.is_finite() && !bounds.iter().any(|&known| is_under(known, self));
        if is_news {
            bounds.retain(|&known| !is_under(self, known));
            bounds.push(self);
        }
        is_news
    }
}

/// A bound on a day whose jobs are not listed.
pub(crate) fn first_bound(problem: &Problem) -> UpperBound {
    UpperBound { objective: surrogate_bound(problem), missed: 0, penalty: 0.0 }
}

/// Turns the two parts of a score into one number, by a big-M penalty on each required task that is left out.
#[derive(Clone, Copy, Debug)]
pub(super) struct ObjectiveScale {
    /// The cost of leaving out a required task: more than any two objectives of this day can differ by.
    pub(super) penalty: f64,
    /// All objectives differ by multiples of this, or it is 0.
    granularity: f64,
    /// The required tasks that no plan can do. They carry no penalty, which would only cost precision.
    pub(super) impossible: u32,
}

impl ObjectiveScale {
    pub(super) fn new(problem: &Problem, impossible: u32) -> Self {
        let granularity = granularity(problem).unwrap_or(0.0);
        Self { penalty: (objective_range(problem) + 2.0 * granularity + 1.0).ceil(), granularity, impossible }
    }

    /// Orders scores as [`Score::beats`] does.
    pub(super) fn worth(self, score: Score) -> f64 {
        score.objective - self.penalty * (f64::from(score.missed) - f64::from(self.impossible))
    }

    /// Whether penalties are so large that rounding could hide a plan which is clearly better than `score`.
    pub(super) fn is_imprecise(self, score: Score) -> bool {
        tolerance(self.worth(score)) > tolerance(score.objective).max(1e-4)
    }

    /// The cutoff: a bound of at most this leaves no room for a plan that beats `score`.
    pub(super) fn cutoff(self, score: Score) -> f64 {
        let worth = self.worth(score);
        worth + tolerance(worth).max(0.999 * self.granularity - tolerance(worth))
    }

    /// The bound of a tree whose open nodes are worth at most `open`, and whose other nodes were closed against the
    /// incumbent `best`. Also returns whether that proves the incumbent optimal.
    pub(super) fn upper_bound(self, open: f64, best: Score) -> (UpperBound, bool) {
        let is_proven = open <= self.cutoff(best) && !self.is_imprecise(best);
        let (objective, missed) =
            if is_proven { (best.objective, best.missed) } else { (open.max(self.cutoff(best)), self.impossible) };
        (UpperBound { objective, missed, penalty: self.penalty }, is_proven)
    }
}

/// What the rounding in a sum of about this size may come to.
pub(super) fn tolerance(value: f64) -> f64 {
    4e-6 + 1e-14 * value.abs()
}

/// The most by which the objectives of two plans can differ.
fn objective_range(problem: &Problem) -> f64 {
    let tasks = (0..problem.task_count()).map(|task| {
        let jobs = problem.jobs_of_task(task).iter();
        let extremes = jobs.map(|job| (job.gain - job.lateness_cost(job.starts.last), job.gain));
        let (least, most) = extremes.fold((0.0, 0.0), |(least, most), (low, high)| (low.min(least), high.max(most)));
        most - least
    });
    let total_load = problem.list.jobs.iter().fold(0, |load, job| job.load.saturating_add(load));
    let routes = problem.classes.iter().map(|class| {
        let span = class.back_by - class.leave_from;
        let (tasks, metres) =
            (problem.task_count() as i32, class.legs.most_metres() * (problem.task_count() as i64 + 1));
        let driving = span + 2 * class.duty.commute;
        let most = Usage { load: class.limits.load.min(total_load), metres, tasks, driving, busy: driving };
        let duty = class.back_by - class.duty.since.unwrap_or(class.leave_from);
        let mut cost = class.cost;
        cost.fixed = cost.fixed.abs();
        (cost.of(class.back_by, duty, most) + class.legs.cost_of(driving, 0)) * class.shifts.len() as f64
    });
    let longest_leg =
        problem.classes.iter().map(|class| class.legs.cost_of(0, class.legs.most_metres())).fold(0.0, f64::max);
    let faces = problem.continuity.lists.iter().map(|list| list.cost * list.tasks.len() as f64);
    tasks.sum::<f64>() + faces.sum::<f64>() + routes.sum::<f64>() + longest_leg * 2.0 * problem.task_count() as f64
}

/// A step of which every time and duration of the day is a multiple. Rules and costs are all about differences of
/// times, so some best plan starts each visit at a multiple of it. A pool of duty is about a sum of such differences.
pub(super) fn time_step(problem: &Problem) -> Secs {
    if !problem.pools.is_empty() {
        return 1;
    }
    let classes = problem.classes.iter().flat_map(|class| {
        let (duty, cost) = (class.duty, class.cost);
        let breaks = class.breaks.list.iter().flat_map(|it| [it.duration, it.first_start, it.last_start]);
        let duty = [duty.most, duty.since.unwrap_or(0), duty.commute, duty.early_commute, cost.contracted];
        breaks.chain(duty).chain([class.legs.time_step(), class.leave_from, class.back_by, cost.overtime_after])
    });
    let jobs = problem.list.jobs.iter().flat_map(|job| {
        job.starts.intervals().flat_map(|(first, last)| [first, last]).chain([job.duration, job.late_after])
    });
    let times = classes.chain(jobs).chain(problem.links.lags.iter().map(|lag| lag.least));
    times.filter(|time| time.abs() != FOREVER).fold(0, num_integer::gcd).max(1)
}

fn granularity(problem: &Problem) -> Option<f64> {
    let mut steps = 0;
    let mut include = |term: f64| {
        let scaled = (term * STEPS).abs();
        steps = num_integer::gcd(steps, scaled.round() as u64);
        (scaled < 1e15 && (scaled - scaled.round()).abs() < INTEGRAL).then_some(())
    };
    for class in &problem.classes {
        let travel = [class.legs.cost_per_metre, class.legs.cost_per_second * f64::from(class.legs.time_step())];
        class.cost.units()?.into_iter().chain(travel).try_for_each(&mut include)?;
    }
    problem.continuity.lists.iter().map(|list| list.cost).try_for_each(&mut include)?;
    problem.list.jobs.iter().flat_map(|job| [job.gain, job.late_rate]).try_for_each(include)?;
    Some(steps as f64 / STEPS)
}
