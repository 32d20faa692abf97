//! The best plans of a tiny day, by trying every assignment, every order and every place for each break.
//!
//! It uses nothing of the library. Once the order of tasks and breaks is chosen, every rule of time says "not before".
//! Only the start of a first task can lower a cost by being later. So each such start on the grid is tried, and all else
//! is as early as the rules allow. Rules and costs depend on differences of times, so a best timing lies on the grid.
//!
//! A limit or a contract over several shifts is about a sum of such differences. Where a link moves two of those shifts
//! together, a best timing may lie halfway between two points of the grid, so those are tried too. It could lie
//! elsewhere only with links and either three shifts or two people under such sums, and no tiny week has that.

use std::collections::{BTreeMap, BTreeSet};

use serde_json::{Value, json};

use super::rota::{Origin, Total};
use super::tiny::{Fixed, GRID, Link, Tiny, Work, Worker, task_id, worker_id};
use super::walk::{Step, Tour, Walk, length};

#[derive(Clone)]
pub(crate) struct Best {
    pub objective: f64,
    tours: Vec<(Origin, Tour)>,
}

pub(crate) struct Answer {
    /// Entry `i` is the best plan that leaves out exactly `i` required tasks.
    by_missed: Vec<Option<Best>>,
    /// Entry `i` says whether any plan does task `i`.
    pub is_possible: Vec<bool>,
}

impl Answer {
    /// The fewest required tasks that a plan leaves out, and the best such plan.
    pub(crate) fn optimum(&self) -> (usize, &Best) {
        self.by_missed.iter().enumerate().find_map(|(missed, best)| Some((missed, best.as_ref()?))).unwrap()
    }

    /// The highest objective of the plans that leave out no more required tasks than this.
    pub(crate) fn ceiling(&self, missed: usize) -> f64 {
        self.by_missed[..=missed].iter().flatten().map(|best| best.objective).fold(f64::NEG_INFINITY, f64::max)
    }
}

impl Best {
    /// The plan file.
    pub(crate) fn file(&self) -> Value {
        let routes = self.tours.iter().map(|(origin, tour)| {
            let (mut visits, mut breaks) = (Vec::new(), BTreeMap::new());
            for &(step, start) in &tour.steps {
                match step {
                    Step::Task(task) => visits.push(json!({"task": task_id(task), "start": start})),
                    Step::Break(rest) => _ = breaks.insert(rest, json!({"start": start})),
                }
            }
            let breaks: Vec<_> = breaks.values().collect();
            let mut route = json!({"technician": worker_id(origin.person), "visits": visits, "breaks": breaks});
            origin.position.into_iter().for_each(|position| route["shift"] = position.into());
            route
        });
        json!({"objective": self.objective, "routes": routes.collect::<Value>()})
    }
}

pub(crate) fn brute_force(week: &Tiny) -> Answer {
    let day = &week.by_shift();
    let (tasks, workers) = (day.tasks.len(), day.crew.len());
    let tours: Vec<Vec<Vec<Tour>>> = (0..workers).map(|who| all_tours(day, who)).collect();
    let mut answer = Answer { by_missed: vec![None; tasks + 1], is_possible: vec![false; tasks] };
    for code in 0..(workers + 1).pow(tasks as u32) {
        let owner = |task: usize| (code / (workers + 1).pow(task as u32) % (workers + 1)).checked_sub(1);
        let share = |who| (0..tasks).filter(|&task| owner(task) == Some(who)).map(|task| 1 << task).sum::<usize>();
        let choices = || (0..workers).map(|who| &*tours[who][share(who)]);
        if choices().any(<[Tour]>::is_empty) || !keeps_lists(day, owner) {
            continue;
        }
        let left_out = || (0..tasks).filter(|&task| owner(task).is_none()).map(|task| (task, &day.tasks[task]));
        let is_required = |&(index, task): &(usize, &Work)| {
            (task.required || task.pin != Fixed::default() || day.is_owed(index)) && !task.skip
        };
        let missed = left_out().filter(is_required).count();

        let record = &mut answer.by_missed[missed];
        let shows_more = (0..tasks).any(|task| owner(task).is_some() && !answer.is_possible[task]);
        let mut best = record.clone().filter(|_| !shows_more);
        combine(day, &Vec::from_iter(choices()), &mut Vec::new(), -charges(week, day, owner), &mut best);
        if let Some(best) = best {
            (0..tasks).for_each(|task| answer.is_possible[task] |= owner(task).is_some());
            if record.as_ref().is_none_or(|record| best.objective > record.objective) {
                *record = Some(best);
            }
        }
    }
    answer
}

