//! The first Lagrangian bound, from one pass over the jobs: the routes of a class are relaxed to a knapsack of time.
//!
//! Each task takes its duration and the shortest drive that can lead to it. With a multiplier on each class's time,
//! every task goes to the class that gains most from it, and any multipliers give a bound. Plain subgradient steps
//! would zigzag, since the least change moves a task from one class to its like, so the steps are smoothed by sharing
//! each task among its best classes.
//!
//! Where a task needs another, a multiplier moves gain from it to the other. No plan loses by that.

mod surrogate;

use std::collections::BTreeMap;
use std::sync::Arc;

use super::tuning::TUNING;
use crate::problem::{Class, FOREVER, Place, Problem, RouteCost, Secs, TravelTable};
pub(crate) use surrogate::surrogate_bound;

/// A bound, and the duals of tasks that go with it.
#[derive(Clone, Debug)]
pub(crate) struct KnapsackBound {
    /// No plan at all has a higher objective.
    pub(crate) any_plan: f64,
    /// No plan has a higher objective than this, plus `penalty` for each required task that it leaves out but need not.
    pub(crate) full_plan: f64,
    pub(crate) penalty: f64,
    /// By task. Only those of required tasks can be negative.
    pub(crate) duals: Vec<f64>,
    /// For each of the problem's pairs of a task and one that it needs.
    pub(crate) need_duals: Vec<f64>,
}

/// A job's gain after the least travel and lateness, the least time that it takes, and its class.
type Item = (f64, f32, u32);

pub(crate) struct Knapsack {
    /// By job.
    items: Vec<Item>,
    /// By class: the time that its shifts have, and the multiplier of a second.
    budgets: Vec<f64>,
    multipliers: Vec<f64>,
    need_duals: Vec<f64>,
    mean_gain: f64,
    mean_time: f64,
    smoothing: f64,
}

impl Knapsack {
    pub(crate) fn new(problem: &Problem) -> Self {
        let mut tasks_at = vec![0u32; problem.places.count()];
        problem.day().tasks().iter().for_each(|task| tasks_at[problem.places.of(Some(task.location)) as usize] += 1);
        let mut tables = BTreeMap::new();
        let items = problem.list.jobs.iter().map(|job| {
            let Class { legs, start, .. } = &problem.classes[job.class()];
            let least = tables.entry(Arc::as_ptr(&legs.table)).or_insert_with(|| least_drives_in(legs, &tasks_at));
            let (time, driving, metres) = least[job.place as usize];
            let cost = if time < FOREVER { legs.cost_of(driving, metres) } else { f64::INFINITY };
            let (time, cost) = (time.min(legs.time(*start, job.place)), cost.min(legs.cost(*start, job.place)));
            // Whole seconds below 2²⁴ are exact in `f32`.
            (job.gain - cost - job.lateness_cost(job.starts.first), (job.duration + time) as f32, job.class() as u32)
        });
        let items: Vec<_> = items.collect();
        let budget = |class: &Class| f64::from(class.working_time().max(0)) * class.shifts.len() as f64;
        let (gains, times) = items.iter().fold((0.0, 1.0), |sum, it| (sum.0 + it.0.abs(), sum.1 + f64::from(it.1)));
        let count = items.len().max(1) as f64;
        Self {
            budgets: problem.classes.iter().map(budget).collect(),
            multipliers: vec![0.0; problem.classes.len()],
            need_duals: vec![0.0; problem.links.needs.len()],
            mean_gain: (gains / count).max(1e-9),
            mean_time: times / count,
            smoothing: TUNING.first_smoothing,
            items,
        }
    }

    pub(crate) fn is_done(&self) -> bool {
        self.smoothing < TUNING.last_smoothing
    }

    /// The bound at the present multipliers, which then move. It adds its effort to `work`.
    pub(crate) fn step(&mut self, problem: &Problem, work: &mut u64) -> KnapsackBound {
        let moved = self.move_gains(problem);
        let classes = problem.classes.iter().zip(&self.multipliers).zip(&self.budgets);
        let time = classes.map(|((class, &rate), &budget)| worth_of_time(class, rate, budget));
        let (base, duals) = (problem.idle.objective + time.sum::<f64>(), vec![0.0; problem.task_count()]);
        let need_duals = self.need_duals.clone();
        let mut bound = KnapsackBound { any_plan: base, full_plan: base, penalty: 0.0, duals, need_duals };
        let (mut used, mut shares) = (vec![0.0; self.budgets.len()], Vec::new());
        let spread = self.smoothing * self.mean_gain;
        for (task, dual) in bound.duals.iter_mut().enumerate() {
            let (items, net) = (self.items_of(problem, task), |item: &Item| self.net(item) + moved[task]);
            let Some(best) = items.iter().map(net).reduce(f64::max) else { continue };
            *dual = if problem.required[task] { best } else { best.max(0.0) };
            bound.any_plan += best.max(0.0);
            bound.full_plan += *dual;
            bound.penalty = bound.penalty.max(-*dual);

            let share = |net: f64| f64::from((((net - *dual) / spread) as f32).exp());
            let least = *dual - TUNING.reach * spread;
            shares.clear();
            if best > least {
                shares.extend(items.iter().filter(|item| net(item) > least).map(|item| (share(net(item)), item)));
            }
            let left_out = if problem.required[task] { 0.0 } else { share(0.0) };
            let total = shares.iter().map(|entry| entry.0).sum::<f64>() + left_out;
            shares.iter().for_each(|&(share, item)| used[item.2 as usize] += share / total * f64::from(item.1));
        }
        for ((rate, budget), used) in self.multipliers.iter_mut().zip(&self.budgets).zip(used) {
            let overload = ((used + 1.0) / (budget + 1.0)).ln().clamp(TUNING.least_overload, TUNING.most_overload);
            *rate = (*rate + TUNING.step_length * overload * spread / self.mean_time).max(0.0);
        }
        let is_time_free = self.multipliers.iter().all(|&rate| rate == 0.0);
        self.smoothing *= if is_time_free { TUNING.idle_decay } else { TUNING.smoothing_decay };
        *work += 6 * self.items.len() as u64;
        bound
    }

