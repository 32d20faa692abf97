//! Meanings that show only between tables: references to sites and job types, skills, loads and people.

use std::collections::HashSet;

use super::contents::{Contents, Names, Shape};
use super::draft::{Basis, Draft};
use crate::format::sheets::Kind;
use crate::format::sheets::Meaning::{self, *};
use crate::format::sheets::header::{Cues, skill_name};
use crate::format::sheets::reading::without_level;
use crate::format::sheets::value::{entries, folded, joined};

/// This many of a column's distinct values are searched for skills.
const MOST_VALUES: usize = 500;
const CREW_SIDE: &[Kind] = &[Kind::Technicians, Kind::Skills];
const TASK_SIDE: &[Kind] = &[Kind::Tasks, Kind::JobTypes];

/// A table's position among the drafts, and a column's in it.
pub(super) type At = (usize, usize);

impl Draft<'_> {
    /// Its column that names the rows of `other`, by that table's column `key`.
    pub(super) fn reference_to(&self, other: &Draft, key: usize) -> Option<usize> {
        let target = &other.contents[key];
        let keys: HashSet<String> = target.distinct.iter().map(|text| folded(text)).collect();
        let is_related = |it: &Contents| {
            let mut names = other.table.names().map(Cues::of);
            it.cues.share_a_word(&target.cues) || names.any(|name| it.cues.share_a_word(&name))
        };
        // Small numbers are ids of everything.
        let refers = |it: &Contents| {
            it.share(|text| keys.contains(&folded(text))) >= 0.5 && (!it.is(Shape::Number) || is_related(it))
        };
        let may_refer = |at: usize| {
            matches!(self.meanings[at], Other | Site | Name | JobType | Skills | Grade) || self.bases[at] == Basis::Open
        };
        (0..self.meanings.len()).find(|&at| may_refer(at) && refers(&self.contents[at]))
    }
}

/// Finds the columns that name sites, job types and grades.
pub(super) fn references(drafts: &mut [Draft]) {
    // A grade is only a note unless a table of rates lists it.
    let grades =
        columns(drafts, Kind::ALL, |draft, at| draft.meanings[at] == Grade && draft.bases[at] != Basis::Chosen);
    grades.into_iter().for_each(|(table, at)| drafts[table].release(at));
    for (kind, meaning) in [(Kind::JobTypes, JobType), (Kind::Sites, Site), (Kind::Rates, Grade)] {
        for target in (0..drafts.len()).filter(|&at| drafts[at].kind == Some(kind)).collect::<Vec<_>>() {
            for from in 0..drafts.len() {
                let (own, other) = (&drafts[from], &drafts[target]);
                let is_settled = own.has_filled(&[Site, Latitude, Coordinates, Address, Town]) && meaning == Site;
                let may_be_key = |&key: &usize| {
                    matches!(other.meanings[key], Id | Name) || !other.has(&[Id]) && other.contents[key].is_unique()
                };
                let keys = (0..other.meanings.len())
                    .filter(|_| !is_settled && matches!(own.kind, Some(Kind::Tasks | Kind::Technicians)));
                let Some((key, at)) =
                    keys.filter(may_be_key).find_map(|key| Some((key, own.reference_to(other, key)?)))
                else {
                    continue;
                };
                // A trade that sets the rate is still a skill.
                if meaning == Grade && own.meanings[at] != Other {
                    continue;
                }
                let guessed =
                    own.columns(meaning).filter(|&other| own.bases[other] == Basis::Cells).collect::<Vec<_>>();
                guessed.into_iter().for_each(|other| drafts[from].release(other));
                drafts[from].infer(at, meaning);
                if !drafts[target].has(&[Id]) {
                    drafts[target].infer(key, Id);
                }
            }
        }
    }
}

