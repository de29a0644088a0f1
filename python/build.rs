//! On macOS, lets the module find Python's symbols as it is loaded, also when plain Cargo builds it.

fn main() {
    pyo3_build_config::add_extension_module_link_args();
}
