//! Stands in for a table of technicians.

use std::cmp::Reverse;
use std::collections::{BTreeMap, HashSet};

use chrono::WeekdaySet;

use super::calendar::Calendar;
use super::field::Field;
use super::layout::{Layout, records};
use super::log::Log;
use super::query::Query;
use super::record::Record;
use super::tasks::is_open;
use super::visits;
use crate::format::limits;
use crate::format::sheets::Meaning::{self, *};
use crate::format::sheets::cell::Cell;
use crate::format::sheets::value::words::ANYONE;
use crate::format::sheets::value::{degrees, folded};
use crate::format::sheets::{Column, Crew, Import, Kind, Row, Table};
use crate::model;

/// A suggested crew has one technician for this much work, which leaves the rest of their day for driving.
const WORK_IN_A_DAY: f64 = 6.0 * 3600.0;
const BASES: [&str; 6] = ["depot", "base", "office", "hq", "agence", "siege"];

/// The crew that the planner gave, or else one that suits the tasks, and its table.
pub(super) fn stand_in<'a>(import: &Import, layouts: &'a [Layout<'a>], calendar: &Calendar) -> (Crew, Table) {
    let is_for_today = |&record: &Record| is_open(record) && calendar.other_date(record).is_none();
    let tasks: Vec<Record> = records(layouts, Kind::Tasks).filter(is_for_today).collect();
    let mut seen = HashSet::new();
    let named = tasks
        .iter()
        .flat_map(|task| [FixedTechnician, AssignedTo, PinnedTechnician].map(|meaning| task.field(meaning)))
        .flatten();
    let named: Vec<&str> =
        named.map(Field::text).filter(|name| ANYONE.find(name).is_none() && seen.insert(folded(name))).collect();
    let mut crew = import.crew.clone().unwrap_or_else(|| {
        let visits = |task: Record| visits::of(task, calendar, WeekdaySet::ALL).map_or(1, |visits| visits.len());
        let length = |&task: &Record| Some(std::iter::repeat_n(task.field(Duration)?.duration()?, visits(task)));
        let work: model::Duration = tasks.iter().filter_map(length).flatten().sum();
        let days = (0..calendar.count).filter(|&day| !calendar.on(day.into()).is_weekend()).count().max(1);
        let count =
            if named.is_empty() { (work.0 as f64 / WORK_IN_A_DAY / days as f64).ceil() as usize } else { named.len() };
        let base = base(layouts, &tasks).unwrap_or_default();
        Crew { count, base, start: "08:00".to_owned(), end: "17:00".to_owned() }
    });
    crew.count = crew.count.clamp(1, limits::TECHNICIANS);
    let numbered = (1..).map(|number| format!("Technician {number}")).filter(|id| !seen.contains(&folded(id)));
    let row = |id: String| Row {
        cells: [&id, &crew.base, &crew.start, &crew.end].map(|text| Cell::typed(text)).to_vec(),
        ..Row::default()
    };
    let column =
        |(header, meaning): (&str, Meaning)| Column { is_chosen: true, ..Column::new(header.to_owned(), meaning) };
    let table = Table {
        file: "the crew".to_owned(),
        kind: Some(Kind::Technicians),
        is_kind_chosen: true,
        columns: [("id", Id), ("base", Site), ("start", Start), ("end", End)].map(column).to_vec(),
        rows: named.into_iter().map(str::to_owned).chain(numbered).take(crew.count).map(row).collect(),
        ..Table::default()
    };
    (crew, table)
}

/// A site that is called a depot, or else the middle of the tasks, or else the place that most of them name.
fn base<'a>(layouts: &'a [Layout<'a>], tasks: &[Record]) -> Option<String> {
    let depot = records(layouts, Kind::Sites).filter_map(Record::id).find(|id| BASES.contains(&&*folded(id)));
    let median = |meaning| {
        let mut all: Vec<f64> = tasks.iter().filter_map(|task| degrees(task.text(meaning)?)).collect();
        all.sort_by(f64::total_cmp);
        all.get(all.len() / 2).copied()
    };
    let middle = || Some(format!("{:.4}, {:.4}", median(Latitude)?, median(Longitude)?));
    let commonest = || {
        let place = |&task: &Record| match Query::of(task) {
            Some((query, _)) => Some(query.label()),
            None => task.text(Site).or(task.text(Coordinates)).map(str::to_owned),
        };
        let mut counts = BTreeMap::<String, (usize, Reverse<usize>)>::new();
        for (position, place) in tasks.iter().filter_map(place).enumerate() {
            counts.entry(place).or_insert((0, Reverse(position))).0 += 1;
        }
        counts.into_iter().max_by_key(|&(_, count)| count).map(|(place, _)| place)
    };
    depot.map(str::to_owned).or_else(middle).or_else(commonest)
}

pub(super) fn give_every_skill(crew: &mut [model::Technician], tasks: &[model::Task], log: &Log) {
    /// Past this many pairs of technician and skill, the column holds something other than skills.
    const MOST_PAIRS: usize = 1_000_000;
    let mut skills = BTreeMap::<String, u32>::new();
    for (skill, &level) in tasks.iter().flat_map(|task| &task.skills) {
        skills.entry(skill.clone()).and_modify(|most| *most = level.max(*most)).or_insert(level);
    }
    if skills.len().saturating_mul(crew.len()) > MOST_PAIRS {
        return log.refuse(format!("the tasks need {} different skills. Add a table of technicians.", skills.len()));
    }
    crew.iter_mut().for_each(|who| who.skills.clone_from(&skills));
    if !skills.is_empty() {
        log.warn("with no table of technicians, each is taken to have every skill.".to_owned());
    }
}
