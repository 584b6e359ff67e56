//! `quote!`, with the template kept as text until it is used.
//!
//! The quote crate's macro makes a call of every token, and compiling those calls was a fifth of this crate's build.

use proc_macro2::{Delimiter, Group, Ident, Literal, Punct, Spacing, Span, TokenStream};
use quote::{ToTokens, TokenStreamExt};

/// As `quote::quote!`, but `#(#list)*` and its two forms with commas take a slice, and a doc comment must be written
/// as an attribute.
macro_rules! quote {
    () => { proc_macro2::TokenStream::new() };
    (#$only:ident) => { quote::ToTokens::to_token_stream(&$only) };
    ($($token:tt)*) => { $crate::template::filled(stringify!($($token)*), holes!({ $($token)* })) };
}

/// What fills each `#name` and `#(..)*` inside the braces, from left to right. Those found so far follow the braces.
macro_rules! holes {
    ({} $($found:tt)*) => { &[$(&$found),*] };
    ({ #$name:ident $($rest:tt)* } $($found:tt)*) => { holes!({ $($rest)* } $($found)* $name) };
    ({ #($($each:tt)*) * $($rest:tt)* } $($found:tt)*) => { holes!({ $($rest)* } $($found)* (repeated!([$($each)*]))) };
    ({ #($($each:tt)*) $between:tt * $($rest:tt)* } $($found:tt)*) => {
        holes!({ $($rest)* } $($found)* (repeated!([$($each)*] $between)))
    };
    ({ ($($inner:tt)*) $($rest:tt)* } $($found:tt)*) => { holes!({ $($inner)* $($rest)* } $($found)*) };
    ({ [$($inner:tt)*] $($rest:tt)* } $($found:tt)*) => { holes!({ $($inner)* $($rest)* } $($found)*) };
    ({ {$($inner:tt)*} $($rest:tt)* } $($found:tt)*) => { holes!({ $($inner)* $($rest)* } $($found)*) };
    ({ $other:tt $($rest:tt)* } $($found:tt)*) => { holes!({ $($rest)* } $($found)*) };
}

macro_rules! repeated {
    ([#$list:ident]) => { $crate::template::List(&$list, $crate::template::Commas::None) };
    ([#$list:ident] ,) => { $crate::template::List(&$list, $crate::template::Commas::Between) };
    ([#$list:ident,]) => { $crate::template::List(&$list, $crate::template::Commas::After) };
    ([$($each:tt)*] $($between:tt)?) => { quote::quote!(#($($each)*) $($between)? *) };
}

pub struct List<'l, T>(pub &'l [T], pub Commas);

#[derive(Clone, Copy)]
pub enum Commas {
    None,
    Between,
    After,
}

impl<T: ToTokens> ToTokens for List<'_, T> {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        let Self(mut items, commas) = *self;
        while let [item, rest @ ..] = items {
            item.to_tokens(tokens);
            if let (Commas::Between, [_, ..]) | (Commas::After, _) = (commas, rest) {
                tokens.append(Punct::new(',', Spacing::Alone));
            }
            items = rest;
        }
    }
}

pub fn filled(text: &'static str, holes: &[&dyn ToTokens]) -> TokenStream {
    Template { text, bytes: text.as_bytes(), at: 0, holes }.group()
}

/// It reads by index and by pattern, which cost no calls in the unoptimized build that users run.
struct Template<'t> {
    text: &'static str,
    bytes: &'static [u8],
    at: usize,
    holes: &'t [&'t dyn ToTokens],
}

macro_rules! word {
    () => { b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'_' };
}

impl Template<'_> {
    /// Zero at the end.
    #[inline(always)]
    fn peek(&self) -> u8 {
        if self.at < self.bytes.len() { self.bytes[self.at] } else { 0 }
    }

    fn pass_word(&mut self) {
        while let word!() = self.peek() {
            self.at += 1;
        }
    }

    /// `stringify!` may put spaces between any two tokens.
    fn pass_spaces(&mut self) {
        while let b' ' | b'\n' = self.peek() {
            self.at += 1;
        }
    }

    /// Up to and past the next closing bracket.
    fn group(&mut self) -> TokenStream {
        let mut tokens = TokenStream::new();
        loop {
            self.pass_spaces();
            let (start, first) = (self.at, self.peek());
            self.at += 1;
            match first {
                0 | b')' | b']' | b'}' => return tokens,
                b'(' => tokens.append(Group::new(Delimiter::Parenthesis, self.group())),
                b'[' => tokens.append(Group::new(Delimiter::Bracket, self.group())),
                b'{' => tokens.append(Group::new(Delimiter::Brace, self.group())),
                b'#' if self.pass_hole() => {
                    let [hole, rest @ ..] = self.holes else { unreachable!("`holes!` finds the same holes") };
                    hole.to_tokens(&mut tokens);
                    self.holes = rest;
                }
                b'"' => {
                    self.pass_string();
                    tokens.append(literal(&self.text[start..self.at]));
                }
                word!() => {
                    self.pass_word();
                    match (first, &self.text[start..self.at]) {
                        (b'0'..=b'9', number) => tokens.append(literal(number)),
                        (_, name) => tokens.append(Ident::new(name, Span::call_site())),
                    }
                }
                _ => tokens.append(Punct::new(first as char, spacing(first, self.peek()))),
            }
        }
    }

    /// What follows a `#`, unless that starts an attribute.
    fn pass_hole(&mut self) -> bool {
        self.pass_spaces();
        match self.peek() {
            word!() => self.pass_word(),
            b'(' => {
                let mut depth = 0;
                while depth > 0 || self.peek() != b'*' {
                    depth += (self.peek() == b'(') as i32 - (self.peek() == b')') as i32;
                    self.at += 1;
                }
                self.at += 1;
            }
            _ => return false,
        }
        true
    }

    fn pass_string(&mut self) {
        while self.peek() != b'"' {
            self.at += if self.peek() == b'\\' { 2 } else { 1 };
        }
        self.at += 1;
    }
}

fn literal(text: &str) -> Literal {
    text.parse().expect("our templates have only plain strings and integers")
}

/// `Joint` inside a lifetime or an operator of several marks.
fn spacing(mark: u8, next: u8) -> Spacing {
    match (mark, next) {
        (b'\'', _) | (b'-' | b'=', b'>') => Spacing::Joint,
        (b':' | b'.' | b'|' | b'&' | b'<' | b'>', _) if next == mark => Spacing::Joint,
        (b'=' | b'!' | b'<' | b'>' | b'+' | b'-' | b'*' | b'/' | b'%' | b'^' | b'&' | b'|' | b'.', b'=') => {
            Spacing::Joint
        }
        _ => Spacing::Alone,
    }
}

#[cfg(test)]
mod tests {
    macro_rules! assert_same {
        ($($token:tt)*) => { assert_eq!(quote!($($token)*).to_string(), quote::quote!($($token)*).to_string()) };
    }

    #[test]
    fn a_template_gives_what_the_quote_crate_does() {
        let (name, none, numbers) = (quote!(::a::B), None::<u8>, vec![1, 2]);
        assert_same!(#name);
        assert_same!(impl<'a> T<V<#name>> for &'a #name where X: #name { fn f(_: ()) -> [u8; 2] { |#none| x.0 += 1 } });
        assert_same!(#[doc = "a \"#name\" (]"] #![allow(x)] match a..=b { _ if !c && d != e || f => #name });
        assert_same!(#(#numbers)* [#(#numbers),*] (#(#numbers,)*) #((*#numbers))||* #(#name(#numbers);)* * #name);
    }
}
