//! What a drop would do, in words and as a picture.

use std::fmt;

use fieldday::{Duration, Period, Proposal, Slot, Time};

use super::{Aim, Hand, workday};
use crate::board::Workday;
use crate::money;
use crate::outcome::promises;
use crate::words::{count, dated_period, day_title, duration, past_deadline, period_in};

/// What is shown before a drop. It displays as the sentences that are read out.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Forecast {
    /// Where the task would lie, and then those that start with it.
    pub ghosts: Vec<(Workday, Period)>,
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
        let slot = self.preview(aim);
        let cost = match aim {
            _ if self.changes_nothing(aim) => Some("No change".to_owned()),
            Aim::Start(..) | Aim::BestSlot(_) | Aim::AnyDay(_) | Aim::Day(_) => slot.map(|slot| self.cost_of(slot)),
            _ => self.release(aim).and_then(Result::ok).map(|proposal| price(&proposal)),
        };
        let ghosts = match aim {
            Aim::Start(row, start) => self.ghosts(row, start),
            Aim::Length(length) => self.stretched(length).into_iter().collect(),
            _ => slot.map(|slot| self.ghosts(workday(&slot), slot.start)).unwrap_or_default(),
        };
        let place = match (aim, ghosts.first()) {
            (Aim::Length(length), Some(&(_, period))) => format!("{}, {}", duration(length), period_in(day, period)),
            (_, Some(&(row, period))) => format!("{}, {}", day[row.technician].label(), dated_period(day, period)),
            (Aim::BestSlot(row), None) if day.has_several_days() => {
                format!("{}, no free slot on {}", day[row.technician].label(), day.day_name(row.day))
            }
            (Aim::BestSlot(Workday { technician, .. }) | Aim::AnyDay(technician), None) => {
                format!("{}, no free slot", day[technician].label())
            }
            (Aim::Day(which), None) if self.is_closed(which) => format!("Nobody works on {}", day.day_name(which)),
            (Aim::Day(which), None) => format!("{}, no free slot", day_title(day, which)),
            (Aim::LeftOut, None) if day.has_several_days() => "Not in these days".to_owned(),
            (Aim::LeftOut, None) => "Not today".to_owned(),
            _ if day.has_several_days() => "Drop it on a day, or on a technician's row".to_owned(),
            _ => "Drop it on a row of the timetable".to_owned(),
        };
        let breaks_rule = cost.is_none();
        let cost = cost.unwrap_or_else(|| "Breaks a rule: drop it to see the ways out".to_owned());
        Forecast { ghosts, place, cost, breaks_rule }
    }

    fn cost_of(&self, Slot { cost, day, is_new_face, .. }: Slot) -> String {
        let days_late = self.board.day[self.task].days_late(day);
        let others = [
            (days_late > 0).then(|| past_deadline(days_late)),
            is_new_face.then(|| "a new face for the client".to_owned()),
        ];
        let money = money::change(&self.board.day, cost.money);
        listed(money, cost.driving, cost.lateness, others.into_iter().flatten().collect())
    }

    fn ghosts(&self, row: Workday, start: Time) -> Vec<(Workday, Period)> {
        let ghost = |task| {
            let technician = if task == self.task { row.technician } else { self.board.visit(task)?.0 };
            Some((Workday { technician, ..row }, self.covering(task, technician, start)))
        };
        self.tasks().into_iter().filter_map(ghost).collect()
    }

    fn stretched(&self, length: Duration) -> Option<(Workday, Period)> {
        let (row, Period { from, .. }) = self.home()?;
        let length = if self.is_under_way() { length } else { self.board.day[row.technician].paced(length) };
        Some((row, Period { from, to: from + length }))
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
        others.into_iter().flatten().chain(promises(before, after)).collect(),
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
