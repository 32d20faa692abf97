//! Spreadsheets in.

mod absences;
mod answers;
mod cases;
mod cells;
mod codes;
mod files;
mod headers;
mod inference;
mod mending;
mod merging;
mod money;
mod next_day;
mod places;
mod questions;
mod rules;
mod spellings;
mod territories;
mod update;
mod week_crews;
mod week_updates;
mod weeks;

use fieldday::sheets::{Import, Question};
use fieldday::{InputFile, ReadDay, read_files, write_day};
use serde_json::Value;

/// One technician in Lyon, from 08:00 to 17:00.
const ANN: (&str, &str) = ("technicians.csv", "id,lat,lon,start,end\nAnn,45.76,4.84,8:00,17:00");

fn files(texts: &[(&str, &str)]) -> Vec<InputFile> {
    texts.iter().map(|&(name, text)| InputFile { name: name.to_owned(), bytes: text.into() }).collect()
}

fn import(texts: &[(&str, &str)]) -> Import {
    Import::new(&files(texts)).unwrap()
}

fn read(texts: &[(&str, &str)]) -> ReadDay {
    read_files(&files(texts)).unwrap_or_else(|errors| panic!("{errors}\n{texts:?}"))
}

fn refusal(texts: &[(&str, &str)]) -> String {
    read_files(&files(texts)).err().unwrap_or_else(|| panic!("{texts:?} was read")).to_string()
}

/// The day as its file has it. Every day that sheets give must be one that a file could.
fn json(read: &ReadDay) -> Value {
    let text = write_day(&read.day);
    assert_eq!(fieldday::read_day(text.as_bytes()).unwrap().day, read.day);
    serde_json::from_str(&text).unwrap()
}

/// A table of one task, of half an hour, with these further headers and cells between semicolons.
fn one_task(headers: &str, cells: &str) -> String {
    format!("id;lat;lon;duration;{headers}\nT;45.78;4.83;30;{cells}")
}

fn task(headers: &str, cells: &str) -> Value {
    json(&read(&[ANN, ("tasks.csv", &one_task(headers, cells))]))["tasks"][0].clone()
}

#[track_caller]
fn assert_says(said: &str, words: &[&str]) {
    for word in words {
        assert!(said.contains(word), "no {word:?} in {said:?}");
    }
}

/// Gives the first open question the answer with these words.
#[track_caller]
fn answer(import: &mut Import, words: &str) {
    let review = import.review();
    let question = review.questions.iter().find(|question| question.is_open()).expect("an open question");
    let choice = question.choices.iter().position(|choice| choice.label.contains(words));
    import.answer(question, choice.unwrap_or_else(|| panic!("no {words:?} in {question:?}")));
}

#[track_caller]
fn finished(import: &Import) -> ReadDay {
    let review = import.review();
    review.day.unwrap_or_else(|| panic!("{:#?}\n{:#?}", review.questions, review.flaws))
}

/// Ann and Bob in Lyon, from 08:00 to 17:00, with these further headers and each one's cells between semicolons.
fn crew(headers: &str, [ann, bob]: [&str; 2]) -> String {
    format!("id;lat;lon;start;end;{headers}\nAnn;45.76;4.84;8:00;17:00;{ann}\nBob;45.76;4.84;8:00;17:00;{bob}")
}

/// The tasks T1, T2 and so on, of half an hour, in the same way.
fn tasks(headers: &str, rows: &[&str]) -> String {
    let rows = rows.iter().zip(1..).map(|(cells, number)| format!("\nT{number};45.78;4.83;30;{cells}"));
    format!("id;lat;lon;duration;{headers}{}", rows.collect::<String>())
}

fn day_of(crew: &str, tasks: &str) -> Value {
    json(&read(&[("crew.csv", crew), ("jobs.csv", tasks)]))
}

/// What each entry of a list has under a key.
fn each(list: &Value, key: &str) -> Value {
    list.as_array().unwrap().iter().map(|entry| entry[key].clone()).collect()
}

/// Gives the answer with these words to whichever question has it, open or not.
#[track_caller]
fn choose(import: &mut Import, words: &str) {
    let review = import.review();
    let position = |question: &Question| question.choices.iter().position(|choice| choice.label.contains(words));
    let found = review.questions.iter().find_map(|question| Some((question, position(question)?)));
    let (question, choice) = found.unwrap_or_else(|| panic!("no {words:?} in {:#?}", review.questions));
    import.answer(question, choice);
}

/// The sheets, to be planned for so many days from Monday 1 March 2027.
fn for_days(days: u32, crew: &str, tasks: &str, more: &[(&str, &str)]) -> Import {
    let mut import = import(&[&[("crew.csv", crew), ("jobs.csv", tasks)], more].concat());
    import.set_date("2027-03-01");
    import.set_days(days);
    import
}

/// The days of a technician's shifts.
fn days_worked(who: &Value) -> Value {
    each(&who["shifts"], "day")
}
