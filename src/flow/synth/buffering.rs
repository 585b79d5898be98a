//! Buffer trees for nets that fan out across the hierarchy.
//!
//! ABC buffers each module alone, so it cannot see that a control net goes to 512 slices. Without
//! these trees, timing would show one small gate driving them all, and area would omit the buffers.

use std::collections::BTreeMap;

use super::liberty::Library;
use super::netlist::{Bit, Instance, Module, Netlist};

/// The most gate inputs on one net.
const MOST_LOAD: usize = 16;
/// The clock is taken as ideal, and gets no tree.
pub const CLOCKS: [&str; 2] = ["aclk", "clk_i"];

/// The gate inputs behind each bit of each input port of a module.
type Loads = BTreeMap<String, Vec<usize>>;

/// One input bit of an instance.
struct Sink {
    instance: String,
    port: String,
    bit: usize,
    load: usize,
}

pub fn insert(netlist: &mut Netlist, top: &str, library: &Library) {
    let single = |pin: &String| (pin.clone(), vec![1]);
    let mut known = library
        .cells
        .iter()
        .map(|(name, cell)| (name.clone(), cell.inputs.iter().map(single).collect()))
        .collect();
    visit(netlist, top, library, &mut known);
}

fn visit(netlist: &mut Netlist, name: &str, library: &Library, known: &mut BTreeMap<String, Loads>) {
    let Some(mut module) = netlist.modules.remove(name) else { return };
    for cell in module.cells.values() {
        if !known.contains_key(&cell.kind) {
            visit(netlist, &cell.kind, library, known);
        }
    }
    known.insert(name.into(), buffer_module(&mut module, library, known));
    netlist.modules.insert(name.into(), module);
}

fn buffer_module(module: &mut Module, library: &Library, known: &BTreeMap<String, Loads>) -> Loads {
    let mut nets: BTreeMap<Bit, Vec<Sink>> = BTreeMap::new();
    for (instance, cell) in &module.cells {
        for (port, loads) in known.get(&cell.kind).into_iter().flatten() {
            for (bit, (net, &load)) in cell.connections.get(port).into_iter().flatten().zip(loads).enumerate()
            {
                nets.entry(net.clone()).or_default().push(Sink {
                    instance: instance.clone(),
                    port: port.clone(),
                    bit,
                    load,
                });
            }
        }
    }
    let clocks = CLOCKS.iter().filter_map(|clock| module.ports.get(*clock)).flat_map(|port| &port.bits);
    clocks.for_each(|clock| drop(nets.remove(clock)));
    nets.retain(|net, _| matches!(net, Bit::Net(_)));

    let bits = module
        .cells
        .values()
        .flat_map(|cell| cell.connections.values())
        .chain(module.ports.values().map(|port| &port.bits));
    let mut last_net = bits
        .flatten()
        .filter_map(|bit| if let Bit::Net(id) = bit { Some(*id) } else { None })
        .max()
        .unwrap_or(1);
    let pins = &library.cells[&library.buffer];
    let total = |sinks: &[Sink]| sinks.iter().map(|sink| sink.load).sum::<usize>();
    for (net, sinks) in &mut nets {
        while sinks.len() > 1 && total(sinks) > MOST_LOAD {
            for group in groups(std::mem::take(sinks)) {
                last_net += 1;
                for sink in group {
                    if let Some(bits) = module
                        .cells
                        .get_mut(&sink.instance)
                        .and_then(|cell| cell.connections.get_mut(&sink.port))
                    {
                        bits[sink.bit] = Bit::Net(last_net);
                    }
                }
                let (instance, port) = (format!("fanout_{last_net}"), pins.inputs[0].clone());
                let connections = [
                    (port.clone(), vec![net.clone()]),
                    (pins.outputs[0].0.clone(), vec![Bit::Net(last_net)]),
                ]
                .into();
                module.cells.insert(instance.clone(), Instance { kind: library.buffer.clone(), connections });
                sinks.push(Sink { instance, port, bit: 0, load: 1 });
            }
        }
    }
    let load = |bit: &Bit| nets.get(bit).map_or(0, |sinks| total(sinks));
    let inputs = module.ports.iter().filter(|(_, port)| port.direction == "input");
    inputs.map(|(name, port)| (name.clone(), port.bits.iter().map(load).collect())).collect()
}

/// Splits sinks into groups that one buffer can drive.
fn groups(sinks: Vec<Sink>) -> Vec<Vec<Sink>> {
    let mut groups: Vec<Vec<Sink>> = Vec::new();
    for sink in sinks {
        match groups.last_mut() {
            Some(group) if group.iter().chain([&sink]).map(|sink| sink.load).sum::<usize>() <= MOST_LOAD => {
                group.push(sink)
            }
            _ => groups.push(vec![sink]),
        }
    }
    groups
}
