//! `use` trees, as flat lists.

use syn::UseTree;
use syn::ext::IdentExt;

use super::Span;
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
