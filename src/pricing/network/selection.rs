//! Which of a class's jobs go into a network. A pass costs about the square of their number. Gains are net of duals.

use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::pricing::tuning::TUNING;
use crate::problem::{Class, Job, Place, Places, TaskId, Usage};

/// What is known of the jobs that a network leaves out.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Coverage {
    /// It holds a route as good as the class's best.
    BestRoute,
    /// None gains more than this for each second, so completion bounds hold if they price the hours that high.
    AboveRate(f64),
    /// It gives no bound.
    Partial,
}

/// Whether any route could be the worse for skipping this job. With a matrix, a stop can be a shortcut.
///
/// Leaving a stop out makes a new arc, so this is only for networks that allow them all.
pub(crate) fn can_help(class: &Class, job: &Job) -> bool {
    if job.gain > 0.0 {
        return true;
    }
    let saved = class.legs.shortcut(job.place);
    let tracked = class.cost.tracked(class.limits);
    let limits_driving = tracked.driving < Usage::UNLIMITED.driving || tracked.metres < Usage::UNLIMITED.metres;
    (limits_driving && (saved.time > 0 || saved.metres > 0))
        || saved.time > job.duration
        || job.gain + class.legs.cost_of(saved.time, saved.metres) > 0.0
}

/// A job, with what a stop there can save on any leg, and the trip from the start to the end by way of it alone.
struct Item {
    job: usize,
    gain: f64,
    time: f64,
    trip_time: f64,
    trip_cost: f64,
}

/// Drops jobs that are on no route worth more than `threshold`, by a knapsack of time with a Lagrangian multiplier.
///
/// A route drives at least the trip to its farthest job, and gains at most the surplus of each job that is no farther.
/// `load_price` is the multiplier of the capacity.
pub(crate) fn keep_promising(class: &Class, jobs: &mut Vec<Job>, threshold: f64, load_price: f64) {
    let Class { legs, start, end, .. } = class;
    let item = |(index, job): (usize, &Job)| {
        let saved = legs.shortcut(job.place);
        let gain = job.gain - job.lateness_cost(job.starts.first) - load_price * job.load as f64;
        Item {
            job: index,
            gain: gain + legs.cost_of(saved.time, saved.metres),
            time: f64::from(job.duration - saved.time),
            trip_time: f64::from(legs.time(*start, job.place) + legs.time(job.place, *end)),
            trip_cost: legs.cost(*start, job.place) + legs.cost(job.place, *end),
        }
    };
    let mut items: Vec<Item> = jobs.iter().enumerate().map(item).collect();
    items.sort_unstable_by_key(|item| item.trip_time as u32);
    let (budget, base) = (f64::from(class.working_time()), load_price * class.limits.load as f64 - class.cost.fixed);
    let best_rate = items.iter().map(|item| item.gain / item.time.max(1.0)).fold(0.0, f64::max);
    let (mut low, mut high, mut bounds) = (0.0, best_rate, Vec::new());
    for _ in 0..TUNING.bisections {
        let rate = (low + high) / 2.0;
        let surplus = |item: &Item| item.gain - rate * item.time;
        // Entry `i` bounds the routes whose farthest job is item `i`.
        let (mut sum, mut time, mut best) = (base + rate * budget, 0.0, (f64::MIN, 0.0));
        bounds.clear();
        for item in &items {
            let gain = surplus(item);
            (sum, time) = (sum + gain.max(0.0), time + if gain > 0.0 { item.time } else { 0.0 });
            let bound = sum - item.trip_cost - rate * item.trip_time;
            bounds.push(bound + 1e-9 * sum.abs());
            if bound > best.0 {
                best = (bound, time + item.trip_time);
            }
        }
        *(if best.1 > budget { &mut low } else { &mut high }) = rate;
        (1..bounds.len()).rev().for_each(|index| bounds[index - 1] = bounds[index - 1].max(bounds[index]));
        let mut bounds = bounds.iter();
        items.retain(|item| bounds.next().is_some_and(|bound| bound + surplus(item).min(0.0) > threshold));
    }
    *jobs = items.iter().map(|item| jobs[item.job].clone()).collect();
}

