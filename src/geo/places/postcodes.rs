//! Reads a table of postcodes in GeoNames' layout.
//!
//! It has no header. Its tab-separated columns are the country, the postcode, the place, three pairs of a region's name
//! and code, the latitude, the longitude and an accuracy.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::io::{Cursor, Read};

use zip::ZipArchive;

use super::place_key;
use crate::geo::GeoError;
use crate::model::{Metres, Position};
use crate::text::decode;

const COLUMNS: usize = 12;
const MOST_ROWS: usize = 2_000_000;
const MOST_UNZIPPED_BYTES: usize = 256 << 20;
const BYTES_TO_RECOGNISE: usize = 4096;

/// A postcode with its key.
type Row = (Box<str>, Postcode);

/// A table of postcodes that the user has opened.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Postcodes {
    /// In the order of their keys.
    rows: Vec<Row>,
}

/// Where a postcode is, in one country.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Postcode {
    /// The two letters of ISO 3166.
    pub country: String,
    /// The place that has it, or the first of several.
    pub place: String,
    /// Degrees north.
    pub lat: f64,
    /// Degrees east.
    pub lon: f64,
}

impl Postcode {
    /// How far to spread the tasks that share a postcode.
    pub(crate) const RADIUS: Metres = Metres(400);

    /// Its centre.
    pub fn position(&self) -> Position {
        Position::Earth { lat: self.lat, lon: self.lon }
    }
}

impl Postcodes {
    /// Whether a file begins as such a table does, or is a zip that holds one.
    pub fn recognise(bytes: &[u8]) -> bool {
        begins_as_table(bytes) || unzipped(bytes, BYTES_TO_RECOGNISE).is_some()
    }

    /// Reads a table. Rows without coordinates, of which GeoNames has a few, place nothing.
    ///
    /// # Errors
    ///
    /// Names the first row that is not in the layout.
    pub fn read(bytes: &[u8]) -> Result<Self, GeoError> {
        let bytes = &*match unzipped(bytes, MOST_UNZIPPED_BYTES) {
            None => Cow::Borrowed(bytes),
            Some(Ok(table)) if table.len() < MOST_UNZIPPED_BYTES => Cow::Owned(table),
            Some(Ok(_)) => {
                return Err(GeoError::new("it is past the limit of 256 MB unzipped. Use one country's table."));
            }
            Some(Err(error)) => return Err(GeoError::new(format!("the zip is damaged ({error}). Download it again."))),
        };
        let count = |end: u8| bytes.iter().filter(|&&byte| byte == end).count();
        if count(b'\n').max(count(b'\r')) > MOST_ROWS {
            return Err(GeoError::new(format!("it is past the limit of {MOST_ROWS} lines. Use one country's table.")));
        }
        let (text, mut table) = (decode(bytes).0, Self::default());
        table.add(Self { rows: rows(&text, separator(&text).unwrap_or(b'\t')).collect::<Result<_, _>>()? });
        Ok(table)
    }

    /// Takes in the rows of another table.
    pub fn add(&mut self, other: Self) {
        self.rows.extend(other.rows);
        self.rows.sort_by(|a, b| a.0.cmp(&b.0));
    }

    /// Where a postcode is, in each country that has it. Of several places that share it, this gives the one called
    /// `town`, or else their middle.
    ///
    /// A code that is not listed is tried with the zeros that a spreadsheet drops, and then by its first part, which is
    /// all that GeoNames has for some countries.
    pub fn find(&self, code: &str, town: Option<&str>) -> Vec<Postcode> {
        let shortened = first_parts(&key(code))
            .map(|(country, key)| self.with_key(&key).into_iter().filter(|place| place.country == country).collect());
        let mut listed = spellings(code).into_iter().map(|key| self.with_key(&key)).chain(shortened);
        let mut places: Vec<&Postcode> = listed.find(|places| !places.is_empty()).unwrap_or_default();
        let town = town.map(place_key);
        let is_named = |place: &&Postcode| town.as_ref().is_some_and(|town| place_key(&place.place) == *town);
        if places.iter().any(is_named) {
            places.retain(is_named);
        }
        let mut countries = BTreeMap::<&str, Vec<&Postcode>>::new();
        for place in places {
            countries.entry(&place.country).or_default().push(place);
        }
        countries.values().map(|places| middle(places)).collect()
    }

    fn with_key(&self, key: &str) -> Vec<&Postcode> {
        let from = &self.rows[self.rows.partition_point(|(other, _)| **other < *key)..];
        from.iter().take_while(|(other, _)| **other == *key).map(|(_, place)| place).collect()
    }
}

fn begins_as_table(bytes: &[u8]) -> bool {
    separator(&decode(&bytes[..bytes.len().min(BYTES_TO_RECOGNISE)]).0).is_some()
}

