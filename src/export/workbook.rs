//! Sheets as an `xlsx` workbook.

use chrono::NaiveDate;
use rust_xlsxwriter::{Format, FormatAlign, IgnoreError, Note, Workbook, Worksheet, XlsxError};

use super::Export;
use super::sheet::{Cell, Sheet};
use super::text::count;
use crate::format::sheets::Meaning;
use crate::model::Currency;

/// Excel's limits on a cell, in UTF-16 units, and on a sheet.
const CELL_LENGTH: usize = 32_767;
const ROWS: u32 = 1_048_576;
const COLUMNS: u16 = 16_384;
/// In characters.
const WIDEST_COLUMN: usize = 60;
const SECONDS_IN_A_DAY: f64 = 86_400.0;
/// Spreadsheets count days from here, and agree on those from March 1900.
const DAY_ZERO: NaiveDate = NaiveDate::from_ymd_opt(1899, 12, 30).unwrap();
const FIRST_SURE_DAY: i64 = 61;

const IDS: &[Meaning] = {
    use Meaning::*;
    &[Id, Site, Postcode, FixedTechnician, After, Technician, Task]
};

struct Writer {
    header: Format,
    text: Format,
    number: Format,
    tenths: Format,
    hundredths: Format,
    time: Format,
    long_time: Format,
    date: Format,
    /// How many texts were too long for a cell.
    cut: usize,
}

/// The sheets' names are the library's own, and never a user's.
pub(super) fn write(sheets: &[Sheet]) -> Export {
    let shown = |pattern| Format::new().set_num_format(pattern);
    let mut writer = Writer {
        header: Format::new().set_bold().set_font_color(0xFF_FFFF).set_background_color(0x24_57D6),
        // The text format keeps a cell text even when someone edits it.
        text: shown("@"),
        number: Format::new(),
        tenths: shown("0.0"),
        hundredths: shown("0.00"),
        time: shown("hh:mm"),
        long_time: shown("[hh]:mm"),
        date: shown("yyyy-mm-dd").set_align(FormatAlign::Left),
        cut: 0,
    };
    let mut workbook = Workbook::new();
    let written = sheets.iter().try_for_each(|sheet| writer.fill(workbook.add_worksheet(), sheet));
    let bytes = written.and_then(|()| workbook.save_to_buffer()).expect("every cell is within a workbook's limits");
    let cut =
        format!("the text of {} is cut to the {CELL_LENGTH} characters that one holds.", count(writer.cut, "cell"));
    let too_large =
        sheets.iter().filter(|sheet| sheet.rows.len() >= ROWS as usize || sheet.headers.len() > COLUMNS.into());
    Export::new(bytes)
        .warning((writer.cut > 0).then_some(cut))
        .warning(too_large.map(|sheet| format!("the sheet {} is cut to the size that a workbook allows.", sheet.name)))
}

impl Writer {
    fn fill(&mut self, out: &mut Worksheet, sheet: &Sheet) -> Result<(), XlsxError> {
        let last_row = sheet.rows.len().min(ROWS as usize - 1) as u32;
        let last_column = sheet.headers.len().clamp(1, COLUMNS.into()) as u16 - 1;
        for (column, header) in (0..COLUMNS).zip(&sheet.headers) {
            let cells = || sheet.rows.iter().map(|row| &row[usize::from(column)]);
            // The filter's button needs room beside the header.
            let width = cells().map(width).fold(header.chars().count() + 3, usize::max).min(WIDEST_COLUMN);
            out.set_column_width(column, width as f64 + 2.0)?;
            let meaning = sheet.meanings.get(usize::from(column));
            if let Some(meaning) = meaning {
                out.insert_note(0, column, &Note::new(meaning.hint()).add_author_prefix(false).set_width(220))?;
            }
            // What is typed into such a column keeps its leading zeros.
            let holds_ids = meaning.is_some_and(|meaning| IDS.contains(meaning));
            if holds_ids || cells().any(|cell| matches!(cell, Cell::Text(_))) {
                out.set_column_format(column, &self.text)?;
            }
            out.write_string_with_format(0, column, self.fitted(header), &self.header)?;
            (1..ROWS).zip(cells()).try_for_each(|(row, cell)| self.put(out, row, column, cell))?;
        }
        out.set_name(&sheet.name)?.set_freeze_panes(1, 0)?.autofilter(0, 0, last_row, last_column)?;
        out.ignore_error_range(0, 0, last_row, last_column, IgnoreError::NumberStoredAsText)?;
        out.set_landscape().set_print_fit_to_pages(1, 0).set_repeat_rows(0, 0)?;
        Ok(())
    }

    fn put(&mut self, out: &mut Worksheet, row: u32, column: u16, cell: &Cell) -> Result<(), XlsxError> {
        let (number, format) = match *cell {
            Cell::Empty => return Ok(()),
            Cell::Text(ref text) => {
                return out.write_string_with_format(row, column, self.fitted(text), &self.text).map(drop);
            }
            Cell::Number(number) => (number, &self.number),
            Cell::Tenths(number) => (number, &self.tenths),
            Cell::Hundredths(number) => (number, &self.hundredths),
            Cell::Money(amount, currency) => (amount, &money_format(currency)),
            Cell::Time(time) => match time.0 as f64 / SECONDS_IN_A_DAY {
                days @ 0.0..1.0 => (days, &self.time),
                days @ 1.0.. => (days, &self.long_time),
                _ => return self.put(out, row, column, &Cell::Text(time.to_string())),
            },
            Cell::Date(date) => match (date - DAY_ZERO).num_days() {
                days @ FIRST_SURE_DAY.. => (days as f64, &self.date),
                _ => return self.put(out, row, column, &Cell::Text(date.to_string())),
            },
        };
        out.write_number_with_format(row, column, number, format).map(drop)
    }

    /// As much of the text as a cell holds, without the two characters that XML forbids and has no escape for.
    fn fitted(&mut self, text: &str) -> String {
        let mut units = 0;
        let fits = |letter: &char| {
            units += letter.len_utf16();
            units <= CELL_LENGTH
        };
        let fitted =
            text.chars().filter(|letter| !matches!(letter, '\u{FFFE}' | '\u{FFFF}')).take_while(fits).collect();
        self.cut += usize::from(units > CELL_LENGTH);
        fitted
    }
}

fn money_format(currency: Currency) -> Format {
    let space = if currency.symbol() == currency.code() { " " } else { "" };
    let decimals = format!(".{}", "0".repeat(currency.decimals()));
    Format::new().set_num_format(format!("\"{}{space}\"#,##0{}", currency.symbol(), decimals.trim_end_matches('.')))
}

fn width(cell: &Cell) -> usize {
    match cell {
        Cell::Empty => 0,
        Cell::Text(text) => text.chars().take(WIDEST_COLUMN).count(),
        Cell::Number(_) | Cell::Date(_) => 10,
        Cell::Tenths(_) | Cell::Hundredths(_) | Cell::Time(_) => 6,
        Cell::Money(amount, currency) => currency.exact(*amount).chars().count(),
    }
}
