//! The next day's hours, absences and tasks, from today's sheets and from its own.

use fieldday::export::{Format, Issue};
use fieldday::sheets::{Import, Update, carry_over, join_next_day};
use fieldday::{Currency, Day, Edit, Origin, Rates, ReadDay, Scenario, Schedule, read_plan};
use serde_json::{Value, json};

use super::{ANN, assert_says, crew, import, json, read, tasks};

const CREW: (&str, &str) =
    ("technicians.csv", "id,lat,lon,start,end\nAnn,45.76,4.84,8:00,17:00\nBob,45.76,4.84,8:00,17:00");

/// What is left once Ann has done these tasks.
fn after(today: &ReadDay, done: &[&str]) -> ReadDay {
    let visits: Vec<Value> = done.iter().map(|task| json!({"task": task, "start": "09:00"})).collect();
    let plan = read_plan(json!({"routes": [{"technician": "Ann", "visits": visits}]}).to_string().as_bytes()).unwrap();
    carry_over(&today.day, &today.origin, today.day.rolled(&plan))
}

fn reread(carried: &ReadDay) -> ReadDay {
    join_next_day(carried, Import::resume_for_next_day(carried).unwrap().read().unwrap()).unwrap()
}

fn joined(carried: &ReadDay, texts: &[(&str, &str)]) -> ReadDay {
    let mut sheets = import(texts);
    sheets.follow(&carried.day, &carried.origin);
    join_next_day(carried, sheets.read().unwrap()).unwrap()
}

fn each(read: &ReadDay, list: &str, key: &str) -> Value {
    json(read)[list].as_array().unwrap().iter().map(|entry| entry[key].clone()).collect()
}

#[test]
fn todays_absences_go_and_the_next_days_come_with_its_backlog() {
    let tasks =
        "id,lat,lon,duration,date\nA,45.77,4.85,30,2027-03-04\nB,45.77,4.85,30,2027-03-04\nC,45.77,4.85,30,2027-03-05";
    let away = "technician,date,from,to,lat,lon\nAnn,2027-03-04,13:00,17:00,,\nBob,2027-03-05,,,,\nBob,2027-03-04,10:00,11:00,45.7,4.8";
    let mut sheets = import(&[CREW, ("tasks.csv", tasks), ("technicians unavailable.csv", away)]);
    sheets.set_date("2027-03-04");
    let today = sheets.read().unwrap();
    assert_eq!(each(&today, "tasks", "id"), json!(["A", "B", "Bob unavailable 10:00"]));
    let next = reread(&after(&today, &["A"]));
    assert_eq!(each(&next, "technicians", "hours"), json!([[["08:00", "17:00"]], []]));
    assert_eq!((each(&next, "tasks", "id"), next.day.date()), (json!(["B", "C"]), Some("2027-03-05")));

    let scenario = Scenario::new(next.day.clone());
    let scenario = scenario.propose(&Edit::Task("B".to_owned(), json!({"duration": "40m"}))).unwrap().scenario;
    let csv = Issue::new(&scenario, &scenario.plan(), &next.origin, 0, 0).write(Format::Csv).bytes;
    assert_says(&String::from_utf8_lossy(&csv), &[",B,45.77,4.85,40,2027-03-05"]);

    let third = reread(&after(&next, &["C"]));
    assert_eq!(
        (each(&third, "tasks", "id"), &each(&third, "technicians", "hours")[1]),
        (json!(["B"]), &json!([["08:00", "17:00"]]))
    );
}

#[test]
fn absences_without_a_date_were_todays_and_finished_rows_stay_finished() {
    let crew = "id,lat,lon,start,end,leave\nAnn,45.76,4.84,8:00,17:00,\nBob,45.76,4.84,8:00,17:00,yes";
    let tasks = "name,town,duration,people needed\nRoy,Bron,30,1\nPetit,Bron,30,2\nMorel,Bron,20,1";
    let today = read(&[
        ("technicians.csv", crew),
        ("tasks.csv", tasks),
        ("absences.csv", "technician,from,to\nAnn,13:00,17:00"),
    ]);
    let next = reread(&after(&today, &["1"]));
    assert_eq!(each(&next, "technicians", "hours"), json!([[["08:00", "17:00"]], [["08:00", "17:00"]]]));
    assert_eq!((each(&next, "tasks", "name"), next.day.together().len()), (json!(["Petit", "Morel", "Petit"]), 1));
    assert_eq!(each(&reread(&after(&next, &["3"])), "tasks", "name"), json!(["Petit", "Petit"]));
}

