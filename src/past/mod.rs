//! A day cut in two: the past, which is fact, and the rest, which is a day of its own for the engines to plan.
//!
//! A plan of the rest and the same plan with the past put back differ in objective by a constant. So a bound on the one
//! is a bound on the other, over the plans that have this past.

mod breaks;
mod cut;
mod history;
mod links;
mod rest;
mod visit;

use std::collections::BTreeMap;
use std::sync::Arc;

pub(crate) use cut::Cut;
use history::History;

use crate::model::{Day, Schedule, TaskIndex};
use crate::report::Plan;

/// The past of a day, and what is still to plan. Tasks, technicians and locations keep their indices in both.
#[derive(Clone, Debug)]
pub(crate) struct Split {
    /// The day that is left. Past tasks are skipped in it.
    pub(crate) rest: Arc<Day>,
    /// The visits of the earlier schedule that are still to plan. They may break any rule.
    pub(crate) remaining: Schedule,
    /// The past of each shift, in order. Empty where the rest is the whole day.
    histories: Vec<History>,
    /// What the whole day's objective has more than that of the rest.
    offset: f64,
}

impl Split {
    /// The day less its `actual` visits, if it has any.
    pub(crate) fn of_actuals(day: &Day) -> Option<Self> {
        let has_actuals = day.tasks.iter().any(|task| task.actual.is_some());
        has_actuals.then(|| Self::without(&Arc::new(day.clone()), &Schedule::default(), &Cut::default()))
    }

    /// The day less what is past at the cut.
    pub(crate) fn without(day: &Arc<Day>, from: &Schedule, cut: &Cut) -> Self {
        let routes = visit::by_shift(day, from);
        let mut is_ruled_out = vec![false; day.tasks.len()];
        cut.ruled_out.iter().for_each(|task| is_ruled_out[task.0] = true);
        let (histories, stops) = loop {
            let histories: Vec<_> = routes.iter().map(|route| History::new(day, route, cut, &is_ruled_out)).collect();
            let mut stops = vec![None; day.tasks.len()];
            histories.iter().flat_map(|history| &history.stops).for_each(|stop| stops[stop.task.0] = Some(*stop));
            let contradicted = links::contradicted(day, &stops, cut);
            if contradicted.is_empty() {
                break (histories, stops);
            }
            contradicted.iter().for_each(|task| is_ruled_out[task.0] = true);
        };

        let remaining = routes.iter().zip(&histories).filter_map(|(route, history)| history.remaining(route, &stops));
        let remaining = Schedule { routes: remaining.collect() };
        if histories.iter().all(|history| history.is_untouched(day, cut.now)) {
            return Self { rest: Arc::clone(day), remaining, histories: Vec::new(), offset: 0.0 };
        }
        let rest = Arc::new(rest::of(day, &histories, &stops, cut.now));
        let mut split = Self { rest, remaining, histories, offset: 0.0 };
        split.offset = Plan::new(day, &split.whole(&Schedule::default()), None).objective + split.rest.idle_cost();
        split
    }

    /// A valid schedule of the rest, with the past put back.
    pub(crate) fn whole(&self, rest: &Schedule) -> Schedule {
        if self.histories.is_empty() {
            return rest.clone();
        }
        let driven = rest.routes.iter().filter(|route| !route.visits.is_empty());
        let onward: BTreeMap<_, _> = driven.map(|route| (route.shift(), route)).collect();
        let routes =
            self.histories.iter().filter_map(|it| it.joined(&self.rest[it.shift], onward.get(&it.shift).copied()));
        Schedule { routes: routes.collect() }
    }

    /// An objective or a bound of the rest, as one of the whole day.
    pub(crate) fn whole_bound(&self, bound: f64) -> f64 {
        bound + self.offset
    }

    /// Whether the task's visit has set off, or is `actual`, and so cannot be changed.
    pub(crate) fn is_past(&self, task: TaskIndex) -> bool {
        self.rest.past.as_ref().is_some_and(|past| past.visits.contains_key(&task))
    }
}
