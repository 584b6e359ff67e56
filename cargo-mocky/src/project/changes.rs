//! Showing and writing changed files.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use similar::TextDiff;
use tempfile::{NamedTempFile, TempPath};

#[derive(Clone)]
pub struct Change {
    pub path: PathBuf,
    pub before: String,
    pub after: String,
}

/// Prints a diff that `git apply` takes in `root`.
pub fn print_diff(changes: &[Change], root: &Path) -> io::Result<()> {
    let mut out = io::stdout().lock();
    let printed = changes.iter().try_for_each(|Change { path, before, after }| {
        let path = path.strip_prefix(root).unwrap_or(path).display();
        let diff = TextDiff::from_lines(before, after);
        write!(out, "{}", diff.unified_diff().header(&format!("a/{path}"), &format!("b/{path}")))
    });
    // A pager or `head` may stop reading.
    printed.or_else(|error| if error.kind() == io::ErrorKind::BrokenPipe { Ok(()) } else { Err(error) })
}

/// Writes all the files or none. Each is first written beside its place, and only then are they all renamed.
pub fn write(changes: &[Change]) -> Result<()> {
    let failure = |change: &Change| format!("cannot write {}, so nothing was changed", change.path.display());
    let staged = changes.iter().map(|change| stage(change).with_context(|| failure(change)));
    for (done, (file, path)) in staged.collect::<Result<Vec<_>>>()?.into_iter().enumerate() {
        if let Err(error) = file.persist(path) {
            for Change { path, before, .. } in &changes[..done] {
                fs::write(path, before).with_context(|| format!("cannot restore {}", path.display()))?;
            }
            return Err(error).context(failure(&changes[done]));
        }
    }
    Ok(())
}

fn stage(change: &Change) -> Result<(TempPath, PathBuf)> {
    // A symbolic link stays one.
    let path = change.path.canonicalize()?;
    let permissions = fs::metadata(&path)?.permissions();
    ensure!(!permissions.readonly(), "it is read-only");
    let (mut file, staged) = NamedTempFile::new_in(path.parent().context("it is in no folder")?)?.into_parts();
    file.write_all(change.after.as_bytes())?;
    file.set_permissions(permissions)?;
    Ok((staged, path))
}
