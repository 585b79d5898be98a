//! A standard-cell library, from one or more Liberty files.

mod cell;
mod merge;
mod syntax;
#[cfg(test)]
pub mod tests;

use std::collections::BTreeMap;
use std::fs::File;
use std::io::{self, BufRead, BufReader, Read};
use std::path::{Path, PathBuf};

use flate2::bufread::MultiGzDecoder;
use itertools::Itertools;
use wildmatch::WildMatch;

use self::cell::Cell;
use self::syntax::Group;
use crate::error::{Error, Result, refuse};

/// What a buffer may drive, in inputs of the smallest NAND.
pub const BUFFER_DRIVE: f64 = 22.0;
const MOST_BYTES: u64 = 1 << 30;
/// A buffer that is this many times slower than the one chosen for buffer trees is barred. It is a delay or
/// hold cell, or too weak.
const SLOW_BUFFER: f64 = 2.0;

/// One Liberty file.
pub struct Source {
    pub path: PathBuf,
    pub text: String,
}

impl Source {
    /// The file may be compressed with gzip, whatever its name.
    pub fn read(path: &Path) -> Result<Self> {
        let read = || -> io::Result<Vec<u8>> {
            let mut file = BufReader::new(File::open(path)?);
            let mut reader: Box<dyn BufRead> = if file.fill_buf()?.starts_with(&[0x1f, 0x8b]) {
                Box::new(BufReader::new(MultiGzDecoder::new(file)))
            } else {
                Box::new(file)
            };
            if reader.fill_buf()?.contains(&0) {
                return Err(io::Error::other("it is binary; give --liberty a text file, plain or in gzip"));
            }
            let mut bytes = Vec::new();
            if reader.take(MOST_BYTES).read_to_end(&mut bytes)? as u64 == MOST_BYTES {
                return Err(io::Error::other(
                    "it holds 1 GiB or more; give --liberty the library's NLDM file",
                ));
            }
            Ok(bytes)
        };
        let bytes = read().map_err(|error| Error::read(path, error))?;
        Ok(Self { path: path.into(), text: syntax::quote_expressions(&String::from_utf8_lossy(&bytes)) })
    }

    fn parse(&self) -> Result<Group<'_>> {
        Group::library(&self.text).map_err(|fault| {
            Error::Input(format!(
                "--liberty {}: {fault}; give a Liberty text file of standard cells, such as NAND gates and flip-flops",
                self.path.display()
            ))
        })
    }
}

#[derive(Clone, Debug)]
pub struct Library {
    /// All cells, the unusable ones too.
    pub cells: BTreeMap<String, Cell>,
    /// The area of the smallest two-input NAND, barred or not: one gate equivalent.
    pub nand_area: f64,
    nand_capacitance: Option<f64>,
    /// The cell of the buffer trees.
    pub buffer: String,
    /// Liberty text with the cells that mapping may use.
    pub usable: String,
}

impl Library {
    /// Takes one or more files. `dont_use` holds patterns of cell names, with `*` and `?`.
    pub fn new(sources: &[Source], dont_use: &[String]) -> Result<Self> {
        let files: Vec<Group> = sources.iter().map(Source::parse).try_collect()?;
        let mut cells = cells_of(sources, &files)?;
        let lack = |what: &str, advice: &str| {
            let paths = sources.iter().map(|source| source.path.display()).join(", ");
            Error::Input(format!("--liberty {paths}: no usable {what} with an area; {advice}"))
        };
        let advice = "give a --liberty for each file of the library";
        check_kinds(&cells).map_err(|what| lack(what, advice))?;
        let (_, nand) = usable(&cells, Cell::is_nand)
            .min_by(|a, b| a.1.area.total_cmp(&b.1.area))
            .expect("the kinds were checked");
        let (nand_area, nand_capacitance) = (nand.area, nand.capacitances.get(&nand.inputs[0]).copied());
        for pattern in dont_use {
            let matcher = WildMatch::new(pattern);
            cells.iter_mut().for_each(|(name, cell)| cell.usable &= !matcher.matches(name));
            if let Err(what) = check_kinds(&cells) {
                refuse!("--dont-use {pattern}: it leaves no {what}; use a narrower pattern");
            }
        }
        let buffer = choose_buffer(&mut cells, BUFFER_DRIVE * nand_capacitance.unwrap_or(0.0));
        let usable = merge::merged(&files, |name| cells[name].usable);
        Ok(Self { cells, nand_area, nand_capacitance, buffer, usable })
    }

    pub fn has_match(&self, pattern: &str) -> bool {
        let matcher = WildMatch::new(pattern);
        self.cells.keys().any(|name| matcher.matches(name))
    }

    /// The capacitance of a pin, in inputs of the smallest NAND; 1 if the library does not say.
    pub fn load(&self, cell: &str, pin: &str) -> f64 {
        self.cells[cell]
            .capacitances
            .get(pin)
            .zip(self.nand_capacitance)
            .map_or(1.0, |(pin, nand)| pin / nand)
    }
}

fn cells_of(sources: &[Source], files: &[Group]) -> Result<BTreeMap<String, Cell>> {
    let units = |file: &Group| {
        let plain =
            |word: &&str| word.parse::<f64>().map_or(word.to_lowercase(), |number| number.to_string());
        ["time_unit", "capacitive_load_unit"]
            .map(|key| file.values(key).iter().map(plain).join(""))
            .join(" and ")
    };
    let mut cells = BTreeMap::new();
    for (source, file) in sources.iter().zip(files) {
        let (path, own, first) = (source.path.display(), units(file), units(&files[0]));
        if own != first {
            refuse!(
                "--liberty {path}: its units are {own}, and the first file's {first}; give files of one library"
            );
        }
        for cell in file.children("cell") {
            if cells.insert(cell.name().into(), Cell::new(cell, file)).is_some() {
                refuse!(
                    "--liberty {path}: cell {} comes twice; give each file once, for one corner",
                    cell.name()
                );
            }
        }
    }
    Ok(cells)
}

fn usable(cells: &BTreeMap<String, Cell>, kind: fn(&Cell) -> bool) -> impl Iterator<Item = (&String, &Cell)> {
    cells.iter().filter(move |(_, cell)| cell.usable && cell.area > 0.0 && kind(cell))
}

/// Checks that the library has every kind of cell that mapping needs. The error names a missing kind.
fn check_kinds(cells: &BTreeMap<String, Cell>) -> std::result::Result<(), &'static str> {
    let need = |what, kind| usable(cells, kind).next().map(drop).ok_or(what);
    need("two-input NAND", Cell::is_nand)?;
    need("inverter", Cell::is_inverter)?;
    need("buffer", Cell::is_buffer)?;
    need("flip-flop", |cell| cell.flip_flop)
}

/// Gives the buffer with the least area × delay² into `load`, and bars the slow ones, as ABC
/// would take whichever is smallest.
fn choose_buffer(cells: &mut BTreeMap<String, Cell>, load: f64) -> String {
    let cost = |cell: &Cell| cell.area * cell.delay(load).powi(2);
    let (name, best) = usable(cells, Cell::is_buffer)
        .min_by(|(_, a), (_, b)| cost(a).total_cmp(&cost(b)).then(a.area.total_cmp(&b.area)))
        .expect("the kinds were checked");
    let (name, most) = (name.clone(), SLOW_BUFFER * best.delay(load).abs());
    for cell in cells.values_mut().filter(|cell| cell.is_buffer() && cell.delay(load) > most) {
        cell.usable = false;
    }
    name
}
