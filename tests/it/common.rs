//! Helpers for all tests.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use serde_json::Value;

use crate::config::Config;
use crate::core::CoreSpec;
use crate::engine::bpl::BplSpec;
use crate::spec::Spec;

pub struct Output {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Output {
    #[track_caller]
    pub fn success(self) -> Self {
        assert_eq!(self.status, 0, "{}\n{}", self.stdout, self.stderr);
        self
    }

    /// Asserts exit status 2 and a message that holds each of `words`.
    #[track_caller]
    pub fn refused(self, words: &[&str]) {
        assert_eq!(self.status, 2, "{}\n{}", self.stdout, self.stderr);
        for word in words {
            assert!(self.stderr.contains(word), "no {word:?} in: {}", self.stderr);
        }
    }

    pub fn json(&self) -> Vec<Value> {
        json_lines(&self.stdout)
    }
}

/// Runs a program to its end. A missing one fails the test.
pub fn run(command: &mut Command, stdin: &[u8]) -> Output {
    let spawned = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn();
    let mut child = spawned.unwrap_or_else(|error| panic!("cannot run {command:?}: {error}"));
    let mut pipe = child.stdin.take().unwrap();
    let output = std::thread::scope(|scope| {
        // A program that refuses its input may close the pipe early.
        scope.spawn(move || pipe.write_all(stdin).ok());
        child.wait_with_output().unwrap()
    });
    let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
    Output {
        status: output.status.code().unwrap_or(-1),
        stdout: text(&output.stdout),
        stderr: text(&output.stderr),
    }
}

/// The polargen command in `folder`, with `args` split as a shell would.
pub fn command(folder: &Path, args: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_polargen"));
    command.current_dir(folder).args(shlex::split(args).unwrap());
    command
}

pub fn polargen(folder: &Path, args: &str) -> Output {
    run(&mut command(folder, args), b"")
}

/// The core that these lines of a `polargen.toml` describe; `;` may stand for a line break.
pub fn core_spec(settings: &str) -> CoreSpec {
    Config::parse(&settings.replace(';', "\n"), "test").unwrap().core_spec().unwrap()
}

pub fn spec(settings: &str) -> Spec {
    core_spec(settings).spec().clone()
}

/// The same, with the settings of belief propagation.
pub fn bpl_spec(settings: &str) -> BplSpec {
    BplSpec::of(&spec(settings)).expect("the engine uses belief propagation")
}

/// The options of a measurement that is run as a test, from the environment variable `name`.
pub fn arguments<T: clap::Parser>(name: &str) -> Option<T> {
    let words = shlex::split(&std::env::var(name).ok()?).expect("the quotes are closed");
    Some(
        T::try_parse_from([name.to_owned()].into_iter().chain(words))
            .unwrap_or_else(|error| panic!("{error}")),
    )
}

/// A file of the outside data. Mark its tests with
/// `#[cfg_attr(not(shared_data), ignore = "needs POLARGEN_SHARED")]`.
pub fn shared(name: &str) -> PathBuf {
    Path::new(&std::env::var_os("POLARGEN_SHARED").expect("POLARGEN_SHARED is set")).join(name)
}

pub fn json_lines(text: &str) -> Vec<Value> {
    text.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

pub fn bits(text: &str) -> Vec<u8> {
    text.bytes().map(|digit| digit - b'0').collect()
}
