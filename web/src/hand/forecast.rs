//! What a drop would do, in words and as a picture.

use std::fmt;

use fieldday::{Duration, Period, Proposal, Slot, TechnicianIndex, Time};

use super::{Aim, Hand};
use crate::money;
use crate::words::{self, count, duration};

/// What is shown before a drop. It displays as the sentences that are read out.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Forecast {
    /// Where the task would lie, and then those that start with it.
    pub ghosts: Vec<(TechnicianIndex, Period)>,
    /// The same in words.
    pub place: String,
    /// What the drop would cost.
    pub cost: String,
    /// Whether it would be refused.
    pub breaks_rule: bool,
}

impl fmt::Display for Forecast {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}. {}.", self.place, self.cost)
    }
}

impl Hand {
    /// What a drop would do.
    pub fn forecast(&self, aim: Aim) -> Forecast {
        let day = &self.board.day;
        let slot = aim.target().and_then(|target| self.lifted.as_ref()?.preview(target));
        let cost = match aim {
            _ if self.changes_nothing(aim) => Some("No change".to_owned()),
            Aim::Start(..) | Aim::BestSlot(_) => slot.map(|Slot { cost, .. }| {
                listed(money::change(day, cost.money), cost.driving, cost.lateness, Vec::new())
            }),
            _ => self.release(aim).and_then(Result::ok).map(|proposal| price(&proposal)),
        };
        let ghosts = match aim {
            Aim::Start(technician, start) => self.ghosts(technician, start),
            Aim::Length(length) => self.stretched(length).into_iter().collect(),
            _ => slot.map(|slot| self.ghosts(slot.technician, slot.start)).unwrap_or_default(),
        };
        let place = match (aim, ghosts.first()) {
            (Aim::Length(length), Some(&(_, period))) => format!("{}, {}", duration(length), words::period(period)),
            (_, Some(&(technician, period))) => format!("{}, {}", day[technician].label(), words::period(period)),
            (Aim::BestSlot(technician), None) => format!("{}, no free slot", day[technician].label()),
            (Aim::LeftOut, None) => "Not today".to_owned(),
            _ => "Drop it on a row of the timetable".to_owned(),
        };
        let breaks_rule = cost.is_none();
        let cost = cost.unwrap_or_else(|| "Breaks a rule: drop it to see the ways out".to_owned());
        Forecast { ghosts, place, cost, breaks_rule }
    }

    fn ghosts(&self, technician: TechnicianIndex, start: Time) -> Vec<(TechnicianIndex, Period)> {
        let row = |task| if task == self.task { Some(technician) } else { Some(self.board.slot(task)?.technician) };
        self.tasks()
            .into_iter()
            .filter_map(|task| row(task).map(|row| (row, self.covering(task, row, start))))
            .collect()
    }

    fn stretched(&self, length: Duration) -> Option<(TechnicianIndex, Period)> {
        let (technician, Period { from, .. }) = self.home()?;
        let length = if self.is_under_way() { length } else { self.board.day[technician].paced(length) };
        Some((technician, Period { from, to: from + length }))
    }
}

/// What a proposal costs: `12 min more driving, 1 task fewer done`, after the money on a day that has a currency.
pub fn price(proposal: &Proposal) -> String {
    let (Proposal { before, after, .. }, money) = (proposal, money::change(proposal.scenario.day(), proposal.money()));
    let tasks = count(after.done.abs_diff(before.done), "task");
    let done = format!("{tasks} {} done", if after.done > before.done { "more" } else { "fewer" });
    let others =
        [difference(after.overtime - before.overtime, "overtime"), (after.done != before.done).then_some(done)];
    listed(
        money,
        after.driving - before.driving,
        after.lateness - before.lateness,
        others.into_iter().flatten().collect(),
    )
}

fn listed(money: Option<String>, driving: Duration, lateness: Duration, others: Vec<String>) -> String {
    let driving = difference(driving, "driving").or_else(|| money.is_none().then(|| "No more driving".to_owned()));
    let effects = Vec::from_iter(driving.into_iter().chain(difference(lateness, "lateness")).chain(others)).join(", ");
    Vec::from_iter(money.into_iter().chain((!effects.is_empty()).then_some(effects))).join(": ")
}

fn difference(by: Duration, what: &str) -> Option<String> {
    (by.0 != 0).then(|| format!("{} {} {what}", duration(Duration(by.0.abs())), if by.0 > 0 { "more" } else { "less" }))
}
