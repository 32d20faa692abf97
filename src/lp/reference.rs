//! The same programs on `microlp`: the fallback of our simplex, and what the tests hold it against.

use microlp::{ComparisonOp, OptimizationDirection, Problem};

use super::program::{Program, Solution};

pub(super) fn solve(program: &Program) -> Option<Solution> {
    let mut problem = Problem::new(OptimizationDirection::Maximize);
    let mut add_variable = |value, barred| problem.add_var(value, (0.0, if barred { 0.0 } else { f64::INFINITY }));
    let mut sums: Vec<_> =
        program.rows.iter().map(|row| vec![(add_variable(-row.penalty, row.is_full), 1.0)]).collect();
    for (sum, row) in sums.iter_mut().zip(&program.rows) {
        sum.extend(row.excess_cost.map(|cost| (add_variable(-cost, false), -1.0)));
    }
    let mut variables = Vec::new();
    for column in &program.columns {
        let variable = add_variable(column.value, column.barred);
        column.entries.iter().for_each(|&(row, coefficient)| sums[row as usize].push((variable, coefficient.into())));
        variables.push(variable);
    }
    for (sum, row) in sums.iter().zip(&program.rows) {
        problem.add_constraint(sum.as_slice(), ComparisonOp::Eq, row.limit);
    }
    let solution = problem.solve().ok()?.into_solution().ok()?;
    Some(Solution {
        value: solution.objective(),
        weights: variables.iter().map(|&variable| solution.var_value(variable)).collect(),
        duals: solution.duals()?.to_vec(),
    })
}
