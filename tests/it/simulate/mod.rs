//! The vector kernel, the simulator, the searches and their presets.

mod kernel;
