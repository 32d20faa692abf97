//! Gives newer files what the planner said and opened with the older ones.

use std::collections::{HashMap, HashSet};

use crate::format::sheets::reading::DAY_TOPIC;
use crate::format::sheets::{Import, Kind, Meaning, Memory, Row, Table};

impl Import {
    /// A newer version of a day's files keeps the answers and mended cells of the `earlier` import. If it has just
    /// some of the files, it also takes the kinds of table that it lacks.
    pub fn complete(&mut self, earlier: Self) {
        let mut memory = Memory::default();
        memory.learn(&earlier);
        memory.apply(self);
        self.matches.extend(earlier.matches.clone());
        // Alone, a table may look like another kind than it did among the others.
        let older = |table: &Table| earlier.tables.iter().find(|older| older.headers() == table.headers());
        let kind =
            |table: &Table| older(table).filter(|_| !table.is_kind_chosen).map_or(table.kind, |older| older.kind);
        let kinds: HashSet<Kind> = self.tables.iter().filter_map(kind).collect();
        let has_same_layout =
            self.tables.iter().any(|table| kind(table) == Some(Kind::Tasks) && older(table).is_some());
        let shares_a_task = !task_ids(self).is_disjoint(&task_ids(&earlier));
        let is_newer_tasks = has_same_layout || shares_a_task;
        let is_part = if kinds.contains(&Kind::Tasks) {
            is_newer_tasks && !kinds.contains(&Kind::Technicians)
        } else {
            !kinds.is_empty()
        };
        for table in 0..self.tables.len() {
            older(&self.tables[table]).inspect(|older| self.mend_again(table, older));
        }
        if is_newer_tasks {
            self.keep_days(&earlier, shares_a_task);
        }
        if is_part {
            let lacking =
                earlier.tables.into_iter().filter(|table| table.kind.is_some_and(|kind| !kinds.contains(&kind)));
            self.tables.extend(lacking);
            self.crew = earlier.crew;
            self.understand();
            memory.apply(self);
        }
    }

    /// By Tuesday a week's sheet may have no row left for Monday, but it is still that week's. One that has only later
    /// dates is the next week's.
    fn keep_days(&mut self, earlier: &Self, shares_a_task: bool) {
        let Some((first, days)) = earlier.days_said().filter(|_| self.answer_about_day(DAY_TOPIC).is_none()) else {
            return;
        };
        let own = self.review().dates.zip(first);
        if own
            .is_none_or(|((from, to), first)| (from - first).num_days() < days.into() && (to >= first || shares_a_task))
        {
            self.set_shifts(first, days);
        }
    }

    /// Mends each cell that is still as it was when the planner mended it in the `older` table.
    fn mend_again(&mut self, table: usize, older: &Table) {
        let (newer, id) = (&self.tables[table], older.column(Meaning::Id));
        let key = |row: &Row| -> Vec<String> {
            let as_written = |column: usize| row.mended.get(&column).map_or(row.text(column), |text| text).to_owned();
            id.map_or_else(|| (0..older.columns.len()).map(as_written).collect(), |id| vec![as_written(id)])
        };
        let mended: HashMap<_, _> =
            older.rows.iter().filter(|row| !row.mended.is_empty()).map(|row| (key(row), row)).collect();
        let mut cells = Vec::new();
        let rows = newer.rows.iter().enumerate().filter(|_| !mended.is_empty());
        for (position, row) in rows.take(if newer.column_keys() == older.column_keys() { usize::MAX } else { 0 }) {
            let Some(old) = mended.get(&key(row)) else { continue };
            let unchanged = old.mended.iter().filter(|&(&column, written)| row.text(column) == written);
            cells.extend(unchanged.map(|(&column, _)| (position, column, old.text(column))));
        }
        cells.into_iter().for_each(|(row, column, text)| self.mend(table, row, column, text));
    }
}

fn task_ids(import: &Import) -> HashSet<&str> {
    let of_tasks = import.tables.iter().filter(|table| table.kind == Some(Kind::Tasks));
    of_tasks.filter_map(|table| Some(table.values(table.column(Meaning::Id)?))).flatten().collect()
}
