//! The subproblem of a node of the tree: its branching decisions, and all that follows from them through the links.

mod decision;
mod route;
mod symmetry;
#[cfg(test)]
mod tests;
mod window;

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};
use std::sync::{Arc, OnceLock};

use smallvec::SmallVec;

use super::tuning::TUNING;
use crate::model::TechnicianIndex;
use crate::pricing::can_help;
use crate::problem::{Class, FOREVER, Faces, Job, LEAST_DUTY_PRICE, Problem, RouteCost, Secs, TaskId};
use crate::routes::RouteTimer;
pub(crate) use decision::Decision;
pub(crate) use route::Route;
use symmetry::is_barred;
pub(crate) use symmetry::{plan_without_barred_visits, route_without_barred_visits};
use window::Window;

/// Whether a task is done.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Presence {
    #[default]
    Free,
    In,
    Out,
    /// On a route that is fixed, and so outside the master.
    Fixed,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct TaskState {
    pub(super) presence: Presence,
    window: Window,
    /// Whether every plan would be as good without it, but for the tasks that need it.
    is_worthless: bool,
    only_class: Option<u32>,
    only_technician: Option<TechnicianIndex>,
    next: Option<TaskId>,
    previous: Option<TaskId>,
    /// How many entries of `forbidden` and `forbidden_arcs` begin with this task.
    exceptions: u32,
}

