//! The project file: every scenario with its day, plan and pins, in one JSON document. Undo is not kept.

use std::sync::Arc;

use serde::de::IgnoredAny;
use serde::{Deserialize, Serialize};
use serde_json::json;
use serde_json::value::{RawValue, to_raw_value};

use super::project::State;
use super::{Attachments, Clock, Fork, Ledger, Project, Proof, Scenario, USUAL_CHANGE_COST, ids};
use crate::format::{InputErrors, read_day, read_plan};
use crate::model::Time;

const FORMAT: &str = "fieldday-project/1";
const MOST_SCENARIOS: usize = 1000;

#[derive(Serialize, Deserialize)]
struct ProjectFile {
    format: String,
    #[serde(default)]
    open: usize,
    scenarios: Vec<ScenarioFile>,
    #[serde(default)]
    attachments: Attachments,
}

#[derive(Serialize, Deserialize)]
struct ScenarioFile {
    name: String,
    day: Box<RawValue>,
    plan: Box<RawValue>,
    now: Option<Time>,
    /// What `now` is made of. A file without it is from before reports had `under_way`.
    clock: Option<Clock>,
    proof: Option<SealedProof>,
    handed_out: Option<Arc<Ledger>>,
    change_cost: Option<f64>,
    #[serde(default, skip_serializing_if = "Attachments::is_empty")]
    attachments: Attachments,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    fork: Option<Arc<Fork>>,
}

/// A bound is true only of the day and plan that it was proven for, and a file can be edited by hand.
#[derive(Serialize, Deserialize)]
struct SealedProof {
    bound: Option<f64>,
    is_best: bool,
    seal: String,
}

impl ScenarioFile {
    /// A fingerprint (FNV-1a) of the proof and all that it is about.
    fn seal(&self, Proof { bound, is_best }: Proof) -> String {
        let rest = serde_json::to_string(&(&self.plan, self.now, bound, is_best)).expect("it has no keys");
        let bytes = self.day.get().bytes().chain(rest.bytes()).filter(|byte| !byte.is_ascii_whitespace());
        let hash =
            bytes.fold(0xcbf2_9ce4_8422_2325_u64, |hash, byte| (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3));
        format!("{hash:016x}")
    }
}

/// The project file.
pub fn write_project(project: &Project) -> String {
    let State { scenarios, open, attachments } = project.state.clone();
    let scenarios = scenarios.into_iter().map(|(name, scenario)| written(name, &scenario)).collect();
    let file = ProjectFile { format: FORMAT.to_owned(), open, scenarios, attachments };
    serde_json::to_string(&file).expect("its keys are text") + "\n"
}

fn written(name: String, scenario: &Scenario) -> ScenarioFile {
    let routes = scenario.stated().routes.into_iter().map(|route| {
        let visits: Vec<_> =
            route.visits.iter().map(|visit| json!({"task": visit.task, "start": visit.start})).collect();
        let breaks: Vec<_> = route.breaks.iter().flatten().map(|start| json!({"start": start})).collect();
        let missed: Vec<_> = (0..route.breaks.len()).filter(|&position| route.breaks[position].is_none()).collect();
        let mut keys =
            json!({"technician": route.technician, "visits": visits, "breaks": breaks, "missed_breaks": missed});
        if route.shift > 0 {
            keys["shift"] = route.shift.into();
        }
        keys
    });
    let mut file = ScenarioFile {
        name,
        day: scenario.compiler.write(&scenario.day),
        plan: to_raw_value(&json!({"routes": routes.collect::<Vec<_>>()})).expect("its keys are text"),
        now: scenario.now(),
        clock: Some(scenario.clock.clone()),
        proof: None,
        handed_out: scenario.ledger.clone(),
        change_cost: Some(scenario.change_cost),
        attachments: scenario.attachments.clone(),
        fork: scenario.fork.clone(),
    };
    let Proof { bound, is_best } = scenario.proof;
    file.proof = (bound.is_some() || is_best).then(|| SealedProof { bound, is_best, seal: file.seal(scenario.proof) });
    file
}

