//! The last thing that a run prints: its findings, and what became of each package.

use super::Options;
use super::plan::Plan;
use crate::project::PackageId;
use crate::project::changes::Change;
use crate::report::{Finding, counted, progress};

/// `errors` are those that `--broken-code` let pass.
pub fn print(plan: &Plan, changes: &[Change], errors: &[Finding], options: &Options) {
    let survey = plan.survey;
    let workspace = survey.workspace;
    let ready = plan.ready();
    let mut report = plan.report();
    for (mock, tie) in
        plan.kept.mocks().filter(|(mock, _)| plan.affected.contains(&survey.package_of(&survey.mocks[*mock])))
    {
        let message =
            format!("`{}` stays on mockall, since it is used here with something that does", survey.mocks[mock].name);
        report.findings.extend(tie.map(|place| Finding::note(survey.location(place), message)));
    }
    report.findings.extend_from_slice(errors);
    progress::clear();
    report.print_findings(&workspace.root, if plan.is_partial && errors.is_empty() { "warning" } else { "error" });

    for &package in &plan.affected {
        let name = &workspace.packages[package].name;
        let problems = report.problems(package);
        if ready.contains(&package) {
            let files = changes.iter().filter(|change| workspace.owner(&change.path) == Some(package)).count();
            let verb = if options.dry_run { "Would migrate" } else { "Migrated" };
            eprintln!("{verb} {name}: {}", report.totals(package, files));
        } else if plan.is_partial {
            eprintln!("Left {name} unchanged: none of it can move yet");
        } else if problems > 0 {
            eprintln!("Left {name} unchanged: fix the {} above, and run this again", counted(problems, "error"));
        } else {
            eprintln!("Left {name} unchanged: it shares mocks with a package that cannot move yet");
        }
        if let Some(kept) = kept_in(plan, package) {
            eprintln!("    still on mockall: {kept}");
        }
    }
    if !errors.is_empty() {
        eprintln!("The tests do not build: mend the errors above.");
    } else if !options.dry_run && !changes.is_empty() {
        eprintln!("Read the diff, then run `cargo test`.");
    }
    if !plan.is_partial && ready != plan.affected {
        eprintln!("To move the mocks that can move, and leave the rest on mockall, pass `--partial`.");
    }
}

fn kept_in(plan: &Plan, package: PackageId) -> Option<String> {
    let mocks = plan.kept.mocks().map(|(mock, _)| &plan.survey.mocks[mock]);
    let names: Vec<_> =
        mocks.filter(|mock| plan.survey.package_of(mock) == package).map(|mock| mock.name.as_str()).collect();
    plan.kept.is_in(package).then(|| {
        if names.is_empty() { "code for mocks that are declared elsewhere".to_owned() } else { names.join(", ") }
    })
}
