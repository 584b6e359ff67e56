//! `#[mocky::isolated]`: one test in a process of its own.
//!
//! The parent runs the test binary again with that test alone. The child prints how its body ended, and the parent
//! ends the same way, so `#[should_panic]` judges both alike.

use std::panic::{catch_unwind, resume_unwind};
use std::process::{Command, ExitCode, Stdio, Termination};

use super::checked::checked;
use crate::engine::scope::share_with_all_threads;

/// Set in the child, which runs one test and so never needs a child of its own.
const CHILD: &str = "MOCKY_ISOLATED_TEST";
const STARTED: &str = "\n[mocky: the isolated test started]\n";
const RETURNED: &str = "\n[mocky: the isolated test returned]\n";
const PANICKED: [&str; 2] = ["\n[mocky: the isolated test panicked]\n", "\n[mocky: end of the panic message]\n"];

/// Runs a test whose full path, crate included, is `path`.
#[track_caller]
pub fn isolated<R: Termination>(path: &str, should_panic: bool, test: fn() -> R) {
    if std::env::var_os(CHILD).is_some() {
        return run_here(test);
    }
    if let Err(problem) = run_in_child(path) {
        // A test that expects a panic must not be satisfied by this one; returning is what fails it.
        if should_panic { eprintln!("{problem}") } else { panic!("{problem}") }
    }
}

fn run_here<R: Termination>(test: fn() -> R) {
    share_with_all_threads();
    print!("{STARTED}");
    let ending =
        catch_unwind(|| assert!(checked(test).report() == ExitCode::SUCCESS, "the isolated test returned an error"));
    let Err(payload) = ending else { return print!("{RETURNED}") };
    let text = payload.downcast_ref::<String>().map(String::as_str).or(payload.downcast_ref::<&str>().copied());
    print!("{}{}{}", PANICKED[0], text.unwrap_or("a panic whose payload is not text"), PANICKED[1]);
    resume_unwind(payload)
}

/// Panics as the child's test did. An error is any other way of going wrong.
#[track_caller]
fn run_in_child(path: &str) -> Result<(), String> {
    // The harness names a test's thread after it, which also covers tests that another macro generates.
    let thread = std::thread::current();
    let name = thread
        .name()
        .filter(|name| *name != "main")
        .unwrap_or_else(|| path.split_once("::").map_or(path, |(_, name)| name));
    let output = std::env::current_exe()
        .and_then(|binary| {
            let arguments = [name, "--exact", "--include-ignored", "--nocapture", "--test-threads=1", "--color=never"];
            Command::new(binary).args(arguments).env(CHILD, path).stdin(Stdio::null()).output()
        })
        .map_err(|error| format!("cannot start a process for the isolated test `{name}`: {error}"))?;

    let stdout = String::from_utf8_lossy(&output.stdout);
    let body = stdout.split_once(STARTED).map(|(_, body)| body);
    let panic = body.and_then(|body| body.rsplit_once(PANICKED[0]));
    let returned = body.and_then(|body| body.rsplit_once(RETURNED));
    // The harness captures these, and shows them if the test fails.
    print!("{}", panic.or(returned).map(|(printed, _)| printed).or(body).unwrap_or(&stdout));
    eprint!("{}", String::from_utf8_lossy(&output.stderr));

    match (body, panic, returned) {
        (_, Some((_, rest)), _) => panic!("{}", rest.rsplit_once(PANICKED[1]).map_or(rest, |(message, _)| message)),
        (_, _, Some(_)) if output.status.success() => Ok(()),
        (None, ..) => Err(format!(
            "the process for the isolated test `{name}` ran no test: `#[mocky::isolated]` needs a `#[test]` function \
             that the standard harness runs"
        )),
        _ => Err(format!("the process of the isolated test `{name}` ended badly ({})", output.status)),
    }
}
