//! Why a task that could be done is not in this plan.

use super::slots::{Slot, Survey};
use super::{Explainer, Reason, words};
use crate::model::{Demand, Duration, Metres, TechnicianIndex};
use crate::problem::{JobId, RouteTimer, Usage};
use crate::report::Cause;

/// A smaller gain than this is no reason to change a plan.
pub(super) const NOTICEABLE: f64 = 0.005;

impl Explainer<'_> {
    pub(super) fn in_this_plan(&self, task: usize) -> Reason {
        let mut survey = Survey::new(self);
        self.openings(task).for_each(|(technician, job)| survey.look_at(technician, job));
        let is_gain =
            |slot: &&Slot| slot.merit.protected == 0 && (slot.merit.gain > NOTICEABLE || self.problem.required[task]);
        if let Some(slot) = survey.free.iter().chain(&survey.swap).find(is_gain) {
            return self.not_placed_yet(task, slot);
        }
        if let Some(slot) = &survey.free {
            return self.not_worth_the_trip(task, slot);
        }
        let mut reason = survey.swap.map_or_else(|| self.fits_nowhere(task), |slot| self.fits_by_dropping(&slot));
        if let Some((partner, technician)) = self.planned_partners(task).next() {
            let (who, what) = (self.who(technician), self.what(partner));
            reason.text += &format!(" Only {who} may do it, as it needs the same technician as {what}.");
        }
        if let Some((technician, usage)) = survey.over_limit {
            reason.text += &self.higher_limits(technician, usage);
        }
        reason
    }

    fn dropped(&self, slot: &Slot) -> Vec<usize> {
        let jobs = self.routes.line(slot.technician).map_or(&[][..], |line| &line.jobs[slot.dropped.clone()]);
        jobs.iter().map(|&id| self.problem.job(id).task()).collect()
    }

    fn not_placed_yet(&self, task: usize, slot: &Slot) -> Reason {
        let instead = match self.dropped(slot) {
            dropped if dropped.is_empty() => String::new(),
            dropped => format!(" in place of {}", self.list_of(dropped)),
        };
        let who = self.who(slot.technician);
        if !self.problem.required[task] && self.changes_earlier_visits(slot) {
            return Cause::NotWorthIt.because(format!(
                "Fits the route of {who}{instead}, but only by changing visits that were already planned, \
                 and each change has a cost."
            ));
        }
        Cause::NotPlacedYet.because(format!(
            "Fits the route of {who}{instead}, but the search has not placed it yet. Solve for longer."
        ))
    }

    /// Whether the slot drops a visit that is still as the earlier plan had it, or moves one far from its time.
    fn changes_earlier_visits(&self, slot: &Slot) -> bool {
        let (Some(steering), Some(line)) = (self.steering, self.routes.line(slot.technician)) else { return false };
        let kept = |id: JobId| {
            let task = self.problem.job(id).task();
            steering.kept_job(slot.technician, task, self.routes.spot(task)?.start)
        };
        let jobs = slot.order(line).map(|id| kept(id).unwrap_or(self.problem.job(id)));
        line.jobs[slot.dropped.clone()].iter().any(|&id| kept(id).is_some())
            || RouteTimer::default().time(line.class, jobs.map(|job| (job, self.routes.release(job)))).is_none()
    }

    fn not_worth_the_trip(&self, task: usize, slot: &Slot) -> Reason {
        let (worth, who) = (self.problem.job(slot.job).gain, self.who(slot.technician));
        let (cost, loss) = (words::amount(worth - slot.merit.gain), words::amount(slot.merit.gain.abs()));
        let outsourcing = self.day.tasks[task].outsource_cost;
        let mut text = match outsourcing > 0.0 {
            true => format!(
                "Outsourcing it costs {}; the cheapest way to add it, to the route of {who}, comes out {loss} worse.",
                words::amount(outsourcing)
            ),
            false => format!(
                "It is worth {}, and the cheapest way to add it, to the route of {who}, costs {cost}.",
                words::amount(worth)
            ),
        };
        if self.day.weights.served > 0.0 {
            let value = self.day.tasks[task].value + (2.0 * NOTICEABLE - slot.merit.gain) / self.day.weights.served;
            text += &format!(" It would pay with a value of {}.", value.ceil());
        }
        Cause::NotWorthIt.because(text)
    }

    fn fits_by_dropping(&self, slot: &Slot) -> Reason {
        let (dropped, who) = (self.dropped(slot), self.who(slot.technician));
        let place = format!("{}, on the route of {who}", self.list_of(dropped.iter().copied()));
        if slot.merit.protected < 0 {
            let is_required = dropped.iter().any(|&task| self.problem.required[task]);
            let work = if is_required { "required work" } else { "work that other tasks depend on" };
            return Cause::NoRoom.because(format!("Fits only by dropping {work}: {place}."));
        }
        Cause::NotWorthIt.because(match -slot.merit.gain {
            loss if loss > NOTICEABLE => {
                format!("Fits only by dropping work worth {} more: {place}.", words::amount(loss))
            }
            _ => format!("Fits only by dropping work worth as much: {place}."),
        })
    }

    fn fits_nowhere(&self, task: usize) -> Reason {
        let fits_alone = self.openings(task).any(|(_, id)| self.works_alone(self.problem.job(id)));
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

    fn higher_limits(&self, technician: usize, usage: Usage) -> String {
        let demand = Demand {
            load: usage.load.unsigned_abs(),
            tasks: usage.tasks.unsigned_abs().into(),
            driving: Duration(usage.driving.into()),
            distance: Metres(usage.metres),
        };
        let demand = self.day.progress(TechnicianIndex(technician)).used + demand;
        let clauses = demand.raised_limits(&self.day.technicians[technician]);
        format!(" {} could add it if {}.", self.who(technician), words::list(clauses))
    }
}
