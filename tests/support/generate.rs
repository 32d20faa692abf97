//! Seeded tiny days that mix every rule, with the corners where a proof goes wrong.

use rand::seq::{IndexedRandom, SliceRandom};
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::tiny::{Fixed, Link, Pay, Period, Profile, Rest, Tiny, Work, Worker};

pub(super) const MINUTE: i64 = 60;
pub(super) const MORNING: i64 = 8 * 60 * MINUTE;

/// The seeds of a property test: `FIELDDAY_DAYS` of them, or else `usual`, counting from `FIELDDAY_FIRST_DAY`.
pub(crate) fn seeds(usual: u64) -> std::ops::Range<u64> {
    let setting = |name| std::env::var(name).ok().map(|text| text.parse().expect("a whole number"));
    let first = setting("FIELDDAY_FIRST_DAY").unwrap_or(0);
    first..first + setting("FIELDDAY_DAYS").unwrap_or(usual)
}

pub(crate) fn tiny_day(seed: u64) -> Tiny {
    let mut dice = Dice::new(seed);
    dice.density = dice.one_of(&[0.3, 0.7, 1.0, 1.5]);
    let (sites, workers, tasks) =
        (dice.one_of(&[1, 2, 3, 4, 5, 6]), dice.one_of(&[1, 2, 2, 3, 3]), dice.one_of(&[2, 3, 4, 5, 5, 6, 6]));
    let mut day = Tiny {
        served: dice.rarely(0.1, 1.0, &[0.0, 0.5, 1e6]),
        travel: dice.rarely(0.3, 1.0, &[0.0, 0.5, 4.0]),
        distance: dice.rarely(0.3, 0.0, &[0.5, 2.0]),
        lateness: dice.rarely(0.3, 1.0, &[0.0, 5.0]),
        skill_gap: dice.rarely(0.3, 0.0, &[-20.0, 10.0]),
        balance: dice.rarely(0.3, 0.0, &[30.0, 200.0]),
        sites: (0..sites).map(|_| (dice.rng.random_range(0..20).into(), dice.rng.random_range(0..12).into())).collect(),
        setups: vec![None; sites],
        profiles: (0..dice.rarely(0.25, 1, &[2])).map(|_| dice.profile(sites)).collect(),
        ..Tiny::default()
    };
    let has_twins = dice.rng.random_bool(0.35);
    for _ in 0..workers {
        let twin = day.crew.last().filter(|_| has_twins).cloned();
        day.crew.push(twin.unwrap_or_else(|| dice.worker(sites, day.profiles.len())));
    }
    let instant_share = dice.one_of(&[0.0, 0.1, 0.1, 0.7]);
    day.tasks = (0..tasks).map(|_| dice.task(sites, workers, instant_share)).collect();
    add_links(&mut day, &mut dice);
    if dice.rng.random_bool(0.6) {
        add_money(&mut day, &mut dice, has_twins);
    }
    day
}

fn add_links(day: &mut Tiny, dice: &mut Dice) {
    let tasks = day.tasks.len();
    for _ in 0..dice.rarely(0.6, 0, &[1, 1, 2, 3]) {
        let link = dice.link(tasks);
        day.precedences.push(link);
        if has_impossible_loop(day) {
            day.precedences.pop();
        }
    }
    day.same_technician = (0..dice.rarely(0.25, 0, &[1, 2, 2])).map(|_| dice.some_tasks(tasks)).collect();
    day.together = (0..dice.rarely(0.3, 0, &[1, 1, 2])).map(|_| dice.some_tasks(tasks)).collect();
}

