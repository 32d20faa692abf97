//! The file of answers, with which the command line says all that a planner can say in the page.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Deserializer};
use serde_json::Value;

use super::reading::{DAY_TOPIC, DAYS_TOPIC};
use super::value::folded;
use super::{Codes, Crew, Import, Kind, Meaning, Question, Table};
use crate::format::encoding::decode;
use crate::format::fields::nearest;
use crate::format::{InputErrors, InputFile, limits};

const FORMAT: &str = "fieldday-answers/1";
/// An answer can raise further questions. This many rounds of that are followed.
const ROUNDS: usize = 8;

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct AnswersFile {
    format: Option<String>,
    answers: BTreeMap<String, Value>,
    columns: BTreeMap<String, Option<String>>,
    codes: BTreeMap<String, BTreeMap<String, Value>>,
    tables: BTreeMap<String, TableAnswers>,
    places: BTreeMap<String, (f64, f64)>,
    crew: Option<Crew>,
    set_bad_rows_aside: bool,
}

/// What holds for one table comes before what holds for all.
#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct TableAnswers {
    #[serde(deserialize_with = "stated")]
    kind: Option<Option<String>>,
    #[serde(deserialize_with = "stated")]
    header_row: Option<Option<usize>>,
    answers: BTreeMap<String, Value>,
    columns: BTreeMap<String, Option<String>>,
    codes: BTreeMap<String, BTreeMap<String, Value>>,
    /// By the row's number, and then by the column's header.
    cells: BTreeMap<usize, BTreeMap<String, Value>>,
}

/// Tells `null` from a key that is left out.
fn stated<'de, T: Deserialize<'de>, D: Deserializer<'de>>(deserializer: D) -> Result<Option<T>, D::Error> {
    T::deserialize(deserializer).map(Some)
}

impl Import {
    /// Takes in a `fieldday-answers/1` file. Gives a warning for each answer that nothing asked for.
    ///
    /// # Errors
    ///
    /// Names each entry that cannot be meant, and then nothing is changed.
    pub fn apply_answers(&mut self, file: &InputFile) -> Result<Vec<String>, InputErrors> {
        let named = |messages: &[String]| messages.iter().map(|it| format!("{}: {it}", file.name)).collect::<Vec<_>>();
        let answers = parse(&file.bytes).map_err(|errors| InputErrors::new(named(errors.messages())))?;
        let mut reader =
            Reader { file: &answers, import: self.clone(), errors: BTreeSet::new(), used: BTreeSet::new() };
        reader.read();
        if !reader.errors.is_empty() {
            return Err(InputErrors::new(named(&Vec::from_iter(reader.errors))));
        }
        let warnings = named(&reader.unused());
        *self = reader.import;
        Ok(warnings)
    }
}

fn parse(bytes: &[u8]) -> Result<AnswersFile, InputErrors> {
    let unread = |error| InputErrors::one(format!("it is not a file of answers: {error}. Correct it there."));
    let text = decode(bytes)?;
    let file: AnswersFile = serde_json::from_str(&text).map_err(unread)?;
    if !text.trim_start().starts_with('{') {
        return Err(InputErrors::one("it must be a JSON object, as in {\"answers\": {}}."));
    }
    match &file.format {
        Some(format) if format != FORMAT => {
            Err(InputErrors::one(format!("format is {format:?}, but this version reads {FORMAT:?}.")))
        }
        _ => Ok(file),
    }
}

struct Reader<'a> {
    file: &'a AnswersFile,
    import: Import,
    errors: BTreeSet<String>,
    /// The entries that have had an effect, each as its path of folded keys.
    used: BTreeSet<Vec<String>>,
}

impl<'a> Reader<'a> {
    fn read(&mut self) {
        for name in
            self.file.tables.keys().filter(|name| !self.import.tables.iter().any(|table| is_called(table, name)))
        {
            let names = self.import.tables.iter().map(|table| format!("{:?}", table.name())).collect::<Vec<_>>();
            self.errors.insert(format!("there is no table {name:?}. The tables are {}.", names.join(", ")));
        }
        let tables = 0..self.import.tables.len();
        tables.clone().for_each(|table| self.shape(table));
        tables.clone().for_each(|table| self.columns(table));
        self.import.understand();
        tables.for_each(|table| self.cells(table));
        self.places();
        self.crew();
        self.days();
        for _ in 0..ROUNDS {
            let (review, before) = (self.import.review(), self.used.len());
            review.questions.iter().for_each(|question| _ = self.answer(question));
            review.codes.iter().for_each(|codes| self.codes(codes));
            // Where a place is says more than the answer that it is none of those listed.
            self.places();
            if self.used.len() == before {
                break;
            }
            self.import.understand();
        }
        if self.file.set_bad_rows_aside {
            self.import.set_bad_rows_aside();
        }
    }

