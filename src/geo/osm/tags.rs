//! An element's tags.

use smallvec::SmallVec;

pub(in crate::geo) struct Tags<'a>(SmallVec<[(&'a str, &'a str); 16]>);

impl<'a> Tags<'a> {
    pub(in crate::geo) fn new(pairs: impl Iterator<Item = (&'a str, &'a str)>) -> Self {
        Self(pairs.collect())
    }

    pub(in crate::geo) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(in crate::geo) fn get(&self, key: &str) -> Option<&'a str> {
        self.0.iter().find(|(own, _)| *own == key).map(|&(_, value)| value)
    }

    pub(in crate::geo) fn is(&self, key: &str, values: &[&str]) -> bool {
        self.get(key).is_some_and(|value| values.contains(&value))
    }
}
