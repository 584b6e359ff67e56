//! Keeping a formatted file formatted.

use std::collections::HashMap;
use std::io::{Seek, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use crate::project::Workspace;
use crate::project::changes::Change;
use crate::report::progress;

/// rustfmt takes a hundred times a file's size in memory, and a file larger than this is generated.
const LARGEST: usize = 1_000_000;

pub struct Formatter<'w> {
    workspace: &'w Workspace,
    /// Whether rustfmt left each file's old text as it was.
    was_formatted: HashMap<PathBuf, bool>,
}

impl<'w> Formatter<'w> {
    pub fn new(workspace: &'w Workspace) -> Self {
        Self { workspace, was_formatted: HashMap::new() }
    }

    /// Formats the new text of a Rust file, if the old one was formatted and rustfmt is installed.
    pub fn apply(&mut self, change: &mut Change) {
        let Change { path, before, after } = change;
        if before.len() > LARGEST {
            return;
        }
        let Some(package) = self.workspace.owner(path).filter(|_| !path.ends_with("Cargo.toml")) else { return };
        progress::show(format_args!(
            "Formatting {}",
            path.strip_prefix(&self.workspace.root).unwrap_or(path).display()
        ));
        let format = |text: &str| rustfmt(path, self.workspace.packages[package].edition, text);
        if *self.was_formatted.entry(path.clone()).or_insert_with(|| format(before).as_ref() == Some(before))
            && let Some(formatted) = format(after)
        {
            *after = formatted;
        }
    }
}

/// Through its input, so that rustfmt follows no `mod`. It looks for its settings from the file's folder.
fn rustfmt(path: &Path, edition: &str, text: &str) -> Option<String> {
    let mut input = tempfile::tempfile().ok()?;
    input.write_all(text.as_bytes()).ok()?;
    input.rewind().ok()?;
    let mut command = Command::new(std::env::var_os("RUSTFMT").unwrap_or_else(|| "rustfmt".into()));
    command.args(["--edition", edition]).current_dir(path.parent()?).stdin(input).stderr(Stdio::null());
    let output = command.output().ok().filter(|output| output.status.success())?;
    String::from_utf8(output.stdout).ok()
}
