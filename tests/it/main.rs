//! The integration tests, in one binary so that they link once.

mod common;
mod compare;
mod formats;
mod hardware;
mod model;
mod nr;
mod simulate;
mod synth;
mod users;
