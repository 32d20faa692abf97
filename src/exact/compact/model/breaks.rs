//! The compact model's rows about breaks, which the paper does not have. Each break follows one stop of its route.

use super::mip::{Choice, Mip, name};
use super::variables::{ShiftVariables, TaskVariables};
use crate::lp::Term;
use crate::problem::{Class, Secs};

pub(super) struct BreakVariables {
    start: usize,
    pub(super) duration: Secs,
    /// Whether it follows the technician's start, and then each stop.
    follows: Vec<usize>,
}

impl BreakVariables {
    pub(super) fn follows(&self, stop: Option<usize>) -> usize {
        self.follows[stop.map_or(0, |stop| stop + 1)]
    }
}

pub(super) fn add_breaks(
    mip: &mut Mip,
    tasks: &[TaskVariables],
    shift: &ShiftVariables,
    class: &Class,
) -> Vec<BreakVariables> {
    let who = shift.who;
    // Each is a time, as a variable's term if it has one, plus a constant.
    let start_of = |stop, sign: f64| shift.job(stop).map(|job| (tasks[job.task()].start, sign));
    let minus_free = |stop| (start_of(stop, -1.0), -shift.job(stop).map_or(class.leave_from, |job| job.duration));
    let needed = |stop: Option<usize>| (start_of(stop, 1.0), if stop.is_some() { 0 } else { class.back_by });

    let mut breaks = Vec::new();
    for (number, pause) in (1..).zip(&class.breaks.list) {
        let start = mip.continuous(name("rest", [who, number]), 0.0, pause.first_start, pause.last_start);
        let mut follows = Vec::new();
        for stop in std::iter::once(None).chain((0..shift.stops.len()).map(Some)) {
            let numbers = [who, number, shift.number(stop)];
            let here = mip.binary(name("after", numbers), 0.0, Choice::Break);
            if let Some(stop) = stop {
                mip.at_least(name("there", numbers), shift.stops[stop].if_done(1).chain([(here, -1.0)]), 0.0);
            }
            let (term, constant) = minus_free(stop);
            let wait: Vec<Term> = term.into_iter().chain([(start, 1.0)]).collect();
            mip.at_least_if(name("free", numbers), &wait, [(here, (-constant).into())]);
            follows.push(here);
        }
        mip.equal(name("taken", [who, number]), follows.iter().map(|&it| (it, 1.0)).chain([(shift.works, -1.0)]), 0.0);
        breaks.push(BreakVariables { start, duration: pause.duration, follows });
    }

    for arc in shift.arcs.iter().filter(|_| !breaks.is_empty()) {
        let numbers = [who, shift.number(arc.from), shift.number(arc.to)];
        let ((from, minus_free), (to, needed)) = (minus_free(arc.from), needed(arc.to));
        let pausing = breaks.iter().map(|pause| (pause.follows(arc.from), -f64::from(pause.duration)));
        let spare: Vec<Term> = pausing.chain(from).chain(to).collect();
        mip.at_least_if(name("pause", numbers), &spare, [(arc.driven, (arc.time - minus_free - needed).into())]);
        for (number, pause) in (1..).zip(&breaks) {
            let (name, both) =
                (name("ends", [who, numbers[1], numbers[2], number]), [arc.driven, pause.follows(arc.from)]);
            let until: Vec<Term> = to.into_iter().chain([(pause.start, -1.0)]).collect();
            mip.at_least_if_both(name, &until, (pause.duration - needed).into(), both);
        }
    }

    for (later, earlier) in (0..breaks.len()).flat_map(|later| (0..later).map(move |earlier| (later, earlier))) {
        let mut orders = vec![(shift.works, -1.0)];
        for (first, then) in [(earlier, later), (later, earlier)] {
            let numbers = [who, first + 1, then + 1];
            let is_so = mip.binary(name("before", numbers), 0.0, Choice::Break);
            let between = [(breaks[then].start, 1.0), (breaks[first].start, -1.0)];
            mip.at_least_if(name("apart", numbers), &between, [(is_so, breaks[first].duration.into())]);
            orders.push((is_so, 1.0));
        }
        mip.equal(name("either", [who, earlier + 1, later + 1]), orders, 0.0);
    }
    breaks
}
