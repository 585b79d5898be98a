//! The body of the fuzz target in `.fuzz`. The tests run it too, on a few hundred inputs.

use std::sync::LazyLock;

use clap::ValueEnum;

use crate::config::Config;
use crate::files::{self, FileOptions, FrozenForm, Input, LlrFormat, LlrOptions, Payloads};
use crate::results::{counts, record};
use crate::spec::Spec;

static SPEC: LazyLock<Spec> = LazyLock::new(|| {
    Config::parse("n = 8\ncrc = 'none'", "spec").unwrap().core_spec().unwrap().spec().clone()
});

/// Gives a file to one of the readers. The first byte chooses the reader and its options; the rest is the file.
pub fn feed_reader(data: &[u8]) {
    let Some((&choice, bytes)) = data.split_first() else { return };
    let (input, option) = (Input::bytes("file", bytes), usize::from(choice / 7));
    match choice % 7 {
        0 => {
            let hints = FileOptions {
                frozen_form: FrozenForm::value_variants().get(option % 10).copied(),
                frozen_base: (option / 10 % 3).checked_sub(1),
            };
            if let Ok(frozen) = files::frozen_from(input, 8, 3, &hints).map(|set| set.mask) {
                assert_eq!((frozen.len(), frozen.iter().filter(|&&is_frozen| is_frozen).count()), (8, 5));
            }
        }
        1 => assert!(
            files::graphs_from(input, 3, &mut Vec::new())
                .iter()
                .flatten()
                .all(|order| order.stages().len() == 3)
        ),
        2 => {
            let llr_format = LlrFormat::value_variants().get(option % 16).copied();
            let frames = LlrOptions { llr_format, ..LlrOptions::default() }.frames(input, SPEC.frame_shape());
            for llrs in frames.into_iter().flatten().flatten() {
                assert!(llrs.len() == 8 && llrs.iter().all(|llr| llr.is_finite()));
            }
        }
        3 => {
            for bits in Payloads::new(input, 4).into_iter().flatten().flatten() {
                assert!(bits.len() == 4 && bits.iter().all(|&bit| bit <= 1));
            }
        }
        4 => drop(counts::parse(&String::from_utf8_lossy(bytes), "file".as_ref(), &mut Vec::new())),
        5 => drop(record::parse(&String::from_utf8_lossy(bytes), "file".as_ref())),
        _ => drop(Config::parse(&String::from_utf8_lossy(bytes), "file")),
    }
}
