use std::sync::Arc;

use serde_json::json;

use super::Search;
use super::anneal::{Annealing, Temperature, TimeBudget};
use super::random::Blinker;
use super::state::{Snapshot, Solution};
use super::tuning::TUNING;
use crate::model::Schedule;
use crate::problem::{Problem, Score, instant};
use crate::routes::{RouteTimer, Segments, mixed_day, mixed_week, problem_of};

/// Calls `look` with the solution after each of some batches of moves.
fn anneal(problem: &Problem, seed: u64, batches: usize, mut look: impl FnMut(&mut Solution)) {
    let mut annealing = Annealing::new(problem, seed);
    assert!(annealing.construct(problem, u64::MAX, true));
    for _ in 0..batches {
        annealing.run(problem, Temperature { value: 50.0, route_bonus: 20.0, visit_bonus: 5.0 }, 0.0);
        look(&mut annealing.solution);
    }
}

fn stated(problem: &Problem, schedule: &Schedule) -> crate::StatedPlan {
    crate::read_plan(crate::write_plan(&crate::Plan::new(problem.day(), schedule, None)).as_bytes()).unwrap()
}

fn solve(search: &mut Search, steps: u32) -> Option<(Score, Schedule)> {
    let budgets = (0..steps).map(|step| TimeBudget {
        progress: f64::from(step) / f64::from(steps),
        seconds: 0.1,
        share_of_day: 1.0,
    });
    budgets.filter_map(|budget| search.step(budget)).last()
}

#[test]
fn the_caches_time_and_value_every_solution_as_the_shared_timer_does() {
    for seed in 0..40 {
        let (has_breaks, has_links) = (seed % 2 > 0, seed % 4 > 1);
        let problem = mixed_day(seed, 24, has_breaks, has_links);
        anneal(&problem, seed, 60, |solution| {
            let (score, schedule) = Snapshot::of_solution(solution).to_schedule(&problem).expect("a valid plan");
            assert!(!score.beats(solution.score) && !solution.score.beats(score), "seed {seed}");
            if problem.classes.iter().any(|class| class.counts_duty()) {
                let (retimed, schedule) = problem.retime(&schedule).expect("its own times hold");
                let verdict = crate::check(problem.day(), &stated(&problem, &schedule));
                assert!(
                    verdict.faults.is_empty() && (verdict.objective - retimed.objective).abs() < 1e-6,
                    "seed {seed}"
                );
                return assert!(!score.beats(retimed), "seed {seed}");
            }
            // Where a break may go on several legs at no cost, only linked visits need the same starts.
            let mut compared = schedule.visits().filter(|it| !has_breaks || problem.links.is_linked(it.task.0));
            assert!(compared.all(|it| solution.visit(it.task.0).unwrap().0 == instant(it.start)));
            drop(compared);
            // Only with both is there more than one earliest timing, and then it depends on the order of the changes.
            if !(has_breaks && has_links) {
                assert_eq!(problem.time_plan(&problem.routes_of(&schedule), &[]).unwrap().1, schedule, "seed {seed}");
            }
        });
    }
}

#[test]
fn the_pools_and_faces_of_a_week_are_counted_as_the_checker_counts_them() {
    for seed in 0..18 {
        let problem = mixed_week(seed, 36, seed % 2 > 0, seed % 4 > 1);
        anneal(&problem, seed, 25, |solution| {
            let (score, schedule) = Snapshot::of_solution(solution).to_schedule(&problem).expect("a valid plan");
            assert!((score.objective - solution.score.objective).abs() < 1e-6, "seed {seed}");
            let (retimed, schedule) = problem.retime(&schedule).expect("its own times hold");
            let verdict = crate::check(problem.day(), &stated(&problem, &schedule));
            assert_eq!(verdict.faults, [], "seed {seed}");
            assert!((verdict.objective - retimed.objective).abs() < 1e-6 && !score.beats(retimed), "seed {seed}");
        });
    }
}

#[test]
fn a_customer_goes_to_another_person_although_no_visit_alone_would_pay_for_the_new_face() {
    let days = 0..10;
    let shifts = Vec::from_iter(days.clone().map(|day| json!({"day": day})));
    let carer = |id: &str| json!({"id": id, "start": id, "end": id, "hours": [["08:00", "12:00"]], "shifts": shifts});
    let visit = |day: u32| {
        let hours = [day * 86_400, (day + 1) * 86_400];
        json!({"id": day.to_string(), "location": "client", "duration": "1h", "windows": [hours]})
    };
    let problem = problem_of(json!({
        "locations": [{"id": "far", "x": 9, "y": 0}, {"id": "near", "x": 8, "y": 0}, {"id": "client", "x": 0, "y": 0}],
        "technicians": [carer("far"), carer("near")], "tasks": Vec::from_iter(days.clone().map(visit)),
        "continuity": [{"tasks": Vec::from_iter(days.map(|day| day.to_string())), "cost": 5000}],
    }));
    let routes = Vec::from_iter(
        (0..20).map(|shift| Vec::from_iter((shift < 10).then(|| problem.job_id(shift, shift).unwrap()))),
    );
    let (score, schedule) = problem.time_plan(&routes, &[]).unwrap();
    let mut annealing = Annealing::new(&problem, 0);
    annealing.go_to(&problem, &Snapshot::of_schedule(&problem, score, &schedule));
    (0..10).for_each(|_| annealing.run(&problem, Temperature { value: 0.0, route_bonus: 0.0, visit_bonus: 0.0 }, 1.0));
    let (_, schedule) = annealing.best.to_schedule(&problem).unwrap();
    assert_eq!(Vec::from_iter(schedule.routes.iter().map(|route| route.technician.0)), [1; 10]);
}

