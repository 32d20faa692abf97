//! Travel to places that a day's matrices do not know, because they were added or moved since.

use std::sync::Arc;

use super::InputErrors;
use super::limits::MATRIX_LOCATIONS;
use crate::model::{Day, Location, Matrices, Travel};

/// The pace of a matrix is judged from the legs among this many of its places.
const SAMPLED_PLACES: usize = 60;
/// For matrices that tell nothing of their pace: those of the default estimate.
const USUAL_RATES: Rates = Rates { seconds: 0.117, metres: 1.3 };

/// What a leg takes for each metre of the straight line.
#[derive(Clone, Copy)]
struct Rates {
    seconds: f64,
    metres: f64,
}

/// Fits the matrices that `day` has from `base` to its locations, which begin with those of `base`. Gives a warning
/// for each place that gets an estimate.
pub(super) fn estimate_travel(base: &Day, day: &mut Day) -> Result<Vec<String>, InputErrors> {
    let mut kept = day.profiles.iter().zip(&base.profiles).filter(|(profile, old)| profile == old);
    if !kept.any(|(profile, _)| matches!(profile.travel, Travel::Matrices(_))) {
        return Ok(Vec::new());
    } else if day.locations.len() > MATRIX_LOCATIONS {
        return Err(InputErrors::one(format!(
            "a day with matrices may have {MATRIX_LOCATIONS} places. Remove some, or split the day."
        )));
    }
    let is_known = |at: usize| {
        base.locations.get(at).is_some_and(|old| old.position.is_none_or(|was| Some(was) == day.locations[at].position))
    };
    // Entry `i` is the location of `base` that stands where location `i` does.
    let twins: Vec<Option<usize>> = (0..day.locations.len())
        .map(|at| match day.locations[at].position {
            _ if is_known(at) => Some(at),
            position => base.locations.iter().position(|old| position.is_some() && old.position == position),
        })
        .collect();
    if twins.iter().copied().eq((0..base.locations.len()).map(Some)) {
        return Ok(Vec::new());
    }
    for (profile, old) in day.profiles.iter_mut().zip(&base.profiles).filter(|(profile, old)| *profile == *old) {
        if let Travel::Matrices(matrices) = &old.travel {
            profile.travel = Travel::Matrices(Arc::new(fitted(matrices, &base.locations, &day.locations, &twins)?));
        }
    }
    let unknown = day.locations.iter_mut().zip(&twins).filter(|(_, twin)| twin.is_none());
    let warn = |(location, _): (&mut Location, _)| {
        location.estimated_travel = true;
        format!(
            "The day's travel times do not know {:?}, so travel to it is estimated from the straight line.",
            location.id
        )
    };
    Ok(unknown.map(warn).collect())
}

fn fitted(
    old: &Matrices,
    old_locations: &[Location],
    locations: &[Location],
    twins: &[Option<usize>],
) -> Result<Matrices, InputErrors> {
    let rates = rates(old, old_locations).unwrap_or(USUAL_RATES);
    let leg = |from: usize, to: usize| match (twins[from], twins[to]) {
        _ if from == to => Ok((Some(0), 0)),
        (Some(from), Some(to)) if from == to => Ok((Some(0), 0)),
        (Some(from), Some(to)) => Ok(entry(old, from * old_locations.len() + to)),
        (from_twin, _) => match straight(&locations[from], &locations[to]) {
            Some(line) => Ok((Some((line * rates.seconds).round() as u32), (line * rates.metres).round() as u32)),
            None => Err(InputErrors::one(format!(
                "location {:?}: the day's travel times do not know it, and without coordinates for every place it \
                 cannot be estimated. Choose one of the day's places.",
                locations[if from_twin.is_none() { from } else { to }].id
            ))),
        },
    };
    let pairs = (0..locations.len()).flat_map(|from| (0..locations.len()).map(move |to| (from, to)));
    let (durations, distances) = pairs.map(|(from, to)| leg(from, to)).collect::<Result<(Vec<_>, Vec<_>), _>>()?;
    Ok(Matrices { durations, distances: old.distances.is_some().then_some(distances) })
}

fn rates(matrices: &Matrices, locations: &[Location]) -> Option<Rates> {
    let sample = || (0..locations.len()).step_by(locations.len().div_ceil(SAMPLED_PLACES).max(1));
    let (mut lines, mut seconds, mut metres) = (0.0, 0.0, 0.0);
    for (from, to) in sample().flat_map(|from| sample().map(move |to| (from, to))).filter(|(from, to)| from != to) {
        let (duration, distance) = entry(matrices, from * locations.len() + to);
        if let Some((line, duration)) = straight(&locations[from], &locations[to]).zip(duration) {
            (lines, seconds, metres) = (lines + line, seconds + f64::from(duration), metres + f64::from(distance));
        }
    }
    (lines > 0.0).then(|| Rates { seconds: seconds / lines, metres: metres / lines })
}

fn entry(matrices: &Matrices, at: usize) -> (Option<u32>, u32) {
    (matrices.durations[at], matrices.distances.as_ref().map_or(0, |distances| distances[at]))
}

fn straight(from: &Location, to: &Location) -> Option<f64> {
    from.position?.metres_to(to.position?)
}
