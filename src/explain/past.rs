//! Why the day so far rules a task out: the time has passed, people are off, or a linked task went as it did.

use super::trip::Trip;
use super::{Explainer, words};
use crate::model::{Duration, Periods, TaskIndex, TechnicianIndex, Term, Tie, Time};

impl Explainer<'_> {
    /// What has happened that rules the task out, whoever is on duty.
    pub(super) fn overtaken(&self, index: TaskIndex) -> Option<String> {
        let (task, ties) = (&self.day[index], self.day.ties(index));
        if let Some(tie) = ties.iter().find(|tie| tie.term == Term::Never) {
            return Some(format!("It depends on {}, which failed.", self.what(tie.to.0)));
        }
        let now = self.day.past.as_ref()?.now?;
        let passed = |time: Option<Time>| time.filter(|&time| time < now);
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
        Some(format!("{missed}, and it is now {now}."))
    }

    /// Those of the `staff` whom its links to past tasks allow, and who are not off already; or why there are none.
    pub(super) fn still_able(
        &self,
        task: TaskIndex,
        mut staff: Vec<TechnicianIndex>,
    ) -> Result<Vec<TechnicianIndex>, String> {
        for tie in self.day.ties(task) {
            staff.retain(|&who| tie.term.allows(who));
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
        let off = |who: TechnicianIndex| {
            let begins =
                self.day[who].hours.span()?.from.max(self.day.progress(crate::model::ShiftIndex::first(who)).free_from);
            self.day[who].off_from.filter(|&off| off < begins + self.day[task].duration.min(Duration(1)))
        };
        let (gone, there): (Vec<_>, Vec<_>) = staff.into_iter().partition(|&who| off(who).is_some());
        match (&gone[..], there.is_empty()) {
            (_, false) => Ok(there),
            (&[who], _) => {
                let from = off(who).unwrap_or_default();
                Err(format!("Only {} may do it, who is off from {from}.", self.who(who)))
            }
            _ => Err(format!("Everyone who may do it is off: {}.", words::list(gone.iter().map(|&who| self.who(who))))),
        }
    }

    /// What stops a trip that would work if its technician did not go off, or if it had no link to a past task.
    pub(super) fn obstacle_of_the_day(&self, trip: &Trip, technician: TechnicianIndex) -> Option<String> {
        let name = self.who(technician);
        if let Some(off) = trip.who.off_from.filter(|_| trip.changed(|trip| trip.who.off_from = None).works()) {
            return Some(format!("{name} is off from {off}, before it could end."));
        }
        let is_tied = !trip.ties.is_empty() && trip.changed(|trip| trip.ties.clear()).works();
        let others = self.list_of(trip.ties.iter().map(|tie| tie.to.0));
        is_tied.then(|| format!("{name} cannot do it at a time that keeps its link to {others}."))
    }
}
