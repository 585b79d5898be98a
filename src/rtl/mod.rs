//! The generated folder: Verilog, testbench, constraints and datasheet.

pub mod bench;
mod constraints;
mod flexible;
mod folder;
mod fusesoc;
mod interleaver;
pub mod mix;
mod modules;
pub mod params;
pub mod registers;
pub mod traffic;
mod verilog;
mod wiring;

use askama::Template;

pub use constraints::lpf;
pub use folder::Folder;
use modules::render;
use params::Params;

use crate::config;
use crate::error::Result;
use crate::spec::CoreSpec;

/// The list of RTL files, relative to the folder.
pub const FILE_LIST: &str = "files.f";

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

/// Every file of the generated folder. `settings` is the text of its `polargen.toml`.
pub fn render(core: &CoreSpec, settings: String) -> Result<Folder> {
    core.spec().check_generatable()?;
    let p = &Params::new(core);
    let mut folder = Folder::default();
    let mut files = Vec::new();
    for module in modules::all(p) {
        let path = format!("rtl/{}.v", module.name);
        files.push(path.clone());
        folder.add(path, module.text);
    }
    folder.add(FILE_LIST, files.join("\n") + "\n");
    constraints::add(p, &files, &mut folder);
    for (name, text) in bench::sources(core).into_iter().chain(bench::vectors(core, &traffic::sample(core)?))
    {
        folder.add(format!("sim/{name}"), text);
    }
    folder.add("sim/Makefile", render!(p, "sim/Makefile"));
    folder.add(config::FILE_NAME, settings);
    folder.add("README.md", render!(p, "datasheet.md"));
    flexible::add_companions(p, &mut folder);
    fusesoc::add(p, &mut folder);
    Ok(folder)
}

/// The module `pe_probe`: one of the core's PEs between registers.
pub fn pe_probe(core: &CoreSpec) -> String {
    render!(&Params::new(core), "synth/pe_probe.v")
}

pub(crate) fn text(template: &impl Template) -> String {
    template.render().expect("templates write only to a string") + "\n"
}
