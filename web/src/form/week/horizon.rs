//! The form that plans more days. It makes a week of one day, and tops up a week that Next day has shortened.

use std::sync::Arc;

use fieldday::{Day, Duration, DutyTotals, Edit, Periods, Task, TechnicianIndex, Time};
use serde_json::{Value, json};

use super::{days, rota, times, totals};
use crate::form::field::Field;
use crate::form::kind::Kind;
use crate::form::{Form, Subject, typed, week};

/// Each with how many days from Monday are worked.
const WORKING_WEEKS: [(&str, u32); 3] = [("Monday to Friday", 5), ("Monday to Saturday", 6), ("Every day", 7)];

impl Form {
    /// Gives the crew shifts on the days that follow the last.
    pub fn more_days(day: &Arc<Day>) -> Self {
        let next = day.day_count();
        let last = Field::new("last", "Plan up to", Kind::Day(Some(next)), "").needed();
        let mut fields = vec![last.wide().hint(match next {
            ..7 => "Everyone works as they did a week before, where that day is planned, and else their usual hours. Contracted and most hours grow in proportion.",
            _ => "Everyone works as they did a week before. Contracted and most hours grow in proportion.",
        })];
        let weeks = Kind::Choice(WORKING_WEEKS.map(|(label, _)| label.to_owned()).into());
        fields.extend((day.date().is_some() && next < 7).then(|| Field::new("week", "Working days", weeks, "").wide()));
        fields.extend((!week::has_rota(day) && day.tasks().iter().any(has_daily_windows)).then(|| {
            Field::new("repeat", "Windows hold on every day", Kind::Flag, "")
                .hint("A required task keeps its day either way.")
        }));
        let worked = rota::worked(day, day.shifts());
        let latest = worked.iter().filter_map(|&number| days::weekday(day, number)).map(|it| it.number_from_monday());
        let latest = latest.max().unwrap_or(0);
        let (week, length) = WORKING_WEEKS.into_iter().find(|week| latest <= week.1).unwrap_or(WORKING_WEEKS[2]);
        let ends_week = |&number: &u32| days::weekday(day, number).is_some_and(|it| it.number_from_monday() == length);
        let last = (next..next + 7).find(ends_week).unwrap_or(next + 3).min(days::MOST_DAYS - 1);
        let keys = json!({"last": last, "week": week, "repeat": true});
        Self { verb: "Add the days", ..Self::new(day, Subject::MoreDays, "Plan more days", fields, &keys) }
    }

    pub(in crate::form) fn more_days_edits(&mut self, keys: &Value) -> Vec<Edit> {
        let day = self.day.clone();
        let length = WORKING_WEEKS.iter().find(|week| keys["week"] == week.0).map_or(7, |week| week.1);
        let is_worked = |&number: &u32| days::weekday(&day, number).is_none_or(|it| it.number_from_monday() <= length);
        let added: Vec<u32> = match days::planned(&day, keys["last"].as_i64().unwrap_or_default()) {
            Ok(last) => (day.day_count()..=last).filter(is_worked).collect(),
            Err(message) => {
                self.blame("last", message);
                return Vec::new();
            }
        };
        let open = rota::worked(&day, day.shifts());
        let repeats = |number: u32| day.day_count() >= 7 || number >= 7 && open.contains(&(number - 7));
        let marked = Vec::from_iter(added.iter().map(|&number| (number, repeats(number))));
        let crew = (0..day.technicians().len()).filter_map(|who| with_more_days(&day, TechnicianIndex(who), &marked));
        let mut edits: Vec<Edit> = crew.collect();
        if edits.is_empty() {
            let last = days::name(&day, i64::from(day.day_count()) - 1);
            self.blame("last", format!("That gives nobody a working day after {last}. Type a later day."));
        }
        let repeating = day.tasks().iter().filter(|task| keys["repeat"] == true && has_daily_windows(task));
        edits.extend(repeating.map(|task| {
            let daily = |windows: &Periods| {
                let each = [0].iter().chain(&added).flat_map(|&number| windows.iter().map(move |it| (number, *it)));
                Value::from_iter(each.map(|(number, window)| typed::stated(times::period_on(number, window))))
            };
            let [windows, starts] = [&task.windows, &task.start_windows].map(|windows| windows.as_ref().map(daily));
            Edit::Task(task.id.clone(), json!({"windows": windows, "start_windows": starts}))
        }));
        edits
    }
}

/// Whether it has windows, all on day 0, and nothing else ties it to that day.
fn has_daily_windows(task: &Task) -> bool {
    let mut windows = task.windows.iter().chain(&task.start_windows).flat_map(|windows| windows.iter()).peekable();
    let is_free = !task.is_required() && task.appointment.start.is_none() && task.actual.is_none();
    is_free && windows.peek().is_some() && windows.all(|window| window.to <= Time::midnight(1))
}

/// Each added day says whether it repeats that of a week before. None for someone who would work on none of them.
fn with_more_days(day: &Day, who: TechnicianIndex, added: &[(u32, bool)]) -> Option<Edit> {
    let (person, worked) = (&day[who], rota::worked(day, day.shifts_of(who)));
    let mut shifts = rota::shifts(&day.technician_keys(who).into());
    let (known, mut gained) = (shifts.len(), Vec::new());
    for &(number, repeats) in added {
        let on = |number: u32| Vec::from_iter(shifts.iter().filter(|shift| shift["day"] == number).cloned());
        let like = match worked.last() {
            _ if repeats => on(number - 7),
            Some(&last) if person.hours.is_empty() => on(last),
            _ if person.hours.is_empty() => Vec::new(),
            _ => vec![json!({})],
        };
        gained.extend(like.iter().any(|shift| shift["hours"] != json!([])).then_some(number));
        shifts.extend(like.into_iter().map(|mut shift| {
            shift["day"] = number.into();
            shift
        }));
    }
    let mut keys = json!({});
    for (key, amounts) in totals::KEYS.into_iter().zip([&person.contracted, &person.max_total_duty]) {
        keys[key] = in_proportion(amounts, day.day_count() - 1, worked.len(), &gained);
    }
    // Whoever was off for the rest of one day is back on the next.
    if !week::has_rota(day) && person.off_until.is_none() {
        keys["off_until"] = person.off_from.map(|off| off.max(Time::midnight(1)).to_string()).into();
    }
    (shifts.len() > known).then(|| {
        keys[rota::KEY] = shifts.into();
        Edit::Technician(person.id.clone(), keys)
    })
}

/// The amounts, which go on holding for their days up to `last`, and as much again for each day `gained` beyond them.
fn in_proportion(amounts: &DutyTotals, last: u32, worked: usize, gained: &[u32]) -> Value {
    let mut entries = Vec::from_iter(amounts.iter().map(|it| (it.days.unwrap_or([0, last]), it.duration)));
    let Some(covered) = entries.iter().map(|([_, last], _)| *last).max() else { return Value::Null };
    let beyond = Vec::from_iter(gained.iter().copied().filter(|&number| number > covered));
    if let Some((&first, &last)) = beyond.first().zip(beyond.last()).filter(|_| worked > 0) {
        let minutes = (amounts.total().minutes() * beyond.len() as f64 / worked as f64).round();
        entries.push(([first, last], Duration(minutes as i64 * 60)));
    }
    entries.into_iter().map(|(days, duration)| json!({"days": days, "duration": duration.to_string()})).collect()
}
