//! Plan stability: the cost of changing a plan that people count on, as a second problem for the search to work on.
//!
//! In that problem, each visit of the reference plan has a twin of its job, which must start near the old time and
//! gains the change cost. So the search needs no new rule, and the exact engine, which never sees a twin, still bounds
//! the objective of the day.

use std::collections::HashSet;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::waiting::Waiting;
use crate::model::{Duration, Schedule, TechnicianIndex, Time};
use crate::problem::{Class, Job, JobId, Problem, Score, Secs, Twin, Twins, instant};

/// A visit that moves by no more than this has not changed.
pub(crate) const LEEWAY: Duration = Duration(30 * 60);

/// More than the drives to a task can cost on an ordinary day.
const OWED_MARGIN: f64 = 1e4;

/// How a plan ranks: by its score, with what it keeps of the reference plan added.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(crate) struct Rating {
    pub(crate) score: Score,
    bonus: f64,
    /// No plan keeps more.
    pub(crate) is_most_stable: bool,
}

impl Rating {
    pub(crate) fn plain(score: Score) -> Self {
        Self { score, bonus: 0.0, is_most_stable: true }
    }

    /// Its score in the search's problem.
    pub(crate) fn merit(self) -> Score {
        Score { objective: self.score.objective + self.bonus, ..self.score }
    }

    pub(crate) fn beats(self, other: Self) -> bool {
        self.merit().beats(other.merit())
    }
}

#[derive(Debug)]
pub(crate) struct Stability {
    /// The problem as it is.
    pub(crate) plain: Arc<Problem>,
    /// The search's problem.
    pub(crate) problem: Arc<Problem>,
    pub(crate) reference: ReferencePlan,
    /// The bonus of a plan that keeps all that can be kept.
    most_bonus: f64,
}

/// A plan that people count on.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct ReferencePlan {
    /// Entry `i` is the technician and the start of task `i`.
    pub(crate) visits: Vec<Option<(TechnicianIndex, Time)>>,
    /// Weighed against each visit that changes technician, is dropped, or moves by more than [`LEEWAY`].
    pub(crate) change_cost: f64,
}

impl Stability {
    /// `None` where there is nothing to keep. Whatever the change cost, two things get a bonus that outweighs all gains:
    /// a task that a past visit counts on, and a way home for someone who is stranded.
    pub(crate) fn new(plain: &Arc<Problem>, reference: ReferencePlan) -> Option<Self> {
        let (tasks, change_cost) = (|| 0..plain.task_count(), reference.change_cost);
        let has_job = |class: usize| tasks().any(|task| plain.jobs_of_pair(class, task).next().is_some());
        let can_rescue = |class: usize| is_stranded(plain, &plain.classes[class]) && has_job(class);
        let is_counted_on = |task: usize| reference.visits[task].is_some() || plain.is_owed(task);
        let is_anyone_stranded = (0..plain.classes.len()).any(can_rescue);
        (is_anyone_stranded || tasks().any(|task| is_counted_on(task) && plain.is_doable(task))).then_some(())?;
        let most_gain = |task| plain.each_job(task).map(|job| job.gain.abs() + change_cost).fold(0.0, f64::max);
        let owed_bonus = match is_anyone_stranded || tasks().any(|task| plain.is_owed(task)) {
            true => tasks().map(most_gain).sum::<f64>() + OWED_MARGIN,
            false => 0.0,
        };

        let ((mut classes, parents), mut most_bonus) = (classes_apart(plain, &reference), 0.0);
        for (class, _) in classes.iter_mut().zip(&parents).filter(|&(_, &parent)| can_rescue(parent)) {
            class.cost.fixed -= owed_bonus;
            most_bonus += owed_bonus * class.shifts.len() as f64;
        }
        let owners = classes.iter().map(|class| plain.shifts[class.shifts[0]].technician);
        let terms = tasks().map(|task| {
            let bonus = if plain.is_owed(task) && plain.is_doable(task) { owed_bonus } else { 0.0 };
            let starts = |start: Time| [start - LEEWAY, start + LEEWAY].map(instant);
            (bonus, reference.visits[task].map(|(technician, start)| Twin { technician, starts: starts(start) }))
        });
        let twins = Twins { parents: parents.into_iter().zip(owners).collect(), tasks: terms.collect(), change_cost };
        most_bonus += twins.tasks.iter().map(|&(bonus, _)| bonus).sum::<f64>();
        let problem = Arc::new(plain.with_twins(classes, twins));
        let can_be_kept = |&task: &usize| reference.visits[task].is_some_and(|(who, _)| has_twin(&problem, task, who));
        most_bonus += change_cost * tasks().filter(can_be_kept).count() as f64;
        Some(Self { plain: Arc::clone(plain), problem, reference, most_bonus })
    }

