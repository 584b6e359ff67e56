//! `cargo mocky migrate` moves a mockall suite to mocky.
//!
//! Each module is a layer. `docs/internals.md` gives their order.

mod bodies;
mod check;
mod command;
mod editing;
mod expectations;
mod manifest;
mod project;
mod report;
mod rewrite;
mod source;
mod survey;

use std::process::ExitCode;

use anyhow::Result;
use clap::{Parser, Subcommand};

#[derive(Parser)]
#[command(name = "cargo", bin_name = "cargo")]
enum Cargo {
    /// Tools for the mocky mocking framework
    #[command(subcommand, version)]
    Mocky(Command),
}

#[derive(Subcommand)]
enum Command {
    /// Move a mockall suite to mocky
    ///
    /// Rewrites the sources and manifests of a workspace, and builds its tests before and after. A package with
    /// anything that cannot be translated, or that no longer builds, is left as it is: each such place is listed, and
    /// the exit status is 1.
    Migrate(command::Options),
    /// Undo the edits of a `migrate` that is killed. That command starts this one itself
    #[command(hide = true)]
    Watchdog,
}

fn main() -> ExitCode {
    let Cargo::Mocky(command) = Cargo::parse();
    let result = match command {
        Command::Migrate(options) => on_large_stack(|| command::run(&options)),
        Command::Watchdog => project::transaction::watch().map(|()| ExitCode::SUCCESS),
    };
    result.unwrap_or_else(|error| {
        report::progress::clear();
        eprintln!("error: {error:#}");
        ExitCode::FAILURE
    })
}

/// The main thread's stack is too small for the deepest code that is accepted.
fn on_large_stack(work: impl FnOnce() -> Result<ExitCode> + Send) -> Result<ExitCode> {
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(source::depth::STACK_SIZE).spawn_scoped(scope, work)?;
        thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}
