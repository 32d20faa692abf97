//! The vector code of dominance against scalar code, on the fronts of a real pass.

use std::hint::black_box;
use std::time::Instant;

use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;
use serde_json::{Value, json};

use super::front::LabelFilter;
use super::label::Label;
use super::{Goal, Labeling, PassSettings};
use crate::pricing::completion::{CompletionBounds, Relaxation};
use crate::pricing::network::{Network, NgSets, PricingData};
use crate::problem::TaskId;
use crate::routes::problem_of;

/// A pass that keeps all labels of routes worth more than nothing, each task remembering the six numbered next to it.
fn pass(tasks: TaskId) -> Labeling {
    let mut random = Random::seed_from_u64(1);
    let locations: Vec<Value> = (0..tasks)
        .map(|i| json!({"id": format!("p{i}"), "x": f64::from(i) / 2.0, "y": random.random_range(0..8)}))
        .collect();
    let list: Vec<Value> = (0..tasks)
        .map(|i| {
            let (duration, value, load) = (random.random_range(1200..3600), random.random_range(10..60), random.random_range(1..9));
            json!({"id": format!("t{i}"), "location": format!("p{i}"), "duration": duration, "value": value, "load": load})
        })
        .collect();
    let who = json!({"id": "w", "start": "p0", "end": "p0", "hours": [["08:00", "16:00"]], "capacity": 40});
    let problem = problem_of(json!({"locations": locations, "technicians": [who], "tasks": list}));
    let mut ng_sets = NgSets::least(&problem);
    for (a, b) in (0..tasks).flat_map(|a| (a.saturating_sub(3)..tasks.min(a + 4)).map(move |b| (a, b))) {
        ng_sets.forbid_cycle(&problem.links, &[a, b, a], 6, |_, _| true);
    }
    let data = PricingData { links: &problem.links, ng_sets: &ng_sets, cuts: &[], allows: None };
    let network = Network::new(&problem.classes[0], problem.list.jobs.clone(), &data);
    let settings = PassSettings {
        threshold: 0.0,
        is_heuristic: false,
        beam: usize::MAX,
        limits: problem.classes[0].limits,
        margin: 0.0,
    };
    let bounds = CompletionBounds::new(&network, Relaxation::default());
    let mut pass = Labeling::new(network, bounds, settings, Goal::Backward { before: i32::MAX });
    assert!(pass.advance(u64::MAX));
    pass
}

/// Whether each settled label is dominated once it is a little worse, and once it is a little better.
fn verdicts(pass: &Labeling, in_vectors: bool) -> Vec<bool> {
    let labels = pass.fronts.iter().flat_map(|front| front.labels.iter().map(move |label| (front, label)));
    let variants = labels
        .flat_map(|(front, label)| [-0.5, 0.5].map(|more| (front, Label { value: label.value + more, ..*label })));
    let verdicts = variants.map(|(front, label)| {
        let (filter, dominates) =
            (LabelFilter::for_dominators_of(&label), |other: &Label| other.dominates(&label, &pass.network));
        if in_vectors {
            front.any(filter, &mut 0, |_, other| dominates(other))
        } else {
            front.any_scalar(filter, dominates)
        }
    });
    verdicts.collect()
}

#[test]
fn vector_and_scalar_dominance_agree() {
    let pass = pass(10);
    let found = verdicts(&pass, true);
    assert_eq!(found, verdicts(&pass, false));
    assert!(found.contains(&true) && found.contains(&false));
}

#[test]
#[ignore = "a benchmark: cargo test --release --lib -- --ignored --nocapture"]
fn benchmark_vector_against_scalar_dominance() {
    let pass = pass(40);
    let best_of_five = |in_vectors| {
        let times = (0..5).map(|_| {
            let began = Instant::now();
            let checks = black_box(verdicts(&pass, in_vectors)).len();
            began.elapsed().as_secs_f64() * 1e9 / checks as f64
        });
        times.fold(f64::INFINITY, f64::min)
    };
    assert_eq!(verdicts(&pass, true), verdicts(&pass, false));
    let (labels, vector, scalar) = (pass.settled, best_of_five(true), best_of_five(false));
    println!("{labels} labels: {vector:.0} ns a check in vectors, {scalar:.0} ns scalar");
}
