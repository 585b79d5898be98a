//! Helpers for the tests of users' files and flows.

use std::fmt::Debug;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::OnceLock;

use itertools::Itertools;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed};
use rand::{RngExt, SeedableRng};
use rand_distr::StandardNormal;
use rand_xoshiro::Xoshiro256PlusPlus;
use tempfile::TempDir;

use crate::Error;
use crate::common::{Output, run};

pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// A temporary folder that holds these files.
pub fn folder(files: &[(&str, &[u8])]) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    files.iter().for_each(|(name, bytes)| std::fs::write(folder.path().join(name), bytes).unwrap());
    folder
}

#[track_caller]
pub fn succeed(command: &mut Command) -> Output {
    run(command, b"").success()
}

#[track_caller]
pub fn assert_refused<T: Debug>(result: crate::Result<T>, words: &[&str]) {
    let Err(Error::Input(message)) = result else { panic!("{result:?} is no refusal with {words:?}") };
    words.iter().for_each(|word| assert!(message.contains(word), "no {word:?} in: {message}"));
}

/// The folder of the binary under test, such as `target/debug`.
fn binary_folder() -> &'static Path {
    Path::new(env!("CARGO_BIN_EXE_polargen")).parent().unwrap()
}

/// Has cargo or maturin build in the profile and the folder of this test, and so use its build of the library.
fn build_alike(command: &mut Command) {
    let profile = binary_folder().file_name().filter(|&name| name != "debug").unwrap_or("dev".as_ref());
    command.arg("--profile").arg(profile).arg("--target-dir").arg(binary_folder().parent().unwrap());
    succeed(command.current_dir(root()));
}

/// The folder with the C library, which is built beside the binary under test.
pub fn library_folder() -> &'static Path {
    static BUILT: OnceLock<()> = OnceLock::new();
    BUILT.get_or_init(|| {
        let mut cargo = Command::new(env!("CARGO"));
        // With the examples, cargo picks the features of this test's build and so compiles nothing again.
        cargo.args(["build", "--workspace", "--lib", "--examples"]);
        build_alike(cargo.args(cfg!(feature = "rust-hdl").then_some("--all-features")));
    });
    binary_folder()
}

/// The folder that the wheel is installed into. Its `bin` has the wheel's `polargen` command.
pub fn package_folder() -> &'static Path {
    static INSTALLED: OnceLock<PathBuf> = OnceLock::new();
    INSTALLED.get_or_init(|| {
        let (wheels, package) = (folder(&[]), binary_folder().join("python-package"));
        let mut maturin = python_tool("maturin");
        maturin.args(["build", "--compression-method=stored", "--out"]).arg(wheels.path());
        build_alike(maturin.args(cfg!(feature = "rust-hdl").then_some("--features=polargen/rust-hdl")));
        let mut pip = python_tool("pip");
        pip.args(["install", "--no-deps", "--no-index", "--upgrade", "--target"]).arg(&package);
        succeed(pip.args(std::fs::read_dir(&wheels).unwrap().map(|wheel| wheel.unwrap().path())));
        package
    })
}

/// A program of the tests' Python environment, with its other programs on the path.
pub fn python_tool(name: &str) -> Command {
    static BIN: OnceLock<PathBuf> = OnceLock::new();
    let bin = BIN.get_or_init(|| {
        Path::new(succeed(&mut Command::new(root().join("scripts/python-env"))).stdout.trim_end()).join("bin")
    });
    let path = std::env::var_os("PATH").unwrap();
    let mut command = Command::new(bin.join(name));
    command.env(
        "PATH",
        std::env::join_paths([bin.clone()].into_iter().chain(std::env::split_paths(&path))).unwrap(),
    );
    command
}

/// Python, able to import `polargen`.
pub fn python_with_model() -> Command {
    let mut command = python_tool("python");
    command.env("PYTHONPATH", package_folder());
    command
}

