//! What a row shows between its tasks.

use fieldday::{Day, Drive, Duration, Period, Route, Stretch, Technician, Visit};

/// What fills a stretch of a row, other than a task. Later kinds are drawn over earlier ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fill {
    /// A period of the technician's hours.
    Hours,
    /// The part of them after the technician has gone off.
    Off,
    /// What is charged as overtime.
    Overtime,
    /// From arrival to the set-up or the start of a task, less any break.
    Wait,
    /// The same, for someone with a cost an hour.
    PaidWait,
    /// Driving without a stop.
    Drive,
    /// The same, in the technician's own time.
    Commute,
    /// Parking or signing in.
    Setup,
    /// A break.
    Break,
    /// One that is not duty.
    UnpaidBreak,
}

impl Fill {
    /// What it is called.
    pub fn name(self) -> &'static str {
        match self {
            Self::Hours => "Hours",
            Self::Off => "Off",
            Self::Overtime => "Overtime",
            Self::Wait => "Wait",
            Self::PaidWait => "Paid wait",
            Self::Drive => "Drive",
            Self::Commute => "Commute",
            Self::Setup => "Set-up",
            Self::Break => "Break",
            Self::UnpaidBreak => "Unpaid break",
        }
    }

    /// The drives, waits and breaks that a day's legend explains. It goes by the rules, so that it stays still.
    pub fn legend(day: &Day) -> Vec<Self> {
        let crew = || day.shifts().map(|shift| &day[shift]);
        let mut waits: Vec<_> = crew().map(Self::of_wait).collect();
        let mut breaks: Vec<_> = crew().flat_map(|who| &who.breaks).map(|rest| Self::of_break(rest.unpaid)).collect();
        for (kinds, usual) in [(&mut waits, Self::Wait), (&mut breaks, Self::Break)] {
            kinds.extend(kinds.is_empty().then_some(usual));
            kinds.sort_unstable();
            kinds.dedup();
        }
        let commute = crew().any(|who| who.commute.0 > 0).then_some(Self::Commute);
        let setup = day.locations().iter().any(|place| place.setup.0 > 0).then_some(Self::Setup);
        [Self::Drive].into_iter().chain(commute).chain(setup).chain(waits).chain(breaks).collect()
    }

    /// The breaks on a route. `who` is the technician as they work its shift.
    pub fn breaks(who: &Technician, route: &Route) -> Vec<(Self, Period)> {
        let rules = who.breaks.iter().enumerate().filter(|(position, _)| !route.missed_breaks.contains(position));
        let taken = rules.zip(&route.breaks).filter(|(_, rest)| who.off().is_none_or(|off| rest.start < off));
        taken.map(|((_, rule), rest)| (Self::of_break(rule.unpaid), period(rest))).collect()
    }

    fn of_wait(who: &Technician) -> Self {
        if who.cost_per_hour > 0.0 { Self::PaidWait } else { Self::Wait }
    }

    fn of_break(is_unpaid: bool) -> Self {
        if is_unpaid { Self::UnpaidBreak } else { Self::Break }
    }
}

/// Those of one shift, in no order.
pub(super) fn fills(who: &Technician, route: Option<&Route>) -> Vec<(Fill, Period)> {
    let mut fills: Vec<_> = who.hours.iter().map(|&period| (Fill::Hours, period)).collect();
    let off = who.off().zip(who.hours.span());
    fills.extend(off.map(|(from, hours)| (Fill::Off, Period { from: from.max(hours.from), to: hours.to })));
    if let Some(route) = route {
        let mut breaks = Fill::breaks(who, route);
        breaks.sort_unstable_by_key(|(_, rest)| rest.from);
        for visit in &route.visits {
            fills.extend(parted(&visit.drive, visit.drive.commute, [Fill::Commute, Fill::Drive]));
            fills.extend(waits(visit, &breaks).map(|wait| (Fill::of_wait(who), wait)));
            fills.extend(visit.setup.iter().map(|stretch| (Fill::Setup, period(stretch))));
        }
        let back = &route.drive_back;
        fills.extend(parted(back, back.duration - back.commute, [Fill::Drive, Fill::Commute]));
        fills.extend(breaks);
        let overtime = who.overtime.map(|rule| Period { from: rule.after, to: rule.after + route.totals.overtime });
        fills.extend(overtime.map(|period| (Fill::Overtime, period)));
    }
    fills.retain(|(_, period)| period.from < period.to);
    fills
}

/// A drive as one kind for its `first` part, and as another for the rest.
fn parted(drive: &Drive, mut first: Duration, [early, late]: [Fill; 2]) -> impl Iterator<Item = (Fill, Period)> {
    drive.stretches.iter().flat_map(move |&Stretch { start, end, .. }| {
        let turn = end.min(start + first);
        first = first - (turn - start);
        [(early, Period { from: start, to: turn }), (late, Period { from: turn, to: end })]
    })
}

/// Some are empty. The `breaks` are in time order.
fn waits(visit: &Visit, breaks: &[(Fill, Period)]) -> impl Iterator<Item = Period> {
    let (from, to) = (visit.arrival, visit.setup.first().map_or(visit.start, |setup| setup.start));
    let within = breaks.iter().map(|&(_, rest)| rest).filter(move |rest| from < rest.to && rest.from < to);
    let ends = within.clone().map(|rest| rest.from).chain([to]);
    let starts = [from].into_iter().chain(within.map(|rest| rest.to));
    starts.zip(ends).map(|(from, to)| Period { from, to })
}

fn period(stretch: &Stretch) -> Period {
    Period { from: stretch.start, to: stretch.end }
}
