//! Shifts, which own the routes, and which of them no rule can tell apart.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::class::Class;
use super::cost::{DutyPool, DutyTerms};
use super::legs::{Legs, TravelTable};
use super::links::ContinuityLists;
use super::places::Places;
use crate::model::{Day, ProfileIndex, ShiftIndex, Technician, TechnicianIndex, Term};

/// A stretch of work that has one route. Those of the day that have no hours, or can take no more tasks, are
/// left out. The engines number routes by shift, and ask for the person only where a rule names one.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Shift {
    pub(crate) index: ShiftIndex,
    pub(crate) technician: TechnicianIndex,
    /// A position in [`Problem::classes`](super::Problem::classes).
    pub(crate) class: usize,
}

/// The travel tables that have been worked out, by profile.
pub(super) type Tables = BTreeMap<ProfileIndex, Arc<TravelTable>>;

/// The shifts of a day in its order, their classes, and the pools of duty that they share.
pub(super) type Crew = (Vec<Shift>, Vec<Class>, Vec<DutyPool>);

pub(super) fn list_shifts(day: &Day, places: &Places, mut tables: Tables) -> Crew {
    let (named, mut shifts, mut classes, mut pools) = (named_by_rules(day), Vec::new(), Vec::new(), Vec::new());
    // Entry `i` is what a shift must be like to join class `i`, or `None` if none may.
    let mut patterns = Vec::new();
    for technician in (0..day.technicians.len()).map(TechnicianIndex) {
        for (index, terms) in DutyTerms::of(day, technician, &mut pools) {
            let who = &day[index];
            let pattern = (!named[technician.0] && terms.pooled.is_none()).then(|| {
                let anonymous = Technician { id: String::new(), name: None, extra: None, ..who.clone() };
                (day.day_of(index), terms, day.progress(index), anonymous)
            });
            let alike = pattern.as_ref().and_then(|_| patterns.iter().position(|known| *known == pattern));
            let class = alike.unwrap_or(classes.len());
            if class == classes.len() {
                let table =
                    tables.entry(who.profile).or_insert_with(|| Arc::new(TravelTable::new(day, places, who.profile)));
                let legs = Legs::new(day, who, Arc::clone(table));
                let Some(new) = Class::new(day, places, legs, index, terms) else { continue };
                classes.push(new);
                patterns.push(pattern);
            }
            classes[class].pools().for_each(|pool| pools[pool].shifts.push(shifts.len()));
            classes[class].shifts.push(shifts.len());
            shifts.push(Shift { index, technician, class });
        }
    }
    (shifts, classes, pools)
}

/// Entry `i` says whether some rule is about technician `i` in person.
fn named_by_rules(day: &Day) -> Vec<bool> {
    // These lists ask who exactly does a task, which a class of several could not say.
    let has_lists =
        day.same_technician.iter().any(|list| list.len() > 1) || day.continuity.iter().any(ContinuityLists::can_cost);
    let mut named = vec![has_lists; day.technicians.len()];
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
