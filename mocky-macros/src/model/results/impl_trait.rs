//! The concrete type that a stub gives for an `impl Trait` result.

use quote::quote;
use syn::visit_mut::{self, VisitMut};
use syn::{Type, TypeImplTrait, TypeParamBound};

use crate::model::scope::TypeScope;
use crate::syntax::bounds::traits;
use crate::syntax::guess::{self, StubType};
use crate::syntax::lifetimes;
use crate::syntax::names::source_text;
use crate::syntax::types::{binding, parsed, peel};

/// Replaces each `impl Trait` in a type with one that a stub can give.
///
/// ```text
/// Option<impl Iterator<Item = u8> + Send>
/// // becomes
/// Option<Box<dyn Iterator<Item = u8> + Send>>
/// ```
pub struct ReplaceImplTrait<'v> {
    pub scope: &'v TypeScope,
    /// Whether every box is `Send + Sync`, so that a spy leaves the result's auto traits as they were.
    pub is_portable: bool,
    /// The bounds of users' own traits, for which a box is only a guess.
    pub guessed: Vec<TypeImplTrait>,
}

impl ReplaceImplTrait<'_> {
    fn replacement(&mut self, impl_trait: &TypeImplTrait) -> Type {
        let runtime = &self.scope.runtime;
        let markers =
            ["Send", "Sync"].into_iter().filter(|name| self.is_portable || guess::has_trait(&impl_trait.bounds, name));
        let markers = markers.map(|name| proc_macro2::Ident::new(name, proc_macro2::Span::call_site()));
        let declared = impl_trait
            .bounds
            .iter()
            .find_map(|bound| if let TypeParamBound::Lifetime(own) = bound { Some(own.clone()) } else { None });
        let lifetime = declared
            .or_else(|| lifetimes::names([&Type::ImplTrait(impl_trait.clone())]).into_iter().next())
            .into_iter();
        let extras = quote!(#(+ #runtime::#markers)* #(+ #lifetime)*);
        parsed(match guess::stub_type(impl_trait) {
            // Without the brackets, `Fn() -> &dyn Trait + Send` would be ambiguous.
            Some(StubType::Boxed(bound)) if source_text(&bound).contains("->") && !extras.is_empty() => {
                quote!(#runtime::Box<dyn (#bound) #extras>)
            }
            Some(StubType::Boxed(bound)) => quote!(#runtime::Box<dyn #bound #extras>),
            Some(StubType::Pinned(bound)) => quote!(#runtime::Pin<#runtime::Box<dyn #bound #extras>>),
            Some(StubType::Items(item)) => quote!(#runtime::Box<dyn #runtime::Iterator<Item = #item> #extras>),
            Some(StubType::VecIter(item)) => quote!(#runtime::vec::IntoIter<#item>),
            Some(StubType::Vec(item)) => quote!(#runtime::Vec<#item>),
            Some(StubType::Text) => quote!(#runtime::String),
            Some(StubType::Target(target)) => quote!(#target),
            Some(StubType::BoxedTarget(target)) => quote!(#runtime::Box<#target>),
            Some(StubType::Error(bound)) if guess::has_trait(&impl_trait.bounds, "Send") => {
                quote!(#runtime::Arc<dyn #bound + #runtime::Send + #runtime::Sync>)
            }
            Some(StubType::Error(bound)) => quote!(#runtime::Arc<dyn #bound #extras>),
            Some(StubType::Unit) => quote!(()),
            None => {
                self.guessed.push(impl_trait.clone());
                let principal = traits(&impl_trait.bounds).find(|bound| !guess::is_marker(bound));
                quote!(#runtime::Box<dyn #principal #extras>)
            }
        })
    }
}

impl VisitMut for ReplaceImplTrait<'_> {
    fn visit_type_mut(&mut self, ty: &mut Type) {
        visit_mut::visit_type_mut(self, ty);
        if let Type::ImplTrait(impl_trait) = peel(ty) {
            *ty = self.replacement(&impl_trait.clone());
        }
    }

    fn visit_expr_mut(&mut self, _: &mut syn::Expr) {}
}

/// `X` of `Box<dyn Iterator<Item = X> + 'a>`, whose items can be shortened one by one though the box is invariant.
pub fn boxed_items(ty: &Type) -> Option<&Type> {
    let Type::TraitObject(object) = peel(guess::inside(ty, "Box")?) else { return None };
    let is_bounded =
        object.bounds.iter().any(|bound| matches!(bound, TypeParamBound::Lifetime(own) if own.ident != "static"));
    let iterator = traits(&object.bounds).find(|bound| guess::is_iterator_trait(bound))?;
    binding(&iterator.path, "Item").filter(|item| is_bounded && !lifetimes::free(item).is_empty())
}
