//! Which attributes on a method mean something only to a macro on its trait.

use syn::punctuated::Punctuated;
use syn::{Attribute, Meta, Path, Token};

use crate::syntax::types::{has_segment, last_name};

/// The compiler's own attributes for traits and methods, and its tools' namespaces.
const BUILT_IN: &str = "allow cfg cfg_attr clippy cold deny deprecated diagnostic doc expect forbid inline must_use \
    rustfmt target_feature track_caller warn";

/// Popular macros that rewrite one function, and that are usually imported.
const STANDALONE: [&str; 5] = ["async_recursion", "instrument", "logcall", "throws", "trace"];

fn is_built_in(path: &Path) -> bool {
    path.segments.first().is_some_and(|first| BUILT_IN.split_whitespace().any(|name| first.ident == name))
}

/// Whether a method's attribute is taken for a helper of a macro among `outer`, the attributes of its trait.
///
/// Under such a macro, that is any unknown attribute with a bare name or with a path into the macro's crate. One that
/// is a macro itself can say so with its path, as in `#[tracing::instrument]`.
pub fn is_helper(attribute: &Meta, outer: &[Attribute]) -> bool {
    let path = attribute.path();
    if let Meta::List(list) = attribute
        && path.is_ident("cfg_attr")
    {
        let inner = list.parse_args_with(Punctuated::<Meta, Token![,]>::parse_terminated).unwrap_or_default();
        return inner.iter().skip(1).any(|meta| is_helper(meta, outer));
    }
    let Some(first) = path.segments.first().filter(|_| !is_built_in(path)) else { return false };
    let mut macros = outer.iter().map(Attribute::path).filter(|path| !is_built_in(path));
    match path.segments.len() {
        1 => macros.next().is_some() && !STANDALONE.contains(&last_name(path).as_str()),
        _ => macros.any(|own| has_segment(own, &first.ident.to_string())),
    }
}
