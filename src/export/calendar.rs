//! Visits and breaks as iCalendar events. Times are floating: they are the same on any clock, as in the day.

use std::collections::HashSet;
use std::io::{Cursor, Write};

use chrono::{NaiveDate, NaiveDateTime, NaiveTime, TimeDelta};
use icalendar::{Calendar, Component, Event, EventLike, EventStatus};
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use super::agenda::{Agenda, Call, Entry, Papers, papers};
use super::text::{file_stem, on_one_line, percent_encoded, printable, report};
use super::{Export, Issue, scenario, scenario_suffix};
use crate::model::{Duration, Time};
use crate::scenario::Change;

/// The start of 2020. An event's sequence is the seconds from then to its issue, so a later issue always replaces it.
const SEQUENCE_ZERO: i64 = 1_577_836_800;
/// The most characters of one property. Calendars cut or refuse more.
const LONGEST_TEXT: usize = 8_000;

/// The calendar of the one technician who was asked for, or else of the whole crew.
pub(super) fn write_one(issue: &Issue<'_>) -> Export {
    let writer = Writer { issue, is_shared: issue.only.is_none() };
    let name = issue.only.map(|who| who.label()).or(issue.day.name()).unwrap_or("Visits");
    Export::new(writer.calendar(name, &papers(issue))).warning(writer.assumed_date())
}

/// An archive with a calendar for each technician.
pub(super) fn write_each(issue: &Issue<'_>) -> Export {
    let writer = Writer { issue, is_shared: false };
    let (mut archive, mut taken) = (ZipWriter::new(Cursor::new(Vec::new())), HashSet::new());
    for papers in papers(issue) {
        let stem = file_stem(papers.label) + &scenario_suffix(issue.scenario);
        let mut names = [format!("{stem}.ics")].into_iter().chain((2..).map(|twin| format!("{stem}-{twin}.ics")));
        // Some file systems do not tell the cases apart.
        let name = names.find(|name| taken.insert(name.to_lowercase())).unwrap_or_default();
        archive.start_file(name, SimpleFileOptions::DEFAULT).expect("the name is new");
        archive.write_all(writer.calendar(papers.label, &[papers]).as_bytes()).expect("memory takes any write");
    }
    Export::new(archive.finish().expect("memory takes any write").into_inner()).warning(writer.assumed_date())
}

struct Writer<'a> {
    issue: &'a Issue<'a>,
    /// The calendar is the whole crew's, so each event says whose it is.
    is_shared: bool,
}

