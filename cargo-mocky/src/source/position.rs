//! Places in a text.

use std::ops::Range;

pub const BYTE_ORDER_MARK: char = '\u{feff}';

/// A stretch of a file's original text, in bytes.
pub type Span = Range<usize>;

/// An index into the survey's sources.
pub type FileId = usize;

/// A byte of a file, which also identifies the token that starts there.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Place {
    pub file: FileId,
    pub offset: usize,
}

pub fn line_start(text: &str, offset: usize) -> usize {
    let first = text.len() - text.trim_start_matches(BYTE_ORDER_MARK).len();
    text[..offset].rfind('\n').map_or(first.min(offset), |newline| newline + 1)
}
