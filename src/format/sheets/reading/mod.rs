//! Reads the tables of an import as a day.
//!
//! A value with a flaw is replaced by a stand-in, and an open question by its first choice, so that reading goes on and
//! shows everything at once. A day that holds either is never given out.

mod absences;
mod addresses;
mod appointments;
mod breaks;
mod calendar;
mod codes;
mod columns;
mod continuity;
mod costing;
mod crew;
mod currency;
mod field;
mod fixings;
mod frame;
mod gazetteer;
mod horizon;
mod hours;
mod layout;
mod links;
mod loads;
mod log;
mod lookup;
mod missing;
mod moment;
mod origin;
mod people;
mod places;
mod profiles;
mod promises;
mod query;
mod rates;
mod record;
mod register;
mod remarks;
mod rota;
mod settings;
mod setup;
mod several;
mod skills;
mod substitutes;
mod tasks;
mod technicians;
mod terms;
mod territories;
mod timing;
mod titles;
mod totals;
mod twins;
mod units;
mod unused;
mod visits;
mod weekends;
mod workday;
mod worth;

use std::borrow::Cow;
use std::collections::BTreeMap;

pub(super) use breaks::is_break;
use calendar::Calendar;
pub(super) use horizon::{DAY_TOPIC, DAYS_TOPIC, MOST_DAYS, NO_DAY, SHIFTS_TOPIC, WEEKDAY_TOPIC};
use layout::{Layout, records};
use loads::Loads;
use log::Log;
use moment::DateStyle;
use places::Places;
use profiles::Profiles;
pub(super) use query::{Query, located};
use record::Record;
pub(super) use register::other_names;
use settings::Settings;
pub(super) use settings::is_setting;
use skills::Skills;
pub(super) use skills::without_level;
use tasks::Work;
use technicians::{Shared, Staff};
use territories::Territories;
pub(super) use territories::territories_in;
pub(super) use unused::UNUSED;
pub(super) use visits::VISIT_MARKS;

use super::update::Values;

use super::{Address, Import, Kind, Meaning, Review, Table};
use crate::format::{Origin, ReadDay, limits, warnings};
use crate::geo::Match;
use crate::model::Day;

pub(super) fn review(import: &Import) -> Review {
    let log = Log::new(import);
    let said = horizon::Said::new(&log);
    let (style, skills) = (DateStyle::of(&import.tables, said.date), Skills::new(&import.tables));
    let listed = import.tables.iter().enumerate();
    let mut layouts: Vec<Layout> = listed.filter_map(|(at, table)| Layout::new(&log, Some(at), table, style)).collect();
    layouts.iter_mut().for_each(|layout| settle(layout, &skills));
    let (calendar, dates) = horizon::settle(&layouts, &log, said);
    layouts.iter_mut().for_each(|layout| several::settle(layout, &calendar));
    unused::release_idle(&mut layouts);
    let crew_names = remarks::crew_names(&import.tables);
    layouts.iter_mut().for_each(|layout| remarks::map(layout, &crew_names));
    layouts.iter_mut().for_each(|layout| layout.extras = layout.extra_keys());
    unused::account_for_tables(&log);
    let unused_columns = unused::account_for_columns(&layouts, &log);
    let mut meanings: Vec<Vec<Meaning>> =
        import.tables.iter().map(|it| vec![Meaning::Other; it.columns.len()]).collect();
    layouts
        .iter()
        .for_each(|layout| layout.position.into_iter().for_each(|at| meanings[at].clone_from(&layout.meanings)));
    let is_new = |(at, table): (usize, &Table)| {
        !table.is_reviewed
            && (table.columns.iter().any(|it| it.is_inferred()) || unused_columns.iter().any(|it| it.0 == at))
    };
    let has_new_layout = import.tables.iter().enumerate().any(is_new);

    let (first_date, days) = (calendar.written_date(), calendar.count);
    let today = |&task: &Record| tasks::is_open(task) && calendar.other_date(task).is_none();
    let count = records(&layouts, Kind::Tasks).filter(today).count();
    if count > limits::TASKS {
        log.refuse(too_many(count, limits::TASKS, "tasks"));
        return Review { unused_columns, has_new_layout, meanings, first_date, days, dates, ..log.review() };
    }
    let has = |kind| import.tables.iter().any(|table| table.kind == Some(kind));
    let stand_in = (has(Kind::Tasks) && !has(Kind::Technicians)).then(|| crew::stand_in(import, &layouts, &calendar));
    layouts.extend(stand_in.as_ref().and_then(|(_, table)| Layout::new(&log, None, table, style)));
    let (day, origin, addresses) = read_day(&layouts, &log, &calendar, skills, stand_in.is_some());

    let mut review =
        Review { addresses, unused_columns, has_new_layout, meanings, first_date, days, dates, ..log.review() };
    review.crew = stand_in.as_ref().map(|(crew, _)| crew.clone());
    review.places = day.locations.iter().filter_map(|place| Some((place.position?, place.approximate))).collect();
    review.has_far_place = !warnings::far_sites(&day).is_empty();
    let sheet_warnings = review.warnings.clone();
    review.warnings.extend(warnings::of(&day));
    if review.flaws.is_empty() && review.errors().is_empty() {
        let origin = Origin { values: Values::of(&day).stored(), warnings: sheet_warnings, ..origin };
        review.day = Some(ReadDay { origin, day, warnings: review.warnings.clone() });
    } else {
        review.draft = Some(day);
    }
    review
}

