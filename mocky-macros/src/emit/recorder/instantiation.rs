//! `of::<..>()`, for a method with `'static` type parameters or const ones.
//!
//! A field cannot be generic, so the method has one recorder for all type arguments, inside a type that adds `of`. Each
//! call logs the `TypeId` of a key type, which `of` narrows by:
//!
//! ```text
//! fn get<T: 'static>(&self) -> T
//! // gets
//! struct __Generic1Key<T>(PhantomData<..>);
//! impl __Generic1<Recorder<..>> { pub fn of<T: 'static>(&self) -> Recorder</* in terms of T */> }
//! ```

use proc_macro2::{Group, Ident, TokenStream, TokenTree};
use quote::quote;

use super::signature::RecorderTypes;
use crate::emit::emitter::Emitter;
use crate::emit::locals::argument;
use crate::model::arguments::owned::referent;
use crate::syntax::names::local;

/// What makes a generic method's recorder tell its instantiations apart.
pub struct GenericRecorder {
    /// The type that stands in place of the recorder or guard, and derefs to it.
    pub ty: TokenStream,
    pub constructor: Ident,
    /// An expression of the identity of a call's type arguments.
    pub key: TokenStream,
}

impl Emitter {
    /// `inner` is the runtime type to wrap: `Recorder` or `Spy`.
    pub fn generic_recorder(&mut self, recorder: &RecorderTypes<'_>, inner: TokenStream) -> Option<GenericRecorder> {
        let (_, own) = recorder.method.instantiated.as_ref()?;
        let name = self.visible_name("Generic");
        let allowed_lints = self.runtime.allowed_lints();
        let key = Ident::new(&format!("{name}Key"), name.span());
        let runtime = &self.runtime;
        let visibility = &self.visibility;
        let outer = &recorder.method.view.scope.nameable;
        let outer_declared = outer.declared();
        let outer_unsized = outer.declared_unsized();
        let outer_arguments = outer.arguments();
        let outer_phantom = outer.phantom();
        let outer_where = outer.where_clause();
        let own_declared = own.declared();
        let own_unsized = own.declared_unsized();
        let own_arguments = own.arguments();
        let own_phantom = own.phantom();
        let own_where = own.where_clause();
        let typed = &recorder.views[0].signature;
        let general = &recorder.general().signature;
        let this = quote!(#name<#outer_arguments __Inner>);
        let gathered = local("__gathered");

        self.types.extend(quote! {
            /// The recorder of a generic method. It derefs to the one for all type arguments.
            #[doc(hidden)] #[must_use] #allowed_lints
            #visibility struct #name<#outer_unsized __Inner>(__Inner, #outer_phantom);
            #allowed_lints
            struct #key<#own_unsized>(#own_phantom);
        });
        self.private.extend(quote! {
            impl<#outer_declared __S: #runtime::Signature> #name<#outer_arguments #runtime::#inner<__S>> #outer_where {
                /// Narrows to the calls with these type arguments, which stubs and queries can then name.
                #[must_use]
                pub fn of<#own_declared>(&self) -> #runtime::Recorder<#typed, #runtime::Narrowed<'static>> #own_where {
                    self.0.__of::<_, #key<#own_arguments>>()
                }
            }
            impl<#outer_unsized __Inner> #runtime::Deref for #this {
                type Target = __Inner;
                fn deref(&self) -> &__Inner { &self.0 }
            }
            impl<#outer_unsized __Inner: #runtime::Doubles> #runtime::Doubles for #this {
                fn __gather(&self, #gathered: &mut #runtime::Gathered) { __Inner::__gather(&self.0, #gathered) }
            }
        });
        let mut identity = quote!(#runtime::Instantiation::of::<#key<#own_arguments>>());
        if !recorder.method.anonymous.is_empty() {
            // A body cannot name the type of an `impl Trait`, so a function takes it from the argument.
            let names = own.names();
            let params = &recorder.method.most_specific().params;
            self.private.extend(quote! {
                impl<#own_unsized> #key<#own_arguments> where #(#names: 'static,)* {
                    fn of(#(_: &#names),*) -> #runtime::Instantiation { #identity }
                }
            });
            let values = recorder.method.anonymous.iter().map(|&position| {
                let real = argument(position);
                let star = referent(&params[position].ty).map(|_| quote!(*));
                quote!(&#star #real)
            });
            identity = quote!(#key::of(#(#values),*));
        }
        Some(GenericRecorder {
            ty: quote!(#name<#outer_arguments #runtime::#inner<#general>>),
            constructor: name,
            key: identity,
        })
    }
}

/// Leaves the types of `impl Trait` arguments to inference, since their names exist only in `of`.
pub fn infer_anonymous(body: TokenStream, names: &[Ident]) -> TokenStream {
    if names.is_empty() {
        return body;
    }
    let infer = |token| match token {
        TokenTree::Ident(name) if names.contains(&name) => TokenTree::Ident(Ident::new("_", name.span())),
        TokenTree::Group(group) => {
            let mut inferred = Group::new(group.delimiter(), infer_anonymous(group.stream(), names));
            inferred.set_span(group.span());
            TokenTree::Group(inferred)
        }
        other => other,
    };
    body.into_iter().map(infer).collect()
}
