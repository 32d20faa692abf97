//! The words of an address, and the ways in which each can be read.

use std::collections::HashMap;
use std::ops::Range;
use std::sync::LazyLock;

use deunicode::deunicode;

/// A text with more is a note, and the rest is not read.
const MOST_WORDS: usize = 32;
/// Of the ways to read a run of words, only this many are tried.
const MOST_READINGS: usize = 24;

/// Between commas, a short form and then what it may stand for.
const ABBREVIATIONS: &str = "st street saint sankt, ste sainte, skt sankt, rd road, ln lane, ave avenue, av avenue,
    dr drive doktor docteur, drv drive, ct court, crt court, cl close, cres crescent, cr crescent, pl place platz,
    sq square, ter terrace, terr terrace, tce terrace, gdns gardens, gr grove, gro grove, pde parade, pk park,
    hwy highway, pkwy parkway, cir circle, trl trail, wy way, mt mount mont, ft fort, gt great, upr upper, lwr lower,
    blvd boulevard, bd boulevard, bld boulevard, bvd boulevard, boul boulevard, r rue, ch chemin, che chemin,
    chem chemin, imp impasse, all allee, rte route, fg faubourg, fbg faubourg, crs cours, pass passage, qu quai,
    res residence, lot lotissement, gal general, gen general, mal marechal, pdt president, prof professor professeur,
    bgm burgermeister, str strasse street, n north, s south, e east, w west, ne northeast, nw northwest, se southeast,
    sw southwest, first 1st, second 2nd, third 3rd, fourth 4th, fifth 5th, sixth 6th, seventh 7th, eighth 8th,
    ninth 9th, tenth 10th";
/// The same for the end of a German compound, and whether it counts only before a full stop.
const ENDINGS: [(&str, &str, bool); 4] =
    [("str", "asse", false), ("pl", "atz", true), ("g", "asse", true), ("w", "eg", true)];

/// People leave these out of a street's name, or put them in.
const PARTICLES: &[&str] =
    &["the", "of", "de", "du", "des", "la", "le", "les", "l", "d", "im", "in", "am", "an", "auf", "der", "dem", "den"];
pub(super) const ENGLISH_KINDS: &[&str] = &[
    "street",
    "road",
    "lane",
    "avenue",
    "drive",
    "court",
    "close",
    "crescent",
    "place",
    "square",
    "terrace",
    "gardens",
    "grove",
    "parade",
    "highway",
    "parkway",
    "circle",
    "trail",
    "way",
    "boulevard",
    "row",
    "mews",
    "walk",
    "hill",
];
pub(super) const FRENCH_KINDS: &[&str] =
    &["rue", "chemin", "impasse", "allee", "route", "faubourg", "cours", "passage", "quai", "ruelle", "montee"];
const GERMAN_KINDS: &[&str] = &["strasse", "weg", "gasse", "platz", "allee", "ring", "damm", "ufer"];

/// These come before the number of a flat or a box.
const UNITS: &[&str] = &[
    "flat",
    "apt",
    "apartment",
    "app",
    "appt",
    "appartement",
    "unit",
    "suite",
    "room",
    "floor",
    "etage",
    "whg",
    "wohnung",
    "top",
    "bat",
    "batiment",
    "esc",
    "escalier",
    "porte",
    "bp",
    "box",
    "postfach",
    "cedex",
];
/// These come after the number of a floor.
const FLOORS: &[&str] = &["floor", "etage", "stock", "og"];

#[derive(Clone, Debug)]
pub(in crate::geo) struct Word {
    /// In lower case, without accents.
    pub(in crate::geo) text: String,
    /// How many commas or lines come before it.
    pub(super) part: usize,
    /// A `-` or `/` between it and the word before.
    pub(super) joint: Option<char>,
    /// It is about a flat or a floor.
    pub(super) is_unit: bool,
    has_full_stop: bool,
}

