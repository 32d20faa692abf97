//! Writes the service worker, which keeps the site in the browser.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use anyhow::Result;
use base64::prelude::*;
use sha2::{Digest, Sha256};

/// Lists every file that is in `dist` by now.
pub(crate) fn keep_everything(dist: &Path) -> Result<()> {
    let hashed = fs::read_dir(dist)?.map(|entry| {
        let entry = entry?;
        Ok((entry.file_name().to_string_lossy().into_owned(), hash(&fs::read(entry.path())?)))
    });
    write(dist, &hashed.collect::<Result<_>>()?)
}

/// Lists no file, so that it also clears away a version that was served from the same address before.
pub(crate) fn keep_nothing(dist: &Path) -> Result<()> {
    write(dist, &BTreeMap::new())
}

fn write(dist: &Path, hashes: &BTreeMap<String, String>) -> Result<()> {
    let files = serde_json::to_string(&Vec::from_iter(hashes))?;
    let (version, logic) = (hash(files.as_bytes()), fs::read_to_string("assets/site/service-worker.js")?);
    let script = format!("const VERSION = \"{version}\";\nconst FILES = new Map({files});\n{logic}");
    Ok(fs::write(dist.join("service-worker.js"), script)?)
}

/// As subresource integrity writes it.
fn hash(content: &[u8]) -> String {
    format!("sha256-{}", BASE64_STANDARD.encode(Sha256::digest(content)))
}
