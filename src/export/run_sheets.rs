//! A page to print for each technician and shift, in one HTML file that needs no other.

use std::fmt::{self, Display, Formatter};

use super::agenda::{Agenda, Call, Entry, Papers, length, papers};
use super::dates::Clock;
use super::particulars::Particulars;
use super::text::{Html, count, report};
use super::{Export, Issue, scenario};
use crate::model::{DistanceUnit, Duration, LocationIndex, Metres, Technician};
use crate::report::{Drive, Route};
use crate::scenario::Change;

pub(super) fn write(issue: &Issue<'_>) -> Export {
    Export::new(RunSheets(issue).to_string())
}

struct RunSheets<'a>(&'a Issue<'a>);

impl Display for RunSheets<'_> {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let Self(issue) = self;
        let marked = issue.scenario.map(|name| scenario::marked(None, name));
        let date = |day: u32| issue.day.date_of(day);
        let dates = match issue.only_day {
            Some(day) => Some(date(day).unwrap_or_else(|| issue.day_name(day.into()))),
            None if issue.spans_days() => {
                date(0).zip(date(issue.day.day_count() - 1)).map(|(a, b)| format!("{a} to {b}"))
            }
            None => date(0),
        };
        let title = [Some("Run sheets"), marked.as_deref(), issue.day.name(), dates.as_deref()];
        let title: Vec<&str> = title.into_iter().flatten().collect();
        writeln!(out, "<!doctype html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">")?;
        writeln!(
            out,
            r#"<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">"#
        )?;
        writeln!(out, r#"<meta name="viewport" content="width=device-width, initial-scale=1">"#)?;
        writeln!(
            out,
            "<title>{}</title>\n<style>\n{}</style>",
            Html(&title.join(" · ")),
            include_str!("run_sheets.css")
        )?;
        let all = papers(issue);
        // Someone who is asked for by name also sees the shifts in which they have nothing to do.
        let is_due = |agenda: &&Agenda<'_>| {
            let is_shown_idle = issue.only.is_some() && (agenda.has_hours() || !issue.has_shifts);
            issue.covers(agenda.day) && (agenda.route.is_some() || !agenda.lost.is_empty() || is_shown_idle)
        };
        let pages = all.iter().flat_map(|papers| papers.agendas.iter().filter(is_due).map(move |it| (papers, it)));
        let pages: Vec<_> = pages.collect();
        if pages.is_empty() {
            let whose = issue.only.map_or("This plan", Technician::label);
            let when = issue.only_day.map(|day| format!(" on {}", issue.day_name(day.into()))).unwrap_or_default();
            writeln!(out, "<section><p class=\"idle\">{} has no visits{when}.</p></section>", Html(whose))?;
        }
        pages.into_iter().try_for_each(|(papers, agenda)| self.page(out, papers, agenda))?;
        writeln!(out, "</html>")
    }
}

