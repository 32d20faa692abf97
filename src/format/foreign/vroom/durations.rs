//! VROOM's set-up and service times.
//!
//! Both are by job and by type of vehicle, and the set-up is spared when the vehicle is at the place already. A day
//! has a set-up by location and a pace by technician. Where those cannot say the same, a job gets more time, never less.

use std::collections::{BTreeMap, BTreeSet};

use super::entity::{Entity, Notes, seconds};
use crate::format::crew::DEFAULT_PACE;
use crate::format::limits;
use crate::format::node::Node;
use crate::model::{Day, Duration, Period, Periods, Task, Time};

/// A vehicle's `type`, if it has one.
type Kind = Option<String>;

/// A time of a job, which may differ by the type of vehicle.
struct ByKind {
    usual: Duration,
    special: BTreeMap<Kind, Duration>,
}

impl ByKind {
    fn read(job: &Entity<'_>, key: &str, per_type: &str) -> Self {
        let special = job.fields.optional(per_type, |node| node.map(|kind, time| Some((Some(kind), seconds(time)?))));
        Self { usual: job.fields.optional(key, seconds).unwrap_or_default(), special: special.unwrap_or_default() }
    }

    fn of(&self, kind: &Kind) -> Duration {
        self.special.get(kind).copied().unwrap_or(self.usual)
    }
}

/// The times of all jobs, as the file gives them.
pub(super) struct Times {
    /// The set-up and the service of each job.
    jobs: Vec<[ByKind; 2]>,
    /// The type of each vehicle.
    kinds: Vec<Kind>,
    /// For each type, the skills that any of its vehicles has.
    skills: BTreeMap<Kind, BTreeSet<String>>,
}

impl Times {
    pub(super) fn read(day: &Day, fleet: &[Entity<'_>], work: &[Entity<'_>]) -> Self {
        let kinds: Vec<Kind> = fleet.iter().map(|vehicle| vehicle.fields.optional("type", Node::text)).collect();
        let mut skills: BTreeMap<Kind, BTreeSet<String>> = BTreeMap::new();
        for (kind, who) in kinds.iter().zip(&day.technicians) {
            skills.entry(kind.clone()).or_default().extend(who.skills.keys().cloned());
        }
        let times =
            |job| [ByKind::read(job, "setup", "setup_per_type"), ByKind::read(job, "service", "service_per_type")];
        Self { jobs: work.iter().map(times).collect(), kinds, skills }
    }

    /// The types that may do a task, or all of them if none may. It is never empty.
    fn able(&self, task: &Task) -> Vec<&Kind> {
        let able = self.skills.iter().filter(|(_, skills)| task.skills.keys().all(|skill| skills.contains(skill)));
        match able.map(|(kind, _)| kind).collect::<Vec<_>>() {
            _ if self.skills.is_empty() => vec![&None],
            able if able.is_empty() => self.skills.keys().collect(),
            able => able,
        }
    }

    /// Sets the locations' set-up, the tasks' durations and the technicians' pace.
    pub(super) fn apply(&self, day: &mut Day, notes: &mut Notes) {
        let named: BTreeSet<&Kind> = self.jobs.iter().flatten().flat_map(|time| time.special.keys()).collect();
        for kind in named.into_iter().filter(|kind| !self.skills.contains_key(kind)).flatten() {
            notes.add(format!(
                "a job has a time for the type \"{kind:.60}\", which no vehicle has. It changes nothing."
            ));
        }
        self.set_setups(day, notes);
        let mut paces: BTreeMap<&Kind, u32> = BTreeMap::new();
        for job in 0..day.tasks.len() {
            let longest = self.on_site(day, job).map(|(_, time)| time).max().unwrap_or_default();
            for (kind, time) in self.on_site(day, job).filter(|_| longest > Duration(0)) {
                let pace = paces.entry(kind).or_insert(*limits::PACE.start());
                *pace = (*pace).max((time.0 as u64 * u64::from(DEFAULT_PACE)).div_ceil(longest.0 as u64) as u32);
            }
            day.tasks[job].duration = longest;
        }
        for (who, kind) in day.technicians.iter_mut().zip(&self.kinds) {
            who.pace = paces.get(kind).copied().unwrap_or(DEFAULT_PACE);
        }
        let of_kind: BTreeMap<_, _> = self.kinds.iter().zip(&day.technicians).collect();
        let is_longer = |&(job, task): &(usize, &Task)| {
            self.on_site(day, job)
                .any(|(kind, time)| of_kind.get(kind).is_some_and(|who| who.paced(task.duration) > time))
        };
        if let Some((_, task)) = day.tasks.iter().enumerate().find(is_longer) {
            notes.add(format!(
                "VROOM's \"setup_per_type\" and \"service_per_type\" are by job, but a technician has one pace for \
                 all tasks. Some vehicles therefore get more time than they need, as for job {:.60}.",
                task.id
            ));
        }
    }

