//! A blank workbook to fill in.

use super::day_sheets::header;
use super::sheet::{Cell, Sheet};
use super::{Export, workbook};
use crate::format::sheets::{EXAMPLE_NAMES, Kind, Meaning, Meaning::*};
use crate::model::Time;

/// A workbook with the usual columns of each table, a note on each header, and an example task and technician,
/// which are never planned.
pub fn template() -> Export {
    let (at, blank) = (|hour: i64| Cell::Time(Time(hour * 3600)), || Cell::Empty);
    let tasks = [
        (Id, "0001".into()),
        (Name, EXAMPLE_NAMES[0].into()),
        (Duration, 45.0.into()),
        (Latitude, 45.7812.into()),
        (Longitude, 4.8321.into()),
        (Address, blank()),
        (Postcode, blank()),
        (Town, blank()),
        (Site, blank()),
        (Skills, "Gas".into()),
        (EarliestStart, at(8)),
        (LatestEnd, at(12)),
        (ArrivalFrom, blank()),
        (ArrivalTo, blank()),
        (Due, blank()),
        (Priority, "medium".into()),
        (Required, blank()),
        (FixedTechnician, blank()),
        (FixedStart, blank()),
        (People, blank()),
        (Banned, blank()),
        (Allowed, blank()),
        (Preferred, blank()),
        (After, blank()),
        (SameTechnician, blank()),
        (Skip, blank()),
        (Date, blank()),
        (Other, "Ring twice".into()),
        (Setup, blank()),
        (Territory, blank()),
        (FirstDate, blank()),
        (LastDate, blank()),
        (Weekdays, blank()),
        (Frequency, blank()),
        (DelayCost, blank()),
        (Continuity, blank()),
    ];
    let technicians = [
        (Id, "T1".into()),
        (Name, EXAMPLE_NAMES[1].into()),
        (Start, at(8)),
        (End, at(17)),
        (Latitude, 45.764.into()),
        (Longitude, 4.8357.into()),
        (Postcode, blank()),
        (Town, blank()),
        (Site, blank()),
        (Skills, "Gas:2; Electric".into()),
        (BreakDuration, 30.0.into()),
        (BreakFrom, at(12)),
        (BreakTo, at(13)),
        (MaxTasks, blank()),
        (OvertimeAfter, blank()),
        (OvertimeCost, blank()),
        (Leave, blank()),
        (CostPerHour, blank()),
        (CostPerKm, blank()),
        (Contracted, blank()),
        (MaxDuty, blank()),
        (Commute, blank()),
        (BreakUnpaid, blank()),
        (Territories, blank()),
        (Weekdays, blank()),
        (WeeklyContracted, blank()),
        (WeeklyMaxDuty, blank()),
    ];
    workbook::write(&[
        sheet(Kind::Tasks, tasks),
        sheet(Kind::Technicians, technicians),
        sheet(
            Kind::Sites,
            [Id, Name, Latitude, Longitude, Address, Postcode, Town, Setup].map(|column| (column, blank())),
        ),
        sheet(
            Kind::TechniciansUnavailable,
            [Technician, From, To, Site, Date, LastDate].map(|column| (column, blank())),
        ),
        sheet(Kind::TasksUnavailable, [Task, From, To, Date, LastDate].map(|column| (column, blank()))),
        sheet(Kind::Links, [First, Link, Then, MinGap, MaxGap].map(|column| (column, blank()))),
        sheet(Kind::Settings, [Setting, SettingValue].map(|column| (column, blank()))),
    ])
}

fn sheet<const N: usize>(kind: Kind, columns: [(Meaning, Cell); N]) -> Sheet {
    let meanings = columns.each_ref().map(|&(meaning, _)| meaning);
    let example = Some(columns.map(|(_, cell)| cell)).filter(|row| row.iter().any(|cell| *cell != Cell::Empty));
    let headers = meanings.map(|meaning| if meaning == Other { "extra: notes".to_owned() } else { header(meaning) });
    Sheet { meanings: meanings.into(), ..Sheet::new(kind.name(), headers.each_ref().map(String::as_str), example) }
}
