//! One technician's day in the order in which it happens, for their run sheet and their calendar.

use std::collections::HashMap;

use super::Issue;
use super::particulars::Particulars;
use crate::model::{Duration, Period, Periods, Task, Technician, Time};
use crate::report::{Route, Stretch, Visit};
use crate::scenario::Change;

const DAY: i64 = 24 * 3600;

pub(super) struct Agenda<'a> {
    pub(super) id: &'a str,
    pub(super) label: &'a str,
    /// `None` for someone who has been removed from the day.
    pub(super) who: Option<&'a Technician>,
    pub(super) route: Option<&'a Route>,
    pub(super) entries: Vec<Entry<'a>>,
    /// How many breaks they have or had.
    pub(super) breaks: usize,
    /// The tasks that they think are theirs, and are no longer.
    pub(super) lost: Vec<&'a Change>,
    /// Those that they have already been told to drop.
    pub(super) dropped: &'a [Change],
}

impl<'a> Agenda<'a> {
    /// With no visit yet.
    fn new(issue: &'a Issue<'a>, id: &'a str, label: &'a str) -> Self {
        let news = issue.news.get(id);
        let is_lost = |change: &&Change| change.after.as_ref().is_none_or(|visit| visit.technician != id);
        Self {
            id,
            label,
            who: None,
            route: None,
            entries: Vec::new(),
            breaks: news.map_or(0, |news| news.breaks.into()),
            lost: news.into_iter().flat_map(|news| &news.changes).filter(is_lost).collect(),
            dropped: news.map_or(&[], |news| &news.dropped),
        }
    }
}

pub(super) enum Entry<'a> {
    Visit(Box<Call<'a>>),
    /// With its position in the technician's list.
    Break(usize, Stretch),
}

pub(super) struct Call<'a> {
    /// From 1.
    pub(super) order: usize,
    pub(super) visit: &'a Visit,
    pub(super) task: &'a Task,
    pub(super) particulars: Particulars,
    /// Its set-up, what was promised, and with whom it is done.
    pub(super) terms: Vec<String>,
    /// How it differs from what they last heard.
    pub(super) news: Option<String>,
}

/// The agendas of those who have a visit or have lost one, or of the one technician who was asked for.
pub(super) fn agendas<'a>(issue: &'a Issue<'a>) -> Vec<Agenda<'a>> {
    let partners = partners(issue);
    let crew = issue.only.map_or(issue.day.technicians(), std::slice::from_ref);
    let agendas = crew.iter().map(|who| {
        let changes = issue.news.get(&who.id).into_iter().flat_map(|news| &news.changes);
        let changed: HashMap<&str, &Change> = changes.map(|change| (&*change.task, change)).collect();
        let calls = (1..).zip(issue.visits(who)).map(|(order, (visit, task))| {
            let others = partners.get(&*task.id).into_iter().flatten().filter(|other| other.id != who.id);
            let others: Vec<&str> = others.map(|other| other.label()).collect();
            let company = (!others.is_empty()).then(|| format!("With {}", others.join(", ")));
            Entry::Visit(Box::new(Call {
                order,
                visit,
                task,
                particulars: Particulars::of(issue, task),
                terms: terms(task, visit).chain(company).collect(),
                news: changed.get(&*task.id).map(|change| news(change, who)),
            }))
        });
        let route = issue.route(who);
        let breaks = route.into_iter().flat_map(|route| route.breaks.iter().copied().enumerate());
        let breaks = breaks.filter(|(_, rest)| who.off_from.is_none_or(|off| rest.start < off));
        let mut entries: Vec<Entry<'_>> = calls.chain(breaks.map(|(at, rest)| Entry::Break(at, rest))).collect();
        entries.sort_by_key(|entry| match entry {
            Entry::Visit(call) => (call.visit.start, call.visit.end),
            Entry::Break(_, rest) => (rest.start, rest.end),
        });
        let agenda = Agenda::new(issue, &who.id, who.label());
        Agenda { who: Some(who), route, entries, breaks: who.breaks.len().max(agenda.breaks), ..agenda }
    });
    let removed = issue.news.iter().filter(|(id, _)| issue.only.is_none() && issue.day.find_technician(id).is_none());
    let all = agendas.chain(removed.map(|(id, news)| Agenda::new(issue, id, &news.label)));
    all.filter(|agenda| issue.only.is_some() || agenda.route.is_some() || issue.news.contains_key(agenda.id)).collect()
}

/// For each task that starts together with others, all who take part.
fn partners<'a>(issue: &Issue<'a>) -> HashMap<&'a str, Vec<&'a Technician>> {
    /// A run sheet names no more.
    const NAMED: usize = 8;
    let day = issue.day;
    let doers = day.technicians().iter().flat_map(|who| issue.visits(who).map(move |(_, task)| (&*task.id, who)));
    let doers: HashMap<&str, &Technician> = doers.collect();
    let teams = day.together().iter().flat_map(|group| {
        let team: Vec<_> = group.iter().filter_map(|&task| doers.get(&*day[task].id).copied()).take(NAMED).collect();
        group.iter().map(move |&task| (&*day[task].id, team.clone()))
    });
    teams.collect()
}

fn terms(task: &Task, visit: &Visit) -> impl Iterator<Item = String> + use<> {
    let around = |periods: &Option<Periods>, words: &str| {
        let &Period { from, to } =
            periods.as_ref()?.iter().find(|period| (period.from..=period.to).contains(&visit.start))?;
        // A window with one end is open at the other.
        match (from > Time(0), to < Time::TWO_WEEKS && (to.0 % DAY != 0 || to - from < Duration(DAY / 2))) {
            (true, true) => Some(format!("{words} {}–{}", clock(from), clock(to))),
            (true, false) => Some(format!("{words} from {}", clock(from))),
            (false, true) => Some(format!("{words} by {}", clock(to))),
            (false, false) => None,
        }
    };
    let promised = match task.appointment.start {
        Some(start) => [Some(format!("Appointment at {}", clock(start))), None],
        None => [around(&task.start_windows, "Arrive"), around(&task.windows, "Work")],
    };
    let late = |due| if visit.lateness > Duration(0) { format!("Late: was due {due}") } else { format!("Due {due}") };
    let setup = visit.setup.first().map(|first| {
        format!(
            "Set-up from {}, {}",
            clock(first.start),
            length(visit.setup.iter().map(|part| part.end - part.start).sum())
        )
    });
    [setup].into_iter().chain(promised).chain([task.due.map(clock).map(late)]).flatten()
}

fn news(change: &Change, who: &Technician) -> String {
    match change.before.as_ref().filter(|before| before.technician == who.id) {
        Some(_) if change.place.is_some() => "Another place".to_owned(),
        Some(before) => format!("Moved from {}", clock(before.start)),
        None => "New".to_owned(),
    }
}

/// The time as a watch shows it, and how many days after the day's date that is: `01:30 (+1)`.
pub(super) fn clock(time: Time) -> String {
    let watch = Time(time.0.rem_euclid(DAY) / 60 * 60);
    match time.0.div_euclid(DAY) {
        0 => watch.to_string(),
        days => format!("{watch}\u{A0}({days:+})"),
    }
}

/// To the nearest minute: `45 min`, `2 h`, `1 h 05`.
pub(super) fn length(duration: Duration) -> String {
    let minutes = (duration.minutes().round() as i64).max((duration.0 > 0).into());
    match (minutes / 60, minutes % 60) {
        (0, minutes) => format!("{minutes} min"),
        (hours, 0) => format!("{hours} h"),
        (hours, minutes) => format!("{hours} h {minutes:02}"),
    }
}
