//! The workspace on disk: its packages, its files and their version control.

pub mod changes;
pub mod transaction;
pub mod vcs;
mod workspace;

pub use self::workspace::{Package, PackageId, REPLACED, Workspace, crate_name};
