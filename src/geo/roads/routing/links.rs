//! Directed links between numbered vertices.

use std::ops::Add;

/// Private roads are entered and left as seldom as can be. Then time decides, and distance breaks ties.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::geo::roads) struct Cost {
    pub(super) private_entrances: u32,
    pub(super) milliseconds: u32,
    pub(super) decimetres: u32,
}

impl Cost {
    pub(in crate::geo::roads) fn seconds_and_metres(self) -> (f64, f64) {
        (f64::from(self.milliseconds) / 1000.0, f64::from(self.decimetres) / 10.0)
    }
}

impl Add for Cost {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            private_entrances: self.private_entrances + other.private_entrances,
            milliseconds: self.milliseconds.saturating_add(other.milliseconds),
            decimetres: self.decimetres.saturating_add(other.decimetres),
        }
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub(in crate::geo::roads) struct Link {
    pub(super) from: u32,
    pub(super) to: u32,
    pub(super) cost: Cost,
}

/// Links by the vertex that they leave, each with a number that its maker knows it by.
pub(super) struct Exits {
    /// Those of vertex `v` are from entry `v` to entry `v + 1`.
    starts: Vec<u32>,
    links: Vec<(Link, u32)>,
}

impl Exits {
    pub(super) fn new(vertices: usize, numbered: impl Iterator<Item = (Link, u32)> + Clone) -> Self {
        let mut starts = vec![0; vertices + 1];
        numbered.clone().for_each(|(link, _)| starts[link.from as usize] += 1);
        (1..=vertices).for_each(|vertex| starts[vertex] += starts[vertex - 1]);
        let mut links = vec![(Link::default(), 0); starts[vertices] as usize];
        for (link, number) in numbered {
            starts[link.from as usize] -= 1;
            links[starts[link.from as usize] as usize] = (link, number);
        }
        Self { starts, links }
    }

    pub(super) fn of(&self, vertex: u32) -> &[(Link, u32)] {
        &self.links[self.starts[vertex as usize] as usize..self.starts[vertex as usize + 1] as usize]
    }
}
