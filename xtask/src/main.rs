//! Builds, serves and tests fieldday: `cargo xtask --help`.

mod api;
mod licences;
mod offline;
mod serve;
mod single;
mod site;
mod test;
mod tools;

use std::path::PathBuf;

use anyhow::Result;
use clap::{Args, Parser};

/// Builds, serves and tests fieldday. Each command installs what it needs, except a browser.
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Write the site to dist/, and the single file dist/fieldday.html
    Build(Build),
    /// Build the site and serve it to this computer
    Serve {
        #[command(flatten)]
        build: Build,
        /// The port to listen on; 0 takes any free one [default: 8080 if it is free]
        #[arg(long)]
        port: Option<u16>,
        /// Serve dist/ as it is
        #[arg(long, conflicts_with = "dev")]
        no_build: bool,
    },
    /// Run the linters, the Rust tests, `api`, and the page in Chromium (found on PATH, or named by CHROMIUM)
    Test,
    /// Check that programs written against the last release of the library still compile
    Api,
    /// Open, solve, drag, reload and export in Chromium, Firefox and WebKit, each through its WebDriver on PATH
    Smoke {
        #[command(flatten)]
        build: Build,
        /// Try dist/ as it is
        #[arg(long, conflicts_with = "dev")]
        no_build: bool,
        /// The browsers to try [default: all three]
        #[arg(value_parser = ["chromium", "firefox", "webkit"])]
        browsers: Vec<String>,
    },
    /// Remake docs/screenshot.png
    Screenshot,
    /// Time opening, solving and dragging in the page
    BenchPage {
        /// Days, sheets, and extracts that each follow a day [default: the browser tests' day of 305 tasks]
        files: Vec<PathBuf>,
    },
}

#[derive(Args, Clone, Copy, Default)]
struct Build {
    /// Build in seconds, at the cost of a slower page and solver
    #[arg(long)]
    dev: bool,
    /// With --dev, also write the single file and let the site work offline, as a full build does
    #[arg(long, requires = "dev")]
    offline: bool,
    /// Lints the page as it is compiled, and optimises it less.
    #[arg(skip)]
    for_tests: bool,
}

fn main() -> Result<()> {
    let called_from = std::env::current_dir()?;
    std::env::set_current_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/.."))?;
    match Task::parse() {
        Task::Build(build) => site::build(build),
        Task::Serve { build, port, no_build } => {
            if !no_build {
                site::build(build)?;
            }
            serve::serve(port)
        }
        Task::Test => test::everything(),
        Task::Api => api::check(),
        Task::Smoke { build, no_build, browsers } => {
            if !no_build {
                site::build(Build { offline: true, ..build })?;
            }
            test::smoke(&browsers)
        }
        Task::Screenshot => test::screenshot(),
        Task::BenchPage { files } => test::bench_page(files.iter().map(|file| called_from.join(file))),
    }
}
