//! From what is known of each file to its new text.

mod checkpoints;
mod contexts;
mod declarations;
mod doubles;
mod expectations;
mod handwritten;
mod imports;
mod leftovers;
mod matchers;
mod modules;
mod mutability;
mod panics;
mod paths;

use std::collections::HashSet;

use syn::spanned::Spanned;

use self::expectations::Census;
use self::imports::Needs;
use crate::bodies::File;
use crate::project::PackageId;
use crate::report::{Counted, Finding, Report};
use crate::source::edits::Edits;
use crate::source::syntax::span;
use crate::source::{self, Place, Source, Span};
use crate::survey::Survey;

pub struct Rewritten<'s> {
    /// The files that change, with their new text.
    pub texts: Vec<(&'s Source, String)>,
    pub report: Report,
    pub links: Vec<Link>,
}

/// An expectation in one package, on a mock from another.
pub struct Link {
    pub user: PackageId,
    pub owner: PackageId,
    pub place: Place,
}

pub fn workspace<'s>(survey: &'s Survey) -> Rewritten<'s> {
    let files: Vec<_> = (0..survey.sources.len()).map(|id| File::new(survey, id)).collect();
    let mut rewriters: Vec<_> = files.iter().map(Rewriter::new).collect();
    let census = Census::new(&mut rewriters);
    let helpers = contexts::helpers(&files);

    // Small edits come before those that move or copy the text around them.
    let mut needs = Needs::new();
    for rewriter in &mut rewriters {
        declarations::rewrite(rewriter);
        doubles::rewrite(rewriter);
        panics::rewrite(rewriter);
        paths::rewrite(rewriter, &census);
        contexts::rewrite(rewriter, &helpers);
        checkpoints::rewrite(rewriter, &census);
        mutability::rewrite(rewriter, &census);
        expectations::rename_in_macro_calls(rewriter, &census);
        leftovers::report(rewriter, &census);
        expectations::rewrite(rewriter, &census);
        needs.append(&mut rewriter.needs);
    }
    let mut report = Report { findings: survey.unreadable.clone(), ..Report::default() };
    let mut texts = Vec::new();
    // From last to first, so that an example is done before the file that it is in.
    while let Some(mut rewriter) = rewriters.pop() {
        handwritten::rewrite(&mut rewriter);
        imports::rewrite(&mut rewriter, &needs);
        let source = &survey.sources[rewriter.file.id];
        let text = rewriter.finish(&mut report);
        match &source.host {
            _ if text == source.text => {}
            Some((host, example)) => rewriters[*host].edits.replace(example.span.clone(), example.as_comment(&text)),
            None => texts.push((source, text)),
        }
    }
    texts.reverse();
    Rewritten { texts, report, links: census.links() }
}

/// The work on one file.
pub struct Rewriter<'f> {
    file: &'f File<'f>,
    edits: Edits<'f>,
    needs: Needs,
    /// The uses of variables that needed `&mut` only for mockall, by offset.
    relaxed: HashSet<usize>,
    report: Report,
}

impl<'f> Rewriter<'f> {
    fn new(file: &'f File<'f>) -> Self {
        let edits = Edits::new(&file.source.text);
        Self { file, edits, needs: Needs::new(), relaxed: HashSet::new(), report: Report::default() }
    }

    /// A node as it now reads.
    fn text(&self, node: &impl Spanned) -> String {
        self.edits.text(span(node))
    }

    fn replace(&mut self, node: &impl Spanned, text: impl Into<String>) {
        self.edits.replace(span(node), text);
    }

    fn problem(&mut self, node: &impl Spanned, message: impl Into<String>, advice: impl Into<String>) {
        self.problem_at(span(node), message, advice);
    }

    fn problem_at(&mut self, span: Span, message: impl Into<String>, advice: impl Into<String>) {
        let location = self.file.survey.location(self.file.place(span.start));
        self.report.findings.push(Finding::problem(location, message, advice));
    }

    fn note(&mut self, node: &impl Spanned, message: impl Into<String>) {
        let location = self.file.survey.location(self.file.place(span(node).start));
        self.report.findings.push(Finding::note(location, message));
    }

    fn count(&mut self, kind: Counted) {
        *self.report.counts.entry((self.file.source.package, kind)).or_default() += 1;
    }

    fn finish(mut self, report: &mut Report) -> String {
        let (text, advice) = (self.edits.result(), "simplify it, or move it to mocky by hand");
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
