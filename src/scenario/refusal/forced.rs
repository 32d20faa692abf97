//! The plan that a refused drop asks for, made whatever the rules say, so that the checker can name them.

use super::super::setting_out::set_out_later;
use super::super::{Lifted, Target, ids};
use crate::check::{Excess, Fault, check};
use crate::model::{Duration, Schedule, ScheduledRoute, ScheduledVisit, ShiftIndex, Time};
use crate::problem::instant;
use crate::routes::ForcedRoute;

/// A schedule of the rest of the day, and the rules that it breaks.
pub(super) struct Forced {
    pub(super) schedule: Schedule,
    pub(super) faults: Vec<Fault>,
}

impl Lifted {
    /// With no start named, the task goes where it breaks the fewest rules, and over several days then by the
    /// least time. `None` on a day off.
    pub(super) fn force(&self, target: Target) -> Option<Forced> {
        let mut shifts = target.shifts(&self.day);
        if shifts.iter().any(|&shift| self.may_go_in(shift)) {
            shifts.retain(|&shift| self.may_go_in(shift));
        }
        let places = shifts.into_iter().flat_map(|shift| {
            let count = self.visits_of(shift).len();
            let positions = match target.start {
                Some(start) => vec![self.position_at(shift, start)],
                None => (0..=count).step_by(count / 12 + 1).collect(),
            };
            positions.into_iter().map(move |position| (shift, position))
        });
        let mut schedules: Vec<_> = places.map(|(shift, at)| self.force_at(shift, at, target.start)).collect();
        if schedules.len() > 1 {
            schedules.sort_by_cached_key(|schedule| {
                let faults = self.faults_of(&self.near(schedule, target));
                let times =
                    faults.iter().filter_map(|it| if let Excess::Time(time) = it.excess? { Some(time) } else { None });
                (faults.len(), self.day.has_several_days().then(|| times.sum::<Duration>()))
            });
        }
        let schedule = schedules.into_iter().next()?;
        Some(Forced { faults: self.faults_of(&schedule), schedule })
    }

    /// The routes whose faults can depend on where the task is put. Those that the others have are the same anywhere.
    fn near(&self, schedule: &Schedule, target: Target) -> Schedule {
        let links = &self.partial.problem().links;
        let is_near = |route: &&ScheduledRoute| {
            route.technician == target.technician || route.visits.iter().any(|visit| links.is_linked(visit.task.0))
        };
        Schedule { routes: schedule.routes.iter().filter(is_near).cloned().collect() }
    }

    fn faults_of(&self, schedule: &Schedule) -> Vec<Fault> {
        let stated = ids::state(&self.day, &self.split.whole(schedule), self.scenario.now());
        stated.map(|plan| check(&self.day, &plan).faults).unwrap_or_default()
    }

    fn force_at(&self, shift: ShiftIndex, position: usize, start: Option<Time>) -> Schedule {
        let mut schedule = self.split.remaining.clone();
        schedule.routes.iter_mut().for_each(|route| route.visits.retain(|visit| !self.group.contains(&visit.task)));
        let mut put = |shift: ShiftIndex, position, task, start| {
            let old = schedule.routes.iter().position(|route| route.shift() == shift);
            let mut visits = old.map(|at| schedule.routes.remove(at).visits).unwrap_or_default();
            let position = visits.len().min(position);
            visits.insert(position, ScheduledVisit { task, start: Time(0) });
            let route = self.drive(shift, &visits, position, start);
            let start = route.visits[position].start;
            schedule.routes.push(route);
            start
        };
        let start = put(shift, position, self.task, start);
        for partner in self.partners() {
            let former = ids::visit_of(&self.split.remaining, partner);
            // A partner whose technician has that day off is missing, and the checker says so.
            if let Some(shift) = former.and_then(|(who, _)| Target::new(who, Some(start)).shifts(&self.day).pop()) {
                put(shift, self.position_at(shift, start), partner, Some(start));
            }
        }
        schedule.routes.retain(|route| !route.visits.is_empty());
        schedule.routes.sort_by_key(ScheduledRoute::shift);
        schedule
    }

    /// Times a route with the visit at `forced` starting at `start`. Those before it slide as early as they may, and
    /// those after it are pushed as far as need be. Under a limit on duty, all close up on it instead.
    fn drive(
        &self,
        shift: ShiftIndex,
        visits: &[ScheduledVisit],
        forced: usize,
        start: Option<Time>,
    ) -> ScheduledRoute {
        let (day, problem) = (&self.split.rest, self.partial.problem());
        let has_duty_limit = day[shift].max_duty.is_some() || !day[shift.technician].max_total_duty.is_empty();
        let start_after = |position: usize, arrival: Time| {
            let (visit, task) = (visits[position], &day[visits[position].task]);
            let job =
                problem.shift_of(shift).and_then(|shift| problem.job_id(problem.shifts[shift].class, visit.task.0));
            let opens = [&task.windows, &task.start_windows].into_iter().flatten().filter_map(|windows| windows.span());
            let opens = task.appointment.start.or(opens.map(|window| window.from).max()).unwrap_or_default();
            // A task that is only open on a later day breaks its own rule, and not all of the shift's.
            let is_other_day = day.has_several_days() && day[shift].hours.span().is_some_and(|hours| hours.to < opens);
            let opens = if is_other_day { Time(0) } else { opens };
            let may_slide_earlier = (position <= forced || has_duty_limit) && !problem.links.is_linked(visit.task.0);
            let earliest = if may_slide_earlier { arrival } else { arrival.max(visit.start) };
            let allowed = job.and_then(|id| problem.job(id).starts.earliest_from(instant(earliest)));
            let natural = allowed.map_or(earliest.max(opens), |start| Time(start.into()));
            start.filter(|_| position == forced).unwrap_or(natural)
        };
        let mut route = ForcedRoute::new(day, shift, visits, start_after).route;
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
