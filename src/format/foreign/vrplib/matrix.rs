//! The distances of VRPLIB: straight lines, or a matrix in one of TSPLIB's layouts.

use std::ops::Range;

use super::file::File;
use crate::format::foreign::benchmark::Distances;
use crate::format::foreign::lines::Words;

const SECTION: &str = "EDGE_WEIGHT_SECTION";
#[rustfmt::skip]
const FORMATS: &[&str] = &[
    "FULL_MATRIX", "UPPER_ROW", "LOWER_ROW", "UPPER_DIAG_ROW", "LOWER_DIAG_ROW", "UPPER_COL", "LOWER_COL",
    "UPPER_DIAG_COL", "LOWER_DIAG_COL", "FUNCTION",
];

pub(super) fn distances(file: &File<'_>, size: usize, warnings: &mut Vec<String>) -> Option<Distances> {
    let format = file.one_of("EDGE_WEIGHT_FORMAT", FORMATS);
    let is_explicit = match file.value("EDGE_WEIGHT_TYPE") {
        Some(_) => file.one_of("EDGE_WEIGHT_TYPE", &["EUC_2D", "EXPLICIT"])? == "EXPLICIT",
        None => file.value(SECTION).is_some(),
    };
    match file.value(SECTION) {
        _ if is_explicit => {
            let (written, heading) = file.needed("EDGE_WEIGHT_FORMAT").zip(file.needed(SECTION))?;
            match format? {
                "FUNCTION" => {
                    written.refuse("EDGE_WEIGHT_FORMAT", "but a matrix needs its layout, such as FULL_MATRIX.")
                }
                format => matrix(file, heading, format, size, warnings).map(Distances::Explicit),
            }
        }
        Some(heading) => heading.report("there is a matrix, but EDGE_WEIGHT_TYPE is EUC_2D. Make it EXPLICIT."),
        None => file.needed("NODE_COORD_SECTION").map(|_| Distances::Euclidean),
    }
}

/// The columns that a layout lists for a row. A triangle is symmetric, so its columns are the other triangle's rows.
fn columns(format: &str, row: usize, size: usize) -> Range<usize> {
    match format {
        "UPPER_ROW" | "LOWER_COL" => row + 1..size,
        "UPPER_DIAG_ROW" | "LOWER_DIAG_COL" => row..size,
        "LOWER_ROW" | "UPPER_COL" => 0..row,
        "LOWER_DIAG_ROW" | "UPPER_DIAG_COL" => 0..row + 1,
        _ => 0..size,
    }
}

/// The entries are one stream of numbers, wherever the lines break.
fn matrix(
    file: &File<'_>,
    heading: Words<'_>,
    format: &str,
    size: usize,
    warnings: &mut Vec<String>,
) -> Option<Vec<f64>> {
    let entries = || file.rows(SECTION).flat_map(Words::words);
    let (found, needed) = (entries().count(), (0..size).map(|row| columns(format, row, size).len()).sum::<usize>());
    if found != needed {
        return heading.report(format_args!(
            "{SECTION} has {found} numbers, but {format} with a DIMENSION of {size} has {needed}. Check all three."
        ));
    }
    let (mut matrix, mut has_diagonal) = (vec![0.0; size * size], false);
    let cells = (0..size).flat_map(|row| columns(format, row, size).map(move |column| (row, column)));
    for ((row, column), entry) in cells.zip(entries()) {
        let distance = entry.number("the distance", 0.0..=u32::MAX.into())?;
        if row == column {
            has_diagonal |= distance > 0.0;
            continue;
        }
        matrix[row * size + column] = distance;
        if format != "FULL_MATRIX" {
            matrix[column * size + row] = distance;
        }
    }
    if has_diagonal {
        warnings.push("the diagonal of the matrix is taken as 0: staying at a place takes no time.".to_owned());
    }
    Some(matrix)
}
