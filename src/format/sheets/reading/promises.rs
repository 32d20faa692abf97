//! Makes booked appointments outrank the work that can wait, where several days are planned.
//!
//! No value would do that, since a booking may displace any amount of other work. So they are required.

use super::calendar::Calendar;
use super::log::{Ask, choices};
use super::record::Record;
use super::tasks::Work;
use crate::format::sheets::Meaning::*;
use crate::format::sheets::header::Cues;

const BOOKED: &str = "appointment/promised/fixed/'agreed/'confirmed/'confirme !not/'non/'to";

pub(super) fn keep(work: &mut Work, calendar: &Calendar) {
    let can_some_wait = work
        .visits
        .iter()
        .zip(&work.list)
        .any(|(visit, task)| visit.mark.is_empty() && visit.days.len() > 1 && task.appointment.start.is_none());
    let is_booked = |&at: &usize| {
        let (task, visit, record) = (&work.list[at], &work.visits[at], work.records[at]);
        let is_agreed = || task.appointment.is_set() || task.start_windows.is_some() || says_booked(record);
        let is_tied = visit.is_tied || calendar.appointed_date(record).is_some();
        // A row that says whether it is required is believed.
        !task.required
            && !task.skip
            && record.filled(Required).is_none()
            && is_tied
            && (can_some_wait && visit.mark.is_empty() || is_agreed())
    };
    let booked: Vec<usize> = (0..work.visits.len()).filter(is_booked).collect();
    let Some(record) = booked.first().map(|&at| work.records[at]) else { return };
    let answer = record.layout.log.ask(None, "bookings", || {
        let tasks = if booked.len() == 1 { "one task is".to_owned() } else { format!("{} tasks are", booked.len()) };
        let answers = [
            ("promise", "Yes: it comes before all work that can wait"),
            ("value", "No: it counts for its value alone"),
        ];
        Ask {
            source: record.layout.table.label(),
            warning: Some(format!(
                "{tasks} booked for a day. A booking is a promise, so it is required, and comes before \
             all work that can wait."
            )),
            ..Ask::new("Is a task that is booked for a day a promise?".to_owned(), choices(&answers), "")
                .assuming(Some("promise"))
        }
    });
    if answer.as_deref() == Some("promise") {
        booked.into_iter().for_each(|at| work.list[at].required = true);
    }
}

fn says_booked(record: Record) -> bool {
    let of_header = |meaning| record.filled(meaning).is_some_and(|at| record.layout.says(at, BOOKED));
    let of_status = record.layout.column(Status).is_some_and(|at| Cues::of(record.row().text(at)).stated().say(BOOKED));
    [Date, FixedStart, EarliestStart, OpeningHours].into_iter().any(of_header) || of_status
}
