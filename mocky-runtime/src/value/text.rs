//! Turns users' values into text of bounded size.

use std::fmt::{self, Write};

use super::bookkeeping::{Mishap, give_up, printing};

/// Bytes of `Debug` text that the log keeps in place of a copy.
const CAPTURE: usize = 64 * 1024;
/// Bytes of one value in a line of a report.
const INLINE: usize = 160;

/// Bytes after which a text is taken to have no end.
pub(crate) const ENDLESS: usize = 64 << 20;

/// Bytes of stack that printing one value may use. A test's thread has 2 MiB.
const STACK: usize = 256 * 1024;

/// Stops a `Debug` impl by failing its writes, so that a huge value costs no more than a small one, and a deep or
/// circular one cannot overflow the stack.
struct Limited {
    text: String,
    limit: usize,
    /// Where the stack stood at the start.
    base: usize,
}

impl Limited {
    /// The text, and whether that is all of it.
    fn write(text: fmt::Arguments<'_>, limit: usize) -> (String, bool) {
        let mut out = Self { text: String::new(), limit, base: stack_position() };
        let is_whole = out.write_fmt(text).is_ok();
        (out.text, is_whole)
    }
}

fn stack_position() -> usize {
    let local = 0_u8;
    std::ptr::from_ref(std::hint::black_box(&local)).addr()
}

impl Write for Limited {
    fn write_str(&mut self, part: &str) -> fmt::Result {
        let depth = self.base.abs_diff(stack_position());
        if depth > 2 * STACK {
            // The impl ignores our errors.
            give_up();
        }
        let room = if depth > STACK { 0 } else { self.limit - self.text.len() };
        if part.len() <= room {
            self.text.push_str(part);
            return Ok(());
        }
        self.text.push_str(prefix(part, room));
        self.limit = self.text.len();
        Err(fmt::Error)
    }
}

/// At most `limit` bytes, and an ellipsis if there were more.
pub(crate) fn limited(text: fmt::Arguments<'_>, limit: usize) -> String {
    let (text, is_whole) = Limited::write(text, limit);
    if is_whole { text } else { text + "…" }
}

/// All of a value's `Display` text, for use inside [`copying`](super::bookkeeping::copying), which it leaves if there is no end.
pub(crate) fn displayed(value: &dyn fmt::Display) -> String {
    match Limited::write(format_args!("{value}"), ENDLESS) {
        (text, true) => text,
        (_, false) => give_up(),
    }
}

fn contained(text: fmt::Arguments<'_>, limit: usize) -> Result<String, Mishap> {
    let mut printed = String::new();
    printing(&mut || printed = limited(text, limit)).map(|()| printed)
}

/// The longest start of `text` that fits in `bytes`.
pub(crate) fn prefix(text: &str, bytes: usize) -> &str {
    let end = (0..=bytes.min(text.len())).rfind(|&end| text.is_char_boundary(end));
    &text[..end.unwrap_or(0)]
}

/// The text that stands in the log for a value that cannot be copied, if its `Debug` impl gives one.
pub(crate) fn capture(value: &dyn fmt::Debug) -> Option<String> {
    contained(format_args!("{value:?}"), CAPTURE).ok()
}

/// Formats for a report, which must come out whatever a `Debug` impl does.
pub(crate) fn guarded(text: fmt::Arguments<'_>, limit: usize) -> String {
    contained(text, limit).unwrap_or_else(|mishap| match mishap {
        Mishap::Panicked => "<its Debug impl panicked>".to_owned(),
        Mishap::CalledMock => "<its Debug impl calls a mock>".to_owned(),
    })
}

/// One short line.
pub(crate) fn inline(text: fmt::Arguments<'_>) -> String {
    escape_controls(&guarded(text, INLINE), None)
}

/// Keeps terminal codes out of a message.
pub(crate) fn escape_controls(text: &str, except: Option<char>) -> String {
    let mut escaped = String::with_capacity(text.len());
    for c in text.chars() {
        if c.is_control() && Some(c) != except {
            let _ = write!(escaped, "{}", c.escape_debug());
        } else {
            escaped.push(c);
        }
    }
    escaped
}

/// `alloc::vec::Vec<app::User>` as `Vec<User>`.
pub(crate) fn without_paths(type_name: &str) -> String {
    let mut short = String::new();
    for piece in type_name.split_inclusive("::") {
        match piece.strip_suffix("::") {
            Some(piece) => {
                short.push_str(piece.trim_end_matches(|c: char| c.is_alphanumeric() || matches!(c, '_' | '{' | '}')))
            }
            None => short.push_str(piece),
        }
    }
    short
}
