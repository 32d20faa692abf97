//! The tests of the public interface. They are one program, which compiles far sooner than one for each file.

mod brute_force;
mod cases;
mod checker;
mod command_line;
mod day_file;
mod during;
mod exchange;
mod geo;
mod headline;
mod large;
mod layout;
mod lists;
mod plan_file;
mod planted;
mod proofs;
mod reasons;
mod remedies;
mod schema;
mod sheets;
mod support;
mod week_file;
mod what_if;
