//! Tells what each table lists: by its name, by its columns, or by what it says of the other tables' rows.

use std::cmp::Reverse;

use super::contents::{Names, Shape};
use super::draft::{Basis, Draft, PLACES};
use crate::format::sheets::Kind;
use crate::format::sheets::Meaning::{self, *};
use crate::format::sheets::header::{Cues, name_words, nouns};
use crate::format::sheets::reading::{is_setting, other_names};
use crate::format::sheets::value::folded;

/// Gives a kind to each table, but for those whose kind the planner has chosen. Returns the names of their rows.
pub(super) fn classify(drafts: &mut [Draft]) -> Names {
    let nobody = Names::default();
    let open: Vec<usize> = (0..drafts.len()).filter(|&at| !drafts[at].table.is_kind_chosen).collect();
    for &at in &open {
        let (by_name, by_columns) = (by_name(&drafts[at]), by_columns(&drafts[at]));
        let is_unseen = drafts[at].table.is_hidden && by_name.is_none() && by_columns != Some(Kind::Sites);
        drafts[at].kind = by_name.or(by_columns).filter(|_| !is_unseen);
    }
    let seen: Vec<usize> = open.iter().copied().filter(|&at| !drafts[at].table.is_hidden).collect();
    // A table that is named as the crew is taken for it, even beside one that only has the crew's columns.
    let has_named_crew = drafts
        .iter()
        .any(|it| it.kind == Some(Kind::Technicians) && (it.table.is_kind_chosen || by_name(it).is_some()));
    let named = seen.iter().filter(|_| !has_named_crew).filter_map(|&at| Some((named_as_crew(&drafts[at])?, at))).max();
    named.inspect(|&(_, at)| drafts[at].kind = Some(Kind::Technicians));
    promote(drafts, &seen, Kind::Tasks, merit_as_tasks);
    promote(drafts, &seen, Kind::Technicians, merit_as_crew);
    for draft in drafts.iter_mut() {
        draft.kind.inspect(|&kind| *draft = draft.trial(kind, &nobody));
    }
    // The table that says the least is the first to be taken for a remark on another.
    let mut doubtful = open;
    doubtful.sort_by_key(|&at| {
        let draft = &drafts[at];
        (
            by_name(draft).is_some() || says(draft, "technician !skill/shift/available"),
            !has_header(draft, "from"),
            draft.table.rows.len(),
            draft.meanings.len(),
        )
    });
    for at in doubtful {
        let others: Vec<&Draft> = drafts.iter().filter(|it| it.table.headers() != drafts[at].table.headers()).collect();
        let names = names(&others);
        if let Some(kind) = relation(&drafts[at], &others, &names) {
            drafts[at] = drafts[at].trial(kind, &names);
        }
    }
    names(&drafts.iter().collect::<Vec<_>>())
}

fn names(drafts: &[&Draft]) -> Names {
    let keys = |kind| drafts.iter().filter(move |draft| draft.kind == Some(kind)).flat_map(|draft| draft.keys());
    let first_names =
        drafts.iter().flat_map(|draft| draft.columns(FirstName).flat_map(|at| &draft.contents[at].distinct));
    let crew = keys(Kind::Technicians).flat_map(|name| other_names(&name).into_iter().chain([name]));
    Names {
        crew: crew.chain(first_names.map(|name| folded(name))).collect(),
        tasks: keys(Kind::Tasks).collect(),
        sites: keys(Kind::Sites).collect(),
    }
}

fn says(draft: &Draft, pattern: &str) -> bool {
    draft.table.names().any(|name| Cues::of(name).say(pattern))
}

fn has_header(draft: &Draft, pattern: &str) -> bool {
    draft.contents.iter().any(|contents| contents.cues.say(pattern))
}

fn by_headers<'a>(draft: &Draft<'a>, kind: Kind) -> Draft<'a> {
    Draft::new(draft.table, draft.contents, Some(kind), &Names::default())
}

