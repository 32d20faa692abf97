//! Builds the site: static files that refer to each other by relative addresses.

use std::path::{Path, PathBuf};
use std::{env, fs};

use anyhow::{Context, Result, ensure};
use base64::prelude::*;
use wasm_bindgen_cli_support::Bindgen;

use crate::tools::{self, WASM, cargo, run};
use crate::{Build, licences, offline, single};

pub(crate) const DIST: &str = "dist";

const FONTS: &str = "node_modules/@fontsource-variable/inter/files";
/// The files of `assets` that go into the site as they are.
const COPIED: [&str; 4] = ["icon.svg", "site/icon-192.png", "site/icon-512.png", "site/manifest.json"];

pub(crate) fn build(Build { dev, offline, for_tests }: Build) -> Result<()> {
    tools::install_wasm_target()?;
    tools::install_packages()?;
    let optimised = if for_tests { "test-site" } else { "site" };
    let (profile, folder) = if dev { ("dev", "debug") } else { (optimised, optimised) };
    let target = env::var_os("CARGO_TARGET_DIR").map_or_else(|| PathBuf::from("target"), PathBuf::from);
    let mut compile = cargo("build --package fieldday-web --features browser --bins");
    if for_tests {
        // Clippy stands in for the compiler, since `cargo clippy` would go through every dependency a second time.
        compile.env("RUSTC_WORKSPACE_WRAPPER", "clippy-driver");
        compile.args(["--config", &format!("target.{WASM}.rustflags = ['--deny=warnings']")]);
    }
    run(compile.args(["--target", WASM, "--profile", profile, "--target-dir"]).arg(&target))?;

    let dist = Path::new(DIST);
    if dist.exists() {
        fs::remove_dir_all(dist)?;
    }
    fs::create_dir(dist)?;
    for binary in ["page", "worker"] {
        bind(&target.join(WASM).join(folder), binary, dev)?;
    }
    for source in COPIED.map(|source| Path::new("assets").join(source)) {
        let copy = dist.join(source.file_name().unwrap_or_default());
        fs::copy(&source, copy).with_context(|| format!("cannot copy {}", source.display()))?;
    }
    fs::write(dist.join("index.html"), page()?)?;
    fs::write(dist.join("styles.css"), styles()?)?;
    fs::write(dist.join("licences.txt"), licences::text()?)?;
    if dev && !offline {
        offline::keep_nothing(dist)?;
    } else {
        offline::keep_everything(dist)?;
        single::write(dist, dev)?;
    }
    let advice = if for_tests { ", and solves slowly. Run `cargo xtask build` before you publish it." } else { "" };
    eprintln!("The site is in {DIST}/{advice}");
    Ok(())
}

/// Writes a binary's wasm, and its glue as a classic script. Browsers run no module from `file://`.
fn bind(folder: &Path, binary: &str, keep_names: bool) -> Result<()> {
    Bindgen::new()
        .input_path(folder.join(binary).with_extension("wasm"))
        .no_modules(true)?
        .typescript(false)
        .remove_name_section(!keep_names)
        .remove_producers_section(true)
        .generate(DIST)
}

/// `index.html`, with its icon and script inside, so that it asks for nothing until that script does.
fn page() -> Result<String> {
    let page = embed(&fs::read_to_string("index.html")?, "icon.svg", "image/svg+xml", "assets/icon.svg")?;
    let script = format!("<script>\n{}", fs::read_to_string("assets/site/boot.js")?);
    replace(&page, r#"<script src="boot.js">"#, &script)
}

/// Every style sheet in one, in the order of their names, with the fonts inside.
fn styles() -> Result<String> {
    let mut sheets = fs::read_dir("assets/styles")?.map(|entry| Ok(entry?.path())).collect::<Result<Vec<_>>>()?;
    sheets.retain(|sheet| sheet.extension().is_some_and(|extension| extension == "css"));
    sheets.sort();
    let styles = sheets.iter().map(fs::read_to_string).collect::<Result<String, _>>()?;
    ["inter-latin", "inter-latin-ext"].iter().try_fold(styles, |styles, font| {
        embed(&styles, &format!("{font}.woff2"), "font/woff2", &format!("{FONTS}/{font}-wght-normal.woff2"))
    })
}

/// Puts a file's content in the place of its name.
fn embed(text: &str, name: &str, media_type: &str, source: &str) -> Result<String> {
    let content = BASE64_STANDARD.encode(fs::read(source).with_context(|| format!("cannot read {source}"))?);
    replace(text, name, &format!("data:{media_type};base64,{content}"))
}

fn replace(text: &str, old: &str, new: &str) -> Result<String> {
    ensure!(text.contains(old), "the site no longer refers to `{old}`");
    Ok(text.replace(old, new))
}
