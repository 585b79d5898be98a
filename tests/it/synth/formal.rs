//! Proofs with Yosys. Each also has to fail on a damaged core.

use std::fs;
use std::path::Path;

use itertools::Itertools;
use tempfile::TempDir;

use crate::hardware::{damage, generated, rtl_files, tamper, tool};

/// Whether the output of `MODULE_check` in `proof` stays zero in its first `cycles` cycles.
fn follows_min_sum(dir: &Path, module: &str, proof: &str, parameters: &str, cycles: usize) -> bool {
    fs::write(dir.join("proof.v"), [include_str!("../../verilog/min_sum_rule.v"), proof].concat()).unwrap();
    let files = ["adder", "offset", module].map(|module| format!("core/rtl/polar_bpl_{module}.v")).join(" ");
    let script = format!(
        "read_verilog {files} proof.v; chparam {parameters} {module}_check; prep -flatten -top {module}_check;
         techmap; dffunmap; aigmap; opt_clean; write_aiger -zinit proof.aig"
    );
    tool(dir, &format!("yosys -q -p '{script}'")).success();
    // Yosys's own `sat` takes minutes at 10 bits.
    let unroll = if cycles > 1 { format!("frames -F {cycles} -i; orpos;") } else { String::new() };
    let log = tool(dir, &format!("yosys-abc -c 'read proof.aig; strash; {unroll} iprove'")).success().stdout;
    assert!(log.contains("SATISFIABLE"), "{log}");
    log.contains("UNSATISFIABLE")
}

fn pe_is_proven(dir: &Path, bits: usize, rightward: u8, offset: usize) -> bool {
    let parameters = format!("-set Q {bits} -set RIGHTWARD {rightward} -set OFFSET {offset}");
    follows_min_sum(dir, "pe", include_str!("../../verilog/pe_proof.v"), &parameters, 1)
}

#[test]
fn the_folded_pe_chooses_its_operands_and_equals_the_integer_specification() {
    let is_proven = |bits: usize, fault: Option<(&str, &str)>| {
        let code = "--n 32 --k 10 --pes 4 --list 2 --kicks 1";
        let dir = generated(&format!("{code} --quant {bits}.2 --offset-r 0.5 --offset-l 0.25"));
        fault.into_iter().for_each(|(old, new)| damage(dir.path(), "element", old, new));
        let parameters = format!("-set Q {bits} -set OFFSET_R 2 -set OFFSET_L 1");
        follows_min_sum(dir.path(), "element", include_str!("../../verilog/element_proof.v"), &parameters, 6)
    };
    assert!(is_proven(5, None) && is_proven(7, None));
    for fault in [
        ("rightward_s4_q ? top_r_s4", "rightward_s3_q ? top_r_s4"),
        ("left_s4_q[MAG_BITS-1:0] < lower", "left_s4_q[MAG_BITS-1:0] <= lower"),
        ("halve(stored_s2_q[0+:Q])", "stored_s2_q[0+:Q]"),
    ] {
        assert!(!is_proven(5, Some(fault)), "{fault:?}");
    }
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
    damage(dir.path(), "pe", "left[MAG_BITS-1:0] < lower", "left[MAG_BITS-1:0] <= lower");
    assert!(!pe_is_proven(dir.path(), 7, 1, 1));
}

/// `stream_proof.v` on one small core, with the assertions of the core's own modules.
#[derive(Clone, Copy)]
struct Proof {
    options: &'static str,
    defines: &'static str,
    parameters: &'static str,
    /// Modules, and `module.wire`s, whose outputs are left free, so that the proof holds whatever
    /// they do. A module's assertions go with it.
    free: &'static str,
}

const FIXED: Proof =
    Proof { options: "--n 16 --list 2 --lanes 8", defines: "", parameters: "-set IN_BITS 64", free: "bpu" };

/// One entry holds a code and one is empty, and the bus is idle. A second graph would double the
/// deadline, and the proof's time grows much faster than that.
const PRELOADED: Proof = Proof {
    options: "--n 32 --list 1 --lanes 16 --programmable --entries 2",
    defines: "-DPROGRAMMABLE",
    parameters: "-set IN_BITS 128 -set DEADLINE 32",
    free: "bpu engine.run_block engine.out_word_o checker.packed_word checker.crc_fails
           validator.bad_*_o registers.bus_read_data_o",
};

