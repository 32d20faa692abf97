//! Which days are planned: the first, and how many.

use leptos::prelude::*;

use super::step::Step;

const MOST_DAYS: u32 = 35;

#[component]
pub(super) fn Days(step: Step) -> impl IntoView {
    let first = Memo::new(move |_| step.review.read().first_date.clone());
    let days = Memo::new(move |_| step.review.read().days);
    // Each is said with the other, since a date alone would mean one day.
    let say = move |first: Option<String>, days: u32| {
        step.change(|import| {
            first.inspect(|date| import.set_date(date));
            import.set_days(days);
        });
    };
    let on_date = move |event| {
        // A year that is still being typed has leading zeros.
        let date = Some(event_target_value(&event)).filter(|date| !date.is_empty() && !date.starts_with('0'));
        if date.is_some() {
            say(date, days.get_untracked());
        }
    };
    let on_days = move |event| {
        event_target_value(&event).parse().into_iter().for_each(|days| say(first.get_untracked(), days));
    };
    let option = move |count: u32| {
        let label = if count == 1 { "One day".to_owned() } else { format!("{count} days together") };
        view! { <option value=count prop:selected=move || days.get() == count>{label}</option> }
    };
    view! {
        <fieldset class="import-question import-days">
            <legend>"Days to plan"</legend>
            <div>
                <label class="field">
                    <span>"First day"</span>
                    <input type="date" prop:value=move || first.get().unwrap_or_default() on:change=on_date />
                </label>
                <label class="field">
                    <span>"Number of days"</span>
                    <select on:change=on_days>{(1..=MOST_DAYS).map(option).collect_view()}</select>
                </label>
            </div>
        </fieldset>
    }
}
