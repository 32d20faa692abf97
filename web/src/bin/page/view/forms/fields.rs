//! Draws any form: its fields, folds and faults.

use fieldday_web::form::{Address, Form, Kind, TICKED};
use leptos::html::Div;
use leptos::prelude::*;
use wasm_bindgen::JsCast;
use web_sys::{Element, HtmlElement, HtmlInputElement, MouseEvent};

use super::picker::picker;
use super::place::place_box;
use crate::state::Store;
use crate::widgets::Icon;

#[derive(Clone, Copy)]
pub(super) struct Fields {
    pub(super) form: RwSignal<Form>,
    pub(super) store: Store,
    root: NodeRef<Div>,
}

impl Fields {
    pub(super) fn new(store: Store, form: Form) -> Self {
        Self { form: RwSignal::new(form), store, root: NodeRef::new() }
    }

    pub(super) fn view(self) -> AnyView {
        let folds: Vec<_> = self.form.read_untracked().fields.iter().map(|field| field.fold).zip(0..).collect();
        let fold =
            |members: &[(&'static str, usize)]| self.fold(members[0].0, members.iter().map(|one| one.1).collect());
        let folds = folds.chunk_by(|one, next| one.0 == next.0).map(fold).collect_view();
        // Leaving a box may show its fault. Were that to happen as a button is pressed, the button would move away.
        let hold_focus = |event: MouseEvent| button(&event).iter().for_each(|_| event.prevent_default());
        let pass_focus = |event: MouseEvent| drop(button(&event).map(|button| button.focus()));
        let general = move || self.form.read().faults.join("\n");
        let form = view! {
            <div node_ref=self.root class="form" on:mousedown=hold_focus on:mouseup=pass_focus>
                {folds}
                {fault(Signal::derive(general), "form-fault".to_owned())}
            </div>
        };
        form.into_any()
    }

    pub(super) fn show_first_fault(self) {
        self.focus(
            ".field:has(.fault) [aria-invalid=true], .field:has(.fault):not(:has([aria-invalid=true])) input".into(),
        );
    }

    /// What a box holds.
    pub(super) fn text(self, at: Address) -> Memo<String> {
        Memo::new(move |_| self.form.read().text(at).to_owned())
    }

    pub(super) fn set(self, at: Address, text: String) {
        self.form.write().set(at, text);
    }

    /// A box for typing, with all that every one has.
    pub(super) fn input(self, at: Address) -> impl IntoView {
        let (placeholder, text) =
            (self.form.read_untracked().fields[at.field].parts[at.part].placeholder, self.text(at));
        let is_first = at == Address { field: 0, row: 0, part: 0 };
        let is_wrong = move || {
            let fault = self.form.read().fields[at.field].fault.as_ref().map(|fault| fault.at);
            (fault == Some(Some((at.row, at.part)))).to_string()
        };
        view! {
            <input
                id=element_id(at)
                autofocus=is_first
                autocomplete="off"
                spellcheck="false"
                placeholder=placeholder
                aria-label=self.name(at)
                aria-invalid=is_wrong
                aria-describedby=format!("fault-{0} hint-{0}", at.field)
                prop:value=text
                on:focus=move |event| if is_first { event_target::<HtmlInputElement>(&event).select() }
                on:input=move |event| self.set(at, event_target_value(&event))
                // A box also loses the focus as it is removed.
                on:blur=move |_| queue_microtask(move || _ = self.form.try_update(|form| form.settle(at)))
            />
        }
    }

    /// Moves the focus once the page has caught up with the form, unfolding what hides the element.
    fn focus(self, selector: String) {
        request_animation_frame(move || {
            let root = self.root.try_get_untracked().flatten();
            let Some(element) = root.and_then(|root| root.query_selector(&selector).ok()?) else { return };
            let _ = element.closest("details").ok().flatten().map(|fold| fold.set_attribute("open", ""));
            let _ = element.unchecked_into::<HtmlElement>().focus();
        });
    }

    fn name(self, at: Address) -> String {
        let form = self.form.read_untracked();
        let field = &form.fields[at.field];
        let row = if field.repeats() { format!(" {}", at.row + 1) } else { String::new() };
        match field.parts[at.part].label {
            "" => format!("{}{row}", field.label),
            part => format!("{}{row}: {part}", field.label),
        }
    }

    fn fold(self, title: &'static str, members: Vec<usize>) -> AnyView {
        let fields =
            view! { <div class="fields">{members.iter().map(|&field| self.field(field)).collect_view()}</div> };
        if title.is_empty() {
            return fields.into_any();
        }
        let filled = move || {
            let form = self.form.read();
            let filled = members.iter().map(|&field| &form.fields[field]).filter(|field| field.is_filled());
            filled.map(|field| &*field.label).collect::<Vec<_>>().join(", ")
        };
        view! { <details><summary>{title}<small>{filled}</small></summary>{fields}</details> }.into_any()
    }

    fn field(self, index: usize) -> AnyView {
        let field = self.form.read_untracked().fields[index].clone();
        let rows = Memo::new(move |_| self.form.read().fields[index].rows.len());
        let message =
            move || self.form.read().fields[index].fault.clone().map(|fault| fault.message).unwrap_or_default();
        let add = move |_| {
            let row = rows.get_untracked();
            self.form.write().add_row(index);
            self.focus(format!("#{}", element_id(Address { field: index, row, part: 0 })));
        };
        let repeats = field.repeats();
        let add = repeats.then(|| {
            let name = format!("Add to {}", field.label);
            view! { <button type="button" class="link" aria-label=name on:click=add>"Add"</button> }
        });
        let first = element_id(Address { field: index, row: 0, part: 0 });
        let field = view! {
            <div class="field" class:wide=field.is_wide hidden=move || self.form.read().fields[index].is_hidden>
                <span><label for=first>{field.label.clone()}</label>{add}</span>
                <div class:rows=repeats>
                    <For each=move || 0..rows.get() key=|&row| row children=move |row| self.row(index, row) />
                </div>
                {fault(Signal::derive(message), format!("fault-{index}"))}
                <small id=format!("hint-{index}")>{field.hint.clone()}</small>
            </div>
        };
        field.into_any()
    }

    fn row(self, index: usize, row: usize) -> AnyView {
        let field = self.form.read_untracked().fields[index].clone();
        let parts = field.parts.iter().zip(0..).map(|(part, column)| {
            let at = Address { field: index, row, part: column };
            let caption = (row == 0 && !part.label.is_empty()).then(|| view! { <small>{part.label}</small> });
            match part.kind {
                Kind::ShiftTerms => view! { <small class="terms">{self.text(at)}</small> }.into_any(),
                ref kind => {
                    view! { <div class="box" class:long=kind.is_long()>{caption}{self.control(at, kind)}</div> }
                        .into_any()
                }
            }
        });
        let remove = field.repeats().then(|| {
            let name = format!("Remove {} {}", field.label, row + 1);
            let remove = move |_| self.form.write().remove_row(index, row);
            view! { <button type="button" class="tool" aria-label=name on:click=remove>{Icon::Close.view()}</button> }
        });
        view! { <div class="boxes">{parts.collect_view()}{remove}</div> }.into_any()
    }

    fn control(self, at: Address, kind: &Kind) -> AnyView {
        let (id, name, text) = (element_id(at), self.name(at), self.form.read_untracked().text(at).to_owned());
        match kind {
            Kind::Flag => {
                let text = self.text(at);
                let is_ticked = move || !text.read().is_empty();
                let tick = move |event| self.set(at, if event_target_checked(&event) { TICKED } else { "" }.to_owned());
                view! { <input type="checkbox" id=id aria-label=name prop:checked=is_ticked on:change=tick /> }
                    .into_any()
            }
            Kind::Choice(choices) => {
                let option = |choice: &String| view! { <option value=choice.clone() selected=*choice == text>{choice.clone()}</option> };
                let choose = move |event| self.set(at, event_target_value(&event));
                view! { <select id=id on:change=choose>{choices.iter().map(option).collect_view()}</select> }.into_any()
            }
            Kind::Money(_) => {
                let sign = move || self.form.read().fields[at.field].parts[at.part].kind.sign();
                let room = move || sign().map(|sign| format!("--sign:{}", sign.chars().count()));
                view! { <div class="money" data-sign=sign style=room>{self.input(at)}</div> }.into_any()
            }
            Kind::Place => place_box(self, at),
            kind if kind.is_picked() => picker(self, at),
            _ => self.input(at).into_any(),
        }
    }
}

pub(super) fn element_id(at: Address) -> String {
    format!("box-{}-{}-{}", at.field, at.row, at.part)
}

fn fault(message: Signal<String>, id: String) -> impl IntoView {
    let message = Memo::new(move |_| message.get());
    move || {
        (!message.read().is_empty()).then(|| view! { <p id=id.clone() class="fault" role="alert">{message.get()}</p> })
    }
}

fn button(event: &MouseEvent) -> Option<HtmlElement> {
    event_target::<Element>(event).closest("button").ok()?.map(JsCast::unchecked_into)
}
