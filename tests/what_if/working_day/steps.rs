//! The things that a dispatcher does, each with what it must leave alone.

use std::collections::BTreeMap;
use std::time::Duration as Wall;

use fieldday::{
    Booking, Duration, Edit, Fixing, Mark, Method, Period, Promise, Proposal, Scenario, Seat, Settings, Task,
    TaskIndex, Time, read_project, write_project,
};
use rand::Rng;
use rand::seq::IndexedRandom;
use serde_json::json;

use super::Dispatcher;
use super::days::{self, PLACES};
use super::model::{Entered, Report, Visit, halves, visits};

impl Dispatcher {
    pub(super) fn begin(&mut self) {
        self.run(Method::Insertion);
        if self.project.scenario().day().has_several_days() && self.rng.random_bool(0.3) {
            self.hand_out_first_days();
        } else if self.rng.random_bool(0.8) {
            self.hand_out();
        }
    }

    pub(super) fn step(&mut self) {
        let scenario = self.project.scenario().clone();
        let task = TaskIndex(self.rng.random_range(0..scenario.day().tasks().len()));
        if scenario.day().has_several_days() && self.rng.random_bool(0.2) {
            return self.step_of_a_week(&scenario);
        }
        match self.rng.random_range(0..40) {
            0..5 => self.move_the_clock(&scenario),
            5..13 => self.report(&scenario, &scenario.day()[task]),
            13..20 => self.edit(&scenario, &scenario.day()[task]),
            20..23 => self.book(&scenario, task),
            23..26 => self.drag(&scenario, task),
            26..29 => self.resolve_a_promise(&scenario),
            29..32 => self.make_a_call(&scenario),
            32 => self.hand_out(),
            33 => self.solve(&scenario),
            34..38 => self.use_scenarios(),
            38 => self.undo_or_redo(),
            _ => self.reopen(),
        }
    }

    pub(super) fn note(&mut self, thing: &'static str) {
        *self.seen.entry(thing).or_default() += 1;
    }

    pub(super) fn remember(&mut self) {
        self.undo.push(self.model.clone());
        self.redo.clear();
    }

    pub(super) fn entered(&mut self) -> &mut Entered {
        &mut self.model.scenarios[self.project.open_position()]
    }

    pub(super) fn accept(&mut self, proposal: &Proposal) {
        self.remember();
        self.project.accept(proposal).unwrap();
    }

    /// Whether the day took it.
    pub(super) fn apply(&mut self, edit: Edit) -> bool {
        let proposal = self.project.scenario().propose(&edit);
        self.log.push(format!("{edit:?} {:?}", proposal.as_ref().err().map(ToString::to_string)));
        proposal.map(|proposal| self.accept(&proposal)).is_ok()
    }

    /// The visits of `before` that pass `stays` have the same technician and start in the open scenario.
    pub(super) fn assert_kept(&self, before: &Scenario, stays: impl Fn(&str, &Visit) -> bool) {
        let after = visits(self.project.scenario());
        for (task, was) in visits(before).into_iter().filter(|(task, visit)| stays(task, visit)) {
            let is = after.get(&task).map(|visit| (&visit.who, visit.start));
            assert_eq!(is, Some((&was.who, was.start)), "{task} should stay as it was");
        }
    }

    fn move_the_clock(&mut self, before: &Scenario) {
        let from = before.now().unwrap_or(Time(8 * 3600));
        let by = Duration(300 * self.rng.random_range(-3..30));
        self.set_the_clock(before, (from + by).max(Time(0)));
    }

    pub(super) fn set_the_clock(&mut self, before: &Scenario, now: Time) {
        assert!(self.apply(Edit::Now(Some(now))));
        (self.entered().set, self.entered().reached) = (Some(now), BTreeMap::new());
        self.assert_kept(before, |_, _| Some(now) >= before.now());
    }

