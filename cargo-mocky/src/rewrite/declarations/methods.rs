//! What changes in the declaration of a mocked method.

use super::restated;
use super::types::boxed;
use crate::editing::Rewriter;
use crate::expectations::Census;
use crate::source::attributes::Applied;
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
        mark_concrete(rewriter, mock, concretize);
    }
    if method.instance.is_some() {
        let new_line = rewriter.file.source.new_line_like(method.start);
        rewriter.edits.insert(method.start, format!("#[mocky(name = {})]{new_line}", method.field));
    }
    if let (Some(result), Origin::Macro { .. }) = (&method.boxed_result, &mock.origin) {
        rewriter.edits.replace(result.clone(), boxed(&rewriter.edits.text(result.clone())));
    }
}

fn mark_concrete(rewriter: &mut Rewriter, mock: &Mock, concretize: &Applied) {
    let outer = match &mock.origin {
        Origin::Macro { .. } => None,
        Origin::Attribute { attributes, item } if restated::is_extended(item) || !restated::is_needed(mock) => {
            attributes.first().and_then(|(attribute, _)| attribute.condition.as_ref())
        }
        Origin::Module { attribute, is_replaceable: true, .. } => attribute.condition.as_ref(),
        // The mock repeats the signature, and gets the mark there.
        _ => return rewriter.remove_attribute(concretize),
    };
    // Only mocky's attribute reads the mark, so it must not be there without that.
    let mark = match outer.filter(|_| concretize.condition.is_none()) {
        Some(condition) => format!("cfg_attr({}, mocky(concrete))", rewriter.file.written(condition)),
        None => "mocky(concrete)".to_owned(),
    };
    rewriter.mark_translated(concretize.attribute.clone());
    rewriter.replace(&concretize.meta, mark);
}
