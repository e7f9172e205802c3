//! The one error type, which names the file, the line and the cause.

use std::fmt::Display;
use std::io;

/// Why reading, training or writing failed.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The system refused to read or write a file.
    #[error("{file}: {source}")]
    Io { file: String, source: io::Error },
    /// One line of a file is wrong.
    #[error("{file}:{line}: {cause}")]
    Line { file: String, line: usize, cause: String },
    /// A file is wrong as a whole.
    #[error("{file}: {cause}")]
    File { file: String, cause: String },
    /// A failure that belongs to no one file.
    #[error("{0}")]
    Other(String),
}

pub type Result<T, E = Error> = std::result::Result<T, E>;

impl Error {
    #[doc(hidden)]
    pub fn io(file: impl Display, source: io::Error) -> Self {
        Self::Io { file: file.to_string(), source }
    }

    #[doc(hidden)]
    pub fn line(file: impl Display, line: usize, cause: impl Display) -> Self {
        Self::Line { file: file.to_string(), line, cause: cause.to_string() }
    }

    #[doc(hidden)]
    pub fn file(file: impl Display, cause: impl Display) -> Self {
        Self::File { file: file.to_string(), cause: cause.to_string() }
    }

    /// Whether the program reading our output has gone away.
    pub fn is_closed_pipe(&self) -> bool {
        matches!(self, Self::Io { source, .. } if source.kind() == io::ErrorKind::BrokenPipe)
    }
}
