//! One day, saved in many ordinary ways.

use rand::seq::{IndexedRandom, SliceRandom};
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Dice;
use rust_xlsxwriter::{Format, Workbook};

use super::*;

#[derive(Clone)]
enum Cell {
    Empty,
    Text(String),
    Number(f64),
    /// In minutes, as are the next.
    Time(u32),
    Length(u32),
}

/// The names that it may have, the plainest first. Then each column's, with its cells.
type Sheet = (&'static str, Vec<(&'static str, Vec<Cell>)>);

fn day(dice: &mut Dice) -> Vec<Sheet> {
    let mut column =
        |rows: usize, cell: &dyn Fn(&mut Dice, usize) -> Cell| (0..rows).map(|row| cell(dice, row)).collect();
    let degrees =
        |from: u32| move |dice: &mut Dice, _| Cell::Number(f64::from(from + dice.random_range(0..3000)) / 1e4);
    let time = |from: u32| move |dice: &mut Dice, _| Cell::Time(60 * from + 15 * dice.random_range(0..12));
    let maybe = |dice: &mut Dice, cell: Cell| if dice.random() { cell } else { Cell::Empty };
    let any = |texts: &'static [&str]| move |dice: &mut Dice, _| Cell::Text(texts.choose(dice).unwrap().to_string());
    let crew = vec![
        ("id|Technicien|Staff name", column(3, &|_, row| Cell::Text(format!("Zoé {row}")))),
        ("lat|Latitude|Home lat", column(3, &degrees(456_000))),
        ("lon|Longitude|Lng", column(3, &degrees(47_000))),
        ("start|Début|Shift start|Working start time", column(3, &time(6))),
        ("end|Fin|Shift end", column(3, &time(15))),
        ("skills|Compétences", column(3, &any(&["Gas:3; Électricité", "Gas, Électricité:2"]))),
    ];
    let tasks = vec![
        ("id|Référence|Order no.|Job id", column(8, &|_, row| Cell::Text(format!("00{row}")))),
        ("lat|Latitude", column(8, &degrees(456_000))),
        ("lon|Longitude|Long", column(8, &degrees(47_000))),
        (
            "duration|Durée|Job duration|Duration (min)",
            column(8, &|dice, _| Cell::Length(15 * dice.random_range(1..12))),
        ),
        (
            "earliest start|Ouverture|Opens at",
            column(8, &|dice, row| {
                let cell = time(8)(dice, row);
                maybe(dice, cell)
            }),
        ),
        (
            "latest end|Fermeture|Closing time",
            column(8, &|dice, row| {
                let cell = time(12)(dice, row);
                maybe(dice, cell)
            }),
        ),
        ("skills|Required skills|Compétences", column(8, &any(&["", "Gas:2", "Électricité"]))),
        ("value|Valeur", column(8, &|dice, _| Cell::Number(f64::from(dice.random_range(1..9000)) / 4.0))),
        ("note", column(8, &any(&["", "Ring; twice, \"loudly\"", "two\nlines", "=1+1", "€5\tà payer"]))),
    ];
    let away = vec![
        ("technician|Technicien|Name", column(2, &|_, row| Cell::Text(format!("Zoé {row}")))),
        ("from|Start|Début", column(2, &time(9))),
        ("to|End|Fin", column(2, &time(12))),
    ];
    vec![
        ("technicians|Staff|Techniciens|Sheet1", crew),
        ("tasks|Work orders|Interventions|Export", tasks),
        ("absences|Staff unavailable", away),
    ]
}

fn pick<'a>(dice: &mut Dice, choices: &'a str) -> &'a str {
    choices.split('|').collect::<Vec<_>>().choose(dice).unwrap()
}

fn header(dice: &mut Dice, names: &str) -> Cell {
    let name = pick(dice, names);
    Cell::Text(match dice.random_range(0..5) {
        _ if name == "note" => name.to_owned(),
        0 => name.to_uppercase().replace(' ', "_"),
        1 => name.to_lowercase().replace(' ', ""),
        2 => format!(" {name}\u{A0}"),
        _ => name.to_owned(),
    })
}

/// With a title, empty rows, and the columns in any order.
fn laid_out(dice: &mut Dice, columns: &[(&str, Vec<Cell>)]) -> Vec<Vec<Cell>> {
    let mut columns = columns.to_vec();
    columns.shuffle(dice);
    let mut rows = vec![columns.iter().map(|(names, _)| header(dice, names)).collect::<Vec<_>>()];
    rows.extend((0..columns[0].1.len()).map(|row| columns.iter().map(|(_, cells)| cells[row].clone()).collect()));
    for _ in 0..dice.random_range(0..3) {
        rows.insert(dice.random_range(0..=rows.len()), vec![Cell::Empty; columns.len()]);
    }
    if dice.random() {
        rows.insert(0, vec![Cell::Text("Planning, week 9; draft".to_owned())]);
    }
    rows
}

