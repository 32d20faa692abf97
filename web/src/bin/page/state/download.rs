//! Hands a file to the browser to save.

use fieldday::{Project, write_project};
use gloo::file::{Blob, ObjectUrl};
use gloo::timers::callback::Timeout;
use gloo::utils::document;
use wasm_bindgen::prelude::*;
use web_sys::HtmlAnchorElement;

pub(crate) fn download(name: &str, media_type: &str, bytes: &[u8]) {
    let url = ObjectUrl::from(Blob::new_with_options(bytes, Some(media_type)));
    let link: HtmlAnchorElement = document().create_element("a").unwrap_throw().unchecked_into();
    link.set_href(&url);
    link.set_download(name);
    link.click();
    // The browser may ask where to save before it reads the file.
    Timeout::new(300_000, move || drop(url)).forget();
}

pub(crate) fn download_project(stem: &str, project: &Project) {
    download(&format!("{stem}-project.json"), "application/json", write_project(project).as_bytes());
}
