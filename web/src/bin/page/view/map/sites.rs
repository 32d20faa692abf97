//! Where a day's places lie on the map's sheet, and what is under the pointer.

use fieldday::{Day, LocationIndex, Position, ShiftIndex};
use fieldday_web::board::{Board, Selection, Shown};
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
        let bases = day.shifts().flat_map(|shift| [day[shift].start, day[shift].end]).flatten();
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

    /// Those of the tasks and bases that are on screen.
    pub(super) fn shown(&self, shown: Shown) -> impl Iterator<Item = Point> {
        let (board, mut is_shown) = (shown.board, vec![false; shown.board.day.locations().len()]);
        let visited = shown.shifts().flat_map(|shift| board.tasks_of(shift));
        let tasks = visited.chain(shown.left_out()).map(|&task| board.day[task].location);
        tasks.chain(board.technicians().flat_map(|who| shown.bases_of(who))).for_each(|place| is_shown[place.0] = true);
        self.points.iter().zip(is_shown).filter_map(|(&point, is_shown)| point.filter(|_| is_shown))
    }

    pub(super) fn of(&self, location: LocationIndex) -> Option<Point> {
        *self.points.get(location.0)?
    }

    /// A shift's start, tasks and end.
    pub(super) fn route(&self, board: &Board, shift: ShiftIndex) -> Vec<Point> {
        let (day, who) = (&board.day, &board.day[shift]);
        let stops = board.tasks_of(shift).iter().map(|&task| day[task].location);
        who.start.into_iter().chain(stops).chain(who.end).filter_map(|location| self.of(location)).collect()
    }

    /// Everything on the pin nearest to a pixel, planned tasks first.
    pub(super) fn under(&self, shown: Shown, camera: Camera, pixel: Point) -> Vec<Selection> {
        let near = self
            .shown(shown)
            .map(|point| (camera.pixel(point).distance(pixel), point))
            .filter(|&(far, _)| far <= REACH);
        let Some((_, nearest)) = near.min_by(|one, other| one.0.total_cmp(&other.0)) else { return Vec::new() };
        let board = shown.board;
        let (day, is_here) = (&board.day, |location| self.of(location) == Some(nearest));
        let mut tasks: Vec<_> =
            board.tasks().filter(|&task| is_here(day[task].location) && shown.has_task(task)).collect();
        tasks.sort_by_key(|&task| board.slot(task).is_none());
        let crew = board.technicians().filter(|&who| shown.bases_of(who).into_iter().any(is_here));
        tasks.into_iter().map(Selection::Task).chain(crew.map(Selection::Technician)).collect()
    }
}
