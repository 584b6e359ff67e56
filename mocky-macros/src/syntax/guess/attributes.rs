//! What other crates' attributes and derives are taken to do, from their names.

use proc_macro2::Ident;
use quote::ToTokens;
use syn::{Attribute, ItemTrait};

/// Whether the attribute's path ends in `name`, whichever crate it comes from.
pub fn is_attribute(attribute: &Attribute, name: &str) -> bool {
    attribute.path().segments.last().is_some_and(|last| last.ident == name)
}

/// Whether the attribute rewrites `async fn`, as `async_trait` does: it has "async" in its path, or is
/// `trait_variant`'s.
pub fn rewrites_async(attribute: &Attribute) -> bool {
    attribute.path().segments.iter().any(|segment| {
        let name = segment.ident.to_string();
        name.contains("async") || name == "trait_variant"
    })
}

/// Whether an attribute on a foreign function is for the linker, as `link_name` is.
pub fn is_link_attribute(attribute: &Attribute) -> bool {
    attribute.path().segments.first().is_some_and(|first| first.ident.to_string().starts_with("link"))
}

/// Whether the trait's module may export a derive macro of the trait's name: its docs say "deriv", or it is hidden.
pub fn has_derive_of_same_name(item: &ItemTrait) -> bool {
    item.attrs.iter().filter(|attribute| attribute.path().is_ident("doc")).any(|doc| {
        let text = doc.meta.to_token_stream().to_string().to_lowercase();
        text.contains("deriv") || text.replace(' ', "") == "doc(hidden)"
    })
}

/// Whether std or a popular crate has a derive macro of this name.
pub fn is_well_known_derive(name: &Ident) -> bool {
    const DERIVES: &str = "Arbitrary Args Clone Component Copy Debug Decode Default Deserialize Display Encode Eq Error \
        Event From FromRow Hash Into JsonSchema Message Ord Parser PartialEq PartialOrd Resource Serialize Type Zeroize";
    DERIVES.split(' ').any(|derive| name == derive)
}
