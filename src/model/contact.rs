//! Addresses and telephone numbers, which the user's own data holds under headers of their choosing.

use serde_json::Value;

use super::{Day, Task};

/// A column is part of an address if its header has one of these words, and none of the next.
#[rustfmt::skip]
const ADDRESS: &[&str] = &[
    "address", "addr", "street", "postcode", "postal", "zip", "zipcode", "town", "city", "adresse", "rue", "cp", "ville",
    "commune", "house", "housenumber", "strasse", "straße", "hausnummer", "hausnr", "plz", "ort", "voie",
];
const NO_ADDRESS: &[&str] = &["email", "mail", "courriel", "ip", "mac", "web", "billing", "invoice", "facturation"];
/// How a word in the header of a column of telephone numbers begins.
const PHONE: &[&str] = &["phone", "tel", "tél", "mobil", "portable", "handy"];
const LEAST_DIGITS: usize = 5;

impl Day {
    /// The parts of an address that the task and its place have, on one line. It may be empty.
    pub(crate) fn address(&self, task: &Task) -> String {
        let extras = [&task.extra, &self[task.location].extra].into_iter().flatten();
        let mut parts: Vec<String> = extras.flat_map(|extra| texts(extra, is_address)).collect();
        parts.dedup();
        parts.join(", ")
    }

    /// The customer's number: the task's, or else that of its place.
    pub(crate) fn phone(&self, task: &Task) -> Option<String> {
        [&task.extra, &self[task.location].extra].into_iter().flatten().find_map(phone)
    }
}

pub(crate) fn phone(extra: &Value) -> Option<String> {
    let is_phone = |header: &str| has_word(header, |word| PHONE.iter().any(|start| word.starts_with(start)));
    texts(extra, is_phone).find(|text| text.chars().filter(char::is_ascii_digit).count() >= LEAST_DIGITS)
}

pub(crate) fn is_address(header: &str) -> bool {
    // The spaces make a word of the end of `SiteAddress`.
    let header = header.to_lowercase().replace("address", " address ").replace("post code", "postcode");
    has_word(&header, |word| ADDRESS.contains(&word)) && !has_word(&header, |word| NO_ADDRESS.contains(&word))
}

pub(crate) fn has_word(header: &str, is_wanted: impl Fn(&str) -> bool) -> bool {
    header.to_lowercase().split(|letter: char| !letter.is_alphabetic()).any(is_wanted)
}

fn texts(extra: &Value, is_wanted: impl Fn(&str) -> bool) -> impl Iterator<Item = String> {
    let entries =
        extra.as_object().into_iter().flatten().filter(move |(key, value)| !value.is_null() && is_wanted(key));
    let text = |value: &Value| value.as_str().map_or_else(|| value.to_string(), |text| text.trim().to_owned());
    entries.map(move |(_, value)| text(value)).filter(|text| !text.is_empty())
}
