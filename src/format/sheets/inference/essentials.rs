//! What each kind of table needs, found by the cells alone: its ids, names and codes here, and its places and times nearby.

use super::contents::{Contents, Names, Shape};
use super::draft::{Basis, Draft};
use crate::format::sheets::Kind;
use crate::format::sheets::Meaning::{self, *};
use crate::format::sheets::value;
use crate::format::sheets::value::words::{LIKELY_STATUS, STATUS, Status};
use crate::model::Position;

/// An id or a customer is in one of this many first columns.
const LEADING: usize = 3;

impl Draft<'_> {
    /// `centres` are places that other tables have, near which this one's towns should be.
    pub(super) fn fill_essentials(&mut self, names: &Names, centres: &[Position]) {
        match self.kind {
            Some(Kind::Tasks) => {
                self.find_id();
                self.find_place(names, centres);
                self.find_task_times();
                self.find_gap();
                self.find_codes();
                self.find_name();
            }
            Some(Kind::Technicians) => {
                self.find_id();
                self.find_hours();
                self.find_rest();
                self.find_place(names, centres);
                self.find_name();
            }
            Some(Kind::Sites) => {
                self.find_id();
                self.find_place(names, centres);
            }
            Some(Kind::JobTypes) => {
                self.find_id();
                self.find_duration();
            }
            Some(Kind::Rates) => self.find_id(),
            Some(Kind::Shifts) => self.find_hours(),
            Some(Kind::TechniciansUnavailable | Kind::TasksUnavailable) => {
                self.find_pair([From, To], |it| it.is(Shape::Clock));
                self.first_of(LastDate, |it| it.is(Shape::Date) && it.cues.say("!return/'back"));
            }
            Some(Kind::Links) if !self.has(&[Task]) => {
                [First, Then].into_iter().for_each(|meaning| self.first_of(meaning, |it| it.names(&names.tasks)));
            }
            Some(Kind::Travel) => self.first_of(Profile, |it| it.is(Shape::Text)),
            Some(Kind::Settings) => {
                for meaning in [Setting, SettingValue] {
                    let first = self.free().next();
                    first.inspect(|&at| _ = self.infer(at, meaning));
                }
                self.bases.iter_mut().filter(|basis| **basis == Basis::Cells).for_each(|basis| *basis = Basis::Header);
            }
            Some(Kind::Links | Kind::Skills | Kind::TechnicianDetails | Kind::Territories | Kind::TotalHours)
            | None => {}
        }
    }

    pub(super) fn first_of(&mut self, meaning: Meaning, is_so: impl Fn(&Contents) -> bool) {
        if !self.has_filled(&[meaning]) {
            self.candidates(is_so).first().inspect(|&&at| _ = self.infer(at, meaning));
        }
    }

    /// A task's id has a figure in it, and anything else may go by its name.
    pub(super) fn find_id(&mut self) {
        self.prefer_cited_id();
        if self.has_filled(&[Id]) || self.kind == Some(Kind::Technicians) && self.has(&[Name]) {
            return;
        }
        let (is_task, rows) = (self.kind == Some(Kind::Tasks), self.table.rows.len());
        let is_code =
            |text: &str| text.len() <= 40 && text.contains(char::is_numeric) && text.matches(' ').count() <= 1;
        let is_id = |it: &Contents| {
            let is_other = [Shape::Clock, Shape::Date, Shape::Degrees, Shape::Length, Shape::Periods]
                .iter()
                .any(|&shape| it.is(shape));
            let is_named = it.cues.say("id/reference/number/code/task/technician");
            let is_apart = it.is_unique() || !is_task && it.cues.say("technician/id");
            is_apart
                && 2 * it.filled > rows
                && !is_other
                && (is_named
                    || !it.is(Shape::Postcode)
                    || it.header == self.contents[0].header && it.is(Shape::Number) && it.cues.say("!postcode/area"))
                && (!is_task || it.share(is_code) > 0.8)
        };
        let is_likely = |&at: &usize| {
            let (contents, is_bare) = (&self.contents[at], self.contents[at].is(Shape::Number));
            let is_named = contents.cues.say("id/reference/task !customer/site/technician")
                || !is_task && contents.cues.say("id/name/technician");
            at == 0 || is_named || at < LEADING && !is_bare && !contents.cues.say("customer/site/address")
        };
        self.candidates(is_id).into_iter().find(is_likely).inspect(|&at| _ = self.infer(at, Id));
    }

    /// A first column by whose values other columns name tasks is the id, rather than a description that differs in each row.
    fn prefer_cited_id(&mut self) {
        let weak = self.columns(Id).find(|&at| self.kind == Some(Kind::Tasks) && self.bases[at] == Basis::WeakHeader);
        let Some(weak) = weak.filter(|_| self.free().next() == Some(0) && self.contents[0].is_unique()) else { return };
        let ids = self.contents[0].distinct.iter().map(|text| value::folded(text)).collect();
        if self
            .contents
            .iter()
            .skip(1)
            .any(|it| it.filled < self.contents[0].filled && !it.is(Shape::Count) && it.names(&ids))
        {
            self.release(weak);
            self.infer(0, Id);
        }
    }

    /// A customer, or a technician whose id is a code.
    fn find_name(&mut self) {
        let is_coded = self
            .columns(Id)
            .any(|at| self.contents[at].share(|id| id.len() <= 3 || id.contains(char::is_numeric)) > 0.8);
        if self.has(&[Name]) || self.kind == Some(Kind::Technicians) && !is_coded {
            return;
        }
        let is_name = |text: &str| {
            text.starts_with(char::is_uppercase) && text.split(' ').count() <= 5 && !text.contains(char::is_numeric)
        };
        let are_names = |it: &Contents| {
            it.is(Shape::Text)
                && it.distinct.len() > 1
                && 2 * it.distinct.len() > it.filled
                && it.share(is_name) > 0.7
                && it.cues.say("!type/area/skill/status")
        };
        self.candidates(are_names).first().filter(|&&at| at < LEADING).inspect(|&&at| _ = self.infer(at, Name));
    }

    /// Priorities and statuses, where their words leave no doubt. Many things are pending or complete, but few are cancelled.
    fn find_codes(&mut self) {
        let is_urgency = |text: &str| {
            value::rank(text).is_some()
                || ["urgen", "emerg", "routine", "imperati"].iter().any(|it| value::folded(text).contains(it))
        };
        self.first_of(Priority, |it| {
            it.is(Shape::Priority) && it.has_few_values() && !it.is_unique() && it.share(is_urgency) > 0.0
        });
        let status = |text: &str| STATUS.find(text).or(LIKELY_STATUS.find(text));
        let is_status = |it: &Contents| {
            let has = |wanted: &[Status]| it.share(|text| status(text).is_some_and(|it| wanted.contains(&it))) > 0.0;
            it.is(Shape::Status)
                && has(&[Status::Open])
                && has(&[Status::Cancelled])
                && it.cues.say("!'parts/'quote/'deposit/contract/last")
        };
        self.first_of(Status, is_status);
    }
}