/// Settles all that holds for a whole column.
fn settle(layout: &mut Layout, skills: &Skills) {
    let tables = &layout.log.import.tables;
    match layout.kind {
        Kind::Tasks => {
            substitutes::join(layout, tables);
            territories::add_towns(layout, tables);
        }
        Kind::Technicians => {
            substitutes::join_details(layout, tables);
            substitutes::join_rates(layout, tables);
        }
        _ => {}
    }
    settings::add_defaults(layout, tables);
    match layout.kind {
        Kind::Tasks => missing::duration(layout),
        Kind::Technicians => missing::hours(layout),
        _ => {}
    }
    codes::map(layout, &skills.held);
    columns::settle(layout);
    if !missing::are_enough(layout) {
        layout.rows.clear();
    }
}

fn read_day<'a>(
    layouts: &'a [Layout<'a>],
    log: &Log,
    calendar: &'a Calendar,
    skills: Skills,
    is_crew_made_up: bool,
) -> (Day, Origin, Vec<Address>) {
    let settings = Settings::read(layouts, calendar.is_several);
    let profiles = Profiles::read(layouts, &settings);
    let (places, territories) = (Places::new(layouts), Territories::new(layouts));
    let mut shared = Shared { calendar, places, skills, territories, profiles, loads: Loads::of(layouts) };
    let mut staff = Staff::read(layouts, &mut shared);
    let mut work = Work::read(layouts, &staff, &mut shared);
    let links = links::read(layouts, &work);
    let away = absences::read(layouts, calendar, &mut staff, &mut work, &mut shared.places);
    let places::Placed { mut locations, setups, centres, addresses, matches } = shared.places.look_up(log);
    setup::settle(&mut locations, setups, &work);
    settings.clear_missed_costs(&mut work);
    let origin = origin::of(&to_be_kept(log.import, matches, calendar), layouts, &work, centres);
    match is_crew_made_up {
        true => crew::give_every_skill(&mut staff.list, &work.list, log),
        false => shared.skills.warn_of_those_lacking(&staff.list, &work),
    }
    staff.list.iter_mut().for_each(rota::state_in_full);
    let mut day = Day {
        name: settings.name.clone(),
        date: calendar.written_date(),
        identity: settings.identity.clone(),
        extra: settings.extra.clone(),
        currency: None,
        weights: settings.weights,
        locations,
        profiles: shared.profiles.list,
        technicians: std::mem::take(&mut staff.list),
        tasks: std::mem::take(&mut work.list),
        precedences: links.precedences,
        same_technician: links.same_technician,
        together: links.together,
        continuity: Vec::new(),
        last_day: 0,
        past: None,
    };
    day.gather_joint_visits();
    day.resolve_shifts();
    appointments::settle(&mut day, away, calendar);
    totals::of_weeks(&mut day.technicians, &staff.rotas, calendar);
    for (position, rows) in staff.rows_about(layouts, Kind::TotalHours) {
        rows.into_iter().for_each(|record| _ = totals::add(&mut day.technicians[position], record, calendar));
    }
    match calendar.is_several {
        true => rota::finish(&mut day, calendar, log),
        false => breaks::drop_impossible(&mut day.technicians, log),
    }
    keep_within_limits(&mut day, log);
    costing::settle(&mut day, layouts, &settings, log);
    timing::price_deadlines(&mut day, &work);
    day.continuity = continuity::read(&day, &work, &staff);
    (day, origin, addresses)
}

/// The import with the matches of its addresses. It names any several days, which a newer sheet is then read for too.
fn to_be_kept<'a>(import: &'a Import, matches: BTreeMap<String, Vec<Match>>, calendar: &Calendar) -> Cow<'a, Import> {
    let mut kept = Cow::Borrowed(import);
    if matches != import.matches {
        kept.to_mut().matches = matches;
    }
    if calendar.is_several {
        kept.to_mut().set_shifts(calendar.date, calendar.count);
    }
    kept
}

fn keep_within_limits(day: &mut Day, log: &Log) {
    if day.locations.len() > limits::LOCATIONS {
        let dropped = places::drop_unused(day);
        log.warn(format!("{dropped} sites that no row names are left out, to stay within the limit on places."));
    }
    let counts = [
        (day.tasks.len(), limits::TASKS, "tasks"),
        (day.technicians.len(), limits::TECHNICIANS, "technicians"),
        (day.locations.len(), limits::LOCATIONS, "places"),
        (day.profiles.len(), limits::PROFILES, "travel profiles"),
        (day.precedences.len(), limits::LINKS, "links between tasks"),
    ];
    for (count, most, what) in counts.into_iter().filter(|(count, most, _)| count > most) {
        log.refuse(too_many(count, most, what));
    }
    limits::too_many_shifts(day.tasks.len(), &day.technicians).into_iter().for_each(|message| log.refuse(message));
}

fn too_many(count: usize, most: usize, what: &str) -> String {
    format!("there are {count} {what}, but a day may have {most}. Split the day.")
}
