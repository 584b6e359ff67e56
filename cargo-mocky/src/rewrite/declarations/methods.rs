//! What changes in the declaration of a mocked method.

use crate::editing::Rewriter;
use crate::expectations::Census;
use crate::survey::mocks::{Method, Mock, Origin};

pub fn rewrite(rewriter: &mut Rewriter, census: &Census, mock: &Mock, method: &Method) {
    let raw = census.with_raw_bounds(mock, method);
    for bound in raw.iter().flat_map(|_| &method.shown_through) {
        rewriter.edits.surround(bound.clone(), "r#", "");
        rewriter.note_at(bound.start, "wrote this bound with `r#`, so that stubs get the argument's own type");
    }
    for (parameter, bound) in &raw.unwrap_or(method).implicitly_static {
        rewriter.edits.surround(parameter.clone(), "", bound);
    }
    if let Some(concretize) = &method.concretize {
        rewriter.remove_attribute(concretize);
    }
    if method.instance.is_some() {
        let new_line = rewriter.file.source.new_line_like(method.start);
        rewriter.edits.insert(method.start, format!("#[mocky(name = {})]{new_line}", method.field));
    }
    if let (Some(result), Origin::Macro { .. }) = (&method.boxed_result, &mock.origin) {
        rewriter.edits.replace(result.clone(), boxed(&rewriter.edits.text(result.clone())));
    }
}

/// The type that mockall's mock returns for an `impl Trait`.
pub fn boxed(opaque: &str) -> String {
    format!("Box<dyn{}>", opaque.trim_start_matches("impl"))
}
