//! The core's Verilog modules, one template each.

use askama::Template;

use super::flexible;
use super::params::{Params, Side};
use super::{verilog, wiring};
use crate::graph::benes;
use crate::spec::StopRule;

/// One module's file.
pub struct Module {
    pub name: String,
    pub text: String,
}

#[derive(Template)]
#[template(path = "module.v", escape = "none")]
struct File<'a> {
    body: &'a str,
}

impl Module {
    /// Wraps a template's text in the directives that every file has.
    pub fn new(name: String, body: &str) -> Self {
        Self { name, text: super::text(&File { body: body.trim_end() }) }
    }
}

/// Renders the template at `$path`, in which `p` is the [`Params`].
// Use it only in this folder: in a build as a dependency, askama takes template paths relative to
// this file, and the compiler relative to the caller.
macro_rules! render {
    ($p:expr, $path:literal) => {{
        #[derive(askama::Template)]
        #[template(path = $path, escape = "none")]
        struct Filled<'a> {
            p: &'a $crate::rtl::params::Params<'a>,
        }
        $crate::rtl::text(&Filled { p: $p })
    }};
}
pub(super) use render;

/// Every module that this core uses, each after those that it instantiates.
pub fn all(p: &Params) -> Vec<Module> {
    let mut bodies = vec![
        ("framer", render!(p, "core/framer.v")),
        ("lane", render!(p, "core/lane.v")),
        ("buffer", render!(p, "core/buffer.v")),
        ("loader", render!(p, "core/loader.v")),
        ("adder", render!(p, "core/adder.v")),
        ("offset", render!(p, "core/offset.v")),
        ("pe", render!(p, "core/pe.v")),
        ("store", render!(p, "core/store.v")),
        ("slice", render!(p, "core/slice.v")),
        ("bpu", render!(p, "core/bpu.v")),
        ("sequencer", render!(p, "core/sequencer.v")),
        ("channel", render!(p, "core/channel.v")),
        ("decomposer", render!(p, "core/decomposer.v")),
        ("plane", render!(p, "core/plane.v")),
        ("router", render!(p, "core/router.v")),
    ];
    if !p.programmable() {
        bodies.push(("pfg_rom", render!(p, "core/pfg_rom.v")));
    }
    if p.benes() {
        bodies.push(("benes_rom", render!(p, "core/benes_rom.v")));
        bodies.push(("benes_network", render!(p, "core/benes_network.v")));
        bodies.push(("benes", render!(p, "core/benes.v")));
    } else {
        bodies.push(("pgu", render!(p, "core/pgu.v")));
    }
    if p.checks > 0 && !p.programmable() {
        bodies.push(("syndrome", render!(p, "core/syndrome.v")));
    }
    if p.crc_in_stop_test {
        bodies.push(("early_syndrome", render!(p, "core/early_syndrome.v")));
    }
    bodies.extend([
        ("stop", render!(p, "core/stop.v")),
        ("recovery", render!(p, "core/recovery.v")),
        ("controller", render!(p, "core/controller.v")),
        ("engine", render!(p, "core/engine.v")),
        ("checker", render!(p, "core/checker.v")),
        ("unloader", render!(p, "core/unloader.v")),
    ]);
    for (part, body) in flexible::parts(p) {
        match bodies.iter_mut().find(|(name, _)| *name == part) {
            Some(plain) => plain.1 = body,
            None => bodies.push((part, body)),
        }
    }
    let top = flexible::top(p).unwrap_or_else(|| render!(p, "core/top.v"));
    let parts = bodies.iter().map(|(part, body)| Module::new(format!("{}_{part}", p.name), body));
    parts.chain([Module::new(p.name.into(), &top)]).collect()
}
