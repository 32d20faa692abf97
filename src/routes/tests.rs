use serde_json::json;

use super::forced::ForcedRoute;
use super::insertion::{Insertion, Merit, Segments};
use super::step::RouteState;
use super::test_days::{mixed_day, problem_of};
use super::timer::RouteTimer;
use crate::model::{Duration, Schedule, TechnicianIndex, Time};
use crate::problem::{Job, JobId, Problem, Shift, instant};
use crate::report::Plan;

/// Calls `test` with each shift of some days, a route that works for it, and that route's value.
fn for_each_route(mut test: impl FnMut(&Problem, usize, &[JobId], f64)) {
    for seed in 0..90 {
        let problem = mixed_day(seed, 24, seed % 2 == 0, false);
        for (shift, &Shift { class, .. }) in problem.shifts.iter().enumerate() {
            let (mut jobs, mut route) = (problem.list.by_class[class].clone(), Vec::new());
            jobs.sort_by_key(|&id| problem.job(id).starts.first);
            for id in jobs.into_iter().skip(shift % 2).step_by(2) {
                route.extend(value_of(&problem, shift, &[&route[..], &[id]].concat()).map(|_| id));
            }
            test(&problem, shift, &route, value_of(&problem, shift, &route).unwrap());
        }
    }
}

fn faults(problem: &Problem, schedule: &Schedule) -> Vec<crate::Fault> {
    let plan = crate::write_plan(&Plan::new(problem.day(), schedule, None));
    crate::check(problem.day(), &crate::read_plan(plan.as_bytes()).unwrap()).faults
}

fn value_of(problem: &Problem, shift: usize, jobs: &[JobId]) -> Option<f64> {
    RouteTimer::default().value(problem.class_of(shift), jobs.iter().map(|&id| problem.job(id)))
}

#[test]
fn screening_misses_no_insertion_and_underrates_none() {
    let mut found = [0; 3];
    for_each_route(|problem, shift, jobs, value| {
        let route = Segments::new(problem, shift, jobs.to_vec(), value, |_| false);
        for &id in problem.list.by_class[problem.shifts[shift].class].iter().filter(|id| !jobs.contains(id)) {
            let mut listed: Vec<_> = route.positions(id, 0).flat_map(|at| route.insertions_at(id, at)).collect();
            listed.extend((0..=jobs.len()).flat_map(|position| route.evictions_elsewhere(id, position)));
            for position in 0..=jobs.len() {
                let elsewhere = (0..jobs.len()).filter(|&at| at != position && at + 1 != position).map(|at| at..at + 1);
                for evicted in (position..=jobs.len()).map(|next| position..next).chain(elsewhere) {
                    let tried =
                        Insertion { shift, job: id, position, evicted, merit: Merit { protected: 0, gain: 0.0 } };
                    let Some(after) = value_of(problem, shift, &Vec::from_iter(tried.apply(jobs))) else { continue };
                    let same = listed.iter().find(|it| it.position == position && it.evicted == tried.evicted).unwrap();
                    let visits = route.jobs_after(same).into_iter().map(|job| (job, 0));
                    assert_eq!(route.usage(same), RouteState::of_route(route.class, visits).usage);
                    let required = route.evicted(same).filter(|&task| problem.required[task]);
                    assert_eq!(-same.merit.protected, required.count() as i64);
                    assert!(same.merit.gain >= after - value - 1e-9, "{same:?} gains {}", after - value);
                    found[usize::from(!same.evicted.is_empty()) + usize::from(same.evicted.start != position)] += 1;
                }
            }
        }
    });
    assert!(found.iter().all(|&count| count > 100), "{found:?}");
}

#[test]
fn a_relaxed_class_drives_every_route_of_either_for_no_less() {
    for_each_route(|problem, shift, jobs, value| {
        for (index, other) in problem.classes.iter().enumerate() {
            let class = problem.class_of(shift).clone().relaxed(other.clone());
            let relaxed = |job: &Job| job.relaxed(problem.job_id(index, job.task()).map_or(job, |id| problem.job(id)));
            let jobs: Vec<Job> = jobs.iter().map(|&id| relaxed(problem.job(id))).collect();
            assert!(RouteTimer::default().value(&class, &jobs).unwrap() >= value - 1e-9);
        }
    });
}

