//! How the default method divides a seat's time, from the day's size and the state of the proof.

use super::tuning::TUNING;
use super::turns::Shares;
use crate::exact::ProofStatus;

/// `limit` is in seconds, and `others` says whether other seats are searching too.
pub(super) fn auto_shares(tasks: usize, limit: f64, proof: Option<ProofStatus>, progress: f64, others: bool) -> Shares {
    let is_small = tasks <= TUNING.most_tasks_to_prove;
    let needed = if is_small { TUNING.seconds_a_task_to_prove } else { TUNING.seconds_a_task_to_bound };
    let is_brief = limit < tasks as f64 * needed;
    let prove = proof.map_or(0.0, |status| {
        let ProofStatus { gap, is_at_root, is_coordinator, is_finding_first_bounds } = status;
        // A second search of the whole day adds little. So where no proof can end, one seat bounds and the others search.
        if others && (is_brief || !is_small) {
            return match is_coordinator {
                true => TUNING.prove_beside_search,
                false if is_finding_first_bounds => TUNING.prove_first_bounds,
                false => TUNING.prove_as_worker,
            };
        }
        let factor = if others && is_coordinator { TUNING.coordinator_factor } else { 1.0 };
        let weight = match is_small {
            true if is_brief => TUNING.prove_brief,
            true if gap < TUNING.promising_gap => TUNING.prove_promising,
            true if is_at_root && progress < TUNING.early => TUNING.prove_early_root,
            true if is_at_root => TUNING.prove_root,
            false if !is_brief && (progress < TUNING.early || gap > TUNING.wide_gap) => TUNING.prove_large,
            _ => TUNING.prove_least,
        };
        factor * weight
    });
    let improve = match is_small {
        true if !is_brief || progress > TUNING.late => TUNING.improve_small,
        false if progress > TUNING.late => TUNING.improve_late,
        _ => TUNING.improve_least,
    };
    Shares { search: 1.0, prove, improve }
}

/// The exact engine knows nothing of a change cost, so its plans seldom win, and the search keeps most of the time.
pub(super) fn under_change_cost(Shares { search, prove, improve }: Shares) -> Shares {
    Shares { search, prove: prove.min(TUNING.prove_under_change_cost), improve: improve.min(TUNING.improve_least) }
}

/// The shares of a seat that searches parts of a day beside others. What it gives to the proof, they cannot make up.
/// `does_all` says whether the best plan does every task. A bound on its cost then needs far more than a brief run.
pub(super) fn team_shares(tasks: usize, limit: f64, proof: Option<ProofStatus>, does_all: bool) -> Shares {
    let is_brief = limit < tasks as f64 * TUNING.seconds_a_task_to_bound;
    let prove = proof.map_or(0.0, |status| match status.is_coordinator {
        true if is_brief && does_all => TUNING.prove_least,
        true => TUNING.prove_in_team,
        false if status.is_finding_first_bounds => TUNING.prove_least,
        // The bound cannot fall below that of a lent node until the node comes back.
        false if !status.is_at_root => TUNING.prove_in_team,
        false => 0.0,
    });
    Shares { search: 1.0, prove, improve: 0.0 }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_worker_in_a_team_gives_time_to_a_node_that_it_is_lent_and_none_to_the_root() {
        let prove = |is_at_root| {
            let status = ProofStatus { gap: 0.01, is_at_root, is_coordinator: false, is_finding_first_bounds: false };
            team_shares(1000, 30.0, Some(status), true).prove
        };
        assert_eq!([prove(false), prove(true)], [TUNING.prove_in_team, 0.0]);
    }
}
