//! Reads a JSON list without keeping more of it than a limit allows.

use std::fmt;
use std::marker::PhantomData;

use serde::de::{Deserialize, Deserializer, IgnoredAny, SeqAccess, Visitor};

/// The first `most` entries of a list of `T`, and how many it has in all.
pub(super) fn first_of<'a, T: Deserialize<'a>>(list: &'a str, most: usize) -> Option<(Vec<T>, usize)> {
    serde_json::Deserializer::from_str(list).deserialize_seq(First(most, PhantomData)).ok()
}

struct First<T>(usize, PhantomData<T>);

impl<'a, T: Deserialize<'a>> Visitor<'a> for First<T> {
    type Value = (Vec<T>, usize);

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("a list")
    }

    fn visit_seq<S: SeqAccess<'a>>(self, mut list: S) -> Result<Self::Value, S::Error> {
        let (mut kept, mut others) = (Vec::new(), 0);
        while kept.len() < self.0 {
            let Some(entry) = list.next_element()? else { break };
            kept.push(entry);
        }
        while kept.len() == self.0 && list.next_element::<IgnoredAny>()?.is_some() {
            others += 1;
        }
        let count = kept.len() + others;
        Ok((kept, count))
    }
}
