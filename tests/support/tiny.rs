//! A tiny day as the tests hold it, apart from the library's model. References are positions, and times are seconds.

use serde_json::{Map, Value, json};

use super::rota::{Continuity, Origin, Shift, Total};

pub(crate) type Period = (i64, i64);
pub(crate) const SKILLS: [&str; 2] = ["gas", "wire"];
pub(crate) const TERRITORIES: [&str; 2] = ["north", "south"];
/// On a day where it matters when someone sets out, every time and duration is a multiple of this.
pub(crate) const GRID: i64 = 300;

#[derive(Clone, Default)]
pub(crate) struct Tiny {
    pub date: Option<&'static str>,
    pub currency: Option<&'static str>,
    pub served: f64,
    pub travel: f64,
    pub distance: f64,
    pub lateness: f64,
    pub skill_gap: f64,
    pub balance: f64,
    /// In kilometres.
    pub sites: Vec<(f64, f64)>,
    /// Entry `i` is the set-up of site `i`.
    pub setups: Vec<Option<i64>>,
    pub profiles: Vec<Profile>,
    pub crew: Vec<Worker>,
    pub tasks: Vec<Work>,
    pub precedences: Vec<Link>,
    pub same_technician: Vec<Vec<usize>>,
    pub together: Vec<Vec<usize>>,
    pub continuity: Vec<Continuity>,
    /// This and the past of each worker are no part of the file. They say which plans the brute force tries.
    pub now: Option<i64>,
}

#[derive(Clone)]
pub(crate) enum Profile {
    Estimate { speed_kmh: f64, detour: f64 },
    Matrices { seconds: Vec<Vec<Option<i64>>>, metres: Vec<Vec<i64>> },
}

#[derive(Clone, Default)]
pub(crate) struct Worker {
    pub hours: Vec<Period>,
    pub start: Option<usize>,
    pub end: Option<usize>,
    pub levels: [i64; 2],
    pub profile: usize,
    pub pace: i64,
    pub capacity: Option<i64>,
    pub max_tasks: Option<i64>,
    pub max_driving: Option<i64>,
    pub max_km: Option<f64>,
    pub fixed_cost: f64,
    pub pay: Pay,
    pub breaks: Vec<Rest>,
    /// When it begins, and its cost a minute.
    pub overtime: Option<(i64, f64)>,
    pub off_from: Option<i64>,
    pub off_until: Option<i64>,
    pub shifts: Option<Vec<Shift>>,
    pub max_total_duty: Vec<Total>,
    /// `contracted` as a list, where their pay has none.
    pub contracts_by_days: Vec<Total>,
    pub origin: Option<Origin>,
    /// Their past visits in order, as task and start.
    pub past_visits: Vec<(usize, i64)>,
    /// Their past breaks, as position and start.
    pub past_breaks: Vec<(usize, i64)>,
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Pay {
    pub cost_per_hour: Option<f64>,
    pub contracted: Option<i64>,
    pub max_duty: Option<i64>,
    pub commute: Option<i64>,
    pub cost_per_km: Option<f64>,
    /// Entry `i` is the cost of a task in territory `i`, if they cover it.
    pub territories: Option<[Option<f64>; 2]>,
}

impl Pay {
    pub(crate) fn counts_duty(&self) -> bool {
        self.cost_per_hour.is_some() || self.max_duty.is_some()
    }

