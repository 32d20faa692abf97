//! The forms of a customer's call and of an emergency, and the offers that answer them.

use std::collections::BTreeSet;

use fieldday::{Booking, Change, Day, Duration, Edit, InputErrors, Offer, Period, Promise, Scenario, TaskIndex, Time};
use serde_json::{Value, json};

use super::field::Field;
use super::kind::{Kind, known_territories};
use super::names::Names;
use super::week::{days, rota, times};
use super::{Form, Subject, day, take, task, typed};
use crate::{money, words};

const PROMISES: [(&str, Promise); 4] = [
    ("The time", Promise::Start),
    ("The time and the technician", Promise::Both),
    ("The technician", Promise::Technician),
    ("Only the wanted window", Promise::Window),
];
/// An emergency is first tried within this, and then within twice as long each time.
const FIRST_WAIT: Duration = Duration(30 * 60);
const MOST_URGENT_OFFERS: usize = 4;

/// What a caller asks for.
#[derive(Clone, Debug, PartialEq)]
pub struct Call {
    booking: Booking,
    /// For an emergency, the time now.
    urgent_from: Option<Time>,
    /// Where there are several days, each that is wanted with a period of its clock. Empty for any time.
    wanted: Vec<(u32, Period)>,
}

impl Form {
    /// Books this task, or one that the user names.
    pub fn call(scenario: &Scenario, task: Option<TaskIndex>) -> Self {
        let promises = Kind::Choice(PROMISES.map(|(label, _)| label.to_owned()).into());
        let mut fields = vec![
            Field::new("name", "Task", Kind::TaskOrNew, "A new customer's name, or a task of the day").needed().wide(),
            task::place(),
            wanted(scenario.day()),
            task::duration(),
            task::skills("Needs"),
        ];
        fields.extend(territory(scenario.day()));
        fields.push(Field::new("promise", "Promise", promises, "").wide());
        let name = task.map(|task| Names::tasks(scenario.day()).text(task.0));
        let keys = json!({"name": name, "duration": usual_duration(scenario.day()), "promise": PROMISES[0].0});
        let mut form = Self::new(scenario.day(), Subject::Call, "Book a call", fields, &keys);
        form.hide_what_is_known();
        form
    }

    /// A new task that must be done as soon as possible.
    pub fn emergency(scenario: &Scenario) -> Self {
        let day = scenario.day();
        let name = Field::new("name", "Name", Kind::Text, "").wide();
        let mut fields =
            vec![task::place(), task::duration(), day::now(day, scenario.now()).hint(""), task::skills("Needs")];
        fields.extend(territory(day).into_iter().chain([name]));
        let mut keys = day::now_key(scenario);
        (keys["name"], keys["duration"]) = ("Emergency".into(), usual_duration(day).into());
        Self::new(day, Subject::Emergency, "Emergency", fields, &keys)
    }

    /// The task of the day that a call is about.
    pub fn known_task(&self) -> Option<TaskIndex> {
        let name = self.text(self.address("name").filter(|_| self.subject == Subject::Call)?);
        Names::tasks(&self.day).find(name).ok()?.map(TaskIndex)
    }

    pub(super) fn hide_what_is_known(&mut self) {
        let is_known = self.known_task().is_some();
        let of_new_task = ["location", "duration", "skills", "territory"];
        for field in self.fields.iter_mut().filter(|field| of_new_task.contains(&field.key())) {
            field.is_hidden = is_known;
        }
    }

    /// What is asked for. Without it, the faults say why.
    pub fn asked(&mut self) -> Option<Call> {
        let (mut keys, mut edits) = self.read()?;
        let [wanted, promise, now] = ["wanted", "promise", "now"].map(|key| take(&mut keys, key).unwrap_or_default());
        let mut booking = match self.known_task() {
            Some(task) => Booking::new(&self.day[task].id),
            None => {
                let id = self.new_id(&mut keys, |day| Names::tasks(day), "task");
                let mut booking = Booking::new(&id);
                if let Some(name) = territory_at(&self.day, &keys["location"]).filter(|_| keys["territory"].is_null()) {
                    keys["territory"] = name.into();
                }
                edits.push(Edit::Task(id, keys));
                edits.extend(day::time(&now).map(|now| Edit::Now(Some(now))));
                booking.edit = Some(Edit::All(edits));
                booking
            }
        };
        booking.wanted = typed::stated_period(&wanted);
        let wanted = times::by_day(&typed::stated_periods(&wanted)).into_iter();
        let wanted = wanted.flat_map(|(number, periods)| periods.into_iter().map(move |it| (number, it))).collect();
        booking.promise = PROMISES.iter().find(|(label, _)| promise == *label).map_or(Promise::Window, |found| found.1);
        let opening = || all_hours(&self.day).map(|hours| hours.from).unwrap_or_default();
        let urgent_from = (self.subject == Subject::Emergency).then(|| day::time(&now).unwrap_or_else(opening));
        Some(Call { booking, urgent_from, wanted })
    }
}

