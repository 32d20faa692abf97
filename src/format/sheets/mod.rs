//! Reads a day from the spreadsheets that planners have.
//!
//! An [`Import`] holds the files as [`Table`]s, and all that a planner says about them. Its [`Review`] has what is
//! still to be asked or mended, and the day once nothing is.
//!
//! ```
//! use fieldday::InputFile;
//! use fieldday::sheets::Import;
//!
//! let file = |name: &str, text: &str| InputFile { name: name.into(), bytes: text.into() };
//! let mut import = Import::new(&[
//!     file("staff.csv", "Name;Town;Start;End\nAnn;Villeurbanne;8h;17h"),
//!     file("jobs.csv", "Order no.;Town;Duration\n0017;Vénissieux;about an hour"),
//! ])?;
//! let bad_cell = import.review().flaws[0].spot.unwrap();
//! import.mend(bad_cell.table, bad_cell.row, bad_cell.column.unwrap(), "1h");
//! assert_eq!(import.review().day.unwrap().day.tasks()[0].id, "0017");
//! # Ok::<(), fieldday::InputErrors>(())
//! ```

mod address;
mod answers;
mod blocks;
mod cell;
mod file;
mod following;
mod header;
mod import;
mod inference;
mod inspection;
mod kind;
mod limits;
mod meaning;
mod memory;
mod reading;
mod replies;
mod review;
mod stored;
mod table;
mod typed;
mod update;
mod value;

pub use address::{Address, Doubt};
pub(crate) use header::{header_says, headers_of_extras};
pub use import::Import;
pub use kind::Kind;
pub use meaning::Meaning;
pub use memory::Memory;
pub use review::{Choice, Code, Codes, Crew, Flaw, Question, Review, Spot};
pub(crate) use table::reads_back;
pub use table::{Column, Row, Table};
pub use typed::{read_money, read_periods, read_skill, read_time};
pub(crate) use update::Rows;
pub use update::{Change, ChangeKind, Differences, Update, carry_over, join_next_day};

use super::{InputErrors, InputFile, ReadDay};

/// The name of the workbook in which a day lends its crew to the next day's sheets.
pub(crate) const LENT_FILE: &str = "the day before";
/// The names in the template's example rows, which are never planned.
pub(crate) const EXAMPLE_NAMES: [&str; 2] = ["Example: service the boiler", "Example: Alex"];

/// Reads a day from workbooks, delimited text and tables of postcodes, with nobody to ask.
///
/// # Errors
///
/// Gives every bad cell at once, and for each question how to answer it.
pub fn read(files: &[InputFile]) -> Result<ReadDay, InputErrors> {
    Import::new(files)?.read()
}
