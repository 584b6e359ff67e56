//! Replacements of spans, which leave every other byte as it was.

use super::lexer::code_spans;
use super::{Span, line_start};

/// Edits go from the inside out: read a span with [`text`](Self::text), which has the edits within it, and
/// [`replace`](Self::replace) it with something made of that.
pub struct Edits<'t> {
    original: &'t str,
    /// In order, and never overlapping.
    edits: Vec<(Span, String)>,
    /// Where an edit was refused because it cut into an earlier one.
    pub conflicts: Vec<usize>,
}

impl<'t> Edits<'t> {
    pub fn new(original: &'t str) -> Self {
        Self { original, edits: Vec::new(), conflicts: Vec::new() }
    }

    /// The span as it now reads.
    pub fn text(&self, span: Span) -> String {
        self.apply(span.clone(), |edit| is_within(edit, &span))
    }

    /// The whole file as it now reads.
    pub fn result(&self) -> String {
        self.apply(0..self.original.len(), |_| true)
    }

    fn apply(&self, span: Span, includes: impl Fn(&Span) -> bool) -> String {
        let mut text = String::new();
        let mut done = span.start;
        for (edit, replacement) in self.edits.iter().filter(|(edit, _)| includes(edit)) {
            text += &self.original[done..edit.start];
            text += replacement;
            done = edit.end;
        }
        text + &self.original[done..span.end]
    }

    /// Supersedes the edits within the span.
    pub fn replace(&mut self, span: Span, text: impl Into<String>) {
        self.edits.retain(|(edit, _)| !is_within(edit, &span));
        if self.edits.iter().any(|(edit, _)| edit.start < span.end && span.start < edit.end) {
            return self.conflicts.push(span.start);
        }
        let index = self.edits.partition_point(|(edit, _)| (edit.start, edit.end) <= (span.start, span.end));
        self.edits.insert(index, (span, text.into()));
    }

    /// The text belongs to neither the span that ends here nor the one that starts here.
    pub fn insert(&mut self, offset: usize, text: impl Into<String>) {
        self.replace(offset..offset, text);
    }

    pub fn surround(&mut self, span: Span, before: &str, after: &str) {
        self.replace(span.clone(), format!("{before}{}{after}", self.text(span)));
    }

    /// Removes a span with the spaces after it, and its lines if it has them to itself.
    pub fn remove(&mut self, span: Span) {
        let start = line_start(self.original, span.start);
        let rest = self.original[span.end..].trim_start_matches([' ', '\t']);
        let next_line = rest.strip_prefix("\r\n").or_else(|| rest.strip_prefix('\n'));
        match next_line.filter(|_| self.original[start..span.start].trim().is_empty()) {
            Some(next_line) => self.replace(start..self.original.len() - next_line.len(), ""),
            None => self.replace(span.start..self.original.len() - rest.len(), ""),
        }
    }

    /// Removes an element of a list, and the comma after it.
    pub fn remove_element(&mut self, span: Span) {
        let rest = &self.original[span.end..];
        let after = code_spans(rest).next().and_then(|next| rest[next.start..].strip_prefix(','));
        let before = self.original[..span.start].trim_end().strip_suffix(',');
        match (after, before.filter(|before| !self.covers(before.len()))) {
            (Some(after), _) => self.remove(span.start..self.original.len() - after.len()),
            (None, Some(before)) => self.replace(before.len()..span.end, ""),
            (None, None) => self.replace(span, ""),
        }
    }

    /// Each replaced span with its new text, in order.
    pub fn replacements(&mut self) -> &mut [(Span, String)] {
        &mut self.edits
    }

    /// Whether the byte at `offset` has been replaced.
    pub fn covers(&self, offset: usize) -> bool {
        self.edits.iter().any(|(edit, _)| edit.contains(&offset))
    }
}

fn is_within(edit: &Span, span: &Span) -> bool {
    if edit.is_empty() {
        span.start < edit.start && edit.start < span.end
    } else {
        span.start <= edit.start && edit.end <= span.end
    }
}
