//! From a pointer's time, or a key, to an aim.

use fieldday::{Duration, Span, TechnicianIndex, Time};

use super::{Aim, Grip, Hand};

/// Planners choose times to five minutes.
const GRID: i64 = 300;

/// What a key asks of the task in hand. A number is a direction: 1 or -1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    /// Five minutes later or earlier.
    Along(i64),
    /// A row down or up.
    Across(isize),
    /// The next or last legal slot, on whichever row.
    Slot(i64),
    /// The best slot of this row.
    Best,
    /// Five minutes longer or shorter.
    Stretch(i64),
    /// Not today.
    Out,
}

/// The nearest multiple of five minutes, from midnight on.
pub fn round(time: Time) -> Time {
    Time((time.0 + GRID / 2).div_euclid(GRID).max(0) * GRID)
}

/// The next multiple of five minutes in a direction, from midnight on.
pub fn step(time: Time, direction: i64) -> Time {
    Time((((time.0 * direction).div_euclid(GRID) + 1) * GRID * direction).max(0))
}

impl Hand {
    /// Where the task is when the keyboard takes it: at home, or else in the best slot that there is.
    pub fn first_aim(&self) -> Aim {
        if self.grip() == Grip::Edge {
            return Aim::Length(self.length());
        }
        let best = || self.spans.iter().max_by(|one, other| one.first.cost.change.total_cmp(&other.first.cost.change));
        let home = self.home().map(|(row, period)| Aim::Start(row, period.from));
        let anyone = || best().map(|span| span.first.technician).or(self.board.technicians().next());
        home.or_else(|| anyone().map(Aim::BestSlot)).unwrap_or_default()
    }

    /// The aim of a task that is held so as to start at about this time.
    pub fn starting_near(&self, technician: TechnicianIndex, time: Time) -> Aim {
        let distance = |start: &Time| (*start - time).0.abs();
        let odd = self.odd_starts(technician).filter(|start| distance(start) <= GRID / 2).min_by_key(distance);
        Aim::Start(technician, odd.unwrap_or(round(time)))
    }

    /// The aim of an edge that is pulled so as to end at about this time.
    pub fn ending_near(&self, time: Time) -> Aim {
        let Some((technician, period)) = self.home() else { return Aim::Nowhere };
        let pull = (time - period.to).0;
        let pace = if self.is_under_way() { 100 } else { self.board.day[technician].pace.into() };
        let length = round(Time(self.length().0 + pull * 100 / pace)).0.max(GRID);
        Aim::Length(if pull.abs() < GRID / 2 { self.length() } else { Duration(length) })
    }

    /// Where a key leads from an aim.
    pub fn stepped(&self, aim: Aim, key: Step) -> Aim {
        let stretched = |direction| {
            let length = if let Aim::Length(length) = aim { length } else { self.length() };
            let next = step(Time(length.0), direction).0;
            self.home().map(|_| Aim::Length(if next < GRID { length } else { Duration(next) }))
        };
        let next = match (self.grip(), key) {
            (_, Step::Stretch(direction)) | (Grip::Edge, Step::Along(direction)) => stretched(direction),
            (Grip::Edge, _) => None,
            (_, Step::Out) => Some(Aim::LeftOut),
            (_, Step::Best) => self.place(aim).map(|(row, _)| Aim::BestSlot(row)),
            (_, Step::Along(direction)) => self.along(aim, direction),
            (_, Step::Across(direction)) => self.across(aim, direction),
            (_, Step::Slot(direction)) => self.next_slot(aim, direction),
        };
        next.unwrap_or(aim)
    }

    fn along(&self, aim: Aim, direction: i64) -> Option<Aim> {
        let (row, from) = self.place(aim)?;
        let ahead = |start: &Time| (*start - from).0 * direction;
        let starts = self.odd_starts(row).chain([step(from, direction)]);
        starts.filter(|start| ahead(start) > 0).min_by_key(ahead).map(|start| Aim::Start(row, start))
    }

    fn across(&self, aim: Aim, direction: isize) -> Option<Aim> {
        let (row, start) = self.place(aim)?;
        let row = self.board.technicians().nth(row.0.checked_add_signed(direction)?)?;
        Some(if matches!(aim, Aim::BestSlot(_)) { Aim::BestSlot(row) } else { self.starting_near(row, start) })
    }

    /// After the last slot comes the first.
    fn next_slot(&self, aim: Aim, direction: i64) -> Option<Aim> {
        let here = self.place(aim)?;
        let slots =
            self.spans.iter().map(|span| (span.first.technician, round_start(span).unwrap_or(span.starts.from)));
        let (row, start) = match direction > 0 {
            true => slots.min_by_key(|&slot| (slot <= here, slot)),
            false => slots.max_by_key(|&slot| (slot < here, slot)),
        }?;
        Some(Aim::Start(row, start))
    }

    /// The row and start from which a key moves on.
    fn place(&self, aim: Aim) -> Option<(TechnicianIndex, Time)> {
        let aim = if aim.target().is_some() { aim } else { self.first_aim() };
        let target = aim.target()?;
        let start = (target.start)
            .or_else(|| Some(self.lifted.as_ref()?.preview(target)?.start))
            .or_else(|| Some(self.home()?.1.from))
            .or_else(|| Some(self.board.hours()?.from));
        Some((target.technician, start.unwrap_or_default()))
    }

    /// The starts on a row that rounding would put out of reach: the task's own, and those of the tightest slots.
    fn odd_starts(&self, technician: TechnicianIndex) -> impl Iterator<Item = Time> {
        let tight = self.spans.iter().filter(|span| round_start(span).is_none());
        let home = self.home().map(|(row, period)| (row, period.from));
        let starts = tight.map(|span| (span.first.technician, span.starts.from)).chain(home);
        starts.filter(move |&(row, _)| row == technician).map(|(_, start)| start)
    }
}

/// The first multiple of five minutes among a span's starts.
fn round_start(span: &Span) -> Option<Time> {
    Some(step(span.starts.from - Duration(1), 1)).filter(|&start| start <= span.starts.to)
}
