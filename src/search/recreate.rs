//! The repair of a ruin: what was taken out competes for the room with what was left out before.

use super::atlas::{LEAST_OVERHEAD, any_job};
use super::insert::{ANY_GAIN, Scope};
use super::mover::{Mover, Opening};
use super::route::working_time;
use super::slots::Slots;
use crate::problem::{Class, Job, Secs};

/// A task that waits for its turn. Higher ranks go first.
#[derive(Clone, Copy, Debug)]
pub(super) struct Candidate {
    task: usize,
    scope: Scope,
    rank: f32,
    /// Its share of the noise, as a factor.
    luck: f32,
}

/// How one repair weighs a task's gain against what it uses up. Each repair draws its own.
#[derive(Clone, Copy, Debug)]
struct Taste {
    /// Seconds added to each task. The more, the more gain counts and the less time does.
    overhead: f32,
    /// How much a full load counts, against a full day.
    load: f32,
    noise: f32,
}

impl Taste {
    /// Gain per second used.
    fn rate(&self, gain: f32, busy: Secs, job: &Job, class: &Class) -> f32 {
        let share = job.load as f32 / (class.limits.load as f32).max(1.0) + 1.0 / (class.limits.tasks as f32).max(1.0);
        gain / (busy.max(0) as f32 + self.overhead + self.load * share * working_time(class) as f32)
    }
}

