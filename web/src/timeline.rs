//! What the Gantt chart draws: each technician's row, and the links between tasks.

use fieldday::{Day, Duration, Period, Stretch, TaskIndex, TechnicianIndex, Time, Totals};

use crate::board::{Board, Selection};

/// What fills a stretch of a row, other than a task. Later kinds are drawn over earlier ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fill {
    /// A period of the technician's hours.
    Hours,
    /// What is charged as overtime.
    Overtime,
    /// From arrival to the start of a task.
    Wait,
    /// Driving without a stop.
    Drive,
    /// A break.
    Break,
}

/// A task on a row.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Bar {
    /// Which.
    pub task: TaskIndex,
    /// When it is done.
    pub period: Period,
    /// How long after it is due it ends.
    pub lateness: Duration,
}

/// One technician's row. It is redrawn only when it differs.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Row {
    /// In the order of drawing.
    pub fills: Vec<(Fill, Period)>,
    /// In the order driven.
    pub bars: Vec<Bar>,
    /// All zero for someone who stays at home.
    pub totals: Totals,
}

impl Row {
    /// A technician's row in a plan.
    pub fn new(board: &Board, technician: TechnicianIndex) -> Self {
        let who = &board.day[technician];
        let mut fills: Vec<_> = who.hours.iter().map(|&period| (Fill::Hours, period)).collect();
        let Some(route) = board.route(technician) else { return Self { fills, ..Self::default() } };
        let period = |stretch: &Stretch| Period { from: stretch.start, to: stretch.end };
        let drives = route.visits.iter().map(|visit| &visit.drive).chain([&route.drive_back]);
        fills.extend(drives.flat_map(|drive| &drive.stretches).map(|stretch| (Fill::Drive, period(stretch))));
        fills.extend(route.breaks.iter().map(|stretch| (Fill::Break, period(stretch))));
        fills.extend(route.visits.iter().map(|visit| (Fill::Wait, Period { from: visit.arrival, to: visit.start })));
        let overtime = who.overtime.map(|rule| Period { from: rule.after, to: rule.after + route.totals.overtime });
        fills.extend(overtime.map(|period| (Fill::Overtime, period)));
        fills.retain(|(_, period)| period.from < period.to);
        fills.sort();
        let bars = board.visits_of(technician).map(|(task, visit)| Bar {
            task,
            period: Period { from: visit.start, to: visit.end },
            lateness: visit.lateness,
        });
        Self { fills, bars: bars.collect(), totals: route.totals }
    }
}

/// A line between two tasks that are done, of which one waits for the other or both start together.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Link {
    /// The task, row and time at each end.
    pub ends: [(TaskIndex, TechnicianIndex, Time); 2],
    /// Whether they start together.
    pub is_together: bool,
}

/// Every link of a plan.
pub fn links(board: &Board) -> Vec<Link> {
    let link = |first, then, is_together| {
        let ((first_row, earlier), (then_row, later)) = (board.visit(first)?, board.visit(then)?);
        let from = if is_together { earlier.start } else { earlier.end };
        Some(Link { ends: [(first, first_row, from), (then, then_row, later.start)], is_together })
    };
    let waits = board.day.precedences().iter().filter_map(|rule| link(rule.first, rule.then, false));
    let pairs = board.day.together().iter().flat_map(|group| group.windows(2));
    waits.chain(pairs.filter_map(|pair| link(pair[0], pair[1], true))).collect()
}

/// The tasks that any rule ties to this one.
pub fn linked(day: &Day, task: TaskIndex) -> Vec<TaskIndex> {
    let pairs = day.precedences().iter().map(|rule| [rule.first, rule.then]).filter(|pair| pair.contains(&task));
    let groups = day.together().iter().chain(day.same_technician()).filter(|group| group.contains(&task));
    pairs.flatten().chain(groups.flatten().copied()).filter(|&other| other != task).collect()
}

/// Where an arrow key leads from a selection: `across` places along its row, whose head comes first, or `down` rows.
pub fn neighbour(board: &Board, from: Option<Selection>, across: isize, down: isize) -> Option<Selection> {
    let Some(technician) = from.and_then(|from| board.technician_of(from)) else {
        return board.technicians().next().map(Selection::Technician);
    };
    let row = board.technicians().nth(technician.0.checked_add_signed(down)?)?;
    let task = match from? {
        Selection::Technician(_) => board.tasks_of(row).first().copied().filter(|_| across > 0),
        Selection::Task(task) if down != 0 => {
            let start = board.visit(task)?.1.start;
            board.visits_of(row).min_by_key(|(_, visit)| (visit.start - start).0.abs()).map(|(task, _)| task)
        }
        Selection::Task(task) => match board.slot(task)?.order.checked_add_signed(across) {
            Some(order) => Some(*board.tasks_of(row).get(order)?),
            None => None,
        },
    };
    Some(task.map_or(Selection::Technician(row), Selection::Task))
}
