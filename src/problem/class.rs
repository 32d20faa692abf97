//! Technicians as the engines see them: classes of those whom no rule can tell apart.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::{Breaks, FOREVER, Legs, Place, Places, Secs, Usage, secs};
use crate::model::{Day, ProfileIndex, Technician};

/// Technicians on duty who can swap routes with no change to the plan's objective or validity.
#[derive(Clone, Debug)]
pub(crate) struct Class {
    /// Their positions in the day, ascending.
    pub(crate) members: Vec<usize>,
    pub(crate) legs: Arc<Legs>,
    pub(crate) start: Place,
    pub(crate) end: Place,
    pub(crate) leave_from: Secs,
    pub(crate) back_by: Secs,
    pub(crate) breaks: Breaks,
    pub(crate) limits: Usage,
    pub(crate) fixed_cost: f64,
    pub(crate) overtime_after: Secs,
    /// Per second.
    pub(crate) overtime_rate: f64,
    /// Per busy second squared.
    pub(crate) balance_rate: f64,
}

impl Class {
    fn new(day: &Day, places: &Places, legs: Arc<Legs>, members: Vec<usize>) -> Option<Self> {
        let who = &day.technicians[members[0]];
        let (span, length) = (who.hours.span()?, who.hours.length().0 as f64);
        let unlimited = Usage::UNLIMITED;
        Some(Self {
            members,
            legs,
            start: places.of(who.start),
            end: places.of(who.end),
            leave_from: span.from.0 as Secs,
            back_by: span.to.0 as Secs,
            breaks: Breaks::new(&who.breaks),
            limits: Usage {
                load: who.capacity.and_then(|most| most.try_into().ok()).unwrap_or(unlimited.load),
                tasks: who.max_tasks.and_then(|most| most.try_into().ok()).unwrap_or(unlimited.tasks),
                driving: who.max_driving.map_or(unlimited.driving, secs),
                metres: who.max_km.map_or(unlimited.metres, |km| (1000.0 * km) as i64),
                ..unlimited
            },
            fixed_cost: who.fixed_cost,
            overtime_after: who.overtime.map_or(FOREVER, |overtime| overtime.after.0 as Secs),
            overtime_rate: who.overtime.map_or(0.0, |overtime| overtime.cost_per_minute / 60.0),
            balance_rate: if length > 0.0 { day.weights.balance / (3600.0 * length) } else { 0.0 },
        })
    }

    /// `home` is the end of the last task plus the drive back, with no break in it.
    #[inline]
    pub(crate) fn overtime_cost(&self, home: Secs) -> f64 {
        self.overtime_rate * f64::from((home - self.overtime_after).max(0))
    }

    #[inline]
    pub(crate) fn balance_cost(&self, busy: Secs) -> f64 {
        self.balance_rate * f64::from(busy) * f64::from(busy)
    }

    /// What a route with any task costs beyond its legs and lateness. It never falls as `home` or `usage` grow.
    #[inline]
    pub(crate) fn route_cost(&self, home: Secs, usage: Usage) -> f64 {
        self.fixed_cost + self.overtime_cost(home) + self.balance_cost(usage.busy)
    }
}

/// `tables` are those that are already worked out.
pub(super) fn group_equal(day: &Day, places: &Places, mut tables: BTreeMap<ProfileIndex, Arc<Legs>>) -> Vec<Class> {
    let singled_out = singled_out(day);
    let anonymous: Vec<Technician> = day
        .technicians
        .iter()
        .map(|who| Technician { id: String::new(), name: None, extra: None, ..who.clone() })
        .collect();
    let mut groups: Vec<Vec<usize>> = Vec::new();
    for (index, who) in anonymous.iter().enumerate().filter(|(_, who)| !who.hours.is_empty()) {
        let takes_them =
            |group: &&mut Vec<usize>| !singled_out[index] && !singled_out[group[0]] && anonymous[group[0]] == *who;
        match groups.iter_mut().find(takes_them) {
            Some(group) => group.push(index),
            None => groups.push(vec![index]),
        }
    }
    let classes = groups.into_iter().filter_map(|members| {
        let profile = day.technicians[members[0]].profile;
        let legs = tables.entry(profile).or_insert_with(|| Arc::new(Legs::new(day, places, profile)));
        Class::new(day, places, Arc::clone(legs), members)
    });
    classes.collect()
}

/// Entry `i` says whether some rule is about technician `i` in person.
fn singled_out(day: &Day) -> Vec<bool> {
    // A same-technician list asks who exactly does a task, which a class of several could not say.
    let mut named = vec![day.same_technician.iter().any(|list| list.len() > 1); day.technicians.len()];
    for task in &day.tasks {
        let fixed = [&task.appointment.technician, &task.pin.technician].into_iter().flatten();
        fixed.chain(&task.banned).chain(task.preferred.keys()).for_each(|who| named[who.0] = true);
    }
    named
}
