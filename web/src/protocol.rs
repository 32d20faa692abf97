//! What the page and its workers say to each other.

use std::time::Duration;

use fieldday::geo::Progress;
use fieldday::{Baseline, Cause, Message, OwnVisit, Revision, Schedule, Settings};
use serde::{Deserialize, Serialize};

use crate::roads::{Errand, Finding};

/// A request or a reply, with the revision that it is about.
#[derive(Serialize, Deserialize)]
pub struct Envelope<T> {
    /// A worker and the page each drop what is about another.
    pub revision: Revision,
    /// What is said.
    pub body: T,
}

/// From the page to a worker.
#[derive(Serialize, Deserialize)]
pub enum Request {
    /// Work on the scenario of this project file from now on. It alone may bring a new revision.
    Load(String),
    /// Solve until terminated.
    Solve(Assignment),
    /// What other solvers found.
    Relay(#[serde(with = "as_bytes")] Vec<Message>),
    /// Stop solving for a moment, since the page needs the core.
    Rest,
    /// Say why this schedule leaves out what it does.
    Explain(Schedule),
    /// Measure a day on roads. It needs no day to be loaded.
    Measure(Errand),
    /// Read the addresses of an extract, of which the browser hands over a handle. It needs no day to be loaded.
    #[cfg(feature = "browser")]
    Index(#[serde(with = "serde_wasm_bindgen::preserve")] web_sys::File),
    /// Make the baseline, from the planners' own plan if there is one.
    Baseline(Vec<OwnVisit>),
    /// Parse this `xls` workbook, only to see whether that panics. It needs no day to be loaded.
    Try(#[serde(with = "serde_bytes")] Vec<u8>),
}

/// Plans and prices cross between threads many times a second, and far faster as bytes than as JavaScript objects.
mod as_bytes {
    use fieldday::Message;
    use serde::{Deserializer, Serializer, de, ser};

    pub(super) fn serialize<S: Serializer>(messages: &[Message], to: S) -> Result<S::Ok, S::Error> {
        to.serialize_bytes(&postcard::to_extend(messages, Vec::new()).map_err(ser::Error::custom)?)
    }

    pub(super) fn deserialize<'de, D: Deserializer<'de>>(from: D) -> Result<Vec<Message>, D::Error> {
        postcard::from_bytes(&serde_bytes::deserialize::<Vec<u8>, _>(from)?).map_err(de::Error::custom)
    }
}

/// One solver's part in a run.
#[derive(Serialize, Deserialize)]
pub struct Assignment {
    /// The same for every seat.
    pub settings: Settings,
    /// Which solver this is.
    pub seat: usize,
    /// How many there are.
    pub seats: usize,
    /// When the run began, in milliseconds since 1970.
    pub began: f64,
    /// How long the run lasts.
    pub limit: Duration,
}

/// Why a task is left out: the kind of reason, and a sentence.
pub type Reason = (Option<Cause>, String);

/// From a worker to the page.
#[derive(Serialize, Deserialize)]
pub enum Reply {
    /// It is listening; a request sent earlier could be lost. It holds the named Web Lock for as long as it lives.
    Ready(Option<String>),
    /// What a step found, and whether the solver now has nothing left to do.
    Stepped {
        /// For the standing and the other solvers.
        #[serde(with = "as_bytes")]
        messages: Vec<Message>,
        /// It takes no more steps unless a relayed message gives it work.
        is_finished: bool,
    },
    /// One for each task left out, in the order of the plan's list.
    Reasons(Vec<Reason>),
    /// How far the work on an extract has come.
    Measuring(Progress),
    /// The measured day, or what is wrong with it or the roads.
    Measured(Result<Finding, String>),
    /// The packed addresses, or what is wrong with the extract.
    Indexed(Result<serde_bytes::ByteBuf, String>),
    /// What was asked for.
    Baseline(Box<Baseline>),
    /// The workbook was read or refused, without a panic.
    Tried,
    /// It cannot go on, for this reason.
    Failed(String),
}

/// No run has more solvers than this.
pub const MOST_SOLVERS: usize = 16;

/// How many solvers to run: one a core but for the page's, at least two, and no more than a tab's memory holds.
pub fn solver_count(cores: usize, tasks: usize, shifts: usize, locations: usize) -> usize {
    const MEMORY: f64 = 2e9;
    // A rough allowance for each: the labels of a small day, what grows with the tasks, their jobs, and tables of travel.
    // Past a size, jobs and estimates are worked out on demand. Roads are measured between at most 5,000 locations.
    let (labels, jobs) = (if tasks <= 500 { 120e6 } else { 60e6 }, 100.0 * (shifts as f64 * tasks as f64).min(1.2e6));
    let each = labels + 10e3 * tasks as f64 + jobs + 8.0 * (locations.min(5_000) as f64).powi(2);
    cores.saturating_sub(1).min((MEMORY / each) as usize).clamp(2, MOST_SOLVERS)
}

#[cfg(test)]
mod tests {
    use fieldday::{Scenario, Schedule, read_day, read_plan};

    use super::solver_count;

    #[test]
    fn a_schedule_survives_the_form_in_which_solvers_send_it() {
        let day = read_day(include_bytes!("../../tests/browser/fixtures/four-days.json")).unwrap().day;
        let plan = br#"{"routes": [{"technician": "ann", "shift": 0, "visits": [{"task": "boiler", "start": "09:00"}]},
            {"technician": "bob", "shift": 1, "visits": [{"task": "tank", "start": "33:00"}]}]}"#;
        let scenario = Scenario::from_plan(day, &read_plan(plan).unwrap(), None, None);
        let bytes = postcard::to_extend(scenario.schedule(), Vec::new()).unwrap();
        assert_eq!(scenario.plan().routes.len(), 2);
        assert_eq!(&postcard::from_bytes::<Schedule>(&bytes).unwrap(), scenario.schedule());
    }

    #[test]
    fn solvers_follow_the_cores_until_memory_is_short() {
        assert_eq!([0, 2, 4, 64].map(|cores| solver_count(cores, 300, 30, 200)), [2, 2, 3, 16]);
        assert_eq!([solver_count(64, 4568, 145, 3000), solver_count(64, 20_000, 1000, 20_000)], [8, 3]);
        assert_eq!([solver_count(64, 8000, 100, 1000), solver_count(64, 8000, 2500, 1000)], [8, 7]);
    }
}
