//! Problems and notes, each at a line of the user's code.

use std::path::PathBuf;

use crate::project::PackageId;
use crate::source::Place;

/// A line of a package's source.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Location {
    pub package: PackageId,
    pub path: PathBuf,
    pub line: usize,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Finding {
    pub location: Location,
    pub message: String,
    /// What to do about it. A finding with advice is a problem, and holds code back. The rest are notes.
    pub advice: Option<String>,
    /// Where it is, unless its file was not parsed.
    pub place: Option<Place>,
}

impl Finding {
    pub fn note(location: Location, message: impl Into<String>) -> Self {
        Self { location, message: message.into(), advice: None, place: None }
    }

    pub fn problem(location: Location, message: impl Into<String>, advice: impl Into<String>) -> Self {
        Self { advice: Some(advice.into()), ..Self::note(location, message) }
    }

    pub fn is_problem(&self) -> bool {
        self.advice.is_some()
    }
}
