//! What a design review asks of the Verilog.

use itertools::Itertools;

use crate::common::core_spec;
use crate::hdl::Module;

/// Cores that use every template between them.
fn modules() -> Vec<Module> {
    let cores = [
        "n = 1024; budget = 400; frame-budget = true",
        "n = 1024; shuffler = 'benes'; stop = 'sign'; gain = 'off'",
        "n = 1024; rate-recovery = true; budget = 400; bit-order = 'reversed'; encoder = true",
        "n = 1024; programmable = true; stop = 'sign'",
        "nr = 'uplink'; a = 401; e = 1201; list = 2",
        "nr = 'downlink'; a = 8; e = 108",
        "n = 1024; pes = 64; budget = 400; self-test = true",
        "nr = 'downlink'; a = 39; e = 432; encoder = true; sideband = 'in-band'; engine = 'scl'",
        "n = 1024; pes = 512; rate-recovery = true; bit-order = 'reversed'",
        "n = 1024; engine = 'scl'; rate-recovery = true; rntis = 4; encoder = true",
        "n = 1024; engine = 'hybrid'",
        "nr = 'uplink'; a = 401; e = 1201; engine = 'hybrid'; pes = 128",
    ];
    cores.into_iter().flat_map(|settings| crate::core::modules(&core_spec(settings)).unwrap()).collect()
}

/// The first expression that has binary operators of two bitwise or logical kinds, or one of them
/// and a shift, at one level of parentheses.
fn unbracketed(text: &str) -> Option<String> {
    let code = text
        .lines()
        .map(|line| line.split("//").next().unwrap())
        .join("\n")
        .replace("(*", "(")
        .replace("<=", "=");
    let mut levels: Vec<Vec<&str>> = vec![Vec::new()];
    let (mut at, mut after_operand) = (0, false);
    while let Some(next) = code[at..].chars().next() {
        let operators = ["&&", "||", "<<", ">>", "&", "|", "^"];
        let operator = operators.into_iter().find(|operator| code[at..].starts_with(operator));
        match (next, operator) {
            (_, Some(operator)) if after_operand => {
                let level = levels.last_mut().unwrap();
                level.push(if operator == ">>" { "<<" } else { operator });
                if !level.iter().all_equal() {
                    return Some(code[code[..at].rfind('\n').unwrap()..at + 2].into());
                }
            }
            ('(' | '[' | '{', _) => levels.push(Vec::new()),
            (')' | ']' | '}', _) => drop(levels.pop()),
            (';' | ',' | '?' | ':', _) => levels.last_mut().unwrap().clear(),
            _ => {}
        }
        if !next.is_whitespace() {
            after_operand = next.is_alphanumeric() || ")]}_".contains(next);
        }
        at += operator.map_or(1, str::len);
    }
    None
}

#[test]
fn mixed_operators_have_parentheses() {
    assert!(unbracketed("\nassign y = a & b | c;").is_some() && unbracketed("\ny = a & b >> 1;").is_some());
    assert_eq!(unbracketed("\nassign y = (a & b) | (|c) | ~d;"), None);
    let faults = modules().into_iter().filter_map(|module| Some((unbracketed(&module.text)?, module.name)));
    assert_eq!(faults.unique().collect_vec(), []);
}

#[test]
fn every_module_is_short_and_names_its_origin() {
    for Module { name, text, .. } in modules() {
        assert!(text.lines().count() <= 1500, "{name} has {} lines", text.lines().count());
        assert!(text.starts_with("// SPDX-License-Identifier: Apache-2.0\n"), "{name}");
        assert!(text.contains(concat!("polargen ", env!("CARGO_PKG_VERSION"))), "{name}");
    }
}
