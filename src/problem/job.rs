//! Who may do which task, when, and for what gain.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;

use super::class::Class;
use super::places::{Place, Places};
use super::shift::Shift;
use super::time::{FOREVER, Secs, Starts, instant, secs};
use super::usage::Usage;
use crate::model::{Day, Duration, Periods, ShiftIndex, Task, TaskIndex, Technician, Tie};

/// A position in [`Problem::jobs`](super::Problem::jobs).
pub(crate) type JobId = u32;

/// The position of a task in the day, in few bytes, as columns and labels hold it.
pub(crate) type TaskId = u32;

/// Past this many table entries read, quickest ways through matrices are not worth finding for every base.
const MOST_QUICKEST_WAY_WORK: usize = 200_000_000;

/// A task as the shifts of one class would do it.
#[derive(Clone, Debug)]
pub(crate) struct Job {
    task: u32,
    class: u32,
    pub(crate) place: Place,
    pub(crate) duration: Secs,
    /// The starts that windows, appointment, pin, hours and the past allow, less those that no route can reach.
    pub(crate) starts: Starts,
    /// A start after this makes the task end late.
    pub(crate) late_after: Secs,
    /// Per second.
    pub(crate) late_rate: f64,
    /// What doing it adds to the objective before travel and lateness, with what leaving it out would cost.
    pub(crate) gain: f64,
    pub(crate) load: i64,
}

impl Job {
    #[inline]
    pub(crate) fn task(&self) -> usize {
        self.task as usize
    }

    #[inline]
    pub(crate) fn class(&self) -> usize {
        self.class as usize
    }

    pub(crate) fn for_class(&self, class: usize) -> Self {
        Self { class: class as u32, ..self.clone() }
    }

    /// The job with only its starts from `from` to `to`, if it has any.
    pub(crate) fn within(&self, from: Secs, to: Secs) -> Option<Self> {
        Some(Self { starts: self.starts.within(from, to)?, ..*self })
    }

    /// A job that is at least as good in every way as this one and another of the same task.
    pub(crate) fn relaxed(&self, other: &Self) -> Self {
        let Self { task, class, place, duration, ref starts, late_after, late_rate, gain, load } = *self;
        let (duration, starts) = (duration.min(other.duration), Starts::around(starts, &other.starts));
        let (late_after, gain) = (late_after.max(other.late_after), gain.max(other.gain));
        Self { task, class, place, duration, starts, late_after, late_rate, gain, load }
    }

    /// The job as backward labels see it: in negative time, and charged the least lateness that it can have.
    pub(crate) fn mirrored(&self) -> Self {
        let Self { task, class, place, duration, ref starts, late_after: _, late_rate: _, gain, load } = *self;
        let gain = gain - self.lateness_cost(starts.first);
        let ends = starts.intervals().rev().map(|(first, last)| (-last - duration, -first - duration));
        let starts = Starts::of(ends).expect("as many starts as before");
        Self { task, class, place, duration, starts, late_after: FOREVER, late_rate: 0.0, gain, load }
    }

    #[inline]
    pub(crate) fn lateness_cost(&self, start: Secs) -> f64 {
        self.late_rate * f64::from((start - self.late_after).max(0))
    }

    #[inline]
    pub(crate) fn usage(&self) -> Usage {
        Usage { load: self.load, tasks: 1, busy: self.duration, ..Usage::default() }
    }
}

/// Whether skips, pins, locks, appointments, bans, territories and skills let this technician do the task.
fn may_do(day: &Day, shift: ShiftIndex, task: &Task, has_skills: bool) -> bool {
    let who = shift.technician;
    let is_able = || has_skills && !task.banned.contains(&who) && day[shift].covers(task);
    let allowed = task.appointment.technician.map_or_else(is_able, |named| named == who);
    allowed && !task.skip && task.pin.technician.map_or(!day[who].locked, |pinned| pinned == who)
}

/// When a task that takes this technician `duration` may start, travel and other tasks aside.
fn allowed_starts(who: &Technician, task: &Task, ties: &[Tie], duration: Secs) -> Option<Starts> {
    let inside = |periods: &Periods, length: Secs| {
        Starts::of(periods.iter().map(|period| (period.from.0 as Secs, period.to.0 as Secs - length)))
    };
    let mut starts = inside(&who.hours, duration)?;
    if task.appointment.start.is_none() {
        for (periods, length) in [(&task.windows, duration), (&task.start_windows, 0)] {
            if let Some(periods) = periods {
                starts = starts.intersect(&inside(periods, length)?)?;
            }
        }
    }
    if let Some(off) = who.off() {
        starts = starts.within(0, instant(off) - duration)?;
    }
    for period in ties.iter().filter_map(|tie| tie.term.starts(Duration(duration.into()))) {
        starts = starts.within(instant(period.from), instant(period.to))?;
    }
    let mut fixed = [task.appointment.start, task.pin.start].into_iter().flatten();
    fixed.try_fold(starts, |starts, time| starts.within(time.0 as Secs, time.0 as Secs))
}

