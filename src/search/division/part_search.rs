//! The search of one part, through one stretch of a cooling.

use super::plan::PlannedPart;
use crate::model::{Schedule, TaskIndex};
use crate::problem::{JobId, Part, Problem};
use crate::search::anneal::{Annealing, Cooling, TimeBudget};
use crate::search::state::Snapshot;
use crate::search::tuning::TUNING;

pub(crate) struct PartSearch {
    part: Part,
    problem: Problem,
    annealing: Annealing,
    /// Whether the part began with no visit, in a first plan.
    is_first: bool,
    /// `None` until each left-out task has been tried.
    cooling: Option<Cooling>,
}

impl PartSearch {
    /// `None` if there is nothing to search.
    pub(crate) fn new(whole: &Problem, planned: PlannedPart, is_first: bool, seed: u64) -> Option<Self> {
        let PlannedPart { part, mut routes } = planned;
        (!part.shifts.is_empty()).then_some(())?;
        let problem = whole.of_part(&part);
        let mut annealing = Annealing::new(&problem, seed);
        for visit in routes.routes.iter_mut().flat_map(|route| &mut route.visits) {
            visit.task = TaskIndex(part.number_of(visit.task.0)?);
        }
        annealing.best = Snapshot::of_schedule(&problem, problem.score_of(&routes), &routes);
        annealing.go_to_best(&problem);
        let has_routes = annealing.solution.visit_count == routes.visit_count();
        let legs = problem.classes[0].legs.place_count().pow(2);
        annealing.solution.work += TUNING.job_work * problem.list.jobs.len() as u64 + legs as u64 / TUNING.legs_a_work;
        let has_choice = has_routes && !annealing.space.doable.is_empty();
        has_choice.then_some(Self { part, problem, annealing, is_first, cooling: None })
    }

    /// Whether each left-out task has been tried.
    pub(crate) fn is_filled(&self) -> bool {
        self.cooling.is_some()
    }

    /// Does this share of a step's work. It first tries the left-out tasks, and goes on to moves only with a `progress`.
    /// `budget` is for the whole cooling, and `progress` gives the part of that which is over as the step goes on.
    pub(crate) fn step(&mut self, share: f64, budget: TimeBudget, progress: Option<impl Fn(f64) -> f64>) {
        let (annealing, work) = (&mut self.annealing, (share * TUNING.step_work as f64) as u64);
        if self.cooling.is_none() && annealing.construct(&self.problem, work, self.is_first) {
            self.cooling = Some(annealing.new_cooling(&self.problem, budget));
        }
        while let Some((cooling, progress)) =
            self.cooling.zip(progress.as_ref()).filter(|_| annealing.solution.work < work)
        {
            let progress = progress(annealing.solution.work as f64 / work as f64);
            annealing.run(&self.problem, cooling.temperature(progress), progress);
        }
        annealing.solution.work = annealing.solution.work.saturating_sub(work);
    }

    pub(crate) fn iterations(&self) -> u64 {
        self.annealing.moves
    }

    /// The distinct routes of good plans that it has met, in the jobs of the whole problem.
    pub(crate) fn take_routes(&mut self, whole: &Problem) -> impl Iterator<Item = Vec<JobId>> {
        let job = |&id: &JobId| whole.job_of_part(&self.part, &self.problem, id);
        self.annealing.pool.take().into_iter().filter_map(move |jobs| jobs.iter().map(job).collect())
    }

    /// The routes as they are now, or at their best if the cooling `is_over`. `None` if they lack a task that another
    /// part needs.
    pub(crate) fn finish(self, is_over: bool) -> Option<Schedule> {
        let Annealing { solution, best, space, .. } = self.annealing;
        let is_current = !is_over && solution.score.missed <= best.score.missed;
        let plan = if is_current { Snapshot::of_solution(&solution) } else { best };
        let (score, mut schedule) = plan.to_schedule(&self.problem)?;
        if is_over && space.gains_by_retiming {
            schedule = self.problem.retime(&schedule).filter(|it| it.0.beats(score)).map_or(schedule, |it| it.1);
        }
        let mut is_done = vec![false; self.part.tasks.len()];
        for visit in schedule.routes.iter_mut().flat_map(|route| &mut route.visits) {
            is_done[visit.task.0] = true;
            visit.task = TaskIndex(self.part.tasks[visit.task.0]);
        }
        self.part.needed.iter().all(|&task| self.part.number_of(task).is_some_and(|it| is_done[it])).then_some(schedule)
    }
}
