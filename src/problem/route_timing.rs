//! The best times for one route, under every rule that concerns one technician.

use super::{BreakSet, Class, Job, Secs, Usage};

/// One way of getting through a route's first visits. There are several only where breaks give a choice.
#[derive(Clone, Copy, Debug, Default)]
struct Way {
    start: Secs,
    end: Secs,
    taken: BreakSet,
    lateness: f64,
    previous: usize,
}

impl Way {
    fn is_as_good_as(&self, other: &Way) -> bool {
        self.end <= other.end && self.lateness <= other.lateness && other.taken & !self.taken == 0
    }
}

/// Times routes one after another, keeping its memory between them.
#[derive(Clone, Debug, Default)]
pub(crate) struct RouteTimer {
    /// The ways of each visit in turn, after one for leaving home.
    ways: Vec<Way>,
    /// Positions in `ways` of the best timing of the last route timed, from home on.
    best: Vec<usize>,
}

impl RouteTimer {
    /// What the route adds to the objective at its best, or `None` if it breaks a rule.
    /// Each visit is a job, and a time before which it may not start.
    pub(crate) fn time<'a>(&mut self, class: &Class, visits: impl IntoIterator<Item = (&'a Job, Secs)>) -> Option<f64> {
        self.best.clear();
        self.ways.clear();
        self.ways.push(Way { start: class.leave_from, end: class.leave_from, ..Way::default() });
        let (mut here, mut value, mut usage, mut latest) = (class.start, 0.0, Usage::default(), 0..1);
        for (job, release) in visits {
            let drive = class.legs.time(here, job.place);
            for previous in latest.clone() {
                let from = self.ways[previous];
                class.breaks.each_way(from.taken, from.end, drive, &mut |taken, arrival| {
                    let Some(start) = job.starts.earliest_from(arrival.max(release)) else { return };
                    let lateness = from.lateness + job.lateness_cost(start);
                    let way = Way { start, end: start + job.duration, taken, lateness, previous };
                    if way.end <= class.breaks.free_by(taken) {
                        self.keep(way, latest.end);
                    }
                });
            }
            latest = latest.end..self.ways.len();
            if latest.is_empty() {
                return None;
            }
            value += job.gain - class.legs.cost(here, job.place);
            usage = usage + class.legs.usage(here, job.place) + job.usage();
            here = job.place;
        }
        if usage.tasks == 0 {
            return Some(0.0);
        }
        usage = usage + class.legs.usage(here, class.end);
        if !usage.within(class.limits) {
            return None;
        }
        let drive = class.legs.time(here, class.end);
        let (cost, last) = latest
            .map(|index| (&self.ways[index], index))
            .filter(|(way, _)| class.breaks.can_finish(way.taken, way.end, drive, class.back_by))
            .map(|(way, index)| (way.lateness + class.route_cost(way.end + drive, usage), index))
            .min_by(|a, b| a.0.total_cmp(&b.0))?;
        self.best.extend(std::iter::successors(Some(last), |&index| (index > 0).then(|| self.ways[index].previous)));
        self.best.reverse();
        Some(value - class.legs.cost(here, class.end) - cost)
    }

    /// Adds a way to those from position `first` on, of which none is as good as another.
    fn keep(&mut self, way: Way, first: usize) {
        if self.ways[first..].iter().any(|kept| kept.is_as_good_as(&way)) {
            return;
        }
        for index in (first..self.ways.len()).rev() {
            if way.is_as_good_as(&self.ways[index]) {
                self.ways.remove(index);
            }
        }
        self.ways.push(way);
    }

    /// When each visit of the last route timed starts.
    pub(crate) fn starts(&self) -> impl Iterator<Item = Secs> {
        self.best.iter().skip(1).map(|&index| self.ways[index].start)
    }

    /// When each break of the last route timed starts, in the order of the technician's list.
    pub(crate) fn break_starts(&self, class: &Class) -> Vec<Secs> {
        let mut starts = vec![0; if self.best.is_empty() { 0 } else { class.breaks.rests().len() }];
        let home = Way { start: class.back_by, taken: class.breaks.all(), ..Way::default() };
        let ways = || self.best.iter().map(|&index| &self.ways[index]);
        for (from, to) in ways().zip(ways().skip(1).chain([&home])) {
            let placed = class.breaks.place(from.taken, to.taken, from.end, to.start, &mut starts);
            debug_assert!(placed, "timing left room for these breaks");
        }
        starts
    }
}
