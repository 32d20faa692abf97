//! The plan as a workbook, and its sheets of tasks: Visits, Left out and Changes.

use super::dates::day_at;
use super::sheet::{Cell, Sheet};
use super::text::report;
use super::{Export, Issue, crew_sheets, delimited, own_columns, workbook};
use crate::model::{Task, Technician};
use crate::report::{Route, Visit};
use crate::scenario::{Change, Placement};

pub(super) fn write_workbook(issue: &Issue<'_>) -> Export {
    let ((visits, lost), (left_out, also_lost)) = (visits(issue), left_out(issue));
    let mut sheets = vec![visits, left_out, crew_sheets::technicians(issue), changes(issue)];
    sheets.extend(crew_sheets::technicians_by_day(issue));
    sheets.extend(crew_sheets::continuity(issue));
    workbook::write(&sheets).warning(lost.into_iter().chain(also_lost))
}

pub(super) fn write_csv(issue: &Issue<'_>) -> Export {
    let (visits, lost) = visits(issue);
    delimited::write(&visits, issue.origin).warning(lost)
}

/// A visit, as a row of its sheet.
struct Stop<'a> {
    who: &'a Technician,
    route: &'a Route,
    /// From 1 in each route.
    order: u32,
    visit: &'a Visit,
    task: &'a Task,
}

fn visits(issue: &Issue<'_>) -> (Sheet, Option<String>) {
    let stops = issue.routes().into_iter().flat_map(|(who, route)| {
        (1..).zip(issue.visits(route)).map(move |(order, (visit, task))| Stop { who, route, order, visit, task })
    });
    let stops: Vec<Stop<'_>> = stops.collect();
    let row = |&Stop { who, order, visit, task, .. }: &Stop<'_>| {
        [
            if issue.has_shifts { issue.date_cell(day_at(visit.start)) } else { issue.date_of(0).into() },
            (&who.id).into(),
            Cell::Number(order.into()),
            (&task.id).into(),
            issue.tabled(visit.leave).into(),
            issue.tabled(visit.start).into(),
            issue.tabled(visit.end).into(),
            Cell::minutes(visit.drive.duration),
            Cell::distance(visit.drive.distance, issue.unit),
            Cell::minutes(visit.lateness),
        ]
    };
    let distance = issue.distance_header();
    let headers =
        ["Date", "Technician", "Order", "Task", "Leave", "Start", "End", "Minutes driven", distance, "Minutes late"];
    let mut sheet = Sheet::new("Visits", headers, stops.iter().map(row));
    let tasks: Vec<&Task> = stops.iter().map(|stop| stop.task).collect();
    let warning = own_columns::add(&mut sheet, issue, &tasks);
    sheet.append("Technician name", stops.iter().map(|stop| stop.who.name.as_ref().into()));
    sheet.append("Report", tasks.iter().map(|task| report(task).into()));
    issue.mark_scenario(&mut sheet);
    let setups = stops.iter().map(|stop| stop.visit.setup.iter().map(|part| part.end - part.start).sum());
    sheet.append_minutes("Minutes of set-up", setups);
    if issue.counts_duty() {
        sheet.append("Minutes waiting", stops.iter().map(|stop| Cell::minutes(stop.visit.wait)));
    }
    let shift_day = |stop: &Stop<'_>| i64::from(stop.route.day.unwrap_or(0));
    if issue.has_shifts && stops.iter().any(|stop| shift_day(stop) != day_at(stop.visit.start)) {
        sheet.append("Date of shift", stops.iter().map(|stop| issue.date_cell(shift_day(stop))));
    }
    add_deadlines(&mut sheet, issue, &tasks);
    let days_late = |stop: &Stop<'_>| stop.task.deadline.map(|_| f64::from(stop.visit.days_late)).into();
    sheet.append("Days late", stops.iter().map(days_late));
    (sheet, warning)
}

fn add_deadlines(sheet: &mut Sheet, issue: &Issue<'_>, tasks: &[&Task]) {
    sheet.append("Deadline", tasks.iter().map(|task| task.deadline.map(|it| issue.date_cell(it.day.into())).into()));
}

fn left_out(issue: &Issue<'_>) -> (Sheet, Option<String>) {
    let rows = issue.left_out().map(|(entry, task)| {
        ([(&entry.task).into(), Cell::yes_if(entry.required), (&issue.unit.restate(&entry.reason)).into()], task)
    });
    let (rows, tasks): (Vec<_>, Vec<&Task>) = rows.unzip();
    let mut sheet = Sheet::new("Left out", ["Task", "Required", "Reason"], rows);
    let warning = own_columns::add(&mut sheet, issue, &tasks);
    issue.mark_scenario(&mut sheet);
    add_deadlines(&mut sheet, issue, &tasks);
    let is_missed = |task: &Task| !task.skip && task.days_late(issue.day.day_count()) > 0;
    sheet.append("Deadline missed", tasks.iter().map(|task| Cell::yes_if(is_missed(task))));
    (sheet, warning)
}

fn changes(issue: &Issue<'_>) -> Sheet {
    let is_covered = |change: &&Change| {
        issue.only_day.is_none()
            || change.before.iter().chain(&change.after).any(|it| issue.covers(issue.shift_of(it).0))
    };
    let changes: Vec<&Change> = issue.changes.iter().filter(is_covered).collect();
    let date = |visit: &Option<Placement>| {
        visit.as_ref().filter(|_| issue.has_shifts).map(|visit| issue.date_cell(day_at(visit.start))).into()
    };
    let row = |&Change { task, label, before, after, place }: &&Change| {
        let what = match (before, after) {
            (None, _) => "Added",
            (_, None) => "Taken out",
            (Some(before), Some(after)) if before.technician != after.technician => "Another technician",
            _ if date(before) != date(after) => "Another day",
            _ if place.is_some() => "Another place",
            _ => "Another time",
        };
        [
            task.into(),
            (label != task).then_some(label).into(),
            what.into(),
            before.as_ref().map(|visit| &visit.technician).into(),
            date(before),
            before.as_ref().map(|visit| issue.tabled(visit.start)).into(),
            after.as_ref().map(|visit| &visit.technician).into(),
            date(after),
            after.as_ref().map(|visit| issue.tabled(visit.start)).into(),
        ]
    };
    #[rustfmt::skip]
    let headers = [
        "Task", "Name", "Change", "Technician before", "Date before", "Start before", "Technician now", "Date now",
        "Start now",
    ];
    let mut sheet =
        Sheet::new("Changes", headers, changes.iter().map(row)).without_empty_columns(|header| match header {
            "Name" => false,
            "Date before" | "Date now" => issue.has_shifts,
            _ => true,
        });
    let name =
        |visit: &Option<Placement>| visit.as_ref().filter(|it| it.label != it.technician).map(|it| &it.label).into();
    sheet.append("Technician name before", changes.iter().map(|change| name(&change.before)));
    sheet.append("Technician name now", changes.iter().map(|change| name(&change.after)));
    issue.mark_scenario(&mut sheet);
    sheet
}
