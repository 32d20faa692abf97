//! An extract that came with a day's files, or before them, and waits for that day.
//!
//! It waits only while files are being read, a dialog about them is open, or its note is on screen. So an opening that
//! is cancelled or refused takes its extract with it.

use std::cell::RefCell;
use std::time::Duration;

use leptos::prelude::*;
use web_sys::File;

use crate::state::{Shell, Tone};

const NOTE: &str = "Now open a day or its sheets, to plan with the addresses and roads of";

thread_local! {
    static WAITING: RefCell<Option<File>> = const { RefCell::new(None) };
}

pub(in crate::view) fn wait_for_day(shell: Shell, extract: File, is_alone: bool) {
    if is_alone {
        shell.notify(Tone::Note, format!("{NOTE} {}.", extract.name()), Vec::new());
    }
    WAITING.set(Some(extract));
    end_if_abandoned(shell);
}

pub(super) fn take() -> Option<File> {
    WAITING.take()
}

/// To be called once, as the page starts.
pub(in crate::view) fn drop_abandoned_extracts(shell: Shell) {
    Effect::new(move || {
        if !is_day_expected(shell) {
            end_if_abandoned(shell);
        }
    });
}

/// It looks a moment later, by when a day that has just opened has taken the extract.
fn end_if_abandoned(shell: Shell) {
    set_timeout(move || drop_if_abandoned(shell), Duration::ZERO);
}

/// A browser may put that moment off until after the next gesture, so an opening calls this before it begins.
pub(in crate::view) fn drop_if_abandoned(shell: Shell) {
    if !untrack(|| is_day_expected(shell)) {
        take();
    }
}

fn is_day_expected(shell: Shell) -> bool {
    shell.is_opening()
        || shell.dialog().is_some()
        || shell.notices.read().iter().any(|notice| notice.title.starts_with(NOTE))
}