/// The table is rewritten at will, and decoding and validation take any time.
const REWRITTEN: Proof = Proof {
    options: "--n 32 --list 2 --lanes 16 --programmable --entries 2",
    defines: "-DPROGRAMMABLE",
    parameters: "-set IN_BITS 128 -set BUS 1",
    free: "bpu sequencer stop pgu inverse_permutation engine.run_block engine.out_word_o divider checker.packed_word
           validator code_table.*_frozen_o registers.bus_read_data_o registers.waited_q",
};

impl Proof {
    fn core(self) -> TempDir {
        let shared = "--k 9 --crc 0x7 --quant 4.1 --iterations 1 --output-bytes 1 --tag-bits 2";
        generated(&format!("{} {shared}", self.options))
    }

    /// Property-directed reachability, in Yosys's ABC, gives a proof for all time.
    fn holds(self, dir: &Path) -> bool {
        fs::write(dir.join("proof.v"), include_str!("../../verilog/stream_proof.v")).unwrap();
        let Self { defines, parameters, .. } = self;
        let files = rtl_files(dir, "core").join(" ");
        let select = |part: &str| match part.split_once('.') {
            Some((module, wire)) => format!("polar_bpl_{module}/w:{wire}"),
            None => format!("t:polar_bpl_{part}"),
        };
        let free = self.free.split_whitespace().map(select).collect_vec();
        // Yosys would pass over a name that no longer exists, and the proof would then take very long.
        let present = free.iter().map(|part| format!("select -assert-min 1 {part};")).join(" ");
        let free = free.join(" ");
        let script = format!(
            "read_verilog -formal {defines} {files} proof.v; chparam {parameters} stream_proof;
             blackbox polar_bpl_bpu; hierarchy -top stream_proof; proc; {present}
             cutpoint {free}; flatten; async2sync;
             opt_expr -keepdc; opt_clean; memory_map; techmap; setundef -zero; opt_clean; dffunmap; aigmap;
             write_aiger -zinit proof.aig"
        );
        // A port that is resized would hide some of its bits from the proof.
        tool(dir, &format!("yosys -q -e Resizing -p '{script}'")).success();
        let abc = "yosys-abc -c 'read proof.aig; strash; scleanup; scorr; dc2; pdr -t -T 600'";
        let log = tool(dir, abc).success().stdout;
        assert_ne!(log.contains("Property proved"), log.contains("was asserted"), "{log}");
        log.contains("Property proved")
    }

    /// It holds, but not with any one of these faults at a port.
    fn tells_apart(self, faults: &[(&str, &str)]) {
        assert!(self.holds(self.core().path()));
        for &fault in faults {
            let dir = self.core();
            tamper(dir.path(), &[fault]);
            assert!(!self.holds(dir.path()), "{fault:?}");
        }
    }
}

#[test]
fn the_streams_hold_their_data_and_lose_or_double_no_frame() {
    // The core ignores a stall, drops a beat, is ready during a reset, or never gives a result.
    FIXED.tells_apart(&[
        ("m_axis_tready", "1'b1"),
        ("s_axis_tready", "aresetn"),
        ("s_axis_tready", "@ | ~aresetn"),
        ("m_axis_tvalid", "1'b0"),
    ]);
}

#[test]
#[ignore = "takes minutes"]
fn a_fault_that_only_an_assertion_sees_fails_the_proof() {
    let dir = FIXED.core();
    // Every beat now gives the tag, which the proof's source holds steady through a frame.
    damage(dir.path(), "delimiter", "first_q <= offer_ending_o", "first_q <= 1'b1");
    assert!(!FIXED.holds(dir.path()));
    assert!(Proof { defines: "-DSYNTHESIS", ..FIXED }.holds(dir.path()));
}

#[test]
#[ignore = "takes minutes"]
fn a_programmable_core_answers_every_frame_whole_and_in_time() {
    PRELOADED.tells_apart(&[("m_axis_tready", "1'b1")]);
}

#[test]
fn no_bus_traffic_harms_the_streams_and_each_response_holds() {
    REWRITTEN.tells_apart(&[("s_axi_rready", "1'b1")]);
}
