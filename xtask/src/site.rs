//! Builds the site: static files that refer to each other by relative addresses.

use std::path::{Path, PathBuf};
use std::{env, fs};

use anyhow::{Context, Result};
use wasm_bindgen_cli_support::Bindgen;

use crate::Build;
use crate::tools::{self, WASM, cargo, run};

pub(crate) const DIST: &str = "dist";

/// The files that go into the site as they are, and their names there.
const COPIED: [(&str, &str); 5] = [
    ("index.html", "index.html"),
    ("assets/icon.svg", "icon.svg"),
    ("node_modules/@fontsource-variable/inter/files/inter-latin-wght-normal.woff2", "inter-latin.woff2"),
    ("node_modules/@fontsource-variable/inter/files/inter-latin-ext-wght-normal.woff2", "inter-latin-ext.woff2"),
    ("node_modules/@fontsource-variable/inter/LICENSE", "inter-licence.txt"),
];

pub(crate) fn build(Build { dev }: Build) -> Result<()> {
    tools::install_wasm_target()?;
    tools::install_packages()?;
    let (profile, folder) = if dev { ("dev", "debug") } else { ("release", "release") };
    let target = env::var_os("CARGO_TARGET_DIR").map_or_else(|| PathBuf::from("target"), PathBuf::from);
    let mut compile = cargo("build --package fieldday-web --features browser --bins");
    run(compile.args(["--target", WASM, "--profile", profile, "--target-dir"]).arg(&target))?;

    let dist = Path::new(DIST);
    if dist.exists() {
        fs::remove_dir_all(dist)?;
    }
    fs::create_dir(dist)?;
    for binary in ["page", "worker"] {
        bind(&target.join(WASM).join(folder), binary, dev)?;
    }
    for (source, name) in COPIED {
        fs::copy(source, dist.join(name)).with_context(|| format!("cannot copy {source}"))?;
    }
    fs::write(dist.join("styles.css"), styles()?)?;
    eprintln!("The site is in {DIST}/");
    Ok(())
}

/// Writes a binary's wasm, and the classic script that starts it. Browsers run no module from `file://`.
fn bind(folder: &Path, binary: &str, keep_names: bool) -> Result<()> {
    Bindgen::new()
        .input_path(folder.join(binary).with_extension("wasm"))
        .no_modules(true)?
        .typescript(false)
        .remove_name_section(!keep_names)
        .remove_producers_section(true)
        .generate(DIST)?;
    let script = Path::new(DIST).join(binary).with_extension("js");
    let glue = fs::read_to_string(&script)?;
    // Unlike a rejected promise, a reported error reaches the page that owns a worker.
    let start = format!("wasm_bindgen({{ module_or_path: \"{binary}_bg.wasm\" }}).catch(reportError);");
    Ok(fs::write(script, format!("{glue}\n{start}\n"))?)
}

/// Every style sheet in one, in the order of their names.
fn styles() -> Result<String> {
    let mut sheets = fs::read_dir("assets/styles")?.map(|entry| Ok(entry?.path())).collect::<Result<Vec<_>>>()?;
    sheets.retain(|sheet| sheet.extension().is_some_and(|extension| extension == "css"));
    sheets.sort();
    sheets.iter().map(|sheet| Ok(fs::read_to_string(sheet)?)).collect()
}
