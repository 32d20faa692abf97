//! "What does it cost you?"

use fieldday::{Currency, Day, Edit, Priced, Rates, read_day, write_day};
use serde_json::{Value, json};

use super::{on_the_road, routes};
use crate::support::{day, road_day};

fn pounds(hourly: f64, missed: f64) -> Rates {
    let mut rates = Rates::default();
    (rates.currency, rates.hourly, rates.missed_task) = (Currency::from_code("GBP"), Some(hourly), Some(missed));
    rates
}

/// It must be a day that a file can hold, and that its own figures leave as it is.
fn priced(file: Value, rates: Rates) -> Priced {
    let priced = rates.apply(&day(&road_day(file))).unwrap();
    assert_eq!(read_day(write_day(&priced.day).as_bytes()).unwrap().day, priced.day);
    assert_eq!(Rates::of(&priced.day).apply(&priced.day).unwrap().day, priced.day);
    priced
}

fn worths(day: &Day) -> Vec<f64> {
    day.tasks().iter().map(|task| (day.worth(task.value) * 100.0).round() / 100.0).collect()
}

fn crew_rates(day: &Day) -> Vec<(f64, f64)> {
    day.technicians().iter().map(|who| (who.cost_per_hour, who.cost_per_km)).collect()
}

#[test]
fn it_is_one_step_with_its_run_and_the_plan_then_costs_money() {
    let mut project = on_the_road(json!({}));
    let (before, mut rates) = (project.scenario().clone(), pounds(30.0, 150.0));
    rates.per_km = Some(0.25);
    assert_eq!(project.edit(&Edit::Rates(rates)).unwrap().warnings, [""; 0]);
    // An hour of work and 20 minutes of driving, over 20 km.
    let plan = project.scenario().plan();
    assert_eq!((plan.cost, plan.objective, project.scenario().change_cost()), (45.0, 105.0, 15.0));

    project.edit(&Edit::Rates(pounds(30.0, 10.0))).unwrap();
    let revision = project.begin_run();
    project.join_run_to_last_step();
    super::run(&mut project, revision, 30);
    assert_eq!(routes(project.scenario()), "");
    project.undo();
    assert_eq!(project.scenario().plan().objective, 105.0);
    project.undo();
    assert_eq!((project.scenario().day(), project.scenario().change_cost()), (before.day(), 30.0));
}

#[test]
fn an_ordinary_job_costs_what_was_said_and_the_others_keep_their_proportions() {
    let tasks = |values: &[(f64, bool)]| {
        let task = |(at, &(value, required))| json!({"id": format!("T{at}"), "value": value, "required": required});
        json!({"tasks": values.iter().enumerate().map(task).collect::<Vec<_>>()})
    };
    let worth = |values| worths(&priced(tasks(values), pounds(24.0, 150.0)).day);
    let (optional, required) = (|value| (value, false), |value| (value, true));
    let mixed = [optional(1.0), optional(3.0), optional(9.0), optional(0.0), required(90.0), required(90.0)];
    assert_eq!(worth(&mixed), [50.0, 150.0, 450.0, 0.0, 4500.0, 4500.0]);
    let valueless = [optional(0.0), required(0.0)];
    assert_eq!(worth(&valueless), [150.0, 150.0]);
    let only_required = [optional(0.0), required(7.0)];
    assert_eq!(worth(&only_required), [150.0, 150.0]);
    assert_eq!(worths(&priced(json!({"weights": {"served": 0}}), pounds(24.0, 150.0)).day), [150.0]);
}

