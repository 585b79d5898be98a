//! Tells from its first bytes what kind of file holds the numbers.

use super::binary::{Array, Matrix};
use super::input::Input;
use super::{json, matlab};
use crate::error::Result;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Container {
    Npy,
    Mat,
}

/// The first bytes of each kind of file, and for one that cannot be read, what to do.
const SIGNATURES: [(&[u8], std::result::Result<Container, &str>); 7] = [
    (b"\x93NUMPY", Ok(Container::Npy)),
    (b"MATLAB 5.0 MAT-file", Ok(Container::Mat)),
    (b"MATLAB 7.3 MAT-file", Ok(Container::Mat)),
    (b"PK\x03\x04", Err("this is a zip archive, as .npz and .xlsx are; save one array as .npy or CSV")),
    (b"\x1F\x8B\x08", Err("this file is compressed; unpack it with gunzip")),
    (b"Octave-1-", Err("this is Octave's own binary format; save it again with the option '-v7'")),
    (b"\x89HDF\r\n", Err("this is an HDF5 file; save one array as .npy or text")),
];

impl Container {
    /// `None` for text and for raw numbers.
    pub fn of(input: &mut Input) -> Result<Option<Self>> {
        let start = input.look(|seen| {
            SIGNATURES
                .iter()
                .any(|(signature, _)| signature.len() > seen.len() && signature.starts_with(seen))
        })?;
        let found = SIGNATURES.iter().find(|(signature, _)| *signature == start);
        found.map(|(_, kind)| kind.map_err(|why| input.name.error(why))).transpose()
    }

    pub fn extension(self) -> &'static str {
        match self {
            Self::Npy => ".npy",
            Self::Mat => ".mat",
        }
    }
}

pub(super) enum Source {
    Text(Input),
    Npy(Array),
    Mat(Matrix),
}

impl Source {
    pub fn open(mut input: Input) -> Result<Self> {
        Ok(match Container::of(&mut input)? {
            Some(Container::Npy) => Self::Npy(Array::npy(input)?),
            Some(Container::Mat) => Self::Mat(matlab::read(input)?),
            None if matlab::is_version_4(&mut input)? => {
                return Err(input
                    .name
                    .error("this MAT-file is of version 4; save it again with the option '-v7'"));
            }
            None => match (json::is_object(&mut input)?, input.variable.clone()) {
                (true, Some(key)) => Self::Text(json::select(input, &key)?),
                (false, Some(_)) => {
                    let why = "this is no JSON object, and no MAT-file of version 6 or 7; leave out the name after the colon";
                    return Err(input.name.error(why));
                }
                (is_object, None) => {
                    input.name.advice = if is_object { json::ADVICE } else { "" };
                    Self::Text(input)
                }
            },
        })
    }
}
