//! The entry points that libFuzzer calls.

use std::path::Path;
use std::sync::{LazyLock, Mutex};
use std::{fs, panic};

use libfuzzer_sys::{Corpus, fuzz_mutator, fuzz_target};

use crate::{TARGET, mutate};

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
