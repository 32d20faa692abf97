//! The tuning numbers of branch-and-price. They decide how quick and how tight a bound is, and never whether it is
//! true. Work is counted in about nanoseconds.

crate::tuning::tuning! {
    /// The work of one step.
    step_work: u64 = 10_000_000;
    /// A loop of lags can shrink windows by a second at a time. Stopping after so many rounds only leaves them wider.
    propagation_rounds: usize = 50;
    /// Leaving out a forced task costs `first_big_m` penalties. While it happens, that grows, up to `most_big_m`.
    first_big_m: f64 = 2.0, big_m_growth: f64 = 30.0, most_big_m: f64 = 1e7;
    /// The idle columns that a master keeps in each situation, plus `columns_a_row` for each row.
    simplex_columns: usize = 300, bundle_columns: usize = 500, cut_columns: usize = 200, columns_a_row: usize = 3;
    /// Those that it hands on to a child node and to the primal heuristics, plus `handed_on_a_row` for each row.
    child_columns: usize = 200, root_columns: usize = 300, handed_on_a_row: usize = 2;
    /// Idle columns are dropped once they pass their number by `1 / drop_divisor` of it.
    drop_divisor: usize = 2;
    /// A column improves the master if its reduced cost is above this share of the tolerance for rounding.
    least_reduced_cost: f64 = 0.02;

    /// The beams of the stages of pricing, each of which is tried when the one before it finds nothing.
    heuristic_beam: u32 = 10, narrow_beam: u32 = 80, wide_beam: u32 = 50_000;
    /// Completion bounds are shared by at least so many classes, with at least so many jobs. Their beam is at least this.
    least_sharing_classes: usize = 4, least_shared_jobs: usize = 150, shared_beam: u32 = 500;
    /// Routes are of use within `margin_share` of the gap for each route, which counts up to `margin_cap` of the cost.
    margin_share: f64 = 0.3, margin_cap: f64 = 0.05;
    /// The most sweeps of local search after a round. They end below `sweep_gain_share` of the best one's gain.
    most_sweeps: usize = 6, sweep_gain_share: f64 = 0.25;
    /// They try jobs that gain at least this share of what a class's best route does for each second.
    least_rate_share: f64 = 0.8;
    /// The steps of the search for the fewest faces that a continuity list needs.
    cover_steps: usize = 200_000;
    /// A round should bring about `routes_a_round` over all classes, and from `least_routes` to `most_routes` for one.
    routes_a_round: usize = 120, least_routes: usize = 20, most_routes: usize = 100;
    /// A class of several shifts has a use for any route with this share of the reduced cost of its best column.
    useful_share: f64 = 0.2;
    /// Pricing stays at its last stage while rounds take less work than this, since earlier stages mislead the centre.
    cheap_round: u64 = 40_000_000;
    /// A proof goes straight to that stage while it takes at most this multiple of the first one's work.
    cheap_last_stage: f64 = 3.0;
    /// It passes over the narrow beam while the last stage takes at most this multiple of that one's work.
    cheap_beside_narrow: f64 = 2.5;
    /// An early stage prices exactly if the bound lags by `simplex_lag` of the gap, after the work of so many exact rounds.
    simplex_lag: f64 = 0.1, rounds_between_bounds: u64 = 4;
    /// A gap counts as no more than this share of the objective, so that a weak incumbent does not lower the standard.
    rough_gap: f64 = 0.005;
    /// The share of its gap that may be left between a node's bound and its master, and the same at a proof's root.
    gap_tolerance: f64 = 0.07, root_gap_tolerance: f64 = 0.04;

    /// Smoothing prices at a share of the way from the centre to the LP's duals, which is its step.
    first_step: f64 = 0.3, least_step: f64 = 0.02, most_step: f64 = 0.6;
    /// The factors on that step after a round that moves the centre, that does not, and that is a mispricing.
    step_growth: f64 = 1.3, step_decay: f64 = 0.8, mispricing_growth: f64 = 3.0;
    /// An LP's dual counts as no farther from the centre than the greater of these shares of the gap and of a route's cost.
    reach_of_gap: f64 = 0.5, reach_of_cost: f64 = 0.02;
    /// The longest step with which a dearer stage of pricing begins.
    new_stage_step: f64 = 0.4;
    /// The centre is judged as if each class had `1 + spare_shifts × those in use`, so that idle ones do not swamp it.
    spare_shifts: f64 = 1.1;

    /// Past this many rows or open tasks the simplex is too slow, and the bundle goes on alone.
    most_simplex_rows: usize = 550, most_simplex_tasks: usize = 1100;
    /// The bundle's first step size is `first_bundle_step × max(the mean dual, least_mean_dual × a typical dual)`.
    first_bundle_step: f64 = 0.2, least_mean_dual: f64 = 0.2;
    /// It is lowered to this share of the gap for each row. The typical dual comes from about `sampled_jobs`.
    step_of_gap: f64 = 0.7, sampled_jobs: usize = 64;
    /// Its step grows after a round that gains the share `good_round` of what it expected, and decays after a loss.
    good_round: f64 = 0.5, bundle_step_growth: f64 = 1.4, bundle_step_decay: f64 = 0.85;
    /// It decays faster after a round that gains less than this multiple.
    bad_round: f64 = -3.0, bad_round_decay: f64 = 0.6;
    /// Its step stays within these multiples of the first. The gain that it expects is a running mean with this weight.
    least_bundle_step: f64 = 1e-4, most_bundle_step: f64 = 20.0, newest_round_weight: f64 = 0.4;
    /// A task's multiple of the step changes by these factors as its dual keeps or changes direction, within limits.
    scale_growth: f64 = 1.3, scale_decay: f64 = 0.75, least_scale: f64 = 0.5, most_scale: f64 = 16.0;
    /// It solves its quadratic problem in `sweeps` over all classes, each with `passes_a_sweep` over every class.
    sweeps: usize = 25, passes_a_sweep: usize = 3;
    /// A sweep moves weight to this many best columns for each shift.
    columns_a_shift: usize = 2;
    /// Its first exact round comes after so many. All are exact while they cost under `cheap_exact` heuristic ones.
    rounds_before_exact: usize = 4, cheap_exact: f64 = 2.0;
    /// Heuristic rounds get from the least to the most multiple of an exact round's work before the next.
    least_heuristic_share: f64 = 0.25, most_heuristic_share: f64 = 2.0;
    /// They end early once the bound is `least_lag` of the gap above the centre, and their error is `lag_share` of that.
    least_lag: f64 = 0.05, lag_share: f64 = 0.3;
    /// They end for good once the work left is under this multiple of that of one round of each kind.
    last_round_margin: f64 = 2.2;
    /// An exact round among them prices at this share of the way from the centre.
    exact_round_step: f64 = 0.5;
    /// While the beam of exact rounds keeps the bound up, it widens by this factor up to a last.
    beam_growth: u32 = 3, last_bundle_beam: u32 = 10_000;
    /// On a day of over `jobs_for_few_nodes`, a class has only `first_nodes` in the first exact round.
    jobs_for_few_nodes: usize = 40_000, first_nodes: usize = 160;
    /// That grows by `node_growth` after each, but by `1 / slow_node_growth` after one that took over `long_round`.
    node_growth: usize = 3, slow_node_growth: usize = 4, long_round: u64 = 2_000_000_000;
    /// From so many nodes on, it is the beam that keeps a bound up.
    many_nodes: usize = 1000;
    /// The bundle's error is a share of the gap, which counts as from `least_gap` to `most_gap` of the cost.
    least_gap: f64 = 0.01, most_gap: f64 = 1.0;
    /// Below these errors it grows ng-sets, allows larger ones, hands over to the simplex, adds cuts, and stops.
    ng_growth_error: f64 = 1.5, ng_size_error: f64 = 0.5, warm: f64 = 0.15, cut_error: f64 = 0.1, converged: f64 = 0.02;
    /// The most rounds before the simplex takes over.
    most_warm_up_rounds: usize = 200;
    /// An ng-set starts with `first_ng_size` tasks. Under the bundle it may have `ng_size`, and `ng_size_step` more a time.
    first_ng_size: usize = 5, ng_size: usize = 7, ng_size_step: usize = 3;
    /// It may have more only while the beam is at most this, loses under this share of the gap, and routes are shorter.
    ng_size_beam: u32 = 1000, ng_size_loss: f64 = 0.15, long_route: f64 = 14.0;
    /// The bundle forbids the cycles of columns with this weight, and like ones of up to `short_cycle` stops.
    least_cycle_weight: f64 = 0.02, short_cycle: usize = 6;

    /// The least violation of a cut that is added.
    least_violation: f64 = 0.05;
    /// The most subset-row cuts for each class and in all. None is added once a class needs `most_labels_for_cuts`.
    cuts_a_class: usize = 100, most_cuts: usize = 600, most_labels_for_cuts: usize = 150_000;
    /// A round adds `cuts_a_round + other rows / rows_a_cut` of them, of which at most `cuts_a_task` share a task.
    cuts_a_round: usize = 20, rows_a_cut: usize = 5, cuts_a_task: u8 = 3;
    /// Cuts go on at the root while the last `root_cut_rounds` together closed the share `root_cut_gain` of the gap.
    root_cut_rounds: usize = 3, root_cut_gain: f64 = 0.04;
    /// The share that each round must close in another node of a proof, and in one that solves a neighbourhood.
    node_cut_gain: f64 = 0.1, neighbourhood_cut_gain: f64 = 0.15;
    /// The beam of arc fixing. Its result is used only if it keeps under `most_arcs_kept` of the pairs of useful jobs.
    arc_fixing_beam: usize = 4000, most_arcs_kept: f64 = 0.5;
    /// It is tried again once the gap has shrunk to this share, after it has worked and after it has not.
    gap_after_fixing: f64 = 0.8, gap_after_failure: f64 = 0.6;

    /// Strong branching tries `root_candidates` at the root, and `fewer_a_level` fewer on each level, down to a least.
    root_candidates: usize = 24, fewer_a_level: usize = 2, least_candidates: usize = 8;
    /// It tries `neighbourhood_candidates` in a neighbourhood. Each child gets `strong_pivots` to show what it loses.
    neighbourhood_candidates: usize = 4, strong_pivots: usize = 80;
    /// A child's loss is held within these multiples of the gap. The weights break ties, by fractionality and by rank.
    least_loss: f64 = 1e-4, most_loss: f64 = 1.5, fractionality_weight: f64 = 0.1, rank_weight: f64 = 0.1;
    /// A node whose solution is a plan is priced again until its bound meets that plan, but only so often.
    most_convergences: usize = 100;
    /// Past `bytes_for_columns` of open nodes, new ones keep only a basis. Past the other, the search is depth first.
    bytes_for_columns: usize = 100 << 20, bytes_for_best_first: usize = 200 << 20;

    /// The most routes of the search that are kept for recombining, and that wait for the root.
    most_pooled_routes: usize = 4000, most_waiting_routes: usize = 2000;
    /// How many times the work of diving and of recombining counts, against that of solving a neighbourhood.
    dive_cost: f64 = 2.0, recombining_cost: f64 = 6.0;
    /// Neighbourhoods get this much work before the first dive.
    head_start: f64 = 1e9;
    /// The root's solution is rounded on a day of up to this many tasks. Each sweep takes routes with this share free.
    most_tasks_to_round: usize = 1000, free_shares: [f64; 4] = [1.0, 0.8, 0.6, 0.3];
    /// The most work of a dive or a recombination.
    dive_work: u64 = 800_000_000;
    /// The children of a node in a dive, and the noise on weights that keeps any two dives from being alike.
    dive_children: usize = 2, dive_noise: f64 = 0.1;
    /// The work that a neighbourhood should take, and the most that it may.
    neighbourhood_work: u64 = 100_000_000, most_neighbourhood_work: u64 = 400_000_000;
    /// A neighbourhood frees `first_size` shifts at first. That grows after a quick one, and decays after a slow one.
    first_size: f64 = 4.0, least_size: f64 = 2.0, size_growth: f64 = 0.2, size_decay: f64 = 0.3;
    /// Each freed shift gets `left_out_each` left-out tasks to choose from, by a rate with up to `rate_noise` of noise.
    left_out_each: usize = 60, rate_noise: f64 = 0.3;
    /// A plan lacks routes below this share of the root's. Then `new_route_share` of the neighbourhoods add one.
    lacks_routes_below: f32 = 0.9, new_route_share: f64 = 0.9;
    /// The shares of neighbourhoods with an idle shift, of those guided by the root, and of their guided draws.
    idle_share: f64 = 0.3, guided_share: f64 = 0.6, guided_draws: f64 = 0.9;
    /// There are up to `draws_a_shift`. In an unguided one, a task's chance is `(base + drive)^-distance_power`.
    draws_a_shift: usize = 20, distance_power: i32 = 3;
    /// That base is `min(the length of the shift, longest_shift) / parts_of_shift`.
    parts_of_shift: f64 = 100.0, longest_shift: f64 = 36_000.0;

    /// Rounds with less work than this are over before another seat could answer.
    least_work_to_share: u64 = 40_000_000;
    /// Under the bundle, the root's duals are first shared after these rounds, and again after each stretch of work.
    rounds_before_sharing: u64 = 8, work_between_sharing: u64 = 1_500_000_000;

    /// In the compact model, rounding gets `1 / rounding_one_in` of the work, and tries levels above `least_part`.
    rounding_one_in: u64 = 10, least_part: f64 = 1e-3;
    /// A relaxation there is given up after this many advances of the simplex, and one more for each row.
    least_advances: usize = 50;
    /// Its pseudocosts count a change as at least `least_distance`. Past `compact_bytes` of nodes, it goes depth first.
    least_distance: f64 = 0.05, compact_bytes: usize = 100_000_000;
}
