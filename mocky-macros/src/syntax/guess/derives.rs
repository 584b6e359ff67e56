//! Whether a trait has a derive macro of its own name, with which the macro for `extends` would clash.
//!
//! The compiler cannot be asked: the two may first meet in some other module, which imports both.

use proc_macro2::Ident;
use quote::ToTokens;
use syn::ItemTrait;

use crate::syntax::names::unraw;

/// What a trait's name and docs tell of such a derive.
#[derive(Clone, Copy)]
pub enum Derive {
    NoSign,
    /// The docs have the word, but not about the trait, as in "Keys derived from a password".
    Unlikely,
    /// The name is well known, the docs say that the trait can be derived, or it is hidden as a derive's support is.
    Likely,
}

pub fn derive_of_same_name(item: &ItemTrait) -> Derive {
    let docs = item.attrs.iter().filter(|attribute| attribute.path().is_ident("doc"));
    let docs: Vec<_> = docs.map(|doc| doc.meta.to_token_stream().to_string().to_lowercase()).collect();
    let is_hidden = docs.iter().any(|doc| doc.replace(' ', "") == "doc(hidden)");
    let text: String = docs.iter().filter_map(|doc| doc.strip_prefix("doc")).collect();
    if is_hidden || is_well_known_derive(&item.ident) || tells_how_to_derive(&text, &unraw(&item.ident).to_lowercase())
    {
        Derive::Likely
    } else if text.contains("deriv") {
        Derive::Unlikely
    } else {
        Derive::NoSign
    }
}

/// Whether std or a popular crate has a derive macro of this name.
pub fn is_well_known_derive(name: &Ident) -> bool {
    const DERIVES: &str = "Arbitrary Args Clone Component Copy Debug Decode Default Deserialize Display Encode Eq Error \
        Event From FromRow Hash Into JsonSchema Message Ord Parser PartialEq PartialOrd Resource Serialize Type Zeroize";
    DERIVES.split(' ').any(|derive| unraw(name) == derive)
}

/// `text` and the trait's `name` are in lower case.
fn tells_how_to_derive(text: &str, name: &str) -> bool {
    let words: Vec<_> = ["."].into_iter().chain(text.split(|c: char| !c.is_alphanumeric())).chain(["."]).collect();
    let words: Vec<_> = words.into_iter().filter(|word| !word.is_empty()).collect();
    let is_about_the_trait = |phrase: &[&str]| match *phrase {
        [_, "derivable", next] | ["be" | "automatically", "derived", next] => next != "from",
        [_, "derive" | "deriving", "macro" | "macros" | "feature" | "attribute" | "this" | "it"] => true,
        _ => false,
    };
    let quotes_it = ["derive `", "deriving `", "derive [`"].iter().any(|verb| text.contains(&format!("{verb}{name}`")));
    let shows_it = ["derive(", "`derive`", "_derive`", "-derive`", "# deriving"].iter().any(|sign| text.contains(sign));
    quotes_it || shows_it || words.windows(3).any(is_about_the_trait)
}
