//! Times a route with one break and no count of duty, several times as quickly as the shared timer does.

use super::stop::Stop;
use crate::problem::{BreakWindow, Problem, Secs};

/// What a break on one leg does to the rest of the route: the cost of lateness and overtime, and then the delay of
/// linked visits, which others may have to wait for.
type Harm = (f64, Secs);

/// Takes the break on the leg where it does least harm. The stops come with their earliest starts without it.
/// Returns what it costs, or `None` if it fits nowhere.
#[inline]
pub(super) fn take_break(problem: &Problem, pause: &BreakWindow, stops: &mut [Stop]) -> Option<f64> {
    let mut best: Option<(Harm, usize)> = None;
    for next in (1..stops.len()).rev() {
        let free = stops[next - 1].free;
        if free > pause.last_start {
            continue;
        }
        if let Some(harm) = delay(problem, pause, stops, next, false).filter(|&it| best.is_none_or(|best| it < best.0))
        {
            best = Some((harm, next));
        }
        // Once the break has to be waited for, an earlier leg only delays more visits.
        if best.is_some_and(|(harm, _)| harm == (0.0, 0)) || free + stops[next].drive <= pause.first_start {
            break;
        }
    }
    delay(problem, pause, stops, best?.1, true).map(|(cost, _)| cost)
}

/// Follows the delay of a break on the leg to the stop `next`, and moves the starts too if it `is_taken`.
#[inline(always)]
fn delay(problem: &Problem, pause: &BreakWindow, stops: &mut [Stop], next: usize, is_taken: bool) -> Option<Harm> {
    let (back, mut harm) = (stops.len() - 1, (0.0, 0));
    let mut arrival = pause.arrival(stops[next - 1].free, stops[next].drive);
    for position in next..back {
        let stop = &stops[position];
        if arrival <= stop.start {
            return Some(harm);
        }
        let start = problem.job(stop.job).starts.earliest_from(arrival)?;
        harm.0 += stop.cost_of_delay(stop.start, start);
        harm.1 += if stop.is_linked { start - stop.start } else { 0 };
        arrival = start + stop.duration + stops[position + 1].drive;
        if is_taken {
            stops[position].start = start;
        }
    }
    // A break on the last leg is no overtime.
    let overtime =
        if next < back { stops[back].cost_of_delay(stops[back - 1].free + stops[back].drive, arrival) } else { 0.0 };
    (arrival <= stops[back].latest).then_some((harm.0 + overtime, harm.1))
}
