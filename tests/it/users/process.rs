//! Help, completions, closed pipes, full disks and signals.

use std::fs::{self, File};
use std::io::{BufRead, BufReader, Read, Write};
use std::os::unix::fs::{PermissionsExt, symlink};
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use super::support::{folder, root, succeed};
use crate::common::{command, polargen, run};
use crate::files::{Claims, Kind};

const SIGNALS: [i32; 3] = [libc::SIGTERM, libc::SIGINT, libc::SIGHUP];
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
    let folder = folder(&[("real", b"$date old")]);
    let (real, link) = (folder.path().join("real"), folder.path().join("link"));
    fs::set_permissions(&real, fs::Permissions::from_mode(0o640)).unwrap();
    symlink(&real, &link).unwrap();
    Claims::default().claim("--wave", &link, Kind::Wave).unwrap().write(&b"new"[..]).unwrap();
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

#[test]
fn every_help_has_examples() {
    let help = polargen(root(), "--help").success().stdout;
    let listed =
        help.lines().skip_while(|&line| line != "Commands:").skip(1).take_while(|line| !line.is_empty());
    let names: Vec<&str> = listed.filter_map(|line| line.strip_prefix("  ")?.split(' ').next()).collect();
    assert!(names.contains(&"decode"));
    for name in names.into_iter().filter(|name| !["help", ""].contains(name)).chain([""]) {
        let help = polargen(root(), &format!("{name} --help")).success().stdout;
        let examples = help.split_once("Example").map_or("", |(_, examples)| examples);
        assert!(examples.contains(&format!("polargen {name}")), "polargen {name} --help has no example");
    }
}

/// polargen in a process group of its own, after these shell commands.
fn after(setup: &str, folder: &Path, args: &str) -> Command {
    let mut shell = Command::new("sh");
    shell.args(["-c", &format!("{setup}; exec \"$0\" {args}"), env!("CARGO_BIN_EXE_polargen")]);
    shell.current_dir(folder).process_group(0);
    shell
}

fn signal_group(child: &Child, signal: i32) {
    // SAFETY: the call takes no pointers, and the group is the child's own.
    assert_eq!(unsafe { libc::killpg(child.id() as i32, signal) }, 0);
}

pub fn wait_until(mut done: impl FnMut() -> bool) {
    let start = Instant::now();
    while !done() {
        assert!(start.elapsed() < Duration::from_secs(120), "waited too long");
        std::thread::sleep(Duration::from_micros(200));
    }
}

fn assert_same_folders(folder: &Path, names: [&str; 2]) {
    succeed(Command::new("diff").arg("-r").args(names).current_dir(folder));
}

#[test]
fn a_full_disk_leaves_the_old_output_whole() {
    const OLD: &[u8] = b"1 1\n1 1\n1\n1\n1\n1\n";
    let folder = folder(&[("old.alist", OLD)]);
    for out in ["core", "before"] {
        polargen(folder.path(), &format!("--n 32 --list 2 --out {out}")).success();
    }
    for args in ["--n 64 --list 2 --out core", "--n 64 --list 2 --out new", "alist --n 256 --out old.alist"] {
        // A limit on file size fails a write part of the way through, as a full disk does.
        let output = run(&mut after("trap '' XFSZ; ulimit -f 2", folder.path(), args), b"");
        assert!(output.status == 1 && output.stderr.contains("error: cannot write"), "{}", output.stderr);
    }
    assert_same_folders(folder.path(), ["core", "before"]);
    assert_eq!(fs::read(folder.path().join("old.alist")).unwrap(), OLD);
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 3);
}

#[test]
fn a_signal_during_generation_leaves_a_whole_folder() {
    let folder = folder(&[]);
    polargen(folder.path(), "--n 64 --list 2 --out whole").success();
    let mut child =
        after(":", folder.path(), "--n 64 --list 2 --out core").stderr(Stdio::null()).spawn().unwrap();
    wait_until(|| folder.path().join("core").exists());
    signal_group(&child, libc::SIGTERM);
    child.wait().unwrap();
    assert_same_folders(folder.path(), ["core", "whole"]);
}

