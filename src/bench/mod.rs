//! The self-checking testbench, and the vector files that tell it what to send and what to expect.
//!
//! A `FrameSource` or a [`Scenario`] makes [`Event`]s, with the model's result for each frame. A [`Script`]
//! adds the cycle in which each result is due, and writes the events as lines of the vector files.

mod bus;
pub mod encoder;
mod event;
mod frames;
mod random_codes;
mod reprogramming;
mod scenario;
mod script;
pub mod vectors;

pub use self::event::{Beat, Event};
pub use self::scenario::Scenario;
pub use self::script::{Comparison, Script};
#[cfg(test)]
pub use self::{bus::Access, frames::FrameSource, reprogramming::program};
use crate::core::registers::{self, Map};
use crate::core::sideband::Part;
use crate::core::timing::Bounds;
use crate::core::{CoreSpec, Port, Streams};
use crate::hdl::{self, render, verilog};

/// How Verilator builds the testbench, from the Makefile and from `cosim` alike.
/// `CURDIR` is set because Verilator's makefile refuses a folder with a space in its name.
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
/// The waveform stops four modules down, which leaves out the engine's many processing elements.
pub const VERILATOR_WAVE_FLAGS: [&str; 3] = ["--trace", "--trace-depth", "4"];

/// The testbench of a decoder or an encoder.
struct Testbench<'a> {
    core: &'a CoreSpec,
    /// The module under test.
    name: &'a str,
    streams: Streams,
    /// The beats of the longest result.
    most_beats: usize,
    /// The cycles that the testbench waits for a late result.
    timeout: u64,
}

impl Testbench<'_> {
    /// The core's AXI4-Lite ports, without their prefix.
    fn bus_ports(&self) -> impl Iterator<Item = Port> {
        let ports = self.core.ports().into_iter();
        ports.filter_map(|port| Some(Port { name: port.name.strip_prefix("s_axi_")?.into(), ..port }))
    }

    /// The testbench's file name and text.
    fn file(&self) -> (String, String) {
        let p = self;
        let testbench = render!(p: Testbench<'a>, "../sim/testbench/testbench.v");
        let bus_master = render!(p: Testbench<'a>, "../sim/testbench/bus_master.v");
        (format!("{}_tb.v", p.name), hdl::file(&(testbench.trim_end().to_owned() + &bus_master)))
    }
}

/// The decoder's testbench and Verilator's settings for it, as file names and texts.
pub fn sources(core: &CoreSpec) -> [(String, String); 2] {
    let codes = core.codes().into_iter().chain([core.own()]);
    let most_beats = core.payload_capacity().div_ceil(core.output_bits()) + core.trailer_beats();
    let timeout = codes.map(|spec| Bounds::new(core, spec).loaded).max().unwrap_or(0);
    let testbench = Testbench { core, name: core.name(), streams: core.streams(), most_beats, timeout };
    [testbench.file(), verilator_settings(core)]
}

pub fn verilator_settings(p: &CoreSpec) -> (String, String) {
    ("verilator.vlt".into(), render!(p: CoreSpec, "../sim/testbench/verilator.vlt"))
}

pub fn makefile(p: &CoreSpec) -> String {
    render!(p: CoreSpec, "../sim/testbench/Makefile")
}

/// The two vector files of a generated folder, as file names and texts.
pub fn sample_vectors(core: &CoreSpec) -> [(String, String); 2] {
    let mut script = Script::new(core, Comparison::Exact);
    let (stimulus, expected) = frames::sample(core).iter().map(|event| script.lines(event)).unzip();
    vectors::files(stimulus, expected)
}
