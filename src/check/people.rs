//! Who may do a task: skips, pins, locks, appointments, bans, territories and skills.

use super::roster::Tour;
use super::{Excess, Fault, Rule};

pub(super) fn check(tour: &Tour<'_>, faults: &mut Vec<Fault>) {
    let who = &tour.who.id;
    for stop in tour.judged() {
        let (task, id) = (stop.task, &stop.task.id);
        let is_another = |named| named != stop.technician;
        if task.skip {
            faults.push(stop.fault(Rule::Skip, format!("{id} is done, though it is to be skipped")));
        }
        if task.pin.technician.is_some_and(is_another) {
            faults.push(stop.fault(Rule::Pin, format!("{who} does {id}, which is pinned to someone else")));
        }
        if tour.who.locked && !stop.is_past && task.pin.technician.is_none() {
            faults.push(stop.fault(Rule::Lock, format!("{who} does {id}, which is not pinned to their locked route")));
        }
        if let Some(appointed) = task.appointment.technician {
            if is_another(appointed) {
                let message = format!("{who} does {id}, whose appointment is with someone else");
                faults.push(stop.fault(Rule::Appointment, message));
            }
            continue;
        }
        if task.banned.contains(&stop.technician) {
            faults.push(stop.fault(Rule::Ban, format!("{who} is banned from {id}")));
        }
        if let Some((name, theirs)) = task.territory.as_ref().zip(tour.who.territories.as_ref())
            && !theirs.contains_key(name)
        {
            faults.push(stop.fault(Rule::Territory, format!("{who} does not cover the territory {name} of {id}")));
        }
        for (skill, &needed) in &task.skills {
            let level = tour.who.skills.get(skill).copied().unwrap_or(0);
            if level < needed {
                let message = format!("{who} is short of the {skill} level {needed} that {id} needs");
                faults.push(stop.fault(Rule::Skill, message).by(Excess::Count((needed - level).into())));
            }
        }
    }
}
