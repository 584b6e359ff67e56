//! `#[mocky::spy]`.

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote};
use syn::visit_mut::VisitMut;
use syn::{Attribute, ForeignItem, ImplItem, Item, ItemFn, ItemForeignMod, ItemImpl, ItemMod, Path};

use super::item::{attribute, keyword, with_item};
use crate::emit;
use crate::model::items::spy::Spied;
use crate::model::runtime::Runtime;
use crate::parse::input::conditions;
use crate::parse::input::errors::Errors;
use crate::parse::input::marks::{self, Strip};
use crate::parse::input::options::{SpyOptions, inherit_strict, options};
use crate::parse::{declared, foreign, spied};
use crate::syntax::guess;
use crate::syntax::names::{source_text, unraw};
use crate::syntax::types::{generic_arguments, last_name};

pub fn expand(arguments: TokenStream, input: TokenStream) -> TokenStream {
    with_item(input, |mut item, input| {
        let mut errors = Errors::default();
        let SpyOptions { name, root, wraps, guard, strict } = options(arguments.clone(), &mut errors);
        let runtime = Runtime::new(root);
        let each_outcome = |item: &Item| {
            let again = attribute(&runtime, quote!(spy), &arguments);
            quote!(#(#again)* #item)
        };
        if let Some(outcomes) =
            matches!(item, Item::Fn(_) | Item::Impl(_)).then(|| conditions::split(&mut item, each_outcome)).flatten()
        {
            return outcomes;
        }
        if let Some(wraps) = wraps.as_ref().filter(|_| !matches!(item, Item::Mod(_))) {
            errors.at(wraps, "`wraps` is for an inline module that lists the functions to spy on: remove it here");
        }
        if let Some(name) = name.as_ref().filter(|_| matches!(item, Item::Mod(_) | Item::ForeignMod(_))) {
            errors.at(name, "`name` is for one function or impl block: put `#[mocky::spy(name = ..)]` on that");
        }
        match (guard, &mut item) {
            (Some(guard), Item::Fn(function)) => function.attrs.push(syn::parse_quote!(#[mocky(guard = #guard)])),
            (Some(guard), _) => {
                errors.at(guard, "`guard` is for one function: put `#[mocky(guard = ..)]` on each that needs it")
            }
            (None, _) => {}
        }
        let expanded = match item {
            Item::Fn(item) => function(item, name, strict, &runtime, &mut errors),
            Item::Impl(item) => implementation(item, name, strict, &runtime, &mut errors),
            Item::ForeignMod(item) => extern_block(item, strict, &runtime),
            Item::Mod(item @ ItemMod { content: Some(_), .. }) => module(item, wraps, strict, &runtime, &mut errors),
            other => {
                let instead = match other {
                    Item::Trait(_) => "put it on an impl of this trait, or use `#[mocky]`",
                    Item::Struct(_) | Item::Enum(_) | Item::Union(_) => "put it on the type's `impl` block",
                    _ => "it needs code that has a body here",
                };
                errors.at(
                    keyword(&other),
                    format!("`#[mocky::spy]` goes on a function, impl block, extern block or inline module: {instead}"),
                );
                input
            }
        };
        quote!(#errors #expanded)
    })
}

fn function(
    mut item: ItemFn,
    name: Option<Ident>,
    is_strict: bool,
    runtime: &Runtime,
    errors: &mut Errors,
) -> TokenStream {
    let spied = spied::function(&item, name, runtime, errors);
    Strip::default().visit_item_fn_mut(&mut item);
    match spied {
        Some(spied) => emit::spy::function(item, &Spied { is_strict, ..spied }, runtime),
        None => item.into_token_stream(),
    }
}

fn implementation(
    mut item: ItemImpl,
    installer_type: Option<Ident>,
    is_strict: bool,
    runtime: &Runtime,
    errors: &mut Errors,
) -> TokenStream {
    let parsed = spied::implementation(&mut item, installer_type, runtime, errors);
    // A `#[mocky]` further down still needs the marks.
    if !item.attrs.iter().any(marks::is_mark) {
        item.items.iter_mut().for_each(|member| Strip::default().visit_impl_item_mut(member));
    }
    match parsed {
        Some((block, mut methods)) => {
            methods.iter_mut().flatten().for_each(|spied| spied.is_strict = is_strict);
            emit::spy::implementation(item, &methods, &block, runtime)
        }
        None => item.into_token_stream(),
    }
}

/// The attribute for one item of a module or block.
fn spy(runtime: &Runtime, name: Option<Ident>, is_strict: bool) -> Vec<Attribute> {
    let root = runtime.root();
    let name = name.into_iter();
    attribute(runtime, quote!(spy), &quote!(crate = #root, strict = #is_strict, #(name = #name)*))
}

fn extern_block(mut block: ItemForeignMod, is_strict: bool, runtime: &Runtime) -> TokenStream {
    let spy = spy(runtime, None, is_strict);
    let mut wrappers = Vec::new();
    for mut item in std::mem::take(&mut block.items) {
        match &item {
            ForeignItem::Fn(function) if function.sig.variadic.is_none() && !marks::is_skipped(&function.attrs) => {
                wrappers.push(foreign::calling(function, &block));
            }
            _ => {
                Strip::default().visit_foreign_item_mut(&mut item);
                block.items.push(item);
            }
        }
    }
    let spy = quote!(#(#spy)*);
    quote!(#block #(#spy #wrappers)*)
}

fn module(
    mut module: ItemMod,
    wraps: Option<Path>,
    is_strict: bool,
    runtime: &Runtime,
    errors: &mut Errors,
) -> TokenStream {
    let Some((_, items)) = &mut module.content else { return module.into_token_stream() };
    // The path is written outside the module. One that starts with a plain name means the same inside only by an
    // import.
    let (import, wrapped) = match &wraps {
        Some(path) if guess::is_absolute(path) => (None, quote!(#path)),
        _ => {
            let alias = format_ident!("__wrapped_{}", unraw(&module.ident));
            (wraps.as_ref().map(|path| quote!(use #path as #alias;)), quote!(super::#alias))
        }
    };
    let mut installers = Vec::new();
    for item in items.iter_mut() {
        if let Item::Verbatim(tokens) = item
            && let Ok((attributes, visibility, signature)) = declared::declaration(tokens.clone())
        {
            let spy = spy(runtime, None, is_strict);
            *tokens = match wraps {
                Some(_) => foreign::wrapping(&[spy, attributes].concat(), &visibility, signature, &wrapped),
                None => {
                    errors.at(
                        signature,
                        "this function has no body: give it one, or name the module that has it with `wraps = path`",
                    );
                    TokenStream::new()
                }
            };
        }
        let installer_type = if let Item::Impl(block) = item { installer_type(block, &mut installers) } else { None };
        let (Item::Fn(ItemFn { attrs, .. })
        | Item::Impl(ItemImpl { attrs, .. })
        | Item::ForeignMod(ItemForeignMod { attrs, .. })
        | Item::Mod(ItemMod { attrs, content: Some(_), .. })) = item
        else {
            continue;
        };
        if marks::is_skipped(attrs) {
            attrs.retain(|attribute| !marks::is_mark(attribute));
        } else if !attrs
            .iter()
            .any(|attribute| guess::is_attribute(attribute, "spy") || guess::is_attribute(attribute, "test"))
        {
            attrs.splice(..0, spy(runtime, installer_type, is_strict));
        } else if is_strict {
            attrs.iter_mut().filter(|attribute| guess::is_attribute(attribute, "spy")).for_each(inherit_strict);
        }
    }
    if wraps.is_some() {
        items.push(Item::Verbatim(
            quote!(#[allow(unused_imports, unreachable_pub, clippy::wildcard_imports)] pub use #wrapped::*;),
        ));
    }
    quote!(#import #module)
}

/// A type to hold the installers of a block in a module, where they cannot go on its own type.
fn installer_type(block: &ItemImpl, installers: &mut Vec<(String, Ident)>) -> Option<Ident> {
    let ty = source_text(&block.self_ty);
    let methods = block.items.iter().filter_map(|member| {
        if let ImplItem::Fn(own) = member { Some((ty.clone(), own.sig.ident.clone())) } else { None }
    });
    let methods: Vec<_> = methods.collect();
    let is_conditional = block.attrs.iter().any(|attribute| attribute.path().is_ident("cfg"));
    let clashes = !is_conditional && methods.iter().any(|method| installers.contains(method));
    installers.extend(methods);
    let (trait_path, _) = block.trait_.as_ref().filter(|_| clashes || spied::is_foreign(block))?;
    let arguments: String = generic_arguments(trait_path).map(source_text).collect();
    let words = format!("{ty} {} {arguments}", last_name(trait_path));
    let capitalized = words
        .split(|c: char| !c.is_alphanumeric())
        .flat_map(|word| word.chars().take(1).flat_map(char::to_uppercase).chain(word.chars().skip(1)));
    Some(format_ident!("Spy{}", String::from_iter(capitalized)))
}
