//! The check that an unwanted migration can be undone.

use std::path::Path;
use std::process::{Command, Output};

use anyhow::{Context, Result, bail, ensure};

/// Folders that mark other version control systems. As with `cargo fix`, only git is asked about changes.
const OTHER_SYSTEMS: [&str; 5] = [".hg", ".jj", ".pijul", ".fslckout", "_FOSSIL_"];

pub fn check(root: &Path, allow_dirty: bool, allow_no_vcs: bool) -> Result<()> {
    if allow_no_vcs {
        return Ok(());
    }
    let is_under = |marker: &str| root.ancestors().any(|folder| folder.join(marker).exists());
    // A repository that ignores the workspace does not protect it.
    if !is_under(".git") || git(root, &["check-ignore", "--quiet", "Cargo.toml"])?.status.success() {
        ensure!(
            OTHER_SYSTEMS.into_iter().any(is_under),
            "{} is not under version control, so nothing could undo this: commit it, or pass `--allow-no-vcs`",
            root.display()
        );
        return Ok(());
    }
    if allow_dirty {
        return Ok(());
    }
    let status = git(root, &["status", "--porcelain"])?;
    ensure!(status.status.success(), "`git status` failed: {}", String::from_utf8_lossy(&status.stderr).trim());
    if !status.stdout.is_empty() {
        bail!(
            "the working tree has uncommitted changes: commit them, or pass `--allow-dirty`\n{}",
            String::from_utf8_lossy(&status.stdout).trim_end()
        );
    }
    Ok(())
}

fn git(folder: &Path, arguments: &[&str]) -> Result<Output> {
    let output = Command::new("git").args(arguments).current_dir(folder).output();
    output.context("cannot run git to look for uncommitted changes: install it, or pass `--allow-no-vcs`")
}
