//! Builds a top module, which holds nothing but instances, as chains of stages.
//!
//! A stage is a module whose ports `in_*` face the stage before it, and whose ports `out_*` face the one
//! after it. A signal flows past the stages that have no port for it, so each stage declares only what
//! it uses or changes.

use std::collections::{BTreeMap, BTreeSet};

use super::declaration::{Declaration, Kind, Outline};
use super::{Design, Instance};

/// The signals at one point of a chain.
#[derive(Clone, Debug)]
pub struct Stream {
    /// The wire or the expression that carries each signal.
    wires: BTreeMap<String, String>,
    /// The signals that run upstream, such as `ready`, and that no stage drives yet.
    undriven: BTreeSet<String>,
}

impl Stream {
    /// The stream that enters at the top module's ports `s_axis_t*`.
    pub fn entering() -> Self {
        let signals = ["data", "valid", "ready", "last", "user", "keep"];
        let wires = signals.map(|signal| (signal.into(), format!("s_axis_t{signal}"))).into();
        Self { wires, undriven: ["ready".into()].into() }
    }

    pub fn has(&self, signal: &str) -> bool {
        self.wires.contains_key(signal)
    }

    /// The wire of a signal. If no stage has given the signal, this is a name that linking refuses.
    pub fn wire(&self, signal: &str) -> String {
        self.wires.get(signal).cloned().unwrap_or(format!("no_stage_gives_{signal}"))
    }

    pub fn set(&mut self, signal: &str, wire: impl Into<String>) {
        self.wires.insert(signal.into(), wire.into());
    }

    /// Adds the signals of `other` that this stream lacks.
    pub fn fill_from(&mut self, other: &Self) {
        self.wires = other.wires.clone().into_iter().chain(std::mem::take(&mut self.wires)).collect();
    }
}

/// The instances of a top module, and the design that holds their modules.
pub struct Netlist {
    pub design: Design,
    pub instances: Vec<Instance>,
    /// The ports of the latest instance.
    ports: Vec<Declaration>,
}

impl Netlist {
    pub fn new(design: Design) -> Self {
        Self { design, instances: Vec::new(), ports: Vec::new() }
    }

    /// Adds an instance of the module in `source`. Ports that no rule names go to wires of their own names.
    pub fn instance(&mut self, header: &str, source: &str) -> &mut Instance {
        let module = self.design.add(header, source);
        // Linking reports a template that cannot be read.
        let outline = Outline::of(source).unwrap_or_default();
        self.ports = outline.declarations.into_iter().filter(Declaration::is_port).collect();
        let mut instance = Instance::new(&module, &format!("u_{module}"));
        instance.connect("clk_i?", "aclk").connect("rst_ni?", "aresetn").connect("*", "*");
        self.instances.push(instance);
        self.latest()
    }

    pub fn latest(&mut self) -> &mut Instance {
        self.instances.last_mut().expect("an instance has been added")
    }

    /// The latest instance's signals whose ports begin with `interface`, and whether each is an output.
    pub fn signals(&self, interface: &str) -> Vec<(String, bool)> {
        let signal = |port: &Declaration| {
            let rest = port.name.strip_prefix(interface)?.strip_prefix('_')?;
            Some((rest.rsplit_once('_')?.0.to_string(), port.kind == Kind::Output))
        };
        self.ports.iter().filter_map(signal).collect()
    }

    /// Connects the latest instance's ports that begin with `interface` to the signals of `stream`.
    pub fn take(&mut self, interface: &str, stream: &mut Stream) {
        for (signal, is_output) in self.signals(interface) {
            if is_output {
                stream.undriven.remove(&signal);
            }
            let port = format!("{interface}_{signal}_{}", if is_output { "o" } else { "i" });
            self.latest().connect(port, stream.wire(&signal));
        }
    }

    /// Adds a stage to the end of `stream`. The wires of its outputs begin with `name`, or are the top
    /// module's own ports if that is "m_axis".
    pub fn stage(&mut self, stream: &mut Stream, name: &str, header: &str, source: &str) -> &mut Instance {
        self.instance(header, source);
        self.take("in", stream);
        let prefix = if name == "m_axis" { "m_axis_t".into() } else { format!("{name}_") };
        for (signal, is_output) in self.signals("out") {
            if is_output || stream.undriven.insert(signal.clone()) {
                stream.set(&signal, format!("{prefix}{signal}"));
            } else {
                // The stage watches a signal that a later stage drives for an earlier one.
                self.latest().connect(format!("out_{signal}_i"), stream.wire(&signal));
            }
        }
        self.latest().connect("out_*", format!("{prefix}*"))
    }
}
