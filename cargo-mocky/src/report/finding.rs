//! Problems and notes, each at a line of the user's code.

use std::path::PathBuf;

use crate::project::PackageId;

/// A line of a package's source.
pub struct Location {
    pub package: PackageId,
    pub path: PathBuf,
    pub line: usize,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Finding {
    pub package: PackageId,
    pub path: PathBuf,
    pub line: usize,
    pub message: String,
    /// What to write instead. A finding with advice is a problem, and holds its package back. The rest are notes.
    pub advice: Option<String>,
}

impl Finding {
    pub fn note(Location { package, path, line }: Location, message: impl Into<String>) -> Self {
        Self { package, path, line, message: message.into(), advice: None }
    }

    pub fn problem(location: Location, message: impl Into<String>, advice: impl Into<String>) -> Self {
        Self { advice: Some(advice.into()), ..Self::note(location, message) }
    }
}
