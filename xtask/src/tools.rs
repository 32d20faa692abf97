//! The programs that the tasks run, and what they need installed.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use anyhow::{Context, Result, ensure};

pub(crate) const WASM: &str = "wasm32-unknown-unknown";

/// Runs a command in the open, and fails if it does.
pub(crate) fn run(command: &mut Command) -> Result<()> {
    let program = Path::new(command.get_program()).file_stem().unwrap_or_default();
    let words: Vec<_> = [program].into_iter().chain(command.get_args()).map(|word| word.to_string_lossy()).collect();
    let line = words.join(" ");
    eprintln!("$ {line}");
    let status = command.status().with_context(|| format!("cannot run `{line}`"))?;
    ensure!(status.success(), "`{line}` failed");
    Ok(())
}

/// Cargo with these space-separated arguments.
pub(crate) fn cargo(arguments: &str) -> Command {
    let mut command = Command::new(env::var_os("CARGO").unwrap_or_else(|| "cargo".into()));
    // Some build scripts watch what `cargo run` sets, and would run again after each plain `cargo build`.
    let is_about_xtask = |name: &str| name.starts_with("CARGO_PKG_") || name.starts_with("CARGO_MANIFEST_");
    for (name, _) in env::vars_os().filter(|(name, _)| name.to_str().is_some_and(is_about_xtask)) {
        command.env_remove(name);
    }
    command.args(arguments.split(' '));
    command
}

/// npm with these space-separated arguments.
pub(crate) fn npm(arguments: &str) -> Result<Command> {
    let mut command = Command::new(which::which("npm").context("npm is missing: install Node.js 20 or later")?);
    command.args(arguments.split(' '));
    Ok(command)
}

pub(crate) fn install_wasm_target() -> Result<()> {
    let rustc = Command::new("rustc").args(["--print", "target-libdir", "--target", WASM]).output()?;
    if Path::new(String::from_utf8_lossy(&rustc.stdout).trim()).is_dir() {
        return Ok(());
    }
    run(Command::new("rustup").args(["target", "add", WASM])).with_context(|| format!("install Rust's {WASM} target"))
}

pub(crate) fn install_linters() -> Result<()> {
    let works = |arguments| cargo(arguments).output().is_ok_and(|output| output.status.success());
    if works("fmt --version") && works("clippy --version") {
        return Ok(());
    }
    run(Command::new("rustup").args(["component", "add", "rustfmt", "clippy"])).context("install rustfmt and clippy")
}

/// Installs the linters of `bench/` in a virtual environment, and gives its interpreter.
pub(crate) fn install_python_linters() -> Result<PathBuf> {
    let folder = Path::new("target/python");
    let python = folder.join(if cfg!(windows) { "Scripts/python.exe" } else { "bin/python" });
    if !python.exists() {
        let system = which::which("python3").or_else(|_| which::which("python"));
        run(Command::new(system.context("install Python 3.11 or later")?).args(["-m", "venv"]).arg(folder))?;
    }
    run(Command::new(&python)
        .args("-m pip install --quiet --disable-pip-version-check -r bench/linters.txt".split(' ')))?;
    Ok(python)
}

/// Installs what the lock file lists, unless that very lock file was the last one installed.
pub(crate) fn install_packages() -> Result<()> {
    const INSTALLED: &str = "node_modules/.installed-lock.json";
    let lock = fs::read("package-lock.json")?;
    if fs::read(INSTALLED).ok().as_ref() != Some(&lock) {
        run(&mut npm("ci --include=dev --no-audit --no-fund")?)?;
        fs::write(INSTALLED, lock)?;
    }
    Ok(())
}

pub(crate) fn find_browser() -> Result<PathBuf> {
    const USUAL: [&str; 7] = [
        "chromium",
        "chromium-browser",
        "google-chrome",
        "google-chrome-stable",
        "/Applications/Chromium.app/Contents/MacOS/Chromium",
        "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
        r"C:\Program Files\Google\Chrome\Application\chrome.exe",
    ];
    match env::var_os("CHROMIUM") {
        Some(named) => which::which(&named).with_context(|| format!("CHROMIUM is {named:?}, which is not a program")),
        None => USUAL.iter().find_map(|name| which::which(name).ok()).context(
            "no browser found: install Chromium or Chrome (on Debian, `apt-get install chromium`), \
             or set CHROMIUM to its path",
        ),
    }
}
