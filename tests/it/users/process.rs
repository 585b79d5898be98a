//! Help, completions, closed pipes, full disks and signals.

use std::fs::{self, File};
use std::os::unix::fs::{PermissionsExt, symlink};
use std::process::{Command, Stdio};

use polargen::files::write_atomic;

use super::support::{folder, root, succeed};
use crate::common::{command, polargen};

const PRINTING: [&str; 3] =
    ["encode --n 8 --crc none bits", "decode --n 8 --crc none llrs", "completions bash"];

/// The exit status and the messages of each printing command, when `stdout` cannot be written.
fn print_into(stdout: impl Fn() -> Stdio) -> impl Iterator<Item = (Option<i32>, String)> {
    let folder = folder(&[("bits", b"1011\n"), ("llrs", b"1 1 1 1 1 1 1 1\n")]);
    PRINTING.into_iter().map(move |args| {
        let output = command(folder.path(), args).stdout(stdout()).output().unwrap();
        (output.status.code(), String::from_utf8(output.stderr).unwrap())
    })
}

#[test]
fn a_closed_pipe_ends_the_job_quietly() {
    for outcome in print_into(|| std::io::pipe().unwrap().1.into()) {
        assert_eq!(outcome, (Some(0), String::new()));
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_reported() {
    for (status, message) in print_into(|| File::create("/dev/full").unwrap().into()) {
        assert_eq!(status, Some(1));
        assert!(message.starts_with("error: cannot write standard output: No space"), "{message}");
    }
}

#[test]
fn replacing_a_file_keeps_its_links_and_permissions() {
    let folder = folder(&[("real", b"old")]);
    let (real, link) = (folder.path().join("real"), folder.path().join("link"));
    fs::set_permissions(&real, fs::Permissions::from_mode(0o640)).unwrap();
    symlink(&real, &link).unwrap();
    write_atomic(&link, b"new").unwrap();
    assert_eq!(fs::read(&real).unwrap(), b"new");
    assert_eq!(fs::metadata(&real).unwrap().permissions().mode() & 0o777, 0o640);
    assert!(link.is_symlink());
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 2);
}

#[test]
fn bash_completes_commands_and_values() {
    let folder = folder(&[("script", polargen(root(), "completions bash").success().stdout.as_bytes())]);
    for (words, wanted) in [("deco", "decode\n"), ("decode --llr-format int", "int8 int16\n")] {
        let script = format!(
            "source ./script; COMP_WORDS=(polargen {words}); COMP_CWORD=$((${{#COMP_WORDS[@]}} - 1))
             _polargen polargen \"${{COMP_WORDS[-1]}}\" \"${{COMP_WORDS[-2]}}\"; echo \"${{COMPREPLY[@]}}\""
        );
        assert_eq!(succeed(Command::new("bash").args(["-c", &script]).current_dir(&folder)).stdout, wanted);
    }
    for shell in ["zsh", "fish", "powershell"] {
        assert!(polargen(root(), &format!("completions {shell}")).success().stdout.contains("llr-format"));
    }
}
