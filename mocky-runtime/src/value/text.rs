//! Turns users' values into text of bounded size.

use std::fmt::{self, Write};
use std::panic::{AssertUnwindSafe, catch_unwind};

use super::mute::Muted;

/// Bytes of `Debug` text that the log keeps in place of a copy.
const CAPTURE: usize = 64 * 1024;
/// Bytes of one value in a line of a report.
const INLINE: usize = 160;

/// Stops a `Debug` impl by failing its writes, so a huge value costs no more than a small one.
struct Limited {
    text: String,
    limit: usize,
}

impl Write for Limited {
    fn write_str(&mut self, part: &str) -> fmt::Result {
        let room = self.limit - self.text.len();
        self.text.push_str(prefix(part, room));
        if part.len() > room {
            self.limit = self.text.len();
            return Err(fmt::Error);
        }
        Ok(())
    }
}

/// At most `limit` bytes, and an ellipsis if there were more.
pub(crate) fn limited(text: fmt::Arguments<'_>, limit: usize) -> String {
    let _muted = Muted::begin();
    let mut out = Limited { text: String::new(), limit };
    if out.write_fmt(text).is_err() {
        out.text.push('…');
    }
    out.text
}

/// The longest start of `text` that fits in `bytes`.
pub(crate) fn prefix(text: &str, bytes: usize) -> &str {
    let end = (0..=bytes.min(text.len())).rfind(|&end| text.is_char_boundary(end));
    &text[..end.unwrap_or(0)]
}

/// The text that stands in the log for a value that cannot be copied.
pub(crate) fn capture(value: &dyn fmt::Debug) -> String {
    limited(format_args!("{value:?}"), CAPTURE)
}

/// Formats for a report, which must come out even if a `Debug` impl panics.
pub(crate) fn guarded(text: fmt::Arguments<'_>, limit: usize) -> String {
    catch_unwind(AssertUnwindSafe(|| limited(text, limit))).unwrap_or_else(|_| "<its Debug impl panicked>".to_owned())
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