impl Call {
    /// The id of its task.
    pub fn task(&self) -> &str {
        &self.booking.task
    }

    /// The best offers first. An emergency gets those of the shortest wait that has any; if they displace others, a
    /// free time within twice that wait follows.
    ///
    /// # Errors
    ///
    /// The day refuses the task, or its visit is already fact.
    pub fn offers(&self, scenario: &Scenario) -> Result<Vec<Offer>, InputErrors> {
        let Some(from) = self.urgent_from else { return self.wanted_offers(scenario) };
        let closing = all_hours(scenario.day()).map_or(from, |hours| hours.to.max(from));
        let within = |wait: Duration| {
            let mut booking = self.booking.clone();
            booking.wanted = Some(Period { from, to: closing.min(from + wait) });
            let mut offers = scenario.offers(&booking)?;
            offers.sort_by_key(|offer| (displaced(offer).count(), offer.slot.start));
            offers.truncate(MOST_URGENT_OFFERS);
            Ok::<_, InputErrors>(offers)
        };
        let (mut wait, mut offers) = (FIRST_WAIT, within(FIRST_WAIT)?);
        while offers.is_empty() && from + wait < closing {
            wait = wait + wait;
            offers = within(wait)?;
        }
        if offers.first().is_some_and(|offer| offer.displaces) {
            offers.extend(within(wait + wait)?.into_iter().find(|offer| !offer.displaces));
        }
        Ok(offers)
    }

    /// Of one wanted period, several offers. Of more, the best of each, and none that displaces while one is free.
    fn wanted_offers(&self, scenario: &Scenario) -> Result<Vec<Offer>, InputErrors> {
        let within = |number: Option<u32>, period| {
            let mut booking = self.booking.clone();
            (booking.wanted, booking.is_daily) =
                (Some(times::period_on(number.unwrap_or(0), period)), number.is_none());
            scenario.offers(&booking)
        };
        let on_each_day = |period| (0..scenario.day().day_count()).map(move |number| (number, period));
        match self.wanted[..] {
            [] => scenario.offers(&self.booking),
            [(number, period)] => within(Some(number), period),
            [(_, period), ..] if on_each_day(period).eq(self.wanted.iter().copied()) => within(None, period),
            _ => {
                let mut offers = Vec::new();
                for &(number, period) in &self.wanted {
                    offers.extend(within(Some(number), period)?.into_iter().next());
                }
                let is_any_free = offers.iter().any(|offer| !offer.displaces);
                offers.retain(|offer| !(is_any_free && offer.displaces));
                offers.sort_by(|one, other| other.slot.cost.change.total_cmp(&one.slot.cost.change));
                Ok(offers)
            }
        }
    }

    /// The order to show the offers in, as their positions. Free times on several days go by day.
    pub fn order(&self, offers: &[Offer]) -> Vec<usize> {
        let mut order = Vec::from_iter(0..offers.len());
        if self.compares_days(offers) {
            order.sort_by_key(|&position| offers[position].slot.day);
        }
        order
    }

    /// Whether the offers are the best free time of each day.
    pub fn compares_days(&self, offers: &[Offer]) -> bool {
        let is_free = self.urgent_from.is_none() && offers.iter().all(|offer| !offer.displaces);
        is_free && offers.iter().any(|offer| offer.slot.day != offers[0].slot.day)
    }

    /// The working days still to come that would suit the caller, but have none of these offers.
    pub fn full_days(&self, scenario: &Scenario, offers: &[Offer]) -> Option<String> {
        let (day, today) = (scenario.day(), scenario.now().map_or(0, Time::day));
        let is_wanted = |number| self.wanted.is_empty() || self.wanted.iter().any(|wanted| wanted.0 == number);
        let is_full = |&number: &u32| is_wanted(number) && offers.iter().all(|offer| offer.slot.day != number);
        let full: BTreeSet<u32> =
            rota::worked(day, day.shifts()).split_off(&today).into_iter().filter(is_full).collect();
        let has_free_time = self.urgent_from.is_none() && offers.iter().any(|offer| !offer.displaces);
        (has_free_time && !full.is_empty()).then(|| days::names(day, &full))
    }
}

