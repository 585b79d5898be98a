//! The flows that a Yosys user runs first. They flatten the design, which `polargen synth` avoids.

use std::fs;
use std::path::Path;

use crate::hardware::{generated, rtl_files, tool};

const SMALLEST: &str = "--quant 4.0 --lanes 1 --output-bytes 1 --tag-bits 1";
const NO_LATCH: &str = "proc; check -assert; select -assert-none t:$dlatch t:$adlatch t:$dlatchsr t:$sr";

/// Reads the core as a tool that defines no `SYNTHESIS` macro does, and runs the script.
fn yosys(dir: &Path, top: &str, script: &str) {
    let files = rtl_files(dir, "core").join(" ");
    let read = format!("read_verilog -nosynthesis {files}; hierarchy -check -top {top}");
    tool(dir, &format!("yosys -q -p '{read}; {script}'")).success();
}

fn assert_synthesizes(options: &str, top: &str) {
    let dir = generated(&format!("{options} {SMALLEST}"));
    yosys(dir.path(), top, NO_LATCH);
    // Nothing is left of an assertion, and no module of the core is left as a black box.
    let flat = "check -assert; select -assert-none t:polar_bpl* w:*armed_q";
    yosys(dir.path(), top, &format!("synth_ecp5 -top {top}; {flat}; select -assert-min 100 t:TRELLIS_FF"));
    yosys(
        dir.path(),
        top,
        &format!("synth_xilinx -flatten -top {top}; {flat}; select -assert-min 100 t:FD?E"),
    );
}

#[test]
fn a_parallel_core_synthesizes_flat() {
    assert_synthesizes("--n 8 --k 3 --crc 0x7 --list 2", "polar_bpl");
}

#[test]
fn a_self_test_with_its_encoder_and_folded_core_synthesizes_flat() {
    assert_synthesizes("--n 8 --k 3 --crc 0x7 --list 2 --pes 4 --self-test", "polar_bpl_self_test");
}

#[test]
fn a_streaming_cascade_has_no_latch() {
    let dir = generated("--n 32 --engine sc,scl --paths 2 --encoder");
    for top in ["polar_bpl", "polar_bpl_encoder"] {
        yosys(dir.path(), top, NO_LATCH);
    }
}

#[test]
fn a_receiver_has_no_latch() {
    yosys(generated("--nr-receiver --paths 2").path(), "polar_nr_receiver", NO_LATCH);
}

#[test]
fn a_hybrid_synthesizes_flat() {
    assert_synthesizes("--n 32 --engine hybrid --pes 4 --paths 2 --list 1 --budget 8", "polar_bpl");
}

#[test]
fn a_programmable_scl_core_with_rate_recovery_synthesizes_flat() {
    assert_synthesizes("--n 32 --engine scl --paths 1 --rate-recovery --entries 1", "polar_bpl");
}

#[test]
#[ignore = "takes minutes"]
fn a_programmable_hybrid_and_its_encoder_synthesize_flat() {
    let options = "--n 32 --engine hybrid --pes 4 --paths 2 --list 2 --budget 8 --rate-recovery --entries 1";
    assert_synthesizes(options, "polar_bpl");
    assert_synthesizes(&format!("{options} --encoder"), "polar_bpl_encoder");
}

#[test]
fn memories_carry_each_vendors_attributes_and_become_ram() {
    let dir = generated(&format!("--n 8 --crc none --pes 4 {SMALLEST}"));
    for (module, bits, cell) in [("polar_bpl_ram", 4, "TRELLIS_DPR16X4"), ("polar_bpl_block_ram", 9, "*16K*")]
    {
        let text = fs::read_to_string(dir.path().join(format!("core/rtl/{module}.v"))).unwrap();
        assert!(text.contains(" ramstyle = ") && text.contains(" syn_ramstyle = "), "{text}");
        let size = format!("chparam -set WIDTH 4 -set ADDRESS_BITS {bits} {module}");
        yosys(dir.path(), module, &format!("{size}; synth_ecp5; select -assert-count 1 t:{cell}"));
    }
}
