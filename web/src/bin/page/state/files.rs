//! Reads the files that the user chose or dropped.

use std::cell::Cell;

use fieldday::InputFile;
use fieldday_web::protocol::Request;
use futures_channel::oneshot;
use gloo::file::File;
use gloo::file::futures::read_as_bytes;
use leptos::task::spawn_local;

use super::{Heard, Shell, Worker};

/// More could exhaust the page's memory, and take the open day with it.
const MOST_MEGABYTES: u64 = 256;
const XLS_SIGNATURE: &[u8] = &[0xD0, 0xCF, 0x11, 0xE0];

impl Shell {
    /// Calls `then` with at least one file, unless something else is asked for in the meantime.
    pub(crate) fn read_files(self, files: Vec<File>, then: impl FnOnce(Vec<InputFile>) + 'static) {
        let Some(largest) = files.iter().max_by_key(|file| file.size()) else { return };
        if files.iter().map(|file| file.size()).sum::<u64>() > MOST_MEGABYTES << 20 {
            let subject = if files.len() == 1 { "It is" } else { "With the other files it is" };
            let why = format!("{subject} over {MOST_MEGABYTES} MB, the most that the page reads.");
            return self.refuse(&largest.name(), vec![why]);
        }
        let is_still_wanted = self.begin_opening();
        spawn_local(async move {
            let mut read = Vec::new();
            for file in files {
                let name = file.name();
                match read_as_bytes(&file).await {
                    Ok(bytes) if bytes.starts_with(XLS_SIGNATURE) && ends_a_worker(&bytes).await => {
                        let why = "It is damaged, or too large. Open it in a spreadsheet program, and save it as xlsx.";
                        return self.refuse(&name, vec![why.to_owned()]);
                    }
                    Ok(bytes) => read.push(InputFile { name, bytes }),
                    Err(error) => return self.refuse(&name, vec![format!("It could not be read as a file: {error}")]),
                }
            }
            if is_still_wanted() {
                then(read);
            }
        });
    }
}

/// The library that reads `xls` panics on some damaged files, and wasm cannot catch that. So a worker goes first.
async fn ends_a_worker(workbook: &[u8]) -> bool {
    let (tell, has_died) = oneshot::channel();
    let tell = Cell::new(Some(tell));
    let hear = move |heard| {
        if let Some(tell) = tell.take() {
            let _ = tell.send(matches!(heard, Heard::Died(_)));
        }
    };
    let Ok(worker) = Worker::blank(hear) else { return false };
    worker.send(Request::Try(workbook.to_vec()));
    has_died.await.unwrap_or_default()
}
