//! Where each kind of file goes when it is opened.

use fieldday::export::scenario_suffix;
use fieldday::{Day, InputErrors, InputFile, ReadDay, read_files, read_project};
use fieldday_web::examples::Example;
use fieldday_web::roads::KeptRoads;
use js_sys::{Date, Math};
use leptos::prelude::untrack;

use super::{export, import, indexing, roads};
use crate::state::{Shell, Store, Tone};

/// Opens what the user chose or dropped. An extract is never loaded, since it may be too large for that.
pub(super) fn open_chosen(shell: Shell, files: web_sys::FileList) {
    roads::drop_if_abandoned(shell);
    let files = gloo::file::FileList::from(files).to_vec().into_iter();
    let (extracts, others): (Vec<_>, Vec<_>) = files.partition(|file| file.name().to_lowercase().ends_with(".pbf"));
    let extract: web_sys::File = match &extracts[..] {
        [] => return shell.read_files(others, move |files| open(shell, files)),
        [only] => AsRef::<web_sys::File>::as_ref(only).clone(),
        _ => return shell.refuse("Those files", vec!["Open one extract, which covers the whole day.".to_owned()]),
    };
    indexing::index(extract.clone(), move || {
        let is_alone = !import::take_addresses() && others.is_empty();
        match untrack(|| shell.store()).filter(|_| is_alone) {
            Some(store) => {
                roads::wait_for_day(shell, extract, false);
                import::place_anew(store, move || roads::use_extract_now(store));
            }
            None => roads::wait_for_day(shell, extract, is_alone),
        }
        shell.read_files(others, move |files| open(shell, files));
    });
}

pub(super) fn open_example(shell: Shell, example: Example) {
    let (read, roads) = example.open();
    let store = open_day(shell, stem(example.file_name()), read);
    roads.into_iter().for_each(|roads| store.attach(KeptRoads::KEY, serde_json::json!(roads)));
}

/// Opens a day as a new project.
pub(super) fn open_day(shell: Shell, stem: &str, mut read: ReadDay) -> Store {
    read.day = identified(read.day);
    shell.open_day(stem, read)
}

/// The day of a new project, which keeps any identity that it came with.
pub(super) fn identified(day: Day) -> Day {
    day.or_identity(&format!("{:x}{:08x}", Date::now() as u64, (Math::random() * f64::from(u32::MAX)) as u32))
}

/// A kind of file that needs a step of its own turns off here.
pub(super) fn open(shell: Shell, files: Vec<InputFile>) {
    if !import::are_sheets(&files) && import::turns_away() {
        return;
    }
    shell.dismiss(Tone::Error);
    let open = if import::are_sheets(&files) { import::open } else { open_whole };
    if let Err(errors) = open(shell, &files) {
        let name = if let [file] = &files[..] { &file.name } else { "Those files" };
        shell.refuse(name, errors.messages().to_vec());
    }
}

/// Opens a project file, or else whatever day the files hold.
fn open_whole(shell: Shell, files: &[InputFile]) -> Result<(), InputErrors> {
    let stem = files.first().map_or("day", |file| stem(&file.name));
    if let [file] = files
        && let Some(project) = read_project(&file.bytes)?
    {
        let stem = stem.strip_suffix("-project").unwrap_or(stem);
        let repairs = project.repairs().to_vec();
        shell.open_project(
            stem.strip_suffix(&scenario_suffix(export::scenario_name(&project))).unwrap_or(stem),
            project,
        );
        if !repairs.is_empty() {
            shell.notify(Tone::Warning, "The plan is not as it was saved", repairs);
        }
    } else {
        open_day(shell, stem, read_files(files)?);
    }
    Ok(())
}

/// A file's name without its extension.
pub(super) fn stem(name: &str) -> &str {
    name.rsplit_once('.').map_or(name, |(stem, _)| stem)
}
