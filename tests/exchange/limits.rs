//! Input that is past a limit, or that a fuzzer found.

use fieldday::{Scenario, read_day, read_files, read_plan, read_project};

use super::{assert_refused, file};

fn listed(entry: &str, count: usize) -> String {
    vec![entry; count].join(",")
}

fn day(rest: &str) -> String {
    format!(r#"{{"format": "fieldday/1", "locations": [{{"id": "a"}}], "technicians": [], {rest}}}"#)
}

#[test]
fn no_list_or_object_is_without_a_limit() {
    let zeros = listed("0", 50_001);
    assert_refused(&day(&format!(r#""tasks": [{zeros}]"#)), "has 50001 entries, and the limit is 50000");
    assert_refused(&day(&format!(r#""tasks": [{{"banned": [{zeros}]}}]"#)), "banned: has 50001 entries");
    assert_refused(&day(&listed(r#""key": 0"#, 50_001)), "more keys than the limit of 50000");
    let plan = read_plan(format!(r#"{{"routes": [{zeros}]}}"#).as_bytes());
    assert!(plan.unwrap_err().to_string().contains("the limit is 50000"));
    let project = read_project(format!(r#"{{"format": "fieldday-project/1", "scenarios": [{zeros}]}}"#).as_bytes());
    assert!(project.unwrap_err().to_string().contains("1 to 1000 scenarios"));
}

#[test]
fn a_matrix_is_refused_at_its_first_row_that_is_too_wide() {
    let row = |width| format!("[[{}]", listed("0", width));
    // Each is cut short after that row, which a reader that went on would complain of.
    for opening in [r#"{"travel": {"car": {"durations":"#, r#"{"matrix":"#, r#"{"name": "\"[", "distances":"#] {
        assert_refused(&format!("{opening}\n{}", row(12_001)), "is wider than the limit of 12000 locations");
        assert_refused(&format!("{opening}\n{}", row(12_000)), "line 2: the JSON stops before it is complete");
    }
    assert_refused(&format!(r#"{{"travel" {}"#, row(12_001)), "line 1, column 11: broken JSON");
}

#[test]
fn entries_count_wherever_they_are_but_in_matrices() {
    let (row, commas) = (format!("[{}]", listed("0", 1000)), ",".repeat(8_000_000));
    let rows = listed(&row, 8001);
    assert_refused(&day(&format!(r#""extra": [{rows}]"#)), r#"in "extra", the file goes past the limit of 8000000"#);
    assert_refused(&format!(r#"{{"name": "{commas}", "matrix": [{rows}"#), "the JSON stops before it is complete");
}

#[test]
fn errors_are_few_and_short_whatever_the_file() {
    let task = format!(r#"{{"id": "{}", "banned": [{}]}}"#, "x".repeat(10_000), listed("0", 5000));
    let errors = read_files(&[file("in", day(&format!(r#""tasks": [{task}]"#)))]).unwrap_err();
    let (last, others) = errors.messages().split_last().unwrap();
    assert!(last.contains("not checked past 1000 errors"), "{last}");
    assert!(others.len() == 1000 && others.iter().all(|error| error.len() < 400));
}

#[test]
fn text_is_refused_by_its_size_before_it_is_read() {
    assert_refused(&format!("NODE_COORD_SECTION{}", "\n".repeat(32 << 20)), "limit of 32 MB");
    assert_refused(&format!("FR\t1\tA\t\t\t\t\t\t\t45\t4{}", "\n".repeat(2_000_001)), "limit of 2000000 lines");
}

#[test]
fn a_time_that_was_handed_out_cannot_overflow() {
    for start in [i64::MIN, i64::MAX] {
        let plan =
            format!(r#"{{"routes": [{{"technician": "bo", "visits": [{{"task": "help", "start": {start}}}]}}]}}"#);
        let day = read_day(include_bytes!("../cases/every-key.json")).unwrap().day;
        let scenario = Scenario::from_plan(day, &read_plan(plan.as_bytes()).unwrap(), None, Some(30.0));
        assert!(scenario.to_tell().iter().any(|change| change.to_string().contains("help")));
    }
    let told = include_str!("../stored/project-1.json")
        .replace(r#""Ann","start":54000"#, r#""Ann","start":-9223372036854775808"#);
    assert!(read_project(told.as_bytes()).unwrap_err().to_string().contains("the start of \"test\" is no time"));
}

#[test]
fn a_past_before_midnight_is_planned_afresh() {
    let stored = include_str!("../stored/project-1.json").replace(r#""now":null"#, r#""now":80000"#);
    for (before, start) in [(r#""task":"drain","start":"#, 29400), (r#""breaks":[{"start":"#, 43200)] {
        for early in [i64::MIN, -1] {
            let edited = stored.replace(&format!("{before}{start}"), &format!("{before}{early}"));
            assert_ne!(edited, stored);
            let plan = read_project(edited.as_bytes()).unwrap().unwrap().scenario().plan();
            for route in &plan.routes {
                assert!(route.visits.iter().all(|visit| visit.start.0 >= 0), "{route:?}");
                assert!(route.breaks.iter().all(|rest| rest.start.0 >= 0), "{route:?}");
            }
        }
    }
}

#[test]
fn an_empty_file_among_others_is_called_empty() {
    let errors = read_files(&[file("tasks.csv", "town,duration"), file("staff.xlsx", "")]).unwrap_err();
    assert_eq!(errors.to_string(), "staff.xlsx: line 1: the file is empty.");
}
