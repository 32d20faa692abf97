//! What to say in each call that a plan asks for.

use fieldday::{Change, Day, Person, Placement, Scenario};

use crate::words;

/// One person to ring.
#[derive(Clone, Debug, PartialEq)]
pub struct Script {
    /// Who they are, and what to record once they are told.
    pub call: fieldday::Call,
    /// What to tell them, soonest first.
    pub lines: Vec<String>,
}

/// All who have not been told.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Calls {
    /// By name.
    pub technicians: Vec<Script>,
    /// Soonest first.
    pub customers: Vec<Script>,
}

impl Calls {
    /// Those that a scenario's plan calls for.
    pub fn of(scenario: &Scenario) -> Self {
        let (mut calls, day) = (Self::default(), scenario.day());
        for call in scenario.calls() {
            match &call.person {
                Person::Technician(id) => {
                    let lines = call.changes.iter().map(|change| for_technician(day, id, change)).collect();
                    calls.technicians.push(Script { call, lines });
                }
                _ => calls.customers.push(Script { lines: vec![for_customer(day, &call.changes)], call }),
            }
        }
        calls
    }

    /// How many calls there are to make.
    pub fn count(&self) -> usize {
        self.technicians.len() + self.customers.len()
    }
}

fn for_technician(day: &Day, id: &str, Change { label: task, before, after, place, .. }: &Change) -> String {
    let is_theirs = |placement: &&Placement| placement.technician == id;
    let at = |placement: &Placement| words::at(day, placement.start);
    match (before.as_ref().filter(is_theirs), after.as_ref().filter(is_theirs)) {
        (Some(old), Some(new)) => match place {
            Some(place) if at(old) == at(new) => format!("“{task}” is now at {place}, still at {}.", at(new)),
            Some(place) => format!("“{task}” is now at {place}, at {}, not {}.", at(new), at(old)),
            None => format!("“{task}” is at {}, not {}.", at(new), at(old)),
        },
        (None, Some(new)) => {
            let from = before.as_ref().map(|old| format!(", from {}", old.label)).unwrap_or_default();
            format!("Take “{task}” at {}{from}.", at(new))
        }
        (old, None) => {
            let moved =
                after.as_ref().filter(|new| day.has_several_days() && old.is_some_and(|old| old.day != new.day));
            let moved = moved.map(|new| format!(" on {}", day.day_name(new.start.day()))).unwrap_or_default();
            let heir = after.as_ref().map(|new| format!("; {} does it{moved}", new.label)).unwrap_or_default();
            format!("Drop “{task}” at {}{heir}.", old.map(at).unwrap_or_default())
        }
    }
}

/// The changes are those of one visit.
fn for_customer(day: &Day, changes: &[Change]) -> String {
    let [was, is] = [false, true].map(|is_new| {
        changes
            .iter()
            .filter_map(|change| if is_new { &change.after } else { &change.before }.as_ref())
            .collect::<Vec<_>>()
    });
    let names = |crew: &[&Placement], others: &[&Placement]| {
        let alone = crew.iter().filter(|who| others.iter().all(|other| other.technician != who.technician));
        alone.map(|who| &*who.label).collect::<Vec<_>>().join(" and ")
    };
    let [then, now] = [&was, &is].map(|crew| crew.first().map(|placement| words::at(day, placement.start)));
    let off = if day.has_several_days() { "off" } else { "off for today" };
    let Some(now) = now else { return format!("The visit at {} is {off}.", then.unwrap_or_default()) };
    let mut line = format!("{} {} at {now}", names(&is, &[]), if is.len() > 1 { "come" } else { "comes" });
    line.extend(then.filter(|then| *then != now).map(|then| format!(", not {then}")));
    line.extend(Some(names(&was, &is)).filter(|gone| !gone.is_empty()).map(|gone| format!(", in place of {gone}")));
    line.extend(changes.iter().find_map(|change| change.place.as_ref()).map(|place| format!(", to {place}")));
    line + "."
}

#[cfg(test)]
mod tests {
    use fieldday::{Edit, Project, read_day, read_plan};
    use serde_json::{Value, json};

    use super::*;
    use crate::outcome::Outcome;

    fn handed_out() -> Project {
        let day = json!({
            "format": "fieldday/1",
            "locations": [{"id": "here", "x": 0, "y": 0}, {"id": "Mill Lane", "x": 0.001, "y": 0}],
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
        let said = |Script { call, lines }| {
            format!("{} ({}): {}", call.label, call.phone.unwrap_or_default(), lines.join(" "))
        };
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
    fn both_hear_of_another_place_and_the_customer_of_a_promised_technician() {
        let (crew, customers, _) = after(json!({"location": "Mill Lane"}));
        assert_eq!(crew, ["ann (555 0101): “boiler” is now at Mill Lane, still at 08:00."]);
        assert_eq!(customers, ["boiler (5550102): ann comes at 08:00, to Mill Lane."]);
        let (_, customers, _) = after(json!({"appointment": {"technician": "bob"}}));
        assert_eq!(customers, ["boiler (5550102): bob comes at 08:00, in place of ann."]);
    }

    #[test]
    fn a_call_about_a_week_names_the_days() {
        let mut project = handed_out();
        let rota = Edit::Technician("ann".to_owned(), json!({"shifts": [{"day": 0}, {"day": 3}]}));
        let pin = Edit::Task("boiler".to_owned(), json!({"pin": {"technician": "ann", "start": "80:00"}}));
        project.edit(&Edit::All(vec![Edit::Day(json!({"date": "2027-03-01"})), rota, pin])).unwrap();
        let Calls { technicians, customers } = Calls::of(project.scenario());
        assert_eq!(technicians[0].lines, ["“boiler” is at 08:00 on Thu 4 Mar, not 08:00 on Mon 1 Mar."]);
        assert_eq!(customers[0].lines, ["ann comes at 08:00 on Thu 4 Mar, not 08:00 on Mon 1 Mar."]);
    }

    #[test]
    fn an_edit_that_moves_nothing_needs_no_call() {
        assert_eq!(after(json!({"value": 5000})), (vec![], vec![], "Noted. No visit moves.".to_owned()));
    }
}
