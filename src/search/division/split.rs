//! Which part each crew and each left-out task goes to: the map is cut in two again and again, at random angles.
//!
//! A cut needs only times of travel, so it serves for matrices as well as for coordinates.

use std::collections::BTreeMap;

use super::crews::{Crew, SAMPLED_VISITS, Survey};
use crate::problem::{Place, Places};
use crate::search::random::Random;
use crate::search::tuning::TUNING;

/// The part of each shift, and of each task that has one.
pub(super) struct Owners {
    pub(super) shifts: Vec<usize>,
    pub(super) tasks: Vec<Option<usize>>,
}

impl Owners {
    /// The work of the parts is about in proportion to `sizes`.
    pub(super) fn new(survey: &Survey<'_>, sizes: &[f64], random: &mut Random) -> Self {
        let owners = Self { shifts: vec![0; survey.routes.len()], tasks: vec![None; survey.visits.len()] };
        let (mut crews, mut split) = (survey.crews(random), Split { survey, random, owners });
        split.cut(&mut crews, &mut Vec::from_iter(survey.left_out.iter().map(|&task| (0.0, task))), sizes, 0);
        let mut shifts = vec![Vec::new(); sizes.len()];
        split.owners.shifts.iter().enumerate().for_each(|(shift, &part)| shifts[part].push(shift));
        survey.left_out.iter().for_each(|&task| split.find_able_part(task, &shifts));
        for (owner, visit) in split.owners.tasks.iter_mut().zip(survey.visits) {
            *owner = visit.map(|visit| split.owners.shifts[visit.shift]).or(*owner);
        }
        split.keep_links_whole();
        split.owners
    }
}

struct Split<'a> {
    survey: &'a Survey<'a>,
    random: &'a mut Random,
    owners: Owners,
}

impl<'a> Split<'a> {
    /// Shares crews and left-out tasks among the parts from `first` on, which have these sizes.
    fn cut(&mut self, crews: &mut [Crew], tasks: &mut [(f32, usize)], sizes: &[f64], first: usize) {
        if sizes.len() == 1 || crews.len() <= 1 {
            crews.iter().for_each(|crew| self.owners.shifts[crew.shifts.clone()].fill(first));
            return tasks.iter().for_each(|&(_, task)| self.owners.tasks[task] = Some(first));
        }
        let side = self.draw_line(crews);
        for crew in crews.iter_mut() {
            crew.side = crew.places.into_iter().map(&side).sum::<f32>() / SAMPLED_VISITS as f32;
        }
        self.draw_rivals_together(crews);
        crews.sort_unstable_by(|a, b| a.side.total_cmp(&b.side));
        tasks.iter_mut().for_each(|(at, task)| *at = side(self.survey.problem.place_of(*task)));
        tasks.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        let (low, high) = sizes.split_at(sizes.len() / 2);
        let work = |crews: &[Crew]| crews.iter().map(|crew| crew.work).sum::<f64>();
        let mut wanted = work(crews) * low.iter().sum::<f64>() / sizes.iter().sum::<f64>();
        let fits = |crew: &&Crew| {
            wanted -= crew.work;
            wanted > -crew.work / 2.0
        };
        let count = crews.iter().take_while(fits).count().clamp(1, crews.len() - 1);
        let mut tasks_before = tasks.partition_point(|task| 2.0 * task.0 < crews[count - 1].side + crews[count].side);
        // A first plan needs about the same share of the tasks as of the hours on each side, wherever people live.
        if self.survey.is_empty() {
            let (share, leeway) = (work(&crews[..count]) / work(crews), TUNING.first_imbalance);
            let [least, most] = [-leeway, leeway].map(|more| share + more * share.min(1.0 - share));
            tasks_before =
                tasks_before.clamp((least * tasks.len() as f64) as usize, (most * tasks.len() as f64) as usize);
        }
        let (crews, tasks) = (crews.split_at_mut(count), tasks.split_at_mut(tasks_before));
        self.cut(crews.0, tasks.0, low, first);
        self.cut(crews.1, tasks.1, high, first + low.len());
    }

