//! The one error type, whose variants match the exit statuses of the command line.

use std::io;
use std::path::Path;

/// Why a job could not be done.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An option or a file is wrong. The message names it and the remedy.
    #[error("{0}")]
    Input(String),
    /// An external tool is missing or failed, or a check found a mismatch.
    #[error("{0}")]
    Tool(String),
    /// Output could not be written.
    #[error("cannot write {target}: {source}")]
    Write {
        /// The file or stream.
        target: String,
        /// The operating system's reason.
        source: io::Error,
    },
    /// The caller asked a long job to stop.
    #[error("the job was stopped before it was done")]
    Stopped,
}

/// A result whose error is [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;

impl Error {
    pub(crate) fn read(path: &Path, source: io::Error) -> Self {
        Self::Input(format!("cannot read {}: {source}", path.display()))
    }

    pub(crate) fn write(path: &Path, source: io::Error) -> Self {
        Self::Write { target: path.display().to_string(), source }
    }

    pub(crate) fn stdout(source: io::Error) -> Self {
        Self::Write { target: "standard output".into(), source }
    }
}

/// Returns an [`Error::Input`] with a formatted message.
macro_rules! refuse {
    ($($message:tt)*) => {
        return Err($crate::error::Error::Input(format!($($message)*)))
    };
}
pub(crate) use refuse;
