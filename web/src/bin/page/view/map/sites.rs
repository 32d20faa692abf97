//! Where a day's places lie on the map's sheet, and what is under the pointer.

use fieldday::{Day, LocationIndex, Position, TaskIndex, TechnicianIndex};
use fieldday_web::board::{Board, Selection};
use fieldday_web::camera::{Camera, Point};

/// How near the pointer must come to a pin, in pixels.
const REACH: f64 = 10.0;

#[derive(Default, PartialEq)]
pub(crate) struct Sites {
    /// By location; `None` for one that has no position, or that nothing in the day uses.
    points: Vec<Option<Point>>,
    pub(super) is_earth: bool,
}

impl Sites {
    /// `None` for a day without coordinates. Matrices allow both kinds in one day; the map shows the commoner.
    pub(crate) fn new(day: &Day) -> Option<Self> {
        let mut positions = vec![None; day.locations().len()];
        let bases = day.technicians().iter().flat_map(|who| [who.start, who.end]).flatten();
        for location in day.tasks().iter().map(|task| task.location).chain(bases) {
            positions[location.0] = day[location].position;
        }
        let on_earth = |position: &Position| matches!(position, Position::Earth { .. });
        let known = positions.iter().flatten().count();
        let is_earth = 2 * positions.iter().flatten().filter(|position| on_earth(position)).count() >= known;
        let point = |position: Option<Position>| {
            position.filter(|position| on_earth(position) == is_earth).map(Point::on_sheet)
        };
        (known > 0).then(|| Self { points: positions.into_iter().map(point).collect(), is_earth })
    }

    pub(super) fn all(&self) -> impl Iterator<Item = Point> {
        self.points.iter().flatten().copied()
    }

    pub(super) fn of(&self, location: LocationIndex) -> Option<Point> {
        *self.points.get(location.0)?
    }

    /// A technician's start, tasks and end.
    pub(super) fn route(&self, board: &Board, technician: TechnicianIndex) -> Vec<Point> {
        let (day, who) = (&board.day, &board.day[technician]);
        let stops = board.tasks_of(technician).iter().map(|&task| day[task].location);
        who.start.into_iter().chain(stops).chain(who.end).filter_map(|location| self.of(location)).collect()
    }

    /// Everything on the pin nearest to a pixel, planned tasks first.
    pub(super) fn under(&self, board: &Board, camera: Camera, pixel: Point) -> Vec<Selection> {
        let near =
            self.all().map(|point| (camera.pixel(point).distance(pixel), point)).filter(|&(far, _)| far <= REACH);
        let Some((_, nearest)) = near.min_by(|one, other| one.0.total_cmp(&other.0)) else { return Vec::new() };
        let (day, is_here) = (&board.day, |location| self.of(location) == Some(nearest));
        let mut tasks: Vec<_> =
            (0..day.tasks().len()).map(TaskIndex).filter(|&task| is_here(day[task].location)).collect();
        tasks.sort_by_key(|&task| board.slot(task).is_none());
        let crew = board.technicians().filter(|&who| [day[who].start, day[who].end].into_iter().flatten().any(is_here));
        tasks.into_iter().map(Selection::Task).chain(crew.map(Selection::Technician)).collect()
    }
}
