//! Moves the keyboard's focus.

use gloo::utils::document;
use wasm_bindgen::JsCast;
use web_sys::{Element, HtmlElement};

pub(super) fn focus(element: Option<Element>) {
    if let Some(element) = element {
        let _ = element.unchecked_into::<HtmlElement>().focus();
    }
}

/// Goes to the next of the elements that match `stops`, or to the one before. The last is followed by the first.
pub(crate) fn focus_next(stops: &str, is_back: bool) {
    let (Ok(list), Some(active)) = (document().query_selector_all(stops), document().active_element()) else { return };
    let mut stops: Vec<Element> = (0..list.length()).filter_map(|at| list.get(at)?.dyn_into().ok()).collect();
    if is_back {
        stops.reverse();
    }
    let side =
        if is_back { web_sys::Node::DOCUMENT_POSITION_PRECEDING } else { web_sys::Node::DOCUMENT_POSITION_FOLLOWING };
    let next = stops.iter().find(|stop| active.compare_document_position(stop) == side);
    focus(next.or(stops.first()).cloned());
}
