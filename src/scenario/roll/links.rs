//! What the finished tasks of a dropped day still ask of the others: a link becomes a window or a ban.

use std::collections::{BTreeSet, HashMap};

use super::outcome::Outcome;
use crate::model::{Day, Duration, Period, Periods, Task, TaskIndex, TechnicianIndex, Time};

/// Longer than any two times of a file lie apart.
const NO_LIMIT: Duration = Duration(i64::MAX / 4);

/// What a link asks of a task that is carried over. Times still count from the dropped day.
enum Limit {
    Starts(Period),
    Ends(Period),
    Only(BTreeSet<TechnicianIndex>),
    Not(TechnicianIndex),
}

impl Outcome<'_> {
    /// Gives the limits to the tasks of `next`, which is matched by ids. Doing so again changes nothing.
    pub(super) fn bind(&self, next: &mut Day) {
        let tasks: HashMap<String, usize> = next.tasks.iter().map(|task| task.id.clone()).zip(0..).collect();
        let own: HashMap<&str, usize> = self.day.technicians.iter().map(|who| &*who.id).zip(0..).collect();
        let was = |id: &String| own.get(&**id).copied().map(TechnicianIndex);
        let crew: Vec<_> = next.technicians.iter().map(|who| was(&who.id)).collect();
        for (index, limit) in self.limits() {
            let Some(&position) = tasks.get(&self.day[index].id).filter(|_| self.is_carried(index)) else { continue };
            let task = &mut next.tasks[position];
            match limit {
                _ if task.actual.is_some() => {}
                Limit::Starts(starts) => start_within(task, self.left_of(index, &[starts])),
                Limit::Ends(ends) => {
                    let length = self.later_visit(index).map_or(task.duration, |visit| visit.end - visit.start);
                    let period = Period { from: ends.from - length, to: ends.to };
                    task.windows = Some(shared(task.windows.as_ref(), self.left_of(index, &[period])));
                }
                Limit::Only(team) => ban(task, &crew, |who| who.is_none_or(|who| !team.contains(&who))),
                Limit::Not(other) => ban(task, &crew, |who| who == Some(other)),
            }
        }
    }

    fn limits(&self) -> Vec<(TaskIndex, Limit)> {
        let (day, mut limits) = (self.day, Vec::new());
        for link in &day.precedences {
            let (least, most) = (link.min_gap, link.max_gap.unwrap_or(NO_LIMIT));
            if let Some(first) = self.finished(link.first) {
                limits.push((link.then, Limit::Starts(Period { from: first.end + least, to: first.end + most })));
            }
            // With a negative gap, a visit that is over may count on one of a later shift. A report counts on nothing.
            let then = self.finished(link.then).filter(|_| day[link.then].actual.is_none());
            if let Some(then) = then.filter(|_| self.later_visit(link.first).is_some()) {
                limits.push((link.first, Limit::Ends(Period { from: then.start - most, to: then.start - least })));
            }
        }
        for list in &day.same_technician {
            let team: BTreeSet<_> = list.iter().filter_map(|&task| Some(self.finished(task)?.technician)).collect();
            limits.extend(list.iter().filter(|_| !team.is_empty()).map(|&task| (task, Limit::Only(team.clone()))));
        }
        for list in &day.together {
            let done: Vec<_> = list.iter().filter_map(|&task| self.finished(task)).collect();
            // One that began with the others has kept the link, and may be finished alone.
            for &task in list.iter().filter(|&&task| self.made(task).is_none()) {
                let at_once = done.first().map(|other| Limit::Starts(Period { from: other.start, to: other.start }));
                let others = done.iter().map(|other| Limit::Not(other.technician));
                limits.extend(at_once.into_iter().chain(others).map(|limit| (task, limit)));
            }
        }
        limits
    }
}

/// An appointment overrides windows and bans, which it did not do to the link. So where it would, the task is skipped.
fn start_within(task: &mut Task, starts: Periods) {
    let holds = |start: Time| starts.iter().any(|period| (period.from..=period.to).contains(&start));
    task.skip |= task.appointment.start.is_some_and(|start| !holds(start));
    if *starts != [Period { from: Time(0), to: Time::LATEST }] {
        task.start_windows = Some(shared(task.start_windows.as_ref(), starts));
    }
}

/// Entry `i` of `crew` is who technician `i` of the next day was today.
fn ban(task: &mut Task, crew: &[Option<TechnicianIndex>], is_banned: impl Fn(Option<TechnicianIndex>) -> bool) {
    task.skip |= task.appointment.technician.is_some_and(|who| is_banned(crew[who.0]));
    task.banned.extend((0..crew.len()).filter(|&who| is_banned(crew[who])).map(TechnicianIndex));
    task.banned.sort_unstable();
    task.banned.dedup();
}

/// The time that lies in both. Without periods of its `own`, a task has any time.
fn shared(own: Option<&Periods>, other: Periods) -> Periods {
    let Some(own) = own else { return other };
    let pairs = own.iter().flat_map(|one| other.iter().map(move |other| (one, other)));
    let both = pairs.map(|(one, other)| Period { from: one.from.max(other.from), to: one.to.min(other.to) });
    Periods::merged(both.filter(|period| period.from <= period.to).collect())
}
