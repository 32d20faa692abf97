//! Reads the table of settings: the day's weights and speed, and what holds for every row that does not say.

use std::ops::RangeInclusive;

use chrono::NaiveDate;
use serde_json::Value;

use super::field::Field;
use super::layout::{Layout, records};
use super::moment::DateStyle;
use super::record::Record;
use super::substitutes::Substitutes;
use super::tasks::Work;
use super::terms::{KM_IN_A_MILE, in_km};
use super::{costing, rates, several};
use crate::format::limits;
use crate::format::sheets::Meaning::{self, *};
use crate::format::sheets::cell::Cell;
use crate::format::sheets::header::Cues;
use crate::format::sheets::value::{Symbol, WrittenDate, quantity, stamp, written_periods};
use crate::format::sheets::{Column, Kind, Row, Table, inference};
use crate::format::tasks::DEFAULT_VALUE;
use crate::model::Weights;

/// What a setting of the whole day sets.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Key {
    Served,
    Travel,
    Distance,
    Lateness,
    SkillGap,
    Balance,
    Speed,
    Detour,
    Name,
    Date,
    Days,
    Identity,
    Extra,
    Currency,
}

/// The settings of numbers, with patterns of [`Cues::say`]. The earlier wins.
const NUMBERS: &[(Key, &str)] = &[
    (Key::SkillGap, "skill gap | 'overqualified/'overqualification"),
    (Key::Balance, "'balance/'fairness/'equilibre/'equite"),
    (Key::Speed, "speed"),
    (Key::Detour, "detour | 'road 'factor"),
    (Key::Lateness, "lateness cost/weight/penalty/rate/money/'per !day/daily"),
    (Key::Distance, "distance cost/weight/rate/money/price/'per !most/day"),
    (Key::Travel, "drive/transport cost/weight/rate/money/price !most"),
    (Key::Served, "'served/value weight"),
];
#[rustfmt::skip]
const OF_CREW: &[Meaning] = &[
    Start, End, Hours, Site, EndSite, BreakDuration, BreakFrom, BreakTo, BreakStart, BreakEnd, BreakWindow, Capacity, MaxTasks,
    MaxDriving, MaxDistance, OvertimeAfter, OvertimeCost, OvertimeUntil, FixedCost, Pace, CostPerHour, Contracted, MaxDuty,
    Commute, CostPerKm, BreakPaid, BreakUnpaid, WeeklyHours, WeeklyContracted, WeeklyMaxDuty,
];
const OF_TASKS: &[Meaning] = &[Duration, Bonus, OutsourceCost, MinGap, Setup, DelayCost, Continuity, ContinuityCost];
/// What the name of a setting says that gives the cost of a task that is left out.
const MISSED: &str = "'miss/'missed/'unserved/'drop/'unassigned/'skip/'manquee/'ratee";
const NO_CURRENCY: &str = "is not a currency. Write its ISO 4217 code, such as GBP, EUR or USD.";

#[derive(Default)]
pub(super) struct Settings {
    pub(super) weights: Weights,
    pub(super) speed_kmh: Option<f64>,
    pub(super) detour: Option<f64>,
    pub(super) name: Option<String>,
    pub(super) identity: Option<String>,
    pub(super) extra: Option<Value>,
    pub(super) currency: Option<Symbol>,
    stated: Vec<Key>,
    /// The day is in money, and the values of its tasks only rank them. So the cost of a missed task is their scale.
    scales_values: bool,
    /// Several days are planned together.
    is_several: bool,
}

fn key(name: &str, value: &str) -> Option<Key> {
    let cues = Cues::of(name);
    let of_number =
        NUMBERS.iter().find(|(_, pattern)| quantity(value).is_some() && cues.say(pattern)).map(|&(key, _)| key);
    of_number.or(match name.to_lowercase().trim_end_matches(':') {
        "name" | "nom" | "title" => Some(Key::Name),
        "currency" | "currency code" | "devise" | "monnaie" => Some(Key::Currency),
        "identity" => Some(Key::Identity),
        "days" | "days to plan" | "number of days" | "nombre de jours" if quantity(value).is_some() => Some(Key::Days),
        "extra as json" => Some(Key::Extra),
        _ => {
            (cues.say("date/day !record/due") && stamp(value).is_some_and(|it| it.date.is_some())).then_some(Key::Date)
        }
    })
}

