//! Making identifiers and readable text.

use proc_macro2::{Ident, Span};
use quote::ToTokens;
use syn::ext::IdentExt;

/// A local variable that users' names can neither see nor shadow.
pub fn local(name: &str) -> Ident {
    Ident::new(name, Span::mixed_site())
}

/// `Self`, to look for among generic parameters.
pub fn self_ident() -> Ident {
    Ident::new("Self", Span::call_site())
}

/// A generated name that editors trace to `source`, but that lints treat as the macro's.
pub fn derived(name: &str, source: &Ident) -> Ident {
    Ident::new(name, Span::call_site().located_at(source.span()))
}

/// `source` itself, raw or not, as [`derived`] would place it.
pub fn relocated(source: &Ident) -> Ident {
    let mut ident = source.clone();
    ident.set_span(Span::call_site().located_at(source.span()));
    ident
}

/// The name without any `r#`.
pub fn plain(ident: &Ident) -> String {
    ident.unraw().to_string()
}

/// `AsyncRead` as `async_read`.
pub fn snake_case(name: &str) -> String {
    let (mut snake, mut follows_lowercase) = (String::new(), false);
    for c in name.chars() {
        if c.is_uppercase() && follows_lowercase {
            snake.push('_');
        }
        snake.push(c);
        follows_lowercase = c.is_lowercase();
    }
    snake.to_lowercase()
}

/// The letters and digits of `From<&str>` as `FromStr`.
pub fn camel_case(text: &str) -> String {
    let (mut camel, mut starts_word) = (String::new(), true);
    for c in text.chars() {
        match c.is_alphanumeric() {
            true if starts_word => camel.push_str(&c.to_string().to_uppercase()),
            true => camel.push(c),
            false => {}
        }
        starts_word = !c.is_alphanumeric();
    }
    camel
}

/// Tokens as a person would write a type.
pub fn written(tokens: &dyn ToTokens) -> String {
    let spaced = tokens.to_token_stream().to_string();
    let is_word = |c: char| c.is_alphanumeric() || c == '_';
    let mut text = String::with_capacity(spaced.len());
    for piece in spaced.split_ascii_whitespace() {
        let (last, first) = (text.chars().next_back().unwrap_or(' '), piece.chars().next().unwrap_or(' '));
        let between_words = is_word(last) && (is_word(first) || matches!(first, '\'' | '['));
        let after_mark = matches!(last, ',' | ';' | '+' | '=') || text.ends_with("->");
        if between_words || after_mark || matches!(piece, "+" | "=" | "->" | "as") {
            text.push(' ');
        }
        text.push_str(piece);
    }
    text
}
