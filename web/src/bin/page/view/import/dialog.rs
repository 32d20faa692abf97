//! The import step: what is asked and what is wrong, the places, and the tables.

use std::collections::HashSet;

use fieldday::ReadDay;
use fieldday::sheets::{Import, Table};
use fieldday_web::words::{count, whole};
use leptos::html::Input;
use leptos::prelude::*;
use web_sys::HtmlInputElement;

use super::addresses::Addresses;
use super::codes::CodeTables;
use super::days::Days;
use super::places::Places;
use super::questions::{CrewForm, Questions};
use super::step::Step;
use super::tables::Tables;
use crate::state::Shell;
use crate::view::notices::list;
use crate::view::opening::open_chosen;
use crate::widgets::{Dialog, Icon};

/// The other flaws are read beside their rows.
const LISTED_FLAWS: usize = 4;

/// `postcodes` names the remembered tables that the import has.
pub(super) fn show(shell: Shell, import: Import, postcodes: Vec<String>) {
    shell.show_dialog(move |close| {
        let (import, postcodes) = (import.clone(), postcodes.clone());
        view! { <ImportStep shell import postcodes close /> }
    });
}

#[component]
fn ImportStep(shell: Shell, import: Import, postcodes: Vec<String>, close: Callback<()>) -> impl IntoView {
    let (step, is_leaving) = (Step::new(import), RwSignal::new(false));
    let leave = move |()| match step.is_mended.get_untracked() {
        true => is_leaving.set(true),
        false => close.run(()),
    };
    let warnings = move || {
        let warnings = step.review.read().warnings.clone();
        let summary = format!("{} assumed or skipped", count(warnings.len(), "thing"));
        (!warnings.is_empty())
            .then(|| view! { <details class="import-notes"><summary>{summary}</summary>{list(warnings)}</details> })
    };
    view! {
        <Dialog title="Check the sheets" close=leave width=1200>
            <div class="import">
                <div class="import-asks">
                    <Flaws step />
                    <Questions step />
                    <Days step />
                    <CrewForm step />
                    <CodeTables step />
                    <Addresses step />
                    {warnings}
                </div>
                <Places step postcodes />
                <UnusedColumns step />
                <Tables step />
            </div>
            <div class="actions">
                <Show when=move || is_leaving.get() fallback=move || view! { <Actions shell step close leave /> }>
                    <span class="fault">"The cells that you mended would be lost."</span>
                    <button class="danger" on:click=move |_| close.run(())>"Discard"</button>
                    <button class="primary" on:click=move |_| is_leaving.set(false)>"Go on"</button>
                </Show>
            </div>
        </Dialog>
    }
}

#[component]
fn Flaws(step: Step) -> impl IntoView {
    move || {
        let (review, refusals) = (step.review.read(), step.refusals.get());
        let first = review.flaws.iter().take(LISTED_FLAWS).map(|flaw| flaw.message.clone());
        let more = review.flaws.len().checked_sub(LISTED_FLAWS).filter(|&more| more > 0);
        let more = more.map(|more| format!("And {} more, marked in the tables.", whole(more)));
        let lines: Vec<String> = refusals.into_iter().chain(first).chain(more).collect();
        (!lines.is_empty()).then(
            || view! { <div class="notice error" role="alert">{Icon::Alert.view()}<div>{list(lines)}</div></div> },
        )
    }
}

#[component]
fn UnusedColumns(step: Step) -> impl IntoView {
    let column = move |&(table, column): &(usize, usize)| {
        let header = step.with_table(table, |it| Some(it.columns().get(column)?.header.clone()));
        let source = step.with_table(table, Table::label);
        view! { <li><button title=source on:click=move |_| step.shown.set(table)>{header}</button></li> }
    };
    move || {
        let columns = &step.review.read().unused_columns;
        (!columns.is_empty()).then(|| {
            view! {
                <section class="import-unused" aria-label="Columns that are not used">
                    <h3>"Not used for planning"</h3>
                    <ul>{columns.iter().map(column).collect_view()}</ul>
                </section>
            }
        })
    }
}

#[component]
fn Ready(step: Step) -> impl IntoView {
    move || {
        let review = step.review.read();
        let Some(ReadDay { day, .. }) = &review.day else {
            let codes = review.codes.iter().flat_map(|column| &column.codes).filter(|code| code.is_open).count();
            let open = review.questions.iter().filter(|question| question.is_open()).count() + codes;
            let sentence = (open > 0).then(|| format!("{} to answer above.", count(open, "question")));
            return view! { <p class="import-waiting">{sentence}</p> }.into_any();
        };
        let date = match (day.date(), review.days) {
            (date, 1) => date.map(|date| format!(", on {date}")).unwrap_or_default(),
            (None, days) => format!(", over {days} days"),
            (Some(_), days) => format!(", from {} to {}", day.day_name(0), day.day_name(days - 1)),
        };
        let (tasks, crew) = (count(day.tasks().len(), "task"), count(day.technicians().len(), "technician"));
        view! { <p class="import-ready">{Icon::Check.view()}{format!("Ready: {tasks} for {crew}{date}.")}</p> }
            .into_any()
    }
}

#[component]
fn Actions(shell: Shell, step: Step, close: Callback<()>, #[prop(into)] leave: Callback<()>) -> impl IntoView {
    let picker = NodeRef::<Input>::new();
    let on_pick = move |event| {
        let input = event_target::<HtmlInputElement>(&event);
        input.files().into_iter().for_each(|files| open_chosen(shell, files));
        input.set_value("");
    };
    let bad_rows = Memo::new(move |_| {
        let review = step.review.read();
        review
            .flaws
            .iter()
            .filter_map(|flaw| flaw.spot)
            .map(|spot| (spot.table, spot.row))
            .collect::<HashSet<_>>()
            .len()
    });
    let label = move || match step.review.read().days {
        1 => "Plan the day".to_owned(),
        days => format!("Plan the {days} days"),
    };
    let plan = move |_| {
        let mut import = step.import();
        import.accept(&step.review.read_untracked());
        let Some(read) = import.review().day else { return };
        super::remember(&import);
        close.run(());
        super::finish(shell, import, read);
    };
    view! {
        <input node_ref=picker type="file" aria-label="Files to add" multiple hidden on:change=on_pick />
        <button class="import-add" on:click=move |_| picker.get_untracked().iter().for_each(|picker| picker.click())>
            {Icon::Plus.view()}"Add files"
        </button>
        <Ready step />
        <button class="link" hidden=move || step.count_set_aside() == 0 on:click=move |_| step.change(Import::restore_rows)>
            {move || format!("Take back {} set aside", count(step.count_set_aside(), "row"))}
        </button>
        <button hidden=move || bad_rows.get() == 0 on:click=move |_| step.change(Import::set_bad_rows_aside)>
            {move || format!("Set {} aside", count(bad_rows.get(), "bad row"))}
        </button>
        <button on:click=move |_| leave.run(())>"Cancel"</button>
        <button class="primary" disabled=move || step.review.read().day.is_none() on:click=plan>{label}</button>
    }
}
