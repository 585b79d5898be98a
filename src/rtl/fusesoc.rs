//! The FuseSoC description of the core.

use super::Folder;
use super::params::Params;

/// Adds the core file to a folder that already holds everything else.
pub fn add(_p: &Params, _folder: &mut Folder) {}
