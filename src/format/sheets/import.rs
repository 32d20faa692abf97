//! Files on their way to being a day.

use std::collections::BTreeMap;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::cell::Cell;
use super::header::series_key;
use super::stored::{Migration, Stored, adds_keys};
use super::{Crew, Kind, Meaning, Review, Table, blocks, file, inference, reading};
use crate::format::{InputErrors, InputFile, Origin, ReadDay};
use crate::geo::{Addresses, Geocoded, Match, Postcodes};

/// Setting a row aside can spoil the rows that name it. This many rounds of that are followed.
const ROUNDS: usize = 8;

/// The tables of some files, and all that the planner has said about them.
///
/// Tables, rows and columns are given by position. A change to one that does not exist does nothing.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Import {
    /// In the order of their files' names, so that the order of opening does not count.
    pub(super) tables: Vec<Table>,
    pub(super) crew: Option<Crew>,
    #[serde(skip)]
    pub(super) postcodes: Arc<Postcodes>,
    #[serde(skip)]
    pub(super) addresses: Option<Arc<Addresses>>,
    #[serde(skip)]
    pub(super) geocoded: Arc<Geocoded>,
    /// What was found for each address when it was stored, so that it reads the same without its extract or server.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub(super) matches: BTreeMap<String, Vec<Match>>,
}

impl Stored for Import {
    const MIGRATIONS: &[Migration] = &[adds_keys];
}

impl Import {
    /// Reads workbooks, delimited text, and tables of postcodes in GeoNames' layout.
    ///
    /// # Errors
    ///
    /// Names each file that is none of these, is damaged, or is past a limit.
    pub fn new(files: &[InputFile]) -> Result<Self, InputErrors> {
        let mut import = Self::default();
        import.add(files).map(|()| import)
    }

    /// Takes in more files. Each replaces any earlier file of its name.
    ///
    /// # Errors
    ///
    /// As [`Import::new`], and then nothing is changed.
    pub fn add(&mut self, files: &[InputFile]) -> Result<(), InputErrors> {
        let (mut tables, mut postcodes, mut errors) = (Vec::new(), Vec::new(), Vec::new());
        for file in files {
            let outcome = match Postcodes::recognise(&file.bytes) {
                true => Postcodes::read(&file.bytes).map(|table| postcodes.push(table)).map_err(|it| it.to_string()),
                false => tables_of(file).map(|more| tables.extend(more)),
            };
            errors.extend(outcome.err().map(|error| format!("{}: {error}", file.name)));
        }
        if !errors.is_empty() {
            return Err(InputErrors::new(errors));
        }
        postcodes.into_iter().for_each(|table| Arc::make_mut(&mut self.postcodes).add(table));
        self.tables.retain(|table| files.iter().all(|file| file.name != table.file));
        self.tables.extend(tables);
        self.understand();
        Ok(())
    }

    /// Works out again all that the planner has not said.
    pub(super) fn understand(&mut self) {
        self.tables.sort_by(|one, other| one.file.cmp(&other.file));
        inference::understand(&mut self.tables);
    }

    /// The import that a day came from, but for its tables of postcodes and the addresses that no row has.
    pub fn resume(origin: &Origin) -> Option<Self> {
        let mut import = Self::stored_in(origin)?;
        import.understand();
        Some(import)
    }

    /// The same, with each column as the version that stored it had read it.
    pub(super) fn stored_in(origin: &Origin) -> Option<Self> {
        Self::from_stored(origin.import.as_deref()?)
    }

    pub(super) fn stored(&self) -> Option<Arc<str>> {
        self.to_stored().map(Arc::from)
    }

    /// Every sheet and file of delimited text, the skipped ones too.
    pub fn tables(&self) -> &[Table] {
        &self.tables
    }

    /// Reads the tables as they now stand.
    pub fn review(&self) -> Review {
        reading::review(self)
    }

    /// The day, where there is nobody to ask.
    ///
    /// # Errors
    ///
    /// Gives every bad cell at once, and for each question how to answer it.
    pub fn read(&self) -> Result<ReadDay, InputErrors> {
        let review = self.review();
        let errors = [review.errors(), self.faults(&review)].concat();
        review.day.filter(|_| errors.is_empty()).ok_or(InputErrors::new(errors))
    }

    /// What keeps the tables from being a day, besides questions and codes.
    pub(super) fn faults(&self, review: &Review) -> Vec<String> {
        let no_crew = (review.crew.is_some() && self.crew.is_none()).then(|| {
            "there is no table of technicians. How many are there, where do they start, and what are their hours? \
             Add a sheet or file called technicians, with the columns id, start, end, and lat and lon or town. Or give \
             --answers a file with {\"crew\": {\"count\": 3, \"base\": \"…\", \"start\": \"8:00\", \"end\": \"17:00\"}}."
                .to_owned()
        });
        no_crew.into_iter().chain(review.flaws.iter().map(|flaw| flaw.message.clone())).collect()
    }

