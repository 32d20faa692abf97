//! Roads in the page: how a project keeps them, and what the map draws of them.

mod errand;
mod kept;
mod legs;
mod streets;

pub use errand::{Errand, Finding, Source};
pub use kept::KeptRoads;
pub use legs::Legs;
pub use streets::Streets;

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use fieldday::geo::{RoadClass, Roads};
    use fieldday::{Scenario, ShiftIndex, TechnicianIndex, read_day};
    use serde_json::json;

    use super::*;
    use crate::board::Board;
    use crate::camera::Camera;

    /// Two banks 200 m apart, with a bridge 2 km to the north.
    const EXTRACT: &[u8] = include_bytes!("../../../tests/browser/fixtures/river-town.osm.pbf");
    const DAY: &[u8] = br#"{
        "format": "fieldday/1",
        "locations": [{"id": "west", "lat": 0, "lon": 0}, {"id": "east", "lat": 0, "lon": 0.0018}],
        "technicians": [{"id": "ann", "start": "west", "end": "east", "hours": [["08:00", "17:00"]]}],
        "tasks": [{"id": "boiler", "location": "east", "duration": "1h"}]
    }"#;

    #[test]
    fn kept_roads_draw_the_map_and_the_routes_of_a_measured_day() {
        let day = read_day(DAY).unwrap().day;
        let roads = Roads::read(EXTRACT, EXTRACT.len() as u64, &day, &mut |_| {}).unwrap();
        let (measured, roads) = roads.measure(&day, &mut |_| {}).unwrap();
        let roads = KeptRoads::from_attachment(&json!(KeptRoads::new("town".to_owned(), &roads))).unpack().unwrap();
        assert!(KeptRoads::from_attachment(&json!(7)).unpack().is_err());

        let (streets, ann) = (Streets::new(&roads), ShiftIndex::first(TechnicianIndex(0)));
        let (unplanned, mut legs) = (Scenario::new(measured.day), Legs::new(Arc::new(roads), &day));
        let mut project = fieldday::Project::from(unplanned.clone());
        let (revision, mut solver) =
            (project.begin_run(), unplanned.solver(Default::default(), fieldday::Seat::new(0, 1)));
        while project.scenario().plan().routes.is_empty() {
            let messages = solver.step(Default::default(), std::time::Duration::from_secs(1));
            messages.iter().for_each(|message| _ = project.receive(revision, message));
        }
        let board = Board::new(project.scenario().clone());
        let km = |legs: &Legs| {
            legs.route(&board, ann).unwrap().windows(2).map(|ends| ends[0].distance(ends[1])).sum::<f64>()
        };
        legs.want(board.on(None));
        assert_eq!(format!("{:.1}", km(&legs)), "0.2");
        assert!(legs.find_one() && !legs.find_one());
        assert_eq!(format!("{:.1}", km(&legs)), "4.2");
        assert_eq!(legs.route(&Board::new(Scenario::new(day)), ann), None);

        let camera = Camera::fitting(legs.route(&board, ann).unwrap().into_iter(), 600.0, 600.0);
        let classes = |zoom| {
            let drawn = streets.in_view(camera.zoomed(zoom, Default::default()), 600.0, 600.0);
            drawn.into_iter().map(|(class, lines)| (class, lines.len())).collect::<Vec<_>>()
        };
        assert_eq!(classes(1.0), [(RoadClass::Main, 1), (RoadClass::Street, 2), (RoadClass::Path, 1)]);
        assert_eq!(classes(0.01), [(RoadClass::Main, 1)]);
    }
}
