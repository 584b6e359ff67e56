//! `Clone`, `Debug` and `Default` written by hand for a mock, which mocky's mocks have already.

use syn::visit::{self, Visit};
use syn::{ItemImpl, Type};

use crate::bodies::types::Kind;
use crate::editing::Rewriter;
use crate::source::syntax::{last_name, span};
use crate::survey::mocks::{Mock, Origin};

pub fn rewrite(rewriter: &mut Rewriter) {
    let file = rewriter.file;
    Impls(rewriter).visit_file(&file.source.syntax);
}

struct Impls<'r, 'f>(&'r mut Rewriter<'f>);

impl Impls<'_, '_> {
    /// Inside `mock!`, an impl takes the place of mocky's own.
    fn move_into(&mut self, item: &ItemImpl, call: &syn::Macro) {
        let source = self.0.file.source;
        let whole = span(item);
        let old = source.new_line_like(whole.start);
        let step = source.indentation_step();
        let new = source.new_line_like(span(call).start) + step;
        let moved = self
            .0
            .text(item)
            .replace(&old, &new)
            .replace(&format!("{new}{}", source.line_ending()), &source.line_ending().repeat(2));
        let end = source.text[..call.delimiter.span().close().byte_range().start].trim_end().len();
        self.0.edits.insert(end, format!("{}{new}{moved}", source.line_ending()));
        // The blank line before it goes too.
        let before = source.text[..whole.start].trim_end_matches([' ', '\t']);
        if before.ends_with(&source.line_ending().repeat(2)) {
            self.0.edits.replace(before.len() - source.line_ending().len()..before.len(), "");
        }
        self.0.edits.remove(whole);
    }

    fn resolve(&mut self, item: &ItemImpl, name: &str, mock: &Mock) {
        let file = self.0.file;
        let names = &self.0.file.survey.names;
        let is_beside = names.scope_at(mock.place) == names.scope_at(file.place(span(item).start));
        match &mock.origin {
            Origin::Macro { call, .. } if is_beside => self.move_into(item, call),
            _ if name == "Debug" => {
                self.0.note(item, format!("removed this impl, since mocky gives `{}` its own `Debug`", mock.name));
                self.0.edits.remove(span(item));
            }
            _ => self.0.problem(
                item,
                format!("mocky gives `{}` its own `{name}`, which would not do what this one does", mock.name),
                "declare the mock with `mock!`, in the same module as this impl",
            ),
        }
    }
}

impl Visit<'_> for Impls<'_, '_> {
    fn visit_item_impl(&mut self, item: &ItemImpl) {
        let file = self.0.file;
        if let (Some((path, _)), Type::Path(named)) = (&item.trait_, &*item.self_ty)
            && let name @ ("Clone" | "Debug" | "Default") = last_name(path).as_str()
            && let Kind::Mock(mock) = file.kind_of_name(&named.path, 0)
            && last_name(&named.path) == file.survey.mocks[mock].name
        {
            return self.resolve(item, name, &file.survey.mocks[mock]);
        }
        visit::visit_item_impl(self, item);
    }
}
