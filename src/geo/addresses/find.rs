//! Reads a typed address in every way that names a street, and keeps the best.

use std::cmp::Reverse;
use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::area::{Agreement, Area, Mention};
use super::index::{Addresses, Form, Text};
use super::street::Spot;
use super::words::{Words, without_umlauts};
use crate::model::{Position, Precision};

const MOST_WORDS_OF_STREET: usize = 8;
const MOST_MATCHES: usize = 8;
/// Two houses of one address that are this near are its doors, or a building and a shop in it.
const SAME_METRES: f64 = 120.0;

/// A place that an address may mean.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Match {
    /// Its address on the map.
    pub label: String,
    /// Degrees north.
    pub lat: f64,
    /// Degrees east.
    pub lon: f64,
    /// How well it is known.
    pub precision: Precision,
    /// It differs from what was typed by more than an abbreviation or a slip, or its town was not said and is not sure.
    pub is_guess: bool,
}

impl Match {
    /// Where it is.
    pub fn position(&self) -> Position {
        Position::Earth { lat: self.lat, lon: self.lon }
    }

    /// Adds it to a list of matches, unless that has one at its door or is full.
    pub(in crate::geo) fn join(self, matches: &mut Vec<Self>) {
        let is_apart = |other: &Self| other.position().metres_to(self.position()).is_none_or(|it| it > SAME_METRES);
        if matches.len() < MOST_MATCHES && matches.iter().all(is_apart) {
            matches.push(self);
        }
    }
}

/// How the words differ from the street's name. The better come first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Difference {
    None,
    Particles,
    Slip,
    Kind,
}

/// What makes one reading better than another, the weightiest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Merit {
    is_sure: bool,
    is_in_area: bool,
    has_number: bool,
    is_named_area: bool,
    difference: Reverse<Difference>,
    words: usize,
    is_house: bool,
    agreement: Agreement,
}

impl Addresses {
    /// The places that fit an address best. It is beyond doubt if there is one, which is a house and no guess.
    ///
    /// The number may come before or after the street. Case, accents, abbreviations, a flat, a county and a slip of one
    /// letter do not count.
    pub fn find(&self, address: &str) -> Vec<Match> {
        let words = Words::of(address);
        let mentions = self.mentions(&words);
        let readings = |has_slips| {
            let streets = self.streets_in(&words, has_slips).into_iter();
            streets.flat_map(|(span, difference, street)| self.weigh(&words, &mentions, span, difference, street))
        };
        let mut all: Vec<(Merit, Spot<'_>)> = readings(false).collect();
        let is_settled = |merit: &Merit| merit.is_sure && merit.has_number && (merit.is_named_area || merit.is_house);
        if !all.iter().any(|(merit, _)| is_settled(merit)) {
            all.extend(readings(true));
        }
        let best = all.iter().map(|&(merit, _)| merit).max();
        let (mut matches, mut may_lie_elsewhere) = (Vec::new(), false);
        for (merit, spot) in all.into_iter().filter(|&(merit, _)| Some(merit) == best).take(16 * MOST_MATCHES) {
            let (site, label) = (spot.point.site(), self.label(spot.section, spot.number));
            let precision = if spot.is_house { Precision::House } else { Precision::Street };
            Match { label, lat: site.lat, lon: site.lon, precision, is_guess: !merit.is_sure }.join(&mut matches);
            may_lie_elsewhere |= !merit.is_in_area && self.has_namesake(spot.section);
        }
        // Without a town, the house that is meant may be one that is not mapped, on another street of that name.
        if let [only] = &mut matches[..] {
            only.is_guess |= may_lie_elsewhere;
        }
        matches
    }

    /// Each run of words that is the name of a street, or with `has_slips` one slip from it.
    fn streets_in(&self, words: &Words, has_slips: bool) -> Vec<(Range<usize>, Difference, Text)> {
        let (names, mut found) = (&self.keys().streets, Vec::new());
        for span in words.spans(MOST_WORDS_OF_STREET) {
            // Only the name of a house comes before a comma, and is then followed by its street.
            let has_comma = words.0[span.start].part != words.0[span.end - 1].part;
            let mut own: Vec<(Text, Difference)> = Vec::new();
            for typed in [Form::Whole, Form::WithoutParticles] {
                for spelling in words.spellings(span.clone(), |word| typed.keeps(word)) {
                    let difference = |form: Form| match form.max(typed) {
                        Form::Bare => Difference::Kind,
                        _ if has_slips => Difference::Slip,
                        Form::WithoutParticles => Difference::Particles,
                        Form::Whole => Difference::None,
                    };
                    let named = match has_slips {
                        true if has_comma => Vec::new(),
                        true => names.nearly(&spelling).into_iter().filter(|it| it.0 != Form::Bare).collect(),
                        false => names.exactly(&without_umlauts(&spelling)).collect(),
                    };
                    own.extend(named.into_iter().map(|(form, street)| (street, difference(form))));
                }
            }
            own.retain(|&(street, _)| !has_comma || self.text(street).contains(','));
            own.sort_unstable();
            own.dedup_by_key(|&mut (street, _)| street);
            found.extend(own.into_iter().map(|(street, difference)| (span.clone(), difference, street)));
        }
        found
    }

    /// The spots that the address may mean, if these of its words name this street.
    fn weigh(
        &self,
        words: &Words,
        mentions: &[Mention],
        span: Range<usize>,
        difference: Difference,
        street: Text,
    ) -> Vec<(Merit, Spot<'_>)> {
        let mut found = Vec::new();
        for number in words.numbers_beside(&span).into_iter().map(Some).chain([None]) {
            let taken =
                number.as_ref().map_or(span.clone(), |it| span.start.min(it.span.start)..span.end.max(it.span.end));
            let area = Area::beside(mentions, &taken);
            let is_stray =
                |at: usize| words.0.get(at).is_some_and(|it| !it.is_unit && !it.has_digit() && !area.has(at));
            // A word that touches the name may be a part of it, as in `Old High Street`.
            let touches = |inner: usize, outer: usize| {
                !taken.contains(&outer) && is_stray(outer) && words.0[inner].part == words.0[outer].part
            };
            let is_partial = span.start.checked_sub(1).is_some_and(|before| touches(span.start, before))
                || touches(span.end - 1, span.end);
            // Without a town that is known, the words after the street may name one that is not.
            let has_unknown_town = (taken.end..words.0.len()).any(|at| is_stray(at) || area.has(at));
            let numbers = number.as_ref().map_or(&[][..], |it| &it.numbers);
            for spot in self.spots(street, numbers, &area) {
                let is_in_area = spot.agreement > Agreement::Unsaid;
                // A town alone is not the street that is called after it.
                let is_town = number.is_none() && !spot.is_house && Area::beside(mentions, &(0..0)).has(span.start);
                let is_sure = !is_partial && difference != Difference::Kind && (is_in_area || !has_unknown_town);
                if (is_sure || is_in_area || number.is_some())
                    && (is_in_area && difference != Difference::Kind || !is_town)
                {
                    let merit = Merit {
                        is_sure,
                        is_in_area,
                        has_number: number.is_some() || spot.is_house,
                        is_named_area: spot.agreement > Agreement::Near,
                        difference: Reverse(difference),
                        words: span.len(),
                        is_house: spot.is_house,
                        agreement: spot.agreement,
                    };
                    found.push((merit, spot));
                }
            }
        }
        found
    }
}