/// The kinds that a name suggests, and whether it says nothing else.
fn suggested(name: &str) -> (Vec<Kind>, bool) {
    let words = name_words(name);
    let says = |kind: Kind| nouns(kind).iter().any(|noun| words.contains(noun));
    let kinds: Vec<Kind> = match (words.contains(&"unavailable"), says(Kind::Tasks), says(Kind::Technicians)) {
        (true, true, false) => vec![Kind::TasksUnavailable],
        (true, _, true) => vec![Kind::TechniciansUnavailable],
        (true, ..) => vec![Kind::TechniciansUnavailable, Kind::TasksUnavailable],
        (false, false, false) if words.contains(&"home") => return (vec![Kind::Sites], false),
        _ => [Kind::Tasks, Kind::Technicians, Kind::Sites].into_iter().filter(|&kind| says(kind)).collect(),
    };
    let is_noun = |word: &&str| kinds.iter().any(|&kind| nouns(kind).contains(word));
    let is_all = words.iter().all(|word| is_noun(word) || ["filler", "digit", "day"].contains(word));
    let is_sure = is_all && (kinds.len() == 1 || words.contains(&"unavailable"));
    (kinds, is_sure)
}

/// A name that says just a kind is believed, so that a missing column is asked for. Any other needs the columns too.
fn by_name(draft: &Draft) -> Option<Kind> {
    draft.table.names().find_map(|name| {
        let (kinds, is_sure) = suggested(name);
        let suited = kinds.iter().copied().find(|&kind| has_needed(&by_headers(draft, kind)));
        suited.or(kinds.first().copied().filter(|&kind| is_sure && by_headers(draft, kind).known() >= 2))
    })
}

fn has_needed(draft: &Draft) -> bool {
    let has = |any: &[Meaning]| draft.has(any);
    match draft.kind {
        Some(Kind::Tasks) => has(&[Duration]) && has(PLACES),
        Some(Kind::Technicians) => has(&[Id]) && draft.has_hours(),
        Some(Kind::Sites) => has(&[Id, Postcode, Town]) && has(&[Latitude, Coordinates, X]),
        Some(Kind::TechniciansUnavailable) => has(&[Technician]),
        Some(Kind::TasksUnavailable) => has(&[Task]) && has(&[From, To, Hours]),
        Some(Kind::Links) => has(&[First]) && has(&[Then, Group]) || has(&[Task]) && has(&[After, Group]),
        Some(Kind::JobTypes) => has(&[Duration, Skills, Value, Priority, People]),
        Some(Kind::Skills) => has(&[Technician, Task]),
        Some(Kind::Shifts) => has(&[Technician]) && draft.has_hours(),
        Some(Kind::Travel) => has(&[Profile]) && has(&[Speed]),
        Some(Kind::Settings) => has(&[Setting]) && has(&[SettingValue]),
        Some(Kind::TechnicianDetails) => has(&[Technician]) && draft.known() >= 2,
        Some(Kind::Territories) => has(&[Technician]) && has(&[Territories]),
        Some(Kind::Rates) => has(&[Id]) && has(&[CostPerHour, CostPerKm]),
        Some(Kind::TotalHours) => has(&[Technician]) && has(&[TotalContracted, TotalMaxDuty]),
        None => false,
    }
}

fn by_columns(draft: &Draft) -> Option<Kind> {
    let suits = |read: &Draft| {
        let is_short = read.kind != Some(Kind::TasksUnavailable) || read.known() + 1 >= read.meanings.len();
        is_short && has_needed(read)
    };
    let kinds = [
        Kind::Tasks,
        Kind::Technicians,
        Kind::Sites,
        Kind::TasksUnavailable,
        Kind::Links,
        Kind::Travel,
        Kind::Settings,
    ];
    // Sites may have opening hours, but a table with hours is more likely the crew.
    let known = |read: &Draft| {
        read.known() - usize::from(read.kind == Some(Kind::Sites) && read.has(&[EarliestStart, OpeningHours]))
    };
    kinds.into_iter().map(|kind| by_headers(draft, kind)).filter(suits).min_by_key(|read| Reverse(known(read)))?.kind
}

/// A day needs tasks and a crew, so where no table is of such a `kind`, the one with the most `merit` is.
fn promote<T: Ord>(drafts: &mut [Draft], open: &[usize], kind: Kind, merit: fn(&Draft, &[Draft]) -> Option<T>) {
    if drafts.iter().all(|draft| draft.kind != Some(kind)) {
        let merits = open.iter().rev().filter_map(|&at| Some((at, merit(&drafts[at], drafts)?)));
        merits.max_by(|one, other| one.1.cmp(&other.1)).inspect(|&(at, _)| drafts[at].kind = Some(kind));
    }
}