impl Word {
    pub(super) fn has_digit(&self) -> bool {
        self.text.contains(|sign: char| sign.is_ascii_digit())
    }

    pub(super) fn is_particle(&self) -> bool {
        PARTICLES.contains(&&*self.text)
    }

    /// Whether it says what kind of street this is, and nothing else.
    pub(super) fn is_kind(&self) -> bool {
        let is_kind = |text: &str| [ENGLISH_KINDS, FRENCH_KINDS, GERMAN_KINDS].iter().any(|all| all.contains(&text));
        self.readings().iter().any(|reading| is_kind(reading))
    }

    /// Itself, and what it may be short for.
    fn readings(&self) -> Vec<String> {
        let mut readings = vec![self.text.clone()];
        readings.extend(abbreviation(&self.text).iter().map(|&full| full.to_owned()));
        let is_cut = |&&(end, _, needs_stop): &&(&str, &str, bool)| {
            self.text.len() > end.len() + 2 && self.text.ends_with(end) && (self.has_full_stop || !needs_stop)
        };
        readings.extend(ENDINGS.iter().filter(is_cut).map(|(_, rest, _)| format!("{}{rest}", self.text)));
        readings
    }
}

fn abbreviation(word: &str) -> &'static [&'static str] {
    static TABLE: LazyLock<HashMap<&str, Vec<&str>>> = LazyLock::new(|| {
        let entries = ABBREVIATIONS.split(',').map(str::split_whitespace);
        entries.filter_map(|mut entry| Some((entry.next()?, entry.collect()))).collect()
    });
    TABLE.get(word).map_or(&[], Vec::as_slice)
}

/// An address, or a part of one.
#[derive(Clone, Debug)]
pub(in crate::geo) struct Words(pub(in crate::geo) Vec<Word>);

impl Words {
    pub(in crate::geo) fn of(text: &str) -> Self {
        let text: String = text.chars().take(16 * MOST_WORDS).collect();
        let plain = deunicode(&text.replace(['°', 'º'], " ").replace(['\n', ';'], ",")).to_ascii_lowercase();
        let (mut words, mut part, mut gap) = (Vec::<Word>::new(), 0, String::new());
        for sign in plain.chars() {
            if !sign.is_ascii_alphanumeric() {
                gap.push(sign);
                continue;
            }
            // A number may follow its street without a space.
            let is_glued = |word: &Word| sign.is_ascii_digit() && word.text.len() > 3 && !word.has_digit();
            match words.last_mut() {
                Some(last) if gap.is_empty() && !is_glued(last) => last.text.push(sign),
                last => {
                    last.into_iter().for_each(|last| last.has_full_stop = gap.starts_with('.'));
                    part += usize::from(gap.contains(','));
                    let joint = gap.trim().parse().ok().filter(|joint| matches!(joint, '-' | '/'));
                    words.push(Word {
                        text: sign.into(),
                        part,
                        joint,
                        is_unit: gap.contains('#'),
                        has_full_stop: false,
                    });
                }
            }
            gap.clear();
        }
        words.last_mut().into_iter().for_each(|last| last.has_full_stop = gap.starts_with('.'));
        words.truncate(MOST_WORDS);
        mark_units(&mut words);
        Self(words)
    }

    pub(super) fn all(&self) -> Range<usize> {
        0..self.0.len()
    }

    /// Every run of at most this many words.
    pub(super) fn spans(&self, most: usize) -> impl Iterator<Item = Range<usize>> {
        self.all().flat_map(move |first| (first + 1..=self.0.len().min(first + most)).map(move |end| first..end))
    }

    /// These words as one, as they are written.
    pub(super) fn key(&self, span: Range<usize>) -> String {
        without_umlauts(&self.0[span].iter().map(|word| &*word.text).collect::<String>())
    }

    /// The same for each way of reading those of them that are `wanted`.
    pub(super) fn keys(&self, span: Range<usize>, wanted: impl Fn(&Word) -> bool) -> Vec<String> {
        self.spellings(span, wanted).iter().map(|spelling| without_umlauts(spelling)).collect()
    }

