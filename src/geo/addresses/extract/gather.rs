//! Takes the houses, streets and places out of an extract's elements.

use std::collections::HashMap;
use std::ops::Range;

use osmpbf::{Element, RelMemberType, Relation, Way};

use super::nodes::Positions;
use crate::geo::GeoError;
use crate::geo::addresses::index::{House, Place, Text};
use crate::geo::addresses::number::Number;
use crate::geo::osm::{Node, Tags, members};
use crate::geo::point::{Point, between};

/// Within these the work fits a browser's memory. `docs/limits.md` states them.
const MOST_NODES: usize = 40_000_000;
const MOST_WAYS: usize = 8_000_000;
const MOST_ENTRIES: usize = 4_000_000;
const MOST_TEXTS: usize = 1_000_000;
const LONGEST_TEXT: usize = 200;
/// On a line between two houses that are farther apart, a number may be too far from its place to count as a house.
const EXACT_LINE_METRES: f64 = 250.0;
const MOST_HOUSES_ON_LINE: u32 = 500;

/// A house or a point on a street, with the texts that its tags give.
#[derive(Clone, Copy)]
pub(super) struct Entry {
    pub(super) street: Text,
    pub(super) town: Text,
    pub(super) is_town_tagged: bool,
    pub(super) postcode: Text,
    pub(super) house: House,
}

pub(super) struct Gathered {
    pub(super) texts: HashMap<String, Text>,
    pub(super) entries: Vec<Entry>,
    pub(super) places: Vec<Place>,
    /// The cities, towns and villages, which give their names to the houses around them, each with its postcode.
    pub(super) settlements: Vec<(Place, Text)>,
    nodes: Positions,
    /// The middles of those that may be the outline of a building.
    ways: Positions,
    /// The entry of each node that has a number, for the lines between them.
    numbered_nodes: Vec<(i64, u32)>,
    /// The entries that a relation may give their street, by whether they are of a way, and its id.
    streetless: HashMap<(bool, i64), Range<usize>>,
}

impl Gathered {
    pub(super) fn new() -> Self {
        Self {
            texts: HashMap::from([(String::new(), 0)]),
            entries: Vec::new(),
            places: Vec::new(),
            settlements: Vec::new(),
            nodes: Positions::default(),
            ways: Positions::default(),
            numbered_nodes: Vec::new(),
            streetless: HashMap::new(),
        }
    }

    pub(super) fn take(&mut self, element: &Element<'_>) -> Result<(), GeoError> {
        match element {
            Element::Node(it) => {
                self.node(
                    Node { id: it.id(), lat: it.decimicro_lat(), lon: it.decimicro_lon() },
                    &Tags::new(it.tags()),
                );
            }
            Element::DenseNode(it) => {
                self.node(
                    Node { id: it.id(), lat: it.decimicro_lat(), lon: it.decimicro_lon() },
                    &Tags::new(it.tags()),
                );
            }
            Element::Way(way) => self.way(way, &Tags::new(way.tags())),
            Element::Relation(relation) => self.relation(relation, &Tags::new(relation.tags()))?,
        }
        let counts = [
            (self.nodes.len(), MOST_NODES, "nodes"),
            (self.ways.len(), MOST_WAYS, "ways"),
            (self.entries.len() + self.places.len(), MOST_ENTRIES, "addresses and stretches of street"),
            (self.texts.len(), MOST_TEXTS, "names and postcodes"),
        ];
        counts.into_iter().find(|(count, most, _)| count > most).map_or(Ok(()), |(_, most, what)| {
            Err(GeoError::new(format!(
                "the extract has more than {} million {what}, the most that addresses are read from. \
                 Use that of a smaller region, or a geocoding server.",
                most / 1_000_000
            )))
        })
    }

    /// Frees what only the reading needs.
    pub(super) fn forget_ids(&mut self) {
        (self.nodes, self.ways, self.numbered_nodes, self.streetless) = Default::default();
    }

    pub(super) fn text(&mut self, text: Option<&str>) -> Text {
        let text = text.map(str::trim).filter(|text| text.len() <= LONGEST_TEXT).unwrap_or_default();
        self.texts.get(text).copied().unwrap_or_else(|| {
            let next = self.texts.len() as Text;
            *self.texts.entry(text.to_owned()).or_insert(next)
        })
    }

