//! What tools and reviewers ask of the Verilog as text.

use std::fs;

use super::{generated, rtl_files, tool};
use crate::common::{core_spec, polargen};

#[test]
fn full_size_is_lint_clean_and_has_no_latch() {
    let dir = generated("--n 1024 --list 32");
    let lint = tool(dir.path(), "make -s -C core/sim lint").success();
    assert!(!lint.stderr.contains('%'), "{}", lint.stderr);
    let files = rtl_files(dir.path(), "core").join(" ");
    let script = "hierarchy -check -top polar_bpl; proc; check -assert; select -assert-none t:$dlatch t:$adlatch t:$sr";
    tool(dir.path(), &format!("yosys -q -p 'read_verilog {files}; {script}'")).success();
}

#[test]
fn two_cores_compile_in_one_design_and_leave_implicit_nets_allowed() {
    let dir = generated("--n 16 --crc crc6 --name first");
    let dir = dir.path();
    polargen(dir, "--n 32 --quant 9.3 --shuffler benes --name second --out other").success();
    let top = "module both; assign implicit = 1'b0; first a (.aclk(implicit)); second b (.aclk(implicit)); endmodule\n";
    fs::write(dir.join("both.v"), top).unwrap();
    let files = [rtl_files(dir, "core"), rtl_files(dir, "other")].concat().join(" ");
    tool(dir, &format!("iverilog -g2005 -s both -o both {files} both.v")).success();
    tool(dir, &format!("verilator --lint-only -Wno-lint --top-module both {files} both.v")).success();
}

#[test]
fn a_design_with_or_without_a_timescale_lints_clean() {
    let dir = generated("--n 8 --crc none");
    let (dir, files) = (dir.path(), rtl_files(dir.path(), "core").join(" "));
    let bare = include_str!("../../data/failing/no_timescale.v");
    for text in [bare.to_string(), format!("`timescale 1ns / 1ps\n{bare}")] {
        fs::write(dir.join("mine.v"), text).unwrap();
        for order in [format!("mine.v {files}"), format!("{files} mine.v")] {
            tool(dir, &format!("verilator --lint-only --top-module polar_bpl {order}")).success();
        }
    }
}

#[test]
fn the_largest_cores_avoid_what_vendor_tools_choke_on() {
    for settings in
        ["n = 4096; list = 256; quant = '10.3'; lanes = 4096", "n = 1024; shuffler = 'benes'; stop = 'sign'"]
    {
        let folder =
            crate::package::render(&core_spec(&format!("name = 'unit'; {settings}")), String::new()).unwrap();
        for (path, text) in folder.files().filter(|(path, _)| path.starts_with("rtl/")) {
            let code: Vec<&str> = text.lines().map(|line| line.split("//").next().unwrap().trim()).collect();
            let modules: Vec<&str> =
                code.iter().filter_map(|line| line.strip_prefix("module ")?.split(' ').next()).collect();
            assert_eq!(modules, [&path[4..path.len() - 2]]);
            assert!(modules[0].starts_with("unit"));
            assert!(
                text.contains("`default_nettype none") && text.ends_with("`default_nettype wire\n"),
                "{path}"
            );
            assert!(text.is_ascii() && text.lines().all(|line| line.len() <= 160), "{path}");
            // An assertion, which synthesis leaves out, has the only start value.
            for line in code.into_iter().filter(|&line| line != "initial armed_q = 1'b0;") {
                assert!(
                    !["$readmem", "initial", "`define", "`include"].iter().any(|word| line.contains(word)),
                    "{path}: {line}"
                );
                if let Some(("input" | "output", rest)) = line.split_once(' ') {
                    assert!(
                        ["wire ", "reg "].iter().any(|kind| rest.trim().starts_with(kind)),
                        "{path}: {line}"
                    );
                }
                // Literal widths and replication counts.
                for (at, _) in line.match_indices(['\'', '{']) {
                    let digits = line[..at].rsplit(|c: char| !c.is_ascii_digit()).next().unwrap();
                    assert!(digits.parse().unwrap_or(0) <= 4096, "{path}: {line}");
                }
            }
        }
    }
}

#[test]
fn only_the_rom_grows_with_the_list() {
    let [short, long] = [129, 256].map(|list| {
        crate::package::render(&core_spec(&format!("n = 64; iterations = 64; list = {list}")), String::new())
            .unwrap()
    });
    for ((path, short), (_, long)) in
        short.files().zip(long.files()).filter(|((path, _), _)| path.starts_with("rtl/"))
    {
        assert_eq!(long.lines().count() > short.lines().count(), path.ends_with("pfg_rom.v"), "{path}");
    }
}
