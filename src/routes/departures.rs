//! When to set out, as part of the step along a route. The timer and the labels of pricing both take this step.
//!
//! Once the time of setting out is chosen, each visit is best started as early as it can be. Setting out later takes
//! waiting out of duty, but may add lateness, miss a break or push a visit into its next window. So the first part of a
//! route is not one state but a few ranges of departures, within each of which time and cost are linear. Without
//! lateness, breaks or several windows there is just one, which is the forward slack of Savelsbergh (1992).

use crate::problem::{BreakSet, Class, FOREVER, Job, Secs, Way};

/// A range of times to set out. Whoever holds it also holds a time and a cost, which are those of a delay of 0.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Departures {
    /// When duty begins, moved later by the unpaid breaks since.
    pub(crate) duty_from: Secs,
    /// The delay may be from 0 to this. A positive delay makes the last stop later by as much. A negative one sets out
    /// earlier, and only adds waiting.
    pub(crate) slack: Secs,
    /// The lateness that each second of delay costs.
    pub(crate) delay_rate: f64,
}

/// One way to add a stop.
#[derive(Clone, Copy, Debug)]
pub(crate) struct NextStop {
    pub(crate) start: Secs,
    pub(crate) taken: BreakSet,
    pub(crate) departures: Departures,
    /// The lateness that setting out later has added to the stops before this one.
    pub(crate) delay_cost: f64,
}

/// The first part of a route, as far as its time goes.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Prefix {
    pub(crate) free: Secs,
    pub(crate) taken: BreakSet,
    pub(crate) departures: Departures,
}

impl Prefix {
    /// Before the first leg.
    pub(crate) fn leave(class: &Class) -> Self {
        let duty_from = class.duty.since.unwrap_or(class.leave_from + class.duty.late_commute());
        Self { free: class.leave_from, taken: 0, departures: Departures { duty_from, ..Departures::default() } }
    }

    /// Calls `next` with each way to do a job after a leg of this time, starting it within `allowed`.
    #[inline]
    pub(crate) fn each_stop(
        &self,
        class: &Class,
        (job, is_first): (&Job, bool),
        time: Secs,
        allowed: (Secs, Secs),
        next: &mut impl FnMut(NextStop),
    ) {
        class.breaks.each_way(self.taken, self.free, time, &mut |mut way| {
            let (mut departures, mut cost) = (self.departures, 0.0);
            if is_first && class.duty.since.is_none() {
                // Breaks before the first task are not duty, and can be taken however late they set out.
                (departures.duty_from, departures.slack) = (way.arrival - class.first_leg_duty(job.place), FOREVER);
                cost = departures.delay_rate * f64::from(way.arrival - self.free - time);
                way.unhindered = way.arrival;
            } else if way.taken != self.taken {
                departures.duty_from += class.breaks.unpaid(way.taken & !self.taken);
                departures.slack = departures.slack.min(way.leeway);
            }
            departures.each_start(class, job, way, allowed, &mut |start, departures, delay_cost| {
                if start + job.duration - departures.duty_from <= class.duty.most {
                    next(NextStop { start, taken: way.taken, departures, delay_cost: cost + delay_cost });
                }
            });
        });
    }

    /// The best delay if the route ends with a leg of this time, and the duty then. `None` if that is too long.
    #[inline]
    pub(crate) fn finish(&self, class: &Class, time: Secs) -> Option<(Secs, Secs)> {
        let Departures { duty_from, slack, delay_rate } = self.departures;
        let duty = Some(self.free + time - duty_from).filter(|&duty| duty <= class.duty.most)?;
        // A positive delay would leave the duty as it is.
        let least = slack.min(0).max(duty - class.duty.most);
        let delay =
            if delay_rate > class.cost.pay_rate { least } else { (duty - class.cost.contracted).clamp(least, 0) };
        Some((delay, duty - delay))
    }

