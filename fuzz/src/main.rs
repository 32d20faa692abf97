//! One fuzzer for every reader. `FUZZ_TARGET` names the reader; `README.md` says how to run it.

#![cfg_attr(feature = "libfuzzer", no_main)]

mod days;
#[cfg(any(feature = "libfuzzer", clippy))]
mod libfuzzer;
mod maps;
#[cfg(any(feature = "libfuzzer", clippy))]
mod mutate;
mod sheets;
mod typing;

use std::collections::HashSet;
use std::env;
use std::hash::BuildHasher;
use std::sync::{LazyLock, Mutex};

static TARGET: LazyLock<fn(&[u8])> = LazyLock::new(|| target(&env::var("FUZZ_TARGET").unwrap_or_default()));

fn target(name: &str) -> fn(&[u8]) {
    match name {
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
    }
}

/// Most mutations change nothing that is read, and the steps after reading are the slow ones.
fn is_new(read: &str) -> bool {
    static SEEN: LazyLock<Mutex<HashSet<u64>>> = LazyLock::new(Mutex::default);
    let mut seen = SEEN.lock().unwrap();
    let hash = seen.hasher().hash_one(read);
    seen.insert(hash)
}

/// Without libFuzzer, it feeds the target with the files named, such as findings.
#[cfg(not(feature = "libfuzzer"))]
fn main() -> std::io::Result<()> {
    env::args_os().skip(1).try_for_each(|path| std::fs::read(path).map(|input| TARGET(&input)))
}

#[test]
fn every_seed_goes_through_its_target() {
    let mut seeds = 0;
    for folder in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/seeds")).unwrap().map(Result::unwrap) {
        for seed in folder.path().read_dir().unwrap() {
            target(folder.file_name().to_str().unwrap())(&std::fs::read(seed.unwrap().path()).unwrap());
            seeds += 1;
        }
    }
    assert!(seeds > 10, "only {seeds} seeds were found");
}
