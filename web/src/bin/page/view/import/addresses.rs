//! How well the street addresses are found, and those that the planner should look at.

use fieldday::Precision;
use fieldday::geo::Match;
use fieldday::sheets::{Address, Doubt};
use fieldday_web::addresses::Index;
use fieldday_web::words::whole;
use leptos::prelude::*;

use super::geocoder::GeocoderForm;
use super::step::Step;

/// The rest come into the list as these are settled.
const LISTED: usize = 100;
const SUGGESTIONS: usize = 4;

#[component]
pub(super) fn Addresses(step: Step) -> impl IntoView {
    let count = move |test: fn(&Address) -> bool| step.review.read().addresses.iter().filter(|it| test(it)).count();
    let is_open = Memo::new(move |_| count(|it| it.doubt.is_some()) > 0);
    let is_rough = Memo::new(move |_| count(|it| it.doubt == Some(Doubt::NotLookedUp)) > 0);
    let heading = move || {
        let (exact, all) = (count(|it| it.precision == Some(Precision::House)), count(|_| true));
        format!("Street addresses found to the door: {} of {}", whole(exact), whole(all))
    };
    // One that is settled stays in the list while it is chosen, so that the choice can be seen and changed.
    let listed = move || {
        let (review, chosen) = (step.review.read(), step.address.read());
        let is_listed = |it: &&Address| it.is_doubtful() || it.is_settled || chosen.as_ref() == Some(&it.text);
        review.addresses.iter().filter(is_listed).take(LISTED).map(|it| it.text.clone()).collect::<Vec<_>>()
    };
    view! {
        <Show when=move || !step.review.read().addresses.is_empty()>
            <section class="import-question import-addresses" class:open=is_open aria-label="Street addresses">
                <h3>{heading}</h3>
                <p hidden=move || !is_rough.get()>
                    "A town or postcode is often kilometres from the door, so the plan is rough. "
                    <strong>"Add files"</strong>" takes an OpenStreetMap extract of your region (.osm.pbf), such as "
                    <a href="https://download.geofabrik.de" target="_blank">"Geofabrik's"</a>
                    ". It finds the doors on this computer, and is needed once."
                </p>
                <ul><For each=listed key=Clone::clone let(text)><Entry step text /></For></ul>
                <Show when=move || is_open.get()><GeocoderForm step /></Show>
            </section>
        </Show>
    }
}

#[component]
fn Entry(step: Step, text: String) -> impl IntoView {
    let text = StoredValue::new(text);
    let address =
        Memo::new(move |_| step.review.read().addresses.iter().find(|it| it.text == *text.read_value()).cloned());
    let is_chosen = Memo::new(move |_| step.address.read().as_ref() == Some(&*text.read_value()));
    let (typed, near) = (RwSignal::new(String::new()), move || address.read().as_ref().and_then(|it| it.position));
    let choice = move |mark: String, found: Match| {
        let is_taken = address.read().as_ref().is_some_and(|it| it.is_settled && it.position == Some(found.position()));
        let take = move |_| step.change(|import| import.locate(&text.read_value(), found.lat, found.lon));
        let precision = (found.precision != Precision::House).then(|| found.precision.to_string());
        view! { <button aria-pressed=is_taken.to_string() on:click=take><b>{mark}</b>{found.label}<small>{precision}</small></button> }
    };
    let candidates = move || {
        let candidates = address.get().into_iter().flat_map(|address| address.candidates);
        candidates.zip(1..).map(|(found, number): (Match, u8)| choice(number.to_string(), found)).collect_view()
    };
    let searched = move || {
        let found = Index::current().map(|index| index.addresses.suggest(&typed.read(), near(), SUGGESTIONS));
        found.into_iter().flatten().map(|found| choice(String::new(), found)).collect_view()
    };
    let toggle = move |_| step.address.set((!is_chosen.get_untracked()).then(|| text.get_value()));
    view! {
        <li>
            <button class="link" aria-expanded=move || is_chosen.get().to_string() on:click=toggle>{text.get_value()}</button>
            " "{move || address.read().as_ref().map(Address::verdict)}
            <Show when=move || is_chosen.get()>
                <div class="candidates">
                    {candidates}
                    <input type="search" hidden=Index::current().is_none() bind:value=typed aria-label="Another address" placeholder="Or search for another" />
                    {searched}
                </div>
            </Show>
        </li>
    }
}
