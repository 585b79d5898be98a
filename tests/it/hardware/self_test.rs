//! The self-test's loop under Verilator, and its way to a bitstream.

use std::fs;
use std::path::Path;

use super::{generated, tool};
use crate::common::{polargen, run};
use crate::users::support::python_tool;

/// Frames, block errors, undetected errors and mean cycles of the first row.
fn counts(file: &Path) -> [f64; 4] {
    let text = fs::read_to_string(file).unwrap();
    let cells: Vec<_> = text.lines().nth(1).unwrap().split(',').collect();
    [1, 2, 3, 4].map(|column| cells[column].parse().unwrap())
}

#[test]
fn the_host_reads_counts_that_agree_with_the_simulation() {
    let dir = generated("--n 32 --k 13 --crc 0xB --list 2 --iterations 4 --lanes 4 --self-test");
    tool(dir.path(), "make -C core/sim lint").success();
    tool(dir.path(), "make -C core/self_test board").success();
    let host = |options: &str| {
        tool(
            dir.path(),
            &format!("python3 core/self_test/host.py --program core/self_test/build/board {options}"),
        )
    };
    host("--ebn0 2 5 --frames 20000 --errors 20000 --out board.csv").success();
    let simulated =
        polargen(dir.path(), "simulate --config core/polargen.toml --ebn0 2 --frames 20000 --json");
    let simulated = simulated.success().json().remove(0);
    for (field, seen) in
        ["frames", "block_errors", "undetected_errors"].into_iter().zip(counts(&dir.path().join("board.csv")))
    {
        let due = simulated[field].as_f64().unwrap();
        assert!(due > 20.0 && (seen - due).abs() < 4.0 * (2.0 * due).sqrt(), "{field}: {seen}, not {due}");
    }
    polargen(dir.path(), "plot board.csv --out board.svg").success();

    host("--ebn0 2 --out board.csv").refused(&["exists"]);
    let link = dir.path().join("core/self_test/link.json");
    fs::write(&link, fs::read_to_string(&link).unwrap().replace("\"id\": ", "\"id\": 1")).unwrap();
    assert!(host("--ebn0 2 --out other.csv").stderr.contains("another decoder"));
}

#[test]
fn the_loop_keeps_up_with_a_streaming_core() {
    let dir = generated("--n 64 --k 50 --engine sc --lanes 16 --self-test");
    tool(dir.path(), "make -C core/self_test board").success();
    let host = "python3 core/self_test/host.py --program core/self_test/build/board";
    tool(dir.path(), &format!("{host} --ebn0 6 --frames 5000 --errors 5000 --out board.csv")).success();
    let [frames, errors, _, cycles] = counts(&dir.path().join("board.csv"));
    assert!(
        frames == 5000.0 && errors < 500.0 && (4.0..4.1).contains(&cycles),
        "{errors} errors, {cycles} cycles"
    );
}

#[test]
#[ignore = "routes for minutes; run it with --ignored"]
fn one_command_takes_a_folded_loop_to_a_bitstream() {
    let dir = generated("--n 1024 --pes 16 --budget 400 --self-test");
    let pins = [("clk", "G2"), ("resetn", "D6"), ("rx", "M1"), ("tx", "L4")];
    let lines = pins.map(|(port, pin)| format!("LOCATE COMP \"{port}\" SITE \"{pin}\";\n"));
    fs::write(dir.path().join("core/self_test/my pins.lpf"), lines.concat()).unwrap();
    let mut make = std::process::Command::new("make");
    make.envs(python_tool("python").get_envs().filter_map(|(key, value)| Some((key, value?))));
    run(make.args(["-C", "core/self_test", "bitstream", "PINS=my pins.lpf"]).current_dir(dir.path()), b"")
        .success();
    assert!(fs::metadata(dir.path().join("core/self_test/build/self_test.bit")).unwrap().len() > 100_000);
}
