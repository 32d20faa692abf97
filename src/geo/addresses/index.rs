//! The houses and streets of an extract, and how they are kept.

use std::collections::BTreeSet;
use std::fmt;
use std::ops::Range;
use std::sync::OnceLock;

use serde::{Deserialize, Serialize};

use super::names::Names;
use super::number::Number;
use super::words::{Word, Words};
use crate::geo::GeoError;
use crate::geo::point::Point;

const FORMAT: &[u8] = b"fieldday-addresses/";
const VERSION: &[u8] = b"1\n";

/// The addresses of an OpenStreetMap extract.
#[derive(Default, Serialize, Deserialize)]
pub struct Addresses {
    /// The names of streets and towns, and postcodes. The first is empty.
    pub(super) texts: Vec<String>,
    /// In the order of their streets.
    pub(super) sections: Vec<Section>,
    /// One section after another, each by number.
    pub(super) houses: Vec<House>,
    pub(super) places: Vec<Place>,
    /// These follow from the rest, so that the rules of matching can change without a new version.
    #[serde(skip)]
    keys: OnceLock<Keys>,
}

/// A position in [`Addresses::texts`].
pub(super) type Text = u32;

/// The houses of a street that have one town and postcode, within about a kilometre.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Section {
    pub(super) street: Text,
    pub(super) town: Text,
    /// If not, its town is the nearest place.
    pub(super) is_town_tagged: bool,
    pub(super) postcode: Text,
    pub(super) centre: Point,
    /// It is not empty.
    pub(super) houses: Range<u32>,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(super) struct House {
    pub(super) number: Number,
    pub(super) point: Point,
    /// If not, it lies on a long line between two mapped houses.
    pub(super) is_exact: bool,
}

/// A town, a village or a part of one.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(super) struct Place {
    pub(super) name: Text,
    pub(super) point: Point,
    /// How far from its point a house may still go by its name.
    pub(super) reach_metres: u32,
}

/// How much of a street's name a key has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Form {
    Whole,
    WithoutParticles,
    /// It also lacks the word for the kind of street.
    Bare,
}

impl Form {
    pub(super) const ALL: [Self; 3] = [Self::Whole, Self::WithoutParticles, Self::Bare];

    pub(super) fn keeps(self, word: &Word) -> bool {
        match self {
            Self::Whole => true,
            Self::WithoutParticles => !word.is_particle(),
            Self::Bare => !word.is_particle() && !word.is_kind(),
        }
    }
}

pub(super) struct Keys {
    pub(super) streets: Names<(Form, Text)>,
    /// The towns of sections, and the names of places.
    pub(super) towns: Names<Text>,
    pub(super) postcodes: Names<Text>,
}

impl Addresses {
    /// How many houses it has.
    pub fn house_count(&self) -> usize {
        self.houses.iter().filter(|house| house.number != Number::NONE).count()
    }

    /// Whether it has no house and no street.
    pub fn is_empty(&self) -> bool {
        self.sections.is_empty()
    }

    /// A copy to keep, so that the extract is needed once.
    pub fn pack(&self) -> Vec<u8> {
        postcard::to_extend(self, [FORMAT, VERSION].concat()).expect("lists have lengths")
    }

    /// Reads what [`pack`](Self::pack) wrote.
    ///
    /// # Errors
    ///
    /// Refuses bytes that are damaged, or of a later version.
    pub fn unpack(packed: &[u8]) -> Result<Self, GeoError> {
        let refusal = |why| GeoError::new(format!("the kept addresses {why}. Open the extract again."));
        let versioned = packed.strip_prefix(FORMAT).ok_or_else(|| refusal("are damaged"))?;
        let plain = versioned.strip_prefix(VERSION).ok_or_else(|| refusal("were saved by a later version"))?;
        postcard::from_bytes(plain).ok().filter(Self::is_sound).ok_or_else(|| refusal("are damaged"))
    }

