//! Two scenarios side by side, in a planner's words.

use fieldday::{Comparison, Duration, Figures, Judgement, Scenario};

use crate::breakdown::name_of_objective;
use crate::words::{duration, km, number, whole, worth};

/// One figure of both scenarios.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Line {
    /// What it is.
    pub label: &'static str,
    /// For each scenario.
    pub values: [String; 2],
    /// From the first to the second, with its sign. Empty if there is none.
    pub difference: String,
    /// Whether the second does better by it, where that can be said.
    pub is_gain: Option<bool>,
}

impl Line {
    fn new(label: &'static str, values: [f64; 2], more_is_better: Option<bool>, say: impl Fn(f64) -> String) -> Self {
        let [first, second] = values;
        let (by, is_more) = (say((second - first).abs()), second > first);
        let differs = by != say(0.0);
        let difference = if differs { format!("{}{by}", if is_more { "+" } else { "−" }) } else { String::new() };
        let is_gain = more_is_better.filter(|_| differs).map(|better| better == is_more);
        Self { label, values: values.map(say), difference, is_gain }
    }

    fn without_difference(label: &'static str, values: [String; 2]) -> Self {
        Self { label, values, difference: String::new(), is_gain: None }
    }
}

/// The lines of the table.
pub fn lines(comparison: &Comparison) -> Vec<Line> {
    let figures = &comparison.figures;
    let line = |label, more_is_better, figure: fn(&Figures) -> f64, say: fn(f64) -> String| {
        Line::new(label, figures.each_ref().map(figure), more_is_better, say)
    };
    let (plain, time) = (|value| number(value, 0), |seconds| duration(Duration(seconds as i64)));
    let (more, less) = (Some(true), Some(false));
    let mut lines = vec![line("Tasks done", more, |of| of.done as f64, plain)];
    if figures.iter().any(|of| of.missed > 0) {
        lines.push(line("Required tasks left out", less, |of| of.missed as f64, plain));
    }
    lines.push(line("Technicians out", None, |of| of.technicians as f64, plain));
    lines.push(line("Driving", less, |of| of.driving.0 as f64, time));
    if figures.iter().any(|of| of.distance.0 > 0) {
        lines.push(line("Distance", less, |of| of.distance.km(), km));
    }
    lines.extend([
        line("Late tasks", less, |of| of.late as f64, plain),
        line("Lateness", less, |of| of.lateness.0 as f64, time),
        line("Overtime", less, |of| of.overtime.0 as f64, time),
    ]);
    if figures.iter().any(|of| of.deadlines_missed.is_some()) {
        lines.push(line("Deadlines missed", less, |of| of.deadlines_missed.unwrap_or(0) as f64, plain));
    }
    if figures.iter().any(|of| of.new_faces.is_some()) {
        lines.push(line("New faces for clients", less, |of| of.new_faces.unwrap_or(0) as f64, plain));
    }
    lines.extend(amounts(comparison));
    lines
}

/// The lines of money or of scores. Amounts in two currencies have no difference.
fn amounts(Comparison { figures, judgement, .. }: &Comparison) -> Vec<Line> {
    let currency = figures[0].currency.filter(|_| figures[0].currency == figures[1].currency);
    let line = |label, more_is_better, figure: fn(&Figures) -> f64| match figures[0].currency == figures[1].currency {
        true => Line::new(label, figures.each_ref().map(figure), more_is_better, |amount| worth(currency, amount)),
        false => Line::without_difference(label, figures.each_ref().map(|of| worth(of.currency, figure(of)))),
    };
    let mut lines = Vec::new();
    if figures.iter().any(|of| of.currency.is_some()) {
        let is_charged = figures.iter().any(|of| of.outsourcing > 0.0);
        lines.push(line("Cost", (!is_charged).then_some(false), |of| of.cost));
        if is_charged {
            lines.push(line("Charged for tasks left out", None, |of| of.outsourcing));
            lines.push(line("Cost in all", Some(false), Figures::total_cost));
        }
    }
    let ceiling = |of: &Figures| of.bound.map_or_else(|| "Not known".to_owned(), |bound| worth(of.currency, bound));
    lines.extend([
        line(name_of_objective(currency), (*judgement != Judgement::OtherWeights).then_some(true), |of| of.objective),
        Line::without_difference("Ceiling: the most it can be", figures.each_ref().map(ceiling)),
    ]);
    lines
}

