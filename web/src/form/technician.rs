//! The forms of a technician.

use std::sync::Arc;

use fieldday::{Day, Edit, Period, Scenario, TechnicianIndex, Time};
use serde_json::{Value, json};

use super::field::{Field, Part, Shape, folded};
use super::kind::Kind;
use super::names::Names;
use super::week::{self, rota, times, totals};
use super::{Address, Form, Subject, WholeDay, day, is_empty, take, task, typed};
use crate::words;

impl Form {
    /// The form of a technician.
    pub fn technician(day: &Arc<Day>, who: TechnicianIndex) -> Self {
        let title = format!("Edit {}", day[who].label());
        Self::of_technician(day, Some(who), title, day.technician_keys(who).into())
    }

    /// A new technician, with the hours, base and rates of the first who is at work, on each day that anyone works.
    pub fn new_technician(day: &Arc<Day>) -> Self {
        let usual = day.shifts().find(|&shift| !day[shift].hours.is_empty()).map(|shift| {
            let mut keys = Value::from(day.technician_keys(shift.technician));
            if day[shift.technician].hours.is_empty() {
                keys["hours"] = keys[rota::KEY][shift.position]["hours"].take();
            }
            keys
        });
        let mut keys = usual.map_or(json!({"hours": [["08:00", "17:00"]]}), |usual| {
            ["hours", "start", "end", "profile", "cost_per_hour", "cost_per_km"]
                .into_iter()
                .map(|key| (key, usual[key].clone()))
                .collect()
        });
        if week::has_rota(day) {
            keys[rota::KEY] =
                rota::worked(day, day.shifts()).into_iter().map(|number| json!({"day": number})).collect();
        }
        Self::of_technician(day, None, "New technician".to_owned(), keys)
    }

    /// A new technician who is like this one, but for what is personal or happened today.
    pub fn copy_of_technician(day: &Arc<Day>, who: TechnicianIndex) -> Self {
        let mut keys = Value::from(day.technician_keys(who));
        for personal in ["id", "extra", "off_from", "off_until"] {
            take(&mut keys, personal);
        }
        keys["name"] = format!("{} (copy)", day[who].label()).into();
        let mut form = Self::of_technician(day, None, format!("Copy {}", day[who].label()), keys);
        // A field with no rows cannot tell "no territory" from "any".
        if day[who].territories.as_ref().is_some_and(|territories| territories.is_empty()) {
            form.inherited = json!({"territories": {}});
        }
        form
    }

    /// Takes a technician off the road from some time. Of several days, it proposes what is left of the one `shown`.
    pub fn off(scenario: &Scenario, who: TechnicianIndex, shown: Option<u32>) -> Self {
        let day = scenario.day();
        let off = off_from(day, "9:10").needed().hint(
            "A visit that would end later goes to someone else or is left out, unless it is reported as started.",
        );
        let mut fields = vec![off];
        fields.extend(week::has_rota(day).then(|| off_until(day)));
        fields.push(day::now(day, scenario.now()));
        let mut keys = Value::from(day.technician_keys(who));
        keys["now"] = day::now_key(scenario)["now"].take();
        let title = format!("{} is off", day[who].label());
        let mut form = Self::new(day, Subject::Technician(Some(who)), title, fields, &keys);
        let proposed = match scenario.now().max(shown.map(Time::midnight)).unwrap_or_default() {
            _ if day[who].off_from.is_some() && !is_back(scenario, who) => Vec::new(),
            from if week::has_rota(day) => vec![from, Time::midnight(from.day() + 1)],
            _ => Vec::from_iter(scenario.now()),
        };
        for (field, time) in form.fields.iter_mut().zip(proposed) {
            field.rows[0][0] = field.parts[0].kind.show(day, &time.to_string().into());
        }
        form
    }

