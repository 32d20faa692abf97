//! Says where the open day's travel times come from.

use fieldday::TechnicianIndex;
use fieldday::geo::Tracer;
use fieldday_web::roads::{KeptRoads, Source};
use fieldday_web::words::{count, listed, whole};
use leptos::prelude::*;

use super::job::Job;
use crate::state::Store;

const MOST_NAMED: usize = 5;

pub(super) fn standing(store: Store, job: Job) -> impl IntoView {
    let day = untrack(|| store.day());
    let kept = untrack(|| store.with_project(|project| project.attachment(KeptRoads::KEY).cloned()));
    let kept = kept.map(|attachment| KeptRoads::from_attachment(&attachment));
    let crew = day.technicians().len();
    let unmeasured = (0..crew).filter(|&who| Tracer::mode(&day, TechnicianIndex(who)).is_none()).count();
    let summary = match &kept {
        _ if unmeasured == crew => "Travel is estimated from the straight line.".to_owned(),
        Some(kept) => format!("Travel is measured, and the project keeps the roads of {}.", kept.name),
        None => "Travel comes from the day's own table of times.".to_owned(),
    };

    let added = day.locations().iter().filter(|location| location.estimated_travel);
    let mut names: Vec<_> = added.map(|location| location.name.as_ref().unwrap_or(&location.id).clone()).collect();
    let mut gaps = Vec::new();
    if let places @ 1.. = names.len() {
        if places > MOST_NAMED {
            names.splice(MOST_NAMED.., [format!("and {} more", whole(places - MOST_NAMED))]);
        }
        gaps.push(format!("It is only estimated for {} added since: {}.", count(places, "place"), listed(&names)));
    }
    if (1..crew).contains(&unmeasured) {
        gaps.push(format!("It is only estimated for {}.", count(unmeasured, "technician")));
    }

    let has_gaps = !gaps.is_empty();
    let remedy = match kept.filter(|kept| kept.is_whole && (has_gaps || unmeasured > 0)) {
        Some(kept) => {
            let again = move |_| job.measure(Source::Kept(kept.clone()));
            Some(view! { <button class="primary" on:click=again>"Measure again on the kept roads"</button> }.into_any())
        }
        None => {
            has_gaps.then(|| view! { <p>"To measure it, open the extract or ask the server again."</p> }.into_any())
        }
    };
    view! {
        <div class="roads-standing" class:has-gaps=has_gaps>
            <p><strong>{summary}</strong></p>
            {gaps.into_iter().map(|gap| view! { <p>{gap}</p> }).collect_view()}
            {remedy}
        </div>
    }
}
