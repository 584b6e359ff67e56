//! What other crates' attributes are taken to do, from their names.

use syn::Attribute;

use super::names::spelling;

/// Whether the attribute's path ends in `name`, whichever crate it comes from.
pub fn is_attribute(attribute: &Attribute, name: &str) -> bool {
    attribute.path().segments.last().is_some_and(|last| last.ident == name)
}

/// Whether the attribute rewrites `async fn`, as `async_trait` does: it has "async" in its path, or is
/// `trait_variant`'s.
pub fn rewrites_async(attribute: &Attribute) -> bool {
    let is_async = |name: String| name.contains("async") || name == "trait_variant";
    let path = attribute.path();
    !spelling(path).is_empty() && path.segments.iter().any(|segment| is_async(segment.ident.to_string()))
}

/// Whether an attribute on a foreign function is for the linker, as `link_name` is.
pub fn is_link_attribute(attribute: &Attribute) -> bool {
    ["link", "link_name", "link_ordinal", "link_section", "linkage"].iter().any(|name| attribute.path().is_ident(name))
}
