//! VROOM's vehicles as technicians.

use serde_json::Value;

use super::clock::Clock;
use super::entity::{Entity, Notes, seconds};
use super::places::{Places, longest_leg};
use crate::format::foreign::plain;
use crate::format::node::Node;
use crate::format::{OwnVisit, limits};
use crate::model::{Break, Day, Duration, Period, Periods, ProfileIndex, Technician, Time};

#[rustfmt::skip]
const MODELLED: &[&str] = &[
    "id", "description", "profile", "speed_factor", "start", "start_index", "end", "end_index", "costs", "skills",
    "time_window", "max_tasks", "max_travel_time", "max_distance",
];
/// Breaks have ids and descriptions, and a capacity may have more metrics than the one that counts.
const KEPT: &[&str] = &["type", "steps", "breaks", "capacity"];
const ALWAYS: Period = Period { from: Time(0), to: Time::TWO_WEEKS };

/// The technician, but for capacity and costs, which depend on the other vehicles.
pub(super) fn technician(vehicle: &Entity<'_>, clock: Clock, places: &mut Places, notes: &mut Notes) -> Technician {
    let fields = &vehicle.fields;
    let window = fields.optional("time_window", |node| clock.window(node));
    if window.is_some_and(|window| window.to == Time::TWO_WEEKS) {
        notes.add("a vehicle's time_window is cut to the 14 days that a day may span.");
    }
    if fields.get("steps").is_some() {
        notes.add(
            "the vehicles' \"steps\" are kept as the file's own plan. They bind nothing, nor do their service_at, \
             service_after and service_before: the day is planned afresh.",
        );
    }
    let hours = window.unwrap_or(ALWAYS);
    let count = |key| fields.optional(key, |node| node.whole(limits::COUNT));
    let breaks = fields.optional("breaks", |list| list.each(limits::BREAKS, |node| rest(node, clock, hours)));
    Technician {
        name: vehicle.description(),
        start: places.find(vehicle, "start", "start_index", notes),
        end: places.find(vehicle, "end", "end_index", notes),
        skills: vehicle.skills(),
        profile: places.profile(vehicle, notes).unwrap_or(ProfileIndex(usize::MAX)),
        max_tasks: count("max_tasks"),
        max_driving: count("max_travel_time").map(|most| Duration((most as i64).min(limits::SECONDS))),
        max_km: count("max_distance").map(|metres| metres as f64 / 1000.0),
        breaks: breaks.unwrap_or_default(),
        extra: vehicle.extra(MODELLED, KEPT, notes),
        ..plain::technician(vehicle.id.clone(), None, hours)
    }
}

fn rest(node: &Node<'_>, clock: Clock, hours: Period) -> Option<Break> {
    let fields = node.object(&["id", "description", "service", "time_windows", "max_load"])?;
    if let Some(load) = fields.get("max_load") {
        load.complain("but a break that depends on the load cannot be modelled. Remove the key.");
    }
    let duration = fields.optional("service", seconds).unwrap_or_default();
    let windows = fields.get("time_windows").map_or(Some(Periods::merged(vec![hours])), |list| clock.windows(list))?;
    let mut usable = windows.iter().filter(|window| window.from.max(hours.from) <= window.to.min(hours.to - duration));
    match (usable.next(), usable.next()) {
        (Some(&start_window), None) => Some(Break { duration, start_window, unpaid: false }),
        (Some(_), Some(_)) => node.refuse("but a break with several time_windows cannot be modelled. Keep one."),
        (None, _) => node.refuse("a break that cannot lie within the vehicle's time_window. Move it, or shorten it."),
    }
}

/// Gives the vehicles without a window whole days that are enough for any route, since 14 would be hard to read.
pub(super) fn shorten_open_hours(day: &mut Day, fleet: &[Entity<'_>], notes: &mut Notes) {
    let openings = day.tasks.iter().filter_map(|task| task.start_windows.as_ref()?.last()).map(|window| window.from);
    let last_opening = openings.max().unwrap_or_default();
    let work: Duration = day.tasks.iter().map(|task| day[task.location].setup + task.duration).sum();
    let driving = Duration(longest_leg(day).duration.0.saturating_mul(day.tasks.len() as i64 + 1));
    for (who, _) in day.technicians.iter_mut().zip(fleet).filter(|(_, given)| given.fields.get("time_window").is_none())
    {
        let ready = who.breaks.iter().map(|rest| rest.start_window.from).fold(last_opening, Time::max);
        let back = ready + work + driving + who.breaks.iter().map(|rest| rest.duration).sum::<Duration>();
        if back > Time::TWO_WEEKS {
            notes.add("a vehicle without a time_window gets the 14 days that a day may span.");
        }
        who.hours = Periods::merged(vec![Period { to: plain::whole_days(back), ..ALWAYS }]);
    }
}

/// The jobs among a vehicle's steps.
pub(super) fn own_visits(vehicle: &Entity<'_>) -> Vec<OwnVisit> {
    let steps = vehicle.fields.optional("steps", Node::parse::<Vec<Value>>).unwrap_or_default();
    let jobs = steps.iter().filter(|step| step["type"] == "job").filter_map(|step| step["id"].as_u64());
    jobs.map(|job| OwnVisit { task: job.to_string(), technician: vehicle.id.clone(), start: None }).collect()
}
