//! The first view.

use fieldday_web::examples::Example;
use fieldday_web::words::count;
use leptos::prelude::*;

use super::notices::Notices;
use super::{credits, opening, tour};
use crate::state::Shell;
use crate::widgets::{Icon, Logo};

#[component]
pub(super) fn Welcome(shell: Shell, pick: Callback<()>) -> impl IntoView {
    document().set_title("fieldday");
    let card = move |example: Example| {
        view! {
            <button class="example" on:click=move |_| opening::open_example(shell, example)>
                <strong>{example.title()}</strong>
                <span>{example.story()}</span>
                <small>{size(example)}</small>
            </button>
        }
    };
    let take_tour = move |_| {
        opening::open_example(shell, Example::Heating);
        tour::start();
    };
    view! {
        <main class="welcome">
            <p class="brand"><Logo />"fieldday"</p>
            <h1>"Plan your field crew's day or week"</h1>
            <p class="lead">"Who goes where and when, with proof of how close that is to the best possible plan."</p>
            <Notices shell />
            <div class="drop-zone">
                {Icon::File.view()}
                <p>
                    <strong>"Drop your spreadsheet here"</strong>
                    <small>"Excel, LibreOffice or CSV, with a row for each task. Addresses or towns will do for places. Day and project files open too."</small>
                </p>
                <button class="primary" on:click=move |_| pick.run(())>"Open a file"</button>
                <p class="or"><button class="link" on:click=move |_| super::export::save_template(shell)>"Download a template"</button>" or "<button class="link" on:click=move |_| super::forms::new_day(shell)>"start a new day from nothing"</button></p>
                <p class="privacy">{Icon::Lock.view()}"Your files never leave this computer."</p>
            </div>
            <super::recent::LatestDays shell />
            <h2>"Or try an example"<small>"Synthetic: the firms, people and jobs are made up"</small></h2>
            <div class="examples">{Example::ALL.map(card)}</div>
            <footer>
                <button class="link" on:click=take_tour>"Take the one-minute tour"</button>
                <button class="link quiet" on:click=move |_| credits::show(shell)>"Credits and licences"</button>
            </footer>
        </main>
    }
}

pub(super) fn size(example: Example) -> String {
    let (tasks, technicians) = example.size();
    format!("{} · {}", count(tasks, "task"), count(technicians, "technician"))
}
