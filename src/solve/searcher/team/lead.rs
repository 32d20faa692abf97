//! The seat that keeps a team's plan, and says what each round is to do.

use std::ops::Range;
use std::sync::Arc;

use super::messages::{Assignment, HandIn, Stretch, TeamMessage};
use crate::model::Schedule;
use crate::problem::{Problem, Score};
use crate::search::{DividedPlan, PlannedPart, crews};
use crate::solve::searcher::runs::Run;
use crate::solve::tuning::{ShortRuns, TUNING};

#[derive(Default)]
struct Round {
    number: u64,
    /// `None` while the first plan is made.
    stretch: Option<Stretch>,
    /// By number: the parts that have not been handed in, each with its seat.
    open: Vec<Option<(usize, PlannedPart)>>,
    /// When the lead stops waiting for them.
    closes: f64,
    /// The visits that the plan had before it.
    visits: Option<usize>,
}

pub(super) struct Lead {
    problem: Arc<Problem>,
    seats: Range<usize>,
    /// By seat of the team: the share of its time that it searches. It is 0 from when it is late until it is heard.
    shares: Vec<f64>,
    plan: DividedPlan,
    round: Round,
    short_runs: ShortRuns,
    /// `None` until the first plan is finished.
    run: Option<Run>,
    /// The best plan that it has found or been offered, and whether it was offered since the round began.
    best: (Score, Schedule),
    has_offer: bool,
    /// When the plan was last scored, and whether it has changed since.
    scored: (f64, bool),
    /// How long after they were due the parts of the last rounds were all in.
    delay: f64,
}

impl Lead {
    /// It sits on the last of the seats.
    pub(super) fn new(problem: Arc<Problem>, seed: u64, seats: Range<usize>, short_runs: ShortRuns) -> Self {
        Self {
            shares: vec![1.0; seats.len()],
            plan: DividedPlan::new(&problem, seed),
            round: Round::default(),
            run: None,
            best: (problem.idle, Schedule::default()),
            has_offer: false,
            scored: (0.0, false),
            delay: 0.0,
            problem,
            seats,
            short_runs,
        }
    }

    pub(super) fn has_first_plan(&self) -> bool {
        self.run.is_some()
    }

    pub(super) fn offer(&mut self, score: Score, schedule: &Schedule) {
        if score.beats(self.best.0) {
            (self.best, self.has_offer) = ((score, schedule.clone()), true);
        }
    }

    pub(super) fn receive(&mut self, hand_in: &HandIn) {
        self.shares[hand_in.seat - self.seats.start] = hand_in.share;
        let open = (hand_in.round == self.round.number).then(|| self.round.open[hand_in.part].take());
        if let Some(((_, part), routes)) = open.flatten().zip(hand_in.routes.as_ref()) {
            self.plan.join(&self.problem, &part, routes);
            self.scored.1 = true;
        }
    }

    fn is_all_in(&self) -> bool {
        self.round.open.iter().all(Option::is_none)
    }

    /// A lead that has other work than the search does that until the round is over.
    fn is_round_over(&self, now: f64) -> bool {
        let has_time_left = |it: Stretch| now < it.until && self.shares[self.shares.len() - 1] < 1.0;
        now >= self.round.closes || (self.is_all_in() && !self.round.stretch.is_some_and(has_time_left))
    }

    pub(super) fn is_due(&self, now: f64) -> bool {
        self.round.stretch.is_none() || self.is_round_over(now) || (self.is_all_in() && self.scored.1)
    }

    /// Gives the plan if it is the best so far, and any new assignments. `is_idle` says that its seat has no part.
    pub(super) fn step(
        &mut self,
        now: f64,
        limit: f64,
        is_idle: bool,
    ) -> (Option<(Score, Schedule)>, Vec<TeamMessage>) {
        let (is_over, is_first) = (self.is_round_over(now), self.round.stretch.is_none());
        let is_wanted = is_first && now > self.scored.0 + TUNING.report_seconds.min((limit - now) / 3.0);
        let plan = (self.scored.1 && (is_over || is_wanted || self.is_all_in())).then(|| self.score(now)).flatten();
        match is_over {
            true => (plan, self.begin_round(now, limit)),
            false => (plan, Vec::from_iter((is_first && is_idle).then(|| self.take_over()).flatten())),
        }
    }

    fn score(&mut self, now: f64) -> Option<(Score, Schedule)> {
        self.scored = (now, false);
        let schedule = self.plan.schedule();
        debug_assert!(self.problem.join_timed(&self.problem.as_timed(&schedule)).is_some());
        let score = self.problem.score_of(&schedule);
        score.beats(self.best.0).then(|| {
            (self.best, self.has_offer) = ((score, schedule), false);
            self.best.clone()
        })
    }

    /// A first plan waits for nobody: the lead begins a part of another seat too, and the first to end it counts.
    fn take_over(&self) -> Option<TeamMessage> {
        let part =
            self.round.open.iter().enumerate().find_map(|(number, it)| Some((number, it.as_ref()?.1.clone())))?;
        Some(self.assignment(self.seats.end - 1, vec![part]))
    }

