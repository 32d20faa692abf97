//! How a seat searches: the whole day by itself, or parts of it in a team.

mod restarts;
mod runs;
mod team;

use std::sync::Arc;

use super::settings::{Method, Seat};
use super::tuning::{ShortRuns, TUNING};
use crate::model::Schedule;
use crate::problem::{JobId, Problem, Score};
use crate::search::crews;
use restarts::Restarts;
use team::Team;
pub(super) use team::TeamMessage;

pub(super) enum Searcher {
    Whole(Box<Restarts>),
    Parts(Box<Team>),
}

impl Searcher {
    pub(super) fn new(problem: Arc<Problem>, method: Method, seat: Seat, seed: u64) -> Self {
        let tasks = problem.task_count();
        let least_crews =
            if problem.continuity.is_empty() { TUNING.least_crews } else { TUNING.least_continuity_crews };
        let most = (tasks / TUNING.least_tasks).min(crews(&problem).count() / least_crews as usize);
        let searches = matches!(method, Method::Auto | Method::Search) && tasks > TUNING.most_tasks_undivided;
        let size = if searches { seat.count.min(most).max(1) } else { 1 };
        let first = seat.count - size;
        let seats = if seat.index < first { seat.index..seat.index + 1 } else { first..seat.count };
        let is_divided = seats.len() > 1 || !problem.is_listed();
        let short_runs = match method {
            Method::Auto if tasks > TUNING.most_tasks_to_prove => TUNING.large_day,
            Method::Auto if seat.index > 0 => ShortRuns { reach: TUNING.worker_reach, ..TUNING.small_day },
            Method::Auto => TUNING.small_day,
            _ => ShortRuns::default(),
        };
        match is_divided {
            true => Self::Parts(Box::new(Team::new(problem, seed, seat.index, seats, short_runs))),
            false => Self::Whole(Box::new(Restarts::new(problem, seed, short_runs))),
        }
    }

    /// In a team: whether it has something to do that others may be waiting for.
    pub(super) fn is_busy(&self, now: f64) -> Option<bool> {
        if let Self::Parts(team) = self { Some(team.is_busy(now)) } else { None }
    }

    pub(super) fn is_in_team(&self) -> bool {
        matches!(self, Self::Parts(_))
    }

    pub(super) fn has_first_plan(&self) -> bool {
        match self {
            Self::Whole(whole) => whole.has_first_plan(),
            Self::Parts(team) => team.has_first_plan(),
        }
    }

    /// A step `now` seconds into a run of `limit`, of which the search gets about `share`.
    pub(super) fn step(&mut self, now: f64, limit: f64, share: f64) -> (Option<(Score, Schedule)>, Vec<TeamMessage>) {
        match self {
            Self::Whole(whole) => (whole.step(now, limit, share), Vec::new()),
            Self::Parts(team) => (team.step(now, limit, share), team.take_messages()),
        }
    }

    pub(super) fn receive(&mut self, message: &TeamMessage) {
        if let Self::Parts(team) = self {
            team.receive(message);
        }
    }

    pub(super) fn offer(&mut self, score: Score, schedule: &Schedule) {
        match self {
            Self::Whole(whole) => whole.offer(score, schedule),
            Self::Parts(team) => team.offer(score, schedule),
        }
    }

    /// The distinct routes of good plans met since the last call, for recombining.
    pub(super) fn take_routes(&mut self) -> Vec<Vec<JobId>> {
        match self {
            Self::Whole(whole) => whole.search.take_routes(),
            Self::Parts(team) => team.take_routes(),
        }
    }

    pub(super) fn iterations(&self) -> u64 {
        match self {
            Self::Whole(whole) => whole.iterations(),
            Self::Parts(team) => team.iterations(),
        }
    }
}
