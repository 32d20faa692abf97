//! All of a planner's work on one day: its scenarios, and the way back.

use std::collections::{BTreeMap, VecDeque};
use std::sync::Arc;

use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::{Attachments, Call, Edit, Fork, Ledger, Proposal, Scenario};
use crate::format::InputErrors;
use crate::model::Day;
use crate::solve::{Message, Standing};

/// Each step back may hold a copy of the day. The oldest steps go once they hold more tasks and places than this.
const MOST_REMEMBERED: usize = 1_500_000;
const FIRST_NAME: &str = "Main plan";

/// Which version of a project's open scenario something is about.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Revision(u32);

/// Named scenarios of a day, of which the first is the main one and one is open, with undo and redo.
#[derive(Clone, Debug)]
pub struct Project {
    pub(super) state: State,
    undo: VecDeque<State>,
    redo: Vec<State>,
    revision: Revision,
    run: Option<Run>,
    pub(super) repairs: Vec<String>,
}

/// What one undo brings back.
#[derive(Clone, Debug)]
pub(super) struct State {
    /// Never empty.
    pub(super) scenarios: Vec<(String, Scenario)>,
    pub(super) open: usize,
    pub(super) attachments: Attachments,
}

#[derive(Clone, Debug)]
struct Run {
    from: Scenario,
    standing: Standing,
    /// Whether the plan that it began with can be brought back already, or is not worth a step.
    is_remembered: bool,
}

impl Project {
    /// A project of one day, with nothing planned yet.
    pub fn new(day: impl Into<Arc<Day>>) -> Self {
        Scenario::new(day).into()
    }

    pub(super) fn of(state: State) -> Self {
        Self {
            state,
            undo: VecDeque::new(),
            redo: Vec::new(),
            revision: Revision::default(),
            run: None,
            repairs: Vec::new(),
        }
    }

    /// A sentence for each scenario whose plan had to be repaired when the project file was read.
    pub fn repairs(&self) -> &[String] {
        &self.repairs
    }

    /// The open scenario.
    pub fn scenario(&self) -> &Scenario {
        &self.state.scenarios[self.state.open].1
    }

    /// Every scenario with its name, the main one first.
    pub fn scenarios(&self) -> &[(String, Scenario)] {
        &self.state.scenarios
    }

    /// The position of the open scenario.
    pub fn open_position(&self) -> usize {
        self.state.open
    }

    /// It changes with each step, undo, redo, switch and new run, but not as a run finds plans.
    pub fn revision(&self) -> Revision {
        self.revision
    }

    /// Edits the open scenario, as one step. Gives what changed.
    ///
    /// # Errors
    ///
    /// Gives all that would be wrong with the day, and changes nothing.
    pub fn edit(&mut self, edit: &Edit) -> Result<Proposal, InputErrors> {
        let proposal = self.scenario().propose(edit)?;
        self.accept(&proposal).map(|()| proposal)
    }

    /// Makes a proposal the open scenario, as one step.
    ///
    /// # Errors
    ///
    /// The day has changed since the proposal was made, and that change would be lost.
    pub fn accept(&mut self, proposal: &Proposal) -> Result<(), InputErrors> {
        if !proposal.follows(self.scenario()) {
            return Err(InputErrors::one("the day has changed since this was worked out. Try again."));
        }
        self.step(|state| state.scenarios[state.open].1.advance(proposal.scenario.clone()));
        Ok(())
    }

    /// Marks the open plan as told to technicians and customers, as one step. Once one has been, this records all its
    /// [`calls`](Scenario::calls) as made: a slide that called for none still counts from what was heard.
    pub fn hand_out(&mut self) {
        self.hand_out_through(u32::MAX);
    }

    /// The same for the days up to this one, and those that are [handed out](Scenario::days_handed_out) already.
    pub fn hand_out_through(&mut self, last_day: u32) {
        self.keep_ledger(self.with_latest_ledger().ledger_for(last_day.saturating_add(1)));
    }

