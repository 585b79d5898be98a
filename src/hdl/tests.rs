use super::*;

const HEADER: &str = "
localparam LANES = 4;  // the LLRs of a beat
localparam BEAT_BITS = LANES * 8;
localparam UNWANTED = 1;
";
const REGISTER: &str = "module register #(
    parameter WIDTH = 1
) (
    input  wire clk_i,
    input  wire [WIDTH-1:0] in_data_i,
    output reg  [WIDTH-1:0] out_data_o
);
  always @(posedge clk_i) out_data_o <= in_data_i;
endmodule";

/// The text of a top module with this body.
fn linked(body: &str) -> Result<String> {
    let mut design = Design::new("core", String::new());
    design.add("", REGISTER);
    let ports = "input wire clk_i, input wire [BEAT_BITS-1:0] beat_i, output wire [BEAT_BITS-1:0] beat_o";
    design.add(HEADER, &format!("module top ({ports});\n{body}\nendmodule"));
    Ok(design.finish("top")?.pop().unwrap().text)
}

#[test]
fn wires_ports_and_constants_follow_from_the_declarations() {
    let text = linked(
        "  register #(.WIDTH(8 * LANES)) first (.in_data_i(beat_i), .out_*(held_*), .enable_i?(1'b1), .*);
  register #(.WIDTH(BEAT_BITS)) second (.in_*(held_*), .out_data_o(beat_o), .*);",
    );
    let text = text.unwrap();
    for line in [
        "module core #(\n    parameter LANES = 4,  // the LLRs of a beat\n    parameter BEAT_BITS = LANES * 8\n)",
        "  // The interface \"held\".\n  wire [(8 * LANES)-1:0] held_data;\n",
        "      .clk_i     (clk_i),\n      .in_data_i (held_data),\n      .out_data_o(beat_o)\n  );",
    ] {
        assert!(text.contains(line), "{line}\n{text}");
    }
    assert!(!text.contains("UNWANTED") && !text.contains("enable"), "{text}");
}

#[test]
fn a_mistake_in_the_wiring_fails_generation() {
    let whole = "register #(.WIDTH(32)) r (.in_data_i(beat_i), .out_data_o(beat_o), .*);";
    assert!(linked(whole).is_ok());
    for (right, wrong, message) in [
        (", .*", "", "the port r.clk_i is open"),
        ("(beat_o)", "()", "the port r.out_data_o is open"),
        ("(32)", "(31)", "the port r.in_data_i has 31 bits, but `beat_i` has 32"),
        (
            "(beat_i)",
            "({beat_i[3:0], {LANES{2'd0}}})",
            "has 32 bits, but `{beat_i[3:0], {LANES{2'd0}}}` has 12",
        ),
        ("(beat_i)", "(beat_i == 0)", "has 32 bits, but `beat_i == 0` has 1"),
        (".in_data_i(beat_i), ", "", "r.in_data_i: nothing declares or drives `in_data`"),
        (".*", ".*, .enable_i(clk_i)", "r has no port or parameter `enable_i`"),
        ("(beat_o)", "(lost)", "`lost` is open at one end"),
        ("(beat_i)", "(beat_o)", "`beat_i` is open at one end"),
        ("register", "regster", "there must be one module `regster`"),
        ("register", "localparam LANES = 2; register", "`LANES` is declared here and in the header"),
    ] {
        let error = linked(&whole.replace(right, wrong)).unwrap_err().to_string();
        assert!(error.contains(message), "{wrong}: {error}");
    }
    let twice = whole.replace("beat_o", "both").repeat(2);
    assert!(linked(&twice).unwrap_err().to_string().contains("second driver of `both`"));
}

#[test]
fn a_large_memory_asks_for_block_ram() {
    for (address_bits, module) in [(5, "core_ram #"), (6, "core_block_ram #")] {
        let text = linked(&format!(
            "memory #(.WIDTH(32), .ADDRESS_BITS({address_bits})) words (.clk_i(clk_i), .write_i(1), \
             .write_address_i(0), .read_address_i(1), .data_i(beat_i), .data_o(beat_o));"
        ));
        assert!(text.unwrap().contains(module));
    }
}
