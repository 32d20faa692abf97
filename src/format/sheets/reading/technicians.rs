//! Reads technicians.

use super::breaks;
use super::calendar::{Calendar, Edge};
use super::field::Field;
use super::frame::{Frame, shared};
use super::layout::{Layout, records};
use super::moment::DAY;
use super::places::Places;
use super::record::Record;
use super::register::{Found, Register};
use super::skills::Skills;
use crate::format::crew::DEFAULT_PACE;
use crate::format::limits;
use crate::format::profiles::{DEFAULT_PROFILE, DETOUR, SPEED_KMH};
use crate::format::sheets::value::words::{ON_DUTY, PROFILE};
use crate::format::sheets::value::{folded, periods};
use crate::format::sheets::{Kind, Meaning};
use crate::model::{Duration, Period, Periods, Profile, ProfileIndex, Technician, Time, Travel};

/// A shift that ends before it starts ends on the next day, if that makes it no longer than this.
const LONGEST_NIGHT: Duration = Duration(16 * 3600);
/// A pace up to this is a ratio, as a cell in percent holds it.
const GREATEST_RATIO: f64 = 5.0;

pub(super) struct Staff<'a> {
    pub(super) list: Vec<Technician>,
    pub(super) ids: Register<'a>,
    pub(super) profiles: Vec<Profile>,
}

impl<'a> Staff<'a> {
    pub(super) fn read(
        layouts: &'a [Layout<'a>],
        calendar: &Calendar,
        places: &mut Places<'a>,
        skills: &mut Skills,
    ) -> Self {
        let mut staff = Self { list: Vec::new(), ids: Register::new("technician"), profiles: Vec::new() };
        for layout in layouts.iter().filter(|layout| layout.kind == Kind::Technicians) {
            layout.set_aside().for_each(|record| staff.ids.pass(record, Found::SetAside));
            if layout.table.rows.is_empty() {
                layout.warn("it lists no technician.");
            }
        }
        for record in records(layouts, Kind::Technicians) {
            if calendar.other_date(record).is_some() {
                record.warn("is a shift of another day, and is skipped.");
                staff.ids.pass(record, Found::LaterDay);
            } else {
                staff.add(record, calendar, places, skills);
            }
        }
        staff
    }

    pub(super) fn frame<'c>(&self, calendar: &'c Calendar) -> Frame<'c> {
        Frame::new(calendar, self.list.iter().filter_map(|who| who.hours.span()))
    }

    fn add(&mut self, record: Record<'a>, calendar: &Calendar, places: &mut Places<'a>, skills: &mut Skills) {
        let name = record.field(Meaning::Name).map(Field::text);
        let (id, name) = match (record.field(Meaning::Id), name) {
            (None, Some(name)) => (Some(name), None),
            _ => (record.needed(Meaning::Id, "Give each technician an id or a name.").map(Field::text), name),
        };
        if let Some(id) = id {
            self.ids.declare(id, name, self.list.len(), record);
        }
        record.field(Meaning::Date).map(Field::moment);
        let hours = if is_off(record) { None } else { hours(record, calendar) }.unwrap_or_default();
        let start = places.of(record, None);
        if start.is_none() {
            record.warn("has no place, and so starts at their first task.");
        }
        let profile = self.profile(record.field(Meaning::Profile));
        self.list.push(Technician {
            id: id.unwrap_or_default().to_owned(),
            name: name.map(str::to_owned),
            start,
            end: places.end_of(record).or(start),
            skills: skills.of(record),
            profile,
            pace: record.field(Meaning::Pace).and_then(pace).unwrap_or(DEFAULT_PACE),
            capacity: record.field(Meaning::Capacity).and_then(|field| field.whole(limits::COUNT)),
            max_tasks: None,
            max_driving: None,
            max_km: None,
            fixed_cost: record.field(Meaning::FixedCost).and_then(Field::amount).unwrap_or(0.0),
            breaks: breaks::read(record, calendar, hours.span()).into_iter().collect(),
            overtime: None,
            off_from: None,
            locked: false,
            extra: record.extra(),
            hours,
        });
    }

    fn profile(&mut self, field: Option<Field>) -> ProfileIndex {
        let name = field.map(|field| PROFILE.find(field.text()).map_or_else(|| folded(field.text()), str::to_owned));
        let name = name.unwrap_or_else(|| DEFAULT_PROFILE.to_owned());
        if let Some(field) = field.filter(|_| name != DEFAULT_PROFILE) {
            let what =
                format_args!("has no speed in a sheet. Without roads, it is estimated as a car's, {SPEED_KMH} km/h.");
            field.warn_among(&name, what);
        }
        let known = self.profiles.iter().take(limits::PROFILES).position(|profile| profile.name == name);
        ProfileIndex(known.unwrap_or_else(|| {
            self.profiles.push(Profile { name, travel: Travel::Estimate { speed_kmh: SPEED_KMH, detour: DETOUR } });
            self.profiles.len() - 1
        }))
    }
}

