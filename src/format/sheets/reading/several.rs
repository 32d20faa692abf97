//! Settles the columns whose meaning depends on whether one day is planned or several.

use chrono::WeekdaySet;

use super::calendar::Calendar;
use super::layout::Layout;
use super::log::{Ask, choices};
use crate::format::sheets::Meaning::{self, *};
use crate::format::sheets::value::{recurrence, weekdays};
use crate::format::sheets::{Kind, header};

/// These say nothing of one day.
pub(super) const ONLY: [Meaning; 4] = [WeeklyHours, WeeklyContracted, WeeklyMaxDuty, DelayCost];
/// On one day, these are those of the technician's own row.
const OF_A_SHIFT: [Meaning; 7] = [Site, EndSite, OvertimeAfter, OvertimeCost, FixedCost, Territories, RouteNumber];

pub(super) fn settle(layout: &mut Layout, calendar: &Calendar) {
    if layout.filled(OffFrom).is_none() || !calendar.is_several {
        layout.rename(&[(OffUntil, LeaveTo)]);
    }
    layout.style.near =
        calendar.date.filter(|_| calendar.has_year && (calendar.is_several || layout.style.year.is_none()));
    if calendar.is_several {
        layout.complete_rota();
        ask_about_days(layout);
        ask_about_hours(layout);
        return;
    }
    layout.rename(&[(VisitDays, Weekdays), (LateAfter, if layout.has(&[Due]) { Other } else { Due })]);
    let is_idle = |&at: &usize| match layout.meanings[at] {
        _ if layout.values(at).next().is_none() => false,
        Frequency => {
            let names_days = |text: &str| recurrence(text).is_some_and(|it| it.among != WeekdaySet::ALL);
            calendar.weekday.is_none() || !layout.values(at).any(names_days)
        }
        VisitDay | ClosedDays => calendar.weekday.is_none(),
        Continuity | ContinuityCost => !layout.is_stated(at) && !layout.is_added(at),
        meaning => ONLY.contains(&meaning) || layout.kind == Kind::Shifts && OF_A_SHIFT.contains(&meaning),
    };
    let idle: Vec<usize> = (0..layout.meanings.len()).filter(is_idle).collect();
    idle.into_iter().for_each(|at| layout.meanings[at] = Other);
}

/// `Mon Wed Fri` under a bare `Days` may be when there is access, or three visits.
fn ask_about_days(layout: &mut Layout) {
    let own = layout.filled(Weekdays).filter(|&at| layout.kind == Kind::Tasks && !layout.is_added(at));
    let is_open = |&at: &usize| header::named(layout.header(at), layout.kind).is_none();
    let says_access = |&at: &usize| layout.says(at, "window/open/available/only/prefer/'can");
    let Some(column) = own.filter(is_open).filter(|at| !says_access(at) && !layout.has(&[VisitDays])) else { return };
    let days = || layout.values(column).filter_map(|text| Some((text, weekdays(text)?)));
    // Within a week, a visit on each of one day is the same as one visit on that day.
    if days().all(|(_, days)| days.len() == 1) && layout.says(column, "!task/'passage/'days/'jours") {
        return;
    }
    let answer = layout.ask("days of the week", || {
        let is_daily = |(text, days): (&str, WeekdaySet)| days == WeekdaySet::ALL && !text.contains('-');
        let is_care = (0..layout.table.columns.len())
            .any(|at| layout.says(at, "'carer/'care/'patient/'beneficiaire/'resident/'soins | 'service 'user"));
        let recurs = layout
            .says(column, "'visit/'visits/'call/'calls/'passage/'passages/'visite/'visites/'service/'clean")
            || days().any(is_daily)
            || is_care
            || layout.filled(Frequency).is_some();
        let answers = [("each", "A visit on each of them"), ("any", "One visit, on any of them")];
        Ask::new(format!("What do the days in {:?} ask for?", layout.header(column)), choices(&answers), "")
            .assuming(Some(if recurs { "each" } else { "any" }))
    });
    if answer.as_deref() == Some("each") {
        layout.meanings[column] = VisitDays;
    }
}

fn ask_about_hours(layout: &mut Layout) {
    let Some(column) = layout.filled(WeeklyHours).filter(|_| layout.kind == Kind::Technicians) else { return };
    let answer = layout.ask("hours a week", || {
        let answers = [("most", "The most that they work"), ("contracted", "Contracted: paid for, worked or not")];
        Ask::new(format!("What are the hours in {:?}?", layout.header(column)), choices(&answers), "")
            .assuming(Some(if layout.filled(WeeklyMaxDuty).is_some() { "contracted" } else { "most" }))
    });
    layout.rename(&[(WeeklyHours, if answer.as_deref() == Some("most") { WeeklyMaxDuty } else { WeeklyContracted })]);
}
