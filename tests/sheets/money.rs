//! Rates, paid time and the currency.

use fieldday::Schedule;
use fieldday::sheets::Update;
use rust_xlsxwriter::{Format, Workbook};
use serde_json::json;

use super::*;

const MILE: f64 = 1.609_344;

/// The day and its warnings, for these sheets and any further ones.
pub(super) fn opened(crew: &str, tasks: &str, more: &[(&str, &str)]) -> (Value, String) {
    let read = read(&[&[("crew.csv", crew), ("jobs.csv", tasks)], more].concat());
    (json(&read), read.warnings.join("\n"))
}

/// The same where Ann has these cells, Bob has none, and there is one task.
fn with_ann(headers: &str, cells: &str) -> (Value, String) {
    opened(&crew(headers, [cells, ""]), &tasks("", &[""]), &[])
}

fn with_settings(crew: &str, tasks: &str, settings: &str) -> (Value, String) {
    opened(crew, tasks, &[("settings.csv", &format!("Setting;Value\n{settings}"))])
}

fn paid_crew() -> String {
    crew("Hourly rate", ["£20", "£30"])
}

#[test]
fn an_hourly_rate_is_read_with_its_currency() {
    let cases = [
        ("Hourly rate", "£24.50", json!("GBP")),
        ("Pay rate", "24.5", json!(null)),
        ("£/h", "24.50", json!("GBP")),
        ("Pay (£/h)", "24.50", json!("GBP")),
        ("Taux horaire", "24,50 €", json!("EUR")),
        ("Coût horaire chargé", "24,50 euros", json!("EUR")),
        ("Rate", "£24.50/h", json!("GBP")),
        ("Rate", "£24.50 p/h", json!("GBP")),
        ("Cost per hour", "EUR 24.50", json!("EUR")),
        ("Per hour", "£24.50", json!("GBP")),
        ("Wage", "24.50 chf", json!("CHF")),
        ("Rate per hour (SEK)", "24,5", json!("SEK")),
        ("HourlyRate", "C$24.50 an hour", json!("CAD")),
        ("labor_cost_per_hr", "$24.50", json!("USD")),
    ];
    for (header, cell, currency) in cases {
        let (day, warnings) = with_ann(header, cell);
        assert_eq!((&day["technicians"][0]["cost_per_hour"], &day["currency"]), (&json!(24.5), &currency), "{header}");
        assert_eq!(warnings.contains("$ is taken to be USD"), cell.starts_with('$'), "{warnings}");
        assert_says(&warnings, &["\"Bob\" has no cost per hour"]);
    }
}

#[test]
fn a_number_shown_as_money_keeps_its_digits_and_gives_the_currency() {
    let formats = [
        ("\"£\"#,##0", "GBP"),
        ("#,##0.00\\ [$€-40C]", "EUR"),
        ("[$CHF]\\ 0.00", "CHF"),
        ("_-[$£-809]* #,##0.00_-;\\-[$£-809]* #,##0.00_-;_-[$£-809]* \"-\"??_-;_-@_-", "GBP"),
        ("[$¥-411]#,##0", "JPY"),
    ];
    for (format, currency) in formats {
        let mut book = Workbook::new();
        let sheet = book.add_worksheet();
        sheet.write_row(0, 0, ["id", "lat", "lon", "start", "end", "Hourly rate"]).unwrap();
        sheet.write_row(1, 0, ["Ann", "45.76", "4.84", "8:00", "17:00"]).unwrap();
        sheet.write_number_with_format(1, 5, 24.125, &Format::new().set_num_format(format)).unwrap();
        let mut files = files(&[("jobs.csv", &tasks("", &[""]))]);
        files.push(InputFile { name: "crew.xlsx".to_owned(), bytes: book.save_to_buffer().unwrap() });
        let day = json(&read_files(&files).unwrap());
        assert_eq!((&day["technicians"][0]["cost_per_hour"], &day["currency"]), (&json!(24.125), &json!(currency)));
    }
}

