//! Reads locations.

use super::fields::Fields;
use super::limits;
use super::node::Node;
use crate::model::{Location, Position, Precision};

pub(super) const KEYS: &[&str] =
    &["id", "name", "extra", "lat", "lon", "x", "y", "approximate", "precision", "estimated_travel", "setup"];

/// The locations by how they give their position, kept until it is known whether travel is estimated from it.
#[derive(Default)]
pub(super) struct Positions<'a> {
    earth: Vec<Node<'a>>,
    plane: Vec<Node<'a>>,
    unknown: Vec<Node<'a>>,
}

impl Positions<'_> {
    /// An estimate needs a position for every location, and all of one kind.
    pub(super) fn require_for(&self, profile: &str) {
        for node in &self.unknown {
            node.report(format_args!(
                "has no position, which the profile {profile:?} needs to estimate travel. \
                 Add lat and lon, or x and y, or give the profile a matrix of durations."
            ));
        }
        let (few, theirs, usual) = match self.plane.len() <= self.earth.len() {
            true => (&self.plane, "x and y", "lat and lon"),
            false => (&self.earth, "lat and lon", "x and y"),
        };
        for node in few {
            node.report(format_args!("has {theirs}, but other locations have {usual}. Use one kind for all."));
        }
    }
}

pub(super) fn location<'a>(id: String, fields: &Fields<'a>, positions: &mut Positions<'a>) -> Location {
    let has_either = |keys: [&str; 2]| keys.iter().any(|key| fields.get(key).is_some());
    let coordinate = |key, range| fields.required(key, |node| node.number(range));
    let node = fields.node.clone();
    let position = match (has_either(["lat", "lon"]), has_either(["x", "y"])) {
        (true, false) => {
            positions.earth.push(node);
            let (lat, lon) = (fields.required("lat", latitude), coordinate("lon", -360.0..=360.0));
            lat.zip(lon).map(|(lat, lon)| Position::Earth { lat, lon })
        }
        (false, true) => {
            positions.plane.push(node);
            let (x, y) = (coordinate("x", limits::PLANE_KM), coordinate("y", limits::PLANE_KM));
            x.zip(y).map(|(x, y)| Position::Plane { x, y })
        }
        (false, false) => {
            positions.unknown.push(node);
            None
        }
        (true, true) => node.refuse("which mixes lat and lon with x and y. Keep one pair."),
    };
    let [approximate, estimated_travel] = ["approximate", "estimated_travel"].map(|key| fields.flag(key));
    // Where someone has said since that a place is exact, or that it is not, their word holds.
    let precision = fields.optional("precision", precision);
    let precision =
        precision.filter(|&it| fields.get("approximate").is_none() || approximate == (it != Precision::House));
    let approximate = approximate || precision.is_some_and(|precision| precision != Precision::House);
    let setup = fields.optional("setup", Node::duration).unwrap_or_default();
    Location {
        id,
        name: fields.name(),
        position,
        approximate,
        precision,
        estimated_travel,
        setup,
        extra: fields.extra(),
    }
}

fn precision(node: &Node<'_>) -> Option<Precision> {
    Precision::named(&node.text()?).or_else(|| node.refuse(r#"but must be "house", "street", "postcode" or "town"."#))
}

fn latitude(node: &Node<'_>) -> Option<f64> {
    match node.as_number() {
        Some(lat) if lat.abs() > 90.0 => node.refuse("but must be from -90 to 90. Are lat and lon swapped?"),
        _ => node.number(-90.0..=90.0),
    }
}
