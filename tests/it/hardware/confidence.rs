//! The confidence and its thresholds in the Verilog, against the model.

use std::fs;

use super::cosim::agree;
use super::{damage, generated, tool};
use crate::common::{core_spec, polargen};
use crate::core::sideband::Part;
use crate::core::timing::Bounds;

macro_rules! cores {
    ($($(#[$slow:meta])? $name:ident: $options:literal at $ebn0:literal for $frames:literal in $simulator:literal;)*) => {$(
        #[test]
        $(#[$slow])?
        fn $name() {
            let dir = generated($options);
            tool(dir.path(), "make -C core/sim lint").success();
            let run = concat!("--stress --simulator ", $simulator, " --frames ", $frames, " --ebn0 ", $ebn0);
            let report = agree(dir.path(), run);
            assert!(report["first_graph"] != 0 && report["failed"] != 0, "{report}");
        }
    )*};
}

cores! {
    behind_scl: "--n 32 --k 10 --crc crc6 --engine scl --paths 2 --lanes 1 --gain off --min-confidence 0.9" at 4 for 40 in "icarus";
    with_shortened_bits_in_band: "--nr uplink --a 20 --e 54 --engine scl --paths 1 --confidence --sideband in-band --tag-bits 64" at 6 for 20 in "icarus";
    behind_the_shortest_folded_core: "--n 8 --k 3 --crc 0x7 --pes 4 --list 2 --iterations 3 --min-confidence 0.9" at 4 for 40 in "icarus";
    behind_a_hybrid_with_wide_beats: "--n 32 --k 10 --list 2 --iterations 2 --kicks 0 --budget 4 --engine hybrid --paths 2 --lanes 32 \
        --min-confidence 0.9" at 4 for 30 in "icarus";
    with_a_threshold_in_each_entry: "--n 128 --engine scl --paths 2 --rntis 2 --min-confidence 0.9 --entry n=32,k=9,min-confidence=0 \
        --entry nr=uplink,a=19,e=54 --entry nr=downlink,a=12,e=100 --entry nr=uplink,a=12,e=140" at 5 for 1000 in "verilator";
    #[ignore = "builds a large core; run it with --ignored"]
    with_two_segments: "--nr uplink --a 361 --e 3100 --engine scl --paths 1 --min-confidence 0.77" at 3 for 200 in "verilator";
    #[ignore = "builds a large core; run it with --ignored"]
    behind_a_parallel_table: "--n 128 --list 2 --budget 10 --lanes 64 --min-confidence 0.9 --entry nr=uplink,a=19,e=54 \
        --entry nr=downlink,a=12,e=70 --entry n=32,k=9" at 6 for 1000 in "verilator";
}

#[test]
fn the_verilog_counts_conflicts_as_the_model_does() {
    let dir = generated("--nr uplink --a 12 --e 900 --engine scl --paths 1 --gain off --confidence");
    tool(dir.path(), "make -C core/sim lint").success();
    let run = "--simulator icarus --frames 3 --ebn0 8";
    agree(dir.path(), run);
    damage(dir.path(), "confidence_meter", "(quotient - penalty)", "quotient");
    let damaged = polargen(dir.path(), &format!("cosim core {run}"));
    assert!(damaged.status == 1 && (damaged.stdout + &damaged.stderr).contains("confidence"));
}

#[test]
fn it_moves_no_field_and_costs_an_scl_core_no_throughput() {
    let [without, with] = ["", "confidence = true"].map(|more| core_spec(&format!("engine = 'scl'; {more}")));
    let added = [without.status_word().parts(), &[(Part::Confidence, 16)]].concat();
    assert_eq!(with.status_word().parts(), added);
    let [without, with] = [without, with].map(|core| Bounds::new(&core, core.spec()));
    assert!(with.least_interval == without.least_interval && with.base > without.base, "{with:?}");
}

#[test]
fn each_entry_keeps_its_threshold_and_the_driver_can_set_one() {
    let dir = generated(
        "--n 64 --engine scl --sideband in-band --min-confidence 0.5 --entry nr=uplink,a=12,e=60 --entry k=9,min-confidence=0",
    );
    polargen(dir.path(), "--config core/polargen.toml --out again").success();
    let table =
        |name: &str| fs::read_to_string(dir.path().join(name).join("rtl/polar_bpl_code_table.v")).unwrap();
    assert!(
        table("core") == table("again")
            && ["13'd2048", "13'd0"].iter().all(|value| table("core").contains(value))
    );
    let program = r#"#include "core/driver/polar_bpl_nr.h"
        #include "core/include/polar_bpl_packets.h"
        int main(void) {
          struct polar_bpl_code code;
          const uint8_t trailer[POLAR_BPL_TRAILER_BYTES] = {1, 0, 0, 0, 0, 7, 0x00, 0x10};
          size_t i;
          if (polar_bpl_get_trailer(trailer, sizeof trailer).confidence != POLAR_BPL_CONFIDENCE_ONE) return 1;
          if (POLAR_BPL_RESULT_CONFIDENCE(0x0123070000000001u) != 0x123u) return 2;
          if (polar_bpl_nr_code(&code, POLAR_BPL_UPLINK, 12, 60)) return 3;
          for (i = 0; i < code.count && code.writes[i].offset != POLAR_BPL_MIN_CONFIDENCE(0) % 0x1000; i++) {}
          if (i == code.count || code.writes[i].value != 2048) return 4;
          polar_bpl_set_min_confidence(&code, 3000);
          return code.writes[i].value != 3000;
        }"#;
    fs::write(dir.path().join("main.c"), program).unwrap();
    tool(dir.path(), "cc -std=c99 -Wall -Werror main.c core/driver/polar_bpl_nr.c -o main").success();
    tool(dir.path(), "sh -c ./main").success();
}

#[test]
fn impossible_thresholds_are_refused() {
    let dir = generated("--n 32 --engine scl --programmable");
    for value in ["1.5", "-0.1", "nan"] {
        polargen(dir.path(), &format!("--min-confidence {value} --out bad"))
            .refused(&["--min-confidence", "0 to 1"]);
    }
    polargen(dir.path(), "registers core --index 1 --n 32 --k 8 --min-confidence 0.5")
        .refused(&["with --confidence"]);
}