/// The column of technicians or tasks that a setting stands for.
fn column(name: &str, value: &str) -> Option<(Kind, Meaning)> {
    let is_idle = |word: &&str| Cues::of(word).say("'default/'standard/'usual/'normal/'all/'everyone/'defaut");
    let header: Vec<&str> = name.split(' ').filter(|word| !is_idle(word)).collect();
    let rows = vec![Row { cells: vec![Cell::typed(value)], ..Row::default() }];
    let table = Table { columns: vec![Column::new(header.join(" "), Other)], rows, ..Table::default() };
    let is_base = Cues::of(name).say("home/site/start !contact/'web")
        && value.contains(char::is_alphabetic)
        && quantity(value).is_none()
        && written_periods(value).is_none();
    let meant = |(kind, meanings): (Kind, &[Meaning])| {
        Some((kind, inference::meaning_in(kind, &table))).filter(|(_, it)| meanings.contains(it))
    };
    // The hours of a week are no task's duration.
    let of_tasks =
        if Cues::of(name).say("weekly | hour most/contract/paid/'contracted/'contrat") { &[] } else { OF_TASKS };
    let found = [(Kind::Technicians, OF_CREW), (Kind::Tasks, of_tasks)].into_iter().find_map(meant);
    let base = is_base.then_some((Kind::Technicians, Site));
    found.filter(|&(_, meaning)| meaning != EndSite || !is_base).or(base).filter(|_| !value.is_empty())
}

/// Whether a row of this name and value shows its table to be one of settings.
pub(in crate::format::sheets) fn is_setting(name: &str, value: &str) -> bool {
    key(name, value).is_some_and(|key| ![Key::Name, Key::Date, Key::Days].contains(&key))
        || column(name, value).is_some_and(|(_, it)| it != Site)
}

pub(super) fn is_about_money(name: &str) -> bool {
    Cues::of(name).say("cost/rate/price/money/wage/hourly/penalty/distance/overtime/outsource/'bonus")
}

/// Each setting's name and cell. A table that has no header has its first setting in the header's place.
fn rows(table: &Table) -> Vec<(&str, Cell)> {
    let Some((name, value)) = table.column(Setting).zip(table.column(SettingValue)) else { return Vec::new() };
    let rows = table.rows.iter().filter(|row| row.set_aside.is_none());
    let rows = rows.filter_map(|row| Some((row.text(name), row.cells.get(value)?.clone())));
    let first = (&*table.columns[name].header, Cell::typed(&table.columns[value].header));
    rows.chain(Some(first).filter(|(name, _)| Cues::of(name).say("!setting"))).collect()
}

/// Adds a column for each setting that holds for the rows of this table.
pub(super) fn add_defaults(layout: &mut Layout, tables: &[Table]) {
    for (name, cell) in tables.iter().filter(|table| table.kind == Some(Kind::Settings)).flat_map(rows) {
        let column =
            column(name, cell.text()).filter(|&(kind, _)| kind == layout.kind && key(name, cell.text()).is_none());
        column.inspect(|&(_, meaning)| layout.add_column(name, meaning, Substitutes::constant(cell.clone())));
    }
}

/// The date that a setting gives, where it is written so that it can be read in one way only.
pub(super) fn date(tables: &[Table]) -> Option<NaiveDate> {
    let date = stamp(stated(tables, Key::Date)?.text())?.date.filter(|date| !date.is_ambiguous())?;
    // The first of several days may go without its year, as the dates of the rows may.
    let of_rows = || days(tables).map(|_| DateStyle::of(tables, None).year.unwrap_or(WrittenDate::ANY_YEAR));
    date.read(true, date.year.or_else(of_rows)?)
}

/// How many days a setting says are to be planned, as it is written.
pub(super) fn days(tables: &[Table]) -> Option<String> {
    Some(quantity(stated(tables, Key::Days)?.text())?.0.to_owned())
}

fn stated(tables: &[Table], wanted: Key) -> Option<Cell> {
    let mut all = tables.iter().filter(|table| table.kind == Some(Kind::Settings)).flat_map(rows);
    all.find(|(name, cell)| key(name, cell.text()) == Some(wanted)).map(|(_, cell)| cell)
}

impl Settings {
    pub(super) fn read<'a>(layouts: &'a [Layout<'a>], is_several: bool) -> Self {
        let scales_values = rates::are_given(layouts) && !costing::has_values(layouts);
        let mut settings = Self { scales_values, is_several, ..Self::default() };
        layouts.iter().filter(|layout| layout.kind == Kind::Settings).for_each(|it| _ = settings.take_header(it));
        records(layouts, Kind::Settings).for_each(|record| _ = settings.take(record));
        settings
    }

