//! Every check of the project.

use std::panic::resume_unwind;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::thread;

use anyhow::Result;

use crate::tools::{self, cargo, npm, run};
use crate::{Build, api, serve, site};

pub(crate) fn everything() -> Result<()> {
    tools::install_linters()?;
    tools::install_wasm_target()?;
    tools::install_packages()?;
    run(&mut cargo("fmt --all --check"))?;
    // Each keeps to one core for much of its time, so they run side by side.
    thread::scope(|scope| {
        let parts =
            [lint_scripts, lint_and_build_page, lint_and_test_natively, api::check].map(|part| scope.spawn(part));
        parts.into_iter().try_for_each(|part| part.join().unwrap_or_else(|panic| resume_unwind(panic)))
    })?;
    // The tests above built the command line, whose checker the browser tests give the page's exports to.
    run(&mut in_browser("test", &tools::find_browser()?)?)
}

fn lint_scripts() -> Result<()> {
    run(&mut npm("run types")?)?;
    let python = tools::install_python_linters()?;
    run(Command::new(&python).args(["-m", "ruff", "check", "bench"]))?;
    run(Command::new(&python).args(["-m", "mypy", "--config-file", "bench/pyproject.toml", "bench"]))
}

fn lint_and_test_natively() -> Result<()> {
    run(&mut cargo("clippy --workspace --all-targets -- --deny warnings"))?;
    // xtask is apart, so that it and the rest each keep the features that they were built with.
    run(&mut cargo("test --workspace --exclude xtask --no-fail-fast"))?;
    run(&mut cargo("test --package xtask"))
}

/// This lints the library too, as the page builds it.
fn lint_and_build_page() -> Result<()> {
    site::build(Build { for_tests: true, ..Build::default() })
}

/// Tries the site and the single file in `dist/` in the browsers of these names, or else in all.
pub(crate) fn smoke(browsers: &[String]) -> Result<()> {
    tools::install_packages()?;
    run(&mut cargo("build --bin fieldday"))?;
    let mut command = npm("run smoke")?;
    if !browsers.is_empty() {
        command.args(["--", "--grep", &browsers.join("|")]);
    }
    run(command.env("FIELDDAY_URL", serve::serve_in_background()?))
}

pub(crate) fn screenshot() -> Result<()> {
    let browser = tools::find_browser()?;
    site::build(Build::default())?;
    run(&mut in_browser("screenshot", &browser)?)
}

pub(crate) fn bench_page(files: impl Iterator<Item = PathBuf>) -> Result<()> {
    let browser = tools::find_browser()?;
    // Its checker judges the plan that the drops lead to.
    run(&mut cargo("build --bin fieldday"))?;
    site::build(Build::default())?;
    run(in_browser("bench", &browser)?.env("FIELDDAY_FILES", std::env::join_paths(files)?))
}

/// What runs a script of `package.json` against the site in `dist/`.
fn in_browser(script: &str, browser: &Path) -> Result<Command> {
    let address = serve::serve_in_background()?;
    let mut command = npm("run")?;
    command.arg(script).env("CHROMIUM", browser).env("FIELDDAY_URL", address);
    Ok(command)
}
