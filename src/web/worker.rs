//! What a worker needs of either module: a thread pool, a way to stop, and a way to report a panic.

use std::sync::LazyLock;

use wasm_bindgen::prelude::*;
// Linking it exports `initThreadPool`.
use wasm_bindgen_rayon as _;

use crate::numeric::stop::Stop;

/// A worker does one job at a time, so they all share one flag, which the page sets and clears.
pub(super) static STOP: LazyLock<Stop> = LazyLock::new(Stop::default);

#[wasm_bindgen]
extern "C" {
    type BroadcastChannel;

    #[wasm_bindgen(constructor)]
    fn new(name: &str) -> BroadcastChannel;

    #[wasm_bindgen(method, js_name = postMessage)]
    fn post_message(channel: &BroadcastChannel, message: &str);
}

/// Sends the text of a panic on any thread to the `BroadcastChannel` of this name.
#[wasm_bindgen(js_name = reportPanicsTo)]
pub fn report_panics_to(channel: String) {
    std::panic::set_hook(Box::new(move |panic| {
        BroadcastChannel::new(&channel).post_message(&panic.to_string());
    }));
}

/// The byte of memory that stops a job while it is 1. Store only 0 or 1 there, and atomically.
#[wasm_bindgen(js_name = stopFlagAddress)]
pub fn stop_flag_address() -> usize {
    STOP.address()
}
