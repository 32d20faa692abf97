//! The built program, as a user runs it.

use std::fs;
use std::io::{BufRead, BufReader};
use std::process::{Command, Output, Stdio};

use crate::support::{day, judge, road_day};
use serde_json::{Value, json};
use tempfile::TempDir;

/// A folder that holds `day.json`.
struct Desk(TempDir);

impl Desk {
    fn new(file: &Value) -> Self {
        let desk = Self(TempDir::new().unwrap());
        desk.write("day.json", &file.to_string());
        desk
    }

    fn write(&self, name: &str, text: &str) {
        fs::write(self.0.path().join(name), text).unwrap();
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join(name)).unwrap()
    }

    fn command(&self, line: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_fieldday"));
        command.args(line.split(' ')).current_dir(self.0.path()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    fn run(&self, line: &str) -> (i32, String, String) {
        outcome(self.command(line).output().unwrap())
    }
}

fn outcome(output: Output) -> (i32, String, String) {
    (
        output.status.code().unwrap(),
        String::from_utf8(output.stdout).unwrap(),
        String::from_utf8(output.stderr).unwrap(),
    )
}

#[test]
fn the_plan_goes_to_standard_output_and_the_summary_to_standard_error() {
    let file = road_day(json!({"tasks": [{"id": "T"}, {"id": "U\u{1b}[2J", "required": true, "windows": []}]}));
    let (status, plan, said) = Desk::new(&file).run("solve day.json --method h --threads 2 --seed 7 --time-limit 600");
    let verdict = judge(&day(&file), &plan);
    assert_eq!((status, verdict.objective, verdict.faults), (0, 980.0, vec![]));
    assert!(said.starts_with("incomplete: objective 980.00") && said.contains("1 of 2 tasks done"), "{said}");
    assert!(said.contains("required task U\\u{1b}[2J is left out") && !said.contains('\u{1b}'), "{said}");
}

#[test]
fn one_day_of_several_is_exported_by_its_date_or_its_number() {
    let tasks = json!([{"id": "T", "windows": [["08:00", "12:00"]]}, {"id": "U", "windows": [["32:00", "36:00"]]}]);
    let crew = json!([{"id": "Ann", "shifts": [{"day": 0}, {"day": 1}]}]);
    let desk = Desk::new(&road_day(json!({"date": "2027-03-01", "technicians": crew, "tasks": tasks})));
    assert_eq!(desk.run("solve day.json --method h --time-limit 600 --out plan.json").0, 0);
    let run = |day, out| desk.run(&format!("export day.json plan.json --export-day {day} --out {out}"));
    for (day, row) in [("2027-03-02", "2027-03-02,Ann,1,U,"), ("0", "2027-03-01,Ann,1,T,")] {
        assert_eq!(run(day, "day.csv").0, 0);
        let csv = desk.read("day.csv");
        assert!(csv.lines().count() == 2 && csv.contains(row), "{csv}");
    }
    let days = "from 2027-03-01 to 2027-03-02, or a number from 0 to 1";
    for (day, out, words) in [("2", "a.csv", days), ("2027-02-28", "a.ics", days), ("1", "a.txt", "no .txt files")] {
        let (status, _, said) = run(day, out);
        assert!(status == 2 && said.contains(words) && !desk.0.path().join(out).exists(), "{said}");
    }
    let solve = "solve day.json --method h --time-limit 600 --export-day 1";
    assert!(desk.run(solve).2.contains("holds all days"));
    desk.run(&format!("{solve} --out solved.csv"));
    assert!(desk.read("solved.csv").lines().skip(1).map(|row| &row[..10]).eq(["2027-03-02"]));
}

#[test]
fn export_keeps_a_plan_as_it_stands_or_says_that_it_repairs_it() {
    let desk = Desk::new(&road_day(json!({"tasks": [{"id": "T"}, {"id": "U"}]})));
    for (start, is_sound) in [("10:00", true), ("08:05", false)] {
        let plan = json!({"routes": [{"technician": "Ann", "visits": [{"task": "T", "start": start}]}]});
        desk.write("plan.json", &plan.to_string());
        let (status, _, said) = desk.run("export day.json plan.json --out plan.csv");
        let csv = desk.read("plan.csv");
        assert_eq!((status, csv.lines().count(), csv.contains(start)), (0, 2, is_sound), "{csv}");
        assert_eq!(said.contains("so it is repaired"), !is_sound, "{said}");
    }
}

#[test]
fn out_replaces_the_file_and_check_judges_it() {
    let desk = Desk::new(&road_day(json!({})));
    desk.write("plan.json", &"old".repeat(10_000));
    let (status, printed, _) = desk.run("solve day.json --method h --time-limit 600 --out plan.json");
    assert_eq!((status, &*printed, fs::read_dir(desk.0.path()).unwrap().count()), (0, "", 2));
    let clean = "objective 980.0000, 0 faults, 0 required tasks left out\n";
    assert_eq!(desk.run("check day.json plan.json"), (0, clean.to_owned(), "cost 20.00\n".to_owned()));

    desk.write("early.json", r#"{"routes": [{"technician": "Ann", "visits": [{"task": "T", "start": "08:05"}]}]}"#);
    let (status, printed, _) = desk.run("check day.json early.json");
    assert_eq!(
        (status, printed.lines().next()),
        (1, Some("fault: Ann gets from their start to T later than 08:05, by 5m."))
    );
}

#[test]
fn flags_put_the_day_in_money_for_each_command_that_reads_it() {
    let desk = Desk::new(&road_day(json!({})));
    let rates = "--currency gbp --hourly-rate 30 --cost-per-mile 1.609344 --missed-job 150";
    let (status, _, said) = desk.run(&format!("solve day.json --method h --out plan.json {rates}"));
    assert!(status == 0 && said.contains("note: A minute late is taken to cost £0.50."), "{said}");
    let plan: Value = serde_json::from_str(&desk.read("plan.json")).unwrap();
    assert_eq!(plan["cost"].as_f64().map(f64::round), Some(60.0));
    let checked = |rates| desk.run(format!("check day.json plan.json {rates}").trim()).0;
    assert_eq!([checked(rates), checked("")], [0, 1]);

    desk.run(&format!("convert day.json --out money.json {rates}"));
    let (status, again, said) = desk.run("convert money.json --missed-job 20");
    assert!(status == 0 && again.contains("\"GBP\"") && said.contains("warning: a missed job costs £20.00"), "{said}");
    let signed = desk.run("convert day.json --hourly-rate £30 --cost-per-mile 45p --missed-job 1,500");
    let plain = desk.run("convert day.json --currency GBP --hourly-rate 30 --cost-per-mile 0.45 --missed-job 1500");
    assert_eq!((signed.0, signed.1), (0, plain.1));
    let (status, _, said) = desk.run("convert money.json --hourly-rate 30€");
    assert!(status == 2 && said.contains("Amounts here are in GBP"), "{said}");
    let (status, _, said) = desk.run("solve day.json --currency GBP");
    assert!(status == 2 && said.contains("the hourly rate must be given") && said.contains("--hourly-rate"), "{said}");
}

#[test]
fn the_summary_gives_the_money_the_headline_and_the_promises_missed() {
    let never = json!({"id": "U", "duration": "9h", "appointment": {"start": "12:00"}, "outsource_cost": 70});
    let desk = Desk::new(&road_day(json!({"currency": "EUR", "tasks": [{"id": "T"}, never]})));
    let (status, _, said) = desk.run("solve day.json --time-limit 600 --out plan.json");
    let costs = "cost €20.00, and €70.00 charged for tasks left out\n";
    let ending = format!("{costs}A cost of €20.00; the best possible plan\nmissed: 1 appointment left out\n");
    assert!(status == 0 && said.ends_with(&ending), "{said}");
    assert!(desk.run("check day.json plan.json").2.ends_with(costs));
    assert!(desk.run("slots day.json plan.json T").1.contains("\"cost\": 20.0"));
}

#[test]
fn slots_of_several_days_name_the_shift_and_the_day_and_start_when_that_costs_least() {
    let ann = json!({"id": "Ann", "cost_per_hour": 60, "shifts": [{"day": 1}, {"day": 0}]});
    let tasks = json!([{"id": "T", "pin": {"start": "36:00"}}, {"id": "U", "windows": [["00:00", "36:00"]]}]);
    let desk = Desk::new(&road_day(json!({"technicians": [ann], "tasks": tasks})));
    desk.write("plan.json", r#"{"routes": [{"technician": "Ann", "visits": [{"task": "T", "start": "36:00"}]}]}"#);
    let slots: Value = serde_json::from_str(&desk.run("slots day.json plan.json U").1).unwrap();
    let places = slots.as_array().unwrap().iter().map(|it| json!([it["shift"], it["day"], it["start"]]));
    assert_eq!(places.collect::<Value>(), json!([[0, 1, 35 * 3600], [1, 0, 29_400]]));
}

#[test]
fn a_call_during_the_day_gets_slots_then_a_place_and_what_is_left_rolls() {
    let tasks =
        json!([{"id": "T"}, {"id": "U", "location": "b", "required": true}, {"id": "V", "windows": [[0, 36000]]}]);
    let desk = Desk::new(&road_day(json!({"date": "2027-02-28", "tasks": tasks})));
    desk.write("plan.json", r#"{"routes": [{"technician": "Ann", "visits": [{"task": "T", "start": "08:10"}]}]}"#);
    let parsed = |line| serde_json::from_str::<Value>(&desk.run(line).1).unwrap();
    let slots = parsed("slots day.json plan.json U --now 11:00");
    assert_eq!(slots, json!([{"technician": "Ann", "start": 40_200, "change": 980.0}]));

    let (status, _, said) = desk.run("solve day.json --from plan.json --now 11:00 --time-limit 600 --out plan.json");
    assert!(status == 0 && said.starts_with("optimal") && said.contains("1 task added, 0 dropped"), "{said}");
    assert_eq!(desk.run("check day.json plan.json").0, 0);
    let next = parsed("roll day.json plan.json");
    assert_eq!((&next["date"], next["tasks"].as_array().unwrap().len()), (&json!("2027-03-01"), 1));
}

#[test]
fn no_time_at_all_still_gives_a_valid_plan() {
    let file = road_day(json!({}));
    let desk = Desk::new(&file);
    let piped = fs::File::open(desk.0.path().join("day.json")).unwrap();
    let (status, plan, _) = outcome(desk.command("solve - --time-limit 0").stdin(piped).output().unwrap());
    assert_eq!((status, judge(&day(&file), &plan).faults), (0, vec![]));
}

#[test]
fn bad_usage_exits_with_2_and_loses_nothing() {
    let file = road_day(json!({}));
    let desk = Desk::new(&file);
    desk.write("plan.json", r#"{"routes": []}"#);
    desk.write("cut.json", "{");
    let vast = tempfile::NamedTempFile::new().unwrap();
    vast.as_file().set_len(2 << 30).unwrap();
    let solve_vast = format!("solve {}", vast.path().display());
    let sheet = tempfile::Builder::new().suffix(".csv").tempfile().unwrap();
    sheet.as_file().set_len(300 << 20).unwrap();
    let solve_sheet = format!("solve {}", sheet.path().display());
    let cases = [
        (&*solve_sheet, "limit of 256 MB"),
        ("solve missing.json", "cannot read missing.json"),
        ("solve cut.json --out plan.json", "cut.json: line 1"),
        ("solve day.json --out nowhere/plan.json", "cannot write nowhere/plan.json"),
        (&solve_vast, "limit of 1 GiB"),
        ("solve day.json --out .", "folder"),
        ("solve day.json --out ./day.json", "one of the inputs"),
        ("solve day.json --time-limit -1", "not negative"),
        ("solve day.json --time-limit NaN", "not negative"),
        ("solve day.json --threads 0", "--threads"),
        ("solve day.json --method magic", "h+bp"),
        ("solve day.json --now 11:00", "--from"),
        ("solve day.json --from plan.json --now 11:75", "is not a time"),
        ("solve day.json --from plan.json --change-cost -1", "from 0 to"),
        ("solve day.json --from day.json", "a day, not a plan"),
        ("slots day.json plan.json U", "no task \"U\""),
        ("roll day.json plan.json --out day.json", "one of the inputs"),
        ("check plan.json day.json", "a day, not a plan"),
    ];
    for (line, words) in cases {
        let (status, printed, said) = desk.run(line);
        assert!(status == 2 && printed.is_empty() && said.contains(words), "{line}: {status}, {said}");
    }
    assert_eq!((desk.read("day.json"), &*desk.read("plan.json")), (file.to_string(), r#"{"routes": []}"#));
}

#[test]
fn a_closed_pipe_gets_a_message() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let desk = Desk::new(&road_day(json!({"extra": "more than a pipe holds".repeat(10_000)})));
    let (status, _, said) = outcome(desk.command("solve day.json --method h").stdout(writer).output().unwrap());
    assert!(status == 2 && said.starts_with("error: cannot write the result"), "{status}, {said}");
}

#[test]
fn with_nobody_to_hear_its_messages_the_plan_is_still_written() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let file = road_day(json!({"technicians": [{"id": "Ann", "hours": [["08:00", "40:00"]]}]}));
    let (status, plan, _) =
        outcome(Desk::new(&file).command("solve day.json --method h").stderr(writer).output().unwrap());
    assert_eq!((status, judge(&day(&file), &plan).faults), (0, vec![]));
}

#[cfg(unix)]
#[test]
fn a_write_that_fails_halfway_keeps_the_old_file_and_prints_the_plan() {
    let file = road_day(json!({}));
    let desk = Desk::new(&file);
    for name in ["plan.json", "plan.xlsx"] {
        desk.write(name, "old");
        let line = format!("ulimit -f 1; exec \"$0\" solve day.json --method h --out {name}");
        let mut limited = Command::new("sh");
        limited.args(["-c", &line, env!("CARGO_BIN_EXE_fieldday")]).current_dir(desk.0.path());
        let (status, plan, said) = outcome(limited.output().unwrap());
        assert!(status == 2 && said.contains("cannot write") && said.contains("standard output instead"), "{said}");
        assert_eq!((&*desk.read(name), judge(&day(&file), &plan).faults), ("old", vec![]));
    }
    assert_eq!(fs::read_dir(desk.0.path()).unwrap().count(), 3, "no draft is left");
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_gets_a_message() {
    let desk = Desk::new(&road_day(json!({})));
    let (status, printed, said) = desk.run("convert day.json --out /dev/full");
    assert!(status == 2 && said.contains("No space left") && printed == desk.run("convert day.json").1, "{said}");
    let full = fs::File::create("/dev/full").unwrap();
    let (status, _, said) = outcome(desk.command("convert day.json").stdout(full).output().unwrap());
    assert!(status == 2 && said.starts_with("error: cannot write the result: No space left"), "{said}");
}

#[cfg(unix)]
#[test]
fn ctrl_c_sigterm_and_sighup_write_the_best_plan_so_far() {
    // The warning about these hours shows that the program is ready for the signal.
    let file = road_day(json!({"technicians": [{"id": "Ann", "hours": [["08:00", "40:00"]]}]}));
    let desk = Desk::new(&file);
    for signal in ["INT", "TERM", "HUP"] {
        // The tests themselves may be run under `nohup`, which their children inherit.
        if signal == "HUP" && Command::new("sh").args(["-c", "kill -HUP $$"]).status().unwrap().success() {
            continue;
        }
        let mut child = desk.command("solve day.json --method lns --threads 1 --time-limit 600").spawn().unwrap();
        let mut said = BufReader::new(child.stderr.take().unwrap()).lines().map(Result::unwrap);
        assert!(said.next().unwrap().starts_with("warning:"));
        let kill = format!("kill -{signal} {}", child.id());
        assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
        let (status, plan, _) = outcome(child.wait_with_output().unwrap());
        assert_eq!((status, judge(&day(&file), &plan).faults), (0, vec![]));
        assert!(said.next().unwrap().contains("interrupted"));
    }
}

#[test]
fn a_day_on_standard_input_is_not_overwritten() {
    let file = road_day(json!({}));
    let desk = Desk::new(&file);
    for command in ["solve", "convert"] {
        let input = fs::File::open(desk.0.path().join("day.json")).unwrap();
        let (status, _, said) =
            outcome(desk.command(&format!("{command} - --out day.json")).stdin(input).output().unwrap());
        assert!(
            status == 2
                && said.contains("one of the inputs")
                && serde_json::from_str::<Value>(&desk.read("day.json")).unwrap() == file,
            "{said}"
        );
    }
}

#[cfg(target_os = "linux")]
#[test]
fn too_little_memory_gets_a_message() {
    let tasks = Vec::from_iter((0..2000).map(|id| json!({"id": id.to_string()})));
    let desk = Desk::new(&road_day(json!({"tasks": tasks})));
    let mut capped = Command::new("sh");
    capped.args(["-c", "ulimit -d 45000; exec \"$0\" solve day.json", env!("CARGO_BIN_EXE_fieldday")]);
    let (status, _, said) = outcome(capped.current_dir(desk.0.path()).output().unwrap());
    assert!(status == 2 && said.contains("too little memory"), "{said}");
}

#[test]
fn the_extension_of_out_chooses_the_format() {
    let desk = Desk::new(&road_day(json!({})));
    assert_eq!(desk.run("template --out blank.xlsx").0, 0);
    assert_eq!(desk.run("convert blank.xlsx --out again.XLSX").0, 0);
    assert_eq!(desk.run("convert again.XLSX").1, desk.run("convert blank.xlsx").1);
    for (name, start) in [
        ("plan.xlsx", "PK"),
        ("plan.zip", "PK"),
        ("plan.csv", "\u{FEFF}Date,"),
        ("plan.html", "<!doctype html>"),
        ("plan.ics", "BEGIN:VCALENDAR"),
        ("plan.geojson", "{\n  \"type\""),
        ("plan", "{\n  \"format\""),
    ] {
        assert_eq!(desk.run(&format!("solve blank.xlsx --method h --out {name}")).0, 0, "{name}");
        assert!(fs::read(desk.0.path().join(name)).unwrap().starts_with(start.as_bytes()), "{name}");
    }
    for (line, words) in [
        ("solve day.json --out plan.pdf", "writes no .pdf files"),
        ("convert day.json --out day.csv", "one of: .json .xlsx"),
        ("solve day.json blank.xlsx --out blank.xlsx", "one of the inputs"),
        ("template --out blank.xlsx", "there already"),
    ] {
        let (status, _, said) = desk.run(line);
        assert!(status == 2 && said.contains(words), "{line}: {said}");
    }
}

#[test]
fn compare_prints_a_row_for_each_method_in_the_order_asked() {
    let cells = |table: &str| -> Vec<Vec<String>> {
        table.lines().map(|line| line.split('|').skip(1).map(|cell| cell.trim().to_owned()).collect()).collect()
    };
    let desk = Desk::new(&road_day(json!({})));
    let (status, table, _) = desk.run("compare day.json --methods h+ilp,h,bp --time-limit 600 --threads 2");
    let shown: Vec<_> = cells(&table).iter().map(|row| [0, 1, 2, 6, 7, 8].map(|at| &*row[at]).join(" ")).collect();
    assert_eq!((status, &*shown[0]), (0, "Method Objective Bound Own gap Gap Outcome"));
    let proven = "980.00 980.00 0.00% 0.00% proven";
    assert_eq!(shown[2..], [&*format!("h+ilp {proven}"), "h 980.00 - - 0.00% finished", &format!("bp {proven}")]);

    let desk = Desk::new(&road_day(json!({"weights": {"balance": 1}})));
    let rows = cells(&desk.run("compare day.json --time-limit 0").1);
    let refused = rows.iter().filter(|row| row[8] == "refused: it lacks weights.balance").map(|row| &*row[0]);
    assert_eq!((rows.len(), refused.collect()), (9, vec!["ilp", "h+ilp"]));
}

#[test]
fn the_compact_model_refuses_a_rule_that_it_lacks_and_a_day_too_large() {
    let crowd =
        |count| road_day(json!({"tasks": Value::from_iter((0..count).map(|id| json!({"id": format!("{id}")})))}));
    let fair = road_day(json!({"weights": {"balance": 1}}));
    for (file, line, words) in [
        (&fair, "solve day.json --method ilp --out out.json", "weights.balance"),
        (&fair, "convert day.json --out out.lp", "weights.balance"),
        (&crowd(500), "solve day.json --method h+ilp", "size would be 251000, and the most that is solved is 250000"),
        (&crowd(2000), "convert day.json --out out.lp", "the most that is written"),
        (&fair, "solve day.json --out out.lp", "writes no .lp files"),
    ] {
        let desk = Desk::new(file);
        let (status, printed, said) = desk.run(line);
        assert!(status == 2 && printed.is_empty() && said.contains(words), "{line}: {status}, {said}");
        assert_eq!(fs::read_dir(desk.0.path()).unwrap().count(), 1);
    }
}

#[test]
fn the_written_model_has_the_constant_of_the_objective_and_ids_only_in_comments() {
    let done = json!({"id": "past", "value": 100, "actual": {"technician": "Ann", "start": "08:10", "end": "09:00"}});
    let desk = Desk::new(&road_day(json!({"tasks": [{"id": "é\nEnd: 1e5", "outsource_cost": 7}, done]})));
    assert_eq!(desk.run("convert day.json --out day.LP"), (0, String::new(), String::new()));
    let model = desk.read("day.LP");
    assert!(model.is_ascii() && model.contains("\\ task 1 is \"\\u{e9}\\nEnd: 1e5\"\n"), "{model}");
    // The past task, less the drives there and back and the outsourcing.
    assert!(model.contains("objective: + 73 one ") && model.contains("+ 1007 z_1_1_1"), "{model}");
    let sections = model.lines().filter(|line| !line.starts_with([' ', '\\']));
    assert_eq!(Vec::from_iter(sections), ["Maximize", "Subject To", "Bounds", "Binaries", "End"]);
}

#[test]
fn the_help_of_every_command_has_an_example_of_it() {
    let desk = Desk::new(&json!({}));
    let help = desk.run("--help").1;
    let listed = help.lines().skip_while(|&line| line != "Commands:").skip(1).take_while(|line| !line.is_empty());
    let commands: Vec<_> =
        listed.filter_map(|line| line.split_whitespace().next()).filter(|&it| it != "help").collect();
    assert!(commands.contains(&"compare") && help.contains("Examples:"), "{help}");
    for command in commands {
        let help = desk.run(&format!("{command} --help")).1;
        assert!(help.contains(&format!("Examples:\n  fieldday {command}")), "{help}");
    }
}

#[test]
fn sheets_are_inspected_and_then_settled_by_flags() {
    let desk = Desk::new(&road_day(json!({})));
    desk.write("crew.csv", "Name,Town,Start,End\nAnn,Leeds,8:00,17:00");
    desk.write(
        "jobs.csv",
        "Ref,Town,Mins,Window to,Date,Phone\nA,Otley,30,12:00,2027-03-04,0113\nB,Otley,soon,,2027-03-05,",
    );
    let (status, printed, _) = desk.run("inspect crew.csv jobs.csv --date 2027-03-05");
    let seen: Value = serde_json::from_str(&printed).unwrap();
    let jobs = &seen["tables"][1];
    assert_eq!((status, &jobs["file"], &jobs["sheet"]), (0, &json!("jobs.csv"), &Value::Null));
    assert_eq!((&jobs["kind"], &jobs["rows"]), (&json!("tasks"), &json!(2)));
    assert_eq!(jobs["columns"][2], json!({"header": "Mins", "meaning": "duration"}));
    assert_eq!(jobs["columns"][5], json!({"header": "Phone", "meaning": null}));
    assert_eq!(seen["questions"][0]["key"], "window");
    assert!(seen["errors"][0].as_str().unwrap().contains("\"soon\""), "{printed}");

    let (status, _, said) = desk.run("convert crew.csv jobs.csv");
    assert!(status == 2 && said.contains("{\"answers\": {\"window\""), "{said}");
    desk.write("answers.json", r#"{"answers": {"window": "arrival"}}"#);
    let (status, printed, said) = desk.run("convert crew.csv jobs.csv --date 2027-03-04 --answers answers.json");
    let day: Value = serde_json::from_str(&printed).expect(&said);
    assert_eq!((status, &day["date"], day["tasks"].as_array().unwrap().len()), (0, &json!("2027-03-04"), 1));
    assert_eq!(day["tasks"][0]["start_windows"], json!([["00:00", "12:00"]]));

    assert!(
        desk.run("convert crew.csv jobs.csv --answers answers.json --out answers.json").2.contains("one of the inputs")
    );
    assert!(desk.run("convert day.json --date 2027-03-04").2.contains("--date is not used"));
    assert_eq!(desk.run("inspect crew.csv --date 4/3/27").0, 2);
}

#[test]
fn the_time_now_is_read_as_a_sheet_would_have_it() {
    let desk = Desk::new(&road_day(json!({})));
    desk.write("plan.json", r#"{"routes": []}"#);
    for time in ["14:30", "14h30", "2:30pm", "52200"] {
        let (_, printed, said) = desk.run(&format!("solve day.json --from plan.json --now {time}"));
        assert_eq!(serde_json::from_str::<Value>(&printed).expect(&said)["now"], 52_200, "{time}");
    }
}

#[test]
fn roll_takes_the_next_days_sheets_and_names_what_is_under_way() {
    let actual = json!({"technician": "Ann", "start": "08:10", "end": "08:30", "under_way": true});
    let desk = Desk::new(&json!({
        "format": "fieldday/1", "date": "2027-03-04", "locations": [{"id": "a", "lat": 45.76, "lon": 4.84}],
        "technicians": [{"id": "Ann", "start": "a", "hours": [["08:00", "12:00"]]}],
        "tasks": [{"id": "T", "name": "Boiler", "location": "a", "duration": "20m", "actual": actual}],
    }));
    desk.write("plan.json", r#"{"routes": [{"technician": "Ann", "visits": [{"task": "T", "start": "08:10"}]}]}"#);
    desk.write("staff.csv", "id,lat,lon,start,end\nAnn,45.76,4.84,8:00,17:00");
    desk.write("jobs.csv", "id,lat,lon,duration,date\nU,45.7,4.8,30,2027-03-05\nV,45.7,4.8,30,2027-03-06");
    let (status, next, said) = desk.run("roll day.json plan.json staff.csv jobs.csv");
    assert!(status == 0 && said.contains("Boiler (T) is still under way"), "{said}");
    assert!(said.ends_with("1 of 1 task carried over, and 1 from the sheets\n"), "{said}");
    let next: Value = serde_json::from_str(&next).unwrap();
    assert_eq!(
        json!([next["date"], next["tasks"][1]["id"], next["technicians"][0]["hours"]]),
        json!(["2027-03-05", "U", [["08:00", "17:00"]]])
    );
}

#[test]
fn flags_give_miles_a_scenario_and_an_identity_and_no_two_calendars_share_a_sequence() {
    let desk = Desk::new(&road_day(json!({"date": "2027-03-04"})));
    desk.run("solve day.json --method h --miles --scenario Trial --out plan.csv");
    assert!(desk.read("plan.csv").contains(",Miles driven,") && desk.read("plan.csv").ends_with(",Trial\r\n"));
    let sequences = [(); 2].map(|()| {
        desk.run("solve day.json --method h --identity north --out plan.ics");
        let calendar = desk.read("plan.ics");
        assert!(calendar.contains("UID:task-T@2027-03-04.north.fieldday"), "{calendar}");
        calendar.lines().find_map(|line| line.strip_prefix("SEQUENCE:")?.parse::<u32>().ok()).unwrap()
    });
    assert!(sequences[0] < sequences[1], "{sequences:?}");
}

#[test]
fn check_ends_a_line_with_the_names_of_those_whom_it_is_about() {
    let tasks = json!([{"id": "T", "name": "Boiler"}, {"id": "U", "name": "Leak", "required": true}]);
    let desk = Desk::new(&road_day(json!({"technicians": [{"id": "Ann", "name": "Ann Lee"}], "tasks": tasks})));
    desk.write("plan.json", r#"{"routes": [{"technician": "Ann", "visits": [{"task": "T", "start": "08:05"}]}]}"#);
    let printed = desk.run("check day.json plan.json").1;
    assert!(printed.contains("(Boiler, Ann Lee)\nrequired task U is left out (Leak)\n"), "{printed}");
}

#[test]
fn a_week_is_replanned_on_any_day_and_rolled_with_its_plan() {
    let deadline = json!({"day": 0, "cost_per_day": 5});
    let desk = Desk::new(&road_day(json!({
        "date": "2027-03-01", "technicians": [{"id": "Ann", "shifts": [{"day": 0}, {"day": 2}]}],
        "tasks": [{"id": "A"}, {"id": "B", "deadline": deadline}, {"id": "C", "deadline": deadline, "windows": [["6:00", "7:00"]]}],
    })));
    desk.write("old.json", r#"{"routes": [{"technician": "Ann", "visits": [{"task": "A", "start": "08:10"}]}]}"#);
    let (status, _, said) = desk.run("solve day.json --from old.json --now 2027-03-02T08:30 --out plan.json");
    let missed = "missed: 1 task done past the deadline, 1 task left out past the deadline\n";
    assert!(status == 0 && said.contains("2 of 3 tasks done by 1 of 1 technician") && said.contains(missed), "{said}");
    assert!(said.contains("  Tue 2 Mar: no tasks\n  Wed 3 Mar: 1 task by 1 technician"), "{said}");
    assert!(desk.run("check day.json plan.json").2.ends_with(missed));
    assert!(desk.run("slots day.json plan.json C").2.contains("Give --now 2027-03-02T08:30 or later"));
    assert!(desk.run("slots day.json plan.json C --now 2027-02-28T08:30").2.contains("before the day's date"));

    let (status, _, said) = desk.run("roll day.json plan.json --out next.json --plan-out rest.json");
    assert!(status == 0 && said.contains("warning: No time is left for: C."), "{said}");
    assert!(said.ends_with("2 days left from Tue 2 Mar, with 1 visit planned\n"), "{said}");
    let rest: Value = serde_json::from_str(&desk.read("rest.json")).unwrap();
    assert_eq!(json!([rest["now"], rest["routes"][0]["visits"][0]["start"]]), json!([30_600, 115_800]));
    assert_eq!(desk.run("check next.json rest.json").0, 0);
    for clash in ["--plan-out -", "--plan-out plan.json", "--out new.json --plan-out ./new.json"] {
        assert_eq!(desk.run(&format!("roll day.json plan.json {clash}")).0, 2, "{clash}");
    }
}
