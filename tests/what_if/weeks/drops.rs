//! Dragging a task to another day.

use fieldday::{Project, Proposal, Refusal, Remedy, Scenario, ShiftIndex, Target};
use serde_json::{Value, json};

use super::super::drops::way;
use super::super::solve;
use super::{ANN, BOB, at, key_of_ann, planned, routes, task, task_key, week};

fn put(scenario: &Scenario, id: &str, target: Target) -> Result<Proposal, Refusal> {
    scenario.lift(task(scenario, id))?.put(target)
}

fn relaxed(refusal: &Refusal) -> &Scenario {
    &refusal.ways_out.iter().find(|way| way.remedy == Remedy::Relax).unwrap().proposal.scenario
}

/// Ann does A on Monday.
fn with_ann(mut keys: Value, mut a: Value) -> Scenario {
    (keys["id"], a["id"]) = (json!("Ann"), json!("A"));
    planned(json!({"technicians": [keys], "tasks": [a]}), &[("Ann", 0, "A 08:10")])
}

#[test]
fn a_drop_on_another_day_costs_its_deadline_and_holds_through_solving() {
    let tasks = json!([{"id": "A", "deadline": {"day": 0, "cost_per_day": 50}}, {"id": "B", "duration": "62m"}]);
    let scenario = planned(json!({"tasks": tasks}), &[("Ann", 0, "A 08:10, B 09:10")]);
    let lifted = scenario.lift(task(&scenario, "A")).unwrap();
    let slots: Vec<_> = lifted.best_slots().iter().map(|it| (it.technician, it.day, it.cost.change.round())).collect();
    assert_eq!(slots, [(ANN, 0, 0.0), (BOB, 0, -20.0), (ANN, 1, -70.0), (ANN, 2, -120.0), (BOB, 2, -120.0)]);
    let spans: Vec<_> = lifted.spans_on(1).iter().map(|it| (it.first.shift, it.starts.from, it.starts.to)).collect();
    assert_eq!(spans, [(ShiftIndex { technician: ANN, position: 1 }, at("32:10"), at("38:50"))]);

    for (target, pin) in [
        (Target::on_day(ANN, 2), json!({"technician": "Ann", "start": "56:10"})),
        (Target::new(ANN, Some(at("56:10"))), json!({"start": "56:10"})),
        (lifted.target_on(2).unwrap(), json!({"start": "56:10"})),
    ] {
        let moved = lifted.put(target).unwrap();
        assert_eq!(task_key(&moved.scenario, "A", "pin"), pin);
        assert_eq!(moved.changes[0].to_string(), "A moves from 08:10 on Mon 1 Mar to 08:10 on Wed 3 Mar, with Ann.");
        assert_eq!((moved.before.deadlines_missed, moved.after.deadlines_missed), (Some(0), Some(1)));
        assert_eq!((moved.changes.len(), moved.changes[0].is_to_another_day(), moved.after.technicians), (1, true, 1));
        let mut project = Project::from(moved.scenario);
        solve(&mut project, 10);
        assert!(routes(project.scenario()).contains("A 56:10"));
    }
}

#[test]
fn only_the_technician_is_pinned_where_the_windows_hold_the_day() {
    let scenario = planned(json!({"tasks": [{"id": "A", "windows": [["56:00", "64:00"]]}]}), &[("Ann", 2, "A 58:00")]);
    let moved = put(&scenario, "A", Target::on_day(BOB, 2)).unwrap().scenario;
    assert_eq!((&*routes(&moved), task_key(&moved, "A", "pin")), ("Bob: A 58:00", json!({"technician": "Bob"})));
}

#[test]
fn a_new_face_and_hours_beyond_a_contract_are_in_the_cost() {
    let crew = json!([{"id": "Ann", "cost_per_hour": 60, "contracted": "3h"}, {"id": "Bob", "cost_per_hour": 60}]);
    let file = json!({
        "currency": "GBP", "weights": {"travel": 0}, "technicians": crew,
        "tasks": [{"id": "A"}, {"id": "B"}, {"id": "C"}], "continuity": [{"tasks": ["A", "C"], "cost": 25}],
    });
    let scenario = planned(file, &[("Ann", 0, "A 08:10"), ("Ann", 1, "B 32:10")]);
    let lifted = scenario.lift(task(&scenario, "C")).unwrap();
    // Ann has 20 minutes of her contract left, and a trip takes 80.
    for (who, money, faces) in [(ANN, 60.0, 0), (BOB, 105.0, 1)] {
        let (slot, moved) =
            (lifted.preview(Target::on_day(who, 2)).unwrap(), lifted.put(Target::on_day(who, 2)).unwrap());
        assert_eq!([slot.cost.money, moved.money()].map(|it| it.unwrap().round()), [money; 2]);
        assert_eq!((slot.is_new_face, moved.after.new_faces), (faces > 0, Some(faces)));
    }
}

