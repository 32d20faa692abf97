//! Long runs of random edits, drops, bookings and solves.

use fieldday::{
    Booking, Change, Day, Duration, Edit, Mark, Period, Project, Promise, Proposal, Refusal, Scenario, Slot, Target,
    TaskIndex, TechnicianIndex, Time, read_day, read_project, write_day, write_plan, write_project,
};
use rand::seq::{IndexedRandom, IteratorRandom};
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use serde_json::{Value, json};

use super::{routes, solve};
use crate::support::day;
use crate::support::generate::{seeds, tiny_day};
use crate::support::weeks::tiny_week;

#[test]
fn tiny_days_stay_valid_under_random_edits_and_undo_to_the_start() {
    for seed in seeds(80) {
        play(day(&tiny_day(seed).file()), seed, 50, true);
    }
}

#[test]
fn so_do_tiny_weeks() {
    for seed in seeds(40) {
        play(day(&tiny_week(seed).file()), seed, 50, true);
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

/// The task is where the slot said, at that cost, and no other visit has another technician or day.
fn assert_is_as_shown(before: &Scenario, task: TaskIndex, slot: Slot, proposal: &Proposal) {
    assert_costs(slot, proposal);
    let (day, id) = (before.day(), &before.day()[task].id);
    let is_kept =
        |change: &Change| change.before.is_none() || (change.is_only_of_time() && !change.is_to_another_day());
    let is_partner = |change: &Change| day.together().iter().flatten().any(|&other| day[other].id == change.task);
    let mut others = proposal.changes.iter().filter(|change| change.task != *id);
    assert!(others.all(|it| is_kept(it) || (is_partner(it) && it.is_only_of_time())), "{:?}", proposal.changes);
    let plan = proposal.scenario.plan();
    let route = plan.routes.iter().find(|route| route.visits.iter().any(|visit| visit.task == *id)).unwrap();
    assert_eq!((&route.technician, route.shift.unwrap_or(0)), (&day[slot.technician].id, slot.shift.position));
}

fn assert_costs(slot: Slot, proposal: &Proposal) {
    let is_near = |shown: f64, real: f64| (shown - real).abs() < 1e-6 * (1.0 + real.abs());
    let gain = proposal.after.objective - proposal.before.objective;
    assert!(is_near(slot.cost.change, gain), "{gain} was shown as {slot:?}");
    assert!(slot.cost.money.zip(proposal.money()).is_none_or(|(shown, real)| is_near(shown, real)), "{slot:?}");
}

/// Whether no time in the sentence counts on past 24 hours.
fn has_only_clock_times(sentence: &str) -> bool {
    let times = sentence.split(|it: char| !it.is_ascii_digit() && it != ':').filter_map(|word| word.split_once(':'));
    times
        .filter(|(hours, minutes)| !hours.is_empty() && !minutes.is_empty())
        .all(|(hours, _)| hours.parse().is_ok_and(|hours: u32| hours < 24))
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
            0..3 if scenario.day().has_several_days() => self.edit_a_week(&scenario, task, who),
            0..10 => scenario.propose(&self.edit(scenario.day(), task, who)).map_err(Refusal::from),
            14..17 if scenario.day().has_several_days() => self.drop_on_a_day(&scenario, task, who),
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
            let mut sentences = refusal.reasons.iter().chain(refusal.ways_out.iter().map(|way| &way.summary));
            // An error of the file's reader quotes what was written.
            let is_plain = |sentence: &String| sentence.contains('"') || has_only_clock_times(sentence);
            assert!(!scenario.day().has_several_days() || sentences.all(is_plain), "{refusal:?}");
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
        let target = Target::in_shift(span.first.shift, Some(Time(inside / 300 * 300).max(span.starts.from)));
        let slot = lifted.preview(target).unwrap_or_else(|| panic!("{span:?} lacks {target:?}"));
        let proposal = lifted.put(target).unwrap();
        assert_is_as_shown(scenario, task, slot, &proposal);
        Ok(proposal)
    }

    /// A drop on a day lands in its best slot, and is pinned so that no other shift of that person can have it.
    fn drop_on_a_day(
        &mut self,
        scenario: &Scenario,
        task: TaskIndex,
        who: TechnicianIndex,
    ) -> Result<Proposal, Refusal> {
        let (lifted, day) = (scenario.lift(task)?, self.day());
        let shift = scenario.day().shifts_of(who).choose(&mut self.rng).unwrap();
        let targets = [lifted.target_on(day), Some(Target::on_day(who, day)), Some(Target::in_shift(shift, None))];
        let kind = self.rng.random_range(0..targets.len());
        let target = targets[kind].unwrap_or(Target::new(who, None));
        let is_asked = |slot: &Slot| match kind {
            0 => targets[0].map_or(slot.technician == who, |_| slot.day == day),
            1 => (slot.technician, slot.day) == (who, day),
            _ => slot.shift == shift,
        };
        let (slot, proposal) = (lifted.preview(target), lifted.put(target));
        assert_eq!([slot.is_some(), lifted.best_slots().iter().any(is_asked)], [proposal.is_ok(); 2], "{target:?}");
        if let (Some(slot), Ok(proposal)) = (slot, &proposal) {
            assert!(is_asked(&slot), "{slot:?} is not in {target:?}");
            assert_is_as_shown(scenario, task, slot, proposal);
            let elsewhere = proposal.scenario.slots(task).into_iter().find(|other| other.day != slot.day);
            assert!(elsewhere.is_none_or(|other| other.start == slot.start), "{elsewhere:?} is not ruled out");
        }
        proposal
    }

    fn edit_a_week(&mut self, scenario: &Scenario, task: TaskIndex, who: TechnicianIndex) -> Result<Proposal, Refusal> {
        let (day, length, time) = (scenario.day(), self.length(), self.time());
        let mut shifts = day.technician_keys(who).get("shifts").and_then(Value::as_array).cloned().unwrap_or_default();
        let keys = |keys| Edit::Technician(day[who].id.clone(), keys);
        let edit = match self.rng.random_range(0..7) {
            0 if shifts.len() > 1 => {
                shifts.reverse();
                let proposal = scenario.propose(&keys(json!({"shifts": shifts})))?;
                let is_kept = |change: &Change| change.is_only_of_time() && !change.is_to_another_day();
                assert!(proposal.changes.iter().all(is_kept), "{:?}", proposal.changes);
                return Ok(proposal);
            }
            1 => keys(json!({"shifts": shifts.get(1..)})),
            2 => keys(json!({"shifts": ([vec![json!({"day": self.day()})], shifts].concat())})),
            3 => keys(json!({"max_total_duty": length + length + length})),
            4 => keys(json!({"contracted": length + length, "cost_per_hour": 30})),
            5 => keys(json!({"off_from": time, "off_until": time + Duration::DAY})),
            _ => Edit::Task(day[task].id.clone(), json!({"deadline": {"day": self.day(), "cost_per_day": 40}})),
        };
        Ok(scenario.propose(&edit)?)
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
        if scenario.day().has_several_days() && self.rng.random_bool(0.6) {
            (booking.is_daily, booking.day) = (true, self.rng.random_bool(0.3).then(|| self.day()));
            booking.wanted = Some(Period { from: from.of_day(), to: from.of_day() + (wanted.to - from) });
        }
        let (offers, wanted) = (scenario.offers(&booking)?, booking.wanted.unwrap());
        for offer in &offers {
            let midnight = Time::midnight(if booking.is_daily { offer.slot.day } else { 0 });
            assert!((wanted.from..=wanted.to).contains(&Time((offer.slot.start - midnight).0)));
            assert!(booking.day.is_none_or(|day| day == offer.slot.day));
            if booking.edit.is_none() && !offer.displaces {
                assert_costs(offer.slot, &offer.proposal);
            }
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
            11 => Edit::Technician(technician, json!({"hours": [["08:00", time.of_day() + length + length]]})),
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
        Time::midnight(self.day()) + Duration(8 * 3600 + self.rng.random_range(0..48) * 300)
    }

    /// Mostly a day on which someone works.
    fn day(&mut self) -> u32 {
        let day = self.project.scenario().day();
        if !day.has_several_days() {
            return 0;
        }
        day.shifts().map(|shift| day.day_of(shift)).chain([1]).choose(&mut self.rng).unwrap()
    }

    fn length(&mut self) -> Duration {
        Duration(self.rng.random_range(0..10) * 600)
    }
}
