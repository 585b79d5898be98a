//! The generated folder: Verilog, testbench, constraints, wrappers and datasheet.

mod alarms;
mod constraints;
mod datasheet;
mod driver;
mod folder;
mod litex;
mod names;
mod packets;
mod self_test;

pub use self::alarms::FalseAlarms;
pub use self::constraints::lpf;
pub use self::folder::Folder;
pub use self::names::check_c_array;
use crate::config::Config;
use crate::core::{CoreSpec, Port};
use crate::error::Result;
use crate::hdl::{Module, render};
use crate::receiver::{self, Receiver};
use crate::{bench, config};

/// The list of RTL files, relative to the folder.
pub const FILE_LIST: &str = "files.f";

/// The context of the FuseSoC core file.
struct Sources<'a> {
    name: &'a str,
    files: &'a [String],
}

/// Every file of the folder that `config` describes.
pub fn generate(config: &Config, core: &CoreSpec) -> Result<Folder> {
    config.check_generatable()?;
    match Receiver::of(config)? {
        Some(receiver) => render_receiver(&receiver, config.text()?),
        None => render(core, config.text()?),
    }
}

/// Every file of a decoder's folder. `settings` is the text of its `polargen.toml`.
pub fn render(core: &CoreSpec, settings: String) -> Result<Folder> {
    core.own().check_generatable()?;
    let bench = bench::sources(core).into_iter().chain(bench::sample_vectors(core));
    let mut folder = common_files(core, crate::core::modules(core)?, core.ports(), bench, settings);
    if let Some(encoder) = core.encoder() {
        let sample = bench::encoder::vectors(encoder, &bench::encoder::Traffic::SAMPLE);
        for (name, text) in sample.into_iter().chain([bench::encoder::source(encoder)]) {
            folder.add(format!("sim/encoder/{name}"), text);
        }
    }
    datasheet::add(core, &mut folder);
    driver::add(core, &mut folder);
    litex::add(core, &mut folder);
    packets::add(core, &mut folder);
    self_test::add(core, &mut folder);
    names::check_core(core.name(), &folder)?;
    Ok(folder)
}

fn render_receiver(receiver: &Receiver, settings: String) -> Result<Folder> {
    let sources = [receiver::bench::source(receiver), bench::verilator_settings(receiver.core())];
    let bench = sources.into_iter().chain(receiver::bench::sample_vectors(receiver));
    let mut folder = common_files(receiver.core(), receiver.modules()?, receiver.ports(), bench, settings);
    folder.add("README.md", receiver::datasheet(receiver));
    litex::add_receiver(receiver, &mut folder);
    names::check_core(receiver.name(), &folder)?;
    Ok(folder)
}

/// The files that every folder has, but for its datasheet. `bench` has the names and texts of those in `sim/`.
fn common_files(
    core: &CoreSpec,
    modules: Vec<Module>,
    ports: Vec<Port>,
    bench: impl Iterator<Item = (String, String)>,
    settings: String,
) -> Folder {
    let (mut folder, mut files) = (Folder::default(), Vec::new());
    for module in modules {
        let path = format!("rtl/{}.v", module.name);
        files.push(path.clone());
        folder.add(path, module.text);
    }
    folder.add(FILE_LIST, files.join("\n") + "\n");
    constraints::add(core, ports, &files, &mut folder);
    bench.for_each(|(name, text)| folder.add(format!("sim/{name}"), text));
    folder.add("sim/Makefile", bench::makefile(core));
    folder.add(config::FILE_NAME, settings);
    let p = &Sources { name: core.name(), files: &files };
    folder.add(format!("{}.core", core.name()), render!(p: Sources<'a>, "package/fusesoc.core"));
    folder
}
