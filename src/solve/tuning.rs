//! How a seat divides its time. A weight is the time of the proof or the primal heuristics, where the search has 1.

crate::tuning::tuning! {
    /// Up to this many tasks a day is small, and a proof is worth aiming for.
    most_tasks_to_prove: usize = 500;
    /// With fewer seconds a task, a small day gets no proof and a large one no tight bound, and the run is brief.
    seconds_a_task_to_prove: f64 = 0.01, seconds_a_task_to_bound: f64 = 0.002;
    /// Until `early` in the time the root comes first. From `late` on the annealing is cold, so what is added lasts.
    early: f64 = 0.3, late: f64 = 0.8;
    /// From this share of the time on, the column pool gets its last chance to make a plan.
    last_recombination: f64 = 0.92;
    /// Branching has a chance to close a gap below `promising_gap`. On a large day, one above `wide_gap` is wide.
    promising_gap: f64 = 0.012, wide_gap: f64 = 0.05;
    /// The weight of the proof on a small day: with a promising gap, early at the root, and later at the root.
    prove_promising: f64 = 3.0, prove_early_root: f64 = 2.0, prove_root: f64 = 0.6;
    /// Its weight on a large day for a seat that is alone and has time, while it is early or the gap is wide.
    prove_large: f64 = 0.5;
    /// Its weight for a worker while that finds a first bound.
    prove_first_bounds: f64 = 1.0;
    /// Its weight on a large day or in a brief run where there are several seats: for the coordinator, and for a worker.
    prove_beside_search: f64 = 8.0, prove_as_worker: f64 = 0.1;
    /// Its weight in a brief run of a small day, before the first plan is finished, and in all other cases.
    prove_brief: f64 = 0.3, prove_at_first: f64 = 0.5, prove_least: f64 = 0.2;
    /// The factor on that weight for the coordinator where other seats search too, and its most under a change cost.
    coordinator_factor: f64 = 2.0, prove_under_change_cost: f64 = 0.6;
    /// The weight of the primal heuristics on a small day, late on a large one, and in all other cases.
    improve_small: f64 = 0.7, improve_late: f64 = 0.2, improve_least: f64 = 0.05;
    /// Their weight against the proof under a method without the search, and the same while the gap is not promising.
    improve_without_search: f64 = 0.3, improve_far_plan: f64 = 1.5;
    /// Under a change cost, the search gets `steps_after_proof`, and `tasks² / cooling_divisor` more if it is behind.
    steps_after_proof: usize = 25, cooling_divisor: usize = 10;
    /// The seconds of the search's first short run for each task, and how many times longer each next one is.
    first_run_seconds_a_task: f64 = 3e-3, run_growth: f64 = 5.0;
    /// The short runs of a small day.
    small_day: ShortRuns = ShortRuns { count: u32::MAX, first_share: 0.05, reach: 0.3, least_seconds_a_task: 2e-4 };
    /// How far into the time limit those of a worker may reach. The coordinator's have the early plans.
    worker_reach: f64 = 0.1;
    /// The one of a large day.
    large_day: ShortRuns = ShortRuns { count: 1, first_share: 0.1, reach: 0.5, least_seconds_a_task: 3e-4 };

    /// Seats divide a day of more tasks than this. A seat alone divides only a day that is not listed.
    most_tasks_undivided: usize = 500;
    /// A team has at most one seat for each `least_tasks` and for each `least_crews`.
    least_tasks: usize = 100, least_crews: f64 = 6.0;
    /// The same under continuity, where a customer may be best handed to anybody.
    least_continuity_crews: f64 = 15.0;
    /// A part has about `part_tasks`, and `most_part_tasks` at most, even if it then has fewer than `least_crews`.
    part_tasks: f64 = 800.0, most_part_tasks: f64 = 3_000.0;
    /// The most rounds that make the first plan, which is told of every `report_seconds` while it grows.
    most_first_rounds: u64 = 3, report_seconds: f64 = 0.3;
    /// In a round, all seats together search so long for each visit, and longer where parts take longer to make.
    round_seconds_a_visit: f64 = 1.2e-4, unlisted_seconds_a_visit: f64 = 2.2e-4;
    /// A left-out task counts as this share of a visit. A round lasts at least `round_delays` times the wait at its end.
    left_out_weight: f64 = 0.3, round_delays: f64 = 10.0;
    /// A run has from `least_rounds` to `most_rounds`, and a round at least `least_round` seconds.
    least_rounds: f64 = 6.0, most_rounds: f64 = 100.0, least_round: f64 = 0.03;
    /// A long run has more rounds, rather than rounds of over so many seconds. A plan is told of only between them.
    long_round: f64 = 1.0;
    /// The lead waits for a late part for the share `grace` of the round, and for at least `least_grace` seconds.
    grace: f64 = 0.3, least_grace: f64 = 0.05;
    /// The last round ends so many seconds before the limit, and more where its routes are then timed together.
    margin: f64 = 0.02, margin_a_task: f64 = 4e-6, retiming_seconds: f64 = 0.05;
    /// After so many seconds with no word from the lead, a seat leads itself.
    patience: f64 = 1.0, patience_a_task: f64 = 5e-5;
    /// A team that starts from a plan first polishes it, for so long and from `polishing` of a cooling on.
    polish_seconds_a_task: f64 = 2e-4, polish_share: f64 = 0.15, polishing: f64 = 0.9;
    /// From this share of a run on, the lead goes on from a better plan that it is offered.
    adopting: f64 = 0.85;
    /// A step is taken to last `step_seconds` until one is timed. A part gets no more than `most_steps_a_second`.
    step_seconds: f64 = 0.01, most_steps_a_second: f64 = 1_000.0;
    /// The weight of the proof in a team: for the coordinator, and for a worker who has been lent a node.
    prove_in_team: f64 = 1.2;
    /// A day is listed for the exact engine if the run has so many seconds for each job and for each leg.
    seconds_a_job_to_list: f64 = 4e-6, seconds_a_leg_to_list: f64 = 1e-7;
}

/// The short runs of the search that come before its long one.
#[derive(Clone, Copy, Default)]
pub(super) struct ShortRuns {
    /// The most that there may be.
    pub(super) count: u32,
    /// The most of the time limit that the first may take, and that any may reach into.
    pub(super) first_share: f64,
    pub(super) reach: f64,
    /// The least that make the first worth having.
    pub(super) least_seconds_a_task: f64,
}
