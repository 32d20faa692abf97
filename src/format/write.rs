//! Writes days and plans.

use std::collections::BTreeMap;

use serde::Serialize;
use serde::ser::{SerializeMap, Serializer};
use serde_json::{Map, Value, json};

use super::DAY_FORMAT;
use super::crew::DEFAULT_PACE;
use super::layout::lay_out;
use super::profiles::DEFAULT_PROFILE;
use super::tasks::DEFAULT_VALUE;
use crate::model::{
    Actual, Break, Continuity, Currency, Day, Duration, DutyTotal, DutyTotals, Fixing, Location, Overtime, Period,
    Periods, Position, Precedence, Shift, Task, TaskIndex, Technician, Travel, Weights,
};
use crate::report::Plan;

/// The plan file.
pub fn write_plan(plan: &Plan) -> String {
    write_plan_of(plan, None)
}

/// The same, naming the scenario that it comes from.
pub(crate) fn write_plan_of(plan: &Plan, scenario: Option<&str>) -> String {
    #[derive(Serialize)]
    struct PlanFile<'a> {
        #[serde(skip_serializing_if = "Option::is_none")]
        scenario: Option<&'a str>,
        #[serde(flatten)]
        plan: &'a Plan,
    }

    lay_out(&PlanFile { scenario, plan }, |open| matches!(open, b"{" | b"{{" | b"{[" | b"{[{" | b"{[{["))
}

/// The day as a `fieldday/1` file, which reads back equal. Keys that hold their default are left out.
pub fn write_day(day: &Day) -> String {
    let file = DayFile { keys: keys_but_travel(day), travel: Profiles(day) };
    lay_out(&file, |open| matches!(open, b"{" | b"{[" | b"{{" | b"{{{" | b"{{{["))
}

pub(super) fn keys_but_travel(day: &Day) -> Map<String, Value> {
    let groups = |groups: &[Vec<TaskIndex>]| -> Vec<Vec<&str>> {
        groups.iter().map(|group| group.iter().map(|&task| &*day[task].id).collect()).collect()
    };
    let keys = Object::default()
        .with("format", DAY_FORMAT)
        .maybe("name", day.name())
        .maybe("date", day.date())
        .maybe("identity", day.identity())
        .maybe("extra", day.extra.as_ref())
        .maybe("currency", day.currency.map(Currency::code))
        .with("weights", weights(day.weights).0)
        .list("locations", day.locations.iter().map(location))
        .list("technicians", day.technicians.iter().map(|who| technician(day, who)))
        .list("tasks", day.tasks.iter().map(|what| task(day, what)))
        .unless("precedences", day.precedences.iter().map(|link| precedence(day, link).0).collect(), Vec::new())
        .unless("same_technician", groups(&day.same_technician), Vec::new())
        .unless("together", groups(&day.together), Vec::new())
        .unless("continuity", day.continuity.iter().map(|list| continuity(day, list).0).collect(), Vec::new());
    keys.0
}

#[derive(Serialize)]
struct DayFile<'a> {
    #[serde(flatten)]
    keys: Map<String, Value>,
    travel: Profiles<'a>,
}

/// Matrices go straight to text: as `Value`s they would take ten times their memory.
struct Profiles<'a>(&'a Day);

impl Serialize for Profiles<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        #[derive(Serialize)]
        struct Rows<'a> {
            durations: Vec<&'a [Option<u32>]>,
            #[serde(skip_serializing_if = "Option::is_none")]
            distances: Option<Vec<&'a [u32]>>,
        }

        let size = self.0.locations.len().max(1);
        let mut map = serializer.serialize_map(Some(self.0.profiles.len()))?;
        for profile in &self.0.profiles {
            map.serialize_key(&profile.name)?;
            match &profile.travel {
                Travel::Estimate { speed_kmh, detour } => {
                    map.serialize_value(&json!({"speed_kmh": speed_kmh, "detour": detour}))?;
                }
                Travel::Matrices(matrices) => map.serialize_value(&Rows {
                    durations: matrices.durations.chunks(size).collect(),
                    distances: matrices.distances.as_ref().map(|metres| metres.chunks(size).collect()),
                })?,
            }
        }
        map.end()
    }
}

