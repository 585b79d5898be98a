//! The generated `constraints/` folder.

use super::Folder;
use super::params::Params;

/// `files` are the RTL files, relative to the generated folder.
pub fn add(p: &Params, files: &[String], folder: &mut Folder) {
    macro_rules! add {
        ($name:expr, $template:literal) => {{
            #[derive(askama::Template)]
            #[template(path = $template, escape = "none")]
            #[allow(dead_code, reason = "only the scripts list the files")]
            struct Filled<'a> {
                p: &'a Params<'a>,
                files: &'a [String],
            }
            folder.add(format!("constraints/{}", $name), super::text(&Filled { p, files }));
        }};
    }
    add!(format_args!("{}.sdc", p.name), "../constraints/core.sdc");
    add!(format_args!("{}.xdc", p.name), "../constraints/core.xdc");
    add!(format_args!("{}.lpf", p.name), "../constraints/core.lpf");
    add!("yosys.ys", "../constraints/yosys.ys");
    add!("vivado.tcl", "../constraints/vivado.tcl");
    add!("quartus.tcl", "../constraints/quartus.tcl");
}
