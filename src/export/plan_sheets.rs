//! The plan as four sheets.

use super::sheet::{Cell, Sheet};
use super::text::report;
use super::{Export, Issue, own_columns};
use crate::model::{DistanceUnit, Duration, Task, Technician};
use crate::report::Totals;
use crate::scenario::{Change, Placement};

/// Makes the sheets Visits, Left out, Technicians and Changes, and has them written.
pub(super) fn written(issue: &Issue<'_>, write: impl FnOnce(&[Sheet; 4]) -> Export) -> Export {
    let ((visits, lost), (left_out, also_lost)) = (visits(issue), left_out(issue));
    let mut sheets = [visits, left_out, technicians(issue), changes(issue)];
    for sheet in &mut sheets {
        sheet.append("Scenario", vec![issue.scenario.into(); sheet.rows.len()]);
    }
    let [visits, _, technicians, _] = &mut sheets;
    add_time_on_site(visits, issue);
    add_pay(technicians, issue);
    write(&sheets).warning(lost.into_iter().chain(also_lost))
}

/// Adds a column of minutes, unless all are 0.
fn append_minutes(sheet: &mut Sheet, header: &str, durations: impl Iterator<Item = Duration> + Clone) {
    if durations.clone().any(|duration| duration > Duration(0)) {
        sheet.append(header, durations.map(Cell::minutes));
    }
}

fn add_time_on_site(sheet: &mut Sheet, issue: &Issue<'_>) {
    let visits: Vec<_> = issue.day.technicians().iter().flat_map(|who| issue.visits(who)).collect();
    let setups = visits.iter().map(|(visit, _)| visit.setup.iter().map(|part| part.end - part.start).sum());
    append_minutes(sheet, "Minutes of set-up", setups);
    if issue.counts_duty() {
        sheet.append("Minutes waiting", visits.iter().map(|(visit, _)| Cell::minutes(visit.wait)));
    }
}

/// The costs add up to the plan's, since those who stay at home are paid for their contracted hours.
fn add_pay(sheet: &mut Sheet, issue: &Issue<'_>) {
    let (day, currency) = (issue.day, issue.day.currency());
    let crew = || day.technicians().iter().map(|who| (who, issue.route(who).map(|it| it.totals).unwrap_or_default()));
    append_minutes(sheet, "Minutes of set-up", crew().map(|(_, totals)| totals.setup));
    append_minutes(sheet, "Minutes of commute", crew().map(|(_, totals)| totals.commute));
    if issue.counts_duty() {
        sheet.append("Hours on duty", crew().map(|(_, totals)| Cell::hours(totals.duty)));
        sheet.append("Hours paid", crew().map(|(who, totals)| Cell::hours(who.paid(totals.duty))));
    }
    if crew().any(|(who, _)| who.cost_per_hour > 0.0) {
        sheet.append("Wages", crew().map(|(who, totals)| Cell::cost(who.wage(totals.duty), currency)));
    }
    if day.is_costed() {
        let cost = |who: &Technician| issue.route(who).map_or(who.wage(Duration(0)), |route| route.cost);
        sheet.append("Cost", crew().map(|(who, _)| Cell::cost(cost(who), currency)));
    }
}

