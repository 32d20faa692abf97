//! What Next day would do, in sentences that are shown before it is done.

use std::collections::HashSet;

use fieldday::{Day, Scenario, Task, TechnicianIndex};

use crate::words::{count, day_title, listed};

const MOST_NAMED: usize = 8;
const WAITING: &str = "waiting for one that is not done";

/// The terms on which one day is closed and the next opened.
#[derive(Clone, Debug, PartialEq)]
pub struct Handover {
    /// The main point.
    pub heading: String,
    /// All else that the planner should know.
    pub remarks: Vec<String>,
    /// Each task that is carried over, and why.
    pub carried: Vec<String>,
}

impl Handover {
    /// `next` is the day that would open. `is_reread` says that today's sheets gave its hours and absences.
    pub fn of(scenario: &Scenario, next: &Day, is_reread: bool) -> Self {
        let (today, rolled) = (scenario.day(), scenario.next_day());
        let ids: HashSet<&str> = rolled.tasks().iter().map(|task| &*task.id).collect();
        let routes = scenario.plan().routes;
        let [planned, later] = [false, true].map(|is_later| {
            let routes = routes.iter().filter(|route| (route.day > Some(0)) == is_later);
            routes.flat_map(|route| &route.visits).map(|visit| &visit.task).collect::<HashSet<_>>()
        });
        let why = |task: &Task| why_carried(task, planned.contains(&task.id));
        let work = today.tasks().iter().filter(|task| !later.contains(&task.id) && !today.is_absence(task));
        let (carried, finished): (Vec<&Task>, Vec<_>) = work.partition(|task| ids.contains(&*task.id));
        let many = |kind| carried.iter().filter(|task| why(task) == kind).count();
        let kinds = ["failed", "under way", WAITING, "put off", "left out"].into_iter().filter(|&kind| many(kind) > 0);
        let kinds = Vec::from_iter(kinds.map(|kind| format!("{} {kind}", count(many(kind), "task"))));
        let carried_over = (!kinds.is_empty()).then(|| format!("Carried over: {}", kinds.join(", ")));
        let unmarked = finished.iter().filter(|task| task.actual.is_none()).count();
        let added = next.tasks().iter().filter(|task| !ids.contains(&*task.id) && !next.is_absence(task)).count();
        let mut remarks = Vec::new();
        let mut remark = |holds: bool, text: String| remarks.extend(holds.then_some(text));
        remark(
            many("under way") > 0,
            "A visit that is under way is not done. If it has ended, cancel and mark it first.".into(),
        );
        remark(unmarked > 0, format!("Planned and not marked, and so taken as done: {}.", count(unmarked, "task")));
        let added_to = if today.has_later_shifts() { "these days. Solve plans them" } else { "that day" };
        remark(added > 0, format!("The sheets have {} more for {added_to}.", count(added, "task")));
        let heading = if today.has_later_shifts() {
            remarks.extend(carried_over.map(|carried| carried + "."));
            remarks.extend(of_the_rest(scenario, next, later.len()));
            format!("{} will be closed, with {} done", day_title(today, 0), count(finished.len(), "task"))
        } else {
            remarks.extend(of_a_new_day(next, &carried, is_reread));
            carried_over.unwrap_or_else(|| "No task is left to carry over".to_owned())
        };
        let carried = carried.iter().map(|task| format!("{} · {}", task.label(), why(task))).collect();
        Self { heading, remarks, carried }
    }
}

/// Where several days are planned, and so many `visits` lie after the first.
fn of_the_rest(scenario: &Scenario, next: &Day, visits: usize) -> Vec<String> {
    let told = if scenario.days_handed_out() > 1 {
        "pins, bookings and all that people were told"
    } else {
        "pins and bookings"
    };
    let last = next.day_name(next.day_count() - 1);
    let has_deadlines = next.tasks().iter().any(|task| task.deadline.is_some());
    let remarks = [
        Some(format!("The plan for the later days is kept: {}, with {told}.", count(visits, "visit"))),
        has_deadlines.then(|| "Deadlines keep their dates, and so come a day nearer.".to_owned()),
        Some(format!("It will end on {last}. Day › Plan more days adds to it.")),
    ];
    remarks.into_iter().flatten().chain(scenario.next_day_warnings()).collect()
}

