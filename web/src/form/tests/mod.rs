use fieldday::{Offer, Scenario, Time, read_day};

use super::*;

mod money;
mod week;

const RULES: &str = include_str!("../../../../tests/browser/fixtures/rules.json");
const PAID: &str = include_str!("../../../../tests/browser/fixtures/paid.json");
const FIT: TaskIndex = TaskIndex(1);
const ANN: TechnicianIndex = TechnicianIndex(0);

fn scenario(file: &str) -> Scenario {
    Scenario::new(read_day(file.as_bytes()).unwrap().day)
}

/// Types a row of a field as a user would, adding the row if need be.
fn fill(form: &mut Form, label: &str, row: usize, texts: &[&str]) {
    let field = form.fields.iter().position(|field| field.label == label).expect(label);
    if row == form.fields[field].rows.len() {
        form.add_row(field);
    }
    for (part, &text) in texts.iter().enumerate() {
        form.set(Address { field, row, part }, text.to_owned());
        form.settle(Address { field, row, part });
    }
}

fn faults(form: &Form) -> Vec<String> {
    let fault = |field: &Field| Some(format!("{}: {}", field.label, field.fault.as_ref()?.message));
    form.fields.iter().filter_map(fault).collect()
}

fn sent(scenario: &Scenario, mut form: Form) -> Scenario {
    let edit = form.edit().unwrap_or_else(|| panic!("{:?}", faults(&form)));
    scenario.propose(&edit).unwrap().scenario
}

#[test]
fn an_untouched_form_changes_nothing_and_each_box_reads_as_it_shows() {
    [RULES, PAID].map(scenario).into_iter().for_each(assert_forms_are_faithful);
}

fn assert_forms_are_faithful(scenario: Scenario) {
    let day = scenario.day();
    let tasks = (0..day.tasks().len()).map(|task| Form::task(day, Some(TaskIndex(task))));
    let crew = (0..day.technicians().len()).map(|who| Form::technician(day, TechnicianIndex(who)));
    for mut form in tasks.chain(crew).chain([Form::day(&scenario), Form::now(&scenario)]) {
        assert_eq!(form.edit(), Some(Edit::All(Vec::new())), "{}", form.title);
        for field in &form.fields {
            for (part, text) in field.rows.iter().flat_map(|row| field.parts.iter().zip(row)) {
                assert_eq!(part.kind.tidy(day, text).as_ref(), Ok(text), "{}", field.label);
            }
        }
    }
}

#[test]
fn only_changed_keys_are_sent() {
    let mut form = Form::task(scenario(RULES).day(), Some(FIT));
    fill(&mut form, "Takes", 0, &["1h30"]);
    fill(&mut form, "Done within", 0, &["10-12"]);
    fill(&mut form, "Starts within", 0, &[""]);
    fill(&mut form, "Appointment", 0, &["bob", ""]);
    let keys = json!({"duration": "1h30m", "start_windows": null, "appointment": {"technician": "bob"}});
    assert_eq!(form.edit(), Some(Edit::All(vec![Edit::Task("fit".into(), keys)])));
}

#[test]
fn a_copy_has_every_rule_of_its_original() {
    let before = scenario(RULES);
    let after = sent(&before, Form::copy_of_technician(before.day(), ANN));
    let [mut original, copy] = [ANN, TechnicianIndex(3)].map(|who| after.day().technician_keys(who));
    (original["id"], original["name"]) = ("technician-1".into(), "Ann (copy)".into());
    assert_eq!(copy, original);
}

#[test]
fn faults_are_all_shown_beside_their_fields_and_the_text_stays() {
    let mut form = Form::task(scenario(RULES).day(), None);
    fill(&mut form, "Due by", 0, &["9:75"]);
    fill(&mut form, "Place", 0, &["Lyon"]);
    fill(&mut form, "Load", 0, &["1.5"]);
    fill(&mut form, "Not by", 0, &["Ann"]);
    fill(&mut form, "Not by", 1, &["ann"]);
    assert_eq!(form.edit(), None);
    let expected = [
        "Takes: Fill this in.",
        "Place: There is no place “Lyon”. Type its x and y, or use the map.",
        "Due by: “9:75” is not a time. Type it as 8, 8:30 or 14h15.",
        "Not by: “Ann” is listed twice. Keep one.",
        "Load: Type a whole number.",
    ];
    assert_eq!(faults(&form), expected);
    assert_eq!(form.text(form.address("due").unwrap()), "9:75");
}

