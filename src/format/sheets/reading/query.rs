//! What a row says of a place that has no coordinates.

use super::field::Field;
use super::record::Record;
use crate::format::sheets::Meaning::{Address, Country, Postcode, Region, Town};
use crate::format::sheets::value::words::COUNTRY;
use crate::geo::{self, place_key};
use crate::model::Position;

/// An address with more parts than this is a note.
const MOST_PARTS: usize = 8;

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(in crate::format::sheets) struct Query {
    pub(super) postcode: Option<String>,
    /// The names that its town may have: the whole text, and then its parts from the last.
    pub(in crate::format::sheets) towns: Vec<String>,
    pub(super) region: Option<String>,
    /// The two letters of ISO 3166.
    pub(super) country: Option<String>,
    /// The cell's text, where neither a postcode nor a town was found in it.
    unread: Option<String>,
}

impl Query {
    /// From the columns for a town and a postcode, or else for an address, with the cell to blame if it is not found.
    pub(super) fn of(record: Record<'_>) -> Option<(Self, Field<'_>)> {
        let (town, postcode) = (record.field(Town), record.field(Postcode));
        let field = town.or(postcode).or_else(|| record.address_lines().next())?;
        let lines = record.address_lines().map(Field::text).collect::<Vec<_>>().join(", ");
        let mut query = match town {
            Some(town) => Self::in_text(town),
            None if lines.is_empty() => Self::beside(record),
            None => Self::written(&lines, true).completed(record),
        };
        query.postcode = postcode.map(|field| field.text().to_owned()).or(query.postcode);
        Some((query, field))
    }

    /// From one cell: `Lyon`, `69003`, `Paris, TX` or `12 rue Duguesclin, 69003 Lyon, France`.
    pub(super) fn in_text(field: Field) -> Self {
        Self::written(field.text(), field.meaning() == Address).completed(field.record)
    }

    /// With the row's own region and country, where the text has none.
    fn completed(self, record: Record) -> Self {
        let beside = Self::beside(record);
        Self { region: self.region.or(beside.region), country: self.country.or(beside.country), ..self }
    }

    /// From text alone. In an address, the town may follow the street without a comma.
    pub(in crate::format::sheets) fn written(text: &str, is_address: bool) -> Self {
        let mut query = Self::default();
        let mut parts: Vec<&str> = text.rsplit([',', '\n']).map(str::trim).take(MOST_PARTS).collect();
        if let [last, _, ..] = parts[..]
            && let Some(country) = COUNTRY.find(last).filter(|_| last.len() > 3 || last.starts_with('U'))
        {
            query.country = Some(country.to_owned());
            parts.remove(0);
        }
        query.towns.extend(Some(text.to_owned()).filter(|text| !has_figure(text)));
        let mut run_on = None;
        for part in parts {
            let words: Vec<&str> = part.split([' ', '(', ')']).filter(|word| !word.is_empty()).collect();
            let (code, town) = postcode_and_rest(&words);
            query.postcode = query.postcode.or(Some(code).filter(|code| !code.is_empty()));
            let town = match town {
                [name @ .., last] if is_region(last) && !(name.is_empty() && text.trim() == *last) => {
                    query.region.get_or_insert_with(|| (*last).to_owned());
                    // The whole may be a town as well.
                    query
                        .towns
                        .extend(Some(town.join(" ")).filter(|it| !name.is_empty() && !geo::Town::named(it).is_empty()));
                    name
                }
                town => town,
            };
            run_on = run_on.or(Some(town.to_vec()).filter(|words| !words.is_empty()));
            // A part that begins with a number is a street. One that ends in a number is a town and its district.
            let name: Vec<&str> = town.iter().copied().take_while(|word| !has_figure(word)).collect();
            let name = town_after_house(town).filter(|_| is_address).unwrap_or_else(|| name.join(" "));
            query.towns.extend(Some(name).filter(|name| !name.is_empty()));
        }
        // The list may have a town without what sets it apart from its namesakes.
        let qualifiers = [" im ", " am ", " an der ", " in der ", "/"];
        let bare = query
            .towns
            .last()
            .and_then(|name| qualifiers.iter().find_map(|word| Some(name.split_once(word)?.0.trim().to_owned())));
        let bare = bare.filter(|_| query.known_towns().next().is_none());
        query.towns.extend(bare);
        query.towns.dedup();
        if let Some(words) = run_on.filter(|_| is_address && query.known_towns().next().is_none()) {
            // A street is often named after a town, but then its name has a word such as "de" before that.
            let is_town = |&from: &usize| {
                let is_linked = ["de", "du", "des", "of", "d'"].contains(&&*words[from - 1].to_lowercase());
                !is_linked && !geo::Town::named(&words[from..].join(" ")).is_empty()
            };
            let first = words.len().saturating_sub(4).max(3);
            query.towns.extend((first..words.len()).find(is_town).map(|from| words[from..].join(" ")));
        }
        query.unread = (query.towns.is_empty() && query.postcode.is_none()).then(|| text.to_owned());
        query
    }

