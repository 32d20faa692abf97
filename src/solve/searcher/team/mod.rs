//! Seats that search one large day together, each in parts of it. One of them also leads.
//!
//! The work goes in rounds. The lead divides the plan and assigns the parts, each seat hands in what it has found by
//! the end of the round, and the lead joins that. No seat needs another: the lead goes on without one that is late,
//! and one that hears nothing from the lead leads itself.

mod lead;
mod member;
mod messages;

use std::ops::Range;
use std::sync::Arc;

use crate::model::Schedule;
use crate::problem::{JobId, Problem, Score};
use crate::solve::tuning::{ShortRuns, TUNING};
use lead::Lead;
use member::Member;
pub(crate) use messages::TeamMessage;

/// One seat's share in a team, which may be of that seat alone.
pub(crate) struct Team {
    problem: Arc<Problem>,
    seat: usize,
    seed: u64,
    lead: Option<Lead>,
    member: Member,
    /// The best plan that it has been offered, for the day when it has to lead.
    best: Option<(Score, Schedule)>,
    /// When it last had work.
    last_work: Option<f64>,
    has_first_plan: bool,
    outbox: Vec<TeamMessage>,
}

impl Team {
    /// The last of the `seats` leads, since the first has the proof to coordinate.
    pub(super) fn new(
        problem: Arc<Problem>,
        seed: u64,
        seat: usize,
        seats: Range<usize>,
        short_runs: ShortRuns,
    ) -> Self {
        let lead = (seat + 1 == seats.end).then(|| Lead::new(Arc::clone(&problem), seed, seats, short_runs));
        let member = Member::new(Arc::clone(&problem), seat, seed);
        Self {
            problem,
            seat,
            seed,
            lead,
            member,
            best: None,
            last_work: None,
            has_first_plan: false,
            outbox: Vec::new(),
        }
    }

    pub(super) fn has_first_plan(&self) -> bool {
        self.lead.as_ref().map_or(self.has_first_plan, Lead::has_first_plan)
    }

    /// Whether it has something to do that others may be waiting for.
    pub(super) fn is_busy(&self, now: f64) -> bool {
        self.member.has_work() || self.lead.as_ref().map_or(self.is_abandoned(now), |lead| lead.is_due(now))
    }

    fn is_abandoned(&self, now: f64) -> bool {
        let patience = TUNING.patience + TUNING.patience_a_task * self.problem.task_count() as f64;
        self.last_work.is_none_or(|last| now > last.max(self.member.round_end()) + patience)
    }

    /// A step `now` seconds into a run of `limit`, in which the search is to have this `share` of the seat's time.
    pub(super) fn step(&mut self, now: f64, limit: f64, share: f64) -> Option<(Score, Schedule)> {
        if self.member.has_work() || self.last_work.is_none() {
            self.last_work = Some(now);
        } else if self.lead.is_none() && self.is_abandoned(now) {
            let seats = self.seat..self.seat + 1;
            let lead = self.lead.insert(Lead::new(Arc::clone(&self.problem), self.seed, seats, ShortRuns::default()));
            self.best.iter().for_each(|(score, schedule)| lead.offer(*score, schedule));
        }
        let earlier = self.lead_at(now, limit);
        let (end, hand_ins) = self.member.step(now, share);
        hand_ins.into_iter().for_each(|message| self.send(message));
        self.lead_at(end, limit).or(earlier)
    }

    fn lead_at(&mut self, now: f64, limit: f64) -> Option<(Score, Schedule)> {
        let (plan, assignments) = self.lead.as_mut()?.step(now, limit, !self.member.has_work());
        assignments.into_iter().for_each(|message| self.send(message));
        plan
    }

    fn send(&mut self, message: TeamMessage) {
        if message.is_for(self.seat) { self.receive(&message) } else { self.outbox.push(message) }
    }

    pub(super) fn take_messages(&mut self) -> Vec<TeamMessage> {
        std::mem::take(&mut self.outbox)
    }

    pub(super) fn receive(&mut self, message: &TeamMessage) {
        match message {
            _ if !message.is_for(self.seat) => {}
            TeamMessage::Assign(assignment) => {
                self.lead.take_if(|_| assignment.lead != self.seat);
                self.has_first_plan |= assignment.stretch.is_some();
                self.member.take(assignment.clone());
            }
            TeamMessage::HandIn(hand_in) => self.lead.iter_mut().for_each(|lead| lead.receive(hand_in)),
        }
    }

    pub(super) fn offer(&mut self, score: Score, schedule: &Schedule) {
        match &mut self.lead {
            Some(lead) => lead.offer(score, schedule),
            None if self.best.as_ref().is_some_and(|best| !score.beats(best.0)) => {}
            None => (self.best, self.has_first_plan) = (Some((score, schedule.clone())), true),
        }
    }

    pub(super) fn take_routes(&mut self) -> Vec<Vec<JobId>> {
        self.member.take_routes()
    }

    pub(super) fn iterations(&self) -> u64 {
        self.member.iterations()
    }
}