/// Adds the keys of money and paid time. Twins may be paid alike, or differ in nothing else.
fn add_money(day: &mut Tiny, dice: &mut Dice, has_twins: bool) {
    dice.density = dice.one_of(&[0.5, 1.0, 1.5]);
    day.currency = dice.one_of(&[None, Some("GBP")]);
    day.setups.fill_with(|| dice.maybe(0.3, |dice| dice.one_of(&[5, 10, 20]) * MINUTE));
    let (is_hourly, is_alike) = (dice.rng.random_bool(0.8), has_twins && dice.rng.random_bool(0.6));
    let (mut pay, mut unpaid) = (Pay::default(), [false; 3]);
    for (position, who) in day.crew.iter_mut().enumerate() {
        if position == 0 || !is_alike {
            (pay, unpaid) = (dice.pay(is_hourly), unpaid.map(|_| dice.rng.random_bool(0.5)));
        }
        who.pay = pay;
        who.breaks.iter_mut().zip(unpaid).for_each(|(rest, unpaid)| rest.unpaid = unpaid);
    }
    for task in &mut day.tasks {
        task.territory = dice.maybe(0.4, |dice| dice.below(2));
        // Narrow windows make people wait.
        task.start_windows = task.start_windows.take().or_else(|| dice.maybe(0.15, |dice| dice.periods(0, 40)));
    }
    if day.crew.iter().any(|who| who.pay.counts_duty()) {
        snap_to_grid(day);
    }
}

/// A day on which most tasks are done, and windows and links keep a paid crew waiting. So it matters who sets out when.
pub(crate) fn waiting_day(seed: u64) -> Tiny {
    let mut dice = Dice { density: 0.5, ..Dice::new(seed) };
    let (sites, workers, tasks) = (dice.one_of(&[2, 3, 4]), dice.one_of(&[1, 2, 2, 2, 3]), dice.one_of(&[3, 4, 4, 5]));
    let mut day = Tiny {
        served: 1.0,
        lateness: dice.one_of(&[0.2, 1.0]),
        sites: (0..sites).map(|_| (dice.rng.random_range(0..20).into(), 0.0)).collect(),
        setups: (0..sites).map(|_| dice.maybe(0.4, |_| 5 * MINUTE)).collect(),
        profiles: vec![dice.profile(sites)],
        ..Tiny::default()
    };
    for _ in 0..workers {
        let mut who = Worker { pay: dice.pay(true), levels: [2, 2], ..dice.worker(sites, 1) };
        who.pay.cost_per_hour.get_or_insert(30.0);
        who.pay.max_duty = who.pay.max_duty.map(|most| most + 60 * MINUTE);
        who.hours.iter_mut().max().into_iter().for_each(|last| last.1 = last.1.max(MORNING + 260 * MINUTE));
        who.breaks.truncate(2);
        who.breaks.iter_mut().for_each(|rest| rest.unpaid = dice.rng.random_bool(0.5));
        day.crew.push(who);
    }
    for _ in 0..tasks {
        day.tasks.push(Work {
            value: 1000.0,
            duration: dice.minutes(10, 30),
            start_windows: dice.maybe(0.9, |dice| dice.periods(0, 40)),
            due: dice.maybe(0.8, |dice| MORNING + dice.minutes(0, 150)),
            ..dice.task(sites, workers, 0.0)
        });
    }
    dice.density = 1.5;
    add_links(&mut day, &mut dice);
    snap_to_grid(&mut day);
    day
}

/// Only estimates and odd paces give times that are not multiples of five minutes.
pub(super) fn snap_to_grid(day: &mut Tiny) {
    day.sites.iter_mut().for_each(|site| *site = (5.0 * (site.0 / 5.0).round(), 0.0));
    for profile in &mut day.profiles {
        if let Profile::Estimate { speed_kmh, detour } = profile {
            (*speed_kmh, *detour) = (if *speed_kmh < 40.0 { 30.0 } else { 60.0 }, 1.0);
        }
    }
    day.crew.iter_mut().for_each(|who| who.pace -= who.pace % 50);
}

/// The reader refuses a day with a loop of precedences that takes time.
pub(super) fn has_impossible_loop(day: &Tiny) -> bool {
    let mut starts = vec![0; day.tasks.len()];
    (0..=day.tasks.len()).all(|_| {
        let before = starts.clone();
        for link in &day.precedences {
            starts[link.then] =
                starts[link.then].max(starts[link.first] + day.tasks[link.first].duration + link.min_gap);
        }
        starts != before
    })
}

