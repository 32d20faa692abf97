//! Seeded tiny weeks: tiny days that are spread over two or three days, with every rule of several days.

use rand::seq::{IndexedRandom, SliceRandom};

use super::generate::{Dice, MINUTE, MORNING, has_impossible_loop, snap_to_grid, tiny_day, waiting_day};
use super::rota::{Continuity, DAY, Shift, Total, span};
use super::tiny::{Link, Pay, Period, Rest, Tiny, Work, Worker};

/// One week in four is about lateness against duty, which seldom matters among all the other rules.
pub(crate) fn tiny_week(seed: u64) -> Tiny {
    if seed % 4 == 3 {
        return tight_week(seed);
    }
    let (mut week, mut dice) = (if seed % 4 == 2 { waiting_day(seed) } else { tiny_day(seed) }, Dice::new(!seed));
    dice.density = dice.one_of(&[0.5, 1.0, 1.5]);
    let days: &[i64] = dice.one_of(&[&[0, 1][..], &[0, 1], &[0, 1, 2], &[0, 1, 2], &[0, 2], &[1, 2], &[0, 30, 32]]);
    week.date = dice.one_of(&[None, Some("2027-03-01")]);
    add_shifts(&mut week, &mut dice, days);
    week.tasks.iter_mut().for_each(|task| spread(task, &mut dice, days));
    for link in 0..week.precedences.len() {
        let (before, later) = (week.precedences[link], dice.rarely(0.5, 0, &[DAY, DAY, DAY - 60 * MINUTE, -DAY]));
        let max_gap = before.max_gap.map(|gap| gap + later + dice.rarely(0.3, 0, &[DAY]));
        week.precedences[link] = Link { min_gap: before.min_gap + later, max_gap, ..before };
        if has_impossible_loop(&week) {
            week.precedences[link] = before;
        }
    }
    week.continuity = (0..dice.rarely(0.6, 0, &[1, 1, 2])).map(|_| continuity(&week, &mut dice)).collect();
    finish(week)
}

/// On each day an early task is due and a late one keeps them waiting. So setting out later trades lateness for duty,
/// and the person's limit or contract decides on which day.
fn tight_week(seed: u64) -> Tiny {
    let (mut dice, day) = (Dice::new(!seed), waiting_day(seed));
    let days: &[i64] = dice.one_of(&[&[0, 1][..], &[0, 1], &[0, 1, 2]]);
    let mut week = Tiny { tasks: vec![], precedences: vec![], same_technician: vec![], together: vec![], ..day };
    week.crew.truncate(dice.one_of(&[1, 1, 2]));
    for (position, who) in week.crew.iter_mut().enumerate() {
        let shifts = days.iter().skip(position * (days.len() - 1)).map(|&day| Shift { day, ..Shift::default() });
        let cost_per_hour = dice.one_of(&[None, Some(6.0), Some(24.5), Some(200.0)]);
        *who = Worker {
            hours: vec![(MORNING, MORNING + 300 * MINUTE)],
            pay: Pay { cost_per_hour, commute: who.pay.commute, ..Pay::default() },
            breaks: who.breaks.iter().copied().take(1).filter(|_| !who.hours.is_empty()).collect(),
            shifts: Some(shifts.collect()),
            max_tasks: None,
            ..who.clone()
        };
        who.breaks.retain(|rest| rest.start_window.0 + rest.length <= MORNING + 300 * MINUTE);
        let amount = |dice: &mut Dice| dice.minutes(100, 330) + dice.one_of(&[0, 5]) * MINUTE;
        who.pay.contracted = dice.maybe(0.5, amount);
        who.max_total_duty.extend(dice.maybe(0.7, |dice| Total { days: None, duration: amount(dice) }));
    }
    for index in 0..dice.one_of(&[4, 4, 5]) {
        let morning = MORNING + days[index / 2 % days.len()] * DAY;
        let from = morning + if index % 2 == 0 { 0 } else { dice.minutes(120, 220) };
        let width = if index % 2 == 0 { dice.minutes(60, 150) } else { dice.minutes(0, 30) };
        week.tasks.push(Work {
            site: dice.below(week.sites.len()),
            duration: dice.minutes(10, 30),
            start_windows: (index < 4).then(|| vec![(from, from + width)]),
            value: dice.one_of(&[150.0, 1000.0, 1000.0]),
            due: (index % 2 == 0).then(|| morning + dice.minutes(20, 70)),
            lateness_weight: dice.one_of(&[0.25, 1.0, 3.0]),
            ..Work::default()
        });
    }
    week.precedences.extend(dice.maybe(0.3, |dice| {
        let min_gap = DAY - dice.minutes(0, 40);
        Link { first: 0, then: 2, min_gap, max_gap: dice.one_of(&[None, Some(min_gap)]) }
    }));
    finish(week)
}

