//! What Ctrl-C, or a request to terminate, does to the command line.
//!
//! It ends the process, but not while output is being written, and not before its tools are ended
//! and its temporary files removed. Only the command line calls [`install`]: a library leaves
//! signals to its program.

use std::fs;
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, Once, PoisonError, RwLock, RwLockReadGuard};

static WRITING: RwLock<()> = RwLock::new(());
static LEFTOVERS: Mutex<Vec<Leftover>> = Mutex::new(Vec::new());
static DEFERRED: AtomicBool = AtomicBool::new(false);
static RECEIVED: AtomicBool = AtomicBool::new(false);

pub fn install() {
    static INSTALLED: Once = Once::new();
    // Without a handler a signal ends the process at once, which only leaves temporary files.
    INSTALLED.call_once(|| system::keeping_ignored(|| drop(ctrlc::set_handler(handle))));
}

/// From now on the first signal only sets the returned flag, for a job that saves its work and stops.
pub fn defer() -> &'static AtomicBool {
    DEFERRED.store(true, Relaxed);
    install();
    &RECEIVED
}

/// Keeps a signal from ending the process until the guard is dropped. Guards must not nest.
pub fn hold() -> RwLockReadGuard<'static, ()> {
    WRITING.read().unwrap_or_else(PoisonError::into_inner)
}

/// What must not outlive the process. Tools come first, since they write into the folders.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Leftover {
    ProcessGroup(u32),
    File(PathBuf),
    Folder(PathBuf),
}

pub struct Watched(Leftover);

/// Has a signal clear this away, until the guard is dropped.
pub fn watch(leftover: Leftover) -> Watched {
    leftovers().push(leftover.clone());
    Watched(leftover)
}

impl Drop for Watched {
    fn drop(&mut self) {
        leftovers().retain(|leftover| *leftover != self.0);
    }
}

fn leftovers() -> MutexGuard<'static, Vec<Leftover>> {
    LEFTOVERS.lock().unwrap_or_else(PoisonError::into_inner)
}

fn handle() {
    if !RECEIVED.swap(true, Relaxed) && DEFERRED.load(Relaxed) {
        return;
    }
    let _no_more_writing = WRITING.write();
    // While this is held, a job that fails for want of its files cannot get as far as saying so.
    let mut leftovers = leftovers();
    leftovers.sort();
    for leftover in leftovers.iter() {
        match leftover {
            Leftover::ProcessGroup(group) => system::kill_group(*group),
            Leftover::File(file) => drop(fs::remove_file(file)),
            // A dying tool may add a file during the first attempts.
            Leftover::Folder(folder) => _ = (0..3).any(|_| fs::remove_dir_all(folder).is_ok()),
        }
    }
    system::die_interrupted();
    std::process::exit(130);
}

#[cfg(unix)]
mod system {
    use libc::{SIG_DFL, SIG_IGN, SIGHUP, SIGINT, SIGTERM};

    /// ctrlc takes over all three signals, even those that `nohup` or a shell set to be ignored.
    pub fn keeping_ignored(install: impl FnOnce()) {
        let is_ignored = |signal| {
            // SAFETY: zeros are a valid sigaction, and with no new action the call only fills it in.
            unsafe {
                let mut action: libc::sigaction = std::mem::zeroed();
                libc::sigaction(signal, std::ptr::null(), &mut action) == 0 && action.sa_sigaction == SIG_IGN
            }
        };
        let ignored = [SIGHUP, SIGINT, SIGTERM].map(|signal| is_ignored(signal).then_some(signal));
        install();
        for signal in ignored.into_iter().flatten() {
            // SAFETY: this installs no code.
            unsafe { libc::signal(signal, SIG_IGN) };
        }
    }

    pub fn kill_group(group: u32) {
        // SAFETY: the call takes no pointers.
        unsafe { libc::killpg(group as libc::pid_t, libc::SIGKILL) };
    }

    /// A shell leaves a loop only if the signal itself ended the program.
    pub fn die_interrupted() {
        // SAFETY: these install no code, and take no pointers.
        unsafe {
            libc::signal(SIGINT, SIG_DFL);
            libc::raise(SIGINT);
        }
    }
}

#[cfg(not(unix))]
mod system {
    pub fn keeping_ignored(install: impl FnOnce()) {
        install();
    }

    pub fn kill_group(_: u32) {}

    pub fn die_interrupted() {}
}