    fn node(&mut self, node: Node, tags: &Tags<'_>) {
        if !node.is_on_earth() {
            return;
        }
        let (point, first) = (Point::at(node.site()), self.entries.len());
        self.nodes.push(node.id, point);
        self.feature(Some((false, node.id)), tags, point);
        if self.entries.get(first).is_some_and(|entry| entry.house.number.is_real()) {
            self.numbered_nodes.push((node.id, first as u32));
        }
    }

    fn way(&mut self, way: &Way<'_>, tags: &Tags<'_>) {
        if self.nodes.sort() {
            self.numbered_nodes.sort_unstable();
        }
        let mut line: Vec<(i64, Point)> = match Node::carried_by(way) {
            Some(nodes) => nodes.filter(|node| node.is_on_earth()).map(|it| (it.id, Point::at(it.site()))).collect(),
            None => way.refs().filter_map(|id| Some((id, self.nodes.get(id)?))).collect(),
        };
        if let Some(rule) = tags.get("addr:interpolation") {
            self.interpolate(rule, tags, &line);
        }
        if tags.get("highway").is_some() {
            return self.street(tags, &line);
        }
        line.truncate(line.len() - usize::from(line.len() > 1 && line.first() == line.last()));
        if let Some(middle) = Point::middle(line.iter().map(|&(_, point)| point)) {
            self.ways.push(way.id(), middle);
            self.feature(Some((true, way.id())), tags, middle);
        }
    }

    fn relation(&mut self, relation: &Relation<'_>, tags: &Tags<'_>) -> Result<(), GeoError> {
        self.ways.sort();
        if tags.is("type", &["associatedStreet", "street"]) {
            let named = self.entry(tags, tags.get("name"), Number::NONE, Point::default());
            for member in members(relation)?.iter().filter(|member| member.member_type != RelMemberType::Relation) {
                let houses = self.streetless.remove(&(member.member_type == RelMemberType::Way, member.member_id));
                self.entries[houses.unwrap_or_default()].iter_mut().for_each(|entry| *entry = entry.or(named));
            }
        } else if tags.is("type", &["multipolygon", "building", "site"]) {
            let outlines = members(relation)?.into_iter().filter(|member| member.member_type == RelMemberType::Way);
            if let Some(middle) = Point::middle(outlines.filter_map(|member| self.ways.get(member.member_id))) {
                self.feature(None, tags, middle);
            }
        }
        Ok(())
    }

    fn entry(&mut self, tags: &Tags<'_>, street: Option<&str>, number: Number, point: Point) -> Entry {
        let town = self.text(["addr:city", "addr:town", "addr:village"].iter().find_map(|key| tags.get(key)));
        let postcode =
            self.text(["addr:postcode", "postal_code", "tiger:zip_left"].iter().find_map(|key| tags.get(key)));
        let house = House { number, point, is_exact: true };
        Entry { street: self.text(street), town, is_town_tagged: town != 0, postcode, house }
    }

    /// Anything that may be a house or a place.
    fn feature(&mut self, id: Option<(bool, i64)>, tags: &Tags<'_>, point: Point) {
        if tags.is_empty() {
            return;
        }
        let (street, first) = (street_of(tags), self.entries.len());
        for number in tags.get("addr:housenumber").into_iter().flat_map(Number::all_in).take(64) {
            let entry = self.entry(tags, street, number, point);
            self.entries.push(entry);
        }
        if let Some(id) = id.filter(|_| street.is_none() && first < self.entries.len()) {
            self.streetless.insert(id, first..self.entries.len());
        }
        if let Some((name, street)) = tags.get("addr:housename").zip(street) {
            let entry = self.entry(tags, Some(&format!("{name}, {street}")), Number::NAMED, point);
            self.entries.push(entry);
        }
        if let Some((kind, name)) = tags.get("place").zip(tags.get("name")) {
            self.place(kind, name, tags, point);
        }
    }

