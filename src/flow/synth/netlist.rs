//! A hierarchical netlist in Yosys's JSON form, and its cells counted by unit.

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

/// What lies between the units: buffers and a few gates.
const GLUE: &str = "glue";

/// The unit that an instance, or a path of instances, belongs to. The engine's parts count as units.
pub fn unit_of(path: &str) -> &str {
    match path.strip_prefix("engine/").unwrap_or(path).split_once('/') {
        Some((instance, _)) => instance.rsplit('.').next().unwrap_or(instance),
        None => GLUE,
    }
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

    /// The leaf cells under `top`, by unit.
    pub fn units(&self, top: &str) -> BTreeMap<String, Counts> {
        let mut units = BTreeMap::new();
        self.gather(top, "", &mut BTreeMap::new(), &mut units);
        units
    }

    fn gather<'a>(
        &'a self,
        module: &str,
        prefix: &str,
        known: &mut BTreeMap<&'a str, Counts>,
        units: &mut BTreeMap<String, Counts>,
    ) {
        for (name, cell) in self.modules.get(module).into_iter().flat_map(|module| &module.cells) {
            let path = if self.modules.contains_key(&cell.kind) {
                format!("{prefix}{name}/")
            } else {
                String::new()
            };
            if path == "engine/" {
                self.gather(&cell.kind, &path, known, units);
            } else {
                add(units.entry(unit_of(&path).into()).or_default(), self.leaves(&cell.kind, known));
            }
        }
    }

    fn leaves<'a, 'k>(&'a self, kind: &'a str, known: &'k mut BTreeMap<&'a str, Counts>) -> &'k Counts {
        if !known.contains_key(kind) {
            let mut counts = Counts::new();
            match self.modules.get(kind) {
                Some(module) => {
                    module.cells.values().for_each(|cell| add(&mut counts, self.leaves(&cell.kind, known)))
                }
                None => counts.extend([(kind.into(), 1)]),
            }
            known.insert(kind, counts);
        }
        &known[kind]
    }
}

fn add(sum: &mut Counts, more: &Counts) {
    more.iter().for_each(|(kind, count)| *sum.entry(kind.clone()).or_default() += count);
}
