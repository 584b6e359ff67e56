//! The findings of a run, and what it did to each package.

use std::collections::BTreeMap;
use std::path::Path;

use super::{Finding, Location};
use crate::project::PackageId;

/// What the summary counts.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Counted {
    Mock,
    Expectation,
    Context,
    Checkpoint,
    Double,
}

impl Counted {
    fn noun(self) -> &'static str {
        match self {
            Self::Mock => "mock",
            Self::Expectation => "expectation",
            Self::Context => "static context",
            Self::Checkpoint => "checkpoint",
            Self::Double => "doubled import",
        }
    }
}

#[derive(Default)]
pub struct Report {
    pub findings: Vec<Finding>,
    pub counts: BTreeMap<(PackageId, Counted), usize>,
}

impl Report {
    /// Prints each finding once. `label` is what a problem is called.
    pub fn print_findings(&self, root: &Path, label: &str) {
        for Finding { location: Location { path, line, .. }, message, advice, .. } in self.distinct() {
            let path = path.strip_prefix(root).unwrap_or(path).display();
            match advice {
                Some(advice) => eprintln!("{label}: {path}:{line}: {message}\n    help: {advice}"),
                None => eprintln!("note: {path}:{line}: {message}"),
            }
        }
    }

    pub fn problems(&self, package: PackageId) -> usize {
        self.distinct().into_iter().filter(|own| own.location.package == package && own.is_problem()).count()
    }

    /// Such as `2 mocks, 1 expectation, 3 files changed`.
    pub fn totals(&self, package: PackageId, files: usize) -> String {
        let counts = self.counts.iter().filter(|((owner, _), _)| *owner == package);
        let parts = counts.map(|((_, kind), count)| counted(*count, kind.noun()));
        parts.chain([format!("{} changed", counted(files, "file"))]).collect::<Vec<_>>().join(", ")
    }

    fn distinct(&self) -> Vec<&Finding> {
        let mut findings: Vec<_> = self.findings.iter().collect();
        findings.sort();
        findings.dedup_by_key(|finding| (&finding.location, &finding.message));
        findings
    }
}

pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