#[test]
fn a_column_of_technicians_states_their_paid_time() {
    let cases = [
        ("Max hours", "6", "max_duty", json!("6h")),
        ("Max hours per day", "7.5", "max_duty", json!("7h30m")),
        ("Max shift length", "7:30", "max_duty", json!("7h30m")),
        ("Max duty (min)", "450", "max_duty", json!("7h30m")),
        ("Heures max", "7,5", "max_duty", json!("7h30m")),
        ("Longest day", "9h", "max_duty", json!("9h")),
        ("Amplitude", "10h", "max_duty", json!("10h")),
        ("Contracted hours", "7.5", "contracted", json!("7h30m")),
        ("Paid hours", "8", "contracted", json!("8h")),
        ("Guaranteed min hours", "4", "contracted", json!("4h")),
        ("Heures contractuelles", "7", "contracted", json!("7h")),
        ("Commute", "30", "commute", json!("30m")),
        ("Commute", "0.5", "commute", json!("30m")),
        ("Unpaid travel (min)", "5", "commute", json!("5m")),
        ("Trajet non payé", "20 min", "commute", json!("20m")),
        ("£/km", "0.30", "cost_per_km", json!(0.3)),
        ("Indemnité kilométrique", "0,52 €", "cost_per_km", json!(0.52)),
        ("Mileage rate", "45p", "cost_per_km", json!(0.45 / MILE)),
        ("Mileage rate", "45", "cost_per_km", json!(0.45 / MILE)),
        ("Pence per mile", "5", "cost_per_km", json!(0.05 / MILE)),
        ("Mileage", "28p/km", "cost_per_km", json!(0.28)),
        ("Cost per mile", "$0.67", "cost_per_km", json!(0.67 / MILE)),
    ];
    for (header, cell, key, value) in cases {
        assert_eq!(with_ann(header, cell).0["technicians"][0][key], value, "{header} {cell}");
    }
}

#[test]
fn what_only_looks_like_a_rate_or_a_day_of_pay_stays_a_note() {
    let columns = "Rate;4.5|Rate;£30|Charge-out rate per hour;£60|Billing rate (hourly);60|Weekend hourly rate;£40|\
                   Pay grade;3|Grade;Senior|Pay;32000|Day rate;£180|Hourly;yes|Jobs per hour;2|Mileage;48000|Commute (km);12|\
                   Commute;12 miles|Unpaid leave;0|Paid;yes|Paid break;yes|Holiday pay;£12";
    let weekly = "Hours a week;37.5|Contracted hours;37.5|Contracted;37:30|Max hours;48|Max weekly hours;10|\
                  Heures hebdo;35";
    for (column, is_weekly) in columns.split('|').map(|it| (it, false)).chain(weekly.split('|').map(|it| (it, true))) {
        let (header, cell) = column.split_once(';').unwrap();
        let (mut day, warnings) = with_ann(header, cell);
        assert_eq!(day["technicians"][0].as_object_mut().unwrap().remove("extra"), Some(json!({header: cell})));
        assert_eq!(day, with_ann("", "").0, "{column}");
        assert_says(&warnings, &[&format!("not used for planning: {header:?}")]);
        assert_eq!(warnings.contains("hours of more than a day"), is_weekly, "{column}");
    }
}

#[test]
fn a_break_is_unpaid_by_its_header_its_cell_or_a_column_of_its_own() {
    let cases = [
        ("Unpaid lunch", "30", json!([true])),
        ("Pause non payée (min)", "45", json!([true])),
        ("Lunch", "30 min unpaid", json!([true])),
        ("Lunch", "30 min between 12 and 2 (unpaid)", json!([true])),
        ("Lunch;Paid break", "30;no", json!([true])),
        ("Lunch;Paid break", "30;yes", json!([null])),
        ("Lunch;Unpaid", "30;Y", json!([true])),
        ("Break;Paid?", "30;N", json!([true])),
        ("Pause;Pause payée", "30;non", json!([true])),
        ("Break;Break type", "30;Unpaid", json!([true])),
        ("Paid break;Unpaid break", "15;30", json!([null, true])),
        ("Tea;Lunch;Lunch paid?", "15;30;no", json!([null, true])),
        ("Tea;Lunch;Breaks paid", "15;30;no", json!([true, true])),
    ];
    for (headers, cells, unpaid) in cases {
        assert_eq!(each(&with_ann(headers, cells).0["technicians"][0]["breaks"], "unpaid"), unpaid, "{headers}");
    }
}

#[test]
fn overtime_costs_what_it_adds_to_the_wage() {
    let cases = [("Overtime rate", "£36"), ("OT rate", "1.5"), ("Overtime premium per hour", "£12"), ("Note", "")];
    for (header, cell) in cases {
        let (day, _) = with_ann(&format!("Hourly rate;OT after;{header}"), &format!("£24;16:00;{cell}"));
        let cost = day["technicians"][0]["overtime"]["cost_per_minute"].as_f64().unwrap();
        assert!((cost - 0.2).abs() < 1e-9, "{header}: {cost}");
    }
}

