use std::sync::Arc;

use serde_json::{Value, json};

use super::{Decision, Route, Subproblem, plan_without_barred_visits, route_without_barred_visits};
use crate::problem::{JobId, Problem};
use crate::routes::{RouteTimer, problem_of};

/// Entry `i` of `rotas` has the days of person `i`, who is otherwise like all others. There are six equal tasks.
fn week(rotas: &[&[u32]], lists: Value) -> Arc<Problem> {
    let person = |(id, days): (usize, &&[u32])| {
        let shifts: Value = days.iter().map(|day| json!({"day": day})).collect();
        json!({"id": id.to_string(), "hours": [["08:00", "16:00"]], "shifts": shifts})
    };
    let tasks: Value = (0..6).map(|id| json!({"id": id.to_string(), "location": "here", "duration": "1h"})).collect();
    problem_of(json!({
        "locations": [{"id": "here", "x": 0, "y": 0}],
        "technicians": rotas.iter().enumerate().map(person).collect::<Value>(),
        "tasks": tasks,
        "same_technician": lists,
    }))
}

/// The people of each class.
fn people(problem: &Problem) -> Vec<Vec<usize>> {
    let person = |&shift: &usize| problem.shifts[shift].technician.0;
    problem.classes.iter().map(|class| class.shifts.iter().map(person).collect()).collect()
}

fn jobs(problem: &Problem, shift: usize, tasks: &[usize]) -> Vec<JobId> {
    tasks.iter().map(|&task| problem.job_id(problem.shifts[shift].class, task).unwrap()).collect()
}

#[test]
fn each_list_sets_one_of_any_equal_people_apart() {
    let classes = |lists| people(&week(&[&[0][..]; 5], lists));
    assert_eq!(classes(json!([["0"]])), [vec![0, 1, 2, 3, 4]]);
    assert_eq!(classes(json!([["0", "1"]])), [vec![0], vec![1, 2, 3, 4]]);
    assert_eq!(classes(json!([["0", "1"], ["1", "2"]])), [vec![0], vec![1], vec![2, 3, 4]]);
}

#[test]
fn people_who_share_only_some_shifts_are_not_equal() {
    let problem = week(&[&[0], &[0], &[0, 1], &[0, 1], &[0, 1]], json!([["0", "1"]]));
    assert_eq!(people(&problem), [vec![0], vec![1, 3, 4], vec![2], vec![2], vec![3, 4]]);
}

#[test]
fn a_shared_class_keeps_its_jobs_but_its_columns_do_no_listed_task() {
    let problem = week(&[&[0][..]; 4], json!([["0", "1"], ["2", "3"]]));
    let whole_day = Subproblem::whole_day(&problem);
    let tasks = |class| Vec::from_iter(whole_day.jobs(&problem, class).iter().map(|job| job.task()));
    assert_eq!((tasks(1).len(), tasks(2), problem.list.by_class[2].len()), (6, vec![4, 5], 6));

    let barred = Route::of_jobs(&problem, &jobs(&problem, 3, &[4, 2])).unwrap();
    assert!(whole_day.with(&problem, &[Decision::FixColumn(barred.clone())]).is_none());
    let handed = route_without_barred_visits(&problem, barred);
    assert_eq!(handed.class, 1);
    assert!(whole_day.value(&problem, &handed, &mut RouteTimer::default()).is_some());
}

#[test]
fn a_plan_with_lists_in_shared_classes_can_be_fixed_once_its_people_are_swapped() {
    let problem = week(&[&[0][..], &[0], &[0], &[0, 1], &[0, 1], &[0, 1], &[0, 1]], json!([["0", "1"], ["2", "3"]]));
    let mut routes = vec![Vec::new(); problem.shifts.len()];
    for (shift, task) in [(3, 0), (4, 1), (5, 4), (7, 5), (9, 2), (10, 3)] {
        routes[shift] = jobs(&problem, shift, &[task]);
    }
    let swapped = plan_without_barred_visits(&problem, routes.clone());
    let [before, after] = [&routes, &swapped].map(|routes| problem.time_plan(routes, &[]).unwrap().0.objective);
    let fixed = swapped.iter().filter_map(|jobs| Route::of_jobs(&problem, jobs).map(Decision::FixColumn));
    let subproblem = Subproblem::whole_day(&problem).with(&problem, &Vec::from_iter(fixed)).unwrap();
    assert_eq!([after, subproblem.base], [before; 2]);
}
