//! A round of pricing: every class under the same prices, which is what makes a bound.

use rand::Rng;

use super::context::Context;
use super::route::Route;
use super::scale::tolerance;
use super::tariff::PriceList;
use crate::pricing::{Priced, Pricer, Rigour, Selection};
use crate::problem::{Problem, RouteTimer};

/// About how many routes a round should bring, over all classes.
const ROUTES_A_ROUND: usize = 120;

/// What one pass prices.
#[derive(Clone, Copy, Debug)]
enum Subject {
    Class(usize),
    Family(usize),
}

pub(super) struct Round {
    pub(super) prices: PriceList,
    /// By class.
    pub(super) answers: Vec<Option<Priced>>,
    /// The next one is last.
    to_do: Vec<Subject>,
    current: Option<(Subject, Pricer)>,
    wanted: usize,
}

impl Round {
    /// Prices `classes`, from the last to the first, after the families that are due.
    pub(super) fn new(context: &mut Context, prices: PriceList, classes: impl Iterator<Item = usize>) -> Self {
        let counts = &prices.scope.counts;
        let mut to_do: Vec<Subject> = classes.filter(|&class| counts[class] > 0).map(Subject::Class).collect();
        let wanted = (ROUTES_A_ROUND / to_do.len().max(1)).clamp(8, 100);
        let due =
            context.families.iter_mut().enumerate().filter_map(|(index, family)| family.is_due().then_some(index));
        to_do.extend(due.map(Subject::Family));
        Self { answers: vec![None; counts.len()], to_do, current: None, wanted, prices }
    }

    pub(super) fn is_over(&self) -> bool {
        self.current.is_none() && self.to_do.is_empty()
    }

    /// The classes of a subject that have a member and no answer.
    fn waiting(&self, context: &Context, subject: Subject) -> Vec<usize> {
        let classes = match &subject {
            Subject::Class(class) => std::slice::from_ref(class),
            Subject::Family(family) => &context.families[*family].classes,
        };
        classes
            .iter()
            .copied()
            .filter(|&class| self.prices.scope.counts[class] > 0 && self.answers[class].is_none())
            .collect()
    }

    /// Spends about `budget` on the next pass. Returns the classes that this answered.
    pub(super) fn advance(&mut self, context: &mut Context, budget: u64) -> Vec<usize> {
        if self.current.is_none() {
            self.current = self.to_do.pop().and_then(|subject| Some((subject, self.pricer(context, subject)?)));
        }
        let Some((subject, pricer)) = &mut self.current else { return Vec::new() };
        let habits = match *subject {
            Subject::Class(class) => &mut context.habits[class],
            Subject::Family(family) => &mut context.families[family].habits,
        };
        let (subject, Some(priced)) = (*subject, pricer.advance(budget, &mut context.work, habits)) else {
            return Vec::new();
        };
        context.routes_priced += priced.routes.len() as u64;
        self.current = None;
        let mut classes = self.waiting(context, subject);
        match subject {
            Subject::Class(class) => self.answers[class] = Some(priced),
            Subject::Family(family) => {
                classes.iter().for_each(|&class| self.answers[class] = self.share(&context.problem, class, &priced));
                classes.retain(|&class| self.answers[class].is_some());
                context.families[family].record(classes.len());
            }
        }
        classes
    }

    fn pricer(&self, context: &mut Context, subject: Subject) -> Option<Pricer> {
        let (classes, tariff) = (self.waiting(context, subject), &self.prices.tariff);
        let (class, habits) = match subject {
            Subject::Class(class) => (&context.problem.classes[class], context.habits[class]),
            Subject::Family(_) if classes.len() < 2 => return None,
            Subject::Family(family) => (&context.families[family].relaxed, context.families[family].habits),
        };
        let threshold = classes.iter().map(|&class| tariff.thresholds[class]).reduce(f64::min)?;
        let selection = match tariff.rigour {
            Rigour::Loose(_) => Selection::Likeliest { seed: context.random.random() },
            Rigour::Strict(_) => Selection::Useful,
        };
        let network = self.prices.network(&context.problem, &classes, class, selection);
        Some(Pricer::new(network, threshold, tariff.rigour, self.wanted, habits))
    }

    /// A member's answer from its family's, if it has a route as good as the family's best.
    fn share(&self, problem: &Problem, class: usize, family: &Priced) -> Option<Priced> {
        let (threshold, mut timer) = (self.prices.tariff.thresholds[class], RouteTimer::default());
        let mut own = Priced { routes: Vec::new(), best: threshold, bound: threshold.max(family.bound) };
        for stops in &family.routes {
            let value =
                self.prices.reduced_value(problem, &Route { class, stops: stops.as_slice().into() }, &mut timer);
            if let Some(value) = value.filter(|&value| value > threshold) {
                own.routes.push(stops.clone());
                own.best = own.best.max(value);
            }
        }
        let is_settled = own.best >= family.best - 1e-3 * tolerance(own.best);
        own.best = own.best.max(family.best);
        own.bound = own.bound.max(own.best);
        is_settled.then_some(own)
    }

    /// By class, a figure of its answer; 0 for a class with no member left.
    pub(super) fn figures(&self, figure: impl Fn(&Priced) -> f64) -> impl Iterator<Item = f64> {
        self.answers.iter().map(move |answer| answer.as_ref().map_or(0.0, &figure))
    }
}
