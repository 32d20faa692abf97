//! Other solvers' files in, and every export out.

mod benchmarks;
mod days;
mod edited;
mod home_care;
mod limits;
mod paid;
mod plans;
mod stored;
mod vroom;
mod vrplib;
mod weeks;

use fieldday::{InputFile, ReadDay, read_day, read_files, write_day};
use serde_json::Value;

fn file(name: &str, bytes: impl Into<Vec<u8>>) -> InputFile {
    InputFile { name: name.to_owned(), bytes: bytes.into() }
}

/// The day of a file as `fieldday/1`, which must itself be a sound day, and its warnings as one text.
fn converted(text: &str) -> (Value, String) {
    let ReadDay { day, warnings, .. } = read_files(&[file("in", text)]).unwrap();
    let written = write_day(&day);
    assert_eq!(read_day(written.as_bytes()).unwrap().day, day);
    (serde_json::from_str(&written).unwrap(), warnings.join("\n"))
}

#[track_caller]
fn assert_refused(text: &str, words: &str) {
    let errors = read_files(&[file("in", text)]).expect_err(words).to_string();
    assert!(errors.starts_with("in: ") && errors.contains(words), "{words}: {errors}");
}
