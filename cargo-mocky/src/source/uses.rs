//! `use` trees: their leaves, and removing some.

use syn::UseTree;
use syn::ext::IdentExt;

use super::Span;
use super::edits::Edits;
use super::lexer::has_comment;
use super::syntax::span;

/// One name or glob that a `use` tree imports.
pub struct Leaf {
    /// Of the last name with its `as`, or of the `*`.
    pub span: Span,
    pub path: Vec<String>,
    /// What it is imported as. A glob has no name.
    pub name: Option<String>,
}

pub fn leaves(tree: &UseTree) -> Vec<Leaf> {
    fn collect(tree: &UseTree, mut path: Vec<String>, leaves: &mut Vec<Leaf>) {
        let (ident, rename) = match tree {
            UseTree::Path(step) => {
                path.push(step.ident.unraw().to_string());
                return collect(&step.tree, path, leaves);
            }
            UseTree::Group(group) => return group.items.iter().for_each(|tree| collect(tree, path.clone(), leaves)),
            UseTree::Glob(_) => return leaves.push(Leaf { span: span(tree), path, name: None }),
            UseTree::Name(name) => (&name.ident, None),
            UseTree::Rename(renamed) => (&renamed.ident, Some(renamed.rename.unraw().to_string())),
        };
        path.extend((ident != "self").then(|| ident.unraw().to_string()));
        leaves.push(Leaf { span: span(tree), name: rename.or_else(|| path.last().cloned()), path });
    }
    let mut leaves = Vec::new();
    collect(tree, Vec::new(), &mut leaves);
    leaves
}

/// Removes the largest parts of a tree that have only `doomed` leaves.
pub fn prune(edits: &mut Edits, tree: &UseTree, doomed: &[Span]) {
    match tree {
        UseTree::Path(step) => prune(edits, &step.tree, doomed),
        UseTree::Group(group) if leaves(tree).iter().any(|leaf| doomed.contains(&leaf.span)) => {
            let is_commented = has_comment(&edits.text(span(group)));
            let mut kept = Vec::new();
            for part in group.items.iter().rev() {
                if leaves(part).iter().all(|leaf| doomed.contains(&leaf.span)) {
                    remove_part(edits, part, group);
                } else {
                    prune(edits, part, doomed);
                    kept.push(edits.text(span(part)));
                }
            }
            if let [only] = kept.as_slice()
                && group.items.len() > 1
                && !only.starts_with("self")
                && !is_commented
            {
                edits.replace(span(group), only);
            }
        }
        _ => {}
    }
}

/// Going from last to first, a part at the end takes the comma before it.
fn remove_part(edits: &mut Edits, part: &UseTree, group: &syn::UseGroup) {
    let own = span(part);
    let after = edits.text(own.end..group.brace_token.span.close().byte_range().start);
    match group.items.iter().map(span).rfind(|other| other.end <= own.start) {
        Some(previous) if after.trim().is_empty() => edits.replace(previous.end..own.end, ""),
        _ => edits.remove_element(own),
    }
}