/// Reads a project file. Gives `Ok(None)` for a file of another kind. A plan that breaks a rule of its day, as after
/// an edit by hand, is repaired and loses its bound, and [`Project::repairs`] says so.
///
/// # Errors
///
/// Says which scenario is wrong, and where.
pub fn read_project(bytes: &[u8]) -> Result<Option<Project>, InputErrors> {
    #[derive(Deserialize)]
    struct Header {
        format: String,
    }
    /// Takes no memory, however many there are.
    #[derive(Deserialize)]
    struct Count {
        scenarios: Vec<IgnoredAny>,
    }

    let bytes = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes);
    let (family, _) = FORMAT.split_at(FORMAT.len() - 1);
    let opening = String::from_utf8_lossy(&bytes[..bytes.len().min(100)]);
    match serde_json::from_slice(bytes) {
        Ok(Header { format }) if format == FORMAT => {}
        Ok(Header { format }) if format.starts_with(family) => {
            let message = format!("format is {format:?}, but this version reads {FORMAT:?}. Use a newer fieldday.");
            return Err(InputErrors::one(message));
        }
        Err(_) if opening.contains(family) => {}
        _ => return Ok(None),
    }
    let damaged = |error| InputErrors::one(format!("the project file is damaged: {error}. Open an earlier copy."));
    let Count { scenarios } = serde_json::from_slice(bytes).map_err(damaged)?;
    if !(1..=MOST_SCENARIOS).contains(&scenarios.len()) {
        return Err(InputErrors::one(format!("a project must have from 1 to {MOST_SCENARIOS} scenarios.")));
    }
    let ProjectFile { open, scenarios, attachments, .. } = serde_json::from_slice(bytes).map_err(damaged)?;
    let mut read: Vec<(String, Scenario)> = Vec::new();
    let mut repairs = Vec::new();
    for file in scenarios {
        let named = |errors: InputErrors| {
            InputErrors::new(
                errors.messages().iter().map(|error| format!("scenario {:?}: {error}", file.name)).collect(),
            )
        };
        let scenario = scenario(&file, read.first().map(|(_, main)| main), &mut repairs).map_err(named)?;
        read.push((file.name, Scenario { attachments: file.attachments, fork: file.fork, ..scenario }));
    }
    let mut project = Project::of(State { open: open.min(read.len() - 1), scenarios: read, attachments });
    project.repairs = repairs;
    Ok(Some(project))
}

fn scenario(file: &ScenarioFile, main: Option<&Scenario>, repairs: &mut Vec<String>) -> Result<Scenario, InputErrors> {
    let mut day = read_day(file.day.get().as_bytes())?.day;
    let (plan, now) = (read_plan(file.plan.get().as_bytes())?, file.now.map(|now| now.clamp(Time(0), Time::LATEST)));
    if file.clock.is_none() {
        let reports = day.tasks.iter_mut().filter_map(|task| task.actual.as_mut());
        reports.for_each(|actual| actual.under_way |= !actual.failed && now.is_some_and(|now| now < actual.end));
    }
    let (ledger, day) =
        (file.handed_out.as_deref().map(|ledger| ledger.clone().opened(&day)).transpose()?, Arc::new(day));
    let blank = Scenario {
        clock: file.clock.clone().filter(|clock| clock.now() == now).unwrap_or(Clock::at(now)),
        ledger: ledger.map(Arc::new),
        change_cost: file.change_cost.filter(|&cost| cost >= 0.0).unwrap_or(USUAL_CHANGE_COST),
        compiler: main.map(|main| main.compiler.clone()).unwrap_or_default(),
        ..Scenario::new(day.clone())
    };
    let Some(sound) = blank.with_schedule(&ids::resolve(&day, &plan)) else {
        let repaired = blank.repaired(day, &plan, blank.clock.clone(), &[]);
        let had: usize = plan.routes.iter().map(|route| route.visits.len()).sum();
        let has: usize = repaired.schedule.routes.iter().map(|route| route.visits.len()).sum();
        let fewer = if has < had { format!(" It keeps {has} of its {had} visits.") } else { String::new() };
        repairs.push(format!("The plan of “{}” broke a rule of its day, and was repaired.{fewer}", file.name));
        return Ok(repaired);
    };
    let proof = file.proof.as_ref().and_then(|sealed| {
        let proof = Proof { bound: sealed.bound, is_best: sealed.is_best };
        (file.seal(proof) == sealed.seal).then_some(proof)
    });
    Ok(Scenario { proof: proof.unwrap_or_default(), ..sound })
}
