//! One fuzzer for every reader. `FUZZ_TARGET` names the reader; `README.md` says how to run it.

#![no_main]

mod days;
mod maps;
mod mutate;
mod sheets;
mod typing;

use std::collections::HashSet;
use std::hash::BuildHasher;
use std::path::Path;
use std::sync::{LazyLock, Mutex};
use std::{env, fs, panic};

use libfuzzer_sys::{Corpus, fuzz_mutator, fuzz_target};

static TARGET: LazyLock<fn(&[u8])> = LazyLock::new(|| match &*env::var("FUZZ_TARGET").unwrap_or_default() {
    "day" | "vroom" | "benchmark" | "home_care" => days::whole,
    "plan" => days::plan,
    "project" => days::project,
    "delimited" => sheets::delimited,
    "xlsx" | "ods" => sheets::parts,
    "xls" => sheets::file,
    "answers" => sheets::answers,
    "postcodes" => maps::postcodes,
    "osm" => maps::extract,
    "osrm" => maps::osrm,
    "roads" => maps::packed,
    "forms" => typing::forms,
    other => panic!("FUZZ_TARGET is {other:?}, which is no target"),
});

/// Most mutations change nothing that is read, and the steps after reading are the slow ones.
fn is_new(read: &str) -> bool {
    static SEEN: LazyLock<Mutex<HashSet<u64>>> = LazyLock::new(Mutex::default);
    let mut seen = SEEN.lock().unwrap();
    let hash = seen.hasher().hash_one(read);
    seen.insert(hash)
}

/// Where the latest panic was, and what it said.
static PANIC: Mutex<(String, String)> = Mutex::new((String::new(), String::new()));

fn note_panics() {
    LazyLock::force(&TARGET);
    panic::set_hook(Box::new(|panic| {
        let place = panic.location().expect("a panic has a place");
        let file = Path::new(place.file()).file_name().unwrap_or_default().to_string_lossy();
        *PANIC.lock().unwrap() = (format!("panic-{file}-{}", place.line()), panic.to_string());
    }));
}

/// Keeps the shortest input for each line that panics, so that one run finds many faults.
fn keep_finding(input: &[u8]) {
    let (name, message) = &*PANIC.lock().unwrap();
    if fs::metadata(name).map_or(true, |kept| kept.len() > input.len() as u64) {
        fs::write(name, input).and_then(|()| fs::write(format!("{name}.txt"), message)).expect("it can be written");
    }
}

fuzz_target!(init: note_panics(), |input: &[u8]| -> Corpus {
    if panic::catch_unwind(|| TARGET(input)).is_ok() {
        return Corpus::Keep;
    }
    keep_finding(input);
    Corpus::Reject
});

fuzz_mutator!(|data: &mut [u8], size: usize, most: usize, seed: u32| { mutate::mutate(data, size, most, seed) });