/// The objective of the best plan in which shift `i` does the tasks of entry `i`, in that order, past ones included.
pub(crate) fn best_in_order(week: &Tiny, orders: &[Vec<usize>]) -> Option<f64> {
    let day = &week.by_shift();
    let owner = |task: usize| orders.iter().position(|order| order.contains(&task));
    let tours_of = |(who, order): (usize, &Vec<usize>)| {
        let mut tours = all_tours(day, who).swap_remove(order.iter().map(|task| 1 << task).sum());
        tours.retain(|tour| tour.visits().map(|visit| visit.0).eq(order.iter().copied()));
        tours
    };
    let tours: Vec<Vec<Tour>> = orders.iter().enumerate().map(tours_of).collect();
    let (choices, mut best) = (Vec::from_iter(tours.iter().map(Vec::as_slice)), None);
    combine(day, &choices, &mut Vec::new(), -charges(week, day, owner), &mut best);
    best.filter(|_| keeps_lists(day, owner)).map(|best| best.objective)
}

/// What is charged whatever the tours: for tasks left out, for faces, and for contracts that no shift can work off.
fn charges(week: &Tiny, day: &Tiny, owner: impl Fn(usize) -> Option<usize>) -> f64 {
    let shifts = || (0..day.crew.len()).map(|who| (day.origin(who), &day.crew[who]));
    let last_day = shifts().filter(|(_, who)| !who.hours.is_empty()).map(|(origin, _)| origin.day).max().unwrap_or(0);
    let left_out = (0..day.tasks.len()).filter(|&task| owner(task).is_none()).map(|task| &day.tasks[task]);
    let faces = day.continuity.iter().map(|list| {
        let faces: BTreeSet<_> = list.tasks.iter().filter_map(|&task| Some(day.origin(owner(task)?).person)).collect();
        let charged = match list.known.as_ref().filter(|known| !known.is_empty()) {
            Some(known) => faces.iter().filter(|face| !known.contains(face)).count(),
            None => faces.len().saturating_sub(1),
        };
        list.cost * charged as f64
    });
    let absent = week.crew.iter().filter(|who| who.shifts.as_ref().is_some_and(Vec::is_empty));
    let contracts =
        absent.flat_map(|who| who.contracts().into_iter().map(|total| per_second(who) * total.duration as f64));
    left_out.map(|task| task.outsource_cost + task.delay_cost(last_day + 1)).chain(faces).chain(contracts).sum()
}

/// What a second of their duty costs.
fn per_second(who: &Worker) -> f64 {
    who.pay.cost_per_hour.unwrap_or(0.0) / 3600.0
}

/// What is paid for contracted hours that are not worked, if each tour has this duty. `None` past a limit on total
/// duty, unless the past alone is.
fn idle_pay(day: &Tiny, tours: &[Tour], duty: fn(&Tour) -> i64) -> Option<f64> {
    let mut pay = 0.0;
    for (first, who) in day.crew.iter().enumerate().filter(|&(who, _)| day.origin(who).position.unwrap_or(0) == 0) {
        let counted = |total: Total| {
            let theirs = (first..tours.len()).take_while(move |&it| day.origin(it).person == day.origin(first).person);
            theirs.filter(move |&it| total.covers(day.origin(it).day)).map(|it| &tours[it])
        };
        let excess = |total: Total| counted(total).map(duty).sum::<i64>() - total.duration;
        let goes_on = |total| counted(total).flat_map(Tour::visits).any(|(task, _)| !day.is_past(task));
        who.max_total_duty.iter().all(|&most| excess(most) <= 0 || !goes_on(most)).then_some(())?;
        pay += per_second(who) * who.contracts_by_days.iter().map(|&least| (-excess(least)).max(0)).sum::<i64>() as f64;
    }
    Some(pay)
}

