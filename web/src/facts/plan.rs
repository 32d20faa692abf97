//! What a plan makes of a day, a task or a technician.

use fieldday::{Duration, DutyTotal, Metres, Period, Route, ShiftIndex, TaskIndex, TechnicianIndex, Totals};

use super::{Facts, Line, days_of, if_any};
use crate::board::{Board, Selection, Shown};
use crate::timeline::{Absence, Fill, Pay};
use crate::words::{self, amount, clock_in, count, dated_period, duration, number, past_deadline, period_in, whole};

/// The sums of the day on screen, or of all days.
pub fn day_facts(shown: Shown) -> Facts {
    let (board, mut facts) = (shown.board, Facts::default());
    facts.add("Planned", [count(shown.total(|totals| totals.tasks), "task")]);
    facts.add("Working", [duration(shown.total(|totals| totals.work))]);
    facts.add("Driving", [drive(shown.total(|totals| totals.driving), shown.total(|totals| totals.distance))]);
    facts.add("Commute", own_time(shown.total(|totals| totals.commute)));
    facts.add("Set-up", if_any(shown.total(|totals| totals.setup)));
    facts.add("Waiting", if_any(shown.total(|totals| totals.waiting)));
    facts.add("Paid hours", Pay::total_time(shown).and_then(if_any));
    let late = shown.routes().flat_map(|route| &route.visits).filter(|visit| visit.lateness.0 > 0).count();
    let lateness = if_any(shown.total(|totals| totals.lateness));
    facts.add("Late", lateness.map(|total| format!("{}, {total} in all", count(late, "task"))));
    facts.add("Missed", missed(shown));
    facts.add("Overtime", if_any(shown.total(|totals| totals.overtime)));
    if shown.day.is_some() {
        facts.add("On the road", shown.work().map(|work| period_in(&board.day, work)));
    } else {
        facts.add("Shifts", [format!("{} with tasks", whole(board.plan.routes.len()))]);
    }
    if shown.day.is_none() || !board.day.has_several_days() {
        facts.add("Faces", board.faces_a_client().map(|faces| format!("{} for each client", number(faces, 1))));
    }
    facts
}

/// With the late tasks, these are what the strip of days counts as missed.
fn missed(shown: Shown) -> Vec<String> {
    let (board, mut counts) = (shown.board, [0; 3]);
    let is_here = |&task: &TaskIndex| shown.day.is_none() || board.day_missed(task) == shown.day;
    for task in board.missed().filter(|_| board.day.has_several_days()).filter(is_here) {
        match board.visit(task) {
            Some((_, visit)) => counts[2] += usize::from(visit.days_late > 0),
            None => counts[usize::from(!board.breaks_promise(task))] += 1,
        }
    }
    let kinds = counts.into_iter().zip(["promised and left out", "due and left out", "done after the deadline"]);
    kinds.filter(|&(many, _)| many > 0).map(|(many, kind)| format!("{} {kind}", whole(many))).collect()
}

/// A task's visit, and who else visits its client.
pub fn visit_facts(board: &Board, task: TaskIndex) -> Facts {
    let (day, mut facts) = (&board.day, Facts::default());
    if let Some((who, visit)) = board.visit(task) {
        facts.add("Technician", [Line::about(Selection::Technician(who), "")]);
        facts.add("When", [dated_period(day, Period { from: visit.start, to: visit.end })]);
        let days_late = (visit.days_late > 0).then(|| past_deadline(visit.days_late));
        facts.add("Late by", if_any(visit.lateness).into_iter().chain(days_late));
        facts.add("Drive there", [drive(visit.drive.duration, visit.drive.distance)]);
        facts.add("Commute", own_time(visit.drive.commute));
        let wait = wait(board, who, visit.wait);
        facts.add("Waits", wait.map(|wait| format!("{wait}, arriving at {}", clock_in(day, visit.arrival))));
        facts.add("Sets up", visit.setup.iter().map(|part| period_in(day, Period { from: part.start, to: part.end })));
    }
    for list in day.continuity().iter().filter(|list| list.tasks.contains(&task)) {
        let face = |(who, visits)| {
            let is_new = !list.known.is_empty() && !list.known.contains(&who);
            Line::about(Selection::Technician(who), count(visits, "visit") + if is_new { ", a new face" } else { "" })
        };
        facts.add("Client sees", board.faces(list).into_iter().map(face));
    }
    facts
}

