//! The macro through which `extends` learns what a supertrait has.
//!
//! A macro sees only its own item. So each mocked trait also declares a `macro_rules!` of its own name, which passes a
//! description of the trait back to us. A subtrait calls one such macro after another until it has them all:
//!
//! ```text
//! #[mocky(extends(Named))] trait Pet: Named { .. }
//! // expands to
//! Named! { [::mocky] { extends(Named) } { trait Pet: Named { .. } } }
//! // which expands to this, from which the mock is made
//! extend! { { extends(Named) } { trait Pet: Named { .. } } { MockNamed .. trait Named { .. } } }
//! ```

use std::borrow::Cow;
use std::sync::atomic::{AtomicUsize, Ordering};

use proc_macro2::{Group, Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote};
use syn::{ItemTrait, Path, TraitItem, TraitItemFn, Visibility};

use crate::model::items::aliases;
use crate::model::items::hierarchy::{Hierarchy, mock_name, reexport_name};
use crate::model::runtime::Runtime;
use crate::syntax::guess::{self, Derive};
use crate::syntax::names::{fingerprint, unraw};
use crate::syntax::types::without_arguments;

/// `#[macro_export]` puts every such macro at the crate's root, where two may not share a name.
static EXPORTED: AtomicUsize = AtomicUsize::new(0);

pub fn export(hierarchy: &Hierarchy, visibility: &Visibility, runtime: &Runtime) -> TokenStream {
    let Hierarchy { mock, ancestors } = hierarchy;
    let key = fingerprint(&unraw(mock));
    let number = EXPORTED.fetch_add(1, Ordering::Relaxed);
    let unique = Ident::new(&format!("__extends_{key}_{number}"), Span::call_site());
    let exported = matches!(visibility, Visibility::Public(_)).then(|| quote!(#[doc(hidden)] #[macro_export]));

    let allowed_lints = runtime.allowed_lints();
    let alias_items = aliases::declarations(hierarchy, runtime)
        .into_iter()
        .map(|alias| quote!(#[doc(hidden)] #allowed_lints #visibility #alias));
    let reexports = ancestors.iter().enumerate().skip(1).flat_map(|(position, ancestor)| {
        let paths = [("Super", Some(&ancestor.path)), ("Originals", ancestor.originals.as_ref())];
        paths.into_iter().filter_map(move |(role, path)| {
            let path = without_arguments(path.filter(|path| path.segments.len() > 1)?);
            let name = reexport_name(mock, role, position);
            Some(quote!(#[doc(hidden)] #[allow(unused_imports)] #visibility use #path as #name;))
        })
    });
    let ancestors = ancestors.iter().map(|ancestor| {
        let id = &ancestor.id;
        let path = &ancestor.path;
        let originals = &ancestor.originals;
        let item = without_dollars(&ancestor.item);
        quote!(#id [#path] [#originals] #item)
    });
    let description = quote!(#mock #(#ancestors)*);
    let description = if description.to_string().contains("crate") { rooted(description) } else { description };
    let names = macro_names(&unique, &hierarchy.ancestors[0].item, visibility);
    quote! {
        #(#alias_items)*
        #(#reexports)*
        #exported
        #[allow(unused_macros, non_local_definitions, clippy::all, clippy::pedantic)]
        macro_rules! #unique {
            ([$($root:tt)*] $($state:tt)*) => { $($root)*::__private::extend! { $($state)* { #description } } };
        }
        #names
    }
}

/// Gives the macro the trait's name, so that importing one imports both.
///
/// A derive of that name would clash with it, so a trait that seems to have one lends the macro its mock's name.
fn macro_names(unique: &Ident, item: &ItemTrait, visibility: &Visibility) -> TokenStream {
    let own = &item.ident;
    let mock = mock_name(&item.ident);
    let import = |what: TokenStream| quote!(#[doc(hidden)] #[allow(unused_imports)] #visibility use #what;);
    match guess::derive_of_same_name(item) {
        Derive::NoSign => import(quote!(#unique as #own)),
        Derive::Likely => import(quote!(#unique as #mock)),
        // Both names, and the trait's by a glob, which gives way to a derive in the same module.
        Derive::Unlikely => {
            let widest = if matches!(visibility, Visibility::Public(_)) { quote!(pub) } else { quote!(pub(crate)) };
            let module = format_ident!("{unique}_name");
            let by_mock = import(quote!(#unique as #mock));
            let by_glob = import(quote!(#module::*));
            quote! {
                #by_mock
                #[allow(unused_imports, unreachable_pub)] mod #module { #widest use #unique as #own; }
                #by_glob
            }
        }
    }
}

/// The call of a supertrait's macro.
pub fn request(
    path: &Path,
    options: &TokenStream,
    subject: &impl ToTokens,
    descriptions: &[TokenStream],
    runtime: &Runtime,
) -> TokenStream {
    let root = runtime.root();
    quote!(#path! { [#root] { #options } { #subject } #({ #descriptions })* })
}

/// A macro cannot hold another's `$`, so a provided body that defines one is left to run unrecorded.
fn without_dollars(item: &ItemTrait) -> Cow<'_, ItemTrait> {
    fn has_dollar(tokens: TokenStream) -> bool {
        tokens.into_iter().any(|token| match token {
            TokenTree::Punct(punct) => punct.as_char() == '$',
            TokenTree::Group(group) => has_dollar(group.stream()),
            _ => false,
        })
    }
    let defines_macro = |member: &TraitItem| matches!(member, TraitItem::Fn(TraitItemFn { default: Some(body), .. }) if has_dollar(body.to_token_stream()));
    let mut item = Cow::Borrowed(item);
    if item.items.iter().any(defines_macro) {
        item.to_mut().items.retain(|member| !defines_macro(member));
    }
    item
}

/// Turns `crate` into `$crate`.
fn rooted(tokens: TokenStream) -> TokenStream {
    let mut tokens = tokens.into_iter().peekable();
    let mut rooted_tokens = TokenStream::new();
    while let Some(token) = tokens.next() {
        let starts_path = matches!(tokens.peek(), Some(TokenTree::Punct(next)) if next.as_char() == ':');
        rooted_tokens.extend(match token {
            TokenTree::Ident(ident) if ident == "crate" && starts_path => quote!($crate),
            TokenTree::Group(group) => {
                let mut inner = Group::new(group.delimiter(), rooted(group.stream()));
                inner.set_span(group.span());
                TokenTree::Group(inner).into()
            }
            other => other.into(),
        });
    }
    rooted_tokens
}
