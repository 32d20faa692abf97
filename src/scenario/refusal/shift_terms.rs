//! Changes the hours, breaks or territories of one shift, and of no other.

use super::super::change::minute;
use super::next_minute;
use crate::model::{Break, Day, Duration, Period, Periods, ShiftIndex, Technician, TechnicianIndex, Time};

/// Lets `change` edit what holds in a shift, and writes the difference into that shift's own keys. `None`, and no
/// change, if a file could not say the result.
pub(super) fn change_terms<T>(
    day: &mut Day,
    shift: ShiftIndex,
    change: impl FnOnce(&mut Technician) -> Option<T>,
) -> Option<T> {
    let (old, person) = (day[shift].clone(), day[shift.technician].clone());
    let mut new = old.clone();
    let outcome = change(&mut new)?;
    let who = &mut day.technicians[shift.technician.0];
    let Some(own) = who.shifts.get_mut(shift.position) else {
        *who = new;
        return Some(outcome);
    };
    let sooner = Time::midnight(own.day) - Time(0);
    let in_day = |period: Period| Period { from: period.from - sooner, to: period.to - sooner };
    new.hours.iter().all(|&period| in_day(period).from >= Time(0)).then_some(())?;
    if new.hours != old.hours {
        own.hours = Some(Periods::merged(new.hours.iter().copied().map(in_day).collect()));
    }
    if new.territories != old.territories {
        own.territories = new.territories;
    }
    day.resolve_shifts();
    // Longer hours could also bring in a usual break that the shift did not have.
    if day[shift].breaks != new.breaks {
        let breaks = new.breaks.iter().map(|rule| Break { start_window: in_day(rule.start_window), ..*rule });
        day.technicians[shift.technician.0].shifts[shift.position].breaks = Some(breaks.collect());
        day.resolve_shifts();
    }
    if !keeps_shifts_apart(day, shift.technician) {
        day.technicians[shift.technician.0] = person;
        return None;
    }
    Some(outcome)
}

/// Whether no two of someone's shifts overlap.
pub(super) fn keeps_shifts_apart(day: &Day, technician: TechnicianIndex) -> bool {
    let mut spans: Vec<_> = day.shifts_of(technician).filter_map(|shift| day[shift].hours.span()).collect();
    spans.sort_unstable();
    spans.windows(2).all(|pair| pair[0].to <= pair[1].from)
}

/// Stretches the nearest of the periods over this time, to whole minutes, and gives it. Over several days, one that
/// lies on another day is left alone, and the time becomes a period of its own.
pub(in crate::scenario) fn widen(periods: &mut Periods, from: Time, to: Time, is_dated: bool) -> Option<Period> {
    let needed = Period { from: within_limits(minute(from))?, to: within_limits(next_minute(to))? };
    let distance = |period: &&Period| (period.from - needed.to).max(needed.from - period.to);
    let near = periods.iter().filter(|&&period| !is_dated || share_a_day(period, needed));
    let nearest = near.min_by_key(distance).unwrap_or(&needed);
    let wide = Period { from: nearest.from.min(needed.from), to: nearest.to.max(needed.to) };
    *periods = Periods::merged(periods.iter().copied().chain([wide]).collect());
    Some(wide)
}

/// A period that ends at midnight has nothing of the next day.
pub(in crate::scenario) fn share_a_day(one: Period, other: Period) -> bool {
    let last_day = |period: Period| period.from.max(period.to - Duration(1)).day();
    one.from.day() <= last_day(other) && other.from.day() <= last_day(one)
}

/// `08:00–12:00`, with its day or days where there are several.
pub(super) fn period_name(day: &Day, Period { from, to }: Period) -> String {
    let (from, to) = (minute(from), minute(to));
    match day.has_several_days() {
        false => format!("{from}–{to}"),
        true if from.day() == to.day() => format!("{}–{}", from.of_day(), day.time_name(to)),
        true => format!("{} until {}", day.time_name(from), day.time_name(to)),
    }
}

pub(super) fn within_limits(time: Time) -> Option<Time> {
    (Time(0)..=Time::LATEST).contains(&time).then_some(time)
}