    fn assignment(&self, seat: usize, parts: Vec<(usize, PlannedPart)>) -> TeamMessage {
        let Round { number: round, stretch, .. } = self.round;
        TeamMessage::Assign(Assignment { lead: self.seats.end - 1, seat, round, parts, stretch })
    }

    fn begin_round(&mut self, now: f64, limit: f64) -> Vec<TeamMessage> {
        let late = self.round.open.iter().flatten().filter(|(seat, _)| seat + 1 < self.seats.end);
        late.for_each(|(seat, _)| self.shares[seat - self.seats.start] = 0.0);
        if let Some(stretch) = self.round.stretch {
            self.delay += ((now - stretch.until).max(0.0) - self.delay) / 2.0;
        }
        let run = self.next_run(now, limit);
        let (stretch, closes) = run.map_or((None, f64::INFINITY), |run| self.next_stretch(run, now, limit));
        let (seats, sizes): (Vec<_>, Vec<_>) = self.part_sizes().unzip();
        let open = seats.into_iter().zip(self.plan.divide(&self.problem, &sizes)).map(Some).collect();
        self.round =
            Round { number: self.round.number + 1, stretch, open, closes, visits: Some(self.plan.visit_count()) };
        let assign = |seat: usize| {
            let parts = self.round.open.iter().flatten().enumerate().filter(|(_, it)| it.0 == seat);
            let parts = Vec::from_iter(parts.map(|(number, it)| (number, it.1.clone())));
            (!parts.is_empty()).then(|| self.assignment(seat, parts))
        };
        self.seats.clone().filter_map(assign).collect()
    }

    /// The run that the next round is in, or `None` if that goes on with the first plan. A run begins from the best plan.
    fn next_run(&mut self, now: f64, limit: f64) -> Option<Run> {
        let (tasks, visits) = (self.problem.task_count(), self.plan.visit_count());
        let is_growing = visits < tasks && self.round.visits.is_none_or(|before| visits > before);
        let has_ended = self.round.stretch.is_some_and(|stretch| stretch.progress[1] >= 1.0);
        let begins = match self.run {
            None => self.has_offer || !is_growing || self.round.number >= TUNING.most_first_rounds,
            Some(run) => has_ended && run.end.is_some(),
        };
        let is_late = self.run.is_some_and(|run| run.progress(now, limit) > TUNING.adopting);
        if begins || (is_late && self.has_offer) {
            self.plan.go_to(&self.problem, &self.best.1);
        }
        if std::mem::take(&mut self.has_offer) && self.run.is_none() {
            self.run = Some(Run::polish(tasks, now, limit));
        } else if begins {
            let last = self.run.filter(|run| run.first_progress == 0.0);
            self.run = Some(Run::next(&mut self.short_runs, tasks, now, limit, last));
        }
        self.run
    }

    /// The next stretch of a run, and when to stop waiting for it.
    fn next_stretch(&self, run: Run, now: f64, limit: f64) -> (Option<Stretch>, f64) {
        let (tasks, seats) = (self.problem.task_count() as f64, self.shares.iter().sum::<f64>());
        // The last parts must be handed in, joined and told of within the limit.
        let retiming = if self.problem.gains_by_retiming() { TUNING.retiming_seconds } else { 0.0 };
        let margin = TUNING.margin + TUNING.margin_a_task * tasks + 2.0 * self.delay + retiming;
        let end = limit - margin.min(limit / 10.0);
        let (whole, left) = (run.length(end), run.end.unwrap_or(end) - now);
        let visits = self.plan.visit_count() as f64;
        let each =
            if self.problem.is_listed() { TUNING.round_seconds_a_visit } else { TUNING.unlisted_seconds_a_visit };
        let wanted =
            (each * (visits + TUNING.left_out_weight * (tasks - visits)) / seats).max(TUNING.round_delays * self.delay);
        let wanted = wanted
            .clamp((whole / TUNING.most_rounds).min(TUNING.long_round), whole / TUNING.least_rounds)
            .max(TUNING.least_round);
        let rounds = (left / wanted).round().max(1.0);
        let until = now + if left > 0.0 { left / rounds } else { wanted };
        let progress = [run.progress(now, end), if rounds > 1.0 { run.progress(until, end) } else { 1.0 }];
        let closes = until + (TUNING.grace * (until - now)).max(TUNING.least_grace);
        let closes = if left > 0.0 { closes.min((end + limit) / 2.0) } else { closes };
        (Some(Stretch { until, progress, seconds: whole * seats }), closes)
    }

    /// The seat and the size of each part. A seat has several where one would be too large to search well.
    fn part_sizes(&self) -> impl Iterator<Item = (usize, f64)> {
        let (problem, all) = (&self.problem, self.shares.iter().sum::<f64>());
        let crews = crews(problem).count() as f64;
        let tasks = problem.task_count() as f64;
        let visits = if self.round.number == 0 { tasks } else { self.plan.visit_count() as f64 };
        let parts = (visits / TUNING.part_tasks).min(crews / TUNING.least_crews).max(tasks / TUNING.most_part_tasks);
        self.seats.clone().zip(&self.shares).filter(|(_, share)| **share > 0.0).flat_map(move |(seat, &share)| {
            let count = (parts.min(crews) * share / all).round().max(1.0);
            std::iter::repeat_n((seat, share / count), count as usize)
        })
    }
}
