//! Each import of mockall's becomes the imports of mocky that the code which used it now needs.

use std::collections::{BTreeMap, BTreeSet};

use syn::visit::Visit;
use syn::{ItemExternCrate, ItemUse, Macro, UseTree};

use crate::editing::{Needs, Rewriter};
use crate::source::lexer::has_comment;
use crate::source::syntax::{names_in, span};
use crate::source::uses::leaves;
use crate::source::{Span, macros};
use crate::survey::names::{Brings, Namespace, ScopeId, Target};

pub fn rewrite(rewriter: &mut Rewriter, needs: &Needs) {
    let file = rewriter.file;
    let orphans = orphans(rewriter);
    Imports { rewriter, needs, orphans }.visit_file(&file.source.syntax);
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
    let children: Vec<_> = children.map(|scope| &file.survey.sources[scope.file].text).collect();
    let count = |text: &str, name: &str| names_in(text).filter(|word| *word == name).count();
    let is_orphan = |name: &str| {
        // Any other name may be a trait's, which is needed for its methods.
        (name.starts_with(char::is_lowercase) || ["Debug", "Formatter"].contains(&name))
            && count(&now, name) == 1
            && count(&file.source.text, name) > 1
            && children.iter().all(|text| count(text, name) == 0)
    };
    let imports = scopes.iter().filter(|scope| scope.file == file.id).flat_map(|scope| &scope.imports);
    let orphans = imports.filter(|own| !own.is_public && matches!(&own.brings, Brings::Name(name) if is_orphan(name)));
    orphans.map(|import| import.place.offset).collect()
}

struct Imports<'r, 'f> {
    rewriter: &'r mut Rewriter<'f>,
    orphans: Vec<usize>,
    needs: &'r Needs,
}

impl Imports<'_, '_> {
    fn is_mockalls(&self, offset: usize, path: &[String]) -> bool {
        let file = self.rewriter.file;
        let is_in = |path: &[String], namespace| {
            matches!(file.survey.names.target(file.place(offset), path, namespace), Some(Target::Mockall(_)))
        };
        is_in(&path[..path.len().min(1)], Namespace::Type) || Namespace::ALL.into_iter().any(|one| is_in(path, one))
    }

    /// Removes the largest parts of a tree that have only `doomed` leaves.
    fn prune(&mut self, tree: &UseTree, doomed: &[Span]) {
        match tree {
            UseTree::Path(step) => self.prune(&step.tree, doomed),
            UseTree::Group(group) => {
                let mut kept = Vec::new();
                for part in group.items.iter().rev() {
                    if leaves(part).iter().all(|leaf| doomed.contains(&leaf.span)) {
                        self.remove_part(part, group);
                    } else {
                        self.prune(part, doomed);
                        kept.push(self.rewriter.text(part));
                    }
                }
                if let [only] = kept.as_slice()
                    && group.items.len() > 1
                    && !only.starts_with("self")
                    && !has_comment(self.rewriter.file.written(group))
                {
                    self.rewriter.replace(group, only);
                }
            }
            _ => {}
        }
    }

    /// Going from last to first, a part at the end takes the comma before it.
    fn remove_part(&mut self, part: &UseTree, group: &syn::UseGroup) {
        let edits = &mut self.rewriter.edits;
        let own = span(part);
        let after = edits.text(own.end..group.brace_token.span.close().byte_range().start);
        match group.items.iter().map(span).rfind(|other| other.end <= own.start) {
            Some(previous) if after.trim().is_empty() => edits.replace(previous.end..own.end, ""),
            _ => edits.remove_element(own),
        }
    }
}

impl Visit<'_> for Imports<'_, '_> {
    fn visit_item_use(&mut self, item: &ItemUse) {
        let file = self.rewriter.file;
        let whole = span(item);
        let all = leaves(&item.tree);
        let doomed = all
            .iter()
            .filter(|leaf| self.orphans.contains(&leaf.span.start) || self.is_mockalls(leaf.span.start, &leaf.path));
        let doomed: Vec<_> = doomed.map(|leaf| leaf.span.clone()).collect();
        if doomed.is_empty() {
            return;
        }
        let needed = self.needs.range((file.place(whole.start), String::new())..(file.place(whole.end), String::new()));
        let replacement = tree(needed.map(|(_, path)| path.as_str()).collect());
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
                self.prune(&item.tree, &doomed);
            }
        }
    }

    fn visit_item_extern_crate(&mut self, item: &ItemExternCrate) {
        if self.is_mockalls(span(&item.ident).start, &[item.ident.to_string()]) {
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
