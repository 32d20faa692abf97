//! Which of a class's jobs go into a network.

use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::pricing::tuning::TUNING;
use crate::problem::{Class, Job, Usage};

#[derive(Clone, Copy, Debug)]
pub(crate) enum Selection {
    /// Every route is kept.
    All,
    /// The best route's value is kept.
    Useful,
    /// Nothing is sure to be kept. A pass costs about the square of its jobs, and good routes are nearly all made of
    /// the likeliest few. The seed varies the choice.
    Likeliest { seed: u64 },
}

impl Selection {
    /// Gains are net of duals. Returns whether the best route's value is sure to be kept.
    pub(super) fn apply(self, class: &Class, jobs: &mut Vec<Job>, has_all_arcs: bool) -> bool {
        // Leaving a stop out of a route makes a new arc, which must be allowed.
        if has_all_arcs && !matches!(self, Self::All) {
            jobs.retain(|job| can_help(class, job));
        }
        let Self::Likeliest { seed } = self else { return true };
        if jobs.len() <= TUNING.likeliest_jobs {
            return true;
        }
        let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
        let rate = |job: Job| {
            let drive = class.legs.time(class.start, job.place) + class.legs.time(job.place, class.end);
            let drive = TUNING.share_of_drive * f64::from(drive.min(class.back_by - class.leave_from));
            let rate = (job.gain - class.legs.cost_per_second * drive) / (f64::from(job.duration) + drive + 1.0);
            (rate * random.random_range(1.0 - TUNING.rate_noise..1.0 + TUNING.rate_noise), job)
        };
        let mut rated: Vec<(f64, Job)> = jobs.drain(..).map(rate).collect();
        rated.select_nth_unstable_by(TUNING.likeliest_jobs, |a, b| b.0.total_cmp(&a.0));
        jobs.extend(rated.into_iter().take(TUNING.likeliest_jobs).map(|(_, job)| job));
        false
    }
}

/// Whether any route could be the worse for skipping this job. With a matrix, a stop can be a shortcut.
fn can_help(class: &Class, job: &Job) -> bool {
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
