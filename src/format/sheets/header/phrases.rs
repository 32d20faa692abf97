//! The headers that each kind of table understands.
//!
//! A phrase is words of the vocabulary, in any order. `a/b` is either word, and `a?` may be left out. Before a phrase,
//! `~` makes it give way to any other column of that meaning, and `*` makes it count only if the cells look right.
//! The earlier phrase wins.

use crate::format::sheets::Kind;
use crate::format::sheets::Meaning::{self, *};

type Phrases = &'static [(Meaning, &'static str)];

const PLACE: Phrases = &[
    (Latitude, "lat coordinate? site/home/customer? start? digit?"),
    (Longitude, "lon coordinate? site/home/customer? start? digit?"),
    (Coordinates, "lat lon coordinate? site/home? | *coordinate site/home? digit?"),
    (Postcode, "postcode code? site/home/customer? | post code site/home/customer?"),
    (Town, "town name? site/home/customer/post?"),
    (Address, "~address full? site/home/customer/post? digit?"),
    (Country, "~country code?"),
    (Region, "~region code?"),
];

const SKILLS: Phrases =
    &[(Skills, "skill required? name? digit? | ~trade required?"), (Level, "level skill? required? digit?")];

const TASKS: Phrases = &[
    (Id, "id | ~reference number? | ~task number | ~code | ~number | ~task"),
    (Name, "name | ~customer name? full/last? | ~title | ~task"),
    (Unit, "unit duration | *unit"),
    (
        Duration,
        "duration estimated/scheduled/required? site? | ~service/work/estimated/site/required time/hour/minute/second",
    ),
    (Site, "site id/code/number/reference | ~site | ~site name"),
    (Date, "date | *date scheduled/appointment/start | ~*day"),
    (OpeningHours, "*open hour/time/window/shift? | *available hour/time/window? | open window | *shift"),
    (ArrivalWindow, "*arrival/promised/appointment window? | arrival/promised window | *start window"),
    (
        EarliestStart,
        "earliest start? date? | open site? | not by start? | start after | available from | ~start minute",
    ),
    (LatestEnd, "latest end date? | close site? | end by | available to"),
    (ArrivalFrom, "arrival/promised/appointment from/start/earliest arrival? window? | start from"),
    (ArrivalTo, "arrival/promised/appointment to/end/latest/by arrival? window? | latest start date? | start by/to"),
    (WindowFrom, "window from/start/open/earliest | ~from | ~start date?"),
    (WindowTo, "window to/end/close/latest | ~to | ~latest | ~end date? | ~not after"),
    (Window, "~window shift? | ~*hour/time"),
    (Due, "due date? by?"),
    (Value, "value"),
    (Priority, "priority level?"),
    (Required, "required/mandatory"),
    (Load, "load | ~*demand"),
    (Status, "status | *region"),
    (FixedTechnician, "fixed/required/mandatory/promised/appointment technician id/name?"),
    (FixedStart, "fixed start/time/hour/appointment | appointment date? | ~promised start?"),
    (AssignedTo, "assigned to? technician/team? | technician scheduled? id? | ~technician name"),
    (ScheduledStart, "scheduled start date? | ~*scheduled time/hour? | ~*arrival scheduled? | ~*hour/time"),
    (Duration, "~*time/hour/minute scheduled?"),
    (After, "after id? | predecessor id?"),
];

const TECHNICIANS: Phrases = &[
    (Id, "id | ~number/reference/code | ~technician | ~name full/last? | ~name first | ~first | ~team name?"),
    (Name, "~name full/last? | ~technician"),
    (BreakFrom, "break from/earliest start? window?"),
    (BreakTo, "break to/latest start? window? | break window end"),
    (BreakFrom, "break window start"),
    (BreakStart, "break start"),
    (BreakEnd, "break end"),
    (BreakDuration, "break duration?"),
    (EndLatitude, "end/return lat site?"),
    (EndLongitude, "end/return lon site?"),
    (EndSite, "end/return site/home/town id?"),
    (Start, "shift/work/service/day/available start/from shift? | ~start | ~from | ~earliest start? | ~*home"),
    (End, "shift/work/service/day/available end/to shift? | ~end | ~to | ~latest end? | ~*return"),
    (Hours, "~*hour/shift/available/time shift/work?"),
    (Site, "site home/start id? | ~site id/code/name? | ~home start? | ~start"),
    (EndSite, "~return | ~end"),
    (Capacity, "capacity load/vehicle? | latest load"),
    (Pace, "pace"),
    (Profile, "profile transport/vehicle? | ~*transport/vehicle/mode mode?"),
    (FixedCost, "cost fixed/daily/day"),
    (Status, "~*status/active/available"),
    (Date, "date shift? | ~*day"),
];