    fn is_sound(&self) -> bool {
        let is_text = |text: Text| (text as usize) < self.texts.len();
        let is_sound = |section: &Section| {
            [section.street, section.town, section.postcode].into_iter().all(is_text)
                && !section.houses.is_empty()
                && section.houses.end as usize <= self.houses.len()
        };
        self.sections.iter().all(is_sound) && self.places.iter().all(|place| is_text(place.name))
    }

    pub(super) fn new(texts: Vec<String>, sections: Vec<Section>, houses: Vec<House>, places: Vec<Place>) -> Self {
        Self { texts, sections, houses, places, keys: OnceLock::new() }
    }

    pub(super) fn text(&self, text: Text) -> &str {
        &self.texts[text as usize]
    }

    pub(super) fn sections_of(&self, street: Text) -> &[Section] {
        let from = &self.sections[self.sections.partition_point(|section| section.street < street)..];
        &from[..from.partition_point(|section| section.street == street)]
    }

    pub(super) fn houses_of(&self, section: &Section) -> &[House] {
        &self.houses[section.houses.start as usize..section.houses.end as usize]
    }

    /// The places are in the order of their names.
    pub(super) fn places_called(&self, name: Text) -> impl Iterator<Item = &Place> {
        let from = &self.places[self.places.partition_point(|place| place.name < name)..];
        from.iter().take_while(move |place| place.name == name)
    }

    pub(super) fn keys(&self) -> &Keys {
        self.keys.get_or_init(|| {
            let each = |text: fn(&Section) -> Text| self.sections.iter().map(text);
            let streets = distinct(each(|section| section.street)).flat_map(|street| {
                self.versions(street)
                    .flat_map(|words| street_keys(&words))
                    .map(move |(key, form)| (key, (form, street)))
            });
            let towns = distinct(each(|section| section.town).chain(self.places.iter().map(|place| place.name)));
            let towns = towns.flat_map(|town| {
                self.versions(town).flat_map(|words| words.keys(words.all(), |_| true)).map(move |key| (key, town))
            });
            let postcode = |code: Text| {
                let words = Words::of(self.text(code));
                // A code may be typed without its second part.
                let first = (words.0.len() == 2 && words.0[0].has_digit()).then(|| words.key(0..1));
                [words.key(words.all())].into_iter().chain(first).map(move |key| (key, code))
            };
            let postcodes = distinct(each(|section| section.postcode)).flat_map(postcode);
            Keys { streets: Names::new(streets), towns: Names::new(towns), postcodes: Names::new(postcodes) }
        })
    }

    /// A name, and each half of one that is in two languages.
    fn versions(&self, name: Text) -> impl Iterator<Item = Words> {
        let name = self.text(name);
        let halves = name.split_once(" - ").or(name.split_once('/')).into_iter().flat_map(<[&str; 2]>::from);
        [name].into_iter().chain(halves).map(Words::of)
    }
}

fn street_keys(name: &Words) -> Vec<(String, Form)> {
    let mut keys: Vec<(String, Form)> = Vec::new();
    for form in Form::ALL {
        for key in name.keys(name.all(), |word| form.keeps(word)) {
            // A slip within `str.` hides that it is short for `strasse`.
            let short = key.strip_suffix("strasse").map(|stem| format!("{stem}str"));
            for key in short.into_iter().chain([key]) {
                if keys.iter().all(|(other, _)| *other != key) {
                    keys.push((key, form));
                }
            }
        }
    }
    keys
}

/// Without the empty one.
fn distinct(texts: impl Iterator<Item = Text>) -> impl Iterator<Item = Text> {
    texts.filter(|&text| text != 0).collect::<BTreeSet<_>>().into_iter()
}

impl fmt::Debug for Addresses {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "Addresses({} houses)", self.house_count())
    }
}

/// Two are equal when they would be kept as the same bytes.
impl PartialEq for Addresses {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other) || self.pack() == other.pack()
    }
}
