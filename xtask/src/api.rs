//! Holds the library's public interface against that of the last release, with `cargo-semver-checks`.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};

use crate::tools::{cargo, run};

/// The commit of the last release.
const RELEASE: &str = "d5b45af";
/// It must know the format that this toolchain's rustdoc writes.
const CHECKER: &str = "cargo-semver-checks@0.51.0";
const FOLDER: &str = "target/api";

pub(crate) fn check() -> Result<()> {
    let checker = install_checker()?;
    let release = Path::new(FOLDER).join(RELEASE);
    if !release.join("Cargo.toml").exists() {
        fs::remove_dir_all(&release).ok();
        run(Command::new("git").args(["clone", "--quiet", "--shared", "--no-checkout", "."]).arg(&release))?;
        run(Command::new("git").current_dir(&release).args(["switch", "--quiet", "--detach", RELEASE]))
            .context("the last release is not in this clone: fetch its whole history")?;
    }
    let (released, present) = (describe(&release, "released.json")?, describe(Path::new("."), "present.json")?);
    // Main is released whatever its version number, so no number may excuse a break.
    let mut command = Command::new(checker);
    command.args(["semver-checks", "--release-type", "minor"]);
    run(command.arg("--baseline-rustdoc").arg(released).arg("--current-rustdoc").arg(present))
}

/// Installs the checker unless it is there, and gives its path. Unoptimised, it compiles in a quarter of the time, and
/// is quick enough for one library.
fn install_checker() -> Result<PathBuf> {
    let mut command = cargo(&format!("install {CHECKER} --locked --debug --quiet --root {FOLDER}"));
    command.args(["--config", "profile.dev.debug=false"]);
    for setting in ["opt-level=0", "debug-assertions=false", "codegen-units=1"] {
        command.args(["--config", &format!("profile.dev.package.'*'.{setting}")]);
    }
    run(&mut command)?;
    Ok(Path::new(FOLDER).join("bin/cargo-semver-checks"))
}

/// Writes rustdoc's JSON for the library in `root`. The checker could do that itself, but would compile the
/// dependencies once for each side, and without the lock file. The sides share them while their release profiles agree.
fn describe(root: &Path, name: &str) -> Result<PathBuf> {
    let mut command = cargo("rustdoc --quiet --locked --release --lib --no-default-features --features sheets,roads");
    command.arg("--manifest-path").arg(root.join("Cargo.toml")).args(["--target-dir", FOLDER, "--"]);
    command.args("-Zunstable-options --output-format=json --document-private-items --document-hidden-items".split(' '));
    // Both sides are written to one file, and rustdoc's JSON is not yet a stable feature.
    let (written, kept) = (Path::new(FOLDER).join("doc/fieldday.json"), Path::new(FOLDER).join(name));
    run(command.arg("--cap-lints=allow").env("RUSTC_BOOTSTRAP", "1"))?;
    fs::rename(written, &kept)?;
    Ok(kept)
}
