//! Why a chain of precedences is left out. Its steps may be worth nothing but together.

use std::collections::BTreeMap;

use crate::explain::room::NOTICEABLE;
use crate::explain::{Explainer, Reason};
use crate::problem::{FOREVER, Job, Secs};
use crate::report::Cause;
use crate::routes::RouteTimer;

/// A longer chain is not followed to its end, nor tried in the routes.
const LONGEST_CHAIN: usize = 12;
/// A step is tried in no more of the routes that show a gap for it.
const ROUTES_TRIED: usize = 40;

/// Some steps of a chain, put into the routes as they stand.
#[derive(Default)]
struct Trial {
    /// By shift: the jobs of a route that has a step, each linked one held to its start, and the route's value.
    routes: BTreeMap<usize, (Vec<Job>, f64)>,
    /// By task: its start and its duration.
    visits: BTreeMap<usize, (Secs, Secs)>,
    gain: f64,
}

impl Explainer<'_> {
    /// The reason of a task that waits for no left-out task, given the one that it has by itself.
    pub(in crate::explain) fn as_first_step(&self, task: usize, own: Reason) -> Reason {
        let chain = self.chain(task);
        let mut later = chain.iter().flat_map(|&member| self.problem.links.needing(member));
        let (reason, addition) = match own.cause {
            Cause::NoRoom if chain.len() > 1 => {
                (own, Some(format!(" {} is left out with it.", self.name_of_chain(&chain))))
            }
            Cause::NotWorthIt => {
                let end = later.find(|&&it| self.is_hopeless(it)).map(|&it| self.what(it));
                let addition = end.map(|end| format!(" Its chain goes on to {end}, which cannot be done."));
                (if chain.len() > 1 { self.as_a_whole(&chain) } else { own }, addition)
            }
            _ => (own, None),
        };
        reason.cause.because(reason.text + &addition.unwrap_or_default())
    }

    /// What there is to add about the chain of a task that waits, if its first step is left out only for the chain's sake.
    pub(in crate::explain) fn of_later_step(&self, task: usize) -> Option<String> {
        let chain = self.chain(task);
        let first = *chain.first().filter(|&&first| first != task && !self.is_hopeless(first))?;
        let is_worthless = self.problem.each_job(first).all(|job| job.gain <= 0.0) && !self.problem.required[first];
        is_worthless.then(|| self.as_a_whole(&chain).text)
    }

    pub(super) fn is_hopeless(&self, task: usize) -> bool {
        self.needs_the_impossible[task] || !self.is_within_reach(task)
    }

    /// The left-out tasks that precedences tie to this one and that could be done, each after those that it needs.
    fn chain(&self, task: usize) -> Vec<usize> {
        let (links, mut found, mut next) = (&self.problem.links, vec![task], 0);
        while let Some(&member) = found.get(next).filter(|_| found.len() <= LONGEST_CHAIN) {
            for &other in links.needed_for(member).iter().chain(links.needing(member)).take(2 * LONGEST_CHAIN) {
                if self.planned.visits[other].is_none() && !found.contains(&other) && !self.is_hopeless(other) {
                    found.push(other);
                }
            }
            next += 1;
        }
        found.sort_unstable();
        let mut chain = Vec::new();
        while !found.is_empty() {
            let is_next = |member: &usize| links.needed_for(*member).iter().all(|needed| !found.contains(needed));
            chain.push(found.remove(found.iter().position(is_next).unwrap_or(0)));
        }
        chain
    }

    fn name_of_chain(&self, chain: &[usize]) -> String {
        match chain.len() {
            count if count <= LONGEST_CHAIN => {
                format!("The chain of {count} steps from {} to {}", self.what(chain[0]), self.what(chain[count - 1]))
            }
            _ => format!("Its chain of more than {LONGEST_CHAIN} steps"),
        }
    }

    fn as_a_whole(&self, chain: &[usize]) -> Reason {
        let (links, name) = (&self.problem.links, self.name_of_chain(chain));
        let has_lists = |&task: &usize| links.same_route(task).chain(links.other_route(task)).next().is_some();
        if chain.len() > LONGEST_CHAIN || chain.iter().any(has_lists) || self.problem.ties_routes() {
            return Cause::NoRoom
                .because(format!("{name} pays only as a whole, and the search has not made room for it."));
        }
        let best_gain = |&task: &usize| self.problem.each_job(task).map(|job| job.gain).fold(f64::MIN, f64::max);
        let worth = format!("{name} is worth {} as a whole", self.amount(chain.iter().map(best_gain).sum()));
        let [earliest, cheapest] = [true, false].map(|is_early| self.try_chain(chain, is_early));
        let is_required = chain.iter().any(|&task| self.problem.required[task]);
        match earliest.iter().chain(&cheapest).copied().reduce(f64::max).ok_or(earliest) {
            Ok(gain) if gain > NOTICEABLE || is_required => Cause::NotPlacedYet
                .because(format!("{worth}, and it fits, but the search has not placed it yet. Solve for longer.")),
            Ok(gain) => {
                Cause::NotWorthIt.because(format!("{worth}, and adding it costs {} more.", self.amount(gain.abs())))
            }
            Err(failed) => {
                let step = failed.err().unwrap_or(chain[0]);
                let after = if step == chain[0] { "" } else { " after the steps before it" };
                Cause::NoRoom.because(format!("{worth}, but the routes show no time for {}{after}.", self.what(step)))
            }
        }
    }

    /// What the plan gains with each step at its earliest or else its cheapest place. The error is the step that has none.
    fn try_chain(&self, chain: &[usize], is_early: bool) -> Result<f64, usize> {
        let mut trial = Trial::default();
        for &task in chain {
            let places = self.places_for(task, &trial);
            let rank = |place: &Placement| if is_early { -f64::from(place.end()) } else { place.gain };
            let best = places.into_iter().max_by(|a, b| rank(a).total_cmp(&rank(b)).then(a.gain.total_cmp(&b.gain)));
            let Placement { shift, jobs, at, value, gain } = best.ok_or(task)?;
            trial.visits.insert(task, (jobs[at].starts.first, jobs[at].duration));
            trial.routes.insert(shift, (jobs, value));
            trial.gain += gain;
        }
        Ok(trial.gain)
    }

    fn places_for(&self, task: usize, trial: &Trial) -> Vec<Placement> {
        let (problem, planned, mut timer) = (self.problem, &self.planned, RouteTimer::default());
        let visit = |task| trial.visits.get(&task).copied().or(planned.visits[task].map(|it| (it.start, it.duration)));
        let open = self.open_shifts(task).filter_map(|(shift, id)| {
            let duration = problem.job(id).duration;
            let deadlines =
                problem.links.lags_from(task).iter().filter_map(|lag| {
                    visit(lag.to).map(|(start, theirs)| start - lag.between_starts(duration, theirs))
                });
            let release = problem.links.release(task, duration, visit);
            planned.routes[shift].positions(id, release).next()?;
            Some((shift, problem.job(id).within(release, deadlines.min().unwrap_or(FOREVER))?))
        });
        let mut places = Vec::new();
        for (shift, job) in open.take(ROUTES_TRIED) {
            let route = &planned.routes[shift];
            let as_planned = || Some((planned.held(&route.jobs)?, route.value));
            let Some((before, old_value)) = trial.routes.get(&shift).cloned().or_else(as_planned) else { continue };
            places.extend((0..=before.len()).filter_map(|at| {
                let value =
                    timer.value(&planned.classes[shift], before[..at].iter().chain([&job]).chain(&before[at..]))?;
                let (start, mut jobs) = (timer.starts().nth(at)?, before.clone());
                jobs.insert(at, job.within(start, start)?);
                Some(Placement { shift, jobs, at, value, gain: value - old_value })
            }));
        }
        places
    }
}

/// A route with one more step, which is held to its start.
struct Placement {
    shift: usize,
    jobs: Vec<Job>,
    at: usize,
    value: f64,
    gain: f64,
}

impl Placement {
    fn end(&self) -> Secs {
        self.jobs[self.at].starts.first + self.jobs[self.at].duration
    }
}
