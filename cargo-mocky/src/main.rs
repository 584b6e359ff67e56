//! `cargo mocky migrate` moves a mockall suite to mocky.
//!
//! The work flows one way:
//!
//! 1. `project` asks cargo for the packages.
//! 2. `survey` reads all their files (`source`), resolves names, and lists the mocks.
//! 3. `bodies` notes the variables and method chains of each file.
//! 4. `rewrite` turns those into edits of the text, or into findings for the `report`.
//! 5. `migrate` decides which packages can move, and `project` writes them.

mod bodies;
mod migrate;
mod project;
mod report;
mod rewrite;
mod source;
mod survey;

use std::path::PathBuf;
use std::process::ExitCode;

use clap::{ArgGroup, Args, Parser, Subcommand};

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
    Migrate(Options),
}

#[derive(Args)]
#[command(group(ArgGroup::new("mocky").required(true)))]
struct Options {
    /// The Cargo.toml of the package or workspace
    #[arg(long, value_name = "PATH")]
    manifest_path: Option<PathBuf>,
    /// A package to migrate [default: the current package, or all at the root of a workspace]
    #[arg(short, long, value_name = "PACKAGE")]
    package: Vec<String>,
    /// Print the diff, and write nothing
    #[arg(long)]
    dry_run: bool,
    /// Depend on the mocky in this folder
    #[arg(long, value_name = "DIR", group = "mocky")]
    mocky_path: Option<PathBuf>,
    /// Depend on the mocky in this git repository
    #[arg(long, value_name = "URL", group = "mocky")]
    mocky_git: Option<String>,
    /// Write even if there are uncommitted changes
    #[arg(long)]
    allow_dirty: bool,
    /// Write even if there is no version control
    #[arg(long)]
    allow_no_vcs: bool,
}

fn main() -> ExitCode {
    let Cargo::Mocky(Command::Migrate(options)) = Cargo::parse();
    migrate::run(&options).unwrap_or_else(|error| {
        eprintln!("error: {error:#}");
        ExitCode::FAILURE
    })
}
