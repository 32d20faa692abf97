//! Ruins: where one begins, and which visits it takes out or puts elsewhere before the repair.

mod chains;
mod customers;
mod select;
mod splice;
mod strings;
