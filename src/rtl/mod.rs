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

pub use self::shape::Shape;
use crate::error::Result;
use crate::core::{CoreSpec, Engine};
use crate::hdl::Design;
pub use crate::hdl::{Module, text, verilog};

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

/// What one folder of templates gives the core.
struct Section {
    /// Each module, by the end of its name, after those that it instantiates.
    modules: Vec<(&'static str, String)>,
    /// Its lines in the top module.
    instances: String,
}

struct Top<'a> {
    shape: Shape<'a>,
    parts: Vec<String>,
}
shaped!(Top);

/// Every module of the core, each after those that it instantiates, and then any encoder and self-test.
pub fn modules(core: &CoreSpec) -> Result<Vec<Module>> {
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
    let mut design = Design::new(core.name());
    design.add("", &render!(p: Top, "common/adder.v"));
    sectioned.iter().flatten().for_each(|(_, module)| design.add("", module));
    design.add("", &render!(p: Top, "core/top.v"));
    let mut modules = design.finish("top")?;
    let Some(encoder) = core.encoder() else { return Ok(modules) };
    let mut link = Design::new(core.name());
    link.borrow(&modules[modules.len() - 1]);
    modules.extend(encoder::modules(encoder)?);
    if core.has_self_test() {
        link.borrow(&modules[modules.len() - 1]);
        self_test::modules(shape).iter().for_each(|(_, module)| link.add("", module));
        modules.extend(link.finish("self_test")?);
    }
    Ok(modules)
}

/// The module `pe_probe`: one of the core's PEs between registers.
pub fn pe_probe(core: &CoreSpec) -> String {
    let p = &Shape::new(core);
    render!(p: Shape, "synth/pe_probe.v")
}