/// Starts a `cosim` whose simulator never ends and has a child. Both keep the returned pipe open.
fn endless_cosim(folder: &Path, temporary: &Path) -> (Child, impl Read + use<>) {
    // A shell writes the script, since one that this process had open could be too busy to run.
    let script = r"printf '#!/bin/sh\n(echo up; sleep 100; echo late) >&3 &\nwait\n' > vvp; chmod +x vvp";
    succeed(Command::new("sh").args(["-c", script]).current_dir(folder));
    let mut cosim =
        after("PATH=\"$PWD:$PATH\"", folder, "cosim core --simulator icarus --frames 1 --wave w.vcd 3>&1");
    // This test may itself run with signals ignored, which polargen would inherit.
    // SAFETY: `signal` may be called between fork and exec, and this installs no code.
    unsafe {
        cosim.pre_exec(|| {
            SIGNALS.iter().for_each(|&signal| _ = libc::signal(signal, libc::SIG_DFL));
            Ok(())
        })
    };
    let mut child =
        cosim.env("TMPDIR", temporary).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let mut pipe = child.stdout.take().unwrap();
    pipe.read_exact(&mut [0; 3]).unwrap();
    (child, pipe)
}

/// Sends the signal to polargen alone, and asserts that its tools end too.
fn end((child, pipe): (Child, impl Read), signal: i32) {
    // SAFETY: the call takes no pointers, and the process is this test's child.
    assert_eq!(unsafe { libc::kill(child.id() as i32, signal) }, 0);
    assert_eq!(std::io::read_to_string(pipe).unwrap(), "", "the tool outlived signal {signal}");
    let output = child.wait_with_output().unwrap();
    assert!(output.status.signal().is_some() && !String::from_utf8_lossy(&output.stderr).contains("error"));
}

fn entries(folder: impl AsRef<Path>) -> usize {
    fs::read_dir(folder).unwrap().count()
}

#[test]
fn a_signal_during_cosim_ends_its_tools_and_leaves_no_files() {
    let (folder, temporary) = (folder(&[]), folder(&[]));
    polargen(folder.path(), "--n 8 --crc none --out core").success();
    for signal in SIGNALS {
        end(endless_cosim(folder.path(), temporary.path()), signal);
        assert_eq!((entries(&temporary), entries(&folder)), (0, 2));
    }
}

#[test]
fn only_a_dead_runs_temporary_folder_is_swept() {
    let (folder, temporary) = (folder(&[]), folder(&[]));
    polargen(folder.path(), "--n 8 --crc none --out core").success();
    let another = |options: &str| {
        let mut cosim =
            command(folder.path(), &format!("cosim core --simulator icarus --frames 1 {options}"));
        run(cosim.env("TMPDIR", temporary.path()), b"")
    };
    let first = endless_cosim(folder.path(), temporary.path());
    succeed(Command::new("sh").args(["-c", "cp -r polargen-* polargen-mycopy"]).current_dir(&temporary));
    another("--wave w.vcd").refused(&["another run", "w.vcd"]);
    another("").success();
    assert_eq!(entries(&temporary), 2);
    end(first, libc::SIGKILL);
    another("--wave w.vcd").success();
    assert!(temporary.path().join("polargen-mycopy/stimulus.txt").exists());
    assert_eq!((entries(&temporary), entries(&folder)), (1, 3));
}

#[test]
fn a_signal_that_nohup_ignores_stays_ignored() {
    let mut decode = after("trap '' HUP", root(), "decode --n 8 --crc none");
    let mut child = decode.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let mut input = child.stdin.take().unwrap();
    let mut answers = BufReader::new(child.stdout.take().unwrap()).lines();
    for _ in 0..50 {
        input.write_all(b"4 4 4 4 4 4 4 4\n").unwrap();
        assert_eq!(answers.next().unwrap().unwrap(), "0000");
        signal_group(&child, libc::SIGHUP);
    }
    signal_group(&child, libc::SIGTERM);
    assert!(child.wait().unwrap().signal().is_some());
}

#[test]
fn output_to_a_stream_is_appended() {
    let folder = folder(&[("log", b"earlier\n")]);
    succeed(&mut after(":", folder.path(), "alist --n 32 --out /dev/stdout >> log"));
    let log = fs::read_to_string(folder.path().join("log")).unwrap();
    assert!(log.starts_with("earlier\n") && log.lines().count() > 32, "{log}");
}
