//! What a technician's rows say of one day.

use super::calendar::Calendar;
use super::frame::Frame;
use super::record::Record;
use super::{breaks, hours, terms};
use crate::format::limits;
use crate::format::sheets::Meaning::{OvertimeAfter, OvertimeCost};
use crate::model::{Break, Overtime, Periods};

/// Its times count from the day's own midnight. Leave is not yet taken out.
pub(super) struct Workday {
    pub(super) hours: Periods,
    pub(super) breaks: Vec<Break>,
    pub(super) overtime: Option<Overtime>,
}

impl Workday {
    /// `shifts` are the day's rows in a table of shifts, which then gives the hours.
    pub(super) fn read(record: Record, shifts: Option<&[Record]>, calendar: &Calendar, wage: f64) -> Self {
        let mut hours = match shifts {
            Some(_) if hours::is_off(record, &[], calendar) => Periods::default(),
            Some(rows) => Periods::merged(rows.iter().flat_map(|&row| hours::of(row, calendar).to_vec()).collect()),
            None => hours::of(record, calendar),
        };
        let rows = || shifts.into_iter().flatten().copied();
        let of_rows = rows().flat_map(|row| breaks::read(row, record, calendar, hours.span()));
        let mut breaks: Vec<_> = of_rows.take(limits::BREAKS).collect();
        if breaks.is_empty() {
            breaks = breaks::read(record, record, calendar, hours.span());
        }
        let frame = Frame::new(calendar, hours.span().into_iter());
        let overtime = match rows().find(|row| row.filled(OvertimeAfter).or(row.filled(OvertimeCost)).is_some()) {
            Some(row) => terms::overtime(row, &mut hours, frame, wage),
            None => terms::overtime(record, &mut hours, frame, wage),
        };
        Self { hours, breaks, overtime }
    }
}
