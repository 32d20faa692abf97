//! A drop on a day on which the technician does not work.

use std::sync::Arc;

use super::super::{Lifted, Target};
use super::shift_terms::{keeps_shifts_apart, period_name};
use super::{Refusal, Remedy, WayOut};
use crate::format::too_many_shifts;
use crate::model::{Day, Shift, ShiftIndex, TechnicianIndex, Time};

impl Lifted {
    pub(super) fn refusal_of_day_off(&self, target: Target) -> Refusal {
        let (who, number) = (self.day[target.technician].label(), target.day(&self.day));
        let reason = match number {
            Some(number) => format!("{who} does not work on {}.", self.day.day_name(number)),
            None => format!("{who} is absent."),
        };
        let added = number.and_then(|number| self.in_added_shift(target, number));
        Refusal { ways_out: self.nearest_slot(target).into_iter().chain(added).collect(), ..Refusal::because(reason) }
    }

    fn in_added_shift(&self, target: Target, number: u32) -> Option<WayOut> {
        let mut day = Day::clone(&self.day);
        let shift = add_shift(&mut day, target.technician, number)?;
        let (who, hours) = (day[shift].label(), period_name(&day, day[shift].hours.span()?));
        let summary = format!("Change the day: give {who} a shift, {hours}.");
        let lifted = self.in_version(Arc::new(day))?;
        let target = Target::in_shift(shift, target.start);
        let proposal = self.scenario.leading_to(lifted.settled(&lifted.landing(target)?, target));
        Some(WayOut { remedy: Remedy::Relax, summary, proposal })
    }
}

/// Gives someone their usual shift on a day of the file, or else one like their nearest. No other changes its position.
fn add_shift(day: &mut Day, technician: TechnicianIndex, number: u32) -> Option<ShiftIndex> {
    (number < day.day_count()).then_some(())?;
    let who = &mut day.technicians[technician.0];
    if who.shifts.is_empty() {
        who.shifts.push(Shift::default());
    }
    let has_hours = |shift: &Shift| !shift.hours.as_ref().unwrap_or(&who.hours).is_empty();
    let like = match who.hours.is_empty() {
        true => who.shifts.iter().filter(|it| has_hours(it)).min_by_key(|it| it.day.abs_diff(number))?.clone(),
        false => Shift::default(),
    };
    let position = match who.shifts.iter().position(|shift| shift.day == number && !has_hours(shift)) {
        Some(position) => position,
        None => {
            who.shifts.push(Shift::default());
            who.shifts.len() - 1
        }
    };
    who.shifts[position] = Shift { day: number, ..like };
    day.resolve_shifts();
    let shift = ShiftIndex { technician, position };
    let is_in_file =
        day[shift].hours.span()?.to <= Time::LATEST && too_many_shifts(day.tasks.len(), &day.technicians).is_none();
    (is_in_file && keeps_shifts_apart(day, technician)).then_some(shift)
}
