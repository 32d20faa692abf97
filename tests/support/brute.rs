//! The best plans of a tiny day, by trying every assignment, every order and every place for each break.
//!
//! It uses nothing of the library. Once the order of tasks and breaks is chosen, every rule of time says "not before",
//! and no cost falls with time, so the earliest times that keep all rules are the best.

use serde_json::{Value, json};

use super::tiny::{Fixed, Tiny, task_id, worker_id};
use super::walk::{Step, Tour, Walk, length};

#[derive(Clone)]
pub struct Best {
    pub objective: f64,
    tours: Vec<Tour>,
}

pub struct Answer {
    /// Entry `i` is the best plan that leaves out exactly `i` required tasks.
    by_missed: Vec<Option<Best>>,
    /// Entry `i` says whether any plan does task `i`.
    pub is_possible: Vec<bool>,
}

impl Answer {
    /// The fewest required tasks that a plan leaves out, and the best such plan.
    pub fn optimum(&self) -> (usize, &Best) {
        self.by_missed.iter().enumerate().find_map(|(missed, best)| Some((missed, best.as_ref()?))).unwrap()
    }

    /// The highest objective of the plans that leave out no more required tasks than this.
    pub fn ceiling(&self, missed: usize) -> f64 {
        self.by_missed[..=missed].iter().flatten().map(|best| best.objective).fold(f64::NEG_INFINITY, f64::max)
    }
}

impl Best {
    /// The plan file.
    pub fn file(&self) -> Value {
        let routes = self.tours.iter().enumerate().map(|(who, tour)| {
            let (mut visits, mut breaks) = (Vec::new(), std::collections::BTreeMap::new());
            for &(step, start) in &tour.steps {
                match step {
                    Step::Task(task) => visits.push(json!({"task": task_id(task), "start": start})),
                    Step::Break(rest) => _ = breaks.insert(rest, json!({"start": start})),
                }
            }
            json!({"technician": worker_id(who), "visits": visits, "breaks": breaks.values().collect::<Vec<_>>()})
        });
        json!({"objective": self.objective, "routes": routes.collect::<Value>()})
    }
}

pub fn brute_force(day: &Tiny) -> Answer {
    let (tasks, workers) = (day.tasks.len(), day.crew.len());
    let tours: Vec<Vec<Vec<Tour>>> = (0..workers).map(|who| all_tours(day, who)).collect();
    let mut answer = Answer { by_missed: vec![None; tasks + 1], is_possible: vec![false; tasks] };
    for code in 0..(workers + 1).pow(tasks as u32) {
        let owner = |task: usize| (code / (workers + 1).pow(task as u32) % (workers + 1)).checked_sub(1);
        if !keeps_lists(day, owner) {
            continue;
        }
        let share = |who| (0..tasks).filter(|&task| owner(task) == Some(who)).map(|task| 1 << task).sum::<usize>();
        let choices: Vec<&[Tour]> = (0..workers).map(|who| &*tours[who][share(who)]).collect();
        let left_out = || (0..tasks).filter(|&task| owner(task).is_none()).map(|task| &day.tasks[task]);
        let missed = left_out().filter(|task| (task.required || task.pin != Fixed::default()) && !task.skip).count();
        let outsourced: f64 = left_out().map(|task| task.outsource_cost).sum();

        let record = &mut answer.by_missed[missed];
        let shows_more = (0..tasks).any(|task| owner(task).is_some() && !answer.is_possible[task]);
        let mut best = record.clone().filter(|_| !shows_more);
        combine(day, &choices, &mut Vec::new(), -outsourced, &mut best);
        if let Some(best) = best {
            (0..tasks).for_each(|task| answer.is_possible[task] |= owner(task).is_some());
            if record.as_ref().is_none_or(|record| best.objective > record.objective) {
                *record = Some(best);
            }
        }
    }
    answer
}