/// Brings the week within what the brute force is exact for.
fn finish(mut week: Tiny) -> Tiny {
    if week.has_lags() {
        let mut is_first = true;
        for who in &mut week.crew {
            let has_totals = !who.max_total_duty.is_empty() || !who.contracts().is_empty();
            let Some(shifts) = who.shifts.as_mut().filter(|shifts| has_totals && shifts.len() > 1) else { continue };
            shifts.truncate(if std::mem::take(&mut is_first) { 2 } else { 1 });
        }
    }
    if week.crew.iter().any(|who| who.pay.counts_duty() || !who.max_total_duty.is_empty()) {
        snap_to_grid(&mut week);
    }
    week
}

/// The brute force gives each task to each shift, so more tasks leave room for fewer shifts.
fn add_shifts(week: &mut Tiny, dice: &mut Dice, days: &[i64]) {
    let (sites, people) = (week.sites.len(), week.crew.len());
    let mut spare = [6, 6, 6, 6, 6, 5, 4][week.tasks.len()] - people;
    let is_alike = dice.maybe(0.3, |_| ()).is_some();
    for position in 0..people {
        let twin = position.checked_sub(1).map(|before| week.crew[before].clone());
        let twin = twin.filter(|twin| is_alike && twin.shifts.as_ref().is_some_and(|it| it.len() <= spare + 1));
        let who = &mut week.crew[position];
        if let Some(twin) = twin {
            *who = twin;
        } else {
            let usual = (spare + 1).min(days.len()).min(dice.one_of(&[2, 2, 3]));
            let count = dice.rarely(0.1, usual, &[0, 1, 1]);
            let has_list = position == 0 || count != 1 || dice.below(3) > 0;
            who.shifts = has_list.then(|| shifts(who, dice, days, count, sites));
            add_totals(who, dice, days);
            who.off_from = dice.maybe(0.12, |dice| dice.one_of(days) * DAY + MORNING + dice.minutes(-60, 120));
            let back = |from: i64| from + dice.one_of(&[0, 60 * MINUTE, DAY - 60 * MINUTE, DAY, 2 * DAY]);
            who.off_until = who.off_from.map(back).filter(|_| position % 3 != 1);
        }
        spare -= who.shifts.as_ref().map_or(0, |shifts| shifts.len().saturating_sub(1));
    }
}

fn shifts(who: &Worker, dice: &mut Dice, days: &[i64], count: usize, sites: usize) -> Vec<Shift> {
    let days: Vec<i64> = days.choose_multiple(&mut dice.rng, count).copied().collect();
    let mut shifts: Vec<_> = days.iter().map(|&day| shift(who, dice, day, sites)).collect();
    let with_hours = |day, hours: Period| Shift { day, hours: Some(vec![hours]), ..Shift::default() };
    match (&mut shifts[..], dice.rarely(0.3, 0, &[1, 1, 2])) {
        // Two shifts of one day, which may touch.
        ([first, second, ..], 1) => {
            let noon = MORNING + dice.minutes(60, 140);
            *second = with_hours(first.day, (noon + dice.one_of(&[0, 0, 30]) * MINUTE, noon + 150 * MINUTE));
            *first = with_hours(first.day, (MORNING, noon));
        }
        // A shift whose work lies on the day after its own.
        ([first, ..], 2) if first.day > 0 => {
            *first = with_hours(first.day - 1, (DAY + MORNING, DAY + MORNING + dice.minutes(100, 250)));
        }
        _ => {}
    }
    shifts.shuffle(&mut dice.rng);
    shifts
}

