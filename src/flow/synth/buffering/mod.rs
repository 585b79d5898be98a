//! Buffer trees for nets with a large fan-out.
//!
//! ABC sees one module at a time, so it cannot know that a control net goes to 512 slices. Without
//! these trees, timing would show one small gate driving them all, and area would omit the buffers.
//! The sinks with the least logic behind them go deepest into a tree.

#[cfg(test)]
mod tests;

use std::collections::{BTreeMap, VecDeque};

use super::liberty::{BUFFER_DRIVE, Library};
use super::netlist::{Bit, Instance, Module, Netlist};

/// What a gate may drive, in inputs of the smallest NAND.
const GATE_DRIVE: f64 = 10.0;
/// A loaded buffer is as slow as this many gates.
const BUFFER_DEPTH: usize = 3;
/// The demand that is assumed for a module's output. Its depth makes it more urgent than the logic inside.
const OUTPUT: Demand = Demand { load: 1.0, depth: 12, clock: false };

/// What a net or a pin asks of its driver.
#[derive(Clone, Copy, Debug, Default)]
struct Demand {
    load: f64,
    /// The gates on the longest path from here to a register.
    depth: usize,
    /// Whether it clocks a register. The clock is taken as ideal, and gets no tree.
    clock: bool,
}

/// The demand of each bit of each input port of a module.
type Demands = BTreeMap<String, Vec<Demand>>;

/// One input bit of an instance.
#[derive(Clone)]
struct Pin {
    instance: String,
    port: String,
    bit: usize,
}

/// Adds buffer trees to `top` and its submodules. Returns the ports of `top` that are clocks.
pub fn insert(netlist: &mut Netlist, top: &str, library: &Library) -> Vec<String> {
    let mut known = BTreeMap::new();
    visit(netlist, top, library, &mut known);
    let ports = known.remove(top).into_iter().flatten();
    ports.filter(|(_, bits)| bits.iter().any(|demand| demand.clock)).map(|(port, _)| port).collect()
}

fn visit(netlist: &mut Netlist, name: &str, library: &Library, known: &mut BTreeMap<String, Demands>) {
    let Some(mut module) = netlist.modules.remove(name) else { return };
    for cell in module.cells.values() {
        if !known.contains_key(&cell.kind) {
            visit(netlist, &cell.kind, library, known);
        }
    }
    let demands = Pass::new(&mut module, library, known).run();
    known.insert(name.into(), demands);
    netlist.modules.insert(name.into(), module);
}

/// Buffers one module, whose submodules are done.
struct Pass<'a> {
    module: &'a mut Module,
    library: &'a Library,
    submodules: &'a BTreeMap<String, Demands>,
    /// The sinks of the nets that are still to do.
    sinks: BTreeMap<Bit, Vec<Pin>>,
    /// Each net's demand; that of an unfinished net is its output port's.
    demands: BTreeMap<Bit, Demand>,
    last_net: u64,
}

impl<'a> Pass<'a> {
    fn new(module: &'a mut Module, library: &'a Library, submodules: &'a BTreeMap<String, Demands>) -> Self {
        let mut sinks: BTreeMap<Bit, Vec<Pin>> = BTreeMap::new();
        for (instance, cell) in &module.cells {
            let is_input = |port: &String| match library.cells.get(&cell.kind) {
                Some(gate) => gate.inputs.contains(port),
                None => submodules[&cell.kind].contains_key(port),
            };
            for (port, nets) in cell.connections.iter().filter(|(port, _)| is_input(port)) {
                for (bit, net) in nets.iter().enumerate().filter(|(_, net)| matches!(net, Bit::Net(_))) {
                    let pin = Pin { instance: instance.clone(), port: port.clone(), bit };
                    sinks.entry(net.clone()).or_default().push(pin);
                }
            }
        }
        let outputs =
            module.ports.values().filter(|port| port.direction == "output").flat_map(|port| &port.bits);
        let demands = outputs.map(|net| (net.clone(), OUTPUT)).collect();
        let connected = module.cells.values().flat_map(|cell| cell.connections.values());
        let bits = connected.chain(module.ports.values().map(|port| &port.bits)).flatten();
        let last_net =
            bits.filter_map(|bit| if let Bit::Net(id) = bit { Some(*id) } else { None }).max().unwrap_or(1);
        Self { module, library, submodules, sinks, demands, last_net }
    }

