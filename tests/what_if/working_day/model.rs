//! What people have heard and reported, kept as plainly as can be, and what a project must then show.

use std::collections::{BTreeMap, BTreeSet};

use fieldday::{Day, Duration, Person, Position, Project, Scenario, Task, Time};

/// A visit as the plan has it, or as someone heard of it.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Visit {
    pub who: String,
    pub start: Time,
    pub end: Time,
    /// That of its shift.
    pub day: u32,
    pub is_past: bool,
    place: Option<Position>,
    is_agreed: bool,
    is_promised: bool,
    /// The first and last start of the window that it lies in.
    window: (Time, Time),
    /// All the tasks of its visit.
    halves: Vec<String>,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Report {
    pub who: String,
    pub start: Time,
    pub end: Time,
    pub state: &'static str,
}

/// What was entered in one scenario.
#[derive(Clone, Debug, Default)]
pub(super) struct Entered {
    pub reports: BTreeMap<String, Report>,
    pub set: Option<Time>,
    /// The time of each report made since the time was set.
    pub reached: BTreeMap<String, Time>,
    /// In a copy: the main scenario's time now and reports when the copy was made.
    pub copied: (Option<Time>, BTreeMap<String, Report>),
    /// In a copy: the technicians that the main scenario had then.
    pub crew: Vec<String>,
    /// In a copy: the tasks that were booked in the main scenario since.
    pub booked_since: BTreeSet<String>,
}

impl Entered {
    pub(super) fn now(&self) -> Option<Time> {
        self.reached.values().copied().max().max(self.set)
    }
}

#[derive(Clone, Debug)]
pub(super) struct Model {
    pub is_handed_out: bool,
    /// How many of the first days are.
    days: u32,
    /// By technician and task.
    crew: BTreeMap<(String, String), Visit>,
    /// By task.
    customers: BTreeMap<String, Visit>,
    pub scenarios: Vec<Entered>,
}

/// For each person, the tasks that they must hear of.
type Due = BTreeMap<Person, BTreeSet<String>>;

impl Model {
    pub(super) fn new() -> Self {
        let scenarios = vec![Entered::default()];
        Self { is_handed_out: false, days: 0, crew: BTreeMap::new(), customers: BTreeMap::new(), scenarios }
    }

    pub(super) fn hand_out(&mut self, scenario: &Scenario, days: u32) {
        self.days = Some(self.days.max(days)).filter(|&days| days < scenario.day().day_count()).unwrap_or(u32::MAX);
        if std::mem::replace(&mut self.is_handed_out, true) {
            return self.due(scenario).into_keys().for_each(|person| self.tell(scenario, &person));
        }
        self.customers = visits(scenario);
        self.customers.retain(|_, visit| visit.day < self.days);
        self.crew =
            self.customers.clone().into_iter().map(|(task, visit)| ((visit.who.clone(), task), visit)).collect();
    }

    /// Drops the first day of the `open` scenario, on which the visits that were `made` took place.
    pub(super) fn move_on(&mut self, open: usize, made: &BTreeMap<String, Visit>) {
        let nearer = |time: &mut Time| {
            *time = *time - Duration::DAY;
            *time >= Time(0)
        };
        let is_to_come = |visit: &mut Visit| {
            visit.window = (visit.window.0 - Duration::DAY, visit.window.1 - Duration::DAY);
            nearer(&mut visit.start)
        };
        self.crew.retain(|(who, task), visit| is_to_come(visit) && made.get(task).is_none_or(|it| it.who != *who));
        self.customers.retain(|task, visit| is_to_come(visit) && !made.contains_key(task));
        if self.days < u32::MAX {
            self.days = self.days.saturating_sub(1);
        }
        let Entered { mut reports, mut set, mut reached, .. } = self.scenarios.swap_remove(open);
        set = set.max(made.keys().filter_map(|task| reached.remove(task)).max());
        set.take_if(|set| !nearer(set));
        reached.retain(|_, at| nearer(at));
        reports.retain(|task, report| !made.contains_key(task) && nearer(&mut report.start) && nearer(&mut report.end));
        self.scenarios = vec![Entered { reports, set, reached, ..Entered::default() }];
    }

    pub(super) fn tell(&mut self, scenario: &Scenario, person: &Person) {
        let plan = visits(scenario);
        for task in self.due(scenario).remove(person).unwrap() {
            match (person, plan.get(&task).cloned()) {
                (Person::Technician(who), Some(visit)) if visit.who == *who => {
                    self.crew.insert((who.clone(), task), visit)
                }
                (Person::Technician(who), _) => self.crew.remove(&(who.clone(), task)),
                (_, Some(visit)) => self.customers.insert(task, visit),
                (_, None) => self.customers.remove(&task),
            };
        }
    }

