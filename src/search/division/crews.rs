//! The crews of a division: the least sets of shifts that go to a part together.

use std::ops::Range;

use super::borders::Visit;
use crate::model::ScheduledRoute;
use crate::problem::{Place, Places, Problem, Shift};
use crate::search::random::Random;
use crate::search::tuning::TUNING;

/// So many of a crew's visits say where it is.
pub(super) const SAMPLED_VISITS: usize = 8;
/// So many tasks say whether few can do each.
const SAMPLED_TASKS: usize = 16;

/// The shifts of each crew. That is one shift, or all of a person's where a rule counts them together.
pub(crate) fn crews(problem: &Problem) -> impl Iterator<Item = Range<usize>> + Clone {
    let links = &problem.links;
    let names_people =
        !(links.same_technician.is_empty() && links.together.is_empty() && problem.continuity.is_empty());
    let mut next = 0;
    problem.shifts.chunk_by(|a, b| a.technician == b.technician).flat_map(move |shifts| {
        let is_pooled = shifts.iter().any(|shift| problem.classes[shift.class].duty.pooled.is_some());
        let (first, size) = (next, if names_people || is_pooled { shifts.len() } else { 1 });
        next += shifts.len();
        (first..next).step_by(size).map(move |first| first..first + size)
    })
}

pub(super) struct Crew {
    pub(super) shifts: Range<usize>,
    pub(super) places: [Place; SAMPLED_VISITS],
    /// Its visits, or in a first plan its hours.
    pub(super) work: f64,
    /// Where few can do each task: some other shifts that could take over one of its visits.
    pub(super) rivals: Vec<usize>,
    /// Which side of the present cut it is on, and how far.
    pub(super) side: f32,
}

/// The plan that is being divided.
pub(super) struct Survey<'a> {
    pub(super) problem: &'a Problem,
    /// By shift.
    pub(super) routes: &'a [Option<ScheduledRoute>],
    /// By task.
    pub(super) visits: &'a [Option<Visit>],
    pub(super) left_out: Vec<usize>,
    /// Whether skills or days keep most of the crews from each task.
    pub(super) is_specialised: bool,
}

impl<'a> Survey<'a> {
    pub(super) fn new(problem: &'a Problem, routes: &'a [Option<ScheduledRoute>], visits: &'a [Option<Visit>]) -> Self {
        let left_out = (0..visits.len()).filter(|&task| visits[task].is_none()).collect();
        let survey = Self { problem, routes, visits, left_out, is_specialised: false };
        let sample = (0..visits.len()).step_by(visits.len() / SAMPLED_TASKS + 1);
        let pairs = crews(problem).flat_map(|crew| sample.clone().map(move |task| (crew.clone(), task)));
        let able = pairs.clone().filter(|(crew, task)| crew.clone().any(|shift| survey.is_able(shift, *task))).count();
        Self { is_specialised: (able as f64) < TUNING.specialised_below * pairs.count() as f64, ..survey }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.left_out.len() == self.visits.len()
    }

    pub(super) fn is_able(&self, shift: usize, task: usize) -> bool {
        self.problem.jobs_of_pair(self.problem.shifts[shift].class, task).next().is_some()
    }

    fn tasks_of(&self, shifts: Range<usize>) -> impl Iterator<Item = usize> {
        self.routes[shifts].iter().flatten().flat_map(|route| &route.visits).map(|visit| visit.task.0)
    }

    /// Of a few shifts that can do the task, the one that passes nearest. It is none of `but`.
    pub(super) fn near_able_shift(&self, task: usize, but: Range<usize>, random: &mut Random) -> Option<usize> {
        let (problem, first) = (self.problem, random.below(self.routes.len()));
        let shifts =
            (first..self.routes.len()).chain(0..first).filter(|it| !but.contains(it) && self.is_able(*it, task));
        let distance = |&shift: &usize| {
            let (class, stops) = (problem.class_of(shift), self.tasks_of(shift..shift + 1));
            let stops = stops.map(|task| problem.place_of(task)).chain([class.start]);
            stops.map(class.legs.times_from(problem.place_of(task))).min()
        };
        shifts.take(TUNING.able_shifts_compared).min_by_key(distance)
    }

    pub(super) fn crews(&self, random: &mut Random) -> Vec<Crew> {
        let (problem, mut starting) = (self.problem, vec![0; self.problem.places.count()]);
        for shifts in problem.shifts.chunk_by(|a: &Shift, b| a.technician == b.technician) {
            starting[problem.classes[shifts[0].class].start as usize] += 1;
        }
        let crew = |shifts: Range<usize>| {
            let (tasks, home) = (Vec::from_iter(self.tasks_of(shifts.clone())), problem.class_of(shifts.start).start);
            // Spare hands from a depot are as near to one part as to another. Any may be sent to where work is left.
            let is_at_home = home != Places::NOWHERE && starting[home as usize] <= TUNING.most_at_home;
            let is_sent = !self.is_empty() && random.hits(TUNING.sent_to_left_out);
            let idle_at = match random.rotated(&self.left_out).next().filter(|_| is_sent) {
                Some(&task) => problem.place_of(task),
                None if is_at_home || self.visits.is_empty() => home,
                None => problem.place_of(random.below(self.visits.len())),
            };
            let sample: [_; SAMPLED_VISITS] = std::array::from_fn(|_| random.rotated(&tasks).next().copied());
            let contested = sample.iter().flatten().filter(|_| self.is_specialised);
            let rivals = contested.filter_map(|&task| self.near_able_shift(task, shifts.clone(), random)).collect();
            let hours = shifts.clone().map(|shift| f64::from(problem.class_of(shift).working_time().max(1)));
            let work = if self.is_empty() { hours.sum() } else { tasks.len() as f64 + TUNING.idle_work };
            let places = sample.map(|task| task.map_or(idle_at, |task| problem.place_of(task)));
            Crew { shifts, places, work, rivals, side: 0.0 }
        };
        crews(problem).map(crew).collect()
    }
}
