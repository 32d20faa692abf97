//! A table with each column's meaning above its first values, and its bad cells to be mended in place.

use std::collections::{BTreeMap, BTreeSet};

use fieldday::sheets::{Kind, Meaning, Table};
use fieldday_web::words::count;
use leptos::prelude::*;

use super::step::Step;

const FIRST_ROWS: usize = 5;
/// More bad rows come into view as these are mended.
const BAD_ROWS: usize = 30;

/// What is wrong, by row and then by column.
type Faults = Memo<BTreeMap<usize, Vec<(Option<usize>, String)>>>;

#[component]
pub(super) fn Tables(step: Step) -> impl IntoView {
    let tab = move |table: usize| {
        let flaws = move || {
            step.review.read().flaws.iter().filter(|it| it.spot.is_some_and(|spot| spot.table == table)).count()
        };
        view! {
            <button
                aria-pressed=move || (step.shown.get() == table).to_string()
                class:skipped=move || step.with_table(table, |it| it.kind().is_none())
                title=move || step.with_table(table, Table::label)
                on:click=move |_| step.shown.set(table)
            >
                {move || step.with_table(table, |it| it.name().to_owned())}
                <span class="badge bad" hidden=move || flaws() == 0>{flaws}</span>
            </button>
        }
    };
    // A file that is added may put another table at this position.
    let shown = move || {
        let table = step.shown.get();
        step.with_table(table, |it| Some((table, it.label(), it.columns().len(), it.rows().len())))
    };
    view! {
        <section class="import-tables" aria-label="Tables">
            <div class="import-tabs">
                <For each=move || 0..step.with_tables(<[Table]>::len) key=|&table| table children=tab />
            </div>
            <For each=shown key=Clone::clone children=move |(table, _, columns, rows)| view! { <Sheet step table columns rows /> } />
        </section>
    }
}

#[component]
fn Sheet(step: Step, table: usize, columns: usize, rows: usize) -> impl IntoView {
    let kind = Memo::new(move |_| step.with_table(table, Table::kind));
    let faults: Faults = Memo::new(move |_| {
        let mut faults = BTreeMap::<_, Vec<_>>::new();
        for flaw in &step.review.read().flaws {
            if let Some(spot) = flaw.spot.filter(|spot| spot.table == table) {
                faults.entry(spot.row).or_default().push((spot.column, flaw.reason.clone()));
            }
        }
        faults
    });
    // A row that has been mended stays in view, under the planner's hands.
    let listed = Memo::new(move |before: Option<&BTreeSet<usize>>| {
        let mut listed = before.cloned().unwrap_or_else(|| (0..rows.min(FIRST_ROWS)).collect());
        listed.extend(faults.read().keys().take(BAD_ROWS));
        step.with_table(table, |it| {
            listed.extend((0..it.rows().len()).filter(|&row| it.rows()[row].set_aside.is_some()).take(BAD_ROWS))
        });
        listed
    });
    let on_kind = move |event| {
        let kind = Kind::ALL.iter().copied().find(|kind| kind.name() == event_target_value(&event));
        step.change(|import| import.set_kind(table, kind));
    };
    let option = move |own: Option<Kind>| {
        view! { <option prop:selected=move || kind.get() == own>{own.map_or("Nothing: skip it", Kind::name)}</option> }
    };
    let has_coordinates =
        move || step.with_table(table, |it| it.column(Meaning::Latitude).and(it.column(Meaning::Longitude)).is_some());
    view! {
        <div class="import-tools">
            <label>
                "It lists "
                <select on:change=on_kind>{Kind::ALL.iter().copied().map(Some).chain([None]).map(option).collect_view()}</select>
            </label>
            <button hidden=move || !has_coordinates() on:click=move |_| step.change(|import| import.swap_coordinates(table))>
                "Swap lat and lon"
            </button>
            <small>{move || format!("{} of {}", listed.read().len(), count(rows, "row"))}</small>
        </div>
        <div class="import-grid">
            <table class="grid">
                <thead>
                    <tr>
                        <th scope="col">"Row"</th>
                        {(0..columns).map(|column| heading(step, table, column, kind)).collect_view()}
                    </tr>
                </thead>
                <For each=move || listed.get() key=|&row| row children=move |row| line(step, (table, row), columns, faults) />
            </table>
        </div>
    }
}

fn header(step: Step, table: usize, column: usize) -> String {
    step.with_table(table, |it| it.columns().get(column).map(|column| column.header.clone()).unwrap_or_default())
}

fn heading(step: Step, table: usize, column: usize, kind: Memo<Option<Kind>>) -> impl IntoView {
    let meanings = move || kind.get().map_or(&[Meaning::Other][..], Kind::meanings);
    let meaning = Memo::new(move |_| {
        step.with_table(table, |it| Some(it.columns().get(column)?.meaning)).unwrap_or(Meaning::Other)
    });
    let on_change = move |event| {
        let chosen = untrack(meanings).iter().find(|meaning| meaning.name() == event_target_value(&event));
        chosen.into_iter().for_each(|&chosen| step.change(|import| import.set_meaning(table, column, chosen)));
    };
    let option = move |own: &'static Meaning| {
        view! { <option title=own.hint() prop:selected=move || meaning.get() == *own>{own.name()}</option> }
    };
    view! {
        <th scope="col" class:unused=move || meaning.get() == Meaning::Other>
            <span>{move || header(step, table, column)}</span>
            <select
                aria-label=move || format!("Meaning of {}", header(step, table, column))
                title=move || meaning.get().hint()
                disabled=move || kind.read().is_none()
                on:change=on_change
            >
                <For each=meanings key=|&&meaning| meaning children=option />
            </select>
        </th>
    }
}

fn line(step: Step, (table, row): (usize, usize), columns: usize, faults: Faults) -> impl IntoView {
    let number = move || step.with_table(table, |it| it.rows().get(row).map_or(0, |row| row.number));
    let set_aside = move || step.with_table(table, |it| it.rows().get(row)?.set_aside.clone());
    let own = Memo::new(move |_| faults.read().get(&row).cloned().unwrap_or_default());
    let cell = move |column: usize| {
        let text = Memo::new(move |_| step.with_table(table, |it| Some(it.rows().get(row)?.text(column).to_owned())));
        let on_change = move |event| {
            step.is_mended.set(true);
            step.change(|import| import.mend(table, row, column, &event_target_value(&event)));
        };
        view! {
            <td>
                <input
                    aria-label=move || format!("{}, row {}", header(step, table, column), number())
                    aria-invalid=move || own.read().iter().any(|(at, _)| *at == Some(column)).to_string()
                    prop:value=move || text.get().unwrap_or_default()
                    on:change=on_change
                />
            </td>
        }
    };
    let reasons = move || match set_aside() {
        Some(reason) => format!("Set aside: {reason}"),
        None => own.read().iter().map(|(_, reason)| reason.as_str()).collect::<Vec<_>>().join(" · "),
    };
    view! {
        <tbody class:set-aside=move || set_aside().is_some()>
            <tr><th scope="row">{number}</th>{(0..columns).map(cell).collect_view()}</tr>
            <tr class="import-reason" hidden=move || reasons().is_empty()><td></td><td colspan=columns><p>{reasons}</p></td></tr>
        </tbody>
    }
}