/// At most `most` bytes of the table in a zip. GeoNames puts a `readme.txt` beside it.
fn unzipped(bytes: &[u8], most: usize) -> Option<std::io::Result<Vec<u8>>> {
    let mut archive = ZipArchive::new(Cursor::new(bytes.starts_with(b"PK").then_some(bytes)?)).ok()?;
    let count = archive.len().min(8);
    let mut read = |entry: usize, most: usize| {
        let mut content = Vec::new();
        archive.by_index(entry)?.take(most as u64).read_to_end(&mut content).map(|_| content)
    };
    let table = (0..count).find(|&entry| read(entry, BYTES_TO_RECOGNISE).is_ok_and(|start| begins_as_table(&start)))?;
    Some(read(table, most))
}

/// GeoNames has tabs, and a spreadsheet that saves the table again may put another.
fn separator(text: &str) -> Option<u8> {
    b"\t;,".iter().copied().find(|&separator| rows(text, separator).next().is_some_and(|row| row.is_ok()))
}

/// Those that have coordinates.
fn rows(text: &str, separator: u8) -> impl Iterator<Item = Result<Row, GeoError>> {
    let mut reader = csv::ReaderBuilder::new();
    let records =
        reader.delimiter(separator).has_headers(false).flexible(true).from_reader(text.as_bytes()).into_records();
    // Text in memory, with any number of cells to a row, has no error to give.
    records.flatten().zip(1..).filter_map(|(record, number)| {
        let cells: Vec<&str> = record.iter().map(str::trim).collect();
        row(&cells).map_err(|fault| GeoError::new(format!("row {number}: {fault}"))).transpose()
    })
}

fn row(cells: &[&str]) -> Result<Option<Row>, String> {
    let Some(last) = cells.iter().rposition(|cell| !cell.is_empty()) else { return Ok(None) };
    let (&[country, code, place, _, _, _, _, _, _, lat, lon, ..], ..COLUMNS) = (cells, last) else {
        return Err(format!("has {} columns, but GeoNames' postcodes have {COLUMNS}.", cells.len()));
    };
    if country.len() != 2 || !country.bytes().all(|letter| letter.is_ascii_alphabetic()) {
        return Err(format!("begins with {country:?}, but must begin with the two letters of a country."));
    }
    if lat.is_empty() && lon.is_empty() {
        return Ok(None);
    }
    let degrees = |cell: &str, what: &str, most: f64| {
        let number = cell.replace(',', ".").parse().ok().filter(|degrees: &f64| degrees.abs() <= most);
        number.ok_or_else(|| format!("the {what} is {cell:?}, but must be a number from -{most} to {most}."))
    };
    let (lat, lon) = (degrees(lat, "latitude", 90.0)?, degrees(lon, "longitude", 180.0)?);
    Ok(Some((key(code).into(), Postcode { country: country.to_ascii_uppercase(), place: place.to_owned(), lat, lon })))
}

fn key(code: &str) -> String {
    code.chars().filter(char::is_ascii_alphanumeric).map(|letter| letter.to_ascii_uppercase()).collect()
}

/// The keys under which a table may list a code, the most exact first.
fn spellings(code: &str) -> Vec<String> {
    let whole = key(code);
    let mut keys = vec![whole.clone()];
    if whole.bytes().all(|digit| digit.is_ascii_digit()) {
        keys.extend([format!("0{whole}"), format!("00{whole}")]);
    }
    keys.extend(code.trim().split_once([' ', '-']).map(|(first, _)| key(first)));
    if whole.len() >= 5 && whole.ends_with(|letter: char| letter.is_ascii_alphabetic()) {
        // The second part has three characters in Britain, and two in the Netherlands.
        let second = if whole.starts_with(|first: char| first.is_ascii_digit()) { 2 } else { 3 };
        keys.push(whole[..whole.len() - second].to_owned());
    }
    keys.retain(|key| !key.is_empty());
    keys
}

/// What GeoNames would list for a code, in each country of which it has only the first part.
fn first_parts(key: &str) -> impl Iterator<Item = (&'static str, String)> + use<> {
    /// A country, the length of its codes, the part that is listed, and what follows that.
    const LISTED: [(&str, usize, std::ops::Range<usize>, &str); 9] = [
        ("CA", 6, 0..3, ""),
        ("IE", 7, 0..3, ""),
        ("MT", 7, 0..3, ""),
        ("US", 9, 0..5, ""),
        ("AR", 8, 1..5, ""),
        ("AR", 8, 0..5, ""),
        ("BR", 8, 0..5, "000"),
        ("CL", 7, 0..3, "0000"),
        ("CN", 6, 0..4, "00"),
    ];
    let key = key.to_owned();
    LISTED.into_iter().filter_map(move |(country, length, part, rest)| {
        (key.len() == length).then(|| (country, format!("{}{rest}", &key[part])))
    })
}

fn middle(places: &[&Postcode]) -> Postcode {
    let mean = |degrees: fn(&&Postcode) -> f64| places.iter().map(degrees).sum::<f64>() / places.len() as f64;
    Postcode { lat: mean(|place| place.lat), lon: mean(|place| place.lon), ..places[0].clone() }
}
