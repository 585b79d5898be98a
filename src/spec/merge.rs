//! Lays one set of options over another. The lists of fields are exhaustive, so the compiler asks
//! for each new option to be added.

use super::Options;

/// Gives a struct of options the method `overlaid`.
macro_rules! overlay {
    ($options:ty: $($field:ident)*) => {
        impl $options {
            /// Each option that `top` sets, and else the one of `self`.
            pub fn overlaid(self, top: Self) -> Self {
                Self { $($field: top.$field.or(self.$field)),* }
            }
        }
    };
}
pub(crate) use overlay;

macro_rules! scopes {
    (entry: $($entry:ident)*; core: $($core:ident)*) => {
        overlay!(Options: $($entry)* $($core)*);

        impl Options {
            /// The keys that each entry of a programmable core's table has for itself.
            pub fn entry_keys() -> Vec<String> {
                vec![$(stringify!($entry).replace('_', "-")),*]
            }

            /// The options that each entry has for itself, and those that are built into the core.
            pub fn split(self) -> (Self, Self) {
                (Self { $($entry: self.$entry,)* ..Self::default() }, Self { $($core: self.$core,)* ..Self::default() })
            }
        }
    };
}

scopes! {
    entry: n k crc crc_init crc_xor construction design_ebn0 frozen nr a e rate_matching rnti other_rntis
        list graphs iterations budget kicks kick_iterations min_confidence;
    core: systematic bit_order engine paths path_pes leaf forks searches
        quant llr_scale gain offset_r offset_l crc_tests confidence pes stop
}
