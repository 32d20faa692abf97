//! Writes the single file: the site's page with all of its parts inside. `assets/site/boot.js` unpacks them.

use std::path::Path;
use std::{fs, thread};

use anyhow::{Context, Result, ensure};
use base64::prelude::*;
use libdeflater::{CompressionLvl, Compressor};

const NAME: &str = "fieldday.html";
const MOST_BYTES: usize = 12_000_000;
/// The page is a part too, so that the file can write a copy of itself.
const PARTS: [&str; 7] =
    ["index.html", "styles.css", "page.js", "page_bg.wasm", "worker.js", "worker_bg.wasm", "licences.txt"];

pub(crate) fn write(dist: &Path, dev: bool) -> Result<()> {
    let level = if dev { CompressionLvl::fastest() } else { CompressionLvl::best() };
    let parts: String = thread::scope(|scope| {
        let packing = PARTS.map(|name| scope.spawn(move || element(name, &fs::read(dist.join(name))?, level)));
        packing.into_iter().map(|part| part.join().expect("packing does not panic")).collect::<Result<_>>()
    })?;
    let mut page = fs::read_to_string(dist.join("index.html"))?;
    page.insert_str(page.find("<script>").context("index.html has no script")?, &parts);
    let megabytes = |bytes: usize| bytes as f64 / 1e6;
    let (size, most) = (megabytes(page.len()), megabytes(MOST_BYTES));
    ensure!(dev || page.len() <= MOST_BYTES, "{NAME} would be {size:.2} MB, and may be at most {most} MB");
    eprintln!("{NAME} is {size:.2} MB");
    Ok(fs::write(dist.join(NAME), page)?)
}

fn element(name: &str, content: &[u8], level: CompressionLvl) -> Result<String> {
    let mut compressor = Compressor::new(level);
    let mut zipped = vec![0; compressor.gzip_compress_bound(content.len())];
    let length = compressor.gzip_compress(content, &mut zipped)?;
    let packed = BASE64_STANDARD.encode(&zipped[..length]);
    Ok(format!("<script type=\"application/gzip\" data-part=\"{name}\">{packed}</script>\n"))
}
