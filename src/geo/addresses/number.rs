//! House numbers, as they are mapped and as they are typed.

use std::fmt;
use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::words::{Word, Words};

/// A longer range in a tag stands only for its ends.
const LONGEST_RANGE: u32 = 20;
const LATIN_SUFFIXES: [&str; 3] = ["bis", "ter", "quater"];

/// `12`, `12a`, `12 bis` or `12/3`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(in crate::geo) struct Number {
    pub(super) value: u32,
    /// Its first letters in lower case, and then zeros.
    suffix: [u8; 4],
}

impl Number {
    /// Of a house that has a name instead.
    pub(super) const NAMED: Self = Self::plain(u32::MAX - 1);
    /// Of a point on the street itself.
    pub(super) const NONE: Self = Self::plain(u32::MAX);

    pub(super) const fn plain(value: u32) -> Self {
        Self { value, suffix: [0; 4] }
    }

    pub(super) fn parse(text: &str) -> Option<Self> {
        let text = text.trim();
        let (digits, rest) = text.split_at(text.find(|sign: char| !sign.is_ascii_digit()).unwrap_or(text.len()));
        let mut number = Self::plain(digits.parse().ok().filter(|&value| value < 1_000_000)?);
        let letters = rest.bytes().filter(|&byte| byte.is_ascii_alphanumeric() || byte == b'/');
        number.suffix.iter_mut().zip(letters).for_each(|(slot, letter)| *slot = letter.to_ascii_lowercase());
        Some(number)
    }

    /// Those of a tag such as `12;14` or `12-16`.
    pub(in crate::geo) fn all_in(tag: &str) -> impl Iterator<Item = Self> {
        tag.split([';', ',', '+', '&']).flat_map(|item| {
            let (first, last) = item.split_once(['-', '–']).map_or((item, None), |(first, last)| (first, Some(last)));
            let ends = (Self::parse(first), last.and_then(Self::parse));
            let between = match ends {
                (Some(low), Some(high)) if high.value.checked_sub(low.value).is_some_and(|it| it <= LONGEST_RANGE) => {
                    (low.value + 2..high.value).step_by(2)
                }
                _ => (0..0).step_by(2),
            };
            let last = ends.1.filter(|&last| Some(last) > ends.0);
            ends.0.into_iter().chain(between.map(Self::plain)).chain(last)
        })
    }

    pub(super) fn is_real(self) -> bool {
        self < Self::NAMED
    }

    /// `12b` may be written for `12 bis`.
    pub(in crate::geo) fn is_same(self, other: Self) -> bool {
        let is_initial = |short: Self, long: Self| {
            short.suffix[1] == 0
                && short.suffix[0] == long.suffix[0]
                && LATIN_SUFFIXES.iter().any(|word| word.as_bytes().starts_with(&long.suffix[..3]))
        };
        self == other || self.value == other.value && (is_initial(self, other) || is_initial(other, self))
    }
}

impl fmt::Display for Number {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let suffix = String::from_utf8_lossy(&self.suffix);
        let suffix = suffix.trim_end_matches('\0');
        match LATIN_SUFFIXES.iter().find(|word| suffix.len() > 2 && word.starts_with(suffix)) {
            Some(word) => write!(out, "{} {word}", self.value),
            None => write!(out, "{}{suffix}", self.value),
        }
    }
}

/// A house number among typed words.
pub(in crate::geo) struct Typed {
    pub(super) span: Range<usize>,
    /// What it may mean, the likeliest first. There is at least one.
    pub(in crate::geo) numbers: Vec<Number>,
}

impl Words {
    /// The number that begins with the word at `first`.
    pub(in crate::geo) fn number_at(&self, first: usize) -> Option<Typed> {
        let word = self.0.get(first).filter(|word| !word.is_unit)?;
        let own = Number::parse(&word.text)?;
        let next = self.0.get(first + 1).filter(|next| next.part == word.part && !next.is_unit);
        let is_suffix =
            |next: &Word| next.text.len() == 1 && !next.has_digit() || LATIN_SUFFIXES.contains(&&*next.text);
        let joined = |joint: &str, next: &Word| Number::parse(&format!("{}{joint}{}", word.text, next.text));
        let numbers = match next.map(|next| (next, next.joint, Number::parse(&next.text))) {
            Some((next, ..)) if is_suffix(next) => vec![joined("", next)?],
            // In `12/3`, either may be the flat.
            Some((next, Some('/'), Some(second))) => vec![joined("/", next)?, own, second],
            Some((_, Some(_), Some(second))) => vec![own, second],
            _ => return Some(Typed { span: first..first + 1, numbers: vec![own] }),
        };
        Some(Typed { span: first..first + 2, numbers })
    }

    /// The numbers that stand right before and right after a street's name.
    pub(super) fn numbers_beside(&self, street: &Range<usize>) -> Vec<Typed> {
        let is_label = |at: usize| self.0.get(at).is_some_and(|word| ["n", "no", "nr"].contains(&&*word.text));
        let part = |at: usize| self.0.get(at).map(|word| word.part);
        let two_before = street.start.checked_sub(2).and_then(|first| self.number_at(first));
        let one_before = || {
            let first = street.start.checked_sub(1)?;
            let number = Number::parse(&self.0[first].text).filter(|_| !self.0[first].is_unit)?;
            Some(Typed { span: first..street.start, numbers: vec![number] })
        };
        let mut before = two_before.filter(|typed| typed.span.end == street.start).or_else(one_before);
        // Where the number comes first, so does the flat.
        if let Some(Typed { numbers, .. }) = before.as_mut().filter(|typed| typed.numbers.len() == 3) {
            numbers.swap(1, 2);
        }
        // After a comma, a number with more words is a postcode.
        let is_near = |typed: &Typed| {
            part(typed.span.start) == part(street.end - 1) || part(typed.span.end) != part(typed.span.start)
        };
        let after = self.number_at(street.end + usize::from(is_label(street.end))).filter(is_near);
        before.into_iter().chain(after).collect()
    }
}