    fn items_of(&self, problem: &Problem, task: usize) -> &[Item] {
        let jobs = problem.job_ids_of_task(task);
        &self.items[jobs.start as usize..jobs.end as usize]
    }

    /// What a job gains beyond the price of its time.
    fn net(&self, &(gain, time, class): &Item) -> f64 {
        gain - self.multipliers[class as usize] * f64::from(time)
    }

    /// Evens out the net gains of each task and one that it needs, which is the best step for their smoothed multiplier.
    /// Returns what the multipliers add to the gain of each task.
    fn move_gains(&mut self, problem: &Problem) -> Vec<f64> {
        let best = |task: usize| match problem.links.is_linked(task) {
            true => self.items_of(problem, task).iter().map(|item| self.net(item)).fold(f64::NEG_INFINITY, f64::max),
            false => 0.0,
        };
        let best: Vec<f64> = (0..problem.task_count()).map(best).collect();
        let (needs, mut moved) = (&problem.links.needs, vec![0.0; best.len()]);
        for (&(task, needed), dual) in needs.iter().zip(&self.need_duals) {
            moved[task] -= dual;
            moved[needed] += dual;
        }
        for _ in 0..TUNING.need_sweeps {
            for (&(task, needed), dual) in needs.iter().zip(&mut self.need_duals) {
                let lead = (best[task] + moved[task]) - (best[needed] + moved[needed]);
                if lead.is_finite() && !problem.required[needed] {
                    let step = (lead / 2.0).max(-*dual);
                    *dual += step;
                    moved[task] -= step;
                    moved[needed] += step;
                }
            }
        }
        moved
    }
}

/// The most that a class's shifts gain by selling up to `budget` seconds at `rate`, less what working that long costs.
fn worth_of_time(class: &Class, rate: f64, budget: f64) -> f64 {
    let shifts = class.shifts.len() as f64;
    shifts * worth_of_route(class, rate, budget / shifts).0.max(0.0)
}

/// The same for one route that is driven and has at `most` so many seconds, and how many it then sells. What pools of
/// duty charge is left out.
pub(super) fn worth_of_route(class: &Class, rate: f64, most: f64) -> (f64, f64) {
    let RouteCost { fixed, overtime_after, overtime_rate, balance_rate, busy_before, pay_rate, contracted } =
        class.own_cost();
    let regular = f64::from(overtime_after - class.leave_from);
    let rate = rate - 2.0 * balance_rate * busy_before;
    let on_duty = class.duty.since.map_or(-class.duty.late_commute(), |since| class.leave_from - since);
    let prepaid = f64::from(contracted - on_duty);
    let worth = |time: f64| {
        let (overtime, pay) = (overtime_rate * (time - regular).max(0.0), pay_rate * (time - prepaid).max(0.0));
        rate * time - fixed - overtime - pay - balance_rate * time * time
    };
    // The worth is concave, so it peaks at an end, where overtime or pay begins, or where its slope is 0.
    let level = |slope: f64| if balance_rate > 0.0 { slope / (2.0 * balance_rate) } else { most };
    let peaks = [0.0, overtime_rate, pay_rate, overtime_rate + pay_rate].map(|cost| level(rate - cost));
    let times = [most, regular, prepaid].into_iter().chain(peaks).map(|time| time.clamp(0.0, most));
    times
        .map(|time| (worth(time), time))
        .fold((worth(0.0), 0.0), |best, next| if next.0 > best.0 { next } else { best })
}

/// By place: the least time, driving and distance of getting to a task there from any other task.
fn least_drives_in(legs: &TravelTable, tasks_at: &[u32]) -> Vec<(Secs, Secs, i64)> {
    let mut least = vec![(FOREVER, FOREVER, i64::MAX); tasks_at.len()];
    for (from, &count) in (0..).zip(tasks_at).filter(|&(_, &count)| count > 0) {
        for (to, (time, driving, metres)) in
            (0..).zip(&mut least).filter(|&(to, _): &(Place, _)| to != from || count > 1)
        {
            if legs.time(from, to) < FOREVER {
                (*time, *driving) = ((*time).min(legs.time(from, to)), (*driving).min(legs.driving(from, to)));
                *metres = (*metres).min(legs.metres(from, to));
            }
        }
    }
    least
}
