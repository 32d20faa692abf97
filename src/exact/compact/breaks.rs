//! The compact model's rows about breaks, which the paper does not have. Each break follows one stop of its route.

use super::mip::{Choice, Mip, name};
use super::model::{TaskVariables, Tour};
use crate::lp::Term;
use crate::problem::{Class, Secs};

struct BreakVariables {
    start: usize,
    duration: Secs,
    /// Whether it follows the technician's start, and then each stop.
    follows: Vec<usize>,
}

impl BreakVariables {
    fn follows(&self, stop: Option<usize>) -> usize {
        self.follows[stop.map_or(0, |stop| stop + 1)]
    }
}

pub(super) fn add(mip: &mut Mip, tasks: &[TaskVariables], tour: &Tour, class: &Class) {
    let who = tour.technician + 1;
    // Each is a time, as a variable's term if it has one, plus a constant.
    let start_of = |stop, sign: f64| tour.job(stop).map(|job| (tasks[job.task()].start, sign));
    let minus_free = |stop| (start_of(stop, -1.0), -tour.job(stop).map_or(class.leave_from, |job| job.duration));
    let needed = |stop: Option<usize>| (start_of(stop, 1.0), if stop.is_some() { 0 } else { class.back_by });

    let mut breaks = Vec::new();
    for (number, rest) in (1..).zip(class.breaks.rests()) {
        let start = mip.continuous(name("rest", [who, number]), 0.0, rest.first_start, rest.last_start);
        let mut follows = Vec::new();
        for stop in std::iter::once(None).chain((0..tour.stops.len()).map(Some)) {
            let numbers = [who, number, tour.number(stop)];
            let here = mip.binary(name("after", numbers), 0.0, Choice::Break);
            if let Some(stop) = stop {
                mip.at_least(name("there", numbers), tour.stops[stop].if_done(1).chain([(here, -1.0)]), 0.0);
            }
            let (term, constant) = minus_free(stop);
            let wait: Vec<Term> = term.into_iter().chain([(start, 1.0)]).collect();
            mip.at_least_if(name("free", numbers), &wait, [(here, (-constant).into())]);
            follows.push(here);
        }
        mip.equal(name("taken", [who, number]), follows.iter().map(|&it| (it, 1.0)).chain([(tour.works, -1.0)]), 0.0);
        breaks.push(BreakVariables { start, duration: rest.duration, follows });
    }

    for arc in tour.arcs.iter().filter(|_| !breaks.is_empty()) {
        let numbers = [who, tour.number(arc.from), tour.number(arc.to)];
        let ((from, minus_free), (to, needed)) = (minus_free(arc.from), needed(arc.to));
        let resting = breaks.iter().map(|rest| (rest.follows(arc.from), -f64::from(rest.duration)));
        let spare: Vec<Term> = resting.chain(from).chain(to).collect();
        mip.at_least_if(name("pause", numbers), &spare, [(arc.driven, (arc.leg.driving - minus_free - needed).into())]);
        for (number, rest) in (1..).zip(&breaks) {
            let (name, both) =
                (name("ends", [who, numbers[1], numbers[2], number]), [arc.driven, rest.follows(arc.from)]);
            let until: Vec<Term> = to.into_iter().chain([(rest.start, -1.0)]).collect();
            mip.at_least_if_both(name, &until, (rest.duration - needed).into(), both);
        }
    }

    for (later, earlier) in (0..breaks.len()).flat_map(|later| (0..later).map(move |earlier| (later, earlier))) {
        let mut orders = vec![(tour.works, -1.0)];
        for (first, then) in [(earlier, later), (later, earlier)] {
            let numbers = [who, first + 1, then + 1];
            let is_so = mip.binary(name("before", numbers), 0.0, Choice::Break);
            let between = [(breaks[then].start, 1.0), (breaks[first].start, -1.0)];
            mip.at_least_if(name("apart", numbers), &between, [(is_so, breaks[first].duration.into())]);
            orders.push((is_so, 1.0));
        }
        mip.equal(name("either", [who, earlier + 1, later + 1]), orders, 0.0);
    }
}
