//! Turns rendered templates into Verilog modules whose wiring has been checked.
//!
//! A template is one whole module, and its list of ports is the only place where those are declared.
//! A [`Design`] reads the declarations, writes out each instance in full, and declares the wires
//! that instances drive. An open port, a wire without a driver or a reader, or a wrong width is an error.
//!
//! A template names modules without the core's prefix, and connects an instance by rules:
//!
//! | Rule | Connects |
//! |---|---|
//! | `.start_i(a & b)` | That port, which must exist |
//! | `.stages_i?(stages_q)` | That port, if the module has it with these options |
//! | `.in_*(framed_*)` | `in_valid_i` to `framed_valid`, `in_ready_o` to `framed_ready`, and so on |
//! | `.*` | Every other port `x_i` or `x_o` to `x` |
//!
//! Where a pattern gives `x` and the template declares no such signal, its own port `x_i` or `x_o`
//! serves. The module `memory` is `block_ram` if it is large, and otherwise `ram`. An output that nobody reads goes to a wire whose name begins with `unused_`.
//!
//! A header is a template of localparams and functions that several modules share. Each module gets
//! a copy of those that it uses, with their comments.

mod declaration;
mod expression;
mod header;
mod instance;
mod link;
mod netlist;
#[cfg(test)]
mod tests;
mod token;
pub mod verilog;

use askama::Template;
use itertools::Itertools;

use self::declaration::{Declaration, Outline};
pub use self::instance::Instance;
use self::link::Linker;
pub use self::netlist::{Netlist, Stream};
use crate::error::{Error, Result};

/// A memory of this many bits asks for block RAM, which saves LUTs.
pub const LEAST_BLOCK_RAM_BITS: usize = 1500;
/// A memory of this depth fills only an eighth of a block RAM, and takes little more than a LUT for each bit of width.
pub const SHALLOW_WORDS: usize = 64;

/// The module for a memory of `depth` words that is so wide that it would take many block RAMs.
pub fn wide_memory(depth: usize) -> &'static str {
    if depth <= SHALLOW_WORDS { "ram" } else { "memory" }
}

/// Renders the template at `$path`, in which `$p` is a reference to a `$context`. A list of paths gives an
/// array of texts.
macro_rules! render {
    ($p:tt: $context:ident<$life:lifetime>, [$($path:literal),+ $(,)?]) => {
        [$(render!($p: $context<$life>, $path)),+]
    };
    ($p:tt: $context:ident $(<$life:lifetime>)?, $path:literal) => {{
        // askama finds the template from the file in which the derive's name was written, and the
        // compiler from the caller's file. A name that the caller wrote makes the two agree, if it comes
        // as a `tt`. With an `ident`, polargen fails to compile only as a dependency of another crate.
        use askama::Template as $p;
        #[derive($p)]
        #[template(path = $path, escape = "none")]
        struct Filled<'a> {
            #[allow(dead_code, reason = "a template may be plain Verilog")]
            p: &'a $context $(<$life>)?,
        }
        $crate::hdl::text(&Filled { p: $p })
    }};
}
pub(crate) use render;

pub fn text(template: &impl Template) -> String {
    template.render().expect("templates write only to a string") + "\n"
}

/// One module of a design.
#[derive(Clone)]
pub struct Module {
    pub name: String,
    /// The text of its file.
    pub text: String,
    /// Its parameters and ports.
    interface: Vec<Declaration>,
}

/// Wraps a module in the notice and the directives that every Verilog file has.
pub fn file(body: &str) -> String {
    let p = &body.trim_end().to_string();
    render!(p: String, "common/module.v")
}

/// The modules that share a prefix. They may be added in any order.
pub struct Design {
    prefix: String,
    /// The header that every module may use.
    common: String,
    /// Each module's name without the prefix, its header and its template's text.
    sources: Vec<(String, String, String)>,
    /// The modules that are done, each after those that it instantiates.
    linked: Vec<Module>,
}

