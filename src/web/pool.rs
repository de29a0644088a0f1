//! The thread pool. The solver's worker is one of its threads, so that a parallel loop starts at once
//! on the thread that meets it, and a run's events still come from that worker.

use std::sync::{Mutex, PoisonError};

use rayon::{ThreadBuilder, ThreadPoolBuilder};
use wasm_bindgen::prelude::*;

/// The pool's threads that no worker has taken yet.
static VACANCIES: Mutex<Vec<ThreadBuilder>> = Mutex::new(Vec::new());

/// Makes this worker the first of a pool's `threads`. Each of the others must call `joinPool`.
#[wasm_bindgen(js_name = openPool)]
pub fn open_pool(threads: usize) -> Result<(), JsError> {
    let advertise = |thread| {
        VACANCIES.lock().unwrap_or_else(PoisonError::into_inner).push(thread);
        Ok(())
    };
    // Not the global pool, which would wait here for workers that only this one's event loop can start.
    let pool = ThreadPoolBuilder::new().num_threads(threads).use_current_thread().spawn_handler(advertise);
    // The pool lasts as long as the worker.
    std::mem::forget(pool.build()?);
    Ok(())
}

/// Works for the pool in this memory, and never returns if it has a vacancy.
#[wasm_bindgen(js_name = joinPool)]
pub fn join_pool() {
    let vacancy = VACANCIES.lock().unwrap_or_else(PoisonError::into_inner).pop();
    if let Some(thread) = vacancy {
        thread.run();
    }
}