    fn place(&mut self, kind: &str, name: &str, tags: &Tags<'_>, point: Point) {
        let (reach_metres, is_settlement) = match kind {
            "city" => (15_000, true),
            "town" => (6000, true),
            "village" => (3000, true),
            "hamlet" => (1500, false),
            "municipality" | "borough" => (5000, false),
            "suburb" => (2500, false),
            "quarter" | "neighbourhood" => (1000, false),
            _ => return,
        };
        let entry = self.entry(tags, Some(name), Number::NONE, point);
        let place = Place { name: entry.street, point, reach_metres };
        self.places.push(place);
        self.settlements.extend(is_settlement.then_some((place, entry.postcode)));
    }

    /// A named road stands in for the houses along it that are not mapped.
    fn street(&mut self, tags: &Tags<'_>, line: &[(i64, Point)]) {
        let has_no_doors = ["motorway", "motorway_link", "platform", "bus_stop", "proposed", "cycleway", "path"];
        if let Some(name) = tags.get("name").filter(|_| !line.is_empty() && !tags.is("highway", &has_no_doors)) {
            let middle = between(line[(line.len() - 1) / 2].1.site(), line[line.len() / 2].1.site(), 0.5);
            let entry = self.entry(tags, Some(name), Number::NONE, Point::at(middle));
            self.entries.push(entry);
        }
    }

    /// Spaces the numbers evenly along a line, between each two of its nodes that have one.
    fn interpolate(&mut self, rule: &str, tags: &Tags<'_>, line: &[(i64, Point)]) {
        let step = match rule {
            "odd" | "even" => 2,
            "all" => 1,
            other => other.parse().unwrap_or(0),
        };
        let numbered = |(at, &(id, _)): (usize, &(i64, Point))| {
            let found = self.numbered_nodes.binary_search_by_key(&id, |&(id, _)| id).ok()?;
            Some((at, self.entries[self.numbered_nodes[found].1 as usize]))
        };
        let ends: Vec<(usize, Entry)> = line.iter().enumerate().filter_map(numbered).collect();
        let named = self.entry(tags, street_of(tags), Number::NONE, Point::default());
        for pair in ends.windows(2).filter(|_| step > 0) {
            let [(start, one), (end, other)] = [pair[0], pair[1]];
            let (from, to) = (one.house.number.value, other.house.number.value);
            let piece: Vec<Point> = line[start..=end].iter().map(|&(_, point)| point).collect();
            let length: f64 = piece.windows(2).map(|leg| leg[0].metres_to(leg[1])).sum();
            if from.abs_diff(to) / step > MOST_HOUSES_ON_LINE || self.entries.len() > MOST_ENTRIES {
                continue;
            }
            for value in (from.min(to)..=from.max(to)).step_by(step as usize) {
                let point =
                    along(&piece, length * f64::from(value.abs_diff(from)) / f64::from(from.abs_diff(to).max(1)));
                let is_end = value == from || value == to;
                let house =
                    House { number: Number::plain(value), point, is_exact: is_end || length <= EXACT_LINE_METRES };
                // The ends are entries already, unless only the line names their street.
                self.entries.extend((!is_end || one.street == 0).then(|| Entry { house, ..one.or(other).or(named) }));
            }
        }
    }
}

impl Entry {
    /// With the other's texts where it has none.
    fn or(self, other: Self) -> Self {
        let either = |own: Text, other: Text| if own == 0 { other } else { own };
        Self {
            street: either(self.street, other.street),
            town: either(self.town, other.town),
            is_town_tagged: self.is_town_tagged || other.is_town_tagged,
            postcode: either(self.postcode, other.postcode),
            house: self.house,
        }
    }
}

/// The houses of a hamlet may be numbered without any street.
fn street_of<'a>(tags: &Tags<'a>) -> Option<&'a str> {
    tags.get("addr:street").or(tags.get("addr:place"))
}

/// The point this many metres along a line.
fn along(line: &[Point], mut metres: f64) -> Point {
    for leg in line.windows(2) {
        let length = leg[0].metres_to(leg[1]);
        if metres < length {
            return Point::at(between(leg[0].site(), leg[1].site(), metres / length));
        }
        metres -= length;
    }
    line[line.len() - 1]
}