impl Design {
    /// A design that holds the modules that any other may use: the assertion and the memories.
    pub fn new(prefix: &str, common: String) -> Self {
        let mut design = Self { prefix: prefix.into(), common, sources: Vec::new(), linked: Vec::new() };
        design.add("", include_str!("../../templates/common/assert.v"));
        design.add("", include_str!("../../templates/common/row_memory.v"));
        for p in &[false, true] {
            design.add("", &render!(p: bool, "common/ram.v"));
        }
        design
    }

    /// Adds the module in `source`, and gives its name. Beside the common header, it may use what
    /// `header` declares. Two parts may add the same module.
    pub fn add(&mut self, header: &str, source: &str) -> String {
        let title = source.lines().find_map(|line| line.strip_prefix("module ")).unwrap_or_default();
        let name = title.split([' ', '(']).next().unwrap_or_default();
        self.sources.push((self.full_name(name), format!("{}\n{header}", self.common), source.into()));
        name.into()
    }

    /// Lets this design instantiate a module of another one, which it does not emit again.
    pub fn borrow(&mut self, module: &Module) {
        self.linked.push(Module { text: String::new(), ..module.clone() });
    }

    /// Makes the modules of another design part of this one.
    pub fn include(&mut self, modules: Vec<Module>) {
        self.linked.extend(modules);
    }

    /// The module `top`, after all that it needs. The one called "top" takes the design's prefix as its name.
    pub fn finish(mut self, top: &str) -> Result<Vec<Module>> {
        let bug =
            |fault| Error::Tool(format!("polargen wired its Verilog wrongly; please report this: {fault}"));
        self.link(top).map_err(bug)?;
        self.linked.retain(|module| !module.text.is_empty());
        Ok(self.linked)
    }

    fn full_name(&self, module: &str) -> String {
        if module == "top" { self.prefix.clone() } else { format!("{}_{module}", self.prefix) }
    }

    /// Links a module unless that is done, and gives its place in `linked`.
    fn link(&mut self, module: &str) -> Result<usize, String> {
        let name = self.full_name(module);
        if let Some(index) = self.linked.iter().position(|done| done.name == name) {
            return Ok(index);
        }
        let sources =
            self.sources.iter().filter(|(other, ..)| *other == name).unique_by(|(.., source)| source);
        let Ok((_, header, source)) = sources.cloned().exactly_one() else {
            return Err(format!("there must be one module `{module}`"));
        };
        let linked = self.write(name, &header, &source).map_err(|fault| format!("in {module}, {fault}"))?;
        self.linked.push(linked);
        Ok(self.linked.len() - 1)
    }

    fn write(&mut self, name: String, header: &str, source: &str) -> Result<Module, String> {
        let outline = Outline::of(source)?;
        let mut linker = Linker::new(source, &outline, Outline::of(header)?.declarations)?;
        for (instance, span) in &outline.instances {
            let child = if instance.module == "memory" {
                // Users replace both kinds with their own, so a core has both files or neither.
                let (small, large) = (self.link("ram")?, self.link("block_ram")?);
                let sizes = linker.elaborate(instance, &self.linked[small])?;
                let size = |name: &str| sizes.0[name].number.unwrap_or(0) as usize;
                if size("WIDTH") << size("ADDRESS_BITS") >= LEAST_BLOCK_RAM_BITS { large } else { small }
            } else {
                self.link(&instance.module)?
            };
            linker.connect(instance, span.clone(), &self.linked[child])?;
        }
        let (mut linked, shared) = linker.finish()?;
        linked.replace_range(outline.name.clone(), &name);
        let body = header::include(&linked, &shared)?;
        let Outline { mut declarations, body: ports_end, .. } = Outline::of(&body)?;
        declarations.retain(|declaration| declaration.at < ports_end);
        Ok(Module { name, text: file(&body), interface: declarations })
    }
}