    /// The plain problem's job for one of the search's.
    pub(crate) fn plain_job(&self, id: JobId) -> Option<JobId> {
        let job = self.problem.job(id);
        self.plain.job_id(self.plain.shifts[self.problem.classes[job.class()].shifts[0]].class, job.task())
    }

    /// The twin that a visit is, if it is still as the reference plan had it.
    pub(crate) fn kept_job(&self, shift: usize, task: usize, start: Secs) -> Option<&Job> {
        let id = self.problem.job_id(self.problem.shifts[shift].class, task)?;
        self.problem.plain_twin(id)?;
        Some(self.problem.job(id)).filter(|job| job.starts.earliest_from(start) == Some(start))
    }

    /// A valid schedule with its visits waiting for their old times, and how it then ranks.
    pub(crate) fn rate(&self, schedule: Schedule) -> (Rating, Schedule) {
        let old_starts = self.reference.visits.iter().map(|visit| visit.map(|(_, start)| start)).collect();
        let schedule = Waiting { problem: &self.problem, old_starts, at_any_cost: false }.apply(schedule);
        let (score, merit) = (self.plain.score_of(&schedule), self.problem.score_of(&schedule));
        let bonus = merit.objective - score.objective;
        (Rating { score, bonus, is_most_stable: bonus >= self.most_bonus - 1e3 * merit.tolerance() }, schedule)
    }
}

/// Whether they are out, and cannot drive straight home within the rules. With a matrix, a way by other tasks may do.
fn is_stranded(problem: &Problem, class: &Class) -> bool {
    problem.rest.progress(problem.shifts[class.shifts[0]].index).done_at.is_some_and(|done| {
        let home = class.legs.usage(class.start, class.end);
        instant(done) + class.legs.time(class.start, class.end) + class.breaks.duration > class.back_by
            || !home.within(class.limits)
    })
}

/// The classes, with one of its own for each shift of someone with a reference visit, and the class that each comes from.
fn classes_apart(problem: &Problem, reference: &ReferencePlan) -> (Vec<Class>, Vec<usize>) {
    let people: HashSet<_> = reference.visits.iter().flatten().map(|&(who, _)| who).collect();
    let is_visiting = |&shift: &usize| people.contains(&problem.shifts[shift].technician);
    let mut parts = Vec::new();
    for (parent, class) in problem.classes.iter().enumerate() {
        let (apart, others): (Vec<usize>, _) = class.shifts.iter().partition(|shift| is_visiting(shift));
        for shifts in apart.into_iter().map(|shift| vec![shift]).chain((!others.is_empty()).then_some(others)) {
            let mut part = class.clone();
            part.shifts = shifts;
            parts.push((part, parent));
        }
    }
    parts.into_iter().unzip()
}

fn has_twin(problem: &Problem, task: usize, who: TechnicianIndex) -> bool {
    let shifts = &problem.shifts[problem.shifts.partition_point(|shift| shift.technician.0 < who.0)..];
    let mut theirs = shifts.iter().take_while(|shift| shift.technician == who);
    theirs.any(|shift| problem.jobs_of_pair(shift.class, task).count() > 1)
}
