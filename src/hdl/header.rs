//! Copies into a module those constants and functions of a shared header that it uses.

use std::collections::HashSet;

use itertools::Itertools;

use super::declaration::{Declaration, Kind, Outline};
use super::token::names;

/// Adds to `used` the names that the used declarations mention. Each mentions only those before it.
fn close<'a>(mut used: HashSet<&'a str>, shared: &'a [Declaration]) -> HashSet<&'a str> {
    for declaration in shared.iter().rev() {
        if used.contains(declaration.name.as_str()) {
            used.extend(declaration.range.iter().chain([&declaration.value]).flat_map(|text| names(text)));
        }
    }
    used
}

/// `source` with the declarations that it needs of `shared`. Verilog-2005 has no localparam before the
/// ports, so a constant in the width of a port becomes a parameter, which no instance overrides.
pub fn include(source: &str, shared: &[Declaration]) -> Result<String, String> {
    let outline = Outline::of(source)?;
    let name_end = outline.name.end;
    let in_ports = close(names(&source[name_end..outline.body]).collect(), shared);
    let used = close(names(&source[name_end..]).collect(), shared);
    let (parameters, locals): (Vec<_>, Vec<_>) = shared
        .iter()
        .filter(|declaration| used.contains(declaration.name.as_str()))
        .partition(|declaration| in_ports.contains(declaration.name.as_str()));

    let mut text = source.to_string();
    let locals = locals.iter().map(|local| written(local, "  ", "localparam", ";")).join("");
    let opens_with_constants = outline.constants_end > outline.body;
    text.insert_str(outline.body, &(locals + if opens_with_constants { "" } else { "\n" }));
    let has_parameters = source[name_end..].starts_with(" #(");
    let mut lines = parameters.iter().enumerate().map(|(index, parameter)| {
        let is_last = index + 1 == parameters.len() && !has_parameters;
        written(parameter, "    ", "parameter", if is_last { "" } else { "," })
    });
    if has_parameters {
        text.insert_str(name_end + " #(".len(), &lines.join(""));
    } else if !parameters.is_empty() {
        text.insert_str(name_end, &format!(" #({}\n)", lines.join("")));
    }
    // Options that are off leave gaps.
    let lines = text.lines().map(str::trim_end).coalesce(|above, line| {
        let is_gap = line.is_empty() && (above.is_empty() || above == ");" || above.ends_with('('));
        if is_gap { Ok(above) } else { Err((above, line)) }
    });
    Ok(lines.collect_vec().join("\n").trim().into())
}

/// A declaration on lines of its own, each after a line break.
fn written(declaration: &Declaration, indent: &str, keyword: &str, ending: &str) -> String {
    let Declaration { name, value, heading, .. } = declaration;
    let heading = heading.iter().map(|line| format!("\n{indent}{line}")).join("");
    if declaration.kind == Kind::Function {
        return format!("\n{heading}\n{indent}{}\n", value.replace('\n', &format!("\n{indent}")));
    }
    let (range, comment) = (declaration.bracketed_range(), declaration.trailing_comment());
    format!("{heading}\n{indent}{keyword} {range}{name} = {value}{ending}{comment}")
}
