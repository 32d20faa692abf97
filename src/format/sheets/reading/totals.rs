//! Reads the contracted and the most hours of several days together.

use super::calendar::Calendar;
use super::field::Field;
use super::record::Record;
use super::rota::Rota;
use crate::format::limits;
use crate::format::sheets::Meaning::{self, *};
use crate::model::{self, DutyTotal, DutyTotals};

/// Gives someone the hours in their own row, once absences are out of their shifts.
pub(super) fn of_weeks(who: &mut model::Technician, rota: &Rota, calendar: &Calendar) {
    let worked = || who.shifts.iter().filter_map(|shift| Some((shift.day, shift.hours.as_ref()?.length())));
    let weekly = |meaning: Meaning| {
        let field = rota.record.field(meaning)?;
        let whole = field.duration()?;
        let week = |(monday, full): (i64, &model::Duration)| {
            let days = [monday.max(0) as u32, ((monday + 6) as u32).min(calendar.count - 1)];
            let hours: i64 = worked().filter(|(day, _)| (days[0]..=days[1]).contains(day)).map(|(_, it)| it.0).sum();
            if (1..full.0).contains(&hours) {
                field.warn_among("scaled", "is scaled down for a week that has leave, or is only partly planned.");
            }
            let scaled = (whole.minutes() * hours as f64 / full.0 as f64).round() as i64 * 60;
            let duration = if hours < full.0 { model::Duration(scaled) } else { whole };
            (hours > 0).then_some(DutyTotal { days: Some(days), duration })
        };
        Some(calendar.mondays().zip(&rota.full_weeks).filter_map(week).collect::<Vec<_>>())
    };
    let daily = rota.record.field(Contracted);
    let mut contracted = match weekly(WeeklyContracted) {
        Some(weeks) => {
            daily.inspect(|field| {
                field.warn_among("weekly", "is not used, since they have contracted hours for the week.")
            });
            weeks
        }
        None => {
            let duration = daily.and_then(Field::duration).unwrap_or_default();
            let days = worked().filter(|(_, hours)| hours.0 > 0);
            days.map(|(day, _)| DutyTotal { days: Some([day, day]), duration }).collect()
        }
    };
    contracted.retain(|total| total.duration.0 > 0);
    contracted.dedup();
    (who.contracted, who.max_total_duty) =
        (DutyTotals(contracted), DutyTotals(weekly(WeeklyMaxDuty).unwrap_or_default()));
}

/// Adds a row of a table of total hours. These are not scaled. With no date, they are for all the days.
pub(super) fn add(who: &mut model::Technician, record: Record, calendar: &Calendar) -> Option<()> {
    let day = |meaning| record.field(meaning).and_then(Field::moment).map(|it| calendar.days_to(it.date));
    let days = match (day(Date), day(LastDate)) {
        (None, None) => None,
        (Some(first), Some(last)) if last < first => {
            record.refuse("the period ends before it begins. Correct one of its dates.")?
        }
        (first, last) => {
            let last = u32::try_from(last.or(first)?).ok()?;
            Some([first.unwrap_or(0).max(0) as u32, last].map(|day| day.min(*limits::DAYS.end())))
        }
    };
    for (meaning, totals) in [(TotalContracted, &mut who.contracted), (TotalMaxDuty, &mut who.max_total_duty)] {
        let Some(field) = record.field(meaning) else { continue };
        let overlaps = |other: &DutyTotal| other.days.zip(days).is_none_or(|([a, b], [c, d])| a <= d && c <= b);
        if totals.iter().any(overlaps) || totals.len() >= limits::PERIODS {
            return field.refuse("is for a day that has such hours already. Give each day one row.");
        }
        totals.0.push(DutyTotal { days, duration: field.duration()? });
    }
    Some(())
}
