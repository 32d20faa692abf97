//! The state of the import step.

use std::cell::Cell;

use fieldday::InputFile;
use fieldday::sheets::{Import, Kind, Review, Table};
use leptos::prelude::*;

use crate::state::Shell;

thread_local! {
    static CURRENT: Cell<Option<Step>> = const { Cell::new(None) };
}

#[derive(Clone, Copy)]
pub(super) struct Step {
    import: RwSignal<Import>,
    pub(super) review: Memo<Review>,
    /// The position of the table in view.
    pub(super) shown: RwSignal<usize>,
    /// The text of the address whose candidates are on the map.
    pub(super) address: RwSignal<Option<String>>,
    /// Why the files that were last added could not be.
    pub(super) refusals: RwSignal<Vec<String>>,
    /// Whether a cell was written in, which nothing would remember.
    pub(super) is_mended: RwSignal<bool>,
}

impl Step {
    /// It is the current one for as long as its view lives.
    pub(super) fn new(import: Import) -> Self {
        let import = RwSignal::new(import);
        let step = Self {
            import,
            review: Memo::new_with_compare(move |_| import.read().review(), |_, _| true),
            shown: RwSignal::new(0),
            address: RwSignal::default(),
            refusals: RwSignal::default(),
            is_mended: RwSignal::new(false),
        };
        untrack(|| step.show_what_matters());
        let doubtful =
            step.review.read_untracked().addresses.iter().find(|it| it.is_doubtful()).map(|it| it.text.clone());
        step.address.set(doubtful);
        CURRENT.set(Some(step));
        step
    }

    pub(super) fn current() -> Option<Self> {
        CURRENT.get().filter(|step| !step.import.is_disposed())
    }

    pub(super) fn import(self) -> Import {
        self.import.get_untracked()
    }

    pub(super) fn change(self, change: impl FnOnce(&mut Import)) {
        self.refusals.set(Vec::new());
        self.import.update(change);
    }

    pub(super) fn add(self, shell: Shell, files: &[InputFile]) {
        self.change(|import| {
            match import.add(files) {
                Ok(()) => super::kept::keep_postcodes(shell, files),
                Err(errors) => self.refusals.set(errors.messages().to_vec()),
            }
            super::memory().apply(import);
        });
        untrack(|| self.show_what_matters());
    }

    pub(super) fn with_tables<T>(self, read: impl FnOnce(&[Table]) -> T) -> T {
        read(self.import.read().tables())
    }

    /// A view may outlast its table by a moment, and then reads a default.
    pub(super) fn with_table<T: Default>(self, table: usize, read: impl FnOnce(&Table) -> T) -> T {
        self.with_tables(|tables| tables.get(table).map(read).unwrap_or_default())
    }

    pub(super) fn count_set_aside(self) -> usize {
        let read = |tables: &[Table]| {
            let rows = tables.iter().filter(|table| table.kind().is_some()).flat_map(Table::rows);
            rows.filter(|row| row.set_aside.is_some()).count()
        };
        self.with_tables(read)
    }

    /// The first table with a flaw or a row set aside, or else the tasks.
    fn show_what_matters(self) {
        let flawed = self.review.read().flaws.iter().find_map(|flaw| Some(flaw.spot?.table));
        let otherwise = |tables: &[Table]| {
            let has_set_aside = |table: &Table| table.rows().iter().any(|row| row.set_aside.is_some());
            tables.iter().position(has_set_aside).or(tables.iter().position(|it| it.kind() == Some(Kind::Tasks)))
        };
        self.shown.set(flawed.or_else(|| self.with_tables(otherwise)).unwrap_or(0));
    }
}
