//! A day in the tables that the reader of spreadsheets knows.

use std::collections::{BTreeMap, HashMap};

use chrono::NaiveDate;
use serde_json::{Map, Value};

use super::day_dates::Dates;
use super::own_columns::{add_extras, keys_with_room};
use super::sheet::{Cell, Sheet};
use super::{rule_sheets, shift_sheets};
use crate::format::sheets::{Kind, Meaning, Meaning::*, headers_of_extras, reads_back};
use crate::model::{self, Day, Period, Periods, Position, TaskIndex, TechnicianIndex, Time};

const MIDNIGHT: Time = Time(24 * 3600);
/// These columns are there to be filled in, even where the day has nothing for them.
const USUAL: &[Meaning] = &[Id, Name, Site, Start, End, Skills, Duration, EarliestStart, LatestEnd];

/// A row's cells, each under its header. All rows of a table have the same headers.
pub(super) type Row = Vec<(String, Cell)>;

/// With `marks_all_extras`, no column that comes from `extra` can be taken for a rule by its cells.
pub(super) fn of(day: &Day, marks_all_extras: bool) -> Vec<Sheet> {
    let (dates, shifts) = (Dates::of(day), || day.shifts().map(|shift| &day[shift]));
    let lists = day.continuity().iter().enumerate();
    let writer = Writer {
        day,
        dates,
        date: day.calendar_date(0).filter(|_| dates.is_none()),
        continuity: lists.flat_map(|(list, tasks)| tasks.tasks.iter().map(move |&task| (task, list))).collect(),
        has_night: day.technicians().iter().filter_map(|who| who.hours.span()).any(|shift| shift.to > MIDNIGHT),
        breaks: shifts().map(|who| who.breaks.len()).max().unwrap_or(0),
        has_unpaid_break: shifts().flat_map(|who| &who.breaks).any(|rest| rest.unpaid),
        has_territories: day.tasks().iter().any(|task| task.territory.is_some())
            || day.technicians().iter().any(|who| who.territories.is_some()),
    };
    let mut awaited = HashMap::<TaskIndex, Vec<&str>>::new();
    for link in day.precedences().iter().filter(|link| rule_sheets::fits_in_a_column(day, link)) {
        awaited.entry(link.then).or_default().push(&day[link.first].id);
    }
    let after = |at| awaited.get(&TaskIndex(at)).map(|ids| ids.join("; ")).unwrap_or_default();

    let tasks = day.tasks().iter().enumerate().map(|(at, task)| (writer.task(TaskIndex(at), &after(at)), &task.extra));
    let crew = day.technicians().iter().map(|who| (writer.technician(who), &who.extra));
    let sites = day.locations().iter().map(|place| (site(place), &place.extra));
    let mut sheets = vec![
        table(Kind::Tasks, tasks.collect(), marks_all_extras),
        table(Kind::Technicians, crew.collect(), marks_all_extras),
        table(Kind::Sites, sites.collect(), marks_all_extras),
    ];
    sheets.extend(shift_sheets::of(day, &writer));
    sheets.extend(rule_sheets::of(day));
    sheets
}

pub(super) fn header(meaning: Meaning) -> String {
    // Without a unit, the reader would ask about very short durations and about what a cost is for.
    let unit = match meaning {
        Duration | BreakDuration | MinGap | MaxGap | MaxDriving | Contracted | MaxDuty | Commute | Setup => " (min)",
        TotalContracted | TotalMaxDuty => " (min)",
        OvertimeCost => " (per minute)",
        X | Y => " (km)",
        _ => "",
    };
    format!("{}{unit}", meaning.name())
}

pub(super) fn row(cells: impl IntoIterator<Item = (Meaning, Cell)>) -> Row {
    cells.into_iter().map(|(meaning, cell)| (header(meaning), cell)).collect()
}

