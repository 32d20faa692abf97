//! A task's bar.

use fieldday::TaskIndex;
use fieldday_web::board::Selection;
use fieldday_web::timeline::{Bar, Stage};
use leptos::prelude::*;

use super::Drag;
use super::row::element_id;
use crate::widgets::Icon;

/// `tied` has the tasks that are linked to the selected one.
pub(super) fn bar(drag: Drag, bar: &Bar, number: usize, tied: Memo<Vec<TaskIndex>>) -> impl IntoView + use<> {
    let (store, task, selection) = (drag.store, bar.task, Selection::Task(bar.task));
    let late_share = match bar.days_late {
        0 => (100.0 * bar.lateness.minutes() / (bar.period.to - bar.period.from).minutes().max(0.01)).min(100.0),
        _ => 100.0,
    };
    let (class, stage) = match bar.stage {
        Stage::Planned => ("task", None),
        Stage::Past => ("task past", None),
        Stage::UnderWay => ("task under-way", Some(Icon::Play)),
        Stage::Done => ("task past done", Some(Icon::Check)),
        Stage::Failed => ("task past failed", Some(Icon::Close)),
    };
    let pins = [bar.pin.start.map(|_| Icon::Clock), bar.pin.technician.map(|_| Icon::Person)];
    let pins = bar.pin.is_set().then(|| view! { <b class="pins">{pins.map(|pin| pin.map(Icon::view))}</b> });
    view! {
        <div
            id=element_id(selection)
            class=class
            class:is-late={bar.lateness.0 > 0 || bar.days_late > 0}
            class:appointed=bar.appointment.is_set()
            class:tied=move || tied.read().contains(&task)
            class:carried=move || drag.carried.read().contains(&task)
            role="gridcell"
            data-number=number
            data-task=bar.id.clone()
            aria-label=bar.to_string()
            aria-selected=move || (store.selection() == Some(selection)).to_string()
            title=bar.to_string()
            style=format!("{};--late:{late_share:.0}%", drag.scale.over(bar.period))
            on:pointerdown=move |event| drag.press_bar(&event, task)
            on:click=move |event| {
                event.stop_propagation();
                store.select(selection);
            }
        >
            {stage.map(Icon::view)}
            {pins}
            <span>{bar.label.clone()}</span>
            <i class="edge"></i>
        </div>
    }
}