/// Technicians go by their names, unless other tables call them by a code in a further column.
pub(super) fn crew_codes(drafts: &mut [Draft], names: &Names) {
    for table in (0..drafts.len()).filter(|&at| drafts[at].kind == Some(Kind::Technicians)).collect::<Vec<_>>() {
        let crew = &drafts[table];
        let Some(name) = crew.columns(Id).next().filter(|&at| crew.bases[at] != Basis::Chosen && !crew.has(&[Name]))
        else {
            continue;
        };
        let is_used = |&key: &usize| {
            let codes: HashSet<String> = crew.contents[key].distinct.iter().map(|text| folded(text)).collect();
            let mut columns = drafts.iter().filter(|it| it.kind == Some(Kind::Tasks)).flat_map(|it| it.contents);
            columns.any(|it| {
                it.cues.say("technician/ban/only/prefer/assigned") && it.names(&codes) && !it.names(&names.crew)
            })
        };
        let key = crew.free().filter(|&at| at <= name + 1 && crew.contents[at].is_unique()).find(is_used);
        if let Some(key) = key {
            drafts[table].infer(name, Name);
            drafts[table].infer(key, Id);
        }
    }
}

/// Whatever a firm calls its crew, a count of them beside a task is how many it needs.
pub(super) fn people(drafts: &mut [Draft]) {
    let keys = columns(drafts, &[Kind::Technicians], |draft, at| matches!(draft.meanings[at], Id | Name));
    let is_count = |draft: &Draft, at: usize| {
        let contents = &draft.contents[at];
        draft.bases[at] == Basis::Open
            && contents.is(Shape::Count)
            && contents.usual_number() <= 3.0
            && contents.cues.say("!id/reference/level/record")
            && keys.iter().any(|&(table, key)| contents.cues.share_a_word(&drafts[table].contents[key].cues))
    };
    for (table, at) in columns(drafts, TASK_SIDE, is_count) {
        drafts[table].infer(at, People);
    }
}

/// The skills that a column's cells may name, folded.
pub(super) fn skills_in(contents: &Contents) -> HashSet<String> {
    let listed =
        contents.distinct.iter().take(MOST_VALUES).filter(|_| contents.is(Shape::Text)).flat_map(|text| entries(text));
    listed.flat_map(joined).map(|entry| folded(without_level(entry).0)).collect()
}

fn tick_names(contents: &Contents) -> [String; 2] {
    [folded(contents.header.trim_end_matches('?')), folded(&skill_name(contents.header))]
}

pub(super) fn share(of: &HashSet<String>, among: &HashSet<String>) -> f64 {
    of.intersection(among).count() as f64 / of.len().max(1) as f64
}

pub(super) fn columns(drafts: &[Draft], kinds: &[Kind], is_so: impl Fn(&Draft, usize) -> bool) -> Vec<At> {
    let tables = drafts.iter().enumerate().filter(|(_, draft)| draft.kind.is_some_and(|kind| kinds.contains(&kind)));
    let all = tables.flat_map(|(table, draft)| (0..draft.meanings.len()).map(move |at| (table, at)));
    all.filter(|&(table, at)| is_so(&drafts[table], at)).collect()
}

/// The skills that the tables of these kinds are known to name.
pub(super) fn known_skills(drafts: &[Draft], kinds: &[Kind]) -> HashSet<String> {
    let of = |meaning| columns(drafts, kinds, move |draft, at| draft.meanings[at] == meaning).into_iter();
    let listed = of(Skills).flat_map(|(table, at)| skills_in(&drafts[table].contents[at]));
    listed.chain(of(SkillTick).flat_map(|(table, at)| tick_names(&drafts[table].contents[at]))).collect()
}