    fn due(&self, scenario: &Scenario) -> Due {
        let (plan, mut due) = (visits(scenario), Due::new());
        let is_reported =
            |id: &str| scenario.day().find_task(id).is_some_and(|task| scenario.day()[task].actual.is_some());
        let mut add = |person, task: &String| _ = due.entry(person).or_default().insert(task.clone());
        let is_news = |heard: &Visit, visit: &Visit| {
            is_news(heard, visit) || (scenario.day().has_several_days() && heard.start.day() != visit.start.day())
        };
        for (task, visit) in plan.iter().filter(|_| self.is_handed_out) {
            let heard = self.crew.get(&(visit.who.clone(), task.clone()));
            if !is_reported(task) && heard.map_or(visit.day < self.days, |heard| is_news(heard, visit)) {
                add(Person::Technician(visit.who.clone()), task);
            }
            let halves: Vec<_> = visit.halves.iter().filter(|half| plan.contains_key(*half)).collect();
            let heard: Vec<_> =
                halves.iter().filter_map(|&half| Some((self.customers.get(half)?, &plan[half]))).collect();
            let is_stranger = |old: &Visit, new: &Visit| (old.is_promised || new.is_promised) && old.who != new.who;
            if !halves.iter().any(|half| is_reported(half))
                && (heard.is_empty() && plan[halves[0]].day < self.days
                    || heard.iter().any(|(old, new)| is_news(old, new) || is_stranger(old, new)))
            {
                add(Person::Customer(halves[0].clone()), task);
            }
        }
        for (who, task) in self.crew.keys().filter(|(who, task)| plan.get(task).is_none_or(|visit| visit.who != *who)) {
            add(Person::Technician(who.clone()), task);
        }
        for (task, heard) in &self.customers {
            if !heard.halves.iter().any(|half| plan.contains_key(half)) {
                add(Person::Customer(heard.halves[0].clone()), task);
            }
        }
        due
    }

    pub(super) fn check(&self, project: &Project) {
        let (scenario, entered) = (project.scenario(), &self.scenarios[project.open_position()]);
        let (day, plan, calls) = (scenario.day(), visits(scenario), scenario.calls());

        let listed =
            calls.iter().map(|call| (call.person.clone(), call.changes.iter().map(|it| it.task.clone()).collect()));
        assert_eq!(listed.collect::<Due>(), self.due(scenario), "told is a ledger");
        assert_eq!(calls.len(), self.due(scenario).len(), "nobody is rung twice");
        for change in calls.iter().flat_map(|call| &call.changes).filter(|_| day.has_several_days()) {
            let when = change.after.as_ref().or(change.before.as_ref()).unwrap().start;
            assert!(change.to_string().contains(&day.day_name(when.day())), "a call names the day: {change}");
        }
        for call in calls.iter().filter(|call| matches!(&call.person, Person::Customer(id) if id.len() == 2)) {
            assert!(call.phone.is_some(), "{call:?}");
        }

        assert_eq!((&reports(day), scenario.now()), (&entered.reports, entered.now()), "a report is a fact");
        for (task, report) in &entered.reports {
            assert_eq!((&plan[task].who, plan[task].start, plan[task].end), (&report.who, report.start, report.end));
        }

        let broken: Vec<&String> = scenario.broken_promises().into_iter().map(|task| &day[task].id).collect();
        let is_counted_on = self.is_handed_out || scenario.now().is_some();
        for task in day.tasks().iter().filter(|task| !task.skip && !plan.contains_key(&task.id)) {
            if task.pin.is_set() || task.appointment.is_set() || (task.required && is_counted_on) {
                let listed = halves(day, task).into_iter().filter(|half| broken.contains(&half)).count();
                assert_eq!(listed, 1, "no promise goes in silence: {}", task.id);
            }
        }

        for team in day.together() {
            let [one, other] = [0, 1].map(|half| &day[team[half]]);
            let report =
                |task: &Task| entered.reports.get(&task.id).map(|report| (report.start, report.end, report.state));
            assert_eq!((one.location, report(one)), (other.location, report(other)), "a visit for two is one thing");
        }
    }
}

fn is_news(heard: &Visit, visit: &Visit) -> bool {
    let (is_other_minute, slide) = (heard.start.0 / 60 != visit.start.0 / 60, heard.start.0.abs_diff(visit.start.0));
    let leaves_window = visit.start < heard.window.0 || visit.start > heard.window.1;
    slide > 1800
        || heard.place != visit.place
        || (is_other_minute && (heard.is_agreed || visit.is_agreed || leaves_window))
}

pub(super) fn halves(day: &Day, task: &Task) -> Vec<String> {
    let ids = day.together().iter().map(|team| team.iter().map(|&task| day[task].id.clone()).collect::<Vec<_>>());
    ids.into_iter().find(|ids| ids.contains(&task.id)).unwrap_or_else(|| vec![task.id.clone()])
}

pub(super) fn reports(day: &Day) -> BTreeMap<String, Report> {
    let report = |task: &Task| {
        let actual = task.actual?;
        let state = [(actual.failed, "failed"), (actual.under_way, "under way"), (true, "done")];
        let state = state.into_iter().find(|state| state.0)?.1;
        Some((
            task.id.clone(),
            Report { who: day[actual.technician].id.clone(), start: actual.start, end: actual.end, state },
        ))
    };
    day.tasks().iter().filter_map(report).collect()
}

/// The plan's visits, by task.
pub(super) fn visits(scenario: &Scenario) -> BTreeMap<String, Visit> {
    let (day, mut all) = (scenario.day(), BTreeMap::new());
    for route in scenario.plan().routes {
        for planned in route.visits {
            let (task, start) = (&day[day.find_task(&planned.task).unwrap()], planned.start);
            let mut window = (Time(i64::MIN), Time(i64::MAX));
            for (periods, length) in [(&task.windows, task.duration.0), (&task.start_windows, 0)] {
                if let Some(period) =
                    periods.iter().flat_map(|all| all.iter()).find(|it| it.from <= start && start <= it.to)
                {
                    window = (window.0.max(period.from), window.1.min(start.max(Time(period.to.0 - length))));
                }
            }
            let visit = Visit {
                who: route.technician.clone(),
                start,
                end: planned.end,
                day: route.day.unwrap_or(0),
                is_past: planned.past,
                place: day[task.location].position,
                is_agreed: task.appointment.start == Some(start),
                is_promised: task.appointment.technician.is_some_and(|who| day[who].id == route.technician),
                window,
                halves: halves(day, task),
            };
            all.insert(planned.task, visit);
        }
    }
    all
}
