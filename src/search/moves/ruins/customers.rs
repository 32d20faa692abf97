//! Ruins for continuity. A face is saved only once all of a customer's visits have left that technician, which moves
//! of a few visits on one day hardly ever bring about.

use crate::model::TechnicianIndex;
use crate::search::moves::insert::ANY_GAIN;
use crate::search::moves::mover::Mover;
use crate::search::state::Position;
use crate::search::tuning::TUNING;

impl Mover<'_> {
    pub(crate) fn change_faces(&mut self) -> bool {
        let seed = self.select_planned();
        let lists = self.problem.continuity.of_task(seed);
        let list = lists.clone().nth(self.random.below(lists.count()));
        let Some((at, list)) = self.solution.position(seed).zip(list) else { return self.remove_strings() };
        let from = self.solution.routes[at.route()].technician;
        match self.random.unit() {
            draw if draw < TUNING.face_removals => self.remove_faces(seed),
            draw if draw < TUNING.face_removals + TUNING.week_exchanges => {
                let to = self.select_successor(seed, at, list);
                from != to && self.exchange_on_every_day(at, [from, to])
            }
            _ => {
                let to = self.select_successor(seed, at, list);
                from != to && self.hand_over(list, at, [from, to])
            }
        }
    }

    /// Someone whom the customer sees already, or who passes nearby, or anyone who may do the task.
    fn select_successor(&mut self, seed: usize, at: Position, list: usize) -> TechnicianIndex {
        let (faces, known) = (self.solution.shared.faces(list), &self.problem.continuity.lists[list].known);
        if faces.len() + known.len() > 1 && self.random.hits(TUNING.familiar_successors) {
            let drawn = self.random.below(faces.len() + known.len());
            return faces.get(drawn).map_or_else(|| known[drawn - faces.len()], |face| face.0);
        }
        let near = self.random.flip().then(|| self.select_route_near(seed, at.route()));
        let route = near.flatten().unwrap_or_else(|| self.select_route_for(seed));
        self.solution.routes[route].technician
    }

    /// Lists in `scratch.handed` the visits of a list that one technician makes, each with its route and time of day.
    fn list_visits_by(&mut self, list: usize, who: TechnicianIndex) {
        let (solution, tasks) = (&*self.solution, &self.problem.continuity.lists[list].tasks);
        let visits = self.random.rotated(tasks).filter_map(|task| Some((task.0, solution.position(task.0)?)));
        let theirs =
            visits.filter(|(_, at)| solution.routes[at.route()].technician == who).take(TUNING.most_handed_over);
        self.scratch.handed.clear();
        self.scratch.handed.extend(theirs.map(|(task, at)| (task, at.route(), solution.time_of_day(at))));
        self.solution.work += 2 * tasks.len() as u64;
    }

    /// Takes out all that the seed's technician does for its customer, and the same for a few neighbours.
    fn remove_faces(&mut self, seed: usize) -> bool {
        let neighbours = self.space.neighbours(self.problem, seed, &mut self.solution.work);
        let mut task = seed;
        for _ in 0..self.random.between(1, TUNING.most_faces_removed) {
            if let Some((at, list)) = self.solution.position(task).zip(self.problem.continuity.of_task(task).next()) {
                self.list_visits_by(list, self.solution.routes[at.route()].technician);
                (0..self.scratch.handed.len()).for_each(|index| self.remove_task(self.scratch.handed[index].0));
            }
            let rank = self.random.below(neighbours.len().min(TUNING.neighbours));
            task = neighbours.get(rank).map_or(seed, |&other| other as usize);
        }
        self.finish_ruin()
    }

    /// Gives one technician's visits to a customer to another. What is in their way may go back the other way.
    fn hand_over(&mut self, list: usize, seed: Position, [from, to]: [TechnicianIndex; 2]) -> bool {
        self.list_visits_by(list, from);
        if self.random.hits(TUNING.same_time_only) {
            let time = self.solution.time_of_day(seed);
            self.scratch.handed.retain(|visit| (visit.2 - time).abs() <= TUNING.same_time);
        }
        let (evicts, swaps) = (self.random.hits(TUNING.evicting), self.random.flip());
        self.scratch.forced_into.clear();
        for index in 0..self.scratch.handed.len() {
            let (task, old, time) = self.scratch.handed[index];
            self.remove_task(task);
            let Some(new) = self.route_for(task, to, old) else { continue };
            self.scratch.forced_into.insert(0, (task, new));
            let route = &self.solution.routes[new];
            if let Some(stop) = route.visits().get(route.position_at(time) - 1).filter(|_| evicts) {
                let evicted = stop.task();
                if self.problem.continuity.of_task(evicted).all(|other| other != list) {
                    self.remove_task(evicted);
                    self.scratch.forced_into.extend(swaps.then_some((evicted, old)));
                }
            }
        }
        if self.scratch.forced_into.is_empty() || !self.finish_ruin() {
            return false;
        }
        for index in 0..self.scratch.forced_into.len() {
            let (task, route) = self.scratch.forced_into[index];
            if !self.solution.has(task) {
                self.insert(task, Some(route), ANY_GAIN);
            }
        }
        true
    }

    /// A route of this technician that may have the task, on the day of the route `like` if there is one.
    fn route_for(&mut self, task: usize, who: TechnicianIndex, like: usize) -> Option<usize> {
        let (problem, routes) = (self.problem, &self.solution.routes);
        let theirs = self.random.rotated(self.solution.routes_of_technician(who)).copied();
        let able = theirs.filter(|&route| problem.job_id(routes[route].class, task).is_some());
        able.min_by_key(|&route| routes[route].midnight != routes[like].midnight)
    }

    /// Two technicians exchange their routes from the seed's time of day on, or whole, on each day that both work.
    fn exchange_on_every_day(&mut self, seed: Position, [one, other]: [TechnicianIndex; 2]) -> bool {
        let time = (!self.random.hits(TUNING.whole_weeks)).then(|| self.solution.time_of_day(seed));
        (0..self.solution.routes_of_technician(one).len()).all(|index| {
            let (solution, routes) = (&*self.solution, &self.solution.routes);
            let own = solution.routes_of_technician(one)[index];
            let mut theirs = solution.routes_of_technician(other).iter().copied();
            let Some(theirs) = theirs.find(|&it| routes[it].midnight == routes[own].midnight) else { return true };
            let cuts = [own, theirs].map(|route| time.map_or(1, |time| routes[route].position_at(time)));
            self.exchange_from([own, theirs], cuts)
        })
    }
}
