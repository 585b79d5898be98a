//! The context of `templates/package`: the datasheet, and a table's register map for people and for C.

use super::{FalseAlarms, Folder};
use crate::core::registers::{self, Refusal};
use crate::core::sideband::Part;
use crate::core::timing::{Bounds, CodeTiming};
use crate::rtl::{Shape, render, shaped};
use crate::spec::{Spec, plural};

struct Context<'a> {
    shape: Shape<'a>,
}
shaped!(Context);

pub fn add(shape: Shape, folder: &mut Folder) {
    let p = &Context { shape };
    folder.add("README.md", render!(p: Context<'a>, "package/datasheet.md"));
    if p.programmable() {
        folder.add("registers.md", render!(p: Context<'a>, "package/registers.md"));
        folder.add(format!("include/{}.h", p.name), render!(p: Context<'a>, "package/header.h"));
    }
}

impl<'a> Context<'a> {
    /// The entries of a table after a reset, or the one code of a fixed core.
    fn entries(&self) -> Vec<Option<&'a Spec>> {
        self.core
            .table()
            .map_or(vec![Some(self.spec)], |table| table.entries().iter().map(Option::as_ref).collect())
    }

    fn folded_pes(&self) -> Option<usize> {
        self.spec.engine().bpl()?.pes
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

    /// The least and the most that an LLR of 1 may be sent as, for every code that the core starts with.
    fn safe_factors(&self) -> Option<(f64, f64)> {
        let ranges: Vec<_> = self.core.codes().into_iter().map(Spec::safe_scales).collect::<Option<_>>()?;
        let least = ranges.iter().map(|range| *range.start()).reduce(f64::max)?;
        let most = ranges.iter().map(|range| *range.end()).reduce(f64::min)?;
        let unit = f64::from(self.spec.quant().unit());
        Some(((least * unit).ceil(), (most * unit).floor())).filter(|(least, most)| least <= most)
    }

    /// What the datasheet tells users to multiply an LLR by: the core's own factor, if that is safe.
    fn factor(&self) -> f32 {
        let own = self.spec.quant().unit() * self.spec.llr_scale();
        let safe = self.safe_factors().filter(|_| self.gains());
        safe.map_or(own, |(least, most)| own.clamp(least as f32, most as f32))
    }

    /// The width and polynomial of a code's CRC.
    fn crc(&self, spec: &Spec) -> String {
        match spec.origin().crc() {
            crc if crc.bits() == 0 => "None".into(),
            crc => format!("{}, 0x{:X}", plural(crc.bits(), "bit"), crc.polynomial()),
        }
    }
}
