//! The layout of VRPLIB: lines of `KEY : value`, then sections of rows of numbers.

use std::collections::HashMap;

use crate::format::errors::Source;
use crate::format::foreign::lines::{Words, has_enough, lacks, lines};

#[rustfmt::skip]
const KEYS: &[&str] = &[
    "NAME", "COMMENT", "TYPE", "DIMENSION", "VEHICLES", "CAPACITY", "SERVICE_TIME", "DISTANCE", "VEHICLES_MAX_DURATION",
    "VEHICLES_MAX_DISTANCE", "VEHICLES_FIXED_COST", "EDGE_WEIGHT_TYPE", "EDGE_WEIGHT_FORMAT", "NODE_COORD_TYPE",
    "DISPLAY_DATA_TYPE", "NODE_COORD_SECTION", "DISPLAY_DATA_SECTION", "EDGE_WEIGHT_SECTION", "DEMAND_SECTION",
    "TIME_WINDOW_SECTION", "SERVICE_TIME_SECTION", "PRIZE_SECTION", "DEPOT_SECTION", "CAPACITY_SECTION",
    "VEHICLES_DEPOT_SECTION", "VEHICLES_ALLOWED_CLIENTS_SECTION", "VEHICLES_MAX_DURATION_SECTION",
    "VEHICLES_MAX_DISTANCE_SECTION", "VEHICLES_FIXED_COST_SECTION",
];

/// A key's value, and the first and last of the rows under it.
struct Part<'a> {
    value: Words<'a>,
    rows: Option<[Words<'a>; 2]>,
}

pub(super) struct File<'a> {
    source: &'a Source<'a>,
    parts: HashMap<String, Part<'a>>,
}

/// What the rows of a section are about: nodes or vehicles. The file counts them from 1, and the day from 0.
#[derive(Clone, Copy)]
pub(super) struct Numbered {
    noun: &'static str,
    /// The key that says how many there are.
    key: &'static str,
    pub(super) count: usize,
}

impl Numbered {
    pub(super) fn nodes(count: usize) -> Self {
        Self { noun: "node", key: "DIMENSION", count }
    }

    pub(super) fn vehicles(count: usize) -> Self {
        Self { noun: "vehicle", key: "VEHICLES", count }
    }

    pub(super) fn position(self, words: Words<'_>) -> Option<usize> {
        words.whole(format_args!("the {}", self.noun), 1..=self.count as u64).map(|number| number as usize - 1)
    }
}

impl<'a> File<'a> {
    pub(super) fn split(source: &'a Source<'a>) -> Self {
        let mut parts: HashMap<String, Part<'a>> = HashMap::new();
        let mut lines = lines(source).take_while(|line| line.text != "EOF").filter(|line| !is_comment(line)).peekable();
        while let Some(line) = lines.next() {
            if line.is_numeric() {
                line.refuse::<()>("the row", "but stands in no section. Name its section above it.");
                continue;
            }
            let (written, value) = line.key_and_value();
            let key = written.quoted().to_ascii_uppercase();
            let is_known = KEYS.contains(&&*key);
            let mut rows = std::iter::from_fn(|| lines.next_if(|line| line.is_numeric()));
            let first = if key.ends_with("_SECTION") || !is_known && !key.is_empty() { rows.next() } else { None };
            let rows = first.map(|first| [first, rows.last().unwrap_or(first)]);
            if !is_known {
                written.report::<()>(format_args!("{key:?} cannot be modelled. The keys are: {}.", KEYS.join(", ")));
            } else if parts.insert(key.clone(), Part { value, rows }).is_some() && key != "COMMENT" {
                written.report::<()>(format_args!("{key} is given twice. Keep one."));
            }
        }
        Self { source, parts }
    }

    pub(super) fn value(&self, key: &str) -> Option<Words<'a>> {
        self.parts.get(key).map(|part| part.value)
    }

    pub(super) fn needed(&self, key: &str) -> Option<Words<'a>> {
        self.value(key).or_else(|| lacks(self.source, format_args!("{key} is missing. Add it.")))
    }

    /// The key's value, if it is one of the `known`. Any other is refused.
    pub(super) fn one_of(&self, key: &str, known: &[&'static str]) -> Option<&'static str> {
        let words = self.value(key)?;
        let found = known.iter().copied().find(|name| name.eq_ignore_ascii_case(words.text));
        found.or_else(|| words.refuse(key, format_args!("which cannot be modelled. It may be: {}.", known.join(", "))))
    }

    pub(super) fn rows(&self, key: &str) -> impl Iterator<Item = Words<'a>> + use<'a> {
        let rows = self.parts.get(key).and_then(|part| part.rows);
        rows.into_iter().flat_map(|[first, last]| first.lines_through(last)).filter(|line| !is_comment(line))
    }

    /// What a section with these `columns` says of each node or vehicle, if it is there and sound.
    pub(super) fn table<T, const N: usize>(
        &self,
        key: &str,
        about: Numbered,
        columns: [&str; N],
        read: impl Fn([Words<'a>; N]) -> Option<T>,
    ) -> Option<Vec<T>> {
        self.section(key, about, |row| read(row.row(columns)?))
    }

    /// The same for rows of any length.
    pub(super) fn section<T>(
        &self,
        key: &str,
        about: Numbered,
        read: impl Fn(Words<'a>) -> Option<T>,
    ) -> Option<Vec<T>> {
        let (heading, Numbered { noun, key: total, count }) = (self.value(key)?, about);
        let found = self.rows(key).take(count + 1).count();
        if found != count && !has_enough(self.source) {
            let many = if found < count { "fewer" } else { "more" };
            return heading
                .report(format_args!("{key} has {many} rows than {total}, {count}. Give one for each {noun}."));
        }
        let mut values: Vec<Option<T>> = (0..count).map(|_| None).collect();
        for (row, value) in self.rows(key).filter_map(|row| Some((row, read(row)?))) {
            let number = row.words().next()?;
            if about.position(number).is_some_and(|at| values[at].replace(value).is_some()) {
                let complaint = format_args!("as in an earlier row of {key}. Give each one row.");
                number.refuse::<()>(format_args!("the {noun}"), complaint);
            }
        }
        values.into_iter().collect()
    }

    /// A value for each node or vehicle: one for all under `key`, or one each in its section.
    pub(super) fn each<T: Clone>(
        &self,
        key: &str,
        about: Numbered,
        column: &str,
        read: impl Fn(Words<'a>, &str) -> Option<T>,
    ) -> Option<Vec<T>> {
        let (section, what) = (format!("{key}_SECTION"), format!("the {column}"));
        match self.value(key) {
            Some(words) if self.value(&section).is_some() => {
                words.refuse(key, format_args!("but there is a {section} too. Keep one."))
            }
            Some(words) => read(words, key).map(|value| vec![value; about.count]),
            None => self.table(&section, about, [about.noun, column], |[_, value]| read(value, &what)),
        }
    }
}

fn is_comment(line: &Words<'_>) -> bool {
    line.text.starts_with('#')
}
