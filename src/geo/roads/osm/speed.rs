//! How fast each mode goes, in km/h.

use crate::geo::osm::Tags;

pub(super) const WALKING: f64 = 5.0;
pub(super) const STEPS: f64 = 2.0;
pub(super) const CYCLING: f64 = 15.0;
pub(super) const ROUGH_CYCLING: f64 = 10.0;
pub(super) const ROUGH_DRIVING: f64 = 25.0;
/// Where its duration is not mapped. Some waiting is included.
pub(super) const FERRY: f64 = 12.0;
/// Of the legal limit, what is left after lights, bends and traffic.
pub(super) const SHARE_OF_LIMIT: f64 = 0.8;

const KM_PER_MILE: f64 = 1.609_344;

/// The legal limit forwards and backwards, where it is mapped.
pub(super) fn limits(tags: &Tags<'_>) -> [Option<f64>; 2] {
    ["maxspeed:forward", "maxspeed:backward"].map(|key| limit(tags.get(key).or_else(|| tags.get("maxspeed"))?))
}

/// Reads `50`, `30 mph`, `FR:urban`, `DE:zone30` and the like.
fn limit(value: &str) -> Option<f64> {
    let value = value.split(';').next()?.rsplit(':').next()?.trim().trim_start_matches("zone");
    let (number, unit) = value.split_at(value.find(|letter| !matches!(letter, '0'..='9' | '.')).unwrap_or(value.len()));
    let kmh = match (number, unit.trim()) {
        ("", "none" | "motorway") => 130.0,
        ("", "nsl_dual") => 70.0 * KM_PER_MILE,
        ("", "nsl_single") => 60.0 * KM_PER_MILE,
        ("", "rural") => 80.0,
        ("", "urban") => 50.0,
        ("", "walk" | "living_street") => 10.0,
        (_, "mph") => number.parse::<f64>().ok()? * KM_PER_MILE,
        _ => number.parse().ok()?,
    };
    (kmh > 0.0).then_some(kmh)
}

pub(super) fn is_rough(tags: &Tags<'_>) -> bool {
    match tags.get("surface") {
        Some("unpaved" | "gravel" | "dirt" | "earth" | "ground" | "grass" | "sand" | "mud" | "rock") => true,
        Some(_) => false,
        None => tags.is("highway", &["track", "path", "bridleway"]) && !is_made_up(tags),
    }
}

/// Whether a track or path has a hard surface.
pub(super) fn is_made_up(tags: &Tags<'_>) -> bool {
    tags.is("tracktype", &["grade1"]) || tags.is("surface", &["paved", "asphalt", "concrete"])
}
