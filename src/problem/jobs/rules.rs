//! The rules that make the job of a task and a class.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::job::Job;
use super::skills::Skills;
use crate::model::{Day, Duration, Periods, ShiftIndex, Task, TaskIndex, Technician, Tie};
use crate::problem::class::Class;
use crate::problem::shift::Shift;
use crate::problem::time::{FOREVER, Secs, Starts, instant, secs};
use crate::problem::travel::{Place, Places};

/// Past this many table entries read, quickest ways through matrices are not worth finding for every base.
const MOST_QUICKEST_WAY_WORK: usize = 200_000_000;

/// By place: the time of the quickest way through a matrix from a base, or to it. `None` where it is not known.
type QuickestWays = Option<Arc<[Secs]>>;

#[derive(Debug)]
pub(crate) struct JobRules {
    day: Arc<Day>,
    /// By task.
    pub(crate) places: Vec<Place>,
    /// Each with a shift that stands for it, and its ways out and back.
    classes: Vec<(Class, ShiftIndex, [QuickestWays; 2])>,
    skills: Skills,
    /// Rounding lets an estimated drive gain a second at each stop, which only a task of no duration does not use up.
    rounding: Secs,
}

impl JobRules {
    pub(crate) fn new(day: Arc<Day>, places: &Places, shifts: &[Shift], classes: &[Class]) -> Self {
        let first_shift = |class: &Class| shifts[class.shifts[0]].index;
        let people: Vec<&Technician> = classes.iter().map(|class| &day[first_shift(class)]).collect();
        let (mut known, mut work_left) = (BTreeMap::new(), MOST_QUICKEST_WAY_WORK);
        let mut ways = |class: &Class, base: Place, inward: bool| {
            let find = || {
                work_left = work_left.checked_sub(places.count().pow(2)).filter(|_| !class.legs.is_estimate)?;
                Some(class.legs.quickest(base, inward).into())
            };
            QuickestWays::clone(known.entry((Arc::as_ptr(&class.legs.table), base, inward)).or_insert_with(find))
        };
        let classes = classes.iter().map(|class| {
            (class.clone(), first_shift(class), [ways(class, class.start, false), ways(class, class.end, true)])
        });
        Self {
            places: day.tasks.iter().map(|task| places.of(Some(task.location))).collect(),
            classes: classes.collect(),
            skills: Skills::new(&day, &people),
            rounding: day.tasks.iter().filter(|task| task.duration.0 == 0).count() as Secs,
            day,
        }
    }

    /// The job of this pair, unless the class may not do the task or could never get there in time.
    #[inline]
    pub(crate) fn job(&self, class: usize, task: usize) -> Option<Job> {
        let has_skills = self.skills.meets(class, task);
        (has_skills || self.day.tasks[task].appointment.technician.is_some()).then_some(())?;
        self.job_given(class, task, has_skills)
    }

    /// By task: no job of it gains more than the first figure, and none takes less time than the second.
    pub(crate) fn at_best(&self) -> impl Iterator<Item = (f64, Secs)> {
        let day = &*self.day;
        let people = || self.classes.iter().map(|&(_, shift, _)| &day[shift]);
        let quickest = people().min_by_key(|who| who.pace);
        let territories = people().flat_map(|who| who.territories.iter().flat_map(BTreeMap::values));
        let least_territory_cost = territories.copied().fold(0.0, f64::min);
        let ends_of_skill = self.skills.least_and_most_skilled();
        day.tasks.iter().enumerate().map(move |(index, task)| {
            let skill = ends_of_skill.iter().flatten().map(|&it| day.weights.skill_gap * self.skills.gap(it, index));
            let gain = day.weights.served * task.value
                + (day.left_out_cost(task) - task.delay_cost(0))
                + skill.fold(0.0, f64::max)
                + task.preferred.values().copied().fold(0.0, f64::max)
                - least_territory_cost;
            (gain, quickest.map_or(0, |who| secs(who.paced(task.duration))))
        })
    }

    fn job_given(&self, class_index: usize, index: usize, has_skills: bool) -> Option<Job> {
        let (day, &(ref class, shift, ref ways), place) = (&*self.day, &self.classes[class_index], self.places[index]);
        let (task, who, ties) = (&day.tasks[index], &day[shift], day.ties(TaskIndex(index)));
        let load = i64::try_from(task.load).unwrap_or(i64::MAX);
        let is_allowed = may_do(day, shift, task, has_skills) && load <= class.limits.load;
        (is_allowed && ties.iter().all(|tie| tie.term.allows(shift.technician))).then_some(())?;
        let duration = secs(who.paced(task.duration));
        let starts = allowed_starts(who, task, ties, duration)?;
        // No route from the start, and no route to the end, can beat these times.
        let [out, back] = match class.legs.is_estimate {
            true => [class.legs.time_to(place, class.start), class.legs.time(place, class.end)]
                .map(|time| (time - self.rounding).max(0)),
            false => ways.each_ref().map(|ways| ways.as_ref().map_or(0, |ways| ways[place as usize])),
        };
        Some(Job {
            task: index as u32,
            class: class_index as u32,
            place,
            duration,
            starts: starts.within(class.leave_from + out, class.back_by - back - duration)?,
            late_after: task.due.map_or(FOREVER, |due| due.0 as Secs - duration),
            late_rate: task.due.map_or(0.0, |_| day.weights.lateness * task.lateness_weight / 60.0),
            gain: day.weights.served * task.value
                + (day.left_out_cost(task) - task.delay_cost(day.day_of(shift)))
                + day.weights.skill_gap * self.skills.gap(class_index, index)
                + task.preferred.get(&shift.technician).unwrap_or(&0.0)
                - who.territory_cost(task),
            load,
        })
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
