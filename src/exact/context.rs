//! What all the trees of one seat share.

use std::sync::Arc;

use rand::SeedableRng;
use rand_xoshiro::Xoshiro256PlusPlus;

use super::bound::{ObjectiveScale, time_step};
use super::subproblem::Subproblem;
use super::tuning::TUNING;
use crate::model::Schedule;
use crate::pricing::{Backoff, Family, Group, History};
use crate::problem::{Problem, Score, Secs};

/// The sizes from which the methods for large days are used. Tests lower them, so that tiny days use them too.
#[derive(Clone, Copy, Debug)]
pub(super) struct Thresholds {
    pub(super) simplex_rows: usize,
    pub(super) sharing_classes: usize,
    pub(super) shared_jobs: usize,
    /// The most jobs of a class in the bundle's first exact round.
    pub(super) first_nodes: usize,
}

impl Thresholds {
    fn new(problem: &Problem) -> Self {
        Self {
            simplex_rows: TUNING.most_simplex_rows,
            sharing_classes: TUNING.least_sharing_classes,
            shared_jobs: TUNING.least_shared_jobs,
            first_nodes: if problem.list.jobs.len() > TUNING.jobs_for_few_nodes {
                TUNING.first_nodes
            } else {
                usize::MAX
            },
        }
    }
}

pub(super) struct Context {
    pub(super) thresholds: Thresholds,
    pub(super) problem: Arc<Problem>,
    pub(super) scale: ObjectiveScale,
    /// The step between the times to branch on, on a day where a route may want a linked visit later.
    pub(super) time_step: Option<Secs>,
    pub(super) whole_day: Arc<Subproblem>,
    /// By class. The primal heuristics price much smaller networks, and swap in a history of their own.
    pub(super) history: Vec<History>,
    /// The work of the proof's last round at each stage of pricing.
    pub(super) stage_work: [u64; 3],
    pub(super) families: Vec<Family>,
    pub(super) groups: Vec<Group>,
    /// By class: its group, and when it next tries the completion bounds that the group shares.
    pub(super) group_of: Vec<(usize, Backoff)>,
    /// The bound that goes with the duals which the root starts from.
    pub(super) first_bound: Option<f64>,
    pub(super) random: Xoshiro256PlusPlus,
    /// The incumbent is the best plan known to this seat. It is news if the seat found it and has yet to say so.
    pub(super) incumbent: Schedule,
    pub(super) incumbent_score: Score,
    pub(super) is_news: bool,
    /// Effort so far, in about nanoseconds.
    pub(super) work: u64,
    /// About how much more of it the proof will get before the time limit.
    pub(super) work_left: u64,
    pub(super) routes_priced: u64,
}

impl Context {
    pub(super) fn new(problem: Arc<Problem>, seed: u64) -> Self {
        let whole_day = Arc::new(Subproblem::whole_day(&problem));
        let (groups, mut group_of) = (Group::all(&problem), vec![Default::default(); problem.classes.len()]);
        let mut history = vec![History::default(); problem.classes.len()];
        for (index, group) in groups.iter().enumerate() {
            for &class in &group.classes {
                group_of[class] = (index, Backoff::default());
                history[class].working_set.is_local = group.classes.len() >= TUNING.least_sharing_classes;
            }
        }
        Self {
            thresholds: Thresholds::new(&problem),
            first_bound: None,
            groups,
            group_of,
            scale: ObjectiveScale::new(&problem, whole_day.missed),
            time_step: problem.links_duties().then(|| time_step(&problem)),
            whole_day,
            history,
            stage_work: [0, 0, u64::MAX],
            families: Family::all(&problem),
            random: Xoshiro256PlusPlus::seed_from_u64(seed),
            incumbent_score: problem.idle,
            incumbent: Schedule::default(),
            is_news: false,
            work: 0,
            work_left: u64::MAX,
            routes_priced: 0,
            problem,
        }
    }

    /// Every class, in the order that they are priced in. Those of a group follow each other.
    pub(super) fn classes(&self) -> Vec<usize> {
        self.groups.iter().flat_map(|group| group.classes.iter().copied()).collect()
    }

    /// A node whose bound is at most this holds no better plan.
    pub(super) fn cutoff(&self) -> f64 {
        self.scale.cutoff(self.incumbent_score)
    }

    pub(super) fn found(&mut self, (score, schedule): (Score, Schedule)) {
        if score.beats(self.incumbent_score) {
            (self.incumbent_score, self.incumbent, self.is_news) = (score, schedule, true);
        }
    }
}
