//! The credits and licences that ship with the page.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use serde_json::Value;

use crate::tools::{WASM, cargo};

const TEXTS: [&str; 4] =
    ["assets/site/credits.txt", "LICENSE-MIT", "LICENSE-APACHE", "node_modules/@fontsource-variable/inter/LICENSE"];
/// How the names of the files begin in which a crate states its terms.
const NOTICE_NAMES: [&str; 5] = ["LICENSE", "LICENCE", "COPYING", "COPYRIGHT", "NOTICE"];

pub(crate) fn text() -> Result<String> {
    let mut sections = TEXTS.iter().map(fs::read_to_string).collect::<Result<Vec<_>, _>>()?;
    let crates = crates()?;
    let listed: Vec<_> = crates.iter().map(|it| format!("{}: {}", title(it), field(it, "license"))).collect();
    sections.insert(1, format!("Rust crates in the page, and their licences:\n\n{}\n", listed.join("\n")));

    // By its words, since copies of one text differ in their line breaks.
    let mut notices: BTreeMap<String, (BTreeSet<&str>, String)> = BTreeMap::new();
    for package in &crates {
        for notice in notices_in(&Path::new(field(package, "manifest_path")).with_file_name(""))? {
            let words = notice.split_whitespace().collect();
            notices.entry(words).or_insert((BTreeSet::new(), notice)).0.insert(field(package, "name"));
        }
    }
    let section = |(names, notice)| format!("From {}:\n\n{notice}", Vec::from_iter::<BTreeSet<_>>(names).join(", "));
    sections.extend(notices.into_values().map(section));
    Ok(sections.join("\n————————\n\n"))
}

/// Cargo's metadata of each crate of others that is compiled into the page.
fn crates() -> Result<Vec<Value>> {
    let tree = "tree --package fieldday-web --features browser --edges normal,no-proc-macro --prefix none --format {p}";
    let tree = output(&format!("{tree} --target {WASM}"))?;
    let used: BTreeSet<_> = tree.lines().map(|line| line.trim_end_matches(" (*)")).collect();
    let metadata = output(&format!("metadata --format-version 1 --all-features --filter-platform {WASM}"))?;
    let metadata: Value = serde_json::from_str(&metadata)?;
    let packages = metadata["packages"].as_array().context("cargo metadata lists no packages")?;
    // The project's own crates are listed with their folder, and so match no title.
    Ok(packages.iter().filter(|package| used.contains(&*title(package))).cloned().collect())
}

/// A crate's own statements of its terms, less plain copies of the Apache licence, which is given once.
fn notices_in(folder: &Path) -> Result<Vec<String>> {
    let mut notices = Vec::new();
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        let name = path.file_name().unwrap_or_default().to_string_lossy().to_uppercase();
        if path.is_file() && NOTICE_NAMES.iter().any(|start| name.starts_with(start)) {
            notices.push(String::from_utf8_lossy(&fs::read(&path)?).into_owned());
        }
    }
    notices.retain(|notice| !notice.trim_start().starts_with("Apache License"));
    notices.sort();
    Ok(notices)
}

fn field<'a>(package: &'a Value, key: &str) -> &'a str {
    package[key].as_str().unwrap_or_default()
}

fn title(package: &Value) -> String {
    format!("{} v{}", field(package, "name"), field(package, "version"))
}

fn output(arguments: &str) -> Result<String> {
    let output = cargo(arguments).output()?;
    ensure!(output.status.success(), "cargo {arguments} failed: {}", String::from_utf8_lossy(&output.stderr));
    Ok(String::from_utf8(output.stdout)?)
}
