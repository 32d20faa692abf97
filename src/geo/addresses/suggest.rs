//! Completes an address while it is being typed.

use std::collections::HashSet;

use super::find::Match;
use super::index::{Addresses, Text};
use super::words::Words;
use crate::model::Position;

const LEAST_LETTERS: usize = 3;
/// Of the streets whose names begin alike, this many are ranked by their distance.
const MOST_STREETS: usize = 200;

impl Addresses {
    /// At most `most` places that the beginning of an address may lead to: those that it fits already, and then the
    /// nearest to `near`.
    pub fn suggest(&self, typed: &str, near: Option<Position>, most: usize) -> Vec<Match> {
        let words = Words::of(typed);
        let first = words.number_at(0).map_or(0, |number| number.span.end);
        let is_name = |&at: &usize| !words.0[at].has_digit() && words.0[at].part == words.0[first].part;
        let end = first + (first..words.0.len()).take_while(is_name).count();
        let number = words.number_at(0).or_else(|| words.number_at(end));
        let rest =
            words.0[number.as_ref().map_or(end, |it| it.span.end.max(end))..].iter().filter(|it| !it.has_digit());
        let town: String = rest.map(|word| &*word.text).collect();

        let prefixes = words.keys(first..end, |_| true).into_iter().filter(|key| key.len() >= LEAST_LETTERS);
        let streets = prefixes.flat_map(|key| self.keys().streets.beginning(&key).take(MOST_STREETS));
        let mut streets: Vec<Text> = streets.map(|(_, street)| street).collect();
        streets.sort_unstable();
        streets.dedup();
        let towns: Vec<Text> =
            self.keys().towns.beginning(&Words::of(&town).key(0..usize::from(!town.is_empty()))).collect();
        let mut sections: Vec<_> = streets.iter().flat_map(|&street| self.sections_of(street)).collect();
        sections.retain(|section| town.is_empty() || towns.contains(&section.town));
        let metres = |position: Position| near.and_then(|near| near.metres_to(position)).unwrap_or_default() as u64;
        let number = number.map(|typed| typed.numbers[0]);
        let lacks_house = |section| !self.houses_of(section).iter().any(|house| Some(house.number) == number);
        let coded: HashSet<_> = sections.iter().filter(|it| it.postcode != 0).map(|it| (it.street, it.town)).collect();
        sections.retain(|&it| it.postcode != 0 || !lacks_house(it) || !coded.contains(&(it.street, it.town)));
        sections.sort_by_cached_key(|&section| (lacks_house(section), metres(section.centre.position())));

        let mut matches = self.find(typed);
        matches.sort_by_key(|found| metres(found.position()));
        let guesses: Vec<Match> = matches.extract_if(.., |found| found.is_guess).collect();
        let completed = sections.iter().take(4 * most).flat_map(|section| self.find(&self.label(section, number)));
        for found in completed.chain(guesses) {
            if matches.len() >= most {
                break;
            } else if matches.iter().all(|other| other.label != found.label) {
                matches.push(found);
            }
        }
        matches.truncate(most);
        matches
    }
}
