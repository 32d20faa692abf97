//! Each technician's shifts, each in the order in which it happens, for their run sheets and their calendar.

use std::collections::{BTreeMap, HashMap};

use super::Issue;
use super::dates::Clock;
use super::particulars::Particulars;
use crate::model::{Duration, Periods, Task, Technician};
use crate::report::{Route, Stretch, Visit};
use crate::scenario::{Change, Placement};

/// All that one technician is handed. They may have been removed from the day.
pub(super) struct Papers<'a> {
    pub(super) id: &'a str,
    pub(super) label: &'a str,
    /// In the order of time. Those of other days than the one that was asked for are included.
    pub(super) agendas: Vec<Agenda<'a>>,
}

/// One shift, or a day on which someone had visits and now has no shift.
pub(super) struct Agenda<'a> {
    pub(super) day: u32,
    /// How many of their shifts come before it on its day.
    pub(super) earlier_shifts: usize,
    /// The technician as they work it.
    pub(super) shift: Option<&'a Technician>,
    pub(super) clock: Clock<'a>,
    pub(super) route: Option<&'a Route>,
    pub(super) entries: Vec<Entry<'a>>,
    /// How many breaks it has or had.
    pub(super) breaks: usize,
    /// The tasks that they think are in it, and are no longer.
    pub(super) lost: Vec<&'a Change>,
    /// Those that they have already been told to drop.
    pub(super) dropped: Vec<&'a Change>,
}

impl<'a> Agenda<'a> {
    /// With no visit yet.
    fn new(issue: &'a Issue<'a>, day: u32, shift: Option<&'a Technician>) -> Self {
        let (earlier_shifts, route, entries, lost, dropped) = Default::default();
        let (clock, breaks) = (Clock::new(issue, day, shift), shift.map_or(0, |shift| shift.breaks.len()));
        Self { day, earlier_shifts, shift, clock, route, entries, breaks, lost, dropped }
    }

    pub(super) fn has_hours(&self) -> bool {
        self.shift.is_some_and(|shift| !shift.hours.is_empty())
    }

    /// The visits that it has lost, whether or not the technician has heard.
    pub(super) fn gone(&self) -> impl Iterator<Item = &'a Change> {
        self.lost.iter().chain(&self.dropped).copied()
    }

    /// Whether it has a visit or has lost one.
    pub(super) fn has_visits(&self) -> bool {
        self.route.is_some() || self.gone().next().is_some()
    }
}

pub(super) enum Entry<'a> {
    Visit(Box<Call<'a>>),
    /// With its position in the shift's list.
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

type Partners<'a> = HashMap<&'a str, Vec<&'a Technician>>;

/// The papers of those who have a visit or have lost one, or of the one technician who was asked for.
pub(super) fn papers<'a>(issue: &'a Issue<'a>) -> Vec<Papers<'a>> {
    let partners = partners(issue);
    let crew = issue.only.map_or(issue.day.technicians(), std::slice::from_ref);
    let crew = crew.iter().map(|who| (&*who.id, who.label()));
    let removed = issue.news.iter().filter(|(id, _)| issue.only.is_none() && issue.technician(id).is_none());
    let all = crew.chain(removed.map(|(id, news)| (&**id, &*news.label)));
    let all = all.map(|(id, label)| Papers { id, label, agendas: agendas(issue, id, &partners) });
    let is_due = |agenda: &Agenda<'_>| issue.covers(agenda.day) && agenda.has_visits();
    all.filter(|papers| issue.only.is_some() || papers.agendas.iter().any(is_due)).collect()
}

fn agendas<'a>(issue: &'a Issue<'a>, id: &str, partners: &Partners<'a>) -> Vec<Agenda<'a>> {
    let (who, news) = (issue.technician(id), issue.news.get(id));
    let changes = || news.into_iter().flat_map(|news| &news.changes);
    let changed: HashMap<&str, &Change> = changes().map(|change| (&*change.task, change)).collect();
    let routes = who.into_iter().flat_map(|who| issue.routes_of(who));
    let routes: HashMap<usize, &Route> = routes.map(|&route| (route.shift.unwrap_or(0), route)).collect();

    // By day, and by the position of the shift if there is one.
    let mut agendas = BTreeMap::new();
    for (position, (day, shift)) in who.into_iter().flat_map(Technician::each_shift).enumerate() {
        let mut agenda = Agenda::new(issue, day, Some(shift));
        agenda.route = routes.get(&position).copied();
        agenda.entries = entries(issue, &agenda, &changed, partners);
        agendas.insert((day, Some(position)), agenda);
    }
    let dropped = news.into_iter().flat_map(|news| &news.dropped).map(|change| (change, true));
    for (change, is_told) in changes().map(|change| (change, false)).chain(dropped) {
        let theirs =
            |visit: &Option<Placement>| visit.as_ref().filter(|it| it.technician == id).map(|it| issue.shift_of(it));
        if let Some(was) = theirs(&change.before).filter(|&was| theirs(&change.after) != Some(was)) {
            let agenda = agendas.entry(was).or_insert_with(|| Agenda::new(issue, was.0, None));
            if is_told { &mut agenda.dropped } else { &mut agenda.lost }.push(change);
        }
    }

    let mut agendas: Vec<Agenda<'_>> = agendas.into_values().collect();
    agendas.sort_by_key(|it| (it.day, !it.has_hours(), it.shift.and_then(|shift| shift.hours.span())));
    let breaks_heard = news.map_or(0, |news| news.breaks.into());
    for day in agendas.chunk_by_mut(|one, other| one.day == other.day) {
        for (earlier_shifts, agenda) in day.iter_mut().enumerate() {
            agenda.earlier_shifts = earlier_shifts;
            if issue.has_shifts {
                agenda.lost.sort_by_key(|change| change.before.as_ref().map(|before| before.start));
            }
            // What they heard is not kept by shift, so it stands in only for a shift that is no longer worked.
            match (issue.has_shifts, agenda.has_hours()) {
                (false, _) => agenda.breaks = agenda.breaks.max(breaks_heard),
                (true, false) => agenda.breaks = who.map_or(0, |who| who.breaks.len()).max(breaks_heard),
                (true, true) => {}
            }
        }
    }
    agendas
}

