//! Unused columns that look like a rule.

use std::collections::HashSet;

use serde::{Deserialize, Serialize};

use super::contents::{Contents, Names, Shape};
use super::draft::Draft;
use super::relations::{known_skills, skills_in};
use crate::format::sheets::Kind;
use crate::format::sheets::Meaning::{self, *};
use crate::format::sheets::header::EXTRA;
use crate::format::sheets::value::words::{self, LIKELY_STATUS, STATUS};

/// Ideas that only a rule would have in its header.
const RULES: &str = "ban/only/prefer/mandatory/most/required/same/together/skill/overtime/due/priority/break/gap/capacity/outsource/\
                     unavailable/window/appointment/promised/fixed/earliest/hold/link/speed";

/// What an unused column looks like.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(in crate::format::sheets) enum Resemblance {
    Times,
    Periods,
    Lengths,
    Dates,
    Flags,
    Crew,
    Tasks,
    Skills,
    /// Only its header sounds like a rule.
    Rule,
}

impl Resemblance {
    /// It follows the column's header in a sentence.
    pub(in crate::format::sheets) fn described(self) -> &'static str {
        match self {
            Self::Times | Self::Periods => "holds times",
            Self::Lengths => "holds lengths of time",
            Self::Dates => "holds dates",
            Self::Flags => "holds yes and no",
            Self::Crew => "names technicians",
            Self::Tasks => "names tasks",
            Self::Skills => "has values that both the tasks and the crew have",
            Self::Rule => "sounds like a rule",
        }
    }

    /// What such a column could mean.
    #[rustfmt::skip]
    pub(in crate::format::sheets) fn meanings(self) -> &'static [Meaning] {
        match self {
            Self::Times => &[
                EarliestStart, LatestEnd, ArrivalFrom, ArrivalTo, FixedStart, Due, Start, End, BreakStart, OvertimeAfter,
                OffFrom, From, To,
            ],
            Self::Periods => &[ArrivalWindow, OpeningHours, Hours, BreakDuration, Leave],
            Self::Lengths => &[Duration, MinGap, MaxGap, BreakDuration, MaxDriving, ShiftLength, Contracted, MaxDuty, Commute],
            Self::Dates => &[Date, FirstDate, LastDate, Due, Weekdays, VisitDays, ClosedDays, Leave, LeaveFrom, LeaveTo],
            Self::Flags => &[Required, Skip, Status, Priority, People, Leave, SkillTick],
            Self::Crew => &[FixedTechnician, Allowed, Preferred, Banned, AssignedTo],
            Self::Tasks => &[After, Before, SameTechnician, TogetherWith],
            Self::Skills => &[Skills, Territory, Territories],
            Self::Rule => &[
                Skills, Priority, Status, People, Load, Banned, Allowed, Preferred, ArrivalWindow, OutsourceCost, Capacity,
                MaxTasks, MaxDriving, MaxDistance, ShiftLength, OvertimeAfter, OvertimeCost, BreakDuration, Speed,
                CostPerHour, Contracted, MaxDuty, CostPerKm,
            ],
        }
    }
}

/// For each table and column.
pub(super) fn of(drafts: &[Draft], names: &Names) -> Vec<Vec<Option<Resemblance>>> {
    let skills = known_skills(drafts, Kind::ALL);
    let values_of = |kind| -> HashSet<String> {
        let tables = drafts.iter().filter(|draft| draft.kind == Some(kind));
        let columns = tables.flat_map(|draft| draft.contents.iter().zip(&draft.meanings));
        let is_area = |meaning: &Meaning| kind == Kind::Tasks && matches!(meaning, Town | Postcode | Site);
        columns
            .filter(|(_, it)| matches!(it, Other | Region | JobType) || is_area(it))
            .flat_map(|(it, _)| skills_in(it))
            .collect()
    };
    let (of_crew, of_tasks) = (values_of(Kind::Technicians), values_of(Kind::Tasks));
    let of_table = |draft: &Draft| {
        let others = if draft.kind == Some(Kind::Technicians) { &of_tasks } else { &of_crew };
        let of_column = |(contents, &meaning): (&Contents, &Meaning)| {
            let is_shared = || contents.distinct.len() > 1 && contents.names(others) || contents.names(&skills);
            match meaning {
                _ if draft.kind.is_none() || contents.header.starts_with(EXTRA) || contents.distinct.is_empty() => None,
                Other if draft.kind != Some(Kind::Settings) => resemblance(contents, names, is_shared),
                Region if contents.share(|text| text.len() > 3) > 0.5 && is_shared() => Some(Resemblance::Skills),
                _ => None,
            }
        };
        draft.contents.iter().zip(&draft.meanings).map(of_column).collect()
    };
    drafts.iter().map(of_table).collect()
}

fn resemblance(contents: &Contents, names: &Names, is_shared: impl Fn() -> bool) -> Option<Resemblance> {
    let are_names = |known| !contents.is(Shape::Number) && contents.names(known);
    let is_short = contents.share(|text| text.split(' ').count() <= 4) > 0.6;
    let is_prose =
        contents.is(Shape::Text) && contents.distinct.len() > 5 && 3 * contents.distinct.len() > 2 * contents.filled;
    Some(match () {
        () if contents.cues.say("record/contact !due")
            || contents.is(Shape::Date) && contents.cues.say("last/'on/'le !day/due/scheduled") =>
        {
            return None;
        }
        () if contents.is(Shape::Periods) => Resemblance::Periods,
        () if contents.is(Shape::Length) && contents.usual_hours() < 5.0 => Resemblance::Lengths,
        () if contents.is(Shape::Clock) => Resemblance::Times,
        () if contents.is(Shape::Date) || contents.is(Shape::Weekdays) => Resemblance::Dates,
        () if contents.is(Shape::Flag) && contents.share(|text| text == "0") < 1.0 => Resemblance::Flags,
        () if is_short && are_names(&names.crew) => Resemblance::Crew,
        () if is_short && are_names(&names.tasks) => Resemblance::Tasks,
        () if is_short && is_shared() => Resemblance::Skills,
        () if contents.cues.stated().say(RULES) && contents.cues.say("!note/number/id") && !is_prose
            || contents.is(Shape::Priority) =>
        {
            Resemblance::Rule
        }
        () if contents.has_few_values() && contents.cues.say("!note") && contents.share(ends_work) > 0.0 => {
            Resemblance::Rule
        }
        () => return None,
    })
}

/// As in `cancelled` or `on hold`.
fn ends_work(text: &str) -> bool {
    let status = STATUS.find(text).or_else(|| LIKELY_STATUS.find_within(text).filter(|_| text.split(' ').count() <= 2));
    status.is_some_and(|status| status != words::Status::Open)
}
