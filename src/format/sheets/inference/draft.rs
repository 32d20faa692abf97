//! A table on its way to being understood: by its headers first, and then by clues.

use std::collections::HashSet;

use super::contents::{Contents, Names, Shape};
use super::{clues, pay};
use crate::format::sheets::Meaning::{self, *};
use crate::format::sheets::header::{self, EXTRA, series_key};
use crate::format::sheets::value::{self, folded};
use crate::format::sheets::{Kind, Table};

pub(super) const PLACES: &[Meaning] = &[Latitude, Coordinates, Site, Postcode, Town, Address, X];

/// Why a column has its meaning, from the reason that gives way most easily.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Basis {
    /// It has none, or its header's does not suit its cells.
    Open,
    /// Its header may mean this, or other things.
    WeakHeader,
    Cells,
    Header,
    Chosen,
}

#[derive(Clone)]
pub(super) struct Draft<'a> {
    pub(super) table: &'a Table,
    pub(super) contents: &'a [Contents<'a>],
    pub(super) kind: Option<Kind>,
    pub(super) meanings: Vec<Meaning>,
    pub(super) bases: Vec<Basis>,
}

impl<'a> Draft<'a> {
    /// As the headers and the planner's choices have it.
    pub(super) fn new(table: &'a Table, contents: &'a [Contents<'a>], kind: Option<Kind>, names: &Names) -> Self {
        let count = contents.len();
        let mut draft = Self { table, contents, kind, meanings: vec![Other; count], bases: vec![Basis::Open; count] };
        let Some(kind) = kind else { return draft };
        for (at, column) in table.columns.iter().enumerate() {
            if column.is_chosen && kind.meanings().contains(&column.meaning) {
                (draft.meanings[at], draft.bases[at]) = (column.meaning, Basis::Chosen);
            } else if column.header.starts_with(EXTRA) {
                draft.bases[at] = Basis::Header;
            }
        }
        let (chosen, fits) = (draft.clone(), |at: usize, meaning| fits(&contents[at], meaning, names));
        for (at, (meaning, is_weak)) in header::meanings(table, kind, fits).into_iter().enumerate() {
            let is_plain = || contents[at].distinct.len() < 2 || header::named(contents[at].header, kind).is_some();
            let (meaning, basis) = match meaning {
                _ if meaning == Other || draft.bases[at] != Basis::Open || !chosen.has_room(at, meaning) => continue,
                AssignedTo if are_outsiders(&contents[at], names) => continue,
                _ if fits(at, meaning) => (meaning, if is_weak { Basis::WeakHeader } else { Basis::Header }),
                // A column that must be there keeps its meaning, so that its cells are refused.
                Id | Duration => (meaning, Basis::Open),
                Country => continue,
                _ if is_weak && !is_plain() || contents[at].cues.say("most") && meaning == End => continue,
                _ => (meaning, Basis::Open),
            };
            (draft.meanings[at], draft.bases[at]) = (meaning, basis);
        }
        draft
    }

    /// The same table as one of this kind, with all that it shows by itself.
    pub(super) fn trial(&self, kind: Kind, names: &Names) -> Self {
        let mut trial = Self::new(self.table, self.contents, Some(kind), names);
        trial.follow_clues(names);
        trial.fill_essentials(names, &[]);
        trial
    }

    pub(super) fn follow_clues(&mut self, names: &Names) {
        let Some(kind) = self.kind else { return };
        for at in self.free().collect::<Vec<_>>() {
            if header::rota_day(self.contents[at].header).is_some() && kind.meanings().contains(&Rota) {
                self.infer(at, Rota);
            }
        }
        for &(meaning, shapes, pattern) in clues::of(kind) {
            for (at, contents) in self.contents.iter().enumerate() {
                // A header that half says who goes may say in brackets that they must not.
                let is_free = self.bases[at] == Basis::Open
                    || self.bases[at] == Basis::WeakHeader && self.meanings[at] == AssignedTo;
                // Every task has a duration, and a date if any has. A column that is mostly empty holds something else.
                let is_sparse = matches!(meaning, Duration | Date)
                    && kind == Kind::Tasks
                    && 2 * contents.filled < self.table.rows.len()
                    && contents.cues.say("!duration");
                // What is paid for a task is on record, but paid hours and breaks are rules.
                let is_about_pay =
                    meaning.is_of_break() || matches!(meaning, CostPerHour | Contracted | MaxDuty | Commute);
                let is_aside = contents.cues.say("record !due | 'payment/'invoice/'next due | contact !customer")
                    && !(is_about_pay && contents.cues.say("paid"));
                let is_clear = || {
                    !clues::NEED_A_CLEAR_HEADER.contains(&meaning)
                        || shapes == [Shape::Duty]
                        || contents.cues.say_no_more(pattern)
                };
                let is_clue = is_free && !is_sparse && contents.cues.say(pattern) && !is_aside && is_clear();
                let is_clue = is_clue && !(matches!(meaning, Date | Due) && contents.spans_months());
                if is_clue && shapes.iter().any(|&shape| contents.holds(shape, names)) && fits(contents, meaning, names)
                {
                    self.infer(at, meaning);
                }
            }
        }
    }

    /// Gives a column a meaning by its cells, unless another has it. Says whether it did.
    pub(super) fn infer(&mut self, at: usize, meaning: Meaning) -> bool {
        let is_possible =
            self.kind.is_some_and(|kind| kind.meanings().contains(&meaning)) && self.has_room(at, meaning);
        if is_possible && self.bases[at] != Basis::Chosen {
            let misread = self.columns(meaning).filter(|&other| self.gives_way(other)).collect::<Vec<_>>();
            misread.into_iter().for_each(|other| self.release(other));
            let is_confirmed =
                self.meanings[at] == meaning && matches!(self.bases[at], Basis::WeakHeader | Basis::Header);
            (self.meanings[at], self.bases[at]) = (meaning, if is_confirmed { Basis::Header } else { Basis::Cells });
        }
        is_possible
    }

    /// Gives two free columns the meanings of a window's ends, as those of a second window.
    pub(super) fn infer_second(&mut self, first: usize, meanings: [Meaning; 2]) {
        for (at, meaning) in (first..).zip(meanings) {
            (self.meanings[at], self.bases[at]) = (meaning, Basis::Cells);
        }
    }

    pub(super) fn release(&mut self, at: usize) {
        (self.meanings[at], self.bases[at]) = (Other, Basis::Open);
    }

    fn has_room(&self, at: usize, meaning: Meaning) -> bool {
        let key = |column: usize| series_key(self.contents[column].header, meaning);
        let is_apart =
            |other: usize| other == at || self.gives_way(other) || meaning.may_be_numbered() && key(other) != key(at);
        meaning.may_repeat() || self.columns(meaning).all(is_apart)
    }

    /// Whether a column should lose its meaning to one whose cells suit it better.
    fn gives_way(&self, at: usize) -> bool {
        let is_empty = self.contents[at].filled == 0 && self.bases[at] != Basis::Chosen;
        !self.meanings[at].may_repeat() && (self.bases[at] == Basis::Open || is_empty)
    }

    /// The columns that have values, and no meaning that suits them.
    pub(super) fn free(&self) -> impl Iterator<Item = usize> + use<'_, 'a> {
        (0..self.meanings.len()).filter(|&at| self.bases[at] == Basis::Open && !self.contents[at].distinct.is_empty())
    }

    /// Those of them that are not there for the record or for people to read.
    pub(super) fn candidates(&self, is_so: impl Fn(&Contents) -> bool) -> Vec<usize> {
        self.free()
            .filter(|&at| !self.contents[at].cues.say("record/contact/note") && is_so(&self.contents[at]))
            .collect()
    }

    pub(super) fn columns(&self, meaning: Meaning) -> impl Iterator<Item = usize> + use<'_, 'a> {
        (0..self.meanings.len()).filter(move |&at| self.meanings[at] == meaning)
    }

    pub(super) fn has(&self, any: &[Meaning]) -> bool {
        self.meanings.iter().any(|meaning| any.contains(meaning))
    }

    /// The same, counting only columns whose cells bear their meaning out.
    pub(super) fn has_filled(&self, any: &[Meaning]) -> bool {
        (0..self.meanings.len()).any(|at| any.contains(&self.meanings[at]) && !self.gives_way(at))
    }

    pub(super) fn has_hours(&self) -> bool {
        self.has(&[Start]) && self.has(&[End, ShiftLength]) || self.has(&[Hours, Rota])
    }

    /// How many of its columns are understood.
    pub(super) fn known(&self) -> usize {
        self.meanings.iter().filter(|&&meaning| meaning != Other).count()
    }

    /// The folded values of the columns by which its rows can be named.
    pub(super) fn keys(&self) -> HashSet<String> {
        let columns = self
            .columns(Id)
            .chain(self.columns(Name).filter(|_| self.kind != Some(Kind::Tasks) || !self.has_filled(&[Id])));
        columns.flat_map(|at| &self.contents[at].distinct).map(|text| folded(text)).collect()
    }
}

/// An agent or a member who is never one of the crew is the customer's.
fn are_outsiders(contents: &Contents, names: &Names) -> bool {
    contents.cues.say("'agent/'person/'member/'operator !assigned/scheduled")
        && !names.crew.is_empty()
        && contents.is(Shape::Text)
        && contents.share(|text| names.crew.contains(&folded(text))) == 0.0
}

/// Whether a column's cells could be read with this meaning. An empty column could be anything.
fn fits(contents: &Contents, meaning: Meaning, names: &Names) -> bool {
    let is_any = |shapes: &[Shape]| contents.is_any(shapes);
    let is_clock_time = || contents.is_time_of_day();
    match meaning {
        _ if contents.distinct.is_empty() => true,
        End if contents.cues.say("most") => false,
        // These say when the work was ordered, and not when it is to be done.
        FixedStart if contents.cues.say("'on/'le") && contents.is(Shape::Date) => false,
        ScheduledStart if contents.cues.say("'call !start/scheduled") => false,
        Start | End | Site | EndSite if contents.cues.say("'x | 'y !'n") => false,
        Load | BreakDuration
            if contents.cues.say("money") || contents.share(|text| text.contains(['£', '$', '€'])) > 0.0 =>
        {
            false
        }
        Start | End => is_any(&[Shape::Clock, Shape::Number, Shape::Duty]) && !is_any(&[Shape::Flag]),
        WindowFrom | WindowTo if contents.is(Shape::Count) && contents.is_unique() && contents.distinct[0] == "1" => {
            false
        }
        Due | FixedStart | ScheduledStart | EarliestStart | LatestEnd | ArrivalFrom | ArrivalTo | WindowFrom
        | WindowTo => {
            let is_time = |text: &str| value::stamp(text).is_some();
            (is_any(&[Shape::Number]) || contents.share(is_time) >= 0.5)
                && (meaning == Due || !is_any(&[Shape::Periods]))
        }
        Duration => is_any(&[Shape::Number, Shape::Length]) && !is_clock_time() || contents.cues.say("duration"),
        BreakDuration => is_any(&[Shape::Number, Shape::Length, Shape::Periods, Shape::Break]) && !is_clock_time(),
        MinGap | MaxGap => !is_clock_time(),
        Unit => is_any(&[Shape::Unit]) || contents.cues.say("duration/time"),
        Required | Locked | Pinned | Skip | Failed | UnderWay => is_any(&[Shape::Flag]),
        Load | Capacity | Price | Speed => is_any(&[Shape::Number]),
        FixedCost => is_any(&[Shape::Number, Shape::Money]),
        CostPerHour | CostPerKm | Contracted | MaxDuty | Commute | Setup | BreakPaid | BreakUnpaid => {
            pay::fits(contents, meaning)
        }
        // "Pay" is also the French for a country.
        Country if contents.cues.say("'pay") => !contents.is(Shape::Money),
        Value => is_any(&[Shape::Number, Shape::Priority]),
        FirstDate | LastDate if contents.cues.say("first/last") => is_any(&[Shape::Date, Shape::Number]),
        Frequency => contents.share(|text| value::recurrence(text).is_some()) >= 0.5 || contents.is(Shape::Count),
        FixedTechnician | AssignedTo | Banned | Allowed | Preferred => {
            let is_count =
                contents.is(Shape::Count) && (!contents.names(&names.crew) || contents.cues.say("people !assigned/id"));
            let is_flag = is_any(&[Shape::Flag]) && !is_any(&[Shape::Count]);
            !(is_count || is_flag) || contents.cues.say("id")
        }
        After | Before | Site | EndSite => {
            !is_any(&[Shape::Clock, Shape::Date, Shape::Periods]) || contents.names(&names.tasks)
        }
        Name => !is_any(&[Shape::Date, Shape::Clock, Shape::Periods]),
        Id => contents.is_unique() || contents.cues.say("id/name/technician"),
        _ => true,
    }
}
