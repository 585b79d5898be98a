//! The folder of an exploration: a TOML file for each design, and a picture of the trade-off.

use std::fs;
use std::path::Path;

use super::confirm::Confirmed;
use super::report::Design;
use crate::error::{Error, Result};
use crate::package::Folder;

/// It differs from a generated core's, so that neither removes the other's files.
const MANIFEST: &str = ".polargen-designs";
const NEAREST: &str = "nearest.toml";
pub const PICTURE: &str = "trade-off.svg";

fn numbered(number: usize) -> String {
    format!("{number}.toml")
}

/// Makes the folder, unless a user's file is where one of so many `designs` would go.
pub fn prepare(root: &Path, designs: usize) -> Result<()> {
    let mut folder = Folder::listed_in(MANIFEST);
    let names = (1..=designs).map(numbered).chain([NEAREST.into(), PICTURE.into()]);
    names.for_each(|name| folder.add(name, String::new()));
    folder.check(root)?;
    fs::create_dir_all(root).map_err(|why| Error::write(root, why))
}

/// Replaces the files of any earlier exploration, and sets each design's `config`. It gives warnings of edited files.
pub fn write(
    root: &Path,
    designs: &mut [Design],
    cores: &[Confirmed],
    picture: String,
) -> Result<Vec<String>> {
    let mut folder = Folder::listed_in(MANIFEST);
    for (number, (design, core)) in (1..).zip(designs.iter_mut().zip(cores)) {
        let name = if design.fits { numbered(number) } else { NEAREST.into() };
        let Design { options, ebn0_db, block_errors, frames, .. } = &design;
        let header = format!(
            "# polargen explore found this core: {options}\n\
             # It lost {block_errors} of {frames} frames at Eb/N0 = {ebn0_db} dB.\n\
             # Generate it with: polargen --config {name} --out DIR\n"
        );
        folder.add(&name, header + &core.config.body()?);
        design.config = Some(root.join(name).to_string_lossy().into());
    }
    folder.add(PICTURE, picture);
    folder.write(root)
}
