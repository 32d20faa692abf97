//! The breaks that the engines do not place: those of the past, and those of someone who gets no more tasks.

use super::cut::Cut;
use super::visit::Record;
use crate::model::{Break, Duration, Period, Technician, Time};

/// The most orders of breaks that are followed at once. It holds all that matter for up to seven breaks.
const MOST_ORDERS: usize = 256;

/// The time before a visit, and the drive and set-up that must fit in it.
#[derive(Clone, Copy)]
pub(super) struct Gap {
    pub(super) from: Time,
    pub(super) to: Time,
    pub(super) drive: Duration,
    /// The part of a first drive that may lie before the gap. It is not in `drive`.
    pub(super) commute: Duration,
}

/// Entry `i` is when break `i` of a technician's list is taken, if that is settled.
#[derive(Clone, Debug)]
pub(super) struct Taken(Vec<Option<Period>>);

impl Taken {
    /// The planned breaks that start before `now`, but for those that the day rules out or an `actual` ran into.
    pub(super) fn begun(who: &Technician, record: &Record<'_>, cut: &Cut) -> Self {
        let mut taken = Self(vec![None; who.breaks.len()]);
        for (position, (rule, &start)) in who.breaks.iter().zip(record.breaks).enumerate() {
            // Where there has been time for the break since, it is taken to have happened.
            let is_worked = |pause: Period| {
                let mut overruns = record.stops.iter().filter(|stop| stop.is_actual() && overlap(stop.period(), pause));
                overruns.any(|stop| !cut.has_seen(stop.end.max(pause.from) + rule.duration))
            };
            let pause = start.filter(|&start| Some(start) < cut.now).and_then(|start| allowed(who, rule, start));
            taken.0[position] = pause.filter(|&pause| !is_worked(pause) && !taken.overlap(pause));
        }
        taken
    }

    /// Takes each break that there is time for between `now` and the last past visit, as planned if it can.
    /// That time is of no other use.
    pub(super) fn fill(&mut self, who: &Technician, planned: &[Option<Time>], gaps: &[Gap], now: Option<Time>) {
        for (position, &start) in planned.iter().enumerate().take(who.breaks.len()) {
            self.take_first(who, position, start, gaps, now);
        }
        for (position, rule) in who.breaks.iter().enumerate() {
            let opens = rule.start_window.from.max(now.unwrap_or_default());
            let free = gaps.iter().map(|gap| gap.from).chain(self.periods().map(|pause| pause.to));
            let mut starts: Vec<Time> = free.map(|free| free.max(opens)).collect();
            starts.sort_unstable();
            self.take_first(who, position, starts, gaps, now);
        }
    }

    /// Settles a break that is still open at the first of `starts` that fits in a gap.
    fn take_first(
        &mut self,
        who: &Technician,
        position: usize,
        starts: impl IntoIterator<Item = Time>,
        gaps: &[Gap],
        now: Option<Time>,
    ) {
        let rule = &who.breaks[position];
        let has_room = |pause: Period| {
            // Gaps begin ever later, so only the last that begins in time can hold the break.
            gaps[..gaps.partition_point(|gap| gap.from <= pause.from)].last().is_some_and(|&gap| {
                pause.to <= gap.to && self.leave_time_for(Gap { drive: gap.drive + rule.duration, ..gap })
            })
        };
        let pauses =
            starts.into_iter().filter(|&start| Some(start) >= now).filter_map(|start| allowed(who, rule, start));
        let mut fitting = pauses.filter(|&pause| has_room(pause) && !self.overlap(pause));
        self.0[position] = self.0[position].or_else(|| fitting.next());
    }

    pub(super) fn periods(&self) -> impl Iterator<Item = Period> {
        self.0.iter().flatten().copied()
    }

    /// The time of the unpaid breaks that lie within a period.
    pub(super) fn unpaid(&self, who: &Technician, within: Period) -> Duration {
        let is_inside = |pause: Period| within.from <= pause.from && pause.to <= within.to;
        let unpaid = who.breaks.iter().zip(&self.0).filter(|(rule, pause)| rule.unpaid && pause.is_some_and(is_inside));
        unpaid.map(|(rule, _)| rule.duration).sum()
    }

    /// The positions of the breaks that are left to the rest of the day.
    pub(super) fn untaken(&self) -> impl Iterator<Item = usize> {
        (0..self.0.len()).filter(|&position| self.0[position].is_none())
    }

    pub(super) fn overlap(&self, period: Period) -> bool {
        self.periods().any(|pause| overlap(pause, period))
    }

    /// Whether the drive fits in its gap beside the breaks there.
    pub(super) fn leave_time_for(&self, gap: Gap) -> bool {
        let inside = self.periods().filter(|pause| gap.from <= pause.from && pause.to <= gap.to);
        gap.from + gap.drive + inside.map(|pause| pause.to - pause.from).sum::<Duration>() <= gap.to
    }

    /// The start of every break, given those of the untaken ones.
    pub(super) fn followed_by(&self, later: Vec<Option<Time>>) -> Vec<Option<Time>> {
        let mut later = later.into_iter();
        self.0.iter().map(|taken| taken.map(|pause| pause.from).or_else(|| later.next().flatten())).collect()
    }
}

/// The last moment to leave for a visit at `start`, with the planned breaks that lie on the way.
pub(super) fn last_departure(who: &Technician, planned: &[Option<Time>], start: Time, drive: Duration) -> Time {
    let pauses = who.breaks.iter().zip(planned).filter_map(|(rule, &start)| allowed(who, rule, start?));
    let mut pauses: Vec<Period> = pauses.filter(|pause| pause.to <= start).collect();
    pauses.sort_unstable_by_key(|pause| std::cmp::Reverse(pause.from));
    pauses
        .iter()
        .fold(start - drive, |leave, pause| if leave < pause.to { leave - (pause.to - pause.from) } else { leave })
}

/// Starts from `free` on for as many of the technician's breaks as can still be taken.
pub(super) fn as_many_as_fit(who: &Technician, free: Time) -> Vec<Option<Time>> {
    // Each order is the time when it is over, and the starts of its breaks. Each round adds one break.
    let mut orders = vec![(free, vec![None; who.breaks.len()])];
    loop {
        let mut longer = Vec::new();
        for (free, starts) in &orders {
            for (position, rule) in who.breaks.iter().enumerate().filter(|&(position, _)| starts[position].is_none()) {
                let Some(pause) = allowed(who, rule, rule.start_window.from.max(*free)) else { continue };
                let mut starts = starts.clone();
                starts[position] = Some(pause.from);
                longer.push((pause.to, starts));
            }
        }
        if longer.is_empty() {
            return orders.swap_remove(0).1;
        }
        longer.sort_unstable();
        let mut seen = std::collections::HashSet::new();
        longer.retain(|(_, starts)| seen.insert(starts.iter().map(Option::is_some).collect::<Vec<_>>()));
        longer.truncate(MOST_ORDERS);
        orders = longer;
    }
}

/// The break from `start` on, if its window and the hours allow that.
fn allowed(who: &Technician, rule: &Break, start: Time) -> Option<Period> {
    let (hours, window, end) = (who.hours.span()?, rule.start_window, start + rule.duration);
    (window.from.max(hours.from) <= start && start <= window.to && end <= hours.to)
        .then_some(Period { from: start, to: end })
}

fn overlap(one: Period, other: Period) -> bool {
    one.from < other.to && other.from < one.to
}
