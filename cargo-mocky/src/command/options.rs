//! The flags.

use std::path::PathBuf;

use clap::{ArgGroup, Args};

use crate::check::Features;

#[derive(Args)]
#[command(group(ArgGroup::new("mocky").required(true)))]
pub struct Options {
    /// The Cargo.toml of the package or workspace
    #[arg(long, value_name = "PATH")]
    pub manifest_path: Option<PathBuf>,
    /// A package to migrate [default: the current package, or all at the root of a workspace]
    #[arg(short, long, value_name = "PACKAGE")]
    pub package: Vec<String>,
    /// Print the diff, and write nothing
    #[arg(long)]
    pub dry_run: bool,
    /// Depend on the mocky in this folder
    #[arg(long, value_name = "DIR", group = "mocky")]
    pub mocky_path: Option<PathBuf>,
    /// Depend on the mocky in this git repository
    #[arg(long, value_name = "URL", group = "mocky")]
    pub mocky_git: Option<String>,
    /// Move each mock that can move, and leave the rest on mockall
    #[arg(long)]
    pub partial: bool,
    /// Do not build the tests before and after
    #[arg(long)]
    pub no_check: bool,
    /// Keep the edits even if the tests no longer build
    #[arg(long)]
    pub broken_code: bool,
    #[command(flatten)]
    pub features: Features,
    /// Write even if there are uncommitted changes
    #[arg(long)]
    pub allow_dirty: bool,
    /// Write even if there is no version control
    #[arg(long)]
    pub allow_no_vcs: bool,
}
