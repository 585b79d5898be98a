//! Several Liberty files as one, with only the usable cells.
//!
//! Yosys 0.23 takes one file for each mapping step, and has no option to bar a cell.

use itertools::Itertools;

use super::syntax::Group;

/// The first library gives the defaults. The rest add their cells and table templates.
pub fn merged(libraries: &[Group], is_usable: impl Fn(&str) -> bool) -> String {
    let mut text = String::from("library (merged) {\n");
    write_attributes(&libraries[0], &mut text);
    let mut cells = String::new();
    for (index, library) in libraries.iter().enumerate() {
        let is_template = |group: &Group| group.kind.ends_with("_template");
        // Two files may give one name to different templates.
        let templates =
            library.groups.iter().filter(|group| is_template(group)).map(Group::name).collect_vec();
        let rename = |group: &Group| {
            let names_a_template = is_template(group) || !group.values("values").is_empty();
            (names_a_template && templates.contains(&group.name()))
                .then(|| format!("file{index}_{}", group.name()))
        };
        for group in &library.groups {
            match group.kind {
                "cell" if is_usable(group.name()) => write(group, &rename, &mut cells),
                "cell" => {}
                _ if index == 0 || is_template(group) => write(group, &rename, &mut text),
                _ => {}
            }
        }
    }
    text + &cells + "}\n"
}

fn write(group: &Group, rename: &impl Fn(&Group) -> Option<String>, text: &mut String) {
    let names = rename(group).unwrap_or_else(|| group.names.join("\", \""));
    let quote = if names.is_empty() { "" } else { "\"" };
    text.extend([group.kind, " (", quote, &names, quote, ") {\n"]);
    write_attributes(group, text);
    // Power tables are most of a library, which ABC reads again for each module.
    for child in group.groups.iter().filter(|child| child.kind != "internal_power") {
        write(child, rename, text);
    }
    text.push_str("}\n");
}

fn write_attributes(group: &Group, text: &mut String) {
    text.extend(group.attributes.iter().flat_map(|attribute| [attribute.text, ";\n"]));
}
