//! Edits that are undone unless they are committed, however the command ends.
//!
//! An error undoes them as the transaction drops, and a signal in its handler. For a kill that cannot be handled, a
//! second process holds the old texts, and writes them back if its input closes before the commit.

use std::collections::BTreeMap;
use std::fs;
use std::io::{self, BufRead, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, ChildStdout, Command, ExitStatus, Stdio};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use anyhow::{Context, Result, ensure};

use super::changes::{self, Change};

/// Each file's text, or `None` if it did not exist.
type Backup = BTreeMap<PathBuf, Option<String>>;

pub struct Transaction {
    state: Arc<Mutex<State>>,
    watchdog: Child,
}

#[derive(Default)]
struct State {
    backup: Backup,
    /// A build, which must not outlive the edits that it reads.
    running: Option<Child>,
}

impl Transaction {
    /// There can be one in a process.
    pub fn begin() -> Result<Self> {
        let state = Arc::<Mutex<State>>::default();
        let shared = Arc::clone(&state);
        ctrlc::set_handler(move || {
            let mut state = lock(&shared);
            match state.roll_back() {
                Ok(()) => eprintln!("\nerror: interrupted, so nothing was changed"),
                Err(error) => eprintln!("\nerror: interrupted, and {error:#}"),
            }
            std::process::exit(1);
        })?;
        let mut command = Command::new(std::env::current_exe()?);
        // A signal to the terminal's whole group must spare it.
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(&mut command, 0);
        let watchdog = command.args(["mocky", "watchdog"]).stdin(Stdio::piped()).spawn();
        Ok(Self { state, watchdog: watchdog.context("cannot start the process that guards the edits")? })
    }

    /// Saves a file that something is about to write, unless it is saved already.
    pub fn protect(&mut self, path: &Path) -> Result<()> {
        if lock(&self.state).backup.contains_key(path) {
            return Ok(());
        }
        let text = path.exists().then(|| fs::read_to_string(path)).transpose();
        let text = text.with_context(|| format!("cannot read {}", path.display()))?;
        self.tell_watchdog(Some((path, &text)))?;
        lock(&self.state).backup.insert(path.to_owned(), text);
        Ok(())
    }

    /// Fails if a file no longer reads as its change expects, since someone else has written it.
    pub fn write(&mut self, changes: &[Change]) -> Result<()> {
        for Change { path, before, .. } in changes {
            let is_as_read = fs::read_to_string(path).is_ok_and(|text| text == *before);
            ensure!(
                is_as_read,
                "{} was written by something else during the run, so nothing was changed",
                path.display()
            );
            self.protect(path)?;
        }
        let _uninterrupted = lock(&self.state);
        changes::write(changes)
    }

    /// Runs a command, which an interruption ends. `read` gets its output.
    pub fn run<T>(&self, command: &mut Command, read: impl FnOnce(ChildStdout) -> T) -> io::Result<(T, ExitStatus)> {
        let output = {
            let mut state = lock(&self.state);
            state.running.insert(command.stdout(Stdio::piped()).spawn()?).stdout.take()
        };
        let result = read(output.ok_or(io::ErrorKind::BrokenPipe)?);
        let mut child = lock(&self.state).running.take().ok_or(io::ErrorKind::Interrupted)?;
        Ok((result, child.wait()?))
    }

    /// Puts every file back. They stay protected.
    pub fn roll_back(&mut self) -> Result<()> {
        lock(&self.state).roll_back()
    }

    pub fn commit(mut self) -> Result<()> {
        self.tell_watchdog(None)?;
        lock(&self.state).backup.clear();
        Ok(())
    }

    /// A file to save, or `None` to forget them all.
    fn tell_watchdog(&mut self, saved: Option<(&Path, &Option<String>)>) -> Result<()> {
        let input = self.watchdog.stdin.as_mut().context("the process that guards the edits has ended")?;
        Ok(input.write_all((serde_json::to_string(&saved)? + "\n").as_bytes())?)
    }
}

impl Drop for Transaction {
    fn drop(&mut self) {
        if let Err(error) = self.roll_back() {
            eprintln!("error: {error:#}");
        }
        // This closes its input, and it finds nothing left to restore.
        _ = self.watchdog.wait();
    }
}

impl State {
    fn roll_back(&mut self) -> Result<()> {
        if let Some(mut child) = self.running.take() {
            _ = child.kill();
            _ = child.wait();
        }
        restore(&self.backup)
    }
}

/// The work of the second process.
pub fn watch() -> Result<()> {
    let mut backup = Backup::new();
    // A line that was cut short is about a file that has not been written yet.
    for saved in io::stdin().lock().lines().map_while(|line| serde_json::from_str(&line.ok()?).ok()) {
        match saved {
            Some((path, text)) => _ = backup.insert(path, text),
            None => backup.clear(),
        }
    }
    restore(&backup)
}

/// Tries every file, and gives the first error.
fn restore(backup: &Backup) -> Result<()> {
    let changed = backup.iter().filter(|(path, text)| fs::read_to_string(path).ok() != **text);
    let results = changed.map(|(path, text)| {
        let result = text.as_ref().map_or_else(|| fs::remove_file(path), |text| fs::write(path, text));
        result.with_context(|| format!("cannot restore {}", path.display()))
    });
    results.collect::<Vec<_>>().into_iter().collect()
}

fn lock(state: &Mutex<State>) -> MutexGuard<'_, State> {
    state.lock().unwrap_or_else(PoisonError::into_inner)
}
