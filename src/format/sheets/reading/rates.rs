//! Reads sums of money, and what a technician's hours and kilometres cost.

use super::field::Field;
use super::layout::{Layout, records};
use super::log::{Ask, choices};
use super::record::Record;
use super::terms::KM_IN_A_MILE;
use crate::format::sheets::Kind;
use crate::format::sheets::Meaning::{CostPerHour, CostPerKm};
use crate::format::sheets::cell::Cell;
use crate::format::sheets::header;
use crate::format::sheets::value::{Money, Per, Symbol, money};

/// What a header says of amounts in pence or cents.
pub(super) const HUNDREDTHS: &str = "'pence/'ppm/'cents/'centimes/'cts | 'p !money";
/// A bare cost of a kilometre or a mile from this up is more likely in pence or cents.
const MANY_PENCE: f64 = 10.0;

/// Whether anyone's hours or kilometres have a price, which puts the whole day in money.
pub(super) fn are_given<'a>(layouts: &'a [Layout<'a>]) -> bool {
    let is_priced = |text: &str| text.contains(|digit| ('1'..='9').contains(&digit));
    records(layouts, Kind::Technicians)
        .any(|record| [CostPerHour, CostPerKm].into_iter().filter_map(|it| record.text(it)).any(is_priced))
}

impl Field<'_> {
    /// What the cell says, if it is money. A format rounds what it shows, so the number behind it counts.
    pub(super) fn money(self) -> Option<Money> {
        match self.cell() {
            Cell::Formatted { shown, number } => {
                Some(Money { figures: number.clone(), ..money(shown).unwrap_or_default() })
            }
            cell => money(cell.text()),
        }
    }

    /// A sum in whole units of its currency, whatever follows its figures.
    pub(super) fn cost(self) -> Option<f64> {
        self.money().map_or_else(|| self.measure(), |money| self.in_whole_units(&money))
    }

    /// The same where no other unit may follow the figures.
    pub(super) fn sum(self) -> Option<f64> {
        let money = self.money().filter(|money| money.per.is_none());
        money.map_or_else(|| self.amount(), |money| self.in_whole_units(&money))
    }

    /// The sum in `text`, which is a part of the cell.
    pub(super) fn cost_in(self, text: &str) -> Option<f64> {
        let unread = || self.refuse(format_args!("has {text:?}, which is not a cost. Write it as in North; South:15."));
        self.in_whole_units(&money(text).or_else(unread)?)
    }

    fn in_whole_units(self, money: &Money) -> Option<f64> {
        Some(self.amount_in(&money.figures)? / if money.is_in_hundredths { 100.0 } else { 1.0 })
    }

    /// Whether the header is the meaning's own name, so that the cells mean just what a day file would.
    pub(super) fn is_plainly_named(self) -> bool {
        header::named(self.header(), self.record.layout.kind).is_some()
    }
}

pub(super) fn per_hour(record: Record) -> Option<f64> {
    let field = record.field(CostPerHour)?;
    let money = field.money().filter(|money| money.per.is_none_or(|per| per == Per::Hour));
    field
        .in_whole_units(&money.or_else(|| field.refuse("is not the cost of an hour. Write it as in 24.50 or £24.50."))?)
}

pub(super) fn per_km(record: Record) -> Option<f64> {
    let field = record.field(CostPerKm)?;
    let money = field.money().filter(|money| money.per != Some(Per::Hour));
    let money = money.or_else(|| field.refuse("is not the cost of a km or a mile. Write it as in 0.30 or 45p."))?;
    let (layout, cost) = (record.layout, field.in_whole_units(&money)?);
    let is_bare = money.symbol.is_none() && !money.is_in_hundredths;
    let ask = || {
        let answers = choices(&[("hundredths", "Pence or cents"), ("whole", "Whole units, such as pounds or yen")]);
        Ask::new(format!("What does a cost such as {cost} in {:?} count?", field.header()), answers, "")
            .assuming(Some("hundredths"))
    };
    let may_be_pence =
        || cost >= MANY_PENCE && Symbol::of_header(field.header()).is_none() && !field.is_plainly_named();
    let is_in_hundredths = is_bare
        && (layout.says(field.column, HUNDREDTHS)
            || may_be_pence() && layout.ask("cost per km", ask).as_deref() == Some("hundredths"));
    let says_miles = || layout.says(field.column, "'mile/'miles/'mi/'mileage/'ppm !'km");
    let km = if money.per.map_or_else(says_miles, |per| per == Per::Mile) { KM_IN_A_MILE } else { 1.0 };
    Some(cost / if is_in_hundredths { 100.0 } else { 1.0 } / km)
}
