//! Meanings that a column gets when its cells have a certain shape and its header touches on a certain idea.
//!
//! The patterns are those of [`Cues::say`](crate::format::sheets::header::Cues::say). The earlier clue wins.

use super::contents::Shape::{self, *};
use crate::format::sheets::{Kind, Meaning as M};

pub(super) type Clue = (M, &'static [Shape], &'static str);

/// These take work or people out of a day, so a header that says anything more is asked about instead.
pub(super) const NEED_A_CLEAR_HEADER: &[M] = &[M::Skip, M::Pinned, M::Leave, M::Status];

const TIME: &[Shape] = &[Clock, Number];
const SPAN: &[Shape] = &[Length, Number];

const COST: &[Shape] = &[Number, Money];

const WHO: &[Clue] = &[
    (M::Banned, &[Crew], "ban/'away | 'no technician/fixed/'go"),
    (M::Allowed, &[Crew], "only !prefer/by | only technician !prefer | 'only | 'can/'may/'peut"),
    (M::Preferred, &[Crew], "prefer"),
];

const WORK: &[Clue] = &[
    (
        M::People,
        &[Count],
        "people !time/hour/minute/id/price/cost/level/assigned/'in/'at/'household | technician count/required !id/assigned/'no/'number",
    ),
    (M::People, &[Count], "technician 'of/'de/'d count"),
    (M::People, &[Flag, Count], "pair !window/time | people digit"),
    (
        M::OutsourceCost,
        COST,
        "outsource | cost/price ban | cost/penalty 'miss/'missed/'unserved/'drop/'unassigned/'skip/'manquee/'ratee",
    ),
    (M::LatenessWeight, &[Number], "lateness penalty/weight/cost/rate/money"),
    (M::Unit, &[Unit], "duration/time/unit/type"),
    (M::Required, &[Flag], "mandatory !skill | ban hold/gap/'bump/'move/'miss/'slip | required !skill task/day/'do"),
    (M::Priority, &[Flag, Priority, Count, Text], "priority !date/due"),
    (M::Load, &[Number], "weight/load/demand !lateness/priority"),
    (M::Price, &[Number], "price !id/number/code/duration/time/minute/hour | value/cost/money !rate"),
];

const SETUP: &[Clue] = &[
    (M::Setup, SPAN, "'setup !start/end/by/from/to/count/id/most | 'set 'up !by/count/id | 'mise 'place"),
    (
        M::Setup,
        SPAN,
        "'parking/'stationnement/'induction/'prep/'preparation time/minute/duration !most | 'sign/'signing 'in time/minute",
    ),
    (M::Setup, &[Length], "'parking/'stationnement/'induction !most | 'sign/'signing 'in"),
];

const WHEN: &[Clue] = &[
    (M::Due, &[Clock, Date], "due !start/arrival/from | end by !window"),
    (M::Due, &[Number], "due minute/hour/time"),
    (M::ArrivalWindow, &[Periods], "arrival/promised/appointment/'told/'eta | 'am 'pm"),
    (M::OpeningHours, &[Periods], "open/'access/'acces | hour !window/ban/only"),
    (
        M::FixedStart,
        &[Clock],
        "fixed/appointment/promised/'agreed/'confirmed/'set/'exact/'timed !end/to/from/latest/earliest/window/by/start/'on/'le",
    ),
    (
        M::FixedStart,
        &[Clock],
        "fixed start | 'for/'at/'convenu !end/to/from/latest/earliest/by/start/open/close/scheduled",
    ),
    (M::ScheduledEnd, &[Clock], "scheduled/appointment end !window"),
    (M::ArrivalTo, TIME, "arrival/start latest/by !least/duration | arrival to/end"),
    (M::ArrivalFrom, TIME, "arrival earliest/from/after/start"),
    (M::EarliestStart, TIME, "earliest !end | open !end/to | not by"),
    (M::EarliestStart, &[Clock], "after !ban"),
    (M::LatestEnd, TIME, "close | latest end"),
    (M::WindowFrom, &[Clock], "start/from"),
    (M::WindowTo, &[Clock], "end/to/latest/by | not after"),
    (M::WindowFrom, &[Number], "window start/from"),
    (M::WindowTo, &[Number], "window end/to"),
    (M::Date, &[Date], "scheduled/appointment/'visit/'delivery/'install/'when !end/to/latest/last/'on/'le"),
    (M::Weekdays, &[Weekdays], "day/window/open/available !ban/close/scheduled"),
];

