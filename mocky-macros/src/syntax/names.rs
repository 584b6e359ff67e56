//! Making identifiers and readable text.

use std::hash::{DefaultHasher, Hash, Hasher};

use proc_macro2::{Ident, Span};
use quote::ToTokens;
use syn::ext::IdentExt;
use syn::visit_mut::{self, VisitMut};
use syn::{Path, Type, TypePath};

/// A local variable that users' names can neither see nor shadow.
pub fn local(name: &str) -> Ident {
    Ident::new(name, Span::mixed_site())
}

/// `Self`, to look for among generic parameters.
pub fn self_ident() -> Ident {
    Ident::new("Self", Span::call_site())
}

/// A name made from `source`, such as `MockStore`. It has the very same span, so an editor renames the two together.
pub fn generated_name(name: &str, source: &Ident) -> Ident {
    Ident::new(name, source.span())
}

/// Stands for `owner` in the names of helper items, which an editor would offer to whoever types a part of them.
pub fn fingerprint(owner: &str) -> String {
    let mut hasher = DefaultHasher::new();
    owner.hash(&mut hasher);
    format!("{:08x}", hasher.finish() as u32)
}

/// Starts the names of the aliases through which `extends` spells another module's types.
const ALIAS_PREFIX: &str = "__Alias";

/// A name for an alias of the type that is called `name`, and that `key` tells from its namesakes.
///
/// Guesses and messages need `name` back. It goes in as hex digits, so that an editor does not offer the alias for it.
pub fn alias_name(key: &str, name: &str) -> Ident {
    let digits: String = name.bytes().map(|byte| format!("{byte:02x}")).collect();
    Ident::new(&format!("{ALIAS_PREFIX}{}_{digits}", fingerprint(key)), Span::call_site())
}

/// The `name` that [`alias_name`] was given, if this is one of its names.
pub fn aliased_name(alias: &str) -> Option<String> {
    let (_, digits) = alias.strip_prefix(ALIAS_PREFIX)?.split_once('_')?;
    let bytes = (0..digits.len()).step_by(2).map(|at| u8::from_str_radix(digits.get(at..at + 2)?, 16).ok());
    String::from_utf8(bytes.collect::<Option<_>>()?).ok()
}

/// `source` as a token of the macro's that only points to the user's.
///
/// An editor cannot rename such a token, and would rewrite the attribute in its place. So this is not for a use of
/// something that the user declared.
pub fn relocated(source: &Ident) -> Ident {
    let mut ident = source.clone();
    ident.set_span(Span::call_site().located_at(source.span()));
    ident
}

/// The name without any `r#`.
pub fn unraw(ident: &Ident) -> String {
    ident.unraw().to_string()
}

/// `AsyncRead` as `async_read`.
pub fn snake_case(name: &str) -> String {
    let words = name.char_indices().map(|(at, c)| {
        let starts_word = c.is_uppercase() && name[..at].ends_with(char::is_lowercase);
        format!("{}{}", if starts_word { "_" } else { "" }, c.to_lowercase())
    });
    words.collect()
}

/// Tokens as a person would write a type.
pub fn source_text(tokens: &impl ToTokens) -> String {
    respaced(&tokens.to_token_stream().to_string())
}

fn respaced(printed: &str) -> String {
    let spaced = printed.replace('\n', " ");
    let is_word = |c: char| c.is_alphanumeric() || c == '_';
    let mut text = String::with_capacity(spaced.len());
    for piece in spaced.split(' ').filter(|piece| !piece.is_empty()) {
        let between_words = text.ends_with(is_word) && piece.starts_with(|c| is_word(c) || matches!(c, '\'' | '['));
        let after_mark = text.ends_with([',', ';', '+', '='])
            || text.ends_with("->")
            || (text.ends_with(':') && !text.ends_with("::"));
        if between_words || after_mark || matches!(piece, "+" | "=" | "->" | "as") {
            text.push(' ');
        }
        text.push_str(piece);
    }
    let aliases = text.split(|c| !is_word(c)).filter_map(|word| Some((word, aliased_name(word)?)));
    aliases.fold(text.clone(), |text, (alias, name)| text.replace(alias, &name))
}

/// A type as a message shows it: `Option<u8>` for the `::core::option::Option<u8>` of a well-known trait's signature.
pub fn short_text(ty: &Type) -> String {
    struct Shorten;

    impl VisitMut for Shorten {
        fn visit_path_mut(&mut self, path: &mut Path) {
            visit_mut::visit_path_mut(self, path);
            let names: Vec<_> = path.segments.iter().map(|segment| segment.ident.to_string()).collect();
            let dropped = match names.iter().map(String::as_str).collect::<Vec<_>>()[..] {
                _ if path.leading_colon.is_none() => return,
                ["core", "option" | "pin" | "result" | "task", _] => 2,
                ["core" | "std", "fmt" | "io", _] => 1,
                _ => return,
            };
            path.leading_colon = None;
            path.segments = std::mem::take(&mut path.segments).into_iter().skip(dropped).collect();
        }

        fn visit_type_path_mut(&mut self, ty: &mut TypePath) {
            // `<T as Trait>::Name` counts the trait's segments.
            if ty.qself.is_none() {
                self.visit_path_mut(&mut ty.path);
            }
        }

        fn visit_expr_mut(&mut self, _: &mut syn::Expr) {}
    }

    let mut ty = ty.clone();
    Shorten.visit_type_mut(&mut ty);
    source_text(&ty)
}
