//! The home care JSON of the University of Udine's benchmark: patients who need one service or two, in minutes.

use std::collections::{BTreeMap, HashSet};

use serde_json::json;

use super::plain::{self, MINUTES, minutes};
use crate::format::fields::Fields;
use crate::format::ids::Ids;
use crate::format::node::Node;
use crate::format::{ReadDay, limits};
use crate::model::{
    Day, Duration, Location, LocationIndex, Period, Periods, Position, Precedence, Task, TaskIndex, Technician, Time,
};

const KEYS: &[&str] = &["name", "area", "distances", "central_offices", "patients", "caregivers", "services"];
const PATIENT_KEYS: &[&str] = &["id", "location", "time_window", "required_caregivers", "synchronization"];
/// The benchmark has no hours, and lets a visit be as late as it must.
const HORIZON: Time = Time(48 * 3600);
/// The most services that one patient may need.
const NEEDS: usize = 4;

/// A place's id and coordinates.
type Place = (String, Option<[f64; 2]>);

/// The services, and how long each usually takes.
struct Services(Vec<Option<Duration>>, Ids);

pub(super) fn read(root: &Node<'_>) -> Option<ReadDay> {
    let fields = root.object(KEYS)?;
    let list = |key, most| fields.required(key, |list| list.list(most));
    let (usual, ids) =
        Ids::read_list("service", list("services", limits::TASKS), &["id", "default_duration"], |_, fields| {
            fields.optional("default_duration", duration)
        });
    let services = Services(usual, ids);

    let office = fields.required("central_offices", |offices| match &offices.list(limits::MATRIX_LOCATIONS)?[..] {
        [office] => office
            .object(&["id", "location"])
            .and_then(|fields| Some((fields.required("id", Node::text)?, fields.optional("location", coordinates)))),
        _ => offices.refuse("but only one office can be modelled. Give exactly one."),
    });
    let mut day = plain::day(Vec::new(), Vec::new(), Vec::new(), Vec::new());
    let mut homes: Vec<Place> = Vec::new();
    Ids::read_list("patient", list("patients", limits::MATRIX_LOCATIONS - 1), PATIENT_KEYS, |id, fields| {
        if office.as_ref().is_some_and(|(office, _)| *office == id) {
            fields.node.report("the office has this id too. Give each its own.");
        }
        add_patient(&mut day, &id, LocationIndex(1 + homes.len()), fields, &services);
        homes.push((id, fields.optional("location", coordinates)));
    });
    let mut seen = HashSet::new();
    for task in day.tasks.iter().filter(|task| !seen.insert(&task.id)) {
        root.report(format_args!("two visits would both be called {:?}. List a patient's service once.", task.id));
    }
    (day.technicians, _) =
        Ids::read_list("caregiver", list("caregivers", limits::TECHNICIANS), &["id", "abilities"], caregiver);
    let durations = fields.required("distances", |matrix| travel(matrix, 1 + homes.len()));

    day.locations = locations([office?].into_iter().chain(homes).collect());
    day.profiles = plain::by_car(durations?);
    day.name = fields.name();
    day.extra = fields.optional("area", Node::any).map(|area| json!({"area": area}));
    (root.source.error_count() == 0).then(|| plain::finished(day))
}

fn duration(node: &Node<'_>) -> Option<Duration> {
    node.number(0.0..=MINUTES).map(minutes)
}

fn pair<T: Copy>(node: &Node<'_>, read: impl Fn(&Node<'_>) -> Option<T>) -> Option<[T; 2]> {
    node.each(2, |entry| read(entry))?.try_into().ok().or_else(|| node.refuse("but must be a pair of numbers."))
}

/// A least and a most, in minutes.
fn range(node: &Node<'_>, most: f64) -> Option<[f64; 2]> {
    let [from, to] = pair(node, |end| end.number(0.0..=most))?;
    if from <= to { Some([from, to]) } else { node.refuse("which ends before it begins. Swap the two.") }
}

fn coordinates(node: &Node<'_>) -> Option<[f64; 2]> {
    pair(node, |coordinate| coordinate.number(limits::PLANE_KM))
}

