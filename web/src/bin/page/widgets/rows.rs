//! A scrolling list of rows of one height, of which only those near the view are in the page.

use std::ops::Range;

use leptos::html::Div;
use leptos::prelude::*;

use super::{Size, watch_size};

/// A list up to this long is all in the page, where the browser's own search can find it.
const SHORT: usize = 64;
/// Rows kept beyond each edge, so that scrolling shows no blank.
const SPARE: usize = 5;

#[derive(Clone, Copy)]
pub(crate) struct Rows {
    pub(crate) scroller: NodeRef<Div>,
    pub(crate) size: ReadSignal<Size>,
    scrolled: RwSignal<f64>,
    row_height: f64,
    /// The height of what sticks to the top of the scroller.
    header: f64,
}

impl Rows {
    pub(crate) fn new(row_height: f64, header: f64) -> Self {
        let scroller = NodeRef::new();
        Self { scroller, size: watch_size(scroller), scrolled: RwSignal::new(0.0), row_height, header }
    }

    /// To be called on each of the scroller's `scroll` events.
    pub(crate) fn on_scroll(self) {
        if let Some(scroller) = self.scroller.get_untracked() {
            self.scrolled.set(scroller.scroll_top().into());
        }
    }

    /// Which of `count` rows to draw.
    pub(crate) fn drawn(self, count: usize) -> Range<usize> {
        if count <= SHORT {
            return 0..count;
        }
        let in_view = (self.size.get().height / self.row_height) as usize + 1;
        let first = ((self.scrolled.get() / self.row_height) as usize).min(count.saturating_sub(in_view));
        first.saturating_sub(SPARE)..(first + in_view + SPARE).min(count)
    }

    /// The height of this many rows, as CSS.
    pub(crate) fn pixels(self, rows: usize) -> String {
        format!("{}px", rows as f64 * self.row_height)
    }

    /// Scrolls as little as shows a row.
    pub(crate) fn reveal(self, row: usize) {
        let Some(scroller) = self.scroller.get_untracked() else { return };
        let top = row as f64 * self.row_height;
        let least = top + self.row_height + self.header - f64::from(scroller.client_height());
        scroller.set_scroll_top(f64::from(scroller.scroll_top()).max(least).min(top) as i32);
    }
}
