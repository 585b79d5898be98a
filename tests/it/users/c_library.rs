//! The model from C.

use std::process::Command;

use super::support::{folder, library_folder, llr_text, noisy_frames, root, succeed};
use crate::common::{polargen, run};

const SETTINGS: &str = "n = 64\nk = 24\nlist = 4\n";

/// A folder with a configuration, noisy frames, and what `polargen decode` makes of them.
pub fn reference() -> (tempfile::TempDir, String, String) {
    let llrs = llr_text(&noisy_frames(SETTINGS, 0.9, 60), 1.0);
    let folder = folder(&[("polargen.toml", SETTINGS.as_bytes()), ("llrs.txt", llrs.as_bytes())]);
    let wanted = polargen(folder.path(), "decode --config polargen.toml --json llrs.txt").success().stdout;
    assert!(wanted.contains("true") && wanted.contains("false"));
    (folder, llrs, wanted)
}

fn compiler(name: &str) -> Command {
    let mut command = Command::new(name);
    command
        .args(["-Wall", "-Wextra", "-Werror", "-pedantic", "-o", "program", "-I"])
        .arg(root().join("capi/include"));
    command
}

#[test]
fn the_c_example_equals_the_command_line() {
    let (folder, llrs, wanted) = reference();
    let mut cc = compiler("cc");
    cc.arg("-std=c99")
        .arg(root().join("examples/c/decode.c"))
        .arg("-L")
        .arg(library_folder())
        .arg("-lpolargen");
    succeed(cc.arg(format!("-Wl,-rpath,{}", library_folder().display())).current_dir(&folder));
    let decode = |config: &str| {
        run(Command::new(folder.path().join("program")).arg(folder.path().join(config)), llrs.as_bytes())
    };
    assert_eq!(decode("polargen.toml").success().stdout, wanted);
    decode("missing.toml").refused(&["cannot read", "missing.toml"]);
}

/// The system libraries in the link line of docs/guides/software-model.md.
fn documented_libraries() -> Vec<&'static str> {
    include_str!("../../../docs/guides/software-model.md")
        .split_whitespace()
        .filter(|word| word.starts_with("-l"))
        .collect()
}

#[test]
#[cfg(all(target_os = "linux", target_env = "gnu"))]
fn the_documented_link_line_has_what_rustc_lists() {
    let folder = folder(&[("empty.rs", b"")]);
    let mut rustc = Command::new("rustc");
    rustc.args(["--crate-type", "staticlib", "--print", "native-static-libs", "empty.rs"]);
    let notes = succeed(rustc.current_dir(&folder)).stderr;
    let listed = notes.split_once("native-static-libs: ").unwrap().1.lines().next().unwrap();
    assert_eq!(documented_libraries().join(" "), listed);
}

#[test]
fn the_static_library_serves_cpp_and_refuses_bad_calls() {
    let folder = folder(&[]);
    let mut cxx = compiler("c++");
    cxx.arg(root().join("tests/it/users/bad_calls.cpp")).arg(library_folder().join("libpolargen.a"));
    succeed(cxx.args(documented_libraries()).current_dir(&folder));
    let version = succeed(&mut Command::new(folder.path().join("program"))).stdout;
    assert_eq!(version.trim_end(), env!("CARGO_PKG_VERSION"));
}
