//! The strip of days.

use std::fmt;

use super::Load;
use crate::board::Board;
use crate::words::{brief_day, count, day_title, rough_duration, whole};

/// A day in the strip, or all of them. It displays as all that it shows, in words.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Tile {
    /// `Thu 4 Mar`, or `All days`.
    pub name: String,
    /// The same where there is little room: `Th 4`.
    pub brief_name: String,
    /// That of all its shifts.
    pub load: Load,
    /// The tasks whose promise or deadline is missed, those left out included.
    pub missed: usize,
    /// Whether the time now lies on it.
    pub is_today: bool,
}

impl Tile {
    /// Whether nobody works then.
    pub fn is_closed(&self) -> bool {
        self.load.hours.0 == 0 && self.load.tasks == 0
    }
}

impl fmt::Display for Tile {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}{}: ", self.name, if self.is_today { ", today" } else { "" })?;
        if self.is_closed() {
            out.write_str("nobody works")?;
        } else {
            let (tasks, driving) = (count(self.load.tasks, "task"), rough_duration(self.load.driving));
            write!(out, "{tasks}, {} full, {driving} of driving", self.load.share())?;
        }
        match self.missed {
            0 => Ok(()),
            1 => out.write_str(", 1 promise or deadline missed"),
            many => write!(out, ", {} promises or deadlines missed", whole(many)),
        }
    }
}

/// That of all days, and then one for each day.
pub fn tiles(board: &Board) -> Vec<Tile> {
    let tile = |day: Option<u32>| Tile {
        name: day.map_or_else(|| "All days".to_owned(), |day| day_title(&board.day, day)),
        brief_name: day.map_or_else(|| "All".to_owned(), |day| brief_day(&board.day, day)),
        load: Load::of(board, board.on(day).shifts()),
        missed: 0,
        is_today: board.scenario.now().is_some_and(|now| Some(now.day()) == day),
    };
    let mut tiles: Vec<_> = [None].into_iter().chain((0..board.day.day_count()).map(Some)).map(tile).collect();
    for task in board.missed() {
        tiles[0].missed += 1;
        if let Some(tile) = board.day_missed(task).and_then(|day| tiles.get_mut(day as usize + 1)) {
            tile.missed += 1;
        }
    }
    tiles
}
