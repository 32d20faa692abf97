use fieldday::{Duration, ShiftIndex};

use super::*;
use crate::examples::Example;

const WEEK: &str = r#"{
  "format": "fieldday/1", "date": "2027-03-01", "travel": {"car": {"speed_kmh": 60, "detour": 1}},
  "locations": [{"id": "yard", "x": 0, "y": 0}, {"id": "mill", "x": 5, "y": 0}],
  "technicians": [
    {"id": "ann", "start": "yard", "hours": [["08:00", "17:00"]], "contracted": "30h",
     "max_total_duty": [{"days": [0, 2], "duration": "20h"}, {"days": [3, 400], "duration": "16h"}],
     "shifts": [{"day": 4, "hours": [["08:00", "13:00"]]}, {"day": 0}, {"day": 1}, {"day": 2},
       {"day": 3, "start": "mill", "breaks": [], "fixed_cost": 5, "territories": {"north": 1},
        "overtime": {"after": "16:00", "cost_per_minute": 2}}]},
    {"id": "bob", "start": "yard", "off_from": "30:00", "off_until": "72:00",
     "shifts": [{"day": 0, "hours": [["22:00", "30:00"]]}, {"day": 3, "hours": [["09:00", "12:00"]]}]},
    {"id": "cat", "hours": [["08:00", "12:00"]], "shifts": []}
  ],
  "tasks": [
    {"id": "a", "location": "mill", "duration": "1h", "due": "96:00", "deadline": {"day": -3, "cost_per_day": 7},
     "windows": [["08:00", "12:00"], ["32:00", "36:00"], ["62:00", "120:00"]], "pin": {"start": "80:30:15"}},
    {"id": "b", "location": "mill", "duration": "1h", "windows": []},
    {"id": "c", "location": "mill", "duration": "1h", "value": 300},
    {"id": "d", "location": "mill", "duration": "1h"}
  ],
  "continuity": [{"tasks": ["a", "b"], "cost": 50, "known": ["ann"]}]
}"#;
const BOB: TechnicianIndex = TechnicianIndex(1);

