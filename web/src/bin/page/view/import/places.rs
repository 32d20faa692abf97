//! The places read so far, on a map where an unknown one or a doubtful address can be put.

use fieldday::Position;
use fieldday::sheets::Doubt;
use fieldday_web::words::count;
use leptos::prelude::*;

use super::kept::{KeptPostcodes, kept_addresses};
use super::step::Step;
use crate::view::map::{Mark, MarkKind, PlaceMap};

#[component]
pub(super) fn Places(step: Step, postcodes: Vec<String>) -> impl IntoView {
    let address = Memo::new(move |_| {
        step.review.read().addresses.iter().find(|it| step.address.read().as_ref() == Some(&it.text)).cloned()
    });
    let marks = Memo::new(move |_| {
        let mark = |&(position, approximate)| Mark { position, approximate, kind: MarkKind::Site };
        let mut marks: Vec<Mark> = step.review.read().places.iter().map(mark).collect();
        if let Some(address) = &*address.read() {
            let candidates =
                address.candidates.iter().zip(1..).map(|(it, number)| (it.position(), MarkKind::Candidate(number)));
            let own = address.position.map(|position| (position, MarkKind::Chosen));
            marks.extend(own.into_iter().chain(candidates).map(|(position, kind)| Mark {
                position,
                approximate: false,
                kind,
            }));
        }
        marks
    });
    let unknown = Memo::new(move |_| {
        let chosen = address.read().as_ref().map(|address| address.text.clone());
        chosen.or_else(|| step.review.read().flaws.iter().find_map(|flaw| flaw.unknown_place.clone()))
    });
    let is_picking = Memo::new(move |_| unknown.read().is_some());
    let has_looked_up = Memo::new(move |_| {
        step.review.read().addresses.iter().any(|it| !it.is_settled && it.doubt != Some(Doubt::NotLookedUp))
    });
    let pick = Callback::new(move |position| {
        if let (Some(place), Position::Earth { lat, lon }) = (unknown.get_untracked(), position) {
            step.change(|import| import.locate(&place, lat, lon));
        }
    });
    let is_far = move || step.review.read().has_far_place;
    let caption = move || match unknown.get() {
        Some(_) if address.read().as_ref().is_some_and(|it| it.is_settled) => {
            "This is remembered for later sheets.".to_owned()
        }
        Some(place) => format!("Click where {place:?} is, or mend its cell."),
        None if is_far() => "Some places are far from the rest. Are lat and lon swapped?".to_owned(),
        None => count(marks.read().len(), "place"),
    };
    view! {
        <figure class="import-places">
            // Each address gets a map of its own, which opens around its candidates.
            {move || match (step.address.track(), is_picking.get()) {
                ((), true) => view! { <PlaceMap marks pick is_close=step.address.read().is_some() /> }.into_any(),
                ((), false) => view! { <PlaceMap marks /> }.into_any(),
            }}
            <figcaption class:asking=move || is_picking.get() || is_far() aria-live="polite">{caption}</figcaption>
            <KeptPostcodes names=postcodes />
            {move || has_looked_up.get().then(kept_addresses)}
        </figure>
    }
}
