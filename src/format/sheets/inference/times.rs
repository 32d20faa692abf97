//! The columns whose cells are hours, breaks, windows, durations and gaps.

use std::ops::Range;

use super::contents::{Contents, Shape};
use super::draft::{Basis, Draft};
use crate::format::sheets::Meaning::{self, *};
use crate::format::sheets::Row;
use crate::format::sheets::header::series_key;
use crate::format::sheets::value::words::{ON_DUTY, YES_OR_NO};
use crate::format::sheets::value::{self, Clock, DAYTIME};

/// Below this many hours, `1:30` is more likely a length of time than a time of day.
const LONGEST_USUAL_TASK: f64 = 5.0;

impl Draft<'_> {
    pub(super) fn find_hours(&mut self) {
        let is_time = |it: &Contents| it.is(Shape::Clock) || it.share(|text| Clock::read(text).is_some()) > 0.8;
        self.find_pair([Start, End], |it| it.is(Shape::Clock));
        if !self.has_hours() {
            self.first_of(Hours, |it| it.is(Shape::Periods) && it.share(is_short) < 0.8);
        }
        if !self.has_hours() {
            let has_one_end = self.has_filled(&[Start, End]);
            self.find_pair([Start, End], |it| is_time(it) && (has_one_end || it.cues.say("in/out/start/end/from/to")));
        }
        // Figures such as `0730` and `1630` are times if they are those of a morning and of a later hour.
        let is_within = |at: usize, hours: Range<i64>| {
            self.contents[at].share(|text| {
                text.len() > 2
                    && Clock::read(text).is_some_and(|it| hours.contains(&(it.time.0 / 3600)) && it.time.0 % 900 == 0)
            }) > 0.8
        };
        let free: Vec<usize> =
            self.candidates(is_time).into_iter().filter(|_| !self.has(&[Start, End, Hours, Rota])).collect();
        if let Some(&[start, end]) = free
            .windows(2)
            .find(|pair| pair[0] + 1 == pair[1] && is_within(pair[0], 4..13) && is_within(pair[1], 12..24))
        {
            self.infer(start, Start);
            self.infer(end, End);
        }
    }

    /// A short period beside the hours is a break, and words for being in or away say who works.
    pub(super) fn find_rest(&mut self) {
        self.find_second_pair([Start, End]);
        let is_shift = |it: &Contents| {
            it.share(|text| value::periods(text).is_some()) > 0.4 && it.cues.say("!break/unavailable/'call")
        };
        for at in self.candidates(is_shift) {
            let is_numbered = !series_key(self.contents[at].header, Hours).is_empty();
            _ = is_numbered && self.has_filled(&[Hours]) && self.infer(at, Hours);
        }
        if self.has_hours() && !self.has(&[BreakWindow, BreakStart, BreakFrom]) {
            self.first_of(BreakDuration, |it| 2 * it.filled > self.table.rows.len() && it.share(is_short) > 0.8);
        }
        let is_off = |text: &str| ON_DUTY.find(text) == Some(false) && YES_OR_NO.find(text).is_none();
        self.first_of(Status, |it| it.is(Shape::Duty) && it.share(is_off) > 0.0);
    }

    /// A length that stands only beside the names of earlier tasks is the gap after them.
    pub(super) fn find_gap(&mut self) {
        let Some(after) = self.columns(After).find(|_| !self.has_filled(&[MinGap, MaxGap])) else { return };
        let is_beside =
            |&at: &usize| self.table.rows.iter().all(|row| row.text(at).is_empty() || !row.text(after).is_empty());
        let is_length =
            |it: &Contents| it.is(Shape::Length) || it.is(Shape::Number) && it.cues.say("timed/minute/hour");
        let lengths: Vec<usize> = self.free().filter(|&at| is_length(&self.contents[at])).collect();
        lengths.into_iter().find(is_beside).inspect(|&at| _ = self.infer(at, MinGap));
    }

    pub(super) fn find_task_times(&mut self) {
        self.first_of(Unit, |it| it.is(Shape::Unit) && it.share(|text| text.len() > 1) > 0.0);
        let counted =
            self.columns(Unit).next().and_then(|unit| self.contents.get(unit.checked_sub(1)?)).map(|it| it.header);
        self.first_of(Duration, |it| Some(it.header) == counted && it.is(Shape::Number));
        self.find_duration();
        let is_time_of_day = |it: &Contents| it.is(Shape::Clock) && it.usual_hours() >= LONGEST_USUAL_TASK;
        // A column of times that follows a known start is its end, and one before a known end is its start.
        for pair in [[EarliestStart, LatestEnd], [ArrivalFrom, ArrivalTo]] {
            let is_half =
                self.has(&[EarliestStart, ArrivalFrom, WindowFrom]) != self.has(&[LatestEnd, ArrivalTo, WindowTo]);
            let known = pair.into_iter().flat_map(|meaning| self.columns(meaning)).next().filter(|_| is_half);
            let beside =
                known.and_then(|at| if self.meanings[at] == pair[0] { Some(at + 1) } else { at.checked_sub(1) });
            let beside = beside.and_then(|at| self.contents.get(at)).map(|it| it.header);
            self.find_pair(pair, |it| Some(it.header) == beside && is_time_of_day(it));
        }
        let is_closed = self.has(&[LatestEnd, ArrivalTo, WindowTo]);
        if !is_closed || !self.has(&[EarliestStart, ArrivalFrom]) {
            self.find_pair([WindowFrom, WindowTo], is_time_of_day);
        }
        for pair in [[EarliestStart, LatestEnd], [ArrivalFrom, ArrivalTo], [WindowFrom, WindowTo]] {
            self.find_second_pair(pair);
        }
        let is_worded = |it: &Contents| {
            it.cues.say("window/time/arrival")
                && it.share(|text| value::likely_period(text).is_some()) > 0.6
                && !it.is(Shape::Clock)
                && !it.is(Shape::Length)
        };
        for at in self.candidates(|it| {
            (it.is(Shape::Periods) || is_worded(it))
                && it.cues.say(
                    "!ban/close/unavailable/break/only/number/address/'house/'flat/'floor/'unit/'parking/'best | 'if",
                )
        }) {
            let is_first = !self.has(&[Window, ArrivalWindow, OpeningHours]);
            if is_first || !series_key(self.contents[at].header, Window).is_empty() {
                self.infer(at, Window);
            }
        }
        // A start that no end goes with is a time in the firm's own plan, or a promise.
        if !self.has(&[LatestEnd, ArrivalTo, WindowTo]) {
            let lone = self
                .columns(WindowFrom)
                .find(|&at| self.bases[at] == Basis::Cells && self.contents[at].cues.say("!window/from"));
            lone.inspect(|&at| _ = self.infer(at, ScheduledStart));
        }
    }

    pub(super) fn find_duration(&mut self) {
        let is_own = |it: &Contents| it.cues.say("!transport/drive/break/gap/due");
        self.first_of(Duration, |it| it.is(Shape::Length) && it.usual_hours() < LONGEST_USUAL_TASK && is_own(it));
        // Under a header that is just a unit, the cells that are no length are slips, and are to be refused.
        let is_length = |text: &str| value::number(text).is_some() || value::spelled_seconds(text).is_some();
        self.first_of(Duration, |it| {
            value::unit_seconds(it.header).is_some()
                && it.header.len() > 2
                && it.share(is_length) > 0.0
                && !it.is(Shape::Clock)
        });
        let are_minutes = |it: &Contents| {
            let is_round =
                |text: &str| text.parse::<u16>().is_ok_and(|count| count % 5 == 0 && (5..=600).contains(&count));
            it.share(is_round) == 1.0
                && is_own(it)
                && it.cues.say("!id/number/code/price/cost/weight/area/priority/'score")
        };
        if let [at] = self.candidates(are_minutes)[..]
            && !self.has_filled(&[Duration])
        {
            self.infer(at, Duration);
        }
        // With no other length, the setting up is the work itself.
        let may_be_work =
            |&at: &usize| self.bases[at] == Basis::Cells && self.contents[at].cues.say("'setup/'set/'prep");
        let setup = self.columns(Setup).find(may_be_work);
        if let Some(at) = setup.filter(|_| !self.has(&[Duration, JobType, ScheduledEnd])) {
            self.infer(at, Duration);
        }
    }

    /// Two columns of times of which the second is later, or the one that goes with a known start or end.
    pub(super) fn find_pair(&mut self, [from, to]: [Meaning; 2], is_time: impl Fn(&Contents) -> bool) {
        let (start, end) =
            (self.columns(from).find(|_| self.has_filled(&[from])), self.columns(to).find(|_| self.has_filled(&[to])));
        let free = self.candidates(is_time);
        let pairs: Vec<(usize, usize)> = match (start, end) {
            (Some(_), Some(_)) => return,
            (Some(start), None) => free.iter().map(|&end| (start, end)).collect(),
            (None, Some(end)) => free.iter().map(|&start| (start, end)).collect(),
            (None, None) => free.windows(2).map(|pair| (pair[0], pair[1])).collect(),
        };
        let time = |text: &str| value::stamp(text).and_then(|it| it.time).or_else(|| Some(Clock::read(text)?.time));
        // `7.30` to `4.30` ends in the afternoon.
        let end_time =
            |text: &str| Clock::read(text).filter(|it| it.is_bare()).map(|it| it.within(DAYTIME)).or(time(text));
        let is_ordered = |&(start, end): &(usize, usize)| {
            let rows =
                self.table.rows.iter().take(50).filter_map(|row| time(row.text(start)).zip(end_time(row.text(end))));
            rows.map(|(start, end)| if start < end { 1 } else { -1 }).sum::<i32>() > 0
        };
        if let Some((first, second)) = pairs.into_iter().find(is_ordered) {
            _ = start.is_none() && self.infer(first, from);
            _ = end.is_none() && self.infer(second, to);
        }
    }

    /// Two further columns of times that follow a start and an end, and are later, give a second period.
    fn find_second_pair(&mut self, [from, to]: [Meaning; 2]) {
        let [starts, ends] = [from, to].map(|meaning| self.columns(meaning).collect::<Vec<_>>());
        let (&[start], &[end]) = (&starts[..], &ends[..]) else { return };
        let free = self.candidates(|it| it.is(Shape::Clock) && it.cues.say("!break/overtime/due/unavailable"));
        if start + 1 != end || !free.contains(&(end + 1)) || !free.contains(&(end + 2)) {
            return;
        }
        let times = |row: &Row| (end..=end + 2).map(|at| value::stamp(row.text(at))?.time).collect::<Option<Vec<_>>>();
        if self.table.rows.iter().take(200).filter_map(times).all(|times| times.is_sorted()) {
            self.infer_second(end + 1, [from, to]);
        }
    }
}

/// Whether a cell holds periods that are too short for a shift.
fn is_short(text: &str) -> bool {
    value::periods(text).is_some_and(|all| all.iter().all(|&(from, to)| (1..=2 * 3600).contains(&(to - from).0)))
}
