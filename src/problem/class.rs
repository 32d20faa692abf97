//! Technicians as the engines see them: classes of those whom no rule can tell apart.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::{Breaks, FOREVER, Legs, Place, Places, Secs, Usage, instant, secs};
use crate::model::{Day, ProfileIndex, Technician, TechnicianIndex, Term};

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
    /// Negative for someone who is already out: any task replaces their drive home, which the past has been charged.
    pub(crate) fixed_cost: f64,
    pub(crate) overtime_after: Secs,
    /// Per second.
    pub(crate) overtime_rate: f64,
    /// Per busy second squared.
    pub(crate) balance_rate: f64,
    /// The seconds that the past has kept them busy.
    pub(crate) busy_before: f64,
    /// They are out, and cannot drive straight home within the rules. With a matrix, a way by other tasks may do.
    pub(crate) is_stranded: bool,
}

impl Class {
    fn new(day: &Day, places: &Places, legs: Arc<Legs>, members: Vec<usize>) -> Option<Self> {
        let who = &day.technicians[members[0]];
        let (span, length) = (who.hours.span()?, who.hours.length().0 as f64);
        let (unlimited, progress) = (Usage::UNLIMITED, day.progress(TechnicianIndex(members[0])));
        let used = progress.used;
        let mut class = Self {
            members,
            legs,
            start: places.of(who.start),
            end: places.of(who.end),
            leave_from: span.from.max(progress.free_from).0 as Secs,
            back_by: span.to.0 as Secs,
            breaks: Breaks::new(&who.breaks),
            limits: Usage {
                load: left(who.capacity, used.load)?.unwrap_or(unlimited.load),
                tasks: left(who.max_tasks, used.tasks)?.unwrap_or(unlimited.tasks),
                driving: who.max_driving.map_or(unlimited.driving, |most| secs(most - used.driving)),
                metres: who.max_km.map_or(unlimited.metres, |km| (1000.0 * km) as i64 - used.distance.0),
                ..unlimited
            },
            fixed_cost: who.fixed_cost,
            overtime_after: who.overtime.map_or(FOREVER, |overtime| overtime.after.0 as Secs),
            overtime_rate: who.overtime.map_or(0.0, |overtime| overtime.cost_per_minute / 60.0),
            balance_rate: if length > 0.0 { day.weights.balance / (3600.0 * length) } else { 0.0 },
            busy_before: (progress.work + used.driving).0 as f64,
            is_stranded: false,
        };
        if let Some(done) = progress.done_at {
            let home = day.leg(who, who.start, who.end).unwrap_or_default();
            class.fixed_cost = -(day.weights.travel * home.duration.minutes()
                + day.weights.distance * home.distance.km()
                + class.overtime_cost(instant(done + home.duration))
                + class.balance_cost(secs(home.duration)));
            let (home, rests) = (class.legs.usage(class.start, class.end), class.breaks.rests().iter());
            let back = instant(done) + home.driving + rests.map(|rest| rest.duration).sum::<Secs>();
            class.is_stranded = back > class.back_by || !home.within(class.limits);
        }
        (day.past.is_none() || class.can_go_on()).then_some(class)
    }

    /// Whether the past has left them within their limits, and the time for their breaks.
    fn can_go_on(&self) -> bool {
        Usage::default().within(self.limits) && self.breaks.can_finish(0, self.leave_from, 0, self.back_by)
    }

    /// `home` is the end of the last task plus the drive back, with no break in it.
    #[inline]
    pub(crate) fn overtime_cost(&self, home: Secs) -> f64 {
        self.overtime_rate * f64::from((home - self.overtime_after).max(0))
    }

    /// What this much more busy time adds.
    #[inline]
    pub(crate) fn balance_cost(&self, busy: Secs) -> f64 {
        self.balance_rate * f64::from(busy) * (f64::from(busy) + 2.0 * self.busy_before)
    }

    /// What a route with any task costs beyond its legs and lateness. It never falls as `home` or `usage` grow.
    #[inline]
    pub(crate) fn route_cost(&self, home: Secs, usage: Usage) -> f64 {
        self.fixed_cost + self.overtime_cost(home) + self.balance_cost(usage.busy)
    }
}

/// What is left of a limit, if it can bind. `None` if it is already passed.
fn left<Amount: TryFrom<u64>>(most: Option<u64>, used: u64) -> Option<Option<Amount>> {
    most.map_or(Some(None), |most| Some(most.checked_sub(used)?.try_into().ok()))
}

/// `tables` are those that are already worked out.
pub(super) fn group_equal(day: &Day, places: &Places, mut tables: BTreeMap<ProfileIndex, Arc<Legs>>) -> Vec<Class> {
    let singled_out = singled_out(day);
    let nameless = |who: &Technician| Technician { id: String::new(), name: None, extra: None, ..who.clone() };
    let anonymous: Vec<_> =
        (0..day.technicians.len()).map(TechnicianIndex).map(|who| (nameless(&day[who]), day.progress(who))).collect();
    let mut groups: Vec<Vec<usize>> = Vec::new();
    for (index, who) in anonymous.iter().enumerate().filter(|(_, (who, _))| !who.hours.is_empty()) {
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
    for tie in day.past.iter().flat_map(|past| past.ties.values().flatten()) {
        if let Term::By(who) | Term::NotBy(who) = tie.term {
            named[who.0] = true;
        }
    }
    named
}
