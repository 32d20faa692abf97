//! VROOM's times, which are seconds from any zero or Unix times.

use std::ops::Range;

use chrono::DateTime;

use super::entity::Entity;
use crate::format::limits;
use crate::format::node::Node;
use crate::model::{Period, Periods, Time};

const DAY: i64 = 24 * 3600;
/// The end of a window is taken for a Unix time only in these years, 2001 to 2038. Other large numbers mean "never".
const UNIX_ENDS: Range<i64> = 1_000_000_001..i32::MAX as i64;

/// The time of the file that is the day's midnight.
#[derive(Clone, Copy)]
pub(super) struct Clock(i64);

impl Clock {
    /// Midnight, UTC, before the file's first Unix time; or 0, if any window lies within 14 days of that.
    pub(super) fn of(fleet: &[Entity<'_>], work: &[Entity<'_>]) -> Self {
        type Window = [f64; 2];
        let mut windows: Vec<Window> = Vec::new();
        for vehicle in fleet {
            windows.extend(vehicle.fields.optional("time_window", Node::parse::<Window>));
            let breaks = vehicle.fields.optional("breaks", Node::parse::<Vec<serde_json::Value>>);
            let lists = breaks.into_iter().flatten().filter_map(|rest| rest.get("time_windows").cloned());
            windows.extend(lists.filter_map(|list| serde_json::from_value::<Vec<Window>>(list).ok()).flatten());
        }
        windows.extend(
            work.iter().filter_map(|job| job.fields.optional("time_windows", Node::parse::<Vec<Window>>)).flatten(),
        );
        let first = windows.iter().filter_map(|&[from, to]| match (from as i64, to as i64) {
            (_, to) if to <= Time::TWO_WEEKS.0 => Some(0),
            (from, _) if from > Time::TWO_WEEKS.0 => Some(from),
            (_, to) => UNIX_ENDS.contains(&to).then_some(to),
        });
        Self(first.min().map_or(0, |first| first - first % DAY))
    }

    pub(super) fn date(self) -> Option<String> {
        DateTime::from_timestamp(self.0, 0).filter(|_| self.0 > 0).map(|midnight| midnight.date_naive().to_string())
    }

    /// A window, cut to the 14 days that a day may span.
    pub(super) fn window(self, node: &Node<'_>) -> Option<Period> {
        let [from, to] = node.parse::<[f64; 2]>().or_else(|| node.refuse("but must be a pair, [start, end]."))?;
        let time = |seconds: f64| Time((seconds as i64).saturating_sub(self.0).max(0));
        if from < 0.0 || from.fract() != 0.0 || to.fract() != 0.0 {
            node.refuse("but must be whole seconds that are not negative.")
        } else if from > to {
            node.refuse("which ends before it begins. Swap the two.")
        } else if from > u32::MAX.into() {
            node.refuse("which is too large for seconds. Is it in milliseconds? Divide by 1000.")
        } else if time(from) > Time::TWO_WEEKS {
            node.refuse(
                "more than 14 days after the first midnight. Plan fewer days, and do not mix Unix times with others.",
            )
        } else {
            Some(Period { from: time(from), to: time(to).min(Time::TWO_WEEKS) })
        }
    }

    pub(super) fn windows(self, list: &Node<'_>) -> Option<Periods> {
        match list.each(limits::PERIODS, |node| self.window(node))? {
            windows if windows.is_empty() => list.refuse("but must hold a window. For any time, remove the key."),
            windows => Some(Periods::merged(windows)),
        }
    }
}
