//! Keeps track of the tasks that no plan can have, so that the headline need not wait for the reasons.

use leptos::prelude::*;

use super::Store;

/// With no more pairs of a task and a shift than this, finding those tasks does not hold up a drawing.
const MOST_PAIRS_AT_ONCE: usize = 50_000;

/// Until they are found again, those from before the last edit serve. An edit seldom changes them.
#[derive(Default)]
pub(super) struct Impossible {
    is_known: bool,
}

impl Impossible {
    /// Takes note that the board on screen has other rules.
    pub(super) fn outdate(&mut self, store: Store) {
        let day = store.board().day.clone();
        self.is_known = false;
        if day.tasks().len() * day.shifts().count() <= MOST_PAIRS_AT_ONCE {
            self.find(store);
        }
    }

    pub(super) fn find(&mut self, store: Store) {
        if !std::mem::replace(&mut self.is_known, true) {
            store.impossible.set(store.scenario().impossible_tasks());
        }
    }
}
