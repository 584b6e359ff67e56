//! What must move together, and what stays on mockall under `--partial`.
//!
//! Before a pass edits a piece of code, it claims it for the parts of the suite that it involves. If one of those
//! stays, so does the code, and so must its other parts.

use std::collections::{BTreeMap, BTreeSet};

use crate::project::PackageId;
use crate::source::{Place, Span};
use crate::survey::names::MockId;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Part {
    Mock(MockId),
    /// A sequence that only one function's expectations use, by its variable.
    Sequence(Place),
    /// A package's other sequences, which cannot be told apart.
    Sequences(PackageId),
    /// The predicates that a package makes outside any `with`.
    Predicates(PackageId),
    Package(PackageId),
    /// A mock that another crate declares, or any other code that cannot be followed.
    Unknown,
}

pub struct Claim {
    pub package: PackageId,
    pub place: Place,
    pub span: Span,
    pub parts: Vec<Part>,
    pub stays: bool,
}

/// What stays on mockall. Without `--partial`, nothing does.
#[derive(Default)]
pub struct Kept {
    /// Each with the code that ties it to another, unless it has a problem of its own.
    parts: BTreeMap<Part, Option<Place>>,
    /// The packages in which some code stays.
    packages: BTreeSet<PackageId>,
}

impl Kept {
    pub fn has(&self, part: Part) -> bool {
        self.parts.contains_key(&part)
    }

    pub fn is_in(&self, package: PackageId) -> bool {
        self.packages.contains(&package)
    }

    /// Each mock, with any code that ties it to something else that stays.
    pub fn mocks(&self) -> impl Iterator<Item = (MockId, Option<Place>)> {
        self.parts.iter().filter_map(|(part, tie)| if let Part::Mock(mock) = part { Some((*mock, *tie)) } else { None })
    }

    /// Gives whether any of them is new.
    pub fn add(&mut self, parts: impl IntoIterator<Item = Part>) -> bool {
        let before = self.parts.len();
        parts.into_iter().for_each(|part| _ = self.parts.entry(part).or_default());
        self.parts.len() > before
    }

    /// Adds whatever the claims tie to a part that stays. Gives whether anything was new.
    pub fn spread(&mut self, claims: &[Claim]) -> bool {
        let size = |kept: &Self| kept.parts.len() + kept.packages.len();
        let first = size(self);
        loop {
            let before = size(self);
            for claim in claims {
                if claim.stays || claim.parts.iter().any(|part| self.has(*part)) {
                    self.packages.insert(claim.package);
                    claim.parts.iter().for_each(|part| _ = self.parts.entry(*part).or_insert(Some(claim.place)));
                }
            }
            if size(self) == before {
                return before > first;
            }
        }
    }
}

/// The smallest claim around a place.
pub fn innermost(claims: &[Claim], place: Place) -> Option<&Claim> {
    let around = claims.iter().filter(|claim| claim.place.file == place.file && claim.span.contains(&place.offset));
    around.min_by_key(|claim| claim.span.len())
}