    /// Says what a table lists, or that it is to be skipped.
    pub fn set_kind(&mut self, table: usize, kind: Option<Kind>) {
        if let Some(table) = self.tables.get_mut(table) {
            (table.kind, table.is_kind_chosen) = (kind, true);
            self.understand();
        }
    }

    /// Says in which row of its sheet a table's header is, by the row's number, or that it has none.
    pub fn set_header(&mut self, table: usize, row: Option<usize>) {
        if let Some(table) = self.tables.get_mut(table) {
            table.set_header(row);
            self.understand();
        }
    }

    /// Says what a column holds. Another column that had this meaning loses it, unless the table may have both.
    pub fn set_meaning(&mut self, table: usize, column: usize, meaning: Meaning) {
        self.choose_meaning(table, column, meaning);
        self.understand();
    }

    pub(super) fn choose_meaning(&mut self, table: usize, column: usize, meaning: Meaning) {
        let suits = |table: &&mut Table| table.kind.is_some_and(|kind| kind.meanings().contains(&meaning));
        let Some(table) = self.tables.get_mut(table).filter(suits) else { return };
        let Some(key) = table.columns.get(column).map(|it| series_key(&it.header, meaning)) else { return };
        let may_stay =
            |header: &str| meaning.may_repeat() || meaning.may_be_numbered() && series_key(header, meaning) != key;
        for (position, other) in table.columns.iter_mut().enumerate() {
            if position == column {
                (other.meaning, other.is_chosen) = (meaning, true);
            } else if other.meaning == meaning && !may_stay(&other.header) {
                (other.meaning, other.is_chosen) = (Meaning::Other, true);
            }
        }
    }

    /// Reads a table's latitudes as longitudes, and its longitudes as latitudes.
    pub fn swap_coordinates(&mut self, table: usize) {
        let columns = |table: &Table| table.column(Meaning::Latitude).zip(table.column(Meaning::Longitude));
        if let Some((lat, lon)) = self.tables.get(table).and_then(columns) {
            self.choose_meaning(table, lat, Meaning::Longitude);
            self.set_meaning(table, lon, Meaning::Latitude);
        }
    }

    /// Says who works, for want of a table of technicians.
    pub fn set_crew(&mut self, crew: Crew) {
        self.crew = Some(crew);
    }

    /// Writes in a cell. Its row is no longer set aside.
    pub fn mend(&mut self, table: usize, row: usize, column: usize, text: &str) {
        let table = self.tables.get_mut(table).filter(|table| column < table.columns.len());
        if let Some(row) = table.and_then(|table| table.rows.get_mut(row)) {
            row.cells.resize(row.cells.len().max(column + 1), Cell::EMPTY);
            row.mended.entry(column).or_insert_with(|| row.cells[column].text().to_owned());
            (row.cells[column], row.set_aside, row.is_too_long) = (Cell::typed(text), None, false);
        }
    }

    /// Leaves out every row that has a flaw, and those that then have one.
    pub fn set_bad_rows_aside(&mut self) {
        for _ in 0..ROUNDS {
            let mut reasons = BTreeMap::<(usize, usize), Vec<String>>::new();
            for flaw in self.review().flaws {
                if let Some(spot) = flaw.spot {
                    reasons.entry((spot.table, spot.row)).or_default().push(flaw.reason);
                }
            }
            if reasons.is_empty() {
                return;
            }
            for ((table, row), reasons) in reasons {
                self.tables[table].rows[row].set_aside = Some(reasons.join(" "));
            }
        }
    }

    /// Takes back every row that was set aside.
    pub fn restore_rows(&mut self) {
        self.tables.iter_mut().flat_map(|table| &mut table.rows).for_each(|row| row.set_aside = None);
    }

    /// The table that keeps the answers about the whole day.
    pub(super) fn keeper(&self) -> usize {
        self.tables.iter().position(|table| table.kind == Some(Kind::Tasks)).unwrap_or(0)
    }
}

fn tables_of(file: &InputFile) -> Result<Vec<Table>, String> {
    let mut grids = file::grids(&file.bytes)?;
    grids.retain(|grid| !grid.rows.is_empty());
    if grids.is_empty() {
        return Err("the file is empty. A table needs at least its header.".to_owned());
    }
    let is_whole_file = grids.len() == 1;
    let blocks = grids.into_iter().flat_map(|grid| blocks::split(grid).into_iter().enumerate());
    blocks.map(|(rank, grid)| Table::new(&file.name, grid, is_whole_file, rank > 0)).collect()
}
