//! Seeded tiny days and weeks with several equal technicians, and one or two same-technician lists.

use rand::seq::SliceRandom;

use super::generate::{Dice, MINUTE, MORNING, tiny_day, waiting_day};
use super::rota::Shift;
use super::tiny::{Fixed, Tiny, Work, Worker};
use super::weeks::spread;

/// The days that each person works. Some share a shift with people who are not their equals.
const ROTAS: [&[&[i64]]; 5] = [
    &[&[0, 1], &[0, 1], &[0, 1]],
    &[&[0], &[0], &[0, 1], &[0, 1]],
    &[&[0], &[0], &[1], &[1], &[0, 1]],
    &[&[0], &[0], &[0], &[0, 1]],
    &[&[0, 1], &[0, 1], &[0, 1], &[1]],
];

/// Those of odd seeds are weeks.
pub(crate) fn equals_with_lists(seed: u64) -> Tiny {
    let (mut dice, is_week) = (Dice::new(!seed), seed % 2 == 1);
    let make = if seed.is_multiple_of(3) { waiting_day } else { tiny_day };
    let is_fit = |day: &Tiny| (4..=5).contains(&day.tasks.len()) && !day.crew[0].hours.is_empty();
    let mut day = (1000 * seed..).map(make).find(is_fit).unwrap();
    let usual = Worker { levels: [2, 2], ..day.crew[0].clone() };
    day.crew = if is_week {
        // A contract over several shifts would give each a class of its own.
        let mut usual = usual;
        usual.pay.contracted = None;
        let shifts = |days: &[i64]| days.iter().map(|&day| Shift { day, ..Shift::default() }).collect();
        dice.one_of(&ROTAS).iter().map(|days| Worker { shifts: Some(shifts(days)), ..usual.clone() }).collect()
    } else {
        let mut crew = vec![usual; dice.one_of(&[3, 4, 4])];
        crew.extend(day.crew.get(1).cloned());
        crew
    };
    day.crew.shuffle(&mut dice.rng);
    let mut order = Vec::from_iter(0..day.tasks.len());
    order.shuffle(&mut dice.rng);
    day.same_technician = match dice.below(5) {
        0 => vec![order[..2].to_vec()],
        1 => vec![order[..3].to_vec()],
        2 => vec![order[..2].to_vec(), order[1..3].to_vec()],
        _ => vec![order[..2].to_vec(), order[2..4].to_vec()],
    };
    // Tasks at one time need a person each, so that it matters how many may do a list.
    let clashing = if dice.below(3) > 0 { vec![order[0], order[2]] } else { Vec::new() };
    let start = MORNING + 80 * MINUTE;
    for (index, task) in day.tasks.iter_mut().enumerate() {
        if dice.below(4) > 0 {
            (task.banned, task.preferred, task.appointment, task.pin) =
                (None, None, Fixed::default(), Fixed::default());
        }
        if clashing.contains(&index) {
            *task = Work { windows: None, start_windows: Some(vec![(start, start)]), value: 1000.0, ..task.clone() };
        } else if is_week {
            spread(task, &mut dice, &[0, 1]);
        }
    }
    day
}
