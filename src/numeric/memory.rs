//! Asking for memory before a large job, so that a refusal is an error and not an abort.

/// A smaller job is simply tried.
const WORTH_ASKING: usize = 32 << 20;

/// Fails with the gigabytes, rounded up, if the system would not grant this many `bytes` more.
///
/// WebAssembly always passes: a page that runs out of memory starts again with a higher limit.
pub fn check(bytes: usize) -> Result<(), f64> {
    if cfg!(target_arch = "wasm32") || bytes < WORTH_ASKING {
        return Ok(());
    }
    let mut probe = Vec::<u8>::new();
    let outcome = probe.try_reserve_exact(bytes).map_err(|_| (bytes as f64 / 1e8).ceil() / 10.0);
    // The compiler may leave out an allocation that nothing uses.
    std::hint::black_box(&probe);
    outcome
}
