use super::*;

/// A gate whose inputs have a capacitance of 1, and whose delay is `intrinsic + load / drive`.
fn gate(name: &str, area: f64, inputs: &[&str], function: &str, [intrinsic, drive]: [f64; 2]) -> String {
    let loaded = intrinsic + 10.0 / drive;
    format!(
        "cell ({name}) {{ /* area : 9; */ area : {area}
           pin (\"{}\") {{ direction : \"input\"; capacitance : 1; }} // area : 9;
           pin (Y) {{ direction : output; function : \"{function}\";
             timing () {{ cell_rise (delays) {{ values (\"{intrinsic}, {loaded}\", \\\n \"99, 99\"); }} }} }} }}\n",
        inputs.join("\", \"")
    )
}

fn buffer(name: &str, area: f64, intrinsic: f64, drive: f64) -> String {
    gate(name, area, &["A"], "(A)", [intrinsic, drive])
}

fn file(cells: &[String]) -> Source {
    let text = format!(
        "library (x) {{ time_unit : \"1ns\";
           lu_table_template (delays) {{ variable_1 : input_net_transition;
             variable_2 : total_output_net_capacitance; index_1 (\"1, 2\"); index_2 (\"0, 10\"); }}
           {} }}",
        cells.concat()
    );
    Source { path: "x.lib".into(), text }
}

fn logic(nand: &str) -> Source {
    file(&[
        gate("NOR", 1.0, &["A", "B"], "!(A+B)", [1.0, 1.0]),
        gate("XOR", 1.0, &["A", "B"], "A^B", [1.0, 1.0]),
        gate("NAND", 3.0, &["A", "B"], nand, [1.0, 1.0]),
        gate("NAND_2", 5.0, &["A", "B"], nand, [1.0, 2.0]),
        gate("INV", 1.0, &["A"], "!A", [1.0, 1.0]),
        "cell (DFF) { area : 8; ff (IQ, IQN) { next_state : \"D\"; clocked_on : \"CK\"; }
           pin (D, CK) { direction : input; } pin (Q) { direction : output; function : \"IQ\"; } }"
            .into(),
    ])
}

fn buffers() -> Source {
    file(&[
        buffer("BUF_1", 2.0, 2.0, 1.0),
        buffer("BUF_2", 3.0, 2.0, 2.0),
        buffer("BUF_4", 4.0, 2.0, 4.0),
        buffer("BUF_32", 40.0, 2.0, 32.0),
        buffer("DELAY", 4.0, 20.0, 4.0),
    ])
}

/// NAND, INV, DFF and more, with BUF_4 as the best buffer.
pub fn library() -> Library {
    Library::new(&[logic("!(A B)"), buffers()], &[]).unwrap()
}

fn usable_names(library: &Library) -> Vec<&str> {
    Group::library(&library.usable).unwrap().children("cell").map(Group::name).collect()
}

#[test]
fn finds_gates_by_function_in_any_notation() {
    for nand in ["(!(A B))", "!(A & B)", "(!A) | (!B)", "A' + B'", "(A*B)'"] {
        assert_eq!(Library::new(&[logic(nand), buffers()], &[]).unwrap().nand_area, 3.0, "{nand}");
    }
}

#[test]
fn the_buffer_is_chosen_by_drive_and_slow_ones_are_barred() {
    let library = library();
    assert_eq!(library.buffer, "BUF_4");
    assert_eq!(library.cells["BUF_4"].delay(22.0), 7.5);
    assert_eq!(usable_names(&library)[6..], ["BUF_2", "BUF_4", "BUF_32"]);
}

#[test]
fn special_cells_are_barred_however_well_they_drive() {
    for (mark, barred) in [
        ("dont_use : false;", false),
        ("pg_pin (VDD) { pg_type : primary_power; }", false),
        ("dont_use : true;", true),
        ("always_on : \"true\";", true),
        ("pg_pin (KAPWR) { pg_type : \"backup_power\"; }", true),
        ("is_level_shifter : true;", true),
        ("is_isolation_cell : true;", true),
        ("clock_gating_integrated_cell : latch_posedge;", true),
        ("pad_cell : true;", true),
    ] {
        let best = file(&[buffer("BEST", 1.0, 1.0, 32.0).replacen('{', &format!("{{ {mark}"), 1)]);
        let library = Library::new(&[logic("!(A B)"), buffers(), best], &[]).unwrap();
        assert_eq!(library.buffer, if barred { "BUF_4" } else { "BEST" }, "{mark}");
        assert_eq!(usable_names(&library).contains(&"BEST"), !barred, "{mark}");
    }
}

#[test]
fn patterns_bar_cells_and_leave_the_gate_equivalent() {
    let library =
        Library::new(&[logic("!(A B)"), buffers()], &["BUF_?", "*OR", "NAND"].map(String::from)).unwrap();
    assert_eq!((library.buffer.as_str(), library.nand_area), ("BUF_32", 3.0));
    assert_eq!(usable_names(&library), ["NAND_2", "INV", "DFF", "BUF_32"]);
}

#[test]
fn merged_cells_keep_their_own_templates() {
    // This file has the load on the first axis of a template with the same name.
    let mut turned = file(&[buffer("TURNED", 1.0, 1.0, 1.0).replace("\"99, 99\"", "\"3, 99\"")]);
    turned.text = turned.text.replace("_1", "_x").replace("_2", "_1").replace("_x", "_2");
    let text = Library::new(&[logic("!(A B)"), turned], &[]).unwrap().usable;
    let merged = Library::new(&[Source { path: "merged.lib".into(), text }], &[]).unwrap();
    assert_eq!(["TURNED", "INV"].map(|cell| merged.cells[cell].delay(5.0)), [2.0, 6.0]);
}

#[test]
fn says_what_is_wrong() {
    let text = |text: &str| Source { path: "y.lib".into(), text: text.into() };
    let fault = |second: Source, patterns: &[String]| {
        Library::new(&[logic("!(A B)"), second], patterns).unwrap_err().to_string()
    };
    for (second, words) in [
        (text("not a library"), "y.lib: it does not begin"),
        (text("library (y) {\n cell (a) {"), "y.lib: it ends early"),
        (text("library (y) {\n\n cell a {} }"), "y.lib: bad syntax near line 3"),
        (text(&"library (y) {".repeat(100_000)), "y.lib: bad syntax"),
        (text("library (y) { time_unit : \"1ps\"; }"), "y.lib: its units are 1ps"),
        (logic("!(A B)"), "cell NOR comes twice"),
        (file(&[]), "no usable buffer"),
    ] {
        let message = fault(second, &[]);
        assert!(message.contains(words), "{message}");
    }
    assert!(fault(buffers(), &["D*".into()]).contains("--dont-use D*: it leaves no flip-flop"));
}

#[test]
fn only_bare_expressions_gain_quotes() {
    let text = |q: &str| {
        format!(
            "bus (D[3:0]) {{ area : 1e+3; a : {q}(!CLK){q}; b : {q}!(A & B){q} /* c : (D); */ ;
             c : {q}A B{q}\n d : {q}A' + \\\n B{q}; e : \"(A)\"; f : input; g (\"1, 2\"); h : {q}!CLK{q} }}"
        )
    };
    assert_eq!(syntax::quote_expressions(&text("")), text("\""));
    assert_eq!(syntax::quote_expressions("clocked_on : (CLK);"), "clocked_on : \"CLK\";");
}
