//! Copies of provided methods, for the mock that overrides them to call.
//!
//! An impl cannot call the default body that it overrides, so the body is repeated in a subtrait:
//!
//! ```text
//! trait Greet { fn hello(&self) -> String { .. } }
//! // adds
//! trait __Originals0: Greet { fn __mocky_hello(&self) -> String { .. } }
//! impl __Originals0 for MockGreet {}
//! ```

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;
use syn::visit_mut::VisitMut;
use syn::{Attribute, FnArg, ItemTrait, Path, TraitItem};

use crate::model::items::hierarchy::{Hierarchy, reexport_name};
use crate::model::items::mock::{MockImpl, Originals, original_name};
use crate::parse::input::marks::{self, Strip};
use crate::syntax::guess;
use crate::syntax::types::{generic_arguments, with_generic_arguments};

pub(super) fn originals(hierarchy: &Hierarchy, position: usize, mock_impl: &MockImpl) -> Option<Originals> {
    let own = &hierarchy.ancestors[0];
    let ancestor = &hierarchy.ancestors[position];
    if !mock_impl.methods.iter().any(|method| method.is_provided && !method.is_skipped) {
        return None;
    }
    if let Some(path) = ancestor.originals.clone().filter(|path| path.segments.len() > 1) {
        return Some(Originals { path, declaration: None });
    }
    let bodies = ancestor.item.items.iter().filter_map(|member| {
        let TraitItem::Fn(provided @ syn::TraitItemFn { default: Some(_), .. }) = member else { return None };
        let mut copy = provided.clone();
        copy.sig.ident = original_name(&copy.sig.ident);
        let is_helper = |attribute: &Attribute| guess::is_helper(&attribute.meta, &ancestor.item.attrs);
        copy.attrs = copy.attrs.iter().filter(|attribute| !is_helper(attribute)).filter_map(for_copy).collect();
        for input in &mut copy.sig.inputs {
            let (FnArg::Typed(syn::PatType { attrs, .. }) | FnArg::Receiver(syn::Receiver { attrs, .. })) = input;
            attrs.retain(|attribute| !is_helper(attribute));
        }
        Strip::default().visit_signature_mut(&mut copy.sig);
        Some(copy)
    });
    let name = reexport_name(&hierarchy.mock, "Originals", position);
    let ItemTrait { vis, generics, .. } = &own.item;
    let lints = ancestor
        .item
        .attrs
        .iter()
        .filter(|attribute| ["allow", "expect"].iter().any(|name| attribute.path().is_ident(name)))
        .filter_map(for_copy);
    // The trait that stands for the struct of `mock!` is never declared.
    let supertrait = if own.item.ident == hierarchy.mock { &ancestor.path } else { &own.path };
    let where_clause = &generics.where_clause;
    let declaration: TokenStream = quote! {
        #[doc(hidden)] #[allow(async_fn_in_trait, unused_mut)] #(#lints)*
        #vis trait #name #generics: #supertrait #where_clause { #(#bodies)* }
    };
    let path = with_generic_arguments(&Path::from(name), generic_arguments(&own.path).cloned());
    Some(Originals { path, declaration: Some(declaration) })
}

/// The attribute as a body's copy needs it, if it does.
fn for_copy(attribute: &Attribute) -> Option<Attribute> {
    let mut attribute = attribute.clone();
    // The copy is under our own `allow`, which could leave an `expect` unfulfilled.
    if let syn::Meta::List(list) = &mut attribute.meta
        && list.path.is_ident("expect")
    {
        list.path = Ident::new("allow", Span::call_site()).into();
    }
    let is_needless = marks::is_mark(&attribute)
        || ["doc", "deprecated", "must_use"].iter().any(|name| attribute.path().is_ident(name));
    (!is_needless).then_some(attribute)
}