fn named_as_crew(draft: &Draft) -> Option<(bool, bool, usize)> {
    let is_named = says(draft, "technician/team/vehicle !unavailable/task/service");
    let trial = (is_named && by_name(draft).is_none()).then(|| draft.trial(Kind::Technicians, &Names::default()))?;
    let has_durations =
        by_headers(draft, Kind::Tasks).columns(Duration).any(|at| draft.contents[at].cues.say("duration !shift"));
    (trial.has(&[Id, Name]) && !has_durations).then(|| (trial.has_hours(), !says(draft, "skill"), trial.known()))
}

fn merit_as_tasks(draft: &Draft, all: &[Draft]) -> Option<(bool, bool, bool, usize)> {
    let trial = draft.trial(Kind::Tasks, &Names::default());
    let has_duration = trial.columns(Duration).any(|at| trial.bases[at] != Basis::Open);
    let (is_placed, is_named) = (trial.has(PLACES), says(draft, "task/work/service/customer !type/unavailable"));
    let is_the_crew =
        draft.kind == Some(Kind::Technicians) && all.iter().filter(|it| it.kind == draft.kind).count() == 1;
    let is_free = match by_name(draft) {
        Some(Kind::Sites) => has_duration,
        Some(_) => false,
        None if is_the_crew => (has_duration || is_named) && !says(draft, "technician/team/vehicle"),
        None => true,
    };
    let is_likely = trial.known() >= 2 && (is_placed || has_duration || is_named);
    (is_free && is_likely).then_some((is_placed, has_duration || is_named, is_named, draft.table.rows.len()))
}

fn merit_as_crew(draft: &Draft, all: &[Draft]) -> Option<(bool, bool, usize)> {
    let tasks: Vec<&Draft> = all.iter().filter(|it| it.kind == Some(Kind::Tasks)).collect();
    let is_free = by_name(draft).is_none() && draft.kind != Some(Kind::Tasks);
    let trial = is_free.then(|| draft.trial(Kind::Technicians, &Names::default()))?;
    let key = trial.columns(Id).chain(trial.columns(Name)).next()?;
    let is_other = |name: &str| Cues::of(name).stated().say("site/home/customer/unavailable/type");
    if draft.table.names().any(is_other) {
        return None;
    }
    let is_named = draft.contents[key].cues.say("technician/team/vehicle");
    // Sites with opening hours are named by tasks that have no other place.
    let is_site = tasks.iter().any(|tasks| {
        tasks.reference_to(draft, key).is_some_and(|at| 2 * tasks.contents[at].filled > tasks.table.rows.len())
            && !tasks.trial(Kind::Tasks, &Names::default()).has(&[Latitude, Town, Address, Postcode])
    });
    (is_named || (trial.has_hours() || trial.has(&[Skills]) && trial.has(PLACES)) && !is_site)
        .then(|| (trial.has_hours(), is_named, trial.known()))
}

