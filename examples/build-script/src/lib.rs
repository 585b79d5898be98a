//! A crate that generates its decoder while it is built. See `build.rs`.

/// The generated folder, for the tools that this crate would run on it.
pub const DECODER_FOLDER: &str = env!("DECODER_FOLDER");

#[test]
fn the_decoder_passes_its_testbench() {
    let make = std::process::Command::new("make").arg("icarus").current_dir(format!("{DECODER_FOLDER}/sim")).status();
    assert!(make.unwrap().success());
}
