//! The plan on screen beside the planners' own, or else beside plain insertion.

use std::cmp::Ordering;
use std::sync::Arc;

use fieldday::{Baseline, Figures};
use fieldday_web::before_after::{Measure, measures};
use fieldday_web::board::Board;
use fieldday_web::words::{count, whole};
use leptos::prelude::*;

use super::map::MapPair;
use super::notices::list;
use crate::state::Store;
use crate::widgets::Dialog;

const MOST_BREACHES: usize = 200;

pub(super) fn show(store: Store) {
    store.shell().show_dialog(move |close| {
        let content = store.live().per_day(|store| {
            let baseline = store.baseline();
            move || match baseline.get() {
                None => {
                    view! { <p class="awaiting" role="status">"Working out the plan to compare with…"</p> }.into_any()
                }
                Some(Ok(baseline)) => view! { <Comparison store baseline /> }.into_any(),
                Some(Err(why)) => {
                    view! { <p class="fault" role="alert">"The comparison failed. Close this and try again. "{why}</p> }
                        .into_any()
                }
            }
        });
        view! { <Dialog title="Before and after" close width=1040>{content}</Dialog> }
    });
}

#[component]
fn Comparison(store: Store, baseline: Baseline) -> impl IntoView {
    let before = Arc::new(Board::supposing(untrack(|| store.scenario()), baseline.schedule.clone()));
    let title = if baseline.is_own { "Your own assignment" } else { "Plain insertion" };
    let (breaches, method) = (breaches(&before, &baseline), method(&before, &baseline));
    let measures = Memo::new(move |_| measures(&baseline, &Figures::new(&store.day(), &store.board().plan)));
    let row = move |cell: fn(Measure) -> AnyView| move || measures.get().into_iter().map(cell).collect_view();
    view! {
        <div class="before-after">
            <div class="captions">
                <p><strong>"Before: "</strong>{title}</p>
                <p><strong>"After: "</strong>"The plan on screen"{move || store.is_solving().then_some(", still improving")}</p>
            </div>
            <MapPair before after=Signal::derive(move || store.board()) />
            <table class="grid">
                <thead><tr><td></td>{row(|measure| view! { <th scope="col">{measure.name}</th> }.into_any())}</tr></thead>
                <tbody>
                    <tr><th scope="row">"Before"</th>{row(|measure| view! { <td>{measure.before}</td> }.into_any())}</tr>
                    <tr><th scope="row">"After"</th>{row(|measure| view! { <td>{measure.after}</td> }.into_any())}</tr>
                    <tr class="differences"><th scope="row">"Difference"</th>{row(difference)}</tr>
                </tbody>
            </table>
            {breaches}
            <small>{method}</small>
        </div>
    }
}

fn difference(measure: Measure) -> AnyView {
    let merit = match measure.merit {
        Ordering::Greater => "better",
        Ordering::Less => "worse",
        Ordering::Equal => "",
    };
    view! { <td class=merit>{measure.difference}" "<small>{merit}</small></td> }.into_any()
}

fn breaches(board: &Board, baseline: &Baseline) -> impl IntoView + use<> {
    let (day, all) = (&board.day, &baseline.breaches);
    let line = |breach: &fieldday::Breach| {
        let (task, who) = (day[breach.task].label(), day[breach.technician].label());
        if breach.reason.contains(task) && breach.reason.contains(who) {
            breach.reason.clone()
        } else {
            format!("{task}, given to {who}: {}", breach.reason)
        }
    };
    let mut lines: Vec<_> = all.iter().take(MOST_BREACHES).map(line).collect();
    lines.extend((all.len() > MOST_BREACHES).then(|| format!("And {} more.", whole(all.len() - MOST_BREACHES))));
    let title = format!("{} of your assignment would break a rule", count(all.len(), "visit"));
    (!all.is_empty()).then(|| view! { <section class="breaches"><strong>{title}</strong>{list(lines)}</section> })
}

/// How the plan before was made, so that nobody takes it for more than it is.
fn method(board: &Board, baseline: &Baseline) -> String {
    let mut method = String::from(if baseline.is_own {
        "Your assignment keeps its technicians and any times that it states. Visits with no time are given the best order \
         that could be found, and one that breaks a rule still counts as done. Both plans use the same travel times."
    } else {
        "This day came with no assignment of its own, so \"before\" is nobody's real plan. It is a simple method that puts \
         each task in turn where it costs least, and never goes back."
    });
    if baseline.outdated > 0 {
        method += &format!(
            " Not counted: {} of your sheet whose task or technician is no longer in the day.",
            count(baseline.outdated, "row")
        );
    }
    if board.scenario.now().is_some() {
        method += " It is planned from the morning, and knows nothing of what has happened since.";
    }
    method
}
