//! One key of a day file, as a table of text: a box for each of its parts, and a row for each of its entries.

use fieldday::Day;
use serde_json::{Map, Value};

use super::kind::Kind;
use super::place::NewPlaces;

/// Of a number that is converted from the unit of the file, and of one that is converted to it.
const SHOWN_DIGITS: usize = 5;
const KEPT_DIGITS: usize = 12;

/// A column of boxes.
#[derive(Clone, Debug, PartialEq)]
pub struct Part {
    key: &'static str,
    /// Empty in a field of one part.
    pub label: &'static str,
    /// What it holds.
    pub kind: Kind,
    /// Shown while it is empty: what that means, or an example.
    pub placeholder: &'static str,
    if_blank: Blank,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Blank {
    Omitted,
    Refused,
    Placeholder,
}

impl Part {
    pub(super) fn new(key: &'static str, label: &'static str, kind: Kind, placeholder: &'static str) -> Self {
        Self { key, label, kind, placeholder, if_blank: Blank::Omitted }
    }

    pub(super) fn needed(self) -> Self {
        Self { if_blank: Blank::Refused, ..self }
    }

    /// Left empty, it holds its placeholder.
    pub(super) fn presumed(self) -> Self {
        Self { if_blank: Blank::Placeholder, ..self }
    }
}

/// How rows make a value. A row is an object of its parts, or its one part alone.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Shape {
    One,
    List,
    /// The first part of each row is a key, and the second its value.
    Map,
}

/// What is wrong with a field.
#[derive(Clone, Debug, PartialEq)]
pub struct Fault {
    /// The row and part, if it is about one box.
    pub at: Option<(usize, usize)>,
    /// What to do about it.
    pub message: String,
}

/// A labelled part of a form.
#[derive(Clone, Debug, PartialEq)]
pub struct Field {
    /// The keys that lead to its value.
    pub(super) path: Vec<String>,
    /// Its name.
    pub label: String,
    /// What it means, where the name does not say.
    pub hint: String,
    /// The title under which it is folded away. Empty for one that is always in sight.
    pub fold: &'static str,
    /// Its columns.
    pub parts: Vec<Part>,
    /// What is typed: by row, then by part.
    pub rows: Vec<Vec<String>>,
    /// What is wrong with that.
    pub fault: Option<Fault>,
    /// It does not apply, given the other fields.
    pub is_hidden: bool,
    /// It takes a whole line of the form.
    pub is_wide: bool,
    shape: Shape,
    /// Without entries, it shows one row to type in.
    has_empty_row: bool,
    /// What is shown and typed is the file's number times this.
    scale: f64,
    /// The rows as they were first shown, with their values.
    first: Vec<Vec<(String, Value)>>,
}

impl Field {
    pub(super) fn new(key: &str, label: impl Into<String>, kind: Kind, placeholder: &'static str) -> Self {
        Self { is_wide: false, ..Self::table(key, label, Shape::One, [Part::new("", "", kind, placeholder)]) }
    }

    pub(super) fn table(key: &str, label: impl Into<String>, shape: Shape, parts: impl Into<Vec<Part>>) -> Self {
        let (path, label, parts) = (vec![key.to_owned()], label.into(), parts.into());
        let (rows, first) = (Vec::new(), Vec::new());
        Self {
            path,
            label,
            hint: String::new(),
            fold: "",
            parts,
            rows,
            fault: None,
            is_hidden: false,
            is_wide: true,
            shape,
            has_empty_row: false,
            scale: 1.0,
            first,
        }
    }

    pub(super) fn needed(self) -> Self {
        Self { parts: self.parts.into_iter().map(Part::needed).collect(), ..self }
    }

    pub(super) fn wide(self) -> Self {
        Self { is_wide: true, ..self }
    }

    pub(super) fn with_empty_row(self) -> Self {
        Self { has_empty_row: true, ..self }
    }

    pub(super) fn hint(self, hint: impl Into<String>) -> Self {
        Self { hint: hint.into(), ..self }
    }

    pub(super) fn scaled(self, scale: f64) -> Self {
        Self { scale, ..self }
    }

    pub(super) fn under(mut self, key: &str) -> Self {
        self.path.insert(0, key.to_owned());
        self
    }

    /// Whether rows can be added and removed.
    pub fn repeats(&self) -> bool {
        self.shape != Shape::One
    }

    /// Whether anything is typed in it.
    pub fn is_filled(&self) -> bool {
        self.rows.iter().any(|row| !is_blank(row))
    }

    pub(super) fn key(&self) -> &str {
        &self.path[0]
    }

