//! The next day: what this one leaves undone, or, of several days, all but the first.

mod horizon;
mod links;
mod outcome;
mod rest;
mod warnings;

use chrono::{Datelike, NaiveDate};
use outcome::Outcome;

use super::Scenario;
use crate::check::StatedPlan;
use crate::model::{Day, Deadline, Duration, Fixing, Precedence, Task, TaskIndex, Technician, Time, Weights};

/// The end of the day that a roll drops.
const MIDNIGHT: Time = Time(Duration::DAY.0);

/// An overdue task's value rises by at least this share, and by at least 1.
const LEAST_RISE: f64 = 0.1;

/// The most that a day file may give as a value.
const MOST_VALUE: f64 = 1e15;

/// The earliest day that a day file may give as a deadline.
const EARLIEST_DEADLINE: i32 = -1_000_000;

impl Scenario {
    /// The day after this one: see [`Day::rolled`].
    pub fn next_day(&self) -> Day {
        self.day.rolled(&self.stated())
    }
}

impl Day {
    /// Whether anyone has a shift after day 0, so that a [roll](Day::rolled) moves the horizon on.
    pub fn has_later_shifts(&self) -> bool {
        self.shifts().any(|shift| self.day_of(shift) > 0)
    }

    /// The next day, with the tasks that failed, are still under way or that the plan leaves out, and the links among
    /// them. An absence at a place is not carried. Without a date to tell it from this day, it gets another identity.
    ///
    /// Pins, locks, skips, appointed starts, `actual` and `off_from` are cleared. A `due` comes 24 hours nearer. Once it
    /// has passed it goes, and the task's value rises by what its lateness had cost by midnight.
    ///
    /// A day that [has later shifts](Day::has_later_shifts) only loses those of day 0 and the tasks done in them. All
    /// else comes a day nearer. Duty that was worked comes off the totals, and a link to a finished task becomes a
    /// window or a ban. See also [`Day::roll_warnings`] and [`Scenario::after_roll`].
    pub fn rolled(&self, plan: &StatedPlan) -> Day {
        Outcome::of(self, plan).next_day()
    }
}

impl Outcome<'_> {
    fn next_day(&self) -> Day {
        let day = self.day;
        let mut next = Day { date: day.date().and_then(day_after), tasks: Vec::new(), ..day.clone() };
        next.identity = match &next.date {
            _ if self.moves_on => Some(day.identity_a_day_on()),
            Some(_) => day.first_day().identity.map(str::to_owned),
            None => Some(identity_after(&day.identity.clone().unwrap_or_else(|| fingerprint(day)))),
        };
        let mut moved = vec![None; day.tasks.len()];
        for index in (0..day.tasks.len()).map(TaskIndex).filter(|&task| self.is_carried(task)) {
            moved[index.0] = Some(TaskIndex(next.tasks.len()));
            let mut task = if self.moves_on { self.task_a_day_nearer(index) } else { cleared(&day[index]) };
            bring_dues_nearer(&mut task, day.weights, self.later_visit(index).is_some());
            next.tasks.push(task);
        }
        let link =
            |link: &Precedence| Some(Precedence { first: moved[link.first.0]?, then: moved[link.then.0]?, ..*link });
        next.precedences = day.precedences.iter().filter(|link| !self.has_served(link)).filter_map(link).collect();
        let follow = |list: &mut Vec<TaskIndex>| *list = list.iter().filter_map(|task| moved[task.0]).collect();
        for lists in [&mut next.same_technician, &mut next.together] {
            lists.iter_mut().for_each(follow);
            lists.retain(|list| list.len() > 1);
        }
        for list in &mut next.continuity {
            list.known = self.faces(list);
            follow(&mut list.tasks);
        }
        next.continuity.retain(|list| !list.tasks.is_empty());
        if self.moves_on {
            next.technicians = self.crew_a_day_nearer();
            self.bind(&mut next);
        } else {
            for who in &mut next.technicians {
                (who.off_from, who.locked) = (who.off_from.filter(|_| who.off_until.is_some()), false);
                bring_absence_nearer(who);
            }
        }
        next.resolve_shifts();
        next
    }
}

/// The task without what held only for today.
fn cleared(task: &Task) -> Task {
    let appointment = Fixing { start: None, ..task.appointment };
    Task { appointment, pin: Fixing::default(), skip: false, actual: None, ..task.clone() }
}

/// A time counted from the next day. One that has passed by then becomes its first instant.
fn nearer(time: Time) -> Time {
    time.max(MIDNIGHT) - Duration::DAY
}

fn bring_absence_nearer(who: &mut Technician) {
    let goes_on = who.off_until.is_none_or(|until| until > MIDNIGHT);
    [who.off_from, who.off_until] = [who.off_from, who.off_until].map(|time| time.filter(|_| goes_on).map(nearer));
}

/// A task that `is_planned` on a later day stays due, so that nothing is gained by putting it off further.
fn bring_dues_nearer(task: &mut Task, weights: Weights, is_planned: bool) {
    task.deadline = task.deadline.map(|it| Deadline { day: (it.day - 1).max(EARLIEST_DEADLINE), ..it });
    // A lateness that grew day by day would in the end make the task not worth doing.
    if let Some(due) = task.due.take_if(|due| *due < MIDNIGHT && !is_planned) {
        let cost = weights.lateness * task.lateness_weight * (MIDNIGHT - due).minutes();
        let rise = if weights.served > 0.0 { cost / weights.served } else { 0.0 };
        task.value = (task.value + rise.max(LEAST_RISE * task.value).max(1.0).ceil()).min(MOST_VALUE);
    }
    task.due = task.due.map(nearer);
}

/// Stands in for an identity. It is the same for each roll of a day, and seldom that of another day (FNV-1a).
fn fingerprint(day: &Day) -> String {
    let labels = day.tasks.iter().map(Task::label).chain(day.locations.iter().map(|place| &*place.id));
    let step = |hash: u32, byte: u8| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193);
    format!("{:08x}", labels.flat_map(str::bytes).fold(0x811c_9dc5, step))
}

/// `a+1` follows `a`, and `a+2` follows that.
fn identity_after(identity: &str) -> String {
    let counted = identity.rsplit_once('+').and_then(|(first, days)| Some((first, days.parse::<u32>().ok()?)));
    let (first, days) = counted.unwrap_or((identity, 0));
    format!("{first}+{}", u64::from(days) + 1)
}

/// `None` after the last date that has a year of four digits.
fn day_after(date: &str) -> Option<String> {
    Some(date.parse::<NaiveDate>().ok()?.succ_opt().filter(|next| next.year() <= 9999)?.to_string())
}
