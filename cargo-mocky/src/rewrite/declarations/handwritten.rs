//! `Clone`, `Debug` and `Default` written by hand for a mock. Inside `mock!`, such an impl replaces mocky's own.

use syn::{ImplItem, ItemImpl, Macro};

use crate::editing::Rewriter;
use crate::editing::claims::Part;
use crate::source::syntax::{last_name, span};
use crate::source::{Place, Source};
use crate::survey::conditions;
use crate::survey::mocks::{Mock, Origin};

pub fn trait_name(item: &ItemImpl) -> String {
    item.trait_.as_ref().map(|(path, _)| last_name(path)).unwrap_or_default()
}

/// Edits a mock's impls in this file. Gives the impls that its `mock!` needs, with no indentation.
pub fn take(rewriter: &mut Rewriter, mock: &Mock) -> Vec<String> {
    let file = rewriter.file;
    let names = &file.survey.names;
    let mut impls = Vec::new();
    for (place, item) in &mock.handwritten {
        let name = trait_name(item);
        let is_beside = names.scope_at(mock.place) == names.scope_at(*place);
        let is_movable = is_beside && (name == "Clone" || matches!(mock.origin, Origin::Macro { .. }));
        let is_forwarded = !is_movable && name == "Clone" && item.generics.params.is_empty();
        if is_forwarded {
            impls.push(forwarder(rewriter, mock, *place));
        }
        if place.file != file.id {
            continue;
        }
        rewriter.claim(span(item), [Part::Mock(mock.id)]);
        if is_movable {
            impls.push(dedented(file.source, span(item).start, &rewriter.text(item)));
            remove(rewriter, item);
        } else if is_forwarded {
            make_inherent(rewriter, item);
        } else if name == "Debug" {
            rewriter.note(item, format!("removed this impl, since mocky gives `{}` its own `Debug`", mock.name));
            remove(rewriter, item);
        } else {
            let message =
                format!("mocky gives `{}` its own `{name}`, which would not do what this one does", mock.name);
            rewriter.problem(item, message, "move this impl to the module that declares the mock");
        }
    }
    impls
}

/// Puts impls at the end of a `mock!`.
pub fn append(rewriter: &mut Rewriter, call: &Macro, impls: &[String]) {
    let source = rewriter.file.source;
    let new_line = source.new_line_like(span(call).start) + source.indentation_step();
    let end = source.text[..call.delimiter.span().close().byte_range().start].trim_end().len();
    for text in impls {
        rewriter.edits.insert(end, format!("{}{}", source.line_ending(), indented(source, &new_line, text)));
    }
}

/// Code without the indentation of the line that holds `offset`.
pub fn dedented(source: &Source, offset: usize, code: &str) -> String {
    code.replace(&source.new_line_like(offset), source.line_ending())
}

/// Each line of some code after a `new_line`, apart from the empty ones.
pub fn indented(source: &Source, new_line: &str, code: &str) -> String {
    code.lines()
        .map(|line| if line.is_empty() { source.line_ending().to_owned() } else { format!("{new_line}{line}") })
        .collect()
}

fn remove(rewriter: &mut Rewriter, item: &ItemImpl) {
    let source = rewriter.file.source;
    let whole = span(item);
    // The blank line before it goes too.
    let before = source.text[..whole.start].trim_end_matches([' ', '\t']);
    if before.ends_with(&source.line_ending().repeat(2)) {
        rewriter.edits.replace(before.len() - source.line_ending().len()..before.len(), "");
    }
    rewriter.remove_item(whole);
}

/// A `Clone` in another module needs that module's imports, so it stays there as a method.
fn make_inherent(rewriter: &mut Rewriter, item: &ItemImpl) {
    rewriter.edits.replace(span(&item.impl_token).end..span(&item.self_ty).start, " ");
    for member in &item.items {
        if let ImplItem::Fn(function) = member
            && function.sig.ident == "clone"
        {
            rewriter.replace(&function.sig.fn_token, "pub(crate) fn");
            rewriter.replace(&function.sig.ident, "duplicate");
        }
    }
}

fn forwarder(rewriter: &Rewriter, mock: &Mock, place: Place) -> String {
    let step = rewriter.file.source.indentation_step();
    let conditions = conditions::around(rewriter.file.survey, place);
    let conditions: String = conditions.iter().map(|own| format!("#[cfg({})]\n", quote::quote!(#own))).collect();
    format!(
        "{conditions}impl Clone for {} {{\n{step}fn clone(&self) -> Self {{\n{step}{step}self.duplicate()\n{step}}}\n}}",
        mock.name
    )
}
