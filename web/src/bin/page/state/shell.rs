//! What outlasts a day: which one is open, the time limit, and messages to the user.

use std::sync::Arc;
use std::time::Duration;

use fieldday::{Day, read_day};
use fieldday_web::examples::Example;
use fieldday_web::protocol::Revision;
use gloo::file::callbacks::{FileReader, read_as_bytes};
use gloo::file::{File, FileList};
use leptos::prelude::*;

/// A larger file could exhaust the page's memory, and take the open day with it.
const MOST_MEGABYTES: u64 = 256;

#[derive(Clone)]
pub(crate) struct Opened {
    pub(crate) day: Arc<Day>,
    pub(crate) revision: Revision,
    /// The file's name without its extension.
    pub(crate) stem: String,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Tone {
    Error,
    Warning,
    Note,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Notice {
    pub(crate) tone: Tone,
    pub(crate) title: String,
    pub(crate) lines: Vec<String>,
}

#[derive(Clone, Copy)]
pub(crate) struct Shell {
    pub(crate) opened: RwSignal<Option<Opened>>,
    pub(crate) limit: RwSignal<Duration>,
    /// At most one of each tone.
    pub(crate) notices: RwSignal<Vec<Notice>>,
    /// Replacing it abandons the read, so that the last thing asked for is what opens.
    reading: StoredValue<Option<FileReader>, LocalStorage>,
}

impl Shell {
    pub(crate) fn new() -> Self {
        Self {
            opened: RwSignal::new(None),
            limit: RwSignal::new(Duration::from_secs(30)),
            notices: RwSignal::new(Vec::new()),
            reading: StoredValue::new_local(None),
        }
    }

    pub(crate) fn open_files(self, files: web_sys::FileList) {
        match &FileList::from(files)[..] {
            [] => {}
            [file] if file.size() > MOST_MEGABYTES << 20 => {
                self.refuse(
                    &file.name(),
                    vec![format!("It is over {MOST_MEGABYTES} MB, the most that the page reads.")],
                );
            }
            [file] => self.read(file),
            _ => self.refuse("Those files", vec!["A day is one file. Open one at a time.".to_owned()]),
        }
    }

    pub(crate) fn open_example(self, example: Example) {
        self.reading.set_value(None);
        self.open(example.file_name(), example.file().as_bytes());
    }

    pub(crate) fn notify(self, tone: Tone, title: impl Into<String>, lines: Vec<String>) {
        self.dismiss(tone);
        self.notices.write().insert(0, Notice { tone, title: title.into(), lines });
    }

    pub(crate) fn dismiss(self, tone: Tone) {
        self.notices.write().retain(|notice| notice.tone != tone);
    }

    fn read(self, file: &File) {
        let name = file.name();
        let reader = read_as_bytes(file, move |bytes| match bytes {
            Ok(bytes) => self.open(&name, &bytes),
            Err(error) => self.refuse(&name, vec![format!("It could not be read as a file: {error}")]),
        });
        self.reading.set_value(Some(reader));
    }

    fn open(self, name: &str, bytes: &[u8]) {
        let read = match read_day(bytes) {
            Ok(read) => read,
            Err(errors) => return self.refuse(name, errors.messages().to_vec()),
        };
        self.notices.write().clear();
        if !read.warnings.is_empty() {
            self.notify(Tone::Warning, "Planned as written, but check", read.warnings);
        }
        let revision = self.opened.read_untracked().as_ref().map(|last| last.revision).unwrap_or_default().next();
        let stem = name.rsplit_once('.').map_or(name, |(stem, _)| stem).to_owned();
        self.opened.set(Some(Opened { day: Arc::new(read.day), revision, stem }));
    }

    fn refuse(self, name: &str, lines: Vec<String>) {
        let kept = if self.opened.read_untracked().is_some() { " The open day is unchanged." } else { "" };
        self.notify(Tone::Error, format!("{name} could not be opened.{kept}"), lines);
    }
}
