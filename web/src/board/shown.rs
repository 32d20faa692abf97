//! The part of a plan that is on screen: one of its days, or all of them.

use std::collections::{BTreeMap, BTreeSet};

use fieldday::{LocationIndex, Period, Route, ShiftIndex, Task, TaskIndex, TechnicianIndex, Time, Totals, Visit};

use super::{Board, Selection, cover};

/// A shift belongs wholly to its own day, however far past midnight it runs.
#[derive(Clone, Copy)]
pub struct Shown<'a> {
    /// The whole plan.
    pub board: &'a Board,
    /// `None`: all days.
    pub day: Option<u32>,
}

impl<'a> Shown<'a> {
    /// Every shift, by technician.
    pub fn shifts(self) -> impl Iterator<Item = ShiftIndex> + 'a {
        self.board.technicians().flat_map(move |technician| self.shifts_of(technician))
    }

    /// A technician's shifts, in time order.
    pub fn shifts_of(self, technician: TechnicianIndex) -> impl Iterator<Item = ShiftIndex> + 'a {
        let all = self.board.rotas.get(technician.0).into_iter().flatten();
        all.filter(move |&&(day, _)| self.covers(day)).map(|&(_, shift)| shift)
    }

    /// A technician's routes, in time order.
    pub fn routes_of(self, technician: TechnicianIndex) -> impl Iterator<Item = (ShiftIndex, &'a Route)> {
        self.shifts_of(technician).filter_map(move |shift| Some((shift, self.board.route(shift)?)))
    }

    /// A technician's tasks, each with its visit, in time order.
    pub fn visits_of(self, technician: TechnicianIndex) -> impl Iterator<Item = (TaskIndex, &'a Visit)> {
        self.shifts_of(technician).flat_map(move |shift| self.board.visits_of(shift))
    }

    /// The places at which a technician starts or ends.
    pub fn bases_of(self, technician: TechnicianIndex) -> BTreeSet<LocationIndex> {
        let day = &self.board.day;
        self.shifts_of(technician).flat_map(|shift| [day[shift].start, day[shift].end]).flatten().collect()
    }

    /// Every route.
    pub fn routes(self) -> impl Iterator<Item = &'a Route> {
        self.shifts().filter_map(move |shift| self.board.route(shift))
    }

    /// One of the routes' totals, summed.
    pub fn total<T: std::iter::Sum>(self, figure: impl Fn(&Totals) -> T) -> T {
        self.routes().map(|route| figure(&route.totals)).sum()
    }

    /// From the first thing that anyone does to the last.
    pub fn work(self) -> Option<Period> {
        cover(self.routes().flat_map(|route| {
            let breaks = route.breaks.iter().map(|rest| Period { from: rest.start, to: rest.end });
            breaks.chain([Period { from: route.leave, to: route.back }])
        }))
    }

    /// From the earliest of the crew's hours to the latest.
    pub fn hours(self) -> Option<Period> {
        let days = (0..).zip(&self.board.hours).filter(|&(day, _)| self.covers(day));
        cover(days.filter_map(|(_, &hours)| hours))
    }

    /// Who does a task and when, if it is planned here.
    pub fn visit(self, task: TaskIndex) -> Option<(TechnicianIndex, &'a Visit)> {
        self.board.visit(task).filter(|_| self.board.day_of(task).is_some_and(|day| self.covers(day)))
    }

    /// Whose row a selection is on.
    pub fn technician_of(self, selection: Selection) -> Option<TechnicianIndex> {
        match selection {
            Selection::Task(task) => Some(self.visit(task)?.0),
            Selection::Technician(technician) => Some(technician),
        }
    }

    /// Whether a time lies on the day, or in the work of a night that began on it.
    pub fn has_time(self, time: Time) -> bool {
        let is_within = |period: Period| (period.from..=period.to).contains(&time);
        self.covers(time.day())
            || !self.board.day.has_several_days()
            || self.hours().into_iter().chain(self.work()).any(is_within)
    }

    /// The tasks left out that could go here, in the day's order: their times allow it, and someone with their skills
    /// is at work. That does not say that there is room.
    pub fn left_out(self) -> &'a [TaskIndex] {
        let known = self.day.filter(|_| self.board.day.has_several_days());
        match known.and_then(|day| self.board.left_out_by_day.get(day as usize)) {
            Some(tasks) => tasks.get_or_init(|| self.find_left_out()),
            None => &self.board.left_out,
        }
    }

    /// Whether a task is planned here, or is left out and could go here.
    pub fn has_task(self, task: TaskIndex) -> bool {
        self.visit(task).is_some() || self.left_out().binary_search(&task).is_ok()
    }

    fn covers(self, day: u32) -> bool {
        self.day.is_none_or(|shown| shown == day)
    }

    fn find_left_out(self) -> Vec<TaskIndex> {
        let Board { day, scenario, left_out, .. } = self.board;
        let to_come = |hours: Period| Period { from: hours.from.max(scenario.now().unwrap_or(hours.from)), ..hours };
        let Some(hours) = self.hours().map(to_come).filter(|hours| hours.from < hours.to) else { return Vec::new() };
        let crew: Vec<_> = self.shifts().filter(|&shift| super::working_time(&day[shift]).0 > 0).collect();
        // Many tasks need the same skills, so the crew is gone through once for each set of them.
        let mut known = BTreeMap::new();
        let mut has_someone = |task: &'a Task| {
            let named = task.appointment.technician.or(task.pin.technician);
            let is_able = |&shift: &ShiftIndex| {
                let has =
                    |(skill, &level): (&String, &u32)| day[shift].skills.get(skill).map_or(0, |&own| own) >= level;
                named.is_none_or(|named| named == shift.technician) && task.skills.iter().all(has)
            };
            *known.entry((named, &task.skills)).or_insert_with(|| crew.iter().any(is_able))
        };
        left_out.iter().copied().filter(|&task| is_open(&day[task], hours) && has_someone(&day[task])).collect()
    }
}

/// Whether a task's own times let it start within these hours.
pub(super) fn is_open(task: &Task, hours: Period) -> bool {
    let meets = |starts: Period| starts.from < hours.to && hours.from <= starts.to;
    if let Some(start) = task.appointment.start.or(task.pin.start) {
        return meets(Period { from: start, to: start });
    }
    let starts = |window: &Period| Period { from: window.from, to: window.to - task.duration };
    task.windows.as_ref().is_none_or(|windows| windows.iter().map(starts).any(meets))
        && task.start_windows.as_ref().is_none_or(|windows| windows.iter().copied().any(meets))
}
