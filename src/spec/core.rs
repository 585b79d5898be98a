//! A decoder together with the choices that only its Verilog has.

use super::{CoreOptions, Shuffler, Spec};
use crate::error::{Result, refuse};

const MAX_NAME_LENGTH: usize = 64;
const MAX_OUTPUT_BYTES: usize = 512;
/// The reserved words of IEEE 1800-2017, which include those of Verilog-2005.
const KEYWORDS: &str = include_str!("../../data/verilog_keywords.txt");

/// Everything that decides the generated folder.
#[derive(Clone, Debug, PartialEq)]
pub struct CoreSpec {
    spec: Spec,
    name: String,
    lanes: usize,
    output_bytes: usize,
    tag_bits: usize,
    shuffler: Shuffler,
}

impl CoreSpec {
    pub fn new(spec: Spec, options: &CoreOptions) -> Result<Self> {
        let (length, stages) = (spec.code().length(), spec.code().stages());
        let name = options.name.clone().unwrap_or_else(|| "polar_bpl".into());
        check_name(&name)?;
        // A frame loads in the time of two iterations.
        let lanes = options.lanes.unwrap_or(length >> (2 * (stages - 1)).ilog2());
        if !lanes.is_power_of_two() || lanes > length {
            refuse!("--lanes {lanes}: use a power of two from 1 to N = {length}");
        }
        let output_bytes = options.output_bytes.unwrap_or(lanes.div_ceil(8));
        if !(1..=MAX_OUTPUT_BYTES).contains(&output_bytes) {
            refuse!("--output-bytes {output_bytes}: use 1 to {MAX_OUTPUT_BYTES}");
        }
        let tag_bits = options.tag_bits.unwrap_or(8);
        if !(1..=64).contains(&tag_bits) {
            refuse!("--tag-bits {tag_bits}: use 1 to 64");
        }
        Ok(Self {
            spec,
            name,
            lanes,
            output_bytes,
            tag_bits,
            shuffler: options.shuffler.unwrap_or(Shuffler::Pgu),
        })
    }

    /// Options that give this core again.
    pub fn options(&self) -> CoreOptions {
        CoreOptions {
            name: Some(self.name.clone()),
            lanes: Some(self.lanes),
            output_bytes: Some(self.output_bytes),
            tag_bits: Some(self.tag_bits),
            shuffler: Some(self.shuffler),
        }
    }

    pub fn spec(&self) -> &Spec {
        &self.spec
    }

    /// A Verilog identifier.
    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn lanes(&self) -> usize {
        self.lanes
    }

    /// The bits that one LLR takes on the input stream.
    pub fn lane_bits(&self) -> usize {
        self.spec.quant().bits().next_multiple_of(8)
    }

    pub fn input_beats(&self) -> usize {
        self.spec.chain().transmitted_bits().div_ceil(self.lanes)
    }

    /// The width of `m_axis_tdata`.
    pub fn output_bits(&self) -> usize {
        8 * self.output_bytes
    }

    pub fn output_beats(&self) -> usize {
        self.spec.chain().payload_bits().div_ceil(self.output_bits())
    }

    pub fn tag_bits(&self) -> usize {
        self.tag_bits
    }

    pub fn shuffler(&self) -> Shuffler {
        self.shuffler
    }
}

fn check_name(name: &str) -> Result<()> {
    let well_formed = name.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
        && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
    if !well_formed || name.len() > MAX_NAME_LENGTH {
        refuse!(
            "--name {name:?} is no Verilog identifier; use up to {MAX_NAME_LENGTH} letters, digits and underscores, with no digit first"
        );
    }
    if KEYWORDS.split_whitespace().any(|word| word == name) {
        refuse!("--name {name} is a reserved word of Verilog or SystemVerilog; try {name}_decoder");
    }
    Ok(())
}
