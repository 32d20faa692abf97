//! Solves days for a fixed count of steps, so that two builds can be compared: `cargo bench --bench steps -- --help`.
//!
//! The solvers are told of a clock that moves by the same amount at each step, so a run depends on nothing but its
//! arguments. Builds that print the same fingerprint sent the same plans and bounds at the same steps.

use std::error::Error;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::PathBuf;
use std::time::{Duration, Instant};

use clap::Parser;
use fieldday::{Method, Scenario, Seat, Settings, Standing, read_day};

/// About what a step takes.
const STEP: Duration = Duration::from_millis(10);

/// Solves days for a fixed count of steps, and prints what was found and how long it took.
#[derive(Parser)]
struct Arguments {
    /// Files of days
    days: Vec<PathBuf>,
    /// The most steps of each solver
    #[arg(long, default_value_t = 300)]
    steps: u32,
    /// Solvers, which are stepped in turn on one thread
    #[arg(long, default_value_t = 1)]
    solvers: usize,
    #[arg(long, default_value = "auto")]
    method: Method,
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// Cargo passes this to every benchmark
    #[arg(long, hide = true)]
    bench: bool,
}

fn main() -> Result<(), Box<dyn Error>> {
    let arguments = Arguments::parse();
    println!("day objective bound moves routes nodes fingerprint seconds");
    for path in &arguments.days {
        let scenario = Scenario::new(read_day(&std::fs::read(path)?)?.day);
        scenario.prepare();
        let began = Instant::now();
        let (standing, fingerprint) = run(&scenario, &arguments);
        let (seconds, effort) = (began.elapsed().as_secs_f64(), standing.effort());
        println!(
            "{} {} {} {} {} {} {fingerprint:016x} {seconds:.3}",
            path.file_stem().unwrap_or_default().display(),
            standing.objective(),
            standing.bound().unwrap_or(f64::INFINITY),
            effort.iterations,
            effort.routes,
            effort.nodes,
        );
    }
    Ok(())
}

fn run(scenario: &Scenario, arguments: &Arguments) -> (Standing, u64) {
    let mut settings = Settings::default();
    (settings.method, settings.seed) = (arguments.method, arguments.seed);
    let seats: Vec<_> = (0..arguments.solvers).map(|index| Seat::new(index, arguments.solvers)).collect();
    let mut solvers: Vec<_> = seats.iter().map(|&seat| scenario.solver(settings, seat)).collect();
    let (mut standing, mut fingerprint) = (scenario.standing(), DefaultHasher::new());
    for step in 0..arguments.steps {
        for sender in 0..solvers.len() {
            for message in solvers[sender].step(STEP * step, STEP * arguments.steps) {
                if standing.receive(&message) {
                    let (schedule, bound) = (standing.schedule(), standing.bound());
                    format!("{step} {schedule:?} {} {bound:?}", standing.objective()).hash(&mut fingerprint);
                }
                for other in (0..solvers.len()).filter(|&other| other != sender && message.is_for(seats[other])) {
                    solvers[other].receive(&message);
                }
            }
        }
        if standing.is_proven() || solvers.iter().all(|solver| solver.is_finished()) {
            break;
        }
    }
    (standing, fingerprint.finish())
}
