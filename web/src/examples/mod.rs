//! Synthetic days to try. The towns are real; the firms, people and addresses are made up.

mod dice;
mod home_care;
mod utility;

use fieldday::Origin;

/// A day that ships with the page.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Example {
    /// A few engineers, small enough to take in at a glance.
    Heating,
    /// Rounds of visits, some of which take two carers.
    HomeCare,
    /// Far more work than the crew can do in a day.
    Utility,
}

impl Example {
    /// Smallest first.
    pub const ALL: [Self; 3] = [Self::Heating, Self::HomeCare, Self::Utility];

    /// What kind of business it is.
    pub fn title(self) -> &'static str {
        match self {
            Self::Heating => "A heating firm",
            Self::HomeCare => "Home care",
            Self::Utility => "A utility's backlog",
        }
    }

    /// What makes its day hard.
    pub fn story(self) -> &'static str {
        match self {
            Self::Heating => {
                "A care home with no heat, a boiler that takes two to lift, and more calls than hours. Can the office's own plan be bettered?"
            }
            Self::HomeCare => {
                "Morning, lunch and afternoon rounds by car and bicycle. Hoists need two carers at once, and doses two hours between them."
            }
            Self::Utility => {
                "Two weeks of a water company's work orders, and a dozen bursts that cannot wait. Which are worth doing today?"
            }
        }
    }

    /// How many tasks and technicians it has.
    pub fn size(self) -> (usize, usize) {
        match self {
            Self::Heating => (20, 4),
            Self::HomeCare => (home_care::TASKS, home_care::CARERS),
            Self::Utility => (utility::TASKS, utility::TECHNICIANS),
        }
    }

    /// What to call its file.
    pub fn file_name(self) -> &'static str {
        match self {
            Self::Heating => "heating.json",
            Self::HomeCare => "home-care.json",
            Self::Utility => "utility.json",
        }
    }

    /// Its day file, which is the same every time.
    pub fn file(self) -> String {
        match self {
            Self::Heating => include_str!("../../../assets/examples/heating.json").to_owned(),
            Self::HomeCare => home_care::day().to_string(),
            Self::Utility => utility::day().to_string(),
        }
    }

    /// The plan that its office would have made, if it has one.
    pub fn origin(self) -> Origin {
        let own_plan = || include_str!("../../../assets/examples/heating-own-plan.json");
        (self == Self::Heating).then(own_plan).and_then(|file| serde_json::from_str(file).ok()).unwrap_or_default()
    }
}

#[cfg(test)]
mod tests {
    use super::Example;
    use crate::atlas::Atlas;

    #[test]
    fn each_example_reads_cleanly_is_labelled_lies_on_land_and_has_its_stated_size() {
        for example in Example::ALL {
            let read = fieldday::read_day(example.file().as_bytes()).unwrap();
            assert_eq!(read.warnings, [""; 0]);
            assert_eq!((read.day.tasks().len(), read.day.technicians().len()), example.size());
            assert!(read.day.name().unwrap().ends_with("(synthetic)"));
            for location in read.day.locations() {
                assert!(Atlas::bundled().is_land(location.position.unwrap()), "{} is in the water", location.id);
            }
        }
    }

    #[test]
    fn the_heating_firms_own_plan_is_of_its_day() {
        let (day, own_plan) =
            (fieldday::read_day(Example::Heating.file().as_bytes()).unwrap().day, Example::Heating.origin().own_plan);
        assert!(!own_plan.is_empty());
        assert!(
            own_plan
                .iter()
                .all(|visit| day.find_task(&visit.task).and(day.find_technician(&visit.technician)).is_some())
        );
    }
}