    /// What each type that may do a job spends on it, beyond the set-up of its location.
    fn on_site(&self, day: &Day, job: usize) -> impl Iterator<Item = (&Kind, Duration)> {
        let (task, [setup, service]) = (&day.tasks[job], &self.jobs[job]);
        let shared = day[task.location].setup;
        let time = move |kind| (setup.of(kind) - shared + service.of(kind)).min(Duration(limits::SECONDS));
        self.able(task).into_iter().map(move |kind| (kind, time(kind)))
    }

    /// Gives each place where a vehicle can be already the set-up that all of its jobs have in common. Anywhere else
    /// a set-up is always spent, so it is simply a part of the task.
    fn set_setups(&self, day: &mut Day, notes: &mut Notes) {
        let mut jobs_at = vec![Vec::new(); day.locations.len()];
        day.tasks.iter().enumerate().for_each(|(job, task)| jobs_at[task.location.0].push(job));
        let starts: BTreeSet<usize> = day.technicians.iter().filter_map(|who| Some(who.start?.0)).collect();
        let first_out = day.technicians.iter().filter_map(|who| Some(who.hours.span()?.from)).min().unwrap_or_default();
        for (place, jobs) in jobs_at.iter().enumerate() {
            if jobs.len() + usize::from(starts.contains(&place)) < 2 {
                continue;
            }
            let setups = jobs
                .iter()
                .flat_map(|&job| self.able(&day.tasks[job]).into_iter().map(move |kind| self.jobs[job][0].of(kind)));
            let (least, most) = setups.fold((Duration(limits::SECONDS), Duration(0)), |(least, most), setup| {
                (least.min(setup), most.max(setup))
            });
            let windows = jobs.iter().filter_map(|&job| Some((job, day.tasks[job].start_windows.as_ref()?)));
            let narrowed: Option<Vec<_>> =
                windows.map(|(job, windows)| Some((job, after_setup(windows, least, first_out)?))).collect();
            if let Some(narrowed) = narrowed.filter(|_| least > Duration(0)) {
                day.locations[place].setup = least;
                for (job, windows) in narrowed {
                    day.tasks[job].start_windows = Some(windows);
                    notes.add(WINDOWS);
                }
            }
            if most > day.locations[place].setup {
                notes.add(NOT_SPARED);
            }
        }
        if day.locations.iter().any(|place| place.setup > Duration(0))
            && day.technicians.iter().any(|who| !who.breaks.is_empty())
        {
            notes.add("a break may come during a location's \"setup\" or just after it, which VROOM does not allow.");
        }
    }
}

const WINDOWS: &str = "VROOM's \"setup\" begins inside a job's time window, but ours is the location's and comes before \
    the task. Where jobs share a place, their windows are narrowed so that the set-up and the service both begin \
    inside. VROOM could arrive later by as much as the set-up.";
const NOT_SPARED: &str = "VROOM's \"setup\" is by job, but ours is by location. Where the set-ups at a place differ, \
    or are longer than a time window there, what the location cannot hold is added to the task. That part is spent \
    even by a vehicle that is at the place already.";

/// The starts of service that keep the windows both with the set-up and without it, unless a window has none.
fn after_setup(windows: &Periods, setup: Duration, first_out: Time) -> Option<Periods> {
    let narrowed = windows.iter().map(|&Period { from, to }| {
        // No set-up can begin before anyone's hours.
        let from = if from <= first_out { from } else { from + setup };
        (from <= to).then_some(Period { from, to })
    });
    narrowed.collect::<Option<_>>().map(Periods::merged)
}
