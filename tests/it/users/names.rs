//! Users' names must not collide with those of the generated Verilog and C.

use std::fs;

use super::support::folder;
use crate::common::polargen;
use crate::hardware::{generated, tool};

#[test]
fn a_name_is_refused_or_lints_clean() {
    let folder = folder(&[]);
    let generate =
        |options: &str, name: &str| polargen(folder.path(), &format!("{options} --name {name} --out {name}"));
    for name in ["aclk", "s_axis_tdata", "N", "TOP", "pe_probe"] {
        generate("--n 8 --crc none", name).refused(&["--name", &format!("try {name}_decoder")]);
        assert!(!folder.path().join(name).exists());
    }
    generate("--n 32 --programmable", "stdint").refused(&["--name", "header"]);
    // An instance, a signal of a submodule, a word of a comment and a part of a port's name do no harm.
    for name in ["gain", "clk_i", "the", "tdata"] {
        generate("--n 8 --crc none", name).success();
        tool(folder.path(), &format!("make -s -C {name}/sim lint")).success();
    }
}

#[test]
fn the_name_of_a_c_array_is_refused_or_compiles() {
    let dir = generated("--n 32 --engine scl --rate-recovery --sideband in-band");
    let array = |name: &str| polargen(dir.path(), &format!("registers core --k 9 --c {name}"));
    for name in ["int", "class", "uint32_t", "NULL", "memset", "polar_bpl_program", "POLAR_BPL_UPLINK"] {
        array(name).refused(&[&format!("--c {name}"), "try code_"]);
    }
    let headers = ["driver/polar_bpl_nr.h", "include/polar_bpl_packets.h"];
    let mut program = headers.map(|header| format!("#include \"core/{header}\"\n")).concat();
    program.extend(["count", "interleaved", "polar_bpl_code"].map(|name| array(name).success().stdout));
    fs::write(dir.path().join("main.c"), program).unwrap();
    for compiler in ["gcc", "g++"] {
        tool(dir.path(), &format!("{compiler} -fsyntax-only main.c")).success();
    }
}
