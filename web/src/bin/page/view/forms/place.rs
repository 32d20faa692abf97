//! The box for a place, with a small map to click on.

use std::collections::HashSet;

use fieldday::{Day, LocationIndex};
use fieldday_web::form::Address;
use leptos::prelude::*;

use super::fields::Fields;
use super::picker::picker;
use crate::state::addresses;
use crate::view::map::{Mark, MarkKind, PlaceMap};

pub(super) fn place_box(fields: Fields, at: Address) -> AnyView {
    leptos::task::spawn_local(async { drop(addresses::index().await) });
    let (text, shows_map) = (fields.text(at), RwSignal::new(false));
    let place = Memo::new(move |_| fields.form.read_untracked().place(&text.read()).unwrap_or_default());
    let map = move || {
        let known = marks(&untrack(|| fields.store.day()));
        let marks = Signal::derive(move || {
            let chosen = place.read().0.map(|position| Mark { position, approximate: false, kind: MarkKind::Chosen });
            known.iter().copied().chain(chosen).collect::<Vec<_>>()
        });
        view! { <PlaceMap marks pick=Callback::new(move |position| fields.form.write().set_position(at, position)) /> }
    };
    let switch = fields.form.read_untracked().has_map().then(|| {
        let flip = move |_| shows_map.update(|shows| *shows = !*shows);
        view! { <button type="button" aria-pressed=move || shows_map.get().to_string() on:click=flip>"Map"</button> }
    });
    let place_box = view! {
        <div class="place-box">{picker(fields, at)}{switch}</div>
        <small class="remark">{move || place.get().1}</small>
        {move || shows_map.get().then(map)}
    };
    place_box.into_any()
}

fn marks(day: &Day) -> Vec<Mark> {
    let bases: HashSet<_> = day.shifts().flat_map(|shift| [day[shift].start, day[shift].end]).flatten().collect();
    let marks = day.locations().iter().enumerate().filter_map(|(index, place)| {
        let kind = if bases.contains(&LocationIndex(index)) { MarkKind::Base } else { MarkKind::Site };
        Some(Mark { position: place.position?, approximate: place.approximate, kind })
    });
    marks.collect()
}
