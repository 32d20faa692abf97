//! The rest of a plan of several days, once the first is dropped.

use std::collections::HashMap;
use std::sync::Arc;

use super::super::{Clock, Ledger, Scenario, ids};
use super::outcome::Outcome;
use crate::check::{StatedPlan, StatedRoute, StatedVisit};
use crate::model::{Day, Duration, ScheduledRoute, ScheduledVisit, TaskIndex};

impl Scenario {
    /// The `next` day with what `plan` has for the days after `today`'s first. Give the [rolled](Day::rolled) day, which
    /// sheets may have joined: what happened today is applied to them too. What no longer fits is repaired.
    ///
    /// Where `today` has no [later shifts](Day::has_later_shifts), nothing is planned.
    pub fn after_roll(today: &Day, plan: &StatedPlan, next: Day) -> Self {
        let outcome = Outcome::of(today, plan);
        if !outcome.moves_on {
            return Self::new(next);
        }
        let blank = outcome.blank(next);
        Self { clock: Clock::at(plan.now()).a_day_on(&blank.day), ..blank }.with_rest_of(&outcome)
    }

    /// This scenario a day on, as [`Scenario::after_roll`] has it for its [next day](Scenario::next_day). It also keeps
    /// what people have heard of the later days and the cost of a change, and the time now if that is on a later day.
    pub fn moved_on(&self, next: Day) -> Self {
        let outcome = Outcome::of(&self.day, &self.stated());
        if !outcome.moves_on {
            return Self::new(next);
        }
        let blank = outcome.blank(next);
        let tasks = self.task_indices().map(|task| (task, &*self.day[task].id));
        let came = tasks.filter_map(|(task, id)| Some((id, &*self.day[outcome.made(task)?.technician].id))).collect();
        let ledger = self.ledger.clone().map(|mut ledger| {
            Ledger::remember_contacts(&mut ledger, &self.day, &blank.day);
            Arc::new(ledger.a_day_on(&came))
        });
        Self { clock: self.clock.a_day_on(&blank.day), ledger, change_cost: self.change_cost, ..blank }
            .with_rest_of(&outcome)
    }

    fn with_rest_of(&self, outcome: &Outcome<'_>) -> Self {
        let plan = outcome.rest();
        let kept = self.with_schedule(&ids::resolve(&self.day, &plan));
        kept.filter(|_| ids::orphans(&self.day, &plan).is_empty())
            .unwrap_or_else(|| self.repaired(self.day.clone(), &plan, self.clock.clone(), &[]))
    }
}

impl Outcome<'_> {
    /// `next` with nothing planned. Sheets that have joined it knew nothing of today, so that is applied again.
    fn blank(&self, mut next: Day) -> Scenario {
        let rolled = self.next_day();
        if next != rolled {
            self.bind(&mut next);
            keep_faces(&rolled, &mut next);
            keep_duty_worked(&rolled, &mut next);
            next.identity = rolled.identity;
        }
        Scenario::new(next)
    }

    /// The routes of the later days, a day nearer.
    fn rest(&self) -> StatedPlan {
        let day = self.day;
        let visit = |visit: &ScheduledVisit| StatedVisit {
            task: day[visit.task].id.clone(),
            start: visit.start - Duration::DAY,
            is_past: true,
        };
        let route = |route: &ScheduledRoute| StatedRoute {
            technician: day[route.technician].id.clone(),
            shift: day.shifts_of(route.technician).take(route.position).filter(|&shift| day.day_of(shift) > 0).count(),
            visits: route.visits.iter().filter(|it| self.later_visit(it.task).is_some()).map(visit).collect(),
            breaks: route.breaks.iter().map(|start| start.map(|start| start - Duration::DAY)).collect(),
        };
        let later = self.schedule.routes.iter().filter(|route| day.day_of(route.shift()) > 0);
        StatedPlan::without_claims(None, later.map(route).collect())
    }
}

/// Each list of `next` knows those whom its tasks know in the `rolled` day.
fn keep_faces(rolled: &Day, next: &mut Day) {
    let lists = rolled.continuity.iter();
    let known: HashMap<&str, _> =
        lists.flat_map(|list| list.tasks.iter().map(move |&task| (&*rolled[task].id, &list.known))).collect();
    let crew: Vec<_> = rolled.technicians.iter().map(|who| next.find_technician(&who.id)).collect();
    for list in &mut next.continuity {
        let faces = list.tasks.iter().find_map(|&TaskIndex(task)| known.get(&*next.tasks[task].id).copied());
        for who in faces.into_iter().flatten().filter_map(|who| crew[who.0]) {
            list.known.extend((!list.known.contains(&who)).then_some(who));
        }
    }
}

/// Sheets scale the hours of a week that has begun, but the `rolled` day knows how many are left.
fn keep_duty_worked(rolled: &Day, next: &mut Day) {
    let crew: HashMap<&str, _> = rolled.technicians.iter().map(|who| (&*who.id, who)).collect();
    for who in &mut next.technicians {
        let Some(was) = crew.get(&*who.id) else { continue };
        for (totals, left) in [(&mut who.contracted, &was.contracted), (&mut who.max_total_duty, &was.max_total_duty)] {
            for total in totals.0.iter_mut().filter(|total| total.days.is_some() && total.covers(0)) {
                *total = left.iter().copied().find(|left| left.days == total.days).unwrap_or(*total);
            }
        }
    }
}
