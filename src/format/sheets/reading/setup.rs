//! Set-up belongs to a place, though a sheet may give it in the rows of the tasks there.

use std::collections::HashMap;

use super::tasks::Work;
use crate::format::sheets::Meaning::Setup;
use crate::model::{Duration, Location, LocationIndex};

/// A place takes the longest set-up that its site or its tasks state, or else the longest of their job types and the
/// settings. `of_sites` are those that the table of sites states.
pub(super) fn settle(locations: &mut [Location], of_sites: HashMap<LocationIndex, Duration>, work: &Work) {
    let given = work.list.iter().zip(&work.records).filter_map(|(task, record)| {
        let field = record.field(Setup)?;
        Some((task.location, field, field.duration()?, !record.layout.is_added(field.column)))
    });
    let given: Vec<_> = given.collect();
    let mut longest: HashMap<_, _> = of_sites.iter().map(|(&place, &setup)| (place, (true, setup))).collect();
    for &(place, _, setup, is_stated) in &given {
        longest.entry(place).and_modify(|it| *it = (is_stated, setup).max(*it)).or_insert((is_stated, setup));
    }
    for (place, field, setup, is_stated) in given {
        let (is_place_stated, taken) = longest[&place];
        let other = if setup < taken { Some(taken) } else { of_sites.get(&place).copied().filter(|&it| it < setup) };
        if let Some(other) = other.filter(|_| is_stated == is_place_stated) {
            let what = format_args!(
                "differs from the {other} of another row for this place. A place has one set-up, so {taken} is taken."
            );
            field.warn_among("differs", what);
        }
    }
    longest.into_iter().for_each(|(place, (_, setup))| locations[place.0].setup = setup);
}
