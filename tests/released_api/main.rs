//! Every public item of the last release, used as a program might use it. The check is that this compiles.
//!
//! An error here means that a change breaks users' programs: mend the library, never these files. See
//! `docs/contributing/releases.md`.
#![allow(dead_code, unused_must_use, reason = "nothing here is called")]
#![allow(deprecated, reason = "a deprecated item must stay too")]
#![allow(
    non_snake_case,
    clippy::all,
    reason = "the modules are generated, and name each check after its item"
)]

#[rustfmt::skip]
mod enums;
#[rustfmt::skip]
mod functions;
#[rustfmt::skip]
mod impls;
#[rustfmt::skip]
mod structs;
#[rustfmt::skip]
mod traits;

use std::fmt::{Debug, Display};
use std::panic::{RefUnwindSafe, UnwindSafe};

use eigendrift as api;

/// `value.is::<T>()` compiles only if `value` is a `T`. A `let` would also take whatever coerces to one.
trait Exact: Sized {
    fn is<T>(self) -> T
    where
        Self: Same<T>,
    {
        unimplemented!()
    }
}

impl<T> Exact for T {}

trait Same<T> {}

impl<T> Same<T> for T {}

/// Implements only the required methods of each trait. It is not `'static` and has no auto trait but `Unpin`,
/// so that a new supertrait fails.
struct Required<'a>(&'a mut dyn FnMut());

/// Implements the provided methods too.
struct Provided<'a>(&'a mut dyn FnMut());