#[test]
fn a_route_is_worth_what_the_report_says_and_forcing_it_gives_the_same_times() {
    for_each_route(|problem, shift, jobs, value| {
        let mut routes = vec![Vec::new(); problem.shifts.len()];
        routes[shift] = jobs.to_vec();
        let (score, schedule) = problem.time_plan(&routes, &[]).unwrap();
        let reported = Plan::new(problem.day(), &schedule, None).objective;
        let objectives = [score.objective, problem.score_of(&schedule).objective, reported];
        assert!(
            objectives.iter().all(|objective| (objective - problem.idle.objective - value).abs() < 1e-6),
            "{objectives:?}, not {value}"
        );
        assert_eq!(faults(problem, &schedule), []);
        // A forced route takes its breaks by a rule of thumb, and so may be later with them. It never sets out late.
        for route in schedule.routes.iter().filter(|it| it.breaks.is_empty() && !problem.class_of(shift).counts_duty())
        {
            assert_eq!(route.technician, TechnicianIndex(shift + 1));
            let start = |at: usize, arrival| problem.job(jobs[at]).starts.earliest_from(instant(arrival)).unwrap();
            let time = |at, arrival| Time(start(at, arrival).into());
            let forced = ForcedRoute::new(problem.day(), route.shift(), &route.visits, time);
            assert_eq!((&forced.route, forced.overrun), (route, Duration(0)));
        }
    });
}

#[test]
fn no_first_start_gives_a_cheaper_timing_than_the_one_chosen() {
    let mut delayed = 0;
    for_each_route(|problem, shift, jobs, value| {
        let (class, mut timer) = (problem.class_of(shift), RouteTimer::default());
        let Some(first) = jobs.first().map(|&id| problem.job(id)).filter(|_| class.counts_duty()) else { return };
        let mut value_from = |start| {
            let first = first.within(start, start)?;
            timer.value(class, [&first].into_iter().chain(jobs[1..].iter().map(|&id| problem.job(id))))
        };
        let values: Vec<f64> =
            (first.starts.first..=first.starts.last).step_by(7).filter_map(&mut value_from).collect();
        assert!(values.iter().all(|&other| other <= value + 1e-9), "{value} is beaten");
        delayed += usize::from(values.first().is_some_and(|&earliest| earliest < value - 1e-6));
    });
    assert!(delayed > 20, "{delayed}");
}

#[test]
fn linked_routes_shift_together_to_save_waiting() {
    let task = |id: &str, from: &str, to: &str| json!({"id": id, "location": "here", "duration": "1h", "start_windows": [[from, to]]});
    let who = |id: &str, rate: u32| json!({"id": id, "hours": [["08:00", "18:00"]], "cost_per_hour": rate});
    // Ann and Bob each wait after the lift, and Cal waits before it. Only both of them together outweigh him.
    let problem = problem_of(json!({
        "locations": [{"id": "here", "x": 0, "y": 0}], "technicians": [who("ann", 20), who("bob", 20), who("cal", 30)],
        "tasks": [
            task("lift a", "08:00", "12:00"), task("lift b", "08:00", "12:00"), task("lift c", "08:00", "12:00"),
            task("a", "14:00", "14:00"), task("b", "12:00", "12:00"), task("c", "08:00", "08:00"),
        ],
        "together": [["lift a", "lift b", "lift c"]],
    }));
    let route = |(shift, tasks): (usize, [usize; 2])| {
        tasks.map(|task| problem.job_id(problem.shifts[shift].class, task).unwrap())
    };
    let routes: Vec<_> = [[0, 3], [1, 4], [5, 2]].into_iter().enumerate().map(route).map(Vec::from).collect();
    let (score, schedule) = problem.time_plan(&routes, &[]).unwrap();
    assert_eq!(schedule.routes[0].visits[0].start, Time(11 * 3600));
    assert!((score.objective - (6000.0 - 4.0 * 20.0 - 2.0 * 20.0 - 4.0 * 30.0)).abs() < 1e-9);
}
