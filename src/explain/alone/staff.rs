//! Why nobody may do a task: absence, pins, appointments, territories, skills and bans.

use crate::explain::{Explainer, words};
use crate::model::{ShiftIndex, Task, Technician, TechnicianIndex};

fn level(who: &Technician, skill: &str) -> u32 {
    who.skills.get(skill).copied().unwrap_or(0)
}

/// The skills in which the technician is below what the task needs, each with the level needed.
fn lacks<'t>(who: &Technician, task: &'t Task) -> impl Iterator<Item = (&'t str, u32)> {
    let needs = task.skills.iter().map(|(skill, &needed)| (&**skill, needed));
    needs.filter(|&(skill, needed)| level(who, skill) < needed)
}

fn levels<'t>(needs: impl Iterator<Item = (&'t str, u32)>) -> String {
    words::list(needs.map(|(skill, needed)| format!("{skill} level {needed}")))
}

fn is_absent(who: &Technician) -> bool {
    who.each_shift().all(|(_, shift)| shift.hours.is_empty())
}

/// Whether they cover its territory in a shift that they work. Of the absent, whether they would.
fn covers(who: &Technician, task: &Task) -> bool {
    let is_absent = is_absent(who);
    who.each_shift().any(|(_, shift)| shift.covers(task) && (is_absent || !shift.hours.is_empty()))
}