#[test]
fn a_place_has_one_set_up() {
    for (header, cell) in [("Parking time", "5"), ("Set-up", "5"), ("Parking", "5 min"), ("Mise en place", "0:05")] {
        let (day, _) = opened(&crew("", ["", ""]), &tasks(header, &[cell]), &[]);
        assert_eq!(each(&day["locations"], "setup"), json!([null, "5m"]), "{header}");
    }
    for (header, cell) in [("Parking", "2 hours"), ("Parking", "2"), ("Set-up fee", "25"), ("Set up", "yes")] {
        assert_eq!(task(header, cell)["extra"][header], cell);
    }
    let (day, warnings) = opened(&crew("", ["", ""]), &tasks("Set-up (min)", &["10", "15", ""]), &[]);
    assert_eq!(day["locations"][1]["setup"], "15m");
    assert_says(&warnings, &["row 2", "\"10\" differs from the 15m"]);

    let sites = "id,lat,lon,Parking time\nMill,45.7,4.8,20\nShop,45.8,4.8,\nYard,45.9,4.8,0";
    let more = [("sites.csv", sites), ("settings.csv", "Setting,Value\nParking time,5")];
    let (day, warnings) = opened(&crew("", ["", ""]), "id,site,duration\nA,Mill,30\nB,Shop,30\nC,Yard,30", &more);
    assert_eq!(each(&day["locations"], "setup"), json!(["20m", "5m", null, null]));
    assert!(!warnings.contains("differs"), "{warnings}");
}

#[test]
fn settings_and_a_table_of_rates_speak_for_those_who_have_none() {
    let settings =
        "Currency;CAD\nHourly rate;$30\nMax hours;8\nCommute;20 min\nLunch;30\nBreaks paid;no\nMileage rate;45c";
    let rates = "Engineer,Rate,Contracted hours,Max hours\nBob,$42,4,6";
    let more = [("settings.csv", settings), ("rates.csv", rates)];
    let (day, warnings) = opened(&crew("", ["", ""]), &tasks("", &[""]), &more);
    let crew = ["cost_per_hour", "max_duty", "contracted", "commute"].map(|key| each(&day["technicians"], key));
    assert_eq!(json!(crew), json!([[30.0, 42.0], ["8h", "6h"], [null, "4h"], ["20m", "20m"]]));
    assert_eq!((&day["currency"], &day["weights"]["distance"]), (&json!("CAD"), &json!(0.45 / MILE)));
    assert_eq!(day["technicians"][0]["breaks"][0]["unpaid"], true);
    assert!(!warnings.contains("USD") && !warnings.contains("not used"), "{warnings}");
}

#[test]
fn a_table_of_rates_may_go_by_grade() {
    let rates = ("rates.csv", "Grade,Hourly rate,Max hours\nSenior,£30,9\nJunior,£22,7\nApprentice,£9,6");
    for header in ["Grade", "Trade"] {
        let (day, warnings) = opened(&crew(header, ["junior", "Senior"]), &tasks("", &[""]), &[rates]);
        let crew = ["cost_per_hour", "max_duty"].map(|key| each(&day["technicians"], key));
        assert_eq!((json!(crew), &day["currency"]), (json!([[22.0, 30.0], ["7h", "9h"]]), &json!("GBP")));
        assert_eq!(day["technicians"][0]["skills"].is_object(), header == "Trade");
        assert!(!warnings.contains("not used"), "{warnings}");
    }
}

#[test]
fn the_total_of_a_days_hours_does_not_make_them_a_weeks() {
    let day = day_of(&(crew("Max hours", ["8", "9"]) + "\nTotal;;;;;17"), &tasks("", &[""]));
    assert_eq!(each(&day["technicians"], "max_duty"), json!(["8h", "9h"]));
}

#[test]
fn a_setting_of_weekly_hours_is_named_as_not_used() {
    for setting in ["Contracted hours;37.5", "Hours a week;40"] {
        let (day, warnings) = with_settings(&paid_crew(), &tasks("", &[""]), &format!("Speed;40\n{setting}"));
        assert_eq!(each(&day["technicians"], "contracted"), json!([null, null]));
        assert_says(&warnings, &["is no setting that is known"]);
    }
}

