//! What a column holds.

use serde::{Deserialize, Serialize};

macro_rules! meanings {
    ($($meaning:ident $name:literal $hint:literal,)*) => {
        /// What a column holds. [`Kind::meanings`](super::Kind::meanings) says which suit a table.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
        #[non_exhaustive]
        pub enum Meaning {
            $(#[doc = $hint] $meaning,)*
        }

        impl Meaning {
            /// A header by which a column is known to mean this.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$meaning => $name,)*
                }
            }

            /// A sentence for whoever chooses among meanings.
            pub fn hint(self) -> &'static str {
                match self {
                    $(Self::$meaning => $hint,)*
                }
            }
        }
    };
}

meanings! {
    Other "other" "Kept with the row, and not used for planning.",
    Id "id" "Unique in its table.",
    Name "name" "What people call it.",
    Latitude "lat" "Degrees north.",
    Longitude "lon" "Degrees east.",
    Coordinates "coordinates" "Latitude and longitude in one cell.",
    Site "site" "The id of a site, or else a town or postcode.",
    Postcode "postcode" "Looked up where the row has no coordinates or site.",
    Town "town" "Looked up where the row has no coordinates or site.",
    Address "address" "Its postcode or town is looked up where the row has no other place.",
    Region "region" "Tells towns of one name apart.",
    Country "country" "Tells towns of one name apart.",
    Approximate "approximate" "Yes if the coordinates are only those of the town.",
    Start "start" "When the shift starts.",
    End "end" "When the shift ends.",
    Hours "hours" "Periods in one cell, such as 8:00-12:00; 13:00-17:00.",
    EndSite "end site" "Where the day ends, if not where it starts.",
    EndLatitude "end lat" "Degrees north of where the day ends.",
    EndLongitude "end lon" "Degrees east of where the day ends.",
    Skills "skills" "Such as Gas:2; Electric.",
    Level "level" "The level of the skills beside it.",
    BreakDuration "break duration" "How long the break lasts.",
    BreakFrom "break from" "The earliest start of the break.",
    BreakTo "break to" "The latest start of the break.",
    BreakStart "break start" "When the break starts.",
    BreakEnd "break end" "When the break is over.",
    Capacity "capacity" "The most load in a day.",
    Pace "pace" "The time taken for a task, in percent of its duration.",
    Profile "profile" "The way of travelling: car, bicycle or foot.",
    FixedCost "fixed cost" "Charged if they do any task.",
    Duration "duration" "How long the work takes.",
    Unit "unit" "The unit of the duration.",
    EarliestStart "earliest start" "The work starts no earlier.",
    LatestEnd "latest end" "The work is over by then.",
    OpeningHours "opening hours" "Periods in one cell. The whole task lies inside one.",
    ArrivalFrom "arrival from" "The earliest start that was promised.",
    ArrivalTo "arrival to" "The latest start. The work may go on after it.",
    ArrivalWindow "arrival window" "Periods in one cell. The task starts inside one.",
    WindowFrom "window from" "The start of a window, for the arrival or for the work.",
    WindowTo "window to" "The end of a window, for the arrival or for the work.",
    Window "window" "Periods in one cell, for the arrival or for the work.",
    Due "due" "The work may end later, at a cost.",
    Value "value" "What doing it is worth.",
    Priority "priority" "Low, medium, high, critical, or a number.",
    Required "required" "Yes if it must be done.",
    Load "load" "How much of a technician's capacity it uses.",
    Status "status" "Tasks that are done or cancelled, and technicians who are off, are not planned.",
    Date "date" "The day that the row is for.",
    LastDate "last date" "The last day of a period of several.",
    FixedTechnician "fixed technician" "The technician who was promised.",
    FixedStart "fixed start" "The start that was promised.",
    AssignedTo "assigned to" "The technician, as promised or as now planned.",
    ScheduledStart "scheduled start" "The start, as promised or as now planned.",
    After "after" "The ids of tasks that must be done first.",
    Technician "technician" "The id of the technician.",
    Task "task" "The id of the task.",
    From "from" "When the period begins.",
    To "to" "When the period ends.",
}

impl Meaning {
    /// Whether a table may have several such columns.
    pub(super) fn may_repeat(self) -> bool {
        matches!(self, Self::Other | Self::Skills | Self::Level)
    }

    /// Whether the column goes to `extra`, since the day has no other place for its text.
    pub(super) fn is_extra(self) -> bool {
        matches!(self, Self::Other | Self::Postcode | Self::Town | Self::Address | Self::Region | Self::Country)
    }
}
