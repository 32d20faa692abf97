//! A table with all settled that holds for a whole column.

use std::cell::{OnceCell, RefCell};
use std::collections::{HashMap, HashSet};

use super::log::{Ask, Log, choices};
use super::moment::DateStyle;
use super::record::Record;
use super::substitutes::{Substitute, Substitutes};
use crate::format::sheets::cell::Cell;
use crate::format::sheets::header::{Cues, EXTRA, RotaDay, rota_day};
use crate::format::sheets::value::words::{ON_DUTY, YES_OR_NO};
use crate::format::sheets::value::{Number, degrees, number};
use crate::format::sheets::{EXAMPLE_NAMES, Kind, Meaning, Row, Table};

static EMPTY: Cell = Cell::EMPTY;

pub(super) struct Layout<'a> {
    pub(super) log: &'a Log<'a>,
    /// Its position in the import. A stand-in has none.
    pub(super) position: Option<usize>,
    pub(super) table: &'a Table,
    pub(super) kind: Kind,
    /// Of each column, after the answers. The added columns follow the table's own.
    pub(super) meanings: Vec<Meaning>,
    /// The headers of the columns that other tables, codes and answers add.
    pub(super) added: Vec<String>,
    /// For each column, what is read in place of its cells.
    pub(super) substitutes: Vec<Substitutes>,
    /// The columns that go to `extra`, with their keys.
    pub(super) extras: Vec<(usize, String)>,
    /// The decimal sign that each column shows to be in use.
    pub(super) signs: Vec<Option<char>>,
    /// What a bare number is worth in a column: seconds for a duration, and kilometres for `x` and `y`.
    pub(super) units: HashMap<usize, f64>,
    pub(super) style: DateStyle,
    cues: RefCell<HashMap<usize, Cues>>,
    rota: OnceCell<Vec<(usize, Option<RotaDay>)>>,
    /// Its rota marks the days that are worked, and not only those that differ from the usual hours.
    pub(super) has_rota_of_ticks: bool,
    /// The rows to be read.
    pub(super) rows: Vec<usize>,
}

impl<'a> Layout<'a> {
    /// None for a table that is skipped.
    pub(super) fn new(log: &'a Log, position: Option<usize>, table: &'a Table, style: DateStyle) -> Option<Self> {
        let mut layout = Self {
            log,
            position,
            table,
            kind: table.kind?,
            meanings: table.columns.iter().map(|column| column.meaning).collect(),
            added: Vec::new(),
            substitutes: table.columns.iter().map(|_| Substitutes::default()).collect(),
            extras: Vec::new(),
            signs: Vec::new(),
            units: HashMap::new(),
            style: DateStyle::of(std::slice::from_ref(table), None).or(style),
            cues: RefCell::default(),
            rota: OnceCell::new(),
            has_rota_of_ticks: false,
            rows: Vec::new(),
        };
        layout.rows = (0..table.rows.len()).filter(|&row| layout.is_to_be_read(row)).collect();
        layout.leave_out_hidden_rows();
        layout.signs = (0..table.columns.len()).map(|column| layout.shown_sign(column)).collect();
        Some(layout)
    }

    /// The cell that is read, which a code's meaning or another table may give.
    pub(super) fn cell(&self, row: usize, column: usize) -> &Cell {
        let own = || self.table.rows[row].cells.get(column).filter(|_| !self.is_added(column));
        self.substitute(row, column).map(|it| &it.cell).or_else(own).unwrap_or(&EMPTY)
    }

    pub(super) fn substitute(&self, row: usize, column: usize) -> Option<&Substitute> {
        self.substitutes[column].find(&self.table.rows[row])
    }

    pub(super) fn is_added(&self, column: usize) -> bool {
        column >= self.table.columns.len()
    }

    pub(super) fn add_column(&mut self, header: &str, meaning: Meaning, cells: Substitutes) {
        self.added.push(header.to_owned());
        self.meanings.push(meaning);
        self.substitutes.push(cells);
        self.signs.push(self.shown_sign(self.meanings.len() - 1));
    }