    fn of_technician(day: &Arc<Day>, who: Option<TechnicianIndex>, title: String, mut keys: Value) -> Self {
        if keys["profile"].is_null() {
            keys["profile"] = day::USUAL_PROFILE.into();
        }
        let mut fields = Vec::from(working_day(day));
        let spans_days = ["max_total_duty", "off_until"].into_iter().any(|key| keys.get(key).is_some());
        if week::has_rota(day) || spans_days || keys["contracted"].is_array() {
            rota::describe(&mut keys);
            totals::describe(&mut keys);
            let usual = Field::new("hours", "Usual hours", Kind::Hours, "8-17").needed().hint("As in 8-12, 13-17.");
            fields.splice(1..2, [usual, rota::field(day)]);
            let weekly = totals::fields().into_iter().chain([off_from(day, "Not off"), off_until(day)]);
            fields.extend(folded("Weekly hours and absence", weekly));
            fields.extend(folded("Limits of a shift", limits()));
            fields.extend(folded("Pay and costs", costs(day).into_iter().filter(|it| it.key() != "contracted")));
        } else {
            fields.extend(folded("Limits", limits().into_iter().chain([off_from(day, "Not off")])));
            fields.extend(folded("Pay and costs", costs(day)));
        }
        fields.extend(folded("Territories", [territories(day, &keys)]));
        let id = who.is_none().then(task::id);
        fields.extend(folded("Travel, pace and notes", manner(day).into_iter().chain(id).chain(task::notes(&keys))));
        Self::new(day, Subject::Technician(who), title, fields, &keys)
    }

    pub(super) fn technician_edits(&mut self, who: Option<TechnicianIndex>, mut keys: Value) -> Vec<Edit> {
        let id = match who {
            Some(who) => self.day[who].id.clone(),
            None => self.new_id(&mut keys, |day| Names::technicians(day), "technician"),
        };
        if let Some(hours) = self.hours_that_miss_a_break() {
            let is_night = week::has_rota(&self.day) && hours.to > Time::midnight(1);
            let advice = if is_night { " After midnight, type it as in 2-3 (+1)." } else { "" };
            let hours = words::period_in(&self.day, hours);
            self.blame(
                "breaks",
                format!("A break does not fit in the hours, {hours}. Move, shorten or remove it.{advice}"),
            );
        }
        self.read_week(who, &mut keys);
        let profile = keys["profile"].as_str().and_then(|name| day::missing_profile(&self.day, name));
        profile.into_iter().chain((!is_empty(&keys)).then_some(Edit::Technician(id, keys))).collect()
    }

    /// Turns the rows of the rota and of weekly hours into their keys, and keeps the two ends of an absence in order.
    fn read_week(&mut self, who: Option<TechnicianIndex>, keys: &mut Value) {
        let day = self.day.clone();
        if self.address(rota::KEY).is_some() {
            let has_rota = who.is_none() || keys.get(rota::KEY).is_some();
            let shifts = has_rota.then(|| (rota::KEY, rota::read(&day, &keys[rota::KEY], &self.hours())));
            let lacks_hours = keys[rota::KEY].as_array().into_iter().flatten().any(|row| row["hours"].is_null());
            if who.is_some() && lacks_hours && self.hours().is_empty() {
                self.blame(rota::KEY, "They have no usual hours. Type some, or give each row its own.");
            }
            let amounts = totals::KEYS.map(|key| Some((key, totals::read(&day, keys.get(key)?))));
            for (key, read) in amounts.into_iter().chain([shifts]).flatten() {
                read.map_or_else(|message| self.blame(key, message), |value| keys[key] = value);
            }
        }
        let was = who.map(|who| (day[who].off_from, day[who].off_until)).unwrap_or_default();
        match (keys.get("off_from").map_or(was.0, day::time), keys.get("off_until").map_or(was.1, day::time)) {
            (None, Some(until)) if was.1 == Some(until) => keys["off_until"] = Value::Null,
            (None, Some(_)) => self.blame("off_from", "Say from when they are off."),
            (Some(from), Some(until)) if until <= from && was != (Some(from), Some(until)) => {
                self.blame("off_until", "They must be back after they go off.");
            }
            _ => {}
        }
    }

    /// The usual hours, as they are typed.
    fn hours(&self) -> Vec<Period> {
        let typed = self.address("hours").map(|at| times::read_hours(self.text(at), typed::working_hours(&self.day)));
        typed.and_then(Result::ok).unwrap_or_default()
    }

    /// Whoever ends where they start goes on doing so as the start is typed.
    pub(super) fn follower(&self, at: Address) -> Option<Address> {
        self.address("end").filter(|&end| self.address("start") == Some(at) && self.text(end) == self.text(at))
    }

