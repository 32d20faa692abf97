//! What a dispatcher does only where there are several days.

use fieldday::{Duration, Edit, Project, Scenario, Time, read_day, write_day};
use rand::Rng;
use rand::seq::IndexedRandom;
use serde_json::json;

use super::model::{Visit, visits};
use super::{Dispatcher, days};

impl Dispatcher {
    pub(super) fn step_of_a_week(&mut self, before: &Scenario) {
        match self.rng.random_range(0..10) {
            0..3 => {
                let morning = Time::midnight(before.now().map_or(1, |now| now.day() + 1)) + Duration(9 * 3600);
                self.set_the_clock(before, morning);
            }
            3..5 => self.fall_sick(before),
            5 => self.change_a_rota(before),
            6 => self.hand_out_first_days(),
            _ => self.go_to_the_next_day(before),
        }
    }

    /// A time in working hours that has not passed, on any day.
    pub(super) fn time(&mut self, before: &Scenario) -> Time {
        let (now, days) = (before.now().unwrap_or_default(), before.day().day_count());
        let day = if now.day() + 1 < days { self.rng.random_range(now.day()..days) } else { days - 1 };
        (Time::midnight(day) + (days::time(&mut self.rng) - Time(0))).max(now)
    }

    fn fall_sick(&mut self, before: &Scenario) {
        let (who, from) = (before.day().technicians().choose(&mut self.rng).unwrap(), self.time(before));
        let until = Time::midnight(from.day() + self.rng.random_range(1..3));
        assert!(self.apply(Edit::Technician(who.id.clone(), json!({"off_from": from, "off_until": until}))));
        self.assert_kept(before, |_, visit| Some(visit.end) <= before.now());
        if until.day() > from.day() + 1 {
            self.note("long sickness");
        }
    }

    /// The shifts that have not begun are drawn anew, and go before the others in the list.
    fn change_a_rota(&mut self, before: &Scenario) {
        let (day, first) = (before.day(), before.now().map_or(0, |now| now.day() + 1));
        let who = day.technicians()[1..].choose(&mut self.rng).unwrap();
        let keys = day.technician_keys(day.find_technician(&who.id).unwrap());
        let Some(old) = keys.get("shifts").and_then(|shifts| shifts.as_array()) else { return };
        let mut shifts = days::shifts(&mut self.rng, first.into(), day.day_count().into());
        shifts.extend(old.iter().filter(|shift| shift["day"].as_u64() < Some(first.into())).cloned());
        if self.apply(Edit::Technician(who.id.clone(), json!({"shifts": shifts}))) {
            self.assert_kept(before, |_, visit| Some(visit.end) <= before.now());
            self.note("rota");
        }
    }

    pub(super) fn hand_out_first_days(&mut self) {
        let last_day = self.rng.random_range(0..2);
        self.log.push(format!("hand out through day {last_day}"));
        self.remember();
        self.model.hand_out(self.project.scenario(), last_day + 1);
        self.project.hand_out_through(last_day);
        self.note("first days");
    }

    fn go_to_the_next_day(&mut self, before: &Scenario) {
        let (after, day) = (before.moved_on(before.next_day()), before.day());
        if after.day().tasks().len() < 3 {
            return;
        }
        self.log.push("next day".to_owned());
        assert_eq!(read_day(write_day(after.day()).as_bytes()).unwrap().day, **after.day());
        let (mut made, mut later) = (visits(before), visits(&after));
        let is_undone = |id: &str| {
            let report = day.find_task(id).and_then(|task| day[task].actual);
            report.is_some_and(|report| report.failed || report.under_way)
        };
        let firsts = day.precedences().iter().map(|link| &day[link.first].id);
        let is_held_up = firsts.filter(|&id| is_undone(id)).any(|id| made[id].day == 0);
        let is_later = |visit: &Visit| visit.day > 0 && visit.start.day() > 0;
        made.retain(|_, visit| !is_later(visit));
        for (task, was) in visits(before).into_iter().filter(|(_, visit)| is_later(visit)) {
            let is = later.remove(&task).map(|is| (is.who, is.start + Duration::DAY));
            let may_move = is_held_up && Some(was.start) >= before.now();
            assert!(may_move || is == Some((was.who, was.start)), "{task} should stay as it was");
        }
        assert!(later.is_empty() || is_held_up, "nothing is planned anew");
        made.retain(|task, _| !(is_held_up && task == "t3") || day[day.find_task(task).unwrap()].actual.is_some());
        for task in day.tasks().iter().filter(|task| !made.contains_key(&task.id) || is_undone(&task.id)) {
            assert!(after.day().find_task(&task.id).is_some(), "{} is lost", task.id);
        }
        self.note(if after.now().is_some() { "next day under way" } else { "next day" });
        self.model.move_on(self.project.open_position(), &made);
        (self.project, self.undo, self.redo) = (Project::from(after), Vec::new(), Vec::new());
    }
}
