//! Tells towns of one name apart by where the other rows are.

use super::gazetteer::{Centre, metres};
use crate::model::Position;

/// This many other places are enough to judge by.
const WITNESSES: usize = 60;
/// A town is the one meant if every other of its name is this many times, and this many metres, farther off.
const TIMES_FARTHER: f64 = 3.0;
const METRES_FARTHER: f64 = 50_000.0;

/// For each name's candidates, the position of the one that the other names and the `known` places point to.
pub(super) fn settle(candidates: &[Vec<Centre>], known: &[Position]) -> Vec<Option<usize>> {
    let mut chosen: Vec<Option<usize>> = candidates.iter().map(|centres| (centres.len() == 1).then_some(0)).collect();
    // At first a name that is itself in doubt speaks for each of its towns. Then only the settled ones speak.
    for hears_all in [true, false] {
        let possible = |(centres, chosen): (&Vec<Centre>, &Option<usize>)| match *chosen {
            Some(chosen) => vec![centres[chosen].position],
            None => centres.iter().filter(|_| hears_all).map(|centre| centre.position).collect(),
        };
        let places = candidates.iter().zip(&chosen).map(possible).chain(known.iter().map(|&place| vec![place]));
        let places: Vec<(usize, Vec<Position>)> = places.enumerate().filter(|(_, towns)| !towns.is_empty()).collect();
        let witnesses: Vec<_> = places.iter().step_by(places.len().div_ceil(WITNESSES).max(1)).collect();
        for (name, chosen) in chosen.iter_mut().enumerate().filter(|(_, chosen)| chosen.is_none()) {
            let others: Vec<&[Position]> = witnesses.iter().filter(|it| it.0 != name).map(|it| &it.1[..]).collect();
            *chosen = clearly_nearest(&candidates[name], &others);
        }
    }
    chosen
}

fn clearly_nearest(centres: &[Centre], others: &[&[Position]]) -> Option<usize> {
    let usual_distance = |centre: &Centre| {
        let nearest =
            |towns: &&[Position]| towns.iter().map(|&it| metres(centre.position, it)).fold(f64::MAX, f64::min);
        let mut distances: Vec<f64> = others.iter().map(nearest).collect();
        distances.sort_by(f64::total_cmp);
        distances.get(distances.len() / 2).copied()
    };
    let mut ranked: Vec<(f64, usize)> =
        centres.iter().map(usual_distance).zip(0..).filter_map(|(far, at)| Some((far?, at))).collect();
    ranked.sort_by(|one, other| one.0.total_cmp(&other.0));
    let [(best, position), (second, _), ..] = ranked[..] else { return None };
    (second >= TIMES_FARTHER * best && second - best >= METRES_FARTHER).then_some(position)
}
