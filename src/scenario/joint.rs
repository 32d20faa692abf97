//! An edit of one task of a visit for several is an edit of the visit.

use std::collections::HashMap;

use super::{Scenario, ids};
use crate::model::{Actual, Day, Duration, Task, TaskIndex, TechnicianIndex};

impl Scenario {
    /// Gives what `edited` changes in one task of a visit to the others that still start with it.
    pub(super) fn keep_visits_whole(&self, edited: &mut Day) {
        let visits = self.day.joint_visits();
        let index: HashMap<String, TaskIndex> = match visits.is_empty() {
            true => HashMap::new(),
            false => edited.tasks.iter().map(|task| task.id.clone()).zip((0..).map(TaskIndex)).collect(),
        };
        let team_of = teams(edited);
        for visit in visits {
            let halves: Vec<_> = visit.iter().filter_map(|&old| Some((old, *index.get(&self.day[old].id)?))).collect();
            let changed = halves.iter().filter(|&&(old, new)| self.day[old] != edited[new]);
            for &(old, new) in changed.collect::<Vec<_>>() {
                let is_partner = |other: &&(_, TaskIndex)| other.1 != new && team_of.get(&other.1) == team_of.get(&new);
                for &partner in halves.iter().filter(|_| team_of.contains_key(&new)).filter(is_partner) {
                    self.share(edited, (old, new), partner);
                }
            }
        }
        if edited.together != self.day.together {
            edited.gather_joint_visits();
        }
    }

    /// Each pair is a task's index in this day and in `edited`.
    fn share(&self, edited: &mut Day, from: (TaskIndex, TaskIndex), to: (TaskIndex, TaskIndex)) {
        let (was, is, other_was) = (&self.day[from.0], edited[from.1].clone(), &self.day[to.0]);
        let has_moved = |(old, new): (TaskIndex, TaskIndex)| {
            let (was, is) = (&self.day[self.day[old].location], &edited[edited[new].location]);
            (&was.id, was.position) != (&is.id, is.position)
        };
        let follows = has_moved(from) && !has_moved(to);
        let planned =
            ids::visit_of(&self.schedule, to.0).and_then(|(who, _)| edited.find_technician(&self.day[who].id));
        let other = &mut edited.tasks[to.1.0];
        if follows {
            other.location = is.location;
        }
        /// A value that both had, and that only one was given anew, follows.
        macro_rules! follow {
            ($($($key:ident).+),+) => {$(
                if other.$($key).+ == other_was.$($key).+ && other_was.$($key).+ == was.$($key).+ {
                    other.$($key).+.clone_from(&is.$($key).+);
                }
            )+};
        }
        follow!(name, territory, windows, start_windows, required, skip, appointment.start, pin.start, extra);
        if report(&is) != report(was) && report(other) == report(other_was) {
            let technician = other.actual.map(|actual| actual.technician).or(planned);
            edited.tasks[to.1.0].actual = is.actual.zip(technician).map(|(actual, technician)| {
                let shared = Actual { technician, ..actual };
                if edited[to.1].duration == is.duration {
                    return shared;
                }
                let planned = edited[actual.technician].paced(is.duration);
                let overrun = actual.end - actual.start - was.actual.map_or(planned, |was| was.end - was.start);
                self.with_own_end(edited, to.1, shared, is.duration, overrun)
            });
        }
    }

    /// What a report on a task of another `length` says of this one. They share their start, a failure and any overrun
    /// while both are at work. A helper may leave early, so the end of the shorter task does not end the longer.
    fn with_own_end(&self, day: &Day, task: TaskIndex, is: Actual, length: Duration, overrun: Duration) -> Actual {
        let task = &day[task];
        if let Some(own) = task.actual.filter(|own| !own.under_way) {
            let failed = if is.under_way { own.failed } else { is.failed };
            return Actual { start: is.start.min(own.end), failed, ..own };
        }
        let planned = day[is.technician].paced(task.duration);
        let end = is.start + task.actual.map_or(planned, |own| own.end - own.start);
        if is.under_way {
            let overrun = if Some(end) > self.now() { overrun } else { Duration(0) };
            Actual { end: is.start.max(end + overrun), ..is }
        } else if task.duration < length {
            Actual { end: end.min(is.end), ..is }
        } else if is.end < end && !is.failed {
            Actual { end, under_way: true, ..is }
        } else {
            is
        }
    }
}

/// What was reported, whoever it was about.
fn report(task: &Task) -> Option<Actual> {
    task.actual.map(|actual| Actual { technician: TechnicianIndex(0), ..actual })
}

/// For each task that starts with others, a number that they share.
fn teams(day: &Day) -> HashMap<TaskIndex, usize> {
    let teams = day.teams().into_iter().zip(0..);
    teams.flat_map(|(tasks, team)| tasks.into_iter().map(move |task| (task, team))).collect()
}
