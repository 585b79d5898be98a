//! The fuzz target. Its body is `tests/fuzz/readers.rs`, which the library holds under `cfg(fuzzing)`.
#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| polargen::fuzz::feed_reader(data));
