//! The input of `mock!`: a struct, then impl blocks whose functions have no bodies.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::parse::{ParseStream, Parser};
use syn::{Attribute, ImplItem, ImplItemFn, Item, ItemImpl, ItemStruct, Signature, Token, Visibility};

use super::input::errors::Errors;
use super::input::unfinished;
use super::supertraits::built_in;
use crate::syntax::types::path_of;

/// Stands in for a missing body, so that `syn` keeps the function as one.
const NO_BODY: &str = "__mocky_declaration";

pub fn is_declaration(function: &ImplItemFn) -> bool {
    matches!(function.block.stmts.as_slice(), [only] if only.to_token_stream().to_string() == NO_BODY)
}

/// The parts of `fn name(..);`, which `syn` leaves as tokens.
pub fn declaration(tokens: TokenStream) -> syn::Result<(Vec<Attribute>, Visibility, Signature)> {
    let parser = |input: ParseStream<'_>| {
        let parts = (input.call(Attribute::parse_outer)?, input.parse()?, input.parse()?);
        input.parse::<Token![;]>().map(|_| parts)
    };
    parser.parse2(tokens)
}

/// The name in `pub Name { .. }`, which is how mockall's macro starts.
fn mockall_header(input: ParseStream<'_>) -> syn::Result<proc_macro2::Ident> {
    input.call(Attribute::parse_outer)?;
    input.parse::<Visibility>()?;
    let name = input.parse()?;
    input.parse::<TokenStream>().map(|_| name)
}

/// The struct and its blocks.
pub fn items(input: TokenStream, errors: &mut Errors) -> Option<(ItemStruct, Vec<ItemImpl>)> {
    if let Ok(name) = mockall_header.parse2(input.clone()) {
        let form = format!("struct Mock{name}; impl Mock{name} {{ .. }} impl Trait for Mock{name} {{ .. }}");
        errors.at(name, format!("`mock!` takes Rust items under the mock's full name: write `{form}`"));
        return None;
    }
    let file = syn::parse2::<syn::File>(input.clone()).map_err(|error| errors.push(error));
    let is_finished = file.is_ok();
    // That syntax error stands for whatever is unfinished.
    let finished_items = || unfinished::members(input).into_iter().filter(|item| !matches!(item, Item::Verbatim(_)));
    let mut items = file.map_or_else(|()| finished_items().collect(), |file| file.items).into_iter();
    let mut header = match items.next() {
        Some(Item::Struct(header)) => header,
        _ if !is_finished => return None,
        other => {
            errors.at(other, "`mock!` starts with the mock's name: `struct MockName;`");
            return None;
        }
    };
    built_in::remove_derives(&mut header.attrs, errors);
    if !header.fields.is_empty() {
        errors.at(&header.fields, "a mock's fields are its recorders: write `struct MockName;`");
    }
    let is_for_mock = |block: &ItemImpl| {
        path_of(&block.self_ty).is_some_and(|path| path.segments.len() == 1 && path.segments[0].ident == header.ident)
    };
    let mut blocks = Vec::new();
    for item in items {
        match item {
            Item::Impl(block) if is_for_mock(&block) && built_in::is_empty_impl(&block) => {}
            Item::Impl(block) if is_for_mock(&block) => blocks.push(with_bodies(block, is_finished, errors)),
            Item::Impl(block) => {
                errors.at(&block.self_ty, format!("every block in this `mock!` must be for `{}`", header.ident))
            }
            other => errors
                .at(other, format!("only impl blocks for `{}` can follow it: move this out of `mock!`", header.ident)),
        }
    }
    Some((header, blocks))
}

fn with_bodies(mut block: ItemImpl, is_finished: bool, errors: &mut Errors) -> ItemImpl {
    let marker = proc_macro2::Ident::new(NO_BODY, proc_macro2::Span::call_site());
    block.items.retain_mut(|member| {
        let ImplItem::Verbatim(tokens) = member else { return true };
        let parsed = declaration(tokens.clone()).and_then(|(attributes, visibility, signature)| {
            syn::parse2(quote!(#(#attributes)* #visibility #signature { #marker }))
        });
        match parsed {
            Ok(function) => *member = function,
            Err(_) if !is_finished => {}
            Err(_) => errors.at(&*tokens, "give this associated item its value, as in any impl"),
        }
        !matches!(member, ImplItem::Verbatim(_))
    });
    block
}
