//! What drops, bookings and scenarios cost on a day with a currency.

use fieldday::{Booking, Edit, Figures, Judgement, Project};
use serde_json::json;

use super::{on_the_road, set, solve, target, task};
use crate::support::road_day;

/// Ann does A and B for £20 of driving. Bob costs £50 to send out. C is cheaper to outsource than to drive to.
fn in_pounds() -> Project {
    on_the_road(json!({
        "currency": "GBP", "weights": {"travel": 0, "distance": 0.5},
        "technicians": [{"id": "Ann"}, {"id": "Bob", "fixed_cost": 50}],
        "tasks": [
            {"id": "A", "preferred": {"Bob": 7}}, {"id": "B", "location": "b"},
            {"id": "C", "location": "c", "value": 1, "outsource_cost": 4},
        ],
    }))
}

#[test]
fn a_drop_costs_what_its_preview_said_and_a_bonus_is_no_saving() {
    let project = in_pounds();
    let scenario = project.scenario();
    for (id, technician, money) in [("A", "Bob", 60.0), ("C", "Ann", 10.0 - 4.0)] {
        let (lifted, target) = (scenario.lift(task(scenario, id)).unwrap(), target(scenario, technician, None));
        assert!((lifted.preview(target).unwrap().cost.money.unwrap() - money).abs() < 1e-9, "{id}");
        assert_eq!(lifted.put(target).unwrap().money(), Some(money), "{id}");
    }
}

#[test]
fn a_preview_counts_wages_contracts_set_up_and_territories() {
    let mut file = road_day(json!({
        "currency": "GBP", "weights": {"travel": 0},
        "technicians": [
            {"id": "Ann", "cost_per_hour": 30, "commute": "5m"},
            {"id": "Bob", "cost_per_hour": 60, "contracted": "1h", "cost_per_km": 1, "territories": {"east": 9}},
        ],
        "tasks": [{"id": "A", "territory": "east"}, {"id": "B", "location": "b", "start_windows": [["11:00", "14:00"]]}],
    }));
    file["locations"][1]["setup"] = json!("6m");
    let project = on_the_road(file);
    let scenario = project.scenario();
    for (id, who, start) in [("A", "Ann", Some("08:30")), ("A", "Bob", None), ("B", "Bob", Some("12:00"))] {
        let (lifted, target) = (scenario.lift(task(scenario, id)).unwrap(), target(scenario, who, start));
        let (said, done) = (lifted.preview(target).unwrap().cost.money, lifted.put(target).unwrap().money());
        assert!(done > Some(1.0) && (said.unwrap() - done.unwrap()).abs() < 1e-6, "{id}, {who}: {said:?}, {done:?}");
    }
}

#[test]
fn an_offer_and_a_task_left_out_count_what_is_charged_for_it() {
    let project = in_pounds();
    let scenario = project.scenario();
    let best = &scenario.offers(&Booking::new("C")).unwrap()[0];
    assert_eq!((best.proposal.before.cost, best.proposal.before.outsourcing), (20.0, 4.0));
    assert_eq!(best.proposal.money(), Some(6.0));
    let outsourced = scenario.propose(&set("B", json!({"skip": true, "outsource_cost": 25}))).unwrap();
    assert_eq!(outsourced.money(), Some(25.0 - 10.0));
}

#[test]
fn two_currencies_are_not_compared() {
    let project = in_pounds();
    let in_euros = project.scenario().propose(&Edit::Day(json!({"currency": "EUR"}))).unwrap();
    assert_eq!(in_euros.money(), None);
    assert_eq!(project.scenario().compare(&in_euros.scenario).judgement, Judgement::OtherCurrency);
}

#[test]
fn large_values_do_not_hide_a_proven_saving() {
    let mut project = on_the_road(json!({"tasks": [{"id": "T", "value": 1e9}]}));
    project.branch("Nearer");
    project.edit(&set("T", json!({"location": "home"}))).unwrap();
    solve(&mut project, 30);
    let comparison = project.scenarios()[0].1.compare(project.scenario());
    assert_eq!((comparison.judgement, comparison.is_proven), (Judgement::ProvenBetter(1), [true; 2]));
}

#[test]
fn figures_read_back_with_their_money_or_without_it() {
    let figures = Figures::of(&in_pounds().scenario().plan());
    let mut written = json!(figures);
    assert_eq!(serde_json::from_value::<Figures>(written.clone()).unwrap(), figures);
    ["cost", "outsourcing", "currency"].iter().for_each(|key| _ = written.as_object_mut().unwrap().remove(*key));
    assert_eq!(serde_json::from_value::<Figures>(written).unwrap().currency, None);
}
