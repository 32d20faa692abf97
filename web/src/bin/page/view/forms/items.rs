//! The items of the top bar's menus that open a form.

use fieldday_web::form::Form;
use leptos::prelude::*;

use super::booking::show_booking;
use super::rates::show_rates;
use super::show_form;
use crate::state::Store;
use crate::widgets::MenuItem;

#[component]
pub(in crate::view) fn AddItems(store: Store) -> impl IntoView {
    let call = move || show_booking(store, |scenario| Form::call(scenario, None));
    let emergency =
        move || show_booking(store, |scenario| Form::emergency(scenario).on_day(untrack(|| store.shown_day())));
    view! {
        <MenuItem label="Book a call" hint="The best times to offer a customer" choose=call />
        <MenuItem label="Emergency" hint="A required task, as soon as possible" choose=emergency />
        <MenuItem label="Task" hint="It goes where there is room" choose=move || add_task(store) />
        <MenuItem label="Technician" hint="With their hours, base and skills" choose=move || add_technician(store) />
    }
}

#[component]
pub(in crate::view) fn DayItems(store: Store) -> impl IntoView {
    view! {
        <MenuItem label="Settings" hint="Name, date, speed, and the weights of the plan" choose=move || show_form(store, Form::day) />
        <MenuItem label=Form::RATES hint="Plan in money: wages, distance and missed jobs" choose=move || show_rates(store) />
        <MenuItem label="Plan more days" hint="Give the crew shifts on the days that follow" choose=move || show_form(store, |scenario| Form::more_days(scenario.day())) />
        <MenuItem label="Time now" hint="Keep the past, and plan only the rest" choose=move || show_form(store, Form::now) />
    }
}

pub(super) fn add_task(store: Store) {
    show_form(store, |scenario| Form::task(scenario.day(), None));
}

pub(super) fn add_technician(store: Store) {
    show_form(store, |scenario| Form::new_technician(scenario.day()));
}