fn of_a_new_day(next: &Day, carried: &[&Task], is_reread: bool) -> Vec<String> {
    let hours = match is_reread {
        true => "Hours and absences are those that the sheets give for that day.",
        false => "The crew keeps today's hours, and is no longer off.",
    };
    let has_due = carried.iter().any(|task| task.due.is_some());
    let remarks = [
        Some(format!("Places and links stay. Pins and agreed starts are cleared. {hours}")),
        absent(next),
        has_due.then(|| "Due times come a day nearer. A task that is overdue gains value instead.".to_owned()),
    ];
    remarks.into_iter().flatten().collect()
}

/// The plan fits the day, so a visit that `is_planned` for today is carried over only with one that it waits for.
fn why_carried(task: &Task, is_planned: bool) -> &'static str {
    match task.actual {
        Some(actual) if actual.under_way => "under way",
        Some(_) => "failed",
        None if task.skip => "put off",
        None if is_planned => WAITING,
        None => "left out",
    }
}

fn absent(day: &Day) -> Option<String> {
    let crew = (0..day.technicians().len()).map(TechnicianIndex);
    let absent = crew.filter(|&who| day.shifts_of(who).all(|shift| day[shift].hours.is_empty()));
    match &Vec::from_iter(absent.map(|who| day[who].label()))[..] {
        [] => None,
        named if named.len() <= MOST_NAMED => Some(format!("Absent on that day: {}.", listed(named))),
        many => Some(format!("Absent on that day: {}.", count(many.len(), "technician"))),
    }
}

#[cfg(test)]
mod tests {
    use fieldday::{read_day, read_plan};
    use serde_json::json;

    use super::*;

    #[test]
    fn of_a_week_it_says_what_is_done_what_is_carried_over_and_what_is_kept() {
        let task = |id| json!({"id": id, "location": "here", "duration": "1h"});
        let day = json!({
            "format": "fieldday/1",
            "date": "2027-03-01",
            "locations": [{"id": "here", "x": 0, "y": 0}],
            "technicians": [{"id": "ann", "hours": [["08:00", "09:00"]], "shifts": [{"day": 0}, {"day": 2}]}],
            "tasks": [task("first"), task("later"), task("spare")],
        });
        let route = |shift, task, start| json!({"technician": "ann", "shift": shift, "visits": [{"task": task, "start": start}]});
        let plan = json!({"routes": [route(0, "first", "08:00"), route(1, "later", "56:00")]});
        let (day, plan) = (read_day(day.to_string().as_bytes()), read_plan(plan.to_string().as_bytes()));
        let week = Scenario::from_plan(day.unwrap().day, &plan.unwrap(), None, None);
        let Handover { heading, remarks, carried } = Handover::of(&week, &week.next_day(), false);
        assert_eq!(
            (&*heading, carried),
            ("Mon 1 Mar will be closed, with 1 task done", vec!["spare · left out".to_owned()])
        );
        let said = remarks.join(" ");
        assert!(said.contains("later days is kept: 1 visit") && said.contains("end on Wed 3 Mar"), "{said}");
    }

    #[test]
    fn a_planned_visit_that_waits_for_one_under_way_is_not_called_left_out() {
        let task = |id| json!({"id": id, "location": "here", "duration": "1h"});
        let mut day = json!({
            "format": "fieldday/1",
            "locations": [{"id": "here", "x": 0, "y": 0}],
            "technicians": [{"id": "ann", "hours": [["08:00", "16:00"]]}],
            "tasks": [task("slow"), task("next"), task("other")],
            "precedences": [{"first": "slow", "then": "next"}],
        });
        day["tasks"][0]["actual"] = json!({"technician": "ann", "start": "08:00", "end": "09:00", "under_way": true});
        let visits = [("slow", "08:00"), ("next", "09:00"), ("other", "10:00")];
        let visits = visits.map(|(task, start)| json!({"task": task, "start": start}));
        let plan = json!({"routes": [{"technician": "ann", "visits": visits}]});
        let (day, plan) = (read_day(day.to_string().as_bytes()), read_plan(plan.to_string().as_bytes()));
        let today = Scenario::from_plan(day.unwrap().day, &plan.unwrap(), None, None);
        let Handover { heading, carried, .. } = Handover::of(&today, &today.next_day(), false);
        assert_eq!(heading, "Carried over: 1 task under way, 1 task waiting for one that is not done");
        assert_eq!(carried, ["slow · under way", "next · waiting for one that is not done"]);
    }
}
