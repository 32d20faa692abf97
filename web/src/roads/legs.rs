//! The lines that a plan's routes take along the roads.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use fieldday::geo::{Mode, Roads, Tracer};
use fieldday::{Day, LocationIndex, ShiftIndex};

use crate::board::{Board, Shown};
use crate::camera::Point;

/// Lines of earlier plans are forgotten once there are this many, since a run goes through plans without end.
const MOST_SPARE: usize = 5_000;

type Leg = (Mode, LocationIndex, LocationIndex);

/// Finds lines a few at a time, and remembers them from plan to plan.
pub struct Legs {
    roads: Arc<Roads>,
    tracer: Tracer,
    /// `None` for a leg that has no line on the roads.
    lines: HashMap<Leg, Option<Box<[Point]>>>,
    wanted: Vec<Leg>,
}

impl Legs {
    /// With no line found yet.
    pub fn new(roads: Arc<Roads>, day: &Day) -> Self {
        Self { tracer: Tracer::new(Arc::clone(&roads), day), roads, lines: HashMap::new(), wanted: Vec::new() }
    }

    /// Makes the legs on screen the ones to find.
    pub fn want(&mut self, shown: Shown) {
        let board = shown.board;
        if !self.tracer.fits(&board.day) {
            *self = Self::new(Arc::clone(&self.roads), &board.day);
        }
        let driving = shown.shifts().filter(|&shift| board.route(shift).is_some());
        let legs: HashSet<Leg> = driving.flat_map(|shift| legs(board, shift).unwrap_or_default()).collect();
        if self.lines.len() > legs.len() + MOST_SPARE {
            self.lines.retain(|leg, _| legs.contains(leg));
        }
        self.wanted = legs.into_iter().filter(|leg| !self.lines.contains_key(leg)).collect();
    }

    /// Finds one more line, unless none is wanted.
    pub fn find_one(&mut self) -> bool {
        let Some(leg @ (mode, from, to)) = self.wanted.pop() else { return false };
        let line = self.tracer.leg(mode, from, to).map(|line| line.into_iter().map(Point::on_sheet).collect());
        self.lines.insert(leg, line);
        true
    }

    /// A route on the sheet, straight where a leg has no line yet. `None` if the technician's travel knows no roads.
    pub fn route(&self, board: &Board, shift: ShiftIndex) -> Option<Vec<Point>> {
        let mut points = Vec::new();
        for leg @ (_, from, to) in legs(board, shift)? {
            match self.lines.get(&leg) {
                Some(Some(line)) => points.extend_from_slice(line),
                _ => {
                    points.extend([from, to].into_iter().filter_map(|end| board.day[end].position).map(Point::on_sheet))
                }
            }
        }
        Some(points)
    }
}

fn legs(board: &Board, shift: ShiftIndex) -> Option<Vec<Leg>> {
    let (day, mode) = (&board.day, Tracer::mode(&board.day, shift.technician)?);
    let visited = board.tasks_of(shift).iter().map(|&task| day[task].location);
    let stops: Vec<_> = day[shift].start.into_iter().chain(visited).chain(day[shift].end).collect();
    Some(stops.windows(2).filter(|ends| ends[0] != ends[1]).map(|ends| (mode, ends[0], ends[1])).collect())
}
