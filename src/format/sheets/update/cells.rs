//! What a column of the sheet of tasks says of a task, in the way that a planner writes it.

use std::collections::HashMap;

use serde_json::Value;

use super::values::{Entry, Subject, Values, split};
use crate::format::clock::duration_seconds;
use crate::format::sheets::Meaning::{self, *};
use crate::format::sheets::header::says_longitude_first;
use crate::format::sheets::value::folded;
use crate::format::tasks::DEFAULT_VALUE;
use crate::model::is_address;
use crate::model::{Location, Position, Time};

const PRIORITIES: [(f64, &str); 4] = [(500.0, "low"), (1000.0, "medium"), (2000.0, "high"), (4000.0, "critical")];
/// A cell names no more of a list of linked tasks.
const MOST_LINKED: usize = 50;

pub(super) struct Column<'a> {
    pub(super) header: &'a str,
    pub(super) meaning: Meaning,
    /// Its key in a task's `extra`, if it has one there.
    pub(super) note: String,
    /// How many columns of its meaning come before it.
    pub(super) rank: usize,
    pub(super) is_last: bool,
    /// It calls technicians by their ids.
    pub(super) has_ids: bool,
    /// Another column says the same more directly, so an empty cell can stay so.
    pub(super) is_idle: bool,
}

/// A day's values, in which each task also has the other ends of its links.
pub(super) struct Version {
    pub(super) values: Values,
    pub(super) is_in_shifts: bool,
}

type Task<'a> = (&'a Version, &'a Entry);

impl Column<'_> {
    /// What takes the place of a cell as it was `written`, if the task has changed in what that says.
    pub(super) fn rewritten(&self, written: &str, (old, was): Task, (new, is): Task) -> Option<String> {
        // A single time among opening hours is read as the arrival.
        if self.meaning == OpeningHours && !written.is_empty() && !was.contains_key("windows") {
            return Column { meaning: ArrivalWindow, note: String::new(), ..*self }.rewritten(
                written,
                (old, was),
                (new, is),
            );
        }
        let by_id = Column { has_ids: true, note: String::new(), ..*self };
        let compared = if self.meaning == Allowed { Column { meaning: Banned, rank: 0, ..by_id } } else { by_id };
        let (before, after) = old.cell(was, &compared).zip(new.cell(is, &compared))?;
        if before == after || written.is_empty() && (self.is_idle || self.meaning == Date) {
            return None;
        }
        let figure = |text: &str| text.replace(',', ".").parse::<f64>().ok().filter(|&figure| figure > 0.0);
        let sign = if written.contains(',') && figure(&written.replace('-', "")).is_some() { "," } else { "." };
        // A bare figure keeps the unit that its column has, whatever that is.
        let scaled = || {
            let scaled = figure(written)? / figure(&before)? * after.parse::<f64>().ok()?;
            Some(((scaled * 1e4).round() / 1e4).to_string().replace('.', sign))
        };
        match self.meaning {
            Duration if written.contains(':') => {
                Some(Time((after.parse::<f64>().ok()? * 60.0).round() as i64).to_string())
            }
            Duration | MinGap | MaxGap | Setup if !after.is_empty() => scaled().or(Some(format!("{after} min"))),
            Load | LatenessWeight => scaled().or(Some(after)),
            Latitude | Longitude | X | Y => Some(after.replace('.', sign)),
            _ => new.cell(is, self),
        }
    }
}

impl Version {
    pub(super) fn new(mut values: Values) -> Self {
        let mut links = HashMap::<(String, &str), Vec<String>>::new();
        for (id, entry) in values.entries(Subject::Task) {
            parts(entry, "after")
                .for_each(|(first, _)| links.entry((first.to_owned(), "before")).or_default().push(id.clone()));
        }
        for key in ["together", "same_technician"] {
            for (_, group) in values.entry(Subject::Day, "").into_iter().flat_map(|day| parts(day, key)) {
                let ids = || group.as_array().into_iter().flatten().map(plain);
                for id in ids() {
                    links
                        .entry((id.clone(), key))
                        .or_default()
                        .extend(ids().filter(|other| *other != id).take(MOST_LINKED));
                }
            }
        }
        for ((id, key), others) in links {
            values.entry_mut(Subject::Task, &id).insert(key.to_owned(), others.into());
        }
        Self { is_in_shifts: values.is_in_shifts(), values }
    }

    pub(super) fn task(&self, id: &str) -> Option<&Entry> {
        self.values.entry(Subject::Task, id)
    }

    fn site(&self, task: &Entry) -> Option<&Entry> {
        self.values.entry(Subject::Site, task.get("location")?.as_str()?)
    }

