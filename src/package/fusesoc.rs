//! The FuseSoC description of the core.

use askama::Template;

use super::Folder;

#[derive(Template)]
#[template(path = "package/fusesoc.core", escape = "none")]
struct CoreFile<'a> {
    name: &'a str,
    rtl: &'a [String],
}

pub fn add(name: &str, rtl: &[String], folder: &mut Folder) {
    folder.add(format!("{name}.core"), super::text(&CoreFile { name, rtl }));
}
