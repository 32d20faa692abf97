//! A day of one shift and one task, small enough to change and compile again for each question.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::duty::{self, Share};
use super::reach::Drives;
use crate::model::{
    Break, Day, Duration, DutyTotals, Fixing, Leg, Location, LocationIndex, Matrices, Past, Period, Profile,
    ProfileIndex, Progress, ShiftIndex, Task, TaskIndex, Technician, TechnicianIndex, Term, Tie, Time, Travel, Weights,
};
use crate::problem::{Problem, Starts};
use crate::routes::RouteTimer;

const START: LocationIndex = LocationIndex(0);
const SITE: LocationIndex = LocationIndex(1);
const END: LocationIndex = LocationIndex(2);

/// A technician who may do a task goes there, does it and comes back.
#[derive(Clone)]
pub(super) struct Trip {
    /// As they work this one shift, with no `shifts` and none of the totals that are the person's.
    pub(super) who: Technician,
    /// What the past leaves of their limit on total duty.
    pub(super) total: Option<Share>,
    pub(super) bounds: Bounds,
    pub(super) task: Task,
    pub(super) out: Leg,
    pub(super) back: Leg,
    /// What is spent at the site before the task, which is nothing for someone who starts there.
    pub(super) setup: Duration,
    pub(super) now: Option<Time>,
    pub(super) progress: Progress,
    /// Those about time.
    pub(super) ties: Vec<Tie>,
}

/// How far the times of a shift can be changed in its file, and what else would change with them.
#[derive(Clone)]
pub(super) struct Bounds {
    /// No time of the shift can be written before this.
    pub(super) midnight: Time,
    /// Hours beyond this would overlap another shift, or lose the shift to sickness.
    pub(super) hours: Period,
    /// The person's usual breaks that the shift's hours are too short for.
    pub(super) untaken: Vec<Break>,
}

impl Bounds {
    fn of(day: &Day, shift: ShiftIndex) -> Self {
        let (person, midnight) = (&day[shift.technician], Time::midnight(day.day_of(shift)));
        let own = day[shift].hours.span().unwrap_or(Period { from: midnight, to: midnight });
        let others = day.shifts_of(shift.technician).filter(|&it| it != shift).filter_map(|it| day[it].hours.span());
        let back = person.off_until.filter(|&until| until <= own.from);
        let from = others.clone().map(|it| it.to).filter(|&to| to <= own.from).chain(back).fold(midnight, Time::max);
        let to = others.map(|it| it.from).filter(|&from| own.to <= from).fold(Time::LATEST, Time::min);
        let inherits = person.shifts.get(shift.position).is_some_and(|own| own.breaks.is_none());
        let that_day = |rule: &Break| {
            let [from, to] = [rule.start_window.from, rule.start_window.to].map(|time| midnight + (time - Time(0)));
            Break { start_window: Period { from, to }, ..*rule }
        };
        let untaken = person.breaks.iter().map(that_day).filter(|rule| inherits && !rule.fits(own)).collect();
        Self { midnight, hours: Period { from, to }, untaken }
    }
}

impl Trip {
    /// `None` if there is no way there or back.
    pub(super) fn new(day: &Day, shift: ShiftIndex, index: TaskIndex, [out, back]: Drives) -> Option<Self> {
        let (who, task) = (&day[shift], &day[index]);
        let ties = day.ties(index).iter().filter(|tie| matches!(tie.term, Term::Starts(_) | Term::Ends(_)));
        let anyone = |fixing: Fixing| Fixing { technician: None, ..fixing };
        Some(Self {
            out: out?,
            back: back?,
            setup: day.setup(who.start, task.location),
            now: day.past.as_ref().and_then(|past| past.now),
            progress: day.progress(shift),
            total: Share::after_the_past(day, shift),
            bounds: Bounds::of(day, shift),
            ties: ties.copied().collect(),
            who: Technician {
                id: String::new(),
                name: None,
                extra: None,
                start: Some(START),
                end: Some(END),
                profile: ProfileIndex(0),
                skills: BTreeMap::new(),
                territories: None,
                locked: false,
                contracted: DutyTotals::default(),
                max_total_duty: DutyTotals::default(),
                off_from: who.off(),
                off_until: None,
                ..who.clone()
            },
            task: Task {
                id: String::new(),
                name: None,
                extra: None,
                location: SITE,
                skills: BTreeMap::new(),
                banned: Vec::new(),
                preferred: BTreeMap::new(),
                appointment: anyone(task.appointment),
                pin: anyone(task.pin),
                ..task.clone()
            },
        })
    }

    pub(super) fn changed(&self, change: impl FnOnce(&mut Self)) -> Self {
        let mut trip = self.clone();
        change(&mut trip);
        trip
    }

    pub(super) fn without_limits(&self) -> Self {
        self.changed(|Self { who, total, .. }| {
            *total = None;
            (who.capacity, who.max_tasks, who.max_driving, who.max_km, who.max_duty) = Default::default();
        })
    }

    pub(super) fn works(self) -> bool {
        let problem = self.compile();
        problem.list.jobs.first().is_some_and(|job| RouteTimer::default().value(&problem.classes[0], [job]).is_some())
    }

    /// When the task could start, breaks aside.
    pub(super) fn starts(self) -> Option<Starts> {
        self.compile().list.jobs.pop().map(|job| job.starts)
    }

    fn compile(mut self) -> Problem {
        self.who.max_duty = duty::longest(self.who.max_duty, self.total);
        let (mut durations, mut distances) = (vec![None; 9], vec![0; 9]);
        let entry = |amount: i64| u32::try_from(amount).unwrap_or(u32::MAX);
        for (from, to, leg) in [(START, SITE, self.out), (SITE, END, self.back)] {
            durations[3 * from.0 + to.0] = Some(entry(leg.duration.0));
            distances[3 * from.0 + to.0] = entry(leg.distance.0);
        }
        let travel = Travel::Matrices(Arc::new(Matrices { durations, distances: Some(distances) }));
        let ties = [(TaskIndex(0), self.ties)].into();
        let past = Past {
            now: self.now,
            shifts: [(ShiftIndex::first(TechnicianIndex(0)), self.progress)].into(),
            ties,
            ..Past::default()
        };
        let mut locations = vec![Location::default(); 3];
        locations[SITE.0].setup = self.setup;
        Problem::new(Arc::new(Day {
            currency: None,
            past: Some(Box::new(past)),
            name: None,
            date: None,
            identity: None,
            extra: None,
            weights: Weights::default(),
            locations,
            profiles: vec![Profile { name: String::new(), travel }],
            technicians: vec![self.who],
            tasks: vec![self.task],
            precedences: Vec::new(),
            same_technician: Vec::new(),
            together: Vec::new(),
            continuity: Vec::new(),
            last_day: 0,
        }))
    }
}