    /// Records that one call was made, as one step.
    pub fn mark_told(&mut self, call: &Call) {
        self.keep_ledger(self.with_latest_ledger().ledger_after(std::slice::from_ref(call), false));
    }

    /// The open scenario. In an older file each scenario has a hand-out of its own, and the last one counts.
    fn with_latest_ledger(&self) -> Scenario {
        let (open, scenarios) = (self.scenario(), self.state.scenarios.iter().map(|(_, scenario)| scenario));
        let latest = scenarios.fold(open, |latest, other| if other.issue() > latest.issue() { other } else { latest });
        Scenario { ledger: latest.ledger.clone(), ..open.clone() }
    }

    /// People hear one thing, whichever scenario it came from.
    fn keep_ledger(&mut self, ledger: Ledger) {
        let ledger = Some(Arc::new(ledger));
        self.step(|state| state.scenarios.iter_mut().for_each(|(_, scenario)| scenario.ledger.clone_from(&ledger)));
    }

    /// Copies the open scenario under a name and opens the copy, as one step.
    pub fn branch(&mut self, name: &str) {
        let mut copy = self.scenario().clone();
        if self.state.open == 0 {
            copy.fork = Some(Arc::new(Fork::of(&copy)));
        }
        self.step(|state| {
            state.open = state.scenarios.len();
            state.scenarios.push((name.to_owned(), copy));
        });
    }

    /// Opens the scenario at this position, if there is one. That is no step.
    pub fn switch(&mut self, position: usize) {
        if position < self.state.scenarios.len() {
            self.state.open = position;
            self.revise();
        }
    }

    /// Renames the scenario at this position, as one step.
    pub fn rename(&mut self, position: usize, name: &str) {
        if position < self.state.scenarios.len() {
            self.step(|state| name.clone_into(&mut state.scenarios[position].0));
        }
    }

    /// Removes the scenario at this position, as one step. The main one stays.
    pub fn remove(&mut self, position: usize) {
        if (1..self.state.scenarios.len()).contains(&position) {
            self.step(|state| {
                state.scenarios.remove(position);
                state.open = if state.open == position { 0 } else { state.open - usize::from(state.open > position) };
            });
        }
    }

    /// The same as [`Project::try_adopt`], where an error only means that nothing changes.
    pub fn adopt(&mut self, position: usize) {
        _ = self.try_adopt(position);
    }

    /// Carries the changes and the plan of the scenario at this position onto the main one and opens that, as one step.
    /// What was entered in the main one since the copy was made stays: reports, bookings, edits and the time now.
    ///
    /// # Errors
    ///
    /// There is no copy at this position, or the changes of the two contradict each other.
    pub fn try_adopt(&mut self, position: usize) -> Result<Proposal, InputErrors> {
        let copy = self.state.scenarios.get(position).filter(|_| position > 0);
        let (_, copy) = copy.ok_or_else(|| InputErrors::one("there is no such scenario to adopt."))?;
        let proposal = self.state.scenarios[0].1.adoption_of(copy)?;
        self.step(|state| {
            state.scenarios.remove(position);
            let (main, adopted) = (&mut state.scenarios[0].1, &proposal.scenario);
            (main.ledger, main.attachments) = (adopted.ledger.clone(), adopted.attachments.clone());
            main.advance(adopted.clone());
            state.open = 0;
        });
        Ok(proposal)
    }

    /// Keeps data of the caller's with the project, or with `null` removes it. It joins the last step.
    pub fn attach(&mut self, key: &str, value: Value) {
        match value {
            Value::Null => self.state.attachments.remove(key),
            value => self.state.attachments.insert(key.to_owned(), Arc::new(value)),
        };
    }

    /// Keeps data with the open scenario alone, and with the copies that are made of it. It joins the last step.
    pub fn attach_to_scenario(&mut self, key: &str, value: Value) {
        let scenario = &mut self.state.scenarios[self.state.open].1;
        scenario.attachments.insert(key.to_owned(), Arc::new(value));
        scenario.fork.iter_mut().for_each(|fork| Arc::make_mut(fork).note_attachment(key));
    }

