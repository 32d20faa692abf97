//! What forms have only where several days are planned.

pub(super) mod continuity;
pub(super) mod days;
pub(super) mod horizon;
pub(super) mod rota;
pub(super) mod times;
pub(super) mod totals;
