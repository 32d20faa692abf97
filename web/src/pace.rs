//! When the page may show a run's better plans. Drawing one holds up whatever the user does at that moment.

/// So long after a gesture, another is likely.
pub const MILLISECONDS_OF_PAUSE: u32 = 500;
/// A larger day takes longer to draw, so it is drawn less often.
const MILLISECONDS_FOR_A_TASK: f64 = 0.2;
const MOST_MILLISECONDS_BETWEEN: f64 = 2000.0;

/// Times are in milliseconds, on any one clock.
pub struct Pace {
    between: f64,
    not_before: f64,
}

impl Pace {
    /// For a day of so many tasks.
    pub fn new(tasks: usize) -> Self {
        Self { between: (tasks as f64 * MILLISECONDS_FOR_A_TASK).min(MOST_MILLISECONDS_BETWEEN), not_before: 0.0 }
    }

    /// The user has clicked, scrolled or typed.
    pub fn note_gesture(&mut self, now: f64) {
        self.not_before = self.not_before.max(now + f64::from(MILLISECONDS_OF_PAUSE));
    }

    /// A plan has been drawn.
    pub fn note_drawing(&mut self, now: f64) {
        self.not_before = self.not_before.max(now + self.between);
    }

    /// Whether the next one may be.
    pub fn allows(&self, now: f64) -> bool {
        now >= self.not_before
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_plan_holds_still_until_the_user_pauses() {
        let mut pace = Pace::new(100);
        assert!(pace.allows(1000.0));
        pace.note_gesture(1000.0);
        pace.note_gesture(1400.0);
        assert!(!pace.allows(1800.0) && pace.allows(1900.0));
    }

    #[test]
    fn a_larger_day_is_drawn_less_often_but_is_drawn() {
        let wait = |tasks| {
            let mut pace = Pace::new(tasks);
            pace.note_drawing(0.0);
            (0..).step_by(100).find(|&now| pace.allows(f64::from(now)))
        };
        assert_eq!([300, 5000, 50_000].map(wait), [Some(100), Some(1000), Some(2000)]);
    }
}