    fn report(&mut self, before: &Scenario, task: &Task) {
        let (plan, minutes) = (visits(before), Duration(300 * self.rng.random_range(0..10)));
        let is_due = |visit: &&Visit| visit.start < before.now().unwrap_or(Time(8 * 3600)) + Duration(2 * 3600);
        let Some(visit) = plan.get(&task.id).filter(is_due) else { return };
        let marks = [Mark::Started(visit.start + minutes), Mark::Done(visit.end + minutes), Mark::Done(visit.end)];
        let others = [Mark::Failed(visit.end), Mark::Overrun(minutes), Mark::Overrun(minutes), Mark::Planned];
        let mark = *[&marks[..], &others].concat().choose(&mut self.rng).unwrap();
        assert!(self.apply(Edit::Mark(task.id.clone(), mark)));
        let halves = halves(before.day(), task);
        for (half, visit) in halves.iter().filter_map(|half| Some((half, plan.get(half)?))) {
            let (entered, length) = (self.entered(), before.day()[before.day().find_task(half).unwrap()].duration);
            let state = entered.reports.remove(half).map_or("under way", |report| report.state);
            let (start, end, state, at) = match mark {
                Mark::Started(at) => (at, at + length, "under way", at),
                Mark::Done(at) => (visit.start, at, "done", at),
                Mark::Failed(at) => (visit.start, at, "failed", at),
                Mark::Overrun(by) => (visit.start, visit.end + by, state, visit.start),
                _ => {
                    entered.reached.remove(half);
                    continue;
                }
            };
            entered.reports.insert(half.clone(), Report { who: visit.who.clone(), start, end, state });
            let reached = entered.reached.get(half).map_or(at, |&earlier| at.max(earlier).min(end));
            if Some(reached) > entered.set {
                entered.reached.insert(half.clone(), reached);
            }
        }
        if halves.len() > 1 {
            self.note("joint report");
        }
        // A visit that is over stays, where there has been time since the last report for all that are unreported.
        let reports = self.entered().reports.clone();
        let had_time = |visit: &Visit| {
            let own = reports.values().filter(|report| report.who == visit.who).map(|report| report.end).max();
            let earlier = plan
                .iter()
                .filter(|(task, it)| it.who == visit.who && it.start < visit.start && !reports.contains_key(*task));
            let busy: i64 = earlier.map(|(_, it)| it.end.0 - it.start.0 + 3600).sum();
            own.is_none_or(|end| Some(end + Duration(busy + 3600)) < before.now())
        };
        let is_linked = |task: &str| ["t0", "mate", "t3", "t4", "t5"].contains(&task);
        let stays = |task: &str, visit: &Visit| {
            Some(visit.end) <= before.now()
                && had_time(visit)
                && !is_linked(task)
                && !halves.iter().any(|half| half == task)
        };
        if mark != Mark::Planned {
            self.assert_kept(before, stays);
            if plan
                .iter()
                .any(|(task, other)| other.who == visit.who && other.start > visit.start && stays(task, other))
            {
                self.note("late report");
            }
        }
    }

    fn edit(&mut self, before: &Scenario, task: &Task) {
        let (day, time) = (before.day(), self.time(before));
        let who = day.technicians().choose(&mut self.rng).unwrap();
        let (id, place) = (who.id.clone(), PLACES.choose(&mut self.rng).unwrap());
        let keys = |keys| Edit::Task(task.id.clone(), keys);
        let edit = match self.rng.random_range(0..14) {
            0 => keys(json!({"location": place})),
            1 => keys(json!({"appointment": {"start": time}})),
            2 => keys(json!({"skip": !task.skip})),
            3 => keys(json!({"pin": {"technician": id}})),
            4 => Edit::All(halves(day, task).into_iter().map(Edit::RemoveTask).collect()),
            5 => Edit::Task(format!("new{}", day.tasks().len()), json!({"location": place, "duration": "45m"})),
            6..9 => Edit::Technician(id.clone(), json!({"off_from": time, "off_until": null})),
            9 if day.technicians().len() > 2 => Edit::RemoveTechnician(id.clone()),
            10 => Edit::Technician(format!("Temp{}", day.technicians().len()), days::technician(&mut self.rng, "")),
            11 => Edit::Technician(id.clone(), json!({"skills": {}})),
            _ if who.locked => Edit::Unlock(id.clone()),
            _ => Edit::Lock(id.clone()),
        };
        let named = match &edit {
            Edit::Task(id, _) => day.find_task(id).map(|task| halves(day, &day[task])).unwrap_or_default(),
            Edit::All(_) if day.tasks().len() < 4 => return,
            Edit::All(_) => halves(day, task),
            _ => Vec::new(),
        };
        // Another place for a past visit can show that there was no time for the next.
        let is_past = visits(before).get(&task.id).is_some_and(|visit| visit.is_past);
        let rewrites_the_past = is_past && matches!(&edit, Edit::Task(_, keys) if keys["location"].is_string());
        let is_new_hand = matches!(&edit, Edit::Technician(id, keys) if keys["hours"].is_array() && day.find_technician(id).is_some());
        if !is_new_hand && self.apply(edit) && !rewrites_the_past {
            let depends = |task: &str| task == "t3" && !named.is_empty();
            self.assert_kept(before, |task, visit| {
                visit.start < visit.end
                    && Some(visit.end) <= before.now()
                    && !named.iter().any(|id| id == task)
                    && !depends(task)
            });
        }
    }

