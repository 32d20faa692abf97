//! A box that suggests a few matches for what is typed, however long the list behind it.

use fieldday_web::form::{Address, Suggestion};
use leptos::html::Div;
use leptos::prelude::*;
use web_sys::KeyboardEvent;

use super::fields::{Fields, element_id};

/// The height of a suggestion in the style sheet.
const ROW_PIXELS: f64 = 28.0;

pub(super) fn picker(fields: Fields, at: Address) -> AnyView {
    let (root, list_id) = (NodeRef::<Div>::new(), format!("{}-list", element_id(at)));
    let (listed, marked) = (RwSignal::new(Vec::<Suggestion>::new()), RwSignal::new(None::<usize>));
    let list = move |is_typing: bool| {
        let form = fields.form.read_untracked();
        let found = form.suggestions(at, is_typing);
        marked.set((!found.is_empty() && !form.is_understood(at)).then_some(0));
        listed.set(found);
    };
    let close = move || _ = (listed.try_set(Vec::new()), marked.try_set(None));
    let choose = move |position: usize| {
        listed.read_untracked().get(position).into_iter().for_each(|chosen| fields.set(at, chosen.text.clone()));
        close();
    };
    let on_key = move |event: KeyboardEvent| {
        let (count, mark) = (listed.read_untracked().len(), marked.get_untracked());
        match (event.key().as_str(), mark) {
            ("ArrowDown", _) if count == 0 => list(false),
            ("ArrowDown", _) => marked.set(Some(mark.map_or(0, |mark| (mark + 1) % count))),
            ("ArrowUp", _) if count > 0 => marked.set(Some((mark.unwrap_or(0) + count - 1) % count)),
            ("Enter", Some(mark)) => choose(mark),
            ("Tab", Some(mark)) => return choose(mark),
            ("Enter", None) => return close(),
            ("Escape", _) if count > 0 => close(),
            _ => return,
        }
        event.prevent_default();
    };
    let option_id = move |position: usize| format!("{}-option-{position}", element_id(at));
    let option = move |(position, Suggestion { text, remark })| {
        let is_marked = move || (marked.get() == Some(position)).to_string();
        view! {
            <li id=option_id(position) role="option" aria-selected=is_marked on:click=move |_| choose(position)>
                <span>{text}</span>
                <small>{remark}</small>
            </li>
        }
    };
    let is_open = move || !listed.read().is_empty();
    let input = fields.input(at).into_any();
    let input = input
        .attr("role", "combobox")
        .attr("aria-controls", list_id.clone())
        .attr("aria-expanded", move || is_open().to_string())
        .attr("aria-activedescendant", move || marked.get().map(option_id));
    let picker = view! {
        <div node_ref=root class="picker" on:input=move |_| list(true) on:keydown=on_key on:focusout=move |_| close()>
            <div on:click=move |_| list(false)>{input}</div>
            <ul
                id=list_id
                role="listbox"
                hidden=move || !is_open()
                style=move || beside(root, listed.read().len())
                on:mousedown=|event| event.prevent_default()
            >
                {move || listed.get().into_iter().enumerate().map(option).collect_view()}
            </ul>
        </div>
    };
    picker.into_any()
}

/// The list is placed in the window, where a dialog that scrolls does not cut it: under the box, or else over it.
fn beside(root: NodeRef<Div>, rows: usize) -> String {
    let Some(frame) = root.get_untracked().map(|root| root.get_bounding_client_rect()) else { return String::new() };
    let (height, room) = (rows as f64 * ROW_PIXELS + 14.0, gloo::utils::document_element().client_height());
    let top = if frame.bottom() + height > room.into() { frame.top() - height } else { frame.bottom() + 4.0 };
    format!("left:{}px;top:{top}px;width:{}px", frame.left(), frame.width())
}
