//! The folders of the engines stay small, and their imports point one way.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

const ENGINES: [&str; 8] = ["problem", "routes", "search", "pricing", "lp", "exact", "solve", "explain"];
const MOST_ENTRIES: usize = 12;

fn entries(folder: &Path) -> Vec<PathBuf> {
    fs::read_dir(folder).map_or(Vec::new(), |entries| entries.map(|entry| entry.unwrap().path()).collect())
}

fn name(path: &Path) -> String {
    path.file_stem().unwrap().to_str().unwrap().to_owned()
}

/// The first word after `prefix` in each import of a file, or of the files in a folder.
fn imported(path: &Path, prefix: &str) -> BTreeSet<String> {
    let Ok(text) = fs::read_to_string(path) else {
        let sources = entries(path).into_iter().filter(|path| !name(path).starts_with("test"));
        return sources.flat_map(|path| imported(&path, prefix)).collect();
    };
    let paths = text.lines().filter_map(|line| line.strip_prefix("use ")?.strip_prefix(prefix));
    paths.map(|path| path.split([':', ';']).next().unwrap().to_owned()).collect()
}

/// Checks the folder of a module such as `crate::exact`, and the folders in it.
fn assert_layered(folder: &Path, module: &str) {
    let entries = entries(folder);
    assert!((1..=MOST_ENTRIES).contains(&entries.len()), "{module} has {} entries", entries.len());
    let names = BTreeSet::from_iter(entries.iter().map(|path| name(path)));
    let mut imports = BTreeMap::new();
    for path in entries.iter().filter(|path| !name(path).starts_with("test")) {
        let own = if path.is_dir() { path.join("mod.rs") } else { path.clone() };
        let used = match &*name(path) {
            "mod" => &imported(path, "") & &names,
            _ => &imported(&own, "super::") | &imported(path, &format!("{module}::")),
        };
        // What is not an entry of the folder is an item of its `mod.rs`.
        let used = used.into_iter().map(|word| if names.contains(&word) { word } else { "mod".to_owned() });
        imports.insert(name(path), Vec::from_iter(used.filter(|word| *word != name(path))));
        if path.is_dir() {
            assert_layered(path, &format!("{module}::{}", name(path)));
        }
    }
    while let Some((leaf, _)) = imports.iter().find(|(_, used)| used.iter().all(|it| !imports.contains_key(it))) {
        imports.remove(&leaf.clone());
    }
    assert!(imports.is_empty(), "there is a cycle among these imports of {module}: {imports:?}");
}

#[test]
fn no_folder_of_an_engine_is_large_or_has_a_cycle_of_imports() {
    for engine in ENGINES {
        assert_layered(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src").join(engine), &format!("crate::{engine}"));
    }
}
