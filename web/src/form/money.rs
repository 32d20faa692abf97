//! Currencies and amounts of money, as people type them.

use fieldday::Currency;
use fieldday::sheets::read_money;
use serde_json::Value;

use super::kind::Kind;
use super::names::Suggestion;
use super::{Address, Form, Subject};

/// A sign means the first of these that has it.
const COMMON: [(&str, &str); 8] = [
    ("GBP", "Pound sterling"),
    ("EUR", "Euro"),
    ("USD", "US dollar"),
    ("CAD", "Canadian dollar"),
    ("AUD", "Australian dollar"),
    ("CHF", "Swiss franc"),
    ("INR", "Indian rupee"),
    ("JPY", "Japanese yen"),
];

impl Form {
    /// Amounts are in the currency that the form asks for, if it does. In the form of rates, an amount's
    /// sign fills that in while it is empty.
    pub(super) fn follow_currency(&mut self, typed_in: Address) {
        let Some(at) = self.address("currency") else { return };
        if self.subject == Subject::Rates && matches!(self.kind(typed_in), Kind::Money(_)) && self.text(at).is_empty() {
            let named = read_money(self.text(typed_in), None).ok().and_then(|(_, named)| named);
            self.fields[at.field].rows[0][0] = named.map(|it| it.to_string()).unwrap_or_default();
        }
        let chosen = currency(self.text(at)).ok();
        for part in self.fields.iter_mut().flat_map(|field| &mut field.parts) {
            if let Kind::Money(currency) = &mut part.kind {
                *currency = chosen;
            }
        }
    }
}

/// `GBP`, `gbp` or `£`.
pub(super) fn currency(text: &str) -> Result<Currency, String> {
    let mut common = COMMON.iter().filter_map(|(code, _)| Currency::from_code(code));
    let found = Currency::from_code(text).or_else(|| common.find(|currency| currency.symbol() == text.trim()));
    found.ok_or_else(|| format!("“{}” is not a currency. Type its three letters, such as GBP or EUR.", text.trim()))
}

pub(super) fn suggest(query: &str) -> Vec<Suggestion> {
    let query = query.trim().to_lowercase();
    let found = COMMON.iter().filter(|(code, name)| format!("{code} {name}").to_lowercase().contains(&query));
    found.map(|&(code, name)| Suggestion { text: code.to_owned(), remark: name.to_owned() }).collect()
}

/// Any amount that a sheet may hold. The sign of another currency than the one `expected` is refused.
pub(super) fn amount(text: &str, expected: Option<Currency>) -> Result<f64, String> {
    read_money(text, expected).map(|(amount, _)| amount).map_err(|errors| errors.to_string())
}

/// The figures of an amount, in which `24.5` is `24.50`.
pub(super) fn shown(value: &Value) -> String {
    let figures = value.as_f64().unwrap_or_default().to_string();
    if figures.split_once('.').is_some_and(|(_, fraction)| fraction.len() == 1) { figures + "0" } else { figures }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_amount_may_have_its_own_currency_s_sign_and_no_other() {
        let [pound, canadian] = ["GBP", "CAD"].map(Currency::from_code);
        for text in ["24.5", "£24.50", "24,50", "£ 24,50", "24.50 gbp", "GBP24.5", "24,5£"] {
            assert_eq!([amount(text, pound), amount(text, None)], [Ok(24.5), Ok(24.5)], "{text}");
        }
        assert_eq!([amount("45p", pound), amount("1.250", pound)], [Ok(0.45), Ok(1.25)]);
        assert!(amount("45p", canadian).is_err());
        assert_eq!(amount("$1,200", canadian), Ok(1200.0));
        assert_eq!(amount("24 €", pound).unwrap_err(), "Amounts here are in GBP, and “24 €” is not.");
        for text in ["£", "45p a mile", "£24 €", "ten", "2£4", "é"] {
            assert!(amount(text, pound).unwrap_err().contains("is not an amount"), "{text}");
        }
    }
}
