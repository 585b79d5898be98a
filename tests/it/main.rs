//! All tests, in one binary so that they link once.
//!
//! Most of them look inside the library, whose modules are private. So this crate compiles the library's
//! source as a module of its own, with the unit tests in it. Because it is an integration test, cargo
//! builds the `polargen` program first.

#[allow(dead_code, unused_imports, reason = "the library's own build reports what is unused")]
#[path = "../../src/lib.rs"]
mod library;
use library::*;

mod common;
mod compare;
mod formats;
mod hardware;
mod length;
mod model;
mod nr;
mod simulate;
mod synth;
mod users;