#[test]
fn rules_between_fields_are_explained_in_the_form_s_words() {
    let scenario = scenario(RULES);
    let refused = |mut form: Form, label, texts: &[&str]| {
        fill(&mut form, label, 0, texts);
        if let Some(edit) = form.edit() {
            form.refuse(scenario.propose(&edit).unwrap_err().messages());
        }
        faults(&form).concat()
    };
    let fit = || Form::task(scenario.day(), Some(FIT));
    assert!(refused(Form::technician(scenario.day(), ANN), "Hours", &["8-11"]).starts_with("Breaks: A break does not"));
    assert!(refused(fit(), "Waits for", &["drain", "1h", "10"]).starts_with("Waits for: The longest gap"));
    assert!(refused(fit(), "Starts with", &["Fit boiler"]).contains("itself"));
    let looped = refused(fit(), "Followed by", &["drain"]);
    assert!(looped.starts_with("Followed by: ") && looped.ends_with("Remove one of these links."), "{looped}");
    assert!(refused(Form::day(&scenario), "Date", &["2025-02-30"]).starts_with("Date: This is \"2025-02-30\", which"));
    let mut copy = Form::copy_of_technician(scenario.day(), ANN);
    fill(&mut copy, "Name", 0, &["Dan"]);
    assert!(refused(copy, "Reference", &["bob"]).contains("Another technician"));
}

#[test]
fn links_are_joined_and_left_without_disturbing_the_others() {
    let ids = |scenario: &Scenario, key: &str| scenario.day().keys().remove(key).unwrap_or_default();
    let before = scenario(RULES);
    let mut form = Form::task(before.day(), Some(FIT));
    fill(&mut form, "Same person as", 1, &["weld"]);
    fill(&mut form, "Followed by", 0, &["paint", "-10", ""]);
    let joined = sent(&before, form);
    assert_eq!(ids(&joined, "same_technician"), json!([["fit", "test", "weld"]]));
    assert_eq!(ids(&joined, "together"), ids(&before, "together"));
    let link = json!({"first": "fit", "then": "paint", "min_gap": "-10m"});
    assert_eq!(ids(&joined, "precedences"), json!([ids(&before, "precedences")[0], link]));

    let mut form = Form::task(joined.day(), Some(FIT));
    (0..2).for_each(|row| fill(&mut form, "Same person as", row, &[""]));
    assert_eq!(ids(&sent(&joined, form), "same_technician"), json!([["test", "weld"]]));
}

