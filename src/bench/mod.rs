//! The testbench, and the vector files that tell it what to send and what to expect.

mod bus;
pub mod encoder;
mod event;
mod invention;
mod reprogramming;
mod scenario;
mod script;
mod traffic;

pub use self::bus::Access;
pub use self::event::{Beat, Event};
#[cfg(test)]
pub use self::reprogramming::program;
pub use self::scenario::Scenario;
pub use self::script::{Comparison, Script};
pub use self::traffic::{Source, sample};
use crate::core::CoreSpec;
use crate::core::registers;
use crate::core::sideband::Part;
use crate::core::timing::Bounds;
use crate::rtl::{Shape, render, shaped, verilog};

pub const STIMULUS: &str = "stimulus.txt";
pub const EXPECTED: &str = "expected.txt";
/// The last line of both vector files.
pub const END: &str = "0\n";

/// How Verilator builds the testbench, from the Makefile and from `cosim` alike.
/// Its makefile refuses a `CURDIR` with a space, though all the paths that it is given are relative.
pub const VERILATOR_FLAGS: [&str; 10] = [
    "--binary",
    "-j",
    "0",
    "--x-assign",
    "unique",
    "-MAKEFLAGS",
    "OPT_FAST=-O1",
    "-MAKEFLAGS",
    "CURDIR=.",
    "-Wno-fatal",
];
/// Waveforms reach down to the engine's units, and leave out the slices.
pub const VERILATOR_WAVE_FLAGS: [&str; 3] = ["--trace", "--trace-depth", "4"];

/// The context of `sim/testbench`.
struct Context<'a> {
    shape: Shape<'a>,
    /// Of one result.
    most_beats: usize,
    /// How long the testbench waits for a late result.
    patience: u64,
}
shaped!(Context);

impl Context<'_> {
    /// The module of which the core has the most.
    fn repeated(&self) -> &str {
        match (self.has_bp(), self.in_memory()) {
            (false, _) => "scl_path",
            (true, true) => "element",
            (true, false) => "slice",
        }
    }

    /// The testbench's file name and text.
    fn bench(&self) -> (String, String) {
        let p = self;
        (
            format!("{}_tb.v", p.name),
            crate::hdl::file(&render!(p: Context<'a>, "../sim/testbench/testbench.v")),
        )
    }
}

/// The testbench and Verilator's settings for it, as file names and texts.
pub fn sources(core: &CoreSpec) -> [(String, String); 2] {
    let codes = core.codes().into_iter().chain([core.own()]);
    let p = &Context {
        shape: Shape::new(core),
        most_beats: core.payload_capacity().div_ceil(core.output_bits()) + core.trailer_beats(),
        patience: codes.map(|spec| Bounds::new(core, spec).loaded).max().unwrap_or(0),
    };
    [p.bench(), ("verilator.vlt".into(), render!(p: Context<'a>, "../sim/testbench/verilator.vlt"))]
}

pub fn makefile(core: &CoreSpec) -> String {
    let p = &Shape::new(core);
    render!(p: Shape<'a>, "../sim/testbench/Makefile")
}

/// The two vector files, as file names and texts. The testbench's header describes them.
pub fn vectors(core: &CoreSpec, events: &[Event]) -> [(String, String); 2] {
    let mut script = Script::new(core, Comparison::Exact);
    let (stimulus, expected): (String, String) = events.iter().map(|event| script.lines(event)).unzip();
    [(STIMULUS.into(), stimulus + END), (EXPECTED.into(), expected + END)]
}