#[test]
fn costs_in_points_weigh_against_time_as_they_did_unless_they_are_money_already() {
    let file = json!({
        "weights": {"travel": 2, "distance": 1, "lateness": 5, "balance": 10, "skill_gap": -1},
        "technicians": [{"id": "Ann", "fixed_cost": 100, "overtime": {"after": "15:00", "cost_per_minute": 1.5},
            "territories": {"north": 20}}],
        "tasks": [{"id": "T", "preferred": {"Ann": 40}, "outsource_cost": 60}],
    });
    let amounts = |day: &Day| {
        let (who, task, weights) = (&day.technicians()[0], &day.tasks()[0], &day.keys()["weights"]);
        let own = [who.fixed_cost, who.overtime.unwrap().cost_per_minute, who.territories.as_ref().unwrap()["north"]];
        let weights =
            ["travel", "distance", "lateness", "balance", "skill_gap"].map(|key| weights[key].as_f64().unwrap());
        (own, [task.preferred.values().sum(), task.outsource_cost], weights)
    };
    // A minute was 2 points, and is now £0.40.
    let mut rates = pounds(24.0, 150.0);
    let converted = priced(file.clone(), rates);
    assert_eq!(amounts(&converted.day), ([20.0, 0.3, 4.0], [8.0, 12.0], [0.0, 0.2, 1.0, 2.0, -0.2]));
    let said = converted.assumptions.join(" ");
    assert!(said.contains("A minute late is taken to cost £1.00.") && said.contains("at £0.20 a point"), "{said}");

    (rates.keeps_other_costs, rates.late_minute) = (true, Some(3.0));
    assert_eq!(amounts(&priced(file, rates).day), ([100.0, 1.5, 20.0], [40.0, 60.0], [0.0, 1.0, 3.0, 10.0, -1.0]));
}

#[test]
fn rates_that_differ_by_person_keep_their_proportions_and_a_second_time_converts_nothing() {
    let file = json!({
        "travel": {"car": {}, "bicycle": {}},
        "technicians": [{"id": "Ann", "cost_per_hour": 30, "fixed_cost": 10}, {"id": "Bob", "cost_per_hour": 20},
            {"id": "Cat", "cost_per_hour": 10}, {"id": "Dan", "profile": "bicycle"}],
    });
    let mut rates = pounds(20.0, 150.0);
    rates.per_km = Some(0.3);
    let first = priced(file, rates).day;
    assert_eq!(crew_rates(&first), [(30.0, 0.3), (20.0, 0.3), (10.0, 0.3), (20.0, 0.0)]);
    let present = Rates::of(&first);
    assert_eq!([present.hourly, present.per_km, present.missed_task], [20.0, 0.3, 150.0].map(Some));

    let mut raise = Rates::default();
    (raise.hourly, raise.per_km) = (Some(22.0), Some(0.4));
    let second = raise.apply(&first).unwrap().day;
    assert_eq!(crew_rates(&second), [(33.0, 0.4), (22.0, 0.4), (11.0, 0.4), (22.0, 0.0)]);
    assert_eq!((second.technicians()[0].fixed_cost, worths(&second)), (10.0, vec![150.0]));
}

#[test]
fn a_missed_job_that_is_cheaper_than_doing_one_gets_a_warning() {
    let warnings = |file, missed| priced(file, pounds(30.0, missed)).warnings.concat();
    assert!(warnings(json!({}), 20.0).contains("costs £20.00, but doing a typical one costs about £35.00"));
    assert_eq!(warnings(json!({}), 60.0), "");
    assert_eq!(warnings(json!({"tasks": [{"id": "T", "required": true}]}), 20.0), "");
}

#[test]
fn missing_and_bad_figures_are_named_and_extreme_ones_still_give_a_day() {
    let refusal = |rates: Rates| rates.apply(&day(&road_day(json!({})))).unwrap_err().to_string();
    let missing = refusal(Rates::default());
    assert!(["the currency", "the hourly rate", "a missed job"].iter().all(|it| missing.contains(it)), "{missing}");
    assert!(refusal(pounds(-1.0, f64::NAN)).contains("the hourly rate is -1, but must be from 0"));
    for figure in [0.0, 1e-300, 1e15] {
        for weight in [0.0, 1e-300, 1e15] {
            let file = json!({"weights": {"travel": weight, "balance": 1e15}, "tasks": [{"id": "T", "value": weight}]});
            assert_eq!(priced(file, pounds(figure, figure)).day.technicians()[0].cost_per_hour, figure);
        }
    }
}