fn shift(who: &Worker, dice: &mut Dice, day: i64, sites: usize) -> Shift {
    let hours = dice.maybe(0.4, |dice| dice.periods(50, 200));
    let rest = |dice: &mut Dice, (from, to): Period| {
        let first = from + dice.minutes(0, (to - from) / MINUTE - 20);
        Rest { length: 20 * MINUTE, start_window: (first, first + dice.minutes(0, 60)), unpaid: dice.below(2) == 0 }
    };
    let span = span(hours.as_ref().unwrap_or(&who.hours));
    let territory = |dice: &mut Dice| dice.one_of(&[None, Some(0.0), Some(20.0)]);
    Shift {
        day,
        start: dice.maybe(0.2, |dice| dice.below(sites)),
        end: dice.maybe(0.2, |dice| dice.below(sites)),
        breaks: dice
            .maybe(0.2, |dice| span.filter(|_| dice.below(3) > 0).map(|it| rest(dice, it)).into_iter().collect()),
        overtime: dice.maybe(0.15, |dice| (MORNING + dice.minutes(30, 180), 2.0)),
        fixed_cost: dice.maybe(0.2, |dice| dice.one_of(&[0.0, 80.0])),
        territories: dice.maybe(0.15, |dice| [territory(dice), territory(dice)]),
        hours,
        ..Shift::default()
    }
}

fn add_totals(who: &mut Worker, dice: &mut Dice, days: &[i64]) {
    let totals = |dice: &mut Dice| {
        let cut = dice.one_of(days);
        let ranges = match dice.below(5) {
            0 => vec![Some((cut + 1, 40)), Some((0, cut))],
            1 => vec![Some((cut, cut + 1))],
            _ => vec![None],
        };
        ranges.into_iter().map(|days| Total { days, duration: dice.minutes(20, 220) }).collect::<Vec<_>>()
    };
    who.max_total_duty = dice.maybe(0.35, totals).unwrap_or_default();
    if let Some(contracts) = dice.maybe(0.35, totals) {
        who.pay.cost_per_hour.get_or_insert(24.5);
        (who.pay.contracted, who.contracts_by_days) = match contracts[..] {
            [Total { days: None, duration }] => (Some(duration), Vec::new()),
            _ => (None, contracts),
        };
    }
}

/// Moves the task's times to one of the days, or repeats its windows on several.
pub(super) fn spread(task: &mut Work, dice: &mut Dice, days: &[i64]) {
    let count = dice.one_of(&[1, 1, 2, 3]);
    let open: Vec<i64> = days.choose_multiple(&mut dice.rng, count).map(|day| day * DAY).collect();
    if task.windows.is_none() {
        task.windows = dice.maybe(0.3, |_| vec![(0, DAY)]);
    }
    for periods in task.windows.iter_mut().chain(&mut task.start_windows) {
        *periods = open.iter().flat_map(|day| periods.iter().map(move |it| (it.0 + day, it.1 + day))).collect();
    }
    let times = [&mut task.due, &mut task.appointment.start, &mut task.pin.start];
    times.into_iter().flatten().for_each(|time| *time += open[0]);
    task.deadline =
        dice.maybe(0.4, |dice| (dice.one_of(&[-2, 0, 0, 1, 1, 2, 40]), dice.one_of(&[0.0, 10.0, 40.0, 300.0])));
}

fn continuity(week: &Tiny, dice: &mut Dice) -> Continuity {
    let known = |dice: &mut Dice| (0..week.crew.len()).filter(|_| dice.below(2) == 0).collect();
    Continuity {
        tasks: dice.some_tasks(week.tasks.len()),
        cost: dice.one_of(&[0.0, 15.0, 70.0, 70.0, 2000.0]),
        known: dice.maybe(0.45, known),
    }
}