const TASKS: &[Clue] = &[
    (M::PinnedTechnician, &[Crew], "pin !fixed"),
    (M::PinnedStart, &[Clock], "pin"),
    (M::Pinned, &[Flag], "pin/fixed !mandatory"),
    (M::SameTechnician, &[TaskIds, Text, Count], "same !time/day/start/site/address"),
    (M::TogetherWith, &[TaskIds], "together | same time/start | 'with"),
    (M::FixedTechnician, &[Crew], "fixed/required/mandatory/appointment !count"),
    (M::AssignedTo, &[Crew], "assigned/scheduled | technician !'last/by/same/'sales | 'who/'qui"),
    (M::MaxGap, SPAN, "within | gap most"),
    (M::MinGap, SPAN, "gap"),
    (M::After, &[TaskIds], "after/predecessor/gap/first/required | not by/to"),
    (M::Before, &[TaskIds], "by/before/then"),
    (M::Bonus, &[Number], "'bonus"),
    (M::Skip, &[Flag], "hold !ban | not 'today/scheduled/'plan | 'cancelled/'canceled/'annule/'exclude"),
    (M::Status, &[Status], "status"),
    (M::Status, &[Flag], "'done/'complete/'finished/'fait/'termine | 'going 'ahead"),
];

const LATER_TASKS: &[Clue] = &[
    (M::Duration, &[Length], "duration/time/estimated/minute/hour !transport/drive/break/gap/due"),
    (
        M::Duration,
        &[Number],
        "duration time/minute/hour/estimated/service/task/'how/'dur/'duration/'duree !transport/drive/break/gap/due/cost",
    ),
    (
        M::Duration,
        &[Number],
        "minute/hour !transport/drive/break/gap/due/cost/rate/price/level/start/end/open/close/'min",
    ),
    (M::Duration, &[Number], "'min service/work/estimated/site/time/task/duration | 'effort/'labour/'labor"),
    (M::Duration, &[Number], "timed !transport/drive/break/gap/due/cost/start/end/open/close/by/after"),
    (M::JobType, &[Text], "type task/work/service | type !customer/site/'property/'building/vehicle/'contract"),
    (
        M::Name,
        &[Text],
        "customer !id/number/code/reference/type/contact/note/address/town/postcode/status | customer name",
    ),
];

const BREAKS: &[Clue] = &[
    (M::BreakUnpaid, &[Flag, Payment], "break unpaid | break paid not/'non"),
    (M::BreakPaid, &[Flag], "break paid"),
    (M::BreakPaid, &[Payment], "break"),
    (M::BreakWindow, &[Periods], "break window/'between/'entre"),
    (M::BreakFrom, TIME, "break from/earliest/after"),
    (M::BreakTo, TIME, "break to/latest/by !duration"),
    (M::BreakEnd, TIME, "break end"),
    (M::BreakStart, TIME, "break start"),
    (M::BreakDuration, &[Break, Periods, Length], "break"),
    (M::BreakDuration, &[Number], "break !id/number/'room/'allowance"),
    (M::BreakStart, &[Clock], "break"),
    (M::BreakDuration, &[Break], ""),
];

const HOURS: &[Clue] = &[
    (M::Status, &[Duty], "active/available/status/'working/'on !unavailable/'call/overtime"),
    (M::Weekdays, &[Weekdays], "!unavailable/ban/break"),
    (
        M::Start,
        TIME,
        "start/from/earliest time/shift/hour/day/available/work/minute/vehicle/technician !site/lat/lon/cost/date",
    ),
    (M::End, TIME, "end/to time/shift/hour/day/available/work/minute/vehicle/technician !site/lat/lon/cost/date/most"),
    (M::Start, &[Clock], "start/from/in"),
    (M::End, &[Clock], "end/to/out/return"),
    (M::ShiftLength, SPAN, "shift duration/hour/minute !most/start/end/'week/'weekly"),
];

