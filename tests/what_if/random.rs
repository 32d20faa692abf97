//! Long runs of random edits, drops, bookings and solves.

use fieldday::{
    Booking, Change, Day, Duration, Edit, Mark, Period, Project, Promise, Proposal, Refusal, Scenario, Target,
    TaskIndex, TechnicianIndex, Time, read_day, read_project, write_day, write_plan, write_project,
};
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use serde_json::json;

use super::{routes, solve};
use crate::support::day;
use crate::support::generate::{seeds, tiny_day};

#[test]
fn tiny_days_stay_valid_under_random_edits_and_undo_to_the_start() {
    for seed in seeds(80) {
        play(day(&tiny_day(seed).file()), seed, 50, true);
    }
}

#[test]
fn so_does_a_day_of_real_size() {
    for file in
        [&include_bytes!("../browser/fixtures/30-305.json")[..], include_bytes!("../../assets/examples/heating.json")]
    {
        play(read_day(file).unwrap().day, 1, 120, false);
    }
}

impl Drop for Planner {
    fn drop(&mut self) {
        if std::thread::panicking() {
            eprintln!("seed {}\n{}", self.seed, write_project(&self.project));
        }
    }
}

fn play(day: Day, seed: u64, steps: usize, is_tiny: bool) {
    let mut project = Project::new(day);
    solve(&mut project, if is_tiny { 20 } else { 4 });
    let first = write_project(&project);
    let mut planner = Planner { project, seed, rng: Xoshiro256PlusPlus::seed_from_u64(seed), names: 0 };
    for step in 0..steps {
        let (before, context) = (planner.project.scenario().clone(), format!("seed {seed}, step {step}"));
        let did = planner.act();
        let (after, context) = (planner.project.scenario(), format!("{context}: {did}"));
        routes(after);
        if did == "edit" && (before.day(), before.now()) != (after.day(), after.now()) {
            assert_eq!((after.plan().bound, after.is_proven()), (None, false), "{context}");
        }
        if is_tiny {
            assert_bound_is_true(after, &context);
            assert_eq!(read_day(write_day(after.day()).as_bytes()).unwrap().day, **after.day(), "{context}");
            let file = write_project(&planner.project);
            assert_eq!(write_project(&read_project(file.as_bytes()).unwrap().unwrap()), file, "{context}");
        }
    }
    let (mut project, mut undone) = (planner.project.clone(), 0);
    let last = write_project(&project);
    while project.can_undo() {
        project.undo();
        undone += 1;
    }
    // A run that only tightens the bound is no step.
    let without_proof = |file: &str| {
        let mut file: serde_json::Value = serde_json::from_str(file).unwrap();
        file["scenarios"][0]["proof"].take();
        file
    };
    assert_eq!(without_proof(&write_project(&project)), without_proof(&first), "seed {seed}");
    (0..undone).for_each(|_| project.redo());
    assert_eq!(write_project(&project), last, "seed {seed}");
}

/// No run from here may beat the bound that is shown.
fn assert_bound_is_true(scenario: &Scenario, context: &str) {
    let missed = |plan: &fieldday::Plan| plan.unscheduled.iter().filter(|task| task.required).count();
    let shown = scenario.plan();
    let Some(bound) = shown.bound else { return };
    let mut fresh = Project::from(scenario.with_schedule(scenario.schedule()).unwrap());
    fresh.edit(&Edit::ChangeCost(0.0)).unwrap();
    solve(&mut fresh, 3);
    let best = fresh.scenario().plan();
    assert!(missed(&best) <= missed(&shown), "{context}");
    assert!(best.objective <= bound + 1e-4 + 1e-9 * bound.abs(), "{context}\n{}", write_plan(&best));
}

struct Planner {
    project: Project,
    seed: u64,
    rng: Xoshiro256PlusPlus,
    names: u32,
}