    pub(super) fn place(&self, task: &Entry) -> Location {
        let of_site = |key: &str| self.site(task)?.get(key);
        let pair =
            |[one, other]: [&str; 2]| of_site("position")?[one].as_f64().zip(of_site("position")?[other].as_f64());
        let on_earth = pair(["lat", "lon"]).map(|(lat, lon)| Position::Earth { lat, lon });
        Location {
            id: task.get("location").map(plain).unwrap_or_default(),
            name: of_site("name").map(plain),
            position: on_earth.or(pair(["x", "y"]).map(|(x, y)| Position::Plane { x, y })),
            approximate: of_site("approximate").is_some(),
            ..Location::default()
        }
    }

    /// What a column of words for the place says of a task that has moved since the `sheet`.
    pub(super) fn whereabouts(&self, task: &Entry, column: &Column, sheet: &Version) -> String {
        let Location { id, name, approximate, .. } = self.place(task);
        let notes = || self.site(task).into_iter().flat_map(|site| parts(site, "extra"));
        let own = notes().find(|(header, _)| folded(header) == folded(column.header)).map(|(_, note)| plain(note));
        own.unwrap_or_else(|| match column.meaning {
            Site if sheet.values.entry(Subject::Site, &id).is_some() => id,
            Site => name.unwrap_or(id),
            Town if approximate => name.unwrap_or(id),
            Address if column.rank == 0 => {
                let lines = notes().filter(|(header, _)| is_address(header)).map(|(_, line)| plain(line));
                name.into_iter().chain(lines).collect::<Vec<_>>().join(", ")
            }
            _ => String::new(),
        })
    }

    /// A time, with its date where there are several days.
    fn when(&self, time: String) -> String {
        self.values.dated(&time, None).filter(|_| self.is_in_shifts).unwrap_or(time)
    }

    /// The first and the last date on which a task may go.
    fn dates(&self, task: &Entry) -> Option<[String; 2]> {
        let periods = || task.get("start_windows").or(task.get("windows"))?.as_array();
        let of_periods = || Some((&periods()?.first()?[0], &periods()?.last()?[1]));
        let (first, last) = task.get("appointment/start").map(|start| (start, start)).or_else(of_periods)?;
        let date = |time: &Value, is_end| Some(self.values.day_and_clock(time.as_str()?, is_end)?.0);
        Some([date(first, false)?, date(last, first != last)?])
    }