fn undated() -> Scenario {
    scenario(&WEEK.replace(r#""date": "2027-03-01","#, ""))
}

fn rows(form: &Form, key: &str) -> Vec<String> {
    let rows = &form.fields[form.address(key).unwrap().field].rows;
    rows.iter().map(|row| row.join(" | ").trim_end_matches([' ', '|']).to_owned()).collect()
}

fn hours_of(scenario: &Scenario, who: TechnicianIndex) -> Vec<String> {
    let day = scenario.day();
    let hours = |shift: ShiftIndex| Some(crate::words::dated_period(day, day[shift].hours.span()?));
    day.shifts_of(who).filter_map(hours).collect()
}

#[test]
fn an_untouched_form_of_a_week_changes_nothing() {
    let examples = [Example::HeatingWeek, Example::CareWeek].map(|example| Scenario::new(example.open().0.day));
    examples.into_iter().chain([scenario(WEEK), undated()]).for_each(assert_forms_are_faithful);
}

#[test]
fn every_time_is_shown_with_its_day() {
    let week = scenario(WEEK);
    let task = Form::task(week.day(), Some(TaskIndex(0)));
    let shown = ["windows", "due", "deadline", "pin"].map(|key| rows(&task, key).concat());
    let windows = "Mon, Tue 08:00–12:00; Wed 14:00–24:00; Thu, Fri";
    assert_eq!(shown, [windows, "Thu 4 Mar", "Fri 26 Feb | 7", " | Thu 4 Mar 08:30:15"]);
    let bob = Form::technician(week.day(), BOB);
    assert_eq!(rows(&bob, "shifts"), ["Mon | 22:00–06:00", "Thu | 09:00–12:00"]);
    assert_eq!(["off_from", "off_until"].map(|key| rows(&bob, key).concat()), ["Tue 2 Mar 06:00", "Thu 4 Mar"]);
    assert_eq!(rows(&Form::task(undated().day(), Some(TaskIndex(0))), "pin"), [" | day 3 08:30:15"]);
}

#[test]
fn a_time_is_typed_with_its_day_in_any_usual_spelling_or_lies_on_the_day_on_screen() {
    let (week, undated) = (scenario(WEEK), undated());
    let read = |day: &Day, text| Kind::DatedTime(Some(3), WholeDay::Refused).tidy(day, text);
    for text in [
        "8:30",
        "Thu 08:30",
        "thursday at 830",
        "Thurs, 8h30",
        "4 Mar 8:30",
        "Thu 4th March 2027 8.30",
        "Mar 4 8:30am",
        "2027-03-04T08:30",
        "2027-03-04 8:30",
        "day 3 8:30",
    ] {
        assert_eq!(read(week.day(), text).as_deref(), Ok("Thu 4 Mar 08:30"), "{text}");
    }
    assert_eq!(read(week.day(), "tue 2pm").as_deref(), Ok("Tue 2 Mar 14:00"));
    for (text, advice) in [
        ("Thu", "the time too"),
        ("Wed 4 Mar 8", "is a Thursday"),
        ("28 Feb 8", "not among them"),
        ("1 May 8", "not among them"),
        ("800:00", "not among them"),
        ("31 Feb 8", "not a time"),
        ("day 99999999999 8", "not a time"),
        ("Thu é", "not a time"),
    ] {
        assert!(read(week.day(), text).unwrap_err().contains(advice), "{text}");
    }
    assert!(read(undated.day(), "Thu 8").unwrap_err().contains("no dates"));
    assert!(Kind::DatedTime(None, WholeDay::Start).tidy(week.day(), "8").unwrap_err().contains("the day too"));
}

#[test]
fn windows_are_days_with_or_without_times() {
    let week = scenario(WEEK);
    let read = |usual, text| Kind::Windows(usual).tidy(week.day(), text).unwrap();
    for (text, meant) in [
        ("mon-wed", "Mon–Wed"),
        ("Tue and Thu am", "Tue, Thu 00:00–12:00"),
        ("tue 8-12, 2-4pm, fri", "Tue 08:00–12:00, 14:00–16:00; Fri"),
        ("8-12", "Wed 08:00–12:00"),
        ("Mon 22-6", "Mon 22:00–24:00; Tue 00:00–06:00"),
        ("5 Mar to 9 Mar", "Fri 5 Mar–Tue 9 Mar"),
        ("none", "none"),
    ] {
        assert_eq!(read(Some(2), text), meant);
    }
    assert_eq!(read(None, "8-12"), "Mon–Fri 08:00–12:00");
    assert_eq!(Kind::Days.tidy(undated().day(), "day 0-2, day 4").unwrap(), "day 0–day 2, day 4");
}

#[test]
fn any_set_of_days_reads_as_it_shows_whenever_the_plan_begins_and_however_long_it_is() {
    for (date, last) in [("01", 4), ("03", 4), ("06", 4), ("03", 11), ("01", 34)] {
        let file =
            WEEK.replace("2027-03-01", &format!("2027-03-{date}")).replace(r#""day": 4"#, &format!(r#""day": {last}"#));
        let day = read_day(file.as_bytes()).unwrap().day;
        for bits in (1..200_u64).map(|seed| seed.pow(5) % (1 << 35)) {
            let numbers = Value::from_iter((0..35).filter(|number| bits >> number & 1 == 1));
            let text = Kind::Days.show(&day, &numbers);
            assert!(bits == 0 || Kind::Days.read(&day, &text, &mut NewPlaces::default()) == Ok(numbers), "{text}");
        }
    }
}

#[test]
fn a_rota_is_edited_by_rows_and_each_shift_keeps_what_it_has_of_its_own() {
    let week = scenario(WEEK);
    let mut form = Form::technician(week.day(), ANN);
    let own =
        "Starts at mill. Breaks: none. Overtime after 16:00, at 2 a minute. Costs 5 if sent out. Covers north at 1.";
    assert_eq!(rows(&form, "shifts"), ["Fri | 08:00–13:00", "Mon–Wed", &format!("Thu |  | {own}")]);
    form.remove_row(form.address("shifts").unwrap().field, 0);
    fill(&mut form, "Works on", 2, &["Tue, Thu", "10-2"]);
    fill(&mut form, "Works on", 3, &["Wed", "none"]);
    let after = sent(&week, form.clone());
    assert_eq!(hours_of(&after, ANN), ["Mon 1 Mar, 08:00–17:00", "Tue 2 Mar, 10:00–14:00", "Thu 4 Mar, 10:00–14:00"]);
    assert_eq!(rows(&Form::technician(after.day(), ANN), "shifts")[3], format!("Thu | 10:00–14:00 | {own}"));

    fill(&mut form, "Works on", 3, &["Thu", "13-18"]);
    assert_eq!(form.edit(), None);
    assert!(faults(&form)[0].starts_with("Works on: Two shifts overlap on Thu 4 Mar."));

    let mut form = Form::technician(week.day(), BOB);
    fill(&mut form, "Works on", 2, &["Fri", ""]);
    assert!(form.edit().is_none() && faults(&form)[0].contains("no usual hours"));
}

#[test]
fn someone_new_works_every_day_that_others_do_and_a_copy_has_the_same_rota() {
    let (week, added) = (scenario(WEEK), TechnicianIndex(3));
    assert_eq!(hours_of(&sent(&week, Form::new_technician(week.day())), added).len(), 5);
    for who in [ANN, BOB, TechnicianIndex(2)] {
        let after = sent(&week, Form::copy_of_technician(week.day(), who));
        let [original, copy] = [who, added].map(|who| after.day()[who].clone());
        assert_eq!((copy.shifts.len(), copy.off_until), (original.shifts.len(), None));
        assert!(original.shifts.iter().all(|shift| copy.shifts.contains(shift)));
        assert_eq!((copy.contracted, copy.max_total_duty), (original.contracted, original.max_total_duty));
    }
}

#[test]
fn weekly_hours_hold_for_all_days_or_for_runs_of_them() {
    let week = scenario(WEEK);
    let mut form = Form::technician(week.day(), ANN);
    fill(&mut form, "Contracted hours", 0, &["20h", "", "wed"]);
    fill(&mut form, "Contracted hours", 1, &["10h", "wed", ""]);
    assert_eq!(form.edit(), None);
    assert_eq!(faults(&form), ["Contracted hours: Two rows have Wed 3 Mar. Give each day one row."]);
    fill(&mut form, "Contracted hours", 1, &["10h", "thu", ""]);
    fill(&mut form, "Most hours", 0, &["", "", ""]);
    fill(&mut form, "Most hours", 1, &["45h", "", ""]);
    let keys = sent(&week, form).day().technician_keys(ANN);
    assert_eq!(keys["contracted"], json!([{"days": [0, 2], "duration": "20h"}, {"days": [3, 4], "duration": "10h"}]));
    assert_eq!(keys["max_total_duty"], "45h");
}

#[test]
fn sickness_lasts_the_day_on_screen_unless_another_return_is_typed() {
    let week = scenario(WEEK);
    let off = |after: &Scenario, who: TechnicianIndex| {
        [after.day()[who].off_from, after.day()[who].off_until].map(|it| it.map(Time::day))
    };
    let mut form = Form::off(&week, ANN, Some(1));
    assert_eq!(off(&sent(&week, form.clone()), ANN), [Some(1), Some(2)]);
    fill(&mut form, "Back on", 0, &["thu"]);
    assert_eq!(off(&sent(&week, form.clone()), ANN), [Some(1), Some(3)]);
    fill(&mut form, "Back on", 0, &["1 Mar"]);
    assert_eq!((form.edit(), faults(&form).concat()), (None, "Back on: They must be back after they go off.".into()));

    assert_eq!(Form::off(&week, BOB, Some(4)).edit(), Some(Edit::All(Vec::new())));
    let mut form = Form::technician(week.day(), BOB);
    fill(&mut form, "Off from", 0, &[""]);
    assert_eq!(off(&sent(&week, form), BOB), [None, None]);
}

#[test]
fn a_deadline_costs_a_fifth_of_the_value_unless_a_cost_is_typed() {
    let week = scenario(WEEK);
    for (typed, cost) in [("", 60.0), ("25", 25.0)] {
        let mut form = Form::task(week.day(), Some(TaskIndex(2)));
        fill(&mut form, "Deadline", 0, &["wed", typed]);
        assert_eq!(
            sent(&week, form).day().task_keys(TaskIndex(2))["deadline"],
            json!({"day": 2, "cost_per_day": cost})
        );
    }
}

#[test]
fn a_task_joins_leaves_or_founds_a_customers_list() {
    let week = scenario(WEEK);
    let lists = |task, typed: &[(&str, &str)]| {
        let mut form = Form::task(week.day(), Some(TaskIndex(task)));
        typed.iter().for_each(|(label, text)| fill(&mut form, label, 0, &[text]));
        let lists = form.edit().map(|edit| week.propose(&edit).unwrap().scenario.day().keys().remove("continuity"));
        lists.map_or_else(|| json!(faults(&form)), Option::unwrap_or_default)
    };
    let first = |tasks: &[&str], cost: f64| json!({"tasks": tasks, "cost": cost, "known": ["ann"]});
    const SAME: &str = "Same customer as";
    const COST: &str = "Cost of a new face";
    assert_eq!(lists(2, &[(SAME, "b")]), json!([first(&["a", "b", "c"], 50.0)]));
    assert_eq!(lists(0, &[(SAME, "")]), json!([first(&["b"], 50.0)]));
    assert_eq!(lists(0, &[(COST, "9")]), json!([first(&["a", "b"], 9.0)]));
    assert_eq!(lists(0, &[(COST, "")]), Value::Null);
    assert_eq!(lists(2, &[(SAME, "d"), (COST, "9")])[1], json!({"tasks": ["d", "c"], "cost": 9.0}));
    assert_eq!(lists(2, &[(SAME, "d")]), json!(["Cost of a new face: Say what each further technician costs."]));
}

#[test]
fn a_day_is_made_a_week_with_its_contracts_and_windows_and_a_week_is_made_two() {
    let day = r#"{"format": "fieldday/1", "date": "2027-03-03", "locations": [{"id": "mill", "x": 0, "y": 0}],
        "technicians": [{"id": "ann", "hours": [["08:00", "17:00"]], "contracted": "7h", "off_from": "11:00"}, {"id": "bob", "hours": []}],
        "tasks": [{"id": "a", "location": "mill", "duration": "1h", "windows": [["08:00", "12:00"]]}]}"#;
    let day = scenario(day);
    let mut form = Form::more_days(day.day());
    assert_eq!(rows(&form, "last"), ["Fri 5 Mar"]);
    fill(&mut form, "Plan up to", 0, &["tue"]);
    let week = sent(&day, form);
    let (ann, task) = (Form::technician(week.day(), ANN), Form::task(week.day(), Some(TaskIndex(0))));
    assert_eq!(
        [rows(&ann, "shifts"), rows(&task, "windows")].concat(),
        ["Wed–Fri, Mon, Tue", "Wed–Fri, Mon, Tue 08:00–12:00"]
    );
    assert_eq!(week.day()[ANN].contracted.total(), Duration(35 * 3600));
    assert_eq!((week.day()[ANN].off_until, hours_of(&week, BOB).len()), (Some(Time::midnight(1)), 0));

    let mut form = Form::more_days(week.day());
    fill(&mut form, "Plan up to", 0, &["9 Mar"]);
    assert!(form.edit().is_none() && faults(&form)[0].contains("Type a later day"));
    fill(&mut form, "Plan up to", 0, &["16 Mar"]);
    let longer = sent(&week, form);
    assert_eq!(rows(&Form::technician(longer.day(), ANN), "shifts"), ["Mon–Fri"]);
    assert_eq!(longer.day().day_count(), 14);

    let rota = scenario(WEEK);
    let next_week = sent(&rota, Form::more_days(rota.day()));
    assert_eq!(rows(&Form::technician(next_week.day(), BOB), "shifts"), ["Mon | 22:00–06:00", "Thu | 09:00–12:00"]);
    assert_eq!(hours_of(&next_week, BOB).len(), 4);
}

#[test]
fn a_call_is_offered_the_best_time_of_each_day_that_is_wanted() {
    let week = scenario(WEEK);
    let offered = |wanted| {
        let mut form = Form::call(&week, None);
        for (label, text) in [("Task", "Mrs Hale"), ("Place", "mill"), ("Wanted start", wanted)] {
            fill(&mut form, label, 0, &[text]);
        }
        let call = form.asked().unwrap();
        let offers = call.offers(&week).unwrap();
        let terms = call.order(&offers).into_iter().map(|position| Terms::of(&offers[position], call.task()));
        let (days, starts): (Vec<_>, Vec<_>) = terms.map(|it| (it.day.unwrap()[..3].to_owned(), it.start)).unzip();
        (days.join(" "), starts, call.full_days(&week, &offers))
    };
    assert_eq!(offered("").0, "Mon Tue Wed Thu Fri");
    assert_eq!(offered("fri, tue").0, "Tue Fri");
    let (days, starts, full) = offered("2-3pm");
    assert_eq!((&*days, full.as_deref()), ("Mon Tue Wed Thu", Some("Fri")));
    assert!(starts.iter().all(|start| ("14:00"..="15:00").contains(&&**start)), "{starts:?}");
    let (days, starts, full) = offered("Wed");
    assert!(starts.len() > 1 && days.split(' ').all(|day| day == "Wed") && full.is_none(), "{days}");
}

#[test]
fn a_break_and_overtime_after_midnight_are_clock_times() {
    let night = r#""id": "cat", "hours": [["22:00", "30:00"]], "overtime": {"after": "29:00", "cost_per_minute": 1},
        "breaks": [{"duration": "15m", "start_window": ["23:30", "24:30"]}, {"duration": "30m", "start_window": ["26:00", "27:00"]}]"#;
    let (week, cat) =
        (scenario(&WEEK.replace(r#""id": "cat", "hours": [["08:00", "12:00"]]"#, night)), TechnicianIndex(2));
    let mut form = Form::technician(week.day(), cat);
    assert_eq!(rows(&form, "breaks"), ["15 min | 23:30–00:30", "30 min | 02:00–03:00 (+1)"]);
    assert_eq!(rows(&form, "overtime"), ["05:00 (+1) | 1"]);
    fill(&mut form, "Breaks", 1, &["30", "03:00-04:00"]);
    assert!(form.edit().is_none() && faults(&form)[0].contains("22:00–06:00") && faults(&form)[0].contains("(+1)"));
    fill(&mut form, "Breaks", 1, &["30", "3-4 +1"]);
    assert_eq!(sent(&week, form).day().technician_keys(cat)["breaks"][1]["start_window"], json!(["27:00", "28:00"]));
    assert_forms_are_faithful(week);
}
