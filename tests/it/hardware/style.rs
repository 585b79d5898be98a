//! What a design review asks of the Verilog.

use std::path::Path;

use itertools::Itertools;

use super::folder::contents;
use crate::common::core_spec;
use crate::config::Config;
use crate::hdl::Module;
use crate::receiver::Receiver;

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
        "n = 1024; engine = 'scl'; rate-recovery = true; rntis = 2; confidence = true",
        "nr = 'uplink'; a = 401; e = 2401; list = 2; min-confidence = 0.5",
        "n = 1024; engine = 'scl'; programmable = true; path-pes = 32; paths = 32",
        "n = 256; engine = 'scl'; forks = 'pairs'",
        "nr = 'uplink'; a = 401; e = 1201; engine = 'hybrid'; pes = 128",
    ];
    let decoders = cores.into_iter().flat_map(|settings| crate::core::modules(&core_spec(settings)).unwrap());
    let receiver = Receiver::of(&Config::parse("nr-receiver = true", "test").unwrap()).unwrap().unwrap();
    decoders.chain(receiver.modules().unwrap()).collect()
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

/// Why a Verilog template is not one whole module, or a header holds more than declarations.
fn fragment_fault(text: &str, is_header: bool) -> Option<&'static str> {
    // As in askama, a tag that opens with `-` takes the white space before it along.
    let without = |text: &str, open: &str, close: &str| {
        let mut parts = text.split(open);
        let first = parts.next().unwrap().to_owned();
        parts.fold(first, |before, part| {
            let kept = if part.starts_with('-') { before.trim_end() } else { &before };
            [kept, part.split_once(close).unwrap().1].concat()
        })
    };
    let mut directives = text.split("{%").skip(1).map(|rest| rest.trim_start_matches(['-', '+', '~', ' ']));
    if directives.any(|rest| ["include", "import", "extends"].iter().any(|word| rest.starts_with(word))) {
        return Some("it pastes in another file");
    }
    let verilog = without(&without(text, "{#", "#}"), "{%", "%}");
    let code = verilog.lines().map(|line| line.split("//").next().unwrap()).join("\n");
    let words = code.split_whitespace().collect_vec();
    let keywords = words.iter().positions(|word| ["module", "endmodule"].contains(word)).collect_vec();
    match keywords[..] {
        [] if is_header => None,
        _ if is_header => Some("a header holds a module"),
        [0, last] if words[0] == "module" && words[last..] == ["endmodule"] => None,
        _ => Some("it is not exactly one module"),
    }
}

#[test]
fn every_verilog_template_is_one_whole_module_or_a_header() {
    let whole = "{% let a = 1 %}// The module.\nmodule a ();\nendmodule\n";
    assert_eq!(fragment_fault(whole, false), None);
    assert!(fragment_fault(whole, true).is_some());
    let pasted = whole.replace("();", "(); {%- include \"b.v\" %}");
    for broken in ["assign a = b;", "module a ();", &whole.repeat(2), &format!("{whole}wire a;"), &pasted] {
        assert!(fragment_fault(broken, false).is_some(), "{broken}");
    }

    let templates = contents(&Path::new(env!("CARGO_MANIFEST_DIR")).join("templates"));
    let verilog =
        templates.iter().filter(|(path, _)| path.extension().is_some_and(|end| end == "v" || end == "vh"));
    // This file is the licence and the directives that go around each module.
    let verilog = verilog.filter(|(path, _)| *path != Path::new("common/module.v")).collect_vec();
    assert!(verilog.len() > 50);
    let faults = verilog
        .iter()
        .filter_map(|(path, text)| Some((path, fragment_fault(text, path.extension()? == "vh")?)));
    assert_eq!(faults.collect_vec(), []);
}

/// Verilator ignores a setting for a module that does not exist, and then takes minutes to build a large core.
#[test]
fn verilators_settings_name_a_module_of_the_core() {
    for settings in ["n = 64", "n = 64; pes = 4", "n = 64; engine = 'scl'", "n = 64; engine = 'hybrid'"] {
        let core = core_spec(settings);
        let name = format!("polar_bpl_{}", core.own().engine().repeated_module());
        assert!(crate::core::modules(&core).unwrap().iter().any(|module| module.name == name), "{name}");
    }
}
