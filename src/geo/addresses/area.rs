//! What an address says besides its street and number, and how well a section of street agrees with that.

use std::ops::Range;

use super::index::{Addresses, Section, Text};
use super::words::{Word, Words};
use crate::geo::Town;
use crate::geo::point::Point;
use crate::geo::travel::Site;
use crate::model::Position;

const MOST_WORDS_OF_TOWN: usize = 5;
/// A house may go by the name of a town from the bundled list this far outside it.
const OUTSKIRTS_METRES: f64 = 3000.0;

/// The towns and postcodes that some words of an address may name.
#[derive(Default)]
pub(super) struct Mention {
    span: Range<usize>,
    towns: Vec<Text>,
    postcodes: Vec<Text>,
    circles: Vec<Circle>,
}

/// The middle of a place, and its reach in metres.
type Circle = (Site, f64);

/// The better come later.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Agreement {
    /// The address names a town or a postcode that lies elsewhere.
    Against,
    /// It names none that is known.
    Unsaid,
    /// The section is within reach of its town, but goes by another name.
    Near,
    /// The section has its town or its postcode, with a weight that grows with the evidence.
    Named(u8),
}

impl Addresses {
    /// Each run of words that may be a town or a postcode.
    pub(super) fn mentions(&self, words: &Words) -> Vec<Mention> {
        let mention = |span: Range<usize>| {
            let own = &words.0[span.clone()];
            if own.iter().any(|word| word.is_unit || word.part != own[0].part) {
                None
            } else if own.iter().any(Word::has_digit) {
                self.postcode_in(words, span)
            } else {
                self.town_in(words, span)
            }
        };
        words.spans(MOST_WORDS_OF_TOWN).filter_map(mention).collect()
    }

    fn postcode_in(&self, words: &Words, span: Range<usize>) -> Option<Mention> {
        let (known, key) = (&self.keys().postcodes, words.key(span.clone()));
        // A spreadsheet drops a postcode's first zero.
        let postcodes: Vec<Text> = known.exactly(&key).chain(known.exactly(&format!("0{key}"))).collect();
        (!postcodes.is_empty()).then(|| Mention { span, postcodes, ..Mention::default() })
    }

    fn town_in(&self, words: &Words, span: Range<usize>) -> Option<Mention> {
        let known = &self.keys().towns;
        let mut towns: Vec<Text> =
            words.keys(span.clone(), |_| true).iter().flat_map(|key| known.exactly(key)).collect();
        let name: Vec<&str> = words.0[span.clone()].iter().map(|word| &*word.text).collect();
        let mut circles = if towns.is_empty() { bundled_circles(&name.join(" ")) } else { self.circles_of(&towns) };
        // A name that only the tags of houses have may be a mapper's slip too.
        if circles.is_empty() {
            towns.extend(words.spellings(span.clone(), |_| true).iter().flat_map(|spelling| known.nearly(spelling)));
            circles = self.circles_of(&towns);
        }
        (!towns.is_empty() || !circles.is_empty()).then(|| Mention { span, towns, circles, postcodes: Vec::new() })
    }

    /// A small extract may be cut from a town without the node that names it, and the bundled list then stands in.
    fn circles_of(&self, towns: &[Text]) -> Vec<Circle> {
        let circles = |&town: &Text| {
            let places = self.places_called(town).map(|place| (place.point.site(), f64::from(place.reach_metres)));
            let places: Vec<Circle> = places.collect();
            if places.is_empty() { bundled_circles(self.text(town)) } else { places }
        };
        towns.iter().flat_map(circles).collect()
    }

    /// The middle of the houses that have a postcode.
    pub(crate) fn postcode_centre(&self, code: &str) -> Option<Position> {
        let words = Words::of(code);
        let codes: Vec<Text> = self.keys().postcodes.exactly(&words.key(words.all())).collect();
        let sections = self.sections.iter().take(if codes.is_empty() { 0 } else { usize::MAX });
        let centres = sections.filter(|section| codes.contains(&section.postcode)).map(|section| section.centre);
        Point::middle(centres).map(Point::position)
    }

    /// Where each place of this name is.
    pub(crate) fn town_centres(&self, name: &str) -> Vec<Position> {
        let words = Words::of(name);
        let key = words.key(words.all());
        let places = self.keys().towns.exactly(&key).flat_map(|town| self.places_called(town));
        places.map(|place| place.point.position()).collect()
    }
}

/// Very short names are more often the code of a state or a country.
fn bundled_circles(name: &str) -> Vec<Circle> {
    let circle = |town: &Town| (Site { lat: town.lat, lon: town.lon }, town.radius().0 as f64 + OUTSKIRTS_METRES);
    Town::named(name).into_iter().filter(|town| town.name.len() > 3).map(circle).collect()
}

/// The mentions that are left once the street and its number are taken out.
pub(super) struct Area<'a> {
    mentions: Vec<&'a Mention>,
    /// Some follow the street. One that comes before it may be the name of a customer or a house, so it rules nothing out.
    is_stated: bool,
}

impl<'a> Area<'a> {
    pub(super) fn beside(mentions: &'a [Mention], taken: &Range<usize>) -> Self {
        let is_apart = |it: &&Mention| it.span.end <= taken.start || taken.end <= it.span.start;
        let apart: Vec<&Mention> = mentions.iter().filter(is_apart).collect();
        // In `West Bromwich`, `Bromwich` names nothing.
        let is_within = |inner: &Mention, outer: &Mention| {
            inner.span != outer.span && outer.span.start <= inner.span.start && inner.span.end <= outer.span.end
        };
        let is_whole = |it: &&Mention| !apart.iter().any(|other| !other.towns.is_empty() && is_within(it, other));
        let mentions: Vec<&Mention> = apart.iter().copied().filter(is_whole).collect();
        Self { is_stated: mentions.iter().any(|it| it.span.start >= taken.end), mentions }
    }

    /// Whether the word at this position is a part of a town or a postcode.
    pub(super) fn has(&self, word: usize) -> bool {
        self.mentions.iter().any(|mention| mention.span.contains(&word))
    }

    /// Whether only a postcode is given, and the section has none to hold against it.
    pub(super) fn cannot_judge(&self, section: &Section) -> bool {
        section.postcode == 0 && self.is_stated && self.mentions.iter().all(|mention| !mention.postcodes.is_empty())
    }

    pub(super) fn agreement(&self, section: &Section) -> Agreement {
        let any = |test: &dyn Fn(&Mention) -> bool| self.mentions.iter().any(|mention| test(mention));
        // Of a code in two parts, the whole says more than the first.
        let of_postcode = self.mentions.iter().filter(|it| it.postcodes.contains(&section.postcode)).take(2).count();
        let of_town = match any(&|it| it.towns.contains(&section.town)) {
            true => 2 + u8::from(section.is_town_tagged),
            false => 0,
        };
        let is_near =
            || any(&|it| it.circles.iter().any(|&(middle, reach)| middle.metres_to(section.centre.site()) <= reach));
        // The same postcode is found in many countries, so it does not outweigh a town that lies far away.
        let is_far = || {
            of_town == 0
                && any(&|it| it.towns.is_empty() && !it.circles.is_empty())
                && !any(&|it| !it.towns.is_empty())
                && !is_near()
        };
        match of_town + 3 * of_postcode as u8 {
            0 if is_near() => Agreement::Near,
            0 if self.is_stated && !self.cannot_judge(section) => Agreement::Against,
            0 => Agreement::Unsaid,
            _ if is_far() => Agreement::Unsaid,
            weight => Agreement::Named(weight),
        }
    }
}
