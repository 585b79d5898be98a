//! The LiteX wrapper of each kind of folder, and the example SoC with its firmware.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;

use itertools::Itertools;

use super::{generated, tamper, tool};
use crate::common::{Output, polargen, run};
use crate::users::support::{python_tool, root, succeed};

/// A Python that has LiteX and Migen, which is all that a wrapper needs.
static WRAPPER_PYTHON: LazyLock<PathBuf> = LazyLock::new(|| install(&["litex", "migen", "--constraint"]));
/// The same Python, with everything that the example needs.
static EXAMPLE_PYTHON: LazyLock<PathBuf> = LazyLock::new(|| install(&["--requirement"]));

/// Runs `pip install` with these arguments and then the example's requirements, in an environment under `target/`.
fn install(arguments: &[&str]) -> PathBuf {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("litex-venv");
    fs::create_dir_all(&folder).unwrap();
    let lock = File::create(folder.join("lock")).unwrap();
    lock.lock().unwrap();
    if !folder.join("bin/pip").exists() {
        succeed(Command::new("python3").args(["-m", "venv"]).arg(&folder));
    }
    let mut pip = Command::new(folder.join("bin/pip"));
    pip.args(["install", "--quiet", "--no-compile", "--disable-pip-version-check"]);
    succeed(pip.args(arguments).arg(root().join("examples/litex/requirements.txt")));
    // A process that another thread is starting would otherwise share the lock.
    lock.unlock().unwrap();
    folder.join("bin/python")
}

/// Runs a script of this repository in `dir`, with the program under test on its path.
fn script(python: &Path, path: &str, dir: &Path, args: &str) -> Output {
    let programs = Path::new(env!("CARGO_BIN_EXE_polargen")).parent().unwrap().display();
    let mut command = Command::new(python);
    command.env("PATH", format!("{programs}:{}", std::env::var("PATH").unwrap()));
    run(command.arg(root().join(path)).args(shlex::split(args).unwrap()).current_dir(dir), b"")
}

fn check(dir: &Path, args: &str) -> Output {
    script(&WRAPPER_PYTHON, "tests/it/hardware/litex_checks.py", dir, args)
}

fn example(dir: &Path, args: &str) -> Output {
    script(&EXAMPLE_PYTHON, "examples/litex/run.py", dir, args)
}

fn example_core(options: &str) -> tempfile::TempDir {
    generated(&format!("--config '{}' {options}", root().join("examples/litex/polargen.toml").display()))
}

#[track_caller]
fn replace(file: &Path, old: &str, new: &str) {
    let text = fs::read_to_string(file).unwrap();
    assert!(text.contains(old), "{} has no {old:?}", file.display());
    fs::write(file, text.replace(old, new)).unwrap();
}

/// Lints the SoC that the check `shared_soc` wrote. The warnings about LiteX's own statements are left out.
fn lint_soc(dir: &Path) -> Output {
    let gateware = dir.join("build/gateware");
    let script = fs::read_to_string(gateware.join("soc.ys")).unwrap();
    let sources = script.lines().filter_map(|line| line.strip_prefix("read_verilog ")).join(" ");
    let waivers = "`verilator_config\nlint_off -rule WIDTH -file \"*soc.v\" -match \"Operator *\"\n";
    fs::write(gateware.join("waivers.vlt"), waivers).unwrap();
    let quiet = "-Wno-COMBDLY -Wno-CASEINCOMPLETE -Wno-TIMESCALEMOD";
    tool(&gateware, &format!("verilator --lint-only {quiet} --top-module soc waivers.vlt {sources}"))
}

#[test]
fn the_endpoints_and_the_bus_carry_the_models_results() {
    let dir =
        generated("--n 32 --k 9 --programmable --list 2 --iterations 2 --lanes 8 --output-bytes 1 --encoder");
    let dir = dir.path();
    check(dir, "programmable_decoder").success();
    check(dir, "programmable_encoder").success();

    replace(&dir.join("core/polar_bpl_litex.py"), "\"graph\", 8", "\"graph\", 7");
    assert!(check(dir, "programmable_decoder").stderr.contains("beat 0 differs from the model's"));
}

