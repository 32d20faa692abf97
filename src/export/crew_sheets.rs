//! The sheets of totals: for each technician, for each of their days, and for each list that should have few faces.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use super::Issue;
use super::sheet::{Cell, Sheet};
use crate::model::{Continuity, Duration, Metres, Technician, TechnicianIndex};
use crate::report::{Route, Totals};

/// What one technician does on one day, or on all.
struct Work<'a> {
    who: &'a Technician,
    day: Option<u32>,
    /// In the order of time.
    routes: Vec<&'a Route>,
}

impl Work<'_> {
    fn sum(&self, part: fn(&Totals) -> Duration) -> Duration {
        self.routes.iter().map(|route| part(&route.totals)).sum()
    }

    /// The contracted hours that are paid and not worked. Those of someone with shifts belong to no one day.
    fn unworked(&self) -> Duration {
        let duties: Vec<_> = self.routes.iter().map(|route| (route.day.unwrap_or(0), route.totals.duty)).collect();
        if self.day.is_none() || self.who.shifts.is_empty() {
            self.who.contracted.unworked(&duties)
        } else {
            Duration(0)
        }
    }

    fn paid(&self) -> Duration {
        self.sum(|totals| totals.duty) + self.unworked()
    }

    fn wage(&self, paid: Duration) -> f64 {
        self.who.cost_per_hour * paid.minutes() / 60.0
    }

    /// The route of someone without shifts has been charged for their contract.
    fn cost(&self) -> f64 {
        let is_charged = self.who.shifts.is_empty() && !self.routes.is_empty();
        let contract = if is_charged { 0.0 } else { self.wage(self.unworked()) };
        self.routes.iter().fold(contract, |cost, route| cost + route.cost)
    }

    /// When they are off, if that takes any of these hours.
    fn absence(&self, issue: &Issue<'_>) -> Option<String> {
        let mut shifts = self.who.each_shift().filter(|&(day, _)| self.day.is_none_or(|only| only == day));
        shifts.find_map(|(_, shift)| issue.absence(shift))
    }
}

/// The totals of the whole plan, or of the one day that was asked for.
pub(super) fn technicians(issue: &Issue<'_>) -> Sheet {
    let whole = |who| Work { who, day: None, routes: issue.routes_of(who).to_vec() };
    let work = if issue.only_day.is_some() { days(issue) } else { issue.day.technicians().iter().map(whole).collect() };
    totals(issue, "Technicians", &work)
}

pub(super) fn technicians_by_day(issue: &Issue<'_>) -> Option<Sheet> {
    issue.spans_days().then(|| totals(issue, "Technicians by day", &days(issue)))
}

/// Each day on which someone has hours or a route, by day and then in the crew's order.
fn days<'a>(issue: &Issue<'a>) -> Vec<Work<'a>> {
    let mut all = Vec::new();
    for who in issue.day.technicians() {
        let worked = who.each_shift().filter(|(_, shift)| !shift.hours.is_empty());
        let mut days: BTreeMap<u32, Vec<&Route>> = worked.map(|(day, _)| (day, Vec::new())).collect();
        issue.routes_of(who).iter().for_each(|route| days.entry(route.day.unwrap_or(0)).or_default().push(route));
        let days = days.into_iter().filter(|&(day, _)| issue.covers(day));
        all.extend(days.map(|(day, routes)| Work { who, day: Some(day), routes }));
    }
    all.sort_by_key(|work| work.day);
    all
}

