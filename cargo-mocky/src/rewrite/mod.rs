//! The passes that give each file its new text, one for each kind of mockall's code.

mod chains;
mod checkpoints;
mod context_types;
mod contexts;
mod declarations;
mod imports;
mod leftovers;
mod mutability;
mod panics;
mod paths;
mod statements;

use self::declarations::doubles;
use crate::bodies::File;
use crate::editing::claims::{Claim, Kept};
use crate::editing::{Needs, Retained, Rewriter};
use crate::expectations::{Census, Link};
use crate::report::Report;
use crate::source::Source;

pub struct Rewritten<'s> {
    /// The files that change, with their new text.
    pub texts: Vec<(&'s Source, String)>,
    pub report: Report,
    pub links: Vec<Link>,
    pub claims: Vec<Claim>,
}

pub fn workspace<'s>(files: &[File<'s>], kept: &Kept) -> Rewritten<'s> {
    let mut rewriters: Vec<_> = files.iter().map(|file| Rewriter::new(file, kept)).collect();
    let census = Census::new(&mut rewriters);
    let guards = contexts::Guards::new(files);

    // Small edits come before those that move or copy the text around them.
    let mut needs = Needs::new();
    let mut retained = Retained::new();
    for rewriter in &mut rewriters {
        declarations::rewrite(rewriter, &census);
        doubles::rewrite(rewriter);
        panics::rewrite(rewriter, &census);
        chains::close_predicate_types(rewriter, &census);
        paths::rewrite(rewriter, &census, &guards);
        contexts::rewrite(rewriter, &guards);
        checkpoints::rewrite(rewriter, &census);
        mutability::rewrite(rewriter, &census);
        chains::rename_in_macro_calls(rewriter, &census);
        leftovers::report(rewriter, &census);
        chains::rewrite(rewriter, &census);
        needs.append(&mut rewriter.needs);
        retained.append(&mut rewriter.retained);
    }
    let mut report = Report::default();
    let mut claims = Vec::new();
    let mut texts = Vec::new();
    // From last to first, so that an example is done before the file that it is in.
    while let Some(mut rewriter) = rewriters.pop() {
        // An impl that moves takes its edits along, where they can no longer be told apart.
        rewriter.guard_against_losses();
        declarations::gather_impls(&mut rewriter);
        imports::rewrite(&mut rewriter, &needs, &retained);
        claims.append(&mut rewriter.claims);
        let source = files[rewriter.file.id].source;
        let text = rewriter.finish(&mut report);
        match &source.host {
            _ if text == source.text => {}
            Some((host, example)) => {
                rewriters[*host].mark_translated(example.span.clone());
                rewriters[*host].edits.replace(example.span.clone(), example.as_comment(&text));
            }
            None => texts.push((source, text)),
        }
    }
    texts.reverse();
    Rewritten { texts, report, links: census.links(), claims }
}
