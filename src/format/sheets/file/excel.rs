//! Reads Excel's workbooks.

use std::collections::HashMap;
use std::io::Cursor;

use calamine::{
    Data, Dimensions, ExcelDateTime, Reader, Sheet, SheetType, SheetVisible, Xls, XlsError, XlsOptions, Xlsx,
    XlsxError, XlsxFormulaMetadata,
};
use chrono::{NaiveDate, TimeDelta};
use ssfmt::{FormatOptions, NumberFormat};

use super::grid::{Book, Grid};
use super::xls_records::Records;
use super::xlsx_parts::Parts;
use super::{damaged, past_limit};
use crate::format::sheets::cell::Cell;
use crate::format::sheets::limits;

/// Cells are streamed, since a sheet's whole range may be vast however few they are.
pub(super) fn xlsx(bytes: &[u8]) -> Result<Vec<Grid>, String> {
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    let (mut book, mut parts) = (Book::default(), Parts::new(bytes));
    for (_, sheet) in worksheets(workbook.sheets_metadata()) {
        book.begin(blank(&sheet))?;
        let formats = Formats::of_xlsx(&mut workbook, &sheet.name).map_err(damaged)?;
        // Such a library writes 0 for every result, so any other result shows that the formulas were worked out.
        let mut zeros = parts.as_ref().is_some_and(|parts| parts.wants_calculation).then(Vec::new);
        let mut cells = workbook.worksheet_cells_reader(&sheet.name).map_err(damaged)?;
        while let Some(record) = cells.next_cell_with_formula_metadata().map_err(damaged)? {
            let (value, (row, column)) = (Data::from(record.value), record.pos);
            let mut cell = formats.cell(record.pos, &value);
            if let Some(formula) = record.formula {
                let unsaved = match formula {
                    XlsxFormulaMetadata::Normal { formula } => Cell::unsaved_formula(&formula),
                    _ => Cell::unsaved_formula("…"),
                };
                match (&value, &mut zeros) {
                    (Data::Empty, _) => cell = unsaved,
                    (_, Some(zeros)) if is_zero(&value) => zeros.push((row, column, unsaved)),
                    _ => zeros = None,
                }
            }
            book.put(row as usize, column as usize, cell)?;
        }
        drop(cells);
        zeros
            .into_iter()
            .flatten()
            .try_for_each(|(row, column, cell)| book.put(row as usize, column as usize, cell))?;
        merge(&mut book, &workbook.merge_cells_by_sheet_name(&sheet.name).map_err(damaged)?)?;
        hide(&mut book, parts.iter_mut().flat_map(|parts| parts.hidden_rows(&sheet.name)));
    }
    Ok(book.finish())
}

pub(super) fn xls(bytes: &[u8]) -> Result<Vec<Grid>, String> {
    let mut options = XlsOptions::default();
    options.max_cells = limits::CELLS;
    let mut workbook = Xls::new_with_options(Cursor::new(bytes), options).map_err(|error| match error {
        XlsError::CellLimitExceeded { .. } => past_limit(format_args!("{} cells", limits::CELLS)),
        error => damaged(error),
    })?;
    let (mut book, records) = (Book::default(), Records::new(bytes).unwrap_or_default());
    let mut formats = Formats::new(records.format_codes.iter().map(Option::as_deref));
    for (position, sheet) in worksheets(workbook.sheets_metadata()) {
        book.begin(blank(&sheet))?;
        let (range, look) = (workbook.worksheet_range(&sheet.name).map_err(damaged)?, records.look(position));
        formats.styles = look.styles;
        let (top, left) = range.start().unwrap_or_default();
        for (row, column, value) in range.used_cells() {
            let (row, column) = (top as usize + row, left as usize + column);
            book.put(row, column, formats.cell((row as u32, column as u32), value))?;
        }
        merge(&mut book, &workbook.merge_cells_by_sheet_name(&sheet.name).map_err(damaged)?)?;
        hide(&mut book, look.hidden_rows);
    }
    Ok(book.finish())
}

/// Each with its position among all sheets.
fn worksheets(sheets: &[Sheet]) -> Vec<(usize, Sheet)> {
    sheets.iter().cloned().enumerate().filter(|(_, sheet)| sheet.typ == SheetType::WorkSheet).collect()
}

fn is_zero(value: &Data) -> bool {
    match value {
        Data::DateTime(when) => when.as_f64() == 0.0,
        value => matches!(value, Data::Int(0) | Data::Float(0.0)),
    }
}