/// A JSON object, with its keys in the order in which they are added.
#[derive(Default)]
pub(super) struct Object(pub(super) Map<String, Value>);

impl Object {
    fn named(id: &str, name: Option<&String>) -> Self {
        Self::default().with("id", id).maybe("name", name)
    }

    fn with(mut self, key: &str, value: impl Serialize) -> Self {
        self.0.insert(key.to_owned(), json!(value));
        self
    }

    fn list(mut self, key: &str, entries: impl Iterator<Item = Self>) -> Self {
        self.0.insert(key.to_owned(), entries.map(|entry| entry.0).collect());
        self
    }

    fn maybe(self, key: &str, value: Option<impl Serialize>) -> Self {
        value.into_iter().fold(self, |object, value| object.with(key, value))
    }

    fn unless<T: Serialize + PartialEq>(self, key: &str, value: T, default: T) -> Self {
        self.maybe(key, (value != default).then_some(value))
    }

    fn unless_zero(self, key: &str, duration: Duration) -> Self {
        self.maybe(key, (duration.0 != 0).then(|| duration.to_string()))
    }
}

fn period(period: &Period) -> [String; 2] {
    [period.from.to_string(), period.to.to_string()]
}

fn periods(periods: &Periods) -> Vec<[String; 2]> {
    periods.iter().map(period).collect()
}

pub(super) fn weights(Weights { served, travel, distance, lateness, skill_gap, balance }: Weights) -> Object {
    let object = Object::default().with("served", served).with("travel", travel).with("distance", distance);
    object.with("lateness", lateness).with("skill_gap", skill_gap).with("balance", balance)
}

pub(super) fn location(location: &Location) -> Object {
    let object = Object::named(&location.id, location.name.as_ref());
    let object = match location.position {
        Some(Position::Earth { lat, lon }) => object.with("lat", lat).with("lon", lon),
        Some(Position::Plane { x, y }) => object.with("x", x).with("y", y),
        None => object,
    };
    object
        .unless("approximate", location.approximate, false)
        .maybe("precision", location.precision)
        .unless("estimated_travel", location.estimated_travel, false)
        .unless_zero("setup", location.setup)
        .maybe("extra", location.extra.as_ref())
}

fn breaks(list: &[Break]) -> Vec<Map<String, Value>> {
    let rest = |Break { duration, start_window, unpaid }: &Break| {
        let object = Object::default().with("duration", duration.to_string());
        object.with("start_window", period(start_window)).unless("unpaid", *unpaid, false).0
    };
    list.iter().map(rest).collect()
}

fn overtime(rule: Overtime) -> Value {
    json!({"after": rule.after.to_string(), "cost_per_minute": rule.cost_per_minute})
}

fn duty_totals(totals: &DutyTotals) -> Option<Value> {
    let entry = |it: &DutyTotal| json!({"days": it.days, "duration": it.duration.to_string()});
    match totals[..] {
        [] => None,
        [DutyTotal { days: None, duration }] => Some(duration.to_string().into()),
        _ => Some(totals.iter().map(entry).collect()),
    }
}

fn shift(day: &Day, shift: &Shift) -> Object {
    Object::default()
        .with("day", shift.day)
        .maybe("hours", shift.hours.as_ref().map(periods))
        .maybe("start", shift.start.map(|place| &day[place].id))
        .maybe("end", shift.end.map(|place| &day[place].id))
        .maybe("breaks", shift.breaks.as_deref().map(breaks))
        .maybe("overtime", shift.overtime.map(overtime))
        .maybe("fixed_cost", shift.fixed_cost)
        .maybe("territories", shift.territories.as_ref())
}

