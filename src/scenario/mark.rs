//! What the crew reports during the day.

use serde_json::{Value, json};

use super::{Scenario, ids};
use crate::format::InputErrors;
use crate::model::{Duration, TechnicianIndex, Time};

/// What became of a visit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Mark {
    /// The work began at this time, and is expected to take as long as planned.
    Started(Time),
    /// It ended at this time.
    Done(Time),
    /// It was given up at this time, and must be done again on another day.
    Failed(Time),
    /// It will end this much later than expected.
    Overrun(Duration),
    /// Nothing is known of it after all.
    Planned,
}

impl Scenario {
    /// The task's `actual` key after the mark, and a time that has surely come.
    pub(super) fn actual_after(&self, id: &str, mark: Mark) -> Result<(Value, Option<Time>), InputErrors> {
        let task = self.day.find_task(id).ok_or_else(|| InputErrors::one(format!("there is no task {id:?}.")))?;
        let length = |technician: TechnicianIndex| self.day[technician].paced(self.day[task].duration);
        let planned = ids::visit_of(&self.schedule, task).map(|(who, start)| (who, start, start + length(who)));
        let known = self.day[task].actual.map(|actual| (actual.technician, actual.start, actual.end));
        let (technician, start, end) = known.or(planned).ok_or_else(|| {
            InputErrors::one(format!(
                "{} is left out of the plan. Give it to a technician first.",
                self.day[task].label()
            ))
        })?;
        let (start, end, at) = match mark {
            Mark::Started(at) => (at, at + length(technician), at),
            Mark::Done(at) | Mark::Failed(at) => (start.min(at), at, at),
            Mark::Overrun(by) => (start, end + by, start),
            Mark::Planned => return Ok((Value::Null, None)),
        };
        let failed = matches!(mark, Mark::Failed(_));
        Ok((json!({"technician": self.day[technician].id, "start": start, "end": end, "failed": failed}), Some(at)))
    }
}
