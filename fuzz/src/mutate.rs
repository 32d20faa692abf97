//! Changes whole words and lines, which leaves far more text readable than changing bytes does.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::ops::Range;
use std::sync::LazyLock;
use std::{env, fs};

#[rustfmt::skip]
const EDGES: &[&str] = &[
    "0", "1", "2", "3", "-1", "-0", "0.5", "0.001", "24", "59", "60", "90", "180", "255", "336", "1000", "20160", "65536",
    "86400", "100000", "1000000", "1209600", "1e7", "1000000000", "1772438400", "2147483647", "4294967295", "4294967296",
    "1e15", "-1e15", "9223372036854775807", "-9223372036854775808", "18446744073709551615", "1e308", "1e999", "1e-320",
    "NaN", "inf", "null", "true", "[]", "{}", "", "é", "İ", "½", "٣", "\u{a0}", "\u{1f600}",
];

/// The lines of the file that `FUZZ_WORDS` names.
static WORDS: LazyLock<Vec<String>> = LazyLock::new(|| {
    let text = env::var("FUZZ_WORDS").ok().and_then(|path| fs::read_to_string(path).ok()).unwrap_or_default();
    text.lines().chain(EDGES.iter().copied()).map(str::to_owned).collect()
});

pub(crate) fn mutate(data: &mut [u8], size: usize, most: usize, seed: u32) -> usize {
    let mut dice = DefaultHasher::new();
    let mut below = |count: usize| {
        seed.hash(&mut dice);
        dice.finish() as usize % count
    };
    let text = &data[..size];
    let words = runs(text, |byte| byte.is_ascii_alphanumeric() || b"_.-".contains(&byte) || byte > 127);
    let numbers: Vec<_> = words.iter().filter(|word| text[word.end - 1].is_ascii_digit()).cloned().collect();
    let lines = runs(text, |byte| byte != b'\n');
    let (kind, is_binary) = (below(10), text.iter().filter(|&&byte| byte < 9).count() > size / 20);
    if numbers.is_empty() || is_binary || kind > 6 {
        return libfuzzer_sys::fuzzer_mutate(data, size, most);
    }
    let mut any = |runs: &[Range<usize>]| runs[below(runs.len())].clone();
    let (word, number, line) = (any(&words), any(&numbers), any(&lines));
    let (old, new) = match kind {
        0 => (word, &text[any(&words)]),
        1 => (number, &text[any(&numbers)]),
        2 => (line, &text[any(&lines)]),
        3 | 4 => (word, WORDS[below(WORDS.len())].as_bytes()),
        _ => (number, EDGES[below(EDGES.len())].as_bytes()),
    };
    let changed = [&text[..old.start], new, &text[old.end..]].concat();
    let size = changed.len().min(most);
    data[..size].copy_from_slice(&changed[..size]);
    size
}

fn runs(text: &[u8], belongs: impl Fn(u8) -> bool) -> Vec<Range<usize>> {
    let mut end = 0;
    let all = text.chunk_by(|&one, &next| belongs(one) == belongs(next)).map(|run| {
        end += run.len();
        end - run.len()..end
    });
    all.filter(|run| belongs(text[run.start])).collect()
}
