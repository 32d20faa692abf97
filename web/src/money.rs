//! What a change costs, on a day whose costs are money.

use fieldday::Day;

/// `Costs £12.40 more`, `Saves £3.00` or `Costs no more`. `None` where `more` is not money.
pub fn change(day: &Day, more: Option<f64>) -> Option<String> {
    let (currency, more) = day.currency().zip(more)?;
    Some(match currency.exact(more.abs()) {
        amount if amount == currency.exact(0.0) => "Costs no more".to_owned(),
        amount if more > 0.0 => format!("Costs {amount} more"),
        amount => format!("Saves {amount}"),
    })
}