#[test]
fn total_duty_is_kept_and_only_the_entry_that_is_broken_is_raised() {
    let limits = |first| json!([{"days": [0, 1], "duration": first}, {"days": [2, 6], "duration": "2h"}]);
    let file =
        json!({"technicians": [{"id": "Ann", "max_total_duty": limits("2h")}], "tasks": [{"id": "A"}, {"id": "B"}]});
    let scenario = planned(file, &[("Ann", 0, "A 08:10")]);
    assert!(scenario.lift(task(&scenario, "B")).unwrap().spans_on(1).is_empty());
    let refusal = put(&scenario, "B", Target::on_day(ANN, 1)).unwrap_err();
    assert_eq!(refusal.reasons, ["Ann would be over their limit of total duty from Mon 1 Mar to Tue 2 Mar by 40 min."]);
    assert_eq!(way(&refusal, Remedy::NearestSlot).0, "Take the nearest free slot: Ann at 08:10 on Wed 3 Mar.");
    let summary = "Change the day: raise the limit of total duty of Ann from Mon 1 Mar to Tue 2 Mar by 40 min.";
    assert_eq!(way(&refusal, Remedy::Relax), (summary, "Ann: A 08:10; Ann: B 32:10".to_owned()));
    assert_eq!(key_of_ann(relaxed(&refusal), "max_total_duty"), limits("2h40m"));
}

#[test]
fn another_day_closes_up_only_where_total_duty_needs_that() {
    let file = |ann| json!({"technicians": [ann], "tasks": [{"id": "A"}, {"id": "B"}, {"id": "C"}]});
    let waiting = planned(file(json!({"id": "Ann"})), &[("Ann", 0, "A 08:10, B 10:10")]);
    let monday = |limit| {
        let paid = Scenario::new(week(file(json!({"id": "Ann", "max_total_duty": limit, "cost_per_hour": 20}))));
        put(&paid.with_schedule(waiting.schedule()).unwrap(), "C", Target::on_day(ANN, 1)).unwrap().changes.len() - 1
    };
    assert_eq!([monday("5h"), monday("4h")], [0, 1]);
}

#[test]
fn relaxing_hours_or_a_territory_changes_that_shift_alone() {
    let scenario = with_ann(json!({}), json!({}));
    let refusal = put(&scenario, "A", Target::new(ANN, Some(at("39:30")))).unwrap_err();
    assert_eq!(refusal.reasons, ["Ann would be outside their hours on Tue 2 Mar by 40 min, with A."]);
    assert_eq!(way(&refusal, Remedy::Relax).0, "Change the day: let Ann work from 08:00 to 16:40 on Tue 2 Mar.");
    let tuesday = |keys: Value| json!([{"day": 0}, keys, {"day": 2}]);
    assert_eq!(key_of_ann(relaxed(&refusal), "shifts"), tuesday(json!({"day": 1, "hours": [["08:00", "16:40"]]})));
    assert_eq!(key_of_ann(relaxed(&refusal), "hours"), json!([["08:00", "16:00"]]));

    // The longer hours do not bring in the usual lunch, which this shift was too short for.
    let lunch = json!([{"duration": "30m", "start_window": ["12:00", "12:15"]}]);
    let shifts = tuesday(json!({"day": 1, "hours": [["08:00", "12:00"]]}));
    let scenario = with_ann(json!({"breaks": lunch, "shifts": shifts}), json!({}));
    let refusal = put(&scenario, "A", Target::new(ANN, Some(at("35:45")))).unwrap_err();
    let longer = json!({"day": 1, "hours": [["08:00", "12:55"]], "breaks": []});
    assert_eq!(key_of_ann(relaxed(&refusal), "shifts"), tuesday(longer));

    let shifts = tuesday(json!({"day": 1, "territories": {"south": 0}}));
    let scenario = with_ann(json!({"shifts": shifts}), json!({"territory": "north"}));
    let refusal = put(&scenario, "A", Target::on_day(ANN, 1)).unwrap_err();
    assert_eq!(refusal.reasons, ["A is in north, which Ann does not cover on Tue 2 Mar."]);
    let covered = json!({"day": 1, "territories": {"north": 0.0, "south": 0.0}});
    assert_eq!(key_of_ann(relaxed(&refusal), "shifts"), tuesday(covered));
}

