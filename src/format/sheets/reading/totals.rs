//! Reads the contracted and the most hours of several days together.

use super::calendar::Calendar;
use super::field::Field;
use super::record::Record;
use super::rota::Rota;
use crate::format::limits;
use crate::format::sheets::Meaning::{self, *};
use crate::model::{self, DutyTotal, DutyTotals};

/// Gives everyone the hours in their own rows, once absences are out of their shifts.
pub(super) fn of_weeks(crew: &mut [model::Technician], rotas: &[Rota], calendar: &Calendar) {
    let days = || crew.iter().flat_map(|who| &who.shifts).map(|shift| shift.day);
    let last_day = |monday: i64| days().filter(|&day| (monday..monday + 7).contains(&day.into())).max();
    let last_days: Vec<Option<u32>> = calendar.mondays().map(last_day).collect();
    crew.iter_mut().zip(rotas).for_each(|(who, rota)| of_one(who, rota, &last_days, calendar));
}

/// `last_days` has the last day of each calendar week on which anyone works.
fn of_one(who: &mut model::Technician, rota: &Rota, last_days: &[Option<u32>], calendar: &Calendar) {
    let worked = || who.shifts.iter().filter_map(|shift| Some((shift.day, shift.hours.as_ref()?.length())));
    let weekly = |meaning: Meaning| {
        let field = rota.record.field(meaning)?;
        let whole = field.duration()?;
        let week = |(week, (monday, full)): (usize, (i64, &model::Duration))| {
            let shifts = || worked().filter(|&(day, hours)| (monday..monday + 7).contains(&day.into()) && hours.0 > 0);
            // It ends with the crew's week, so that a shift which is added for someone on a day off counts too.
            let days = [monday.max(0) as u32, last_days[week]?];
            let hours: i64 = shifts().map(|(_, hours)| hours.0).sum();
            if (1..full.0).contains(&hours) {
                field.warn_among("scaled", "is scaled down for a week that has leave, or is only partly planned.");
            }
            let scaled = || (whole.minutes() * hours as f64 / full.0 as f64).round() as i64 * 60;
            let duration = if hours < full.0 { model::Duration(scaled()) } else { whole };
            (hours > 0).then_some(DutyTotal { days: Some(days), duration })
        };
        Some(calendar.mondays().zip(&rota.full_weeks).enumerate().filter_map(week).collect::<Vec<_>>())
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
