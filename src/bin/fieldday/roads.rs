//! Measures a day's travel on the roads of an extract, or asks an OSRM server.

use std::fs::File;
use std::io::{BufReader, Cursor, Read};
use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use fieldday::geo::{Measured, Osrm, Progress, Roads, Stage};
use fieldday::{Day, InputFile, ReadDay};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use ureq::Agent;
use ureq::tls::TlsConfig;

use crate::Failure;
use crate::arguments::Sources;

/// For one block of a table.
const PATIENCE: Duration = Duration::from_secs(120);
const BAR_STEPS: u64 = 1000;

/// An `.osm.pbf` that is yet to be read.
pub(crate) struct Extract {
    name: String,
    size: u64,
    source: Box<dyn Read + Send>,
}

impl Extract {
    /// Such a file is opened and not loaded, since it may be large.
    pub(crate) fn is_at(path: &Path) -> bool {
        path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("pbf")) && path.is_file()
    }

    pub(crate) fn open(path: &Path) -> Result<Self, Failure> {
        let name = path.to_string_lossy().into_owned();
        let opened = File::open(path).and_then(|file| Ok((file.metadata()?.len(), file)));
        let (size, file) = opened.map_err(|error| format!("cannot read {name}: {error}"))?;
        Ok(Self { name, size, source: Box::new(BufReader::new(file)) })
    }

    fn measure(self, day: &Day) -> Result<Measured, Failure> {
        let bar = bar();
        let mut progress = |progress| show(&bar, progress);
        let roads = Roads::read(self.source, self.size, day, &mut progress);
        let measured = roads.and_then(|roads| roads.measure(day, &mut progress));
        Ok(measured.map_err(|error| format!("{}: {error}", self.name))?.0)
    }
}

impl From<InputFile> for Extract {
    fn from(InputFile { name, bytes }: InputFile) -> Self {
        Self { name, size: bytes.len() as u64, source: Box::new(Cursor::new(bytes)) }
    }
}

/// Gives the day its matrices, if the user named a source for them.
pub(crate) fn apply(read: &mut ReadDay, mut extracts: Vec<Extract>, sources: &Sources) -> Result<(), Failure> {
    let measured = match (extracts.pop(), &sources.osrm) {
        (None, None) => return Ok(()),
        (None, Some(address)) => ask(address, sources.osrm_table_limit, &read.day)?,
        (Some(extract), None) if extracts.is_empty() => extract.measure(&read.day)?,
        (Some(_), None) => Err("give one extract of roads. `osmium merge` joins several into one.".to_owned())?,
        (Some(extract), Some(_)) => Err(format!("give either {} or --osrm, not both.", extract.name))?,
    };
    read.day = measured.day;
    read.warnings.extend(measured.warnings);
    Ok(())
}

fn ask(address: &str, table_limit: usize, day: &Day) -> Result<Measured, Failure> {
    let failure = |error| format!("--osrm: {error}");
    let mut osrm = Osrm::new(address, table_limit, day).map_err(failure)?;
    #[allow(
        deprecated,
        reason = "ring has no post-quantum key exchange, but is far lighter to build than its successor"
    )]
    let ring = Arc::new(rustls::crypto::ring::default_provider());
    let tls = TlsConfig::builder().unversioned_rustls_crypto_provider(ring);
    // The sites go to the server that was named, and to no other that it points to.
    let config = Agent::config_builder().max_redirects(0).http_status_as_error(false).timeout_global(Some(PATIENCE));
    let agent = config.tls_config(tls.build()).build().new_agent();
    let get = |url: String| {
        let mut response = agent.get(url).call()?;
        Ok::<_, ureq::Error>((response.status().as_u16(), response.body_mut().read_to_vec()?))
    };

    let bar = bar();
    while let Some(url) = osrm.request() {
        show(&bar, Progress { stage: Stage::Measuring, share: osrm.share_done() });
        let (status, body) = get(url).map_err(|error| {
            format!("--osrm: no answer from {address} ({error}). Check the address, and that the server runs.")
        })?;
        osrm.receive(status, &body).map_err(failure)?;
    }
    Ok(osrm.finish())
}

/// It is drawn only on a terminal.
fn bar() -> ProgressBar {
    let style = ProgressStyle::with_template("{msg} {bar:30} {percent}%").expect("the template is valid");
    ProgressBar::new(BAR_STEPS).with_style(style).with_finish(ProgressFinish::AndClear)
}

fn show(bar: &ProgressBar, Progress { stage, share }: Progress) {
    bar.set_message(stage.to_string());
    bar.set_position((share * BAR_STEPS as f64) as u64);
}
