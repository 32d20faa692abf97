//! Lends a day's crew, as a workbook, to sheets that have none.

use super::{day_sheets, workbook};
use crate::format::sheets::{Import, LENT_FILE};
use crate::format::{InputFile, Origin};
use crate::model::{Day, Weights};

impl Import {
    /// Makes these the sheets of a `day` that was [carried over](crate::sheets::carry_over). They are read for its date
    /// unless they leave no doubt of another, and with its crew unless they have one. Sheets that join
    /// several days are always read from the first of them.
    pub fn follow(&mut self, day: &Day, origin: &Origin) {
        let has_shifts = day.technicians.iter().any(|who| !who.shifts.is_empty());
        // Shifts are written by their dates, which are the sheets' own if the day has none.
        let date = has_shifts.then(|| day.date.clone().or_else(|| self.review().first_date)).flatten();
        self.borrow_crew(origin, || {
            let (tasks, precedences, same_technician, together, name, identity, extra) = Default::default();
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
        if has_shifts { self.assume_days_of(day) } else { self.assume_date_of(day) }
    }
}