/// Links ask something only of the visits that are still to come.
fn keeps_lists(day: &Tiny, owner: impl Fn(usize) -> Option<usize>) -> bool {
    let owner = |task| owner(task).map(|who| day.origin(who).person);
    let is_to_come = |task: usize| owner(task).is_some() && !day.is_past(task);
    let is_done = |task: usize| owner(task).is_some() && day.tasks[task].actual.is_none_or(|actual| !actual.failed);
    let all_pairs = |lists: &[Vec<usize>], holds: &dyn Fn(usize, usize) -> bool| {
        lists.iter().all(|list| list.iter().all(|&a| !is_to_come(a) || list.iter().all(|&b| a == b || holds(a, b))))
    };
    day.precedences.iter().all(|link| !is_to_come(link.then) || is_done(link.first))
        && all_pairs(&day.same_technician, &|a, b| owner(b).is_none() || owner(a) == owner(b))
        && all_pairs(&day.together, &|a, b| is_done(b) && owner(a) != owner(b))
}

fn beats(objective: f64, best: &Option<Best>) -> bool {
    best.as_ref().is_none_or(|best| objective > best.objective + 1e-9)
}

/// Tries each choice of a tour for each shift. Links only delay, so a tour's ceiling is the most that it can have.
fn combine<'a>(day: &Tiny, choices: &[&'a [Tour]], chosen: &mut Vec<&'a Tour>, base: f64, best: &mut Option<Best>) {
    let Some((next, later)) = choices.split_first() else {
        return set_out(day, chosen.iter().map(|&tour| tour.clone()).collect(), 0, base, best);
    };
    let Some(to_come) = later.iter().map(|tours| Some(tours.first()?.ceiling)).sum::<Option<f64>>() else { return };
    let others = base + to_come + chosen.iter().map(|tour| tour.ceiling).sum::<f64>();
    for tour in *next {
        if !beats(others + tour.ceiling, best) {
            break;
        }
        chosen.push(tour);
        combine(day, later, chosen, base, best);
        chosen.pop();
    }
}

/// Tries these tours as they are, and with each later first start for the shifts from `first` on.
fn set_out(day: &Tiny, tours: Vec<Tour>, first: usize, base: f64, best: &mut Option<Best>) {
    let Some(tours) = time_together(day, tours) else { return };
    let total = |part: fn(&Tour) -> f64| base + tours.iter().map(part).sum::<f64>();
    let Some(ceiling) = idle_pay(day, &tours, |it| it.duty - it.waited).map(|pay| total(|it| it.ceiling) - pay) else {
        return;
    };
    let objective = idle_pay(day, &tours, |tour| tour.duty).map(|pay| total(|tour| tour.value) - pay);
    if let Some(objective) = objective.filter(|&objective| beats(objective, best)) {
        *best = Some(Best {
            objective,
            tours: (0..).map(|who| day.origin(who)).take(tours.len()).zip(tours.clone()).collect(),
        });
    }
    let has_sum = |who: &Worker| {
        who.origin.is_some_and(|it| it.position > Some(0)) && who.max_total_duty.len() + who.contracts_by_days.len() > 0
    };
    let step = if day.crew.iter().any(has_sum) && day.has_lags() { GRID / 2 } else { GRID };
    let can_save = |&who: &usize| {
        let (worker, tour) = (&day.crew[who], &tours[who]);
        let may_wait = tour.visits().count() > 1 && tour.visits().any(|(task, _)| day.has_lag(task));
        (worker.pay.cost_per_hour.is_some() || !worker.max_total_duty.is_empty()) && (tour.waited > 0 || may_wait)
    };
    for who in (first..tours.len()).filter(can_save) {
        let Some((task, start)) = tours[who].visits().next().filter(|&(task, _)| !day.is_past(task)) else { continue };
        assert!(tours[who].steps.iter().all(|it| it.1 % step == 0), "the day is not on the grid");
        if beats(ceiling, best)
            && let Some(later) = delayed(day, who, &tours[who], &[(task, start + step)])
        {
            let mut tours = tours.clone();
            tours[who] = later;
            set_out(day, tours, who, base, best);
        }
    }
}

