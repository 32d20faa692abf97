//! The advanced settings: how the next runs solve.

use fieldday::Method;
use fieldday_web::protocol::MOST_SOLVERS;
use leptos::prelude::*;
use web_sys::SubmitEvent;

use crate::state::{Shell, Tuning};
use crate::widgets::Dialog;

pub(super) fn show(shell: Shell) {
    shell.show_dialog(move |close| view! { <Advanced shell close /> });
}

#[component]
fn Advanced(shell: Shell, close: Callback<()>) -> impl IntoView {
    let Tuning { settings, workers } = shell.tuning.get_untracked();
    let (method, seed) = (RwSignal::new(settings.method), RwSignal::new(settings.seed.to_string()));
    let (workers, fault) = (RwSignal::new(workers), RwSignal::new(None));
    let on_submit = move |event: SubmitEvent| {
        event.prevent_default();
        let Ok(seed) = seed.get_untracked().trim().parse() else {
            return fault.set(Some("The seed is a whole number that is not negative, such as 7."));
        };
        let mut settings = settings;
        (settings.method, settings.seed) = (method.get_untracked(), seed);
        shell.tuning.set(Tuning { settings, workers: workers.get_untracked() });
        close.run(());
    };
    let method_option = move |&offered: &Method| {
        let label = format!("{offered}: {}", offered.description());
        view! { <option value=offered.name() selected={offered == settings.method}>{label}</option> }
    };
    let workers_option = move |count: usize| {
        view! { <option value=count selected={workers.get_untracked() == Some(count)}>{count}</option> }
    };
    view! {
        <Dialog title="Advanced settings" close width=460>
            <p>
                "These are for comparing methods: auto suits every day. They hold from the next run until the page is "
                "reloaded. Each run goes on from the plan on screen."
            </p>
            <form id="advanced" class="stacked" on:submit=on_submit>
                <label class="field">
                    <span>"Method"</span>
                    <select autofocus on:change=move |event| method.set(event_target_value(&event).parse().unwrap_or_default())>
                        {Method::ALL.iter().map(method_option).collect_view()}
                    </select>
                </label>
                <label class="field"><span>"Seed"</span><input bind:value=seed inputmode="numeric" /></label>
                <label class="field">
                    <span>"Most workers"</span>
                    <select on:change=move |event| workers.set(event_target_value(&event).parse().ok())>
                        <option value="">"As suits this computer"</option>
                        {(1..=MOST_SOLVERS).map(workers_option).collect_view()}
                    </select>
                </label>
                {move || fault.get().map(|why| view! { <p class="fault" role="alert">{why}</p> })}
            </form>
            <div class="actions">
                <button on:click=move |_| close.run(())>"Cancel"</button>
                <button class="primary" form="advanced">"Save"</button>
            </div>
        </Dialog>
    }
}
