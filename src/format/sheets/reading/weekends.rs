//! Whether those who have no rota work on Saturday and Sunday.

use std::cell::OnceCell;
use std::collections::BTreeSet;

use super::calendar::Calendar;
use super::layout::{Layout, records};
use super::log::{Ask, Log, choices};
use super::{tasks, visits};
use crate::format::sheets::Kind;

pub(super) struct Weekends<'a> {
    layouts: &'a [Layout<'a>],
    /// The days of weekends that are worked. It is only asked once it matters.
    worked: OnceCell<BTreeSet<i64>>,
}

impl<'a> Weekends<'a> {
    pub(super) fn new(layouts: &'a [Layout<'a>]) -> Self {
        Self { layouts, worked: OnceCell::new() }
    }

    /// Whether someone with no rota has this day off.
    pub(super) fn is_off(&self, day: i64, calendar: &Calendar, log: &Log) -> bool {
        calendar.on(day).is_weekend() && !self.worked.get_or_init(|| self.ask(calendar, log)).contains(&day)
    }

    fn ask(&self, calendar: &Calendar, log: &Log) -> BTreeSet<i64> {
        let all: BTreeSet<i64> = (0..calendar.count.into()).filter(|&day| calendar.on(day).is_weekend()).collect();
        if all.is_empty() {
            return all;
        }
        let open = records(self.layouts, Kind::Tasks)
            .filter(|&task| tasks::is_open(task) && calendar.other_date(task).is_none());
        let dated: BTreeSet<i64> =
            open.flat_map(|task| visits::dated_days(task, calendar)).filter(|day| all.contains(day)).collect();
        let answer = log.ask(None, "weekends", || {
            let names = dated.iter().map(|&day| calendar.name(day)).collect::<Vec<_>>().join(", ");
            let assumed = match dated.len() {
                0 => "are not worked, since no task is dated on them".to_owned(),
                _ => format!("are worked only where a task is dated on them: {names}"),
            };
            let answers = [("dated", "Only where a task is dated on them"), ("all", "Yes"), ("none", "No")];
            Ask {
                source: log.import.tables[log.import.keeper()].label(),
                warning: Some(format!("for those with no rota, Saturday and Sunday {assumed}.")),
                ..Ask::new("Do those with no rota work on Saturday and Sunday?".to_owned(), choices(&answers), "")
                    .assuming(Some("dated"))
            }
        });
        match answer.as_deref() {
            Some("all") => all,
            Some("none") => BTreeSet::new(),
            _ => dated,
        }
    }
}