/// Their cells are looked at more closely in [`pay::fits`](super::pay::fits).
const PAY: &[Clue] = &[
    (
        M::CostPerKm,
        &[Money],
        "distance rate/cost/price/money/wage/'pence/'p/'cents/'indemnite/'indemnites/'frais | 'ppm/'ik",
    ),
    (M::CostPerKm, &[DistanceRate], "distance/rate/cost/vehicle/transport/'fuel/'carburant/'expenses"),
    (
        M::CostPerHour,
        &[Money],
        "rate/cost/price/money/wage hour/'horaire/'ph | hourly | wage | rate cost/'labour/'labor",
    ),
    (M::CostPerHour, &[Sum], "'per/'par hour"),
    (M::CostPerHour, &[HourlyRate], "rate/cost/price/money/'labour/'labor"),
    (M::Commute, SPAN, "'commute/'commuting !most | transport/drive/'trajet unpaid/'own/'domicile | 'trajet paid 'non"),
    (
        M::MaxDuty,
        SPAN,
        "most hour/shift/'duty/'amplitude !drive/transport/overtime/break/task/gap/start/end/unavailable | 'amplitude",
    ),
    (M::MaxDuty, SPAN, "most work/day time/duration/minute !drive/transport/overtime/break/task/gap/start/end"),
    (M::MaxDuty, &[Length], "most day/duration/time/work !drive/transport/overtime/break/task/gap/start/end"),
    (
        M::Contracted,
        SPAN,
        "'contracted/'guaranteed/'contractuel/'contractuelle/'contractuelles/'garanties !task/'days/'jours/start/end/from/to",
    ),
    (M::Contracted, SPAN, "contract/'contrat/paid hour !overtime/break/unavailable/transport/drive/not/'non/start/end"),
];

/// It is a note in the crew's own table, but it is what a further table is there for.
const BARE_RATE: &[Clue] = &[(M::CostPerHour, &[Money], "rate")];

const TERRITORIES: &[Clue] = &[
    (M::Technician, &[Crew], ""),
    (
        M::TerritoryCost,
        &[Money],
        "cost/price/money/penalty/'surcharge/'supplement/'extra !hour/hourly/distance/day/daily",
    ),
    (M::Territories, &[Text, Count], "area !home/time/skill/count/'manager"),
];

const TECHNICIANS: &[Clue] = &[
    (M::OvertimeCost, COST, "overtime cost/rate/money/price/'pay/'hourly/'horaire/'premium | overtime 'per"),
    (M::OvertimeUntil, &[Clock, Length, Number], "overtime to/most/latest/only/end"),
    (M::OvertimeAfter, &[Clock], "overtime"),
    (M::OvertimeAfter, SPAN, "overtime after/from/start/'threshold"),
    (M::MaxDistance, &[Number], "distance most/only | distance day/daily !cost/rate/money/price | 'range"),
    (M::MaxDriving, SPAN, "drive/transport most"),
    (
        M::MaxTasks,
        &[Number],
        "task/customer/'stops most/capacity/day/daily !'today/hour/minute/time/weight/scheduled/cost/price",
    ),
    (M::Capacity, &[Number], "capacity !hour/minute | most weight/load"),
    (M::MaxTasks, &[Count], "most !hour/minute/time/shift/work/speed/level/'days/'week/price/cost/drive/'height"),
    (
        M::MaxTasks,
        &[Count],
        "'day/'jour/daily !hour/minute/time/shift/work/price/cost/rate/money/distance/weight/unavailable/scheduled",
    ),
    (M::Speed, &[Number], "speed !'multiplier/'factor"),
    (M::FixedCost, COST, "cost/price daily/day/fixed/'callout/'startup"),
    (M::LeaveFrom, &[Date, Clock], "unavailable from/start/first"),
    (M::LeaveTo, &[Date, Clock], "unavailable to/end/last"),
    (
        M::Leave,
        &[Date, Flag, Weekdays, Periods, Duty],
        "unavailable !'left/'remaining/'balance/'allowance | 'left/'leaver/'inactive/'archived !day/unavailable",
    ),
    (M::Leave, &[Text], "'away/'absent/'absence/'leave/'sick !from/type"),
    (M::EndSite, &[Flag], "return"),
    (M::EndSite, &[Text], "end/return !start"),
    (M::FirstName, &[Text], "first name | 'prenom/'forename"),
    (M::Skills, &[Text], "skill !number/id/date/record/type/level"),
];

