//! What stands beside the headline: the plan's main figures, and the promises that it leaves out.

use fieldday::{Duration, Headline, Missed};

use crate::board::Board;
use crate::timeline::Pay;
use crate::words::{count, rough_duration, whole};

/// One of the main figures.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Stat {
    /// What it counts.
    pub label: &'static str,
    /// The figure.
    pub figure: String,
    /// What follows it in small print.
    pub rest: String,
    /// Whether it counts a failing.
    pub is_bad: bool,
}

/// The main figures that the headline does not give itself. The last are the first to go where there is no room.
pub fn stats(board: &Board, headline: &Headline) -> Vec<Stat> {
    let stat = |label, figure| Stat { label, figure, rest: String::new(), is_bad: false };
    let out_of = |label, part, all| Stat { rest: format!(" of {}", whole(all)), ..stat(label, whole(part)) };
    let (day, plan, Missed { late, due, .. }) = (&board.day, &board.plan, headline.missed);
    let money = day.currency().and_then(|currency| {
        let charged = (plan.parts.outsourcing < 0.0).then(|| currency.rounded(-plan.parts.outsourcing));
        if !headline.is_about_work {
            return Some(stat("Left out, charged", charged?));
        }
        let rest = charged.map(|charged| format!(" + {charged} left out")).unwrap_or_default();
        Some(Stat { rest, ..stat("Cost", currency.rounded(plan.cost)) })
    });
    let overdue = if due > 0 { format!(" + {} left out", whole(due)) } else { String::new() };
    let has_overtime = day.technicians().iter().any(|who| who.overtime.is_some());
    let all = [
        (!headline.is_about_work).then(|| out_of("Tasks", board.total(|totals| totals.tasks), day.tasks().len())),
        money,
        Some(Stat { rest: overdue, is_bad: late > 0, ..stat("Late", whole(late)) }),
        paid_time(board).map(|paid| stat("Paid hours", rough_duration(paid))),
        (!headline.is_only_driving()).then(|| stat("Driving", rough_duration(board.total(|totals| totals.driving)))),
        Some(out_of("Technicians", plan.routes.len(), day.technicians().len())),
        has_overtime.then(|| stat("Overtime", rough_duration(board.total(|totals| totals.overtime)))),
    ];
    all.into_iter().flatten().collect()
}

/// That of everyone who is paid by the hour, if anyone is. Contracted hours count even for those who stay at home.
fn paid_time(board: &Board) -> Option<Duration> {
    board.technicians().filter_map(|who| Pay::of(board, who)?.paid).reduce(|sum, paid| sum + paid)
}

/// `Incomplete: 1 required task and 2 appointments left out`, if any is.
pub fn promises_left_out(Missed { required, appointments, .. }: Missed) -> Option<String> {
    let (tasks, agreed) = (count(required, "required task"), count(appointments, "appointment"));
    match (required, appointments) {
        (0, 0) => None,
        (0, _) => Some(format!("{agreed} left out")),
        (_, 0) => Some(format!("Incomplete: {tasks} left out")),
        _ => Some(format!("Incomplete: {tasks} and {agreed} left out")),
    }
}

#[cfg(test)]
mod tests {
    use fieldday::{Plan, Scenario, read_day, read_plan};

    use super::*;

    #[test]
    fn money_paid_hours_and_what_is_left_out_stand_beside_the_headline() {
        let day = br#"{"format": "fieldday/1", "currency": "GBP", "locations": [{"id": "here", "x": 0, "y": 0}],
            "technicians": [{"id": "ann", "hours": [["08:00", "17:00"]], "cost_per_hour": 20},
                {"id": "bob", "hours": [["08:00", "17:00"]], "cost_per_hour": 10, "contracted": "4h"}],
            "tasks": [{"id": "done", "location": "here", "duration": "90m"}, {"id": "left", "location": "here",
                "duration": "1h", "due": "12:00", "outsource_cost": 45, "appointment": {"start": "11:00"}}]}"#;
        let plan = br#"{"routes": [{"technician": "ann", "visits": [{"task": "done", "start": "08:00"}]}]}"#;
        let board = Board::new(Scenario::from_plan(read_day(day).unwrap().day, &read_plan(plan).unwrap(), None, None));
        let headline = Headline::new(&board.day, &Plan::new(&board.day, &board.schedule, None));
        let shown = stats(&board, &headline).into_iter().map(|it| format!("{}: {}{}", it.label, it.figure, it.rest));
        assert_eq!(
            Vec::from_iter(shown.take(3)),
            ["Cost: £70.00 + £45.00 left out", "Late: 0 + 1 left out", "Paid hours: 5 h 30 min"]
        );
        assert_eq!(promises_left_out(headline.missed).unwrap(), "1 appointment left out");
    }
}
