//! Several days of a tiny day: shifts, and what ties the tours of one person together.

use super::tiny::{Pay, Period, Rest, Tiny, Worker};

pub(crate) const DAY: i64 = 24 * 3600;

/// Its times count from the midnight of its day, and what is `None` is the worker's.
#[derive(Clone, Default)]
pub(crate) struct Shift {
    pub day: i64,
    pub hours: Option<Vec<Period>>,
    pub start: Option<usize>,
    pub end: Option<usize>,
    pub breaks: Option<Vec<Rest>>,
    pub overtime: Option<(i64, f64)>,
    pub fixed_cost: Option<f64>,
    pub territories: Option<[Option<f64>; 2]>,
    /// These two are as a worker's, and count from day 0.
    pub past_visits: Vec<(usize, i64)>,
    pub past_breaks: Vec<(usize, i64)>,
}

/// An amount of duty from a first to a last day. Without them, it is for all days and stands alone.
#[derive(Clone, Copy)]
pub(crate) struct Total {
    pub days: Option<(i64, i64)>,
    pub duration: i64,
}

impl Total {
    pub(crate) fn covers(&self, day: i64) -> bool {
        self.days.is_none_or(|(first, last)| first <= day && day <= last)
    }
}

#[derive(Clone)]
pub(crate) struct Continuity {
    pub tasks: Vec<usize>,
    pub cost: f64,
    pub known: Option<Vec<usize>>,
}

/// Whose shift a worker of [`Tiny::by_shift`] is.
#[derive(Clone, Copy)]
pub(crate) struct Origin {
    pub person: usize,
    /// In their list of shifts, if they have one.
    pub position: Option<usize>,
    pub day: i64,
}

pub(crate) fn span(hours: &[Period]) -> Option<Period> {
    hours.iter().copied().reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))
}

impl Worker {
    /// What `contracted` holds, in either form.
    pub(crate) fn contracts(&self) -> Vec<Total> {
        self.pay
            .contracted
            .map_or_else(|| self.contracts_by_days.clone(), |duration| vec![Total { days: None, duration }])
    }

    /// They as they work this shift, with times from day 0 and no contract.
    fn during(&self, shift: &Shift) -> Self {
        let later = |(from, to): Period| (from + shift.day * DAY, to + shift.day * DAY);
        let hours = shift.hours.as_ref().unwrap_or(&self.hours);
        let fits = |rest: &&Rest| {
            let (earliest, latest) = rest.start_window;
            span(hours).is_some_and(|(from, to)| earliest.max(from) <= latest.min(to - rest.length))
        };
        let breaks = shift.breaks.clone().unwrap_or_else(|| self.breaks.iter().filter(fits).copied().collect());
        Self {
            hours: hours.iter().copied().map(later).collect(),
            start: shift.start.or(self.start),
            end: shift.end.or(self.end),
            breaks: breaks.into_iter().map(|rest| Rest { start_window: later(rest.start_window), ..rest }).collect(),
            overtime: shift.overtime.or(self.overtime).map(|(after, cost)| (after + shift.day * DAY, cost)),
            fixed_cost: shift.fixed_cost.unwrap_or(self.fixed_cost),
            pay: Pay { territories: shift.territories.or(self.pay.territories), contracted: None, ..self.pay },
            past_visits: shift.past_visits.clone(),
            past_breaks: shift.past_breaks.clone(),
            contracts_by_days: self.contracts(),
            shifts: None,
            ..self.clone()
        }
    }
}

impl Tiny {
    /// The same day with a worker for each shift, in the order of the file. It has no file of its own.
    pub(crate) fn by_shift(&self) -> Self {
        let mut crew = Vec::new();
        for (person, who) in self.crew.iter().enumerate() {
            let origin = |position, day| Some(Origin { person, position, day });
            let Some(shifts) = &who.shifts else {
                crew.push(Worker { origin: origin(None, 0), ..who.clone() });
                continue;
            };
            let worked = |(position, shift): (usize, &Shift)| Worker {
                origin: origin(Some(position), shift.day),
                ..who.during(shift)
            };
            crew.extend(shifts.iter().enumerate().map(worked));
        }
        for who in &mut crew {
            if span(&who.hours).zip(who.off_until).is_some_and(|(hours, back)| back <= hours.0) {
                who.off_from = None;
            }
        }
        Self { crew, ..self.clone() }
    }

    /// Whose shift this worker is, which on an ordinary day is their own.
    pub(crate) fn origin(&self, who: usize) -> Origin {
        self.crew[who].origin.unwrap_or(Origin { person: who, position: None, day: 0 })
    }
}
