//! Synthetic days to try. The towns are real; the firms, people and addresses are made up.

mod dice;
mod home_care;
mod utility;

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
            Self::Heating => "An emergency, a boiler to fit, and more calls than hours.",
            Self::HomeCare => "Rounds by car and bicycle, with two-person visits and timed doses.",
            Self::Utility => "Weeks of work across three counties. Which of it is worth doing today?",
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
}

#[cfg(test)]
mod tests {
    use super::Example;

    #[test]
    fn each_example_reads_cleanly_is_labelled_and_has_its_stated_size() {
        for example in Example::ALL {
            let read = fieldday::read_day(example.file().as_bytes()).unwrap();
            assert_eq!(read.warnings, [""; 0]);
            assert_eq!((read.day.tasks().len(), read.day.technicians().len()), example.size());
            assert!(read.day.name().unwrap().ends_with("(synthetic)"));
        }
    }
}
