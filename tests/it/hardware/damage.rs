//! Breaks a generated core, to show that a check or a proof can fail.

use std::fs;
use std::path::Path;

use itertools::Itertools;

use crate::Core;

/// Replaces the first `old` in one module of the folder `core`. Spaces and line breaks need not match.
///
/// This depends on the module's names. Where a fault at the core's ports will do, use [`tamper`].
#[track_caller]
pub fn damage(dir: &Path, module: &str, old: &str, new: &str) {
    let path = dir.join(format!("core/rtl/polar_bpl_{module}.v"));
    let mut text = fs::read_to_string(&path).unwrap_or_else(|_| panic!("the core has no module {module}"));
    let (offsets, packed): (Vec<usize>, String) =
        text.char_indices().filter(|(_, c)| !c.is_whitespace()).unzip();
    let wanted: String = old.split_whitespace().collect();
    let Some(start) = packed.find(&wanted) else { panic!("{module} has no {old:?}") };
    text.replace_range(offsets[start]..=offsets[start + wanted.len() - 1], new);
    fs::write(path, text).unwrap();
}

/// Puts a faulty wrapper around the top module of the folder `core`. It names only the ports, which never change.
///
/// Each fault is a port, and the expression that takes its place on its way into or out of the core. There `@`
/// stands for the port's true value. The register `odd_cycle` toggles in every cycle.
pub fn tamper(dir: &Path, faults: &[(&str, &str)]) {
    let ports = Core::from_file(dir.join("core/polargen.toml")).unwrap().ports();
    assert!(faults.iter().all(|(name, _)| ports.iter().any(|port| port.name == *name)), "{faults:?}");
    let (mut declarations, mut body) = (Vec::new(), String::new());
    for port in &ports {
        let (outer, inner, top) = (&port.name, &format!("core_{}", port.name), port.bits - 1);
        let (direction, from, to) =
            if port.is_input { ("input", outer, inner) } else { ("output", inner, outer) };
        let value = faults.iter().find(|(name, _)| name == outer).map_or("@", |(_, value)| value);
        declarations.push(format!("{direction} wire [{top}:0] {outer}"));
        body += &format!("wire [{top}:0] {inner};\nassign {to} = {};\n", value.replace('@', from));
    }
    let wrapper = format!(
        "module polar_bpl ({});
           reg odd_cycle = 1'b0;
           always @(posedge aclk) odd_cycle <= ~odd_cycle;
           {body}
           polar_bpl_sound core ({});
         endmodule
         module polar_bpl_sound (",
        declarations.join(", "),
        ports.iter().map(|port| format!(".{0}(core_{0})", port.name)).join(", ")
    );
    let path = dir.join("core/rtl/polar_bpl.v");
    let text = fs::read_to_string(&path).unwrap();
    assert!(text.contains("module polar_bpl (") && !text.contains("polar_bpl_sound"));
    fs::write(path, text.replace("module polar_bpl (", &wrapper)).unwrap();
}
