//! A technician's row.

use fieldday::{Period, TechnicianIndex};

use super::fill::fills;
use super::{Absence, Bar, Fill, Pay};
use crate::board::Shown;
use crate::days::Load;

/// Whose row it is, and how busy they are.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Head {
    /// The technician's id.
    pub id: String,
    /// Their name.
    pub label: String,
    /// Why they do not work all of the day, in words.
    pub absence: Option<String>,
    /// Whether that is from some time of it.
    pub goes_off: bool,
    /// Whether their route is locked.
    pub is_locked: bool,
    /// That of their shifts on the day.
    pub load: Load,
    /// On a day that has a currency or rates.
    pub pay: Option<Pay>,
}

/// All that a row shows, so that it is redrawn only when it differs.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Row {
    /// What stays in view on the left.
    pub head: Head,
    /// In the order of drawing.
    pub fills: Vec<(Fill, Period)>,
    /// In the order driven.
    pub bars: Vec<Bar>,
}

impl Row {
    /// A technician's row, with all their shifts of the day. It is blank if an edit has taken them out.
    pub fn new(shown: Shown, technician: TechnicianIndex) -> Self {
        let (board, day) = (shown.board, &shown.board.day);
        let Some(who) = day.technicians().get(technician.0) else { return Self::default() };
        let absence = Absence::of(shown, technician);
        let head = Head {
            id: who.id.clone(),
            label: who.label().to_owned(),
            absence: absence.map(|absence| absence.in_words(day)),
            goes_off: matches!(absence, Some(Absence::OffFrom(_))),
            is_locked: who.locked,
            load: Load::of(board, shown.shifts_of(technician)),
            pay: Pay::of(shown, technician),
        };
        let mut fills: Vec<_> =
            shown.shifts_of(technician).flat_map(|shift| fills(&day[shift], board.route(shift))).collect();
        fills.sort();
        let bars = shown.visits_of(technician).map(|(task, visit)| Bar::new(board, task, visit)).collect();
        Self { head, fills, bars }
    }
}
