//! The edits and findings of one file.

use std::collections::{BTreeSet, HashSet};

use syn::spanned::Spanned;
use syn::{Expr, ExprMethodCall};

use super::claims::{self, Claim, Kept, Part};
use super::losses::{self, Kind};
use crate::bodies::File;
use crate::report::{Counted, Finding, Report};
use crate::source::attributes::Applied;
use crate::source::edits::Edits;
use crate::source::syntax::span;
use crate::source::{self, Place, Span};
use crate::survey::names::ScopeId;

/// An import of mockall's, and a path in mocky that must be imported in its place.
pub type Needs = BTreeSet<(Place, String)>;

/// The names of mockall's that code which stays still uses, each with every scope around that code.
pub type Retained = BTreeSet<(ScopeId, String)>;

/// The work on one file.
pub struct Rewriter<'f> {
    pub file: &'f File<'f>,
    pub edits: Edits<'f>,
    pub kept: &'f Kept,
    pub claims: Vec<Claim>,
    pub retained: Retained,
    pub needs: Needs,
    /// The uses of variables that needed `&mut` only for mockall, by offset.
    pub relaxed: HashSet<usize>,
    /// The expectations whose whole mock has been told not to record values, by offset.
    pub unrecorded: HashSet<usize>,
    /// Code whose attributes and type arguments a pass has written in another form, or that goes with them.
    translated: Vec<Span>,
    report: Report,
}

impl<'f> Rewriter<'f> {
    pub fn new(file: &'f File<'f>, kept: &'f Kept) -> Self {
        let edits = Edits::new(&file.source.text);
        Self {
            file,
            edits,
            kept,
            claims: Vec::new(),
            retained: Retained::new(),
            needs: Needs::new(),
            relaxed: HashSet::new(),
            unrecorded: HashSet::new(),
            translated: Vec::new(),
            report: Report::default(),
        }
    }

    /// Says which parts of the suite some code involves. Gives whether it moves.
    pub fn claim(&mut self, span: Span, parts: impl IntoIterator<Item = Part>) -> bool {
        let package = self.file.source.package;
        let parts: Vec<_> = parts.into_iter().collect();
        let stays = parts.iter().chain([&Part::Package(package)]).any(|part| self.kept.has(*part));
        self.claims.push(Claim { package, place: self.file.place(span.start), span, parts, stays });
        !stays
    }

    /// Whether the code at an offset has been claimed for something that stays.
    pub fn stays(&self, offset: usize) -> bool {
        claims::innermost(&self.claims, self.file.place(offset)).is_some_and(|claim| claim.stays)
    }

    /// Whether some of the package's code stays on mockall.
    pub fn is_mixed(&self) -> bool {
        self.kept.is_in(self.file.source.package)
    }

    /// A node as it now reads.
    pub fn text(&self, node: &impl Spanned) -> String {
        self.edits.text(span(node))
    }

    pub fn replace(&mut self, node: &impl Spanned, text: impl Into<String>) {
        self.edits.replace(span(node), text);
    }

    /// Says that the attributes and type arguments in a span are accounted for, though their text goes.
    pub fn mark_translated(&mut self, span: Span) {
        self.translated.push(span);
    }

    /// Gives a value the type that a turbofish, which goes, had given it.
    pub fn ascribe(&mut self, value: &Expr, ty: &impl Spanned) {
        if self.text(ty) != self.file.written(ty) {
            self.mark_translated(span(ty));
        }
        match (self.text(ty).as_str(), value) {
            ("_", _) => {}
            (ty, Expr::MethodCall(call)) if call.method == "into" && call.turbofish.is_none() => {
                self.replace(value, format!("Into::<{ty}>::into({})", self.text(&call.receiver)));
            }
            (ty, _) => self.edits.surround(span(value), &format!("std::convert::identity::<{ty}>("), ")"),
        }
    }

    /// The same, for a method whose one type argument is its one argument's type.
    pub fn ascribe_argument(&mut self, call: &ExprMethodCall) {
        if let (Some(list), Some(value)) = (&call.turbofish, call.args.first())
            && list.args.len() == 1
        {
            self.ascribe(value, &list.args[0]);
        }
    }

    /// Removes an item, and so the attributes that only apply to it.
    pub fn remove_item(&mut self, item: Span) {
        self.mark_translated(item.clone());
        self.edits.remove(item);
    }

    pub fn remove_attribute(&mut self, attribute: &Applied) {
        if attribute.is_alone {
            self.remove_item(attribute.attribute.clone());
        } else {
            self.edits.remove_element(span(&attribute.meta));
        }
    }

    pub fn problem(&mut self, node: &impl Spanned, message: impl Into<String>, advice: impl Into<String>) {
        self.problem_at(span(node), message, advice);
    }

    pub fn problem_at(&mut self, span: Span, message: impl Into<String>, advice: impl Into<String>) {
        self.report.findings.push(self.file.survey.problem(self.file.place(span.start), message, advice));
    }

    pub fn note(&mut self, node: &impl Spanned, message: impl Into<String>) {
        self.note_at(span(node).start, message);
    }

    pub fn note_at(&mut self, offset: usize, message: impl Into<String>) {
        let location = self.file.survey.location(self.file.place(offset));
        self.report.findings.push(Finding::note(location, message));
    }

    pub fn count(&mut self, kind: Counted) {
        *self.report.counts.entry((self.file.source.package, kind)).or_default() += 1;
    }

    /// Puts back the comments that the edits so far have lost, and reports what else they have.
    pub fn guard_against_losses(&mut self) {
        for (kind, lost) in losses::recover(&mut self.edits, self.file.source, &self.translated) {
            let written = self.file.source.text[lost.clone()].trim_end();
            if kind == Kind::Attribute {
                self.problem_at(
                    lost,
                    "the translation has no place for this attribute",
                    "put it on a block around the code",
                );
            } else {
                let message = format!("the translation has no place for the type argument `{written}`");
                self.problem_at(lost, message, "write the type on a `let` or a closure's parameter instead");
            }
        }
    }

    pub fn finish(mut self, report: &mut Report) -> String {
        self.guard_against_losses();
        let text = self.edits.result();
        let advice = "simplify it, or move it to mocky by hand";
        for offset in std::mem::take(&mut self.edits.conflicts) {
            self.problem_at(offset..offset, "two rewrites of this code overlap", advice);
        }
        if text != self.file.source.text
            && let Err(error) = source::check_edited(&self.file.source.text, &text)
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
