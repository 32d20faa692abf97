//! The most that a file may hold. Within these limits every sum of a plan is finite. `docs/limits.md` states them.

use std::ops::RangeInclusive;

use crate::model::Technician;

pub(super) const LOCATIONS: usize = 12_000;
pub(super) const TECHNICIANS: usize = 5_000;
pub(super) const TASKS: usize = 50_000;
/// The shifts of all technicians together. Someone without `shifts` has one.
pub(super) const SHIFTS: usize = 10_000;
/// Tasks times shifts. The solver keeps an entry for each such pair.
const PAIRS: usize = 50_000_000;
/// Bans or costs by vehicle that another solver's file may call for. It leaves room in `ALL_ENTRIES` for the rest.
pub(super) const LISTED_PAIRS: usize = 4_000_000;
pub(super) const PROFILES: usize = 64;
pub(super) const BREAKS: usize = 16;
/// Periods in one list.
pub(super) const PERIODS: usize = 1_000;
/// Entries in each of `precedences`, `same_technician`, `together` and `continuity`.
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
/// The days that an amount of duty is for.
pub(super) const DAYS: RangeInclusive<u32> = 0..=1_000_000;
/// The day of a deadline.
pub(super) const DEADLINE: RangeInclusive<f64> = -1e6..=1e6;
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

/// What is wrong with so many tasks for this crew, counted by their shifts.
pub(crate) fn too_many_shifts(tasks: usize, crew: &[Technician]) -> Option<String> {
    let shifts: usize = crew.iter().map(Technician::shift_count).sum();
    // Each shift has its own copy of the skills and territories that it inherits.
    let listed = |who: &Technician| who.skills.len() + who.territories.as_ref().map_or(0, |names| names.len());
    let copies: usize = crew.iter().map(|who| who.shifts.len() * listed(who)).sum();
    let advice = "Plan fewer days or fewer people at a time.";
    if shifts == crew.len() {
        too_many_pairs(tasks, shifts)
    } else if shifts > SHIFTS {
        Some(format!("there are {shifts} shifts, and the limit is {SHIFTS}. {advice}"))
    } else if tasks * shifts > PAIRS {
        Some(format!("there are {tasks} tasks, but a file with {shifts} shifts may have {}. {advice}", PAIRS / shifts))
    } else {
        (copies > ALL_ENTRIES).then(|| {
            format!("the shifts have {copies} skills and territories in all, and the limit is {ALL_ENTRIES}. {advice}")
        })
    }
}