    fn hours_that_miss_a_break(&self) -> Option<Period> {
        let usual = typed::working_hours(&self.day);
        let Period { from, to } = crate::board::cover(self.hours().into_iter())?;
        let rows = &self.fields[self.address("breaks")?.field].rows;
        let mut breaks =
            rows.iter().filter_map(|row| typed::duration(&row[0]).ok().zip(times::read_in_shift(&row[1], usual).ok()));
        breaks.any(|(length, start)| start.from.max(from) > start.to.min(to - length)).then_some(Period { from, to })
    }
}

fn working_day(day: &Day) -> [Field; 6] {
    let length = Part::new("duration", "Takes", Kind::Duration, "45").needed();
    let start = Part::new("start_window", "Starts within", Kind::of_shift(day).1, "12-13:30").needed();
    [
        Field::new("name", "Name", Kind::Text, ""),
        Field::new("hours", "Hours", Kind::Periods, "8-17").needed().hint("As in 8-12, 13-17. Type “none” if absent."),
        Field::new("start", "Starts at", Kind::Place, "The first task, or a place, a town or coordinates").wide(),
        Field::new("end", "Ends at", Kind::Place, "The last task").wide(),
        Field::table("breaks", "Breaks", Shape::List, [length, start, Part::new("unpaid", "Unpaid", Kind::Flag, "")]),
        task::skills("Skills"),
    ]
}

/// Whether their absence has ended by now.
fn is_back(scenario: &Scenario, who: TechnicianIndex) -> bool {
    scenario.day()[who].off_until.is_some_and(|until| Some(until) <= scenario.now())
}

fn off_from(day: &Day, placeholder: &'static str) -> Field {
    Field::new("off_from", "Off from", Kind::instant(day, WholeDay::Start), placeholder)
}

fn off_until(day: &Day) -> Field {
    Field::new("off_until", "Back on", Kind::instant(day, WholeDay::Start), "Not in these days")
        .hint("Shifts that begin from then on are worked as usual.")
}

fn limits() -> [Field; 5] {
    [
        Field::new("max_tasks", "Most tasks", Kind::COUNT, "No limit"),
        Field::new("capacity", "Most load", Kind::COUNT, "No limit"),
        Field::new("max_driving", "Most driving", Kind::Duration, "No limit"),
        Field::new("max_km", words::by_unit("Most kilometres", "Most miles"), Kind::AMOUNT, "No limit")
            .scaled(words::unit().of_km(1.0)),
        Field::new("max_duty", "Most duty", Kind::Duration, "No limit")
            .hint("From setting out to getting back, as in 9h."),
    ]
}

fn costs(day: &Day) -> [Field; 6] {
    let money = || Kind::Money(day.currency());
    let after = Part::new("after", "After", Kind::of_shift(day).0, "").needed();
    let cost = Part::new("cost_per_minute", "Cost a minute", money(), "").needed();
    [
        Field::new("cost_per_hour", "Cost an hour", money(), "0").hint("Waiting is paid too."),
        Field::new("cost_per_km", words::by_unit("Cost a kilometre", "Cost a mile"), money(), "0")
            .scaled(1.0 / words::unit().of_km(1.0)),
        Field::new("contracted", "Contracted hours", Kind::Duration, "None, or 7h30")
            .hint("Paid whether worked or not."),
        Field::new("commute", "Commute", Kind::Duration, "None, or 30")
            .hint("Their own time, of the first and last drive."),
        Field::table("overtime", "Overtime", Shape::One, [after, cost])
            .hint("It lies within their hours, and comes on top of the cost an hour."),
        Field::new("fixed_cost", "Cost if sent out", money(), "0"),
    ]
}

fn territories(day: &Day, keys: &Value) -> Field {
    let name = Part::new("", "Territory", Kind::Territory, "").needed();
    let cost = Part::new("", "Cost a task", Kind::Money(day.currency()), "0").presumed();
    Field::table("territories", "Covers", Shape::Map, [name, cost]).hint(match keys["territories"] == json!({}) {
        true => "They cover no territory yet, so they take only tasks that have none.",
        false => "With none listed, they go anywhere. Anyone may take a task that has no territory.",
    })
}

fn manner(day: &Day) -> [Field; 2] {
    [
        Field::new("profile", "Travels by", Kind::Choice(day::profiles(day)), ""),
        Field::new("pace", "Pace", Kind::Whole(1.0..=1e5), "100").hint("Percent of the usual time for a task."),
    ]
}
