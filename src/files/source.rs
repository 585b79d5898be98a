//! Tells from its first bytes what kind of file holds the numbers.

use super::binary::{Array, Matrix};
use super::input::Input;
use super::{json, matlab};
use crate::error::Result;

#[derive(Clone, Copy, Debug, PartialEq, Eq, derive_more::Display)]
pub(super) enum Container {
    #[display(".npy")]
    Npy,
    #[display(".mat")]
    Mat,
}

/// The first bytes of each kind of file. A kind that polargen cannot read has its error message.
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
}

pub(super) enum Source {
    Text(Input),
    Npy(Array),
    Mat(Matrix),
}

impl Source {
    pub fn open(mut input: Input) -> Result<Self> {
        match Container::of(&mut input)? {
            Some(Container::Npy) => return Array::npy(input).map(Self::Npy),
            Some(Container::Mat) => return matlab::read(input).map(Self::Mat),
            None => {}
        }
        if matlab::is_version_4(&mut input)? {
            return Err(input
                .name
                .error("this MAT-file is of version 4; save it again with the option '-v7'"));
        }
        json::text(input).map(Self::Text)
    }
}