#[test]
fn an_in_band_core_takes_packets_from_a_source_without_keep() {
    let dir = generated("--n 16 --k 4 --crc crc6 --list 1 --sideband in-band --lanes 4 --output-bytes 4");
    check(dir.path(), "in_band_decoder").success();
}

#[test]
fn the_receivers_endpoints_find_a_dci() {
    check(generated("--nr-receiver --paths 2 --lanes 4").path(), "receiver").success();
}

#[test]
fn every_kind_of_folder_shares_one_soc_from_any_place() {
    let long_name = "x".repeat(64);
    let small = "--n 32 --k 9";
    let cores = [
        ("parallel", format!("{small} --list 2 --tag-bits 1 --self-test"), "Decoder,Encoder"),
        ("lambda", format!("{small} --list 2 --engine hybrid --paths 2 --sideband in-band"), "Decoder"),
        (&long_name, format!("{small} --engine sc --encoder"), "Decoder,Encoder"),
        ("retrying", format!("{small} --engine sc,scl --paths 2"), "Decoder"),
        (
            "folded",
            "--n 32 --pes 4 --list 2 --budget 9 --frame-budget --programmable --sideband in-band --encoder"
                .into(),
            "Decoder bus,Encoder bus",
        ),
        (
            "list",
            "--n 32 --engine scl --paths 2 --rate-recovery --rntis 2 --confidence".into(),
            "Decoder bus",
        ),
        ("receiver", "--nr-receiver --paths 2".into(), "Receiver"),
    ];
    let dir = tempfile::tempdir().unwrap();
    let dir = dir.path();
    for (name, options, _) in &cores {
        polargen(dir, &format!("{options} --name {name} --out first/{name}")).success();
    }
    fs::rename(dir.join("first"), dir.join("my $cores")).unwrap();

    let folders = cores.iter().map(|(name, ..)| format!("'my $cores/{name}'")).join(" ");
    let printed = check(dir, &format!("shared_soc {folders}")).success().stdout;
    let modules = printed.lines().filter_map(|line| line.strip_prefix("module: ")).join(",");
    assert_eq!(modules, cores.iter().map(|(.., classes)| classes).join(","));
    lint_soc(dir).success();

    let wrappers = cores.iter().map(|(name, ..)| format!("my $cores/{name}/{name}_litex.py")).collect_vec();
    let settings = root().join("ruff.toml");
    for command in [&["check"][..], &["format", "--check"]] {
        let mut ruff = python_tool("ruff");
        succeed(
            ruff.args(command)
                .arg("--no-cache")
                .arg("--config")
                .arg(&settings)
                .args(&wrappers)
                .current_dir(dir),
        );
    }
    succeed(python_tool("mypy").arg("--strict").args(&wrappers).current_dir(dir));
}

#[test]
fn the_lint_notices_a_wrapper_that_differs_from_its_ports() {
    let dir = generated("--n 8 --crc none");
    let wrapper = dir.path().join("core/polar_bpl_litex.py");
    replace(&wrapper, "\"iterations\", 24", "\"iterations\", 23");
    replace(&wrapper, "i_s_axis_tlast=self.sink.last,", "");
    check(dir.path(), "shared_soc core").success();
    let warnings = lint_soc(dir.path()).stderr;
    assert!(warnings.contains("connection 'm_axis_tuser' expects 48 bits"), "{warnings}");
    assert!(warnings.contains("missing pin: 's_axis_tlast'"), "{warnings}");
}

#[test]
fn two_folders_of_one_name_are_refused() {
    let dir = generated("--n 8 --crc none");
    polargen(dir.path(), "--n 16 --crc none --out other").success();
    let error = check(dir.path(), "shared_soc core other").stderr;
    assert!(error.contains("generate this core with another --name"), "{error}");
}

