//! Why tasks that must start together are left out.

use std::collections::BTreeSet;

use crate::explain::faces::Handover;
use crate::explain::room::NOTICEABLE;
use crate::explain::{Explainer, Reason, words};
use crate::problem::{Job, Secs};
use crate::report::Cause;
use crate::routes::RouteTimer;

/// A larger team is not tried in the routes.
const LARGEST_TEAM_TRIED: usize = 8;
/// The most start times that are tried for one team.
const STARTS_TRIED: usize = 64;

/// A place in a route where a member of a team has the time, breaks and links aside.
struct Gap<'a> {
    shift: usize,
    at: usize,
    job: &'a Job,
    earliest: Secs,
    latest: Secs,
}

impl<'a> Explainer<'a> {
    /// The task and those in a `together` list with it, in the day's order.
    fn team(&self, task: usize) -> BTreeSet<usize> {
        self.problem.links.other_route(task).chain([task]).collect()
    }

    /// Why no plan can have the task's team, though each member may be within reach.
    pub(in crate::explain) fn why_no_team(&self, task: usize) -> Option<String> {
        let problem = self.problem;
        problem.links.other_route(task).next()?;
        let jobs = |member: usize| problem.jobs_of_task(member).iter();
        let mut lists = problem.links.together.iter().filter(|list| list.contains(&task));
        lists.find_map(|list| {
            let others = || self.list_of(list.iter().copied().filter(|&member| member != task));
            let first_starts = list.iter().map(|&member| jobs(member).map(|job| job.starts.first).min());
            let last_starts = list.iter().map(|&member| jobs(member).map(|job| job.starts.last).max());
            let (earliest, latest) = (first_starts.max()??, last_starts.min()??);
            let classes: BTreeSet<usize> = list.iter().flat_map(|&member| jobs(member)).map(Job::class).collect();
            let shifts = classes.iter().flat_map(|&class| &problem.classes[class].shifts);
            let mut seen = BTreeSet::new();
            let hands: Vec<_> =
                shifts.map(|&it| problem.shifts[it].technician).filter(|&who| seen.insert(who)).collect();
            if hands.len() < list.len() {
                let names = words::list(hands.iter().map(|&who| self.who(who)));
                Some(format!(
                    "With {} it needs {} technicians at once, and only {names} can take part.",
                    others(),
                    list.len()
                ))
            } else {
                (earliest > latest).then(|| {
                    let (earliest, latest) = (self.time(earliest), self.time(latest));
                    format!(
                        "Must start together with {}, but one of them cannot start before {earliest}, \
                         and another not after {latest}.",
                        others()
                    )
                })
            }
        })
    }

    /// The reason of a task that has a team.
    pub(in crate::explain) fn as_a_team(&self, task: usize) -> Option<Reason> {
        self.problem.links.other_route(task).next()?;
        let team = self.team(task);
        let with =
            format!("Must start together with {}", self.list_of(team.iter().copied().filter(|&other| other != task)));
        // Any tie of a member to a task that is left out, other than being in this team, is more than is tried here.
        let links = &self.problem.links;
        let is_settled = |other: &usize| team.contains(other) || self.planned.visits[*other].is_some();
        let is_simple = |&member: &usize| {
            links.needed_for(member).iter().all(is_settled)
                && !links.same_route(member).any(|other| team.contains(&other))
                && !links.lags_from(member).iter().any(|lag| team.contains(&lag.to) && (lag.from_end || lag.to_end))
        };
        if team.len() > LARGEST_TEAM_TRIED || !team.iter().all(is_simple) {
            return Some(Cause::NoRoom.because(format!("{with}, and the search has found no way to fit them all.")));
        }
        Some(match self.best_start(&team) {
            None => {
                Cause::NoRoom.because(format!("{with}, and the routes show no time with a technician free for each."))
            }
            Some((gain, start)) if gain > NOTICEABLE || team.iter().any(|&member| self.problem.required[member]) => {
                let start = self.time(start);
                let text =
                    format!("{with}. They fit at {start}, but the search has not placed them yet. Solve for longer.");
                Cause::NotPlacedYet.because(text)
            }
            Some((gain, _)) => {
                let loss = self.amount(gain.abs());
                Cause::NotWorthIt.because(format!("{with}, and doing them all costs {loss} more than they are worth."))
            }
        })
    }

    /// What the objective gains at the best start found for the team, and that start.
    fn best_start(&self, team: &BTreeSet<usize>) -> Option<(f64, Secs)> {
        let mut gaps: Vec<Vec<Gap<'_>>> = team.iter().map(|&member| self.gaps(member)).collect();
        // The member with the fewest places chooses first.
        gaps.sort_by_key(Vec::len);
        let starts: BTreeSet<Secs> = gaps.iter().flatten().map(|gap| gap.earliest).collect();
        let suits_all = |&start: &Secs| gaps.iter().all(|all| all.iter().any(|gap| gap.holds(start)));
        let gains = starts.into_iter().filter(suits_all).take(STARTS_TRIED).filter_map(|start| {
            let (mut taken, mut total): (Vec<Handover>, _) = (Vec::new(), 0.0);
            for gaps in &gaps {
                let handover = |gap: &Gap<'_>| (gap.job.task(), self.problem.shifts[gap.shift].technician, 1);
                let open = gaps.iter().filter(|gap| gap.holds(start) && taken.iter().all(|it| it.1 != handover(gap).1));
                let gains = open.filter_map(|gap| {
                    let faces = self.planned.faces.extra_cost(taken.iter().copied().chain([handover(gap)]));
                    Some((self.gain_at(gap, start)?, faces, handover(gap)))
                });
                let (gain, _, handover) = gains.max_by(|a, b| (a.0 - a.1).total_cmp(&(b.0 - b.1)))?;
                taken.push(handover);
                total += gain;
            }
            Some((total - self.planned.faces.extra_cost(taken.into_iter()), start))
        });
        gains.max_by(|a, b| a.0.total_cmp(&b.0).then(b.1.cmp(&a.1)))
    }

    fn gaps(&self, task: usize) -> Vec<Gap<'a>> {
        let gaps = self.open_shifts(task).flat_map(|(shift, id)| {
            let (job, route) = (self.problem.job(id), &self.planned.routes[shift]);
            let positions = route.positions(id, self.planned.release(job));
            positions.map(move |(at, earliest)| Gap { shift, at, job, earliest, latest: route.latest_start(job, at) })
        });
        gaps.filter(|gap| gap.earliest <= gap.latest).collect()
    }

    /// What its route gains if the job starts exactly then, with no linked task moved.
    fn gain_at(&self, gap: &Gap<'_>, start: Secs) -> Option<f64> {
        let route = &self.planned.routes[gap.shift];
        let mut jobs = self.planned.held(&route.jobs)?;
        jobs.insert(gap.at, gap.job.within(start, start)?);
        let (value, keeps_lags) =
            self.planned.time(&self.planned.classes[gap.shift], &Vec::from_iter(&jobs), &mut RouteTimer::default())?;
        keeps_lags.then_some(value - route.value)
    }
}

impl Gap<'_> {
    fn holds(&self, start: Secs) -> bool {
        (self.earliest..=self.latest).contains(&start)
    }
}
