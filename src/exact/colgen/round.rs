//! A round of pricing: every class under the same duals, which is what makes a bound.

use std::borrow::Cow;

use rand::Rng;

use super::duals::TaskDuals;
use super::sharing::Sharing;
use crate::exact::bound::tolerance;
use crate::exact::context::Context;
use crate::exact::tuning::TUNING;
use crate::pricing::{Priced, Pricer, PricingLevel, Question, keep_densest, keep_likeliest, keep_promising};
use crate::problem::Problem;
use crate::routes::RouteTimer;

/// What one pass prices.
#[derive(Clone, Copy, Debug)]
enum Subject {
    Class(usize),
    Family(usize),
}

pub(crate) struct Round {
    pub(crate) duals: TaskDuals,
    /// By class.
    pub(crate) answers: Vec<Option<Priced>>,
    /// The passes still to be made, the next one last.
    to_do: Vec<Subject>,
    current: Option<(Subject, Pricer)>,
    wanted: usize,
    sharing: Sharing,
    /// What this seat has spent on it.
    pub(super) work: u64,
}

impl Round {
    /// Prices `classes`, from the last to the first, after the families that are due.
    pub(crate) fn new(context: &mut Context, duals: TaskDuals, classes: impl Iterator<Item = usize>) -> Self {
        let counts = &duals.subproblem.counts;
        let mut to_do: Vec<Subject> = classes.filter(|&class| counts[class] > 0).map(Subject::Class).collect();
        let wanted = (TUNING.routes_a_round / to_do.len().max(1)).clamp(TUNING.least_routes, TUNING.most_routes);
        let sharing = Sharing::new(context, &duals);
        let families = context.families.iter_mut().enumerate();
        let due = families.filter_map(|(index, family)| family.backoff.is_due().then_some(index));
        to_do.extend(due.map(Subject::Family));
        Self { answers: vec![None; counts.len()], to_do, current: None, wanted, sharing, work: 0, duals }
    }

    pub(crate) fn is_over(&self) -> bool {
        self.current.is_none() && self.to_do.is_empty()
    }

    /// The classes of a subject that have a shift and no answer.
    fn waiting(&self, context: &Context, subject: Subject) -> Vec<usize> {
        let classes = match &subject {
            Subject::Class(class) => std::slice::from_ref(class),
            Subject::Family(family) => &context.families[*family].classes,
        };
        let is_waiting = |&class: &usize| self.duals.subproblem.counts[class] > 0 && self.answers[class].is_none();
        classes.iter().copied().filter(is_waiting).collect()
    }

    /// Spends about `budget` on the next pass. Returns the classes that this answered.
    pub(crate) fn advance(&mut self, context: &mut Context, budget: u64) -> Vec<usize> {
        let began = context.work;
        let classes = self.price(context, budget);
        self.work += context.work - began;
        classes
    }

    fn price(&mut self, context: &mut Context, budget: u64) -> Vec<usize> {
        if self.current.is_none() {
            self.current = self.to_do.pop().and_then(|subject| Some((subject, self.pricer(context, subject)?)));
        }
        let Some((subject, pricer)) = &mut self.current else { return Vec::new() };
        let history = match *subject {
            Subject::Class(class) => &mut context.history[class],
            Subject::Family(family) => &mut context.families[family].history,
        };
        let (subject, priced) = (*subject, pricer.advance(budget, &mut context.work, history));
        if let Subject::Class(class) = subject
            && (priced.is_some() || pricer.needs_own_bounds())
        {
            self.sharing.record(context, class, pricer);
            if priced.is_none() {
                self.current = None;
                self.to_do.push(subject);
            }
        }
        let Some(priced) = priced else { return Vec::new() };
        context.routes_priced += priced.routes.len() as u64;
        self.current = None;
        let mut classes = self.waiting(context, subject);
        match subject {
            Subject::Class(class) => self.answers[class] = Some(priced),
            Subject::Family(family) => {
                classes.iter().for_each(|&class| self.answers[class] = self.share(&context.problem, class, &priced));
                classes.retain(|&class| self.answers[class].is_some());
                context.families[family].backoff.record(classes.len() > 1);
            }
        }
        classes
    }

    fn pricer(&mut self, context: &mut Context, subject: Subject) -> Option<Pricer> {
        let (classes, request) = (self.waiting(context, subject), &self.duals.request);
        let threshold = classes.iter().map(|&class| request.thresholds[class]).reduce(f64::min)?;
        let question = Question { threshold, margin: request.margin, level: request.level, wanted: self.wanted };
        if let Subject::Class(class) = subject
            && let Some(pricer) = self.sharing.pricer(context, &self.duals, class, question)
        {
            return Some(pricer);
        }
        let (class, history) = match subject {
            Subject::Class(class) => (self.duals.class(&context.problem, class), &context.history[class]),
            Subject::Family(_) if classes.len() < 2 => return None,
            Subject::Family(family) => {
                (Cow::Borrowed(&context.families[family].relaxed), &context.families[family].history)
            }
        };
        let mut jobs = self.duals.useful_jobs(&context.problem, &classes, &class);
        context.work += 40 * jobs.len() as u64;
        let (set, load_price) = (&history.working_set, history.relaxation.load_price);
        let coverage = if matches!(request.level, PricingLevel::Exact(_)) {
            keep_promising(&class, &mut jobs, threshold, load_price);
            // The best rates say little where what counts is being near home.
            let most = if set.is_local { usize::MAX } else { request.most_nodes };
            keep_densest(&class, &mut jobs, most, load_price)
        } else {
            keep_likeliest(&class, &mut jobs, set, load_price, context.random.random())
        };
        let mut network = self.duals.network(&context.problem, &classes, &class, jobs);
        network.set_coverage(coverage);
        Some(Pricer::new(network, question, history))
    }

    /// A member's answer from its family's, if it has a route as good as the family's best.
    fn share(&self, problem: &Problem, class: usize, family: &Priced) -> Option<Priced> {
        let (threshold, mut timer) = (self.duals.request.thresholds[class], RouteTimer::default());
        let mut own = Priced { routes: Vec::new(), best: threshold, bound: threshold.max(family.bound) };
        for tasks in &family.routes {
            let column = self.duals.column(problem, class, tasks);
            let value = column.and_then(|column| self.duals.reduced_cost(problem, &column, &mut timer));
            if let Some(value) = value.filter(|&value| value > threshold) {
                own.routes.push(tasks.clone());
                own.best = own.best.max(value);
            }
        }
        let is_settled = own.best >= family.best - 1e-3 * tolerance(own.best);
        own.best = own.best.max(family.best);
        own.bound = own.bound.max(own.best);
        is_settled.then_some(own)
    }

    /// One figure from the answer of each class, or 0 for a class with no shift left.
    pub(super) fn figures(&self, figure: impl Fn(&Priced) -> f64) -> impl Iterator<Item = f64> {
        self.answers.iter().map(move |answer| answer.as_ref().map_or(0.0, &figure))
    }
}
