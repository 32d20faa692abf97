//! The first bound, from one pass over the jobs: routes relaxed to a budget of time, and that budget priced.
//!
//! Each task takes its duration and the shortest drive that can lead to it. With a price on each class's time, every
//! task goes to whoever gains most from it. Any prices give a bound. Plain subgradient steps would zigzag, since the
//! least change of price moves a task from one class to its twin, so each task is shared softly among its best offers.

use std::sync::Arc;

use crate::problem::{Class, FOREVER, Legs, Place, Problem, Secs};

/// How far below the best an offer may be and still get a fair share, as a part of a mean gain: at first and at last.
const FIRST_SOFTNESS: f64 = 0.3;
const LAST_SOFTNESS: f64 = 0.004;
const SOFTNESS_DECAY: f64 = 0.92;

/// A bound, and the prices of tasks that go with it.
#[derive(Clone, Debug)]
pub(crate) struct Estimate {
    /// No plan at all has a higher objective.
    pub(crate) any_plan: f64,
    /// No plan has a higher objective than this, plus `penalty` for each required task that it leaves out but need not.
    pub(crate) full_plan: f64,
    pub(crate) penalty: f64,
    /// By task. Only those of required tasks can be negative.
    pub(crate) prices: Vec<f64>,
}

pub(crate) struct Knapsack {
    /// By job: its gain after the least travel and lateness, and the least time that it takes.
    items: Vec<(f64, f32, u32)>,
    /// By class: the time that its members have.
    budgets: Vec<f64>,
    /// By class: the price of a second.
    rates: Vec<f64>,
    mean_gain: f64,
    mean_time: f64,
    softness: f64,
}

impl Knapsack {
    pub(crate) fn new(problem: &Problem) -> Self {
        let mut tasks_at = vec![0u32; problem.places.count()];
        problem.day().tasks().iter().for_each(|task| tasks_at[problem.places.of(Some(task.location)) as usize] += 1);
        let mut tables: Vec<(&Arc<Legs>, Vec<_>)> = Vec::new();
        let table_of: Vec<usize> = (problem.classes.iter())
            .map(|class| {
                tables.iter().position(|(legs, _)| Arc::ptr_eq(legs, &class.legs)).unwrap_or_else(|| {
                    tables.push((&class.legs, least_drives_in(&class.legs, &tasks_at)));
                    tables.len() - 1
                })
            })
            .collect();
        let items: Vec<_> = (problem.jobs.iter())
            .map(|job| {
                let (class, (time, cost)) =
                    (&problem.classes[job.class()], tables[table_of[job.class()]].1[job.place as usize]);
                let time = time.min(class.legs.time(class.start, job.place));
                let cost = cost.min(class.legs.cost(class.start, job.place));
                // Whole seconds below 2²⁴ are exact in `f32`.
                (
                    job.gain - cost - job.lateness_cost(job.starts.first),
                    (job.duration + time) as f32,
                    job.class() as u32,
                )
            })
            .collect();
        let budgets = problem.classes.iter().map(|class| {
            let rests: Secs = class.breaks.rests().iter().map(|rest| rest.duration).sum();
            f64::from((class.back_by - class.leave_from - rests).max(0)) * class.members.len() as f64
        });
        let (gains, times) =
            items.iter().fold((0.0, 1.0), |(gains, times), item| (gains + item.0.abs(), times + f64::from(item.1)));
        let count = items.len().max(1) as f64;
        Self {
            budgets: budgets.collect(),
            rates: vec![0.0; problem.classes.len()],
            mean_gain: (gains / count).max(1e-9),
            mean_time: times / count,
            softness: FIRST_SOFTNESS,
            items,
        }
    }

    pub(crate) fn is_done(&self) -> bool {
        self.softness < LAST_SOFTNESS
    }