fn keeps_lists(day: &Tiny, owner: impl Fn(usize) -> Option<usize>) -> bool {
    let all_pairs = |lists: &[Vec<usize>], holds: fn(Option<usize>, Option<usize>) -> bool| {
        lists.iter().all(|list| list.iter().all(|&a| list.iter().all(|&b| a == b || holds(owner(a), owner(b)))))
    };
    day.precedences.iter().all(|link| owner(link.then).is_none() || owner(link.first).is_some())
        && all_pairs(&day.same_technician, |a, b| a.is_none() || b.is_none() || a == b)
        && all_pairs(&day.together, |a, b| a.is_some() == b.is_some() && (a.is_none() || a != b))
}

/// Tries each choice of a tour for each technician. Links only delay, so a tour's value alone is the most it can have.
fn combine<'a>(day: &Tiny, choices: &[&'a [Tour]], chosen: &mut Vec<&'a Tour>, base: f64, best: &mut Option<Best>) {
    let beats = |objective: f64, best: &Option<Best>| best.as_ref().is_none_or(|best| objective > best.objective);
    let Some((next, later)) = choices.split_first() else {
        if let Some(tours) = time_together(day, chosen) {
            let objective = base + tours.iter().map(|tour| tour.value).sum::<f64>();
            if beats(objective, best) {
                *best = Some(Best { objective, tours });
            }
        }
        return;
    };
    let Some(to_come) = later.iter().map(|tours| Some(tours.first()?.value)).sum::<Option<f64>>() else { return };
    let others = base + to_come + chosen.iter().map(|tour| tour.value).sum::<f64>();
    for tour in *next {
        if !beats(others + tour.value, best) {
            break;
        }
        chosen.push(tour);
        combine(day, later, chosen, base, best);
        chosen.pop();
    }
}

/// Delays tasks until every link holds, or one is pushed out of the day.
fn time_together(day: &Tiny, tours: &[&Tour]) -> Option<Vec<Tour>> {
    let mut not_before = vec![0; day.tasks.len()];
    let mut tours: Vec<Tour> = tours.iter().map(|&tour| tour.clone()).collect();
    loop {
        let mut times = vec![None; day.tasks.len()];
        for (who, tour) in day.crew.iter().zip(&tours) {
            for &(step, start) in &tour.steps {
                if let Step::Task(task) = step {
                    times[task] = Some((start, length(who, &day.tasks[task])));
                }
            }
        }
        let mut demands = Vec::new();
        for link in &day.precedences {
            if let (Some((first, length)), Some((then, _))) = (times[link.first], times[link.then]) {
                demands.push((link.then, first + length + link.min_gap));
                demands.extend(link.max_gap.map(|gap| (link.first, then - gap - length)));
            }
        }
        for list in &day.together {
            let latest = list.iter().filter_map(|&task| times[task]).max();
            demands.extend(list.iter().filter_map(|&task| Some((task, latest?.0))));
        }
        demands.retain(|&(task, time)| times[task].is_some_and(|(start, _)| start < time));
        if demands.is_empty() {
            return Some(tours);
        }
        demands.into_iter().for_each(|(task, time)| not_before[task] = time.max(not_before[task]));
        for (who, tour) in tours.iter_mut().enumerate().filter(|(_, tour)| !tour.steps.is_empty()) {
            let mut steps = tour.steps.iter();
            *tour = steps.try_fold(Walk::new(day, who)?, |walk, &(step, _)| walk.take(step, &not_before))?.finish()?;
        }
    }
}

/// Entry `set` holds the technician's tours of exactly that set of tasks, best first.
fn all_tours(day: &Tiny, who: usize) -> Vec<Vec<Tour>> {
    let mut by_set = vec![Vec::new(); 1 << day.tasks.len()];
    let steps = || (0..day.tasks.len()).map(Step::Task).chain((0..day.crew[who].breaks.len()).map(Step::Break));
    let mut walks: Vec<Walk<'_>> = Walk::new(day, who).into_iter().collect();
    while let Some(walk) = walks.pop() {
        let untaken = steps().filter(|&step| walk.tour.steps.iter().all(|taken| taken.0 != step));
        walks.extend(untaken.filter_map(|step| walk.clone().take(step, &[])));
        let set = walk.set;
        by_set[set].extend(walk.finish());
    }
    by_set[0] = vec![Tour::default()];
    by_set.iter_mut().for_each(|tours| tours.sort_by(|a, b| b.value.total_cmp(&a.value)));
    by_set
}
