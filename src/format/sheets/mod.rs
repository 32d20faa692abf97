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

mod cell;
mod file;
mod header;
mod import;
mod kind;
mod limits;
mod meaning;
mod memory;
mod reading;
mod review;
mod table;
mod update;
mod value;

pub(crate) use header::headers_of_extras;
pub use import::Import;
pub use kind::Kind;
pub use meaning::Meaning;
pub use memory::Memory;
pub use review::{Choice, Crew, Flaw, Question, Review, Spot};
pub use table::{Column, Row, Table};
pub use update::{Differences, Update};

use super::{InputErrors, InputFile, ReadDay};

/// Reads a day from workbooks, delimited text and tables of postcodes, with nobody to ask.
///
/// # Errors
///
/// Gives every bad cell at once, and for each question what to rename or write.
pub fn read(files: &[InputFile]) -> Result<ReadDay, InputErrors> {
    let review = Import::new(files)?.review();
    let mut errors: Vec<String> = review.questions.iter().map(Question::as_error).collect();
    if review.crew.is_some() {
        errors.push(
            "there is no table of technicians. How many are there, where do they start, and what are their hours? \
             Add a sheet or file called technicians, with the columns id, start, end, and lat and lon or town."
                .to_owned(),
        );
    }
    errors.extend(review.flaws.into_iter().map(|flaw| flaw.message));
    review.day.filter(|_| errors.is_empty()).ok_or(InputErrors::new(errors))
}
