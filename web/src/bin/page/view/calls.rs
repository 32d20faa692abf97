//! Whom to tell, once a plan is handed out: a count, a card that comes with each replan, and the list in a dialog.

use fieldday_web::calls::{Calls, Script};
use fieldday_web::words::{count, whole};
use leptos::prelude::*;

use super::notices::list;
use crate::state::{Action, Store};
use crate::widgets::{Dialog, Icon};

/// Of either kind. A replan that changes more is better handed out anew.
const MOST_CALLS: usize = 300;

pub(super) fn calls(store: Store) -> Memo<Calls> {
    Memo::new(move |_| Calls::of(&store.board().scenario))
}

#[component]
pub(super) fn CallCount(store: Store, calls: Memo<Calls>) -> impl IntoView {
    let is_handed_out = Memo::new(move |_| store.board().scenario.issue() > 0);
    let is_due = move || calls.read().count() > 0;
    let extent = move || {
        let (day, days) = (store.day(), store.board().scenario.days_handed_out());
        (1..day.day_count()).contains(&days).then(|| format!(" to {}", day.day_name(days - 1)))
    };
    let label = move || match calls.read().count() {
        0 => format!("Handed out{} · all told", extent().unwrap_or_default()),
        many => format!("{} to make", count(many, "call")),
    };
    view! {
        <Show when=move || is_handed_out.get()>
            <button class="call-count" class:due=is_due on:click=move |_| show_calls(store)>{Icon::Phone.view()}{label}</button>
        </Show>
    }
}

/// It lies over the map, and leaves the timetable free. A copy of the day is only a thought, and gets none.
#[component]
pub(super) fn CallCard(store: Store, calls: Memo<Calls>) -> impl IntoView {
    let put_away = RwSignal::new(untrack(|| calls.get()));
    let is_shown = Memo::new(move |_| {
        let is_main = store.with_project(|project| project.open_position() == 0);
        is_main && !store.is_solving() && calls.read().count() > 0 && *calls.read() != *put_away.read()
    });
    view! {
        <Show when=move || is_shown.get()>
            <section class="call-card" aria-label="Whom to tell">
                <header>
                    <h2>"Whom to tell"</h2>
                    <button title="Every call of this list is made" on:click=move |_| store.send(Action::MarkAllTold)>"Mark as told"</button>
                    {Icon::Close.button("Put the list away", move || put_away.set(calls.get_untracked()))}
                </header>
                <div class="calls" tabindex="0">{move || lists(store, calls.get())}</div>
            </section>
        </Show>
    }
}

pub(super) fn show_calls(store: Store) {
    store.shell().show_dialog(move |close| view! { <CallsDialog store close /> });
}

#[component]
fn CallsDialog(store: Store, close: Callback<()>) -> impl IntoView {
    let calls = calls(store);
    let is_handed_out = move || store.board().scenario.issue() > 0;
    let remark = move || match (is_handed_out(), store.is_solving(), calls.read().count()) {
        (false, ..) => "This plan is not handed out yet. Once it is, each change lists whom to ring.",
        (_, true, _) => "The plan is still changing. Stop it, or wait, before you ring anyone.",
        (_, _, 0) => "Everyone knows the plan, to within half an hour.",
        _ => {
            "What each has yet to hear. Shifts are listed once they add up to more than 30 minutes, or break an agreed time."
        }
    };
    let mark = move |_| {
        store.send(Action::MarkAllTold);
        close.run(());
    };
    view! {
        <Dialog title="Whom to tell" close>
            <p class="muted">{remark}</p>
            <div class="calls">{move || lists(store, calls.get())}</div>
            <div class="actions">
                <button class="primary" disabled=move || is_handed_out() && (store.is_solving() || calls.read().count() == 0) on:click=mark>
                    {move || if is_handed_out() { "Mark as told" } else { "Hand out" }}
                </button>
            </div>
        </Dialog>
    }
}

fn lists(store: Store, Calls { technicians, customers }: Calls) -> impl IntoView {
    let call = move |Script { call, lines }| {
        let dialled =
            |phone: &str| phone.chars().filter(|&sign| sign == '+' || sign.is_ascii_digit()).collect::<String>();
        let phone = call.phone.clone().map(|phone| (format!("tel:{}", dialled(&phone)), phone));
        let (who, name) = (call.label.clone(), format!("Told {}", call.label));
        view! {
            <div>
                <dt>{who}{phone.map(|(link, phone)| view! { <a href=link>{phone}</a> })}</dt>
                <dd>
                    {list(lines)}
                    <button aria-label=name on:click=move |_| store.send(Action::MarkTold(Box::new(call.clone())))>"Told"</button>
                </dd>
            </div>
        }
    };
    let group = |title: &'static str, calls: Vec<Script>| {
        let more = calls.len().checked_sub(MOST_CALLS).filter(|&more| more > 0);
        (!calls.is_empty()).then(|| {
            view! {
                <h3>{format!("{title} · {}", whole(calls.len()))}</h3>
                <dl aria-label=title>{calls.into_iter().take(MOST_CALLS).map(call).collect_view()}</dl>
                {more.map(|more| view! { <p class="muted">{format!("And {} more.", whole(more))}</p> })}
            }
        })
    };
    (group("Technicians", technicians), group("Customers", customers))
}
