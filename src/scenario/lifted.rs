//! A task in the planner's hand: out of its route, on its way to another place.

use std::cmp::Reverse;
use std::sync::Arc;

use super::partial::{Among, Companion, Hold, PartialPlan, Totals};
use super::target::Scope;
use super::{Proposal, Refusal, Scenario, Slot, Span, Target, ids};
use crate::model::{Day, Duration, Period, ScheduledVisit, ShiftIndex, TaskIndex, TechnicianIndex, Time};
use crate::past::Split;

/// For one place of a task, so many placings of the tasks that go with it are shown.
const MOST_COMPLETIONS: usize = 3;

/// A task taken out of its plan, with those that start together with it. Nothing changes until a drop is accepted.
pub struct Lifted {
    pub(super) scenario: Scenario,
    pub(super) task: TaskIndex,
    /// The task and its partners.
    pub(super) group: Vec<TaskIndex>,
    /// The whole day, with the task free to go anywhere that its rules allow.
    pub(super) day: Arc<Day>,
    pub(super) split: Split,
    /// The rest of that day without the task and its companions.
    pub(super) partial: PartialPlan,
    pub(super) companions: Vec<Companion>,
    /// The shift whose route cannot be driven without the task.
    pub(super) bound_to: Option<ShiftIndex>,
    /// Whether a drop pins the task where it lands.
    pub(super) pins: bool,
    pub(super) before: Totals,
    /// Whether the other tasks too have their jobs in every shift, as they need to make room.
    pub(super) has_all_jobs: bool,
}

impl Lifted {
    /// Every stretch in which the task may start, with no other visit reassigned, reordered or dropped.
    pub fn spans(&self) -> Vec<Span> {
        self.spans_among(Among::ALL)
    }

    /// Those in the shifts of one day.
    pub fn spans_on(&self, day: u32) -> Vec<Span> {
        self.spans_among(Among::day(day))
    }

    pub(super) fn spans_among(&self, among: Among) -> Vec<Span> {
        let mut spans = Vec::new();
        for partial in self.each_placing(&self.partial, among) {
            let slot_at = |start: Time| match self.slot(&partial).filter(|slot| slot.start == start) {
                Some(slot) => Some(slot),
                None => self.slot(&partial.shifted(self.hold(start))?),
            };
            let periods = partial.legal_starts(self.task.0).into_iter();
            spans.extend(periods.filter_map(|starts| Some(Span { first: slot_at(starts.from)?, starts })));
        }
        spans
    }

    /// Where a drop on each shift would land, best first. A shift that has no room has none.
    pub fn best_slots(&self) -> Vec<Slot> {
        let mut slots: Vec<_> = self
            .day
            .shifts()
            .filter(|&shift| self.may_go_in(shift))
            .filter_map(|shift| self.preview(Target::in_shift(shift, None)))
            .collect();
        slots.sort_by(|a, b| b.cost.change.total_cmp(&a.cost.change));
        slots
    }

    /// A day with anyone, unless nobody works then. Its technician has the best slot, or else comes nearest to one.
    pub fn target_on(&self, day: u32) -> Option<Target> {
        let best = self.each_placing(&self.partial, Among::day(day)).min_by(PartialPlan::rank);
        let technician = best.and_then(|partial| partial.who(self.task.0)).or_else(|| self.likeliest_on(day))?;
        Some(Target { technician, start: None, scope: Scope::AnyoneOn(day) })
    }

    /// Of those who work on a day, one who may do the task, or else has its skills, and has the most time to spare.
    fn likeliest_on(&self, number: u32) -> Option<TechnicianIndex> {
        let (day, task) = (&*self.day, &self.day[self.task]);
        let shifts = day.shifts().filter(|&shift| day.day_of(shift) == number && !day[shift].hours.is_empty());
        let likeliest = shifts.min_by_key(|&shift| {
            let lacking =
                task.skills.iter().filter(|&(skill, level)| day[shift].skills.get(skill).unwrap_or(&0) < level);
            let work: Duration = self.visits_of(shift).iter().map(|visit| day[visit.task].duration).sum();
            let spare =
                self.partial.spare_duty(shift).into_iter().fold(day[shift].hours.length() - work, Duration::min);
            (!self.may_go_in(shift), lacking.count(), Reverse(spare))
        });
        likeliest.map(|shift| shift.technician)
    }

    /// Whether the shift could do the task if it had no other.
    pub(super) fn may_go_in(&self, shift: ShiftIndex) -> bool {
        let problem = self.partial.problem();
        problem.shift_of(shift).is_some_and(|shift| problem.job_id(problem.shifts[shift].class, self.task.0).is_some())
    }

    /// Where a drop would land and what it would cost, unless it would be refused.
    pub fn preview(&self, target: Target) -> Option<Slot> {
        self.slot(&self.landing(target)?)
    }