fn table(kind: Kind, rows: Vec<(Row, &Option<Value>)>, marks_all_extras: bool) -> Sheet {
    let is_placed = rows.iter().flat_map(|(row, _)| row).any(|(own, cell)| *own == header(X) && *cell != Cell::Empty);
    let coordinates = [Latitude, Longitude].into_iter().filter(|_| kind == Kind::Sites && !is_placed);
    let usual: Vec<String> =
        USUAL.iter().copied().chain(coordinates).filter(|it| kind.meanings().contains(it)).map(header).collect();
    let headers =
        rows.first().map_or_else(|| usual.clone(), |(row, _)| row.iter().map(|(header, _)| header.clone()).collect());
    let (rows, extras): (Vec<Row>, Vec<_>) = rows.into_iter().map(|(row, extra)| (row, extra.as_ref())).unzip();
    let rows = rows.into_iter().map(|row| row.into_iter().map(|(_, cell)| cell).collect()).collect();
    let mut sheet = Sheet { name: kind.name().to_owned(), headers, meanings: Vec::new(), rows };

    let keys = keys_with_room(&extras);
    let (texts, others): (Vec<_>, Vec<_>) = extras.iter().map(|&extra| divided(extra, &keys)).unzip();
    sheet.add_column(
        &header(ExtraJson),
        others.iter().map(|other| other.as_ref().map(Value::to_string).as_ref().into()),
    );
    let mut sheet = sheet.without_empty_columns(|written| usual.iter().any(|header| header == written));
    let known = sheet.headers.len();
    add_extras(&mut sheet, &texts.iter().map(Option::as_ref).collect::<Vec<_>>(), &[]);
    headers_of_extras(&mut sheet.headers[known..], kind, marks_all_extras);
    sheet
}

/// The entries of an `extra` that a column of text holds as they are, and the rest.
fn divided(extra: Option<&Value>, keys: &[&str]) -> (Option<Value>, Option<Value>) {
    let Some(entries) = extra.and_then(Value::as_object).filter(|entries| !entries.is_empty()) else {
        return (None, extra.cloned());
    };
    let is_text = |(key, value): &(String, Value)| {
        keys.contains(&&**key) && reads_back(key) && value.as_str().is_some_and(reads_back)
    };
    let (texts, others): (Map<_, _>, Map<_, _>) = entries.clone().into_iter().partition(is_text);
    (Some(texts.into()), (!others.is_empty()).then(|| others.into()))
}

pub(super) struct Writer<'a> {
    day: &'a Day,
    /// Where there are several days, every time has its date.
    pub(super) dates: Option<Dates>,
    /// Where there is one, each row has this.
    date: Option<NaiveDate>,
    /// The position of each task's list.
    continuity: HashMap<TaskIndex, usize>,
    /// Whether a shift crosses midnight.
    has_night: bool,
    /// The most that anyone has.
    breaks: usize,
    has_unpaid_break: bool,
    has_territories: bool,
}

