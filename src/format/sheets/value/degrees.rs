//! Latitudes and longitudes.

use super::number;
use crate::format::sheets::limits;

/// `45.76`, `4,84 W` or `45°45'36"N`.
pub(in crate::format::sheets) fn degrees(text: &str) -> Option<f64> {
    let text = Some(text.trim()).filter(|text| text.len() <= limits::SHORT_TEXT)?;
    let is_side = |letter: char| "NSEWOnsewo".contains(letter);
    let bare = text.strip_suffix(is_side).or(text.strip_prefix(is_side)).unwrap_or(text).trim();
    let is_negative_side = |letter: char| "SWOswo".contains(letter);
    let is_negative = text.starts_with(is_negative_side) || text.ends_with(is_negative_side);
    let parts = bare.split(['°', 'º', '\'', '′', '’', '"', '″', '”']).filter(|part| !part.trim().is_empty());
    let parts: Vec<f64> = parts.map(|part| Some(number(part)?.as_decimal())).collect::<Option<_>>()?;
    let sixtieths = |part: f64| Some(part / 60.0).filter(|share| (0.0..1.0).contains(share));
    let size = match parts[..] {
        [degrees] => degrees.abs(),
        [degrees, minutes] => degrees.abs() + sixtieths(minutes)?,
        [degrees, minutes, seconds] => degrees.abs() + sixtieths(minutes + sixtieths(seconds)?)?,
        _ => return None,
    };
    Some(if is_negative || parts[0] < 0.0 || bare.starts_with(['-', '−']) { 0.0 - size } else { size })
}

/// Two coordinates in the order written, but latitude first from `POINT(lon lat)`.
pub(in crate::format::sheets) fn pair(text: &str) -> Option<(f64, f64)> {
    let point = text.strip_prefix("POINT");
    let inside = point.unwrap_or(text).trim_matches([' ', '(', ')', '[', ']']);
    let split = |separator: &&str| {
        let (first, second) = inside.split_once(separator)?;
        // Whole numbers may be one number with a decimal comma, or a postcode.
        let has_fractions = [first, second].iter().all(|part| part.contains(['.', ',', '°']));
        Some((degrees(first)?, degrees(second)?)).filter(|_| has_fractions || [";", ", "].contains(separator))
    };
    let (first, second) = [";", ", ", "/", " ", ","].iter().find_map(split)?;
    Some(if point.is_some() { (second, first) } else { (first, second) })
}