#[test]
fn namesakes_are_told_apart_by_their_ids() {
    let scenario = scenario(&RULES.replace(r#""name": "Bob""#, r#""name": "Ann""#));
    let crew = Names::technicians(scenario.day());
    assert_eq!([0, 1, 2].map(|who| crew.text(who)), ["Ann (ann)", "Ann (bob)", "Cat"]);
    assert_eq!(["Ann (bob)", "bob", " CAT"].map(|text| crew.require(text)), [Ok("bob"), Ok("bob"), Ok("cat")]);
    assert!(crew.require("Ann").unwrap_err().starts_with("Several"));
}

/// One technician in Lyon, and a task of eight hours that fills their day.
fn made_from_nothing() -> Scenario {
    let blank = Scenario::new(blank_day());
    let mut form = Form::new_technician(blank.day());
    fill(&mut form, "Starts at", 0, &["Yard @ 45.76, 4.84"]);
    fill(&mut form, "Travels by", 0, &["bicycle"]);
    let staffed = sent(&blank, form);
    let mut form = Form::task(staffed.day(), None);
    fill(&mut form, "Takes", 0, &["7h"]);
    fill(&mut form, "Place", 0, &["villeurbanne"]);
    sent(&staffed, form)
}

#[test]
fn a_day_is_made_from_nothing_with_coordinates_and_a_town() {
    let scenario = made_from_nothing();
    let day = scenario.day();
    let places: Vec<_> = day.locations().iter().map(|place| (&*place.id, place.approximate)).collect();
    assert_eq!(places, [("Place #1", false), ("Villeurbanne #1", true)]);
    assert_eq!((day[ANN].end, day.profile_name(ANN)), (day[ANN].start, "bicycle"));
    assert_eq!(scenario.plan().routes[0].visits[0].task, "task-1");
}

#[test]
fn each_suggested_town_is_read_as_that_town() {
    let scenario = made_from_nothing();
    for name in ["Saint-Denis", "Paris", "Springfield", "Vienne", "Grenobel"] {
        let suggestions = Kind::Place.suggest(scenario.day(), name);
        assert!(!suggestions.is_empty(), "{name}");
        for Suggestion { text, .. } in suggestions {
            assert!(matches!(Place::read(scenario.day(), &text), Ok(Place::Town(town)) if town.to_string() == text));
        }
    }
}

#[test]
fn a_call_on_a_full_day_says_who_must_make_way() {
    let scenario = made_from_nothing();
    let mut form = Form::call(&scenario, None);
    fill(&mut form, "Task", 0, &["Mrs Hale"]);
    assert_eq!(form.asked(), None);
    fill(&mut form, "Place", 0, &["yard"]);
    fill(&mut form, "Wanted start", 0, &["14-15"]);
    fill(&mut form, "Takes", 0, &["45"]);
    let call = form.asked().unwrap();
    let offer = &call.offers(&scenario).unwrap()[0];
    let terms = Terms::of(offer, call.task());
    assert_eq!(terms.start, "14:00");
    assert!(terms.displaced[0].starts_with("task-1 is no longer done"), "{terms:?}");
    assert_eq!(offer.proposal.scenario.day()[TaskIndex(1)].appointment.start, Some(Time(14 * 3600)));

    fill(&mut form, "Task", 0, &["task-1"]);
    assert_eq!(form.asked().unwrap().task(), "task-1");
}

#[test]
fn an_emergency_sets_the_time_and_comes_as_soon_as_someone_is_free() {
    let scenario = made_from_nothing();
    let mut form = Form::emergency(&scenario);
    fill(&mut form, "Place", 0, &["Yard"]);
    fill(&mut form, "Takes", 0, &["10"]);
    fill(&mut form, "Time now", 0, &["11"]);
    let offers = form.asked().unwrap().offers(&scenario).unwrap();
    let [Offer { slot, proposal, .. }] = &offers[..] else { panic!("{} offers", offers.len()) };
    assert_eq!(proposal.scenario.now(), Some(Time(11 * 3600)));
    assert!(slot.start > scenario.plan().routes[0].visits[0].end);
    assert!(proposal.scenario.day()[TaskIndex(1)].is_required());
}

#[test]
fn a_skill_is_the_days_own_whatever_its_case_accents_and_spaces() {
    let before = scenario(RULES).propose(&Edit::Technician("ann".to_owned(), json!({"skills": {"Gaz réseau": 1}})));
    let before = before.unwrap().scenario;
    let mut form = Form::task(before.day(), Some(FIT));
    fill(&mut form, "Needs", 0, &[" GAZ  reseau", "1"]);
    assert!(sent(&before, form).day()[FIT].skills.contains_key("Gaz réseau"));
}

#[test]
fn miles_are_shown_and_typed_while_the_day_keeps_kilometres() {
    crate::words::set_unit(fieldday::DistanceUnit::Miles);
    let before = scenario(RULES);
    let mut form = Form::technician(before.day(), ANN);
    fill(&mut form, "Most miles", 0, &["100"]);
    let limited = sent(&before, form);
    let mut form = Form::day(&limited);
    fill(&mut form, "Speed by car, mph", 0, &["30"]);
    fill(&mut form, "Cost of a mile", 0, &["1.609344"]);
    let after = sent(&limited, form);
    let keys = after.day().keys();
    assert_eq!(
        json!([after.day()[ANN].max_km, keys["travel"]["car"]["speed_kmh"], keys["weights"]["distance"]]),
        json!([160.9344, 48.28032, 1.0])
    );
    let form = Form::technician(after.day(), ANN);
    assert_eq!(form.text(form.address("max_km").unwrap()), "100");
    assert_eq!(crate::words::km(160.9344), "100 mi");
}
