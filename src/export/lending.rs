//! Lends a day's crew, as a workbook, to sheets that have none.

use super::{day_sheets, workbook};
use crate::format::sheets::{Import, LENT_FILE};
use crate::format::{InputFile, Origin};
use crate::model::{Day, Weights};

impl Import {
    /// Makes these the sheets of a `day` that was [carried over](crate::sheets::carry_over). They are read for its date
    /// unless they leave no doubt of another, and with its crew unless they have one.
    pub fn follow(&mut self, day: &Day, origin: &Origin) {
        self.borrow_crew(origin, || {
            let (tasks, precedences, same_technician, together, name, date, identity, extra) = Default::default();
            let weights = Weights::default();
            let crew = Day {
                tasks,
                precedences,
                same_technician,
                together,
                continuity: Vec::new(),
                name,
                date,
                identity,
                extra,
                weights,
                ..day.clone()
            };
            let bytes = workbook::write(&day_sheets::of(&crew, true)).bytes;
            Import::new(&[InputFile { name: LENT_FILE.to_owned(), bytes }]).ok()
        });
        self.assume_date_of(day);
    }
}
