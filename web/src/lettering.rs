//! Finds room on the map for names, so that none covers another.

use crate::camera::{Area, Point};

/// The side of a cell, in pixels.
const CELL: f64 = 4.0;

/// What lies on a part of the canvas. A name that matters may cover a pin, and nothing covers a name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Cover {
    /// Free.
    Nothing,
    /// A task or a base.
    Pin,
    /// A name, or a control that lies over the canvas.
    Name,
}

/// What is where on a canvas, in pixels from its centre.
pub struct Lettering {
    columns: usize,
    rows: usize,
    cells: Vec<Cover>,
}

impl Lettering {
    /// An empty canvas.
    pub fn new(width: f64, height: f64) -> Self {
        let (columns, rows) = ((width / CELL) as usize, (height / CELL) as usize);
        Self { columns, rows, cells: vec![Cover::Nothing; columns * rows] }
    }

    /// Records that something lies there.
    pub fn cover(&mut self, area: Area, cover: Cover) {
        for cell in self.cells_of(area) {
            self.cells[cell] = self.cells[cell].max(cover);
        }
    }

    /// Takes the first of the spots where a name of this size lies on the canvas and covers no more than `most`.
    /// No other name will come within `gap` of it.
    pub fn place(&mut self, spots: &[Point], (width, height): (f64, f64), gap: f64, most: Cover) -> Option<Point> {
        let (right, bottom) = (self.columns as f64 * CELL / 2.0, self.rows as f64 * CELL / 2.0);
        let is_free = |&&spot: &&Point| {
            let is_whole = spot.x.abs() + width / 2.0 < right && spot.y.abs() + height / 2.0 < bottom;
            is_whole && self.cells_of(Area::centred(spot, width, height)).all(|cell| self.cells[cell] <= most)
        };
        let spot = *spots.iter().find(is_free)?;
        self.cover(Area::centred(spot, width + 2.0 * gap, height + 2.0 * gap), Cover::Name);
        Some(spot)
    }

    fn cells_of(&self, Area { low, high }: Area) -> impl Iterator<Item = usize> + use<> {
        let span = |from: f64, to: f64, count: usize| {
            let middle = count as f64 / 2.0;
            (from / CELL + middle) as usize..((to / CELL + middle).ceil() as usize).min(count)
        };
        let (columns, across) = (self.columns, span(low.x, high.x, self.columns));
        span(low.y, high.y, self.rows).flat_map(move |row| across.clone().map(move |column| row * columns + column))
    }
}

#[cfg(test)]
mod tests {
    use rand::{Rng, SeedableRng};
    use rand_xoshiro::Xoshiro256PlusPlus;

    use super::*;

    #[test]
    fn names_cover_neither_each_other_nor_a_pin_nor_the_edge() {
        let dice = &mut Xoshiro256PlusPlus::seed_from_u64(1);
        let mut lettering = Lettering::new(803.0, 401.0);
        let mut taken = vec![Area::centred(Point::default(), 200.0, 100.0)];
        lettering.cover(taken[0], Cover::Pin);
        for _ in 0..500 {
            let spot = Point { x: dice.random_range(-500.0..500.0), y: dice.random_range(-300.0..300.0) };
            let width = dice.random_range(20.0..120.0);
            if lettering.place(&[spot], (width, 12.0), 0.0, Cover::Nothing).is_some() {
                let name = Area::centred(spot, width, 12.0);
                assert!(!taken.iter().any(|other| other.meets(name)));
                assert!(name.low.x > -401.5 && name.high.x < 401.5 && name.low.y > -200.5 && name.high.y < 200.5);
                taken.push(name);
            }
        }
        assert!(taken.len() > 50);
        assert!(lettering.place(&[Point::default()], (40.0, 12.0), 0.0, Cover::Pin).is_some());
    }
}
