//! Seeded tiny days with a chain of steps that pays mostly at its end.

use super::generate::{Dice, MINUTE, tiny_day};
use super::tiny::{Fixed, Link, Tiny, Work};

pub(crate) fn chain_day(seed: u64) -> Tiny {
    let mut dice = Dice::new(!seed);
    let is_fit = |day: &Tiny| (4..=5).contains(&day.tasks.len()) && day.crew.len() > 1;
    let mut day = (1000 * seed..).map(tiny_day).find(is_fit).unwrap();
    let steps = dice.one_of(&[3, 3, 4]);
    let link = |first| {
        let min_gap = dice.one_of(&[0, 0, 0, 20, -15]) * MINUTE;
        Link { first, then: first + 1, min_gap, max_gap: None }
    };
    day.precedences = (0..steps - 1).map(link).collect();
    (day.same_technician, day.together) = (Vec::new(), Vec::new());
    for step in 0..steps {
        let value = if step + 1 == steps { 3000.0 } else { dice.one_of(&[0.0, 0.0, 0.0, 500.0]) };
        let site = day.tasks[dice.one_of(&[0, 0, step])].site;
        let (appointment, pin) = (Fixed::default(), Fixed::default());
        let task = &mut day.tasks[step];
        *task = Work { value, site, appointment, pin, skip: false, preferred: None, ..task.clone() };
        // The middle step often falls to someone else, so that the first one's technician waits or leaves.
        task.banned = (dice.below(3) > 0).then_some(step % 2);
        if dice.below(3) > 0 {
            (task.windows, task.start_windows, task.levels, task.outsource_cost) = (None, None, [0, 0], 0.0);
        }
    }
    day
}
