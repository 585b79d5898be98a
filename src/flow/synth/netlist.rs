//! A hierarchical netlist in Yosys's JSON form.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::error::{Error, Result};

/// How many cells there are of each type.
pub type Counts = BTreeMap<String, u64>;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(untagged)]
pub enum Bit {
    Net(u64),
    Constant(String),
}

#[derive(Debug, Serialize, Deserialize)]
pub struct Port {
    pub direction: String,
    pub bits: Vec<Bit>,
}

#[derive(Debug, Serialize, Deserialize)]
pub struct Instance {
    #[serde(rename = "type")]
    pub kind: String,
    pub connections: BTreeMap<String, Vec<Bit>>,
}

#[derive(Debug, Serialize, Deserialize)]
pub struct Module {
    #[serde(default, skip_serializing)]
    attributes: BTreeMap<String, Value>,
    pub ports: BTreeMap<String, Port>,
    pub cells: BTreeMap<String, Instance>,
}

/// The design's own modules. Any other cell type is a leaf.
#[derive(Debug, Serialize, Deserialize)]
pub struct Netlist {
    pub modules: BTreeMap<String, Module>,
}

impl Netlist {
    pub fn parse(json: &str) -> Result<Self> {
        let mut netlist: Self = serde_json::from_str(json)
            .map_err(|error| Error::Tool(format!("cannot read Yosys's netlist: {error}")))?;
        netlist.modules.retain(|_, module| {
            !["blackbox", "whitebox"].iter().any(|key| module.attributes.contains_key(*key))
        });
        for module in netlist.modules.values_mut() {
            module.cells.retain(|_, cell| cell.kind != "$scopeinfo");
        }
        Ok(netlist)
    }

    /// The instances in a module; a leaf has none.
    pub fn cells<'a>(&'a self, module: &str) -> impl Iterator<Item = (&'a String, &'a Instance)> + use<'a> {
        self.modules.get(module).into_iter().flat_map(|module| &module.cells)
    }
}
