//! The one currency that the sheets' costs are in.

use super::field::Field;
use super::layout::Layout;
use super::log::Log;
use crate::format::sheets::Meaning::{self, *};
use crate::format::sheets::value::{Symbol, money, territory_entries, without_cost};
use crate::model::Currency;

#[rustfmt::skip]
const COSTS: &[Meaning] = &[
    CostPerHour, CostPerKm, FixedCost, OvertimeCost, Territories, TerritoryCost, Value, Bonus, OutsourceCost,
    LatenessWeight, Setting, SettingValue, DelayCost, ContinuityCost,
];

/// A currency in a cell, or else in the header of a column.
struct Mention<'a> {
    symbol: Symbol,
    layout: &'a Layout<'a>,
    column: usize,
    field: Option<Field<'a>>,
}

/// The currency that a setting has `stated`, or else the one that the costs show. Any other among them is refused.
pub(super) fn settle<'a>(layouts: &'a [Layout<'a>], stated: Option<Symbol>, log: &Log) -> Option<Currency> {
    let mut mentions: Vec<Mention> = layouts.iter().flat_map(mentions).collect();
    // The rates say most about the currency, and a code says more than a sign.
    mentions.sort_by_key(|it| (it.layout.meanings[it.column] != CostPerHour, !it.symbol.is_exact));
    let Some(first) = stated.or(mentions.first().map(|it| it.symbol)) else {
        log.warn(
            "the rates name no currency, so costs are shown as plain numbers. A setting \"currency\" can name it."
                .into(),
        );
        return None;
    };
    let exact = mentions.iter().map(|it| it.symbol).find(|it| it.is_exact && first.may_mean(it.currency));
    let symbol = exact.unwrap_or(first);
    let currency = symbol.currency;
    let source = match mentions.first().filter(|_| stated.is_none()) {
        Some(Mention { layout, column, .. }) => format!("{:?} in {}", layout.header(*column), layout.table.label()),
        None => "the setting".to_owned(),
    };
    for Mention { symbol, layout, column, field } in mentions.iter().filter(|it| !it.symbol.may_mean(currency)) {
        let why = format!("is in {}, but {source} has {currency}. Give all costs in one currency.", symbol.currency);
        match field {
            Some(field) => _ = field.refuse::<()>(why),
            None => log.refuse(format!("{}: column {:?} {why}", layout.table.label(), layout.header(*column))),
        }
    }
    if symbol.is_guess() {
        let sign = currency.symbol();
        log.warn(format!("{sign} is taken to be {currency}. A setting \"currency\" can give the code of another."));
    }
    Some(currency)
}

/// The columns that a table takes from another are looked at in that one.
fn mentions<'a>(layout: &'a Layout<'a>) -> Vec<Mention<'a>> {
    let mut mentions = Vec::new();
    for column in (0..layout.table.columns.len()).filter(|&at| COSTS.contains(&layout.meanings[at])) {
        let mention = |symbol, field| Mention { symbol, layout, column, field };
        let is_filled = layout.values(column).next().is_some();
        mentions.extend(Symbol::of_header(layout.header(column)).filter(|_| is_filled).map(|it| mention(it, None)));
        for field in layout.records().map(|record| Field { record, column }) {
            mentions.extend(symbols(field).into_iter().map(|symbol| mention(symbol, Some(field))));
        }
    }
    mentions
}

fn symbols(field: Field) -> Vec<Symbol> {
    match field.meaning() {
        Setting => Symbol::of_header(field.text()).into_iter().collect(),
        Territories => {
            let entries = territory_entries(field.text(), |_| false).into_iter();
            entries.filter_map(|entry| money(without_cost(entry).1?)?.symbol).collect()
        }
        // A day's name may look like a sum, as `Top 10` does.
        SettingValue if !field.record.text(Setting).is_some_and(super::settings::is_about_money) => Vec::new(),
        _ => field.money().and_then(|money| money.symbol).into_iter().collect(),
    }
}
