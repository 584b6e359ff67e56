//! How a wrapper holds the real object, and what it asks of its type.

use proc_macro2::{Ident, TokenStream};
use quote::quote;
use syn::visit_mut::VisitMut;
use syn::{GenericArgument, PathArguments, Type, WherePredicate};

use crate::emit::layout::Layout;
use crate::model::items::mock::Member;
use crate::model::method::Method;
use crate::model::receiver::Receiver;
use crate::model::results::asynchrony::Captures;
use crate::model::runtime::Runtime;
use crate::syntax::bounds::traits;
use crate::syntax::generics::FlatGenerics;
use crate::syntax::guess;
use crate::syntax::names::self_ident;
use crate::syntax::resolve::{AssociatedType, ResolveSelf, associated_path};
use crate::syntax::search::{any_part, mentions};
use crate::syntax::signature::typed_inputs;
use crate::syntax::types::{generic_arguments, is_self, last_name, parsed};

/// How the wrapper holds and reaches the real object.
pub(super) struct Storage<'k> {
    pub runtime: &'k Runtime,
    /// `Arc` or `Rc`, where a method takes `self` in one.
    pub pointer: Option<(Receiver, TokenStream)>,
    /// The associated types that are the real object's, and so differ from the mock's.
    pub forwarded_types: Vec<&'k Ident>,
    /// The others.
    pub shared_types: Vec<AssociatedType>,
}

