//! What stands beside the headline: the plan's main figures, and the promises that it leaves out.

use fieldday::{Headline, Missed};

use crate::board::Board;
use crate::timeline::Pay;
use crate::words::{count, number, rough_duration, whole};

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
    let (day, plan, shown) = (&board.day, &board.plan, board.on(None));
    let money = day.currency().and_then(|currency| {
        let charged = (plan.parts.outsourcing < 0.0).then(|| currency.rounded(-plan.parts.outsourcing));
        if !headline.is_about_work {
            return Some(stat("Left out, charged", charged?));
        }
        let rest = charged.map(|charged| format!(" + {charged} left out")).unwrap_or_default();
        Some(Stat { rest, ..stat("Cost", currency.rounded(plan.cost)) })
    });
    let has_overtime = day.shifts().any(|shift| day[shift].overtime.is_some());
    let sent_out = board.technicians().filter(|&who| shown.routes_of(who).next().is_some()).count();
    let all = [
        (!headline.is_about_work).then(|| out_of("Tasks", shown.total(|totals| totals.tasks), day.tasks().len())),
        money,
        Some(lateness(board, headline.missed)),
        board.faces_a_client().map(|faces| stat("Faces a client", number(faces, 1))),
        Pay::total_time(shown).map(|paid| stat("Paid hours", rough_duration(paid))),
        (!headline.is_only_driving()).then(|| stat("Driving", rough_duration(shown.total(|totals| totals.driving)))),
        Some(out_of("Technicians", sent_out, day.technicians().len())),
        has_overtime.then(|| stat("Overtime", rough_duration(shown.total(|totals| totals.overtime)))),
    ];
    all.into_iter().flatten().collect()
}

/// Where work has deadlines or several days to go on, leaving it out is the usual way to miss them, so that counts too.
fn lateness(board: &Board, Missed { late, due, .. }: Missed) -> Stat {
    let day = &board.day;
    if !day.tasks().iter().any(|task| task.deadline.is_some() || (day.has_several_days() && task.due.is_some())) {
        let rest = if due > 0 { format!(" + {} left out", whole(due)) } else { String::new() };
        return Stat { label: "Late", figure: whole(late), rest, is_bad: late > 0 };
    }
    let missed = board.tasks().filter(|&task| board.misses_deadline(task)).count();
    let rest = match board.left_out.iter().filter(|&&task| board.misses_deadline(task)).count() {
        0 => String::new(),
        left_out => format!(" with {} left out", whole(left_out)),
    };
    Stat { label: "Deadlines missed", figure: whole(missed), rest, is_bad: missed > 0 }
}

/// `Incomplete: 1 required task and 2 appointments left out`, if any promise or any work that falls due is.
pub fn promises_left_out(board: &Board, Missed { required, appointments, .. }: Missed) -> Option<String> {
    // A promised task that also falls due is counted once.
    let falling_due = board.left_out.iter().filter(|&&it| board.falls_due(it) && !board.breaks_promise(it)).count();
    let kinds = [(required, "required task"), (appointments, "appointment"), (falling_due, "due task")];
    let counts: Vec<_> = kinds.into_iter().filter(|&(many, _)| many > 0).map(|(many, it)| count(many, it)).collect();
    let (last, others) = counts.split_last()?;
    let list = if others.is_empty() { last.clone() } else { format!("{} and {last}", others.join(", ")) };
    Some(format!("{}{list} left out", if required > 0 { "Incomplete: " } else { "" }))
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
        assert_eq!(promises_left_out(&board, headline.missed).unwrap(), "1 appointment left out");
    }
}