impl Mover<'_> {
    /// Fills the ruined draft. If false, a task in it lacks one that it needs.
    pub(super) fn recreate(&mut self) -> bool {
        self.scratch.candidates.clear();
        let has_left_out = self.draft.placed + self.scratch.taken.len() < self.atlas.doable.len();
        if !self.place_musts() {
            return false;
        }
        let taste = Taste {
            overhead: LEAST_OVERHEAD + (1800.0 * self.chance.unit().powi(2)) as f32,
            load: (2.0 * self.chance.unit().powi(2)) as f32,
            noise: (0.6 * self.chance.unit()) as f32,
        };
        self.scratch.candidates.clear();
        for index in 0..self.scratch.taken.len() {
            let task = self.scratch.taken[index];
            if !self.draft.has(task) {
                let (job, luck) = (any_job(self.problem, task), self.luck(taste));
                let rank = luck * taste.rate(job.gain as f32, job.duration, job, &self.problem.classes[job.class()]);
                self.scratch.candidates.push(Candidate { task, scope: Scope::All, rank, luck });
            }
        }
        if has_left_out {
            for index in 0..self.scratch.openings.len() {
                self.shortlist(self.scratch.openings[index], taste);
            }
        }
        if self.chance.hits(0.2) {
            self.scratch.candidates.iter_mut().for_each(|candidate| {
                candidate.rank = self.chance.unit() as f32 + if candidate.scope == Scope::All { 1.0 } else { 0.0 }
            });
            self.place_by_rank(0.0);
        } else if self.chance.hits(0.5) {
            self.place_by_rank(0.0);
        } else {
            self.place_by_rate(taste);
        }
        true
    }

    /// Puts in the required tasks, and those that a task in the draft needs.
    fn place_musts(&mut self) -> bool {
        let problem = self.problem;
        let (order, (head, tail)) = (self.chance.below(12), self.owed.split_at(self.chance.below(self.owed.len())));
        for &task in self.scratch.taken.iter().chain(tail.iter().chain(head).take(4)) {
            let is_needed = problem.links.needing(task).iter().any(|&other| self.draft.has(other));
            if (problem.required[task] || is_needed) && !self.draft.has(task) {
                if problem.jobs_of_task(task).is_empty() {
                    return false;
                }
                let job = any_job(problem, task);
                let class = &problem.classes[job.class()];
                let rank = match order {
                    0..4 => self.chance.unit() as f32,
                    4..6 => job.load as f32 + self.chance.unit() as f32,
                    6..8 => class.legs.time(class.start, job.place) as f32,
                    8 => -class.legs.time(class.start, job.place) as f32,
                    9 => (job.starts.first - job.starts.last.min(job.late_after)) as f32,
                    10 => -job.starts.first as f32,
                    _ => job.starts.last.min(job.late_after) as f32,
                };
                self.scratch.candidates.push(Candidate { task, scope: Scope::All, rank, luck: 1.0 });
            }
        }
        self.place_by_rank(ANY_GAIN);
        let is_missed = |task: usize| {
            !self.draft.has(task) && problem.links.needing(task).iter().any(|&other| self.draft.has(other))
        };
        !self.scratch.candidates.iter().any(|candidate| is_missed(candidate.task))
    }

    fn place_by_rank(&mut self, floor: f64) {
        self.scratch.candidates.sort_unstable_by(|a, b| b.rank.total_cmp(&a.rank));
        for index in 0..self.scratch.candidates.len() {
            let Candidate { task, scope, .. } = self.scratch.candidates[index];
            if !self.draft.has(task) {
                self.place(task, scope, floor);
            }
        }
    }

    /// Best rate first. Rates mostly fall as routes fill, so only the leader's is worked out again.
    fn place_by_rate(&mut self, taste: Taste) {
        self.scratch.candidates.sort_unstable_by(|a, b| a.rank.total_cmp(&b.rank));
        while let Some(mut leader) = self.scratch.candidates.pop() {
            if self.draft.has(leader.task) {
                continue;
            }
            let slots = self.slots(leader.task, leader.scope, 1, 0.0);
            let Some(slot) = slots.as_slice().first() else { continue };
            let job = self.problem.job(slot.job);
            let rank = leader.luck * taste.rate(slot.gain as f32, slot.busy, job, &self.problem.classes[job.class()]);
            let candidates = &mut self.scratch.candidates;
            if rank < leader.rank && candidates.last().is_some_and(|next| next.rank > rank) {
                leader.rank = rank;
                candidates.insert(candidates.partition_point(|other| other.rank < rank), leader);
            } else {
                self.place(leader.task, Scope::Route(slot.spot.route()), 0.0);
            }
        }
    }

    fn luck(&mut self, taste: Taste) -> f32 {
        1.0 - taste.noise * self.chance.unit() as f32
    }

    /// Adds to the candidates the left-out tasks that would make the best use of an opening.
    fn shortlist(&mut self, opening: Opening, taste: Taste) {
        let (problem, route) = (self.problem, &self.draft.routes[opening.route]);
        let (class, room) = (&problem.classes[route.class], route.summary.room);
        let prospects = self.atlas.prospects(problem, route.class, &mut self.draft.work);
        let [one, other] = opening.sides.map(|side| class.legs.times_from(side));
        let (wanted, mut bar, cost) = (8, 0.0, class.legs.cost_per_second as f32);
        self.scratch.shortlist.clear();
        for prospect in prospects {
            self.draft.work += 1;
            if self.draft.has(prospect.task as usize) || prospect.duration > room {
                continue;
            }
            if prospect.rate() <= bar {
                break;
            }
            let (task, drive) =
                (prospect.task as usize, one[prospect.place as usize].min(other[prospect.place as usize]));
            let (gain, busy) = (prospect.gain - cost * drive as f32, prospect.duration + drive);
            if gain <= bar * (busy as f32 + taste.overhead) || busy > room {
                continue;
            }
            let luck = self.luck(taste);
            let rank = luck * taste.rate(gain, busy, problem.job(prospect.job), class);
            self.draft.work += 6;
            if rank <= bar || self.scratch.taken.contains(&task) {
                continue;
            }
            let mut slots = Slots::new(1, ANY_GAIN);
            self.draft.scan(problem, prospect.job, opening.route, &mut self.blinker, &mut slots);
            if slots.as_slice().is_empty() {
                continue;
            }
            let list = &mut self.scratch.shortlist;
            list.insert(
                list.partition_point(|other| other.rank > rank),
                Candidate { task, scope: Scope::Opened, rank, luck },
            );
            list.truncate(wanted);
            if list.len() == wanted {
                bar = list[wanted - 1].rank;
            }
        }
        self.scratch.candidates.extend_from_slice(&self.scratch.shortlist);
    }
}
