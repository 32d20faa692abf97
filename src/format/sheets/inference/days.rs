//! The columns that are about several days: ranges of dates, recurring visits, and the hours of a week.

use super::contents::{Contents, Names, Shape};
use super::draft::{Basis, Draft};
use super::pay::{self, MOST_HOURS_A_DAY};
use crate::format::sheets::Kind;
use crate::format::sheets::Meaning::{self, *};
use crate::format::sheets::header::{RotaDay, rota_day};
use crate::format::sheets::value::words::{ANY_TIME, YES_OR_NO};
use crate::format::sheets::value::{self, Repeat};

const FIRST: &str = "earliest/from/start/'after/'apres !not | first !task/service/work | not before/by";
const LAST: &str = "latest/end/to/'later | last !task/service/work | not after";
/// What else such a header may say.
const OF_A_RANGE: &str = "window/available/not/'no/'than/'possible/'allowed/'can/'be/'done/'do";
const OFTEN: &str = "'frequency/'freq/'frequence/'recurrence/'recurring/'recurs/'repeat/'repeats/'pattern/'often/\
                     'periodicite/'rythme/'passages";
const CLOSED: &str = "close/ban/unavailable/'closed/'ferme | 'no window";
const DUE: &str = "by 'complete/'finish/'done/'do/'required/'needed/'faire !not";
const LAPSES: &str = "due/'expiry/'expires/'expire/'expiration/'renewal !'payment/'invoice/'warranty";
const AGREED: &str = "appointment/promised/'agreed/'confirmed date/'for !'on/'le";
const A_WEEK: &str = "'week/'weekly/'wk/'pw/'semaine/'sem/'hebdo/'hebdomadaire/'hebdomadaires";
const CONTRACTED: &str = "contract/paid/'contracted/'contrat/'guaranteed/'contractuel/'contractuelles/'garanties";
/// Fewer columns that are headed by a weekday are more likely something else, such as `Sun` or `Mar`.
const DAYS_OF_A_GRID: usize = 3;