    pub(super) fn has(&self, any: &[Meaning]) -> bool {
        self.meanings.iter().any(|meaning| any.contains(meaning))
    }

    /// Whether a column's header says so, in a pattern of [`Cues::say`].
    pub(super) fn says(&self, column: usize, pattern: &str) -> bool {
        let mut known = self.cues.borrow_mut();
        known.entry(column).or_insert_with(|| Cues::of(self.header(column))).say(pattern)
    }

    /// The columns that are about one day each, with the days that head them.
    pub(super) fn rota(&self) -> &[(usize, Option<RotaDay>)] {
        let columns = || self.columns(Meaning::Rota).chain(self.columns(Meaning::VisitDay));
        self.rota.get_or_init(|| columns().map(|at| (at, rota_day(self.header(at)))).collect())
    }

    /// Takes the empty columns of a rota into it, since they too say something of their days.
    pub(super) fn complete_rota(&mut self) {
        let is_empty = |&at: &usize| self.values(at).next().is_none() && rota_day(self.header(at)).is_some();
        let empty: Vec<usize> =
            self.columns(Meaning::Other).filter(|_| self.has(&[Meaning::Rota])).filter(is_empty).collect();
        empty.into_iter().for_each(|at| self.meanings[at] = Meaning::Rota);
        let is_tick = |text: &str| ON_DUTY.find(text).or(YES_OR_NO.find(text)) == Some(true);
        let has_ticks = self.columns(Meaning::Rota).flat_map(|at| self.values(at)).any(is_tick);
        (self.rota, self.has_rota_of_ticks) = (OnceCell::new(), has_ticks);
    }

    /// Whether the table's own header says what a column means. If not, a question about it has a likely answer.
    pub(super) fn is_stated(&self, column: usize) -> bool {
        self.table.columns.get(column).is_some_and(|column| !column.is_inferred)
    }

    pub(super) fn rename(&mut self, changes: &[(Meaning, Meaning)]) {
        for meaning in &mut self.meanings {
            *meaning = changes.iter().find(|(old, _)| old == meaning).map_or(*meaning, |&(_, new)| new);
        }
    }

    pub(super) fn column(&self, meaning: Meaning) -> Option<usize> {
        self.meanings.iter().position(|&own| own == meaning)
    }

    pub(super) fn columns(&self, meaning: Meaning) -> impl Iterator<Item = usize> {
        (0..self.meanings.len()).filter(move |&column| self.meanings[column] == meaning)
    }

    pub(super) fn header(&self, column: usize) -> &str {
        self.table.columns.get(column).map_or_else(|| &self.added[column - self.table.columns.len()], |it| &it.header)
    }

