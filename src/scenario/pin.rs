//! What a drop pins, so that solving keeps the planner's choice. A pin cannot name a day, so a start holds that.

use super::partial::PartialPlan;
use super::target::Scope;
use super::{Lifted, Scenario, Target, ids};
use crate::model::{Fixing, Period, ShiftIndex, Time};

impl Lifted {
    /// The scenario with the task where `partial` has it, and pinned as a drop on `target` asks.
    pub(super) fn settled(&self, partial: &PartialPlan, target: Target) -> Scenario {
        self.settled_with(partial, |day, shift, start| {
            if self.pins {
                let (was, technician) = (self.scenario.day[self.task].pin, shift.technician);
                let former = ids::visit_of(&self.scenario.schedule, self.task).map(|(technician, _)| technician);
                let is_along_row = former == Some(technician) && target.start.is_some();
                let names_them = match target.scope {
                    Scope::AnyoneOn(_) => was.technician == Some(technician),
                    _ => !is_along_row || was.technician.is_some(),
                };
                let names_start = is_along_row || (was.start.is_some() && target.start.is_some());
                day.tasks[self.task.0].pin = Fixing {
                    technician: names_them.then_some(technician),
                    start: (names_start || self.pin_holds_day(shift, target)).then_some(start),
                };
            }
        })
    }

    /// A start that is pinned though the planner did not choose it is the one that the task had, if that is as good,
    /// and else a round one.
    pub(super) fn ready_to_pin(&self, partial: PartialPlan, target: Target) -> PartialPlan {
        let visit = partial.visit(self.task.0).filter(|&(shift, _)| self.pin_holds_day(shift, target));
        let Some((_, start)) = visit.filter(|_| self.pins && target.start.is_none()) else { return partial };
        let old = ids::visit_of(&self.scenario.schedule, self.task).and_then(|it| partial.shifted(self.hold(it.1)));
        (old.filter(|old| !partial.score().beats(old.score())))
            .or_else(|| self.rounded(&partial, start, Period { from: Time(0), to: Time::LATEST }))
            .unwrap_or(partial)
    }

    /// Whether only a pinned start can keep the task in the shift that it was dropped in.
    fn pin_holds_day(&self, shift: ShiftIndex, target: Target) -> bool {
        let mut others = self.day.shifts_of(shift.technician).filter(|&other| other != shift);
        matches!(target.scope, Scope::AnyoneOn(_)) || others.any(|other| self.may_go_in(other))
    }
}
