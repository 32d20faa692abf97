//! A technician's row.

use fieldday::{Duration, Period, TechnicianIndex, Time, Totals};

use super::fill::fills;
use super::{Bar, Fill, Pay};
use crate::board::Board;

/// Whose row it is, and how busy they are.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Head {
    /// The technician's id.
    pub id: String,
    /// Their name.
    pub label: String,
    /// The length of their hours. `None`: they are absent.
    pub hours: Option<Duration>,
    /// From when they do nothing.
    pub off_from: Option<Time>,
    /// Whether their route is locked.
    pub is_locked: bool,
    /// All zero for someone who stays at home.
    pub totals: Totals,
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
    /// A technician's row in a plan. It is blank if an edit has taken them out of the day.
    pub fn new(board: &Board, technician: TechnicianIndex) -> Self {
        let Some(who) = board.day.technicians().get(technician.0) else { return Self::default() };
        let route = board.route(technician);
        let head = Head {
            id: who.id.clone(),
            label: who.label().to_owned(),
            hours: (!who.hours.is_empty()).then(|| who.hours.length()),
            off_from: who.off_from,
            is_locked: who.locked,
            totals: route.map(|route| route.totals).unwrap_or_default(),
            pay: Pay::of(board, technician),
        };
        let bars = board.visits_of(technician).map(|(task, visit)| Bar::new(board, task, visit)).collect();
        Self { head, fills: fills(who, route), bars }
    }
}
