//! A table of typed cells, which is written as a worksheet or as delimited text.

use chrono::NaiveDate;
use serde_json::Value;

use crate::format::sheets::Meaning;
use crate::model::{Currency, DistanceUnit, Duration, Metres, Time};

pub(super) struct Sheet {
    pub(super) name: String,
    pub(super) headers: Vec<String>,
    /// What each column is for, in a sheet that is there to be filled in.
    pub(super) meanings: Vec<Meaning>,
    pub(super) rows: Vec<Vec<Cell>>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(super) enum Cell {
    #[default]
    Empty,
    Text(String),
    Number(f64),
    /// A measure, shown to one decimal.
    Tenths(f64),
    /// The same, to two.
    Hundredths(f64),
    Money(f64, Currency),
    Time(Time),
    Date(NaiveDate),
}

impl Sheet {
    pub(super) fn new<const N: usize>(
        name: &str,
        headers: [&str; N],
        rows: impl IntoIterator<Item = [Cell; N]>,
    ) -> Self {
        Self {
            name: name.to_owned(),
            headers: headers.map(str::to_owned).into(),
            meanings: Vec::new(),
            rows: rows.into_iter().map(Vec::from).collect(),
        }
    }

    /// Adds a column, with one of the `cells` for each row.
    pub(super) fn add_column(&mut self, header: &str, cells: impl IntoIterator<Item = Cell>) {
        self.headers.push(header.to_owned());
        self.rows.iter_mut().zip(cells).for_each(|(row, cell)| row.push(cell));
    }

    /// Adds a column after all that a program may look up by position or header, unless it has nothing to say.
    pub(super) fn append(&mut self, header: &str, cells: impl IntoIterator<Item = Cell>) {
        let (mut header, cells) = (header.to_owned(), Vec::from_iter(cells));
        while self.headers.iter().any(|taken| taken.eq_ignore_ascii_case(&header)) {
            header.push_str(" (plan)");
        }
        if cells.iter().any(|cell| *cell != Cell::Empty) {
            self.add_column(&header, cells);
        }
    }

    /// Appends a column of minutes, unless all are 0.
    pub(super) fn append_minutes(&mut self, header: &str, durations: impl Iterator<Item = Duration> + Clone) {
        if durations.clone().any(|duration| duration > Duration(0)) {
            self.append(header, durations.map(Cell::minutes));
        }
    }

    /// Removes those of the columns that have nothing to say and are not `needed`.
    pub(super) fn without_empty_columns(mut self, needed: impl Fn(&str) -> bool) -> Self {
        for column in (0..self.headers.len()).rev() {
            if !needed(&self.headers[column]) && self.rows.iter().all(|row| row[column] == Cell::Empty) {
                self.headers.remove(column);
                self.rows.iter_mut().for_each(|row| _ = row.remove(column));
            }
        }
        self
    }
}

impl Cell {
    pub(super) fn minutes(duration: Duration) -> Self {
        Self::Tenths(duration.minutes())
    }

    pub(super) fn hours(duration: Duration) -> Self {
        Self::Hundredths(duration.minutes() / 60.0)
    }

    pub(super) fn cost(amount: f64, currency: Option<Currency>) -> Self {
        currency.map_or(Self::Hundredths(amount), |currency| Self::Money(amount, currency))
    }

    pub(super) fn distance(distance: Metres, unit: DistanceUnit) -> Self {
        Self::Tenths(unit.of_km(distance.km()))
    }

    pub(super) fn yes_if(is_so: bool) -> Self {
        is_so.then_some("yes").into()
    }
}

impl From<&str> for Cell {
    fn from(text: &str) -> Self {
        if text.is_empty() { Self::Empty } else { Self::Text(text.to_owned()) }
    }
}

impl From<&String> for Cell {
    fn from(text: &String) -> Self {
        text.as_str().into()
    }
}

impl From<f64> for Cell {
    fn from(number: f64) -> Self {
        Self::Number(number)
    }
}

impl From<Time> for Cell {
    fn from(time: Time) -> Self {
        Self::Time(time)
    }
}

impl From<NaiveDate> for Cell {
    fn from(date: NaiveDate) -> Self {
        Self::Date(date)
    }
}

impl From<&Value> for Cell {
    fn from(value: &Value) -> Self {
        match value {
            Value::Null => Self::Empty,
            Value::String(text) => text.into(),
            // A spreadsheet keeps 15 digits, so a longer number is some kind of id.
            _ => value
                .as_f64()
                .filter(|number| number.abs() < 1e15)
                .map_or_else(|| Self::Text(value.to_string()), Self::Number),
        }
    }
}

impl<T: Into<Cell>> From<Option<T>> for Cell {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Empty, Into::into)
    }
}