/// A column that shares its values with one of the crew's, or with the headers of their ticks, holds skills.
pub(super) fn skills(drafts: &mut [Draft]) {
    let may_list = |draft: &Draft, at: usize| {
        let is_open = draft.bases[at] == Basis::Open
            || matches!(draft.meanings[at], JobType | Grade)
            || draft.meanings[at] == Name && draft.bases[at] == Basis::WeakHeader;
        draft.meanings[at] == Skills || is_open && draft.contents[at].cues.say("!record/contact/status | skill")
    };
    let may_tick = |draft: &Draft, at: usize| {
        let is_open = draft.bases[at] <= Basis::WeakHeader
            || !matches!(draft.meanings[at], Status | Leave | Rota | People)
                && draft.bases[at] == Basis::Cells
                && draft.contents[at].is(Shape::Flag);
        let contents = &draft.contents[at];
        draft.meanings[at] == SkillTick
            || is_open
                && (contents.is(Shape::Tick)
                    || contents.is(Shape::Date)
                    || contents.filled == 0 && draft.meanings[at] == Other)
    };
    let contents = |(table, at): At| &drafts[table].contents[at];
    let with_skills = |at: At| Some((at, skills_in(contents(at)))).filter(|(_, skills)| !skills.is_empty());
    let lists = |kinds| columns(drafts, kinds, may_list).into_iter().filter_map(with_skills).collect::<Vec<_>>();
    let (crew_lists, task_lists) = (lists(CREW_SIDE), lists(TASK_SIDE));
    let (crew_ticks, task_ticks) = (columns(drafts, CREW_SIDE, may_tick), columns(drafts, TASK_SIDE, may_tick));
    let ticked = |ticks: &[At]| -> HashSet<String> { ticks.iter().flat_map(|&at| tick_names(contents(at))).collect() };
    let is_stated = |(table, at): At| drafts[table].meanings[at] == Skills;
    let is_list = |at: At| contents(at).share(|text| entries(text).flat_map(joined).nth(1).is_some()) > 0.0;

    let crew_lists: Vec<_> = crew_lists
        .into_iter()
        .filter(|&(at, _)| {
            // Where someone lives, or is just now, does not limit where they go.
            let is_place = || contents(at).share_of_towns(&[]) >= 0.6 || contents(at).cues.say("home/scheduled !skill");
            // The comma in `Plano, TX` makes no list.
            let are_towns = || contents(at).distinct.iter().all(|it| it.ends_with(char::is_uppercase)) && is_place();
            is_stated(at) || if is_list(at) { !are_towns() } else { !is_place() }
        })
        .collect();
    // Teams, managers and branches are shared too. Single values are skills only if one side's header hints at it.
    let hints =
        |at: At| is_stated(at) || contents(at).cues.say("skill/trade/required/'need/'needs/'role/'does/'discipline");
    let is_hinted =
        |skills: &HashSet<String>| task_lists.iter().any(|(at, needed)| hints(*at) && !needed.is_disjoint(skills));
    let crew_lists: Vec<_> =
        crew_lists.into_iter().filter(|(at, skills)| is_list(*at) || hints(*at) || is_hinted(skills)).collect();
    let is_spare = |&(table, at): &At| {
        !hints((table, at)) && drafts[table].meanings[at] != JobType && drafts[table].has_filled(&[Skills])
    };
    let offered: HashSet<String> =
        crew_lists.iter().flat_map(|(_, skills)| skills.clone()).chain(ticked(&crew_ticks)).collect();
    // One value in every row, such as a state, tells no task from another.
    let is_everywhere = |at: At| {
        let rows = drafts[at.0].table.rows.len();
        contents(at).distinct.len() == 1
            && contents(at).filled == rows
            && rows > 3
            && contents(at).cues.say("!skill/required")
    };
    let is_needed = |(at, skills): &&(At, HashSet<String>)| {
        is_stated(*at)
            || share(skills, &offered) >= 0.5 && !is_everywhere(*at)
            || contents(*at).cues.say("skill !number/id/type") && !offered.is_empty() && !contents(*at).is_unique()
    };
    let task_lists: Vec<_> = task_lists.iter().filter(is_needed).filter(|(at, _)| !is_spare(at)).collect();
    // Numbers under one header on both sides may be zones or teams, which are no levels.
    let is_shared = |&&at: &&At| tick_names(contents(at)).iter().any(|name| offered.contains(name));
    let is_grid = task_ticks.iter().filter(is_shared).count() > 1;
    let is_tick = |at: At| {
        contents(at).is(Shape::Flag)
            || contents(at).cues.say("level/least/skill/required")
            || is_grid && !contents(at).is(Shape::Date) && contents(at).cues.say("!area/id/team/number")
    };
    let is_offered = |&at: &At| is_tick(at) && is_shared(&&at);
    let task_ticks: Vec<At> = task_ticks.iter().copied().filter(is_offered).collect();
    let needed: HashSet<String> =
        task_lists.iter().flat_map(|(_, skills)| skills.clone()).chain(ticked(&task_ticks)).collect();

    let mut found: Vec<(At, Meaning)> = task_ticks.into_iter().map(|at| (at, SkillTick)).collect();
    let is_held = |(_, skills): &&(At, HashSet<String>)| share(skills, &needed).max(share(&needed, skills)) >= 0.3;
    found.extend(crew_lists.iter().filter(is_held).filter(|(at, _)| !is_spare(at)).map(|&(at, _)| (at, Skills)));
    let is_asked = |at: At| tick_names(contents(at)).iter().any(|name| needed.contains(name));
    for grid in crew_ticks.chunk_by(|one, next| (one.0, one.1 + 1) == *next) {
        let is_grid = grid.iter().any(|&at| is_asked(at));
        let is_skill = |&&at: &&At| {
            is_asked(at)
                || contents(at).is(Shape::Flag)
                    && (is_grid || contents(at).cues.say("skill"))
                    && drafts[at.0].meanings[at.1] == Other
        };
        found.extend(grid.iter().filter(is_skill).map(|&at| (at, SkillTick)));
    }
    let has_types = drafts.iter().any(|draft| draft.kind == Some(Kind::JobTypes));
    for &((table, at), ref skills) in task_lists {
        // A job type stays one where it has more to set than a skill that someone has.
        let sets_more = has_types || !drafts[table].has(&[Duration]) || share(skills, &offered) < 1.0;
        let is_type =
            drafts[table].meanings[at] == JobType || drafts[table].contents[at].cues.say("task/work/service !skill");
        found.push(((table, at), if is_type && sets_more { JobType } else { Skills }));
    }
    for ((table, at), meaning) in found {
        drafts[table].infer(at, meaning);
    }
    let is_level = |draft: &Draft, at: usize| {
        let follows_skill = at.checked_sub(1).is_some_and(|left| draft.meanings[left] == Skills);
        follows_skill
            && draft.bases[at] == Basis::Open
            && draft.contents[at].is(Shape::Tick)
            && draft.contents[at].cues.say("level !'rating/customer | level least/skill/required")
    };
    columns(drafts, Kind::ALL, is_level).into_iter().for_each(|(table, at)| _ = drafts[table].infer(at, Level));
}

