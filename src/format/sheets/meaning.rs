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

// Programs can see the order of these, so a new one goes last.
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
    Address "address" "A street and number, or a whole address. Looked up where the row has no coordinates or site.",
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
    Due "due" "The work may end later, at a cost for each minute, or over several days for each day.",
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
    People "people needed" "How many technicians must be there together.",
    SameTechnician "same technician as" "The ids of tasks, or a label that several rows share.",
    TogetherWith "together with" "The ids of tasks that start at the same time, or a label that several rows share.",
    Before "before" "The ids of tasks that wait for this one.",
    MinGap "least gap" "The least time from the end of the earlier task to the start of the later one.",
    MaxGap "longest gap" "The longest time from the end of the earlier task to the start of the later one.",
    Banned "do not send" "The technicians who may not go.",
    Allowed "only these" "The only technicians who may go.",
    Preferred "preferred" "The technicians who should go if they can, such as Ann; Bob:50.",
    Bonus "preference bonus" "What it is worth that a preferred technician goes.",
    OutsourceCost "outsourcing cost" "Charged if the task is left out.",
    LatenessWeight "lateness weight" "How much each minute late counts.",
    PinnedTechnician "pinned technician" "The planner's own choice. The task is then required.",
    PinnedStart "pinned start" "The planner's own choice. The task is then required.",
    Pinned "pinned" "Yes if the assigned technician and the scheduled start must stay.",
    Skip "not today" "Yes if the task is not to be planned.",
    Price "price" "What the customer pays. It ranks the work only if you say so.",
    JobType "job type" "A code that can set the duration, skills and value of its rows.",
    SkillTick "skill tick" "The header is a skill, and each cell is a tick or a level.",
    Weekdays "days of the week" "The days on which the row holds, such as Mon-Fri.",
    ScheduledEnd "scheduled end" "The end as now planned. It gives the duration where no column does.",
    ActualTechnician "actual technician" "Who has begun the task.",
    ActualStart "actual start" "When the work began.",
    ActualEnd "actual end" "When the work ended, or is expected to.",
    Failed "failed" "Yes if the task that was begun must be done again.",
    UnderWay "under way" "Yes if the task was begun and has not been reported as done.",
    ExtraJson "extra as json" "Data that is kept with the row, and is more than text.",
    X "x" "To the east, on a plane or in degrees.",
    Y "y" "To the north, on a plane or in degrees.",
    EstimatedTravel "estimated travel" "Yes if the site was added after its day's roads were measured.",
    FirstName "first name" "It goes before the name.",
    ShiftLength "shift length" "How long the shift lasts from its start.",
    Rota "hours of one day" "The header is a weekday or a date, and each cell is hours or OFF.",
    BreakWindow "break window" "The whole break lies inside this period.",
    MaxTasks "most tasks" "The most tasks in a day.",
    MaxDriving "most driving" "The most time driven in a day.",
    MaxDistance "most km" "The longest distance in a day. The header or the cell may say miles.",
    OvertimeAfter "overtime after" "Getting back later than this is overtime.",
    OvertimeCost "overtime cost" "What an hour of overtime costs on top of any wage, or a minute if the header says so.",
    OvertimeUntil "overtime until" "They may work past the end of the shift, until this time or for this long.",
    Leave "leave" "Yes if they are away, or the dates on which they are.",
    LeaveFrom "leave from" "The first day of leave, or the time at which it begins.",
    LeaveTo "leave to" "The last day of leave, or the time at which it ends.",
    OffFrom "off from" "From this time they do nothing more.",
    Locked "route locked" "Yes if they take no task but those pinned to them.",
    Speed "speed" "In km/h. The header or the cell may say mph.",
    Detour "detour" "The distance by road, divided by the straight line.",
    First "first" "The id of the first task of the link.",
    Then "then" "The id of the other task.",
    Link "link" "Before, after, same technician or together.",
    Group "group" "A label that the rows of one link share.",
    Setting "setting" "What the row sets.",
    SettingValue "setting value" "What it is set to.",
    AddressLine "further address line" "More of the address, such as a flat or a district.",
    HouseNumber "house number" "The number, where the street is in another column.",
    KnownTo "known to" "What the coordinates are those of: house, street, postcode or town.",
    CostPerHour "cost per hour" "What an hour on duty costs, such as £24.50.",
    Contracted "contracted" "The hours of this one day that are paid for, worked or not.",
    MaxDuty "most duty" "The most hours from setting out to getting back, less the commute and unpaid breaks.",
    Commute "commute" "Up to this much of the first drive, and of the last, is their own time.",
    CostPerKm "cost per km" "What a kilometre costs. The header or the cell may say a mile, or pence.",
    BreakPaid "break paid" "Yes if the break is paid.",
    BreakUnpaid "break unpaid" "Yes if the break is not paid.",
    Setup "setup" "Parking or signing in, which tasks in a row at one place share.",
    Territory "territory" "The area that it is in.",
    Territories "territories" "Where they may work, with any cost for each task there, such as North; South:15.",
    TerritoryCost "territory cost" "What each task in these territories costs.",
    Grade "grade" "A grade, role or vehicle that a table of rates lists.",
    FirstDate "first date" "The first day on which the task may be done.",
    Frequency "frequency" "How often it is done, such as daily, Mon Wed Fri or twice a week.",
    VisitDays "visit days" "It gets a visit on each of these days of the week.",
    VisitDay "visit on one day" "The header is a weekday, and each cell is a tick or the time of a visit.",
    DelayCost "cost per day late" "Charged for each day past the due date.",
    LateAfter "late after" "A date and time after which each minute costs, where several days are planned.",
    Continuity "continuity group" "Yes if few people should share a customer's visits, or a label that such rows share.",
    ContinuityCost "continuity cost" "Charged for each further person who makes any of these visits.",
    Known "known technicians" "Those whom the customer has met, and who are not charged for as further people.",
    WeeklyHours "hours a week" "The hours of a calendar week, contracted or most.",
    WeeklyContracted "contracted a week" "The hours of a calendar week that are paid for, worked or not.",
    WeeklyMaxDuty "most duty a week" "The most hours on duty in a calendar week.",
    TotalContracted "total contracted" "The hours of these days together that are paid for, worked or not.",
    TotalMaxDuty "most total duty" "The most hours on duty in these days together.",
    OffUntil "off until" "Shifts that begin after this are worked as usual.",
    RouteNumber "route number" "Tells apart two shifts of one person on one day, each with its own route.",
    ClosedDays "closed days" "The days of the week on which it cannot be done.",
}

