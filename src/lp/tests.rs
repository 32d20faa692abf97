use std::time::Instant;

use rand::seq::index::sample;
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;

use super::*;

fn add_routes(program: &mut Program, random: &mut Random, count: usize) {
    for _ in 0..count {
        let length = random.random_range(1..=program.rows.len().min(9));
        let mut rows = sample(random, program.rows.len(), length).into_vec();
        rows.sort_unstable();
        let entries = rows.iter().map(|&row| (row as u32, if random.random_bool(0.9) { 1.0 } else { 2.0 }));
        let entries = entries.collect();
        program.add_column(f64::from(random.random_range(-5..20) + 10 * length as i32), entries);
    }
}

fn partitioning(random: &mut Random, rows: usize) -> Program {
    let mut program = Program::default();
    (0..rows).for_each(|_| program.add_row(1.0, if random.random_bool(0.3) { 1e4 } else { 0.0 }));
    if rows % 2 == 1 {
        // No column is worth so much for one row, so the program stays bounded.
        program.rows.iter_mut().skip(1).step_by(5).for_each(|row| row.excess_cost = Some(30.0));
    }
    add_routes(&mut program, random, 2 * rows);
    program
}

#[test]
fn the_simplex_agrees_with_microlp_through_every_kind_of_change() {
    for seed in 0..60 {
        let mut random = Random::seed_from_u64(seed);
        let mut program = partitioning(&mut random, 3 + seed as usize);
        let mut simplex = Simplex::default();
        for change in 0..12 {
            assert!(simplex.optimise(&program, 10_000), "seed {seed}, change {change}");
            let (ours, theirs) = (simplex.solution(&program), reference::solve(&program).unwrap());
            assert!((ours.value - theirs.value).abs() < 1e-5, "seed {seed}: {} against {}", ours.value, theirs.value);
            let rooms = program.room(&ours.weights).into_iter().zip(&program.rows);
            assert!(rooms.zip(&ours.duals).all(|((room, row), &dual)| {
                (room > -1e-6 || row.excess_cost.is_some()) && (row.feasible_dual(dual) - dual).abs() < 1e-5
            }));
            for solution in [&ours, &theirs] {
                let open = program.columns.iter().filter(|column| !column.barred);
                assert!(open.map(|column| column.reduced_cost(&solution.duals)).all(|value| value < 1e-5));
            }
            match change % 4 {
                0 => add_routes(&mut program, &mut random, 20),
                1 => simplex.basic_columns().step_by(3).for_each(|column| program.columns[column].barred = true),
                2 => {
                    let row = program.rows.len() as u32;
                    program.add_row(f64::from(random.random_range(0..2)), 0.0);
                    for column in program.columns.iter_mut().step_by(4) {
                        column.entries.push((row, if random.random_bool(0.8) { 1.0 } else { -1.0 }));
                    }
                }
                _ => {
                    program.rows[0].penalty += 500.0;
                    simplex = Simplex::from_basis(&program, simplex.basic_columns(), &simplex.tight_rows(&program));
                }
            }
        }
    }
}

#[test]
#[ignore = "a benchmark: cargo test --release --lib -- --ignored --nocapture"]
fn benchmark_rounds_of_columns_against_microlp() {
    let mut random = Random::seed_from_u64(1);
    let (mut program, mut simplex) = (partitioning(&mut random, 300), Simplex::default());
    let (mut ours, mut theirs) = (0.0, 0.0);
    for _ in 0..20 {
        add_routes(&mut program, &mut random, 100);
        let began = Instant::now();
        let value = solve(&program, &mut simplex).unwrap().value;
        ours += began.elapsed().as_secs_f64();
        let began = Instant::now();
        assert!((reference::solve(&program).unwrap().value - value).abs() < 1e-4);
        theirs += began.elapsed().as_secs_f64();
    }
    println!("300 rows, 20 rounds of 100 columns: {ours:.2} s warm, {theirs:.2} s on microlp");
}