/// The kind of a table that says more about the rows of `others`.
fn relation(draft: &Draft, others: &[&Draft], names: &Names) -> Option<Kind> {
    let of = |kind| others.iter().filter(move |other| other.kind == Some(kind));
    let suits = |kind| has_needed(&draft.trial(kind, names));
    let is_named_by = |kinds: &[Kind]| {
        let mut keys = (0..draft.meanings.len()).filter(|&key| draft.contents[key].is_unique()).take(3);
        keys.any(|key| kinds.iter().flat_map(|&kind| of(kind)).any(|other| other.reference_to(draft, key).is_some()))
    };
    let lists = |known| {
        draft
            .contents
            .iter()
            .take(3)
            .any(|it| it.names(known) && (!it.is(Shape::Number) || it.cues.say("id/technician/task")))
    };
    let is_placed = || draft.trial(Kind::Sites, names).has(PLACES);
    let has_rates = || !draft.table.is_hidden && !has_header(draft, "duration") && suits(Kind::Rates) && !is_placed();
    let is_stated = by_name(draft).is_some();
    match draft.kind {
        Some(Kind::Tasks) if !draft.has(PLACES) && is_named_by(&[Kind::Tasks]) && suits(Kind::JobTypes) => {
            Some(Kind::JobTypes)
        }
        Some(Kind::Technicians) if lists(&names.crew) => {
            about_crew(draft, of(Kind::Technicians).any(|it| it.has_hours()), names)
        }
        Some(Kind::Technicians) if !is_stated && of(Kind::Technicians).count() > 0 && is_placed() => {
            is_named_by(&[Kind::Technicians, Kind::Tasks]).then_some(Kind::Sites)
        }
        Some(Kind::Technicians)
            if !is_stated && lists(&names.tasks) && has_header(draft, "from") && !has_header(draft, "technician") =>
        {
            (draft.meanings.len() <= 4).then_some(Kind::TasksUnavailable)
        }
        Some(_) => None,
        None if lists(&names.crew) && !draft.table.is_hidden => {
            about_crew(draft, of(Kind::Technicians).any(|it| it.has_hours()), names)
        }
        None if suits(Kind::Links) && (lists(&names.tasks) || says(draft, "link")) => Some(Kind::Links),
        None if lists(&names.tasks) && draft.trial(Kind::Skills, names).has(&[Skills]) && !is_placed() => {
            Some(Kind::Skills)
        }
        None if is_named_by(&[Kind::Technicians]) && has_rates() => Some(Kind::Rates),
        None if is_named_by(&[Kind::Tasks]) && suits(Kind::JobTypes) && !is_placed() => Some(Kind::JobTypes),
        None if is_named_by(&[Kind::Tasks, Kind::Technicians]) && is_placed() => Some(Kind::Sites),
        None if draft.table.is_hidden => None,
        None if draft.meanings.len() <= 3 && suits(Kind::Travel) => Some(Kind::Travel),
        None => {
            let has_setting = draft.table.rows.iter().take(50).any(|row| is_setting(row.text(0), row.text(1)));
            let is_called_so = says(draft, "setting") && has_header(draft, "setting");
            ((2..=4).contains(&draft.meanings.len()) && (has_setting || is_called_so)).then_some(Kind::Settings)
        }
    }
}

/// Rows about technicians whom another table lists are their shifts, their absences or their skills.
fn about_crew(draft: &Draft, crew_has_hours: bool, names: &Names) -> Option<Kind> {
    let shifts = draft.trial(Kind::Shifts, names);
    let is_leave = says(draft, "unavailable") || has_header(draft, "unavailable !out | 'reason/'motif");
    let is_rota = !crew_has_hours || shifts.has(&[Rota]) || says(draft, "shift/available/'rota/'roster/hour");
    let is_grid = draft.contents.iter().filter(|it| it.is(Shape::Tick)).count() >= 2;
    let has_skills = draft.trial(Kind::Skills, names).has(&[Skills]);
    let details = draft.trial(Kind::TechnicianDetails, names);
    // Hours of one figure look like the levels of a grid.
    let has_pay = details.has(&[CostPerHour, CostPerKm, Contracted, MaxDuty, Commute]);
    let has_only_areas = details.meanings.iter().all(|it| matches!(it, Other | Technician | Territories));
    match () {
        () if has_needed(&by_headers(draft, Kind::TotalHours)) => Some(Kind::TotalHours),
        () if is_leave => Some(Kind::TechniciansUnavailable),
        () if has_needed(&shifts) && is_rota && (crew_has_hours || !has_skills) => Some(Kind::Shifts),
        () if draft.kind.is_some() && draft.has_hours() => {
            (by_name(draft).is_none() && !has_skills).then_some(Kind::TechniciansUnavailable)
        }
        () if has_only_areas
            && !has_skills
            && draft.meanings.len() <= 4
            && has_needed(&draft.trial(Kind::Territories, names)) =>
        {
            Some(Kind::Territories)
        }
        () if (has_skills || is_grid && !has_pay || says(draft, "skill")) && !draft.has(PLACES) => Some(Kind::Skills),
        () => {
            let has_one_row_each = details.columns(Technician).any(|at| draft.contents[at].is_unique());
            (has_one_row_each && has_needed(&details) && !has_skills).then_some(Kind::TechnicianDetails)
        }
    }
}
