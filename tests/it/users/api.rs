//! The public Rust interface.

use super::support::{assert_refused, noisy_frames};
use crate::Core;

#[test]
fn real_and_quantised_llrs_decode_alike() {
    let settings = "n = 64\nk = 24\nlist = 4\nquant = '6.1'\nllr-scale = 0.7";
    let core = Core::from_toml(settings).unwrap();
    let (mut real, mut quantised) = (core.model(), core.model());
    for (_, llrs) in noisy_frames(settings, 0.9, 50) {
        let steps = core.quantise(&llrs).unwrap();
        assert_eq!(real.decode(&llrs).unwrap(), quantised.decode_quantised(&steps).unwrap());
    }
}

#[test]
fn bad_arguments_are_errors() {
    let core = Core::from_toml("n = 8\ncrc = 'none'").unwrap();
    assert_refused(Core::from_toml("n = 9"), &["power of two"]);
    assert_refused(Core::from_file("missing.toml"), &["missing.toml"]);
    assert_refused(core.encode(&[0; 5]), &["5 bits", "takes 4"]);
    assert_refused(core.encode(b"0101"), &["bit 0 is 48"]);
    assert_refused(core.quantise(&[0.0, f32::NAN]), &["LLR 1 is NaN"]);
    assert_refused(core.model().decode(&[f32::NAN; 8]), &["LLR 0 is NaN"]);
    assert_refused(core.model().decode_quantised(&[0; 7]), &["7 LLRs", "takes 8"]);
}
