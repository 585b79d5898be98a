//! Refuses users' names that would collide with a name in the generated Verilog or C.

use itertools::Itertools;
use wildmatch::WildMatch;

use super::Folder;
use crate::error::{Result, refuse};

/// Verilator's outermost scope, and the module that `polargen synth` adds to a core's.
const TOOL_NAMES: [&str; 2] = ["TOP", "pe_probe"];
/// Patterns for the keywords of C and C++, and the names of the standard headers that ours include.
const C_NAMES: &str = include_str!("../../data/c_reserved.txt");

/// Refuses a `--name` under which the folder would not compile.
pub(super) fn check_core(name: &str, folder: &Folder) -> Result<()> {
    // Verilator cannot build a top module that has a signal or a parameter of its own name.
    let tops = [name.into(), format!("{name}_encoder"), format!("{name}_self_test")];
    let hides_top = |path: &str, text: &str| {
        let top = tops.iter().find(|top| path == format!("rtl/{top}.v"));
        top.is_some_and(|top| names_signal(text, top))
    };
    let hides_header = |path: &str, text: &str| path.ends_with(".h") && text.contains(&format!("<{name}.h>"));
    let mut files = folder.files();
    if let Some((path, _)) = files.find(|(path, text)| hides_top(path, text) || hides_header(path, text)) {
        refuse!(
            "--name {name} is already the name of a signal, a parameter or a header in {path}; try {name}_decoder"
        );
    }
    if TOOL_NAMES.contains(&name) {
        refuse!("--name {name} is a name that Verilator or `polargen synth` uses; try {name}_decoder");
    }
    Ok(())
}

/// Refuses a name that a C array cannot have beside the `headers` of the core named `core`.
pub fn check_c_array<'a>(name: &str, core: &str, headers: impl IntoIterator<Item = &'a str>) -> Result<()> {
    let is_cores =
        name.starts_with(&format!("{core}_")) || name.starts_with(&format!("{}_", core.to_uppercase()));
    // The tag of a struct or an enum does not collide with a variable.
    let declares = |header: &str| {
        let mut pairs = header.split(is_separator).filter(|word| !word.is_empty()).tuple_windows();
        pairs.any(|(before, word)| word == name && !["struct", "enum"].contains(&before))
    };
    if C_NAMES.split_whitespace().any(|pattern| WildMatch::new(pattern).matches(name))
        || (is_cores && headers.into_iter().any(declares))
    {
        refuse!("--c {name}: C, C++ or the core's headers already use this name; try code_{name}");
    }
    Ok(())
}

/// Whether the Verilog uses `name` other than for a module, an instance or an instance's port.
fn names_signal(verilog: &str, name: &str) -> bool {
    let lines = verilog.lines().filter(|line| !line.trim_start().starts_with(['`', '(']));
    lines.map(|line| line.split("//").next().unwrap_or_default()).any(|code| {
        code.match_indices(name).any(|(start, _)| {
            let (before, after) = (&code[..start], &code[start + name.len()..]);
            let is_whole = (before.is_empty() || before.ends_with(is_separator))
                && !after.starts_with(|c| !is_separator(c));
            is_whole && !before.ends_with('\'') && !after.trim_start().starts_with(['(', '#'])
        })
    })
}

fn is_separator(c: char) -> bool {
    !c.is_ascii_alphanumeric() && c != '_'
}