    /// Gives how far a place lies to one side of a line, which is square to that between two places far apart.
    fn draw_line(&mut self, crews: &[Crew]) -> impl Fn(Place) -> f32 + use<'a> {
        let legs = &self.survey.problem.classes[0].legs;
        let mut draw = || crews[self.random.below(crews.len())].places[0];
        let one = legs.times_from(draw());
        let other = (0..TUNING.far_place_draws).map(|_| draw()).max_by_key(|&place| one(place));
        let other = legs.times_from(other.unwrap_or(Places::NOWHERE));
        move |place| (one(place) as f32).powi(2) - (other(place) as f32).powi(2)
    }

    /// Moves each crew towards its rivals a few times, so that a cut runs between trades or days, not through them.
    fn draw_rivals_together(&mut self, crews: &mut [Crew]) {
        if !self.survey.is_specialised {
            return;
        }
        let shifts = crews.iter().enumerate().flat_map(|(at, crew)| crew.shifts.clone().map(move |shift| (shift, at)));
        let positions = BTreeMap::from_iter(shifts);
        let pairs = crews.iter().enumerate().flat_map(|(own, crew)| crew.rivals.iter().map(move |it| (own, it)));
        let pairs = Vec::from_iter(pairs.filter_map(|(own, rival)| Some((own, *positions.get(rival)?))));
        for _ in 0..self.random.between(TUNING.least_pulls, TUNING.most_pulls) {
            let mut sums = Vec::from_iter(crews.iter().map(|crew| (crew.side, 1.0)));
            for (one, other) in pairs.iter().flat_map(|&(one, other)| [(one, other), (other, one)]) {
                sums[one] = (sums[one].0 + crews[other].side, sums[one].1 + 1.0);
            }
            crews.iter_mut().zip(sums).for_each(|(crew, (sum, count))| crew.side = sum / count);
        }
    }

    /// Moves a left-out task to a part that can do it, if its own cannot, and now and then anyway.
    /// Entry `i` of `shifts` has those of part `i`.
    fn find_able_part(&mut self, task: usize, shifts: &[Vec<usize>]) {
        let survey = self.survey;
        let wanders = !survey.is_empty() && (survey.is_specialised || self.random.hits(TUNING.wandering_tasks));
        let can_stay = |part: usize| shifts[part].iter().any(|&shift| survey.is_able(shift, task));
        if wanders || !self.owners.tasks[task].is_some_and(can_stay) {
            self.owners.tasks[task] = survey.near_able_shift(task, 0..0, self.random).map(|it| self.owners.shifts[it]);
        }
    }

    /// Gives left-out tasks that are linked to one part, which has a planned task that they are linked to if any does.
    fn keep_links_whole(&mut self) {
        let Survey { problem, visits, left_out, .. } = self.survey;
        let (links, mut is_seen) = (&problem.links, vec![false; visits.len()]);
        for &task in left_out.iter().filter(|&&task| links.is_linked(task)) {
            let mut group = Vec::from_iter((!std::mem::replace(&mut is_seen[task], true)).then_some(task));
            let (mut next, mut bound_to, mut partners) = (0, Vec::new(), Vec::new());
            while let Some(&member) = group.get(next) {
                next += 1;
                let lags = links.lags_from(member).iter().chain(links.lags_to(member));
                let others = lags.map(|lag| (lag.from + lag.to - member, false));
                for (other, is_same_technician) in others.chain(links.same_route(member).map(|it| (it, true))) {
                    match visits[other] {
                        Some(_) if is_same_technician => bound_to.push(self.owners.tasks[other]),
                        Some(_) => partners.push(self.owners.tasks[other]),
                        None => group.extend((!std::mem::replace(&mut is_seen[other], true)).then_some(other)),
                    }
                }
            }
            let owner = match bound_to.first() {
                Some(&owner) => owner.filter(|_| bound_to.iter().all(|&other| other == owner)),
                None if partners.is_empty() => self.random.rotated(&group).find_map(|&it| self.owners.tasks[it]),
                None => partners[self.random.below(partners.len())],
            };
            group.iter().for_each(|&member| self.owners.tasks[member] = owner);
        }
    }
}
