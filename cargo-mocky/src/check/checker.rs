//! Building the tests before and after the edits, and telling which errors are new.

use std::collections::BTreeSet;
use std::fs;
use std::path::PathBuf;
use std::time::SystemTime;

use anyhow::Result;

use super::cargo::{Build, Cargo, Diagnostic, Features, TargetId};
use super::lines::LineMap;
use super::rustfmt::Formatter;
use super::unneeded;
use crate::project::changes::Change;
use crate::project::transaction::Transaction;
use crate::project::{PackageId, Workspace};

/// Removing an import can leave another unused, and an error in one crate hides the warnings of the next.
const MOST_ROUNDS: usize = 8;

pub struct Checker<'a> {
    cargo: Cargo<'a>,
    before: Build,
    /// The targets that built with no error.
    sound: BTreeSet<TargetId>,
}

/// What is wrong with a package after the edits.
pub struct Failure {
    pub package: PackageId,
    pub path: PathBuf,
    /// In the old text, or `None` if it is about the whole file.
    pub line: Option<usize>,
    pub message: String,
    pub advice: &'static str,
}

const MEND: &str = "pass `--broken-code` to keep the edits, and mend this by hand";

impl<'a> Checker<'a> {
    /// Builds the packages as they are.
    pub fn new(
        transaction: &mut Transaction,
        workspace: &'a Workspace,
        packages: BTreeSet<PackageId>,
        features: &'a Features,
    ) -> Result<Self> {
        transaction.protect(&workspace.root.join("Cargo.lock"))?;
        let cargo = Cargo { workspace, packages, features };
        let before = cargo.check(transaction, "Building the tests with mockall")?;
        let has_error = |target: &TargetId| {
            before.diagnostics.iter().any(|own| own.is_error && own.target.as_ref() == Some(target))
        };
        let sound =
            before.compiled.iter().map(|(target, _)| target).filter(|target| !has_error(target)).cloned().collect();
        Ok(Self { cargo, before, sound })
    }

    /// Whether any of a package's tests built before.
    pub fn covers(&self, package: PackageId) -> bool {
        self.before
            .compiled
            .iter()
            .any(|(target, is_test)| *is_test && target.0 == package && self.sound.contains(target))
    }

    /// Says what the builds cannot vouch for.
    pub fn warnings(&self) -> Vec<String> {
        let Cargo { workspace, packages, .. } = &self.cargo;
        let mut warnings = Vec::new();
        for &id in packages {
            let package = &workspace.packages[id];
            let errors = || self.before.diagnostics.iter().filter(|own| own.is_error);
            let own_error = errors().find(|error| error.target.as_ref().is_some_and(|(owner, _)| *owner == id));
            let cause = own_error.map(|error| error.message.as_str()).or(self.before.failure.as_deref());
            let cause = cause.and_then(|cause| cause.trim_start_matches("error: ").lines().next());
            warnings.extend(match cause {
                Some(cause) if !self.covers(id) => Some(format!("{} did not build before, so it goes unchecked: {cause}", package.name)),
                Some(cause) if own_error.is_some() => {
                    Some(format!("part of {} did not build before, so that part goes unchecked: {cause}", package.name))
                }
                _ if package.uses_mockall() && !self.before.crates.iter().any(|name| name.starts_with("mockall")) => Some(format!(
                    "these builds leave mockall out, so the mocks of {} go unchecked: pass `--features` or `--all-features`",
                    package.name
                )),
                _ => None,
            });
        }
        warnings
    }

    /// Builds the `changes`, which have been written, and removes from them what has become needless.
    pub fn verify(
        &self,
        transaction: &mut Transaction,
        changes: &mut Vec<Change>,
        formatter: &mut Formatter,
    ) -> Result<Vec<Failure>> {
        if self.sound.is_empty() {
            return Ok(Vec::new());
        }
        self.rerun_build_scripts();
        let mut build = self.cargo.check(transaction, "Building the tests with mocky")?;
        let overwritten = self.overwritten(changes);
        if !overwritten.is_empty() {
            return Ok(overwritten);
        }
        let mut converts = changes.iter().any(unneeded::may_convert_needlessly);
        for _ in 0..MOST_ROUNDS {
            if self.new_errors(&build).any(|error| !unneeded::is_lint(error)) {
                break;
            }
            if converts && self.new_errors(&build).next().is_none() {
                converts = false;
                build.diagnostics.extend(self.conversions(transaction)?);
            }
            let mut tidying = self.tidying(changes, &build, formatter);
            let Some(tidied) = self.try_tidying(transaction, &mut tidying)? else { break };
            for Change { path, before, after } in tidying {
                match changes.iter_mut().find(|change| change.path == path) {
                    Some(change) => change.after = after,
                    None => changes.push(Change { path, before, after }),
                }
            }
            build = tidied;
        }
        Ok(self.failures(changes, &build))
    }

    /// A script may write a checked-in file, and cargo would only run it again at some later change.
    fn rerun_build_scripts(&self) {
        let packages = self.cargo.packages.iter().map(|package| &self.cargo.workspace.packages[*package]);
        for script in packages.flat_map(|package| &package.targets).filter(|target| target.is_custom_build()) {
            // One that cannot be touched is left to cargo.
            _ = fs::File::options()
                .append(true)
                .open(&script.src_path)
                .and_then(|file| file.set_modified(SystemTime::now()));
        }
    }

