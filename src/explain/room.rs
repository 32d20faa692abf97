//! Why a task that could be done is not in this plan.

use super::change::raised_duty;
use super::planned::BestInsertions;
use super::{Explainer, Reason, words};
use crate::model::{Demand, Duration, Metres, ShiftIndex};
use crate::problem::JobId;
use crate::report::Cause;
use crate::routes::{Insertion, RouteTimer};

/// A smaller gain than this is no reason to change a plan.
pub(super) const NOTICEABLE: f64 = 0.005;
/// Where not all routes are tried for evictions, so many are.
const NEAREST_ROUTES: usize = 10;

impl Explainer<'_> {
    pub(super) fn in_this_plan(&self, task: usize) -> Reason {
        let best = self.best_insertions(task);
        let is_gain = |insertion: &&Insertion| self.is_gain(task, insertion);
        if let Some(insertion) = best.free.iter().chain(&best.evicting).find(is_gain) {
            return self.not_placed_yet(task, insertion);
        }
        if let Some(insertion) = &best.free {
            return self.not_worth_the_trip(task, insertion);
        }
        let mut reason = best.evicting.map_or_else(|| self.fits_nowhere(task), |it| self.fits_by_dropping(&it));
        if let Some((partner, technician)) = self.planned_partners(task).next() {
            let (who, what) = (self.who(technician), self.what(partner));
            reason.text += &format!(" Only {who} may do it, as it needs the same technician as {what}.");
        }
        if let Some(insertion) = &best.over_limit {
            reason.text += &self.higher_limits(insertion);
        }
        reason
    }

    fn is_gain(&self, task: usize, insertion: &Insertion) -> bool {
        insertion.merit.protected == 0 && (insertion.merit.gain > NOTICEABLE || self.problem.required[task])
    }

    /// On a day that is not listed, the best would take too long to find. There, the first free place that gains will
    /// do, and evictions are tried only in the nearest routes.
    fn best_insertions(&self, task: usize) -> BestInsertions {
        let (problem, planned, mut best) = (self.problem, &self.planned, BestInsertions::default());
        if problem.is_listed() {
            self.open_shifts(task).for_each(|(shift, job)| best.look_at(planned, shift, job));
            return best;
        }
        let (is_open, mut full) = (self.is_open_to(task), Vec::new());
        let look_at = |best: &mut BestInsertions, shift: usize| {
            problem
                .job_id(problem.shifts[shift].class, task)
                .into_iter()
                .for_each(|id| best.look_at(planned, shift, id));
        };
        for job in problem.each_job(task) {
            for &shift in problem.classes[job.class()].shifts.iter().filter(|&&shift| is_open(shift)) {
                let route = &planned.routes[shift];
                match route.has_gap_for(&job) {
                    true => look_at(&mut best, shift),
                    false => full.push((route.class.legs.time(job.place, route.middle()), shift)),
                }
                if best.free.as_ref().is_some_and(|free| self.is_gain(task, free)) {
                    return best;
                }
            }
        }
        full.sort_unstable();
        for (rank, (_, shift)) in full.into_iter().enumerate() {
            if rank >= NEAREST_ROUTES && (best.free.is_some() || best.evicting.is_some()) {
                break;
            }
            look_at(&mut best, shift);
        }
        best
    }

    fn dropped(&self, insertion: &Insertion) -> Vec<usize> {
        self.planned.routes[insertion.shift].evicted(insertion).collect()
    }

    fn shift(&self, insertion: &Insertion) -> ShiftIndex {
        self.problem.shifts[insertion.shift].index
    }

    /// What follows "the route of".
    fn whose(&self, insertion: &Insertion) -> String {
        let shift = self.shift(insertion);
        self.who(shift.technician).to_owned() + &self.when(shift)
    }

    fn not_placed_yet(&self, task: usize, insertion: &Insertion) -> Reason {
        let instead = match self.dropped(insertion) {
            dropped if dropped.is_empty() => String::new(),
            dropped => format!(" in place of {}", self.list_of(dropped)),
        };
        let who = self.whose(insertion);
        if !self.problem.required[task] && self.changes_earlier_visits(insertion) {
            return Cause::NotWorthIt.because(format!(
                "Fits the route of {who}{instead}, but only by changing visits that were already planned, \
                 and each change has a cost."
            ));
        }
        Cause::NotPlacedYet.because(format!(
            "Fits the route of {who}{instead}, but the search has not placed it yet. Solve for longer."
        ))
    }

    /// Whether the insertion drops a visit that is still as the earlier plan had it, or moves one far from its time.
    fn changes_earlier_visits(&self, insertion: &Insertion) -> bool {
        let (Some(stability), route) = (self.stability, &self.planned.routes[insertion.shift]) else { return false };
        let kept = |task: usize| stability.kept_job(insertion.shift, task, self.planned.visits[task]?.start);
        let jobs: Vec<_> = route.jobs_after(insertion).into_iter().map(|job| kept(job.task()).unwrap_or(job)).collect();
        route.evicted(insertion).any(|task| kept(task).is_some())
            || self.planned.time(&self.planned.classes[insertion.shift], &jobs, &mut RouteTimer::default()).is_none()
    }

    fn not_worth_the_trip(&self, task: usize, insertion: &Insertion) -> Reason {
        let (shift, who, work) = (self.shift(insertion), self.whose(insertion), &self.day.tasks[task]);
        let worth = self.problem.job(insertion.job).gain + self.day[shift].territory_cost(work);
        let (cost, loss) = (self.amount(worth - insertion.merit.gain), self.amount(insertion.merit.gain.abs()));
        let deadline = work.delay_cost(self.day.day_count());
        let saved = deadline - work.delay_cost(self.day.day_of(shift));
        let mut text = if work.outsource_cost > 0.0 {
            let and = (deadline > 0.0).then(|| format!(", and missing its deadline {}", self.amount(deadline)));
            format!(
                "Outsourcing it costs {}{}; the cheapest way to add it, to the route of {who}, comes out {loss} worse.",
                self.amount(work.outsource_cost),
                and.unwrap_or_default()
            )
        } else {
            let with = (saved > 0.0).then(|| format!(" with the {} saved on its deadline", self.amount(saved)));
            format!(
                "It is worth {}{}, and the cheapest way to add it, to the route of {who}, costs {cost}.",
                self.amount(worth),
                with.unwrap_or_default()
            )
        };
        let faces = self.planned.cost_of_faces(insertion);
        if faces > 0.0 {
            text += &format!(" That counts {} for {} as a new face.", self.amount(faces), self.who(shift.technician));
        }
        if self.day.weights.served > 0.0 {
            let value =
                self.day.tasks[task].value + (2.0 * NOTICEABLE - insertion.merit.gain) / self.day.weights.served;
            // A value is money only where its weight is 1.
            let value =
                if self.day.weights.served == 1.0 { self.amount(value.ceil()) } else { value.ceil().to_string() };
            text += &format!(" It would pay with a value of {value}.");
        }
        Cause::NotWorthIt.because(text)
    }

    fn fits_by_dropping(&self, insertion: &Insertion) -> Reason {
        let (dropped, who) = (self.dropped(insertion), self.whose(insertion));
        let place = format!("{}, on the route of {who}", self.list_of(dropped.iter().copied()));
        if insertion.merit.protected < 0 {
            let is_required = dropped.iter().any(|&task| self.problem.required[task]);
            let work = if is_required { "required work" } else { "work that other tasks depend on" };
            return Cause::NoRoom.because(format!("Fits only by dropping {work}: {place}."));
        }
        Cause::NotWorthIt.because(match -insertion.merit.gain {
            loss if loss > NOTICEABLE => {
                format!("Fits only by dropping work worth {} more: {place}.", self.amount(loss))
            }
            _ => format!("Fits only by dropping work worth as much: {place}."),
        })
    }

    fn fits_nowhere(&self, task: usize) -> Reason {
        let fits_alone = self.open_shifts(task).any(|(_, id)| self.works_alone(self.problem.job(id)));
        let has_the_duty = |(shift, id): (usize, JobId)| {
            RouteTimer::default().value(&self.planned.classes[shift], [self.problem.job(id)]).is_some()
        };
        if fits_alone && !self.open_shifts(task).any(has_the_duty) {
            return Cause::NoRoom
                .because("The work of other shifts leaves nobody who could do it enough of their total duty.");
        }
        let firsts = self.problem.links.needed_for(task);
        Cause::NoRoom.because(match (fits_alone, firsts) {
            (false, _) => {
                "The direct trip is not possible, and no route passes other sites that lead there in time.".to_owned()
            }
            (true, []) => {
                "Wherever it could go, it would upset the times of tasks that are linked to others.".to_owned()
            }
            (true, _) => {
                format!("No route has a place for it at the right time after {}.", self.list_of(firsts.to_vec()))
            }
        })
    }

    fn higher_limits(&self, insertion: &Insertion) -> String {
        let (shift, total) = (self.shift(insertion), self.planned.totals[insertion.shift]);
        let usage = self.planned.routes[insertion.shift].usage(insertion);
        let demand = Demand {
            load: usage.load.unsigned_abs(),
            tasks: usage.tasks.unsigned_abs().into(),
            driving: Duration(usage.driving.into()),
            distance: Metres(usage.metres),
        };
        let who = &self.day[shift];
        let mut clauses = (self.day.progress(shift).used + demand).raised_limits(who);
        clauses.extend(raised_duty(self.day, who, total, |most| self.planned.has_time(insertion, Some(most))));
        format!(" {} could add it{} if {}.", who.label(), self.when(shift), words::list(clauses))
    }
}
