//! Whether spies on a mocked module can stand in for mockall's copy of it.

use syn::visit::{self, Visit};
use syn::{Item, ItemMod, Macro};

use crate::source::attributes::Applied;
use crate::source::syntax::{as_path, span};
use crate::source::{FileId, Place, macros};
use crate::survey::Survey;
use crate::survey::names::{Namespace, Target};

/// A strict spy blocks the real function in every build that has the attribute, while mockall leaves it callable.
pub fn can_replace(survey: &Survey, file: FileId, attribute: &Applied, module: &ItemMod) -> bool {
    let Some((braces, items)) = &module.content else { return false };
    let package = &survey.workspace.packages[survey.sources[file].package];
    let is_for_tests = attribute.is_under_test() || !package.ships_mockall();
    let spies_alike = items.iter().all(|item| match item {
        Item::Fn(function) => function.sig.constness.is_none(),
        other => !matches!(other, Item::Impl(_) | Item::Mod(_) | Item::ForeignMod(_) | Item::Macro(_)),
    });
    let scope = survey.names.scope_at(Place { file, offset: braces.span.open().byte_range().start });
    let is_called = survey.sources.iter().enumerate().any(|(file, source)| {
        let mut calls = RealCalls { survey, file, scope, is_found: false };
        calls.visit_file(&source.syntax);
        calls.is_found
    });
    is_for_tests && spies_alike && !is_called
}

/// Looks for a use of a module's own functions from outside it.
struct RealCalls<'s> {
    survey: &'s Survey<'s>,
    file: FileId,
    scope: usize,
    is_found: bool,
}

impl Visit<'_> for RealCalls<'_> {
    fn visit_expr(&mut self, expr: &syn::Expr) {
        if let Some(path) = as_path(expr)
            && let Some(Target::Item { scope, .. }) = self.survey.target(self.file, path, Namespace::Value)
        {
            let names = &self.survey.names;
            let user = names.module_of(names.scope_at(Place { file: self.file, offset: span(path).start }));
            self.is_found |= scope == self.scope && user != scope;
        }
        visit::visit_expr(self, expr);
    }

    fn visit_macro(&mut self, mac: &Macro) {
        macros::visit(self, mac);
    }
}
