//! The tuning numbers of the forest. They decide how quick and how tight its bound is. A share is a part of 1.

crate::tuning::tuning! {
    /// Past this many tasks or jobs, the graph takes over 50 MB and its pricing takes too long for one step.
    most_tasks: usize = 2500, most_jobs: usize = 500_000;
    /// The cheapest edges of a task that are candidates from the start, and the spare legs of a class.
    nearest: usize = 5;
    /// Between two bounds come half as many subgradient steps as have been taken, within these limits.
    least_between_bounds: usize = 20, most_between_bounds: usize = 200;
    /// The length of the first and the last subgradient step, in mean costs of a candidate.
    first_step: f64 = 0.2, last_step: f64 = 0.005;
    /// The share by which each step is shorter than the one before, and the same while the bound is promising.
    usual_decay: f64 = 0.005, slow_decay: f64 = 0.002;
    /// It is promising within this share of the incumbent's cost, if it has just gained `least_gain` of that cost.
    promising_gap: f64 = 0.15, least_gain: f64 = 0.002;
    /// Steps shrink faster where all of them would take more than about this many nanoseconds.
    most_work: f64 = 250e6;
    /// After `trial_steps` it gives up, unless it leads its rival by these shares of the rival's cost and gap.
    trial_steps: usize = 20, lead_of_cost: f64 = 0.1, lead_of_gap: f64 = 0.2;
    /// The share of all gains that an early plan may lack, which is not counted in that gap.
    early_loss: f64 = 0.05;
    /// The steps of the price of a route's time and of a cut's multiplier, as multiples of those of a degree's.
    time_step: f64 = 3.0, cut_step: f64 = 0.7;
    /// The weight of a new subgradient in its running mean and in that of its square, and what is added to the latter.
    direction_weight: f64 = 0.3, square_weight: f64 = 0.05, least_square: f64 = 0.5;
    /// The weight of a new forest in the mean that cuts are sought in, and the least of an edge that counts there.
    mean_weight: f32 = 0.07, least_mean: f32 = 0.03;
    /// How often cuts are sought, from how many tasks, and by how many crossings one must be violated.
    steps_between_cuts: usize = 20, seeds: usize = 10, least_violation: f64 = 0.2;
    /// No cut is added while their lists have more than this many entries for each task.
    cut_entries_a_task: usize = 60;
}
