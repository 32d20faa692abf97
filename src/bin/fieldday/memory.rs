//! Rust ends a process that cannot get memory, and the plan with it. So a run under a cap looks ahead.

use std::hint::black_box;

use fieldday::Day;

const MB: usize = 1 << 20;

/// What a run keeps free: more than its solvers take between two looks at the memory.
fn headroom(day: &Day) -> usize {
    (8 * MB + 40_000 * day.tasks().len()).min(48 * MB)
}

/// Asking for memory that is never touched costs almost nothing.
fn has_room(bytes: usize) -> bool {
    let mut probe = Vec::<u8>::new();
    black_box(&mut probe).try_reserve_exact(bytes).is_ok()
}

pub(crate) fn is_running_out(day: &Day) -> bool {
    !has_room(headroom(day))
}

/// Refuses to begin where there is too little memory for a first plan.
pub(crate) fn admit(day: &Day) -> Result<(), String> {
    let (tasks, places) = (day.tasks().len(), day.locations().len());
    // The tables of a day grow only up to a size, past which it is worked out on demand.
    let needed =
        headroom(day) + 3_000 * tasks + (100 * tasks * day.shifts().count() + 12 * places * places).min(128 * MB);
    has_room(needed).then_some(()).ok_or_else(|| {
        format!("there is too little memory: this day needs {} MB more. Raise the limit on memory.", needed / MB)
    })
}
