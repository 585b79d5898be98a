//! The generated core in users' own tools.

use std::fs;
use std::process::Command;

use super::support::{folder, library_folder, python_tool, python_with_model, root, succeed};
use crate::common::{Output, polargen, run};

fn generated(args: &str) -> tempfile::TempDir {
    let folder = folder(&[]);
    polargen(folder.path(), &format!("{args} --out core")).success();
    folder
}

#[test]
fn the_fusesoc_targets_pass_and_a_wrong_result_fails() {
    let folder = generated("--n 16 --k 5 --crc crc6 --list 2 --iterations 6 --name rx");
    let fusesoc = |target: &str| -> Output {
        let mut command = python_tool("fusesoc");
        command.args(["--cores-root", "core", "run", "--clean", "--target", target, "polargen:ip:rx"]);
        // FuseSoC would otherwise read the user's libraries and write to the user's cache.
        command
            .envs(["XDG_CONFIG_HOME", "XDG_CACHE_HOME", "XDG_DATA_HOME"].map(|name| (name, folder.path())));
        run(command.current_dir(&folder), b"")
    };
    fusesoc("lint").success();
    for target in ["sim", "sim_verilator"] {
        assert!(fusesoc(target).success().stdout.contains("PASS"));
    }
    fs::write(folder.path().join("core/sim/expected.txt"), "0\n").unwrap();
    let wrong = fusesoc("sim");
    assert!(wrong.status != 0 && wrong.stdout.contains("MISMATCH"), "{}", wrong.stdout);
}

#[test]
fn cocotbext_axi_drives_the_core_under_gaps_and_stalls() {
    let folder = generated("--n 32 --k 12 --crc crc6 --list 3 --iterations 8");
    let cocotb = || {
        let script = root().join("examples/cocotb/test_decoder.py");
        run(python_with_model().arg(script).arg("core").current_dir(&folder), b"")
    };
    assert!(cocotb().success().stdout.contains("TESTS=5 PASS=5"));

    let settings = folder.path().join("core/polargen.toml");
    let another_model = fs::read_to_string(&settings).unwrap().replace("iterations = 8", "iterations = 1");
    fs::write(settings, another_model).unwrap();
    let wrong = cocotb();
    assert!(wrong.status == 1 && wrong.stdout.contains("AssertionError"), "{}", wrong.stdout);
}

#[test]
fn cocotbext_axi_drives_the_core_as_a_dma_would() {
    let options = "--nr uplink --a 12 --e 30 --list 2 --iterations 4 --lanes 4 --sideband in-band";
    assert_cocotb_passes(&[(options, 5)]);
}

/// Runs the cocotb example on each core, which must pass so many tests.
fn assert_cocotb_passes(cores: &[(&str, usize)]) {
    for (options, tests) in cores {
        let (folder, script) = (generated(options), root().join("examples/cocotb/test_decoder.py"));
        let output = run(python_with_model().arg(script).arg("core").current_dir(&folder), b"");
        assert!(
            output.stdout.contains(&format!("TESTS={tests} PASS={tests}")),
            "{options}\n{}",
            output.stdout
        );
        output.success();
    }
}

#[test]
fn cocotbext_axi_sends_entries_rntis_and_budgets() {
    let table = "--n 64 --pes 8 --list 2 --budget 6 --frame-budget --rntis 2 --confidence --sideband in-band \
        --entry n=32,k=10 --entry empty --entry nr=downlink,a=12,e=60";
    assert_cocotb_passes(&[(table, 5)]);
}

#[test]
#[ignore = "runs ten cores in Icarus"]
fn cocotbext_axi_drives_every_kind_of_core() {
    assert_cocotb_passes(&[
        ("--n 8 --crc none --lanes 8 --tag-bits 1", 5),
        ("--e 45 --k 14 --crc crc6 --list 2 --budget 8 --frame-budget --quant 9.2 --tag-bits 64", 5),
        ("--n 32 --list 2 --iterations 4 --entry k=8 --entry k=12,crc=crc6", 5),
        ("--n 32 --list 2 --entry empty", 5),
        ("--nr downlink --a 12 --e 60 --engine scl --paths 2 --rntis 4 --min-confidence 0.5", 5),
        (
            "--n 64 --engine scl --paths 2 --entry nr=uplink,a=12,e=40 --entry e=50,k=20 --entry nr=downlink,a=12,e=60",
            5,
        ),
        ("--n 32 --k 12 --engine hybrid --paths 2 --list 2 --budget 4", 5),
        ("--n 32 --k 12 --engine sc --encoder", 5),
        ("--n 32 --k 12 --engine sc,scl --paths 2 --sideband in-band", 5),
        ("--nr-receiver --paths 2 --lanes 8", 2),
    ]);
}

#[test]
fn cocotb_runs_a_cell_search_and_a_pdcch_search() {
    let folder = generated("--nr-receiver --paths 2 --lanes 4");
    let script = root().join("examples/cocotb/test_receiver.py");
    let output = run(python_with_model().arg(script).arg("core").current_dir(&folder), b"");
    assert!(output.success().stdout.contains("TESTS=2 PASS=2"));
}

#[test]
fn the_dpi_testbench_finds_core_and_model_equal() {
    let folder = folder(&[]);
    let mut make = Command::new("make");
    make.arg("-f").arg(root().join("examples/dpi/Makefile")).env("TARGET", library_folder());
    let output = succeed(make.current_dir(&folder)).stdout;
    let (_, good) = output.split_once("PASS: 300 frames equal the model, and ").unwrap();
    assert!((30..300).contains(&good.split(' ').next().unwrap().parse::<u32>().unwrap()), "{good}");

    let build = folder.path().join("build");
    let changed = "n = 32\nk = 12\ncrc = 'crc6'\nlist = 4\noffset-l = 1";
    fs::write(build.join("core/polargen.toml"), changed).unwrap();
    let wrong = run(Command::new(build.join("obj_dir/Vbench")).current_dir(&build), b"");
    assert!(wrong.status != 0 && wrong.stdout.contains("differs from the model"), "{}", wrong.stdout);
}

#[test]
fn the_library_writes_what_the_command_writes() {
    let folder = generated("--n 16 --k 4 --list 2");
    let core = crate::Core::from_file(folder.path().join("core/polargen.toml")).unwrap();
    core.write(folder.path().join("again")).unwrap();
    succeed(Command::new("diff").args(["-r", "core", "again"]).current_dir(&folder));
    fs::write(folder.path().join("all.v"), core.verilog().unwrap()).unwrap();
    succeed(Command::new("iverilog").args(["-g2005", "-s", core.name(), "all.v"]).current_dir(&folder));
}

#[test]
#[ignore = "compiles polargen several times more; run scripts/check-install"]
fn installs_from_archive_and_git() {
    let output = succeed(&mut Command::new(root().join("scripts/check-install"))).stdout;
    assert_eq!(output.lines().filter(|line| line.starts_with("ok: ")).count(), 5, "{output}");
}
