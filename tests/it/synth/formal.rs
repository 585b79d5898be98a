//! Proofs with Yosys. Each also has to fail on a damaged core.

use std::fs;
use std::path::Path;

use crate::hardware::{damage, generated, rtl_files, tool};

fn pe_is_proven(dir: &Path, bits: usize, rightward: u8, offset: usize) -> bool {
    fs::write(dir.join("proof.v"), include_str!("../../verilog/pe_proof.v")).unwrap();
    let files = ["adder", "offset", "pe"].map(|module| format!("core/rtl/polar_bpl_{module}.v")).join(" ");
    let script = format!(
        "read_verilog {files} proof.v; chparam -set Q {bits} -set RIGHTWARD {rightward} -set OFFSET {offset} pe_check;
         prep -flatten -top pe_check; techmap; aigmap; opt_clean; write_aiger proof.aig"
    );
    tool(dir, &format!("yosys -q -p '{script}'")).success();
    // Yosys's own `sat` takes minutes at 10 bits.
    let log = tool(dir, "yosys-abc -c 'read proof.aig; strash; iprove'").success().stdout;
    assert!(log.contains("SATISFIABLE"), "{log}");
    log.contains("UNSATISFIABLE")
}

#[test]
fn the_pe_equals_the_integer_specification_at_every_width() {
    for bits in 4..=10 {
        let dir = generated(&format!("--n 8 --crc none --quant {bits}.2"));
        for (rightward, offset) in [(1, 1), (0, 0), (1, 0), (0, bits - 1)] {
            assert!(pe_is_proven(dir.path(), bits, rightward, offset), "{bits} {rightward} {offset}");
        }
    }
    let dir = generated("--n 8 --crc none");
    damage(dir.path(), "pe", "left[M-1:0] < lower[M-1:0]", "left[M-1:0] <= lower[M-1:0]");
    assert!(!pe_is_proven(dir.path(), 7, 1, 1));
}

/// Property-directed reachability, in Yosys's ABC, gives a proof for all time. The BPU's outputs
/// are left free, so it holds whatever the decoder decides.
fn streams_are_proven(dir: &Path) -> bool {
    fs::write(dir.join("proof.v"), include_str!("../../verilog/stream_proof.v")).unwrap();
    let files = rtl_files(dir, "core").join(" ");
    let script = format!(
        "read_verilog {files} proof.v; hierarchy -top stream_proof; proc; cutpoint t:polar_bpl_bpu;
         prep -flatten -top stream_proof; memory_map; techmap; setundef -zero; opt_clean; dffunmap;
         aigmap; write_aiger -zinit proof.aig"
    );
    tool(dir, &format!("yosys -q -p '{script}'")).success();
    let log = tool(dir, "yosys-abc -c 'read proof.aig; strash; scorr; dc2; pdr -t -T 600'").success().stdout;
    assert_ne!(log.contains("Property proved"), log.contains("was asserted"), "{log}");
    log.contains("Property proved")
}

#[test]
fn the_streams_hold_their_data_and_lose_or_double_no_frame() {
    let options = "--n 16 --k 9 --crc 0x7 --quant 4.1 --list 2 --iterations 1 --lanes 8 --tag-bits 2";
    assert!(streams_are_proven(generated(options).path()));
    for (module, old, new) in [
        ("unloader", "taken = valid_o & ready_i", "taken = valid_o"),
        ("framer", "ready_o = ~full_o", "ready_o = 1'b1"),
        ("controller", "pending_q & ~accept_i & ~reject_i", "pending_q & ~reject_i"),
    ] {
        let dir = generated(options);
        damage(dir.path(), module, old, new);
        assert!(!streams_are_proven(dir.path()), "{old}");
    }
}
