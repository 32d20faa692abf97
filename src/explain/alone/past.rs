//! Why the day so far rules a task out: the time has passed, people are off, or a linked task went as it did.

use crate::explain::trip::Trip;
use crate::explain::{Explainer, words};
use crate::model::{Duration, Periods, ShiftIndex, Task, TaskIndex, Term, Tie, Time};

impl Explainer<'_> {
    /// What has happened that rules the task out, whoever is on duty.
    pub(super) fn overtaken(&self, index: TaskIndex) -> Option<String> {
        let (task, ties) = (&self.day[index], self.day.ties(index));
        if let Some(tie) = ties.iter().find(|tie| tie.term == Term::Never) {
            return Some(format!("It depends on {}, which failed.", self.what(tie.to.0)));
        }
        let now = self.day.past.as_ref()?.now?;
        let passed = |time: Option<Time>| time.filter(|&time| time < now).map(|time| self.day.time_name(time));
        let closed = |windows: &Option<Periods>| {
            passed(Some(windows.as_ref()?.span()?.to)).filter(|_| task.appointment.start.is_none())
        };
        let by_tie = |tie: &Tie| {
            let last = passed(Some(tie.term.starts(Duration(0))?.to))?;
            let verb = if matches!(tie.term, Term::Ends(_)) { "end" } else { "start" };
            Some(format!("Because of {}, it had to {verb} by {last}", self.what(tie.to.0)))
        };
        let missed = (passed(task.appointment.start).map(|start| format!("Its appointment was at {start}")))
            .or_else(|| passed(task.pin.start).map(|start| format!("It was pinned at {start}")))
            .or_else(|| closed(&task.windows).map(|end| format!("It had to end by {end}")))
            .or_else(|| closed(&task.start_windows).map(|end| format!("It had to start by {end}")))
            .or_else(|| ties.iter().find_map(by_tie))?;
        Some(format!("{missed}, and it is now {}.", self.day.time_name(now)))
    }

    /// Those of the `staff` that its links to past tasks allow, or why there are none.
    pub(super) fn untied(&self, task: TaskIndex, mut staff: Vec<ShiftIndex>) -> Result<Vec<ShiftIndex>, String> {
        for tie in self.day.ties(task) {
            staff.retain(|shift| tie.term.allows(shift.technician));
            let other = self.what(tie.to.0);
            match tie.term {
                Term::By(who) if staff.is_empty() => {
                    let name = self.who(who);
                    return Err(format!("It needs the same technician as {other}, and {name} may not do it."));
                }
                Term::NotBy(who) if staff.is_empty() => {
                    let name = self.who(who);
                    return Err(format!("It must start together with {other}, and nobody but {name} may do it."));
                }
                _ => {}
            }
        }
        Ok(staff)
    }

    /// When the technician goes off, if that is before the task could begin in this shift.
    pub(super) fn off(&self, shift: ShiftIndex, task: &Task) -> Option<Time> {
        let begins = self.day[shift].hours.span()?.from.max(self.day.progress(shift).free_from);
        self.day[shift].off().filter(|&off| off < begins + task.duration.min(Duration(1)))
    }

    /// `from 10:00`, with its end if it has one.
    fn time_off(&self, shift: ShiftIndex, from: Time) -> String {
        let until = self.day[shift].off_until.map(|until| format!(" until {}", self.day.time_name(until)));
        format!("from {}{}", self.day.time_name(from), until.unwrap_or_default())
    }

    /// Those of the `staff` that are not off, or why there are none. `then` says that other days are left aside.
    pub(super) fn not_off(&self, task: &Task, staff: Vec<ShiftIndex>, then: &str) -> Result<Vec<ShiftIndex>, String> {
        let (mut gone, there): (Vec<_>, Vec<_>) = staff.into_iter().partition(|&it| self.off(it, task).is_some());
        if !there.is_empty() {
            return Ok(there);
        }
        gone.dedup_by_key(|shift| shift.technician);
        let names = words::list(gone.iter().map(|shift| self.who(shift.technician)));
        Err(match gone[..] {
            [shift] => {
                let off = self.time_off(shift, self.off(shift, task).unwrap_or_default());
                format!("Only {names} may do it{then}, who is off {off}.")
            }
            _ => format!("Everyone who may do it{then} is off: {names}."),
        })
    }

    /// What stops a trip that would work if its technician did not go off, or if it had no link to a past task.
    pub(super) fn obstacle_of_the_day(&self, trip: &Trip, shift: ShiftIndex) -> Option<String> {
        let name = self.who(shift.technician);
        if let Some(off) = trip.who.off_from.filter(|_| trip.changed(|trip| trip.who.off_from = None).works()) {
            return Some(format!("{name} is off {}, before it could end.", self.time_off(shift, off)));
        }
        let is_tied = !trip.ties.is_empty() && trip.changed(|trip| trip.ties.clear()).works();
        let others = self.list_of(trip.ties.iter().map(|tie| tie.to.0));
        is_tied.then(|| format!("{name} cannot do it at a time that keeps its link to {others}."))
    }
}
