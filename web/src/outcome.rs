//! What a step did to the plan, in a planner's words.

use fieldday::{Change, Duration, Figures, Proposal, Scenario};

use crate::money;
use crate::words::{count, duration, whole};

/// One line for the status bar, and the lists behind it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Outcome {
    /// The line.
    pub summary: String,
    /// A sentence for each visit that changed, mere shifts of time last.
    pub changes: Vec<String>,
    /// What looks like a slip in the day.
    pub warnings: Vec<String>,
}

impl Outcome {
    /// A step with no more to it than this.
    pub fn plain(summary: impl Into<String>) -> Self {
        Self { summary: summary.into(), ..Self::default() }
    }

    /// An undo or a redo, which may take back a call or a report.
    pub fn of_undo(summary: &str, before: &Scenario, after: &Scenario) -> Self {
        let mut summary = summary.to_owned();
        let reported = |scenario: &Scenario| scenario.day().tasks().iter().filter(|task| task.actual.is_some()).count();
        if before.issue() > 0 && after.issue() == 0 {
            summary += " The plan no longer counts as handed out.";
        } else if before.schedule() == after.schedule() && before.day() == after.day() {
            let again = after.calls().len().saturating_sub(before.calls().len());
            summary.extend((again > 0).then(|| format!(" {} to make again.", count(again, "call"))));
        } else if reported(after) < reported(before) {
            summary += " A report is withdrawn.";
        }
        Self::plain(summary)
    }

    /// An edit or a drop.
    pub fn of(proposal: &Proposal) -> Self {
        let (shifts, mut changes): (Vec<_>, Vec<_>) =
            proposal.changes.iter().partition(|change| change.is_only_of_time() && !change.is_to_another_day());
        let mut summary = match (&changes[..], &shifts[..]) {
            ([], []) => "Noted. No visit moves.".to_owned(),
            ([only], []) | ([], [only]) => only.to_string(),
            ([only], _) => format!("{only} Times shift for {}.", count(shifts.len(), "other visit")),
            _ => tally(&proposal.changes),
        };
        let (before, after) = (proposal.before, proposal.after);
        // An edit that changes neither a visit nor the cost needs no word on money.
        let more = proposal.money().filter(|&more| more != 0.0 || !proposal.changes.is_empty());
        summary.extend(money::change(proposal.scenario.day(), more).map(|change| format!(" {change}.")));
        summary.extend(difference("driving", after.driving - before.driving));
        summary.extend(difference("lateness", after.lateness - before.lateness));
        summary.extend(promises(&before, &after).into_iter().map(|change| format!(" {change}.")));
        changes.extend(shifts);
        Self {
            summary,
            changes: changes.iter().map(ToString::to_string).collect(),
            warnings: proposal.warnings.clone(),
        }
    }
}

/// `2 visits dropped, 1 with someone else.`
pub fn tally(changes: &[Change]) -> String {
    let kind = |change: &Change| match (&change.before, &change.after) {
        (_, None) => 0,
        (None, _) => 1,
        _ if change.is_to_another_day() => 2,
        _ => 3 + usize::from(change.is_only_of_time()),
    };
    let mut parts = Vec::new();
    for (index, name) in
        ["dropped", "added", "on another day", "with someone else", "at another time"].into_iter().enumerate()
    {
        match changes.iter().filter(|change| kind(change) == index).count() {
            0 => {}
            visits if parts.is_empty() => parts.push(format!("{} {name}", count(visits, "visit"))),
            visits => parts.push(format!("{visits} {name}")),
        }
    }
    if parts.is_empty() { "No visit changes.".to_owned() } else { parts.join(", ") + "." }
}

/// `1 more deadline missed`, `2 fewer new faces`.
pub(crate) fn promises(before: &Figures, after: &Figures) -> Vec<String> {
    let kinds = [
        (before.deadlines_missed, after.deadlines_missed, ["deadline missed", "deadlines missed"]),
        (before.new_faces, after.new_faces, ["new face", "new faces"]),
    ];
    let change = |(before, after, nouns): (Option<usize>, Option<usize>, [&str; 2])| {
        let (before, after) = (before.unwrap_or(0), after.unwrap_or(0));
        let (by, way) = (after.abs_diff(before), if after > before { "more" } else { "fewer" });
        (by > 0).then(|| format!("{} {way} {}", whole(by), nouns[usize::from(by > 1)]))
    };
    kinds.into_iter().filter_map(change).collect()
}

fn difference(what: &str, by: Duration) -> Option<String> {
    let way = if by.0 > 0 { "more" } else { "less" };
    (by.0.abs() >= 60).then(|| format!(" {} {way} {what}.", duration(Duration(by.0.abs()))))
}
