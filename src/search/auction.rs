//! Filling routes with optional tasks: what was taken out bids for the room against what was left out before.

use super::atlas::Prospect;
use super::berths::Berth;
use super::insert::Scope;
use super::mover::{Mover, Opening};
use super::slots::Slot;
use super::taste::{Tariff, Taste};
use crate::problem::JobId;

/// Prospects are sifted this many at a time, without a branch.
const SIEVE: usize = 32;

/// The most times that one auction invites more tasks.
const MOST_ROUNDS: usize = 12;

/// A round that takes this many left-out tasks may have had room for more than were invited.
const MANY_NEWCOMERS: usize = 3;

/// How many left-out tasks bid for each opening.
const INVITED: usize = 16;

/// What a task offers for room in one route.
#[derive(Clone, Copy, Debug)]
pub(super) struct Bid {
    task: usize,
    slot: Slot,
    rate: f32,
    /// Its share of the noise, as a factor.
    luck: f32,
}

impl Mover<'_> {
    /// Puts in the task with the best rate, again and again, while any gains.
    pub(super) fn auction(&mut self) {
        let taste = Taste::draw(self.chance);
        self.scratch.bids.clear();
        for index in 0..self.scratch.openings.len() {
            self.invite_left_out(self.scratch.openings[index], taste);
        }
        for index in 0..self.scratch.taken.len() {
            self.invite(self.scratch.taken[index], taste);
        }
        for _ in 0..MOST_ROUNDS {
            let Some(opening) = self.sell(taste) else { break };
            self.scratch.bids.clear();
            self.invite_left_out(opening, taste);
        }
    }

    /// Puts winners in until no bid gains. Returns where the last went, if many had been left out before.
    fn sell(&mut self, taste: Taste) -> Option<Opening> {
        let (mut newcomers, mut last) = (0, None);
        while let Some(winner) = self.take_best_bid() {
            let route = winner.slot.spot.route();
            let is_placed = if self.atlas.is_hopeful || self.problem.links.is_linked(winner.task) {
                self.place(winner.task, Scope::Route(route), 0.0)
            } else {
                self.try_slot(&winner.slot, 0.0)
            };
            if is_placed {
                let mut bids = std::mem::take(&mut self.scratch.bids);
                bids.retain_mut(|bid| {
                    !self.draft.has(bid.task)
                        && (bid.slot.spot.route() != route
                            || self.bid(bid.slot.job, route, bid.luck, taste).map(|again| *bid = again).is_some())
                });
                self.scratch.bids = bids;
                if !self.scratch.taken.contains(&winner.task) {
                    let place = self.problem.job(winner.slot.job).place;
                    (newcomers, last) = (newcomers + 1, Some(Opening { route, sides: [place; 2] }));
                }
            }
        }
        last.filter(|_| newcomers >= MANY_NEWCOMERS)
    }

    fn take_best_bid(&mut self) -> Option<Bid> {
        let bids = &mut self.scratch.bids;
        self.draft.work += bids.len() as u64;
        let (mut best, mut rate) = (None, 0.0);
        for (index, bid) in bids.iter().enumerate() {
            if bid.rate > rate {
                (best, rate) = (Some(index), bid.rate);
            }
        }
        best.map(|index| bids.swap_remove(index))
    }

    /// A job's bid for a route, if it fits. One that would lose stays in: a neighbour may yet pay for the drive.
    #[inline]
    fn bid(&mut self, id: JobId, route: usize, luck: f32, taste: Taste) -> Option<Bid> {
        let slot = self.draft.best_slot(self.problem, id, route, &mut self.blinker)?;
        let job = self.problem.job(id);
        let tariff = Tariff::new(taste, &self.problem.classes[job.class()]);
        let (mut gain, mut charge) = (slot.gain as f32, tariff.charge(job.duration, job.load as f32, slot.driving));
        for &needed in self.problem.links.needed_for(job.task()).iter().filter(|&&needed| !self.draft.has(needed)) {
            // A task that must go to another technician brings a drive of its own, which is guessed to be as long.
            let own = self.problem.job_id(job.class(), needed);
            let other = self.problem.job(own.or_else(|| self.problem.jobs_of_task(needed).next())?);
            gain += other.gain as f32;
            charge += tariff.charge(other.duration, other.load as f32, if own.is_some() { 0 } else { slot.driving });
        }
        self.draft.work += 8;
        Some(Bid { task: job.task(), slot, rate: luck * gain / charge, luck })
    }

    /// Has a task that was taken out bid for every likely route.
    fn invite(&mut self, task: usize, taste: Taste) {
        if self.draft.has(task) {
            return;
        }
        let luck = taste.luck(self.chance);
        self.list_likely_berths(task);
        for index in 0..self.scratch.berths.len() {
            let Berth { job, route } = self.scratch.berths[index];
            let bid = self.bid(job, route as usize, luck, taste);
            self.scratch.bids.extend(bid);
        }
    }

    /// Has the left-out tasks that promise the best use of an opening bid for its route.
    fn invite_left_out(&mut self, opening: Opening, taste: Taste) {
        let (problem, route) = (self.problem, &self.draft.routes[opening.route]);
        let (class, room) = (&problem.classes[route.class], route.summary.room);
        let [one, other] = opening.sides.map(|side| class.legs.times_from(side));
        let (tariff, cost) = (Tariff::new(taste, class), class.legs.cost_per_second as f32);
        let promise = |prospect: &Prospect| {
            let drive = one[prospect.place as usize].min(other[prospect.place as usize]);
            (prospect.gain - cost * drive as f32, tariff.charge(prospect.duration, prospect.load, drive))
        };
        let spare_load = route.summary.spare_load as f32;
        let may_fit = |prospect: &Prospect| (prospect.duration <= room) & (prospect.load <= spare_load);
        let mut bar = 0.0;
        self.scratch.shortlist.clear();
        for prospects in self.atlas.prospects(problem, route.class, &mut self.draft.work).chunks(SIEVE) {
            if prospects[0].rate() <= bar {
                break;
            }
            let mut passed = 0u32;
            for (bit, prospect) in prospects.iter().enumerate() {
                let (gain, charge) = promise(prospect);
                let passes = !self.draft.has(prospect.task as usize) & may_fit(prospect) & (gain > bar * charge);
                passed |= u32::from(passes) << bit;
            }
            self.draft.work += prospects.len() as u64;
            while passed != 0 {
                let prospect = &prospects[passed.trailing_zeros() as usize];
                passed &= passed - 1;
                let ((gain, charge), luck) = (promise(prospect), taste.luck(self.chance));
                let rate = luck * gain / charge;
                self.draft.work += 4;
                if rate <= bar || self.scratch.taken.contains(&(prospect.task as usize)) {
                    continue;
                }
                let Some(bid) = self.bid(prospect.job, opening.route, luck, taste) else { continue };
                let list = &mut self.scratch.shortlist;
                list.insert(list.partition_point(|other| other.0 > rate), (rate, bid));
                list.truncate(INVITED);
                if list.len() == INVITED {
                    bar = list[INVITED - 1].0;
                }
            }
        }
        self.scratch.bids.extend(self.scratch.shortlist.iter().map(|&(_, bid)| bid));
    }
}
