//! Areas are territories only where the crew and the tasks have the same ones. On its own, an area is a note.

use std::collections::HashSet;

use super::contents::{Contents, Shape};
use super::draft::{Basis, Draft};
use super::relations::{At, columns, share};
use crate::format::sheets::Kind;
use crate::format::sheets::Meaning::*;
use crate::format::sheets::reading::territories_in;

const CREW_SIDE: &[Kind] = &[Kind::Technicians, Kind::TechnicianDetails, Kind::Territories];
const TASK_SIDE: &[Kind] = &[Kind::Tasks, Kind::Sites];
/// All that the header of such a column may say. `Area manager` and `Time zone` say more.
const WORDS: &str = "area/cover/assigned/only/customer/site/name/id/number/'sales/'geographique";
/// A header with one of these means a rule by it.
const PLAIN: &str = "'territory/'territories/'territoire/'territoires";

pub(super) fn find(drafts: &mut [Draft]) {
    let is_area = |draft: &Draft, at: usize, idea: &str| {
        let (cues, is_free) = (&draft.contents[at].cues, draft.bases[at] <= Basis::WeakHeader);
        is_free && matches!(draft.meanings[at], Other | Region) && cues.stated().say(idea) && cues.say_no_more(WORDS)
    };
    let covered = columns(drafts, CREW_SIDE, |draft, at| {
        let contents = &draft.contents[at];
        let is_home = draft.is_place(at) || draft.meanings[at] == Region && draft.has(&[Town, Postcode, Address]);
        draft.meanings[at] == Territories || is_area(draft, at, "area/cover") && (is_list(contents) || !is_home)
    });
    let of_tasks = columns(drafts, TASK_SIDE, |_, _| true);
    let contents = |(table, at): At| &drafts[table].contents[at];
    let names = |at: At| -> HashSet<String> { territories_in(contents(at).distinct.iter().copied()) };
    let (mut found, mut towns) = (Vec::new(), Vec::new());
    for &crew in &covered {
        let (listed, is_stated) = (names(crew), drafts[crew.0].meanings[crew.1] == Territories);
        let is_plain = is_stated || contents(crew).cues.say(PLAIN);
        // An area that everyone has tells nobody apart.
        let is_rule = is_plain || listed.len() > 1 || contents(crew).cues.say("cover/'patch");
        let is_shared = |task: At| {
            let needed = names(task);
            is_rule && share(&needed, &listed).max(share(&listed, &needed)) >= 0.5
        };
        for &(table, at) in &of_tasks {
            let (draft, own) = (&drafts[table], contents((table, at)));
            let is_named = draft.meanings[at] == Territory || is_area(draft, at, "area");
            let is_word = draft.bases[at] == Basis::Open && own.is(Shape::Text) && own.cues.say("!record/contact/note");
            if draft.meanings[at] == Town || is_named && draft.is_place(at) {
                let names_towns = is_list(contents(crew)) || contents(crew).cues.say("cover");
                towns.extend((names_towns && is_shared((table, at))).then_some((crew, Territories)));
            } else if is_named && is_plain && own.cues.say(PLAIN)
                || (is_named || is_stated && is_word) && is_shared((table, at))
            {
                found.push((!is_named, [(crew, Territories), ((table, at), Territory)]));
            }
        }
    }
    // A column that is called an area comes before one that only has the same values.
    found.sort_by_key(|&(is_unnamed, _)| is_unnamed);
    let found: Vec<_> = found.into_iter().flat_map(|(_, pair)| pair).chain(towns).collect();
    let is_alone = |draft: &Draft, at: usize| draft.meanings[at] == Territory && draft.bases[at] != Basis::Chosen;
    for (table, at) in columns(drafts, TASK_SIDE, is_alone) {
        if !found.contains(&((table, at), Territory)) {
            drafts[table].release(at);
        }
    }
    for ((table, at), meaning) in found {
        if drafts[table].meanings[at] != meaning {
            drafts[table].infer(at, meaning);
        }
    }
}

fn is_list(contents: &Contents) -> bool {
    contents.share(|text| territories_in([text]).len() > 1) > 0.0
}

impl Draft<'_> {
    /// Whether a column has the towns by which its rows are to be placed.
    fn is_place(&self, at: usize) -> bool {
        matches!(self.kind, Some(Kind::Tasks | Kind::Technicians | Kind::Sites))
            && self.meanings[at] == Other
            && !self.has_filled(&[Latitude, Coordinates, X, Town, Site])
            && self.contents[at].share_of_towns(&[]) > 0.6
    }
}