    pub(crate) fn wage(&self, duty: i64) -> f64 {
        self.cost_per_hour.unwrap_or(0.0) * duty.max(self.contracted.unwrap_or(0)) as f64 / 3600.0
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Rest {
    pub length: i64,
    pub start_window: Period,
    pub unpaid: bool,
}

#[derive(Clone, Default)]
pub(crate) struct Work {
    pub site: usize,
    pub duration: i64,
    pub windows: Option<Vec<Period>>,
    pub start_windows: Option<Vec<Period>>,
    pub value: f64,
    pub required: bool,
    pub due: Option<i64>,
    pub lateness_weight: f64,
    /// Its day, and the cost of each day past it.
    pub deadline: Option<(i64, f64)>,
    pub levels: [i64; 2],
    pub load: i64,
    pub territory: Option<usize>,
    pub banned: Option<usize>,
    pub preferred: Option<(usize, f64)>,
    pub outsource_cost: f64,
    pub appointment: Fixed,
    pub pin: Fixed,
    pub skip: bool,
    pub actual: Option<Actual>,
}

impl Work {
    pub(crate) fn delay_cost(&self, day: i64) -> f64 {
        self.deadline.map_or(0.0, |(deadline, cost)| cost * (day - deadline.max(0)).max(0) as f64)
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Actual {
    pub who: usize,
    pub start: i64,
    pub end: i64,
    pub failed: bool,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) struct Fixed {
    pub who: Option<usize>,
    pub start: Option<i64>,
}

#[derive(Clone, Copy)]
pub(crate) struct Link {
    pub first: usize,
    pub then: usize,
    pub min_gap: i64,
    pub max_gap: Option<i64>,
}

pub(crate) fn worker_id(position: usize) -> String {
    format!("w{position}")
}

pub(crate) fn task_id(position: usize) -> String {
    format!("t{position}")
}

fn site_id(position: usize) -> String {
    format!("s{position}")
}

/// Drops the keys that hold `null` or `{}`. Empty territories stay, as they differ from none.
fn pruned(value: Value) -> Value {
    match value {
        Value::Array(items) => items.into_iter().map(pruned).collect(),
        Value::Object(keys) => {
            let keys = keys.into_iter().map(|(key, value)| (key, pruned(value)));
            keys.filter(|(key, value)| !value.is_null() && (*value != json!({}) || key == "territories")).collect()
        }
        other => other,
    }
}

fn each<T>(items: &[T], write: impl Fn(usize, &T) -> Value) -> Value {
    items.iter().enumerate().map(|(position, item)| write(position, item)).collect()
}

fn totals(totals: &[Total]) -> Value {
    match totals {
        [] => Value::Null,
        [Total { days: None, duration }] => json!(duration),
        _ => each(totals, |_, total| json!({"days": total.days, "duration": total.duration})),
    }
}

fn breaks(breaks: &[Rest]) -> Value {
    each(breaks, |_, &Rest { length, start_window, unpaid }| {
        let unpaid = unpaid.then_some(true);
        json!({"duration": length, "start_window": start_window, "unpaid": unpaid})
    })
}

impl Tiny {
    /// Whether the start of one task can depend on that of another.
    pub(crate) fn has_lags(&self) -> bool {
        (0..self.tasks.len()).any(|task| self.has_lag(task))
    }

    pub(crate) fn has_lag(&self, task: usize) -> bool {
        self.precedences.iter().any(|link| link.first == task || link.then == task)
            || self.together.iter().any(|list| list.len() > 1 && list.contains(&task))
    }

    pub(crate) fn is_past(&self, task: usize) -> bool {
        let in_shifts = self.crew.iter().flat_map(|who| who.shifts.iter().flatten()).flat_map(|it| &it.past_visits);
        self.crew.iter().flat_map(|who| &who.past_visits).chain(in_shifts).any(|visit| visit.0 == task)
    }

    /// Whether a past visit that is not `actual` counts on the task.
    pub(crate) fn is_owed(&self, task: usize) -> bool {
        let counts = |other: usize| self.is_past(other) && self.tasks[other].actual.is_none();
        !self.is_past(task)
            && (self.precedences.iter().any(|link| link.first == task && counts(link.then))
                || self.together.iter().any(|list| list.contains(&task) && list.iter().copied().any(counts)))
    }

    /// The day file.
    pub(crate) fn file(&self) -> Value {
        let skills = |levels: [i64; 2]| -> Map<String, Value> {
            let held = SKILLS.into_iter().zip(levels).filter(|&(_, level)| level > 0);
            held.map(|(skill, level)| (skill.to_owned(), level.into())).collect()
        };
        let territories = |costs: [Option<f64>; 2]| TERRITORIES.into_iter().zip(costs).collect::<Value>();
        let overtime = |(after, cost): (i64, f64)| json!({"after": after, "cost_per_minute": cost});
        let shift = |_, shift: &Shift| {
            json!({
                "day": shift.day, "hours": shift.hours, "start": shift.start.map(site_id),
                "end": shift.end.map(site_id), "breaks": shift.breaks.as_deref().map(breaks),
                "overtime": shift.overtime.map(overtime), "fixed_cost": shift.fixed_cost,
                "territories": shift.territories.map(territories),
            })
        };
        let fixed = |fixed: Fixed| json!({"technician": fixed.who.map(worker_id), "start": fixed.start});
        let lists = |lists: &[Vec<usize>]| each(lists, |_, list| each(list, |_, &task| task_id(task).into()));
        let profiles = self.profiles.iter().enumerate().map(|(position, profile)| {
            let profile = match profile {
                Profile::Estimate { speed_kmh, detour } => json!({"speed_kmh": speed_kmh, "detour": detour}),
                Profile::Matrices { seconds, metres } => json!({"durations": seconds, "distances": metres}),
            };
            (format!("p{position}"), profile)
        });
        pruned(json!({
            "format": "fieldday/1",
            "date": self.date,
            "currency": self.currency,
            "weights": {
                "served": self.served, "travel": self.travel, "distance": self.distance, "lateness": self.lateness,
                "skill_gap": self.skill_gap, "balance": self.balance,
            },
            "locations": each(&self.sites, |position, (x, y)| json!({
                "id": site_id(position), "x": x, "y": y, "setup": self.setups[position],
            })),
            "travel": profiles.collect::<Value>(),
            "technicians": each(&self.crew, |position, who| json!({
                "id": worker_id(position), "hours": who.hours, "start": who.start.map(site_id),
                "end": who.end.map(site_id), "skills": skills(who.levels), "profile": format!("p{}", who.profile),
                "pace": who.pace, "capacity": who.capacity, "max_tasks": who.max_tasks, "max_driving": who.max_driving,
                "max_km": who.max_km, "fixed_cost": who.fixed_cost,
                "cost_per_hour": who.pay.cost_per_hour, "contracted": totals(&who.contracts()),
                "max_duty": who.pay.max_duty, "max_total_duty": totals(&who.max_total_duty),
                "commute": who.pay.commute, "cost_per_km": who.pay.cost_per_km,
                "territories": who.pay.territories.map(territories),
                "breaks": breaks(&who.breaks), "overtime": who.overtime.map(overtime),
                "shifts": who.shifts.as_ref().map(|shifts| each(shifts, shift)),
                "off_from": who.off_from, "off_until": who.off_until,
            })),
            "tasks": each(&self.tasks, |position, task| json!({
                "id": task_id(position), "location": site_id(task.site), "duration": task.duration,
                "windows": task.windows, "start_windows": task.start_windows, "value": task.value,
                "required": task.required.then_some(true), "due": task.due,
                "lateness_weight": task.due.map(|_| task.lateness_weight), "skills": skills(task.levels),
                "load": task.load, "banned": task.banned.map(|who| [worker_id(who)]),
                "preferred": task.preferred.map(|(who, bonus)| json!({worker_id(who): bonus})),
                "outsource_cost": task.outsource_cost, "appointment": fixed(task.appointment), "pin": fixed(task.pin),
                "skip": task.skip.then_some(true), "territory": task.territory.map(|area| TERRITORIES[area]),
                "deadline": task.deadline.map(|(day, cost)| json!({"day": day, "cost_per_day": cost})),
                "actual": task.actual.map(|Actual { who, start, end, failed }| {
                    json!({"technician": worker_id(who), "start": start, "end": end, "failed": failed})
                }),
            })),
            "precedences": each(&self.precedences, |_, link| json!({
                "first": task_id(link.first), "then": task_id(link.then), "min_gap": link.min_gap,
                "max_gap": link.max_gap,
            })),
            "same_technician": lists(&self.same_technician),
            "together": lists(&self.together),
            "continuity": (!self.continuity.is_empty()).then(|| each(&self.continuity, |_, list| json!({
                "tasks": each(&list.tasks, |_, &task| task_id(task).into()), "cost": list.cost,
                "known": list.known.as_ref().map(|known| each(known, |_, &who| worker_id(who).into())),
            }))),
        }))
    }
}
