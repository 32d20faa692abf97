//! What marks an export as a scenario's, and the day as it is exported.

use super::text::file_stem;
use crate::format::Origin;
use crate::format::sheets::Rows;
use crate::model::Day;

/// What the names of a scenario's files have after their stem. The main plan's have nothing.
pub fn scenario_suffix(scenario: Option<&str>) -> String {
    scenario.map(|name| format!("-scenario-{}", file_stem(name))).unwrap_or_default()
}

/// The day to write as a file: its notes lack the addresses that its tasks have left since their sheet was read. A
/// `scenario`'s says so in its name, and has an identity of its own.
pub fn day_to_export(day: &Day, origin: &Origin, scenario: Option<&str>) -> Day {
    let (mut edited, mut day) = (Rows::new(day, origin).edited, day.clone());
    for task in &mut day.tasks {
        edited.remove(&task.id).into_iter().for_each(|row| task.extra = row.extra);
    }
    if let Some(scenario) = scenario {
        // The count of the days by which its horizon has moved on stays last.
        let own = day.first_day().identity;
        let count =
            day.identity().and_then(|all| all.strip_prefix(own.unwrap_or_default())).filter(|it| !it.is_empty());
        let count = count.map(|count| format!("/{}", count.trim_start_matches('/'))).unwrap_or_default();
        day.identity = identity(own, Some(scenario)).map(|identity| identity + &count);
        day.name = Some(marked(day.name(), scenario));
    }
    day
}

pub(super) fn marked(name: Option<&str>, scenario: &str) -> String {
    name.map_or_else(|| format!("Scenario: {scenario}"), |name| format!("{name} (scenario: {scenario})"))
}

/// A scenario's events must never take the place of the real ones.
pub(super) fn identity(own: Option<&str>, scenario: Option<&str>) -> Option<String> {
    let of_scenario = |name| format!("{}scenario-{name}", own.map(|it| format!("{it}.")).unwrap_or_default());
    scenario.map(of_scenario).or_else(|| own.map(str::to_owned))
}
