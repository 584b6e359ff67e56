//! Each import of mockall's becomes the imports of mocky that the code which used it now needs.

use std::collections::{BTreeMap, BTreeSet};

use syn::visit::Visit;
use syn::{ItemExternCrate, ItemUse, Macro, Visibility};

use crate::editing::{Needs, Retained, Rewriter};
use crate::source::macros;
use crate::source::syntax::{names_in, span};
use crate::source::uses::{self, Leaf, leaves};
use crate::survey::names::{Brings, Namespace, ScopeId, Target, mockall_member};

pub fn rewrite(rewriter: &mut Rewriter, needs: &Needs, retained: &Retained) {
    let file = rewriter.file;
    let orphans = orphans(rewriter);
    Imports { rewriter, needs, retained, orphans }.visit_file(&file.source.syntax);
}

/// The private imports that only code which is now gone had named, such as the `ready` of `Box::pin(ready(1))`.
fn orphans(rewriter: &Rewriter) -> Vec<usize> {
    let file = rewriter.file;
    let scopes = &rewriter.file.survey.names.scopes;
    let now = rewriter.edits.result();
    if now == file.source.text {
        return Vec::new();
    }
    let is_here = |scope: ScopeId| scopes[scope].file == file.id;
    let children = scopes.iter().filter(|scope| scope.file != file.id && scope.parent.is_some_and(is_here));
    let children: Vec<_> = children.map(|scope| &file.survey.sources[scope.file]).collect();
    let count = |text: &str, name: &str| names_in(text).filter(|word| *word == name).count();
    let is_orphan = |name: &str| {
        // Any other name may be a trait's, which is needed for its methods.
        (name.starts_with(char::is_lowercase) || ["Debug", "Formatter"].contains(&name))
            && count(&now, name) == 1
            && count(&file.source.text, name) > 1
            && children.iter().all(|child| !child.is_excerpt && count(&child.text, name) == 0)
    };
    let imports = scopes.iter().filter(|scope| scope.file == file.id).flat_map(|scope| &scope.imports);
    let orphans = imports.filter(|own| !own.is_public && matches!(&own.brings, Brings::Name(name) if is_orphan(name)));
    orphans.map(|import| import.place.offset).collect()
}

struct Imports<'r, 'f> {
    rewriter: &'r mut Rewriter<'f>,
    orphans: Vec<usize>,
    needs: &'r Needs,
    retained: &'r Retained,
}

impl Imports<'_, '_> {
    fn is_mockalls(&self, offset: usize, path: &[String]) -> bool {
        let file = self.rewriter.file;
        let is_in = |path: &[String], namespace| {
            matches!(file.survey.names.target(file.place(offset), path, namespace), Some(Target::Mockall(_)))
        };
        is_in(&path[..path.len().min(1)], Namespace::Type) || Namespace::ALL.into_iter().any(|one| is_in(path, one))
    }

    /// Whether code that stays on mockall may need an import.
    fn is_retained(&self, item: &ItemUse, leaf: &Leaf) -> bool {
        let file = self.rewriter.file;
        let scope = file.survey.names.scope_at(file.place(leaf.span.start));
        let mut used = self.retained.range((scope, String::new())..(scope + 1, String::new())).map(|(_, name)| name);
        let is_public = !matches!(item.vis, Visibility::Inherited);
        match (&leaf.name, file.survey.names.target(file.place(leaf.span.start), &leaf.path, Namespace::Type)) {
            _ if is_public => self.rewriter.is_mixed(),
            // A trait's methods are called without its name.
            (Some(_), Some(Target::Mockall(item))) if item.starts_with("Predicate") => used.next().is_some(),
            (Some(name), _) => used.any(|other| other == name),
            (None, Some(Target::Mockall(module))) if !module.is_empty() => {
                used.any(|name| Namespace::ALL.into_iter().any(|one| mockall_member(&module, name, one).is_some()))
            }
            (None, _) => used.next().is_some(),
        }
    }
}

impl Visit<'_> for Imports<'_, '_> {
    fn visit_item_use(&mut self, item: &ItemUse) {
        let file = self.rewriter.file;
        let whole = span(item);
        let all = leaves(&item.tree);
        let doomed = all.iter().filter(|leaf| {
            self.orphans.contains(&leaf.span.start)
                || self.is_mockalls(leaf.span.start, &leaf.path) && !self.is_retained(item, leaf)
        });
        let doomed: Vec<_> = doomed.map(|leaf| leaf.span.clone()).collect();
        let needed = self.needs.range((file.place(whole.start), String::new())..(file.place(whole.end), String::new()));
        let replacement = tree(needed.map(|(_, path)| path.as_str()).collect());
        if doomed.is_empty() && replacement.is_none() {
            return;
        }
        let keyword = span(&item.use_token);
        let edits = &mut self.rewriter.edits;
        match (doomed.len() == all.len(), replacement) {
            (true, Some(tree)) => edits.replace(keyword.end..span(&item.tree).end, format!(" mocky::{tree}")),
            (true, None) => self.rewriter.remove_item(whole),
            (false, replacement) => {
                if let Some(tree) = replacement {
                    let opening = edits.text(whole.start..keyword.end);
                    let new_line = file.source.new_line_like(whole.start);
                    edits.insert(whole.start, format!("{opening} mocky::{tree};{new_line}"));
                }
                uses::prune(edits, &item.tree, &doomed);
            }
        }
    }

    fn visit_item_extern_crate(&mut self, item: &ItemExternCrate) {
        let file = self.rewriter.file;
        let target = file.survey.target(file.id, &item.ident.clone().into(), Namespace::Type);
        if !self.rewriter.is_mixed() && matches!(target, Some(Target::Mockall(_))) {
            self.rewriter.remove_item(span(item));
        }
    }

    fn visit_macro(&mut self, mac: &Macro) {
        macros::visit(self, mac);
    }
}

/// The shortest `use` tree for some paths.
fn tree(paths: BTreeSet<&str>) -> Option<String> {
    let mut groups: BTreeMap<_, BTreeSet<_>> = BTreeMap::new();
    for path in paths {
        let (first, rest) = path.split_once("::").unwrap_or((path, "self"));
        groups.entry(first).or_default().insert(rest);
    }
    let braced = |parts: Vec<String>| {
        if parts.len() > 1 { Some(format!("{{{}}}", parts.join(", "))) } else { parts.into_iter().next() }
    };
    let parts = groups.into_iter().filter_map(|(first, mut rest)| match (rest.remove("self"), rest.is_empty()) {
        (_, true) => Some(first.to_owned()),
        (has_self, false) => {
            let names = has_self.then_some("self").into_iter().chain(rest).map(str::to_owned);
            Some(format!("{first}::{}", braced(names.collect())?))
        }
    });
    braced(parts.collect())
}
