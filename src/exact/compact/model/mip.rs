//! A mixed-integer program with names, and the big-M rows that state "if this, then that".

use std::fmt;

use crate::lp::{Boxed, Constraint, Term, Variable};

/// A word and up to four numbers, written as `word_1_2_3`. No text of the user's is in it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Name {
    word: &'static str,
    numbers: [Option<u32>; 4],
}

pub(super) fn name<const N: usize>(word: &'static str, numbers: [usize; N]) -> Name {
    Name { word, numbers: std::array::from_fn(|index| numbers.get(index).map(|&number| number as u32)) }
}

impl fmt::Display for Name {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(self.word)?;
        self.numbers.iter().flatten().try_for_each(|number| write!(out, "_{number}"))
    }
}

/// What a binary variable decides, in the order of branching.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Choice {
    Whether,
    Who,
    Arc,
    Break,
}

#[derive(Default)]
pub(crate) struct Mip {
    pub(crate) program: Boxed,
    pub(crate) variable_names: Vec<Name>,
    pub(crate) constraint_names: Vec<Name>,
    pub(crate) binaries: Vec<(usize, Choice)>,
}

impl Mip {
    pub(super) fn continuous(&mut self, name: Name, value: f64, least: impl Into<f64>, most: impl Into<f64>) -> usize {
        self.program.variables.push(Variable { value, least: least.into(), most: most.into() });
        self.variable_names.push(name);
        self.variable_names.len() - 1
    }

    pub(super) fn binary(&mut self, name: Name, value: f64, choice: Choice) -> usize {
        self.binaries.push((self.variable_names.len(), choice));
        self.continuous(name, value, 0, 1)
    }

    pub(super) fn equal(&mut self, name: Name, terms: impl IntoIterator<Item = Term>, to: f64) {
        self.constrain(name, terms, to, to);
    }

    pub(super) fn at_least(&mut self, name: Name, terms: impl IntoIterator<Item = Term>, least: f64) {
        self.constrain(name, terms, least, f64::INFINITY);
    }

    pub(super) fn at_most(&mut self, name: Name, terms: impl IntoIterator<Item = Term>, most: f64) {
        self.constrain(name, terms, f64::NEG_INFINITY, most);
    }

    /// Each case is a binary variable, and the least that the sum is where that is 1. At most one of them is.
    pub(super) fn at_least_if(&mut self, name: Name, terms: &[Term], cases: impl IntoIterator<Item = (usize, f64)>) {
        let anyway = self.program.range(terms).0;
        let lifts = cases.into_iter().filter(|case| case.1 > anyway).map(|(binary, least)| (binary, anyway - least));
        self.at_least(name, terms.iter().copied().chain(lifts), anyway);
    }

    /// The sum is at least `least` where both binary variables are 1.
    pub(super) fn at_least_if_both(&mut self, name: Name, terms: &[Term], least: f64, both: [usize; 2]) {
        let slack = (least - self.program.range(terms).0).max(0.0);
        self.at_least(name, terms.iter().copied().chain(both.map(|binary| (binary, -slack))), least - 2.0 * slack);
    }

    /// Leaves out a constraint that the variables' own limits imply.
    fn constrain(&mut self, name: Name, terms: impl IntoIterator<Item = Term>, least: f64, most: f64) {
        let mut terms: Vec<Term> = terms.into_iter().collect();
        terms.sort_by_key(|term| term.0);
        terms.dedup_by(|next, kept| {
            let is_repeat = next.0 == kept.0;
            kept.1 += if is_repeat { next.1 } else { 0.0 };
            is_repeat
        });
        terms.retain(|term| term.1 != 0.0);
        let (lowest, highest) = self.program.range(&terms);
        if lowest < least || highest > most {
            self.program.constraints.push(Constraint { terms, least, most });
            self.constraint_names.push(name);
        }
    }
}