    fn places(&mut self) {
        for (place, &(lat, lon)) in &self.file.places {
            self.import.locate(place, lat, lon);
            if lat.abs() > 90.0 || lon.abs() > 360.0 {
                self.errors.insert(format!("{place:?} is not on the Earth. Give its latitude first."));
            }
        }
    }

    /// Any sheets can be planned over several days, so these two answers need no question.
    fn days(&mut self) {
        for topic in [DAY_TOPIC, DAYS_TOPIC].into_iter().filter(|_| entry(&self.file.answers, DAYS_TOPIC).is_some()) {
            if let Some(answer) = entry(&self.file.answers, topic) {
                self.import.answer_for_day(topic.to_owned(), text(answer));
                self.used.insert(path(&["answers", topic]));
            }
        }
    }

    fn crew(&mut self) {
        let Some(crew) = &self.file.crew else { return };
        self.import.set_crew(crew.clone());
        if !(1..=limits::TECHNICIANS).contains(&crew.count) {
            self.errors.insert(format!("the crew's count must be from 1 to {}.", limits::TECHNICIANS));
        }
    }

    fn about(&self, table: usize) -> impl Iterator<Item = &'a TableAnswers> + use<'a> {
        let about = self.file.tables.iter().filter(|(name, _)| is_called(&self.import.tables[table], name));
        about.map(|(_, answers)| answers).collect::<Vec<_>>().into_iter()
    }

    fn shape(&mut self, table: usize) {
        for answers in self.about(table) {
            let label = self.import.tables[table].label();
            if let Some(row) = answers.header_row {
                self.import.set_header(table, row);
                if let Some(row) = row.filter(|_| self.import.tables[table].header_row != row) {
                    self.errors
                        .insert(format!("{label} has nothing in row {row}. Give the number of its header's row."));
                }
            }
            match answers.kind.as_ref().map(|name| name.as_ref().map(|name| Kind::named(name).ok_or(name)).transpose())
            {
                Some(Ok(kind)) => self.import.set_kind(table, kind),
                Some(Err(name)) => {
                    let kinds = Kind::ALL.iter().map(|kind| kind.name().to_lowercase()).collect::<Vec<_>>();
                    self.errors
                        .insert(format!("{name:?} is no kind of table. Write one of {}, or null.", kinds.join(", ")));
                }
                None => {}
            }
        }
    }

    fn columns(&mut self, table: usize) {
        let Some(kind) = self.import.tables[table].kind else { return };
        let (shared, own) = (&self.file.columns, self.about(table).flat_map(|answers| &answers.columns));
        for (header, name) in shared.iter().chain(own) {
            let Some(column) = column(&self.import.tables[table], header) else { continue };
            match name.as_ref().map_or(Ok(Meaning::Other), |name| kind.meaning_named(name).ok_or(name)) {
                Ok(meaning) => self.import.choose_meaning(table, column, meaning),
                // Another table may have a column of this header, and such a meaning.
                Err(name)
                    if self.import.tables.iter().any(|it| can_mean(it, header, name))
                        && shared.contains_key(header) => {}
                Err(name) => {
                    let near = nearest(name, kind.meanings().iter().map(|meaning| meaning.name()));
                    let advice = near.map(|(near, _)| format!(" The nearest is {near:?}.")).unwrap_or_default();
                    let table = kind.name().to_lowercase();
                    self.errors.insert(format!("{header:?} cannot mean {name:?} in a table of {table}.{advice}"));
                }
            }
            self.used.insert(path(&["columns", header]));
        }
    }

    fn cells(&mut self, table: usize) {
        for (&number, cells) in self.about(table).flat_map(|answers| &answers.cells) {
            for (header, value) in cells {
                let own = &self.import.tables[table];
                match own.rows.iter().position(|row| row.number == number).zip(column(own, header)) {
                    Some((row, column)) => self.import.mend(table, row, column, &text(value)),
                    None => {
                        _ = self
                            .errors
                            .insert(format!("{} has no cell in row {number} and column {header:?}.", own.label()))
                    }
                }
            }
        }
    }

