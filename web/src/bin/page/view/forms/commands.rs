//! What the details offer to do with a task or a technician.

use fieldday::{Duration, Edit, Mark, TaskIndex, TechnicianIndex, Time};
use fieldday_web::form::Form;
use fieldday_web::visit::Report;
use fieldday_web::words::clock_in;
use leptos::prelude::*;
use serde_json::json;
use wasm_bindgen::JsCast;
use web_sys::{Element, HtmlElement, MouseEvent};

use super::booking::show_booking;
use super::{apply, show_form};
use crate::state::Store;
use crate::view::gantt::Drag;
use crate::view::promises::show_ways_out;

const OVERRUN_MINUTES: [i64; 4] = [15, 30, 60, 90];

pub(in crate::view) fn task_commands(store: Store, index: TaskIndex) -> impl IntoView {
    let task = store.day()[index].clone();
    let set = |label, keys| edit(store, label, Edit::Task(task.id.clone(), keys));
    let (is_open, drag) = (task.actual.is_none(), Drag::of_workspace());
    let book = move || show_booking(store, |scenario| Form::call(scenario, Some(index)));
    let day = store.day();
    let visit = day.joint_visit(index).into_iter().map(|half| Edit::RemoveTask(day[half].id.clone()));
    let own_day = move || untrack(|| store.board()).visit(index).map(|(_, visit)| visit.start.day());
    let change = move || show_form(store, |scenario| Form::task(scenario.day(), Some(index)).on_day(own_day()));
    let (put_off, take_up) = match day.has_several_days() {
        true => ("Not in these days", "Plan it after all"),
        false => ("Not today", "Today after all"),
    };
    let commands = [
        Some(command("Edit…", change)),
        is_open.then(|| command("Move…", move || drag.pick_up(index))),
        (is_open && !task.skip).then(|| command("Book…", book)),
        (is_open && !task.skip).then(|| set(put_off, json!({"skip": true}))),
        task.skip.then(|| set(take_up, json!({"skip": null}))),
        task.pin.is_set().then(|| set("Lift the pin", json!({"pin": null}))),
        is_open.then(|| edit(store, "Cancel task", Edit::All(visit.collect()))),
    ];
    let is_broken = Memo::new(move |_| store.scenario().broken_promises().contains(&index));
    let ways_out = move || is_broken.get().then(|| command("Ways out…", move || show_ways_out(store, Some(index))));
    view! { <div class="commands-of">{commands}{ways_out}</div> }
}

pub(in crate::view) fn technician_commands(store: Store, index: TechnicianIndex) -> impl IntoView {
    let who = store.day()[index].clone();
    let id = || who.id.clone();
    let has_days = store.day().has_several_days();
    let off = move || show_form(store, |scenario| Form::off(scenario, index, untrack(|| store.shown_day())));
    let back = Edit::Technician(id(), json!({"off_from": null, "off_until": null}));
    let routes = if has_days { "routes" } else { "route" };
    let commands = [
        Some(command("Edit…", move || show_form(store, |scenario| Form::technician(scenario.day(), index)))),
        (has_days || who.off_from.is_none()).then(|| command("Off from…", off)),
        who.off_from.map(|_| edit(store, "Back at work", back)),
        Some(match who.locked {
            false => edit(store, format!("Lock {routes}"), Edit::Lock(id())),
            true => edit(store, format!("Unlock {routes}"), Edit::Unlock(id())),
        }),
        Some(command("Copy…", move || show_form(store, |scenario| Form::copy_of_technician(scenario.day(), index)))),
        Some(edit(store, "Remove", Edit::RemoveTechnician(id()))),
    ];
    view! { <div class="commands-of">{commands}</div> }
}

/// What has become of a visit, and a button for each thing that the crew may report.
pub(in crate::view) fn visit_report(store: Store, task: TaskIndex) -> impl IntoView {
    let report = Memo::new(move |_| Report::of(&store.board(), task));
    let mark = move |label: String, mark| edit(store, label, Edit::Mark(store.day()[task].id.clone(), mark));
    let at = move |word, time: Time, kind: fn(Time) -> Mark| {
        mark(format!("{word} {}", clock_in(&store.day(), time)), kind(time))
    };
    let overrun = move |minutes| mark(format!("+{minutes}"), Mark::Overrun(Duration(60 * minutes)));
    let draw = move |report: Report| {
        let has_failed = report.actual.is_some_and(|actual| actual.failed);
        let marks = [
            report.actual.is_none().then(|| at("Started", report.start, Mark::Started)),
            (!report.is_over || has_failed).then(|| at("Done", report.end, Mark::Done)),
            report.late_end.map(|now| at("Ended only now,", now, Mark::Done)),
            (!has_failed).then(|| at("Failed", report.end, Mark::Failed)),
            report.actual.map(|_| mark("Not begun".to_owned(), Mark::Planned)),
        ];
        view! {
            <p class="state" class:fault=has_failed>{report.state(&store.day())}</p>
            <div class="commands-of">{marks}</div>
            <div class="commands-of" role="group" aria-label="Overrun, in minutes" data-repeats hidden=report.is_over>
                <small aria-hidden="true">"Overrun"</small>
                {OVERRUN_MINUTES.map(overrun)}
                <small aria-hidden="true">"min"</small>
            </div>
        }
    };
    move || report.get().map(|report| view! { <section class="report" aria-label="Reports">{draw(report)}</section> })
}

fn edit(store: Store, label: impl Into<String>, edit: Edit) -> AnyView {
    command(label, move || apply(store, edit.clone()))
}

fn command(label: impl Into<String>, act: impl Fn() + Send + 'static) -> AnyView {
    button(label.into(), Box::new(act))
}

/// An edit draws the details anew, so the focus first passes to their pane, which stays.
fn button(label: String, act: Box<dyn Fn() + Send>) -> AnyView {
    let press = move |event: MouseEvent| {
        if let Ok(Some(pane)) = event_target::<Element>(&event).closest(".pane") {
            let _ = pane.unchecked_into::<HtmlElement>().focus();
        }
        act();
    };
    view! { <button on:click=press>{label}</button> }.into_any()
}
