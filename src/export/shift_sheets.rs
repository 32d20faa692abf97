//! The tables of a day's workbook that are about several days: its shifts, and the hours of some days together.

use super::day_dates::Dates;
use super::day_sheets::{Row, Writer, header, minutes, row, territories};
use super::sheet::{Cell, Sheet};
use crate::format::sheets::{Kind, Meaning::*};
use crate::model::{self, Day, DutyTotal, Period, ShiftIndex, Time};

/// Those that the day has something for.
pub(super) fn of(day: &Day, writer: &Writer) -> impl Iterator<Item = Sheet> + use<> {
    let shifts = writer.dates.map(|dates| shifts(day, writer, dates));
    shifts.into_iter().chain([totals(day, writer.dates)]).filter(|sheet| !sheet.rows.is_empty())
}

/// A row has its hours, breaks and overtime, and whatever else is not as in the technician's own row.
fn shifts(day: &Day, writer: &Writer, dates: Dates) -> Sheet {
    let worked = |&shift: &ShiftIndex| !day[shift].hours.is_empty();
    let rows = day.shifts().filter(worked).map(|shift| {
        let (who, terms, on) = (&day[shift.technician], &day[shift], day.day_of(shift));
        let of_day: Vec<_> =
            day.shifts_of(shift.technician).filter(|other| worked(other) && day.day_of(*other) == on).collect();
        let number = of_day.iter().position(|&other| other == shift).filter(|_| of_day.len() > 1);
        let own = |time: Time| Time(time.0 - Time::midnight(on).0);
        let hours: Vec<Period> = terms.hours.iter().map(|it| Period { from: own(it.from), to: own(it.to) }).collect();
        // In a night shift, a time without a date may be read as that of the next morning.
        let is_night = hours.last().is_some_and(|last| last.to > Time::midnight(1));
        let time = |time: Time| if is_night { dates.time(time) } else { own(time).into() };
        let has_own_bases = (terms.start, terms.end) != (who.start, who.end);
        let mut cells: Row = row([
            (Technician, (&who.id).into()),
            (Date, dates.day(on.into())),
            (RouteNumber, number.map(|number| (number + 1) as f64).into()),
        ]);
        cells.extend(writer.hours(&hours));
        cells.extend(row([
            (Site, terms.start.filter(|_| has_own_bases).map(|place| &day[place].id).into()),
            (EndSite, has_own_bases.then(|| terms.end.map_or("anywhere", |place| &day[place].id)).into()),
        ]));
        cells.extend(writer.breaks(&terms.breaks, time));
        cells.extend(row([
            (OvertimeAfter, terms.overtime.map(|overtime| time(overtime.after)).into()),
            (OvertimeCost, terms.overtime.map(|overtime| overtime.cost_per_minute).into()),
            (FixedCost, (terms.fixed_cost != who.fixed_cost).then_some(terms.fixed_cost).into()),
            (
                Territories,
                (terms.territories != who.territories).then(|| territories(terms.territories.as_ref())).into(),
            ),
        ]));
        cells
    });
    let rows: Vec<Row> = rows.collect();
    let headers = rows.first().into_iter().flatten().map(|(header, _)| header.clone()).collect();
    let rows = rows.into_iter().map(|row| row.into_iter().map(|(_, cell)| cell).collect()).collect();
    Sheet { name: Kind::Shifts.name().to_owned(), headers, meanings: Vec::new(), rows }.without_empty_columns(|_| false)
}

/// On one day, contracted hours are in the technician's own row.
fn totals(day: &Day, dates: Option<Dates>) -> Sheet {
    let row = |who: &model::Technician, total: &DutyTotal, is_contracted: bool| {
        let date = |end: usize| dates.zip(total.days).map(|(dates, days)| dates.day(days[end].into())).into();
        let hours = |is_shown: bool| Cell::from(is_shown.then(|| minutes(total.duration)));
        [(&who.id).into(), date(0), date(1), hours(is_contracted), hours(!is_contracted)]
    };
    let rows = day.technicians.iter().flat_map(|who| {
        let contracted = who.contracted.iter().filter(|_| dates.is_some()).map(|total| row(who, total, true));
        let most = who.max_total_duty.iter().filter(|total| dates.is_some() || total.covers(0));
        contracted.chain(most.map(|total| row(who, total, false)))
    });
    let headers = [Technician, Date, LastDate, TotalContracted, TotalMaxDuty].map(header);
    Sheet::new(Kind::TotalHours.name(), headers.each_ref().map(String::as_str), rows).without_empty_columns(|_| false)
}