/// The tour with no task earlier than it was, nor than it is demanded to be.
fn delayed(day: &Tiny, who: usize, tour: &Tour, demands: &[(usize, i64)]) -> Option<Tour> {
    let mut not_before = vec![0; day.tasks.len()];
    tour.visits().chain(demands.iter().copied()).for_each(|(task, time)| not_before[task] = time.max(not_before[task]));
    let walk = Walk::new(day, who);
    tour.steps[walk.tour.steps.len()..].iter().try_fold(walk, |walk, &(step, _)| walk.take(step, &not_before))?.finish()
}

/// Delays tasks until every link holds and no duty is too long, or one is pushed out of the day.
fn time_together(day: &Tiny, mut tours: Vec<Tour>) -> Option<Vec<Tour>> {
    loop {
        let mut times = vec![None; day.tasks.len()];
        for (who, tour) in day.crew.iter().zip(&tours) {
            tour.visits().for_each(|(task, start)| times[task] = Some((start, length(who, &day.tasks[task]))));
        }
        let shortened = |tour: &Tour| tour.visits().next().map(|(task, start)| (task, start + tour.excess));
        let mut demands: Vec<_> = tours.iter().filter_map(shortened).collect();
        let binds = |link: &&Link| {
            day.tasks[link.then].actual.is_none() && !(day.is_past(link.first) && day.is_past(link.then))
        };
        for link in day.precedences.iter().filter(binds) {
            if let (Some((first, length)), Some((then, _))) = (times[link.first], times[link.then]) {
                demands.push((link.then, first + length + link.min_gap));
                demands.extend(link.max_gap.map(|gap| (link.first, then - gap - length)));
            }
        }
        let is_to_come = |task: &usize| times[*task].is_some() && !day.is_past(*task);
        for list in day.together.iter().filter(|list| list.iter().any(is_to_come)) {
            let latest = list.iter().filter_map(|&task| times[task]).max();
            demands.extend(list.iter().filter_map(|&task| Some((task, latest?.0))));
        }
        demands.retain(|&(task, time)| times[task].is_some_and(|(start, _)| start < time));
        if demands.is_empty() {
            return Some(tours);
        }
        if demands.iter().any(|&(task, _)| day.is_past(task)) {
            return None;
        }
        for (who, tour) in tours.iter_mut().enumerate() {
            if tour.visits().any(|(task, _)| demands.iter().any(|demand| demand.0 == task)) {
                *tour = delayed(day, who, tour, &demands)?;
            }
        }
    }
}

/// Entry `set` holds the shift's tours of exactly that set of tasks, the highest ceiling first.
fn all_tours(day: &Tiny, who: usize) -> Vec<Vec<Tour>> {
    let mut by_set = vec![Vec::new(); 1 << day.tasks.len()];
    let steps = || (0..day.tasks.len()).map(Step::Task).chain((0..day.crew[who].breaks.len()).map(Step::Break));
    let first = Walk::new(day, who);
    let mut walks = vec![first.clone()];
    while let Some(walk) = walks.pop() {
        let untaken = steps().filter(|&step| walk.tour.steps.iter().all(|taken| taken.0 != step));
        walks.extend(untaken.filter_map(|step| walk.clone().take(step, &[])));
        let set = walk.set;
        by_set[set].extend(walk.finish());
    }
    let past = first.set;
    by_set[past] = vec![first.go_home()];
    by_set.iter_mut().for_each(|tours| tours.sort_by(|a, b| b.ceiling.total_cmp(&a.ceiling)));
    by_set
}
