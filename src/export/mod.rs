//! Files for people and for other programs: the plan for the office and the crew, and the day as a workbook.
//!
//! Users' text stays text in each of them: it never becomes a formula, markup or a line of a calendar.

mod agenda;
mod calendar;
mod crew_sheets;
mod dates;
mod day;
mod day_dates;
mod day_sheets;
mod delimited;
mod geojson;
mod issue;
mod lending;
mod money;
mod own_columns;
mod particulars;
mod plan_sheets;
mod rule_sheets;
mod run_sheets;
mod scenario;
mod sheet;
mod shift_sheets;
mod template;
mod text;
mod workbook;

pub use day::day_workbook;
pub use issue::{Format, Issue};
pub use scenario::{day_to_export, scenario_suffix};
pub use template::template;
pub use text::file_stem;

/// A finished file.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Export {
    /// Its contents.
    pub bytes: Vec<u8>,
    /// One message for each thing that it assumes or could not hold.
    pub warnings: Vec<String>,
}

impl Export {
    fn new(contents: impl Into<Vec<u8>>) -> Self {
        Self { bytes: contents.into(), warnings: Vec::new() }
    }

    fn warning(mut self, warnings: impl IntoIterator<Item = String>) -> Self {
        self.warnings.extend(warnings);
        self
    }
}