    fn book(&mut self, before: &Scenario, task: TaskIndex) {
        let mut booking = Booking::new(&before.day()[task].id);
        let from = self.time(before);
        let wanted = Period { from, to: from + Duration(7200) };
        let promises = [Promise::Start, Promise::Technician, Promise::Both, Promise::Window];
        (booking.wanted, booking.promise) = (Some(wanted), *promises.choose(&mut self.rng).unwrap());
        let offers = before.offers(&booking).unwrap_or_default();
        let Some(offer) = offers.choose(&mut self.rng) else { return };
        self.log.push(format!("{booking:?} {:?}", offer.slot));
        self.accept(&offer.proposal);
        self.assert_kept(before, |_, visit| visit.is_past);

        let (after, was) = (self.project.scenario().clone(), &before.day()[task]);
        for half in halves(before.day(), was) {
            let (booked, visit) = (&after.day()[after.day().find_task(&half).unwrap()], &visits(&after)[&half]);
            let names = matches!(booking.promise, Promise::Technician | Promise::Both);
            let fixes = matches!(booking.promise, Promise::Start | Promise::Both);
            let technician = booked.appointment.technician.map(|who| &after.day()[who].id);
            assert_eq!(
                (visit.start, technician, booked.appointment.start, booked.pin, booked.start_windows.as_deref()),
                (
                    offer.slot.start,
                    names.then_some(&visit.who),
                    fixes.then_some(visit.start),
                    Fixing::default(),
                    (!fixes).then_some(&[wanted][..])
                ),
                "a new booking replaces the old one whole"
            );
            if self.project.open_position() == 0 && was != booked {
                self.model.scenarios.iter_mut().for_each(|copy| _ = copy.booked_since.insert(half.clone()));
            }
        }
        if was.appointment.is_set() || was.pin.is_set() {
            self.note("rebooking");
        }
    }

    fn hand_out(&mut self) {
        self.log.push("hand out".to_owned());
        self.remember();
        self.model.hand_out(self.project.scenario(), u32::MAX);
        self.project.hand_out();
    }

    fn make_a_call(&mut self, before: &Scenario) {
        let mut calls = before.calls();
        if !calls.is_empty() {
            let call = calls.remove(self.rng.random_range(0..calls.len()));
            self.log.push(format!("ring {:?}", call.person));
            self.remember();
            self.model.tell(before, &call.person);
            self.project.mark_told(&call);
            self.note("call");
        }
    }

    fn run(&mut self, method: Method) {
        let (revision, mut settings) = (self.project.begin_run(), Settings::default());
        settings.method = method;
        let mut solver = self.project.scenario().solver(settings, Seat::new(0, 1));
        for step in 0..2 {
            let messages = solver.step(Wall::from_millis(step), Wall::from_millis(2));
            messages.iter().for_each(|message| _ = self.project.receive(revision, message));
        }
    }

    fn solve(&mut self, before: &Scenario) {
        self.log.push("solve".to_owned());
        let is_first = self.undo.is_empty() && self.redo.is_empty() && before.plan().routes.is_empty();
        self.run(Method::Search);
        if self.project.scenario().schedule() != before.schedule() && !is_first {
            self.remember();
        }
        self.assert_kept(before, |_, visit| visit.is_past);
    }

