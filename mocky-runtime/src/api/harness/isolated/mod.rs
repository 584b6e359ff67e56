//! `#[mocky::isolated]`: one test in a process of its own.
//!
//! The parent runs the test binary again with that test alone. The child prints how its body ended, and the parent
//! ends the same way, so `#[should_panic]` judges both alike.

mod output;

use std::io::{self, Write};
use std::panic::{catch_unwind, resume_unwind};
use std::process::{Command, ExitCode, ExitStatus, Stdio, Termination};
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;

use self::output::{Marker, Output};
use super::checked::checked;
use crate::engine::ownership::scope::share_with_all_threads;
use crate::typed::failing::raise::panic_text;

/// Set in the child, which runs one test and so never needs a child of its own.
const CHILD: &str = "MOCKY_ISOLATED_TEST";

/// How far the child's test got.
enum Ending {
    NeverStarted,
    Unfinished,
    Returned,
    Panicked(String),
}

/// Whether this process is the child.
pub fn is_isolated() -> bool {
    std::env::var_os(CHILD).is_some()
}

/// The child's part.
pub fn run_isolated<R: Termination>(test: fn() -> R, error_of: fn(&R) -> Option<String>) {
    static STARTED: AtomicBool = AtomicBool::new(false);
    let run = || assert!(checked(test, error_of).report() == ExitCode::SUCCESS, "the isolated test returned an error");
    // One isolated function may call another, and only the outer one's end is the test's.
    if STARTED.swap(true, Ordering::Relaxed) {
        return run();
    }
    share_with_all_threads();
    print!("{}", Marker::Started);
    let Err(payload) = catch_unwind(run) else { return print!("{}", Marker::Returned) };
    print!("{}{}{}", Marker::Panicked, panic_text(&*payload), Marker::Returned);
    resume_unwind(payload)
}

/// The parent's part, for the test whose full path, crate included, is `path`. It panics as the child's test did.
#[track_caller]
pub fn run_in_child(path: &str, should_panic: bool) {
    // The harness names a test's thread after it, which also covers tests that another macro generates.
    let thread = thread::current();
    let name = thread
        .name()
        .filter(|name| *name != "main")
        .unwrap_or_else(|| path.split_once("::").map_or(path, |(_, name)| name));
    let problem = match watch_child(name, path) {
        Ok((Ending::Panicked(message), _)) => panic!("{message}"),
        Ok((Ending::Returned, status)) if status.success() => return,
        Ok((Ending::NeverStarted, _)) => format!(
            "the process for the isolated test `{name}` ran no test: `#[mocky::isolated]` needs a `#[test]` function \
             that the standard harness runs"
        ),
        Ok((_, status)) => format!("the process of the isolated test `{name}` ended badly ({status})"),
        Err(error) => format!("cannot start a process for the isolated test `{name}`: {error}"),
    };
    // A test that expects a panic must not be satisfied by this one; returning is what fails it.
    if should_panic { eprintln!("{problem}") } else { panic!("{problem}") }
}

/// Passes the child's output on as it comes. The harness captures it unless told not to, as it does any test's.
fn watch_child(name: &str, path: &str) -> io::Result<(Ending, ExitStatus)> {
    let (stdout, stdout_writer) = io::pipe()?;
    let (stderr, stderr_writer) = io::pipe()?;
    let mut child = Command::new(std::env::current_exe()?)
        .args([name, "--exact", "--include-ignored", "--nocapture", "--test-threads=1", "--color=never"])
        .env(CHILD, path)
        .stdin(Stdio::null())
        .stdout(stdout_writer.try_clone()?)
        .stderr(stderr_writer.try_clone()?)
        .spawn()?;
    let mut stdout = Output::new(stdout);
    let mut stderr = Output::new(stderr);
    let watched = thread::scope(|threads| {
        let ending = threads.spawn(|| read_ending(&mut stdout));
        threads.spawn(|| stderr.read_until(&[], |text| eprint!("{text}")));
        let status = child.wait();
        // A process that the child started may hold the pipes open for ever, so their end has to be marked.
        for mut writer in [stdout_writer, stderr_writer] {
            _ = writer.write_all(Marker::Exited.text().as_bytes());
        }
        Ok((ending.join().unwrap_or_else(|panic| resume_unwind(panic)), status?))
    });
    stdout.discard_rest();
    stderr.discard_rest();
    watched
}

/// Prints what the test does, and leaves out what the child's harness prints around that.
fn read_ending(stdout: &mut Output) -> Ending {
    let mut preamble = String::new();
    let mut message = String::new();
    if stdout.read_until(&[Marker::Started], |text| preamble.push_str(text)) == Marker::Exited {
        print!("{preamble}");
        return Ending::NeverStarted;
    }
    let pass_on = |text: &str| {
        print!("{text}");
        _ = io::stdout().flush();
    };
    let ending = match stdout.read_until(&[Marker::Returned, Marker::Panicked], pass_on) {
        Marker::Returned => Ending::Returned,
        Marker::Panicked => {
            stdout.read_until(&[Marker::Returned], |text| message.push_str(text));
            Ending::Panicked(message)
        }
        _ => Ending::Unfinished,
    };
    stdout.read_until(&[], |_| {});
    ending
}
