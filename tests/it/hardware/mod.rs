//! The generated folder, and its Verilog in simulators.

mod confidence;
pub mod cosim;
mod crc_tests;
mod damage;
mod datasheet;
mod folded;
mod folded_shuffle;
mod folder;
mod gain;
mod in_band;
mod litex;
mod pgu;
mod rtl;
mod sc;
mod scl;
mod self_test;
mod sorter;
mod style;

use std::fs;
use std::path::Path;
use std::process::Command;

use tempfile::TempDir;

pub use self::damage::{damage, tamper};
use crate::common::{Output, polargen, run};

/// A folder whose subfolder `core` is generated with these options.
pub fn generated(options: &str) -> TempDir {
    let dir = tempfile::tempdir().unwrap();
    polargen(dir.path(), &format!("{options} --out core")).success();
    dir
}

/// The RTL files of the generated folder `name` in `dir`, relative to `dir`.
pub fn rtl_files(dir: &Path, name: &str) -> Vec<String> {
    let list = fs::read_to_string(dir.join(name).join("files.f")).unwrap();
    list.lines().map(|file| format!("{name}/{file}")).collect()
}

/// Runs a command line, split as a shell would, in `dir`.
pub fn tool(dir: &Path, line: &str) -> Output {
    let words = shlex::split(line).unwrap();
    run(Command::new(&words[0]).args(&words[1..]).current_dir(dir), b"")
}
