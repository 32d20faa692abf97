//! Reads the tables of an import as a day.
//!
//! A value with a flaw is replaced by a stand-in, and an open question by its first choice, so that reading goes on and
//! shows everything at once. A day that holds either is never given out.

mod absences;
mod appointments;
mod breaks;
mod calendar;
mod columns;
mod crew;
mod field;
mod frame;
mod gazetteer;
mod layout;
mod links;
mod log;
mod lookup;
mod moment;
mod origin;
mod places;
mod query;
mod record;
mod register;
mod skills;
mod tasks;
mod technicians;
mod twins;
mod worth;

use calendar::Calendar;
pub(super) use calendar::DAY_TOPIC;
use layout::{Layout, records};
use log::Log;
use places::Places;
pub(super) use query::located;
use record::Record;
use skills::Skills;
use tasks::Work;
use technicians::Staff;

use super::{Import, Kind, Review, Table};
use crate::format::{ReadDay, limits, warnings};
use crate::model::{Day, Weights};

pub(super) fn review(import: &Import) -> Review {
    let log = Log::new(import);
    let style = moment::DateStyle::of(&import.tables);
    let listed = import.tables.iter().enumerate();
    let mut layouts: Vec<Layout> = listed.filter_map(|(at, table)| Layout::new(&log, Some(at), table, style)).collect();
    account_for_tables(import, &log);

    let calendar = Calendar::new(&layouts, &log);
    let today = |&task: &Record| tasks::is_open(task) && calendar.other_date(task).is_none();
    let count = records(&layouts, Kind::Tasks).filter(today).count();
    if count > limits::TASKS {
        log.refuse(too_many(count, limits::TASKS, "tasks"));
        return log.review();
    }
    let has = |kind| import.tables.iter().any(|table| table.kind == Some(kind));
    let stand_in = (has(Kind::Tasks) && !has(Kind::Technicians)).then(|| crew::stand_in(import, &layouts, &calendar));
    layouts.extend(stand_in.as_ref().and_then(|(_, table)| Layout::new(&log, None, table, style)));

    let (mut places, mut skills) = (Places::new(&layouts), Skills::default());
    let mut staff = Staff::read(&layouts, &calendar, &mut places, &mut skills);
    let mut work = Work::read(&layouts, &calendar, &staff, &mut places, &mut skills);
    let precedences = links::precedences(&work);
    let origin = origin::of(import, &layouts, &work);
    let away = absences::read(&layouts, &calendar, &mut staff, &mut work, &mut places);
    let locations = places.look_up(&log);
    match stand_in {
        Some(_) => crew::give_every_skill(&mut staff.list, &work.list, &log),
        None => skills.warn_of_those_lacking(&staff.list, &work),
    }

    let mut day = Day {
        name: None,
        date: calendar.written_date(),
        extra: None,
        weights: Weights::default(),
        locations,
        profiles: staff.profiles,
        technicians: staff.list,
        tasks: work.list,
        precedences,
        same_technician: Vec::new(),
        together: Vec::new(),
        past: None,
    };
    appointments::settle(&mut day, away);
    breaks::drop_impossible(&mut day.technicians, &log);
    keep_within_limits(&mut day, &log);

    let mut review = log.review();
    review.crew = stand_in.as_ref().map(|(crew, _)| crew.clone());
    review.places = day.locations.iter().filter_map(|place| Some((place.position?, place.approximate))).collect();
    review.has_far_place = !warnings::far_sites(&day).is_empty();
    review.warnings.extend(warnings::of(&day));
    if review.flaws.is_empty() && review.questions.iter().all(|question| question.chosen.is_some()) {
        review.day = Some(ReadDay { origin: origin::finished(origin, &day), day, warnings: review.warnings.clone() });
    }
    review
}

fn account_for_tables(import: &Import, log: &Log) {
    for table in import.tables.iter().filter(|table| table.kind.is_none()) {
        let why = match (table.is_kind_chosen, table.is_hidden) {
            (true, _) => "as was chosen",
            (_, true) => "since it is hidden",
            _ => "since neither its name nor its columns make it a table of tasks, technicians, sites or absences",
        };
        log.warn(format!("{} is skipped, {why}.", table.label()));
    }
    let of_tasks: Vec<String> =
        import.tables.iter().filter(|table| table.kind == Some(Kind::Tasks)).map(Table::label).collect();
    match of_tasks.len() {
        0 => {
            let seen: Vec<String> = import.tables.iter().map(Table::label).collect();
            log.refuse(format!(
                "there is no table of tasks in {}. It needs a header row with a duration and a place: \
                 lat and lon, site, postcode or town.",
                if seen.is_empty() { "these files".to_owned() } else { seen.join("; ") }
            ));
        }
        1 => {}
        _ => log.warn(format!("tasks come from several tables: {}.", of_tasks.join("; "))),
    }
}

fn keep_within_limits(day: &mut Day, log: &Log) {
    if day.locations.len() > limits::LOCATIONS {
        let dropped = places::drop_unused(day);
        log.warn(format!("{dropped} sites that no row names are left out, to stay within the limit on places."));
    }
    let counts = [
        (day.technicians.len(), limits::TECHNICIANS, "technicians"),
        (day.locations.len(), limits::LOCATIONS, "places"),
        (day.profiles.len(), limits::PROFILES, "travel profiles"),
        (day.precedences.len(), limits::LINKS, "links between tasks"),
    ];
    for (count, most, what) in counts.into_iter().filter(|(count, most, _)| count > most) {
        log.refuse(too_many(count, most, what));
    }
    limits::too_many_pairs(day.tasks.len(), day.technicians.len()).into_iter().for_each(|message| log.refuse(message));
}

fn too_many(count: usize, most: usize, what: &str) -> String {
    format!("there are {count} {what}, but a day may have {most}. Split the day.")
}