const PLACE: &[Clue] = &[
    (M::EndLatitude, &[Degrees], "lat end/return"),
    (M::EndLongitude, &[Degrees], "lon end/return"),
    (M::Latitude, &[Degrees], "lat"),
    (M::Longitude, &[Degrees], "lon"),
    (M::X, &[Number], "'x"),
    (M::Y, &[Number], "'y !'n"),
    (M::Postcode, &[Postcode, Number, Text], "postcode"),
    (M::Town, &[Text], "town !id/code"),
    (M::Address, &[Text], "address/street !contact/'ip/'mac/'web/town"),
];

const SITES: &[Clue] = &[
    (M::OpeningHours, &[Periods], "!close/ban"),
    (M::EarliestStart, &[Clock], "open/start/from/earliest"),
    (M::LatestEnd, &[Clock], "close/end/to/latest"),
    (M::Weekdays, &[Weekdays], "!close/ban"),
];

const UNAVAILABLE: &[Clue] = &[
    (M::Technician, &[Crew], "!only/by"),
    (M::From, &[Clock], "start/from"),
    (M::To, &[Clock], "end/to"),
    (M::LastDate, &[Date], "last/end/to"),
    (M::Date, &[Date], "!return/'back"),
    (M::Hours, &[Periods], ""),
];

const LINKS: &[Clue] = &[
    (M::MaxGap, SPAN, "within | most"),
    (M::MinGap, SPAN, "gap/least/minute"),
    (M::Link, &[Text], "link/type"),
    (M::Link, &[Flag], "same/together"),
    (M::First, &[TaskIds], "first/predecessor/by/from !'depends/'follows/then"),
    (M::Then, &[TaskIds], "then/before/to/digit !'1"),
];

const SKILLS: &[Clue] = &[
    (M::Technician, &[Crew], ""),
    (M::Task, &[TaskIds], ""),
    (M::Level, &[Tick], "level/'proficiency/'qual/'qualified/'rating"),
    (M::Skills, &[Text], "skill/type/trade !id"),
];

pub(super) fn of(kind: Kind) -> impl Iterator<Item = &'static Clue> {
    let lists: &[&[Clue]] = match kind {
        Kind::Tasks => &[WHO, SETUP, TASKS, WORK, WHEN, PLACE, LATER_TASKS],
        Kind::Technicians => &[BREAKS, PAY, TECHNICIANS, HOURS, PLACE],
        Kind::Sites => &[WHO, SETUP, PLACE, SITES],
        Kind::TechniciansUnavailable | Kind::TasksUnavailable => &[UNAVAILABLE, &[(M::Task, &[TaskIds], "")]],
        Kind::Links => &[LINKS],
        Kind::JobTypes => &[WHO, SETUP, WORK, LATER_TASKS, &[(M::Skills, &[Text], "skill")]],
        Kind::Skills => &[SKILLS],
        Kind::Shifts => &[&[(M::Technician, &[Crew], ""), (M::Date, &[Date], "!start/end/from/to")], BREAKS, HOURS],
        Kind::Travel => &[&[(M::Speed, &[Number], "speed"), (M::Detour, &[Number], "detour")]],
        Kind::TechnicianDetails => &[&[(M::Technician, &[Crew], "")], BREAKS, PAY, TECHNICIANS, PLACE, BARE_RATE],
        Kind::Rates => &[PAY, TECHNICIANS, BARE_RATE],
        Kind::Territories => &[TERRITORIES],
        Kind::Settings | Kind::TotalHours => &[],
    };
    lists.iter().copied().flatten().filter(move |(meaning, ..)| kind.meanings().contains(meaning))
}
