//! The columns that hold the rest of an address.

use std::collections::BTreeSet;

use super::draft::{Basis, Draft};
use crate::format::sheets::Meaning::{self, *};
use crate::geo::place_key;

const NUMBERS: &[&str] = &[
    "housenumber",
    "houseno",
    "housenr",
    "house",
    "housenameornumber",
    "housenamenumber",
    "streetnumber",
    "streetno",
    "buildingnumber",
    "doornumber",
    "hausnummer",
    "hausnr",
    "hnr",
    "numerodevoie",
    "numeroderue",
    "ndevoie",
    "nderue",
];
/// Beside a street, these are the number of its house.
const BARE_NUMBERS: &[&str] = &["no", "nr", "n", "num", "number", "nummer", "numero", "ndeg"];
/// A figure may follow these.
const LINES: &[&str] = &[
    "address",
    "addr",
    "addressline",
    "adresse",
    "street",
    "streetname",
    "road",
    "strasse",
    "rue",
    "voie",
    "nomdevoie",
    "nomderue",
    "complementdadresse",
    "adresszusatz",
];

impl Draft<'_> {
    pub(super) fn find_address_parts(&mut self) {
        let is_line = |&at: &usize| {
            let key = place_key(self.contents[at].header);
            let key = key.strip_prefix("site").or(key.strip_prefix("home")).unwrap_or(&key);
            LINES.contains(&key.trim_end_matches(|sign: char| sign.is_ascii_digit()))
        };
        // Two columns that are each plainly called an address stay rivals, and are asked about.
        let may_follow = |&at: &usize| {
            let is_numbered = self.contents[at].header.ends_with(|sign: char| sign.is_ascii_digit());
            self.bases[at] == Basis::Cells || is_numbered && self.bases[at] != Basis::Chosen
        };
        let open = (0..self.bases.len()).filter(|&at| self.bases[at] == Basis::Open);
        let lines: BTreeSet<usize> = self.columns(Address).filter(may_follow).chain(open).filter(is_line).collect();
        lines.iter().for_each(|&at| self.release(at));
        for at in lines {
            self.name(at, if self.has(&[Address]) { AddressLine } else { Address });
        }
        self.find_house_number();
    }

    /// This comes early too, before a column of small numbers is taken for something else.
    pub(super) fn find_house_number(&mut self) {
        for at in self.free().collect::<Vec<_>>() {
            let key = place_key(self.contents[at].header);
            let lacks_numbers = |street: usize| self.contents[street].share(|it| it.contains(char::is_numeric)) < 0.3;
            let is_beside = self.columns(Address).any(|street| street.abs_diff(at) == 1 && lacks_numbers(street));
            if self.has(&[Address]) && (NUMBERS.contains(&&*key) || is_beside && BARE_NUMBERS.contains(&&*key)) {
                self.name(at, HouseNumber);
            }
        }
    }

    /// Gives a column the meaning that its header says, if the table has room for it.
    fn name(&mut self, at: usize, meaning: Meaning) {
        if self.infer(at, meaning) {
            self.bases[at] = Basis::Header;
        }
    }
}
