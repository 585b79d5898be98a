//! The Python package, as its wheel installs it.

use std::fs;
use std::process::Command;

use super::c_library::reference;
use super::support::{folder, package_folder, python_with_model, root, succeed};

fn pytest(file: &str) -> Command {
    let mut pytest = python_with_model();
    pytest
        .args(["-m", "pytest", "-q", "-p", "no:cacheprovider"])
        .arg(root().join("tests/it/users").join(file));
    pytest.env("POLARGEN", env!("CARGO_BIN_EXE_polargen"));
    pytest
}

#[test]
fn the_model_equals_the_command_line() {
    let (folder, _, wanted) = reference();
    fs::write(folder.path().join("wanted.jsonl"), wanted).unwrap();
    // Earlier releases read this variable, so users may still have it set.
    succeed(pytest("test_model.py").env("POLARGEN_LIBRARY", "missing.so").current_dir(&folder));
}

#[test]
fn cores_simulations_and_searches_equal_the_command_line() {
    let folder = folder(&[]);
    succeed(pytest("test_package.py").current_dir(&folder));
}

#[test]
fn the_wheels_command_behaves_as_the_binary_does() {
    let (folder, command) = (folder(&[]), package_folder().join("bin/polargen"));
    succeed(pytest("test_command.py").env("WHEEL_COMMAND", command).current_dir(&folder));
}

#[test]
fn the_two_pyproject_files_describe_one_package() {
    let read =
        |path| fs::read_to_string(root().join(path)).unwrap().replace("../../", "").parse::<toml::Table>();
    assert_eq!(read("capi/python/pyproject.toml").unwrap(), read("pyproject.toml").unwrap());
}

#[test]
#[ignore = "installs Sionna and PyTorch"]
fn the_sionna_example_agrees_with_simulate() {
    let environment = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("sionna");
    succeed(Command::new("python3").args(["-m", "venv"]).arg(&environment));
    let python = || Command::new(environment.join("bin/python"));
    succeed(python().args(["-m", "pip", "install", "--quiet", "sionna-no-rt==2.2.0", "tqdm"]));

    let (folder, script) = (folder(&[]), root().join("examples/sionna/link.py"));
    let table = succeed(python().arg(script).env("PYTHONPATH", package_folder()).current_dir(&folder)).stdout;
    assert!(fs::read(folder.path().join("bler.png")).unwrap().starts_with(b"\x89PNG"));
    let rows =
        table.lines().filter_map(|line| line.split_whitespace().map(|cell| cell.parse().ok()).collect());
    let rows: Vec<Vec<f64>> = rows.collect();
    assert_eq!(rows.len(), 5, "{table}");
    for row in rows {
        // Each rate rests on 100 errors or more, so a factor of 1.6 is over three standard deviations.
        assert!((1.0 / 1.6..1.6).contains(&(row[1] / row[2])), "{table}");
    }
}