#[test]
fn the_next_days_sheet_joins_the_carried_tasks_and_so_does_a_newer_one() {
    let header = "id,lat,lon,duration,status";
    let tasks = format!("{header}\nW1,45.77,4.85,30,\nW2,45.77,4.85,30,\nW3,45.77,4.85,30,\nW4,45.77,4.85,30,");
    let mut today = read(&[ANN, ("tasks.csv", &tasks)]);
    today.day = today.day.or_identity("own");
    for origin in [today.origin.clone(), Origin::default()] {
        today.origin = origin;
        let rows =
            format!("{header}\nW1,45.77,4.85,30,\nW3,45.77,4.85,45,\nW4,45.77,4.85,30,cancelled\nW5,45.7,4.8,20,");
        let next = joined(&after(&today, &["W1"]), &[("tuesday.csv", &rows)]);
        assert_eq!(
            [each(&next, "tasks", "id"), each(&next, "tasks", "duration")],
            [json!(["W2", "W3", "W5"]), json!(["30m", "45m", "20m"])]
        );
        assert_eq!((next.day.technicians(), next.day.identity()), (today.day.technicians(), Some("own+1")));
        assert_says(&next.warnings.join("\n"), &["W1 was finished the day before", "W4 is done or cancelled"]);

        let newer = read(&[ANN, ("tasks.csv", &format!("{header}\nW6,45.7,4.8,20,"))]);
        let update = Update::new(&next.day, &next.origin, &Schedule::default(), None, newer);
        assert!(update.is_related());
        assert_eq!(each(&update.apply(&next.day).unwrap(), "tasks", "id"), json!(["W2", "W3", "W6"]));
    }
}

#[test]
fn numbers_that_start_again_and_rows_without_ids_lose_and_repeat_nothing() {
    let mut today = read(&[ANN, ("tasks.csv", "id,name,town,duration\n1,Roy,Bron,30\n2,Petit,Bron,30")]);
    today.origin = Origin::default();
    let carried = after(&today, &["1"]);
    let next = joined(&carried, &[("tasks.csv", "id,name,town,duration\n1,Morel,Bron,30\n2,Blanc,Bron,30")]);
    assert_eq!(
        [each(&next, "tasks", "id"), each(&next, "tasks", "name")],
        [json!(["2", "1", "2+"]), json!(["Petit", "Morel", "Blanc"])]
    );
    let next = joined(&carried, &[("tasks.csv", "name,town,duration\nMorel,Bron,30\nPetit,Bron,30\nRoy,Bron,30")]);
    assert_eq!(each(&next, "tasks", "name"), json!(["Petit", "Morel"]));
}

#[test]
fn a_row_that_is_dated_for_a_later_day_is_done_again_then() {
    let on = |date: &str| format!("id,lat,lon,duration,date\nW1,45.77,4.85,30,{date}");
    let next =
        joined(&after(&read(&[ANN, ("tasks.csv", &on("2027-03-05"))]), &["W1"]), &[("tasks.csv", &on("2027-03-08"))]);
    assert_eq!((each(&next, "tasks", "id"), next.day.date()), (json!(["W1"]), Some("2027-03-08")));
}

#[test]
fn a_sheet_of_the_crew_or_of_absences_alone_is_enough() {
    let mut today = read(&[CREW, ("tasks.csv", "id,lat,lon,duration,date\nA,45.77,4.85,30,2027-03-04")]);
    today.origin = Origin::default();
    let away = ("absences.csv", "technician,date,from,to\nAnn,2027-03-04,,\nBob,2027-03-05,12:00,17:00");
    let next = joined(&after(&today, &[]), &[away]);
    assert_eq!(each(&next, "technicians", "hours"), json!([[["08:00", "17:00"]], [["08:00", "12:00"]]]));
    let next = joined(&after(&today, &[]), &[ANN]);
    assert_eq!([each(&next, "technicians", "id"), each(&next, "tasks", "id")], [json!(["Ann"]), json!(["A"])]);
}

/// The day of these sheets as a file has it, with no origin, after this `edit` and a day on which nothing was done.
fn from_file(crew: &str, tasks: &str, edit: impl Fn(Day) -> Day) -> ReadDay {
    let mut today = read(&[("crew.csv", crew), ("jobs.csv", tasks)]);
    (today.day, today.origin) = (edit(today.day), Origin::default());
    after(&today, &[])
}

/// At £24 an hour, a point is £0.40.
fn in_pounds(day: Day) -> Day {
    let mut rates = Rates::default();
    (rates.currency, rates.hourly, rates.missed_task) = (Currency::from_code("GBP"), Some(24.0), Some(150.0));
    rates.apply(&day).unwrap().day
}

