//! Finds names by their keys, and by keys with a slip.

use super::words::{is_slip, without_umlauts};

/// So few keys are quicker to compare one by one than to search among.
const FEW: usize = 24;

/// Keys in order, each with what it stands for.
#[derive(Debug)]
pub(super) struct Names<T>(Vec<(Box<str>, T)>);

type Entries<'a, T> = &'a [(Box<str>, T)];

impl<T: Copy + Ord> Names<T> {
    pub(super) fn new(entries: impl IntoIterator<Item = (String, T)>) -> Self {
        let mut entries: Vec<_> = entries.into_iter().map(|(key, value)| (key.into_boxed_str(), value)).collect();
        entries.sort_unstable();
        entries.dedup();
        Self(entries)
    }

    pub(super) fn exactly<'a>(&'a self, key: &'a str) -> impl Iterator<Item = T> + 'a {
        equal(&self.0, key)
    }

    /// In the order of their keys.
    pub(super) fn beginning(&self, prefix: &str) -> impl Iterator<Item = T> + use<'_, T> {
        beginning(&self.0, prefix).iter().map(|&(_, value)| value)
    }

    /// Those whose keys are one slip from this spelling. The slip itself may have made what looks like an umlaut.
    pub(super) fn nearly(&self, spelling: &str) -> Vec<T> {
        let key = without_umlauts(spelling);
        let as_spelt = (key != spelling).then(|| self.one_slip_from(spelling));
        self.one_slip_from(&key).into_iter().chain(as_spelt.into_iter().flatten()).collect()
    }

    /// The letters before a slip are right, so each narrows the search.
    fn one_slip_from(&self, key: &str) -> Vec<T> {
        let (mut found, mut entries) = (Vec::new(), &self.0[..]);
        for at in 0..=key.len() {
            let (head, tail) = key.split_at(at);
            entries = beginning(entries, head);
            if entries.len() <= FEW {
                found.extend(entries.iter().filter(|(own, _)| is_slip(own, key)).map(|&(_, value)| value));
                break;
            }
            let rest = tail.get(1..).unwrap_or_default();
            let swapped = tail.get(..2).map(|pair| format!("{head}{}{}{}", &pair[1..], &pair[..1], &tail[2..]));
            let with_letter = ('a'..='z').flat_map(|letter| [tail, rest].map(|end| format!("{head}{letter}{end}")));
            for variant in with_letter.chain(swapped).chain([format!("{head}{rest}")]) {
                found.extend(equal(entries, &variant).filter(|_| is_slip(&variant, key)));
            }
        }
        found
    }
}

fn beginning<'a, T>(entries: Entries<'a, T>, prefix: &str) -> Entries<'a, T> {
    let from = &entries[entries.partition_point(|(key, _)| **key < *prefix)..];
    &from[..from.partition_point(|(key, _)| key.starts_with(prefix))]
}

fn equal<'a, T: Copy>(entries: Entries<'a, T>, key: &'a str) -> impl Iterator<Item = T> + 'a {
    let from = &entries[entries.partition_point(|(own, _)| **own < *key)..];
    from.iter().take_while(move |(own, _)| **own == *key).map(|&(_, value)| value)
}
