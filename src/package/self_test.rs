//! The generated `self_test/` folder: the host's script, and the flows for Verilator and an ECP5.

use super::Folder;
use crate::core::CoreSpec;
use crate::hdl::render;
use crate::self_test::{LEVEL_FRACTION, id};

/// The same for every core, which `link.json` describes.
const HOST: &str = include_str!("../../sim/self_test/host.py");
const BOARD: &str = include_str!("../../sim/self_test/board.cpp");

pub fn add(p: &CoreSpec, folder: &mut Folder) {
    if !p.has_self_test() {
        return;
    }
    let spec = p.own();
    let link = serde_json::json!({
        "id": id(p),
        "label": format!("{}: self-test", spec.describe()),
        "rate": spec.chain().rate(),
        "units_in_an_llr": spec.frame_shape().steps_in_one * (1 << LEVEL_FRACTION) as f32,
    });
    folder.add("self_test/link.json", format!("{link:#}\n"));
    folder.add("self_test/host.py", HOST.into());
    folder.add("self_test/board.cpp", BOARD.into());
    folder.add("self_test/Makefile", render!(p: CoreSpec, "../sim/self_test/Makefile"));
}
