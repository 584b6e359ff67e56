//! The impls behind a mock that extends `Display`, `Hash` or a comparison. A mock equals its clones and no other, and
//! an older mock is less than a newer one.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};

use super::handle::Handle;

impl fmt::Display for Handle {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.double.given_name().unwrap_or_else(|| self.double.info.name.to_owned()))
    }
}

impl PartialEq for Handle {
    fn eq(&self, other: &Self) -> bool {
        self.double.serial == other.double.serial
    }
}

impl Eq for Handle {}

impl PartialOrd for Handle {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for Handle {
    fn cmp(&self, other: &Self) -> Ordering {
        self.double.serial.cmp(&other.double.serial)
    }
}

impl Hash for Handle {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.double.serial.hash(state);
    }
}
