//! The FuseSoC description of the core.

use askama::Template;

use super::params::Params;
use super::{FILE_LIST, Folder};

#[derive(Template)]
#[template(path = "fusesoc.core", escape = "none")]
struct CoreFile<'a> {
    name: &'a str,
    rtl: Vec<&'a str>,
}

/// Adds the core file to a folder that already holds everything else.
pub fn add(p: &Params, folder: &mut Folder) {
    let lists = folder.files().filter(|&(path, _)| path == FILE_LIST);
    let text =
        super::text(&CoreFile { name: p.name, rtl: lists.flat_map(|(_, list)| list.lines()).collect() });
    folder.add(format!("{}.core", p.name), text);
}