    fn use_scenarios(&mut self) {
        let (open, count) = (self.project.open_position(), self.project.scenarios().len());
        if count == 1 || self.rng.random_bool(0.1) {
            self.log.push("copy".to_owned());
            self.remember();
            let mut copy = self.entered().clone();
            if open == 0 {
                (copy.copied, copy.booked_since) = ((copy.now(), copy.reports.clone()), Default::default());
                copy.crew = self.project.scenario().day().technicians().iter().map(|who| who.id.clone()).collect();
            }
            self.model.scenarios.push(copy);
            self.project.branch("copy");
        } else if open > 0 && self.rng.random_bool(0.7) {
            self.log.push("to the main plan".to_owned());
            self.project.switch(0);
        } else {
            let position = self.rng.random_range(1..count);
            self.adopt(position);
        }
    }

    fn adopt(&mut self, position: usize) {
        self.log.push(format!("adopt {position}"));
        let [before, copy] = [0, position].map(|position| self.project.scenarios()[position].1.clone());
        self.remember();
        self.project.try_adopt(position).unwrap();
        self.note("adopt");
        let (after, copied) = (self.project.scenario().clone(), self.model.scenarios.remove(position));
        let main = &mut self.model.scenarios[0];
        if main.now() == copied.copied.0 && copied.now() > main.now() {
            (main.set, main.reached) = (copied.set, copied.reached.clone());
        }
        // A report made in the copy is taken over, unless the main plan has or has withdrawn one of its own.
        let shown = super::model::reports(after.day());
        for (task, report) in copied.reports {
            if !main.reports.contains_key(&task) && shown.get(&task).is_some_and(|it| it.start == report.start) {
                main.reports.insert(task.clone(), shown[&task].clone());
            } else if !copied.copied.1.contains_key(&task) && !main.reports.contains_key(&task) {
                assert!(before.day().find_task(&task).is_none(), "the report of {task} is lost");
            }
        }
        main.reached.retain(|task, _| main.reports.contains_key(task));
        main.reached.iter_mut().for_each(|(task, at)| *at = main.reports[task].end.min(*at));

        let booking = |scenario: &Scenario, id: &str| {
            let task = &scenario.day()[scenario.day().find_task(id)?];
            Some((task.appointment.start, task.start_windows.clone(), task.required))
        };
        for task in copied.booked_since.iter().filter(|task| before.day().find_task(task).is_some()) {
            assert_eq!(booking(&after, task), booking(&before, task), "the booking of {task} stays");
        }
        for who in copy.day().technicians().iter().filter(|who| !copied.crew.contains(&who.id)) {
            assert!(after.day().find_technician(&who.id).is_some(), "{} is hired", who.id);
        }
        let is_calm = copy.day().technicians().iter().all(|who| who.off_from.is_none())
            && super::model::reports(copy.day()).is_empty();
        self.assert_kept(&before, |task, visit| is_calm && task != "t3" && Some(visit.end) <= before.now());
    }

    fn undo_or_redo(&mut self) {
        assert_eq!((self.project.can_undo(), self.project.can_redo()), (!self.undo.is_empty(), !self.redo.is_empty()));
        if !self.redo.is_empty() && self.rng.random_bool(0.5) {
            self.log.push("redo".to_owned());
            self.undo.push(std::mem::replace(&mut self.model, self.redo.pop().unwrap()));
            self.project.redo();
        } else if let Some(model) = self.undo.pop() {
            self.log.push("undo".to_owned());
            self.redo.push(std::mem::replace(&mut self.model, model));
            self.project.undo();
        }
    }

    fn reopen(&mut self) {
        self.log.push("reopen".to_owned());
        let (file, before) = (write_project(&self.project), self.project.scenario().clone());
        self.project = read_project(file.as_bytes()).unwrap().unwrap();
        assert_eq!(write_project(&self.project), file);
        self.assert_kept(&before, |_, _| true);
        (self.undo, self.redo) = Default::default();
    }
}
