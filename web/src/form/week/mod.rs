//! What forms have only where several days are planned.

pub(super) mod continuity;
pub(super) mod days;
pub(super) mod horizon;
pub(super) mod rota;
pub(super) mod times;
pub(super) mod totals;

use fieldday::Day;

/// Whether anyone has `shifts`. A week that is down to its last day still does, and may name times on later ones.
pub(super) fn has_rota(day: &Day) -> bool {
    day.technicians().iter().any(|who| !who.shifts.is_empty())
}
