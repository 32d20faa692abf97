//! The tuning numbers of pricing. They decide how quick and how tight a bound is. A share is a part of 1.

crate::tuning::tuning! {
    /// Past this many jobs or sites of one class, the tables of a pass take too much memory.
    most_jobs: usize = 6000, most_sites: usize = 2000;
    /// Past this many pairs of sites over all classes, a round of passes takes too long to be worth its bound.
    most_edges: u64 = 400_000_000;
    /// The most labels of a pass, settled or waiting, which take some 100 MB.
    most_labels: usize = 1_000_000;
    /// A bucket of labels is as wide as the shortest task, within these limits on the count of buckets.
    least_buckets: i32 = 48, most_buckets: i32 = 200;
    /// Completion bounds cut the day into at least `usual_ticks` if they can, and into at most `most_ticks`.
    usual_ticks: i32 = 200, most_ticks: usize = 2048;
    /// Their ticks are fewer where `sites² × ticks` would pass `most_cells`, but never fewer than `least_ticks`.
    most_cells: usize = 400_000_000, least_ticks: usize = 64;
    /// They test whether farther sites can still matter once in so many edges.
    edges_between_tests: usize = 6;
    /// A heuristic pass takes only the `likeliest_jobs`, by a rate that noise changes by up to `rate_noise`.
    likeliest_jobs: usize = 140, rate_noise: f64 = 0.1;
    /// About the share of the way out and back that one task of a route has to bear in that rate.
    share_of_drive: f64 = 0.08;
    /// Labels must get this share of the way from the threshold to the best route. Above 1, bounds would be false.
    cutoff_share: f64 = 0.4;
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
    /// After a pass that did not pay, a family sits out twice as many rounds as before, up to this.
    longest_backoff: u32 = 32;
    /// In the knapsack, how far below the best a class may be and still get a fair share of a task, in mean gains.
    first_smoothing: f64 = 0.3, last_smoothing: f64 = 0.004;
    /// That shrinks with each step, and faster if all multipliers are 0. A class `reach` times as far below gets none.
    smoothing_decay: f64 = 0.92, idle_decay: f64 = 0.5, reach: f64 = 8.0;
    /// The length of the knapsack's subgradient step, and the limits on the logarithm of a class's overload.
    step_length: f64 = 0.7, least_overload: f64 = -2.0, most_overload: f64 = 3.0;
}
