//! A way out does what it says, and changes only the rule that was broken.

use fieldday::{Remedy, Scenario, Target, TaskIndex, TechnicianIndex, WayOut, read_day, write_day, write_plan};
use rand::Rng;
use rand::seq::IndexedRandom;
use serde_json::Value;

use super::Dispatcher;
use super::model::{halves, visits};
use crate::support::judge;

impl Dispatcher {
    pub(super) fn drag(&mut self, before: &Scenario, task: TaskIndex) {
        let (day, start) = (before.day(), self.time(before));
        let who = TechnicianIndex(self.rng.random_range(0..day.technicians().len()));
        self.log.push(format!("drag {} to {} at {start}", day[task].id, day[who].id));
        let refusal = match before.lift(task).and_then(|lifted| lifted.put(Target::new(who, Some(start)))) {
            Ok(proposal) => {
                let [was, is] = [before, &proposal.scenario].map(|it| visits(it).remove(&day[task].id));
                if was.zip(is).is_some_and(|(was, is)| was.day != is.day) {
                    self.note("drag to another day");
                }
                return self.accept(&proposal);
            }
            Err(refusal) => refusal,
        };
        for WayOut { remedy, summary, proposal, .. } in &refusal.ways_out {
            self.log.push(summary.clone());
            let visit = &visits(&proposal.scenario)[&day[task].id];
            let minute = proposal.scenario.day().time_name(fieldday::Time(visit.start.0 / 60 * 60));
            match remedy {
                Remedy::NearestSlot => assert!(summary.contains(&format!("{} at {minute}", visit.who))),
                _ if summary.contains("It then starts") => assert!(summary.ends_with(&format!("{minute}."))),
                _ => assert_eq!((&visit.who, visit.start), (&day[who].id, start)),
            }
            assert_only_broken_rules_change(before, &proposal.scenario, &halves(day, &day[task]), &["pin", "skip"]);
        }
        self.take_one(before, &refusal.ways_out);
    }

    pub(super) fn resolve_a_promise(&mut self, before: &Scenario) {
        let broken = before.broken_promises();
        let Some(&task) = broken.choose(&mut self.rng) else { return };
        let (ways, was) = (before.ways_out(task), &before.day()[task]);
        self.log.push(format!("resolve {}", was.id));
        assert_eq!(ways.last().map(|way| way.remedy), Some(Remedy::Drop));
        for WayOut { remedy, summary, proposal, .. } in &ways {
            self.log.push(summary.clone());
            let (after, still_broken) = (&proposal.scenario, proposal.scenario.broken_promises());
            let is = &after.day()[task];
            assert!(!still_broken.contains(&task));
            if *remedy == Remedy::Drop {
                assert!(is.skip && !visits(after).contains_key(&was.id));
                assert_only_broken_rules_change(before, after, &halves(before.day(), was), &["pin", "skip"]);
                continue;
            }
            let visit = &visits(after)[&was.id];
            let minute = after.day().time_name(fieldday::Time(visit.start.0 / 60 * 60));
            assert!(summary.contains(&visit.who) && summary.contains(&minute));
            assert!(still_broken.iter().all(|task| broken.contains(task)));
            assert_eq!((is.pin.is_set(), is.appointment.is_set()), (was.pin.is_set(), was.appointment.is_set()));
            if *remedy == Remedy::HandOn {
                assert_eq!((is.pin.start, is.appointment.start), (was.pin.start, was.appointment.start));
            }
            assert_only_broken_rules_change(before, after, &[], &[]);
        }
        self.take_one(before, &ways);
    }

    fn take_one(&mut self, before: &Scenario, ways: &[WayOut]) {
        let Some(way) = ways.choose(&mut self.rng) else { return };
        self.log.push(format!("take {:?}", way.remedy));
        self.accept(&way.proposal);
        self.assert_kept(before, |_, visit| visit.is_past && way.remedy != Remedy::Drop);
        let kinds =
            [(Remedy::HandOn, "HandOn"), (Remedy::Move, "Move"), (Remedy::Drop, "Drop"), (Remedy::Relax, "Relax")];
        kinds.into_iter().filter(|kind| kind.0 == way.remedy).for_each(|kind| self.note(kind.1));
    }
}

/// With any one change of the day taken back, the new plan breaks a rule. The `own` keys of `tasks` are the gesture's.
fn assert_only_broken_rules_change(before: &Scenario, after: &Scenario, tasks: &[String], own: &[&str]) {
    let [old, new] = [before, after].map(|scenario| serde_json::from_str::<Value>(&write_day(scenario.day())).unwrap());
    let mut restored: Vec<(String, Value)> = Vec::new();
    // The pin that a drop leaves would let its visit onto a locked route, but the drop itself is what the lock forbids.
    let plan = visits(after);
    let is_unlocked_for_it = |key: &str, who: &str| {
        key == "locked" && tasks.iter().any(|task| plan.get(task).is_some_and(|it| it.who == who))
    };
    for list in ["tasks", "technicians"] {
        for (position, was) in old[list].as_array().unwrap().iter().enumerate() {
            let (is, id) = (&new[list][position], was["id"].as_str().unwrap());
            let keys = was.as_object().unwrap().keys().chain(is.as_object().unwrap().keys());
            let is_own =
                |key: &str| (own.contains(&key) && tasks.iter().any(|task| task == id)) || is_unlocked_for_it(key, id);
            for key in keys.filter(|&key| was[key] != is[key] && !is_own(key)) {
                let mut day = new.clone();
                day[list][position][key] = was[key].clone();
                restored.push((format!("{key} of {id}"), day));
            }
        }
    }
    for list in ["precedences", "same_technician", "together"] {
        let kept = new[list].as_array().cloned().unwrap_or_default();
        for link in old[list].as_array().into_iter().flatten().filter(|link| !kept.contains(link)) {
            let mut day = new.clone();
            day[list] = kept.iter().chain([link]).cloned().collect();
            restored.push((link.to_string(), day));
        }
    }
    let plan = write_plan(&after.plan());
    for (what, day) in restored {
        // The end of an absence is taken along by its beginning, and cannot be taken back alone.
        let read = read_day(day.to_string().as_bytes());
        if read.is_err() && what.starts_with("off_until") {
            continue;
        }
        let faults = judge(&read.unwrap().day, &plan).faults;
        assert!(
            faults.iter().any(|fault| fault.rule != fieldday::Rule::Claim),
            "{what} was not broken, but is changed"
        );
    }
}
