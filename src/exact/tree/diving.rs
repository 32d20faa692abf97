//! The step of a dive: columns are fixed, and what is left is priced again.

use rand::Rng;

use super::fractional::INTEGRAL;
use crate::exact::context::Context;
use crate::exact::master::Master;
use crate::exact::subproblem::{Decision, Route};
use crate::exact::tuning::TUNING;
use crate::pricing::is_elementary;

/// Each child fixes the columns of weight 1, and a different one of the heaviest of the others.
pub(super) fn dive_children(context: &mut Context, master: &Master) -> Vec<Vec<Decision>> {
    let elementary = master.used().filter(|(route, _)| is_elementary(&context.problem.links, &route.tasks));
    let (whole, mut partial): (Vec<_>, Vec<_>) = elementary.partition(|&(_, weight)| weight >= 1.0 - INTEGRAL);
    partial.iter_mut().for_each(|(_, weight)| *weight += TUNING.dive_noise * context.random.random::<f64>());
    partial.sort_by(|a, b| b.1.total_cmp(&a.1));
    let take = |&(route, _): &(&Route, f64)| Decision::FixColumn(route.clone());
    partial.iter().take(TUNING.dive_children).map(|heavy| whole.iter().chain([heavy]).map(take).collect()).collect()
}
