//! The findings of a run, and what it did to each package.

use std::collections::{BTreeMap, BTreeSet};

use super::Finding;
use crate::project::changes::Change;
use crate::project::{PackageId, Workspace};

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
    pub fn blocks(&self, package: PackageId) -> bool {
        self.problems(package) > 0
    }

    fn problems(&self, package: PackageId) -> usize {
        let problems = self.findings.iter().filter(|finding| finding.package == package && finding.advice.is_some());
        problems.collect::<BTreeSet<_>>().len()
    }

    /// Prints the findings, and then a line for each package.
    pub fn print(
        &self,
        workspace: &Workspace,
        packages: &BTreeSet<PackageId>,
        ready: &BTreeSet<PackageId>,
        changes: &[Change],
        is_dry_run: bool,
    ) {
        for Finding { path, line, message, advice, .. } in self.findings.iter().collect::<BTreeSet<_>>() {
            let path = path.strip_prefix(&workspace.root).unwrap_or(path).display();
            match advice {
                Some(advice) => eprintln!("error: {path}:{line}: {message}\n    help: {advice}"),
                None => eprintln!("note: {path}:{line}: {message}"),
            }
        }
        for &package in packages {
            let name = &workspace.packages[package].name;
            if ready.contains(&package) {
                let files = changes.iter().filter(|change| workspace.owner(&change.path) == Some(package)).count();
                let counts = self.counts.iter().filter(|((owner, _), _)| *owner == package);
                let mut parts: Vec<_> = counts.map(|((_, kind), count)| counted(*count, kind.noun())).collect();
                parts.push(format!("{} changed", counted(files, "file")));
                eprintln!("{} {name}: {}", if is_dry_run { "Would migrate" } else { "Migrated" }, parts.join(", "));
            } else if self.blocks(package) {
                let problems = counted(self.problems(package), "error");
                eprintln!("Left {name} unchanged: fix the {problems} above, and run this again");
            } else {
                eprintln!("Left {name} unchanged: it shares mocks with a package that cannot move yet");
            }
        }
        if !is_dry_run && !ready.is_empty() {
            eprintln!("Read the diff, then run `cargo fmt` and `cargo test`.");
        }
    }
}

fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
