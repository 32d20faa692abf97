//! What a day knows of money and pay, and its sheets do not.
//!
//! The older and the newer sheet are both given the day's value, so that the merge sees no change in it.

use serde_json::Value;

use super::Change;
use super::values::{Entry, Subject, Values, split};
use crate::format::sheets::{Import, Kind, LENT_FILE};
use crate::format::{Origin, ReadDay};
use crate::model::{Currency, Day};

/// A warning names no more rows.
const MOST_NAMED: usize = 5;

/// A day in money that meets sheets whose costs may be points.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Points {
    currency: Currency,
    /// The rows with a cost that is not taken, and that no older sheet shows to be what it was.
    kept: Vec<String>,
}

impl Points {
    /// `None` unless the day has a currency, and the `newer` sheets have neither wages nor a currency of their own.
    pub(super) fn of(day: &Day, newer: &ReadDay) -> Option<Self> {
        let is_lent = || {
            let tables = Import::stored_in(&newer.origin).map(|import| import.tables).unwrap_or_default();
            let lent = |kind| tables.iter().any(|table| table.kind == Some(kind) && table.file() == LENT_FILE);
            lent(Kind::Technicians) && (lent(Kind::Settings) || newer.day.currency.is_none())
        };
        let currency = day.currency.filter(|_| !newer.day.is_in_money() || is_lent())?;
        Some(Self { currency, kept: Vec::new() })
    }

    /// Each cost of the day stays, unless there is an `older` sheet and the newer one differs from it.
    pub(super) fn keep_costs(&mut self, own: &Values, older: &Origin, old: &mut Values, new: &mut Values) {
        for (&subject, entries) in &mut new.0 {
            for (id, new) in entries {
                let Some(own) = own.entry(subject, id) else { continue };
                let mut old = old.0.get_mut(&subject).and_then(|entries| entries.get_mut(id));
                let mut differs = false;
                for (spot, cost) in costs(own) {
                    let (was, is) = (old.as_deref().and_then(|old| spot.get(old)), spot.get(new));
                    if older.import.is_none() || was == is {
                        differs |= older.import.is_none() && is.is_some_and(|is| is != cost);
                        old.as_deref_mut().into_iter().chain([&mut *new]).for_each(|entry| spot.set(entry, cost));
                    }
                }
                self.kept.extend(differs.then(|| subject.label(id)));
            }
        }
    }

    /// Says which costs of the `new` values are left, and which come into the day with the `changes`.
    pub(super) fn warnings(&self, changes: &[Change], own: &Values, new: &Values) -> Vec<String> {
        let brings_a_cost = |change: &&Change| {
            let (target, [own, new]) =
                (&change.target, [own, new].map(|values| values.entry(change.target.subject, &change.target.id)));
            new.into_iter().flat_map(costs).any(|(spot, cost)| {
                let is_changed = target.path.as_deref().is_none_or(|path| path == spot.path);
                is_changed && cost > 0.0 && own.and_then(|own| spot.get(own)) != Some(cost)
            })
        };
        let taken = changes.iter().filter(|change| change.is_taken).filter(brings_a_cost);
        let mut taken: Vec<String> = taken.map(|change| change.target.subject.label(&change.target.id)).collect();
        taken.dedup();
        let why = format!("the day is in {}, but the sheets have neither wages nor a currency setting", self.currency);
        let kept = listed(&self.kept).map(|rows| format!("{why}, so it keeps its own costs for {rows}."));
        let taken = listed(&taken).map(|rows| format!("{why}. Their new costs are taken as money, so check {rows}."));
        kept.into_iter().chain(taken).collect()
    }
}

fn listed(rows: &[String]) -> Option<String> {
    let (named, others) = rows.split_at(rows.len().min(MOST_NAMED));
    let others = if others.is_empty() { String::new() } else { format!(" and {} more", others.len()) };
    (!named.is_empty()).then(|| named.join(", ") + &others)
}

impl Subject {
    fn label(self, id: &str) -> String {
        match self {
            Self::Day => "the weights".to_owned(),
            Self::Task => format!("task {id:?}"),
            Self::Technician => format!("technician {id:?}"),
            Self::Site => format!("site {id:?}"),
        }
    }
}

/// Where a cost is in an entry: a value of its own, or a `part` of one.
#[derive(Clone, Copy)]
struct Spot<'a> {
    path: &'a str,
    part: Option<&'a str>,
}

impl Spot<'_> {
    fn get(self, entry: &Entry) -> Option<f64> {
        let value = entry.get(self.path)?;
        self.part.map_or(value, |part| &value[part]).as_f64()
    }

    /// A cost does not bring back the overtime or the territory that it is a part of.
    fn set(self, entry: &mut Entry, cost: f64) {
        match self.part {
            None => _ = entry.insert(self.path.to_owned(), cost.into()),
            Some(part) => {
                if let Some(value) = entry.get_mut(self.path).and_then(|value| value.get_mut(part)) {
                    *value = cost.into();
                }
            }
        }
    }
}

/// All that putting a day in money converts or sets.
fn costs(entry: &Entry) -> impl Iterator<Item = (Spot<'_>, f64)> {
    let spots = entry.iter().flat_map(|(path, value)| {
        let parts = match split(path).0 {
            "weights" | "fixed_cost" | "cost_per_hour" | "cost_per_km" | "outsource_cost" | "preferred" => vec![None],
            "overtime" => vec![Some("cost_per_minute")],
            "deadline" => vec![Some("cost_per_day")],
            "continuity" => vec![Some("cost")],
            "territories" => value.as_object().into_iter().flatten().map(|(name, _)| Some(&**name)).collect(),
            _ => Vec::new(),
        };
        parts.into_iter().map(move |part| Spot { path, part })
    });
    spots.filter_map(|spot| Some((spot, spot.get(entry)?)))
}

/// In a `sheet` that does not say which breaks are paid, each is paid as its counterpart in the day is. That is the
/// break with the same times, or else that of the same rank, or else one that may start at the same time.
pub(super) fn keep_unpaid_breaks(own: &Values, sheet: &mut Values) {
    let time = |rest: &Value, end: usize| rest["start_window"][end].as_str().map(str::to_owned);
    for (id, entry) in sheet.0.get_mut(&Subject::Technician).into_iter().flatten() {
        let own = own.entry(Subject::Technician, id).and_then(|own| own.get("breaks")?.as_array());
        let Some((own, breaks)) = own.zip(entry.get_mut("breaks").and_then(Value::as_array_mut)) else { continue };
        let are_as_many = own.len() == breaks.len();
        for (rank, rest) in breaks.iter_mut().enumerate() {
            let overlaps = |own: &&Value| time(own, 0) <= time(rest, 1) && time(rest, 0) <= time(own, 1);
            let counterpart = own.iter().find(|own| own["start_window"] == rest["start_window"]);
            let counterpart = counterpart.or(own.get(rank).filter(|_| are_as_many)).or(own.iter().find(overlaps));
            if counterpart.is_some_and(|own| own["unpaid"] == true) {
                rest["unpaid"] = true.into();
            }
        }
    }
}
