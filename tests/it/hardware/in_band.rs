//! Settings in a header and the status in a trailer. The cocotb example sends partial beats too.

use super::cosim::agree;
use super::{generated, tool};
use crate::common::polargen;

#[test]
fn headers_and_trailers_of_any_length_equal_the_model() {
    for (options, frames) in [
        ("--n 16 --k 4 --crc crc6 --tag-bits 64", 150),
        ("--n 32 --k 9 --lanes 32 --output-bytes 16", 30),
        (
            "--n 32 --pes 4 --budget 4 --frame-budget --bus-errors okay --entry nr=uplink,a=12,e=30 --entry k=9",
            25,
        ),
    ] {
        let dir = generated(&format!("{options} --list 2 --iterations 2 --sideband in-band"));
        tool(dir.path(), "make -C core/sim lint").success();
        let report = agree(dir.path(), &format!("--simulator icarus --stress --frames {frames} --ebn0 6"));
        assert!(report["first_graph"] != 0 && report["failed"] != 0, "{report}");
    }
}

#[test]
fn widths_that_no_dma_takes_are_refused() {
    let dir = tempfile::tempdir().unwrap();
    for (options, named) in [
        ("--lanes 2", "use 4"),
        ("--lanes 128 --quant 10.3", "use 64"),
        ("--output-bytes 6", "--output-bytes 6"),
        ("--self-test", "--self-test"),
    ] {
        polargen(dir.path(), &format!("--n 256 --sideband in-band {options} --out core")).refused(&[named]);
    }
}