    /// `None` for a column that no edit changes.
    pub(super) fn cell(&self, task: &Entry, column: &Column) -> Option<String> {
        let text = |path: &str| task.get(path).map(plain).unwrap_or_default();
        let figure = |path: &str, usual: f64| task.get(path).and_then(Value::as_f64).unwrap_or(usual);
        let flag = |is_so: bool| if is_so { "yes" } else { "no" }.to_owned();
        let actual = |key: &str| task.get("actual").map(|actual| plain(&actual[key])).unwrap_or_default();
        let who = |id: &str| {
            let name = self.values.entry(Subject::Technician, id).and_then(|who| who.get("name"));
            name.filter(|_| !column.has_ids).map_or(id.to_owned(), plain)
        };
        let list = |entries: &mut dyn Iterator<Item = String>| {
            entries.filter(|_| column.rank == 0).collect::<Vec<_>>().join("; ")
        };
        let periods = |key: &str, ends: &[usize]| match task.get(key).and_then(Value::as_array) {
            Some(all) if all.is_empty() && column.rank == 0 => "never".to_owned(),
            all => {
                let own = all.into_iter().flatten().skip(column.rank).take(if column.is_last { usize::MAX } else { 1 });
                let dated = |period: &Value| {
                    self.values.dated(period[ends[0]].as_str()?, ends.get(1).and_then(|&end| period[end].as_str()))
                };
                let plainly =
                    |period: &Value| ends.iter().map(|&end| plain(&period[end])).collect::<Vec<_>>().join("-");
                own.map(|period| dated(period).filter(|_| self.is_in_shifts).unwrap_or_else(|| plainly(period)))
                    .collect::<Vec<_>>()
                    .join("; ")
            }
        };
        let gap = |key: &str| parts(task, "after").find_map(|(_, links)| minutes(links[0][key].as_str()?));
        let exact = self.site(task).filter(|site| !site.contains_key("approximate")).and_then(|it| it.get("position"));
        let coordinate = |key: &str| exact.map(|position| plain(&position[key])).unwrap_or_default();
        Some(match column.meaning {
            Name => text("name"),
            Duration => minutes(&text("duration"))?,
            Latitude => coordinate("lat"),
            Longitude => coordinate("lon"),
            X => coordinate("x") + &coordinate("lon"),
            Y => coordinate("y") + &coordinate("lat"),
            Coordinates if exact.is_none() => String::new(),
            Coordinates if says_longitude_first(column.header) => {
                format!("{}, {}", coordinate("lon"), coordinate("lat"))
            }
            Coordinates => format!("{}, {}", coordinate("lat"), coordinate("lon")),
            Skills => list(&mut parts(task, "skills").map(|(skill, level)| match level.as_u64() {
                Some(1) => skill.to_owned(),
                _ => format!("{skill}:{level}"),
            })),
            Level => list(&mut parts(task, "skills").map(|(_, level)| plain(level))),
            SkillTick => {
                let level = parts(task, "skills").find(|(skill, _)| folded(column.header).contains(&folded(skill)));
                level.map(|(_, level)| plain(level)).unwrap_or_default()
            }
            EarliestStart | WindowFrom => periods("windows", &[0]),
            LatestEnd | WindowTo => periods("windows", &[1]),
            OpeningHours | Window => periods("windows", &[0, 1]),
            ArrivalFrom => periods("start_windows", &[0]),
            ArrivalTo => periods("start_windows", &[1]),
            ArrivalWindow => periods("start_windows", &[0, 1]),
            Due if task.contains_key("deadline") => self.values.day_name(task["deadline"]["day"].as_i64()?),
            Due | LateAfter => self.when(text("due")),
            DelayCost => task.get("deadline").map(|deadline| plain(&deadline["cost_per_day"])).unwrap_or_default(),
            Date | FirstDate if self.is_in_shifts => self.dates(task).map(|[first, _]| first).unwrap_or_default(),
            LastDate if self.is_in_shifts => self.dates(task).map(|[_, last]| last).unwrap_or_default(),
            Territory => text("territory"),
            Setup => self.site(task).and_then(|site| minutes(site.get("setup")?.as_str()?)).unwrap_or_default(),
            Meaning::Value => figure("value", DEFAULT_VALUE).to_string(),
            Priority => {
                let value = figure("value", DEFAULT_VALUE);
                PRIORITIES.iter().find(|it| it.0 == value).map_or(value.to_string(), |it| it.1.to_owned())
            }
            Required => flag(task.contains_key("required")),
            Load => figure("load", 0.0).to_string(),
            OutsourceCost => figure("outsource_cost", 0.0).to_string(),
            LatenessWeight => figure("lateness_weight", 1.0).to_string(),
            Skip => flag(task.contains_key("skip")),
            Status => if task.contains_key("skip") { "not today" } else { "open" }.to_owned(),
            Date => self.values.entry(Subject::Day, "")?.get("date").map(plain).unwrap_or_default(),
            FixedTechnician => who(&text("appointment/technician")),
            FixedStart => self.when(text("appointment/start")),
            PinnedTechnician => who(&text("pin/technician")),
            PinnedStart => self.when(text("pin/start")),
            Pinned => flag(parts(task, "pin").next().is_some()),
            After => list(&mut parts(task, "after").map(|(first, _)| first.to_owned())),
            Before => text("before"),
            MinGap => gap("min_gap").unwrap_or_default(),
            MaxGap => gap("max_gap").unwrap_or_default(),
            SameTechnician => text("same_technician"),
            TogetherWith => text("together"),
            People => (1 + task.get("together").and_then(Value::as_array).map_or(0, Vec::len)).to_string(),
            Banned => list(&mut parts(task, "banned").map(|(id, _)| who(id))),
            Allowed if parts(task, "banned").next().is_none() => String::new(),
            Allowed => {
                let crew = self.values.entries(Subject::Technician).map(|(id, _)| id);
                list(&mut crew.filter(|id| !task.contains_key(&format!("banned/{id}"))).map(|id| who(id)))
            }
            Preferred => list(&mut parts(task, "preferred").map(|(id, bonus)| format!("{}:{}", who(id), plain(bonus)))),
            Bonus => list(&mut parts(task, "preferred").map(|(_, bonus)| plain(bonus))),
            ActualTechnician => who(&actual("technician")),
            ActualStart => self.when(actual("start")),
            ActualEnd => self.when(actual("end")),
            Failed => flag(!actual("failed").is_empty()),
            UnderWay => flag(!actual("under_way").is_empty()),
            _ => return None,
        })
    }
}

/// The values under a key that is divided, each with its part of the path.
fn parts<'a>(entry: &'a Entry, key: &'a str) -> impl Iterator<Item = (&'a str, &'a Value)> {
    entry.iter().filter_map(move |(path, value)| Some((split(path).1.filter(|_| split(path).0 == key)?, value)))
}

pub(super) fn plain(value: &Value) -> String {
    match value {
        Value::Null => String::new(),
        Value::String(text) => text.clone(),
        Value::Array(all) => all.iter().map(plain).collect::<Vec<_>>().join("; "),
        _ => value.as_f64().map_or_else(|| value.to_string(), |number| number.to_string()),
    }
}

/// A day file's duration, as a number of minutes.
fn minutes(duration: &str) -> Option<String> {
    Some(((duration_seconds(duration)? as f64 / 60.0 * 1e4).round() / 1e4).to_string())
}