/// The line of the calls that each would ask for, once a plan is handed out.
pub fn calls(scenarios: [&Scenario; 2]) -> Option<Line> {
    let values = scenarios.map(|scenario| whole(scenario.calls().len()));
    let line = Line::without_difference("Calls to make", values);
    scenarios.iter().any(|scenario| scenario.issue() > 0).then_some(line)
}

/// A remark on those of the scenarios, each with its position and name, whose plans spare people changes.
pub fn held_back(scenarios: &[(usize, &str, Scenario)]) -> Option<String> {
    let (position, name, _) =
        scenarios.iter().rfind(|(.., scenario)| scenario.weighs_changes() && !scenario.is_proven())?;
    let advice = match position {
        0 => "Its ceiling says how much it could be worth.",
        _ => "Find its best sets that cost aside.",
    };
    Some(format!("“{name}” is planned with a cost for each change, so its figures may understate it. {advice}"))
}

/// Which is better as a heading, and a sentence on why.
pub fn verdict(Comparison { judgement, is_proven, .. }: &Comparison, names: [&str; 2]) -> (String, String) {
    let (heading, why) = match *judgement {
        Judgement::ProvenBetter(side) => (
            format!("“{}” is proven better", names[side]),
            format!("After its costs, its plan is worth more than any plan of “{}” can be.", names[1 - side]),
        ),
        Judgement::MoreComplete(side) => {
            (format!("“{}” misses fewer required tasks", names[side]), "That counts for more than any cost.".to_owned())
        }
        Judgement::Unsolved(side) => {
            ("Not known yet".to_owned(), format!("“{}” has no ceiling until it is solved.", names[side]))
        }
        Judgement::OtherWeights => (
            "Judge by the figures".to_owned(),
            "Their weights differ, so their costs measure different things.".to_owned(),
        ),
        Judgement::OtherCurrency => (
            "Judge by the figures".to_owned(),
            "They are not in the same currency, so their costs cannot be compared.".to_owned(),
        ),
        _ if *is_proven == [true; 2] => {
            ("Too close to call".to_owned(), "Each is at its best, and they are worth the same.".to_owned())
        }
        _ => (
            "Too close to call".to_owned(),
            "Either could still turn out better. More time on each may tell.".to_owned(),
        ),
    };
    (heading, why)
}

#[cfg(test)]
mod tests {
    use fieldday::{Edit, read_day};
    use serde_json::json;

    use super::*;

    #[test]
    fn differences_are_signed_and_nothing_is_claimed_without_a_ceiling() {
        let day = br#"{"format": "fieldday/1", "locations": [{"id": "here", "x": 0, "y": 0}], "tasks": [],
            "technicians": [{"id": "ann", "start": "here", "hours": [["08:00", "17:00"]]}]}"#;
        let idle = Scenario::new(read_day(day).unwrap().day);
        let task = json!({"location": "here", "duration": "1h", "due": "08:30"});
        let busy = idle.propose(&Edit::Task("boiler".to_owned(), task)).unwrap().scenario;
        let comparison = idle.compare(&busy);
        let lines = lines(&comparison);
        let shown = ["Tasks done", "Driving", "Lateness"].map(|label| {
            lines.iter().find(|line| line.label == label).map(|line| (&*line.difference, line.is_gain)).unwrap()
        });
        assert_eq!(shown, [("+1", Some(true)), ("", None), ("+30 min", Some(false))]);
        assert_eq!(verdict(&comparison, ["Idle", "Busy"]).1, "“Idle” has no ceiling until it is solved.");
    }

    #[test]
    fn money_counts_what_is_charged_for_tasks_left_out_and_only_within_one_currency() {
        let day = br#"{"format": "fieldday/1", "currency": "GBP", "locations": [{"id": "here", "x": 0, "y": 0}],
            "tasks": [{"id": "boiler", "location": "here", "duration": "1h", "outsource_cost": 80, "skip": true}],
            "technicians": [{"id": "ann", "hours": [["08:00", "17:00"]], "fixed_cost": 50}]}"#;
        let outsourced = Scenario::new(read_day(day).unwrap().day);
        let in_all = |edit| {
            let lines = lines(&outsourced.compare(&outsourced.propose(&edit).unwrap().scenario));
            let line = lines.into_iter().find(|line| line.label == "Cost in all").unwrap();
            format!("{} {} {}", line.values[0], line.values[1], line.difference)
        };
        assert_eq!(in_all(Edit::Task("boiler".to_owned(), json!({"skip": false}))), "£80.00 £50.00 −£30.00");
        assert_eq!(in_all(Edit::Day(json!({"currency": "EUR"}))), "£80.00 €80.00 ");
    }
}