    /// Shows its value among these keys.
    pub(super) fn fill(&mut self, day: &Day, keys: &Value) {
        let value = self.path.iter().fold(keys, |value, key| &value[key]);
        let cells = |entry: &Value| -> Vec<Value> {
            self.parts.iter().map(|part| if part.key.is_empty() { entry } else { &entry[part.key] }.clone()).collect()
        };
        let rows: Vec<Vec<Value>> = match (self.shape, value) {
            (Shape::One, _) => vec![cells(value)],
            (Shape::List, Value::Array(entries)) => entries.iter().map(cells).collect(),
            (Shape::Map, Value::Object(map)) => {
                map.iter().map(|(key, value)| vec![(**key).into(), value.clone()]).collect()
            }
            _ => Vec::new(),
        };
        let shown = |(part, value): (&Part, Value)| {
            let scaled = self.converted(&value, self.scale, SHOWN_DIGITS);
            (part.kind.show(day, scaled.as_ref().unwrap_or(&value)), value)
        };
        self.first = rows.into_iter().map(|row| self.parts.iter().zip(row).map(shown).collect()).collect();
        self.rows = self.first_texts();
        if self.has_empty_row && self.rows.is_empty() {
            self.rows.push(vec![String::new(); self.parts.len()]);
        }
    }

    /// A number times the `factor`, to so many significant digits, unless the field is in the file's unit.
    fn converted(&self, value: &Value, factor: f64, digits: usize) -> Option<Value> {
        let number = value.as_f64().filter(|_| self.scale != 1.0)? * factor;
        format!("{number:.*e}", digits - 1).parse::<f64>().ok().map(Value::from)
    }

    fn first_texts(&self) -> Vec<Vec<String>> {
        self.first.iter().map(|row| row.iter().map(|(text, _)| text.clone()).collect()).collect()
    }

    pub(super) fn is_changed(&self) -> bool {
        let filled = |row: &&Vec<String>| !is_blank(row);
        self.rows.iter().filter(filled).ne(self.first_texts().iter().filter(filled))
    }

    /// Its value, which is `null` if nothing is typed.
    pub(super) fn read(&self, day: &Day, places: &mut NewPlaces) -> Result<Value, Fault> {
        let is_single = !self.repeats() && self.parts.len() == 1;
        let mut rows: Vec<Vec<Value>> = Vec::new();
        for row in (0..self.rows.len()).filter(|&row| is_single || !is_blank(&self.rows[row])) {
            let fault = |part, message| Fault { at: Some((row, part)), message };
            let cell = |part| self.read_box(day, row, part, places).map_err(|message| fault(part, message));
            let cells: Vec<Value> = (0..self.parts.len()).map(cell).collect::<Result<_, _>>()?;
            if (self.shape == Shape::Map || self.parts.len() == 1) && rows.iter().any(|other| other[0] == cells[0]) {
                return Err(fault(0, format!("“{}” is listed twice. Keep one.", self.rows[row][0].trim())));
            }
            rows.push(cells);
        }
        let entry = |mut cells: Vec<Value>| match self.parts[0].key {
            "" => cells.swap_remove(0),
            _ => self.parts.iter().map(|part| part.key).zip(cells).filter(|(_, cell)| !cell.is_null()).collect(),
        };
        let pair = |cells: Vec<Value>| (cells[0].as_str().unwrap_or_default().to_owned(), cells[1].clone());
        Ok(match self.shape {
            _ if rows.is_empty() => Value::Null,
            Shape::One => entry(rows.swap_remove(0)),
            Shape::List => rows.into_iter().map(entry).collect(),
            Shape::Map => rows.into_iter().map(pair).collect::<Map<_, _>>().into(),
        })
    }

    /// A message of the day's reader without its place in the file, if it is about this field.
    pub(super) fn complaint(&self, message: &str) -> Option<String> {
        if let Some((_, found)) = message.strip_prefix("precedences[").and_then(|rest| rest.split_once(": ")) {
            let is_link = ["after", "before"].contains(&self.key()) && self.is_changed();
            return is_link.then(|| found.replace("its precedences", "these links"));
        }
        let from_key = message.split_once("\": ").map_or(message, |(_, rest)| rest);
        let rest = from_key.strip_prefix(&self.path.join("."))?;
        let (_, value_on) = rest.split_once(" is ").filter(|_| rest.starts_with([' ', '.', '[']))?;
        Some(format!("This is {value_on}"))
    }

    fn read_box(&self, day: &Day, row: usize, part: usize, places: &mut NewPlaces) -> Result<Value, String> {
        let (text, Part { kind, placeholder, if_blank, .. }) = (&self.rows[row][part], &self.parts[part]);
        // Text that is as it was shown keeps its value exactly.
        let mut untouched = self.first.get(row).into_iter().chain(&self.first).map(|row| &row[part]);
        match (untouched.find(|(shown, value)| shown == text && !value.is_null()), if_blank) {
            (Some((_, value)), _) => Ok(value.clone()),
            _ if !text.trim().is_empty() => kind
                .read(day, text, places)
                .map(|typed| self.converted(&typed, 1.0 / self.scale, KEPT_DIGITS).unwrap_or(typed)),
            (_, Blank::Omitted) => Ok(Value::Null),
            (_, Blank::Placeholder) => kind.read(day, placeholder, places),
            (_, Blank::Refused) => Err("Fill this in.".to_owned()),
        }
    }
}

fn is_blank(row: &[String]) -> bool {
    row.iter().all(|text| text.trim().is_empty())
}

/// These fields, folded away under a title.
pub(super) fn folded(fold: &'static str, fields: impl IntoIterator<Item = Field>) -> impl Iterator<Item = Field> {
    fields.into_iter().map(move |field| Field { fold, ..field })
}
