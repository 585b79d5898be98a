//! The datasheet's statements, held against the Verilog.

use std::fs;
use std::path::Path;

use super::cosim::agree;
use super::generated;

/// The number before each "at most" of the timing section.
fn bounds(dir: &Path) -> Vec<u64> {
    let sheet = fs::read_to_string(dir.join("core/README.md")).unwrap();
    let timing = sheet.split("## Timing").nth(1).unwrap();
    timing.split(" at most").filter_map(|text| text.rsplit(' ').next()?.parse().ok()).collect()
}

#[test]
fn latencies_hold_in_an_idle_core_and_under_load() {
    for options in [
        "--n 32 --k 9 --list 3 --iterations 4 --stop sign",
        "--n 32 --k 20 --list 1 --iterations 1 --lanes 32 --output-bytes 1 --gain off",
        "--n 16 --k 5 --crc crc6 --list 2 --iterations 2 --pes 4",
        "--n 32 --k 9 --list 3 --iterations 4 --kicks 2 --kick-iterations 4 --budget 26 --stop sign",
        "--n 32 --k 9 --engine scl --paths 2",
        "--n 32 --k 9 --list 3 --iterations 2 --budget 5 --kicks 0 --engine hybrid --paths 2",
        "--nr uplink --a 12 --e 33 --list 2 --iterations 9 --stop sign",
        "--n 64 --list 2 --iterations 2 --stop sign --entry n=32,k=9,iterations=12 --entry k=9",
    ] {
        let dir = generated(options);
        let mut idle = bounds(dir.path());
        let loaded = idle.pop().unwrap();
        let latency = |frames| {
            let options = format!("--simulator icarus --ebn0 -9 --frames {frames}");
            agree(dir.path(), &options)["max_latency"].as_u64().unwrap()
        };
        let (alone, queued, slowest) = (latency(1), latency(10), idle.into_iter().max().unwrap());
        assert!(alone <= slowest && queued <= loaded, "{options}: {alone} {queued}");
        assert!(queued > alone, "{options}: the load shows no effect");
    }
}

#[test]
fn a_table_is_described_by_its_entries() {
    let dir = generated("--n 64 --list 2 --entry n=32,k=9,crc=crc6,iterations=500 --entry k=8,crc=0x18005");
    let sheet = fs::read_to_string(dir.path().join("core/README.md")).unwrap();
    for words in [
        "| 0 | N = 32, K = 9, CRC crc6 | 6 bits, 0x61 | 2 graphs of at most 500 iterations |",
        "| 16 bits, 0x18005 |",
        "by whole frames",
    ] {
        assert!(sheet.contains(words), "no {words:?} in {sheet}");
    }
    assert!(!sheet.contains("K = 32") && bounds(dir.path())[0] > 2 * 500 * 4);
}