    /// The bound at the present prices, which then move. It adds its effort to `work`.
    pub(crate) fn step(&mut self, problem: &Problem, work: &mut u64) -> Estimate {
        let classes = problem.classes.iter().zip(&self.rates).zip(&self.budgets);
        let time = classes.map(|((class, &rate), &budget)| worth_of_time(class, rate, budget));
        let base = problem.idle.objective + time.sum::<f64>();
        let mut estimate =
            Estimate { any_plan: base, full_plan: base, penalty: 0.0, prices: vec![0.0; problem.task_count()] };
        let (mut used, mut shares) = (vec![0.0; self.budgets.len()], Vec::new());
        let spread = self.softness * self.mean_gain;
        for (task, price) in estimate.prices.iter_mut().enumerate() {
            let jobs = problem.jobs_of_task(task);
            let items = &self.items[jobs.start as usize..jobs.end as usize];
            let offer = |&(gain, time, class): &(f64, f32, u32)| gain - self.rates[class as usize] * f64::from(time);
            let Some(best) = items.iter().map(offer).reduce(f64::max) else { continue };
            *price = if problem.required[task] { best } else { best.max(0.0) };
            estimate.any_plan += best.max(0.0);
            estimate.full_plan += *price;
            estimate.penalty = estimate.penalty.max(-*price);

            let share = |offer: f64| f64::from((((offer - *price) / spread) as f32).exp());
            shares.clear();
            if best > *price - 8.0 * spread {
                shares.extend(
                    items
                        .iter()
                        .filter(|item| offer(item) > *price - 8.0 * spread)
                        .map(|item| (share(offer(item)), item)),
                );
            }
            let total =
                shares.iter().map(|entry| entry.0).sum::<f64>() + if problem.required[task] { 0.0 } else { share(0.0) };
            shares
                .iter()
                .for_each(|&(share, &(_, time, class))| used[class as usize] += share / total * f64::from(time));
        }
        for ((rate, budget), used) in self.rates.iter_mut().zip(&self.budgets).zip(used) {
            let overload = ((used + 1.0) / (budget + 1.0)).ln().clamp(-2.0, 3.0);
            *rate = (*rate + 0.7 * overload * spread / self.mean_time).max(0.0);
        }
        self.softness *= if self.rates.iter().any(|&rate| rate > 0.0) { SOFTNESS_DECAY } else { 0.5 };
        *work += 6 * self.items.len() as u64;
        estimate
    }
}

/// The most that a class's members gain by selling up to `budget` seconds at `rate`, less what working that long costs.
fn worth_of_time(class: &Class, rate: f64, budget: f64) -> f64 {
    let members = class.members.len() as f64;
    let (most, regular) = (budget / members, f64::from(class.overtime_after - class.leave_from));
    let rate = rate - 2.0 * class.balance_rate * class.busy_before;
    let worth = |time: f64| {
        rate * time
            - class.fixed_cost
            - class.overtime_rate * (time - regular).max(0.0)
            - class.balance_rate * time * time
    };
    // The worth is concave, so it peaks at an end, where overtime begins, or where its slope is 0 on either side of that.
    let level = |slope: f64| if class.balance_rate > 0.0 { slope / (2.0 * class.balance_rate) } else { most };
    let peaks = [most, regular, level(rate), level(rate - class.overtime_rate)];
    members * peaks.into_iter().map(|time| worth(time.clamp(0.0, most))).fold(0.0, f64::max)
}

/// By place: the least time and the least cost of getting to a task there from any other task.
fn least_drives_in(legs: &Legs, tasks_at: &[u32]) -> Vec<(Secs, f64)> {
    let mut least = vec![(FOREVER, f64::INFINITY); tasks_at.len()];
    for (from, &count) in (0..).zip(tasks_at).filter(|&(_, &count)| count > 0) {
        for (to, (time, cost)) in (0..).zip(&mut least).filter(|&(to, _): &(Place, _)| to != from || count > 1) {
            (*time, *cost) = ((*time).min(legs.time(from, to)), cost.min(legs.cost(from, to)));
        }
    }
    least
}