#[test]
fn bad_rates_and_mixed_currencies_are_refused_where_they_stand() {
    let cases = [
        (crew("Hourly rate", ["£20", "-£5"]), "", ["row 3", "\"Hourly rate\"", "cannot be negative"]),
        (crew("Hourly rate", ["£20", "£180/day"]), "", ["\"Bob\"", "£180/day", "not the cost of an hour"]),
        (crew("Hourly rate", ["£20", "24 €"]), "", ["row 3", "is in EUR", "has GBP"]),
        (crew("£/h;€/km", ["20;0.3", ";"]), "", ["\"€/km\"", "is in EUR", "has GBP"]),
        (paid_crew(), "Currency;EUR", ["row 2", "is in GBP", "the setting has EUR"]),
        (paid_crew(), "Currency;doubloons", ["settings.csv", "\"doubloons\"", "ISO 4217"]),
    ];
    for (crew, settings, words) in cases {
        let settings = format!("Setting;Value\nSpeed;30\n{settings}");
        assert_says(
            &refusal(&[("crew.csv", &crew), ("jobs.csv", &tasks("", &[""])), ("settings.csv", &settings)]),
            &words,
        );
    }
}

#[test]
fn rates_put_the_weights_in_money_and_say_what_is_assumed() {
    let weights = |day: &Value| json!(["served", "travel", "lateness"].map(|key| day["weights"][key].clone()));
    let (day, warnings) = opened(&paid_crew(), &tasks("", &[""]), &[]);
    assert_eq!(weights(&day), json!([1.0, 0.0, 1.0]));
    assert_says(&warnings, &["a missed task costs £1,000", "a minute late costs £1.00"]);

    let stated = "Cost of a missed job;£250\nCost per minute late;50p\nCost per minute of driving;0.1";
    let (day, warnings) = with_settings(&paid_crew(), &tasks("", &[""]), stated);
    assert_eq!((weights(&day), &day["tasks"][0]["outsource_cost"]), (json!([0.25, 0.1, 0.5]), &json!(null)));
    assert!(!warnings.contains("assumed"), "{warnings}");

    // Prices alone make no day of money.
    let (day, _) = opened(&crew("Fixed cost", ["£5", "5 €"]), &tasks("Value", &["£120"]), &[]);
    assert_eq!((weights(&day), &day["currency"]), (json!([1.0, 1.0, 1.0]), &json!(null)));
}

#[test]
fn no_task_is_dropped_for_its_wage_in_silence() {
    let long = "id;lat;lon;duration;priority\nT1;45.78;4.83;8h;low\nT2;45.78;4.83;30;high";
    let (day, warnings) = opened(&crew("Hourly rate", ["£70", "£70"]), long, &[]);
    assert_eq!(day["weights"]["served"], 2.0);
    assert_says(&warnings, &["a missed task costs £1,000 to £4,000 by its priority"]);
    let (day, _) = opened(&crew("Hourly rate", ["¥3000", "¥3000"]), &tasks("", &[""]), &[]);
    assert_eq!((&day["weights"]["served"], &day["weights"]["lateness"]), (&json!(100.0), &json!(100.0)));

    let (day, warnings) = opened(&paid_crew(), &tasks("Value;Required", &["£10;", "£12;", "£200;", "£1;yes"]), &[]);
    assert_eq!(day["weights"]["served"], 1.0);
    assert_says(&warnings, &["task \"T1\" is worth £10.00", "may be left out", "one more task."]);
    assert_says(&with_settings(&paid_crew(), long, "Cost of a missed job;100").1, &["task \"T1\" is worth £50.00"]);
}

#[test]
fn a_newer_sheet_brings_its_rates_and_keeps_the_planners() {
    let sheets = |crew: String, tasks: String| read(&[("crew.csv", &crew), ("jobs.csv", &tasks)]);
    let older = sheets(crew("Max hours", ["6", "6"]), tasks("", &[""]));
    let newer = sheets(crew("Max hours;Hourly rate;Zone", ["7;£20;N", "6;£30;S"]), tasks("Zone;Set-up", &["N;10"]));
    let mut own = json(&older);
    own["technicians"][1]["max_duty"] = json!("5h");
    let own = crate::support::day(&own);
    let update = Update::new(&own, &older.origin, &Schedule::default(), None, newer.clone());
    assert_eq!(update.technicians.changed[0], ("Ann".to_owned(), vec!["cost_per_hour", "max_duty", "territories"]));
    let zones = update.changes().iter().find(|change| change.what == "territories").unwrap();
    assert_eq!([&zones.old, &zones.new], ["anywhere", "N"]);
    let mut expected = json(&newer);
    expected["technicians"][1]["max_duty"] = json!("5h");
    assert_eq!(json(&update.apply(&own).unwrap()), expected);
}
