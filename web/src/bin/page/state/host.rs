//! What the script that started the page offers it, alike on a site and in the single file: `assets/site/boot.js`.

use wasm_bindgen::prelude::*;
use web_sys::Worker;

#[wasm_bindgen(js_namespace = fielddayHost)]
extern "C" {
    #[wasm_bindgen(js_name = startWorker, catch)]
    pub(super) fn start_worker() -> Result<Worker, JsValue>;
}