/// A technician's work on the day on screen, or on all days, and their duty against its limits.
pub fn route_facts(shown: Shown, technician: TechnicianIndex) -> Facts {
    let (board, day, mut facts) = (shown.board, &shown.board.day, Facts::default());
    let routes: Vec<_> = shown.routes_of(technician).collect();
    let absence = shown.day.filter(|_| day.has_several_days()).and_then(|_| Absence::of(shown, technician));
    let idle = absence.map_or("No tasks".to_owned(), |absence| format!("None: {}", absence.in_words(day)));
    facts.add(if day.has_several_days() { "Work" } else { "Today" }, routes.is_empty().then_some(idle));
    let pay = Pay::of(shown, technician).filter(|pay| !routes.is_empty() || pay.cost > 0.0);
    facts.add("Cost", pay.map(Pay::cost_in_words));
    facts.add("Paid hours", pay.and_then(Pay::hours_in_words));
    if !routes.is_empty() {
        add_routes(&mut facts, shown, technician, &routes);
    }
    if !day[technician].shifts.is_empty() || !day[technician].max_total_duty.is_empty() {
        let duty = board.duties(technician).into_iter().map(|(_, duty)| duty).sum();
        let (who, against) = (&day[technician], duty_against(board, technician));
        // The line of an amount that is for all days gives the sum itself.
        let is_stated =
            who.contracted.iter().chain(&*who.max_total_duty).any(|it| it.days.is_none() && it.duration.0 > 0);
        facts.add("Duty in all", (!is_stated).then(|| duration(duty)).into_iter().chain(against));
    }
    facts
}

fn add_routes(facts: &mut Facts, shown: Shown, technician: TechnicianIndex, routes: &[(ShiftIndex, &Route)]) {
    let (day, totals) = (&shown.board.day, || routes.iter().map(|(_, route)| &route.totals));
    let time = |figure: fn(&Totals) -> Duration| totals().map(figure).sum::<Duration>();
    // Times of day are listed only while one day is on screen.
    let of_day = || routes.iter().filter(|_| shown.day.is_some());
    facts.add("On the road", of_day().map(|(_, route)| period_in(day, Period { from: route.leave, to: route.back })));
    let tasks = count(totals().map(|totals| totals.tasks).sum(), "task");
    facts.add("Working", [format!("{}, {tasks}", duration(time(|totals| totals.work)))]);
    facts.add("Driving", [drive(time(|totals| totals.driving), totals().map(|totals| totals.distance).sum())]);
    facts.add("Commute", own_time(time(|totals| totals.commute)));
    facts.add("Set-up", if_any(time(|totals| totals.setup)));
    facts.add("Waiting", wait(shown.board, technician, time(|totals| totals.waiting)));
    let rest = |(kind, period)| period_in(day, period) + if kind == Fill::UnpaidBreak { ", unpaid" } else { "" };
    facts.add("Breaks", of_day().flat_map(|&(shift, route)| Fill::breaks(&day[shift], route)).map(rest));
    let limited = of_day().filter_map(|(_, route)| Some((route.totals.duty, day[technician].max_duty?)));
    facts.add("On duty", limited.map(|(duty, most)| format!("{} of at most {}", duration(duty), duration(most))));
    facts.add("Late by", if_any(time(|totals| totals.lateness)));
    facts.add("Overtime", if_any(time(|totals| totals.overtime)));
    let loads = of_day().map(|(_, route)| route.totals.load);
    facts.add("Load", loads.filter(|&load| load > 0).map(|load| amount(load as f64)));
}

/// `31 h of 37 h 30 min contracted` and `31 h of at most 40 h`, for each stretch of days that has such an amount.
pub fn duty_against(board: &Board, technician: TechnicianIndex) -> Vec<String> {
    let (who, duties) = (&board.day[technician], board.duties(technician));
    let line = |amount: &DutyTotal, before: &str, after: &str| {
        let (worked, limit) = (duration(amount.worked(&duties)), duration(amount.duration));
        format!("{worked} of {before}{limit}{after}{}", days_of(&board.day, amount))
    };
    let contracted = who.contracted.iter().filter(|amount| amount.duration.0 > 0);
    let most = who.max_total_duty.iter().map(|amount| line(amount, "at most ", ""));
    contracted.map(|amount| line(amount, "", " contracted")).chain(most).collect()
}

fn own_time(commute: Duration) -> Option<String> {
    if_any(commute).map(|commute| format!("{commute} of that, unpaid"))
}

fn wait(board: &Board, who: TechnicianIndex, length: Duration) -> Option<String> {
    if_any(length).map(|wait| if board.day[who].cost_per_hour > 0.0 { wait + ", paid" } else { wait })
}

/// A matrix without distances gives 0, which is not worth showing.
fn drive(time: Duration, distance: Metres) -> String {
    if distance.0 > 0 { format!("{}, {}", duration(time), words::km(distance.km())) } else { duration(time) }
}