impl Planner {
    /// Does one thing, and says of what kind. Whatever changes the day is an `edit`.
    fn act(&mut self) -> &'static str {
        let scenario = self.project.scenario().clone();
        let (tasks, crew) = (scenario.day().tasks().len(), scenario.day().technicians().len());
        let (task, who) = (TaskIndex(self.rng.random_range(0..tasks)), TechnicianIndex(self.rng.random_range(0..crew)));
        let positions = 0..self.project.scenarios().len();
        let outcome = match self.rng.random_range(0..30) {
            0..10 => scenario.propose(&self.edit(scenario.day(), task, who)).map_err(Refusal::from),
            10..14 => self.drop_in_a_span(&scenario, task),
            14..18 => {
                let target = Target::new(who, self.rng.random_bool(0.8).then(|| self.time()));
                scenario.lift(task).and_then(|lifted| lifted.put(target))
            }
            18 => scenario.resize(task, self.length()),
            19 => scenario.leave_out(task),
            20..22 => self.book(&scenario, task),
            other => {
                match other {
                    22..25 => solve(&mut self.project, 3),
                    25 => self.project.hand_out(),
                    26 => self.project.undo(),
                    27 => self.project.redo(),
                    28 => self.project.branch("copy"),
                    _ => self.project.adopt(self.rng.random_range(positions)),
                }
                return "other";
            }
        };
        let proposal = outcome.map(Some).unwrap_or_else(|refusal| {
            assert!(!refusal.reasons.is_empty());
            refusal.ways_out.iter().for_each(|way| drop(routes(&way.proposal.scenario)));
            refusal.ways_out.choose(&mut self.rng).map(|way| way.proposal.clone())
        });
        proposal.iter().for_each(|proposal| self.project.accept(proposal).unwrap());
        "edit"
    }

    /// A start that is shaded is accepted, at the cost shown, and displaces nobody.
    fn drop_in_a_span(&mut self, scenario: &Scenario, task: TaskIndex) -> Result<Proposal, Refusal> {
        let lifted = scenario.lift(task)?;
        let Some(&span) = lifted.spans().choose(&mut self.rng) else { return scenario.leave_out(task) };
        let inside = self.rng.random_range(span.starts.from.0..=span.starts.to.0);
        let target = Target::new(span.first.technician, Some(Time(inside / 300 * 300).max(span.starts.from)));
        let slot = lifted.preview(target).unwrap_or_else(|| panic!("{span:?} lacks {target:?}"));
        let proposal = lifted.put(target).unwrap();
        let gain = proposal.after.objective - proposal.before.objective;
        assert!((gain - slot.cost.change).abs() < 1e-6 * (1.0 + gain.abs()), "{gain} was shown as {slot:?}");
        let is_kept = |change: &Change| {
            change.task == scenario.day()[task].id || change.before.is_none() || change.is_only_of_time()
        };
        assert!(proposal.changes.iter().all(is_kept), "{:?}", proposal.changes);
        Ok(proposal)
    }

    fn book(&mut self, scenario: &Scenario, task: TaskIndex) -> Result<Proposal, Refusal> {
        let mut booking = Booking::new(&scenario.day()[task].id);
        if self.rng.random_bool(0.5) {
            booking.task = self.new_name();
            booking.edit = Some(self.new_task(scenario.day(), &booking.task, task));
        }
        let (from, promises) = (self.time(), [Promise::Start, Promise::Technician, Promise::Both, Promise::Window]);
        let wanted = Period { from, to: from + self.length() };
        (booking.wanted, booking.promise) = (Some(wanted), *promises.choose(&mut self.rng).unwrap());
        let offers = scenario.offers(&booking)?;
        for offer in &offers {
            assert!((wanted.from..=wanted.to).contains(&offer.slot.start));
            assert!(routes(&offer.proposal.scenario).contains(&format!("{} {}", booking.task, offer.slot.start)));
        }
        offers.into_iter().next().map_or_else(|| scenario.leave_out(task), |offer| Ok(offer.proposal))
    }

    fn edit(&mut self, day: &Day, task: TaskIndex, who: TechnicianIndex) -> Edit {
        let (id, technician) = (day[task].id.clone(), day[who].id.clone());
        let other = &day.tasks().choose(&mut self.rng).unwrap().id;
        let (time, length) = (self.time(), self.length());
        let (period, keys) = (json!([[time, time + length + length]]), |keys| Edit::Task(id.clone(), keys));
        match self.rng.random_range(0..27) {
            0 => keys(json!({"duration": length})),
            1 => keys(json!({"windows": period, "skip": false})),
            2 => keys(json!({"required": true, "due": time})),
            3 => keys(json!({"appointment": {"start": time}})),
            4 => keys(json!({"appointment": {"technician": technician}})),
            5 => keys(json!({"appointment": null, "pin": null, "skip": null, "windows": null})),
            6 | 7 => {
                let name = self.new_name();
                self.new_task(day, &name, task)
            }
            8 if day.tasks().len() > 1 => Edit::RemoveTask(id),
            9 if day.technicians().len() > 1 => Edit::RemoveTechnician(technician),
            10 => Edit::Technician(self.new_name(), day.technician_keys(who).into()),
            11 => Edit::Technician(technician, json!({"hours": [["08:00", time + length + length]]})),
            12 => Edit::Technician(technician, json!({"breaks": [{"duration": "20m", "start_window": period[0]}]})),
            13 => Edit::Technician(technician, json!({"off_from": time})),
            14 => {
                if day[who].locked {
                    Edit::Unlock(technician)
                } else {
                    Edit::Lock(technician)
                }
            }
            15 => Edit::Day(json!({"precedences": [{"first": id, "then": other, "max_gap": length}]})),
            16 => Edit::Day(json!({"together": [[id, other]]})),
            17 => Edit::Day(json!({"same_technician": [[id, other]], "weights": {"distance": 1}})),
            18 => Edit::Now(self.rng.random_bool(0.7).then_some(time)),
            19 => Edit::Mark(
                id,
                *[Mark::Started(time), Mark::Done(time), Mark::Failed(time)].choose(&mut self.rng).unwrap(),
            ),
            20 => Edit::Mark(id, *[Mark::Overrun(length), Mark::Planned].choose(&mut self.rng).unwrap()),
            21 => Edit::Location(day[day[task].location].id.clone(), json!({"x": self.rng.random_range(0..20)})),
            22 => Edit::Technician(technician, json!({"max_duty": length + length, "cost_per_hour": 30})),
            23 => Edit::Technician(technician, json!({"commute": length, "territories": {"north": 5}})),
            24 => Edit::Location(day[day[task].location].id.clone(), json!({"setup": length})),
            _ => keys(json!({"value": self.rng.random_range(0..2000), "pin": null})),
        }
    }

    fn new_task(&mut self, day: &Day, id: &str, near: TaskIndex) -> Edit {
        let keys = json!({"location": day[day[near].location].id, "duration": self.length(), "required": self.rng.random_bool(0.4)});
        Edit::Task(id.to_owned(), keys)
    }

    fn new_name(&mut self) -> String {
        self.names += 1;
        format!("new{}", self.names)
    }

    fn time(&mut self) -> Time {
        Time(8 * 3600 + self.rng.random_range(0..48) * 300)
    }

    fn length(&mut self) -> Duration {
        Duration(self.rng.random_range(0..10) * 600)
    }
}