impl Writer<'_> {
    fn task(&self, index: TaskIndex, after: &str) -> Row {
        let (task, list) = (&self.day[index], self.continuity.get(&index).copied());
        let terms = list.map(|list| &self.day.continuity()[list]);
        let known: Vec<&str> = terms.iter().flat_map(|it| &it.known).map(|&who| &*self.day[who].id).collect();
        let deadline = self.dates.zip(task.deadline);
        let ([opens, closes, windows], [from, to, arrivals]) =
            (self.periods(&task.windows), self.periods(&task.start_windows));
        let (who, when) = (
            |who: Option<TechnicianIndex>| who.map(|who| &self.day[who].id).into(),
            |time: Option<Time>| time.map(|time| self.time(time)).into(),
        );
        let banned: Vec<&str> = task.banned.iter().map(|&who| &*self.day[who].id).collect();
        let preferred: Vec<String> =
            task.preferred.iter().map(|(&who, bonus)| format!("{}:{bonus}", self.day[who].id)).collect();
        row([
            (Id, (&task.id).into()),
            (Name, task.name.as_ref().into()),
            (Site, (&self.day[task.location].id).into()),
            (Duration, minutes(task.duration)),
            (Skills, skills(&task.skills)),
            (EarliestStart, opens),
            (LatestEnd, closes),
            (OpeningHours, windows),
            (ArrivalFrom, from),
            (ArrivalTo, to),
            (ArrivalWindow, arrivals),
            (
                Due,
                if self.dates.is_some() {
                    deadline.map(|(dates, it)| dates.day(it.day.into())).into()
                } else {
                    when(task.due)
                },
            ),
            (DelayCost, deadline.map(|(_, it)| it.cost_per_day).into()),
            (LateAfter, when(task.due.filter(|_| self.dates.is_some()))),
            (LatenessWeight, unless(task.lateness_weight, 1.0)),
            (Value, unless(task.value, 1000.0)),
            // Over several days, a booking would be taken to be required.
            (Required, if self.dates.is_some() && !task.required { "no".into() } else { Cell::yes_if(task.required) }),
            (Load, unless(task.load as f64, 0.0)),
            (Territory, task.territory.as_ref().into()),
            (Banned, (&banned.join("; ")).into()),
            (Preferred, (&preferred.join("; ")).into()),
            (OutsourceCost, unless(task.outsource_cost, 0.0)),
            (FixedTechnician, who(task.appointment.technician)),
            (FixedStart, when(task.appointment.start)),
            (PinnedTechnician, who(task.pin.technician)),
            (PinnedStart, when(task.pin.start)),
            (Skip, Cell::yes_if(task.skip)),
            (ActualTechnician, who(task.actual.map(|actual| actual.technician))),
            (ActualStart, when(task.actual.map(|actual| actual.start))),
            (ActualEnd, when(task.actual.map(|actual| actual.end))),
            (Failed, Cell::yes_if(task.actual.is_some_and(|actual| actual.failed))),
            (UnderWay, Cell::yes_if(task.actual.is_some_and(|actual| actual.under_way))),
            (After, after.into()),
            (Continuity, list.map(|list| Cell::Text(format!("list {}", list + 1))).into()),
            (ContinuityCost, terms.map(|it| it.cost).into()),
            (Known, (&known.join("; ")).into()),
            (Date, self.date.into()),
        ])
    }

    fn technician(&self, who: &model::Technician) -> Row {
        let profile = &self.day.profiles[who.profile.0].name;
        let end = who.end.map_or("anywhere", |place| &self.day[place].id);
        // Over several days, the table of shifts has their hours, breaks and overtime.
        let is_own = self.dates.is_none();
        let mut cells = row([(Id, (&who.id).into()), (Name, who.name.as_ref().into())]);
        cells.extend(match is_own || who.each_shift().all(|(_, shift)| shift.hours.is_empty()) {
            true => self.hours(if is_own { &who.hours } else { &[] }),
            false => row([Start, End, Hours].map(|meaning| (meaning, Cell::Empty))),
        });
        cells.extend(row([
            (Site, who.start.map(|place| &self.day[place].id).into()),
            (EndSite, (who.end != who.start).then_some(end).into()),
            (Skills, skills(&who.skills)),
        ]));
        cells.extend(self.breaks(if is_own { &who.breaks } else { &[] }, |time| self.time(time)));
        let overtime = who.overtime.filter(|_| is_own);
        cells.extend(row([
            (Capacity, who.capacity.map(|capacity| capacity as f64).into()),
            (MaxTasks, who.max_tasks.map(|most| most as f64).into()),
            (MaxDriving, who.max_driving.map(minutes).into()),
            (MaxDistance, who.max_km.into()),
            (Pace, (who.pace != 100).then(|| Cell::Text(format!("{}%", who.pace))).into()),
            (Profile, (profile != "car").then_some(profile).into()),
            (FixedCost, unless(who.fixed_cost, 0.0)),
            (CostPerHour, unless(who.cost_per_hour, 0.0)),
            (Contracted, is_own.then(|| minutes_if_any(who.contracted.total())).into()),
            (MaxDuty, who.max_duty.map(minutes).into()),
            (Commute, minutes_if_any(who.commute)),
            (CostPerKm, unless(who.cost_per_km, 0.0)),
            (Territories, self.has_territories.then(|| territories(who.territories.as_ref())).into()),
            (OvertimeAfter, overtime.map(|overtime| self.time(overtime.after)).into()),
            (OvertimeCost, overtime.map(|overtime| overtime.cost_per_minute).into()),
            (OffFrom, who.off_from.map(|time| self.time(time)).into()),
            (OffUntil, who.off_until.filter(|_| !is_own).map(|time| self.time(time)).into()),
            (Locked, Cell::yes_if(who.locked)),
            (Date, self.date.into()),
        ]));
        cells
    }

    pub(super) fn hours(&self, hours: &[Period]) -> Row {
        let start = hours.first().map_or("off".into(), |first| first.from.into());
        row([(Start, start), (End, hours.last().map(|last| last.to).into()), (Hours, listed(hours))])
    }

    pub(super) fn breaks(&self, breaks: &[model::Break], time: impl Fn(Time) -> Cell) -> Row {
        let mut cells = Row::new();
        for rank in 0..self.breaks {
            let rest = breaks.get(rank);
            let parts = row([
                (
                    BreakDuration,
                    rest.map(|rest| if rest.duration.0 == 0 { "0s".into() } else { minutes(rest.duration) }).into(),
                ),
                (BreakFrom, rest.map(|rest| time(rest.start_window.from)).into()),
                (BreakTo, rest.map(|rest| time(rest.start_window.to)).into()),
                // An empty cell would take the first break's answer.
                (
                    BreakUnpaid,
                    rest.filter(|_| self.has_unpaid_break).map(|it| if it.unpaid { "yes" } else { "no" }).into(),
                ),
            ]);
            let name = if rank == 0 { "break".to_owned() } else { format!("break {}", rank + 1) };
            cells.extend(parts.into_iter().map(|(header, cell)| (header.replace("break", &name), cell)));
        }
        cells
    }

    /// Beside a night shift, a time in the small hours is read as that of the next morning unless it has a date.
    fn time(&self, time: Time) -> Cell {
        if let Some(dates) = self.dates {
            return dates.time(time);
        }
        match self.date.filter(|_| self.has_night && time < MIDNIGHT) {
            Some(date) => Cell::Text(format!("{date} {time}")),
            None => time.into(),
        }
    }

    /// The two ends, and the periods between them if there are several. Midnight as a start is left open, since a
    /// period with both ends may be read as holding on the next morning too.
    fn periods(&self, periods: &Option<Periods>) -> [Cell; 3] {
        match periods.as_ref().map(|all| (all, all.span())) {
            None => Default::default(),
            Some((_, None)) => [Cell::Empty, Cell::Empty, "never".into()],
            Some((periods, Some(Period { from, to }))) => match self.dates {
                Some(dates) => [Cell::Empty, Cell::Empty, dates.periods(periods)],
                None => [(from > Time(0)).then(|| self.time(from)).into(), self.time(to), listed(periods)],
            },
        }
    }
}

