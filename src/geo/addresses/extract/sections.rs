//! Gives each house its town, and sorts the houses into sections of streets.

use rstar::RTree;
use rstar::primitives::GeomWithData;

use super::gather::{Entry, Gathered};
use crate::geo::addresses::index::{Addresses, Section};
use crate::geo::point::{Flat, Point};

/// The side of the squares that cut a street into sections, in a point's units.
const SQUARE: i32 = 1000;
/// A city reaches past the villages around it, so this many of the nearest places are weighed by their size.
const RIVALS: usize = 8;
/// A house that is farther from every place has no town.
const FARTHEST_METRES: f64 = 30_000.0;

impl Gathered {
    pub(super) fn into_addresses(mut self) -> Addresses {
        self.forget_ids();
        self.entries.retain(|entry| entry.street != 0);
        self.name_towns();
        let Self { texts, mut entries, mut places, .. } = self;
        let section_of = |entry: &Entry| {
            let square = [entry.house.point.lat, entry.house.point.lon].map(|units| units.div_euclid(SQUARE));
            (entry.street, entry.town, entry.is_town_tagged, entry.postcode, square)
        };
        entries.sort_unstable_by_key(|entry| (section_of(entry), entry.house.number, entry.house.point));
        let mut end = 0;
        let sections = entries.chunk_by(|one, other| section_of(one) == section_of(other)).map(|own| {
            let Entry { street, town, is_town_tagged, postcode, .. } = own[0];
            let centre = Point::middle(own.iter().map(|entry| entry.house.point)).unwrap_or_default();
            end += own.len() as u32;
            Section { street, town, is_town_tagged, postcode, centre, houses: end - own.len() as u32..end }
        });
        let sections = sections.collect();
        places.sort_by_key(|place| place.name);
        let mut texts: Vec<_> = texts.into_iter().collect();
        texts.sort_unstable_by_key(|&(_, position)| position);
        let (texts, houses) = (texts.into_iter().map(|(text, _)| text), entries.iter().map(|entry| entry.house));
        Addresses::new(texts.collect(), sections, houses.collect(), places)
    }

    fn name_towns(&mut self) {
        let Some(first) = self.entries.first() else { return };
        let flat = Flat::near(first.house.point.site());
        let places = self.settlements.iter().map(|&it| GeomWithData::new(flat.place(it.0.point.site()), it));
        let tree = RTree::bulk_load(places.collect());
        // Houses come in runs of neighbours, and those within about 100 m share their town.
        let mut latest = None;
        for entry in self.entries.iter_mut().filter(|entry| entry.town == 0) {
            let point = entry.house.point;
            let nearest = || {
                let rivals = tree.nearest_neighbor_iter_with_distance_2(flat.place(point.site())).take(RIVALS);
                let weighed =
                    rivals.map(|(place, squared)| (squared / f64::from(place.data.0.reach_metres), place.data));
                weighed.min_by(|one, other| one.0.total_cmp(&other.0)).map(|(_, place)| place)
            };
            let square = [point.lat, point.lon].map(|units| units.div_euclid(SQUARE / 10));
            let (_, found) =
                *latest.insert(latest.filter(|&(own, _)| own == square).unwrap_or_else(|| (square, nearest())));
            if let Some((place, postcode)) = found.filter(|(place, _)| place.point.metres_to(point) < FARTHEST_METRES) {
                entry.town = place.name;
                entry.postcode = if entry.postcode == 0 { postcode } else { entry.postcode };
            }
        }
    }
}
