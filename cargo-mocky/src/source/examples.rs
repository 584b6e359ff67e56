//! The examples in doc comments, which run as tests. Each is rewritten as a file of its own, and then put back.

use similar::{DiffTag, TextDiff};

use super::Span;

/// What makes an example's lines parse as a file. It stands on the line of the opening fence.
const OPENING: &str = "fn example() {\n";
const CLOSING: &str = "}";

pub struct Example {
    /// The lines between its fences.
    pub span: Span,
    /// Each line as its comment marker, with any `#` that hides it, and its code.
    lines: Vec<(String, String)>,
}

/// The examples in a file that rustdoc compiles.
pub fn find(text: &str) -> Vec<Example> {
    let mut examples = Vec::new();
    let mut offset = 0;
    // Inside a fence, whether it holds Rust, and what it holds so far.
    let mut open: Option<(bool, Example)> = None;
    for line in text.split_inclusive('\n') {
        offset += line.len();
        let Some(doc) = ["///", "//!"].iter().find_map(|marker| line.trim_start().strip_prefix(marker)) else {
            open = None;
            continue;
        };
        match (doc.trim().strip_prefix("```"), &mut open) {
            (Some(tags), None) => {
                let is_rust =
                    |tag: &str| ["", "rust", "no_run", "should_panic"].contains(&tag) || tag.starts_with("edition");
                open = Some((tags.split([',', ' ']).all(is_rust), Example { span: offset..offset, lines: Vec::new() }));
            }
            (Some(_), Some(_)) => {
                examples.extend(open.take().filter(|(is_rust, _)| *is_rust).map(|(_, example)| example))
            }
            (None, Some((_, example))) => {
                let hidden = doc.trim_start().strip_prefix('#').filter(|rest| rest.starts_with(char::is_whitespace));
                let code = hidden.unwrap_or(doc);
                let code = code.strip_prefix(' ').unwrap_or(code);
                example.lines.push((line[..line.len() - code.len()].to_owned(), code.to_owned()));
                example.span.end = offset;
            }
            (None, None) => {}
        }
    }
    examples
}

impl Example {
    pub fn as_file(&self) -> String {
        format!("{OPENING}{}{CLOSING}", self.lines.iter().map(|(_, code)| code.as_str()).collect::<String>())
    }

    /// The doc comment for a rewritten [`as_file`](Self::as_file). A new line is marked like the one that it replaces.
    pub fn as_comment(&self, file: &str) -> String {
        let code = file.strip_prefix(OPENING).unwrap_or(file);
        let code = code.strip_suffix(CLOSING).unwrap_or(code);
        let old: Vec<_> = self.lines.iter().map(|(_, code)| code.as_str()).collect();
        let new: Vec<_> = code.split_inclusive('\n').collect();
        let mut comment = String::new();
        for change in TextDiff::from_slices(&old, &new).ops() {
            let replaced = change.old_range();
            for (index, line) in new[change.new_range()].iter().enumerate() {
                let likeness = |own: &usize| TextDiff::from_chars(old[*own], *line).ratio();
                let like = match change.tag() {
                    DiffTag::Equal => Some(replaced.start + index),
                    _ => replaced.clone().max_by(|one, other| likeness(one).total_cmp(&likeness(other))),
                };
                let (marker, code) = &self.lines[like.unwrap_or(replaced.start.saturating_sub(1))];
                comment += &match (code == line, line.trim().is_empty()) {
                    (true, _) => marker.clone(),
                    (false, true) => marker.trim_end().to_owned(),
                    (false, false) => format!("{} ", marker.trim_end()),
                };
                comment += line;
            }
        }
        comment
    }
}