impl Explainer<'_> {
    /// The shifts that may do the task, time and limits aside, in the day's order; or why there are none.
    pub(super) fn staff_for(&self, task: &Task) -> Result<Vec<ShiftIndex>, String> {
        let (day, is_appointed) = (self.day, task.appointment.technician.is_some());
        let shifts = self.people_for(task)?.into_iter().flat_map(|who| day.shifts_of(who));
        Ok(shifts.filter(|&it| !day[it].hours.is_empty() && (is_appointed || day[it].covers(task))).collect())
    }

    /// The skills that the task needs, if none of these shifts has them all.
    pub(super) fn missing_skills(&self, task: &Task, shifts: &[ShiftIndex]) -> Option<String> {
        let needs = task.skills.iter().filter(|&(_, &needed)| needed > 0).map(|(skill, &needed)| (&**skill, needed));
        let is_unskilled = |&shift: &ShiftIndex| lacks(&self.day[shift], task).next().is_some();
        (task.appointment.technician.is_none() && shifts.iter().all(is_unskilled)).then(|| levels(needs))
    }

    fn people_for(&self, task: &Task) -> Result<Vec<TechnicianIndex>, String> {
        let day = self.day;
        let only = |who: TechnicianIndex, tie: &str| match is_absent(&day[who]) {
            true => Err(format!("{tie} {}, who is absent.", day[who].label())),
            false => Ok(vec![who]),
        };
        match (task.appointment.technician, task.pin.technician) {
            (Some(appointed), Some(pinned)) if appointed != pinned => Err(format!(
                "It is pinned to {}, but its appointment is with {}. Remove one of the two.",
                day[pinned].label(),
                day[appointed].label(),
            )),
            (Some(appointed), None) if day[appointed].locked => {
                Err(format!("Its appointment is with {}, whose route is locked.", day[appointed].label()))
            }
            (Some(appointed), _) => only(appointed, "Its appointment is with"),
            (None, Some(pinned)) => {
                let (name, lacking) = (day[pinned].label(), levels(lacks(&day[pinned], task)));
                if task.banned.contains(&pinned) {
                    Err(format!("It is pinned to {name}, who is banned from it."))
                } else if let Some(territory) = task.territory.as_ref().filter(|_| !covers(&day[pinned], task)) {
                    Err(format!("It is pinned to {name}, who does not cover {territory}."))
                } else if !lacking.is_empty() {
                    Err(format!("It is pinned to {name}, who lacks {lacking}."))
                } else {
                    only(pinned, "It is pinned to")
                }
            }
            (None, None) => self.covering(task),
        }
    }

    fn covering(&self, task: &Task) -> Result<Vec<TechnicianIndex>, String> {
        let day = self.day;
        let everyone = (0..day.technicians.len()).map(TechnicianIndex);
        let (crew, mut others): (Vec<_>, Vec<_>) = everyone.partition(|&who| covers(&day[who], task));
        let is_on_duty = |who: &TechnicianIndex| !is_absent(&day[*who]);
        others.retain(is_on_duty);
        let Some(territory) = task.territory.as_ref().filter(|_| !others.is_empty()) else {
            return self.skilled_for(task, &crew, "on duty");
        };
        let reason = if crew.is_empty() {
            format!("Nobody covers its territory, {territory}.")
        } else if !crew.iter().any(is_on_duty) {
            let names = words::list(crew.iter().map(|&who| day[who].label()));
            format!("Everyone who covers its territory, {territory}, is absent: {names}.")
        } else {
            let is_skilled =
                |who: &&TechnicianIndex| !task.skills.is_empty() && lacks(&day[**who], task).next().is_none();
            let outsider =
                others.iter().filter(is_skilled).find(|&&who| !task.banned.contains(&who) && !day[who].locked);
            let hint =
                outsider.map(|&who| format!(" {} has the skills, but does not cover {territory}.", day[who].label()));
            let among = format!("on duty in {territory}");
            return self.skilled_for(task, &crew, &among).map_err(|reason| reason + &hint.unwrap_or_default());
        };
        Err(reason)
    }

    /// `among` describes those of the `crew` who are not absent.
    fn skilled_for(&self, task: &Task, crew: &[TechnicianIndex], among: &str) -> Result<Vec<TechnicianIndex>, String> {
        let day = self.day;
        let (absent, on_duty): (Vec<TechnicianIndex>, Vec<_>) = crew.iter().partition(|&&who| is_absent(&day[who]));
        let is_skilled = |who: &TechnicianIndex| lacks(&day[*who], task).next().is_none();
        let (banned, allowed): (Vec<_>, Vec<_>) =
            on_duty.iter().copied().filter(is_skilled).partition(|who| task.banned.contains(who));
        let (locked, allowed): (Vec<_>, Vec<_>) = allowed.into_iter().partition(|&who| day[who].locked);
        if !allowed.is_empty() {
            return Ok(allowed);
        }
        if !locked.is_empty() {
            let names = words::list(locked.iter().map(|&who| day[who].label()));
            return Err(format!("Everyone who may do it has a locked route: {names}."));
        }
        if !banned.is_empty() {
            let names = words::list(banned.iter().map(|&who| day[who].label()));
            let skilled = if banned.len() == on_duty.len() { "" } else { " with the skills" };
            return Err(format!("Everyone {among}{skilled} is banned from it: {names}."));
        }
        let missing_levels = |who: &Technician| -> u64 {
            lacks(who, task).map(|(skill, needed)| u64::from(needed - level(who, skill))).sum()
        };
        let nearest = on_duty.iter().min_by_key(|&who| (task.banned.contains(who), missing_levels(&day[*who])));
        let Some(nearest) = nearest.map(|&who| &day[who]) else { return Err("Nobody is on duty.".to_owned()) };

        let beyond_everyone = lacks(nearest, task).find_map(|(skill, needed)| {
            let best = on_duty.iter().rev().map(|&who| &day[who]).max_by_key(|who| level(who, skill))?;
            match level(best, skill) {
                0 => Some(format!("Needs {skill} level {needed}; nobody {among} has that skill.")),
                highest if highest < needed => {
                    Some(format!("Needs {skill} level {needed}; the highest {among} is {highest} ({}).", best.label()))
                }
                _ => None,
            }
        });
        let reason = beyond_everyone.unwrap_or_else(|| {
            let (name, lacking) = (nearest.label(), levels(lacks(nearest, task)));
            format!("Nobody {among} has all of its skills; the nearest is {name}, who lacks {lacking}.")
        });
        Err(match absent.into_iter().filter(is_skilled).find(|who| !task.banned.contains(who)) {
            Some(who) => format!("{reason} {} has the skills, but is absent.", day[who].label()),
            None => reason,
        })
    }
}
