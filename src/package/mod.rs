//! The generated folder: Verilog, testbench, constraints and datasheet.

mod alarms;
mod constraints;
mod datasheet;
mod driver;
mod folder;
mod names;
mod packets;
mod self_test;

pub use self::alarms::FalseAlarms;
pub use self::constraints::lpf;
pub use self::folder::Folder;
pub use self::names::check_c_array;
use crate::core::CoreSpec;
use crate::error::Result;
use crate::hdl::render;
use crate::{bench, config};

/// The list of RTL files, relative to the folder.
pub const FILE_LIST: &str = "files.f";

/// The context of the FuseSoC core file.
struct Sources<'a> {
    name: &'a str,
    files: &'a [String],
}

/// Every file of the generated folder. `settings` is the text of its `polargen.toml`.
pub fn render(core: &CoreSpec, settings: String) -> Result<Folder> {
    core.own().check_generatable()?;
    let mut folder = Folder::default();
    let mut files = Vec::new();
    for module in crate::core::modules(core)? {
        let path = format!("rtl/{}.v", module.name);
        files.push(path.clone());
        folder.add(path, module.text);
    }
    folder.add(FILE_LIST, files.join("\n") + "\n");
    constraints::add(core, &files, &mut folder);
    for (name, text) in bench::sources(core).into_iter().chain(bench::sample_vectors(core)) {
        folder.add(format!("sim/{name}"), text);
    }
    if let Some(encoder) = core.encoder() {
        let sample = bench::encoder::vectors(encoder, &bench::encoder::Traffic::SAMPLE);
        for (name, text) in sample.into_iter().chain([bench::encoder::source(encoder)]) {
            folder.add(format!("sim/encoder/{name}"), text);
        }
    }
    folder.add("sim/Makefile", bench::makefile(core));
    folder.add(config::FILE_NAME, settings);
    datasheet::add(core, &mut folder);
    driver::add(core, &mut folder);
    packets::add(core, &mut folder);
    self_test::add(core, &mut folder);
    let p = &Sources { name: core.name(), files: &files };
    folder.add(format!("{}.core", core.name()), render!(p: Sources<'a>, "package/fusesoc.core"));
    names::check_core(core.name(), &folder)?;
    Ok(folder)
}