impl RunSheets<'_> {
    fn page(&self, out: &mut Formatter<'_>, papers: &Papers<'_>, agenda: &Agenda<'_>) -> fmt::Result {
        let (Self(issue), clock) = (self, &agenda.clock);
        let date = issue.date_of(agenda.day.into()).map(|date| date.format("%A %-d %B %Y").to_string());
        let date = date.or_else(|| issue.has_shifts.then(|| format!("Day {}", agenda.day))).unwrap_or_default();
        let time = issue.issued.format("%-d %b %Y at %H:%M");
        let issued = match issue.number(agenda.day) {
            number if number == 0 || issue.scenario.is_some() => format!("Issued {time}"),
            number if issue.changes.is_empty() => format!("Issue {number}, {time}"),
            number => format!("Issued {time}, replacing issue {number}"),
        };
        let day = if issue.has_shifts { format!(" data-day=\"{}\"", agenda.day) } else { String::new() };
        writeln!(out, "<section data-technician=\"{}\"{day}>\n<header>", Html(papers.id))?;
        let shift = agenda.shift.filter(|_| issue.has_shifts);
        let hours = shift.and_then(|shift| shift.hours.span());
        let hours = hours.map(|it| format!(" · shift {} – {}", clock.at(it.from), clock.at(it.to))).unwrap_or_default();
        writeln!(out, "<div><p class=\"kind\">Run sheet{hours}</p><h1>{}</h1></div>", Html(papers.label))?;
        let name = Html(issue.day.name().unwrap_or_default());
        writeln!(out, "<div><p class=\"date\">{date}</p><p>{name}</p><p>{issued}</p></div>\n</header>")?;
        if let Some(scenario) = issue.scenario {
            writeln!(out, "<p class=\"scenario\"><b>Scenario: {}.</b> This is not the main plan.</p>", Html(scenario))?;
        }
        if let Some(absence) = shift.and_then(|shift| issue.absence(shift)) {
            writeln!(out, "<p class=\"idle\"><b>Off</b> {absence}.</p>")?;
        }
        match agenda.route.zip(agenda.shift) {
            Some((route, who)) => self.timetable(out, agenda, who, route)?,
            None => writeln!(out, "<p class=\"idle\">No visits.</p>")?,
        }
        if !agenda.lost.is_empty() {
            let heading = if issue.has_shifts { "No longer in this shift" } else { "No longer yours" };
            writeln!(out, "<aside><h2>{heading}</h2><ul>")?;
            for change in &agenda.lost {
                let was = change.before.as_ref().map(|before| clock.any(before.start)).unwrap_or_default();
                writeln!(out, "<li>{was} <b>{}</b>: {}</li>", Html(&change.label), Html(&self.fate(change, papers)))?;
            }
            writeln!(out, "</ul></aside>")?;
        }
        writeln!(out, "</section>")
    }

    /// What has become of a visit that a shift has lost.
    fn fate(&self, change: &Change, papers: &Papers<'_>) -> String {
        match &change.after {
            None => "taken out of the plan".to_owned(),
            Some(after) if after.technician == papers.id => format!("moved to {}", self.0.day_and_time(after.start)),
            Some(after) => format!("now with {}", after.label),
        }
    }

    fn timetable(&self, out: &mut Formatter<'_>, agenda: &Agenda<'_>, who: &Technician, route: &Route) -> fmt::Result {
        let (totals, clock) = (&route.totals, &agenda.clock);
        write!(out, "<dl class=\"totals\">")?;
        let if_any = |duration: Duration| (duration > Duration(0)).then(|| length(duration));
        let figures = [
            ("On the road", Some(format!("{} – {}", clock.at(route.leave), clock.at(route.back)))),
            ("Visits", Some(totals.tasks.to_string())),
            ("Work", Some(length(totals.work))),
            ("Set-up", if_any(totals.setup)),
            ("Driving", Some(way(totals.driving, totals.distance, self.0.unit))),
            ("Of which commute", if_any(totals.commute)),
            ("On duty", self.0.counts_duty().then(|| length(totals.duty))),
        ];
        for (name, figure) in figures.into_iter().filter_map(|(name, figure)| Some((name, figure?))) {
            write!(out, "<div><dt>{name}</dt><dd>{figure}</dd></div>")?;
        }
        // The head is repeated where a long day runs on to another page, so it says whose day that is.
        let name = Html(who.label());
        let day = if self.0.has_shifts { format!(" on {}", self.0.day_name(agenda.day.into())) } else { String::new() };
        writeln!(
            out,
            "</dl>\n<table><thead><tr><th>No.<th>Time<th>{} for {name}{day}<th>Done</thead>",
            count(totals.tasks, "visit")
        )?;
        self.base(out, &clock.at(route.leave), "Leave", who.start, None)?;
        for entry in &agenda.entries {
            match entry {
                Entry::Visit(call) => visit(out, call, clock, self.0.unit)?,
                Entry::Break(at, rest) => {
                    let unpaid = if who.breaks.get(*at).is_some_and(|rule| rule.unpaid) { ", unpaid" } else { "" };
                    let (start, length) = (clock.at(rest.start), length(rest.end - rest.start));
                    writeln!(
                        out,
                        "<tr class=\"break\"><td><td><b>{start}</b><td><b>Break</b> {length}, until {}{unpaid}<td>",
                        clock.at(rest.end)
                    )?;
                }
            }
        }
        self.base(out, &clock.at(route.back), "Back at", who.end, Some(&route.drive_back))?;
        writeln!(out, "</table>")
    }

    /// The row of the place where the day starts or ends, if there is one.
    fn base(
        &self,
        out: &mut Formatter<'_>,
        time: &str,
        verb: &str,
        place: Option<LocationIndex>,
        drive: Option<&Drive>,
    ) -> fmt::Result {
        let Some(place) = place else { return Ok(()) };
        let place = Particulars::new(&self.0.day[place], std::iter::empty()).whereabouts();
        let drive = drive.filter(|drive| drive.duration > Duration(0));
        let drive = drive
            .map(|drive| format!("<p class=\"drive\">Drive {}</p>", way(drive.duration, drive.distance, self.0.unit)));
        let drive = drive.unwrap_or_default();
        writeln!(out, "<tr class=\"base\"><td><td><b>{time}</b><td>{drive}<b>{verb}</b> {}<td>", Html(&place))
    }
}

