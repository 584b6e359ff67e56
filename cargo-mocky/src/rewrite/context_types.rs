//! The hidden modules in which mockall keeps the types of contexts, which a fixture may name.

use std::slice;

use syn::{ItemUse, Path};

use super::contexts::Guards;
use super::declarations::guard_alias;
use crate::editing::Rewriter;
use crate::editing::claims::Part;
use crate::source::syntax::span;
use crate::source::uses::{self, leaves};
use crate::survey::mocks::Mock;
use crate::survey::names::Namespace;

/// Rewrites `__mock_MockX::__method::Context`.
pub fn rewrite_type(rewriter: &mut Rewriter, path: &Path, mock: &Mock, method: &str, guards: &Guards) {
    if mock.is_module() {
        let module = path.segments.iter().rev().nth(2).map_or(0..0, |module| span(&module.ident));
        let name = mock.replaced_module().map_or_else(|| mock.name.clone(), ToString::to_string);
        return rewriter.edits.replace(module.start..span(path).end, format!("{name}::{}", guard_alias(method)));
    }
    let written = rewriter.file.written(path);
    let prefix = written.split_once("__mock_").map_or("", |(prefix, _)| prefix);
    let arguments = written.find('<').map_or("", |start| &written[start..]);
    let class = format!("mocky::Class<{prefix}{}{arguments}>", mock.name);
    rewriter.replace(path, if guards.shared.contains(&mock.id) { format!("std::rc::Rc<{class}>") } else { class });
}

/// An import of `__mock_MockX` was for its contexts' types, which now name `MockX` itself.
pub fn rewrite_import(rewriter: &mut Rewriter, item: &ItemUse) {
    let file = rewriter.file;
    let all = leaves(&item.tree);
    let mut needless = Vec::new();
    for leaf in &all {
        let Some(module) = leaf.path.last().filter(|last| last.starts_with("__mock_")) else { continue };
        let Some(mock) = file.survey.mocks.iter().find(|mock| mock.generates(module)) else { continue };
        if !rewriter.claim(leaf.span.clone(), [Part::Mock(mock.id)]) {
            continue;
        }
        if file.survey.names.target(file.place(leaf.span.start), slice::from_ref(&mock.name), Namespace::Type).is_some()
        {
            needless.push(leaf.span.clone());
        } else {
            rewriter.edits.replace(leaf.span.clone(), &mock.name);
        }
    }
    if !needless.is_empty() && needless.len() == all.len() {
        rewriter.remove_item(span(item));
    } else {
        uses::prune(&mut rewriter.edits, &item.tree, &needless);
    }
}