fn hide(book: &mut Book, rows: impl IntoIterator<Item = usize>) {
    rows.into_iter().for_each(|row| book.hide(row..row.saturating_add(1)));
}

fn blank(sheet: &Sheet) -> Grid {
    Grid { sheet: Some(sheet.name.clone()), is_hidden: sheet.visible != SheetVisible::Visible, ..Grid::default() }
}

fn merge(book: &mut Book, merged: &[Dimensions]) -> Result<(), String> {
    merged
        .iter()
        .try_for_each(|area| book.merge_down(area.start.0 as usize, area.end.0 as usize, area.start.1 as usize))
}

/// The number formats that may add words, signs or zeros to a number.
struct Formats {
    by_style: Vec<Option<NumberFormat>>,
    /// By row and column.
    styles: HashMap<(u32, u32), usize>,
}

impl Formats {
    fn new<'a>(codes: impl Iterator<Item = Option<&'a str>>) -> Self {
        let adorns = |code: &&str| {
            code.len() <= limits::SHORT_TEXT
                && (code.starts_with("00") || code.contains(['"', '\\', '-', '$', '£', '€', '¥', '₹']))
        };
        let parsed =
            |code: Option<&str>| NumberFormat::parse(code.filter(adorns)?).ok().filter(|it| !it.is_date_format());
        Self { by_style: codes.map(parsed).collect(), styles: HashMap::new() }
    }

    fn of_xlsx(workbook: &mut Xlsx<Cursor<&[u8]>>, sheet: &str) -> Result<Self, XlsxError> {
        let mut cells = workbook.worksheet_cells_reader(sheet)?;
        let mut formats = Self::new(cells.styles().iter().map(|it| Some(&*it.number_format.as_ref()?.format_code)));
        if formats.by_style.iter().any(Option::is_some) {
            while let Some((row, column, style)) =
                cells.next_style_id()?.filter(|_| formats.styles.len() < limits::CELLS)
            {
                let is_adorned = formats.by_style.get(style).is_some_and(Option::is_some);
                formats.styles.extend(is_adorned.then_some(((row, column), style)));
            }
        }
        Ok(formats)
    }

    fn cell(&self, position: (u32, u32), value: &Data) -> Cell {
        /// A spreadsheet keeps 15 digits.
        const LARGEST: f64 = 1e15;
        let format = self.styles.get(&position).and_then(|&style| self.by_style.get(style)?.as_ref());
        let (format, number) = match (format, value) {
            (Some(format), &Data::Float(number)) if number.abs() < LARGEST => (format, number),
            (Some(format), &Data::Int(number)) => (format, number as f64),
            _ => return cell(value),
        };
        let shown = format.try_format(number, &FormatOptions::default());
        shown.map_or_else(|_| cell(value), |shown| Cell::formatted(number, &shown))
    }
}

fn cell(value: &Data) -> Cell {
    match value {
        Data::Empty => Cell::EMPTY,
        Data::Int(number) => Cell::number(*number as f64),
        Data::Float(number) => Cell::number(*number),
        Data::Bool(yes) => Cell::typed(if *yes { "TRUE" } else { "FALSE" }),
        Data::String(text) | Data::DateTimeIso(text) | Data::DurationIso(text) => Cell::typed(text),
        Data::DateTime(when) => dated(when).unwrap_or_else(|| Cell::number(when.as_f64())),
        Data::Error(error) => Cell::Broken { broken: error.to_string() },
    }
}

fn dated(when: &ExcelDateTime) -> Option<Cell> {
    /// A time past 24:00 is stored as one of the calendar's first days.
    const FIRST_REAL_DAY: f64 = 61.0;
    const AFTER_9999: f64 = 2_958_466.0;
    let days = Some(when.as_f64()).filter(|days| days.abs() < AFTER_9999)?;
    if when.is_duration() || days < FIRST_REAL_DAY {
        return Some(Cell::clock(days * 86_400.0));
    }
    let (year, month, day, hour, minute, second, milli) = when.to_ymd_hms_milli();
    let seconds = 3600 * i64::from(hour) + 60 * i64::from(minute) + i64::from(second) + i64::from(milli >= 500);
    let midnight = NaiveDate::from_ymd_opt(year.into(), month.into(), day.into())?.and_hms_opt(0, 0, 0)?;
    Some(Cell::date(midnight + TimeDelta::seconds(seconds)))
}