/// A rota says so in a column for it, or in place of the hours.
fn is_off(record: Record) -> bool {
    let status = record.field(Meaning::Status);
    if let Some(field) = status.filter(|field| ON_DUTY.find(field.text()).is_none()) {
        field.warn_among(folded(field.text()), "is not a known status, so they are taken to work.");
    }
    let shift = [Meaning::Start, Meaning::Hours].into_iter().filter_map(|meaning| record.field(meaning));
    let mut fields = status.into_iter().chain(shift.filter(|field| field.text().len() > 2));
    let off = fields.find(|field| ON_DUTY.find(field.text()) == Some(false));
    off.inspect(|field| field.warn("means that they do not work today.")).is_some()
}

fn hours(record: Record, calendar: &Calendar) -> Option<Periods> {
    let listed = record.field(Meaning::Hours).map(|field| {
        let written = periods(field.text()).or_else(|| field.refuse("is not a shift. Write it as in 8:00-17:00."))?;
        let mut shifts: Vec<Period> = Vec::new();
        for (from, to) in written {
            // The second half of a night is written with the hours of the next morning.
            let is_later = shifts.last().is_some_and(|last| to < last.to && from + DAY - last.to < Duration(4 * 3600));
            shifts.push(if is_later { shift(from + DAY, to + DAY, field) } else { shift(from, to, field) }?);
        }
        Some(Periods::merged(shifts))
    });
    if listed.is_some() && record.text(Meaning::Start).or(record.text(Meaning::End)).is_none() {
        return listed?;
    }
    let advice = "Write a time, or \"off\" as the start of someone who does not work.";
    let [start, end] = [Meaning::Start, Meaning::End].map(|meaning| record.needed(meaning, advice));
    let time = |field: Field| match field.moment()?.time {
        Some(_) => calendar.time(field, Edge::Start),
        None => field.refuse("is a date without a time."),
    };
    let (from, to) = (start.and_then(time), end.and_then(time));
    let whole = [shift(from?.time, to?.time, end?)?];
    Some(listed.flatten().map_or_else(|| Periods::merged(whole.to_vec()), |listed| shared(&listed, &whole)))
}

fn shift(from: Time, end: Time, field: Field) -> Option<Period> {
    match if end < from { end + DAY } else { end } {
        to if to <= from || end < from && to - from > LONGEST_NIGHT => field.refuse(format_args!(
            "is not after the start, {from}, and a shift that ends on the next day lasts at most 16 hours. Correct one."
        )),
        to if to > Time::LATEST || from < Time(0) => field.refuse("is more than 14 days away."),
        to => Some(Period { from, to }),
    }
}

fn pace(field: Field) -> Option<u32> {
    let percent = match (field.text().strip_suffix('%'), field.number_in(field.text())) {
        (Some(figures), _) => field.number_in(figures),
        (None, Some(ratio)) if ratio > 0.0 && ratio <= GREATEST_RATIO => {
            field.warn_among("ratio", format_args!("is read as {:.0}%.", 100.0 * ratio));
            Some(100.0 * ratio)
        }
        (None, percent) => percent,
    };
    let whole =
        percent.filter(|percent| (percent - percent.round()).abs() < 1e-6).map(|percent| percent.round() as u32);
    whole
        .filter(|pace| limits::PACE.contains(pace))
        .or_else(|| field.refuse("is not a pace. Write a whole percent, as in 120."))
}