fn visit(out: &mut Formatter<'_>, call: &Call<'_>, clock: &Clock<'_>, unit: DistanceUnit) -> fmt::Result {
    let Call { order, visit, task, particulars, terms, news } = call;
    write!(out, "<tr class=\"visit\" data-task=\"{}\"><td><span class=\"order\">{order}</span>", Html(&task.id))?;
    write!(out, "<td><b>{}</b><span class=\"end\">to {}</span><td>", clock.at(visit.start), clock.at(visit.end))?;
    if visit.drive.duration > Duration(0) {
        let way = way(visit.drive.duration, visit.drive.distance, unit);
        write!(out, "<p class=\"drive\">Leave {}<br>{way}</p>", clock.at(visit.leave))?;
    }
    write!(out, "<h2>{}", Html(task.label()))?;
    if task.label() != task.id {
        write!(out, " <small>{}</small>", Html(&task.id))?;
    }
    news.iter().try_for_each(|news| write!(out, " <mark>{news}</mark>"))?;
    write!(out, "</h2><p>{}", Html(&particulars.whereabouts()))?;
    if let Some((lat, lon)) = particulars.coordinates.filter(|_| !particulars.address.is_empty()) {
        write!(out, " <small>{lat:.5}, {lon:.5}</small>")?;
    }
    if let Some(link) = &particulars.directions {
        write!(out, " <a href=\"{}\" target=\"_blank\" rel=\"noreferrer\">Navigate</a>", Html(link))?;
    }
    write!(out, "</p><ul class=\"terms\">")?;
    terms.iter().try_for_each(|term| write!(out, "<li>{}</li>", Html(term)))?;
    write!(out, "</ul><dl class=\"notes\">")?;
    for (header, note) in &particulars.notes {
        write!(out, "<div><dt>{}</dt> <dd>{}</dd></div>", Html(header), Html(note))?;
    }
    match report(task) {
        Some(report) => writeln!(out, "</dl><td><b class=\"report\">{report}</b>"),
        None => writeln!(out, "</dl><td><span class=\"tick\"></span>"),
    }
}

/// A day whose matrices have no distances drives 0 km, which is better left unsaid.
fn way(duration: Duration, distance: Metres, unit: DistanceUnit) -> String {
    let (far, unit) = (unit.of_km(distance.km()), unit.symbol());
    if far > 0.0 { format!("{} · {far:.1} {unit}", length(duration)) } else { length(duration) }
}
