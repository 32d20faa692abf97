//! The money that a day's costs are counted in.

use std::fmt;

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

/// Symbols that people read without help. Any other currency is shown by its code.
const FAMILIAR_SYMBOLS: [&str; 5] = ["£", "€", "$", "¥", "₹"];

/// An ISO 4217 currency. It changes only how costs are shown, and displays as its code.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Currency(iso_currency::Currency);

impl Currency {
    /// The currency with this code, such as `GBP`. Case and surrounding space do not count.
    pub fn from_code(code: &str) -> Option<Self> {
        iso_currency::Currency::from_code(&code.trim().to_ascii_uppercase()).map(Self)
    }

    /// Its three capital letters.
    pub fn code(self) -> &'static str {
        self.0.code()
    }

    /// What stands before an amount: `£`, or `CHF`.
    pub fn symbol(self) -> &'static str {
        let symbol = self.0.symbol().symbol;
        FAMILIAR_SYMBOLS.into_iter().find(|&familiar| familiar == symbol).unwrap_or(self.code())
    }

    /// How many decimals its smallest unit has.
    pub fn decimals(self) -> usize {
        self.0.exponent().unwrap_or(2).into()
    }

    /// An amount to the smallest unit: `£1,024.50`, `-CHF 3.00`.
    pub fn exact(self, amount: f64) -> String {
        self.written(amount, self.decimals())
    }

    /// A price for each minute or kilometre, with up to two decimals more where it needs them: `£0.45`, `£0.2796`.
    pub fn rate(self, amount: f64) -> String {
        let fine = format!("{amount:.*}", self.decimals() + 2);
        self.written(amount, self.decimals() + 2 - fine.bytes().rev().take(2).take_while(|&it| it == b'0').count())
    }

    /// An amount as people quote it: in whole units from 100 up, and else to the smallest unit.
    pub fn rounded(self, amount: f64) -> String {
        self.written(amount, if amount.abs() >= 100.0 { 0 } else { self.decimals() })
    }

    /// An amount in whole units: `£25`.
    pub fn whole(self, amount: f64) -> String {
        self.written(amount, 0)
    }

    fn written(self, amount: f64, decimals: usize) -> String {
        let digits = grouped(amount.abs(), decimals);
        let sign = if amount < 0.0 && digits.contains(|digit| ('1'..='9').contains(&digit)) { "-" } else { "" };
        let space = if self.symbol() == self.code() { " " } else { "" };
        format!("{sign}{}{space}{digits}", self.symbol())
    }
}

/// A number that is not negative, with commas between its thousands.
pub(crate) fn grouped(number: f64, decimals: usize) -> String {
    let mut digits = format!("{number:.decimals$}");
    let whole = digits.find('.').unwrap_or(digits.len());
    (1..whole).rev().filter(|at| (whole - at) % 3 == 0).for_each(|at| digits.insert(at, ','));
    digits
}

impl Serialize for Currency {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.code())
    }
}

impl<'de> Deserialize<'de> for Currency {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let code = String::deserialize(deserializer)?;
        Self::from_code(&code).ok_or_else(|| de::Error::custom(format!("{code:?} is not an ISO 4217 code")))
    }
}

impl fmt::Display for Currency {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(self.code())
    }
}

#[cfg(test)]
mod tests {
    use super::Currency;

    #[test]
    fn amounts_have_their_symbol_thousands_and_smallest_unit() {
        let [pound, franc, yen] = ["gbp", "CHF", "JPY"].map(|code| Currency::from_code(code).unwrap());
        assert_eq!([pound.exact(1_234_567.5), pound.exact(-0.001)], ["£1,234,567.50", "£0.00"]);
        assert_eq!([pound.rounded(999.7), pound.rounded(24.5)], ["£1,000", "£24.50"]);
        assert_eq!([franc.exact(-3.0), yen.exact(980.2)], ["-CHF 3.00", "¥980"]);
        assert_eq!([pound.rate(0.3), pound.rate(0.279_617), yen.rate(12.5)], ["£0.30", "£0.2796", "¥12.5"]);
        assert_eq!(Currency::from_code("pounds"), None);
    }
}
