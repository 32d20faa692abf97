//! Routes and tasks as GeoJSON (RFC 7946), whose coordinates can only be longitudes and latitudes.

use serde_json::{Value, json};

use super::dates::day_at;
use super::particulars::earth;
use super::text::{count, report};
use super::{Export, Issue};
use crate::format::layout::lay_out;
use crate::model::{Day, DistanceUnit, LocationIndex, Position, Task};
use crate::report::Route;

pub(super) fn write(issue: &Issue<'_>) -> Export {
    let day = issue.day;
    let mut features = Vec::new();
    for (who, route) in issue.routes() {
        let stops = who.start.into_iter().chain(issue.visits(route).map(|(_, task)| task.location)).chain(who.end);
        let mut line: Option<Vec<[f64; 2]>> = stops.map(|place| point(day, place)).collect();
        // A line needs two points, even where the route is one visit and no drive.
        line.iter_mut().filter(|line| line.len() == 1).for_each(|line| line.push(line[0]));
        let mut properties = json!({
            "kind": "route", "technician": who.id, "name": who.name, "leave": issue.tabled(route.leave).to_string(),
            "back": issue.tabled(route.back).to_string(), "tasks": route.totals.tasks,
            "minutes_driven": route.totals.driving.minutes(), "km_driven": route.totals.distance.km(),
        });
        if issue.unit == DistanceUnit::Miles {
            properties["miles_driven"] = json!(issue.unit.of_km(route.totals.distance.km()));
        }
        add_day(&mut properties, issue, route, route.day.unwrap_or(0).into());
        features.push(feature(line.map(|line| json!({"type": "LineString", "coordinates": line})), properties));
        features.extend((1..).zip(issue.visits(route)).map(|(order, (visit, task))| {
            let mut properties = json!({
                "kind": "visit", "technician": who.id, "order": order, "start": issue.tabled(visit.start).to_string(),
                "end": issue.tabled(visit.end).to_string(), "minutes_late": visit.lateness.minutes(),
                "technician_name": who.name, "report": report(task),
            });
            add_day(&mut properties, issue, route, day_at(visit.start));
            if task.deadline.is_some() {
                properties["days_late"] = json!(visit.days_late);
            }
            task_feature(issue, task, properties)
        }));
    }
    features.extend(issue.left_out().map(|(entry, task)| {
        task_feature(issue, task, json!({"kind": "left_out", "reason": issue.unit.restate(&entry.reason)}))
    }));
    if let Some(scenario) = issue.scenario {
        features.iter_mut().for_each(|feature| feature["properties"]["scenario"] = json!(scenario));
    }

    let unplaced = features.iter().filter(|feature| feature["geometry"].is_null()).count();
    let warning =
        format!("there is no geometry for {}: GeoJSON needs latitude and longitude.", count(unplaced, "feature"));
    let collection = json!({"type": "FeatureCollection", "features": features});
    Export::new(lay_out(&collection, |open| matches!(open, b"{" | b"{["))).warning((unplaced > 0).then_some(warning))
}

/// A visit and its route have the same `technician` and `shift`, though in a night they may not have the same date.
fn add_day(properties: &mut Value, issue: &Issue<'_>, route: &Route, day: i64) {
    if issue.has_shifts {
        properties["shift"] = json!(route.shift.unwrap_or(0));
        properties["day"] = json!(day);
        properties["date"] = json!(issue.date_of(day).map(|date| date.to_string()));
    }
}

fn point(day: &Day, place: LocationIndex) -> Option<[f64; 2]> {
    earth(&day[place]).map(|(lat, lon)| [lon, lat])
}

fn feature(geometry: Option<Value>, properties: Value) -> Value {
    json!({"type": "Feature", "geometry": geometry, "properties": properties})
}

fn task_feature(issue: &Issue<'_>, task: &Task, mut properties: Value) -> Value {
    let (day, place) = (issue.day, &issue.day[task.location]);
    properties["task"] = json!(task.id);
    properties["name"] = json!(task.name);
    properties["location"] = json!(place.id);
    properties["location_name"] = json!(place.name);
    properties["approximate"] = json!(place.approximate);
    place.precision.into_iter().for_each(|precision| properties["precision"] = json!(precision));
    if let Some(Position::Plane { x, y }) = place.position {
        (properties["x"], properties["y"]) = (json!(x), json!(y));
    }
    if let Some(deadline) = task.deadline {
        properties["deadline_day"] = json!(deadline.day);
        properties["deadline"] = json!(issue.date_of(deadline.day.into()).map(|date| date.to_string()));
    }
    if let Some(extra) = issue.extra(task) {
        properties["extra"] = extra.clone();
    }
    feature(point(day, task.location).map(|point| json!({"type": "Point", "coordinates": point})), properties)
}