impl Draft<'_> {
    pub(super) fn find_days(&mut self, names: &Names) {
        match self.kind {
            Some(Kind::Tasks) => {
                self.find_range(names);
                self.find_closed_days();
                self.find_recurrence();
                self.find_costs_over_days();
                self.find_charged_deadline();
                self.find_timetable(ArrivalWindow, "arrival/promised/appointment");
                self.find_timetable(OpeningHours, "open/available");
            }
            Some(Kind::Technicians | Kind::TechnicianDetails | Kind::Rates) => {
                self.find_weekly_hours();
                if !self.has_hours() {
                    self.find_timetable(Hours, "!unavailable/break");
                }
            }
            Some(Kind::Sites) => self.find_closed_days(),
            Some(Kind::TechniciansUnavailable | Kind::TasksUnavailable) if !self.has_filled(&[Date]) => {
                self.first_of(Weekdays, |it| it.is(Shape::Weekdays));
            }
            _ => {}
        }
    }

    /// Dates without times are a first and a last day. They stay the ends of a window unless times need those.
    fn find_range(&mut self, names: &Names) {
        let is_end = |meaning: Meaning| {
            matches!(meaning, EarliestStart | LatestEnd | ArrivalFrom | ArrivalTo | WindowFrom | WindowTo)
        };
        let has_times = (0..self.meanings.len()).any(|at| {
            let contents = &self.contents[at];
            (is_end(self.meanings[at]) || self.meanings[at] == Other && contents.cues.say("!record/contact/note"))
                && contents.is(Shape::Clock)
                && !contents.is(Shape::Date)
        });
        let mut has_made_room = false;
        for (at, contents) in self.contents.iter().enumerate().filter(|(_, contents)| has_only_dates(contents)) {
            let is_clear = |pattern: &str| {
                contents.cues.say(pattern) && contents.cues.say_no_more(&format!("{pattern} {OF_A_RANGE}"))
            };
            let meaning = match self.meanings[at] {
                EarliestStart | ArrivalFrom | WindowFrom if has_times => FirstDate,
                LatestEnd | ArrivalTo | WindowTo if has_times => LastDate,
                Other if self.bases[at] == Basis::Open && is_clear(DUE) => Due,
                Other if self.bases[at] == Basis::Open && is_clear(AGREED) => Date,
                Other if self.bases[at] == Basis::Open && is_clear(LAST) => LastDate,
                Other if self.bases[at] == Basis::Open && is_clear(FIRST) => FirstDate,
                // With no end beside it, a bare start was taken for a time of the firm's own plan.
                ScheduledStart if self.has_filled(&[LastDate]) && is_clear(FIRST) => FirstDate,
                _ => continue,
            };
            let was_end = is_end(self.meanings[at]);
            has_made_room |= self.infer(at, meaning) && was_end;
        }
        if has_made_room {
            self.follow_clues(names);
        }
    }

    fn find_closed_days(&mut self) {
        for (at, contents) in self.contents.iter().enumerate() {
            let is_open =
                self.bases[at] == Basis::Open || self.meanings[at] == Weekdays && self.bases[at] == Basis::Cells;
            if is_open && contents.is(Shape::Weekdays) && contents.cues.stated().say(CLOSED) {
                self.infer(at, ClosedDays);
            }
        }
    }

    fn find_recurrence(&mut self) {
        let repeats = |text: &str| {
            let repeat = value::recurrence(text).filter(|_| value::weekdays(text).is_none()).map(|it| it.repeat);
            repeat.is_some_and(|repeat| !matches!(repeat, Repeat::Once | Repeat::Seldom))
        };
        for (at, contents) in self.contents.iter().enumerate() {
            // A bare `Visits` may be taken for the tasks' names.
            let is_open = self.bases[at] == Basis::Open
                || matches!(
                    (self.meanings[at], self.bases[at]),
                    (Weekdays, Basis::Cells) | (Name | Id, Basis::WeakHeader)
                );
            let is_said = contents.share(|text| value::recurrence(text).is_some()) > 0.6
                && (contents.cues.say(OFTEN)
                    || contents.cues.say("'visits/'calls/'visites")
                    || contents.share(repeats) > 0.0);
            let is_counted = contents.is(Shape::Count)
                && contents.cues.say(&format!("{A_WEEK} task/'times/'fois/'days/'jours/{OFTEN} !hour/minute/number"));
            if is_open && (is_said || is_counted) && contents.cues.say("!record/contact/note/price/'pay") {
                self.infer(at, Frequency);
            }
        }
        let is_day = |it: &Contents| {
            matches!(rota_day(it.header), Some(RotaDay::Weekdays(_)))
                && it.share(|text| YES_OR_NO.find(text).is_some() || value::written_periods(text).is_some()) > 0.6
        };
        let headed = self.contents.iter().filter(|it| matches!(rota_day(it.header), Some(RotaDay::Weekdays(_))));
        if headed.count() >= DAYS_OF_A_GRID {
            self.candidates(is_day).into_iter().for_each(|at| _ = self.infer(at, VisitDay));
        }
        // Most rows may well say that any day will do.
        self.first_of(Weekdays, |it| {
            it.cues.say("day/window/open/available !ban/close/scheduled")
                && it.share(|text| value::weekdays(text).is_some()) > 0.0
                && it.share(|text| value::weekdays(text).is_some() || ANY_TIME.find(text).is_some()) == 1.0
        });
    }

    fn find_costs_over_days(&mut self) {
        for (at, contents) in self.contents.iter().enumerate() {
            let is_open = self.bases[at] == Basis::Open || self.bases[at] == Basis::Cells;
            let is_charged = "penalty/cost/price/money/rate";
            let meaning = match () {
                () if !is_open || !contents.is_any(&[Shape::Number, Shape::Money, Shape::Flag]) => continue,
                () if contents
                    .cues
                    .say(&format!("lateness/'overdue/'delay day/daily {is_charged} | penalty day/daily")) =>
                {
                    DelayCost
                }
                () if contents.cues.say(&format!("'continuity/'continuite/'face {is_charged}")) => ContinuityCost,
                () if self.bases[at] == Basis::Open
                    && contents.is(Shape::Flag)
                    && contents.cues.say("'continuity/'continuite | same technician") =>
                {
                    Continuity
                }
                () => continue,
            };
            self.infer(at, meaning);
        }
    }

    /// An expiry or a next due date may be only for the record, but not beside a cost for each day late.
    fn find_charged_deadline(&mut self) {
        if !self.has_filled(&[DelayCost]) || self.has_filled(&[Due]) {
            return;
        }
        let is_deadline = |&at: &usize| self.contents[at].is(Shape::Date) && self.contents[at].cues.say(LAPSES);
        let found: Vec<usize> = self.free().filter(is_deadline).collect();
        if let [at] = found[..] {
            self.infer(at, Due);
        }
    }

    /// Cells such as `Mon-Fri 8-16; Sat 8-12`.
    fn find_timetable(&mut self, meaning: Meaning, pattern: &str) {
        self.first_of(meaning, |it| it.cues.say(pattern) && it.share(|text| value::timetable(text).is_some()) > 0.6);
    }

    fn find_weekly_hours(&mut self) {
        for at in self.free().collect::<Vec<_>>() {
            let (contents, cues) = (&self.contents[at], self.contents[at].cues.stated());
            let share = |is_so: fn(f64) -> bool| contents.share(|text| pay::hours(contents, text).is_some_and(is_so));
            let is_weekly =
                cues.say(A_WEEK) || cues.say("!weekly/day/daily") && share(|it| it > MOST_HOURS_A_DAY) > 0.0;
            let is_duty = cues.say("hour/'duty/'contracted/'contrat")
                && cues
                    .say("!money/rate/cost/price/wage/unavailable/overtime/drive/transport/break/'worked/'left/least");
            if is_weekly && is_duty && share(|hours| hours <= 7.0 * 24.0) > 0.6 {
                let meaning = match () {
                    () if cues.say("most") => WeeklyMaxDuty,
                    () if cues.say(CONTRACTED) => WeeklyContracted,
                    () => WeeklyHours,
                };
                self.infer(at, meaning);
            }
        }
    }
}

fn has_only_dates(contents: &Contents) -> bool {
    let is_date = |text: &str| value::stamp(text).is_some_and(|it| it.date.is_some() && it.time.is_none());
    contents.is(Shape::Date) && contents.share(is_date) > 0.9
}
