//! From a pointer's time, or a key, to an aim.

use fieldday::{Duration, Span, Time};

use super::{Aim, Grip, Hand, workday};
use crate::board::Workday;

/// Planners choose times to five minutes.
const GRID: i64 = 300;

/// What a key asks of the task in hand. A number is a direction: 1 or -1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    /// Five minutes later or earlier. Where all days are shown, the next or last cell of the row.
    Along(i64),
    /// A row down or up.
    Across(isize),
    /// The next or last legal slot, on whichever row.
    Slot(i64),
    /// The best slot of the next or last day.
    Day(i64),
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
    /// Where the task is when the keyboard takes it: at home if that is on screen, or else in the best slot there.
    pub fn first_aim(&self, shown: Option<u32>) -> Aim {
        if self.grip() == Grip::Edge {
            return Aim::Length(self.length());
        }
        let best = || match shown {
            Some(day) => {
                let slots = self.spans(day).iter().map(|span| &span.first);
                slots.max_by(|one, other| one.cost.change.total_cmp(&other.cost.change)).map(workday)
            }
            None => self.free_days().next(),
        };
        let first = self.board.technicians().next().map(|technician| Workday { technician, day: shown.unwrap_or(0) });
        let home = self.home().filter(|(row, _)| shown.is_none_or(|day| day == row.day));
        home.map(|(row, period)| Aim::Start(row, period.from))
            .or_else(|| best().or(first).map(Aim::BestSlot))
            .unwrap_or_default()
    }

    /// The aim of a task that is held so as to start at about this time.
    pub fn starting_near(&self, row: Workday, time: Time) -> Aim {
        let distance = |start: &Time| (*start - time).0.abs();
        let odd = self.odd_starts(row).filter(|start| distance(start) <= GRID / 2).min_by_key(distance);
        Aim::Start(row, odd.unwrap_or(round(time)))
    }

    /// The aim of an edge that is pulled so as to end at about this time.
    pub fn ending_near(&self, time: Time) -> Aim {
        let Some((Workday { technician, .. }, period)) = self.home() else { return Aim::Nowhere };
        let pull = (time - period.to).0;
        let pace = if self.is_under_way() { 100 } else { self.board.day[technician].pace.into() };
        let length = round(Time(self.length().0 + pull * 100 / pace)).0.max(GRID);
        Aim::Length(if pull.abs() < GRID / 2 { self.length() } else { Duration(length) })
    }

    /// Where a key leads from an aim, with this day on screen or with all of them.
    pub fn stepped(&self, aim: Aim, key: Step, shown: Option<u32>) -> Aim {
        let stretched = |direction| {
            let length = if let Aim::Length(length) = aim { length } else { self.length() };
            let next = step(Time(length.0), direction).0;
            self.home().map(|_| Aim::Length(if next < GRID { length } else { Duration(next) }))
        };
        let next = match (self.grip(), key) {
            (_, Step::Stretch(direction)) | (Grip::Edge, Step::Along(direction)) => stretched(direction),
            (Grip::Edge, _) => None,
            (_, Step::Out) => Some(Aim::LeftOut),
            (_, Step::Day(direction)) => self.next_day(aim, direction, shown).map(Aim::Day),
            _ => self.place(aim, shown).and_then(|here| match (key, shown) {
                (Step::Along(direction), Some(_)) => self.along(here, direction),
                (Step::Along(direction), None) => {
                    Some(Aim::BestSlot(Workday { day: self.next_day(aim, direction, shown)?, ..here.0 }))
                }
                (Step::Across(direction), _) => {
                    self.across(here, direction, shown.is_some() && !matches!(aim, Aim::BestSlot(_) | Aim::Day(_)))
                }
                (Step::Slot(direction), Some(_)) => self.next_slot(here, direction),
                (Step::Slot(direction), None) => after(self.free_days(), here.0, direction).map(Aim::BestSlot),
                _ => Some(Aim::BestSlot(here.0)),
            }),
        };
        next.unwrap_or(aim)
    }

    fn along(&self, (row, from): (Workday, Time), direction: i64) -> Option<Aim> {
        let ahead = |start: &Time| (*start - from).0 * direction;
        let starts = self.odd_starts(row).chain([step(from, direction)]);
        starts.filter(|start| ahead(start) > 0).min_by_key(ahead).map(|start| Aim::Start(row, start))
    }

    fn across(&self, (row, start): (Workday, Time), direction: isize, keeps_start: bool) -> Option<Aim> {
        let technician = self.board.technicians().nth(row.technician.0.checked_add_signed(direction)?)?;
        let row = Workday { technician, ..row };
        Some(if keeps_start { self.starting_near(row, start) } else { Aim::BestSlot(row) })
    }

    fn next_day(&self, aim: Aim, direction: i64, shown: Option<u32>) -> Option<u32> {
        let day = aim.day().or(shown).or_else(|| self.first_aim(shown).day())?;
        u32::try_from(i64::from(day) + direction).ok().filter(|&day| day < self.board.day.day_count())
    }

    fn next_slot(&self, here: (Workday, Time), direction: i64) -> Option<Aim> {
        let spans = self.spans(here.0.day).iter();
        let slots = spans.map(|span| (workday(&span.first), round_start(span).unwrap_or(span.starts.from)));
        after(slots, here, direction).map(|(row, start)| Aim::Start(row, start))
    }

    /// The row and start from which a key moves on.
    fn place(&self, aim: Aim, shown: Option<u32>) -> Option<(Workday, Time)> {
        let aim = if aim.day().is_some() { aim } else { self.first_aim(shown) };
        if let Aim::Start(row, start) = aim {
            return Some((row, start));
        } else if let Some(slot) = self.preview(aim) {
            return Some((workday(&slot), slot.start));
        }
        let (day, home) = (aim.day()?, self.home());
        let technician = aim.workday().or(home.map(|(row, _)| row)).map(|row| row.technician);
        let technician = technician.or(self.board.technicians().next())?;
        let start =
            home.filter(|(row, _)| row.day == day).map(|(_, period)| period).or(self.board.on(Some(day)).hours());
        Some((Workday { technician, day }, start.map_or(Time::midnight(day), |period| period.from)))
    }

    /// The starts on a row that rounding would put out of reach: the task's own, and those of the tightest slots.
    fn odd_starts(&self, on: Workday) -> impl Iterator<Item = Time> {
        let tight = self.spans(on.day).iter().filter(|span| round_start(span).is_none());
        let home = self.home().map(|(row, period)| (row, period.from));
        let starts = tight.map(|span| (workday(&span.first), span.starts.from)).chain(home);
        starts.filter(move |&(row, _)| row == on).map(|(_, start)| start)
    }
}

/// The next of some places in a direction. After the last comes the first.
fn after<T: Copy + Ord>(places: impl Iterator<Item = T>, here: T, direction: i64) -> Option<T> {
    match direction > 0 {
        true => places.min_by_key(|&place| (place <= here, place)),
        false => places.max_by_key(|&place| (place < here, place)),
    }
}

/// The first multiple of five minutes among a span's starts.
fn round_start(span: &Span) -> Option<Time> {
    Some(step(span.starts.from - Duration(1), 1)).filter(|&start| start <= span.starts.to)
}