impl Storage<'_> {
    pub fn stored(&self, real: TokenStream) -> TokenStream {
        self.pointer.as_ref().map_or_else(|| real.clone(), |(_, pointer)| quote!(#pointer::new(#real)))
    }

    /// The real object as a receiver of this form, from the wrapper `this`.
    pub fn reached(&self, form: Receiver, this: &(TokenStream, TokenStream)) -> Option<TokenStream> {
        let runtime = self.runtime;
        let (shared, exclusive) = this;
        let inner = |form| self.reached(form, this);
        Some(match (form, &self.pointer) {
            (Receiver::Ref, None) => quote!(&#shared.__real),
            (Receiver::Ref, Some(_)) => quote!(&*#shared.__real),
            (Receiver::Mut, None) => quote!(&mut #exclusive.__real),
            (Receiver::Mut, Some((_, pointer))) => {
                quote!(#runtime::unshared(#pointer::get_mut(&mut #exclusive.__real)))
            }
            (Receiver::Value, None) => quote!(#exclusive.__real),
            (Receiver::Value, Some((_, pointer))) => {
                quote!(#runtime::unshared(#pointer::into_inner(#exclusive.__real)))
            }
            (Receiver::Boxed, _) => inner(Receiver::Value).map(|real| quote!(#runtime::Box::new(#real)))?,
            (Receiver::PinnedBox, _) => inner(Receiver::Value).map(|real| quote!(#runtime::Box::pin(#real)))?,
            (Receiver::PinnedRef, _) => inner(Receiver::Ref).map(|real| quote!(#runtime::Pin::new(#real)))?,
            (Receiver::PinnedMut, _) => inner(Receiver::Mut).map(|real| quote!(#runtime::Pin::new(#real)))?,
            (form, Some((kept, pointer))) if form == *kept => quote!(#pointer::clone(&#shared.__real)),
            _ => return None,
        })
    }

    /// The type with the associated types that wrapper and real object agree on, and the forwarded ones, taken out.
    fn remainder(&self, ty: &Type) -> Type {
        let mut ty = ty.clone();
        ResolveSelf { self_type: None, associated: &self.shared_types }.visit_type_mut(&mut ty);
        ty
    }

    pub fn has_forwarded_type(&self, ty: &Type) -> bool {
        let is_forwarded = |part: &Type| {
            associated_path(part).is_some_and(|path| self.forwarded_types.iter().any(|name| **name == last_name(path)))
        };
        !self.forwarded_types.is_empty() && any_part(ty, &is_forwarded)
    }

    /// Whether the type means one thing for the wrapper and another for the real object.
    pub fn depends_on_self(&self, ty: &Type) -> bool {
        mentions(ty, &[self_ident()]) && mentions(&self.remainder(ty), &[self_ident()])
    }
}

pub(super) fn storage<'k>(runtime: &'k Runtime, layout: &Layout<'k>) -> Storage<'k> {
    let pointer = layout.mock.methods().find_map(|method| match method.receiver {
        Receiver::Arc => Some((Receiver::Arc, quote!(#runtime::Arc))),
        Receiver::Rc => Some((Receiver::Rc, quote!(#runtime::Rc))),
        _ => None,
    });
    let mut forwarded_types = Vec::new();
    let mut shared_types = Vec::new();
    for member in layout.mock.impls.iter().flat_map(|mock_impl| &mock_impl.members) {
        let Member::Type { name, generics, value } = member else { continue };
        let is_forwarded =
            !generics.params.is_empty() || generics.where_clause.is_some() || mentions(value, &[self_ident()]);
        forwarded_types.extend(is_forwarded.then_some(name));
        // Either kind is the same type for wrapper and object, so any stand-in will do.
        shared_types.push(AssociatedType {
            name: name.clone(),
            generics: FlatGenerics::default(),
            value: parsed(quote!(())),
        });
    }
    Storage { runtime, pointer, forwarded_types, shared_types }
}

/// The `Future` of an awaited `Self::Future`, if the real object may have any type for it, which the wrapper boxes.
///
/// It may not where a signature has that type as anything but its whole, awaited result.
fn reboxed<'m>(layout: &Layout<'_>, method: &'m Method) -> Option<(&'m Ident, &'m Method)> {
    let name = method.asynchrony.as_ref()?.associated.as_ref()?;
    let is_it = |part: &Type| associated_path(part).is_some_and(|path| *name == last_name(path));
    let is_passed = layout.mock.methods().any(|other| {
        let inputs = typed_inputs(&other.signature).map(|input| &*input.ty);
        inputs.chain([&other.written_output]).any(|ty| any_part(ty, &is_it))
    });
    (!is_passed).then_some((name, method))
}

/// What the real object must implement.
pub(super) fn real_bounds(storage: &Storage<'_>, layout: &Layout<'_>) -> TokenStream {
    let runtime = storage.runtime;
    let mut bounds = Vec::new();
    let mut future_bounds = TokenStream::new();
    for mock_impl in &layout.mock.impls {
        let Some(mut path) = mock_impl.trait_path.clone() else { continue };
        let futures: Vec<_> = mock_impl.methods.iter().filter_map(|method| reboxed(layout, method)).collect();
        for (name, method) in &futures {
            let output = &method.written_output;
            let is_send = method.asynchrony.iter().any(|own| own.is_send);
            let send = is_send.then(|| quote!(+ #runtime::Send));
            future_bounds.extend(quote!(<__Real as #path>::#name: #runtime::Future<Output = #output> #send + 'static,));
        }
        let bindings = mock_impl.members.iter().filter_map(|member| match member {
            Member::Type { name, .. } if futures.iter().any(|(future, _)| *future == name) => None,
            Member::Type { name, value, .. } if !storage.forwarded_types.contains(&name) => {
                syn::parse2::<GenericArgument>(quote!(#name = #value)).ok()
            }
            _ => None,
        });
        let arguments: Vec<_> = generic_arguments(&path).cloned().chain(bindings).collect();
        if let (Some(last), Ok(arguments)) = (path.segments.last_mut(), syn::parse2(quote!(<#(#arguments),*>))) {
            last.arguments = PathArguments::AngleBracketed(arguments);
        }
        bounds.push(quote!(#path));
    }
    for method in layout.mock.methods() {
        if method.asynchrony.as_ref().is_some_and(|asynchrony| asynchrony.is_send && asynchrony.associated.is_none()) {
            bounds.extend([quote!(#runtime::Send), quote!(#runtime::Sync)]);
        }
        // Such a future may hold its result, which then must outlive it.
        if method.asynchrony.as_ref().is_some_and(|asynchrony| !matches!(asynchrony.captures, Captures::All))
            && storage.depends_on_self(&method.written_output)
        {
            bounds.push(quote!('static));
        }
        if matches!(method.receiver, Receiver::PinnedRef | Receiver::PinnedMut | Receiver::PinnedBox) {
            bounds.push(quote!(#runtime::Unpin));
        }
        for predicate in method.signature.generics.where_clause.iter().flat_map(|clause| &clause.predicates) {
            if let WherePredicate::Type(own) = predicate
                && is_self(&own.bounded_ty)
            {
                bounds.extend(traits(&own.bounds).filter(|bound| guess::is_marker(bound)).map(|bound| quote!(#bound)));
            }
        }
    }
    let mut seen = std::collections::HashSet::new();
    bounds.retain(|bound| seen.insert(bound.to_string()));
    quote!(#(__Real: #bounds,)* #future_bounds)
}
