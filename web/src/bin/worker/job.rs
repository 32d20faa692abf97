//! What a worker has been asked to do.

use std::io::Cursor;

use calamine::{Reader, Xls};
use fieldday::{Baseline, Revision, Scenario, Seat, Solver, read_project};
use fieldday_web::protocol::{Assignment, Envelope, Reply, Request};
use fieldday_web::wire;

#[derive(Default)]
pub(crate) struct Job {
    revision: Revision,
    scenario: Option<Scenario>,
    run: Option<(Solver, Assignment)>,
    is_step_booked: bool,
    is_rest_due: bool,
}

impl Job {
    pub(crate) fn revision(&self) -> Revision {
        self.revision
    }

    pub(crate) fn handle(&mut self, Envelope { revision, body }: Envelope<Request>) -> Result<Option<Reply>, String> {
        match (body, &self.scenario) {
            (Request::Load(file), _) => {
                let project = read_project(file.as_bytes()).map_err(|errors| errors.to_string())?;
                (self.revision, self.run) = (revision, None);
                self.scenario = project.map(|project| project.scenario().clone());
            }
            (Request::Measure(errand), _) => {
                let report = |progress| crate::post(revision, Reply::Measuring(progress));
                return Ok(Some(Reply::Measured(crate::extract::measure(errand, report))));
            }
            (Request::Index(extract), _) => {
                let report = |progress| crate::post(revision, Reply::Measuring(progress));
                return Ok(Some(Reply::Indexed(crate::extract::index(extract, report).map(Into::into))));
            }
            (Request::Try(workbook), _) => {
                drop(Xls::new(Cursor::new(&workbook[..])));
                return Ok(Some(Reply::Tried));
            }
            (Request::Rest, _) => self.is_rest_due = true,
            _ if revision != self.revision => {}
            (_, None) => return Err("it was given no day".to_owned()),
            (Request::Solve(assignment), Some(scenario)) => {
                let seat = Seat::new(assignment.seat, assignment.seats);
                self.run = Some((scenario.solver(assignment.settings, seat), assignment));
            }
            (Request::Relay(messages), _) => {
                if let Some((solver, _)) = &mut self.run {
                    messages.iter().for_each(|message| solver.receive(message));
                }
            }
            (Request::Baseline(own_plan), Some(scenario)) => {
                return Ok(Some(Reply::Baseline(Box::new(Baseline::new(scenario.day(), &own_plan)))));
            }
            (Request::Explain(schedule), Some(scenario)) => {
                let plan = scenario.with_schedule(&schedule).ok_or("it was given another day's plan")?.explained_plan();
                let reasons = plan.unscheduled.into_iter().map(|task| (task.cause, task.reason));
                return Ok(Some(Reply::Reasons(reasons.collect())));
            }
        }
        Ok(None)
    }

    /// Whether to arrange a call of [`Job::step`]: there is work, and none is arranged yet.
    pub(crate) fn book_step(&mut self) -> bool {
        let has_work = self.run.as_ref().is_some_and(|(solver, _)| !solver.is_finished());
        has_work && !std::mem::replace(&mut self.is_step_booked, true)
    }

    /// Whether to put off the booked step, once.
    pub(crate) fn take_rest(&mut self) -> bool {
        std::mem::take(&mut self.is_rest_due)
    }

    /// Solves for a moment, and returns the news if there is any.
    pub(crate) fn step(&mut self) -> Option<Reply> {
        self.is_step_booked = false;
        let (solver, assignment) = self.run.as_mut()?;
        let messages = solver.step(wire::since(assignment.began), assignment.limit);
        let is_finished = solver.is_finished();
        (is_finished || !messages.is_empty()).then_some(Reply::Stepped { messages, is_finished })
    }
}