/// An offer in a dispatcher's words.
#[derive(Clone, Debug, PartialEq)]
pub struct Terms {
    /// The day of the visit, where there are several.
    pub day: Option<String>,
    /// When the visit would start.
    pub start: String,
    /// Who would come.
    pub technician: String,
    /// What it does to driving, lateness and other visits, and to the money or else the score.
    pub cost: String,
    /// A sentence for each visit that would have to make way.
    pub displaced: Vec<String>,
}

impl Terms {
    /// `task` is the id of what is booked.
    pub fn of(offer: &Offer, task: &str) -> Self {
        let more = |length: Duration, what: &str| {
            let sign = if length.0 > 0 { "+" } else { "" };
            (length.0.abs() >= 60).then(|| format!("{sign}{} {what}", words::duration(length)))
        };
        let others = || offer.proposal.changes.iter().filter(|change| change.task != task);
        let slid = others().filter(|change| change.is_only_of_time()).count();
        let (day, start) = (offer.proposal.scenario.day(), offer.slot.start);
        let is_agreed = day.find_task(task).is_some_and(|task| day[task].appointment.start.is_some());
        let days_late = day.find_task(task).map_or(0, |task| day[task].days_late(offer.slot.day)) as usize;
        let gain = offer.slot.cost.change;
        let score = format!("score {}{}", if gain > 0.0 { "+" } else { "" }, words::number(gain, 0));
        let costs = [
            money::change(day, offer.proposal.money()),
            more(offer.slot.cost.driving, "driving").or(Some("No more driving".to_owned())),
            more(offer.slot.cost.lateness, "late"),
            (days_late > 0).then(|| format!("{} past its deadline", words::count(days_late, "day"))),
            offer.slot.is_new_face.then(|| "a new face".to_owned()),
            (slid > 0).then(|| format!("shifts {}", words::count(slid, "visit"))),
            day.currency().is_none().then_some(score),
        ];
        let clock = if day.has_several_days() { start.of_day() } else { start };
        Self {
            day: day.has_several_days().then(|| words::day_title(day, start.day())),
            start: if is_agreed { clock.to_string() } else { words::clock(clock) },
            technician: day[offer.slot.technician].label().to_owned(),
            cost: costs.into_iter().flatten().collect::<Vec<_>>().join(" · "),
            displaced: others().filter(|change| !change.is_only_of_time()).map(ToString::to_string).collect(),
        }
    }
}

/// The visits that would pass to someone else, or be left out.
fn displaced(offer: &Offer) -> impl Iterator<Item = &Change> {
    offer.proposal.changes.iter().filter(|change| change.before.is_some() && !change.is_only_of_time())
}

/// A time without a day is wanted on each, so that the caller can be steered to the best.
fn wanted(day: &Day) -> Field {
    let example = days::by_dates(day, "Any time, 9-12, Thu, or Mon–Wed pm", "Any time, 9-12, or day 3 pm");
    match day.has_several_days() {
        true => Field::new("wanted", "Wanted start", Kind::Windows(None), example).wide(),
        false => Field::new("wanted", "Wanted start", Kind::Period, "Any time, 9-12, after 14"),
    }
}

/// From the first shift's start to the last one's end.
fn all_hours(day: &Day) -> Option<Period> {
    crate::board::cover(day.shifts().filter_map(|shift| day[shift].hours.span()))
}

/// Only a day with territories asks for one.
fn territory(day: &Day) -> Option<Field> {
    (!known_territories(day).is_empty()).then(|| task::territory("That of other tasks at the place").wide())
}

/// The first territory among the tasks at the place with this id.
fn territory_at<'a>(day: &'a Day, place: &Value) -> Option<&'a str> {
    day.tasks().iter().filter(|task| *place == day[task.location].id).find_map(|task| task.territory.as_deref())
}

/// The median of the day's tasks, or an hour.
fn usual_duration(day: &Day) -> String {
    let mut durations: Vec<Duration> = day.tasks().iter().map(|task| task.duration).collect();
    durations.sort_unstable();
    durations.get(durations.len() / 2).copied().unwrap_or(Duration(3600)).to_string()
}