    fn run(mut self) -> Demands {
        while let Some(net) = self.sinks.keys().next().cloned() {
            self.settle(&net);
        }
        let inputs = self.module.ports.iter().filter(|(_, port)| port.direction == "input");
        let demand = |net| self.demands.get(net).copied().unwrap_or_default();
        inputs.map(|(name, port)| (name.clone(), port.bits.iter().map(demand).collect())).collect()
    }

    /// Buffers a net, after all the logic that it feeds.
    fn settle(&mut self, net: &Bit) -> Demand {
        let pins = self.sinks.remove(net).unwrap_or_default();
        let mut sinks: VecDeque<(Demand, Pin)> =
            pins.into_iter().map(|pin| (self.demand_of(&pin), pin)).collect();
        sinks.make_contiguous().sort_by_key(|(demand, _)| demand.depth);
        let mut load: f64 = sinks.iter().map(|(demand, _)| demand.load).sum();
        let clock = sinks.iter().any(|(demand, _)| demand.clock);
        while !clock && sinks.len() > 1 && load > GATE_DRIVE {
            // Sinks with much more logic behind them stay on the driver itself, if it can bear their load.
            let shallowest = sinks[0].0.depth;
            let mut group = Vec::new();
            let mut taken = Demand::default();
            while let Some(&(next, _)) = sinks.front() {
                let relieved = load - taken.load < GATE_DRIVE / 2.0 && next.depth > shallowest;
                if group.len() > 1 && (relieved || taken.load + next.load > BUFFER_DRIVE) {
                    break;
                }
                taken = Demand { load: taken.load + next.load, depth: next.depth, clock };
                group.extend(sinks.pop_front().map(|(_, pin)| pin));
            }
            let buffer = self.add_buffer(net, group);
            let demand = Demand {
                load: self.library.load(&self.library.buffer, &buffer.port),
                depth: taken.depth + BUFFER_DEPTH,
                clock,
            };
            load += demand.load - taken.load;
            sinks.insert(sinks.partition_point(|(other, _)| other.depth <= demand.depth), (demand, buffer));
        }
        let total = self.demands.entry(net.clone()).or_default();
        *total = Demand {
            load: total.load + load,
            depth: sinks.back().map_or(0, |(demand, _)| demand.depth).max(total.depth),
            clock: clock || total.clock,
        };
        *total
    }

    fn demand_of(&mut self, pin: &Pin) -> Demand {
        let cell = &self.module.cells[&pin.instance];
        let Some(gate) = self.library.cells.get(&cell.kind) else {
            return self.submodules[&cell.kind][&pin.port][pin.bit];
        };
        let load = self.library.load(&cell.kind, &pin.port);
        let outputs = gate
            .outputs
            .iter()
            .filter(|_| !gate.flip_flop)
            .filter_map(|(port, _)| cell.connections.get(port));
        let driven: Vec<Bit> = outputs.flatten().cloned().collect();
        let beyond: Vec<Demand> = driven.iter().map(|net| self.settle(net)).collect();
        // Registers of the other edge get their clock through an inverter.
        let passes_clock = gate.inputs.len() == 1 && beyond.iter().any(|demand| demand.clock);
        Demand {
            load,
            depth: beyond.iter().map(|demand| demand.depth + 1).max().unwrap_or(0),
            clock: passes_clock || gate.clocks.contains(&pin.port),
        }
    }

    /// Moves `pins` from `net` to a new buffer on it, and gives that buffer's input.
    fn add_buffer(&mut self, net: &Bit, pins: Vec<Pin>) -> Pin {
        self.last_net += 1;
        let output = Bit::Net(self.last_net);
        for pin in pins {
            let cell = self.module.cells.get_mut(&pin.instance).expect("the pin is of this module");
            cell.connections.entry(pin.port).or_default()[pin.bit] = output.clone();
        }
        let buffer = &self.library.cells[&self.library.buffer];
        let input =
            Pin { instance: format!("fanout_{}", self.last_net), port: buffer.inputs[0].clone(), bit: 0 };
        let connections =
            [(input.port.clone(), vec![net.clone()]), (buffer.outputs[0].0.clone(), vec![output])].into();
        self.module
            .cells
            .insert(input.instance.clone(), Instance { kind: self.library.buffer.clone(), connections });
        input
    }
}