    fn overwritten(&self, changes: &[Change]) -> Vec<Failure> {
        let differs = |change: &&Change| fs::read_to_string(&change.path).ok().as_ref() != Some(&change.after);
        let failure = |change: &Change| {
            Some(Failure {
                package: self.cargo.workspace.owner(&change.path)?,
                path: change.path.clone(),
                line: None,
                message: "the build writes this file again, which undoes its migration".to_owned(),
                advice: "change what generates it, or declare its mocks with `mock!` in another file",
            })
        };
        changes.iter().filter(differs).filter_map(failure).collect()
    }

    fn conversions(&self, transaction: &Transaction) -> Result<Vec<Diagnostic>> {
        let mut diagnostics = self.cargo.clippy(transaction, unneeded::CONVERSION)?.diagnostics;
        diagnostics.retain(|diagnostic| diagnostic.code == unneeded::CONVERSION);
        Ok(diagnostics)
    }

    /// Changes from the files as they are now, to the same without what is needless.
    fn tidying(&self, changes: &[Change], build: &Build, formatter: &mut Formatter) -> Vec<Change> {
        // An unchanged file may import something only for a changed module inside it.
        let known: BTreeSet<_> = changes.iter().filter_map(|change| change.path.canonicalize().ok()).collect();
        let lints = build.diagnostics.iter().filter(|own| unneeded::is_lint(own) && self.is_checked(own));
        let others: BTreeSet<_> =
            lints.flat_map(|own| &own.marks).map(|mark| &mark.path).filter(|path| !known.contains(*path)).collect();
        let is_source = |path: &&PathBuf| !path.starts_with(&self.cargo.workspace.target_directory);
        let unchanged = others.into_iter().filter(is_source).filter_map(|path| {
            let text = fs::read_to_string(path).ok()?;
            Some(Change { path: path.clone(), before: text.clone(), after: text })
        });
        let tidy = |change: Change| {
            let after = unneeded::remove(&change, &self.before.diagnostics, &build.diagnostics)?;
            let mut whole = Change { path: change.path, before: change.before, after };
            formatter.apply(&mut whole);
            Some(Change { before: change.after, ..whole })
        };
        changes.iter().cloned().chain(unchanged).filter_map(tidy).collect()
    }

    /// Writes and builds a tidying. What one target no longer needs, another may, so it takes back each file that
    /// then has an error. Gives `None` if no file is left.
    fn try_tidying(&self, transaction: &mut Transaction, tidying: &mut Vec<Change>) -> Result<Option<Build>> {
        transaction.write(tidying)?;
        while !tidying.is_empty() {
            let build = self.cargo.check(transaction, "Building the tidied tests")?;
            let errors: Vec<_> = self.new_errors(&build).filter(|error| !unneeded::is_lint(error)).collect();
            if errors.is_empty() {
                return Ok(Some(build));
            }
            let has_error = |change: &Change| {
                let path = change.path.canonicalize().unwrap_or_default();
                errors.iter().flat_map(|error| &error.marks).any(|mark| mark.path == path)
            };
            let is_elsewhere = !tidying.iter().any(has_error);
            let wrong = tidying.extract_if(.., |change| is_elsewhere || has_error(change));
            let undoing: Vec<_> =
                wrong.map(|Change { path, before, after }| Change { path, before: after, after: before }).collect();
            transaction.write(&undoing)?;
        }
        Ok(None)
    }

    fn is_checked(&self, diagnostic: &Diagnostic) -> bool {
        diagnostic
            .target
            .as_ref()
            .is_some_and(|target| self.sound.contains(target) && self.cargo.packages.contains(&target.0))
    }

    fn new_errors<'b>(&self, build: &'b Build) -> impl Iterator<Item = &'b Diagnostic> {
        build.diagnostics.iter().filter(|own| own.is_error && self.is_checked(own))
    }

    fn failures(&self, changes: &[Change], build: &Build) -> Vec<Failure> {
        let located = |error: &Diagnostic| {
            let (package, root) = error.target.clone()?;
            let mark = error.marks.first();
            let change = mark.and_then(|mark| {
                changes.iter().find(|own| own.path.canonicalize().is_ok_and(|path| path == mark.path))
            });
            Some(Failure {
                package,
                path: change.map(|change| &change.path).or(mark.map(|mark| &mark.path)).cloned().unwrap_or(root),
                line: mark.map(|mark| change.map_or(mark.line, |change| LineMap::new(change).origin(mark.line).1)),
                message: quoting("this does not compile once it is migrated", &error.rendered),
                advice: MEND,
            })
        };
        let failures: Vec<_> = self.new_errors(build).filter_map(located).collect();
        let Some(cause) = build.failure.as_ref().filter(|_| failures.is_empty()) else { return failures };

        // No package has an error of its own, so cargo or a dependency stopped those that are missing.
        let missing =
            self.before.compiled.difference(&build.compiled).filter(|(target, _)| self.sound.contains(target));
        let missing: BTreeSet<_> =
            missing.map(|((package, _), _)| *package).filter(|own| self.cargo.packages.contains(own)).collect();
        let is_new =
            |own: &&Diagnostic| own.is_error && self.before.diagnostics.iter().all(|old| old.rendered != own.rendered);
        let cause = build.diagnostics.iter().find(is_new).map_or(cause, |error| &error.rendered);
        let failure = |package: PackageId| Failure {
            package,
            path: self.cargo.workspace.packages[package].manifest(),
            line: None,
            message: quoting("this package does not build once it is migrated", cause),
            advice: MEND,
        };
        missing.into_iter().map(failure).collect()
    }
}

fn quoting(message: &str, output: &str) -> String {
    let lines = output.trim_end().lines().map(|line| format!("\n    {line}").trim_end_matches(' ').to_owned());
    format!("{message}:{}", lines.collect::<String>())
}
