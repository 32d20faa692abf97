//! The rules of the tour of one shift, for the brute force.

use super::tiny::{Period, Profile, Rest, Tiny, Work, Worker};

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Step {
    Task(usize),
    Break(usize),
}

/// The steps of one shift at their earliest times.
#[derive(Clone, Default)]
pub(crate) struct Tour {
    pub steps: Vec<(Step, i64)>,
    pub value: f64,
    /// What it would be worth if no waiting between its tasks were paid. No later timing is worth more.
    pub ceiling: f64,
    /// By how much its duty is too long. Setting out later may mend that.
    pub excess: i64,
    pub duty: i64,
    /// The part of its duty that setting out later might save.
    pub waited: i64,
}

impl Tour {
    /// Each task and its start.
    pub(crate) fn visits(&self) -> impl DoubleEndedIterator<Item = (usize, i64)> {
        self.steps
            .iter()
            .filter_map(|&(step, start)| if let Step::Task(task) = step { Some((task, start)) } else { None })
    }
}

pub(crate) fn length(who: &Worker, task: &Work) -> i64 {
    task.actual.map_or((task.duration * who.pace + 99) / 100, |actual| actual.end - actual.start)
}

/// Periods that share an instant are one.
fn joined(periods: &[Period]) -> Vec<Period> {
    let mut sorted = periods.to_vec();
    sorted.sort_unstable();
    sorted.into_iter().fold(Vec::new(), |mut joined: Vec<Period>, (from, to)| {
        match joined.last_mut() {
            Some(last) if from <= last.1 => last.1 = last.1.max(to),
            _ => joined.push((from, to)),
        }
        joined
    })
}

/// A tour in the making.
#[derive(Clone)]
pub(crate) struct Walk<'a> {
    day: &'a Tiny,
    who: usize,
    pub tour: Tour,
    pub set: usize,
    here: Option<usize>,
    /// The end of the last task, the end of the last task or break, and the time rested since that task.
    left_at: i64,
    free_at: i64,
    rested: i64,
    /// When duty began, and the waiting since then that setting out later might save.
    set_out: i64,
    waited: i64,
    driving: i64,
    metres: i64,
    working: i64,
    load: i64,
}

impl<'a> Walk<'a> {
    /// At the end of the worker's past. A week must be given as [`Tiny::by_shift`] has it.
    pub(crate) fn new(day: &'a Tiny, who: usize) -> Self {
        let worker = &day.crew[who];
        let (here, first) = (worker.start, worker.hours.iter().min().map_or(0, |period| period.0));
        let (tour, [rested, set_out, waited, driving, metres, working, load]) = (Tour::default(), [0; 7]);
        let mut walk = Self {
            day,
            who,
            tour,
            set: 0,
            here,
            left_at: first,
            free_at: first,
            rested,
            set_out,
            waited,
            driving,
            metres,
            working,
            load,
        };
        for &(task, start) in &worker.past_visits {
            let site = day.tasks[task].site;
            let (setup, seconds) = (walk.setup(site), walk.drive(Some(site)).unwrap_or(0));
            walk.here = Some(site);
            walk.work(task, start, seconds, setup);
        }
        walk.tour.steps.extend(worker.past_breaks.iter().map(|&(rest, start)| (Step::Break(rest), start)));
        let rested = worker.past_breaks.iter().map(|&(rest, start)| start + worker.breaks[rest].length);
        let free = rested.chain(day.now).chain([first, walk.done_at()]).max().unwrap();
        Self { left_at: free, free_at: free, ..walk }
    }

    fn done_at(&self) -> i64 {
        let end = |&(step, start): &(Step, i64)| match step {
            Step::Task(task) => start + length(&self.day.crew[self.who], &self.day.tasks[task]),
            Step::Break(_) => 0,
        };
        self.tour.steps.iter().map(end).max().unwrap_or(0)
    }

    fn setup(&self, site: usize) -> i64 {
        self.day.setups[site].filter(|_| self.here != Some(site)).unwrap_or(0)
    }

    /// How much of a first or last drive is their own time.
    fn commute(&self, seconds: i64) -> i64 {
        seconds.min(self.day.crew[self.who].pay.commute.unwrap_or(0))
    }

    /// The earliest end of what takes this long after the last task, beside the breaks since.
    fn after(&self, seconds: i64) -> i64 {
        self.free_at.max(self.left_at + seconds + self.rested)
    }

