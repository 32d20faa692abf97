//! Works out what each table lists and what each column means, from the cells as well as from the names.
//!
//! Evidence counts in this order: what the planner chose, a header that says a meaning, a clue in the header that the
//! cells bear out, values that another table shares, and the cells alone.

mod addresses;
mod clues;
mod contents;
mod days;
mod draft;
mod essentials;
mod kinds;
mod pay;
mod places;
mod relations;
mod resemblance;
mod territories;
mod times;

use contents::{Contents, Names};
use draft::{Basis, Draft, PLACES};
pub(super) use pay::MOST_HOURS_A_DAY;
pub(super) use resemblance::Resemblance;

use super::{Kind, Meaning, Table};

/// Gives each table its kind and each column its meaning, but for what the planner has chosen.
pub(super) fn understand(tables: &mut [Table]) {
    let contents: Vec<Vec<Contents>> = tables.iter().map(contents_of).collect();
    let blank = |(table, contents): (_, _)| draft(table, contents);
    let mut drafts: Vec<Draft> = tables.iter().zip(contents.iter().map(Vec::as_slice)).map(blank).collect();
    let names = kinds::classify(&mut drafts);
    let is_placed = |draft: &&Draft| draft.kind == Some(Kind::Tasks) && draft.has(PLACES);
    let lacks_place = drafts.iter().any(|it| it.kind == Some(Kind::Technicians) && !it.has(&[Meaning::Latitude]));
    let centres = drafts.iter().filter(|_| lacks_place).find(is_placed).map(Draft::centres).unwrap_or_default();
    let names = start_afresh(&mut drafts, names);
    relations::references(&mut drafts);
    territories::find(&mut drafts);
    relations::skills(&mut drafts);
    relations::loads(&mut drafts);
    relations::people(&mut drafts);
    for draft in &mut drafts {
        draft.fill_essentials(&names, if draft.kind == Some(Kind::Technicians) { &centres } else { &[] });
        draft.find_address_parts();
    }

    let resemblances = resemblance::of(&drafts, &names);
    let outcomes: Vec<_> = drafts.into_iter().map(|draft| (draft.kind, draft.meanings, draft.bases)).collect();
    for ((table, (kind, meanings, bases)), resemblances) in tables.iter_mut().zip(outcomes).zip(resemblances) {
        table.kind = kind;
        for (at, column) in table.columns.iter_mut().enumerate() {
            // A question about a column stays in view once it is answered.
            let resembles = resemblances[at].or(column.resembles.filter(|_| bases[at] == Basis::Chosen));
            (column.meaning, column.resembles) = (meanings[at], resembles);
            (column.is_chosen, column.is_inferred) = (bases[at] == Basis::Chosen, bases[at] == Basis::Cells);
        }
    }
}

/// What a column with this header and these cells would mean in a table of this kind, by its header and by clues.
pub(super) fn meaning_in(kind: Kind, table: &Table) -> Meaning {
    let (contents, names) = (contents_of(table), Names::default());
    let mut draft = Draft::new(table, &contents, Some(kind), &names);
    draft.follow_clues(&names);
    draft.find_days(&names);
    draft.meanings.first().copied().filter(|_| draft.bases[0] != Basis::Open).unwrap_or(Meaning::Other)
}

/// Reads the headers and clues again now that the kinds are known. The crew comes first, since it may gain names.
fn start_afresh(drafts: &mut [Draft], mut names: Names) -> Names {
    for is_crew in [true, false] {
        for draft in drafts.iter_mut().filter(|draft| (draft.kind == Some(Kind::Technicians)) == is_crew) {
            *draft = Draft::new(draft.table, draft.contents, draft.kind, &names);
            draft.follow_clues(&names);
            draft.find_days(&names);
            draft.find_house_number();
            draft.find_break_pay();
        }
        if is_crew {
            drafts.iter_mut().filter(|it| it.kind == Some(Kind::Technicians)).for_each(Draft::find_id);
            relations::crew_codes(drafts, &names);
            names.crew.extend(drafts.iter().filter(|it| it.kind == Some(Kind::Technicians)).flat_map(Draft::keys));
        }
    }
    names
}

fn contents_of(table: &Table) -> Vec<Contents<'_>> {
    (0..table.columns.len()).map(|column| Contents::new(table, column)).collect()
}

fn draft<'a>(table: &'a Table, contents: &'a [Contents<'a>]) -> Draft<'a> {
    Draft::new(table, contents, table.kind.filter(|_| table.is_kind_chosen), &Names::default())
}