impl Meaning {
    /// Whether a table may have any number of such columns.
    pub(super) fn may_repeat(self) -> bool {
        use Meaning::*;
        matches!(self, Other | Skills | Level | SkillTick | Rota | Banned | Allowed | Preferred | Leave | AddressLine)
            || matches!(self, Territories | VisitDay)
    }

    pub(super) fn is_of_break(self) -> bool {
        use Meaning::*;
        matches!(
            self,
            BreakDuration | BreakFrom | BreakTo | BreakStart | BreakEnd | BreakWindow | BreakPaid | BreakUnpaid
        )
    }

    /// Whether a table may have a second such column, for a second window, shift, break or leave.
    pub(super) fn may_be_numbered(self) -> bool {
        use Meaning::*;
        let is_window = matches!(self, EarliestStart | LatestEnd | OpeningHours | WindowFrom | WindowTo | Window);
        let is_arrival = matches!(self, ArrivalFrom | ArrivalTo | ArrivalWindow);
        is_window || is_arrival || self.is_of_break() || matches!(self, Start | End | Hours | LeaveFrom | LeaveTo)
    }

    /// Whether the column goes to `extra`, since the day has no other place for its text.
    pub(super) fn is_extra(self) -> bool {
        use Meaning::*;
        let is_place = matches!(self, Postcode | Town | Address | AddressLine | HouseNumber | Region | Country);
        is_place || matches!(self, Other | Price | JobType | FirstName | ScheduledEnd | Grade | Frequency)
    }
}