fn distance_header(issue: &Issue<'_>) -> &'static str {
    match issue.unit {
        DistanceUnit::Kilometres => "Km driven",
        DistanceUnit::Miles => "Miles driven",
    }
}

fn visits(issue: &Issue<'_>) -> (Sheet, Option<String>) {
    let (mut rows, mut tasks, mut names, date) = (Vec::new(), Vec::new(), Vec::new(), issue.date());
    for who in issue.day.technicians() {
        for (order, (visit, task)) in (1..).zip(issue.visits(who)) {
            tasks.push(task);
            names.push(who.name.as_ref().into());
            rows.push([
                date.into(),
                (&who.id).into(),
                Cell::Number(order.into()),
                (&task.id).into(),
                visit.leave.into(),
                visit.start.into(),
                visit.end.into(),
                Cell::minutes(visit.drive.duration),
                Cell::distance(visit.drive.distance, issue.unit),
                Cell::minutes(visit.lateness),
            ]);
        }
    }
    let distance = distance_header(issue);
    let headers =
        ["Date", "Technician", "Order", "Task", "Leave", "Start", "End", "Minutes driven", distance, "Minutes late"];
    let mut sheet = Sheet::new("Visits", headers, rows);
    let warning = own_columns::add(&mut sheet, issue, &tasks);
    sheet.append("Technician name", names);
    sheet.append("Report", tasks.iter().map(|task| report(task).into()));
    (sheet, warning)
}

fn left_out(issue: &Issue<'_>) -> (Sheet, Option<String>) {
    let entries = issue.plan.unscheduled.iter().filter_map(|entry| Some((entry, issue.task(&entry.task)?)));
    let (rows, tasks): (Vec<_>, Vec<&Task>) = entries
        .map(|(entry, task)| {
            ([(&entry.task).into(), Cell::yes_if(entry.required), (&issue.unit.restate(&entry.reason)).into()], task)
        })
        .unzip();
    let mut sheet = Sheet::new("Left out", ["Task", "Required", "Reason"], rows);
    let warning = own_columns::add(&mut sheet, issue, &tasks);
    (sheet, warning)
}

fn technicians(issue: &Issue<'_>) -> Sheet {
    let row = |who: &Technician| {
        let route = issue.route(who);
        let Totals { tasks, work, driving, distance, waiting, breaks, lateness, overtime, load, .. } =
            route.map(|route| route.totals).unwrap_or_default();
        [
            (&who.id).into(),
            who.name.as_ref().into(),
            Cell::Number(tasks as f64),
            route.map(|route| route.leave).into(),
            route.map(|route| route.back).into(),
            Cell::minutes(work),
            Cell::minutes(driving),
            Cell::distance(distance, issue.unit),
            Cell::minutes(waiting),
            Cell::minutes(breaks),
            Cell::minutes(lateness),
            Cell::minutes(overtime),
            (load > 0).then_some(load as f64).into(),
        ]
    };
    #[rustfmt::skip]
    let headers = [
        "Technician", "Name", "Tasks", "Leave", "Back", "Minutes of work", "Minutes driven", distance_header(issue),
        "Minutes waiting", "Minutes of breaks", "Minutes late", "Minutes of overtime", "Load",
    ];
    let sheet = Sheet::new("Technicians", headers, issue.day.technicians().iter().map(row));
    sheet.without_empty_columns(|header| !["Name", "Load"].contains(&header))
}

fn changes(issue: &Issue<'_>) -> Sheet {
    let row = |Change { task, label, before, after, place }: &Change| {
        let what = match (before, after) {
            (None, _) => "Added",
            (_, None) => "Taken out",
            (Some(before), Some(after)) if before.technician != after.technician => "Another technician",
            _ if place.is_some() => "Another place",
            _ => "Another time",
        };
        [
            task.into(),
            (label != task).then_some(label).into(),
            what.into(),
            before.as_ref().map(|visit| &visit.technician).into(),
            before.as_ref().map(|visit| visit.start).into(),
            after.as_ref().map(|visit| &visit.technician).into(),
            after.as_ref().map(|visit| visit.start).into(),
        ]
    };
    let headers = ["Task", "Name", "Change", "Technician before", "Start before", "Technician now", "Start now"];
    let mut sheet =
        Sheet::new("Changes", headers, issue.changes.iter().map(row)).without_empty_columns(|header| header != "Name");
    let name =
        |visit: &Option<Placement>| visit.as_ref().filter(|it| it.label != it.technician).map(|it| &it.label).into();
    sheet.append("Technician name before", issue.changes.iter().map(|change| name(&change.before)));
    sheet.append("Technician name now", issue.changes.iter().map(|change| name(&change.after)));
    sheet
}
