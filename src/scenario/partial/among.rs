//! The shifts in which a place is sought.

use crate::model::{Day, ShiftIndex, TechnicianIndex};

/// The shifts that have all that it names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Among {
    technician: Option<TechnicianIndex>,
    position: Option<usize>,
    day: Option<u32>,
}

impl Among {
    pub(crate) const ALL: Self = Self { technician: None, position: None, day: None };

    pub(crate) fn technician(technician: TechnicianIndex) -> Self {
        Self { technician: Some(technician), ..Self::ALL }
    }

    pub(crate) fn shift(shift: ShiftIndex) -> Self {
        Self { position: Some(shift.position), ..Self::technician(shift.technician) }
    }

    pub(crate) fn day(day: u32) -> Self {
        Self::ALL.on(day)
    }

    pub(crate) fn on(self, day: u32) -> Self {
        Self { day: Some(day), ..self }
    }

    pub(crate) fn has(self, day: &Day, shift: ShiftIndex) -> bool {
        self.technician.is_none_or(|technician| technician == shift.technician)
            && self.position.is_none_or(|position| position == shift.position)
            && self.day.is_none_or(|number| number == day.day_of(shift))
    }
}