/// Random payloads, and their LLRs after BPSK with noise of this deviation.
pub fn noisy_frames(settings: &str, sigma: f32, count: usize) -> Vec<(Vec<u8>, Vec<f32>)> {
    let core = crate::Core::from_toml(settings).unwrap();
    let mut random = Xoshiro256PlusPlus::seed_from_u64(7);
    let frame = |_| {
        let payload: Vec<u8> = (0..core.payload_bits()).map(|_| random.random_range(0..2)).collect();
        let receive = |bit: u8| {
            let noise: f32 = random.sample(StandardNormal);
            2.0 * (1.0 - 2.0 * f32::from(bit) + sigma * noise) / (sigma * sigma)
        };
        let llrs = core.encode(&payload).unwrap().into_iter().map(receive).collect();
        (payload, llrs)
    };
    (0..count).map(frame).collect()
}

/// A frame a line, each LLR times `factor`.
pub fn llr_text(frames: &[(Vec<u8>, Vec<f32>)], factor: f32) -> String {
    frames.iter().map(|(_, llrs)| llrs.iter().map(|llr| llr * factor).join(" ") + "\n").collect()
}

pub fn npy(descr: &str, shape: &str, data: &[u8]) -> Vec<u8> {
    let header = format!("{{'descr': '{descr}', 'fortran_order': False, 'shape': ({shape}), }}\n");
    [b"\x93NUMPY\x01\x00", &(header.len() as u16).to_le_bytes()[..], header.as_bytes(), data].concat()
}

pub fn seeded() -> Config {
    Config { cases: 400, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

/// One way of saving rows of numbers as text.
#[derive(Clone, Debug)]
pub struct Habit {
    preamble: &'static str,
    /// Around the whole, and around each row.
    brackets: [&'static str; 4],
    separator: &'static str,
    line_end: &'static str,
    encoding: &'static str,
}

impl Habit {
    pub fn any() -> impl Strategy<Value = Self> {
        let brackets = vec![
            ["", "", "", ""],
            ["", "", "", " # a remark, with 2 numbers: 1"],
            ["", "", "[", "]"],
            ["[", "]", "[", "],"],
            ["rows = [", "];", "", ";"],
            ["np.array([", "], dtype=int64)", "(", "),"],
            ["const int rows[][8] = {", "};", "/* a row */ {", "}, // more"],
            ["{\"rows\": [", "]}", "[", "],"],
        ];
        (
            select(vec![
                "",
                "\n\n",
                "# N = 64\n",
                "% made in MATLAB\n",
                "index,value\n",
                "Maße für N = 64\n\n",
            ]),
            select(brackets),
            select(vec![" ", "  ", ",", ", ", ";", "; ", "\t", "\u{A0}"]),
            select(vec!["\n", "\r\n", "\r", "\n\n"]),
            select(vec!["utf-8", "utf-8 with mark", "utf-16le", "utf-16be", "latin-1"]),
        )
            .prop_map(|(preamble, brackets, separator, line_end, encoding)| Self {
                preamble,
                brackets,
                separator,
                line_end,
                encoding,
            })
    }

    pub fn save<T: std::fmt::Display>(&self, rows: &[Vec<T>]) -> Vec<u8> {
        let [open, close, row_open, row_close] = self.brackets;
        let rows =
            rows.iter().map(|row| format!("{row_open}{}{row_close}\n", row.iter().format(self.separator)));
        let text = format!("{}{open}{}{close}", self.preamble, rows.format("")).replace('\n', self.line_end);
        let marked = format!("\u{FEFF}{text}");
        match self.encoding {
            "utf-8" => text.into(),
            "utf-16le" => marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            "utf-16be" => marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            "latin-1" => text.chars().map(|c| c as u8).collect(),
            _ => marked.into(),
        }
    }
}

/// One of `samples` with a few bytes changed, and perhaps cut short.
pub fn damaged(samples: Vec<Vec<u8>>) -> impl Strategy<Value = Vec<u8>> {
    let byte = prop_oneof![any::<u8>(), select(b"0123456789-.,;[]#e \n".to_vec())];
    let changes = prop::collection::vec((any::<prop::sample::Index>(), byte), 0..4);
    (select(samples), changes, 0..400usize).prop_map(|(mut bytes, changes, length)| {
        changes.into_iter().for_each(|(place, byte)| *place.get_mut(&mut bytes) = byte);
        bytes.truncate(length);
        bytes
    })
}