    /// What was attached under this key to the open scenario, or else to the project.
    pub fn attachment(&self, key: &str) -> Option<&Arc<Value>> {
        self.scenario().attachments.get(key).or(self.state.attachments.get(key))
    }

    /// Whether there is a step to take back.
    pub fn can_undo(&self) -> bool {
        !self.undo.is_empty()
    }

    /// Whether there is one to take again.
    pub fn can_redo(&self) -> bool {
        !self.redo.is_empty()
    }

    /// Brings back days, plans, pins and bounds as they were before the last step.
    pub fn undo(&mut self) {
        if let Some(state) = self.undo.pop_back() {
            self.redo.push(std::mem::replace(&mut self.state, state));
            self.revise();
        }
    }

    /// Takes the last undone step again.
    pub fn redo(&mut self) {
        if let Some(state) = self.redo.pop() {
            self.undo.push_back(std::mem::replace(&mut self.state, state));
            self.revise();
        }
    }

    /// Begins a run on the open scenario, which lasts until the revision changes. All that the run finds is one step;
    /// the first plan of a project is none. Make the solvers with [`Scenario::solver`].
    pub fn begin_run(&mut self) -> Revision {
        self.revise();
        let from = self.scenario().clone();
        let is_remembered = !self.can_undo() && !self.can_redo() && from.schedule.routes.is_empty();
        self.run = Some(Run { standing: from.standing(), from, is_remembered });
        self.revision
    }

    /// Makes all that the present run finds from here on part of the last step, so that one undo takes back both.
    pub fn join_run_to_last_step(&mut self) {
        self.run.iter_mut().for_each(|run| run.is_remembered = true);
    }

    /// Takes in a solver's message, unless it is about another revision. Returns whether the plan or bound changed.
    pub fn receive(&mut self, revision: Revision, message: &Message) -> bool {
        let Some(run) = self.run.as_mut().filter(|_| revision == self.revision) else { return false };
        if !run.standing.receive(message) {
            return false;
        }
        let solved = run.from.solved(&run.standing);
        if solved.schedule != run.from.schedule && !std::mem::replace(&mut run.is_remembered, true) {
            self.remember();
        }
        self.state.scenarios[self.state.open].1.advance(solved);
        true
    }

    /// The work of the present run.
    pub fn standing(&self) -> Option<&Standing> {
        self.run.as_ref().map(|run| &run.standing)
    }

    fn step(&mut self, change: impl FnOnce(&mut State)) {
        self.remember();
        change(&mut self.state);
        self.revise();
    }

    fn remember(&mut self) {
        self.redo.clear();
        self.undo.push_back(self.state.clone());
        let day = &self.scenario().day;
        let most_steps = MOST_REMEMBERED / (day.tasks.len() + day.locations.len()).max(1);
        self.undo.drain(..self.undo.len().saturating_sub(most_steps));
    }

    fn revise(&mut self) {
        (self.revision, self.run) = (Revision(self.revision.0.wrapping_add(1)), None);
    }
}

impl Scenario {
    /// Takes the day, plan and time of a later version, and keeps what only a project sets.
    fn advance(&mut self, next: Self) {
        let (mut ledger, attachments, fork) =
            (self.ledger.take(), std::mem::take(&mut self.attachments), self.fork.take());
        if let Some(ledger) = ledger.as_mut().filter(|_| !Arc::ptr_eq(&self.day, &next.day)) {
            Ledger::remember_contacts(ledger, &self.day, &next.day);
        }
        *self = Self { ledger, attachments, fork, ..next };
    }
}

impl From<Scenario> for Project {
    fn from(scenario: Scenario) -> Self {
        let scenario = Scenario { fork: None, ..scenario };
        Self::of(State { scenarios: vec![(FIRST_NAME.to_owned(), scenario)], open: 0, attachments: BTreeMap::new() })
    }
}