fn entries<'a>(
    issue: &'a Issue<'a>,
    agenda: &Agenda<'a>,
    changed: &HashMap<&str, &Change>,
    partners: &Partners<'a>,
) -> Vec<Entry<'a>> {
    let Some((route, who)) = agenda.route.zip(agenda.shift) else { return Vec::new() };
    let calls = (1..).zip(issue.visits(route)).map(|(order, (visit, task))| {
        let others = partners.get(&*task.id).into_iter().flatten().filter(|other| other.id != who.id);
        let others: Vec<&str> = others.map(|other| other.label()).collect();
        let company = (!others.is_empty()).then(|| format!("With {}", others.join(", ")));
        let deadline = task.deadline.map(|deadline| i64::from(deadline.day)).map(|day| {
            let words = if day < agenda.day.into() { "Late: the deadline was" } else { "Deadline" };
            format!("{words} {}", issue.day_name(day))
        });
        Entry::Visit(Box::new(Call {
            order,
            visit,
            task,
            particulars: Particulars::of(issue, task),
            terms: terms(task, visit, &agenda.clock).chain(deadline).chain(company).collect(),
            news: changed.get(&*task.id).map(|change| news(change, who, &agenda.clock)),
        }))
    });
    let breaks = route.breaks.iter().copied().enumerate();
    let breaks = breaks.filter(|(_, rest)| who.off().is_none_or(|off| rest.start < off));
    let mut entries: Vec<Entry<'_>> = calls.chain(breaks.map(|(at, rest)| Entry::Break(at, rest))).collect();
    entries.sort_by_key(|entry| match entry {
        Entry::Visit(call) => (call.visit.start, call.visit.end),
        Entry::Break(_, rest) => (rest.start, rest.end),
    });
    entries
}

/// For each task that starts together with others, all who take part.
fn partners<'a>(issue: &Issue<'a>) -> Partners<'a> {
    /// A run sheet names no more.
    const NAMED: usize = 8;
    let day = issue.day;
    let doers = issue.plan.routes.iter().filter_map(|route| Some((route, issue.technician(&route.technician)?)));
    let doers = doers.flat_map(|(route, who)| route.visits.iter().map(move |visit| (&*visit.task, who)));
    let doers: HashMap<&str, &Technician> = doers.collect();
    let teams = day.together().iter().flat_map(|group| {
        let team: Vec<_> = group.iter().filter_map(|&task| doers.get(&*day[task].id).copied()).take(NAMED).collect();
        group.iter().map(move |&task| (&*day[task].id, team.clone()))
    });
    teams.collect()
}

fn terms(task: &Task, visit: &Visit, clock: &Clock<'_>) -> impl Iterator<Item = String> + use<> {
    let around = |periods: &Option<Periods>, words: &str| {
        let &window = periods.as_ref()?.iter().find(|period| (period.from..=period.to).contains(&visit.start))?;
        match clock.ends(window) {
            (Some(from), Some(to)) => Some(format!("{words} {from}–{to}")),
            (Some(from), None) => Some(format!("{words} from {from}")),
            (None, Some(to)) => Some(format!("{words} by {to}")),
            (None, None) => None,
        }
    };
    let promised = match task.appointment.start {
        Some(start) => [Some(format!("Appointment at {}", clock.any(start))), None],
        None => [around(&task.start_windows, "Arrive"), around(&task.windows, "Work")],
    };
    let late = |due| if visit.lateness > Duration(0) { format!("Late: was due {due}") } else { format!("Due {due}") };
    let setup = visit.setup.first().map(|first| {
        format!(
            "Set-up from {}, {}",
            clock.at(first.start),
            length(visit.setup.iter().map(|part| part.end - part.start).sum())
        )
    });
    [setup].into_iter().chain(promised).chain([task.due.map(|due| late(clock.any(due)))]).flatten()
}

fn news(change: &Change, who: &Technician, clock: &Clock<'_>) -> String {
    match change.before.as_ref().filter(|before| before.technician == who.id) {
        Some(_) if change.place.is_some() => "Another place".to_owned(),
        Some(before) => format!("Moved from {}", clock.any(before.start)),
        None => "New".to_owned(),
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
