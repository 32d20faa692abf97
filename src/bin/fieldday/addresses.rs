//! Looks the street addresses of sheets up in an extract, or asks a geocoding server.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::{fs, io};

use fieldday::geo::{Geocoded, Geocoder, Stage};
use fieldday::sheets::Import;

use crate::arguments::SheetOptions;
use crate::roads::Extract;
use crate::{Failure, http, output, terminal};

/// The extract comes first, so that the server is sent only the addresses that it lacks.
pub(crate) fn look_up(import: &mut Import, extracts: &[Extract], options: &SheetOptions) -> Result<(), Failure> {
    let open = |import: &Import| {
        let open = import.review().addresses.into_iter().filter(|address| address.doubt.is_some());
        open.map(|address| address.text).collect::<Vec<_>>()
    };
    if let Some(extract) = extracts.first().filter(|_| !open(import).is_empty()) {
        // An extract that is too large for its addresses may still give the roads around the towns.
        match extract.addresses() {
            Ok(addresses) => import.set_addresses(Arc::new(addresses)),
            Err(Failure(errors)) => {
                terminal::warn(&errors.iter().map(|it| format!("no address is looked up in {it}")).collect::<Vec<_>>())
            }
        }
    }
    let Some((service, url)) = options.geocoder.chosen() else { return Ok(()) };
    let flag = format!("--{service}").to_lowercase();
    let path = options.geocoder.geocoder_cache.clone().or_else(usual_cache);
    let cache = path.as_deref().map(read_cache).transpose()?.unwrap_or_default();
    let mut geocoder = Geocoder::new(service, url, &open(import), cache).map_err(|error| format!("{flag}: {error}"))?;
    if !geocoder.unsent().is_empty() {
        terminal::say(&geocoder.notice());
        let outcome = http::converse(&mut geocoder, Stage::Geocoding, options.timeout());
        if let Some(Err(error)) = path.as_deref().map(|path| write_cache(path, geocoder.cache())) {
            terminal::warn(&[format!(
                "the server's answers could not be kept: {error}. Name a file with --geocoder-cache."
            )]);
        }
        outcome.map_err(|error| format!("{flag}: {error} Its answers so far are kept."))?;
    }
    import.set_geocoded(geocoder.cache().clone());
    Ok(())
}

fn usual_cache() -> Option<PathBuf> {
    Some(dirs::cache_dir()?.join("fieldday").join("geocoded.json"))
}

fn read_cache(path: &Path) -> Result<Geocoded, Failure> {
    let read = match fs::read(path) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(Geocoded::default()),
        read => read
            .map_err(|error| format!("{error}."))
            .and_then(|bytes| Geocoded::read(&bytes).map_err(|it| it.to_string())),
    };
    Ok(read.map_err(|why| {
        format!("cannot read {}: {why} Delete it, or name another with --geocoder-cache.", path.display())
    })?)
}

fn write_cache(path: &Path, cache: &Geocoded) -> io::Result<()> {
    path.parent().map_or(Ok(()), fs::create_dir_all)?;
    output::replace(path, cache.write().as_bytes())
}
