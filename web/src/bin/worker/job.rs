//! What a worker has been asked to do.

use std::sync::Arc;

use fieldday::{Explainer, Plan, Problem, Seat, Solver, read_day};
use fieldday_web::protocol::{Assignment, Envelope, Reply, Request, Revision};
use fieldday_web::wire;

#[derive(Default)]
pub(crate) struct Job {
    revision: Revision,
    problem: Option<Arc<Problem>>,
    run: Option<(Solver, Assignment)>,
    is_step_booked: bool,
}

impl Job {
    pub(crate) fn revision(&self) -> Revision {
        self.revision
    }

    pub(crate) fn handle(&mut self, Envelope { revision, body }: Envelope<Request>) -> Result<Option<Reply>, String> {
        match (body, &self.problem) {
            (Request::Load(file), _) => {
                let day = read_day(file.as_bytes()).map_err(|errors| errors.to_string())?.day;
                (self.revision, self.run) = (revision, None);
                self.problem = Some(Arc::new(Problem::new(Arc::new(day))));
            }
            _ if revision != self.revision => {}
            (_, None) => return Err("it was given no day".to_owned()),
            (Request::Solve(assignment), Some(problem)) => {
                let seat = Seat::new(assignment.seat, assignment.seats);
                let mut solver = Solver::new(problem.clone(), assignment.settings, seat);
                if let Some(schedule) = &assignment.from {
                    solver.start_from(schedule);
                }
                self.run = Some((solver, assignment));
            }
            (Request::Relay(messages), _) => {
                if let Some((solver, _)) = &mut self.run {
                    messages.iter().for_each(|message| solver.receive(message));
                }
            }
            (Request::Explain(schedule), Some(problem)) => {
                let mut plan = Plan::new(problem.day(), &schedule, None);
                Explainer::new(problem, &schedule).explain(&mut plan);
                return Ok(Some(Reply::Reasons(plan.unscheduled.into_iter().map(|task| task.reason).collect())));
            }
        }
        Ok(None)
    }

    /// Whether to arrange a call of [`Job::step`]: there is work, and none is arranged yet.
    pub(crate) fn book_step(&mut self) -> bool {
        let has_work = self.run.as_ref().is_some_and(|(solver, _)| !solver.is_finished());
        has_work && !std::mem::replace(&mut self.is_step_booked, true)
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
