//! Whom to ring about the changes to a plan that was handed out, and what to say.

use std::collections::{BTreeMap, HashMap};

use fieldday::{Change, Placement, Scenario};
use serde_json::Value;

use crate::words::clock;

/// How the name of a column of telephone numbers begins, or one of its words.
const PHONE_WORDS: [&str; 6] = ["phone", "tel", "tél", "mobil", "portable", "handy"];

/// One person to ring.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Call {
    /// The technician's or the task's name.
    pub who: String,
    /// Their number, if the day's `extra` has one.
    pub phone: Option<String>,
    /// What to tell them, soonest first.
    pub lines: Vec<String>,
}

/// All who have not been told.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Calls {
    /// By name.
    pub technicians: Vec<Call>,
    /// Soonest first.
    pub customers: Vec<Call>,
}

impl Calls {
    /// Those that a scenario's plan calls for.
    pub fn of(scenario: &Scenario) -> Self {
        let (day, changes) = (scenario.day(), scenario.to_tell());
        if changes.is_empty() {
            return Self::default();
        }
        let mut crew: BTreeMap<(&str, &str), Vec<String>> = BTreeMap::new();
        for (whose, line) in changes.iter().flat_map(for_technicians) {
            crew.entry((&whose.label, &whose.technician)).or_default().push(line);
        }
        let technicians = crew.into_iter().map(|((label, id), lines)| {
            let extra = day.find_technician(id).and_then(|who| day[who].extra.as_ref());
            Call { who: label.to_owned(), phone: extra.and_then(phone), lines }
        });
        let extras: HashMap<&str, &Value> =
            day.tasks().iter().filter_map(|task| Some((&*task.id, task.extra.as_ref()?))).collect();
        let customers = changes.iter().filter(|change| change.concerns_customer()).map(|change| Call {
            who: change.label.clone(),
            phone: extras.get(&*change.task).and_then(|extra| phone(extra)),
            lines: vec![for_customer(change)],
        });
        Self { technicians: technicians.collect(), customers: customers.collect() }
    }

    /// How many calls there are to make.
    pub fn count(&self) -> usize {
        self.technicians.len() + self.customers.len()
    }
}

fn for_technicians(change: &Change) -> Vec<(&Placement, String)> {
    let (task, before, after) = (&change.label, change.before.as_ref(), change.after.as_ref());
    if let Some((old, new)) = before.zip(after).filter(|_| change.is_only_of_time()) {
        return vec![(new, format!("“{task}” is at {}, not {}.", clock(new.start), clock(old.start)))];
    }
    let heir = after.map_or_else(String::new, |new| format!("; {} does it", new.label));
    let from = before.map_or_else(String::new, |old| format!(", from {}", old.label));
    let dropped = before.map(|old| (old, format!("Drop “{task}” at {}{heir}.", clock(old.start))));
    let added = after.map(|new| (new, format!("Take “{task}” at {}{from}.", clock(new.start))));
    dropped.into_iter().chain(added).collect()
}

fn for_customer(change: &Change) -> String {
    match (&change.before, &change.after) {
        (Some(old), Some(new)) => format!("{} comes at {}, not {}.", new.label, clock(new.start), clock(old.start)),
        (None, Some(new)) => format!("{} comes at {}.", new.label, clock(new.start)),
        (Some(old), None) => format!("The visit at {} is off for today.", clock(old.start)),
        (None, None) => change.to_string(),
    }
}

fn phone(extra: &Value) -> Option<String> {
    let is_phone = |key: &str| {
        let key = key.to_lowercase();
        key.split(|letter: char| !letter.is_alphabetic())
            .any(|word| PHONE_WORDS.iter().any(|start| word.starts_with(start)))
    };
    extra.as_object()?.iter().filter(|(key, _)| is_phone(key)).find_map(|(_, value)| {
        let text = value.as_str().map_or_else(|| value.to_string(), str::to_owned);
        (text.chars().filter(char::is_ascii_digit).count() >= 5).then_some(text)
    })
}

#[cfg(test)]
mod tests {
    use fieldday::{Edit, Project, read_day, read_plan};
    use serde_json::json;

    use super::*;
    use crate::outcome::Outcome;

    fn handed_out() -> Project {
        let day = json!({
            "format": "fieldday/1",
            "locations": [{"id": "here", "x": 0, "y": 0}],
            "technicians": [
                {"id": "ann", "start": "here", "hours": [["08:00", "17:00"]], "extra": {"Hotel": "12345", "Tel. no": "555 0101"}},
                {"id": "bob", "start": "here", "hours": [["08:00", "17:00"]]},
            ],
            "tasks": [{"id": "boiler", "location": "here", "duration": "1h", "extra": {"phone": 5_550_102}}],
        });
        let plan = json!({"routes": [{"technician": "ann", "visits": [{"task": "boiler", "start": "08:00"}]}]});
        let (day, plan) = (read_day(day.to_string().as_bytes()), read_plan(plan.to_string().as_bytes()));
        Scenario::from_plan(day.unwrap().day, &plan.unwrap(), None, None).into()
    }

    fn after(keys: Value) -> (Vec<String>, Vec<String>, String) {
        let mut project = handed_out();
        let outcome = Outcome::of(&project.edit(&Edit::Task("boiler".to_owned(), keys)).unwrap());
        let said = |call: Call| format!("{} ({}): {}", call.who, call.phone.unwrap_or_default(), call.lines.join(" "));
        let Calls { technicians, customers } = Calls::of(project.scenario());
        (technicians.into_iter().map(said).collect(), customers.into_iter().map(said).collect(), outcome.summary)
    }

    #[test]
    fn another_technician_at_the_same_time_is_news_to_both_but_not_to_the_customer() {
        let (crew, customers, summary) = after(json!({"pin": {"technician": "bob"}}));
        assert_eq!(
            crew,
            ["ann (555 0101): Drop “boiler” at 08:00; bob does it.", "bob (): Take “boiler” at 08:00, from ann."]
        );
        assert_eq!((customers.len(), &*summary), (0, "boiler passes from ann at 08:00 to bob at 08:00."));
    }

    #[test]
    fn a_customer_hears_of_another_time_or_of_no_visit() {
        let (crew, customers, _) = after(json!({"pin": {"technician": "ann", "start": "10:00"}}));
        assert_eq!(crew, ["ann (555 0101): “boiler” is at 10:00, not 08:00."]);
        assert_eq!(customers, ["boiler (5550102): ann comes at 10:00, not 08:00."]);
        assert_eq!(after(json!({"skip": true})).1, ["boiler (5550102): The visit at 08:00 is off for today."]);
    }

    #[test]
    fn an_edit_that_moves_nothing_needs_no_call() {
        assert_eq!(
            after(json!({"value": 5000})),
            (vec![], vec![], "The day has changed, and no visit moves.".to_owned())
        );
    }
}