    /// How much more than `other` this may come to cost from here on, whichever of its departures `other` takes.
    /// Infinite if this cannot go on in every way that the other can.
    #[inline]
    pub(crate) fn handicap(&self, other: &Self, class: &Class) -> f64 {
        if self.free > other.free || other.taken & !self.taken != 0 {
            return f64::INFINITY;
        }
        let (own, theirs, pay_rate) = (self.departures, other.departures, class.cost.pay_rate);
        // The other may yet take an unpaid break in place of waiting.
        let unpaid = if self.taken == other.taken { 0 } else { class.breaks.unpaid(self.taken & !other.taken) };
        let (is_limited, is_past_contract) =
            (own.is_limited(class), self.free - own.duty_from >= class.cost.contracted);
        let against = |their_delay: Secs| {
            let behind = theirs.duty_from + their_delay + unpaid - own.duty_from;
            let most = own.slack.max(0).min(other.free + their_delay.max(0) - self.free);
            let pays = is_past_contract && own.delay_rate < pay_rate;
            let delay = if pays { most } else { behind.clamp(own.slack.min(0), most) };
            let more_duty = if is_past_contract { behind - delay } else { (behind - delay).max(0) };
            if is_limited && more_duty > 0 {
                return f64::INFINITY;
            }
            pay_rate * f64::from(more_duty) + own.delay_rate * f64::from(delay)
                - theirs.delay_rate * f64::from(their_delay)
        };
        // The answers to the two ends of a range can be mixed to answer any departure between them.
        if theirs.slack == 0 { against(0) } else { against(0).max(against(theirs.slack)) }
    }
}

impl Departures {
    /// Whether the longest duty could be reached before the end of the hours.
    #[inline]
    fn is_limited(&self, class: &Class) -> bool {
        self.duty_from + self.slack.min(0) + class.duty.most < class.back_by
    }

    /// Whether a delay that costs so much can be of any use.
    #[inline]
    fn may_delay(&self, class: &Class, rate: f64) -> bool {
        rate < class.cost.pay_rate || self.is_limited(class)
    }

    /// Splits the range wherever the job's start or its lateness stops being linear in the delay. Calls `next` with the
    /// start, the departures and the cost of the delay for each part.
    #[inline]
    fn each_start(
        self,
        class: &Class,
        job: &Job,
        way: Way,
        (release, deadline): (Secs, Secs),
        next: &mut impl FnMut(Secs, Self, f64),
    ) {
        let last = deadline.min(class.breaks.free_by(way.taken).saturating_sub(job.duration));
        let (rate, soonest) = (self.delay_rate, way.unhindered);
        let most = if self.may_delay(class, rate) { self.slack } else { self.slack.min(0) };
        let mut part = |start: Secs, delay: Secs, slack: Secs, delay_rate: f64| {
            next(start, Self { duty_from: self.duty_from + delay, slack, delay_rate }, rate * f64::from(delay));
        };
        let mut delay = 0;
        while let Some(start) = job.starts.earliest_from(way.arrival.max(release).max(soonest + delay))
            && start <= last
        {
            if most <= 0 {
                return part(start, 0, most, rate);
            }
            // A delay that waiting takes up is a gain, unless it makes earlier stops late.
            let waited = most.min(start - soonest);
            if waited == most || (rate > 0.0 && waited > delay) {
                part(start, waited, if rate > 0.0 { delay - waited } else { 0 }, rate);
            }
            if waited == most {
                return;
            }
            let until = most.min(last.min(job.starts.last_with(start)) - soonest);
            let punctual = if job.late_rate > 0.0 { (job.late_after - soonest).clamp(waited, until) } else { until };
            let may_be_late = self.may_delay(class, rate + job.late_rate);
            if punctual > waited || punctual == until || !may_be_late {
                part(start, waited, punctual - waited, rate);
            }
            if punctual < until && may_be_late {
                part(soonest + punctual, punctual, until - punctual, rate + job.late_rate);
            } else if punctual < until {
                return;
            }
            delay = until + 1;
            if delay > most {
                return;
            }
        }
    }
}
