//! The days kept in this browser: listing, opening and deleting them, and bringing one back after a reload.

use std::sync::Arc;

use fieldday::read_project;
use fieldday_web::outcome::Outcome;
use fieldday_web::saves::{Entry, Writer};
use leptos::prelude::*;
use leptos::task::spawn_local;

use super::autosave::{Autosave, COPY_NOTE, Urgency, new_name};
use super::claim::Claim;
use super::database::{self, Trouble};
use super::{lasting, tab};
use crate::state::{Shell, Tone};

#[derive(Clone, Copy, Default)]
pub(crate) struct Recent {
    /// Latest first.
    pub(crate) entries: RwSignal<Vec<Entry>>,
    /// Why the list may be incomplete, or a day was not deleted.
    pub(crate) fault: RwSignal<Option<String>>,
    /// Whether a reload is about to bring a day back.
    pub(crate) is_resuming: RwSignal<bool>,
    /// Whether the browser has declined to promise that it keeps them.
    pub(crate) may_be_cleared: RwSignal<bool>,
    has_asked_to_last: StoredValue<bool>,
}

impl Recent {
    pub(crate) fn refresh(self) {
        spawn_local(self.list(None));
    }

    /// Asks once, and only when there is a day to keep, since some browsers put the question to the user.
    pub(super) fn ask_to_last(self) {
        if !std::mem::replace(&mut *self.has_asked_to_last.write_value(), true) {
            spawn_local(async move { self.may_be_cleared.set(!lasting::ask().await) });
        }
    }

    /// The latest kept project that has a day of this title and date, and is not the same as this project file.
    pub(crate) async fn other_version(title: &str, date: Option<&str>, file: &str) -> Option<Entry> {
        let mut entries = database::list().await.ok()?;
        entries.retain(|entry| entry.title == title && entry.date.as_deref() == date);
        latest_first(&mut entries);
        for entry in entries {
            if matches!(database::read(&entry.id).await, Ok(Some((_, kept))) if kept != file) {
                return Some(entry);
            }
        }
        None
    }

    /// Deletes days for good, but for those that a tab has open.
    pub(crate) fn delete(self, entries: Vec<Entry>) {
        spawn_local(async move {
            let mut fault = None;
            for Entry { id, title, .. } in entries {
                let Some(_claim) = Claim::take(&id).await else {
                    fault = Some(format!("“{title}” is open in another tab. Close it there to delete it."));
                    continue;
                };
                let parked = tab::parked().into_iter().filter(|save| save.entry.id == id);
                parked.for_each(|save| tab::unpark(&save.entry.stamp.writer));
                fault = database::delete(&id).await.err().map(|trouble| trouble.to_string()).or(fault);
            }
            self.list(fault).await;
        });
    }

    pub(crate) async fn list(self, fault: Option<String>) {
        let stored = database::list().await;
        self.fault.set(fault.or(stored.as_ref().err().map(Trouble::to_string)));
        let mut entries = stored.unwrap_or_default();
        for parked in tab::parked() {
            entries.retain(|entry| entry.id != parked.entry.id);
            entries.push(parked.entry);
        }
        latest_first(&mut entries);
        self.entries.set(entries);
    }
}

fn latest_first(entries: &mut [Entry]) {
    entries.sort_by(|one, other| other.saved_at.total_cmp(&one.saved_at));
}

impl Shell {
    /// Starts the page with the day that this tab had open, or else calls `otherwise`.
    pub(crate) fn resume(self, otherwise: impl FnOnce() + 'static) {
        let (mut open, is_still_wanted) = (tab::open_id(), self.begin_opening());
        self.recent.is_resuming.set(open.is_some());
        spawn_local(async move {
            for save in tab::parked() {
                if let Ok(id) = database::write(&save).await {
                    tab::unpark(&save.entry.stamp.writer);
                    open = open.map(|open| if open == save.entry.id { id } else { open });
                }
            }
            let was_found = match open {
                Some(id) => self.reopen(&id, &is_still_wanted).await,
                None => false,
            };
            if !was_found && is_still_wanted() {
                otherwise();
            }
            self.recent.is_resuming.set(false);
            self.recent.refresh();
        });
    }

    pub(crate) fn open_recent(self, id: String) {
        let is_still_wanted = self.begin_opening();
        spawn_local(async move {
            if !self.reopen(&id, &is_still_wanted).await {
                self.refuse("That day", vec!["It has been deleted.".to_owned()]);
                self.recent.refresh();
            }
        });
    }

    /// Opens a kept project as it was, or says why not. Returns false if there is none of that id.
    async fn reopen(self, id: &str, is_still_wanted: &impl Fn() -> bool) -> bool {
        let claim = Claim::take(id).await;
        let parked = tab::parked().into_iter().find(|save| save.entry.id == id);
        let is_stored = parked.is_none() && claim.is_some();
        let found = match parked {
            Some(save) => Ok(Some((Writer::resuming(&save), save.entry, save.file))),
            None => database::read(id)
                .await
                .map(|found| found.map(|(entry, file)| (Writer::after(new_name(), &entry), entry, file))),
        };
        let (writer, entry, file) = match found {
            _ if !is_still_wanted() => return true,
            Ok(Some(found)) => found,
            Ok(None) => return false,
            Err(trouble) => {
                self.refuse("The saved day", vec![trouble.to_string()]);
                return true;
            }
        };
        let project = match read_project(file.as_bytes()) {
            Ok(Some(project)) => project,
            unread => {
                let why =
                    unread.map_or_else(|errors| errors.messages().to_vec(), |_| vec!["It is damaged.".to_owned()]);
                self.refuse(&entry.title, why);
                return true;
            }
        };
        let is_shared = claim.is_none();
        let autosave = if is_shared {
            Autosave::new(self, entry.stem, true)
        } else {
            Autosave::with(self, entry.stem, writer, claim)
        };
        if !is_stored {
            autosave.keep(project.clone(), Urgency::Progress);
        }
        self.recent.ask_to_last();
        let store = self.open_kept(project, autosave);
        store.outcome.set(Some(Arc::new(Outcome::plain("Brought back as it was left."))));
        if is_shared {
            self.notify(Tone::Note, COPY_NOTE, Vec::new());
        }
        true
    }
}
