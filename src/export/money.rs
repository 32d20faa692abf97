//! Which notes are sums of money. Those are the office's, and stay off the crew's papers.

use crate::format::sheets::header_says;

/// Patterns of a header's ideas. The second may as well be a count or a weight, and the third a reference.
const MONEY: &str = "money/'price/'prices/'prix/'cost/'costs/'cout/'fee/'fees/'tarif/'tariff/'revenue/'montant/'quote/\
                     'quoted/'margin/'marge/'profit/'vat/'tva/'ttc/'ht/'honoraires/'turnover";
const AMOUNT: &str =
    "price/rate/'value/'valeur/'worth/'balance/'deposit/'budget/'billed/'billable/'invoiced/'net/'gross";
const NO_MONEY: &str = "weight/'no/'number/'ref/'reference/'id/'code/'centre/'center/'date/'qty/'units/'hours/'mins";
const CURRENCIES: [&str; 9] = ["£", "$", "€", "¥", "gbp", "usd", "euros", "eur", "chf"];

pub(super) fn is_money(header: &str, text: &str) -> bool {
    let text = text.to_lowercase();
    let figures = CURRENCIES.iter().fold(text.clone(), |text, currency| text.replace(currency, ""));
    let is_bare = figures.chars().all(|sign| sign.is_ascii_digit() || sign.is_whitespace() || ".,'-".contains(sign));
    let has_currency = figures != text;
    let says = |pattern| header_says(header, pattern) && !header_says(header, NO_MONEY);
    text.contains(|sign: char| sign.is_ascii_digit())
        && (is_bare && has_currency
            || header.contains(['£', '$', '€'])
            || says(MONEY)
            || (is_bare || has_currency) && says(AMOUNT))
}