pub(super) fn technician(day: &Day, who: &Technician) -> Object {
    let listed = if who.shifts == [Shift::absent()] { &[] } else { &who.shifts[..] };
    let shifts = (!who.shifts.is_empty()).then(|| Vec::from_iter(listed.iter().map(|it| shift(day, it).0)));
    Object::named(&who.id, who.name.as_ref())
        .with("hours", periods(&who.hours))
        .maybe("start", who.start.map(|place| &day[place].id))
        .maybe("end", who.end.map(|place| &day[place].id))
        .unless("skills", &who.skills, &BTreeMap::new())
        .unless("profile", &*day.profiles[who.profile.0].name, DEFAULT_PROFILE)
        .unless("pace", who.pace, DEFAULT_PACE)
        .maybe("capacity", who.capacity)
        .maybe("max_tasks", who.max_tasks)
        .maybe("max_driving", who.max_driving.map(|most| most.to_string()))
        .maybe("max_km", who.max_km)
        .unless("fixed_cost", who.fixed_cost, 0.0)
        .unless("cost_per_hour", who.cost_per_hour, 0.0)
        .maybe("contracted", duty_totals(&who.contracted))
        .maybe("max_duty", who.max_duty.map(|most| most.to_string()))
        .maybe("max_total_duty", duty_totals(&who.max_total_duty))
        .unless_zero("commute", who.commute)
        .unless("cost_per_km", who.cost_per_km, 0.0)
        .maybe("territories", who.territories.as_ref())
        .unless("breaks", breaks(&who.breaks), Vec::new())
        .maybe("overtime", who.overtime.map(overtime))
        .maybe("shifts", shifts)
        .maybe("off_from", who.off_from.map(|time| time.to_string()))
        .maybe("off_until", who.off_until.map(|time| time.to_string()))
        .unless("locked", who.locked, false)
        .maybe("extra", who.extra.as_ref())
}

pub(super) fn task(day: &Day, task: &Task) -> Object {
    let fixing = |Fixing { technician, start }| {
        let object = Object::default().maybe("technician", technician.map(|who| &day[who].id));
        object.maybe("start", start.map(|start| start.to_string())).0
    };
    let actual = |Actual { technician, start, end, failed, under_way }| {
        let object = Object::default().with("technician", &day[technician].id).with("start", start.to_string());
        object.with("end", end.to_string()).unless("failed", failed, false).unless("under_way", under_way, false).0
    };
    let preferred = task.preferred.iter().map(|(&who, bonus)| (&day[who].id, bonus));
    Object::named(&task.id, task.name.as_ref())
        .with("location", &day[task.location].id)
        .with("duration", task.duration.to_string())
        .maybe("windows", task.windows.as_ref().map(periods))
        .maybe("start_windows", task.start_windows.as_ref().map(periods))
        .unless("value", task.value, DEFAULT_VALUE)
        .unless("required", task.required, false)
        .maybe("due", task.due.map(|due| due.to_string()))
        .unless("lateness_weight", task.lateness_weight, 1.0)
        .maybe("deadline", task.deadline.map(|it| json!({"day": it.day, "cost_per_day": it.cost_per_day})))
        .unless("skills", &task.skills, &BTreeMap::new())
        .unless("load", task.load, 0)
        .maybe("territory", task.territory.as_ref())
        .unless("banned", task.banned.iter().map(|&who| &day[who].id).collect(), Vec::new())
        .unless("preferred", preferred.collect(), BTreeMap::new())
        .unless("outsource_cost", task.outsource_cost, 0.0)
        .unless("appointment", fixing(task.appointment), Map::new())
        .unless("pin", fixing(task.pin), Map::new())
        .unless("skip", task.skip, false)
        .maybe("actual", task.actual.map(actual))
        .maybe("extra", task.extra.as_ref())
}

pub(super) fn continuity(day: &Day, list: &Continuity) -> Object {
    Object::default()
        .with("tasks", Vec::from_iter(list.tasks.iter().map(|&task| &day[task].id)))
        .with("cost", list.cost)
        .unless("known", list.known.iter().map(|&who| &day[who].id).collect(), Vec::new())
}

pub(super) fn precedence(day: &Day, link: &Precedence) -> Object {
    Object::default()
        .with("first", &day[link.first].id)
        .with("then", &day[link.then].id)
        .unless_zero("min_gap", link.min_gap)
        .maybe("max_gap", link.max_gap.map(|gap| gap.to_string()))
}
