//! A seat's work on the parts that it has been assigned, one after another.

use std::sync::Arc;

use super::messages::{Assignment, HandIn, Stretch, TeamMessage};
use crate::model::Schedule;
use crate::problem::{JobId, Problem};
use crate::search::{PartSearch, TimeBudget};
use crate::solve::tuning::TUNING;

/// The part that is being searched.
struct Active {
    number: usize,
    search: PartSearch,
    share_of_day: f64,
    /// When its time begins and ends.
    time: [f64; 2],
    /// It ends after so many more steps, even if the caller's clock stands still.
    steps_left: u64,
}

pub(super) struct Member {
    problem: Arc<Problem>,
    seat: usize,
    seed: u64,
    /// With the parts that have not been begun.
    assignment: Option<Assignment>,
    /// When this seat is to be done with them. It gives the rest of the round to the exact engine.
    done_by: Option<f64>,
    active: Option<Active>,
    /// How long a step of moves takes, and when the last began if it was one.
    step_seconds: f64,
    last_step: Option<f64>,
    routes: Vec<Vec<JobId>>,
    iterations: u64,
}

impl Member {
    pub(super) fn new(problem: Arc<Problem>, seat: usize, seed: u64) -> Self {
        Self {
            problem,
            seat,
            seed,
            assignment: None,
            done_by: None,
            active: None,
            step_seconds: TUNING.step_seconds,
            last_step: None,
            routes: Vec::new(),
            iterations: 0,
        }
    }

    pub(super) fn take(&mut self, assignment: Assignment) {
        self.iterations = self.iterations();
        (self.assignment, self.done_by, self.active, self.last_step) = (Some(assignment), None, None, None);
    }

    pub(super) fn has_work(&self) -> bool {
        self.active.is_some() || self.assignment.as_ref().is_some_and(|it| !it.parts.is_empty())
    }

    fn stretch(&self) -> Option<Stretch> {
        self.assignment.as_ref()?.stretch
    }

    pub(super) fn round_end(&self) -> f64 {
        self.stretch().map_or(0.0, |stretch| stretch.until)
    }

    /// Returns about when the step ends, and what there is to hand in.
    pub(super) fn step(&mut self, now: f64, share: f64) -> (f64, Option<TeamMessage>) {
        if let Some(last) = self.last_step.take().filter(|&last| now > last) {
            self.step_seconds += (now - last - self.step_seconds) / 2.0;
        }
        let mut active = match self.active.take().map_or_else(|| self.begin(now, share), Ok) {
            Ok(active) => active,
            Err(number) => return (now, number.and_then(|number| self.hand_in(number, None, share))),
        };
        let (stretch, [start, end], was_filled) = (self.stretch(), active.time, active.search.is_filled());
        // The last step is cut short, so that all seats hand in at once.
        let length = if stretch.is_some() { (end - now).clamp(0.0, self.step_seconds) } else { self.step_seconds };
        let progress = stretch.map(|Stretch { progress: [first, last], .. }| {
            move |done: f64| first + (last - first) * ((now + done * length - start) / (end - start).max(1e-9)).min(1.0)
        });
        let (seconds, share_of_day) = (stretch.map_or(0.0, |it| it.seconds) * active.share_of_day, active.share_of_day);
        active.search.step(length / self.step_seconds, TimeBudget { progress: 0.0, seconds, share_of_day }, progress);
        active.steps_left = active.steps_left.saturating_sub(1);
        let is_over = match stretch {
            Some(_) => now + self.step_seconds >= end || active.steps_left == 0,
            None => active.search.is_filled(),
        };
        if !is_over {
            (self.active, self.last_step) = (Some(active), was_filled.then_some(now));
            return (now + length, None);
        }
        self.iterations += active.search.iterations();
        if self.problem.is_listed() {
            self.routes = active.search.take_routes(&self.problem).collect();
        }
        let routes = active.search.finish(stretch.is_none_or(|it| it.progress[1] >= 1.0));
        (now + length, self.hand_in(active.number, routes, share))
    }

    /// Begins the next part. The error has the number of one that is to stay as it is, if any is left.
    fn begin(&mut self, now: f64, share: f64) -> Result<Active, Option<usize>> {
        let Assignment { parts, stretch, round, .. } = self.assignment.as_mut().ok_or(None)?;
        let (number, part) = parts.pop().ok_or(None)?;
        let done_by = *self.done_by.get_or_insert(stretch.map_or(f64::INFINITY, |it| now + share * (it.until - now)));
        let seconds = (done_by - now) / (parts.len() + 1) as f64;
        let share_of_day = part.task_count() as f64 / self.problem.task_count().max(1) as f64;
        let seed = self.seed ^ *round << 8 ^ (number as u64) << 48;
        let search = (seconds > 0.0).then(|| PartSearch::new(&self.problem, part, stretch.is_none(), seed)).flatten();
        let steps_left = (TUNING.most_steps_a_second * seconds).ceil() as u64;
        Ok(Active { number, search: search.ok_or(Some(number))?, share_of_day, time: [now, now + seconds], steps_left })
    }

    fn hand_in(&self, part: usize, routes: Option<Schedule>, share: f64) -> Option<TeamMessage> {
        let &Assignment { lead, round, .. } = self.assignment.as_ref()?;
        Some(TeamMessage::HandIn(HandIn { lead, seat: self.seat, round, part, routes, share }))
    }

    /// The routes of good plans in the last part, for recombining.
    pub(super) fn take_routes(&mut self) -> Vec<Vec<JobId>> {
        std::mem::take(&mut self.routes)
    }

    pub(super) fn iterations(&self) -> u64 {
        self.iterations + self.active.as_ref().map_or(0, |active| active.search.iterations())
    }
}
