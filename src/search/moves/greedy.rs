//! Greedy insertion of optional tasks, by gain for each second used. Removed tasks compete with those left out before.

use super::mover::{Candidate, Mover, Opening};
use crate::problem::{Class, JobId, Secs};
use crate::search::random::Random;
use crate::search::state::JobSummary;
use crate::search::tuning::TUNING;

/// Left-out jobs are screened this many at a time, without a branch.
const SCREENED_JOBS: usize = 32;

/// How one repair weighs what a task uses up. Each draws its own, so the same ruin is repaired in different ways.
#[derive(Clone, Copy, Debug)]
struct Weights {
    /// Seconds added to each task. The more, the more gain counts and the less time does.
    overhead: f32,
    /// How much a full load counts, against a full day.
    load: f32,
    /// How much a second of driving counts, against one of work.
    driving: f32,
    /// The largest share of a rate that noise takes.
    noise: f32,
}

impl Weights {
    fn draw(random: &mut Random) -> Self {
        let mut unit = || random.unit() as f32;
        Self {
            overhead: TUNING.task_overhead + TUNING.most_overhead * unit().powi(2),
            load: TUNING.most_load_weight * unit().powi(2),
            driving: TUNING.least_driving_weight + TUNING.driving_weight_range * unit(),
            noise: TUNING.most_noise * unit(),
        }
    }

    /// A factor for one task's rate.
    #[inline]
    fn draw_noise(self, random: &mut Random) -> f32 {
        1.0 - self.noise * random.unit() as f32
    }

    /// What a duration, a load and a drive use up of a shift of this class, in seconds.
    #[inline]
    fn usage(self, class: &Class) -> impl Fn(Secs, f32, Secs) -> f32 + use<> {
        let full = self.load * class.working_time() as f32;
        let per_task = self.overhead + full / class.limits.tasks.max(1) as f32;
        let per_load = full / class.limits.load.max(1) as f32;
        move |duration, load, drive| per_task + duration as f32 + per_load * load + self.driving * drive.max(0) as f32
    }
}

