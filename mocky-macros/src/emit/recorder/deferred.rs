//! Types that are valid only under their method's bounds, where a field or `new()` does not have those.
//!
//! ```text
//! trait Column<T> { fn padded(&self) -> Padded<T> where T: Default; }
//! ```
//!
//! A macro cannot see whether `Padded` needs the bound, and `MockColumn<T>` must exist for any `T` either way.

use proc_macro2::{Group, Ident, TokenStream, TokenTree};
use quote::quote;
use syn::Type;

use crate::emit::emitter::Emitter;
use crate::model::scope::TypeScope;
use crate::syntax::bounds::{bounded_parameter, name_of};
use crate::syntax::lifetimes;

impl Emitter {
    /// A `Deferred` marker that stands for `ty` in a recorder's type. The runtime explains how it names it.
    pub fn deferred(&mut self, ty: TokenStream, scope: &TypeScope) -> TokenStream {
        let marker = self.marker("Deferred", &scope.nameable);
        let runtime = &self.runtime;
        let declared = scope.nameable.declared();
        let predicates = &scope.nameable.predicates;
        let bounded: Vec<_> = scope.result_predicates.iter().filter_map(bounded_parameter).collect();
        let ty = replaced(ty, &bounded, &|name| quote!(<#name as #runtime::Itself<'__any>>::Type));
        self.private.extend(quote! {
            impl<#declared __Type> #runtime::StandsFor for #marker
            where
                #(#predicates,)*
                #(#bounded: for<'__any> #runtime::Itself<'__any>,)*
                (for<'__any> fn(&'__any ()) -> *const #ty): #runtime::Filled<'static, Type = __Type>,
            {
                type Type = __Type;
            }
        });
        quote!(#runtime::Deferred<#marker>)
    }

    /// The type of a copier for `new()` to store, whose value is `&()`. `probe` records `live`, which is a `&ty`.
    ///
    /// `new()` has `T: Recordable`, and only the method has its own bounds. A trait object's method can assume both.
    pub fn deferred_copier(
        &mut self,
        ty: &Type,
        live: &Ident,
        probe: &TokenStream,
        scope: &TypeScope,
    ) -> Option<TokenStream> {
        let name = self.helper_name("Copier");
        let runtime = &self.runtime;
        let copiers = self.copiers.as_ref()?;
        let recordable = &copiers.recordable;
        let generics = scope.nameable.restricted(|parameter| copiers.parameters.contains(name_of(parameter)));
        let declared = generics.declared();
        let arguments = generics.arguments();
        let predicates = &generics.predicates;
        let assumed = &scope.result_predicates;
        let binder = lifetimes::names([ty]);
        let signature = quote! {
            fn record<#(#binder),*>(&self, #live: &#ty) -> #runtime::Value<'static> where #(#assumed,)*
        };
        self.private.extend(quote! {
            trait #name<#declared>: #runtime::Sync where #(#predicates,)* {
                #signature;
            }
            impl<#declared> #name<#arguments> for () where #(#predicates,)* #(#recordable: #runtime::Recordable,)* {
                #signature { #probe }
            }
        });
        Some(quote!(&'static dyn #name<#arguments>))
    }
}

/// `tokens`, with each of `names` replaced where it is a whole type. Parts are unparsed, so no visitor will do.
fn replaced(tokens: TokenStream, names: &[&Ident], replace: &dyn Fn(&Ident) -> TokenStream) -> TokenStream {
    let tokens = Vec::from_iter(tokens);
    let is_colon = |at: Option<usize>| matches!(at.and_then(|at| tokens.get(at)), Some(TokenTree::Punct(punct)) if punct.as_char() == ':');
    let one = |(at, token): (usize, &TokenTree)| match token {
        TokenTree::Group(group) => {
            TokenTree::from(Group::new(group.delimiter(), replaced(group.stream(), names, replace))).into()
        }
        TokenTree::Ident(name) if names.contains(&name) && !is_colon(at.checked_sub(1)) && !is_colon(Some(at + 1)) => {
            replace(name)
        }
        other => other.clone().into(),
    };
    tokens.iter().enumerate().map(one).collect::<TokenStream>()
}