/// Keeps at most the `count` jobs that gain most for their time, beside this price of load.
pub(crate) fn keep_densest(class: &Class, jobs: &mut Vec<Job>, count: usize, load_price: f64) -> Coverage {
    let count = count.min(TUNING.most_nodes);
    if jobs.len() <= count {
        return Coverage::BestRoute;
    }
    // At this price of a second, no route loses by skipping the job.
    let rate = |job: &Job| {
        let saved = class.legs.shortcut(job.place);
        let gain = job.gain - load_price * job.load as f64 + class.legs.cost_of(saved.time, saved.metres);
        if job.duration > saved.time { gain / f64::from(job.duration - saved.time) } else { f64::INFINITY }
    };
    jobs.select_nth_unstable_by(count, |a, b| rate(b).total_cmp(&rate(a)));
    let price = rate(&jobs[count]).max(0.0);
    jobs.truncate(count);
    if price.is_finite() { Coverage::AboveRate(price) } else { Coverage::Partial }
}

/// The tasks that were on a class's best labels in its last pass.
#[derive(Clone, Debug, Default)]
pub(crate) struct WorkingSet {
    /// With their places, by task.
    pub(crate) tasks: Vec<(TaskId, Place)>,
    /// The value of its last best route for each busy second.
    pub(crate) rate: f64,
    /// Whether it is one of many like classes with their own homes, so that its good routes stay near its own.
    pub(crate) is_local: bool,
}

/// Keeps the working set, and the few other jobs that would add most near it or near home. The seed varies the choice.
/// The jobs must be sorted by task.
pub(crate) fn keep_likeliest(
    class: &Class,
    jobs: &mut Vec<Job>,
    set: &WorkingSet,
    load_price: f64,
    seed: u64,
) -> Coverage {
    let (count, share_of_drive) = match set.is_local {
        true => (TUNING.likeliest_local_jobs, TUNING.local_share_of_drive),
        false => (TUNING.likeliest_jobs, TUNING.share_of_drive),
    };
    let count = (count * class.shifts.len().isqrt()).min(TUNING.most_nodes);
    if jobs.len() <= count {
        return Coverage::BestRoute;
    }
    let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
    let first_rate = || {
        let mut rates: Vec<f64> = jobs.iter().map(|job| job.gain / f64::from(job.duration + 1)).collect();
        *rates.select_nth_unstable_by(count / 2, |a, b| b.total_cmp(a)).1
    };
    let rate = if set.tasks.is_empty() { first_rate() } else { set.rate + class.cost.pay_rate }.max(0.0);
    let drive_rate = rate + class.legs.cost_of(1, TUNING.metres_a_second);
    let base = [class.start, class.end].into_iter().find(|&place| place != Places::NOWHERE);
    let stops = set.tasks.choose_multiple(&mut random, TUNING.anchors).map(|&(_, place)| place);
    let rows: Vec<_> = stops.chain(base).map(|stop| class.legs.times_from(stop)).collect();
    let mut known = set.tasks.iter().map(|&(task, _)| task as usize).peekable();
    let surplus = |job: &Job| {
        while known.next_if(|&task| task < job.task()).is_some() {}
        if known.peek() == Some(&job.task()) {
            return f64::INFINITY;
        }
        let nearest = rows.iter().map(|row| row(job.place)).min().unwrap_or(0);
        let cost = drive_rate * share_of_drive * f64::from(nearest) + rate * f64::from(job.duration);
        let noise = 1.0 + TUNING.rate_noise * (2.0 * random.random::<f64>() - 1.0);
        job.gain - load_price * job.load as f64 - cost * noise
    };
    let mut rated: Vec<(f64, usize)> = jobs.iter().map(surplus).zip(0..).collect();
    rated.select_nth_unstable_by(count, |a, b| b.0.total_cmp(&a.0));
    *jobs = rated[..count].iter().map(|&(_, index)| jobs[index].clone()).collect();
    Coverage::Partial
}
