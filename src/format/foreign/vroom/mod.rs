//! VROOM's JSON. Each key of its API is modelled, carried in `extra`, or refused; `docs/other-solvers.md` says which.

mod amounts;
mod clock;
mod costs;
mod durations;
mod entity;
mod jobs;
mod places;
mod vehicles;

use super::plain;
use crate::format::node::Node;
use crate::format::{ReadDay, limits};
use crate::model::Day;
use clock::Clock;
use costs::Costs;
use durations::Times;
use entity::{Entity, Notes};
use places::Places;

pub(super) fn read(root: &Node<'_>) -> Option<ReadDay> {
    let (file, mut notes) = (Entity::root(root)?, Notes::default());
    let fields = &file.fields;
    if let Some(shipments) = fields.get("shipments").filter(|list| list.parse::<[(); 0]>().is_none()) {
        shipments.report(
            "a shipment, picked up at one place and delivered at another, cannot be modelled. \
             Remove the shipments, or make jobs of them.",
        );
    }
    let fleet = Entity::list("vehicle", fields.required("vehicles", |list| list.list(limits::TECHNICIANS)));
    let work = Entity::list("job", fields.optional("jobs", |list| list.list(limits::TASKS)));
    if let Some(message) = limits::too_many_pairs(work.len(), fleet.len()) {
        root.report(message);
        return None;
    }

    let clock = Clock::of(&fleet, &work);
    let mut places = Places::new(fields, &mut notes)?;
    let crew = fleet.iter().map(|vehicle| vehicles::technician(vehicle, clock, &mut places, &mut notes)).collect();
    let tasks = work.iter().map(|job| jobs::task(job, clock, &mut places, &mut notes)).collect();
    let (locations, profiles) = places.finish();
    let extra = file.extra(&["vehicles", "jobs", "shipments", "matrices", "matrix"], &["options"], &mut notes);
    let mut day = Day { date: clock.date(), extra, ..plain::day(locations, profiles, crew, tasks) };

    let times = Times::read(&day, &fleet, &work);
    amounts::set_loads(&mut day, &fleet, &work, &mut notes);
    let costs: Vec<_> = day.technicians.iter().zip(&fleet).map(|(who, given)| Costs::read(&day, who, given)).collect();
    let priorities: Vec<u32> = work.iter().map(costs::priority).collect();
    // What follows drives the day's legs, which a stand-in for an error may not allow.
    if root.source.error_count() > 0 {
        return None;
    }
    times.apply(&mut day, &mut notes);
    vehicles::shorten_open_hours(&mut day, &fleet, &mut notes);
    costs::set_rates(&mut day, &costs, &mut notes);
    costs::set_task_costs(&mut day, &costs, root, &mut notes)?;
    costs::set_values(&mut day, &priorities);

    let mut read = plain::finished(day);
    read.warnings.splice(..0, notes.into_warnings());
    read.origin.own_plan = fleet.iter().flat_map(vehicles::own_visits).collect();
    Some(read)
}
