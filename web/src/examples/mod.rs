//! Synthetic days and weeks to try. The maps are real, and the firms, people and jobs are made up.

mod care_week;
mod dice;
mod doors;
mod heating_week;
mod home_care;
mod utility;

use fieldday::{Day, ReadDay, read_day};

use crate::roads::KeptRoads;

/// The date on which the weeks begin.
const MONDAY: &str = "2027-03-01";

/// A day or a week that ships with the page.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Example {
    /// A few engineers, small enough to take in at a glance.
    Heating,
    /// Street addresses, and routes on roads.
    Doors,
    /// Rounds of visits, some of which take two carers.
    HomeCare,
    /// Far more work than the crew can do in a day.
    Utility,
    /// Bookings, deadlines and work for any day, with a rota.
    HeatingWeek,
    /// Daily visits, for which clients should see few different carers.
    CareWeek,
}

impl Example {
    /// The days and then the weeks, each smallest first.
    pub const ALL: [Self; 6] =
        [Self::Heating, Self::Doors, Self::HomeCare, Self::Utility, Self::HeatingWeek, Self::CareWeek];

    /// Whether a day is labelled as the examples are, and so is nobody's own work.
    pub fn is_synthetic(day: &Day) -> bool {
        day.name().is_some_and(|name| name.ends_with("(synthetic)"))
    }

    /// What kind of business it is.
    pub fn title(self) -> &'static str {
        match self {
            Self::Heating => "A heating firm",
            Self::Doors => "Door to door",
            Self::HomeCare => "Home care",
            Self::Utility => "A utility's backlog",
            Self::HeatingWeek => "A week of heating work",
            Self::CareWeek => "A week of care visits",
        }
    }

    /// What makes its day hard.
    pub fn story(self) -> &'static str {
        match self {
            Self::Heating => {
                "A care home with no heat, a boiler that takes two to lift, and more calls than hours. Can the office's own plan be bettered?"
            }
            Self::Doors => {
                "A locksmith's sheet of street addresses, found to the door and driven on the streets of Helsinki. Map © OpenStreetMap contributors."
            }
            Self::HomeCare => {
                "Morning, lunch and afternoon rounds by car and bicycle. Hoists need two carers at once, and doses two hours between them."
            }
            Self::Utility => {
                "Two weeks of a water company's work orders, and a dozen bursts that cannot wait. Which are worth doing today?"
            }
            Self::HeatingWeek => {
                "Booked visits, repairs with deadlines, and services that may go on any day. Choosing the day is where the driving is saved."
            }
            Self::CareWeek => {
                "Seven days of visits and a rota with weekends. Each client should see as few different faces as the rota allows."
            }
        }
    }

    /// How many tasks and technicians it has.
    pub fn size(self) -> (usize, usize) {
        match self {
            Self::Heating => (20, 4),
            Self::Doors => (22, 3),
            Self::HomeCare => (home_care::TASKS, home_care::CARERS),
            Self::Utility => (utility::TASKS, utility::TECHNICIANS),
            Self::HeatingWeek => (heating_week::TASKS, heating_week::ENGINEERS),
            Self::CareWeek => (care_week::TASKS, care_week::CARERS),
        }
    }

    /// What to call its file.
    pub fn file_name(self) -> &'static str {
        match self {
            Self::Heating => "heating.json",
            Self::Doors => "doors.json",
            Self::HomeCare => "home-care.json",
            Self::Utility => "utility.json",
            Self::HeatingWeek => "heating-week.json",
            Self::CareWeek => "care-week.json",
        }
    }

    /// Its day, which is the same every time, and the roads that it is measured on.
    pub fn open(self) -> (ReadDay, Option<KeptRoads>) {
        const TESTED: &str = "the examples are tested";
        let file = match self {
            Self::Heating => include_str!("../../../assets/examples/heating.json").to_owned(),
            Self::Doors => return doors::day().map(|(read, roads)| (read, Some(roads))).expect(TESTED),
            Self::HomeCare => home_care::day().to_string(),
            Self::Utility => utility::day().to_string(),
            Self::HeatingWeek => heating_week::week().to_string(),
            Self::CareWeek => care_week::week().to_string(),
        };
        let mut read = read_day(file.as_bytes()).expect(TESTED);
        if self == Self::Heating {
            // This is the plan that its office would have made.
            let own_plan = include_str!("../../../assets/examples/heating-own-plan.json");
            read.origin = serde_json::from_str(own_plan).expect(TESTED);
        }
        (read, None)
    }
}

#[cfg(test)]
mod tests {
    use super::Example;
    use crate::atlas::Atlas;

    #[test]
    fn each_example_reads_cleanly_is_labelled_lies_on_land_and_has_its_stated_size() {
        for example in Example::ALL {
            let (read, roads) = example.open();
            assert_eq!(read.warnings, [""; 0]);
            assert_eq!((read.day.tasks().len(), read.day.technicians().len()), example.size());
            assert!(Example::is_synthetic(&read.day));
            for location in read.day.locations() {
                let is_on_land = match roads {
                    Some(_) => location.precision == Some(fieldday::Precision::House),
                    None => Atlas::bundled().is_land(location.position.unwrap()),
                };
                assert!(is_on_land, "{} is at no house, or in the water", location.id);
            }
        }
    }

    #[test]
    fn the_heating_firms_own_plan_is_of_its_day() {
        let (read, _) = Example::Heating.open();
        let (day, own_plan) = (read.day, read.origin.own_plan);
        assert!(!own_plan.is_empty());
        assert!(
            own_plan
                .iter()
                .all(|visit| day.find_task(&visit.task).and(day.find_technician(&visit.technician)).is_some())
        );
    }
}