const SITES: Phrases = &[
    (Id, "id customer? | ~code/number/reference customer? | ~site | ~name customer? | ~customer/home"),
    (Name, "~name customer? | ~title | ~site"),
    (Approximate, "approximate"),
];

const UNAVAILABLE: Phrases = &[
    (From, "from/start"),
    (To, "to/end"),
    (Date, "date | *date from/start | ~*day"),
    (LastDate, "date last | *date to/end"),
    (From, "~date from/start"),
    (To, "~date to/end"),
    (Hours, "~hour/window/shift/time"),
];

const WHO: Phrases = &[
    (Technician, "technician id/number/reference/code | technician | ~name | ~id | ~team"),
    (Site, "~site id/code/name?"),
];

const WHAT: Phrases = &[(Task, "task id/number/reference/code? | ~reference | ~id | ~number")];

const OPENING: Phrases = &[
    (OpeningHours, "*open hour/time/window? | ~*hour/window/available"),
    (EarliestStart, "*open site? | ~*start/from"),
    (LatestEnd, "*close site? | ~*end/to"),
];

const TYPES: Phrases = &[(Id, "id | ~code/reference/number | ~task/work/service | ~name")];

/// Words that any header may have besides its phrase.
const IDLE: [&str; 8] = ["filler", "time", "hour", "minute", "second", "day", "utc", "datetime"];

#[derive(Clone, Copy)]
pub(super) struct Phrase {
    pub(super) meaning: Meaning,
    pub(super) gives_way: bool,
    pub(super) needs_fit: bool,
    slots: &'static str,
}

/// The words for what a table lists.
pub(in crate::format::sheets) fn nouns(kind: Kind) -> &'static [&'static str] {
    match kind {
        Kind::Tasks => &["task", "work", "service"],
        Kind::Technicians => &["technician", "team"],
        Kind::Sites => &["site"],
        Kind::TechniciansUnavailable => &["technician", "unavailable"],
        Kind::TasksUnavailable => &["task", "work", "unavailable"],
        Kind::JobTypes => &["task", "work", "service"],
        Kind::Skills | Kind::Shifts | Kind::TechnicianDetails | Kind::Territories | Kind::TotalHours => &["technician"],
        Kind::Links => &["task"],
        Kind::Travel | Kind::Settings | Kind::Rates => &[],
    }
}

pub(super) fn phrases(kind: Kind) -> impl Iterator<Item = Phrase> {
    let lists: &[Phrases] = match kind {
        Kind::Tasks => &[TASKS, SKILLS, PLACE],
        Kind::Technicians => &[TECHNICIANS, SKILLS, PLACE],
        Kind::Sites => &[SITES, PLACE, OPENING],
        Kind::TechniciansUnavailable => &[WHO, UNAVAILABLE, PLACE],
        Kind::TasksUnavailable => &[WHAT, UNAVAILABLE],
        Kind::JobTypes => &[TYPES, TASKS, SKILLS],
        Kind::Skills => &[WHO, SKILLS],
        Kind::Shifts => &[WHO, TECHNICIANS],
        Kind::TechnicianDetails => &[WHO, TECHNICIANS, PLACE],
        Kind::Territories => &[WHO],
        Kind::TotalHours => &[WHO, UNAVAILABLE],
        Kind::Links | Kind::Travel | Kind::Settings | Kind::Rates => &[],
    };
    lists.iter().copied().flatten().filter(move |(meaning, _)| kind.meanings().contains(meaning)).flat_map(
        |&(meaning, phrases)| {
            phrases.split(" | ").map(move |text| {
                let slots = text.trim_start_matches(['~', '*']);
                Phrase { meaning, gives_way: text.contains('~'), needs_fit: text.contains('*'), slots }
            })
        },
    )
}

impl Phrase {
    pub(super) fn matches(&self, words: &[&str], kind: Kind) -> bool {
        let holds = |slot: &str, word: &str| slot.trim_end_matches('?').split('/').any(|own| own == word);
        let is_filled = |slot: &str| slot.ends_with('?') || words.iter().any(|word| holds(slot, word));
        let has_time = words.iter().any(|word| ["time", "hour"].contains(word));
        let is_idle = |word: &str| match word {
            "date" => has_time,
            "digit" => self.meaning.may_be_numbered(),
            word => IDLE.contains(&word) || nouns(kind).contains(&word),
        };
        let is_placed = |word: &&str| is_idle(word) || self.slots.split(' ').any(|slot| holds(slot, word));
        self.slots.split(' ').all(is_filled) && words.iter().all(is_placed)
    }
}
