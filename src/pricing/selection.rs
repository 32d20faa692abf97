//! Which of a class's jobs go into a network.

use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::problem::{Class, Job, Usage};

/// A pass costs about the square of its jobs, and good routes are nearly all made of the likeliest few.
const LIKELIEST: usize = 140;
/// About the share of the way out and back that one task of a route has to bear.
const SHARE_OF_DRIVE: f64 = 0.08;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Selection {
    /// Every route is kept.
    All,
    /// The best route's value is kept.
    Useful,
    /// Nothing is sure to be kept. The seed varies the choice.
    Likeliest { seed: u64 },
}

impl Selection {
    /// Gains are net of prices. Returns whether the best route's value is sure to be kept.
    pub(super) fn apply(self, class: &Class, jobs: &mut Vec<Job>, has_all_arcs: bool) -> bool {
        // Leaving a stop out of a route makes a new arc, which must be allowed.
        if has_all_arcs && !matches!(self, Self::All) {
            jobs.retain(|job| can_help(class, job));
        }
        let Self::Likeliest { seed } = self else { return true };
        if jobs.len() <= LIKELIEST {
            return true;
        }
        let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
        let mut rated: Vec<(f64, Job)> = (jobs.drain(..))
            .map(|job| {
                let drive = class.legs.time(class.start, job.place) + class.legs.time(job.place, class.end);
                let drive = SHARE_OF_DRIVE * f64::from(drive.min(class.back_by - class.leave_from));
                let rate = (job.gain - class.legs.cost_per_second * drive) / (f64::from(job.duration) + drive + 1.0);
                (rate * random.random_range(0.9..1.1), job)
            })
            .collect();
        rated.select_nth_unstable_by(LIKELIEST, |a, b| b.0.total_cmp(&a.0));
        jobs.extend(rated.into_iter().take(LIKELIEST).map(|(_, job)| job));
        false
    }
}

/// Whether any route could be the worse for skipping this job. With a matrix, a stop can be a shortcut.
fn can_help(class: &Class, job: &Job) -> bool {
    if job.gain > 0.0 {
        return true;
    }
    let saved = class.legs.shortcut(job.place);
    let limits_driving =
        class.limits.driving < Usage::UNLIMITED.driving || class.limits.metres < Usage::UNLIMITED.metres;
    (limits_driving && (saved.time > 0 || saved.metres > 0))
        || saved.time > job.duration
        || job.gain + class.legs.cost_of(saved.time, saved.metres) > 0.0
}
