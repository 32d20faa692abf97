//! Reads Excel's workbooks.

use std::collections::HashMap;
use std::io::Cursor;

use calamine::{
    Data, Dimensions, ExcelDateTime, Reader, Sheet, SheetType, SheetVisible, Style, Xls, XlsError, XlsOptions, Xlsx,
    XlsxError, XlsxFormulaMetadata,
};
use chrono::{NaiveDate, TimeDelta};

use super::grid::{Book, Grid};
use super::{damaged, past_limit};
use crate::format::sheets::cell::Cell;
use crate::format::sheets::limits;

/// Cells are streamed, since a sheet's whole range may be vast however few they are.
pub(super) fn xlsx(bytes: &[u8]) -> Result<Vec<Grid>, String> {
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    let mut book = Book::default();
    for sheet in worksheets(workbook.sheets_metadata()) {
        book.begin(blank(&sheet))?;
        let widths = padded_widths(&mut workbook, &sheet.name).map_err(damaged)?;
        let mut cells = workbook.worksheet_cells_reader(&sheet.name).map_err(damaged)?;
        while let Some(record) = cells.next_cell_with_formula_metadata().map_err(damaged)? {
            let cell = match (Data::from(record.value), record.formula, widths.get(&record.pos)) {
                (Data::Empty, Some(XlsxFormulaMetadata::Normal { formula }), _) => Cell::unsaved_formula(&formula),
                (Data::Empty, Some(_), _) => Cell::unsaved_formula("…"),
                (Data::Float(whole), _, Some(&width)) if whole.fract() == 0.0 => Cell::Text(format!("{whole:0width$}")),
                (value, ..) => cell(&value),
            };
            book.put(record.pos.0 as usize, record.pos.1 as usize, cell)?;
        }
        drop(cells);
        merge(&mut book, &workbook.merge_cells_by_sheet_name(&sheet.name).map_err(damaged)?)?;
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
    let mut book = Book::default();
    for sheet in worksheets(workbook.sheets_metadata()) {
        book.begin(blank(&sheet))?;
        let range = workbook.worksheet_range(&sheet.name).map_err(damaged)?;
        let (top, left) = range.start().unwrap_or_default();
        for (row, column, value) in range.used_cells() {
            book.put(top as usize + row, left as usize + column, cell(value))?;
        }
        merge(&mut book, &workbook.merge_cells_by_sheet_name(&sheet.name).map_err(damaged)?)?;
    }
    Ok(book.finish())
}

fn worksheets(sheets: &[Sheet]) -> Vec<Sheet> {
    sheets.iter().filter(|sheet| sheet.typ == SheetType::WorkSheet).cloned().collect()
}

fn blank(sheet: &Sheet) -> Grid {
    Grid { sheet: Some(sheet.name.clone()), is_hidden: sheet.visible != SheetVisible::Visible, ..Grid::default() }
}

fn merge(book: &mut Book, merged: &[Dimensions]) -> Result<(), String> {
    merged
        .iter()
        .try_for_each(|area| book.merge_down(area.start.0 as usize, area.end.0 as usize, area.start.1 as usize))
}

/// The digits shown by each cell with a format such as `00000`, which is how ids and postcodes keep their zeros.
fn padded_widths(workbook: &mut Xlsx<Cursor<&[u8]>>, sheet: &str) -> Result<HashMap<(u32, u32), usize>, XlsxError> {
    let width = |style: &Style| {
        let code = &style.number_format.as_ref()?.format_code;
        ((2..=20).contains(&code.len()) && code.bytes().all(|sign| sign == b'0')).then_some(code.len())
    };
    let mut cells = workbook.worksheet_cells_reader(sheet)?;
    let by_style: Vec<Option<usize>> = cells.styles().iter().map(width).collect();
    let mut widths = HashMap::new();
    if by_style.iter().any(Option::is_some) {
        while let Some((row, column, style)) = cells.next_style_id()?.filter(|_| widths.len() < limits::CELLS) {
            widths.extend(by_style.get(style).copied().flatten().map(|width| ((row, column), width)));
        }
    }
    Ok(widths)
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
