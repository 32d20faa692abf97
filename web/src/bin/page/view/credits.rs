//! The credits and licences of all that is bundled.

use fieldday_web::wire;
use leptos::prelude::*;
use leptos::task::spawn_local;

use crate::state::{Shell, host};
use crate::widgets::Dialog;

pub(super) fn show(shell: Shell) {
    shell.show_dialog(|close| {
        let text = RwSignal::new(String::new());
        spawn_local(async move {
            let failed = |exception| format!("licences.txt could not be read. {}", wire::describe(&exception));
            text.try_set(host::licences().await.map_or_else(failed, String::from));
        });
        let title = concat!("fieldday ", env!("CARGO_PKG_VERSION"), ": credits and licences");
        view! { <Dialog title close width=760><pre class="licences" tabindex="0">{text}</pre></Dialog> }
    });
}
