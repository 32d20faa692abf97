//! A technician's row.

use fieldday::{Duration, Period, Route, Stretch, Technician, TechnicianIndex, Time, Totals};

use super::Bar;
use crate::board::Board;

/// What fills a stretch of a row, other than a task. Later kinds are drawn over earlier ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fill {
    /// A period of the technician's hours.
    Hours,
    /// The part of them after the technician has gone off.
    Off,
    /// What is charged as overtime.
    Overtime,
    /// From arrival to the start of a task.
    Wait,
    /// Driving without a stop.
    Drive,
    /// A break.
    Break,
}

/// Whose row it is, and how busy they are.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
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
}

/// All that a row shows, so that it is redrawn only when it differs.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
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
        };
        let bars = board.visits_of(technician).map(|(task, visit)| Bar::new(board, task, visit)).collect();
        Self { head, fills: fills(who, route), bars }
    }
}

fn fills(who: &Technician, route: Option<&Route>) -> Vec<(Fill, Period)> {
    let mut fills: Vec<_> = who.hours.iter().map(|&period| (Fill::Hours, period)).collect();
    let off = who.off_from.zip(who.hours.span());
    fills.extend(off.map(|(from, hours)| (Fill::Off, Period { from: from.max(hours.from), to: hours.to })));
    if let Some(route) = route {
        let period = |stretch: &Stretch| Period { from: stretch.start, to: stretch.end };
        let drives = route.visits.iter().map(|visit| &visit.drive).chain([&route.drive_back]);
        fills.extend(drives.flat_map(|drive| &drive.stretches).map(|stretch| (Fill::Drive, period(stretch))));
        let is_taken = |rest: &&Stretch| who.off_from.is_none_or(|off| rest.start < off);
        fills.extend(route.breaks.iter().filter(is_taken).map(|stretch| (Fill::Break, period(stretch))));
        fills.extend(route.visits.iter().map(|visit| (Fill::Wait, Period { from: visit.arrival, to: visit.start })));
        let overtime = who.overtime.map(|rule| Period { from: rule.after, to: rule.after + route.totals.overtime });
        fills.extend(overtime.map(|period| (Fill::Overtime, period)));
    }
    fills.retain(|(_, period)| period.from < period.to);
    fills.sort();
    fills
}
