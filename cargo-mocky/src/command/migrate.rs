//! The command, from start to finish.

use std::collections::BTreeSet;
use std::process::ExitCode;

use anyhow::Result;

use super::Options;
use crate::expectations::Link;
use crate::manifest::{self, Location};
use crate::project::changes::{self, Change};
use crate::project::{PackageId, Workspace, vcs};
use crate::report::{Finding, Report};
use crate::rewrite::{self, Rewritten};
use crate::survey::{self, Survey};

pub fn run(options: &Options) -> Result<ExitCode> {
    let mocky = Location::new(options.mocky_path.as_deref(), options.mocky_git.as_deref())?;
    let workspace = Workspace::load(options.manifest_path.as_deref())?;
    let selected = workspace.select(&options.package)?;
    let survey = survey::read(&workspace);
    let Rewritten { texts, mut report, links } = rewrite::workspace(&survey);

    let is_affected = |package: &PackageId| {
        workspace.packages[*package].uses_mockall() || links.iter().any(|link| link.user == *package)
    };
    let affected: BTreeSet<_> = selected.into_iter().filter(is_affected).collect();
    if affected.is_empty() {
        eprintln!("Nothing to migrate: no selected package uses mockall.");
        return Ok(ExitCode::SUCCESS);
    }
    report.findings.retain(|finding| affected.contains(&finding.package));
    require_together(&links, &affected, &survey, &mut report);
    let ready = unblocked(&affected, &links, &report);

    // A dry run also shows what is held back, so that the reader sees how the rest will come out.
    let moving = if options.dry_run { &affected } else { &ready };
    let sources = texts.into_iter().filter(|(source, _)| moving.contains(&source.package));
    let mut changes: Vec<_> = sources
        .map(|(source, after)| Change { path: source.path.clone(), before: source.text.clone(), after })
        .collect();
    changes.extend(manifest::changes(&survey, moving, &changes, &mocky)?);

    if options.dry_run {
        changes::print_diff(&changes, &workspace.root)?;
    } else if !changes.is_empty() {
        vcs::check(&workspace.root, options.allow_dirty, options.allow_no_vcs)?;
        changes::write(&changes)?;
    }
    report.print(&workspace, &affected, &ready, &changes, options.dry_run);
    Ok(if ready == affected { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

/// A mock and the tests that use it only compile if both move.
fn require_together(links: &[Link], selected: &BTreeSet<PackageId>, survey: &Survey, report: &mut Report) {
    for link in links {
        let (package, missing) = match (selected.contains(&link.user), selected.contains(&link.owner)) {
            (true, false) => (link.user, link.owner),
            (false, true) => (link.owner, link.user),
            _ => continue,
        };
        let name = |package: PackageId| &survey.workspace.packages[package].name;
        let problem = Finding::problem(
            survey.location(link.place),
            format!("`{}` uses a mock of `{}` here, so they must move together", name(link.user), name(link.owner)),
            format!("add `-p {}`", name(missing)),
        );
        report.findings.push(Finding { package, ..problem });
    }
}

/// The packages that have no problem, and share no mock with one that has.
fn unblocked(packages: &BTreeSet<PackageId>, links: &[Link], report: &Report) -> BTreeSet<PackageId> {
    let mut ready: BTreeSet<_> = packages.iter().copied().filter(|package| !report.blocks(*package)).collect();
    while let Some(link) = links.iter().find(|link| ready.contains(&link.user) != ready.contains(&link.owner)) {
        ready.remove(&link.user);
        ready.remove(&link.owner);
    }
    ready
}
