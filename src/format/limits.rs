//! The most that a file may hold. Within these limits every sum of a plan is finite. `docs/limits.md` states them.

use std::ops::RangeInclusive;

use crate::model::Technician;

pub(super) const LOCATIONS: usize = TASKS;
/// The rows of a matrix, and the entries of each.
pub(super) const MATRIX_LOCATIONS: usize = 12_000;
pub(super) const TECHNICIANS: usize = 5_000;
pub(super) const TASKS: usize = 50_000;
/// The shifts of all technicians together. Someone without `shifts` has one.
pub(super) const SHIFTS: usize = 10_000;
/// The bytes of the ids, names, skills and territories that shifts repeat from their technicians.
const REPEATED_TEXT: usize = 256 << 20;
const FEWER_SHIFTS: &str = "Plan fewer days or fewer people at a time.";
/// Tasks times shifts. The reasons for tasks that are left out look at each such pair.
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

pub(super) fn past_most_shifts(shifts: usize) -> String {
    format!("there are {shifts} shifts, and the limit is {SHIFTS}. {FEWER_SHIFTS}")
}

/// What is wrong with so many tasks for this crew, counted by their shifts.
pub(crate) fn too_many_shifts(tasks: usize, crew: &[Technician]) -> Option<String> {
    let shifts: usize = crew.iter().map(Technician::shift_count).sum();
    // Each shift has its own copy of what it inherits.
    let names = |who| listed_names(who).count();
    let text = |who: &Technician| listed_names(who).chain(&who.name).chain([&who.id]).map(String::len).sum::<usize>();
    let copies: u64 = crew.iter().map(|who| who.shifts.len() as u64 * names(who) as u64).sum();
    let bytes: u64 = crew.iter().map(|who| who.shifts.len() as u64 * text(who) as u64).sum();
    if shifts == crew.len() {
        too_many_pairs(tasks, shifts)
    } else if shifts > SHIFTS {
        Some(past_most_shifts(shifts))
    } else if tasks * shifts > PAIRS {
        let most = PAIRS / shifts;
        Some(format!("there are {tasks} tasks, but a file with {shifts} shifts may have {most}. {FEWER_SHIFTS}"))
    } else if copies > ALL_ENTRIES as u64 {
        Some(format!(
            "the shifts have {copies} skills and territories in all, and the limit is {ALL_ENTRIES}. {FEWER_SHIFTS}"
        ))
    } else {
        (bytes > REPEATED_TEXT as u64).then(|| {
            let (megabytes, most) = (bytes >> 20, REPEATED_TEXT >> 20);
            format!("the shifts repeat {megabytes} MB of ids and names, and the limit is {most} MB. Shorten those.")
        })
    }
}

fn listed_names(who: &Technician) -> impl Iterator<Item = &String> {
    who.skills.keys().chain(who.territories.iter().flat_map(|names| names.keys()))
}
