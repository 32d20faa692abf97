//! The plan that a refused drop asks for, made whatever the rules say, so that the checker can name them.

use super::super::setting_out::set_out_later;
use super::super::{Lifted, Target, ids};
use crate::check::{Fault, check};
use crate::model::{Schedule, ScheduledRoute, ScheduledVisit, TechnicianIndex, Time};
use crate::problem::instant;
use crate::routes::ForcedRoute;

/// A schedule of the rest of the day, and the rules that it breaks.
pub(super) struct Forced {
    pub(super) schedule: Schedule,
    pub(super) faults: Vec<Fault>,
}

impl Lifted {
    /// With no start named, the task goes where it breaks the fewest rules.
    pub(super) fn force(&self, target: Target) -> Forced {
        let visits = self.visits_of(target.technician);
        let at = |position: usize| self.force_at(target, position);
        let positions = match target.start {
            Some(start) => vec![self.position_at(target.technician, start)],
            None => (0..=visits.len()).step_by(visits.len() / 12 + 1).collect(),
        };
        let least_wrong = positions.into_iter().map(at).min_by_key(|forced| forced.faults.len());
        least_wrong.expect("a route has a first position")
    }

    fn force_at(&self, target: Target, position: usize) -> Forced {
        let mut schedule = self.split.remaining.clone();
        schedule.routes.iter_mut().for_each(|route| route.visits.retain(|visit| !self.group.contains(&visit.task)));
        let mut put = |technician: TechnicianIndex, position, task, start| {
            let old = schedule.routes.iter().position(|route| route.technician == technician);
            let mut visits = old.map(|at| schedule.routes.remove(at).visits).unwrap_or_default();
            let position = visits.len().min(position);
            visits.insert(position, ScheduledVisit { task, start: Time(0) });
            let route = self.drive(technician, &visits, position, start);
            let start = route.visits[position].start;
            schedule.routes.push(route);
            start
        };
        let start = put(target.technician, position, self.task, target.start);
        for partner in self.partners() {
            if let Some((technician, _)) = ids::visit_of(&self.split.remaining, partner) {
                put(technician, self.position_at(technician, start), partner, Some(start));
            }
        }
        schedule.routes.retain(|route| !route.visits.is_empty());
        schedule.routes.sort_by_key(|route| route.technician);
        let stated = ids::state(&self.day, &self.split.whole(&schedule), self.scenario.now());
        Forced { faults: stated.map(|plan| check(&self.day, &plan).faults).unwrap_or_default(), schedule }
    }

    /// Times a route with the visit at `forced` starting at `start`. Those before it slide as early as they may, and
    /// those after it are pushed as far as need be. Under a limit on duty, all close up on it instead.
    fn drive(
        &self,
        who: TechnicianIndex,
        visits: &[ScheduledVisit],
        forced: usize,
        start: Option<Time>,
    ) -> ScheduledRoute {
        let (day, problem) = (&self.split.rest, self.partial.problem());
        let has_duty_limit = day[who].max_duty.is_some();
        let start_after = |position: usize, arrival: Time| {
            let (visit, task) = (visits[position], &day[visits[position].task]);
            let job = problem
                .shift_of(crate::model::ShiftIndex::first(who))
                .and_then(|shift| problem.job_id(problem.shifts[shift].class, visit.task.0));
            let opens = [&task.windows, &task.start_windows].into_iter().flatten().filter_map(|windows| windows.span());
            let opens = task.appointment.start.or(opens.map(|window| window.from).max()).unwrap_or_default();
            let may_slide_earlier = (position <= forced || has_duty_limit) && !problem.links.is_linked(visit.task.0);
            let earliest = if may_slide_earlier { arrival } else { arrival.max(visit.start) };
            let allowed = job.and_then(|id| problem.job(id).starts.earliest_from(instant(earliest)));
            let natural = allowed.map_or(earliest.max(opens), |start| Time(start.into()));
            start.filter(|_| position == forced).unwrap_or(natural)
        };
        let mut route = ForcedRoute::new(day, crate::model::ShiftIndex::first(who), visits, start_after).route;
        if has_duty_limit {
            set_out_later(day, &mut route, |visit| {
                let is_held = start.is_some() && visit.task == visits[forced].task;
                let is_linked = problem.links.is_linked(visit.task.0) || !day.ties(visit.task).is_empty();
                if is_held || is_linked { visit.start } else { Time::LATEST }
            });
        }
        route
    }
}
