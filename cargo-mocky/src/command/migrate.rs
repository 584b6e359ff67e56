//! The command, from start to finish.

use std::process::ExitCode;

use anyhow::Result;

use super::plan::Plan;
use super::{Options, summary};
use crate::bodies::File;
use crate::check::{Checker, Formatter};
use crate::manifest::Location;
use crate::project::changes::{self, Change};
use crate::project::transaction::Transaction;
use crate::project::{Workspace, vcs};
use crate::report::{Finding, progress};
use crate::survey;

pub fn run(options: &Options) -> Result<ExitCode> {
    let mocky = Location::new(options.mocky_path.as_deref(), options.mocky_git.as_deref())?;
    let workspace = Workspace::load(options.manifest_path.as_deref())?;
    let selected = workspace.select(&options.package)?;
    let survey = survey::read(&workspace);
    let files: Vec<_> = (0..survey.sources.len()).map(|id| File::new(&survey, id)).collect();
    let mut plan = Plan::new(&survey, &files, selected, options.partial);
    if plan.affected.is_empty() {
        progress::clear();
        eprintln!("Nothing to migrate: no selected package uses mockall.");
        return Ok(ExitCode::SUCCESS);
    }

    // A dry run also shows the packages that are held back, so that the reader sees how they will come out.
    let shown = if options.dry_run && !options.partial { plan.affected.clone() } else { plan.ready() };
    let mut formatter = Formatter::new(&workspace);
    let mut changes = formatted(plan.changes(&shown, &mocky)?, &mut formatter);
    let mut errors = Vec::new();
    if options.dry_run {
        changes::print_diff(&changes, &workspace.root)?;
    } else if !changes.is_empty() {
        vcs::check(&workspace.root, options.allow_dirty, options.allow_no_vcs)?;
        if options.no_check {
            changes::write(&changes)?;
        } else {
            errors = write_checked(&mut plan, &mut changes, &mut formatter, &mocky, options)?;
        }
    }
    summary::print(&plan, &changes, &errors, options);
    let is_done = errors.is_empty() && (options.partial || plan.ready() == plan.affected);
    Ok(if is_done { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

/// Writes and builds the changes, and tries again without whatever fails. Gives the errors that `--broken-code` keeps.
fn write_checked(
    plan: &mut Plan,
    changes: &mut Vec<Change>,
    formatter: &mut Formatter,
    mocky: &Location,
    options: &Options,
) -> Result<Vec<Finding>> {
    let mut transaction = Transaction::begin()?;
    let checker = Checker::new(&mut transaction, plan.survey.workspace, plan.ready(), &options.features)?;
    checker.warnings().iter().for_each(|warning| eprintln!("warning: {warning}"));
    while !changes.is_empty() {
        transaction.write(changes)?;
        let failures = checker.verify(&mut transaction, changes, formatter)?;
        if failures.is_empty() || options.broken_code {
            transaction.commit()?;
            return Ok(failures.into_iter().map(|failure| plan.as_problem(failure)).collect());
        }
        transaction.roll_back()?;
        plan.refuse(failures);
        *changes = formatted(plan.changes(&plan.ready(), mocky)?, formatter);
    }
    Ok(Vec::new())
}

fn formatted(mut changes: Vec<Change>, formatter: &mut Formatter) -> Vec<Change> {
    changes.iter_mut().for_each(|change| formatter.apply(change));
    progress::clear();
    changes
}
