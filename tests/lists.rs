//! Same-technician lists among equal technicians, whose shifts share classes.

use fieldday::Method;
use serde_json::{Value, json};

use crate::support::{Table, day, road_day};

#[test]
fn a_list_goes_on_in_an_idle_shift_of_whoever_began_it() {
    let crew: Value = (0..5).map(|id| json!({"id": format!("w{id}"), "shifts": [{"day": 0}, {"day": 1}]})).collect();
    let task = |id: &str, start: &str, value: u32| json!({"id": id, "start_windows": [[start, start]], "value": value});
    // The first day needs everyone at once, and the list is worth least, so it begins with the last of them.
    let mut tasks = Vec::from(["a", "b", "c", "d"].map(|id| task(id, "09:00", 1000)));
    tasks.extend([task("survey", "09:00", 500), task("repair", "33:00", 200)]);
    let week = day(&road_day(json!({"technicians": crew, "tasks": tasks, "same_technician": [["survey", "repair"]]})));
    let mut table = Table::new(&week, Method::Insertion, 1, 0);
    table.run(30, |_| false);
    assert_eq!(table.plan().unscheduled.len(), 0);
}