impl Mover<'_> {
    /// Inserts the candidate with the best rate, again and again, while any gains.
    pub(super) fn insert_greedily(&mut self) {
        let weights = Weights::draw(self.random);
        self.scratch.candidates.clear();
        for index in 0..if self.had_all { 0 } else { self.scratch.openings.len() } {
            self.list_left_out(self.scratch.openings[index], weights);
        }
        for index in 0..self.scratch.removed.len() {
            self.list_removed(self.scratch.removed[index], weights);
        }
        for _ in 0..TUNING.most_shortlists {
            let Some(opening) = self.insert_candidates(weights) else { break };
            self.scratch.candidates.clear();
            self.list_left_out(opening, weights);
        }
    }

    /// Inserts candidates until none gains. Returns where the last went, if many of them had been left out before.
    fn insert_candidates(&mut self, weights: Weights) -> Option<Opening> {
        let (mut newcomers, mut last) = (0, None);
        while let Some(Candidate { task, slot, .. }) = self.take_best_candidate() {
            let (route, is_inexact) = (slot.at.route(), self.space.is_inexact || self.problem.links.is_linked(task));
            let is_chain = self.problem.links.needed_for(task).iter().any(|&needed| !self.solution.has(needed));
            let only = (!is_chain).then_some(route);
            let is_in = if is_inexact { self.insert(task, only, 0.0) } else { self.try_slot(&slot, 0.0) };
            if !is_in && only.is_none() {
                self.scratch.candidates.retain(|it| it.task != task);
            }
            if is_in {
                let mut others = std::mem::take(&mut self.scratch.candidates);
                others.retain_mut(|it| {
                    !self.solution.has(it.task)
                        && (it.slot.at.route() != route
                            || self.candidate(it.slot.job, route, it.noise, weights).map(|new| *it = new).is_some())
                });
                self.scratch.candidates = others;
                if !self.scratch.removed.contains(&task) {
                    let place = self.problem.job(slot.job).place;
                    (newcomers, last) = (newcomers + 1, Some(Opening { route, sides: [place; 2] }));
                }
            }
        }
        last.filter(|_| newcomers >= TUNING.many_newcomers)
    }

    fn take_best_candidate(&mut self) -> Option<Candidate> {
        let candidates = &mut self.scratch.candidates;
        self.solution.work += candidates.len() as u64;
        let (mut best, mut rate) = (None, 0.0);
        for (index, candidate) in candidates.iter().enumerate() {
            if candidate.rate > rate {
                (best, rate) = (Some(index), candidate.rate);
            }
        }
        best.map(|index| candidates.swap_remove(index))
    }

    /// A job's best slot in a route, if it fits. One that would lose is kept, as a neighbour may yet pay for the drive.
    #[inline]
    fn candidate(&mut self, id: JobId, route: usize, noise: f32, weights: Weights) -> Option<Candidate> {
        let slot = self.solution.best_slot(self.problem, id, route, &mut self.blinker)?;
        let job = self.problem.job(id);
        let usage = weights.usage(&self.problem.classes[job.class()]);
        let (mut gain, mut used) = (slot.gain as f32, usage(job.duration, job.load as f32, slot.driving));
        let is_chain = !self.problem.links.needed_for(job.task()).is_empty();
        if is_chain {
            self.gather_chain(job.task());
        }
        for &needed in if is_chain { &self.scratch.chain[1..] } else { &[] } {
            // A task that must go to another technician brings a drive of its own, which is guessed to be as long.
            let own = self.problem.job_id(job.class(), needed);
            let other = self.problem.job(own.or_else(|| self.problem.job_ids_of_task(needed).next())?);
            gain += other.gain as f32;
            used += usage(other.duration, other.load as f32, if own.is_some() { 0 } else { slot.driving });
        }
        self.solution.work += 8;
        Some(Candidate { task: job.task(), slot, rate: noise * gain / used, noise })
    }

    /// Makes a removed task a candidate for every likely route.
    fn list_removed(&mut self, task: usize, weights: Weights) {
        if self.solution.has(task) {
            return;
        }
        let noise = weights.draw_noise(self.random);
        self.list_likely_routes(task);
        for index in 0..self.scratch.routes.len() {
            let (route, job) = self.scratch.routes[index];
            let candidate = self.candidate(job, route as usize, noise, weights);
            self.scratch.candidates.extend(candidate);
        }
    }

    /// Makes candidates of the left-out tasks that are estimated to make the best use of an opening.
    fn list_left_out(&mut self, opening: Opening, weights: Weights) {
        let (problem, route) = (self.problem, &self.solution.routes[opening.route]);
        let (class, room) = (&problem.classes[route.class], route.summary.room);
        let [one, other] = opening.sides.map(|side| class.legs.times_from(side));
        let (usage, cost) = (weights.usage(class), class.legs.cost_per_second as f32);
        let estimate = |job: &JobSummary| {
            let drive = one(job.place).min(other(job.place));
            (job.gain - cost * drive as f32, usage(job.duration, job.load, drive))
        };
        let (spare_load, mut rate_to_beat) = (route.summary.spare_load as f32, 0.0);
        self.scratch.shortlist.clear();
        for jobs in self.space.by_rate(problem, route.class, &mut self.solution.work).chunks(SCREENED_JOBS) {
            if jobs[0].rate() <= rate_to_beat {
                break;
            }
            let mut passed = 0u32;
            for (bit, job) in jobs.iter().enumerate() {
                let ((gain, used), may_fit) = (estimate(job), (job.duration <= room) & (job.load <= spare_load));
                let passes = !self.solution.has(job.task as usize) & may_fit & (gain > rate_to_beat * used);
                passed |= u32::from(passes) << bit;
            }
            self.solution.work += jobs.len() as u64;
            while passed != 0 {
                let job = &jobs[passed.trailing_zeros() as usize];
                passed &= passed - 1;
                let ((gain, used), noise) = (estimate(job), weights.draw_noise(self.random));
                let rate = noise * gain / used;
                self.solution.work += 4;
                if rate <= rate_to_beat || self.scratch.removed.contains(&(job.task as usize)) {
                    continue;
                }
                let Some(candidate) = self.candidate(job.job, opening.route, noise, weights) else { continue };
                let list = &mut self.scratch.shortlist;
                list.insert(list.partition_point(|other| other.0 > rate), (rate, candidate));
                list.truncate(TUNING.shortlisted);
                rate_to_beat = list.get(TUNING.shortlisted - 1).map_or(rate_to_beat, |last| last.0);
            }
        }
        self.scratch.candidates.extend(self.scratch.shortlist.iter().map(|&(_, candidate)| candidate));
    }
}
