//! The first bound, within milliseconds at any size: routes relaxed to a budget of time, and that budget priced.
//!
//! Each task takes its duration and the shortest drive that can lead to it. With a price on each class's time, every
//! task goes to whoever gains most from it. Any prices give a bound; subgradient steps look for the lowest.

use std::sync::Arc;

use crate::problem::{FOREVER, Legs, Place, Problem, Secs};

/// Shrinks each step's length, and so sets how many steps there are.
const STEP_DECAY: f64 = 0.96;
const LAST_STEP: f64 = 0.004;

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
    /// What a second is worth on average, as the unit of the steps.
    scale: f64,
    step: f64,
}

impl Knapsack {
    pub(crate) fn new(problem: &Problem) -> Self {
        let mut tasks_at = vec![0u32; problem.places.count()];
        problem.day().tasks().iter().for_each(|task| tasks_at[problem.places.of(Some(task.location)) as usize] += 1);
        let mut tables: Vec<(&Arc<Legs>, Vec<(Secs, f64)>)> = Vec::new();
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
        Self {
            budgets: budgets.collect(),
            rates: vec![0.0; problem.classes.len()],
            scale: gains / times,
            step: 0.3,
            items,
        }
    }

    pub(crate) fn is_done(&self) -> bool {
        self.step < LAST_STEP
    }

    /// The bound at the present prices, which then move. It adds its effort to `work`.
    pub(crate) fn step(&mut self, problem: &Problem, work: &mut u64) -> Estimate {
        let base = problem.idle.objective
            + self.rates.iter().zip(&self.budgets).map(|(rate, budget)| rate * budget).sum::<f64>();
        let mut estimate =
            Estimate { any_plan: base, full_plan: base, penalty: 0.0, prices: vec![0.0; problem.task_count()] };
        let mut used = vec![0.0; self.budgets.len()];
        for (task, price) in estimate.prices.iter_mut().enumerate() {
            let jobs = problem.jobs_of_task(task);
            let items = self.items[jobs.start as usize..jobs.end as usize].iter();
            let offers =
                items.map(|&(gain, time, class)| (gain - self.rates[class as usize] * f64::from(time), time, class));
            let Some((gain, time, class)) = offers.reduce(|best, offer| if offer.0 > best.0 { offer } else { best })
            else {
                continue;
            };
            if gain > 0.0 || problem.required[task] {
                *price = gain;
                used[class as usize] += f64::from(time);
                estimate.any_plan += gain.max(0.0);
                estimate.full_plan += gain;
                estimate.penalty = estimate.penalty.max(-gain);
            }
        }
        let mut moved = false;
        for ((rate, budget), used) in self.rates.iter_mut().zip(&self.budgets).zip(used) {
            let next = (*rate + self.step * self.scale * (used / budget.max(1.0) - 1.0).min(1.0)).max(0.0);
            moved |= std::mem::replace(rate, next) != next;
        }
        self.step *= if moved { STEP_DECAY } else { 0.0 };
        *work += 2 * self.items.len() as u64;
        estimate
    }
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
