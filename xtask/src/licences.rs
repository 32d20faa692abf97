//! The credits and licences that ship with the page.

use std::collections::BTreeSet;
use std::fs;

use anyhow::{Result, ensure};

use crate::tools::{WASM, cargo};

const TEXTS: [&str; 4] =
    ["assets/site/credits.txt", "LICENSE-MIT", "LICENSE-APACHE", "node_modules/@fontsource-variable/inter/LICENSE"];

/// Listing the crates takes a second, which a quick build does without.
pub(crate) fn text(with_crates: bool) -> Result<String> {
    let mut sections = TEXTS.iter().map(fs::read_to_string).collect::<Result<Vec<_>, _>>()?;
    if with_crates {
        sections.insert(1, format!("Rust crates in the page, and their licences:\n\n{}\n", crates()?));
    }
    Ok(sections.join("\n————————\n\n"))
}

fn crates() -> Result<String> {
    let mut tree = cargo("tree --package fieldday-web --features browser --edges normal,no-proc-macro --prefix none");
    let output = tree.args(["--target", WASM, "--format", "{p}: {l}"]).output()?;
    ensure!(output.status.success(), "cargo tree failed: {}", String::from_utf8_lossy(&output.stderr));
    let listed = String::from_utf8(output.stdout)?;
    // The project's own crates are listed with their folder, and a repeat with a star.
    let others = listed.lines().filter(|line| !line.starts_with("fieldday")).map(|line| line.trim_end_matches(" (*)"));
    Ok(Vec::from_iter(BTreeSet::from_iter(others)).join("\n"))
}
