use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use serde_json::{Value, json};

use super::*;
use crate::flow::synth::liberty::tests::library;

const CLOCK: u64 = 2;
const INPUTS: [u64; 2] = [3, 4];

/// Random gates, registers and instances of `inner`, which mostly read a few early nets.
fn random_module(size: u64, inner: Option<&str>, rng: &mut impl RngExt) -> Value {
    let mut cells = serde_json::Map::new();
    for net in 5..5 + size {
        let choice = rng.random_range(0..8);
        let [a, b] = [6.min(net), net].map(|end| rng.random_range(INPUTS[0]..end));
        let (kind, connections) = match (choice, inner) {
            (0 | 1, Some(inner)) => (inner, json!({"tick": [CLOCK], "x": [a, b], "y": [net]})),
            (2 | 3, _) => ("DFF", json!({"CK": [CLOCK], "D": [b], "Q": [net]})),
            (4, _) => ("NAND", json!({"A": [a], "B": ["1"], "Y": [net]})),
            _ => ("NAND", json!({"A": [a], "B": [b], "Y": [net]})),
        };
        cells.insert(format!("cell_{net}"), json!({"type": kind, "connections": connections}));
    }
    let port = |direction: &str, bits: &[u64]| json!({"direction": direction, "bits": bits});
    let ports = json!({"tick": port("input", &[CLOCK]), "x": port("input", &INPUTS), "y": port("output", &[4 + size])});
    json!({"ports": ports, "cells": cells})
}

/// Random designs of two levels, before and after buffering.
fn designs() -> impl Iterator<Item = [Netlist; 2]> {
    (0..8).map(|seed| {
        let rng = &mut Xoshiro256PlusPlus::seed_from_u64(seed);
        let modules =
            json!({"inner": random_module(40, None, rng), "top": random_module(600, Some("inner"), rng)});
        let [before, mut after] =
            [(); 2].map(|()| Netlist::parse(&json!({"modules": modules}).to_string()).unwrap());
        assert_eq!(insert(&mut after, "top", &library()), ["tick"]);
        [before, after]
    })
}

fn buffers(module: &Module) -> impl Iterator<Item = &Instance> {
    module.cells.values().filter(|cell| cell.kind.starts_with("BUF"))
}

/// The net at the root of `net`'s tree, and the number of buffers on the way.
fn root<'a>(module: &'a Module, net: &'a Bit) -> (&'a Bit, usize) {
    buffers(module).find(|buffer| buffer.connections["Y"][0] == *net).map_or((net, 0), |buffer| {
        let (root, depth) = root(module, &buffer.connections["A"][0]);
        (root, depth + 1)
    })
}

/// The input pins on a net, down through the hierarchy. Each has a load of 1.
fn fan_out(netlist: &Netlist, module: &str, net: &Bit) -> usize {
    let mut count = 0;
    for (_, cell) in netlist.cells(module) {
        for (port, nets) in
            cell.connections.iter().filter(|(port, _)| !["Y", "Q", "y"].contains(&port.as_str()))
        {
            for (bit, _) in nets.iter().enumerate().filter(|(_, other)| *other == net) {
                let inner = netlist.modules.get(&cell.kind);
                count += inner.map_or(1, |inner| fan_out(netlist, &cell.kind, &inner.ports[port].bits[bit]));
            }
        }
    }
    count
}

#[test]
fn every_pin_keeps_its_driver_through_the_chosen_buffer() {
    for [before, after] in designs() {
        for (name, old) in &before.modules {
            let new = &after.modules[name];
            assert!(buffers(new).count() > 0 && buffers(new).all(|buffer| buffer.kind == "BUF_4"));
            assert_eq!(new.cells.len(), old.cells.len() + buffers(new).count());
            assert_eq!(json!(new.ports), json!(old.ports));
            for (instance, cell) in &old.cells {
                assert_eq!(new.cells[instance].kind, cell.kind);
                for (port, nets) in &cell.connections {
                    let roots = new.cells[instance].connections[port].iter().map(|net| root(new, net).0);
                    assert!(roots.eq(nets), "{name} {instance} {port}");
                }
            }
        }
    }
}

#[test]
fn no_driver_has_more_than_its_load_and_the_clock_gets_no_tree() {
    for [before, after] in designs() {
        for name in ["inner", "top"] {
            for net in (INPUTS[0]..700).map(Bit::Net).filter(|net| root(&after.modules[name], net).1 == 0) {
                assert!(fan_out(&after, name, &net) as f64 <= GATE_DRIVE, "{name} {net:?}");
            }
            for buffer in buffers(&after.modules[name]) {
                let load = fan_out(&after, name, &buffer.connections["Y"][0]) as f64;
                assert!((2.0..=BUFFER_DRIVE).contains(&load), "{name}: a buffer drives {load}");
            }
        }
        let [old, new] = [&before, &after].map(|netlist| fan_out(netlist, "top", &Bit::Net(CLOCK)));
        assert!(old > 100 && new == old, "{old} clock pins became {new}");
    }
}

/// Buffers a net that feeds some registers and the head of a long chain of inverters.
fn broadcast(registers: u64) -> Module {
    let cell = |kind: &str, input: &str, from: u64, output: &str, to: u64| json!({"type": kind, "connections": {input: [from], output: [to]}});
    let chain = (2..22).map(|net| (format!("chain_{net}"), cell("INV", "A", net, "Y", net + 1)));
    let sinks = (100..100 + registers).map(|net| (format!("register_{net}"), cell("DFF", "D", 2, "Q", net)));
    let top = json!({"ports": {}, "cells": chain.chain(sinks).collect::<BTreeMap<_, _>>()});
    let mut netlist = Netlist::parse(&json!({"modules": {"top": top}}).to_string()).unwrap();
    insert(&mut netlist, "top", &library());
    netlist.modules.remove("top").unwrap()
}

#[test]
fn only_an_overloaded_net_is_buffered() {
    assert_eq!([9, 10].map(|registers| buffers(&broadcast(registers)).count()), [0, 1]);
}

#[test]
fn a_tree_is_shallow_and_the_urgent_sink_stays_at_its_root() {
    let module = broadcast(1000);
    assert_eq!(module.cells["chain_2"].connections["A"], [Bit::Net(2)]);
    let inputs = module.cells.values().filter_map(|cell| cell.connections.get("D"));
    assert_eq!(inputs.map(|nets| root(&module, &nets[0]).1).max(), Some(2));
    assert!(buffers(&module).count() <= 50);
}

#[test]
fn a_clock_is_found_through_an_inverter() {
    let ports =
        json!({"tick": {"direction": "input", "bits": [2]}, "x": {"direction": "input", "bits": [3]}});
    let cells = json!({
        "flip": {"type": "INV", "connections": {"A": [2], "Y": [4]}},
        "register": {"type": "DFF", "connections": {"CK": [4], "D": [3], "Q": [5]}},
    });
    let text = json!({"modules": {"top": {"ports": ports, "cells": cells}}}).to_string();
    assert_eq!(insert(&mut Netlist::parse(&text).unwrap(), "top", &library()), ["tick"]);
}