#[test]
fn the_caches_find_the_best_of_the_shared_insertions_and_miss_none() {
    let mut fits = 0;
    for (seed, has_breaks) in (0..40).map(|seed| (seed, seed % 2 > 0)) {
        let problem = mixed_day(seed, 24, has_breaks, false);
        anneal(&problem, seed, 10, |solution| {
            for (id, job) in Vec::from_iter((0..).zip(&problem.list.jobs).filter(|(_, job)| !solution.has(job.task())))
            {
                let (index, shift) = (solution.routes_of(job.class()).start, problem.classes[job.class()].shifts[0]);
                let slot = solution.best_slot(&problem, id, index, &mut Blinker::default());
                let jobs = solution.routes[index].visits().iter().map(|stop| stop.job).collect();
                let route = Segments::new(&problem, shift, jobs, solution.routes[index].summary.value, |_| false);
                let values =
                    route.insertions(id).map(|it| RouteTimer::default().value(route.class, route.jobs_after(&it)));
                let best = values.flatten().reduce(f64::max).map(|value| value - route.value);
                let is_estimate =
                    has_breaks || (route.class.counts_duty() && problem.list.jobs.iter().any(|it| it.late_rate > 0.0));
                assert!(slot.is_some() == best.is_some() || (is_estimate && slot.is_some()), "seed {seed}");
                // A stop that is a shortcut can make later ones less late, which the caches do not count.
                let (error, may_shorten) = (slot.zip(best).map_or(0.0, |it| it.1 - it.0.gain), job.duration == 0);
                assert!(
                    is_estimate || (error > -1e-6 && (error < 1e-6 || may_shorten || !route.class.legs.is_estimate))
                );
                fits += usize::from(best.is_some());
            }
        });
    }
    assert!(fits > 500, "{fits}");
}

#[test]
fn a_seed_gives_the_same_plan_again() {
    let problem = mixed_day(1, 60, true, true);
    let [one, again] = [7, 7].map(|seed| solve(&mut Search::new(Arc::clone(&problem), seed), 3).unwrap());
    assert_eq!(one, again);
}

#[test]
fn worthless_stops_are_made_where_they_are_the_only_way_there_and_back() {
    let ring: Vec<Vec<_>> =
        (0..4).map(|from| (0..4).map(|to| (to == (from + 1) % 4).then_some(60)).collect()).collect();
    let task = |id: &str, value: u32| json!({"id": id, "location": id, "duration": "10m", "value": value});
    let problem = problem_of(json!({
        "locations": [{"id": "home"}, {"id": "a"}, {"id": "b"}, {"id": "c"}], "travel": {"car": {"durations": ring}},
        "technicians": [{"id": "t", "start": "home", "end": "home", "hours": [["08:00", "12:00"]]}],
        "tasks": [task("a", 0), task("b", 100), task("c", 0)],
    }));
    assert_eq!(solve(&mut Search::new(problem, 0), 2).unwrap().0.objective, 96.0);
}

#[test]
fn on_a_large_day_a_task_stays_out_if_nobody_can_do_the_one_that_it_needs() {
    let count = TUNING.few_visits + 10;
    let task = |id: usize| json!({"id": id.to_string(), "location": "here", "duration": "1m"});
    let mut tasks: Vec<_> = (0..count).map(task).collect();
    tasks[count - 1]["skills"] = json!({"rare": 1});
    let technician = |id: usize| json!({"id": id.to_string(), "start": "here", "hours": [["08:00", "12:00"]]});
    let problem = problem_of(json!({
        "locations": [{"id": "here", "x": 0, "y": 0}], "tasks": tasks,
        "technicians": Vec::from_iter((0..=TUNING.few_routes).map(technician)),
        "precedences": [{"first": (count - 1).to_string(), "then": "0"}],
    }));
    anneal(&problem, 0, 100, |solution| assert!(!solution.has(0)));
}

#[test]
fn an_offered_plan_is_improved_and_never_given_back() {
    let problem = mixed_day(2, 60, true, true);
    let (score, schedule) = solve(&mut Search::new(Arc::clone(&problem), 0), 1).unwrap();
    let mut search = Search::new(Arc::clone(&problem), 1);
    search.offer(score, &schedule);
    let (better, schedule) = solve(&mut search, 5).unwrap();
    assert!(better.beats(score));
    assert!(!search.take_routes().is_empty() && search.take_routes().is_empty());

    let mut late = Search::new(problem, 2);
    late.offer(better, &schedule);
    assert!(solve(&mut late, 1).is_none_or(|(score, _)| score.beats(better)));
}
