//! Reads the places in a geocoding server's reply.

use serde_json::Value;

use super::Service;
use crate::geo::Match;
use crate::geo::addresses::{Number, Words};
use crate::model::Precision;

/// A place, in the terms that all three servers share.
struct Hit {
    label: String,
    lat: Option<f64>,
    lon: Option<f64>,
    /// `None` for a county or anything larger.
    precision: Option<Precision>,
    number: String,
    street: String,
}

/// The best matches for an address, or `None` if this is not the reply of such a server.
pub(super) fn read(service: Service, body: &[u8], address: &str) -> Option<Vec<Match>> {
    let reply: Value = serde_json::from_slice(body).ok()?;
    let (list, hit): (_, fn(&Value) -> Hit) = match service {
        Service::Photon => (&reply["features"], photon),
        Service::Pelias => (&reply["features"], pelias),
        Service::Nominatim => (&reply, nominatim),
    };
    let words = Words::of(address);
    let all: Vec<Match> = list.as_array()?.iter().filter_map(|place| judged(hit(place), &words)).collect();
    let rank = |found: &Match| (found.precision > Precision::Street, found.is_guess, found.precision);
    let best = all.iter().map(rank).min();
    let mut matches = Vec::new();
    all.into_iter().filter(|found| Some(rank(found)) == best).for_each(|found| found.join(&mut matches));
    Some(matches)
}

/// A server gives its nearest thing to an address that it lacks, so its number and street are held against the typed ones.
fn judged(hit: Hit, typed: &Words) -> Option<Match> {
    let (lat, lon) = (hit.lat.filter(|it| it.abs() <= 90.0)?, hit.lon.filter(|it| it.abs() <= 180.0)?);
    let numbers: Vec<Number> =
        (0..typed.0.len()).filter_map(|at| typed.number_at(at)).flat_map(|it| it.numbers).collect();
    let has_number = Number::all_in(&hit.number).any(|own| numbers.iter().any(|&number| own.is_same(number)));
    let precision = hit.precision?.max(if has_number { Precision::House } else { Precision::Street });
    let is_guess = precision <= Precision::Street && (hit.street.is_empty() || !typed.mention(&hit.street));
    Some(Match { label: hit.label.chars().take(200).collect(), lat, lon, precision, is_guess })
}

fn text(value: &Value) -> String {
    value.as_str().map(str::to_owned).or(value.as_number().map(ToString::to_string)).unwrap_or_default()
}

/// GeoJSON has the longitude first.
fn feature(place: &Value, precision: Option<Precision>, is_street: bool) -> Hit {
    let (point, own) = (&place["geometry"]["coordinates"], &place["properties"]);
    let street = text(&own[if is_street { "name" } else { "street" }]);
    let (label, number) = (text(&own["label"]), text(&own["housenumber"]));
    Hit { label, lat: point[1].as_f64(), lon: point[0].as_f64(), precision, number, street }
}

fn photon(place: &Value) -> Hit {
    let own = &place["properties"];
    let precision = match own["type"].as_str() {
        _ if own["osm_value"] == "postcode" => Some(Precision::Postcode),
        Some("locality" | "district" | "city") => Some(Precision::Town),
        Some("county" | "state" | "country") => None,
        Some("street") => Some(Precision::Street),
        _ => Some(Precision::House),
    };
    let hit =
        feature(place, precision, own["type"] == "street" || own["osm_key"] == "highway" && own["street"].is_null());
    let house = if hit.street.is_empty() { text(&own["name"]) } else { format!("{} {}", hit.street, hit.number) };
    let area = format!("{} {}", text(&own["postcode"]), text(&own["city"]));
    let parts = [house.trim(), area.trim()].into_iter().filter(|part| !part.is_empty());
    Hit { label: parts.collect::<Vec<_>>().join(", "), ..hit }
}

fn pelias(place: &Value) -> Hit {
    let own = &place["properties"];
    let precision = match own["layer"].as_str() {
        Some("address" | "venue") if own["match_type"] != "interpolated" => Some(Precision::House),
        Some("address" | "venue" | "street") => Some(Precision::Street),
        Some("postalcode") => Some(Precision::Postcode),
        Some("neighbourhood" | "borough" | "locality" | "localadmin") => Some(Precision::Town),
        _ => None,
    };
    feature(place, precision, own["layer"] == "street")
}

fn nominatim(place: &Value) -> Hit {
    let precision = match place["place_rank"].as_u64() {
        _ if place["type"] == "postcode" || place["addresstype"] == "postcode" => Some(Precision::Postcode),
        Some(28..) => Some(Precision::House),
        Some(26..) => Some(Precision::Street),
        Some(13..) => Some(Precision::Town),
        _ => None,
    };
    let own = &place["address"];
    let street =
        ["road", "pedestrian", "place", "hamlet"].into_iter().map(|key| text(&own[key])).find(|it| !it.is_empty());
    // It writes degrees as text.
    let [lat, lon] = ["lat", "lon"].map(|key| text(&place[key]).parse().ok());
    let (label, number) = (text(&place["display_name"]), text(&own["house_number"]));
    Hit { label, lat, lon, precision, number, street: street.unwrap_or_default() }
}
