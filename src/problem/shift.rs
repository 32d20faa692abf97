//! Shifts, which own the routes, and which of them no rule can tell apart.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::class::Class;
use super::cost::{DutyPool, DutyTerms};
use super::links::ContinuityLists;
use super::travel::{Legs, Places, TravelTable};
use crate::model::{Day, ProfileIndex, ShiftIndex, Technician, TechnicianIndex, Term};

/// A stretch of work that has one route. Those of the day that have no hours, or can take no more tasks, are
/// left out. The engines number routes by shift, and ask for the person only where a rule names one.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Shift {
    pub(crate) index: ShiftIndex,
    pub(crate) technician: TechnicianIndex,
    /// A position in [`Problem::classes`](super::Problem::classes).
    pub(crate) class: usize,
    /// On a day with same-technician lists, the position of the matching shift of the first person who is equal to
    /// this one in all their shifts. On other days, its own position.
    pub(crate) first_equal: usize,
}

/// The travel tables that have been worked out, by profile.
pub(super) type Tables = BTreeMap<ProfileIndex, Arc<TravelTable>>;

/// The shifts of a day in its order, their classes, and the pools of duty that they share.
pub(super) type Crew = (Vec<Shift>, Vec<Class>, Vec<DutyPool>);

/// An estimate of travel is put in a table only if it has no more than `most_places`.
pub(super) fn list_shifts(day: &Day, places: &Places, mut tables: Tables, most_places: usize) -> Crew {
    let (named, mut shifts, mut classes, mut pools) = (named_by_rules(day), Vec::new(), Vec::new(), Vec::new());
    // By day and bases: the classes that a shift may join, each with what it must be like.
    let mut patterns: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for technician in (0..day.technicians.len()).map(TechnicianIndex) {
        for (index, terms) in DutyTerms::of(day, technician, &mut pools) {
            let who = &day[index];
            let pattern = (!named[technician.0] && terms.pooled.is_none()).then(|| {
                let anonymous = Technician { id: String::new(), name: None, extra: None, ..who.clone() };
                (terms, day.progress(index), anonymous)
            });
            let known = patterns.entry((day.day_of(index), places.ends_of(day, index))).or_default();
            let alike = known.iter().find(|(_, known)| Some(known) == pattern.as_ref());
            let class = alike.map_or(classes.len(), |&(class, _)| class);
            if class == classes.len() {
                let table = tables
                    .entry(who.profile)
                    .or_insert_with(|| Arc::new(TravelTable::new(day, places, who.profile, most_places)));
                let legs = Legs::new(day, who, Arc::clone(table));
                let Some(new) = Class::new(day, places, legs, index, terms) else { continue };
                classes.push(new);
                known.extend(pattern.map(|pattern| (class, pattern)));
            }
            classes[class].pools().for_each(|pool| pools[pool].shifts.push(shifts.len()));
            classes[class].shifts.push(shifts.len());
            shifts.push(Shift { index, technician, class, first_equal: shifts.len() });
        }
    }
    let lists = day.same_technician.iter().filter(|list| list.len() > 1).count();
    let classes = if lists > 0 { set_apart(&mut shifts, &classes, lists) } else { classes };
    (shifts, classes, pools)
}

/// The classes, with one of its own for each shift of the first `lists` of any people who are equal in all their shifts.
///
/// One person does each same-technician list, and equal people can swap all their routes. So for every plan there is
/// one as good in which only those who are set apart do any task of a list.
fn set_apart(shifts: &mut [Shift], classes: &[Class], lists: usize) -> Vec<Class> {
    // By the classes of a person's shifts: where the shifts of the first such person begin, and how many have come.
    let mut groups: BTreeMap<Vec<usize>, (usize, usize)> = BTreeMap::new();
    // Entry `i` of `remains` is the part that has what is left of class `i`.
    let (mut parts, mut remains) = (Vec::new(), vec![None; classes.len()]);
    let mut position = 0;
    for person in shifts.chunk_by_mut(|a, b| a.technician == b.technician) {
        let (first, count) = groups.entry(person.iter().map(|shift| shift.class).collect()).or_insert((position, 0));
        *count += 1;
        for (first_equal, shift) in (*first..).zip(person) {
            let part = if *count <= lists { parts.len() } else { *remains[shift.class].get_or_insert(parts.len()) };
            if part == parts.len() {
                parts.push(Class { shifts: Vec::new(), ..classes[shift.class].clone() });
            }
            parts[part].shifts.push(position);
            (shift.class, shift.first_equal, position) = (part, first_equal, position + 1);
        }
    }
    parts
}

/// Entry `i` says whether some rule is about technician `i` in person.
fn named_by_rules(day: &Day) -> Vec<bool> {
    // Continuity asks who exactly does a task, and any number of people may do those of one list.
    let mut named = vec![day.continuity.iter().any(ContinuityLists::can_cost); day.technicians.len()];
    for task in &day.tasks {
        let fixed = [&task.appointment.technician, &task.pin.technician].into_iter().flatten();
        fixed.chain(&task.banned).chain(task.preferred.keys()).for_each(|who| named[who.0] = true);
    }
    for tie in day.past.iter().flat_map(|past| past.ties.values().flatten()) {
        if let Term::By(who) | Term::NotBy(who) = tie.term {
            named[who.0] = true;
        }
    }
    named
}
