//! A sheet as delimited text that a spreadsheet opens as it opened the input.

use csv::{Terminator, WriterBuilder};

use super::Export;
use super::sheet::{Cell, Sheet};
use crate::format::Origin;

pub(super) fn write(sheet: &Sheet, origin: &Origin) -> Export {
    let separator = u8::try_from(origin.separator).ok().filter(u8::is_ascii).unwrap_or(b',');
    let number = |number: f64| number.to_string().replace('.', &origin.decimal_sign.to_string());
    let rounded = |exact: f64, parts: f64| number((exact * parts).round() / parts);
    let field = |cell: &Cell| match cell {
        Cell::Empty => String::new(),
        Cell::Text(text) => inert(text),
        Cell::Number(exact) => number(*exact),
        Cell::Tenths(measure) | Cell::Hundredths(measure) => rounded(*measure, 100.0),
        Cell::Money(amount, currency) => rounded(*amount, 10_f64.powi(currency.decimals() as i32)),
        Cell::Time(time) => time.to_string(),
        Cell::Date(date) => date.to_string(),
    };
    // Without the mark, Excel reads the file in the system's own encoding.
    let mut out =
        WriterBuilder::new().delimiter(separator).terminator(Terminator::CRLF).from_writer(Vec::from("\u{FEFF}"));
    out.write_record(sheet.headers.iter().map(|header| inert(header)))
        .and_then(|()| sheet.rows.iter().try_for_each(|row| out.write_record(row.iter().map(field))))
        .expect("every row has a cell for each header");
    Export::new(out.into_inner().expect("memory takes any write"))
}

/// The text, after a `'` if a spreadsheet would take it for a formula. A negative number is none, nor is a
/// telephone number.
fn inert(text: &str) -> String {
    let is_number = |digits: &str| digits.bytes().all(|byte| byte.is_ascii_digit() || b".,".contains(&byte));
    let start = text.trim_start_matches(|letter: char| letter.is_whitespace() || letter.is_control());
    let is_formula = text.starts_with(['\t', '\r'])
        || start.starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠'])
            && !text.strip_prefix('-').is_some_and(is_number)
            && !is_telephone(text);
    format!("{}{}", if is_formula { "'" } else { "" }, text.replace('\0', " "))
}

/// Figures after a `+` can call nothing. But `+1-555-0100` is a sum, and a spreadsheet would show its result instead.
fn is_telephone(text: &str) -> bool {
    let Some(figures) = text.strip_prefix('+').filter(|rest| rest.contains(|sign: char| sign.is_ascii_digit())) else {
        return false;
    };
    let is_sum = figures.contains('-')
        && figures.split('-').all(|term| term.trim_matches([' ', '(', ')']).parse::<f64>().is_ok());
    !is_sum && figures.chars().all(|sign| sign.is_ascii_digit() || " \u{A0}().-".contains(sign))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::Currency;

    #[test]
    fn money_has_the_decimals_of_its_currency() {
        let codes = ["KWD", "GBP", "JPY"];
        let sheet = Sheet::new("Costs", codes, [codes.map(|code| Cell::cost(12.3456, Currency::from_code(code)))]);
        assert!(write(&sheet, &Origin::default()).bytes.ends_with(b"12.346,12.35,12\r\n"));
    }
}
