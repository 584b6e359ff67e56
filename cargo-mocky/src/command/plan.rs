//! Deciding what moves: whole packages, or under `--partial` each mock that can.

use std::collections::BTreeSet;

use anyhow::Result;

use crate::bodies::File;
use crate::check::Failure;
use crate::editing::claims::{self, Claim, Kept, Part};
use crate::expectations::Link;
use crate::manifest;
use crate::project::PackageId;
use crate::project::changes::Change;
use crate::report::{Finding, Location, Report, progress};
use crate::rewrite::{self, Rewritten};
use crate::source::Place;
use crate::source::syntax::names_in;
use crate::survey::Survey;

pub struct Plan<'s> {
    pub survey: &'s Survey<'s>,
    files: &'s [File<'s>],
    pub is_partial: bool,
    /// The selected packages that use mockall, or another package's mocks.
    pub affected: BTreeSet<PackageId>,
    pub kept: Kept,
    /// The problems that earlier attempts met, and the latest does not.
    obstacles: Vec<Finding>,
    attempt: Rewritten<'s>,
}

impl<'s> Plan<'s> {
    pub fn new(survey: &'s Survey<'s>, files: &'s [File<'s>], selected: Vec<PackageId>, is_partial: bool) -> Self {
        let mut kept = Kept::default();
        progress::show("Translating");
        let attempt = rewrite::workspace(files, &kept);
        let packages = &survey.workspace.packages;
        let is_affected = |package: &PackageId| {
            packages[*package].uses_mockall() || attempt.links.iter().any(|link| link.user == *package)
        };
        let affected: BTreeSet<_> = selected.into_iter().filter(is_affected).collect();
        let mut obstacles = survey.unreadable.clone();
        obstacles.extend(attempt.links.iter().filter_map(|link| separated(survey, link, &affected)));
        if is_partial {
            let others = (0..packages.len()).filter(|package| !affected.contains(package));
            kept.add(others.map(Part::Package).chain([Part::Unknown]));
        }
        let mut plan = Self { survey, files, is_partial, affected, kept, obstacles, attempt };
        plan.settle();
        plan
    }

    /// The packages that have no problem and share no mock with one that has, or that have some code that moves.
    pub fn ready(&self) -> BTreeSet<PackageId> {
        let mut ready = self.affected.clone();
        if self.is_partial {
            let moves = |package| self.attempt.claims.iter().any(|claim| claim.package == package && !claim.stays);
            ready.retain(|&own| !self.kept.has(Part::Package(own)) && (moves(own) || !self.kept.is_in(own)));
            return ready;
        }
        self.problems().for_each(|problem| _ = ready.remove(&problem.location.package));
        while let Some(link) =
            self.attempt.links.iter().find(|link| ready.contains(&link.user) != ready.contains(&link.owner))
        {
            ready.remove(&link.user);
            ready.remove(&link.owner);
        }
        ready
    }

    /// The new sources and manifests of some packages.
    pub fn changes(&self, packages: &BTreeSet<PackageId>, mocky: &manifest::Location) -> Result<Vec<Change>> {
        let texts = self.attempt.texts.iter().filter(|(source, _)| packages.contains(&source.package));
        let mut changes: Vec<_> = texts
            .map(|(source, after)| Change {
                path: source.path.clone(),
                before: source.text.clone(),
                after: after.clone(),
            })
            .collect();
        changes.extend(manifest::changes(self.survey, packages, |package| self.kept.is_in(package), &changes, mocky)?);
        Ok(changes)
    }

    /// Holds back the code that failed its check. Less moves afterwards, so repeated attempts come to an end.
    pub fn refuse(&mut self, failures: Vec<Failure>) {
        let ready = self.ready();
        let problems: Vec<_> = failures.into_iter().map(|failure| self.as_problem(failure)).collect();
        // A package that did not change can only fail through those that did.
        let is_indirect = problems.iter().all(|problem| !ready.contains(&problem.location.package));
        let problems: Vec<_> = match problems.first().filter(|_| is_indirect) {
            Some(first) => {
                let of = |&package: &PackageId| Finding {
                    location: Location { package, ..first.location.clone() },
                    ..first.clone()
                };
                ready.iter().map(of).collect()
            }
            None => problems,
        };
        if self.is_partial {
            let parts: Vec<_> = problems.iter().flat_map(|problem| self.suspects(problem)).collect();
            self.kept.add(parts);
        }
        self.obstacles.extend(problems);
        self.settle();
    }

    pub fn as_problem(&self, Failure { package, path, line, message, advice }: Failure) -> Finding {
        let file = self.survey.sources.iter().position(|source| source.path == path && source.host.is_none());
        // A line's last character is in the statement that it starts or ends, and its indentation is not.
        let place = file.map(|file| {
            let lines = self.survey.sources[file].text.split_inclusive('\n').take(line.unwrap_or(0));
            let end: usize = lines.map(str::len).sum();
            Place { file, offset: self.survey.sources[file].text[..end].trim_end().len().saturating_sub(1) }
        });
        Finding { place, ..Finding::problem(Location { package, path, line: line.unwrap_or(1) }, message, advice) }
    }

    /// The findings in the affected packages, and what is counted in all.
    pub fn report(&self) -> Report {
        let all = self.obstacles.iter().chain(&self.attempt.report.findings);
        let findings = all.filter(|finding| self.affected.contains(&finding.location.package)).cloned().collect();
        Report { findings, counts: self.attempt.report.counts.clone() }
    }

    fn problems(&self) -> impl Iterator<Item = &Finding> {
        self.obstacles.iter().chain(&self.attempt.report.findings).filter(|finding| finding.is_problem())
    }

    /// Under `--partial`, translates again and again, until every problem is in code that stays.
    fn settle(&mut self) {
        let mut is_unsettled = self.is_partial;
        while is_unsettled {
            progress::show(format_args!("Translating, with {} mocks left on mockall", self.kept.mocks().count()));
            self.attempt = rewrite::workspace(self.files, &self.kept);
            if self.kept.spread(&self.attempt.claims) {
                continue;
            }
            let is_open = |problem: &&Finding| problem.is_problem() && !self.is_held_back(problem);
            let found: Vec<_> = self.attempt.report.findings.iter().filter(is_open).cloned().collect();
            let unreadable = self.survey.unreadable.iter().filter(is_open);
            let parts: Vec<_> = found.iter().chain(unreadable).flat_map(|problem| self.suspects(problem)).collect();
            self.obstacles.extend(found);
            is_unsettled = self.kept.add(parts);
        }
    }

    fn is_held_back(&self, problem: &Finding) -> bool {
        self.kept.has(Part::Package(problem.location.package))
            || problem
                .place
                .and_then(|place| claims::innermost(&self.attempt.claims, place))
                .is_some_and(|own| own.stays)
    }

    /// The parts that still move and may cause a problem: those of the nearest code, and at worst its package.
    fn suspects(&self, problem: &Finding) -> Vec<Part> {
        let package = problem.location.package;
        let Some(place) = problem.place else { return vec![Part::Package(package)] };
        let in_file = || self.attempt.claims.iter().filter(|claim| claim.place.file == place.file);
        let parts = |claims: &mut dyn Iterator<Item = &Claim>| claims.flat_map(|claim| claim.parts.clone()).collect();
        let function = self.files[place.file].bodies.function_at(place.offset).map_or(0..0, |own| own.span.clone());
        let named = self.survey.mocks.iter().filter(|mock| {
            self.survey.package_of(mock) == package && names_in(&problem.message).any(|word| word == mock.name)
        });
        let nearest_first: [Vec<Part>; 4] = [
            parts(&mut claims::innermost(&self.attempt.claims, place).into_iter()),
            named.map(|mock| Part::Mock(mock.id)).collect(),
            parts(&mut in_file().filter(|claim| function.contains(&claim.span.start))),
            parts(&mut in_file()),
        ];
        let found = nearest_first.into_iter().find(|parts| parts.iter().any(|part| !self.kept.has(*part)));
        found.unwrap_or_else(|| vec![Part::Package(package)])
    }
}

/// A mock and the tests that use it only compile if both move.
fn separated(survey: &Survey, link: &Link, selected: &BTreeSet<PackageId>) -> Option<Finding> {
    let (package, missing) = match (selected.contains(&link.user), selected.contains(&link.owner)) {
        (true, false) => (link.user, link.owner),
        (false, true) => (link.owner, link.user),
        _ => return None,
    };
    let name = |package: PackageId| &survey.workspace.packages[package].name;
    Some(Finding::problem(
        Location { package, ..survey.location(link.place) },
        format!("`{}` uses a mock of `{}` here, so they must move together", name(link.user), name(link.owner)),
        format!("add `-p {}`", name(missing)),
    ))
}
