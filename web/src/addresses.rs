//! The addresses of the latest extract. A browser has one such index, which serves every project.

use std::cell::RefCell;
use std::sync::Arc;

use fieldday::geo::Addresses;

/// An extract's addresses.
#[derive(Clone)]
pub struct Index {
    /// The extract's name.
    pub name: String,
    /// Its houses and streets.
    pub addresses: Arc<Addresses>,
}

thread_local! {
    static CURRENT: RefCell<Option<Index>> = const { RefCell::new(None) };
}

impl Index {
    /// The one that sheets and forms look addresses up in, if one is loaded.
    pub fn current() -> Option<Self> {
        CURRENT.with_borrow(Clone::clone)
    }

    /// Makes this the one, or none.
    pub fn set(index: Option<Self>) {
        CURRENT.set(index);
    }
}
