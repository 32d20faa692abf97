//! The plans that a node is about: its decisions, and all that follows from them through the links.

use std::collections::BTreeSet;

use smallvec::SmallVec;

use super::decision::Decision;
use super::route::Route;
use super::window::Window;
use crate::pricing::Stop;
use crate::problem::{Job, Problem, RouteTimer};

/// A loop of lags can shrink windows by a second at a time. Stopping early only leaves them wider.
const MOST_PROPAGATION_ROUNDS: usize = 50;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Presence {
    Free,
    In,
    Out,
    /// On a route that is taken whole, and so outside the master.
    Taken,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct TaskScope {
    pub(super) presence: Presence,
    window: Window,
    only_class: Option<u32>,
    next: Option<Stop>,
    previous: Option<Stop>,
    /// How many entries of `barred` and `split` begin with this task.
    exceptions: u32,
}

impl TaskScope {
    fn is_done(&self) -> bool {
        matches!(self.presence, Presence::In | Presence::Taken)
    }
}

#[derive(Clone, Debug)]
pub(super) struct Scope {
    pub(super) tasks: Vec<TaskScope>,
    /// Pairs of task and class.
    barred: BTreeSet<(usize, usize)>,
    split: BTreeSet<(Stop, Stop)>,
    pub(super) restricts_arcs: bool,
    /// By class, the members who have no taken route.
    pub(super) counts: Vec<usize>,
    pub(super) taken: Vec<Route>,
    /// The objective with the taken routes alone.
    pub(super) base: f64,
    /// The required tasks that are out.
    pub(super) lost: u32,
}

impl Scope {
    /// Every plan of the day.
    pub(super) fn whole_day(problem: &Problem) -> Self {
        let tasks = (0..problem.task_count()).map(|task| {
            let window = Window::around(problem.jobs_of_task(task).map(|id| problem.job(id)));
            let presence = if window.is_some() { Presence::Free } else { Presence::Out };
            TaskScope {
                presence,
                window: window.unwrap_or_default(),
                only_class: None,
                next: None,
                previous: None,
                exceptions: 0,
            }
        });
        let scope = Self {
            tasks: tasks.collect(),
            barred: BTreeSet::new(),
            split: BTreeSet::new(),
            restricts_arcs: false,
            counts: problem.classes.iter().map(|class| class.members.len()).collect(),
            taken: Vec::new(),
            base: 0.0,
            lost: 0,
        };
        scope.with(problem, &[]).expect("no task is forced in, so the empty plan remains")
    }

    /// The plans of this scope that keep these decisions too, or `None` if there can be none.
    pub(super) fn with(&self, problem: &Problem, decisions: &[Decision]) -> Option<Self> {
        let mut scope = self.clone();
        decisions.iter().try_for_each(|decision| scope.apply(problem, decision))?;
        for _ in 0..MOST_PROPAGATION_ROUNDS {
            if !scope.propagate(problem)? {
                break;
            }
        }
        let mut timer = RouteTimer::default();
        let taken: Option<f64> = scope.taken.iter().map(|route| scope.time(problem, route, &mut timer)).sum();
        scope.base = problem.idle.objective + taken?;
        let lost = scope
            .tasks
            .iter()
            .zip(&problem.required)
            .filter(|&(task, &required)| required && task.presence == Presence::Out);
        scope.lost = lost.count() as u32;
        Some(scope)
    }

    fn apply(&mut self, problem: &Problem, decision: &Decision) -> Option<()> {
        match *decision {
            Decision::Serve(task) => _ = self.serve(task)?,
            Decision::Drop(task) => _ = self.leave_out(task)?,
            Decision::Give { task, class } => self.give(problem, task, class)?,
            Decision::Bar { task, class } => {
                self.barred.insert((task, class));
                self.tasks[task].exceptions += 1;
            }
            Decision::Join { from, to } => {
                self.serve(from).and(self.serve(to))?;
                (self.tasks[from].next, self.tasks[to].previous) = (Some(to as Stop), Some(from as Stop));
                self.restricts_arcs = true;
            }
            Decision::Split { from, to } => {
                self.split.insert((from as Stop, to as Stop));
                self.tasks[from].exceptions += 1;
                self.restricts_arcs = true;
            }
            Decision::By { task, at_end, time } => _ = self.tasks[task].window.not_after(at_end, time),
            Decision::From { task, at_end, time } => {
                self.serve(task)?;
                self.tasks[task].window.not_before(at_end, time);
            }
            Decision::Take(ref route) => {
                self.counts[route.class] = self.counts[route.class].checked_sub(1)?;
                for task in route.tasks() {
                    self.is_open(task).then_some(())?;
                    self.give(problem, task, route.class)?;
                    self.tasks[task].presence = Presence::Taken;
                }
                self.taken.push(route.clone());
            }
        }
        Some(())
    }

    /// Returns whether that is news.
    fn serve(&mut self, task: usize) -> Option<bool> {
        let presence = &mut self.tasks[task].presence;
        let is_news = *presence == Presence::Free;
        if is_news {
            *presence = Presence::In;
        }
        (*presence != Presence::Out).then_some(is_news)
    }

    /// Returns whether that is news.
    fn leave_out(&mut self, task: usize) -> Option<bool> {
        let scope = &mut self.tasks[task];
        (!scope.is_done()).then(|| std::mem::replace(&mut scope.presence, Presence::Out) == Presence::Free)
    }

    fn give(&mut self, problem: &Problem, task: usize, class: usize) -> Option<()> {
        self.serve(task)?;
        for task in problem.links.same_route(task).chain([task]) {
            if *self.tasks[task].only_class.get_or_insert(class as u32) != class as u32 {
                self.leave_out(task)?;
            }
        }
        Some(())
    }

    /// One round over the links. Returns whether anything changed.
    fn propagate(&mut self, problem: &Problem) -> Option<bool> {
        let (links, mut changed) = (&problem.links, false);
        for lag in &links.lags {
            let (from, to) = (self.tasks[lag.from], self.tasks[lag.to]);
            if from.presence == Presence::Out
                || to.presence == Presence::Out
                || from.window.is_empty()
                || to.window.is_empty()
            {
                continue;
            }
            // A lag binds one task only where the other is sure to be done with it.
            if from.is_done() || links.needed_for(lag.to).contains(&lag.from) {
                changed |=
                    self.tasks[lag.to].window.not_before(lag.to_end, from.window.first(lag.from_end) + lag.least);
            }
            if to.is_done() || links.needed_for(lag.from).contains(&lag.to) {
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

    /// Whether a column may visit the task.
    pub(super) fn is_open(&self, task: usize) -> bool {
        matches!(self.tasks[task].presence, Presence::Free | Presence::In)
    }

    fn lets(&self, class: usize, task: usize) -> bool {
        let scope = &self.tasks[task];
        self.is_open(task)
            && scope.only_class.is_none_or(|only| only as usize == class)
            && (scope.exceptions == 0 || !self.barred.contains(&(task, class)))
    }

    /// `None` is home.
    pub(super) fn allows(&self, from: Option<Stop>, to: Option<Stop>) -> bool {
        let scope = |stop: Option<Stop>| stop.map(|stop| &self.tasks[stop as usize]);
        scope(to).is_none_or(|to| to.previous.is_none() || to.previous == from)
            && scope(from).is_none_or(|scope| {
                (scope.next.is_none() || scope.next == to)
                    && (scope.exceptions == 0 || from.zip(to).is_none_or(|arc| !self.split.contains(&arc)))
            })
    }

    fn narrowed(&self, job: &Job) -> Option<Job> {
        Some(Job::clone(job).with_starts(self.tasks[job.task()].window.starts_of(job)?))
    }

    /// The jobs that are left to a class, with the starts that are left to them.
    pub(super) fn jobs(&self, problem: &Problem, class: usize) -> impl Iterator<Item = Job> {
        let jobs = problem.jobs_of_class(class).iter().map(|&id| problem.job(id));
        jobs.filter(move |job| self.lets(class, job.task())).filter_map(|job| self.narrowed(job))
    }

    /// The value of a route as a column here, or `None` if it is ruled out.
    pub(super) fn value(&self, problem: &Problem, route: &Route, timer: &mut RouteTimer) -> Option<f64> {
        let is_allowed = self.counts[route.class] > 0
            && route.tasks().all(|task| self.lets(route.class, task))
            && (!self.restricts_arcs || route.arcs().all(|(from, to)| self.allows(from, to)));
        is_allowed.then(|| self.time(problem, route, timer))?
    }

    /// The value of a route at its best times within the windows, which `timer` then holds.
    pub(super) fn time(&self, problem: &Problem, route: &Route, timer: &mut RouteTimer) -> Option<f64> {
        let jobs = route.tasks().map(|task| self.narrowed(problem.job(problem.job_id(route.class, task)?)));
        let jobs = jobs.collect::<Option<SmallVec<[Job; 16]>>>()?;
        timer.time(&problem.classes[route.class], jobs.iter().map(|job| (job, 0)))
    }
}
