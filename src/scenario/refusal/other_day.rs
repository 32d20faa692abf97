//! A drop on a day on which the task has no window.

use std::sync::Arc;

use super::super::{Lifted, Target};
use super::shift_terms::{period_name, share_a_day, within_limits};
use super::words::window_name;
use super::{Remedy, WayOut};
use crate::check::Rule;
use crate::model::{Day, Duration, Period, Periods, Time};

impl Lifted {
    /// Gives the task its own times of day on the day of the drop, so that a morning visit stays one.
    pub(super) fn in_like_windows(&self, target: Target) -> Option<WayOut> {
        let number = target.day(&self.day).filter(|_| self.day.has_several_days() && target.start.is_none())?;
        let (mut day, mut steps) = (Day::clone(&self.day), Vec::new());
        for index in &self.group {
            let task = &mut day.tasks[index.0];
            for (rule, windows) in [(Rule::Window, &mut task.windows), (Rule::StartWindow, &mut task.start_windows)] {
                let Some(windows) = windows else { continue };
                let added = copies_for(windows, number);
                *windows = Periods::merged(windows.iter().chain(&added).copied().collect());
                let (what, kind) = (self.day[*index].label(), window_name(rule));
                steps.extend(added.iter().map(|&it| format!("give {what} the {kind} {}", period_name(&self.day, it))));
            }
        }
        (!steps.is_empty()).then_some(())?;
        let lifted = self.in_version(Arc::new(day))?;
        let proposal = self.scenario.leading_to(lifted.settled(&lifted.landing(target)?, target));
        Some(WayOut { remedy: Remedy::Relax, summary: format!("Change the day: {}.", steps.join("; ")), proposal })
    }
}

/// The windows of the nearest day that has any, moved to this one. A day that has a window needs none.
fn copies_for(windows: &Periods, number: u32) -> Vec<Period> {
    let whole = Period { from: Time::midnight(number), to: Time::midnight(number + 1) };
    let is_closed = !windows.iter().any(|&window| share_a_day(window, whole));
    let of_one_day = || windows.iter().filter(|window| is_closed && window.to - window.from <= Duration::DAY);
    let nearest = of_one_day().map(|window| window.from.day()).min_by_key(|day| day.abs_diff(number));
    let moved = |window: &Period| {
        let later = whole.from - Time::midnight(window.from.day());
        Some(Period { from: window.from + later, to: within_limits(window.to + later)? })
    };
    of_one_day().filter(|window| Some(window.from.day()) == nearest).filter_map(moved).collect()
}
