//! Why a task cannot be done on the days on which it may go, and a day on which it could.

use crate::explain::trip::Trip;
use crate::explain::{Explainer, words};
use crate::model::{Duration, Period, Periods, ShiftIndex, Task, TaskIndex, Time};

/// Another day is looked for among this many shifts: those nearest to the task's own days.
const SHIFTS_TRIED: usize = 12;

/// A set of days. Bit `i` is day `i`, and no time of a file lies past the last bit.
#[derive(Clone, Copy)]
pub(super) struct Days(u64);

impl Days {
    /// Those that the periods reach into. One that ends at midnight does not reach into the next day.
    pub(super) fn of<'p>(periods: impl IntoIterator<Item = &'p Period>) -> Self {
        let days = periods.into_iter().flat_map(|it| it.from.day()..=it.from.max(it.to - Duration(1)).day());
        Self(days.fold(0, |set, day| set | 1 << day.min(u64::BITS - 1)))
    }

    /// Those that its own times allow. `None` if it has no times, or they contradict each other.
    pub(super) fn open_to(task: &Task) -> Option<Self> {
        let fixed = [task.appointment.start, task.pin.start].into_iter().flatten();
        let fixed = fixed.map(|start| Self::of(&[Period { from: start, to: start }]));
        let windows = [&task.windows, &task.start_windows].into_iter().flatten();
        let windows = windows.filter(|_| task.appointment.start.is_none()).map(|windows| Self::of(windows.iter()));
        fixed.chain(windows).reduce(|a, b| Self(a.0 & b.0)).filter(|days| days.0 != 0)
    }

    pub(super) fn meets(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    fn iter(self) -> impl Iterator<Item = u32> {
        (0..u64::BITS).filter(move |day| self.0 >> day & 1 == 1)
    }
}

impl Explainer<'_> {
    /// Those of the `staff` that are not over, lie on the task's days and are not off; or why there are none.
    pub(super) fn on_its_days(&self, index: TaskIndex, mut staff: Vec<ShiftIndex>) -> Result<Vec<ShiftIndex>, String> {
        let (day, task) = (self.day, &self.day[index]);
        let now = day.past.as_ref().and_then(|past| past.now);
        staff.retain(|&shift| day[shift].hours.span().is_some_and(|hours| Some(hours.to) > now));
        if staff.is_empty() {
            return Err("Nobody who may do it has a shift left.".to_owned());
        }
        let Some(days) = Days::open_to(task) else { return self.not_off(task, staff, "") };
        let is_then = |&shift: &ShiftIndex| days.meets(Days::of(day[shift].hours.iter()));
        let (then, other_days): (Vec<_>, Vec<_>) = staff.into_iter().partition(is_then);
        let only = || format!("It can go only on {}", words::list(days.iter().map(|it| day.day_name(it))));
        let reason = if then.is_empty() {
            let is_to_come = |&shift: &ShiftIndex| day[shift].hours.span().map(|hours| hours.to) > now;
            let working: Vec<_> = day.shifts().filter(is_then).filter(is_to_come).collect();
            let who = match self.missing_skills(task, &working) {
                _ if working.is_empty() => "nobody has a shift left then".to_owned(),
                Some(skills) => format!("nobody with {skills} works then"),
                None => "nobody who works then may do it".to_owned(),
            };
            let is_closed = !day.shifts().any(|shift| is_then(&shift));
            format!("{}, and {}.", only(), if is_closed { "nobody works then" } else { &who })
        } else {
            match self.not_off(task, then, " then") {
                Ok(staff) => return Ok(staff),
                Err(reason) => format!("{}. {reason}", only()),
            }
        };
        Err(reason + &self.on_another_day(index, days, other_days).unwrap_or_default())
    }

    /// Names the nearest of these shifts in which the task could be done, were it free of its own times.
    fn on_another_day(&self, task: TaskIndex, days: Days, mut shifts: Vec<ShiftIndex>) -> Option<String> {
        let day = self.day;
        shifts.retain(|&shift| self.off(shift, &day[task]).is_none());
        shifts.sort_by_cached_key(|&shift| days.iter().map(|it| it.abs_diff(day.day_of(shift))).min());
        shifts.into_iter().take(SHIFTS_TRIED).find_map(|shift| {
            let free = self.direct_trip(shift, task)?.changed(|Trip { task, .. }| {
                (task.windows, task.start_windows, task.appointment.start, task.pin.start) = Default::default();
            });
            let other = words::time(free.clone().starts()?.first).day();
            let all_day = Period { from: Time::midnight(other), to: Time::midnight(other + 1) - Duration(1) };
            let works = free.changed(|trip| trip.task.start_windows = Some(Periods::merged(vec![all_day]))).works();
            let (who, other) = (self.who(shift.technician), day.day_name(other));
            works.then(|| format!(" {who} could do it if it could go on {other}."))
        })
    }
}
