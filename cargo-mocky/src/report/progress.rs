//! A line that says what long work is doing, on a terminal only.

use std::fmt::Display;
use std::io::{IsTerminal, stderr};

/// Shorter than any terminal is wide, since a line that wraps cannot be replaced.
const WIDTH: usize = 72;

/// Replaces the line.
pub fn show(status: impl Display) {
    if stderr().is_terminal() {
        eprint!("\r{:WIDTH$.WIDTH$}\r", status.to_string());
    }
}

/// Blanks the line, before anything else is printed.
pub fn clear() {
    show("");
}
