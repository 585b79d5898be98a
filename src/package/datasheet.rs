//! The context of `templates/package`: the datasheet, and a table's register map for people and for C.

use super::{FalseAlarms, Folder};
use crate::hardware::registers::{self, Refusal};
use crate::hardware::sideband::Part;
use crate::hardware::timing::{Bounds, CodeTiming};
use crate::rtl::{Shape, render, shaped};
use crate::spec::{Spec, plural};

struct Context<'a> {
    shape: Shape<'a>,
}
shaped!(Context);

pub fn add(shape: Shape, folder: &mut Folder) {
    let p = &Context { shape };
    folder.add("README.md", render!(p: Context, "package/datasheet.md"));
    if p.programmable() {
        folder.add("registers.md", render!(p: Context, "package/registers.md"));
        folder.add(format!("include/{}.h", p.name), render!(p: Context, "package/header.h"));
    }
}

impl<'a> Context<'a> {
    /// The entries of a table after a reset, or the one code of a fixed core.
    fn entries(&self) -> Vec<Option<&'a Spec>> {
        self.core
            .table()
            .map_or(vec![Some(self.spec)], |table| table.entries().iter().map(Option::as_ref).collect())
    }

    fn bounds(&self, spec: &Spec) -> Bounds {
        Bounds::new(self.core, spec)
    }

    fn loading_cycles(&self, spec: &Spec) -> u64 {
        CodeTiming::new(self.core, spec).loading_cycles()
    }

    /// The bound under load for any mix of the preloaded codes.
    fn loaded_bound(&self) -> Option<u64> {
        self.core.codes().into_iter().map(|spec| self.bounds(spec).loaded).max()
    }

    /// How far the scale of the LLRs may be off, with gain control.
    fn safe_range(&self) -> String {
        // Inputs clip once an LLR of about 5 no longer fits.
        let most = (f32::from(self.spec.input_max()) / self.spec.quant().unit() / 5.0).floor().max(1.0);
        format!(
            "Keep the scale between 0.5 and {most} times the true one: below that rounding costs frames, and above it the input clips."
        )
    }

    /// The width and polynomial of a code's CRC.
    fn crc(&self, spec: &Spec) -> String {
        match spec.origin().crc() {
            crc if crc.bits() == 0 => "None".into(),
            crc => format!("{}, 0x{:X}", plural(crc.bits(), "bit"), crc.polynomial()),
        }
    }
}
