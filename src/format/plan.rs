//! Reads a plan file, whoever wrote it. Keys that are neither a decision nor a claim are passed over.

use super::encoding::decode;
use super::errors::{InputErrors, Source};
use super::fields::Entries;
use super::limits;
use super::node::Node;
use crate::check::{StatedPlan, StatedRoute, StatedVisit};
use crate::report::PLAN_FORMAT;

/// Reads a plan for [`check`](crate::check). Only `routes` is needed, and times may be text.
///
/// # Errors
///
/// Gives all of the file's errors at once. A plan that breaks a rule, or names what the day lacks, is not one of them.
pub fn read_plan(bytes: &[u8]) -> Result<StatedPlan, InputErrors> {
    let text = decode(bytes)?;
    let source = Source::new(&text);
    let root = Node::root(&source)?;
    if root.parse::<Entries<'_>>().is_some_and(|entries| entries.has("tasks") && !entries.has("routes")) {
        return Err(InputErrors::one("this is a day, not a plan. Give the day first, then its plan."));
    }
    source.finish(plan(&root))
}

fn plan(root: &Node<'_>) -> Option<StatedPlan> {
    let fields = root.open_object()?;
    let is_other_version = |format: &str| format.starts_with("fieldday-plan/") && format != PLAN_FORMAT;
    if let Some(node) = fields.get("format").filter(|node| node.text().is_some_and(|text| is_other_version(&text))) {
        return node.refuse(format_args!("but this version reads {PLAN_FORMAT:?}. Use a newer fieldday."));
    }
    let figure = |key| {
        fields.optional(key, |node| {
            node.as_number().filter(|figure| figure.is_finite()).or_else(|| node.refuse("but must be a finite number."))
        })
    };
    let task = |entry: &Node<'_>| entry.open_object()?.required("task", Node::text);
    Some(StatedPlan {
        now: fields.optional("now", Node::time),
        objective: figure("objective"),
        bound: figure("bound"),
        gap: figure("gap"),
        cost: figure("cost"),
        cost_gap: figure("cost_gap"),
        status: fields.optional("status", Node::text),
        unscheduled: fields.optional("unscheduled", |list| list.each(limits::ENTRIES, task)),
        routes: fields.required("routes", |list| list.each(limits::ENTRIES, route))?,
    })
}

fn route(node: &Node<'_>) -> Option<StatedRoute> {
    let fields = node.open_object()?;
    let start = |rest: &Node<'_>| rest.open_object()?.required("start", Node::any_time);
    let technician = fields.required("technician", Node::text);
    let shift = fields.optional("shift", |node| node.whole(0..=u32::MAX)).unwrap_or(0) as usize;
    let visits = fields.required("visits", |list| list.each(limits::ENTRIES, visit));
    let taken: Vec<_> = fields.optional("breaks", |list| list.each(limits::ENTRIES, start)).unwrap_or_default();
    let position = |node: &Node<'_>| node.whole(0..=limits::BREAKS as u32 - 1);
    let missed: Vec<_> =
        fields.optional("missed_breaks", |list| list.each(limits::BREAKS, position)).unwrap_or_default();
    let (count, mut taken) = (taken.len() + missed.len(), taken.into_iter());
    let breaks = (0..).take(count).map(|at| if missed.contains(&at) { None } else { taken.next() }).collect();
    Some(StatedRoute { technician: technician?, shift, visits: visits?, breaks })
}

fn visit(node: &Node<'_>) -> Option<StatedVisit> {
    let fields = node.open_object()?;
    let (task, start) = fields.required("task", Node::text).zip(fields.required("start", Node::any_time))?;
    Some(StatedVisit { task, start, is_past: fields.get("past").and_then(|past| past.parse()) == Some(true) })
}
