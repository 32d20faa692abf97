//! Routes and tasks as GeoJSON (RFC 7946), whose coordinates can only be longitudes and latitudes.

use serde_json::{Value, json};

use super::particulars::earth;
use super::text::{count, report};
use super::{Export, Issue};
use crate::format::layout::lay_out;
use crate::model::{Day, DistanceUnit, LocationIndex, Position, Task};

pub(super) fn write(issue: &Issue<'_>) -> Export {
    let day = issue.day;
    let mut features = Vec::new();
    for (who, route) in day.technicians().iter().filter_map(|who| Some((who, issue.route(who)?))) {
        let stops = who.start.into_iter().chain(issue.visits(who).map(|(_, task)| task.location)).chain(who.end);
        let mut line: Option<Vec<[f64; 2]>> = stops.map(|place| point(day, place)).collect();
        // A line needs two points, even where the route is one visit and no drive.
        line.iter_mut().filter(|line| line.len() == 1).for_each(|line| line.push(line[0]));
        let mut properties = json!({
            "kind": "route", "technician": who.id, "name": who.name, "leave": route.leave.to_string(),
            "back": route.back.to_string(), "tasks": route.totals.tasks,
            "minutes_driven": route.totals.driving.minutes(), "km_driven": route.totals.distance.km(),
        });
        if issue.unit == DistanceUnit::Miles {
            properties["miles_driven"] = json!(issue.unit.of_km(route.totals.distance.km()));
        }
        features.push(feature(line.map(|line| json!({"type": "LineString", "coordinates": line})), properties));
        features.extend((1..).zip(issue.visits(who)).map(|(order, (visit, task))| {
            let properties = json!({
                "kind": "visit", "technician": who.id, "order": order, "start": visit.start.to_string(),
                "end": visit.end.to_string(), "minutes_late": visit.lateness.minutes(),
                "technician_name": who.name, "report": report(task),
            });
            task_feature(issue, task, properties)
        }));
    }
    features.extend(issue.plan.unscheduled.iter().filter_map(|entry| {
        let properties = json!({"kind": "left_out", "reason": issue.unit.restate(&entry.reason)});
        Some(task_feature(issue, issue.task(&entry.task)?, properties))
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
    if let Some(extra) = issue.extra(task) {
        properties["extra"] = extra.clone();
    }
    feature(point(day, task.location).map(|point| json!({"type": "Point", "coordinates": point})), properties)
}