#[test]
fn a_window_is_not_stretched_over_the_days_between() {
    let scenario = with_ann(json!({}), json!({"windows": [["08:00", "12:00"]]}));
    let refusal = put(&scenario, "A", Target::new(ANN, Some(at("57:00")))).unwrap_err();
    assert_eq!(refusal.reasons, ["A has no window on Wed 3 Mar."]);
    assert_eq!(way(&refusal, Remedy::Relax).0, "Change the day: give A the window 09:00–10:00 on Wed 3 Mar.");
    assert_eq!(task_key(relaxed(&refusal), "A", "windows"), json!([["08:00", "12:00"], ["57:00", "58:00"]]));
}

#[test]
fn an_absence_gives_up_only_its_first_or_its_last_shift() {
    let shifts = json!([{"day": 0}, {"day": 1}, {"day": 2}, {"day": 3}, {"day": 4}]);
    let scenario = with_ann(json!({"shifts": shifts, "off_from": "24:00", "off_until": "96:00"}), json!({}));
    let after = |day| {
        let refusal = put(&scenario, "A", Target::on_day(ANN, day)).unwrap_err();
        let way = refusal.ways_out.iter().find(|way| way.remedy == Remedy::Relax);
        (
            refusal.to_string(),
            way.map(|way| json!(["off_from", "off_until"].map(|it| key_of_ann(&way.proposal.scenario, it)))),
        )
    };
    assert_eq!(after(1).1, Some(json!(["33:10", "96:00"])));
    assert_eq!(after(2), ("Ann is off on Wed 3 Mar.".to_owned(), None));
    assert_eq!(after(3).1, Some(json!(["24:00", "80:00"])));
}

#[test]
fn a_day_off_is_named_and_can_be_given_a_shift() {
    let scenario = with_ann(json!({"shifts": [{"day": 0}, {"day": 2}]}), json!({}));
    assert_eq!(scenario.lift(task(&scenario, "A")).unwrap().target_on(1), None);
    let refusal = put(&scenario, "A", Target::new(ANN, Some(at("34:00")))).unwrap_err();
    assert_eq!(refusal.reasons, ["Ann does not work on Tue 2 Mar."]);
    assert_eq!(way(&refusal, Remedy::NearestSlot).1, "Ann: A 58:00");
    assert_eq!(way(&refusal, Remedy::Relax).0, "Change the day: give Ann a shift, 08:00–16:00 on Tue 2 Mar.");
    assert_eq!(key_of_ann(relaxed(&refusal), "shifts"), json!([{"day": 0}, {"day": 2}, {"day": 1}]));
}

#[test]
fn room_on_a_full_day_is_made_by_moving_a_visit_to_another() {
    let file = json!({"technicians": [{"id": "Ann", "max_tasks": 1}], "tasks": [{"id": "A", "pin": {"start": "08:10"}}, {"id": "B"}]});
    let scenario = planned(file, &[("Ann", 0, "A 08:10"), ("Ann", 1, "B 32:10")]);
    let lifted = scenario.lift(task(&scenario, "A")).unwrap();
    let refusal = lifted.put(lifted.target_on(1).unwrap()).unwrap_err();
    assert_eq!(refusal.reasons, ["Ann would be over their limit of tasks on Tue 2 Mar by 1."]);
    let summary = "Make room: B goes to Ann at 08:10 on Mon 1 Mar.";
    assert_eq!(way(&refusal, Remedy::MakeRoom), (summary, "Ann: B 08:10; Ann: A 32:10".to_owned()));
}

#[test]
fn a_visit_keeps_its_time_of_day_on_a_day_without_a_window() {
    let scenario = with_ann(json!({}), json!({"start_windows": [["08:00", "09:30"]]}));
    let lifted = scenario.lift(task(&scenario, "A")).unwrap();
    for target in [lifted.target_on(2).unwrap(), Target::on_day(ANN, 2)] {
        let refusal = lifted.put(target).unwrap_err();
        let summary = "Change the day: give A the arrival window 08:00–09:30 on Wed 3 Mar.";
        assert_eq!(way(&refusal, Remedy::Relax), (summary, "Ann: A 56:10".to_owned()));
        assert_eq!(refusal.ways_out.len(), 1, "where it came from is no nearest slot");
    }
}
