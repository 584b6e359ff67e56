//! `MockX::wrapping(real)`: a type that owns a real object, and sends unstubbed calls to it.
//!
//! ```text
//! struct WrappingMockStore<Real> { __mock: MockStore, __real: Real }
//! impl<Real: Store> Store for WrappingMockStore<Real> { .. }
//! ```

mod forwarding;
mod storage;

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

use self::forwarding::original;
use self::storage::{Storage, real_bounds, storage};
use super::call::method::site;
use super::emitter::Emitter;
use super::layout::{Layout, member_tokens};
use crate::model::items::mock::{Member, MockImpl, Wrapper};
use crate::model::method::Method;
use crate::model::receiver::Receiver;
use crate::syntax::bounds::{is_lifetime, predicate_mentions};
use crate::syntax::guess;
use crate::syntax::lifetimes::{in_predicate, named};
use crate::syntax::names::{generated_name, local, self_ident, unraw};
use crate::syntax::types::{generic_arguments, path_of};

impl Emitter {
    pub(super) fn wrapper(&mut self, layout: &Layout<'_>, wrapper: &Wrapper) -> TokenStream {
        let runtime = self.runtime.clone();
        let mock = layout.mock;
        let storage = storage(&runtime, layout);
        let mock_name = &mock.name;
        let visibility = &mock.visibility;
        let name = generated_name(&format!("Wrapping{}", unraw(mock_name)), mock_name);
        let declared = mock.generics.declared();
        let arguments = mock.generics.arguments();
        let where_clause = mock.generics.where_clause();
        let stored = storage.pointer.as_ref().map_or_else(|| quote!(__Real), |(_, pointer)| quote!(#pointer<__Real>));
        let doc = format!(
            "A real object behind a [`{mock_name}`], to which it derefs. Calls that no stub answers go to the object."
        );
        let allowed_lints = self.runtime.allowed_lints();
        self.types.extend(quote! {
            #[doc = #doc] #allowed_lints
            #visibility struct #name<#declared __Real> #where_clause { __mock: #mock_name<#arguments>, __real: #stored }
        });

        let bounds = real_bounds(&storage, layout);
        let impls: Vec<_> = mock
            .impls
            .iter()
            .map(|mock_impl| self.wrapped_impl(layout, mock_impl, &storage, (&name, &bounds, wrapper)))
            .collect();
        let this = quote!(#name<#arguments __Real>);
        let predicates = &mock.generics.predicates;
        let real = local("__real");
        let other = local("__other");
        let wrapping = (!mock.has_method("wrapping")).then(|| {
            let own = &mock.impls[0].generics;
            let lifetimes =
                own.lifetimes().into_iter().filter(|lifetime| !lifetime.ident.to_string().starts_with("__"));
            let renamed = mock.generics.arguments_with(|lifetime| named(&format!("'__{}", lifetime.ident)));
            let outer = mock.generics.lifetimes().into_iter().map(|lifetime| named(&format!("'__{}", lifetime.ident)));
            let typed = mock.generics.restricted(|parameter| !is_lifetime(parameter)).declared();
            let stored = storage.stored(quote!(#real));
            let (recordable, handle) = self.fresh_handle();
            let own = own.predicates.iter().filter(|predicate| {
                !in_predicate(predicate).is_empty() && !predicate_mentions(predicate, &[self_ident()])
            });
            quote! {
                impl<#(#outer,)* #typed> #mock_name<#renamed> #where_clause {
                    /// Owns `real`, implements the trait and derefs to this mock. Calls that no stub answers go to `real`.
                    pub fn wrapping<#(#lifetimes,)* __Real>(#real: __Real) -> #name<#renamed __Real>
                    where #bounds #(#own,)* #(#recordable: #runtime::Recordable,)*
                    {
                        #name { __mock: Self::__assemble(#handle), __real: #stored }
                    }
                }
            }
        });
        let has_default = guess::has_trait(&wrapper.supertraits, "Default");
        let default = has_default.then(|| quote! {
            impl<#declared __Real: #runtime::Default> #runtime::Default for #this #where_clause {
                fn default() -> Self { Self { __mock: #runtime::Default::default(), __real: #runtime::Default::default() } }
            }
        });
        quote! {
            #wrapping #default #(#impls)*
            impl<#declared __Real> #runtime::Deref for #this #where_clause {
                type Target = #mock_name<#arguments>;
                fn deref(&self) -> &Self::Target { &self.__mock }
            }
            impl<#declared __Real> #runtime::Doubles for #this #where_clause {
                fn __gather(&self, #other: &mut #runtime::Gathered) { #other.add(&self.__mock.__mocky) }
            }
            impl<#declared __Real> #runtime::Clone for #this where #(#predicates,)* #stored: #runtime::Clone {
                fn clone(&self) -> Self { Self { __mock: #runtime::Clone::clone(&self.__mock), __real: #runtime::Clone::clone(&self.__real) } }
            }
            impl<#declared __Real> #runtime::fmt::Debug for #this #where_clause {
                fn fmt(&self, #other: &mut #runtime::fmt::Formatter<'_>) -> #runtime::fmt::Result { self.__mock.__mocky.print(#other) }
            }
        }
    }

    fn wrapped_impl(
        &mut self,
        layout: &Layout<'_>,
        mock_impl: &MockImpl,
        storage: &Storage<'_>,
        (name, bounds, Wrapper { supertraits }): (&Ident, &TokenStream, &Wrapper),
    ) -> TokenStream {
        self.impl_parameters = [mock_impl.generics.names(), vec![Ident::new("__Real", Span::call_site())]].concat();
        let trait_path = &mock_impl.trait_path;
        let members = mock_impl.members.iter().map(|member| match member {
            Member::Type { name, generics, .. } if storage.forwarded_types.contains(&name) => {
                let arguments = generics.split_for_impl().1;
                let where_clause = &generics.where_clause;
                quote!(type #name #generics = <__Real as #trait_path>::#name #arguments #where_clause;)
            }
            Member::Const { name, ty, .. } if !storage.depends_on_self(ty) => {
                quote!(const #name: #ty = <__Real as #trait_path>::#name;)
            }
            Member::Const { visibility, name, ty, .. } => member_tokens(
                &Member::Const { visibility: visibility.clone(), name: name.clone(), ty: ty.clone(), value: None },
                &layout.mock.name,
            ),
            other => member_tokens(other, &layout.mock.name),
        });
        let provided = mock_impl.provided_consts.iter().filter(|(_, ty)| !storage.depends_on_self(ty));
        let provided = provided.map(|(name, ty)| quote!(const #name: #ty = <__Real as #trait_path>::#name;));
        let methods: Vec<_> =
            mock_impl.methods.iter().filter_map(|method| self.wrapped(layout, mock_impl, method, storage)).collect();
        let arguments = path_of(&mock_impl.self_type).into_iter().flat_map(generic_arguments);
        let declared = mock_impl.generics.declared();
        let predicates = &mock_impl.generics.predicates;
        let safety = mock_impl.is_unsafe.then(|| quote!(unsafe));
        quote! {
            #safety impl<#declared __Real> #trait_path for #name<#(#arguments,)* __Real>
            where #(#predicates,)* #bounds #(Self: #supertraits,)*
            { #(#members)* #(#provided)* #(#methods)* }
        }
    }

    fn wrapped(
        &mut self,
        layout: &Layout<'_>,
        mock_impl: &MockImpl,
        method: &Method,
        storage: &Storage<'_>,
    ) -> Option<TokenStream> {
        let runtime = self.runtime.clone();
        let has_receiver = method.receiver != Receiver::None;
        let Some((original, unseen)) = original(layout, mock_impl, method, storage) else {
            let message = format!(
                "a wrapper cannot forward `{}`, whose signature depends on `Self` in a way it cannot convert: \
                 use a plain `{}` for this test",
                method.field, layout.mock.name
            );
            return (!method.is_provided)
                .then(|| self.refusal(method, has_receiver.then(|| quote!(self.__mock)), &message));
        };
        if method.is_skipped {
            return Some(self.unrecorded(method, original.expression));
        }
        let mut site = site(&runtime, method, &quote!(.__mock), mock_impl);
        site.watch_only =
            (!unseen.is_empty()).then_some("its stubs are in terms of the mock's types, not the wrapped object's");
        site.original = Some(original);
        site.unseen = unseen;
        site.key = layout.key(method);
        Some(self.method(&layout.fields[method.index].recorder, site, None))
    }
}
