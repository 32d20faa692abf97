//! The most that a file may hold. Within these limits every sum of a plan is finite. `docs/limits.md` states them.

use std::ops::RangeInclusive;

pub(super) const LOCATIONS: usize = 12_000;
pub(super) const TECHNICIANS: usize = 5_000;
pub(super) const TASKS: usize = 50_000;
/// Tasks times technicians. The solver keeps an entry for each such pair.
const PAIRS: usize = 50_000_000;
/// Bans or costs by vehicle that another solver's file may call for. It leaves room in `ALL_ENTRIES` for the rest.
pub(super) const LISTED_PAIRS: usize = 4_000_000;
pub(super) const PROFILES: usize = 64;
pub(super) const BREAKS: usize = 16;
/// Periods in one list.
pub(super) const PERIODS: usize = 1_000;
/// Entries in each of `precedences`, `same_technician` and `together`.
pub(super) const LINKS: usize = 200_000;
/// Keys of one object, and entries of a list that has no limit of its own.
pub(super) const ENTRIES: usize = 50_000;
/// Entries of all lists and objects in a JSON file together, counted by their commas. Rows of matrices are apart.
pub(super) const ALL_ENTRIES: usize = 8_000_000;
/// A file is not read past this many errors.
pub(super) const ERRORS: usize = 1_000;

/// Values, costs, bonuses, weights and kilometres.
pub(super) const AMOUNT: RangeInclusive<f64> = 0.0..=1e15;
pub(super) const SIGNED_AMOUNT: RangeInclusive<f64> = -1e15..=1e15;
/// Loads, capacities and numbers of tasks.
pub(super) const COUNT: RangeInclusive<u64> = 0..=1_000_000_000_000_000;
pub(super) const LEVEL: RangeInclusive<u32> = 0..=1_000_000;
pub(super) const PACE: RangeInclusive<u32> = 1..=100_000;
pub(super) const MATRIX_ENTRY: RangeInclusive<u32> = 0..=u32::MAX;
/// The longest duration or gap, in seconds.
pub(super) const SECONDS: i64 = 1_000_000_000;
pub(super) const PLANE_KM: RangeInclusive<f64> = -1e7..=1e7;
pub(super) const SPEED_KMH: RangeInclusive<f64> = 0.001..=1e6;
pub(super) const DETOUR: RangeInclusive<f64> = 0.001..=1e3;

/// What is wrong with a day of so many tasks and technicians, each within its own limit.
pub(super) fn too_many_pairs(tasks: usize, technicians: usize) -> Option<String> {
    (tasks.saturating_mul(technicians) > PAIRS).then(|| {
        let most = PAIRS / technicians;
        format!("there are {tasks} tasks, but a day with {technicians} technicians may have {most}. Split the day.")
    })
}
