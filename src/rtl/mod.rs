//! The core's Verilog. Each folder of `templates/` has a context here, which its templates call `p`.

mod encoder;
mod engine;
mod folded;
mod input;
mod interleaver;
mod output;
mod parallel;
mod rnti;
mod scl;
pub mod self_test;
mod shape;
pub mod signals;
mod table;
pub mod verilog;

use askama::Template;

pub use self::shape::Shape;
use crate::hardware::{CoreSpec, Engine};

/// Renders the template at `$path` for `$p`, a context of type `$context`.
// Use it only in files one folder below `src`: in a build as a dependency, askama takes template
// paths relative to this file, and the compiler relative to the caller.
macro_rules! render {
    ($p:ident: $context:ident, $path:literal) => {{
        #[derive(askama::Template)]
        #[template(path = $path, escape = "none")]
        struct Filled<'a> {
            p: &'a $context<'a>,
        }
        $crate::rtl::text(&Filled { p: $p })
    }};
}
pub(crate) use render;

/// Gives a context the fields and methods of its `shape`.
macro_rules! shaped {
    ($context:ident) => {
        impl<'a> std::ops::Deref for $context<'a> {
            type Target = $crate::rtl::Shape<'a>;

            fn deref(&self) -> &Self::Target {
                &self.shape
            }
        }
    };
}
pub(crate) use shaped;

/// One module's file.
pub struct Module {
    pub name: String,
    pub text: String,
}

impl Module {
    /// Wraps a template's text in the header and the directives that every file has.
    pub fn new(name: String, body: &str) -> Self {
        #[derive(Template)]
        #[template(path = "module.v", escape = "none")]
        struct File<'a> {
            body: &'a str,
        }
        Self { name, text: text(&File { body: body.trim_end() }) }
    }
}

/// What one folder of templates gives the core.
struct Section {
    /// Each module, by the end of its name, after those that it instantiates.
    modules: Vec<(&'static str, String)>,
    /// Its lines in the top module.
    instances: String,
}

#[derive(Template)]
#[template(path = "ram.v", escape = "none")]
struct Ram<'a> {
    p: Shape<'a>,
    block: bool,
}

struct Top<'a> {
    shape: Shape<'a>,
    parts: Vec<String>,
}
shaped!(Top);

/// Every module of the core, each after those that it instantiates, and then any encoder and self-test.
pub fn modules(core: &CoreSpec) -> Vec<Module> {
    let shape = Shape::new(core);
    let bp = match core.architecture().engine {
        Engine::Parallel { shuffler } => Some(parallel::section(shape, shuffler)),
        Engine::Folded(_) => Some(folded::section(shape)),
        Engine::Scl(_) => None,
    };
    let scl = shape.has_scl().then(|| scl::section(shape));
    let guard = shape.has_rnti_guard().then(|| rnti::section(shape));
    let sections =
        [Some(input::section(shape)), bp, scl, guard, Some(output::section(shape)), table::section(shape)];
    let sections = sections.into_iter().flatten();
    let (sectioned, parts): (Vec<_>, _) =
        sections.map(|section| (section.modules, section.instances)).unzip();
    let p = &Top { shape, parts };
    let modules = basics(shape).into_iter().chain([("adder", render!(p: Top, "adder.v"))]);
    let mut modules = named(shape, modules.chain(sectioned.into_iter().flatten()));
    modules.push(Module::new(core.name().into(), &render!(p: Top, "top.v")));
    modules.extend(core.encoder().into_iter().flat_map(encoder::modules));
    modules.extend(named(shape, self_test::modules(shape)));
    modules
}

/// What modules of any kind instantiate.
fn basics(shape: Shape) -> Vec<(&'static str, String)> {
    let p = &shape;
    let has_memories = shape.has_scl() || (shape.in_memory() && (!shape.encodes || shape.programmable()));
    let memories = [("ram", false), ("block_ram", true)].into_iter().filter(|_| has_memories);
    let memories = memories.map(|(name, block)| (name, text(&Ram { p: shape, block })));
    [("assert", render!(p: Shape, "assert.v"))].into_iter().chain(memories).collect()
}

/// Modules from the ends of their names.
fn named(shape: Shape, modules: impl IntoIterator<Item = (&'static str, String)>) -> Vec<Module> {
    modules.into_iter().map(|(part, body)| Module::new(format!("{}_{part}", shape.name), &body)).collect()
}

/// The module `pe_probe`: one of the core's PEs between registers.
pub fn pe_probe(core: &CoreSpec) -> String {
    let p = &Shape::new(core);
    render!(p: Shape, "synth/pe_probe.v")
}

pub(crate) fn text(template: &impl Template) -> String {
    template.render().expect("templates write only to a string") + "\n"
}