#[test]
fn the_sheets_give_a_day_file_their_rates_limits_territories_and_set_up() {
    let headers = "Hourly rate;Cost per km;Contracted hours;Max hours;Commute;Territory;Max jobs";
    let today = crew(headers, ["£20;0.2;4;6;10 min;N;5"; 2]);
    let carried = from_file(&today, &tasks("Territory;Set-up", &["N;10"]), |day| day);
    let (staff, jobs) =
        (crew(headers, ["£30;0.3;5;7;20 min;S;6", ";0.3;5;;20 min;S;6"]), tasks("Territory;Set-up", &["S;15"]));
    let sheets =
        [("crew.csv", &*staff), ("jobs.csv", &*jobs), ("settings.csv", "setting,value\ncost per minute of driving,2")];
    let (next, mut expected) = (joined(&carried, &sheets), json(&read(&sheets)));
    (expected["technicians"][1]["cost_per_hour"], expected["technicians"][1]["max_duty"]) = (json!(20.0), json!("6h"));
    for list in ["technicians", "tasks", "locations"] {
        assert_eq!(json(&next)[list], expected[list]);
    }
    let warnings = next.warnings.join("\n");
    let kept = ["Bob: cost per hour stays 20", "Bob: most duty stays 6h", "travel stays 0, although the sheets give 2"];
    assert_says(&warnings, &kept);
    assert!(!warnings.contains("no cost per hour"), "{warnings}");
}

#[test]
fn sheets_in_points_leave_the_converted_costs_and_say_that_new_ones_are_money() {
    let headers = "Fixed cost;Territory;overtime after;overtime cost per minute";
    let (today, jobs) = (crew(headers, ["50;N:10;16:00;2"; 2]), tasks("Territory;Outsource cost", &["N;100"]));
    let carried = from_file(&today, &jobs, in_pounds);
    let (staff, more) =
        (crew(headers, ["50;N:10, S:5;15:00;2", "50;N:10;16:00;2"]), tasks("Territory;Outsource cost", &["N;100"; 2]));
    let costs = |next: &ReadDay| [each(next, "technicians", "fixed_cost"), each(next, "tasks", "outsource_cost")];
    let with_crew = [("jobs.csv", &*more), ("crew.csv", &*staff)];
    for sheets in [&with_crew[..1], &with_crew] {
        let next = joined(&carried, sheets);
        assert_eq!(costs(&next), [json!([20.0, 20.0]), json!([40.0, 100.0])]);
        assert_says(
            &next.warnings.join("\n"),
            &["keeps its own costs for task \"T1\"", "as money, so check task \"T2\""],
        );
    }
    let next = joined(&carried, &with_crew);
    let ann = &json(&next)["technicians"][0];
    assert_eq!((&ann["cost_per_hour"], &ann["territories"]), (&json!(24.0), &json!({"N": 4.0, "S": 5.0})));
    assert_eq!(ann["overtime"], json!({"after": "15:00", "cost_per_minute": 0.8}));
    let update = |sheets: &[_]| Update::new(&next.day, &next.origin, &Schedule::default(), None, read(sheets));
    assert!(update(&with_crew).is_empty());

    // Against an older sheet, a cost that has changed is the planner's to choose.
    let mut dearer = update(&[with_crew[0], ("crew.csv", &staff.replacen(";50;", ";60;", 1))]);
    assert_eq!(costs(&dearer.apply(&next.day).unwrap())[0], json!([20.0, 20.0]));
    dearer.choose(0, true);
    let taken = dearer.apply(&next.day).unwrap();
    assert_eq!(costs(&taken)[0], json!([60.0, 20.0]));
    assert_says(&taken.warnings.join("\n"), &["as money, so check technician \"Ann\"."]);
}

#[test]
fn a_break_stays_unpaid_unless_the_sheets_say_otherwise() {
    let jobs = tasks("", &[""]);
    let carried = from_file(&crew("Lunch", ["12:00-12:30 unpaid", "12:00-12:30"]), &jobs, |day| day);
    let lunches = |headers, cells| {
        let next = joined(&carried, &[("crew.csv", &crew(headers, [cells; 2])), ("jobs.csv", &jobs)]);
        Vec::from_iter(next.day.technicians().iter().map(|who| (who.breaks[0].duration.0 / 60, who.breaks[0].unpaid)))
    };
    assert_eq!(lunches("Lunch", "13:00-13:45"), [(45, true), (45, false)]);
    assert_eq!(lunches("Lunch", "12:00-12:30 paid"), [(30, false); 2]);
    assert_eq!(lunches("Lunch;Lunch paid", "12:00-12:30;yes"), [(30, false); 2]);
}
