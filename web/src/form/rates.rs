//! "What does it cost you?": the form that puts a day in money.

use std::sync::Arc;

use fieldday::{Currency, Day, Edit, Rates};
use serde_json::{Value, json};

use super::field::Field;
use super::kind::Kind;
use super::{Form, Subject, day};
use crate::words::{by_unit, unit};

/// What the day would be like with the figures typed so far.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Outlook {
    /// What is decided without being asked.
    pub assumptions: Vec<String>,
    /// What looks like a slip.
    pub warnings: Vec<String>,
}

impl Form {
    /// The title of [`Form::rates`], and the name of all that opens it.
    pub const RATES: &str = "What does it cost you?";

    /// Asks for the few figures that put a day in money. It opens with those that the day has.
    pub fn rates(day: &Arc<Day>) -> Self {
        let Rates { currency, hourly, per_km, missed_task, late_minute, .. } = Rates::of(day);
        let money = |key, label, placeholder| Field::new(key, label, Kind::Money(currency), placeholder);
        let wage = money("hourly", "An hour of a technician", "").hint("Their wage, with what you pay on top.");
        let mut fields = vec![
            day::currency("GBP, EUR, USD…").needed(),
            if currency.is_some() { wage } else { wage.needed() },
            money("per_km", by_unit("A kilometre", "A mile"), "0")
                .scaled(1.0 / unit().of_km(1.0))
                .hint("Fuel and wear."),
            money("missed", "A missed job", "").needed().hint("What you lose by not doing an ordinary one."),
            money("late", "A minute late", "Worked out for you").hint("Leave it empty to keep its present weight."),
        ];
        let others = Rates::costs_in_points(day);
        fields.extend((!others.is_empty()).then(|| {
            Field::new("keep", "Other costs are money already", Kind::Flag, "")
                .hint(format!("The day has {}.", others.join(", ")))
        }));
        // A figure that is worked out from two others may be a hair off what was typed.
        let missed = missed_task.and_then(|cost| format!("{cost:.11e}").parse::<f64>().ok());
        let code = currency.map(Currency::code);
        let keys = json!({"currency": code, "hourly": hourly, "per_km": per_km, "missed": missed, "late": late_minute});
        Self { verb: "Save and solve", ..Self::new(day, Subject::Rates, Self::RATES, fields, &keys) }
    }

    /// Whether the plan should be solved again once the form's edit is made.
    pub fn leads_to_solving(&self) -> bool {
        self.subject == Subject::Rates
    }

    /// For the form of rates, once it is complete.
    pub fn outlook(&self) -> Option<Outlook> {
        let (keys, _) = self.leads_to_solving().then(|| self.clone().read())??;
        let priced = self.typed_rates(&keys).apply(&self.day).ok()?;
        Some(Outlook { assumptions: priced.assumptions, warnings: priced.warnings })
    }

    /// None, if the day is in these terms already.
    pub(super) fn rates_edit(&self, keys: &Value) -> Option<Edit> {
        let rates = self.typed_rates(keys);
        (!rates.apply(&self.day).is_ok_and(|priced| priced.day == *self.day)).then_some(Edit::Rates(rates))
    }

    fn typed_rates(&self, keys: &Value) -> Rates {
        let mut rates = Rates::of(&self.day);
        rates.currency = keys["currency"].as_str().and_then(Currency::from_code);
        rates.hourly = keys["hourly"].as_f64().or(rates.hourly.and(Some(0.0)));
        rates.per_km = keys["per_km"].as_f64().or(Some(0.0));
        if self.address("missed").is_some_and(|at| self.fields[at.field].is_changed()) {
            rates.missed_task = keys["missed"].as_f64();
        }
        rates.late_minute = keys["late"].as_f64();
        rates.keeps_other_costs = keys["keep"] == true;
        rates
    }
}