    pub(super) fn states(&self, key: Key) -> bool {
        self.stated.contains(&key)
    }

    /// The cost of a missed task is not charged again as outsourcing where it has become the task's worth.
    pub(super) fn clear_missed_costs(&self, work: &mut Work) {
        for (task, record) in work.list.iter_mut().zip(&work.records).filter(|_| self.scales_values) {
            let column = record.filled(OutsourceCost).filter(|&at| record.layout.is_added(at));
            if column.is_some_and(|at| record.layout.says(at, MISSED)) && self.states(Key::Served) {
                task.outsource_cost = 0.0;
            }
        }
    }

    /// A currency has no figures, so in the first row of a table it is taken for the header.
    fn take_header(&mut self, layout: &Layout) -> Option<()> {
        let [name, value] = [layout.column(Setting)?, layout.column(SettingValue)?].map(|at| layout.header(at));
        if key(name, value) == Some(Key::Currency) {
            self.currency = Symbol::of_setting(value);
            if self.currency.is_none() {
                layout.log.refuse(format!("{}, setting {name:?}: {value:?} {NO_CURRENCY}", layout.table.label()));
            }
        }
        Some(())
    }

    fn take(&mut self, record: Record) -> Option<()> {
        let (name, field) = (record.text(Setting).unwrap_or_default(), record.field(SettingValue)?);
        let says = |pattern: &str| Cues::of(&format!("{name} {}", field.text())).say(pattern);
        let by_minute = || Some(field.cost()? / if says("hour") { 60.0 } else { 1.0 });
        let mile = if says("'mile/'miles/'mileage/'mph") { KM_IN_A_MILE } else { 1.0 };
        let key = key(name, field.text());
        self.stated.extend(key);
        match key {
            Some(Key::Served) => self.weights.served = field.measure()?,
            Some(Key::Travel) => self.weights.travel = by_minute()?,
            Some(Key::Distance) => {
                let is_bare = field.money().is_some_and(|money| money.symbol.is_none() && !money.is_in_hundredths);
                let parts = if is_bare && Cues::of(name).say(rates::HUNDREDTHS) { 100.0 } else { 1.0 };
                self.weights.distance = field.cost()? / parts / mile;
            }
            Some(Key::Lateness) => self.weights.lateness = by_minute()?,
            Some(Key::SkillGap) => {
                self.weights.skill_gap = within(field, field.number_in(field.figures())?, limits::SIGNED_AMOUNT)?
            }
            Some(Key::Balance) => self.weights.balance = field.measure()?,
            Some(Key::Speed) => self.speed_kmh = within(field, field.measure()? * mile, limits::SPEED_KMH),
            Some(Key::Detour) => self.detour = detour(field),
            Some(Key::Name) => self.name = Some(field.text().to_owned()),
            Some(Key::Currency) => {
                self.currency = Symbol::of_setting(field.text()).or_else(|| field.refuse(NO_CURRENCY))
            }
            Some(Key::Identity) => self.identity = Some(field.text().to_owned()),
            Some(Key::Date) if date(&record.layout.log.import.tables).is_some() => {}
            Some(Key::Days) => {}
            Some(Key::Extra) => {
                self.extra = serde_json::from_str(field.text()).ok().or_else(|| field.refuse("is not JSON."))
            }
            _ => match column(name, field.text()) {
                Some((_, OutsourceCost)) if self.scales_values && says(MISSED) => {
                    self.weights.served = field.cost()? / DEFAULT_VALUE;
                    self.stated.push(Key::Served);
                }
                Some((_, meaning)) if !self.is_several && several::ONLY.contains(&meaning) => {
                    record.warn(format_args!("is not used, since {name:?} is no setting that is known for one day."))
                }
                Some((kind, meaning)) => record.warn(format_args!(
                    "is read as the {} of all {} that have none.",
                    meaning.name(),
                    kind.name().to_lowercase()
                )),
                None => record.warn(format_args!("is not used, since {name:?} is no setting that is known.")),
            },
        }
        Some(())
    }
}

pub(super) fn speed(field: Field) -> Option<f64> {
    within(field, in_km(field)?, limits::SPEED_KMH)
}

pub(super) fn detour(field: Field) -> Option<f64> {
    within(field, field.measure()?, limits::DETOUR)
}

fn within(field: Field, amount: f64, range: RangeInclusive<f64>) -> Option<f64> {
    let outside = || field.refuse(format_args!("must be from {} to {}.", range.start(), range.end()));
    Some(amount).filter(|amount| range.contains(amount)).or_else(outside)
}