fn site(place: &model::Location) -> Row {
    let (earth, plane) = match place.position {
        Some(Position::Earth { lat, lon }) => (Some((lat, lon)), None),
        Some(Position::Plane { x, y }) => (None, Some((x, y))),
        None => (None, None),
    };
    let ((lat, lon), (x, y)) = (earth.unzip(), plane.unzip());
    row([
        (Id, (&place.id).into()),
        (Name, place.name.as_ref().into()),
        (Latitude, lat.into()),
        (Longitude, lon.into()),
        (X, x.into()),
        (Y, y.into()),
        (Approximate, Cell::yes_if(place.approximate)),
        (KnownTo, place.precision.map(|precision| precision.to_string()).as_ref().into()),
        (EstimatedTravel, Cell::yes_if(place.estimated_travel)),
        (Setup, minutes_if_any(place.setup)),
    ])
}

fn unless(number: f64, default: f64) -> Cell {
    (number != default).then_some(number).into()
}

pub(super) fn minutes(duration: model::Duration) -> Cell {
    if duration.0 % 60 == 0 { duration.minutes().into() } else { Cell::Text(duration.to_string()) }
}

fn minutes_if_any(duration: model::Duration) -> Cell {
    (duration.0 != 0).then(|| minutes(duration)).into()
}

/// A cost of 0 is left out, unless the end of the name could then be taken for a cost.
pub(super) fn territories(costs: Option<&BTreeMap<String, f64>>) -> Cell {
    let written = |(name, &cost): (&String, &f64)| match cost.to_string() {
        _ if cost == 0.0 && !name.contains([':', '=', '(']) => name.clone(),
        // Three decimals could be read as thousands.
        cost if cost.split_once('.').is_some_and(|(_, decimals)| decimals.len() == 3) => format!("{name}:{cost}0"),
        cost => format!("{name}:{cost}"),
    };
    match costs {
        None => "anywhere".into(),
        Some(costs) if costs.is_empty() => "nowhere".into(),
        Some(costs) => Cell::Text(costs.iter().map(written).collect::<Vec<_>>().join("; ")),
    }
}

fn listed(periods: &[Period]) -> Cell {
    let each: Vec<String> = periods.iter().map(|Period { from, to }| format!("{from}-{to}")).collect();
    (each.len() > 1).then(|| Cell::Text(each.join("; "))).into()
}

/// A level of 1 is left out, unless the end of the name could then be taken for a level.
fn skills(skills: &BTreeMap<String, u32>) -> Cell {
    let is_plain = |name: &str| !name.contains([':', '=', '(']) && !name.ends_with(char::is_numeric);
    let written = |(name, &level): (&String, &u32)| {
        if level == 1 && is_plain(name) { name.clone() } else { format!("{name}:{level}") }
    };
    (&skills.iter().map(written).collect::<Vec<_>>().join("; ")).into()
}