    fn answer(&mut self, question: &Question) -> Option<()> {
        let (table, topic) = &question.topic;
        let mut all = self.about(*table).map(|it| &it.answers).chain([&self.file.answers]);
        let answer = text(all.find_map(|answers| entry(answers, topic))?);
        let is_meant = |words: [&String; 2]| words.into_iter().any(|word| folded(word) == folded(&answer));
        match question.choices.iter().find(|choice| is_meant([&choice.value, &choice.label])) {
            Some(choice) => self.import.keep_answer(question, &choice.value),
            None if question.example.is_some() => self.import.answer_in_words(question, &answer),
            None => {
                let words: Vec<String> = question.choices.iter().map(|choice| format!("{:?}", choice.word())).collect();
                self.errors.insert(format!("{answer:?} is no answer to {topic:?}. Write one of {}.", words.join(", ")));
            }
        }
        self.used.insert(path(&["answers", topic]));
        Some(())
    }

    fn codes(&mut self, codes: &Codes) {
        let all = [&self.file.codes].into_iter().chain(self.about(codes.table).map(|it| &it.codes));
        for (code, value) in all.filter_map(|columns| entry(columns, &codes.header)).flatten() {
            let readings = match value {
                Value::Object(readings) => readings.iter().map(|(name, value)| (&**name, text(value))).collect(),
                value => vec![(codes.sets[0].name(), text(value))],
            };
            for (name, reading) in readings {
                let is_choice = codes.choices.is_empty() || codes.choices.contains(&&*reading.to_lowercase());
                match codes.sets.iter().find(|meaning| meaning.name() == name) {
                    Some(&sets) if is_choice => self.import.map_code(codes, code, sets, &reading),
                    Some(_) => {
                        _ = self.errors.insert(format!(
                            "{code:?} cannot be read as {reading:?}. Write one of {}.",
                            codes.choices.join(", ")
                        ))
                    }
                    None => {
                        let sets: Vec<&str> = codes.sets.iter().map(|meaning| meaning.name()).collect();
                        self.errors.insert(format!("{code:?} cannot set {name:?}. Write one of {}.", sets.join(", ")));
                    }
                }
            }
            if codes.codes.iter().any(|it| folded(&it.text) == folded(code)) {
                self.used.insert(path(&["codes", &codes.header, code]));
            }
        }
    }

    fn unused(&self) -> Vec<String> {
        let own = self.file.tables.values().map(|it| (&it.answers, &it.columns, &it.codes));
        let has_crew = self.import.tables.iter().any(|table| table.kind == Some(Kind::Technicians));
        let crew = (has_crew && self.file.crew.is_some())
            .then(|| "\"crew\" is not used, since there is a table of technicians.".to_owned());
        let mut unused = Vec::from_iter(crew);
        for (answers, columns, codes) in own.chain([(&self.file.answers, &self.file.columns, &self.file.codes)]) {
            let is_unused = |keys: &[&str]| !self.used.contains(&path(keys));
            let topics = answers.keys().filter(|topic| is_unused(&["answers", topic]));
            unused.extend(
                topics.map(|topic| format!("{topic:?} is not asked of these sheets, so its answer is not used.")),
            );
            let headers = columns.keys().filter(|header| is_unused(&["columns", header]));
            unused.extend(headers.map(|header| format!("no table that is read has a column {header:?}.")));
            let codes = codes.iter().flat_map(|(header, codes)| codes.keys().map(move |code| (header, code)));
            let codes = codes.filter(|(header, code)| is_unused(&["codes", header, code]));
            unused.extend(codes.map(|(header, code)| format!("no column {header:?} has the code {code:?}.")));
        }
        unused
    }
}

/// A table goes by the name of its sheet, or by that of its file with or without the folder.
fn is_called(table: &Table, name: &str) -> bool {
    let file = table.file.rsplit(['/', '\\']).next().filter(|_| table.is_whole_file);
    table.names().chain(file).chain([table.name(), &table.label()]).any(|own| folded(own) == folded(name))
}

fn column(table: &Table, header: &str) -> Option<usize> {
    table.columns.iter().position(|column| folded(&column.header) == folded(header))
}

fn can_mean(table: &Table, header: &str, name: &str) -> bool {
    column(table, header).is_some() && table.kind.is_some_and(|kind| kind.meaning_named(name).is_some())
}

fn entry<'a, T>(entries: &'a BTreeMap<String, T>, key: &str) -> Option<&'a T> {
    entries.iter().find(|(own, _)| folded(own) == folded(key)).map(|(_, value)| value)
}

fn path(keys: &[&str]) -> Vec<String> {
    keys.iter().map(|key| folded(key)).collect()
}

fn text(value: &Value) -> String {
    match value {
        Value::Null => String::new(),
        Value::Bool(is_so) => if *is_so { "yes" } else { "no" }.to_owned(),
        Value::String(text) => text.clone(),
        other => other.to_string(),
    }
}
