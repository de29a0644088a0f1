//! The `eigendrift` command.

#[cfg(not(target_arch = "wasm32"))]
fn main() -> std::process::ExitCode {
    eigendrift::cli::main(std::env::args_os(), None).into()
}

/// A browser has no command line, but Cargo cannot leave a binary out for one target.
#[cfg(target_arch = "wasm32")]
fn main() {}