    fn beside(record: Record) -> Self {
        let code =
            |text: &str| COUNTRY.find(text).map(str::to_owned).or((text.len() == 2).then(|| text.to_uppercase()));
        Self {
            region: record.text(Region).map(str::to_owned),
            country: record.text(Country).and_then(code),
            ..Self::default()
        }
    }

    fn known_towns(&self) -> impl DoubleEndedIterator<Item = &String> {
        self.towns.iter().filter(|name| !geo::Town::named(name).is_empty())
    }

    /// What people call it. Of `Margate, Kent` at the end of an address, that is `Margate`.
    pub(super) fn label(&self) -> String {
        let is_whole = self.towns.len() < 2 || self.towns[0].contains(',');
        let town = (!is_whole).then(|| self.known_towns().next_back()).flatten().or(self.towns.first());
        let parts: Vec<&str> = self.postcode.iter().chain(town).map(String::as_str).collect();
        if parts.is_empty() { self.unread.clone().unwrap_or_default() } else { parts.join(" ") }
    }
}

/// The topic under which the planner's word on a place is kept.
pub(super) fn topic(label: &str) -> String {
    format!("place {}", place_key(label))
}

fn has_figure(word: &str) -> bool {
    word.contains(|sign: char| sign.is_ascii_digit())
}

/// The postcode among the words of one part of an address, which may be empty, and the words that may name its town.
fn postcode_and_rest<'a, 'b>(words: &'a [&'b str]) -> (String, &'a [&'b str]) {
    // The letters of a country may come first, as in `CH-8001`.
    let is_code = |word: &&str| {
        let code = word.split_once('-').filter(|(country, _)| country.len() == 1 || is_region(country));
        let code = code.map_or(*word, |(_, code)| code);
        (4..=10).contains(&code.len()) && code.bytes().all(|it| it.is_ascii_digit() || it == b'-')
    };
    // A British or Canadian code comes last, and its first word begins with a letter.
    let is_british = |word: &&str| has_figure(word) && word.starts_with(char::is_alphabetic) && word.len() <= 7;
    match (words.iter().rposition(is_code), words.iter().position(is_british)) {
        (Some(at), _) if at + 1 < words.len() => (words[at].to_owned(), &words[at + 1..]),
        (Some(at), _) => (words[at].to_owned(), &words[..at]),
        (None, Some(at)) => (words[at..].join(" "), &words[..at]),
        (None, None) => (String::new(), words),
    }
}

/// The known town at the end of `Dorfstrasse 36 Triesen`.
fn town_after_house(words: &[&str]) -> Option<String> {
    let number =
        words.iter().rposition(|word| has_figure(word)).filter(|_| words[0].starts_with(char::is_alphabetic))?;
    Some(words[number + 1..].join(" ")).filter(|name| !geo::Town::named(name).is_empty())
}

/// `TX` or `NSW`.
fn is_region(word: &str) -> bool {
    (2..=3).contains(&word.len()) && word.bytes().all(|letter| letter.is_ascii_uppercase())
}

pub(super) fn written(position: Position) -> String {
    let (Position::Earth { lat, lon } | Position::Plane { x: lat, y: lon }) = position;
    format!("{lat}, {lon}")
}

/// The topic and the answer that put a place at these coordinates.
pub(in crate::format::sheets) fn located(label: &str, lat: f64, lon: f64) -> (String, String) {
    (topic(label), written(Position::Earth { lat, lon }))
}