    /// The keys before any `ae`, `oe` or `ue` is taken for an umlaut.
    pub(super) fn spellings(&self, span: Range<usize>, wanted: impl Fn(&Word) -> bool) -> Vec<String> {
        let mut keys = vec![String::new()];
        for readings in self.0[span].iter().filter(|word| wanted(word)).map(Word::readings) {
            let longer = keys.iter().flat_map(|key| readings.iter().map(move |reading| format!("{key}{reading}")));
            keys = longer.take(MOST_READINGS).collect();
        }
        keys.retain(|key| !key.is_empty());
        keys
    }

    /// Whether it has the words that set this street apart, each perhaps with a slip.
    pub(in crate::geo) fn mention(&self, street: &str) -> bool {
        let typed: Vec<String> = self.spans(3).flat_map(|span| self.keys(span, |_| true)).collect();
        let street = Self::of(street);
        let is_typed = |at: usize| {
            street.keys(at..at + 1, |_| true).iter().any(|key| typed.iter().any(|it| it == key || is_slip(it, key)))
        };
        let is_whole = || street.keys(street.all(), |_| true).iter().any(|key| typed.contains(key));
        street.all().filter(|&at| !street.0[at].is_particle()).all(is_typed) || is_whole()
    }
}

fn mark_units(words: &mut [Word]) {
    for at in 1..words.len() {
        let (first, second) = (&words[at - 1], &words[at]);
        let ends_part = words.get(at + 1).is_none_or(|next| next.part != second.part);
        let is_ordinal = first.has_full_stop || first.text.ends_with(|sign: char| sign.is_ascii_alphabetic());
        let is_floor = FLOORS.contains(&&*second.text) && first.has_digit() && (ends_part || is_ordinal);
        let is_flat = !first.is_unit && UNITS.contains(&&*first.text) && (second.has_digit() || second.text.len() == 1);
        if first.part == second.part && (is_floor || is_flat) {
            (words[at - 1].is_unit, words[at].is_unit) = (true, true);
        }
    }
}

/// `ä` may be typed as `a` or as `ae`.
pub(super) fn without_umlauts(text: &str) -> String {
    let mut key = String::with_capacity(text.len());
    for sign in text.chars() {
        if sign != 'e' || !key.ends_with(['a', 'o', 'u']) {
            key.push(sign);
        }
    }
    key
}

/// Whether two keys differ by one letter that is added, lost, changed or swapped with its neighbour.
pub(super) fn is_slip(one: &str, other: &str) -> bool {
    /// Shorter names are too alike.
    const LEAST_LETTERS: usize = 5;
    let digits = |key: &'_ str| key.bytes().filter(u8::is_ascii_digit).collect::<Vec<_>>();
    one.len().max(other.len()) >= LEAST_LETTERS
        && one.len().abs_diff(other.len()) <= 1
        && strsim::osa_distance(one, other) == 1
        && digits(one) == digits(other)
}

/// What two writings of one address have in common, whatever their case, punctuation, order or flat.
pub(crate) fn address_key(text: &str) -> String {
    let words = Words::of(text);
    let in_full = |word: &Word| without_umlauts(word.readings().get(1).unwrap_or(&word.text));
    let mut keys: Vec<String> = words.0.iter().filter(|word| !word.is_unit).map(in_full).collect();
    keys.sort_unstable();
    keys.join(" ")
}

/// Whether a text has a number and a word for a street.
pub(crate) fn names_street(text: &str) -> bool {
    let Words(words) = Words::of(text);
    let is_compound = |word: &Word| word.readings().iter().any(|it| GERMAN_KINDS.iter().any(|kind| it.ends_with(kind)));
    words.iter().any(|word| word.text.starts_with(|sign: char| sign.is_ascii_digit()))
        && words.iter().any(|word| word.is_kind() || is_compound(word))
}
