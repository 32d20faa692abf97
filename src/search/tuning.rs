//! The tuning numbers of the search. None of them can make a plan invalid. A share is a part of 1.

use Order::{AtRandom, Earliest, Farthest, Heaviest, Latest, Nearest, Tightest};

/// Which of the tasks that must be done a repair inserts first.
#[derive(Clone, Copy)]
pub(super) enum Order {
    AtRandom,
    Heaviest,
    Farthest,
    Nearest,
    Tightest,
    Earliest,
    Latest,
}

crate::tuning::tuning! {
    /// A step does `step_work`, which takes about 10 ms. Work and temperature are looked at after each `batch` of moves.
    step_work: u64 = 1_500_000, batch: usize = 16;
    /// How many of the nearest places a ruin can reach.
    near_places: usize = 100;
    /// Over several days, that list and the next two are longer by the number of days, up to this factor.
    most_reach: usize = 3;
    /// A neighbour list has up to `neighbours` tasks, chosen from the `near_tasks` nearest.
    neighbours: usize = 40, near_tasks: usize = 200;
    /// How much a second of waiting keeps two tasks from being neighbours, against a second of driving.
    waiting_weight: f32 = 0.2;
    /// The seconds that even a task next door takes to get to. It keeps the rate of very short tasks in proportion.
    task_overhead: f32 = 60.0;
    /// A day with no more tasks than this is tiny: it has so few plans that blind moves find the odd ones.
    tiny_day: usize = 30;
    /// A day is crowded if, of `sampled_tasks` that are left out, a share below `crowded_below` fits anywhere.
    sampled_tasks: usize = 100, crowded_below: f64 = 0.5;
    /// How often a delay may come back to the stop that caused it, where breaks or several windows can end the loop.
    delay_returns: u32 = 4;
    /// The share of moves whose visits may hold up those that wait for them, to save their own route's pay.
    delaying_moves: f64 = 0.3;
    /// Timing paid and linked routes as a whole waits one step for each so many visits, to keep its share small.
    retimed_visits_a_step: usize = 100;
    /// In the first plan, the first task of a route is charged this share of the cost of setting out.
    opening_share: f64 = 0.05;

    /// The shares of ruins that exchange tails and that force a task in.
    tail_exchanges: f64 = 0.12, forcings: f64 = 0.15;
    /// The shares of ruins that exchange tails and that force a task in, on a crowded day.
    crowded_tail_exchanges: f64 = 0.17, crowded_forcings: f64 = 0.3;
    /// The share of ruins that make a random walk, and the same on a tiny day. All other ruins remove strings.
    random_walks: f64 = 0.005, tiny_random_walks: f64 = 0.1;
    /// A random walk has up to `longest_walk` tasks, chosen from `walk_jobs` jobs.
    longest_walk: usize = 8, walk_jobs: usize = 64;
    /// String removal opens up to `most_strings` routes. A string has up to `short_string` or `long_string` visits.
    most_strings: usize = 3, short_string: usize = 6, long_string: usize = 15;
    /// The shares of strings that may be long, and that leave some visits in their middle.
    long_strings: f64 = 0.25, split_strings: f64 = 0.15;
    /// The share of ruins that open routes at the seed's time, not nearest to it, and the same if tasks are left out.
    ruins_by_time: f64 = 0.08, contested_by_time: f64 = 0.7;
    /// The shares of ruins that open only routes which may do the seed, and that also remove linked tasks.
    ruins_by_skill: f64 = 0.9, with_partners: f64 = 0.3;
    /// The share of near visits that a ruin passes over, so that the same seed opens different routes.
    passed_over: f64 = 0.3;
    /// The shares of forced tasks that go to a route nearby, and around which up to `most_more_routes` are opened.
    forced_nearby: f64 = 0.7, forced_widely: f64 = 0.3, most_more_routes: usize = 2;
    /// The share of tail exchanges that are made where the two routes meet, if they do.
    meetings: f64 = 0.7;
    /// Over several days, the share of tail exchanges that are between two days of one technician.
    own_days: f64 = 0.6;
    /// Under continuity, the share of ruins that change a customer's faces. Most of them hand visits over.
    face_changes: f64 = 0.3;
    /// The shares of those that take out up to `most_faces_removed`, and that exchange tails on every day.
    face_removals: f64 = 0.3, most_faces_removed: usize = 3, week_exchanges: f64 = 0.1;
    /// The share of such exchanges that are of whole routes.
    whole_weeks: f64 = 0.3;
    /// Up to `most_handed_over` visits go to a successor, who is one of the customer's faces in this share of cases.
    most_handed_over: usize = 40, familiar_successors: f64 = 0.4;
    /// The shares of handovers that evict what is in their way, and that take only visits within `same_time` of day.
    evicting: f64 = 0.7, same_time_only: f64 = 0.4, same_time: i32 = 5400;
    /// When a route is drawn for a task, the chance of an empty one, and of each one in turn that passes nearby.
    empty_routes: f64 = 0.3, near_routes: f64 = 0.3;
    /// The most draws that are made to find a planned task, or a left-out one.
    most_draws: usize = 64;
    /// A left-out task that is drawn must outrate up to `rivals × tasks / visits` others, and at most `most_rivals`.
    rivals: usize = 2, most_rivals: usize = 16;
    /// The share of starts drawn for a task at which it would not be late.
    punctual_starts: f64 = 0.9;

    /// The share of slots that a repair overlooks, and the same in half the repairs of a tiny day.
    blinks: f64 = 0.02, tiny_blinks: f64 = 0.25;
    /// The share of repairs that try each task in every route. On a crowded day with `few_routes`, all do.
    thorough_repairs: f64 = 0.07, few_routes: usize = 300;
    /// With fewer visits than this in the plan, looking through all routes is quicker than choosing among them.
    few_visits: usize = 120;
    /// A task is tried in the routes of `near_visits` planned neighbours, or in all with under `least_near_visits`.
    near_visits: usize = 12, least_near_visits: usize = 4;
    /// Each repair draws one of these, so an order that is listed more often is likelier.
    orders: &'static [Order] = &[
        AtRandom, AtRandom, AtRandom, AtRandom, Heaviest, Heaviest, Farthest, Farthest, Nearest, Tightest, Earliest,
        Latest,
    ];
    /// Over several days, a repair ranks a task by up to `most_urgency` over its days, plus a random part of 1.
    most_urgency: f32 = 3.0;
    /// The most required tasks, of those left out before the move, that one repair tries.
    most_missed_tried: usize = 4;
    /// The share of repairs in which the removed tasks go back in at random, ahead of greedy insertion.
    removed_first: f64 = 0.25;
    /// The share of repairs that insert clusters, on a day with room for every task that is left out.
    cluster_repairs: f64 = 0.8;
    /// A cluster has up to `cluster_size` left-out tasks. Going in, each may lose `most_loss` times its gain.
    cluster_size: usize = 22, most_loss: f64 = 3.0;
    /// An opening gets `shortlisted` left-out tasks. If `many_newcomers` go in it gets more, `most_shortlists` times.
    shortlisted: usize = 16, many_newcomers: usize = 3, most_shortlists: usize = 12;
    /// The upper ends of what greedy insertion draws as its `Weights`.
    most_overhead: f32 = 5000.0, most_load_weight: f32 = 0.7, most_noise: f32 = 0.35;
    /// The least that greedy insertion draws as the weight of driving, and how much more it may.
    least_driving_weight: f32 = 0.5, driving_weight_range: f32 = 2.0;
    /// The best slot alone is tried first, unless more than `most_wrong_estimates` of those have gained less than estimated.
    most_wrong_estimates: f32 = 0.3, estimate_memory: f32 = 0.002;
    /// The share of chains that go in from their first step on, not from their last.
    forward_chains: f64 = 0.95;
    /// The share of ruins at a linked task that take out up to `most_chains`, and of those that force one in.
    chain_exchanges: f64 = 0.55, most_chains: usize = 3, forced_chains: f64 = 0.15;
    /// A left-out chain is followed for up to so many steps, to find its last.
    longest_chain: usize = 16;
    /// Where one task in `few_left_out_in` or fewer is left out, the share of repairs that look only at removed tasks.
    few_left_out_in: usize = 25, removed_only: f64 = 0.7;
    /// The share of repairs of one day that put optional tasks back in one of the `orders` too.
    ordered_repairs: f64 = 0.5;
    /// After a batch come `two_opt_moves` for each visit of an average route. Each looks at `two_opt_neighbours`.
    two_opt_moves: usize = 2, two_opt_neighbours: usize = 16;

    /// The first temperature is `heat × (hot_travel × travel + hot_gain × gain)`, with the parts of `typical_loss`.
    hot_travel: f64 = 3.5, hot_gain: f64 = 0.25;
    /// The last is `cold_travel × travel + cold_gain × gain`. Travel includes `balance_weight` of uneven workloads.
    cold_travel: f64 = 0.02, cold_gain: f64 = 0.022, balance_weight: f64 = 0.25;
    /// The gain counts in full once one task in `contested_one_in` is left out, less `fitting_discount` if all fit.
    contested_one_in: f64 = 10.0, fitting_discount: f64 = 0.9;
    /// The heat is below 1 if, at `moves_per_second`, the run has fewer than `moves_to_recover` for each visit.
    moves_per_second: f64 = 50_000.0, moves_to_recover: f64 = 100.0;
    /// The heat of a tiny day, the least of any day, and the most of a day on which every task is planned.
    tiny_heat: f64 = 4.0, least_heat: f64 = 0.1, most_heat: f64 = 1.4;
    /// Where every task is planned, the heat is `heat_factor × (moves left / (tasks a day)²)^heat_power`.
    heat_factor: f64 = 0.4, heat_power: f64 = 0.35;
    /// The factors on the heat where people start from different places, and where tasks are left out although they fit.
    homes_heat: f64 = 2.5, fitting_heat: f64 = 0.75;
    /// With one base and every task planned: the factor on the heat, the least one for freezing, and the share of forcings.
    one_base_heat: f64 = 1.15, one_base_freezing: f64 = 4.2, one_base_forcings: f64 = 0.08;
    /// The factor on the gain of a task in a chain. Chains are exchanged whole, so their gains mostly cancel.
    chain_heat: f64 = 0.4;
    /// Unless the day is crowded, plans freeze sooner, so the last temperature is multiplied by `freezing × heat`.
    freezing: f64 = 3.0;
    /// A cooling has `least_moves`, and on a crowded day `crowded_moves × tasks²` more.
    least_moves: f64 = 1000.0, crowded_moves: f64 = 50.0;
    /// On other days it has `tasks³ / size_divisor + moves so far / history_divisor` more.
    size_divisor: f64 = 25.0, history_divisor: f64 = 8.0;
    /// A cooling ends by the share `cooling_end` of the time. Over its last `1 / quench_parts` it falls to 0.
    cooling_end: f64 = 0.99, quench_parts: f64 = 20.0;
    /// Until it has come this far, a cooling of several days is planned again once no task is left out.
    replanning: f64 = 0.3;
    /// The most that a route is worth for its own sake, in temperatures. The first cooling uses half of it.
    most_route_bonus: f64 = 5.0;
    /// What a visit is worth for its own sake, in temperatures, if all that is left out would fit.
    visit_bonus: f64 = 0.2;
    /// Until a cooling has come this far, required tasks take turns at being left out. After that, routes are pooled.
    turn_taking: f64 = 0.4;
    /// The pool holds `most_pooled` routes, and recognises the last `most_remembered` that it has had.
    most_pooled: usize = 5_000, most_remembered: usize = 400_000;

    /// A polish has the temperature of a cooling at `polishing`. A cooling past `adopting` keeps the polished plan.
    polishing: f64 = 0.95, adopting: f64 = 0.6;
    /// A polish has `polish_moves + polish_moves_a_visit × visits`. The next waits for `polish_spacing` times as many.
    polish_moves: u64 = 500, polish_moves_a_visit: u64 = 10, polish_spacing: u64 = 8;
    /// With more visits than this, a cooling takes so long that it is better to finish it than to change plans.
    most_visits_to_polish: usize = 500;

    /// The factor on the first temperature of a part, whose travel is that of a better plan than the first.
    part_heat: f64 = 2.0;
    /// In a first plan, the tasks on one side of a cut may be this share more or fewer than its hours call for.
    first_imbalance: f64 = 0.2;
    /// Making the problem of a part takes `job_work` for each job, and one unit of work for each `legs_a_work` legs.
    job_work: u64 = 6, legs_a_work: u64 = 4;
    /// A cut is square to the line from one place to the farthest of so many others.
    far_place_draws: usize = 3;
    /// Someone idle goes with the part around their home if up to `most_at_home` start there, and counts as `idle_work`.
    most_at_home: usize = 3, idle_work: f64 = 0.5;
    /// Where a share of the crew below `specialised_below` can do a task, rivals are drawn together so many times.
    specialised_below: f64 = 0.3, least_pulls: usize = 1, most_pulls: usize = 8;
    /// The share of idle people who go with a left-out task instead.
    sent_to_left_out: f64 = 0.2;
    /// The share of left-out tasks that go to the nearest of `able_shifts_compared`, not to the part around them.
    wandering_tasks: f64 = 0.3, able_shifts_compared: usize = 3;
}
