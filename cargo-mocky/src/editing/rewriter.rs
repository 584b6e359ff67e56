//! The edits and findings of one file.

use std::collections::{BTreeSet, HashSet};

use syn::spanned::Spanned;

use crate::bodies::File;
use crate::report::{Counted, Finding, Report};
use crate::source::attributes::Applied;
use crate::source::edits::Edits;
use crate::source::syntax::span;
use crate::source::{self, Place, Span};

/// An import of mockall's, and a path in mocky that must be imported in its place.
pub type Needs = BTreeSet<(Place, String)>;

/// The work on one file.
pub struct Rewriter<'f> {
    pub file: &'f File<'f>,
    pub edits: Edits<'f>,
    pub needs: Needs,
    /// The uses of variables that needed `&mut` only for mockall, by offset.
    pub relaxed: HashSet<usize>,
    report: Report,
}

impl<'f> Rewriter<'f> {
    pub fn new(file: &'f File<'f>) -> Self {
        let edits = Edits::new(&file.source.text);
        Self { file, edits, needs: Needs::new(), relaxed: HashSet::new(), report: Report::default() }
    }

    /// A node as it now reads.
    pub fn text(&self, node: &impl Spanned) -> String {
        self.edits.text(span(node))
    }

    pub fn replace(&mut self, node: &impl Spanned, text: impl Into<String>) {
        self.edits.replace(span(node), text);
    }

    pub fn remove_attribute(&mut self, attribute: &Applied) {
        if attribute.is_alone {
            self.edits.remove(attribute.attribute.clone());
        } else {
            self.edits.remove_element(span(&attribute.meta));
        }
    }

    pub fn problem(&mut self, node: &impl Spanned, message: impl Into<String>, advice: impl Into<String>) {
        self.problem_at(span(node), message, advice);
    }

    pub fn problem_at(&mut self, span: Span, message: impl Into<String>, advice: impl Into<String>) {
        let location = self.file.survey.location(self.file.place(span.start));
        self.report.findings.push(Finding::problem(location, message, advice));
    }

    pub fn note(&mut self, node: &impl Spanned, message: impl Into<String>) {
        let location = self.file.survey.location(self.file.place(span(node).start));
        self.report.findings.push(Finding::note(location, message));
    }

    pub fn count(&mut self, kind: Counted) {
        *self.report.counts.entry((self.file.source.package, kind)).or_default() += 1;
    }

    pub fn finish(mut self, report: &mut Report) -> String {
        let text = self.edits.result();
        let advice = "simplify it, or move it to mocky by hand";
        for offset in std::mem::take(&mut self.edits.conflicts) {
            self.problem_at(offset..offset, "two rewrites of this code overlap", advice);
        }
        if text != self.file.source.text
            && let Err(error) = source::parse(&text)
        {
            let near = error.span().source_text().unwrap_or_default();
            self.problem_at(
                0..0,
                format!("the translation of this file would not parse, near `{near}`: {error}"),
                advice,
            );
        }
        report.findings.append(&mut self.report.findings);
        for (key, count) in self.report.counts {
            *report.counts.entry(key).or_default() += count;
        }
        text
    }
}