impl Writer<'_> {
    fn date(&self) -> NaiveDate {
        self.issue.date_of(0).unwrap_or(self.issue.issued.date_naive())
    }

    fn assumed_date(&self) -> Option<String> {
        let what = if self.issue.day.has_several_days() { "those of day 0" } else { "its visits" };
        let warning = || format!("the day has no date, so {what} are put on the date of issue, {}.", self.date());
        self.issue.date_of(0).is_none().then(warning)
    }

    fn calendar(&self, name: &str, all: &[Papers<'_>]) -> String {
        let mut calendar = Calendar::empty();
        calendar.append_property(("VERSION", "2.0")).append_property(("PRODID", "-//fieldday//fieldday//EN"));
        let name = self.issue.scenario.map_or(name.to_owned(), |scenario| scenario::marked(Some(name), scenario));
        calendar.name(&cut(&on_one_line(&name)));
        let agendas = || all.iter().flat_map(|papers| papers.agendas.iter().map(move |agenda| (papers, agenda)));
        let covered = agendas().filter(|(_, agenda)| self.issue.covers(agenda.day));
        let gone: HashSet<&str> = covered.flat_map(|(_, agenda)| agenda.gone()).map(|change| &*change.task).collect();
        let mut is_cancelled = HashSet::new();
        for (papers, agenda) in agendas() {
            let is_covered = self.issue.covers(agenda.day);
            // A visit that has left the day is given at its new time, since to cancel it would cancel it there too.
            calendar.extend(agenda.entries.iter().filter_map(|entry| {
                match entry {
                    Entry::Visit(call) => {
                        (is_covered || gone.contains(&*call.task.id)).then(|| self.visit(papers, agenda, call))
                    }
                    Entry::Break(at, rest) => is_covered.then(|| {
                        self.event(&self.break_id(papers, agenda, *at), papers, "Break", rest.start, rest.end)
                    }),
                }
            }));
            if !is_covered {
                continue;
            }
            // In the crew's calendar, a task that changes hands is still one event.
            let is_lost = |change: &&Change| {
                change.after.as_ref().is_none_or(|after| !self.is_shared && after.technician != papers.id)
            };
            for change in agenda.gone().filter(is_lost).filter(|change| is_cancelled.insert(&change.task)) {
                let start = change.before.as_ref().map(|before| before.start).unwrap_or_default();
                let title = format!("Cancelled: {}", change.label);
                let end = start + self.issue.task(&change.task).map_or(Duration(0), |task| task.duration);
                calendar.push(cancelled(self.event(&self.id("task", &change.task), papers, &title, start, end)));
            }
            calendar.extend(self.cancelled_breaks(papers, agenda));
        }
        calendar.to_string()
    }

    /// Breaks go with the last visit, or with the rest of the shift.
    fn cancelled_breaks(&self, papers: &Papers<'_>, agenda: &Agenda<'_>) -> Vec<Event> {
        let is_taken =
            |at: usize| agenda.entries.iter().any(|entry| matches!(entry, Entry::Break(own, _) if *own == at));
        let lost = agenda.gone().find_map(|change| change.before.as_ref());
        let number = self.issue.number(agenda.day);
        // Once someone has heard that their visits have moved to another of their shifts, nothing says which they left.
        let may_be_emptied = self.issue.has_shifts && number > 1 && agenda.has_hours();
        let was_issued = lost.is_some() || may_be_emptied || number > 0 && agenda.route.is_some();
        let event = |at: usize| {
            let rest = agenda.shift.and_then(|shift| shift.breaks.get(at));
            let start = rest.map(|rest| rest.start_window.from).or(lost.map(|visit| visit.start)).unwrap_or_default();
            let end = start + rest.map_or(Duration(0), |rest| rest.duration);
            cancelled(self.event(&self.break_id(papers, agenda, at), papers, "Cancelled: Break", start, end))
        };
        (0..agenda.breaks).filter(|&at| was_issued && !is_taken(at)).map(event).collect()
    }

    fn visit(&self, papers: &Papers<'_>, agenda: &Agenda<'_>, call: &Call<'_>) -> Event {
        let Call { visit, task, particulars, terms, news, .. } = call;
        let mut lines = vec![format!("Task {}", task.id)];
        lines.extend(report(task).map(str::to_owned));
        lines.extend(news.iter().chain(terms).cloned());
        if visit.drive.duration > Duration(0) {
            let leave = agenda.clock.at(visit.leave);
            lines.push(format!("Leave at {leave} to drive {:.0} min", visit.drive.duration.minutes()));
        }
        lines.extend(particulars.directions.iter().map(|link| format!("Directions: {link}")));
        lines.push(format!("Issued {}", self.issue.issued.format("%-d %b %Y at %H:%M")));
        lines.extend(particulars.notes.iter().map(|(header, note)| format!("{header}: {note}")));

        let mut event = self.event(&self.id("task", &task.id), papers, task.label(), visit.start, visit.end);
        event.location(&cut(&on_one_line(&particulars.whereabouts()))).description(&cut(&printable(&lines.join("\n"))));
        if let Some((lat, lon)) = particulars.coordinates {
            event.add_property("GEO", format!("{lat:.6};{lon:.6}"));
        }
        event
    }

    /// An event's id depends on its `kind` and `name`, the date and identity that the file had before any roll, and the
    /// scenario alone, so it stays from one issue to the next.
    fn id(&self, kind: &str, name: &str) -> String {
        let first = self.issue.day.first_day();
        let identity = scenario::identity(first.identity, self.issue.scenario);
        let identity = identity.map(|identity| format!(".{}", percent_encoded(&identity))).unwrap_or_default();
        format!("{kind}-{}@{}{identity}.fieldday", percent_encoded(name), first.date.as_deref().unwrap_or("undated"))
    }

    /// It holds the shift's day and its turn on that day, since a roll changes the positions of shifts.
    fn break_id(&self, papers: &Papers<'_>, agenda: &Agenda<'_>, at: usize) -> String {
        let shift = match (agenda.day.saturating_add(self.issue.day.first_day().days_ago), agenda.earlier_shifts) {
            (0, 0) => String::new(),
            (day, earlier) => format!(".{day}.{}", earlier + 1),
        };
        self.id(&format!("break-{}{shift}", at + 1), papers.id)
    }

    fn event(&self, id: &str, papers: &Papers<'_>, title: &str, start: Time, end: Time) -> Event {
        let title = if self.is_shared { &format!("{}: {title}", papers.label) } else { title };
        let mut event = Event::new();
        let title = match self.issue.scenario {
            Some(scenario) => {
                event.status(EventStatus::Tentative);
                &format!("[Scenario: {scenario}] {title}")
            }
            None => title,
        };
        event
            .uid(id)
            .timestamp(self.issue.issued.to_utc())
            .sequence((self.issue.issued.timestamp() - SEQUENCE_ZERO).clamp(0, i32::MAX.into()) as u32)
            .summary(&cut(&on_one_line(title)))
            .starts(self.moment(start));
        // An end must be later than its start.
        if end > start {
            event.ends(self.moment(end));
        }
        event
    }

    fn moment(&self, time: Time) -> NaiveDateTime {
        self.date().and_time(NaiveTime::MIN) + TimeDelta::seconds(time.0.clamp(i32::MIN.into(), i32::MAX.into()))
    }
}

/// A program that keeps a cancelled event in sight should at least show its time as free.
fn cancelled(mut event: Event) -> Event {
    event.status(EventStatus::Cancelled).add_property("TRANSP", "TRANSPARENT").done()
}

fn cut(text: &str) -> String {
    let mut letters = text.chars();
    let start: String = letters.by_ref().take(LONGEST_TEXT).collect();
    if letters.next().is_some() { start + "…" } else { start }
}
