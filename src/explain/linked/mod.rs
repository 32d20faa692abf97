//! Why other tasks keep a task out: those that it waits for, those of its chain, and those that start with it.

mod blocked;
mod chain;
mod together;