fn typed(dice: &mut Dice, cell: &Cell, decimal_sign: &str) -> String {
    match (cell, dice.random_range(0..4)) {
        (Cell::Empty, _) => String::new(),
        (Cell::Text(text), _) => text.clone(),
        (Cell::Number(number), _) => number.to_string().replace('.', decimal_sign),
        (&Cell::Time(at), 0) => {
            format!("{}:{:02} {}", (at / 60 + 11) % 12 + 1, at % 60, if at < 720 { "am" } else { "PM" })
        }
        (&Cell::Length(minutes), 0) => format!("{minutes}{}", pick(dice, "| min|mn")),
        (&(Cell::Time(at) | Cell::Length(at)), 1) => format!("{}h{:02}", at / 60, at % 60),
        (&(Cell::Time(at) | Cell::Length(at)), 2) => format!("{:02}:{:02}:00", at / 60, at % 60),
        (&(Cell::Time(at) | Cell::Length(at)), _) => format!("{}:{:02}", at / 60, at % 60),
    }
}

fn delimited(dice: &mut Dice, rows: &[Vec<Cell>]) -> Vec<u8> {
    let (separator, line_end, sign) = (pick(dice, ",|;|\t"), pick(dice, "\n|\r\n|\r"), pick(dice, ".|,"));
    let (quotes_all, mut text) = (dice.random(), String::new());
    if dice.random_ratio(1, 5) {
        text = format!("sep={separator}{line_end}");
    }
    for row in rows {
        let quoted = |text: String| match quotes_all || text.contains(separator) || text.contains(['"', '\n']) {
            true => format!("\"{}\"", text.replace('"', "\"\"")),
            false => text,
        };
        text += &row.iter().map(|cell| quoted(typed(dice, cell, sign))).collect::<Vec<_>>().join(separator);
        text += line_end;
    }
    let marked = format!("\u{FEFF}{text}");
    match dice.random_range(0..5) {
        0 => text.into(),
        1 => marked.into(),
        2 => marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        3 => marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        _ => encoding_rs::WINDOWS_1252.encode(&text).0.into(),
    }
}

fn add_sheet(dice: &mut Dice, workbook: &mut Workbook, name: &str, rows: &[Vec<Cell>]) {
    let (sheet, left) = (workbook.add_worksheet().set_name(name).unwrap(), dice.random_range(0..3));
    for (row, cells) in (0..).zip(rows) {
        for (column, cell) in (left..).zip(cells) {
            let format = Format::new().set_num_format(pick(dice, "h:mm|[h]:mm:ss|h:mm AM/PM"));
            match (cell, dice.random()) {
                (&Cell::Number(number), true) => sheet.write(row, column, number),
                (&(Cell::Time(at) | Cell::Length(at)), true) => {
                    sheet.write_with_format(row, column, f64::from(at) / 1440.0, &format)
                }
                _ => sheet.write_string(row, column, typed(dice, cell, ".")),
            }
            .unwrap();
        }
    }
}

fn saved(dice: &mut Dice, day: &[Sheet]) -> Vec<InputFile> {
    let (mut files, mut workbook) = (Vec::new(), Workbook::new());
    for (names, columns) in day {
        let (name, rows) = (pick(dice, names), laid_out(dice, columns));
        match dice.random() {
            true => files.push(InputFile { name: format!("{name}.csv"), bytes: delimited(dice, &rows) }),
            false => add_sheet(dice, &mut workbook, name, &rows),
        }
    }
    if files.len() < day.len() {
        files.push(InputFile { name: "book.xlsx".to_owned(), bytes: workbook.save_to_buffer().unwrap() });
    }
    files.shuffle(dice);
    files
}

#[test]
fn every_way_reads_as_the_same_day() {
    for seed in 0..10 {
        let dice = &mut Dice::seed_from_u64(seed);
        let day = day(dice);
        let read = |files: Vec<InputFile>| read_files(&files).unwrap_or_else(|errors| panic!("seed {seed}: {errors}"));
        let first = read(saved(dice, &day));
        let lengths =
            day[1].1[3].1.iter().map(|cell| if let Cell::Length(minutes) = cell { f64::from(*minutes) } else { 0.0 });
        assert!(first.day.tasks().iter().map(|task| task.duration.minutes()).eq(lengths), "seed {seed}");
        for _ in 0..12 {
            assert_eq!(read(saved(dice, &day)).day, first.day, "seed {seed}");
        }
    }
}
