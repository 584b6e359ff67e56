//! Removing each `mut`, import and `.into()` that the compiler finds needless now, and did not before.

use std::collections::BTreeSet;

use syn::visit::Visit;
use syn::{Expr, ItemUse};

use super::cargo::{Diagnostic, Mark};
use super::lines::LineMap;
use crate::project::changes::Change;
use crate::source::edits::Edits;
use crate::source::lexer::has_comment;
use crate::source::syntax::span;
use crate::source::uses::{self, leaves};
use crate::source::{self, Span, depth};

const MUT: &str = "unused_mut";
const IMPORT: &str = "unused_imports";
pub const CONVERSION: &str = "clippy::useless_conversion";

pub fn is_lint(diagnostic: &Diagnostic) -> bool {
    [MUT, IMPORT, CONVERSION].contains(&diagnostic.code.as_str())
}

/// Whether a change added a conversion.
pub fn may_convert_needlessly(change: &Change) -> bool {
    change.after.matches(".into()").count() > change.before.matches(".into()").count()
}

/// The new text without what is needless, unless nothing is. `before` and `after` are the diagnostics of each text.
pub fn remove(change: &Change, before: &[Diagnostic], after: &[Diagnostic]) -> Option<String> {
    let path = change.path.canonicalize().ok()?;
    let marks = |all: &'_ [Diagnostic]| -> Vec<(String, Mark)> {
        let each = all
            .iter()
            .filter(|own| is_lint(own))
            .flat_map(|own| own.marks.iter().map(|mark| (own.code.clone(), mark.clone())));
        each.filter(|(_, mark)| mark.path == path).collect()
    };
    let now = Some(marks(after)).filter(|now| !now.is_empty())?;
    let earlier = marks(before);
    let lines = LineMap::new(change);
    // Removing its neighbours may merge an import with the path before it.
    let last_name = |mark: &Mark| mark.text.rsplit("::").next().map(str::to_owned);
    let is_new = |(code, mark): &&(String, Mark)| {
        let (origin, _) = lines.origin(mark.line);
        !earlier
            .iter()
            .any(|(lint, old)| lint == code && last_name(old) == last_name(mark) && origin.contains(&old.line))
    };
    let new: BTreeSet<_> =
        now.iter().filter(is_new).map(|(code, mark)| (mark.span.start, mark.span.end, code.as_str())).collect();

    let text = &change.after;
    let mut remover = Remover { edits: Edits::new(text), text, imports: Vec::new() };
    for (start, end, code) in new {
        match (code, text.get(start..end)) {
            (MUT, Some(marked)) if marked.starts_with("mut ") => remover.edits.remove(start..start + "mut".len()),
            (IMPORT, Some(_)) => remover.imports.push(start..end),
            (CONVERSION, Some(_)) => remover.conversion(start..end),
            _ => {}
        }
    }
    if !remover.imports.is_empty() && depth::excess(text).is_none() {
        remover.visit_file(&source::parse(text).ok()?.1);
    }
    Some(remover.edits.result()).filter(|tidied| tidied != text)
}

struct Remover<'t> {
    text: &'t str,
    edits: Edits<'t>,
    imports: Vec<Span>,
}

impl Remover<'_> {
    /// The migration only writes `returns(value.into())` and `returns((value).into())`.
    fn conversion(&mut self, marked: Span) {
        let Some(value) = self.text[marked.clone()].strip_suffix(".into()").map(str::trim_end) else { return };
        let line = &value[source::line_start(value, value.len())..];
        if self.text[..marked.start].trim_end().ends_with(".returns(") && !has_comment(line) {
            let is_wrapped = matches!(syn::parse_str(value), Ok(Expr::Paren(_)));
            self.edits.replace(marked, if is_wrapped { &value[1..value.len() - 1] } else { value });
        }
    }
}

impl Visit<'_> for Remover<'_> {
    fn visit_item_use(&mut self, item: &ItemUse) {
        let all = leaves(&item.tree);
        let is_marked = |leaf: &Span| self.imports.iter().any(|marked| marked.contains(&leaf.start));
        let doomed: Vec<_> = all.iter().map(|leaf| leaf.span.clone()).filter(is_marked).collect();
        if doomed.len() < all.len() {
            uses::prune(&mut self.edits, &item.tree, &doomed);
        } else if !doomed.is_empty() {
            self.edits.remove(span(item));
        }
    }
}