pub(super) struct Dice {
    pub rng: Xoshiro256PlusPlus,
    /// Scales the chance of each rule, so that some days are nearly plain and some are crowded with rules.
    pub density: f64,
}

impl Dice {
    pub(super) fn new(seed: u64) -> Self {
        Self { rng: Xoshiro256PlusPlus::seed_from_u64(seed), density: 1.0 }
    }

    pub(super) fn one_of<T: Copy>(&mut self, choices: &[T]) -> T {
        *choices.choose(&mut self.rng).unwrap()
    }

    pub(super) fn below(&mut self, count: usize) -> usize {
        self.rng.random_range(0..count)
    }

    pub(super) fn maybe<T>(&mut self, chance: f64, make: impl FnOnce(&mut Self) -> T) -> Option<T> {
        self.rng.random_bool((chance * self.density).min(1.0)).then(|| make(self))
    }

    pub(super) fn rarely<T: Copy>(&mut self, chance: f64, usual: T, others: &[T]) -> T {
        self.maybe(chance, |dice| dice.one_of(others)).unwrap_or(usual)
    }

    /// In steps of ten minutes, so that ties and exact fits are common.
    pub(super) fn minutes(&mut self, least: i64, most: i64) -> i64 {
        self.rng.random_range(least / 10..=most / 10) * 10 * MINUTE
    }

    pub(super) fn periods(&mut self, shortest: i64, longest: i64) -> Vec<Period> {
        let period = |dice: &mut Self| {
            let from = MORNING + dice.minutes(0, 180);
            (from, from + dice.minutes(shortest, longest))
        };
        (0..self.rarely(0.35, 1, &[0, 2, 2, 2, 2, 2, 3])).map(|_| period(self)).collect()
    }

    fn profile(&mut self, sites: usize) -> Profile {
        if self.rng.random_bool(0.5) {
            return Profile::Estimate { speed_kmh: self.one_of(&[20.0, 40.0, 60.0]), detour: self.one_of(&[1.0, 1.3]) };
        }
        let holes = self.one_of(&[0.0, 0.15, 0.4]);
        let mut time = || (!self.rng.random_bool(holes)).then(|| self.one_of(&[0, 0, 5, 10, 10, 20, 30, 90]) * MINUTE);
        let seconds = (0..sites).map(|_| (0..sites).map(|_| time()).collect()).collect();
        let metres = (0..sites).map(|_| (0..sites).map(|_| self.one_of(&[0, 2500, 8000, 30_000])).collect()).collect();
        Profile::Matrices { seconds, metres }
    }

    fn worker(&mut self, sites: usize, profiles: usize) -> Worker {
        let from = MORNING + self.minutes(0, 40);
        let to = from + self.minutes(100, 300);
        let pause = from + self.minutes(30, 70);
        let hours = match self.rarely(0.3, 1, &[0, 2, 2, 2, 2, 2, 2]) {
            0 => vec![],
            1 => vec![(from, to)],
            _ => vec![(pause + self.minutes(0, 30), to), (from, pause)],
        };
        let rest = |dice: &mut Self| {
            let length = dice.one_of(&[0, 10, 20, 20, 30]) * MINUTE;
            let first = from + dice.minutes(0, (to - from - length) / MINUTE);
            let start_window = (first - dice.minutes(0, 20), first + dice.one_of(&[0, 20, 60, 120]) * MINUTE);
            Rest { length, start_window, unpaid: false }
        };
        let mut base = || self.rarely(0.4, Some(0), &[None, Some(sites - 1)]);
        Worker {
            start: base(),
            end: base(),
            hours,
            levels: [self.one_of(&[0, 1, 2, 2]), self.one_of(&[0, 1, 2])],
            profile: self.below(profiles),
            pace: self.rarely(0.3, 100, &[50, 83, 150]),
            capacity: self.maybe(0.2, |dice| dice.one_of(&[0, 3, 5])),
            max_tasks: self.maybe(0.15, |dice| dice.one_of(&[0, 1, 2, 2, 3])),
            max_driving: self.maybe(0.15, |dice| dice.minutes(10, 70)),
            max_km: self.maybe(0.15, |dice| dice.one_of(&[10.5, 25.0, 40.0])),
            fixed_cost: self.rarely(0.25, 0.0, &[30.0, 200.0]),
            breaks: (0..self.rarely(0.4, 0, &[1, 1, 1, 2, 2, 3])).map(|_| rest(self)).collect(),
            overtime: self.maybe(0.25, |dice| (from + dice.minutes(30, 180), dice.one_of(&[0.5, 3.0]))),
            ..Worker::default()
        }
    }

