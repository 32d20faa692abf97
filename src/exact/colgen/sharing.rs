//! The completion bounds that the classes of a group share in one round.

use super::duals::TaskDuals;
use crate::exact::context::Context;
use crate::exact::tuning::TUNING;
use crate::pricing::{Network, Pricer, PricingLevel, Question, SharedBounds, can_help, relaxed_jobs};

pub(super) struct Sharing {
    /// By class, whether it has yet to try the bounds of its group.
    is_due: Vec<bool>,
    /// The group whose classes are being priced, and its bounds if they are worth having.
    current: Option<(usize, Option<SharedBounds>)>,
}

impl Sharing {
    pub(super) fn new(context: &mut Context, duals: &TaskDuals) -> Self {
        let is_exact = matches!(duals.request.level, PricingLevel::Exact(_));
        let is_due = context.group_of.iter_mut().enumerate().map(|(class, (_, backoff))| {
            is_exact && duals.subproblem.counts[class] > 0 && duals.has_all_arcs(&[class]) && backoff.is_due()
        });
        Self { is_due: is_due.collect(), current: None }
    }

    /// A pass for a class under the bounds of its group, unless they are not worth having.
    pub(super) fn pricer(
        &mut self,
        context: &mut Context,
        duals: &TaskDuals,
        class: usize,
        question: Question,
    ) -> Option<Pricer> {
        let group = self.is_due[class].then_some(context.group_of[class].0)?;
        self.current.take_if(|current| current.0 != group);
        if self.current.is_none() {
            self.current = Some((group, self.bounds(context, duals, group)));
        }
        let (shared, problem) = (self.current.as_ref()?.1.as_ref()?, &context.problem);
        let jobs = duals.all_jobs(problem, class);
        context.work += 50 * jobs.len() as u64;
        let question = Question { level: question.level.max(PricingLevel::Exact(TUNING.shared_beam)), ..question };
        let member = (&*duals.class(problem, class), jobs, &duals.cuts()[..]);
        Some(Pricer::sharing(shared, member, question, &context.history[class]))
    }

    /// Takes note of a pass that has ended or been given up.
    pub(super) fn record(&mut self, context: &mut Context, class: usize, pricer: &Pricer) {
        let Some(work) = pricer.shared_work() else { return };
        let (group, backoff) = &mut context.group_of[class];
        backoff.record(!pricer.needs_own_bounds());
        context.groups[*group].label_work += work;
        self.is_due[class] = false;
    }

    fn bounds(&self, context: &mut Context, duals: &TaskDuals, group: usize) -> Option<SharedBounds> {
        let (problem, group) = (&*context.problem, &mut context.groups[group]);
        let members = group.classes.iter().copied().filter(|&class| self.is_due[class]);
        let members: Vec<_> = members.map(|index| (index, duals.class(problem, index))).collect();
        (members.len() >= context.thresholds.sharing_classes).then_some(())?;
        let useful =
            members.iter().flat_map(|(index, class)| duals.jobs(problem, *index).filter(|it| can_help(class, it)));
        let jobs = relaxed_jobs(problem, useful);
        context.work += (25 * jobs.len() * members.len()) as u64;
        (context.thresholds.shared_jobs..=Network::MOST_NODES).contains(&jobs.len()).then_some(())?;
        let members = Vec::from_iter(members.iter().map(|(index, class)| (&**class, duals.request.thresholds[*index])));
        SharedBounds::new(group, &members, jobs, &duals.plain_data(problem), &mut context.work)
    }
}