#[test]
#[ignore = "builds the SoC three times; run it with --ignored"]
fn the_firmware_gets_the_models_results_and_faults_are_noticed() {
    let dir = example_core("");
    let dir = dir.path();
    let printed = example(dir, "simulate core --out build").success().stdout;
    assert!(printed.contains("\nPASS: 48 results equal the model's"), "{printed}");
    for entry in 0..3 {
        let count = |status: &str| printed.matches(&format!("entry={entry} {status}")).count();
        let (good, by_first_graph) = (count("good=1"), count("good=1 error=0 graph=0"));
        assert!(count("good=0") >= 4 && 0 < by_first_graph && by_first_graph < good, "{printed}");
    }

    let assert_fails = || {
        let Output { status, stdout, stderr } = example(dir, "simulate core --out build");
        assert!(status == 1 && stdout.contains("\ncounters: frames=48"), "{stdout}\n{stderr}");
        assert!(stderr.contains("\n+result: ") && stderr.contains("\nFAIL: "), "{stderr}");
    };
    // The damaged driver writes an entry's second graph in the place of all later ones.
    let (driver, sound, damaged) = (dir.join("core/driver/polar_bpl_nr.c"), "(i - 1u)]", "(i - i)]");
    replace(&driver, sound, damaged);
    assert_fails();
    replace(&driver, damaged, sound);
    // Bit 7 is reserved in the first of a trailer's two beats, so this fault changes only payloads.
    tamper(dir, &[("m_axis_tdata", "@ ^ {24'd0, !m_axis_tlast, 7'd0}")]);
    assert_fails();
}

#[test]
#[ignore = "builds the SoC for minutes; run it with --ignored"]
fn a_core_that_never_answers_ends_the_simulation() {
    let dir = example_core("");
    tamper(dir.path(), &[("m_axis_tvalid", "1'b0")]);
    let Output { status, stdout, stderr } = example(dir.path(), "simulate core --out build");
    assert!(status == 1 && stderr.contains("\n-done\n") && stderr.contains("\nFAIL: "), "{stdout}\n{stderr}");
}

#[test]
#[ignore = "builds the SoC for minutes; run it with --ignored"]
fn the_firmware_drives_a_list_core_with_wide_streams() {
    let dir = generated(
        "--n 128 --engine scl --paths 2 --rate-recovery --sideband in-band --lanes 8 --output-bytes 8",
    );
    fs::rename(dir.path().join("core"), dir.path().join("my core")).unwrap();
    let printed = example(dir.path(), "simulate 'my core' --out build").success().stdout;
    assert!(printed.contains("\nPASS: 48 results equal the model's"), "{printed}");
}

#[test]
#[ignore = "routes for minutes; run it with --ignored"]
fn the_soc_builds_to_a_bitstream_that_meets_its_clock() {
    let dir = example_core("");
    let Output { stdout, stderr, .. } = example(dir.path(), "bitstream core --out build").success();
    let gateware = dir.path().join("build/gateware");
    assert!(fs::metadata(gateware.join("radiona_ulx3s.bit")).unwrap().len() > 100_000, "{stdout}");
    let clock = stderr.lines().rfind(|line| line.contains("Max frequency")).unwrap();
    assert!(clock.contains("PASS at 25.00 MHz"), "{clock}");
    // Synthesis would drop a core whose results reach nothing.
    assert!(fs::read_to_string(gateware.join("radiona_ulx3s.json")).unwrap().contains("\"polar_bpl."));
    let cells =
        stderr.lines().filter(|line| ["TRELLIS_COMB:", "DP16KD:"].iter().any(|cell| line.contains(cell)));
    println!("{}\n{clock}", cells.format("\n"));
}

#[test]
#[ignore = "installs all that the example needs; run it with --ignored"]
fn the_example_refuses_what_it_cannot_build() {
    let dir = example_core("");
    let dir = dir.path();
    polargen(dir, "--n 32 --name mine --out fixed").success();
    example(dir, "simulate absent --out build").refused(&["absent", "--config"]);
    example(dir, "simulate fixed --out build").refused(&["--rate-recovery", "--sideband in-band", "--name"]);
    example(dir, "simulate core --out 'my build'").refused(&["--out", "spaces"]);
    example(dir, "bitstream core --out fixed").refused(&["--out", "other files"]);
    assert!(!dir.join("build").exists() && !dir.join("my build").exists());
}
