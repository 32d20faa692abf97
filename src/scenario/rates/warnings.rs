//! Figures that would give a plan which nobody wants.

use super::{Rates, median};
use crate::format::Origin;
use crate::model::{Currency, Day, Leg, Task, Travel};

/// About so many tasks are costed, each from the nearest of so many others.
const COSTED: usize = 25;
const NEIGHBOURS: usize = 2000;

pub(super) fn of(old: &Day, day: &Day, currency: Currency) -> Vec<String> {
    let rates = Rates::of(day);
    let too_cheap = rates.missed_task.zip(cost_of_typical_task(day, &rates)).filter(|(missed, done)| missed < done);
    let too_cheap = too_cheap.map(|(missed, done)| {
        format!(
            "a missed job costs {}, but doing a typical one costs about {}, so jobs may be left out although there is \
             time for them. Count what a missed job loses: its price, a second visit and goodwill.",
            currency.rounded(missed),
            currency.rounded(done)
        )
    });
    let lacks_distances = day.technicians.iter().any(|who| {
        who.cost_per_km > 0.0
            && matches!(&day.profiles[who.profile.0].travel, Travel::Matrices(it) if it.distances.is_none())
    });
    let unmeasured = "the day's travel times come without distances, so the cost of distance changes nothing.";
    let is_free = !day.technicians.is_empty() && (rates.hourly, rates.per_km, day.weights.travel) == (None, None, 0.0);
    let free = "driving costs nothing, so routes may be longer than they need be. Give an hourly rate.";
    let [known, all] = [old, day].map(|day| Origin::default().warnings(day));
    let own = [(lacks_distances, unmeasured), (is_free, free)].into_iter().filter(|it| it.0).map(|it| it.1.to_owned());
    too_cheap.into_iter().chain(own).chain(all.into_iter().filter(|warning| !known.contains(warning))).collect()
}

/// What it adds to a route that passes nearby, less what leaving it out is charged. `None` if every task must be done.
fn cost_of_typical_task(day: &Day, rates: &Rates) -> Option<f64> {
    let who = day.shifts().map(|shift| &day[shift]).find(|who| !who.hours.is_empty())?;
    let optional: Vec<&Task> = day.tasks.iter().filter(|task| !task.is_required() && !task.skip).collect();
    let neighbours = day.tasks.iter().step_by(day.tasks.len().div_ceil(NEIGHBOURS).max(1));
    let cost = |task: &&Task| {
        let others = neighbours.clone().filter(|other| other.id != task.id).map(|other| other.location);
        let ways = others.chain(who.start).filter_map(|from| {
            let leg = day.leg(who, Some(from), Some(task.location))?;
            Some(Leg { duration: leg.duration + day.setup(Some(from), task.location), ..leg })
        });
        let way = ways.min_by_key(|way| way.duration).unwrap_or_default();
        let wage = rates.hourly.unwrap_or(0.0) * (way.duration + task.duration).minutes() / 60.0;
        wage + rates.per_km.unwrap_or(0.0) * way.distance.km() - day.left_out_cost(task)
    };
    median(optional.iter().step_by(optional.len().div_ceil(COSTED).max(1)).map(cost))
}
