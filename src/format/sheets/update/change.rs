//! One thing that a newer sheet changes, in a planner's words.

use serde_json::Value;

use super::values::{SHIFTS, Subject, Values, split};

/// A value that a newer sheet changes, or a row that it adds or no longer has.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Change {
    /// The task, technician or site, by its id and any name, or else the day.
    pub subject: String,
    /// Whether a value changes, or a row comes or goes.
    pub kind: ChangeKind,
    /// Which value changes. It is empty for a whole row.
    pub what: String,
    /// As the older sheet had it.
    pub old: String,
    /// As the newer sheet has it.
    pub new: String,
    /// As the day has it, if the planner has changed it too. They then [choose](super::Update::choose).
    pub own: Option<String>,
    /// The work has begun, so it stays as it is.
    pub is_held: bool,
    /// Whether the update takes the newer sheet's side.
    pub is_taken: bool,
    pub(super) target: Target,
}

/// How much of a row a newer sheet changes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ChangeKind {
    /// The day lacks the row.
    New,
    /// One of its values.
    Value,
    /// The sheet no longer has it.
    Gone,
}

/// Which value of which entry changes. With no path, the entry itself comes or goes.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Target {
    pub(super) subject: Subject,
    pub(super) id: String,
    pub(super) path: Option<String>,
}