/// A load and a capacity count only together, and a word that their headers share can show the one that is missing.
pub(super) fn loads(drafts: &mut [Draft]) {
    let numbers = |kinds, meaning| {
        columns(drafts, kinds, move |draft, at| {
            let is_open =
                draft.bases[at] == Basis::Open || draft.meanings[at] == MaxTasks && draft.bases[at] == Basis::Cells;
            draft.meanings[at] == meaning
                || is_open
                    && draft.contents[at].is(Shape::Number)
                    && draft.contents[at].cues.say("!record/contact/id/area")
        })
    };
    let (loads, capacities) = (numbers(TASK_SIDE, Load), numbers(&[Kind::Technicians], Capacity));
    let (cues, meaning) =
        (|(table, at): At| &drafts[table].contents[at].cues, |(table, at): At| drafts[table].meanings[at]);
    let unit = |(table, at): At| drafts[table].contents[at].header.split_once('(').map(|(_, unit)| folded(unit));
    let usual = |(table, at): At| drafts[table].contents[at].usual_number();
    let is_pair = |&(load, capacity): &(At, At)| {
        let is_limit = meaning(capacity) != Other
            || meaning(load) == Load
            || cues(capacity).say("most/vehicle/technician/'stock")
            || usual(capacity) >= 2.0 * usual(load) && cues(capacity).say("!level/skill/team");
        is_limit
            && (cues(load).share_a_word(cues(capacity)) || unit(load).is_some() && unit(load) == unit(capacity))
            && cues(load).say("!timed/money/hour/minute/time/distance/price/cost")
    };
    let pair = loads.iter().flat_map(|&load| capacities.iter().map(move |&capacity| (load, capacity))).find(is_pair);
    for ((table, at), meaning) in pair.into_iter().flat_map(|(load, capacity)| [(load, Load), (capacity, Capacity)]) {
        drafts[table].infer(at, meaning);
    }
    if !drafts.iter().any(|draft| draft.has(&[Capacity])) {
        let idle =
            columns(drafts, TASK_SIDE, |draft, at| draft.meanings[at] == Load && draft.bases[at] == Basis::Cells);
        idle.into_iter().for_each(|(table, at)| drafts[table].release(at));
    }
}
