//! The vector kernel, the simulator, the searches and their presets.

mod benchmark;
mod buffer;
mod channels;
mod explore;
mod kernel;
mod replay;
mod results;
mod run;
mod search;
mod target;

use std::os::unix::process::CommandExt;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use serde_json::Value;

use crate::common::{command, run};

fn number(object: &Value, key: &str) -> f64 {
    object[key].as_f64().unwrap_or_else(|| panic!("no number {key} in {object}"))
}

/// Starts polargen, sends it a signal once `ready` holds, and gives its exit status.
fn interrupt(folder: &Path, args: &str, signal: &str, ready: impl Fn() -> bool) -> Option<i32> {
    let mut program = command(folder, args);
    // A shell has its background jobs ignore SIGINT, and polargen would inherit that.
    // SAFETY: `signal` may be called between fork and exec, and this installs no code.
    unsafe {
        program.pre_exec(|| {
            libc::signal(libc::SIGINT, libc::SIG_DFL);
            Ok(())
        })
    };
    let mut child = program.stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap();
    let deadline = Instant::now() + Duration::from_secs(120);
    while !ready() && Instant::now() < deadline {
        assert_eq!(child.try_wait().unwrap(), None, "it ended before the signal");
        std::thread::sleep(Duration::from_millis(2));
    }
    run(Command::new("sh").args(["-c", &format!("kill -{signal} {}", child.id())]), b"").success();
    child.wait().unwrap().code()
}
