//! Two plans' figures, set against each other in a planner's words.

use std::cmp::Ordering;

use fieldday::{Baseline, Duration, Figures};

use crate::breakdown::name_of_objective;
use crate::words;

/// One figure of both plans.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Measure {
    /// What it counts.
    pub name: &'static str,
    /// In the baseline.
    pub before: String,
    /// In the plan on screen.
    pub after: String,
    /// With its sign.
    pub difference: String,
    /// `Greater` where the plan on screen is the better.
    pub merit: Ordering,
}

/// Those that are not zero in both plans. Driving is also given by task, since doing more tasks takes more of it.
pub fn measures(baseline: &Baseline, after: &Figures) -> Vec<Measure> {
    let both = |figure: fn(&Figures) -> f64| [figure(&baseline.figures), figure(after)];
    let count = |count| words::number(count, 0);
    let minutes = |minutes: f64| words::duration(Duration(60 * minutes as i64));
    let distance = |distance| format!("{} {}", count(distance), words::unit().symbol());
    let (more, less, currency) = (1.0, -1.0, after.currency);
    // The smallest unit of money matters only while the cost is small.
    let is_small = both(Figures::total_cost).iter().all(|&cost| cost < 100.0);
    let scale = 10_f64.powi(currency.filter(|_| is_small).map_or(0, |currency| currency.decimals() as i32));
    let amounts = |figure| both(figure).map(|amount| (amount * scale).round() / scale);
    let amount = |amount| match currency {
        Some(currency) if !is_small => currency.whole(amount).replace('-', "−"),
        Some(_) => words::worth(currency, amount),
        None => count(amount),
    };
    let is_charged = both(|plan| plan.outsourcing) != [0.0; 2];
    let cost = if is_charged { "Cost, with tasks left out" } else { "Cost" };
    let all = [
        measure("Tasks done", both(|plan| plan.done as f64), more, count),
        measure("Required left out", both(|plan| plan.missed as f64), less, count),
        measure("Visits against a rule", [baseline.breaches.len() as f64, 0.0], less, count),
        measure("Driving", both(|plan| plan.driving.minutes().round()), less, minutes),
        measure("Driving a task", both(driving_a_task), less, |minutes| format!("{} min", words::number(minutes, 1))),
        measure("Distance", both(|plan| words::unit().of_km(plan.distance.km()).round()), less, distance),
        measure("Late tasks", both(|plan| plan.late as f64), less, count),
        measure("Deadlines missed", both(|plan| plan.deadlines_missed.unwrap_or(0) as f64), less, count),
        measure("New faces", both(|plan| plan.new_faces.unwrap_or(0) as f64), less, count),
        measure("Overtime", both(|plan| plan.overtime.minutes().round()), less, minutes),
        currency.and_then(|_| measure(cost, amounts(Figures::total_cost), less, amount)),
        measure(name_of_objective(currency), amounts(|plan| plan.objective), more, amount),
    ];
    all.into_iter().flatten().collect()
}

fn driving_a_task(plan: &Figures) -> f64 {
    (10.0 * plan.driving.minutes() / plan.done.max(1) as f64).round() / 10.0
}

/// The figures are rounded as they will show, so that the difference adds up.
fn measure(name: &'static str, [before, after]: [f64; 2], sense: f64, show: impl Fn(f64) -> String) -> Option<Measure> {
    let difference = match after - before {
        0.0 => "same".to_owned(),
        rise @ 0.0.. => format!("+{}", show(rise)),
        fall => show(fall),
    };
    let merit = (sense * after).partial_cmp(&(sense * before))?;
    (before != 0.0 || after != 0.0).then(|| Measure {
        name,
        before: show(before),
        after: show(after),
        difference,
        merit,
    })
}

#[cfg(test)]
mod tests {
    use fieldday::{Currency, Metres, read_day};

    use super::*;

    #[test]
    fn a_loss_is_shown_as_plainly_as_a_gain() {
        let file = br#"{"format": "fieldday/1", "locations": [], "technicians": [], "tasks": []}"#;
        let mut baseline = Baseline::new(&read_day(file).unwrap().day, &[]);
        let mut after = baseline.figures;
        (baseline.figures.done, baseline.figures.driving, baseline.figures.distance) =
            (10, Duration(6000), Metres(50_200));
        (after.done, after.driving, after.distance) = (15, Duration(7200), Metres(49_900));
        let shown = measures(&baseline, &after);
        assert_eq!(
            Vec::from_iter(shown.iter().map(|measure| (measure.name, &*measure.difference, measure.merit))),
            [
                ("Tasks done", "+5", Ordering::Greater),
                ("Driving", "+20 min", Ordering::Less),
                ("Driving a task", "−2.0 min", Ordering::Greater),
                ("Distance", "same", Ordering::Equal),
            ]
        );

        (baseline.figures.cost, baseline.figures.outsourcing) = (1000.4, 300.0);
        (after.cost, after.currency) = (1250.0, Currency::from_code("GBP"));
        let cost = measures(&baseline, &after).pop().unwrap();
        assert_eq!([cost.before, cost.after, cost.difference], ["£1,300", "£1,250", "−£50"]);
    }
}