impl Target {
    pub(super) fn value<'a>(&self, values: &'a Values) -> Option<&'a Value> {
        values.entry(self.subject, &self.id)?.get(self.path.as_ref()?)
    }

    /// `versions` are searched in turn for its name.
    pub(super) fn label(&self, versions: [&Values; 2]) -> String {
        let name = versions.into_iter().find_map(|values| name(values, self.subject, &self.id));
        let noun = match self.subject {
            Subject::Day => return "The day".to_owned(),
            Subject::Task => "Task",
            Subject::Technician => "Technician",
            Subject::Site => "Site",
        };
        format!(
            "{noun} {}{}",
            self.id,
            name.filter(|&name| !self.id.starts_with(name)).map(|name| format!(", {name}")).unwrap_or_default()
        )
    }

    pub(super) fn what(&self, versions: [&Values; 2]) -> String {
        let name = |subject, id| versions.into_iter().find_map(|values| name(values, subject, id)).unwrap_or(id);
        match split(self.path.as_deref().unwrap_or_default()) {
            ("extra", Some(header)) => header.to_owned(),
            ("skills", Some(skill)) => format!("level in {skill}"),
            ("banned", Some(who)) => format!("do not send {}", name(Subject::Technician, who)),
            ("preferred", Some(who)) => format!("bonus for {}", name(Subject::Technician, who)),
            ("appointment", Some(part)) => format!("fixed {part}"),
            ("pin", Some(part)) => format!("pinned {part}"),
            ("weights", Some(name)) => format!("weight of {}", name.replace('_', " ")),
            ("travel", Some(profile)) => format!("travel by {profile}"),
            ("after", Some(first)) => format!("after {}", name(Subject::Task, first)),
            ("shifts", Some(day)) => format!("shift of {}", versions[1].day_name(day.parse().unwrap_or_default())),
            ("max_total_duty", _) => "most total duty".to_owned(),
            ("continuity", Some(ids)) => {
                let ids: Vec<String> = serde_json::from_str(ids).unwrap_or_default();
                let first = ids.first().map_or("", |id| name(Subject::Task, id)).to_owned();
                format!("continuity of {} visits to {first}", ids.len())
            }
            ("location", _) => "place".to_owned(),
            ("start_windows", _) => "arrival".to_owned(),
            ("max_duty", _) => "most duty".to_owned(),
            ("setup", _) => "set-up".to_owned(),
            ("skip", _) => "not today".to_owned(),
            (key, _) => key.replace('_', " "),
        }
    }

    /// Its value in a version of the day.
    pub(super) fn in_words(&self, values: &Values) -> String {
        let Some(path) = self.path.as_deref() else {
            return if values.entry(self.subject, &self.id).is_some() { "listed" } else { "not listed" }.to_owned();
        };
        let name = |subject, id| name(values, subject, id).unwrap_or(id).to_owned();
        match (split(path).0, self.value(values)) {
            ("location" | "start" | "end", Some(Value::String(id))) => name(Subject::Site, id),
            ("appointment" | "pin", Some(Value::String(id))) if path.ends_with("technician") => {
                name(Subject::Technician, id)
            }
            ("after", Some(gaps)) => Some(words(gaps)).filter(|gaps| !gaps.is_empty()).unwrap_or("yes".to_owned()),
            ("territories", Some(Value::Object(costs))) if !costs.is_empty() => {
                let entry = |(name, cost): (&String, &Value)| match cost.as_f64() {
                    Some(0.0) => name.clone(),
                    _ => format!("{name} at {}", words(cost)),
                };
                costs.iter().map(entry).collect::<Vec<_>>().join(", ")
            }
            ("territories", listed) => if listed.is_some() { "nowhere" } else { "anywhere" }.to_owned(),
            ("shifts", listed) if path == SHIFTS => {
                if listed.is_some() { "several days" } else { "one day" }.to_owned()
            }
            ("shifts", Some(shifts)) => {
                Some(words(shifts)).filter(|terms| !terms.is_empty()).unwrap_or("as usual".to_owned())
            }
            ("shifts", None) => "off".to_owned(),
            ("deadline", Some(deadline)) => {
                format!(
                    "{}, then {} a day",
                    values.day_name(deadline["day"].as_i64().unwrap_or(0)),
                    words(&deadline["cost_per_day"])
                )
            }
            ("contracted" | "max_total_duty", Some(Value::Array(totals))) => {
                let day = |total: &Value, end: usize| values.day_name(total["days"][end].as_i64().unwrap_or(0));
                let each =
                    totals.iter().map(|it| format!("{} from {} to {}", words(&it["duration"]), day(it, 0), day(it, 1)));
                each.collect::<Vec<_>>().join(", ")
            }
            (_, Some(Value::Array(all))) if all.is_empty() => "never".to_owned(),
            ("windows" | "start_windows", Some(Value::Array(all))) if values.is_in_shifts() => {
                let each = all.iter().filter_map(|period| values.dated(period[0].as_str()?, period[1].as_str()));
                each.collect::<Vec<_>>().join(", ")
            }
            ("due" | "appointment" | "pin" | "off_from" | "off_until", Some(Value::String(time)))
                if values.is_in_shifts() =>
            {
                values.dated(time, None).unwrap_or_else(|| time.clone())
            }
            (_, Some(value)) => words(value),
            ("value", None) => "1000".to_owned(),
            ("windows" | "start_windows", None) => "any time".to_owned(),
            ("weights" | "travel" | "pace" | "profile" | "lateness_weight", None) => "the usual".to_owned(),
            ("required" | "skip" | "locked" | "banned" | "after" | "approximate", None) => "no".to_owned(),
            (_, None) => "none".to_owned(),
        }
    }
}

fn name<'a>(values: &'a Values, subject: Subject, id: &str) -> Option<&'a str> {
    values.entry(subject, id)?.get("name")?.as_str()
}

fn words(value: &Value) -> String {
    let is_time =
        |value: &Value| value.as_str().is_some_and(|text| text.starts_with(char::is_numeric) && text.contains(':'));
    match value {
        Value::Null => "none".to_owned(),
        Value::Bool(is_so) => if *is_so { "yes" } else { "no" }.to_owned(),
        Value::Number(number) => number.as_f64().unwrap_or_default().to_string(),
        Value::String(text) => text.clone(),
        Value::Array(all) => {
            let is_period = all.len() == 2 && all.iter().all(is_time);
            all.iter().map(words).collect::<Vec<_>>().join(if is_period { "–" } else { ", " })
        }
        Value::Object(parts) => parts
            .iter()
            .map(|(key, value)| format!("{} {}", key.replace('_', " "), words(value)))
            .collect::<Vec<_>>()
            .join(", "),
    }
}
