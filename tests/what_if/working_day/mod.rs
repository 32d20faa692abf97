//! Many working days and weeks: random edits, reports, clock moves, solves, scenarios, undos and reloads, each step held
//! against a simple model of what people have heard and reported.

mod days;
mod model;
mod steps;
mod ways_out;
mod week;

use std::collections::BTreeMap;

use fieldday::{Day, Project};
use rand::SeedableRng;
use rand_xoshiro::Xoshiro256PlusPlus;

use self::model::Model;
use super::routes;
use crate::support::generate::seeds;

const STEPS: usize = 18;

struct Dispatcher {
    project: Project,
    model: Model,
    undo: Vec<Model>,
    redo: Vec<Model>,
    rng: Xoshiro256PlusPlus,
    /// What was done so far, for the message of a failure.
    log: Vec<String>,
    /// How often each thing of note came about.
    seen: BTreeMap<&'static str, u32>,
}

impl Drop for Dispatcher {
    fn drop(&mut self) {
        if std::thread::panicking() {
            eprintln!("{}\n{}", self.log.join("\n"), fieldday::write_day(self.project.scenario().day()));
        }
    }
}

/// Returns how often each thing of note came about.
fn work(seeds: impl Iterator<Item = u64>, random: fn(&mut Xoshiro256PlusPlus) -> Day) -> BTreeMap<&'static str, u32> {
    let mut seen = BTreeMap::new();
    for seed in seeds {
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
        let (project, log) = (Project::new(random(&mut rng)), vec![format!("seed {seed}")]);
        let mut dispatcher =
            Dispatcher { project, model: Model::new(), undo: Vec::new(), redo: Vec::new(), rng, log, seen };
        dispatcher.begin();
        for _ in 0..STEPS {
            dispatcher.step();
            let plan = routes(dispatcher.project.scenario());
            dispatcher.log.push(format!("    {plan}"));
            dispatcher.model.check(&dispatcher.project);
        }
        seen = std::mem::take(&mut dispatcher.seen);
    }
    for thing in ["call", "adopt", "rebooking", "late report", "joint report", "HandOn", "Move", "Drop", "Relax"] {
        assert!(seen.get(thing) > Some(&3), "too few steps tried a {thing}: {seen:?}");
    }
    seen
}

#[test]
fn a_thousand_working_days_keep_what_holds_through_any_day() {
    work(seeds(1000).map(|seed| 2 * seed), days::random);
}

#[test]
fn so_do_working_weeks() {
    let seen = work(seeds(700), days::random_week);
    for thing in ["next day", "next day under way", "long sickness", "drag to another day", "rota", "first days"] {
        assert!(seen.get(thing) > Some(&3), "too few steps tried a {thing}: {seen:?}");
    }
}