    /// Drives on. Gives the time at the wheel.
    fn drive(&mut self, there: Option<usize>) -> Option<i64> {
        let (seconds, metres) = match (self.here.zip(there), &self.day.profiles[self.day.crew[self.who].profile]) {
            (Some((a, b)), Profile::Matrices { seconds, metres }) if a != b => (seconds[a][b]?, metres[a][b]),
            (Some((a, b)), Profile::Estimate { speed_kmh, detour }) => {
                let ((ax, ay), (bx, by)) = (self.day.sites[a], self.day.sites[b]);
                let metres = 1000.0 * (ax - bx).hypot(ay - by) * detour;
                ((metres * 3.6 / speed_kmh + 0.5).floor() as i64, (metres + 0.5).floor() as i64)
            }
            _ => (0, 0),
        };
        (self.here, self.driving, self.metres) = (there, self.driving + seconds, self.metres + metres);
        Some(seconds)
    }

    pub(crate) fn take(mut self, step: Step, not_before: &[i64]) -> Option<Self> {
        let (day, who) = (self.day, &self.day.crew[self.who]);
        let index = match step {
            Step::Task(index) => index,
            Step::Break(rest) => {
                let Rest { length, start_window: (from, to), .. } = who.breaks[rest];
                let start = Some(self.free_at.max(from)).filter(|&start| start <= to)?;
                (self.free_at, self.rested) = (start + length, self.rested + length);
                self.tour.steps.push((step, start));
                return Some(self);
            }
        };
        let task = Some(&day.tasks[index]).filter(|task| !day.is_past(index) && self.may_do(task))?;
        let (setup, seconds) = (self.setup(task.site), self.drive(Some(task.site))?);
        // The commute may lie before their hours, but not before now.
        let early = if self.set == 0 { self.commute(seconds).min(self.left_at - day.now.unwrap_or(0)) } else { 0 };
        let early = if who.past_breaks.is_empty() { early } else { 0 };
        let ready = self.after(seconds - early + setup);
        let start = earliest_start(who, task, ready.max(not_before.get(index).copied().unwrap_or(0)))?;
        if self.set != 0 && who.past_visits.is_empty() {
            self.waited += start - (self.left_at + seconds + setup + self.rested);
        }
        self.work(index, start, seconds, setup);
        who.off_from.is_none_or(|off| self.free_at <= off).then_some(self)
    }

    fn work(&mut self, index: usize, start: i64, drive: i64, setup: i64) {
        let (day, who, task) = (self.day, &self.day.crew[self.who], &self.day.tasks[index]);
        if self.set == 0 {
            self.set_out = start - setup - drive + self.commute(drive);
        }
        let end = start + length(who, task);
        (self.left_at, self.free_at, self.rested) = (end, end, 0);
        (self.set, self.working, self.load) =
            (self.set | 1 << index, self.working + setup + end - start, self.load + task.load);
        let spare_levels = who.levels.iter().sum::<i64>() - task.levels.iter().sum::<i64>();
        let minutes_late = task.due.map_or(0, |due| (end - due).max(0)) as f64 / 60.0;
        let bonus = task.preferred.filter(|&(preferred, _)| preferred == self.person()).map_or(0.0, |(_, bonus)| bonus);
        self.tour.value += day.served * task.value + bonus + day.skill_gap * spare_levels as f64
            - day.lateness * task.lateness_weight * minutes_late
            - task.delay_cost(day.origin(self.who).day)
            - self.territory_cost(task).unwrap_or(0.0);
        self.tour.steps.push((Step::Task(index), start));
    }

    fn person(&self) -> usize {
        self.day.origin(self.who).person
    }

    /// `None` where they do not cover it.
    fn territory_cost(&self, task: &Work) -> Option<f64> {
        self.day.crew[self.who].pay.territories.zip(task.territory).map_or(Some(0.0), |(costs, area)| costs[area])
    }

    fn may_do(&self, task: &Work) -> bool {
        let has_skills = (0..2).all(|skill| self.day.crew[self.who].levels[skill] >= task.levels[skill]);
        let is_allowed = match task.appointment.who {
            Some(appointed) => appointed == self.person(),
            None => has_skills && task.banned != Some(self.person()) && self.territory_cost(task).is_some(),
        };
        is_allowed && !task.skip && task.pin.who.is_none_or(|pinned| pinned == self.person())
    }

    pub(crate) fn finish(mut self) -> Option<Tour> {
        let who = &self.day.crew[self.who];
        let seconds = self.drive_home()?;
        let (hours, tasks) = (joined(&who.hours), self.set.count_ones() as usize);
        let is_valid = self.tour.steps.len() == tasks + who.breaks.len()
            && self.after(seconds) <= hours.last()?.1
            && who.pay.max_duty.is_none_or(|most| self.duty(seconds) - self.waited <= most)
            && self.is_within_limits();
        is_valid.then(|| self.charged(seconds))
    }

