//! What the tests share. Each test crate uses a part of it.

pub(crate) mod brute;
pub(crate) mod chains;
pub(crate) mod equals;
pub(crate) mod generate;
pub(crate) mod rota;
pub(crate) mod tiny;
pub(crate) mod walk;
pub(crate) mod weeks;

use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use fieldday::{
    Day, Explainer, Method, Plan, Problem, Project, Seat, Settings, Solver, Standing, Verdict, check, read_day,
    read_plan, write_plan,
};
use serde_json::Value;

/// The made-up clock moves on by this much with each round of steps.
const TICK: Duration = Duration::from_millis(20);

/// As `Ann: B C`, for each person who must be rung.
pub(crate) fn calls(project: &Project) -> Vec<String> {
    let calls = project.scenario().calls().into_iter();
    calls.map(|call| call.changes.iter().fold(call.label + ":", |line, change| line + " " + &change.task)).collect()
}

pub(crate) fn case(name: &str) -> PathBuf {
    [env!("CARGO_MANIFEST_DIR"), "tests", "cases", name].iter().collect()
}

pub(crate) fn day(file: &Value) -> Day {
    read_day(file.to_string().as_bytes()).unwrap_or_else(|errors| panic!("{errors}\n{file}")).day
}

pub(crate) fn errors(file: impl ToString) -> Vec<String> {
    read_day(file.to_string().as_bytes()).err().map(|errors| errors.messages().to_vec()).unwrap_or_default()
}

pub(crate) fn judge(day: &Day, plan: &str) -> Verdict {
    check(day, &read_plan(plan.as_bytes()).unwrap())
}

/// A base `home` and sites `a`, `b` and `c`, 10, 20 and 30 minutes and kilometres from it on one road. The keys of
/// `file` go on top, and what a technician or task leaves out is filled in: from and to home,
/// 08:00 to 16:00; an hour at `a`.
pub(crate) fn road_day(mut file: Value) -> Value {
    let fill = |object: &mut Value, defaults: Value| {
        for (key, value) in defaults.as_object().unwrap() {
            object.as_object_mut().unwrap().entry(key).or_insert_with(|| value.clone());
        }
    };
    let site = |id, x| serde_json::json!({"id": id, "x": x, "y": 0});
    fill(
        &mut file,
        serde_json::json!({
            "format": "fieldday/1",
            "travel": {"car": {"speed_kmh": 60, "detour": 1}},
            "locations": [site("home", 0), site("a", 10), site("b", 20), site("c", 30)],
            "technicians": [{"id": "Ann"}],
            "tasks": [{"id": "T"}],
        }),
    );
    for who in file["technicians"].as_array_mut().unwrap() {
        fill(who, serde_json::json!({"start": "home", "end": "home", "hours": [["08:00", "16:00"]]}));
    }
    for task in file["tasks"].as_array_mut().unwrap() {
        fill(task, serde_json::json!({"location": "a", "duration": "1h"}));
    }
    file
}

/// Solvers that take turns on one thread, under a made-up clock.
pub(crate) struct Table {
    pub problem: Arc<Problem>,
    pub standing: Standing,
    solvers: Vec<(Seat, Solver)>,
}

impl Table {
    pub(crate) fn new(day: &Day, method: Method, seats: usize, seed: u64) -> Self {
        let problem = Arc::new(Problem::new(Arc::new(day.clone())));
        let mut settings = Settings::default();
        (settings.method, settings.seed) = (method, seed);
        let seated = |seat| (seat, Solver::new(Arc::clone(&problem), settings, seat));
        let solvers = (0..seats).map(|index| seated(Seat::new(index, seats))).collect();
        Self { standing: Standing::new(day), problem, solvers }
    }

    /// The solver of this seat takes no more steps and hears nothing, as if it had died.
    pub(crate) fn remove(&mut self, index: usize) {
        self.solvers.remove(index);
    }

    /// Steps each solver up to `rounds` times, until there is a proof or `is_enough` says so after a change.
    pub(crate) fn run(&mut self, rounds: u32, mut is_enough: impl FnMut(&Standing) -> bool) {
        for round in 0..rounds {
            for turn in 0..self.solvers.len() {
                if self.solvers[turn].1.is_finished() {
                    continue;
                }
                for message in self.solvers[turn].1.step(TICK * round, TICK * rounds) {
                    if self.standing.receive(&message) && is_enough(&self.standing) || self.standing.is_proven() {
                        return;
                    }
                    for (index, (seat, solver)) in self.solvers.iter_mut().enumerate() {
                        if index != turn && message.is_for(*seat) {
                            solver.receive(&message);
                        }
                    }
                }
            }
        }
    }

    /// The explained plan, which has passed the checker.
    pub(crate) fn plan(&self) -> Plan {
        let day = self.problem.day();
        let mut plan = Plan::new(day, self.standing.schedule(), self.standing.bound());
        Explainer::new(&self.problem, self.standing.schedule()).explain(&mut plan);
        assert_eq!(judge(day, &write_plan(&plan)).faults, []);
        plan
    }
}

/// The best plan of a small day.
pub(crate) fn solve(file: &Value) -> Plan {
    let mut table = Table::new(&day(file), Method::Auto, 1, 0);
    table.run(30, |_| false);
    table.plan()
}