    /// Drops the task. Along its own row that pins its start, and on another its technician. Where they could also do
    /// it in another shift, the start is pinned too. A drop on a day with anyone pins only the start.
    ///
    /// # Errors
    ///
    /// Names the rules that the drop would break, and the ways out.
    pub fn put(&self, target: Target) -> Result<Proposal, Refusal> {
        match self.landing(target) {
            Some(partial) => Ok(self.scenario.leading_to(self.settled(&partial, target))),
            None => Err(self.refusal(target)),
        }
    }

    /// Each free place of the task, with places for its companions.
    pub(super) fn placings(&self, from: &PartialPlan, among: Among) -> Vec<PartialPlan> {
        self.each_placing(from, among).collect()
    }

    /// The same, each made only when it is asked for. The task's own best place comes first.
    pub(super) fn each_placing(&self, from: &PartialPlan, among: Among) -> impl Iterator<Item = PartialPlan> + use<'_> {
        let openings = self.open_to(among).map(|among| from.openings(self.task.0, among));
        openings.into_iter().flatten().flat_map(|partial| partial.completions(&self.companions, MOST_COMPLETIONS))
    }

    /// Plans that have the task and these companions by displacing others, best first.
    pub(super) fn rooms(&self, starts: Option<Period>, among: Among, companions: &[Companion]) -> Vec<PartialPlan> {
        let free = self.able_to_displace(among).map_or_else(|| self.partial.clone(), |lifted| lifted.partial);
        let held = starts.map(|starts| free.holding(self.hold_within(starts))).unwrap_or(free);
        self.open_to(among).map(|among| held.rooms(self.task.0, among, companions)).unwrap_or_default()
    }

    /// Those of these shifts that the task is free to go to.
    pub(super) fn open_to(&self, among: Among) -> Option<Among> {
        self.bound_to.map_or(Some(among), |shift| among.has(&self.day, shift).then(|| Among::shift(shift)))
    }

    /// A drop at a time lands between the visits that it was dropped between, or as near there as fits.
    pub(super) fn landing(&self, target: Target) -> Option<PartialPlan> {
        let distance = |partial: &PartialPlan| {
            let natural = self.position_at(partial.shift_index(self.task.0)?, target.start?);
            Some(natural.abs_diff(partial.position(self.task.0)?))
        };
        let placings = self.each_placing(&self.held_at(target.start), target.among(&self.day));
        let best = placings.min_by(|a, b| distance(a).cmp(&distance(b)).then(a.rank(b)))?;
        Some(self.ready_to_pin(best, target))
    }

    /// The shift's visits that are not in hand.
    pub(super) fn visits_of(&self, shift: ShiftIndex) -> Vec<ScheduledVisit> {
        let routes = self.split.remaining.routes.iter().filter(|route| route.shift() == shift);
        routes.flat_map(|route| &route.visits).copied().filter(|visit| !self.group.contains(&visit.task)).collect()
    }

    /// A task dropped at `start` comes after the visits that are half done by then.
    pub(super) fn position_at(&self, shift: ShiftIndex, start: Time) -> usize {
        let middle = |visit: &ScheduledVisit| visit.start + Duration(self.day[visit.task].duration.0 / 2);
        self.visits_of(shift).iter().take_while(|visit| middle(visit) <= start).count()
    }

    /// The tasks that start together with the one in hand.
    pub fn partners(&self) -> impl Iterator<Item = TaskIndex> {
        self.group.iter().copied().filter(|&task| task != self.task)
    }

    pub(super) fn held_at(&self, start: Option<Time>) -> PartialPlan {
        start.map_or_else(|| self.partial.clone(), |start| self.partial.holding(self.hold(start)))
    }

    pub(super) fn hold(&self, start: Time) -> Hold {
        self.hold_within(Period { from: start, to: start })
    }

    pub(super) fn slot(&self, partial: &PartialPlan) -> Option<Slot> {
        Slot::of(partial, self.task.0, self.before)
    }

    /// The scenario with the task where `partial` has it, after `fix` has recorded that visit in the day.
    pub(super) fn settled_with(&self, partial: &PartialPlan, fix: impl FnOnce(&mut Day, ShiftIndex, Time)) -> Scenario {
        let mut starts = self.scenario.starts_to_keep(&self.day, &self.scenario.stated());
        // What comes into the plan starts where it was shown.
        for task in self.companions.iter().map(|companion| companion.0).chain([self.task.0]) {
            starts[task].get_or_insert(Time(0));
        }
        let rest = partial.schedule(starts, false);
        let mut day = Day::clone(&self.day);
        if let Some((shift, (_, start))) = ids::shift_of(&rest, self.task).zip(ids::visit_of(&rest, self.task)) {
            let was_pinned =
                |partner: &TaskIndex| self.scenario.day.tasks.get(partner.0).is_some_and(|was| was.pin.start.is_some());
            for partner in self.partners().filter(was_pinned) {
                day.tasks[partner.0].pin.start = Some(start);
            }
            fix(&mut day, shift, start);
        }
        self.scenario.with(Arc::new(day), self.split.whole(&rest))
    }
}
