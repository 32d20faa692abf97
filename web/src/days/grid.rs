//! A technician's row in the grid of all days.

use std::fmt;

use fieldday::{Duration, DutyTotals, TechnicianIndex};

use super::Load;
use crate::board::Board;
use crate::facts::duty_against;
use crate::timeline::{Absence, Bar};
use crate::words::{count, day_title, duration, number};

/// One technician's day. It displays as all that it shows, in words.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Cell {
    /// Whose it is, and which day.
    pub name: String,
    /// That of their shifts on that day.
    pub load: Load,
    /// Why they do not work all of it.
    pub absence: Option<String>,
    /// Whether that is because they are off, for all or part of their hours.
    pub is_off: bool,
    /// The tasks, in the order driven. They make up the bar of load.
    pub pieces: Vec<Piece>,
}

/// A task's part of a bar of load.
#[derive(Clone, Debug, PartialEq)]
pub struct Piece {
    /// The task, as its day's timetable has it.
    pub bar: Bar,
    /// The time that it takes, with the drive to it.
    pub length: Duration,
    /// Whether it is done after it is due, or after its deadline.
    pub is_late: bool,
}

impl fmt::Display for Cell {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Load { tasks, busy, hours, .. } = self.load;
        let late = self.pieces.iter().filter(|piece| piece.is_late).count();
        let parts = [
            (tasks > 0)
                .then(|| format!("{}, busy for {} of {}", count(tasks, "task"), duration(busy), duration(hours))),
            (tasks == 0 && hours.0 > 0).then(|| format!("free for {}", duration(hours))),
            (late > 0).then(|| format!("{late} late")),
            self.absence.clone(),
        ];
        write!(out, "{}: {}", self.name, Vec::from_iter(parts.into_iter().flatten()).join(", "))
    }
}

/// One for each day. There are none if an edit has taken the technician out.
pub fn cells(board: &Board, technician: TechnicianIndex) -> Vec<Cell> {
    let Some(who) = board.day.technicians().get(technician.0) else { return Vec::new() };
    let cell = |day| {
        let shown = board.on(Some(day));
        let pieces = shown.visits_of(technician).map(|(task, visit)| Piece {
            bar: Bar::new(board, task, visit),
            length: visit.end - visit.start + visit.drive.duration,
            is_late: board.misses_deadline(task),
        });
        let absence = Absence::of(shown, technician);
        Cell {
            name: format!("{}, {}", who.label(), day_title(&board.day, day)),
            load: Load::of(board, shown.shifts_of(technician)),
            absence: absence.map(|absence| absence.in_words(&board.day)),
            is_off: absence.is_some_and(|absence| absence != Absence::NoShift),
            pieces: pieces.collect(),
        }
    };
    (0..board.day.day_count()).map(cell).collect()
}

/// A technician's duty over all days, against what they are contracted for and the most that they may work.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct WeekHead {
    /// The technician's id.
    pub id: String,
    /// Their name.
    pub label: String,
    /// In hours: `31.5`.
    pub duty: String,
    /// The same, or a dash for none, or `varies` where it holds for only some of their days.
    pub contracted: String,
    /// Likewise.
    pub most: String,
    /// The duty as a part of the most, or else of their hours, from 0 to 100.
    pub percent: f64,
    /// Whether any contracted hours are not worked.
    pub is_short: bool,
    /// All of it in words, week by week where the amounts are given so.
    pub words: String,
}

impl WeekHead {
    /// It is blank if an edit has taken the technician out.
    pub fn new(board: &Board, technician: TechnicianIndex) -> Self {
        let (day, all) = (&board.day, board.on(None));
        let Some(who) = day.technicians().get(technician.0) else { return Self::default() };
        let duties = board.duties(technician);
        let duty: Duration = duties.iter().map(|&(_, duty)| duty).sum();
        let days_worked = || all.shifts_of(technician).filter(|&it| !day[it].hours.is_empty()).map(|it| day.day_of(it));
        let is_whole = |amounts: &DutyTotals| days_worked().all(|day| amounts.iter().any(|amount| amount.covers(day)));
        let hours = |length: Duration| number(length.minutes() / 60.0, 1);
        let figure = |amounts: &DutyTotals, is_set: bool| match (is_set, is_whole(amounts)) {
            (false, _) => "–".to_owned(),
            (true, true) => hours(amounts.total()),
            (true, false) => "varies".to_owned(),
        };
        let (contracted, most) = (&who.contracted, &who.max_total_duty);
        let full = match !most.is_empty() && is_whole(most) {
            true => most.total(),
            false => Load::of(board, all.shifts_of(technician)).hours,
        };
        let lines = [format!("{} on duty", duration(duty))].into_iter().chain(duty_against(board, technician));
        Self {
            id: who.id.clone(),
            label: who.label().to_owned(),
            duty: hours(duty),
            contracted: figure(contracted, contracted.total().0 > 0),
            most: figure(most, !most.is_empty()),
            percent: (100.0 * duty.minutes() / full.minutes().max(1.0)).min(100.0),
            is_short: contracted.unworked(&duties).0 > 0,
            words: Vec::from_iter(lines).join("; "),
        }
    }
}
