//! The step of a dive: whole routes are fixed, and what is left is priced again.

use rand::Rng;

use super::context::Context;
use super::decision::Decision;
use super::master::Master;
use super::mix::WHOLE;
use super::route::Route;
use crate::pricing::is_simple;

/// Added to weights at random, so that no two dives are alike.
const NOISE: f64 = 0.1;
const CHOICES: usize = 2;

/// Each choice takes the routes that are whole, and another of the heaviest of the rest.
pub(super) fn choices(context: &mut Context, master: &Master) -> Vec<Vec<Decision>> {
    let simple = master.used().filter(|(route, _)| is_simple(&context.problem.links, &route.stops));
    let (whole, mut partial): (Vec<_>, Vec<_>) = simple.partition(|&(_, weight)| weight >= 1.0 - WHOLE);
    partial.iter_mut().for_each(|(_, weight)| *weight += NOISE * context.random.random::<f64>());
    partial.sort_by(|a, b| b.1.total_cmp(&a.1));
    let take = |&(route, _): &(&Route, f64)| Decision::Take(route.clone());
    partial.iter().take(CHOICES).map(|heavy| whole.iter().chain([heavy]).map(take).collect()).collect()
}
