//! Fills a day's matrices from roads.

use super::Roads;
use super::routing::{Cost, Graph, Shortcuts};
use crate::geo::travel::{FAR_METRES, Survey};
use crate::geo::{GeoError, Measured, Mode, Progress, Stage};
use crate::model::Day;

impl Roads {
    /// Gives the day with matrices for each profile in use, by the fastest ways; and the roads that are worth keeping
    /// with it, which are all of them unless they are very many.
    ///
    /// # Errors
    ///
    /// Refuses a day without coordinates, and a mode that has no road here.
    pub fn measure(&self, day: &Day, progress: &mut dyn FnMut(Progress)) -> Result<(Measured, Self), GeoError> {
        let mut survey = Survey::new(day)?;
        let (sites, modes) = (survey.sites.clone(), survey.modes.clone());
        let mut is_needed = vec![false; self.stretches.len()];
        let mut report = |rows: usize| {
            progress(Progress {
                stage: Stage::Measuring,
                share: rows as f64 / (modes.len() * sites.len()).max(1) as f64,
            });
        };
        report(0);
        for (done, &mode) in modes.iter().enumerate() {
            let graph = Graph::new(self, mode, &sites)?;
            let mut shortcuts = Shortcuts::new(&graph);
            for (from, stop) in graph.stops.iter().enumerate() {
                survey.record_gap(mode, from, stop.gap_metres);
                is_needed[stop.stretch as usize] = true;
                for (to, cost) in shortcuts.row(from).enumerate() {
                    let gaps = [stop.gap_metres, graph.stops[to].gap_metres];
                    if let Some(leg) = cost.map(|cost| leg(mode, cost, gaps, || sites[from].metres_to(sites[to]))) {
                        survey.record(mode, from, to, leg);
                    }
                }
                report(done * sites.len() + from + 1);
            }
            shortcuts.into_used_links().for_each(|link| is_needed[graph.stretch_of(link) as usize] = true);
        }
        Ok((survey.finish("the rest of the way is estimated"), self.thinned(&is_needed, &sites)))
    }
}

/// The seconds and metres from door to door. The way from a door to its road counts only where it is long.
fn leg(mode: Mode, on_roads: Cost, gaps: [f64; 2], straight_metres: impl Fn() -> f64) -> (f64, f64) {
    let off_roads: f64 = gaps.iter().filter(|&&gap| gap > FAR_METRES).sum();
    // Two sites that meet the roads at one point, or are nearer to each other than to them, need no road.
    if on_roads == Cost::default() || off_roads > 0.0 && straight_metres() < off_roads {
        return mode.estimate(straight_metres());
    }
    let ((seconds, metres), (more_seconds, more_metres)) = (on_roads.seconds_and_metres(), mode.estimate(off_roads));
    (seconds + more_seconds, metres + more_metres)
}