/// Coordinates are longitude and latitude, unless some cannot be: the benchmark's older days lie on a plane.
fn locations(places: Vec<Place>) -> Vec<Location> {
    let is_earth = places.iter().filter_map(|place| place.1).all(|[lon, lat]| lon.abs() <= 180.0 && lat.abs() <= 90.0);
    let position =
        |[x, y]: [f64; 2]| if is_earth { Position::Earth { lat: y, lon: x } } else { Position::Plane { x, y } };
    places.into_iter().map(|(id, at)| Location { id, position: at.map(position), ..Location::default() }).collect()
}

fn travel(matrix: &Node<'_>, size: usize) -> Option<Vec<Option<u32>>> {
    let sized = |node: &Node<'_>, found: usize| {
        if found != size {
            node.report(format_args!("has {found} entries, but must have {size}: the office, then each patient."));
        }
        (found == size).then_some(())
    };
    let (rows, mut durations) = (matrix.list(limits::MATRIX_LOCATIONS)?, Vec::new());
    sized(matrix, rows.len())?;
    for row in &rows {
        let entries = row.each(limits::MATRIX_LOCATIONS, duration)?;
        sized(row, entries.len())?;
        durations.extend(entries.iter().map(|entry| Some(entry.0 as u32)));
    }
    Some(durations)
}

fn caregiver(id: String, fields: &Fields<'_>) -> Technician {
    let abilities = fields.required("abilities", |list| list.each(limits::TASKS, Node::text));
    Technician {
        skills: abilities.into_iter().flatten().map(|service| (service, 1)).collect(),
        ..plain::technician(id, Some(LocationIndex(0)), Period { from: Time(0), to: HORIZON })
    }
}

/// Adds a task for each service that the patient needs, and the link between them.
fn add_patient(day: &mut Day, id: &str, home: LocationIndex, fields: &Fields<'_>, services: &Services) -> Option<()> {
    let window = fields.required("time_window", |window| range(window, Duration(HORIZON.0).minutes()));
    let needs = fields.required("required_caregivers", |list| list.each(NEEDS, |entry| need(entry, services)));
    let [opens, closes] = window?.map(|end| Time(0) + minutes(end.trunc()));
    let first = day.tasks.len();
    day.tasks.extend(needs?.into_iter().map(|(service, duration)| Task {
        start_windows: Some(Periods::merged(vec![Period { from: opens, to: HORIZON }])),
        // The benchmark's lateness is that of the start, and ours that of the end.
        due: Some((closes + duration).min(Time::TWO_WEEKS)),
        skills: BTreeMap::from([(service.clone(), 1)]),
        ..plain::task(format!("{id}-{service}"), home, duration)
    }));
    let visits = (first..day.tasks.len()).map(TaskIndex).collect();
    fields.optional("synchronization", |link| add_link(day, link, visits))
}

fn need(node: &Node<'_>, Services(usual, ids): &Services) -> Option<(String, Duration)> {
    let fields = node.object(&["service", "duration"])?;
    let (service, position) = fields.required("service", |service| {
        let id = service.text()?;
        ids.find_id(&id, service).map(|position| (id, position))
    })?;
    let length = match usual[position] {
        Some(usual) if fields.get("duration").is_none() => usual,
        _ => fields.required("duration", duration)?,
    };
    Some((service, length))
}

fn add_link(day: &mut Day, node: &Node<'_>, visits: Vec<TaskIndex>) -> Option<()> {
    let fields = node.object(&["type", "distance"])?;
    match (&*fields.required("type", Node::text)?, &visits[..]) {
        ("simultaneous", [_, _, ..]) => day.together.push(visits),
        ("sequential", &[first, then]) => {
            // The benchmark's gaps count from the first visit's start, and ours from its end.
            let gaps = fields.required("distance", |gaps| range(gaps, MINUTES))?;
            let [min_gap, max_gap] = gaps.map(|gap| minutes(gap) - day[first].duration);
            day.precedences.push(Precedence { first, then, min_gap, max_gap: Some(max_gap) });
        }
        _ => node.complain("but must be \"simultaneous\" or \"sequential\", for a patient who needs two services."),
    }
    Some(())
}
