use fieldday::{DistanceUnit, Duration};

use super::*;
use crate::facts::{Facts, task_rules, technician_rules};

fn shown(form: &Form, key: &str) -> String {
    form.text(form.address(key).unwrap()).to_owned()
}

#[test]
fn pay_is_typed_as_money_and_nothing_else_is_lost() {
    crate::words::set_unit(DistanceUnit::Miles);
    let before = scenario(PAID);
    let mut form = Form::technician(before.day(), ANN);
    assert_eq!(shown(&form, "cost_per_hour"), "24.50");
    fill(&mut form, "Cost an hour", 0, &["£26,25"]);
    fill(&mut form, "Cost a mile", 0, &["1.609344"]);
    fill(&mut form, "Contracted hours", 0, &["7h30"]);
    fill(&mut form, "Breaks", 0, &["45"]);
    fill(&mut form, "Breaks", 1, &["10", "15-16"]);
    fill(&mut form, "Covers", 2, &["east", ""]);
    let mut expected = Value::from(before.day().technician_keys(ANN));
    (expected["cost_per_hour"], expected["cost_per_km"]) = (26.25.into(), 1.0.into());
    (expected["contracted"], expected["territories"]["east"]) = ("7h30m".into(), 0.0.into());
    expected["breaks"] = json!([
        {"duration": "45m", "start_window": ["12:00", "12:00"], "unpaid": true},
        {"duration": "10m", "start_window": ["15:00", "16:00"]},
    ]);
    assert_eq!(Value::from(sent(&before, form).day().technician_keys(ANN)), expected);
}

#[test]
fn a_copy_keeps_pay_and_territories_even_where_it_covers_none() {
    let before = scenario(PAID);
    for who in [ANN, TechnicianIndex(1)] {
        let after = sent(&before, Form::copy_of_technician(before.day(), who));
        let [original, mut copy] = [who, TechnicianIndex(2)].map(|who| after.day()[who].clone());
        (copy.id, copy.name) = (original.id.clone(), original.name.clone());
        assert_eq!(copy, original);
    }
}

#[test]
fn a_set_up_belongs_to_the_place_and_goes_with_a_task_to_a_new_one() {
    let before = scenario(PAID);
    let setups = |typed: &[(&str, &str)]| {
        let mut form = Form::task(before.day(), Some(TaskIndex(0)));
        typed.iter().for_each(|(label, text)| fill(&mut form, label, 0, &[text]));
        sent(&before, form).day().locations().iter().map(|place| place.setup.minutes()).collect::<Vec<_>>()
    };
    const SETUP: &str = "Set-up at its place";
    assert_eq!(setups(&[(SETUP, "")]), [0.0, 0.0, 0.0]);
    assert_eq!(setups(&[("Place", "farm")]), [0.0, 10.0, 0.0]);
    assert_eq!(setups(&[(SETUP, "5"), ("Place", "farm")]), [0.0, 10.0, 5.0]);
    assert_eq!(setups(&[("Place", "farm"), ("Place", "29, 0")]), [0.0, 10.0, 0.0, 10.0]);

    let mut form = Form::task(before.day(), None);
    for (label, text) in [("Takes", "10"), ("Place", "mill"), ("Territory", "NORTH")] {
        fill(&mut form, label, 0, &[text]);
    }
    assert_eq!(shown(&form, "setup"), "10 min");
    let after = sent(&before, form);
    let task = &after.day()[TaskIndex(2)];
    assert_eq!((task.territory.as_deref(), after.day()[task.location].setup), (Some("north"), Duration(600)));
}

#[test]
fn a_call_or_an_emergency_is_offered_only_to_those_who_cover_its_place() {
    let paid = scenario(PAID);
    for form in [Form::call(&paid, None), Form::emergency(&paid)] {
        for (place, typed, meant) in [("farm", "", Some("south")), ("farm", "North", Some("north")), ("yard", "", None)]
        {
            let mut form = form.clone();
            form.set(form.address("name").unwrap(), "Mrs Hale".to_owned());
            for (label, text) in [("Place", place), ("Takes", "10"), ("Territory", typed)] {
                fill(&mut form, label, 0, &[text]);
            }
            let offers = form.asked().unwrap().offers(&paid).unwrap();
            assert_eq!(offers[0].proposal.scenario.day()[TaskIndex(2)].territory.as_deref(), meant);
            assert_eq!(offers.iter().all(|offer| offer.slot.technician == ANN), meant.is_some(), "{place}");
        }
    }
    let known = Form::call(&paid, Some(FIT));
    assert!(known.fields[known.address("territory").unwrap().field].is_hidden);
    assert_eq!(Form::emergency(&scenario(RULES)).address("territory"), None);
}

#[test]
fn the_step_says_what_it_assumes_and_opens_again_with_the_same_figures() {
    crate::words::set_unit(DistanceUnit::Miles);
    let before = scenario(RULES);
    let mut form = Form::rates(before.day());
    fill(&mut form, "An hour of a technician", 0, &["£24"]);
    fill(&mut form, "A mile", 0, &["0,45"]);
    assert_eq!((&*shown(&form, "currency"), form.outlook()), ("GBP", None));
    fill(&mut form, "A missed job", 0, &["€10"]);
    assert_eq!(faults(&form), ["A missed job: Amounts here are in GBP, and “€10” is not."]);
    fill(&mut form, "A missed job", 0, &["10"]);
    assert!(form.outlook().unwrap().warnings[0].starts_with("a missed job costs £10.00"));
    fill(&mut form, "A missed job", 0, &["130.70"]);
    let Outlook { assumptions, warnings } = form.outlook().unwrap();
    assert_eq!((&*assumptions[0], warnings), ("A minute late is taken to cost £0.40.", vec![]));

    let after = sent(&before, form);
    let mut again = Form::rates(after.day());
    let figures = ["currency", "hourly", "per_km", "missed", "late"].map(|key| shown(&again, key));
    assert_eq!(figures, ["GBP", "24", "0.45", "130.70", "0.40"]);
    assert_eq!(again.edit(), Some(Edit::All(Vec::new())));
}

#[test]
fn the_facts_give_every_key_in_the_day_s_money() {
    let text = |Facts(facts)| {
        let lines = facts.into_iter().flat_map(|(label, lines)| lines.into_iter().map(move |it| (label, it.text)));
        lines.map(|(label, text)| format!("{label}: {text}\n")).collect::<String>()
    };
    let scenario = scenario(PAID);
    let crew = [ANN, TechnicianIndex(1)].map(|who| text(technician_rules(scenario.day(), who)));
    let all = crew.concat() + &text(task_rules(scenario.day(), TaskIndex(0)));
    let expected = [
        "Rates: £24.50 an hour",
        "Rates: £0.25 a km",
        "Commute: Up to 20 min",
        "Breaks: 30 min unpaid",
        "At most: 9 h on duty",
        "Territories: south, at £15.00 a task",
        "Territories: None",
        "Contracted: 4 h",
        "Territory: north",
        "Set-up: 10 min",
        "Value: £1,000.00",
    ];
    expected.into_iter().for_each(|line| assert!(all.contains(line), "{line} in {all}"));
}