fn totals(issue: &Issue<'_>, name: &str, all: &[Work<'_>]) -> Sheet {
    let has_times = !issue.spans_days() || all.iter().any(|work| work.day.is_some());
    let row = |work: &Work<'_>| {
        let totals = || work.routes.iter().map(|route| route.totals);
        let load = totals().map(|totals| totals.load).fold(0, u64::saturating_add);
        [
            work.day.map(|day| issue.date_cell(day.into())).into(),
            (&work.who.id).into(),
            work.who.name.as_ref().into(),
            Cell::Number(totals().map(|totals| totals.tasks).sum::<usize>() as f64),
            work.routes.first().filter(|_| has_times).map(|route| issue.tabled(route.leave)).into(),
            work.routes.last().filter(|_| has_times).map(|route| issue.tabled(route.back)).into(),
            Cell::minutes(work.sum(|totals| totals.work)),
            Cell::minutes(work.sum(|totals| totals.driving)),
            Cell::distance(totals().map(|totals| totals.distance).sum::<Metres>(), issue.unit),
            Cell::minutes(work.sum(|totals| totals.waiting)),
            Cell::minutes(work.sum(|totals| totals.breaks)),
            Cell::minutes(work.sum(|totals| totals.lateness)),
            Cell::minutes(work.sum(|totals| totals.overtime)),
            (load > 0).then_some(load as f64).into(),
        ]
    };
    #[rustfmt::skip]
    let headers = [
        "Date", "Technician", "Name", "Tasks", "Leave", "Back", "Minutes of work", "Minutes driven",
        issue.distance_header(), "Minutes waiting", "Minutes of breaks", "Minutes late", "Minutes of overtime", "Load",
    ];
    let mut sheet = Sheet::new(name, headers, all.iter().map(row)).without_empty_columns(|header| match header {
        "Date" | "Name" | "Load" => false,
        "Leave" | "Back" => has_times,
        _ => true,
    });
    issue.mark_scenario(&mut sheet);
    add_pay(&mut sheet, issue, all);
    if issue.has_shifts {
        sheet.append("Shifts worked", all.iter().map(|work| Cell::Number(work.routes.len() as f64)));
        let contract = |work: &Work<'_>| {
            let contracted = &work.who.contracted;
            (work.day.is_none() && !contracted.is_empty()).then(|| Cell::hours(contracted.total())).into()
        };
        sheet.append("Hours contracted", all.iter().map(contract));
        sheet.append("Off", all.iter().map(|work| work.absence(issue).as_ref().into()));
    }
    if issue.day.tasks().iter().any(|task| task.deadline.is_some()) {
        let missed = |work: &Work<'_>| {
            let visits = work.routes.iter().flat_map(|route| &route.visits);
            Cell::Number(visits.filter(|visit| visit.days_late > 0).count() as f64)
        };
        sheet.append("Deadlines missed", all.iter().map(missed));
    }
    sheet
}

/// With continuity, the costs of the whole plan add up to its own, since contracted hours are paid even at home.
fn add_pay(sheet: &mut Sheet, issue: &Issue<'_>, all: &[Work<'_>]) {
    let currency = issue.day.currency();
    sheet.append_minutes("Minutes of set-up", all.iter().map(|work| work.sum(|totals| totals.setup)));
    sheet.append_minutes("Minutes of commute", all.iter().map(|work| work.sum(|totals| totals.commute)));
    if issue.counts_duty() {
        sheet.append("Hours on duty", all.iter().map(|work| Cell::hours(work.sum(|totals| totals.duty))));
        sheet.append("Hours paid", all.iter().map(|work| Cell::hours(work.paid())));
    }
    if all.iter().any(|work| work.who.cost_per_hour > 0.0) {
        sheet.append("Wages", all.iter().map(|work| Cell::cost(work.wage(work.paid()), currency)));
    }
    if issue.day.is_costed() {
        sheet.append("Cost", all.iter().map(|work| Cell::cost(work.cost(), currency)));
    }
}

/// Faces are counted over the whole plan, so the workbook of one of its days has no such sheet.
pub(super) fn continuity(issue: &Issue<'_>) -> Option<Sheet> {
    let day = issue.day;
    if day.continuity().is_empty() || issue.only_day.is_some() {
        return None;
    }
    let mut doers: HashMap<&str, TechnicianIndex> = HashMap::new();
    for (position, who) in day.technicians().iter().enumerate() {
        let visits = issue.routes_of(who).iter().flat_map(|route| &route.visits);
        doers.extend(visits.map(|visit| (&*visit.task, TechnicianIndex(position))));
    }
    let names = |people: &mut dyn Iterator<Item = &TechnicianIndex>| -> Cell {
        (&people.map(|&who| day[who].label()).collect::<Vec<_>>().join(", ")).into()
    };
    let row = |list: &Continuity| {
        let first = list.tasks.first().map(|&task| &day[task]);
        let visits: Vec<_> = list.tasks.iter().filter_map(|&task| doers.get(&*day[task].id).copied()).collect();
        let faces: BTreeSet<_> = visits.iter().copied().collect();
        let charged = list.new_faces(faces.iter().copied()) as f64;
        [
            first.map(|task| &task.id).into(),
            first.and_then(|task| task.name.as_ref()).into(),
            first.map(|task| &day[task.location]).map(|place| place.name.as_ref().unwrap_or(&place.id)).into(),
            Cell::Number(list.tasks.len() as f64),
            Cell::Number(visits.len() as f64),
            Cell::Number(faces.len() as f64),
            names(&mut faces.iter()),
            names(&mut list.known.iter()),
            Cell::Number(charged),
            Cell::cost(list.cost * charged, day.currency()),
        ]
    };
    #[rustfmt::skip]
    let headers = [
        "First task", "Name", "Place", "Tasks", "Visits", "Faces", "Technicians", "Known", "Faces charged", "Cost",
    ];
    let sheet = Sheet::new("Continuity", headers, day.continuity().iter().map(row));
    let mut sheet = sheet.without_empty_columns(|header| !["Name", "Known"].contains(&header));
    issue.mark_scenario(&mut sheet);
    Some(sheet)
}
