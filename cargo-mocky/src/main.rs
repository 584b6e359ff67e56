//! `cargo mocky migrate` moves a mockall suite to mocky.
//!
//! Each module is a layer. `docs/internals.md` gives their order.

mod bodies;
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
    /// Rewrites the sources and manifests of a workspace. A package with anything that cannot be translated is left as
    /// it is: each such place is listed with what to write, and the exit status is 1.
    Migrate(command::Options),
}

fn main() -> ExitCode {
    let Cargo::Mocky(Command::Migrate(options)) = Cargo::parse();
    command::run(&options).unwrap_or_else(|error| {
        eprintln!("error: {error:#}");
        ExitCode::FAILURE
    })
}
