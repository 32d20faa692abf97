//! Reads who is to make a visit and when: as promised, as pinned, as it happened, and as the firm has planned it.

use super::calendar::{Edge, moment};
use super::field::Field;
use super::frame::Frame;
use super::record::Record;
use super::register::Found;
use super::technicians::Staff;
use super::timing;
use super::visits::Visit;
use crate::format::OwnVisit;
use crate::format::sheets::Meaning::{self, *};
use crate::format::sheets::value::words::ANYONE;
use crate::model::{Actual, Fixing, Time};

pub(super) struct Fixings<'r, 'a> {
    pub(super) record: Record<'a>,
    pub(super) staff: &'r Staff<'r>,
    pub(super) frame: Frame<'r>,
    pub(super) visit: &'r Visit,
}

impl Fixings<'_, '_> {
    pub(super) fn appointment(&self) -> Fixing {
        self.fixing([FixedTechnician, FixedStart])
    }

    fn fixing(&self, [technician, start]: [Meaning; 2]) -> Fixing {
        let is_daily = start == FixedStart && timing::is_start_daily(self.record, self.visit);
        let start = self.record.field(start).filter(|field| !is_daily && ANYONE.find(field.text()).is_none());
        Fixing {
            technician: self.staff.sent(self.record, technician).first().copied(),
            start: start.and_then(|field| self.time(field)),
        }
    }

    fn time(&self, field: Field) -> Option<Time> {
        // A date alone has said which day the task is for.
        field.moment()?.time?;
        let start = self.frame.instant_on(field, Edge::Start, self.visit.only_day())?;
        Some(start)
            .filter(|start| (Time(0)..=self.frame.calendar.latest()).contains(start))
            .or_else(|| field.refuse("is not on the day that is planned."))
    }

    pub(super) fn pin(&self) -> Fixing {
        let Some(field) = self.record.field(Pinned).filter(|field| field.flag() == Some(true)) else {
            return self.fixing([PinnedTechnician, PinnedStart]);
        };
        let pins = [[AssignedTo, ScheduledStart], [PinnedTechnician, PinnedStart], [FixedTechnician, FixedStart]];
        let pin = pins.into_iter().map(|meanings| self.fixing(meanings)).find(Fixing::is_set);
        pin.or_else(|| field.refuse("pins nothing, since the row has neither a technician nor a start."))
            .unwrap_or_default()
    }

    pub(super) fn actual(&self) -> Option<Actual> {
        let record = self.record;
        let technician = *self.staff.sent(record, ActualTechnician).first()?;
        if !self.visit.mark.is_empty() {
            return record
                .field(ActualTechnician)?
                .refuse("is in a row of several visits. Give the visit that has begun its own row.");
        }
        let time = |meaning| self.time(record.needed(meaning, "Write the time, or take the technician out.")?);
        let (start, end) = time(ActualStart).zip(time(ActualEnd))?;
        let [failed, under_way] =
            [Failed, UnderWay].map(|flag| record.field(flag).and_then(Field::flag).unwrap_or(false));
        if failed && under_way {
            return record.field(UnderWay)?.refuse(format_args!("says that a visit that failed goes on. Correct one."));
        }
        let actual = Some(Actual { technician, start, end, failed, under_way }).filter(|_| start <= end);
        let shown = if self.frame.calendar.is_several { start.of_day() } else { start };
        actual.or_else(|| record.field(ActualEnd)?.refuse(format_args!("is before the start, {shown}. Correct one.")))
    }

    pub(super) fn own_visit(&self, task: &str) -> Option<OwnVisit> {
        let (record, staff, day) = (self.record, self.staff, self.visit.only_day());
        let timed = |&meaning: &_| {
            moment(record, &[meaning]).is_some_and(|it| it.time.is_some() && (it.date.is_some() || day.is_some()))
        };
        let start = [ScheduledStart, FixedStart].into_iter().find(timed);
        let field = record
            .field(AssignedTo)
            .filter(|&field| staff.qualified(field).0 == field.meaning())
            .or_else(|| start.filter(|&it| it == ScheduledStart).and(record.field(FixedTechnician)))?;
        let Some(Found::At(technician)) = staff.ids.find(field.text()) else {
            field.warn_among(field.text(), "is not one of the day's technicians, so the current plan lacks this task.");
            return None;
        };
        let start = start.and_then(|meaning| self.frame.instant_on(record.field(meaning)?, Edge::Start, day));
        Some(OwnVisit { task: task.to_owned(), technician: staff.list[technician].id.clone(), start })
    }
}
