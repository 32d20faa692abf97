//! The compact model's rows about duty and its pay, which the paper does not have.

use super::breaks::BreakVariables;
use super::mip::{Mip, name};
use super::variables::{ShiftVariables, TaskVariables};
use crate::lp::Term;
use crate::problem::{Class, DutyPool};

/// Returns the sum that the shift takes of its pools of duty.
pub(super) fn add_duty(
    mip: &mut Mip,
    tasks: &[TaskVariables],
    shift: &ShiftVariables,
    class: &Class,
    breaks: &[BreakVariables],
) -> [Term; 2] {
    let (who, since) = (shift.who, class.duty.since);
    let earliest = since.unwrap_or(class.leave_from);
    let longest = class.duty.most.min(class.back_by - earliest);
    let sets_out = mip.continuous(name("out", [who]), 0.0, earliest, since.unwrap_or(class.back_by));
    let home = mip.continuous(name("home", [who]), 0.0, earliest, class.back_by);
    let duty = mip.continuous(name("duty", [who]), 0.0, 0, longest);
    let cost = class.own_cost();
    if cost.pay_rate > 0.0 && longest > cost.contracted {
        let paid = mip.continuous(name("paid", [who]), -cost.pay_rate, 0, longest - cost.contracted);
        mip.at_most(name("pay", [who]), [(duty, 1.0), (paid, -1.0)], cost.contracted.into());
    }

    // Duty is at least the tasks and the legs. Without that row, the relaxation pays nothing.
    let mut work: Vec<_> = shift.stops.iter().flat_map(|stop| stop.if_done(stop.job.duration)).collect();
    for arc in &shift.arcs {
        let mut time = arc.time;
        match (shift.job(arc.from), shift.job(arc.to)) {
            (None, Some(job)) if since.is_none() => {
                time = class.first_leg_duty(job.place);
                let lead = [(tasks[job.task()].start, 1.0), (sets_out, -1.0)];
                mip.at_least_if(name("setting", [who, job.task() + 1]), &lead, [(arc.driven, time.into())]);
            }
            (Some(job), None) => {
                let (rest, least) = ([(home, 1.0), (tasks[job.task()].start, -1.0)], job.duration + time);
                mip.at_least_if(name("back", [who, job.task() + 1]), &rest, [(arc.driven, least.into())]);
            }
            _ => {}
        }
        work.push((arc.driven, time.into()));
    }
    mip.at_most(name("worked", [who]), work.into_iter().chain([(duty, -1.0)]), 0.0);

    // An unpaid break comes off duty unless it lies before the first task or after the last.
    let mut span = vec![(duty, 1.0), (home, -1.0), (sets_out, 1.0)];
    for (number, (pause, _)) in (1..).zip(breaks.iter().zip(&class.breaks.list)).filter(|(_, it)| it.1.is_unpaid) {
        let between = mip.continuous(name("unpaid", [who, number]), 0.0, 0, 1);
        if since.is_none() {
            mip.at_most(name("early", [who, number]), [(between, 1.0), (pause.follows(None), 1.0)], 1.0);
        }
        for arc in shift.arcs.iter().filter(|arc| arc.to.is_none()) {
            let terms = [between, arc.driven, pause.follows(arc.from)].map(|variable| (variable, 1.0));
            mip.at_most(name("final", [who, number, shift.number(arc.from)]), terms, 2.0);
        }
        span.push((between, pause.duration.into()));
    }
    mip.at_least(name("span", [who]), span, 0.0);
    [(duty, 1.0), (shift.works, class.pooled_duty(0).into())]
}

/// `duties` is the sum that the pool's shifts take of it.
pub(super) fn add_pool(mip: &mut Mip, number: usize, pool: &DutyPool, mut duties: Vec<Term>) {
    if !pool.is_limit() {
        let most = (mip.program.range(&duties).1 - f64::from(pool.left)).max(0.0);
        duties.push((mip.continuous(name("beyond", [number]), -pool.rate, 0, most), -1.0));
    }
    mip.at_most(name("pool", [number]), duties, pool.left.into());
}
