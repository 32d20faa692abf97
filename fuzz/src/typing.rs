//! What is typed in the page's forms.

use std::sync::LazyLock;

use fieldday::{Scenario, TaskIndex, TechnicianIndex};
use fieldday_web::form::{Address, Form};

use crate::days::EVERY_KEY;

static SCENARIO: LazyLock<Scenario> = LazyLock::new(|| Scenario::new(EVERY_KEY.clone()));

/// The first line picks the form. Each other is the number of a box, a space, and what is typed there.
pub(crate) fn forms(input: &[u8]) {
    let text = String::from_utf8_lossy(input);
    let mut lines = text.lines();
    let mut form = match lines.next() {
        Some("task") => Form::task(&EVERY_KEY, Some(TaskIndex(0))),
        Some("new") => Form::task(&EVERY_KEY, None),
        Some("technician") => Form::technician(&EVERY_KEY, TechnicianIndex(0)),
        Some("day") => Form::day(&SCENARIO),
        Some("call") => Form::call(&SCENARIO, None),
        _ => Form::emergency(&SCENARIO),
    };
    let parts = |field: usize| (0..form.fields[field].parts.len()).map(move |part| Address { field, row: 0, part });
    let boxes: Vec<Address> = (0..form.fields.len()).flat_map(parts).collect();
    for (number, typed) in lines.filter_map(|line| line.split_once(' ')).take(8) {
        let at = boxes[number.parse().unwrap_or(number.len()) % boxes.len()];
        form.set(at, typed.to_owned());
        form.settle(at);
    }
    if let Some(edit) = form.edit() {
        SCENARIO.propose(&edit).err().into_iter().for_each(|errors| form.refuse(errors.messages()));
    } else if ["call", "emergency"].iter().any(|name| text.starts_with(name)) {
        form.asked().into_iter().for_each(|call| _ = call.offers(&SCENARIO));
    }
}