/// `classes_of` says in which classes the jobs of a task are wanted.
pub(super) fn list_jobs(
    day: &Day,
    places: &Places,
    shifts: &[Shift],
    classes: &[Class],
    classes_of: impl Fn(usize) -> Range<usize>,
) -> Vec<Job> {
    let people: Vec<&Technician> = classes.iter().map(|class| &day[shifts[class.shifts[0]].index]).collect();
    let level_sum = |skills: &BTreeMap<String, u32>| skills.values().map(|&level| f64::from(level)).sum::<f64>();
    let level_sums: Vec<f64> = people.iter().map(|who| level_sum(&who.skills)).collect();
    let mut holders: BTreeMap<&str, Vec<(usize, u32)>> = BTreeMap::new();
    for (class, who) in people.iter().enumerate() {
        who.skills.iter().for_each(|(skill, &level)| holders.entry(skill).or_default().push((class, level)));
    }
    let reaches = least_drives(day, places, classes);

    let (mut jobs, mut skills_met) = (Vec::new(), vec![0; classes.len()]);
    for (index, task) in (0..).zip(&day.tasks) {
        let needs = || task.skills.iter().filter(|&(_, &level)| level > 0);
        let wanted = classes_of(index as usize);
        skills_met[wanted.clone()].fill(0);
        for (skill, &need) in needs() {
            let holders = holders.get(skill.as_str()).map_or(&[][..], Vec::as_slice);
            let [first, end] = [wanted.start, wanted.end].map(|class| holders.partition_point(|it| it.0 < class));
            let holders = holders[first..end].iter();
            holders.filter(|&&(_, level)| level >= need).for_each(|&(class, _)| skills_met[class] += 1);
        }
        let (need_count, need_sum, place) = (needs().count(), level_sum(&task.skills), places.of(Some(task.location)));
        let ties = day.ties(TaskIndex(index as usize));
        jobs.extend(wanted.filter_map(|class_index| {
            let class = &classes[class_index];
            let (shift, who) = (shifts[class.shifts[0]].index, people[class_index]);
            let member = shift.technician;
            let load = i64::try_from(task.load).unwrap_or(i64::MAX);
            let is_allowed = may_do(day, shift, task, skills_met[class_index] == need_count);
            if !is_allowed || load > class.limits.load || !ties.iter().all(|tie| tie.term.allows(member)) {
                return None;
            }
            let duration = secs(who.paced(task.duration));
            let [out, back] = reaches[class_index].each_ref().map(|drives| drives[place as usize]);
            Some(Job {
                task: index,
                class: class_index as u32,
                place,
                duration,
                starts: allowed_starts(who, task, ties, duration)?
                    .within(class.leave_from + out, class.back_by - back - duration)?,
                late_after: task.due.map_or(FOREVER, |due| due.0 as Secs - duration),
                late_rate: task.due.map_or(0.0, |_| day.weights.lateness * task.lateness_weight / 60.0),
                gain: day.weights.served * task.value
                    + (day.left_out_cost(task) - task.delay_cost(day.day_of(shift)))
                    + day.weights.skill_gap * (level_sums[class_index] - need_sum)
                    + task.preferred.get(&member).unwrap_or(&0.0)
                    - who.territory_cost(task),
                load,
            })
        }));
    }
    jobs.shrink_to_fit();
    jobs
}

/// For each class, by place: times that no route from its start, and no route to its end, can beat.
fn least_drives(day: &Day, places: &Places, classes: &[Class]) -> Vec<[Arc<[Secs]>; 2]> {
    // Rounding lets an estimated drive gain a second at each stop, which only a task of no duration does not use up.
    let rounding = day.tasks.iter().filter(|task| task.duration.0 == 0).count() as Secs;
    let mut work_left = MOST_QUICKEST_WAY_WORK;
    let mut known: BTreeMap<_, Arc<[Secs]>> = BTreeMap::new();
    let mut drives = |class: &Class, base: Place, inward: bool| {
        let entry = known.entry((Arc::as_ptr(&class.legs.table), base, inward)).or_insert_with(|| {
            if class.legs.is_estimate {
                let time = |place| if inward { class.legs.time_to(base, place) } else { class.legs.time(base, place) };
                (0..places.count() as Place).map(|place| (time(place) - rounding).max(0)).collect()
            } else if let Some(left) = work_left.checked_sub(places.count().pow(2)) {
                work_left = left;
                class.legs.quickest(base, inward).into()
            } else {
                vec![0; places.count()].into()
            }
        });
        Arc::clone(entry)
    };
    classes.iter().map(|class| [drives(class, class.start, false), drives(class, class.end, true)]).collect()
}
