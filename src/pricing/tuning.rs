//! The tuning numbers of pricing. They decide how quick and how tight a bound is. A share is a part of 1.

crate::tuning::tuning! {
    /// Past this many jobs of one class or of all, a round of passes takes too much time and memory.
    most_class_jobs: usize = 10_000, most_jobs: usize = 5_000_000;
    /// The most nodes of a network, and the most labels of a pass, settled or waiting, which take up to 150 MB.
    most_nodes: usize = 2500, most_labels: usize = 600_000;
    /// A bucket of labels is as wide as the shortest task, within these limits on the count of buckets.
    least_buckets: i32 = 48, most_buckets: i32 = 200;
    /// A bucket is thinned to `beams_waiting` times its beam, once it has twice that or `labels_to_thin`.
    beams_waiting: usize = 4, labels_to_thin: usize = 4096;
    /// Each of its labels is then compared with at most so many better ones.
    labels_compared: usize = 32;
    /// A beam is at least the work of its completion bounds over `work_a_beam`. `route_beam` labels only seek routes.
    work_a_beam: u64 = 30_000, route_beam: usize = 8;
    /// A pass begins with one dive for so many routes that are wanted.
    routes_a_dive: usize = 3;
    /// A cut counts for a class as if it were this many seconds farther from home than it is.
    cut_reach: f64 = 600.0;

    /// Completion bounds cut the day into at least `usual_ticks` if they can, and into at most `most_ticks`.
    usual_ticks: i32 = 200, most_ticks: usize = 2048;
    /// Their ticks are fewer where `sites² × ticks` would pass `most_cells`, but never fewer than `least_ticks`.
    most_cells: usize = 4_000_000_000, least_ticks: usize = 64;
    /// They test whether farther sites can still matter once in so many edges.
    edges_between_tests: usize = 6;
    /// Their nodes remember `first_bits` tasks at first and at least `least_bits`, within `most_state_cells` a table.
    first_bits: usize = 6, least_bits: usize = 2, most_state_cells: usize = 5_000_000;
    /// They remember one more, or one fewer, where the work of labels is these multiples of that of remembering.
    more_bits_above: f64 = 1.5, fewer_bits_below: f64 = 0.4;
    /// The same for their ticks, against all their work. Rounding must explain `rounding_share` of their error.
    more_ticks_above: f64 = 2.5, fewer_ticks_below: f64 = 0.7, rounding_share: f64 = 0.3;
    /// Labels count so many times in that work if their beam was full.
    cut_short_factor: u64 = 4;
    /// The bits and ticks of a pass that gives no bound.
    heuristic_bits: usize = 4, heuristic_ticks: i32 = 100;
    /// Memory is carried between a node and those that it remembers or that remember it, and to this many others.
    most_near_arcs: usize = 100;
    /// The lengths of the subgradient steps for the prices of load and time, and for the tangent to the pay.
    load_price_step: f64 = 0.06, time_price_step: f64 = 3.0, wage_share_step: f64 = 0.3;
    /// The most share of the hours by which a route counts as short or long in such a step.
    most_idle: f64 = 0.1, most_overrun: f64 = 0.05;
    /// Classes share completion bounds only if on average each can do this share of their tasks.
    least_group_overlap: f64 = 0.45;
    /// At least `least_peers` classes with this share of their tasks in common make a group of their own.
    peer_overlap: f64 = 0.97, least_peers: usize = 6;
    /// A class gives up on shared bounds once its labels have taken this much work for each pair of its jobs.
    own_work_a_pair: u64 = 40;

    /// The steps of the search for the multiplier that rules out most jobs.
    bisections: usize = 7;
    /// A heuristic pass takes `likeliest_jobs`, each of which bears `share_of_drive` of the drive to it.
    likeliest_jobs: usize = 150, share_of_drive: f64 = 0.3;
    /// The same for a class whose routes stay near its home.
    likeliest_local_jobs: usize = 70, local_share_of_drive: f64 = 0.7;
    /// That drive is from the nearest of `anchors`, at about `metres_a_second`. Its cost has `rate_noise` of noise.
    anchors: usize = 5, metres_a_second: i64 = 11, rate_noise: f64 = 0.05;
    /// A working set has `working_tasks`, beginning with those of the best `working_routes`.
    working_tasks: usize = 45, working_routes: usize = 4;
    /// Local search makes up to `moves_a_route`. For each it times up to `moves_tried`, until `routes_a_move` gain.
    moves_a_route: usize = 2, moves_tried: usize = 5, routes_a_move: usize = 2;
    /// It tries `jobs_a_stop` near each stop, from among its nearest `places_looked_at`.
    jobs_a_stop: usize = 12, places_looked_at: usize = 120;

    /// Labels must get this share of the way from the threshold to the best route. Above 1, bounds would be false.
    cutoff_share: f64 = 0.9;
    /// For each route wanted, a pass looks at `routes_looked_at`. It compares each with the last `routes_compared`.
    routes_looked_at: usize = 6, routes_compared: usize = 12;
    /// Two routes are alike if more than this share of the tasks of one is in the other.
    alike_above: f64 = 0.75;
    /// A class with `labels_for_both_ways` is priced from both ends. Its count falls by `1 / label_count_decay` at most.
    labels_for_both_ways: usize = 1500, label_count_decay: usize = 16;
    /// The midpoint moves by up to `midpoint_step` of the day to even out the two directions, within a most.
    midpoint_step: f64 = 0.05, most_midpoint_shift: f64 = 0.3;
    /// Two classes are of one family if this share of either's tasks is open to both.
    least_overlap: f64 = 0.85;
    /// After a pass that did not pay, a family or a shared bound sits out twice as many rounds as before, up to this.
    longest_backoff: u32 = 32;
    /// In the knapsack, how far below the best a class may be and still get a fair share of a task, in mean gains.
    first_smoothing: f64 = 0.3, last_smoothing: f64 = 0.004;
    /// That shrinks with each step, and faster if all multipliers are 0. A class `reach` times as far below gets none.
    smoothing_decay: f64 = 0.92, idle_decay: f64 = 0.5, reach: f64 = 8.0;
    /// Each of its steps goes so often over the tasks that need others.
    need_sweeps: usize = 6;
    /// The length of the knapsack's subgradient step, and the limits on the logarithm of a class's overload.
    step_length: f64 = 0.7, least_overload: f64 = -2.0, most_overload: f64 = 3.0;
}