impl TaskState {
    fn is_done(&self) -> bool {
        matches!(self.presence, Presence::In | Presence::Fixed)
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Subproblem {
    pub(super) tasks: Vec<TaskState>,
    /// Pairs of task and class.
    forbidden: BTreeSet<(usize, usize)>,
    forbidden_arcs: BTreeSet<(TaskId, TaskId)>,
    pub(super) restricts_arcs: bool,
    /// By class, the shifts that have no fixed route.
    pub(super) counts: Vec<usize>,
    pub(super) fixed: Vec<Route>,
    /// Those that every plan here has.
    pub(super) faces: Faces,
    /// By class, the least and the most duty that may be set aside for a route, where branching has narrowed that.
    duties: BTreeMap<usize, [Secs; 2]>,
    /// By pool of duty, what the fixed routes leave of it, or `None` if all of its shifts have one.
    pub(super) duty_left: Vec<Option<Secs>>,
    /// The objective with the fixed routes and the faces alone.
    pub(super) base: f64,
    /// The required tasks that are out.
    pub(super) missed: u32,
    /// By class, side by side once they have been asked for. Each round reads them, and the problem keeps them by task.
    jobs: Arc<[OnceLock<Box<[Job]>>]>,
}

impl Subproblem {
    /// Every plan of the day, up to swaps of equal people ([`symmetry`]) and worthless visits that nothing needs.
    pub(super) fn whole_day(problem: &Problem) -> Self {
        let tasks = (0..problem.task_count()).map(|task| {
            let window = Window::around(problem.jobs_of_task(task).iter());
            let presence = if window.is_some() { Presence::Free } else { Presence::Out };
            let helps = |job: &Job| can_help(&problem.classes[job.class()], job);
            let is_worthless = !problem.required[task] && !problem.jobs_of_task(task).iter().any(helps);
            TaskState { presence, window: window.unwrap_or_default(), is_worthless, ..TaskState::default() }
        });
        let counts = problem.classes.iter().map(|class| class.shifts.len()).collect();
        let subproblem = Self { tasks: tasks.collect(), counts, ..Self::default() };
        subproblem.with(problem, &[]).expect("no task is forced in, so the empty plan remains")
    }

    /// The plans of this subproblem that keep these decisions too, or `None` if there can be none.
    pub(super) fn with(&self, problem: &Problem, decisions: &[Decision]) -> Option<Self> {
        let mut subproblem = Self { jobs: self.counts.iter().map(|_| OnceLock::new()).collect(), ..self.clone() };
        decisions.iter().try_for_each(|decision| subproblem.apply(problem, decision))?;
        for _ in 0..TUNING.propagation_rounds {
            if !subproblem.propagate(problem)? {
                break;
            }
        }
        let mut timer = RouteTimer::default();
        let fixed: Option<f64> = subproblem.fixed.iter().map(|route| subproblem.time(problem, route, &mut timer)).sum();
        subproblem.base = problem.idle.objective + fixed? - problem.continuity.cost(&subproblem.faces);
        subproblem.take_fixed_duty(problem)?;
        let is_missed = |&task: &usize| problem.required[task] && subproblem.tasks[task].presence == Presence::Out;
        subproblem.missed = (0..problem.task_count()).filter(is_missed).count() as u32;
        Some(subproblem)
    }

    /// Charges the pools for the fixed routes. `None` if that breaks a limit.
    fn take_fixed_duty(&mut self, problem: &Problem) -> Option<()> {
        let mut taken = vec![0; problem.pools.len()];
        for route in &self.fixed {
            let pools = problem.classes[route.class].pools();
            pools.for_each(|pool| taken[pool] += route.duty);
        }
        self.duty_left.clear();
        for (pool, taken) in problem.pools.iter().zip(taken) {
            pool.allows(taken).then_some(())?;
            let is_open = pool.shifts.iter().any(|&shift| self.counts[problem.shifts[shift].class] > 0);
            self.duty_left.push(is_open.then_some((pool.left - taken).max(0)));
            self.base -= pool.cost(taken);
        }
        Some(())
    }

    fn apply(&mut self, problem: &Problem, decision: &Decision) -> Option<()> {
        match *decision {
            Decision::Serve(task) => _ = self.serve(task)?,
            Decision::Drop(task) => _ = self.leave_out(task)?,
            Decision::Assign { task, class } => self.assign(problem, task, class)?,
            Decision::Forbid { task, class } => self.forbid(task, class),
            Decision::ForceArc { from, to } => {
                self.serve(from).and(self.serve(to))?;
                (self.tasks[from].next, self.tasks[to].previous) = (Some(to as TaskId), Some(from as TaskId));
                self.restricts_arcs = true;
            }
            Decision::ForbidArc { from, to } => {
                self.forbidden_arcs.insert((from as TaskId, to as TaskId));
                self.tasks[from].exceptions += 1;
                self.restricts_arcs = true;
            }
            Decision::Latest { task, at_end, time } => _ = self.tasks[task].window.not_after(at_end, time),
            Decision::Earliest { task, at_end, time } => {
                self.serve(task)?;
                self.tasks[task].window.not_before(at_end, time);
            }
            Decision::Face { list, technician } => _ = self.faces.insert((list, technician)),
            Decision::NoFace { list, technician } => {
                for task in problem.continuity.lists[list].tasks.iter().map(|task| task.0) {
                    let classes = problem.jobs_of_task(task).iter().map(Job::class);
                    classes.filter(|&it| problem.technician_of(it) == technician).for_each(|it| self.forbid(task, it));
                }
            }
            Decision::MostDuty { class, duty } => _ = self.duties.insert(class, [self.duty_range(class)[0], duty]),
            Decision::LeastDuty { class, duty } => _ = self.duties.insert(class, [duty, self.duty_range(class)[1]]),
            Decision::FixColumn(ref route) => {
                self.counts[route.class] = self.counts[route.class].checked_sub(1)?;
                for task in route.tasks() {
                    (self.is_open(task) && !is_barred(problem, route.class, task)).then_some(())?;
                    self.assign(problem, task, route.class)?;
                    self.tasks[task].presence = Presence::Fixed;
                }
                self.fixed.push(route.clone());
            }
        }
        Some(())
    }

    /// Forces a task in. Returns whether that is a change, or `None` if it is a contradiction.
    fn serve(&mut self, task: usize) -> Option<bool> {
        let presence = &mut self.tasks[task].presence;
        let is_news = *presence == Presence::Free;
        if is_news {
            *presence = Presence::In;
        }
        (*presence != Presence::Out).then_some(is_news)
    }

    /// Forces a task out, with the same answers.
    fn leave_out(&mut self, task: usize) -> Option<bool> {
        let state = &mut self.tasks[task];
        (!state.is_done()).then(|| std::mem::replace(&mut state.presence, Presence::Out) == Presence::Free)
    }

    fn assign(&mut self, problem: &Problem, task: usize, class: usize) -> Option<()> {
        self.serve(task)?;
        (*self.tasks[task].only_class.get_or_insert(class as u32) == class as u32).then_some(())?;
        let technician = problem.technician_of(class);
        self.faces.extend(problem.continuity.of_task(task).map(|list| (list, technician)));
        for task in problem.links.same_route(task).chain([task]) {
            if *self.tasks[task].only_technician.get_or_insert(technician) != technician {
                self.leave_out(task)?;
            }
        }
        Some(())
    }

    fn forbid(&mut self, task: usize, class: usize) {
        self.forbidden.insert((task, class));
        self.tasks[task].exceptions += 1;
    }

    /// One round over the links. Returns whether anything changed.
    fn propagate(&mut self, problem: &Problem) -> Option<bool> {
        let (links, mut changed) = (&problem.links, false);
        for lag in &links.lags {
            let (from, to) = (self.tasks[lag.from], self.tasks[lag.to]);
            if [from, to].iter().any(|task| task.presence == Presence::Out || task.window.is_empty()) {
                continue;
            }
            // A lag binds one task only where the other is sure to be done with it.
            if from.is_done() || links.needed_for(lag.to).contains(&lag.from) {
                changed |=
                    self.tasks[lag.to].window.not_before(lag.to_end, from.window.first(lag.from_end) + lag.least);
            }
            let is_only_for_it = from.is_worthless && links.needing(lag.from) == [lag.to];
            if to.is_done() || links.needed_for(lag.from).contains(&lag.to) || is_only_for_it {
                changed |= self.tasks[lag.from].window.not_after(lag.from_end, to.window.last(lag.to_end) - lag.least);
            }
        }
        for task in 0..self.tasks.len() {
            if self.tasks[task].window.is_empty() {
                changed |= self.leave_out(task)?;
            }
        }
        for &(task, needed) in &links.needs {
            if self.tasks[task].is_done() {
                changed |= self.serve(needed)?;
            } else if self.tasks[needed].presence == Presence::Out {
                changed |= self.leave_out(task)?;
            }
        }
        Some(changed)
    }

    /// The technicians whom every plan here sends to a continuity list.
    pub(super) fn faces_of(&self, list: usize) -> impl Iterator<Item = TechnicianIndex> {
        self.faces.range((list, TechnicianIndex(0))..(list + 1, TechnicianIndex(0))).map(|&(_, technician)| technician)
    }

    /// Whether a column may visit the task.
    pub(super) fn is_open(&self, task: usize) -> bool {
        matches!(self.tasks[task].presence, Presence::Free | Presence::In)
    }

    fn lets(&self, problem: &Problem, class: usize, task: usize) -> bool {
        let state = &self.tasks[task];
        self.is_open(task)
            && !is_barred(problem, class, task)
            && state.only_class.is_none_or(|only| only as usize == class)
            && state.only_technician.is_none_or(|only| only == problem.technician_of(class))
            && (state.exceptions == 0 || !self.forbidden.contains(&(task, class)))
    }

    /// Whether a column may use this arc. `None` is the start or the end of the route.
    pub(super) fn allows(&self, from: Option<TaskId>, to: Option<TaskId>) -> bool {
        let state = |stop: Option<TaskId>| stop.map(|stop| &self.tasks[stop as usize]);
        state(to).is_none_or(|to| to.previous.is_none() || to.previous == from)
            && state(from).is_none_or(|state| {
                (state.next.is_none() || state.next == to)
                    && (state.exceptions == 0 || from.zip(to).is_none_or(|arc| !self.forbidden_arcs.contains(&arc)))
            })
    }

    fn narrowed(&self, job: &Job) -> Option<Job> {
        self.tasks[job.task()].window.narrow(job)
    }

    /// The jobs that are left to a class, with the starts that are left to them.
    pub(super) fn jobs(&self, problem: &Problem, class: usize) -> &[Job] {
        self.jobs[class].get_or_init(|| {
            let jobs = problem.jobs_of_class(class).filter(|job| self.lets(problem, class, job.task()));
            jobs.filter_map(|job| self.narrowed(job)).collect()
        })
    }

    /// The value of a route as a column here, or `None` if it is ruled out.
    pub(super) fn value(&self, problem: &Problem, route: &Route, timer: &mut RouteTimer) -> Option<f64> {
        let is_allowed = self.counts[route.class] > 0
            && route.tasks().all(|task| self.lets(problem, route.class, task))
            && self.duties.get(&route.class).is_none_or(|&[least, most]| (least..=most).contains(&route.duty))
            && (!self.restricts_arcs || route.arcs().all(|(from, to)| self.allows(from, to)));
        is_allowed.then(|| self.time(problem, route, timer))?
    }

    /// The value of a route at its best times within the windows, which `timer` then holds. Pools are not charged.
    pub(super) fn time(&self, problem: &Problem, route: &Route, timer: &mut RouteTimer) -> Option<f64> {
        let (class, jobs) = (&problem.classes[route.class], self.jobs_of(problem, route)?);
        match class.duty.pooled {
            Some(pooled) => {
                timer.value(&class.on_terms(paid_for(class, 0.0, pooled.before + route.duty), route.duty), &jobs)
            }
            None => timer.value_in_chains(class, &jobs, &problem.links),
        }
    }

    fn jobs_of(&self, problem: &Problem, route: &Route) -> Option<SmallVec<[Job; 16]>> {
        route.tasks().map(|task| self.narrowed(problem.job(problem.job_id(route.class, task)?))).collect()
    }

    fn duty_range(&self, class: usize) -> [Secs; 2] {
        self.duties.get(&class).copied().unwrap_or([-FOREVER, FOREVER])
    }

    /// A class as pricing sees it, where each second that is set aside of its pools costs `price`.
    pub(super) fn class_at<'a>(&self, problem: &'a Problem, index: usize, price: f64) -> Cow<'a, Class> {
        let (class, [least, most]) = (&problem.classes[index], self.duty_range(index));
        let Some(pooled) = class.duty.pooled else { return Cow::Borrowed(class) };
        Cow::Owned(class.on_terms(paid_for(class, price, pooled.before + least), most))
    }

    /// The column of a route that pricing has found at this price of duty.
    pub(super) fn column(&self, problem: &Problem, class: usize, tasks: &[TaskId], price: f64) -> Option<Route> {
        let mut route = Route { class, tasks: tasks.into(), duty: 0 };
        if problem.classes[class].duty.pooled.is_some() {
            let (priced, mut timer) =
                (self.class_at(problem, class, price.max(LEAST_DUTY_PRICE)), RouteTimer::default());
            timer.value(&priced, &self.jobs_of(problem, &route)?)?;
            route.duty = timer.pooled_duty(&priced).max(self.duty_range(class)[0]);
        }
        Some(route)
    }
}

/// The cost of a route whose pooled duty has this price, and that is charged for at least so much duty.
fn paid_for(class: &Class, price: f64, least: Secs) -> RouteCost {
    let (cost, contracted) = (class.cost_at(price), least.max(0));
    RouteCost { fixed: cost.fixed + cost.pay(contracted), contracted, ..cost }
}
