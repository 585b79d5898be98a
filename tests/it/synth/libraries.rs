//! Cell libraries: barred cells, gzip, several files, and real processes.

use std::fs;
use std::ops::Range;

use super::flows::{OSU, number, synth};
use crate::common::{polargen, shared};
use crate::hardware::{generated, tool};

const SMALL: &str = "--n 8 --crc none --quant 4.0";

#[test]
fn barred_cells_stay_out_of_the_netlist() {
    let dir = generated(SMALL);
    let dir = dir.path();
    let netlist = |options: &str| {
        let run =
            polargen(dir, &format!("synth core --unit pgu --netlist core/mapped.v {options}")).success();
        let text = fs::read_to_string(dir.join("core/mapped.v")).unwrap();
        fs::remove_file(dir.join("core/mapped.v")).unwrap();
        (
            ["NOR2X1", "AOI21X1", "DFFPOSX1", "BUFX4"].map(|cell| text.contains(&format!(" {cell} "))),
            run.stderr,
        )
    };
    assert_eq!(netlist("").0, [true; 4]);

    let marked =
        fs::read_to_string(OSU).unwrap().replace("cell (NOR2X1) {", "cell (NOR2X1) { dont_use : true;");
    fs::write(dir.join("marked.lib"), marked).unwrap();
    tool(dir, "gzip marked.lib").success();
    let (used, log) = netlist(
        "--liberty marked.lib.gz --dont-use 'AOI*' --dont-use 'DFF???X1' --dont-use BUFX4 --dont-use XOR",
    );
    assert_eq!(used, [false; 4]);
    assert!(
        log.contains("warning: --dont-use XOR matches no cell") && log.matches("warning").count() == 1,
        "{log}"
    );

    let whole = fs::read(dir.join("marked.lib.gz")).unwrap();
    fs::write(dir.join("cut.lib.gz"), &whole[..whole.len() / 2]).unwrap();
    fs::write(dir.join("cells.db"), [1, 0, 2]).unwrap();
    polargen(dir, "synth core --liberty cut.lib.gz").refused(&["cut.lib.gz"]);
    polargen(dir, "synth core --liberty cells.db").refused(&["cells.db", "binary"]);
    polargen(dir, "synth core --dont-use 'DFF*'").refused(&["--dont-use", "flip-flop"]);
    polargen(dir, "synth core --target ecp5 --dont-use X").refused(&["--dont-use", "--target asic"]);
}

#[test]
fn a_library_with_unquoted_expressions_gives_the_same_report() {
    let dir = generated(SMALL);
    let unquote = |line: &str| {
        let is_expression =
            ["clocked_on :", "next_state :", "function :"].iter().any(|key| line.contains(key));
        if is_expression { line.replacen('"', "(", 1).replacen('"', ")", 1) } else { line.into() }
    };
    let text: String = fs::read_to_string(OSU).unwrap().split_inclusive('\n').map(unquote).collect();
    assert!(text.contains("clocked_on : (CLK);"));
    fs::write(dir.path().join("bare.lib"), text).unwrap();
    assert_eq!(synth(dir.path(), "--unit stop --liberty bare.lib"), synth(dir.path(), "--unit stop"));
}

/// Maps and times a small core, whose netlist must have no cell with one of `barred` in its name.
fn assert_maps(files: &[&str], buffer: &str, barred: &[&str], ns: Range<f64>) {
    let dir = generated(SMALL);
    let option = |file: &&str| {
        let path = shared(&format!("outside/liberty/{file}.lib.gz"));
        format!("--liberty {} ", shlex::try_quote(path.to_str().unwrap()).unwrap())
    };
    let options: String = files.iter().map(option).collect();
    let report = synth(dir.path(), &format!("{options} --ebn0 12 --netlist mapped.v"));
    let chosen = report["buffer_cell"].as_str().unwrap();
    assert!(chosen.contains(buffer) && ns.contains(&number(&report, "/critical_path/ns")), "{report}");
    let netlist = fs::read_to_string(dir.path().join("mapped.v")).unwrap();
    assert!(netlist.contains(&format!("{chosen} fanout_")));
    for name in barred {
        assert!(!netlist.contains(name), "the netlist has a {name} cell");
    }
}

#[test]
#[cfg_attr(not(shared_data), ignore = "needs POLARGEN_SHARED")]
fn sky130_has_no_backup_rail_or_delay_cells() {
    assert_maps(&["sky130hd_tt"], "hd__buf_", &["lpflow", "dly", "probe_p", "probec_p"], 1.0..6.0);
}

#[test]
#[cfg_attr(not(shared_data), ignore = "needs POLARGEN_SHARED")]
fn sg13g2_has_no_delay_cells() {
    assert_maps(&["sg13g2_stdcell_typ_1p20V_25C"], "sg13g2_buf_", &["dlygate"], 1.0..6.0);
}

#[test]
#[cfg_attr(not(shared_data), ignore = "needs POLARGEN_SHARED")]
fn asap7_comes_in_three_files_and_in_picoseconds() {
    let files = [
        "asap7sc7p5t_INVBUF_RVT_SS_nldm_220122",
        "asap7sc7p5t_SEQ_RVT_SS_nldm_220123",
        "asap7sc7p5t_SIMPLE_RVT_SS_nldm_211120",
    ];
    assert_maps(&files, "BUFx", &[" HB"], 0.2..2.0);
}