    pub(super) fn records(&'a self) -> impl Iterator<Item = Record<'a>> {
        self.rows.iter().map(move |&position| Record { layout: self, position })
    }

    pub(super) fn set_aside(&'a self) -> impl Iterator<Item = Record<'a>> {
        let all = (0..self.table.rows.len()).map(move |position| Record { layout: self, position });
        all.filter(|record| record.row().set_aside.is_some())
    }

    /// The texts of a column, in the rows to be read.
    pub(super) fn values(&self, column: usize) -> impl Iterator<Item = &str> {
        self.rows.iter().map(move |&row| self.cell(row, column).text()).filter(|text| !text.is_empty())
    }

    /// The first column of a meaning, if it has a value.
    pub(super) fn filled(&self, meaning: Meaning) -> Option<usize> {
        self.columns(meaning).find(|&column| self.values(column).next().is_some())
    }

    pub(super) fn ask(&self, topic: &str, ask: impl FnOnce() -> Ask) -> Option<String> {
        self.log.ask(self.position, topic, || Ask { source: self.table.label(), ..ask() })
    }

    pub(super) fn warn(&self, what: impl std::fmt::Display) {
        self.log.warn(format!("{}: {what}", self.table.label()));
    }

    /// The decimal sign of the whole table, if its columns agree.
    pub(super) fn sign(&self) -> Option<char> {
        agreed(self.signs.iter().copied().flatten())
    }

    fn shown_sign(&self, column: usize) -> Option<char> {
        use Meaning::*;
        let is_degrees = matches!(self.meanings[column], Latitude | Longitude);
        let is_amount =
            matches!(self.meanings[column], Duration | BreakDuration | Value | FixedCost | Load | Capacity | Pace)
                || matches!(self.meanings[column], Price | OutsourceCost | OvertimeCost | MaxDistance | X | Y)
                || matches!(self.meanings[column], CostPerHour | CostPerKm | Contracted | MaxDuty | TerritoryCost)
                || matches!(
                    self.meanings[column],
                    DelayCost | ContinuityCost | WeeklyHours | WeeklyContracted | WeeklyMaxDuty
                );
        let shown = |&row: &usize| match self.cell(row, column) {
            Cell::Text(text) => match number(text)? {
                Number::Clear(_, sign) => sign,
                Number::Unclear { sign, .. } => is_degrees.then_some(sign),
            },
            _ => None,
        };
        agreed(self.rows.iter().filter(|_| is_degrees || is_amount).filter_map(shown))
    }

    fn is_to_be_read(&self, position: usize) -> bool {
        let (record, row) = (Record { layout: self, position }, &self.table.rows[position]);
        if let Some(what) = self.ornament(position) {
            record.warn(format_args!("is skipped as {what}."));
            return false;
        }
        if row.is_too_long && row.set_aside.is_none() {
            record.refuse::<()>(format_args!(
                "the row has more cells than the header, so a {:?} has split a value. Put quotation marks round it.",
                self.table.separator.unwrap_or(',')
            ));
        }
        row.set_aside.is_none() && row.values().next().is_some()
    }

    fn leave_out_hidden_rows(&mut self) {
        let hidden: Vec<&Row> =
            self.rows.iter().map(|&row| &self.table.rows[row]).filter(|row| row.is_hidden).collect();
        let Some(first) = hidden.first().map(|row| row.number) else { return };
        let rows = if hidden.len() == 1 {
            format!("row {first} is")
        } else {
            format!("{} rows, from row {first} on, are", hidden.len())
        };
        let answer = self.ask("hidden rows", || Ask {
            warning: Some(format!("{}: {rows} hidden or filtered out, but planned all the same.", self.table.label())),
            ..Ask::new(
                format!("In this sheet, {rows} hidden or filtered out. Do hidden rows count?"),
                choices(&[("plan", "Yes: plan them too"), ("leave out", "No: leave them out")]),
                "",
            )
            .assuming(Some("plan"))
        });
        if answer.as_deref() == Some("leave out") {
            self.warn(format_args!("{rows} hidden, and left out."));
            self.rows.retain(|&row| !self.table.rows[row].is_hidden);
        }
    }

    /// What a row is, if it is there for the eye alone.
    fn ornament(&self, position: usize) -> Option<&'static str> {
        let row = &self.table.rows[position];
        let first = row.values().next()?.trim_end_matches([':', ' ']);
        let is_total = ["total", "totals", "totaux", "grand total", "subtotal", "sous-total", "total général", "sum"]
            .iter()
            .any(|word| word.eq_ignore_ascii_case(first))
            || first.split_once(' ').is_some_and(|(word, _)| word.eq_ignore_ascii_case("total"))
                && row.values().skip(1).all(|text| text.starts_with(char::is_numeric));
        let located = [Meaning::Latitude, Meaning::Site, Meaning::Town, Meaning::Postcode, Meaning::Address];
        // A spreadsheet sums latitudes and postcodes as readily as minutes.
        let is_sum = |column: usize| match self.meanings[column] {
            Meaning::Latitude => degrees(row.text(column)).is_some_and(|it| it.abs() > 90.0),
            Meaning::Postcode if is_total && position + 1 == self.table.rows.len() => {
                let code = |row: &Row| row.text(column).parse::<u32>().ok().map(u64::from);
                position > 1 && code(row) == Some(self.table.rows[..position].iter().filter_map(code).sum())
            }
            _ => false,
        };
        let has_place = |column: usize| {
            located.contains(&self.meanings[column]) && !["", first].contains(&row.text(column)) && !is_sum(column)
        };
        let columns = || 0..self.table.columns.len();
        // A sentence that stands alone below the table, or among ids of one word, is about the table.
        let is_alone = |row: &Row| row.values().nth(1).is_none();
        let is_apart = || {
            let mut others = self.table.rows.iter().filter(|row| !is_alone(row)).take(20);
            self.table.rows[position..].iter().take(20).all(is_alone) && first.split(' ').count() > 3
                || self.meanings[0] == Meaning::Id
                    && first.contains(' ')
                    && others.all(|row| !row.text(0).contains(' '))
        };
        // A heading differs from the first cells of the rows around it, as `LUNCHES` does from `M1`.
        let is_heading = || {
            let others = || self.table.rows.iter().filter(|row| !is_alone(row)).take(20).map(|row| row.text(0));
            let stands_out =
                |is_so: fn(&str) -> bool| is_so(row.text(0)) && others().next().is_some() && !others().any(is_so);
            stands_out(|text| !text.is_empty() && !text.contains(char::is_numeric))
                && others().all(|text| !text.is_empty())
                || stands_out(|text| {
                    text.len() > 3
                        && text.contains(char::is_uppercase)
                        && !text.contains(|it: char| it.is_lowercase() || it.is_numeric())
                })
                || stands_out(|text| text.starts_with(['-', '=', '*']) || text.ends_with(':'))
        };
        if row.values().all(|text| text.chars().all(|sign| "-=_*– ".contains(sign))) {
            Some("a line")
        } else if is_total && !columns().any(has_place) {
            Some("a total")
        } else if columns().filter(|&column| row.text(column) == self.header(column)).count() * 2
            > columns().len().max(2)
        {
            Some("a repeat of the header")
        } else if self.column(Meaning::Name).is_some_and(|name| EXAMPLE_NAMES.contains(&row.text(name))) {
            Some("the template's example")
        } else if columns().len() > 2 && is_alone(row) && !row.text(0).is_empty() && is_apart() {
            Some("a remark")
        } else if columns().len() > 3 && is_alone(row) && is_heading() {
            Some("a heading")
        } else {
            None
        }
    }

    /// A customer's name stays among the row's own columns too.
    pub(super) fn extra_keys(&self) -> Vec<(usize, String)> {
        let is_customer = |column| self.kind == Kind::Tasks && self.says(column, "customer | !name/title/task");
        let is_extra = |&column: &usize| {
            self.meanings[column].is_extra() || self.meanings[column] == Meaning::Name && is_customer(column)
        };
        let (mut taken, mut keys) = (HashSet::new(), Vec::new());
        for column in (0..self.table.columns.len()).filter(is_extra) {
            let header = self.header(column);
            let header = header.strip_prefix(EXTRA).unwrap_or(header);
            let mut spellings =
                std::iter::once(header.to_owned()).chain((2..).map(|count| format!("{header} ({count})")));
            keys.extend(spellings.find(|key| taken.insert(key.clone())).map(|key| (column, key)));
        }
        keys
    }
}

/// The records of every table of a kind.
pub(super) fn records<'a>(layouts: &'a [Layout<'a>], kind: Kind) -> impl Iterator<Item = Record<'a>> {
    layouts.iter().filter(move |layout| layout.kind == kind).flat_map(Layout::records)
}

/// What all of the evidence says, if there is any and it agrees.
pub(super) fn agreed<T: PartialEq>(mut evidence: impl Iterator<Item = T>) -> Option<T> {
    evidence.next().filter(|first| evidence.all(|other| other == *first))
}