    /// Gives what is left of the drive after the commute.
    fn drive_home(&mut self) -> Option<i64> {
        self.drive(self.day.crew[self.who].end).map(|seconds| seconds - self.commute(seconds))
    }

    fn duty(&self, drive_home: i64) -> i64 {
        let who = &self.day.crew[self.who];
        let Some(((first, start), (_, last))) = self.tour.visits().next().zip(self.tour.visits().next_back()) else {
            return 0;
        };
        let between = start + length(who, &self.day.tasks[first])..=last;
        let unpaid = self.tour.steps.iter().map(|&(step, start)| match step {
            Step::Break(rest) => Some(who.breaks[rest])
                .filter(|rest| rest.unpaid && between.contains(&start) && between.contains(&(start + rest.length)))
                .map_or(0, |rest| rest.length),
            Step::Task(_) => 0,
        });
        self.done_at() + drive_home - self.set_out - unpaid.sum::<i64>()
    }

    /// Whether they are out, and the straight way home breaks a rule.
    pub(crate) fn ends_stranded(mut self) -> bool {
        let who = &self.day.crew[self.who];
        let untaken = (0..who.breaks.len()).filter(|&rest| who.past_breaks.iter().all(|taken| taken.0 != rest));
        let free = self.done_at() + untaken.map(|rest| who.breaks[rest].length).sum::<i64>();
        let is_in_time = |seconds: i64| who.hours.iter().any(|hours| free + seconds <= hours.1);
        self.set != 0 && !(self.drive_home().is_some_and(is_in_time) && self.is_within_limits())
    }

    fn is_within_limits(&self) -> bool {
        let (who, tasks) = (&self.day.crew[self.who], self.set.count_ones().into());
        let limits = [(self.load, who.capacity), (tasks, who.max_tasks), (self.driving, who.max_driving)];
        limits.iter().all(|&(used, most)| most.is_none_or(|most| used <= most))
            && who.max_km.is_none_or(|most| self.metres as f64 <= 1000.0 * most)
    }

    /// The tour of someone who gets no more tasks. No rule applies to it.
    pub(crate) fn go_home(mut self) -> Tour {
        if self.set == 0 {
            let value = -self.day.crew[self.who].pay.wage(0);
            return Tour { value, ceiling: value, ..Tour::default() };
        }
        let seconds = self.drive_home().unwrap_or(0);
        Tour { excess: 0, ..self.charged(seconds) }
    }

    fn charged(mut self, drive_home: i64) -> Tour {
        let (day, who, home) = (self.day, &self.day.crew[self.who], self.done_at() + drive_home);
        let paid_hours = joined(&who.hours).iter().map(|(from, to)| to - from).sum::<i64>() as f64 / 3600.0;
        let busy = (self.working + self.driving) as f64 / 3600.0;
        self.tour.value -= who.fixed_cost
            + day.travel * self.driving as f64 / 60.0
            + (day.distance + who.pay.cost_per_km.unwrap_or(0.0)) * self.metres as f64 / 1000.0
            + who.overtime.map_or(0.0, |(after, cost)| cost * (home - after).max(0) as f64 / 60.0)
            + if paid_hours > 0.0 { day.balance * busy.powi(2) / paid_hours } else { 0.0 };
        let duty = self.duty(drive_home);
        Tour {
            value: self.tour.value - who.pay.wage(duty),
            ceiling: self.tour.value - who.pay.wage(duty - self.waited),
            excess: who.pay.max_duty.map_or(0, |most| (duty - most).max(0)),
            duty,
            waited: self.waited,
            ..self.tour
        }
    }
}

/// The first allowed start is `from` itself, or an instant at which something opens.
fn earliest_start(who: &Worker, task: &Work, from: i64) -> Option<i64> {
    let mut rules = vec![(joined(&who.hours), length(who, task))];
    if task.appointment.start.is_none() {
        rules.extend(task.windows.as_deref().map(|windows| (joined(windows), length(who, task))));
        rules.extend(task.start_windows.as_deref().map(|windows| (joined(windows), 0)));
    }
    rules.extend([task.appointment.start, task.pin.start].into_iter().flatten().map(|time| (vec![(time, time)], 0)));
    let is_allowed = |start: i64| {
        rules.iter().all(|(periods, length)| periods.iter().any(|&(from, to)| from <= start && start + length <= to))
    };
    let openings = rules.iter().flat_map(|(periods, _)| periods).map(|period| period.0);
    openings.chain([from]).filter(|&start| start >= from && is_allowed(start)).min()
}
