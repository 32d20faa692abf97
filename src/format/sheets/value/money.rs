//! Sums of money and rates, such as `24,50 €`, `EUR 30`, `£24.50/h` and `45p a mile`.

use super::{folded, limits, number};
use crate::model::Currency;

/// Signs and words that several currencies may share, each with the likeliest of those.
const SIGNS: [(&str, &str); 5] = [
    ("GBP", "£ pound pounds sterling livre livres"),
    ("EUR", "€ euro euros"),
    ("USD", "$ dollar dollars"),
    ("JPY", "¥ yen"),
    ("INR", "₹ rupee rupees"),
];
/// Those that name one currency, as its code does.
const OWN_SIGNS: [(&str, &str); 6] =
    [("USD", "us$"), ("CAD", "c$ ca$"), ("AUD", "a$ au$"), ("NZD", "nz$"), ("BRL", "r$"), ("PLN", "zł")];
/// A header's other codes need brackets or a stroke, since `ALL` and `TOP` are currencies too.
const USUAL_CODES: [&str; 6] = ["GBP", "EUR", "USD", "CHF", "CAD", "AUD"];

/// What a rate is paid for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::format::sheets) enum Per {
    Hour,
    Km,
    Mile,
}

/// A currency as it is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::format::sheets) struct Symbol {
    pub(in crate::format::sheets) currency: Currency,
    /// It can mean no other currency.
    pub(in crate::format::sheets) is_exact: bool,
}

impl Symbol {
    fn of_word(word: &str) -> Option<Self> {
        let word = word.to_lowercase();
        let listed = |signs: &[(&str, &str)]| {
            Currency::from_code(signs.iter().find(|(_, words)| words.split(' ').any(|own| own == word))?.0)
        };
        let exact = || Some(Self { currency: listed(&OWN_SIGNS).or(Currency::from_code(&word))?, is_exact: true });
        listed(&SIGNS).map(|currency| Self { currency, is_exact: false }).or_else(exact)
    }

    /// The currency of a setting: `GBP`, `€`, `Pounds sterling` or `Canadian dollars (CAD)`.
    pub(in crate::format::sheets) fn of_setting(text: &str) -> Option<Self> {
        let symbols: Vec<Option<Self>> = words(text).into_iter().map(Self::of_word).collect();
        let exact = symbols.iter().flatten().find(|symbol| symbol.is_exact).copied();
        exact.or(symbols.iter().copied().collect::<Option<Vec<_>>>()?.first().copied())
    }

    /// The currency in a header such as `£/h`, `Rate (SEK)` or `Pence a mile`.
    pub(in crate::format::sheets) fn of_header(header: &str) -> Option<Self> {
        let is_meant = |word: &&str| {
            Currency::from_code(word).is_none()
                || USUAL_CODES.contains(&&*word.to_uppercase())
                || !word.contains(char::is_lowercase)
                    && (header.contains(&format!("({word}")) || header.contains(&format!("{word}/")))
        };
        let sign = |word| if ["pence", "ppm"].contains(&&*folded(word)) { "£" } else { word };
        words(header).into_iter().filter(is_meant).map(sign).find_map(Self::of_word)
    }

    /// Whether an amount with this symbol can be in that currency.
    pub(in crate::format::sheets) fn may_mean(self, currency: Currency) -> bool {
        self.currency == currency || !self.is_exact && self.currency.symbol() == currency.symbol()
    }

    /// Whether several currencies are commonly written so.
    pub(in crate::format::sheets) fn is_guess(self) -> bool {
        !self.is_exact && ["$", "¥"].contains(&self.currency.symbol())
    }
}

/// An amount, with all that is written around its figures.
#[derive(Clone, Debug, Default, PartialEq)]
pub(in crate::format::sheets) struct Money {
    /// With any minus sign.
    pub(in crate::format::sheets) figures: String,
    pub(in crate::format::sheets) symbol: Option<Symbol>,
    /// It counts pence or cents.
    pub(in crate::format::sheets) is_in_hundredths: bool,
    pub(in crate::format::sheets) per: Option<Per>,
}

/// A bare number is money too.
pub(in crate::format::sheets) fn money(text: &str) -> Option<Money> {
    if number(text).is_some() && !text.contains(['£', '€', '$']) {
        return Some(Money { figures: text.to_owned(), ..Money::default() });
    }
    let is_digit = |sign: char| sign.is_ascii_digit();
    let (first, last) = text.find(is_digit).zip(text.rfind(is_digit)).filter(|_| text.len() <= limits::SHORT_TEXT)?;
    let first = first - usize::from(text[..first].ends_with(['.', ',']));
    let (before, after) = (&text[..first], &text[last + 1..]);
    let minus = if before.contains(['-', '−', '(']) { "-" } else { "" };
    let mut money = Money { figures: format!("{minus}{}", &text[first..=last]), ..Money::default() };
    let (mut has_pence, mut has_cents) = (false, false);
    for word in words(before).into_iter().chain(words(after)) {
        match &*word.to_lowercase() {
            "per" | "an" | "a" | "par" | "de" | "l" | "le" | "du" | "ht" | "brut" | "gross" => {}
            "h" | "hr" | "hour" | "hourly" | "ph" | "heure" => money.per = Some(Per::Hour),
            "km" | "kilometre" | "kilometer" | "kilomètre" => money.per = Some(Per::Km),
            "mi" | "mile" => money.per = Some(Per::Mile),
            "ppm" => (has_pence, money.per) = (true, Some(Per::Mile)),
            "p" | "pence" => has_pence = true,
            "c" | "¢" | "ct" | "cts" | "cent" | "cents" | "centimes" => has_cents = true,
            _ => {
                let symbol = Symbol::of_word(word)?;
                if money
                    .symbol
                    .is_some_and(|first| !first.may_mean(symbol.currency) && !symbol.may_mean(first.currency))
                {
                    return None;
                }
                money.symbol = money.symbol.filter(|first| first.is_exact).or(Some(symbol));
            }
        }
    }
    // The `p` of `£24 p/h` is "per".
    let has_pence = has_pence && money.symbol.is_none() && money.per != Some(Per::Hour);
    money.is_in_hundredths = has_pence || has_cents;
    money.symbol = money.symbol.or(Symbol::of_word("£").filter(|_| has_pence));
    number(&money.figures).map(|_| money)
}

/// The runs of letters, each with any `$` that ends it, and every sign that is not punctuation.
fn words(text: &str) -> Vec<&str> {
    let (mut words, mut rest) = (Vec::new(), text);
    while let Some(first) = rest.chars().next() {
        let letters = rest.find(|sign: char| !sign.is_alphabetic()).unwrap_or(rest.len());
        let length =
            if letters == 0 { first.len_utf8() } else { letters + usize::from(rest[letters..].starts_with('$')) };
        let (word, after) = rest.split_at(length);
        words.extend((!first.is_whitespace() && !"/-−+.,()'’".contains(first)).then_some(word));
        rest = after;
    }
    words
}