    /// An hour costs less than an hour late or in overtime, as much, or more.
    fn pay(&mut self, is_hourly: bool) -> Pay {
        let hourly = f64::from(is_hourly);
        let territory = |dice: &mut Self| dice.one_of(&[None, Some(0.0), Some(0.0), Some(35.0)]);
        Pay {
            cost_per_hour: self.maybe(0.9 * hourly, |dice| dice.one_of(&[6.0, 24.5, 24.5, 60.0, 200.0])),
            contracted: self.maybe(0.3, |dice| dice.minutes(30, 180)),
            max_duty: self.maybe(0.35 * hourly, |dice| dice.minutes(30, 160)),
            commute: self.maybe(0.4, |dice| dice.one_of(&[5, 10, 30]) * MINUTE),
            cost_per_km: self.maybe(0.3, |dice| dice.one_of(&[0.45, 2.0])),
            territories: self.maybe(0.35, |dice| [territory(dice), territory(dice)]),
        }
    }

    fn fixed(&mut self, chance: f64, workers: usize) -> Fixed {
        Fixed {
            who: self.maybe(chance, |dice| dice.below(workers)),
            start: self.maybe(chance, |dice| MORNING + dice.minutes(20, 160)),
        }
    }

    fn task(&mut self, sites: usize, workers: usize, instant_share: f64) -> Work {
        Work {
            site: self.below(sites),
            duration: if self.rng.random_bool(instant_share) { 0 } else { self.minutes(10, 70) },
            windows: self.maybe(0.35, |dice| dice.periods(30, 130)),
            start_windows: self.maybe(0.15, |dice| dice.periods(0, 60)),
            value: self.one_of(&[0.0, 15.0, 60.0, 100.0, 100.0, 137.5, 300.0, 1000.0]),
            required: self.rarely(0.15, false, &[true]),
            due: self.maybe(0.3, |dice| MORNING + dice.minutes(0, 150)),
            lateness_weight: self.one_of(&[1.0, 1.0, 0.25, 3.0]),
            levels: [self.rarely(0.25, 0, &[1, 1, 2]), self.rarely(0.1, 0, &[1, 2])],
            load: self.one_of(&[0, 1, 2, 3]),
            territory: None,
            banned: self.maybe(0.07, |dice| dice.below(workers)),
            preferred: self.maybe(0.1, |dice| (dice.below(workers), 45.0)),
            outsource_cost: self.rarely(0.15, 0.0, &[20.0, 250.0]),
            appointment: self.fixed(0.06, workers),
            pin: self.fixed(0.04, workers),
            skip: self.rarely(0.03, false, &[true]),
            actual: None,
            deadline: None,
        }
    }

    fn link(&mut self, tasks: usize) -> Link {
        let first = self.below(tasks);
        let then = self.maybe(0.03, |_| first).unwrap_or((first + 1 + self.below(tasks - 1)) % tasks);
        let min_gap = self.one_of(&[0, 0, 0, 20, 60, -20, -60, -120]) * MINUTE;
        let max_gap = self.rng.random_bool(0.4).then(|| min_gap + self.one_of(&[0, 10, 40]) * MINUTE);
        Link { first, then, min_gap, max_gap }
    }

    pub(super) fn some_tasks(&mut self, tasks: usize) -> Vec<usize> {
        let mut all: Vec<usize> = (0..tasks).collect();
        all.shuffle(&mut self.rng);
        all.truncate(self.one_of(&[1, 2, 2, 2, 2, 2, 3, 3]));
        all
    }
}
