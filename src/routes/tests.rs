use super::forced::ForcedRoute;
use super::insertion::{Insertion, Merit, Segments};
use super::step::RouteState;
use super::test_days::mixed_day;
use super::timer::RouteTimer;
use crate::model::{Duration, TechnicianIndex, Time};
use crate::problem::{Job, JobId, Problem, Shift, instant};
use crate::report::Plan;

/// Calls `test` with each shift of some days, a route that works for it, and that route's value.
fn for_each_route(mut test: impl FnMut(&Problem, usize, &[JobId], f64)) {
    for seed in 0..60 {
        let problem = mixed_day(seed, 24, seed % 2 == 0, false);
        for (shift, &Shift { class, .. }) in problem.shifts.iter().enumerate() {
            let (mut jobs, mut route) = (problem.class_jobs[class].clone(), Vec::new());
            jobs.sort_by_key(|&id| problem.job(id).starts.first);
            for id in jobs.into_iter().skip(shift % 2).step_by(2) {
                route.extend(value_of(&problem, shift, &[&route[..], &[id]].concat()).map(|_| id));
            }
            test(&problem, shift, &route, value_of(&problem, shift, &route).unwrap());
        }
    }
}

fn value_of(problem: &Problem, shift: usize, jobs: &[JobId]) -> Option<f64> {
    RouteTimer::default().value(problem.class_of(shift), jobs.iter().map(|&id| problem.job(id)))
}

#[test]
fn screening_misses_no_insertion_and_underrates_none() {
    let mut found = [0; 3];
    for_each_route(|problem, shift, jobs, value| {
        let route = Segments::new(problem, shift, jobs.to_vec(), value, |_| false);
        for &id in problem.class_jobs[problem.shifts[shift].class].iter().filter(|id| !jobs.contains(id)) {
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
        assert!(objectives.iter().all(|objective| (objective - value).abs() < 1e-6), "{objectives:?}, not {value}");
        // A forced route takes its breaks by a rule of thumb, and so may be later with them.
        for route in schedule.routes.iter().filter(|route| route.breaks.is_empty()) {
            assert_eq!(route.technician, TechnicianIndex(shift + 1));
            let start = |at: usize, arrival| problem.job(jobs[at]).starts.earliest_from(instant(arrival)).unwrap();
            let time = |at, arrival| Time(start(at, arrival).into());
            let forced = ForcedRoute::new(problem.day(), route.technician, &route.visits, time);
            assert_eq!((&forced.route, forced.overrun), (route, Duration(0)));
        }
    });
}
