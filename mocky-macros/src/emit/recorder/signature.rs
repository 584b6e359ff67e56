//! A method's signature as the runtime's `Sig` type, from which a `Recorder` gets the types of its stubs and queries.
//!
//! ```text
//! fn get(&self, key: &str) -> Option<String>
//! // has the field
//! get: Recorder<Sig<__Call1, (Ref<str>,), Out<Option<String>>, MockStore>>
//! ```

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use syn::Type;

use super::closures::{Closures, RecorderHost};
use super::params::{inferable_params, written_params};
use crate::emit::emitter::Emitter;
use crate::model::arguments::owned::recorded_type;
use crate::model::method::{Method, View};
use crate::model::results::output::{Loan, OutputForm};
use crate::model::scope::TypeScope;
use crate::syntax::names::local;
use crate::syntax::{guess, lifetimes};

/// One view of a method, with the types made for it.
pub struct ViewTypes<'m> {
    pub view: &'m View,
    pub signature: TokenStream,
    pub closures: Closures,
}

/// Both views of a method, the more specific first, and the type of its field or guard.
pub struct RecorderTypes<'m> {
    pub method: &'m Method,
    pub views: Vec<ViewTypes<'m>>,
}

impl RecorderTypes<'_> {
    /// The view for any type arguments.
    pub fn general(&self) -> &ViewTypes<'_> {
        &self.views[self.views.len() - 1]
    }
}

impl Emitter {
    pub fn recorder<'m>(&mut self, method: &'m Method, host: &RecorderHost) -> RecorderTypes<'m> {
        let views = method.instantiated.iter().map(|(view, _)| view).chain([&method.view]);
        RecorderTypes { method, views: views.map(|view| self.typed(method, view, host)).collect() }
    }

    fn typed<'m>(&mut self, method: &Method, view: &'m View, host: &RecorderHost) -> ViewTypes<'m> {
        let runtime = self.runtime.clone();
        let names = self.call_struct(view.params.iter().map(|param| param.name.clone()).collect());
        let result = self.result_type(method, view, host);
        let result = if view.scope.result_predicates.is_empty() { result } else { self.deferred(result, &view.scope) };
        self.declare_joined_traits(view);
        // `of` is declared where a spied impl's borrowing parameters are out of scope, and takes this from its guard.
        let is_instantiated = host.spy.is_some() && !std::ptr::eq(view, &method.view);
        let this = if is_instantiated { quote!(<__S as #runtime::Signature>::This) } else { host.this.clone() };
        match inferable_params(method, view).filter(|_| host.spy.is_none()) {
            Some(params) => {
                let params = quote!((#(#params,)*));
                ViewTypes {
                    view,
                    signature: quote!(#runtime::Sig<#names, #params, #result, #this>),
                    closures: Closures::Inferred(params),
                }
            }
            None => {
                let (params, irreplaceable) = written_params(view);
                let (marker, generated) = self.generated_closures(method, view, host);
                let erased = &generated.predicate;
                let replay = match irreplaceable {
                    Some(position) => quote!(#runtime::Irreplaceable<#position>),
                    None => quote!(#runtime::Predicates<#erased>),
                };
                let closures = quote!(#runtime::Written<#marker, #replay>);
                let signature = quote!(#runtime::Sig<#names, (#(#params,)*), #result, #this, #closures>);
                ViewTypes { view, signature, closures: Closures::Generated(Box::new(generated)) }
            }
        }
    }

    /// The struct that gives a logged call these field names, so that a test can write `call.key`.
    ///
    /// It is generic, so methods that agree on the names share it. It derefs to the rest of what the log knows of the
    /// call.
    ///
    /// ```text
    /// struct __Call1<A0 = (), R = ()> { pub key: A0, __mocky: R }
    /// ```
    fn call_struct(&mut self, names: Vec<Ident>) -> TokenStream {
        if names.is_empty() {
            return quote!(());
        }
        if let Some((_, known)) = self.call_structs.iter().find(|(other, _)| *other == names) {
            return quote!(#known);
        }
        let name = self.visible_name("Call");
        let runtime = &self.runtime;
        let visibility = &self.visibility;
        let types: Vec<_> = (0..names.len()).map(|position| format_ident!("__A{position}")).collect();
        let positions = (0..names.len()).map(syn::Index::from);
        let fields = local("__fields");
        let rest = local("__rest");
        let f = local("__f");
        // It has none of the user's own tokens, so it does without the long list of lints.
        self.types.extend(quote! {
            #[doc(hidden)] #[allow(clippy::partial_pub_fields, clippy::pub_underscore_fields)]
            #visibility struct #name<#(#types = (),)* __R = ()> { #(pub #names: #types,)* __mocky: __R }
        });
        let this = quote!(#name<#(#types,)* __R>);
        self.private.extend(quote! {
            impl<#(#types,)* __R> #runtime::Names<(#(#types,)*), __R> for #name {
                type Call = #this;
                fn name(#fields: (#(#types,)*), #rest: __R) -> #this { #name { #(#names: #fields.#positions,)* __mocky: #rest } }
            }
            impl<#(#types,)* __R> #runtime::Deref for #this {
                type Target = __R;
                fn deref(&self) -> &__R { &self.__mocky }
            }
            impl<#(#types,)* __R: #runtime::fmt::Debug> #runtime::fmt::Debug for #this {
                fn fmt(&self, #f: &mut #runtime::fmt::Formatter<'_>) -> #runtime::fmt::Result { __R::fmt(&self.__mocky, #f) }
            }
        });
        self.call_structs.push((names, name.clone()));
        quote!(#name)
    }

    fn result_type(&mut self, method: &Method, view: &View, host: &RecorderHost) -> TokenStream {
        let runtime = self.runtime.clone();
        let View { scope, output, .. } = view;
        if method.asynchrony.is_none() && guess::is_plain_data(&output.ty) {
            let ty = &output.ty;
            return quote!(#runtime::Out<#ty>);
        }
        let stubbed = view.stubbed();
        let returned = if output.form.is_transparent() { recorded_type(&output.ty, scope) } else { scope.opaque() };
        let timing = timing(method);
        let lending =
            output.loan.as_ref().filter(|loan| host.can_lend(loan, method)).map(|loan| self.lending(loan, scope));
        let rest = match (lending, self.upcasting(view)) {
            (None, None) => TokenStream::new(),
            (Some(lending), None) => quote!(, #lending),
            (Some(lending), Some(objects)) => quote!(, #lending, #objects),
            (None, Some(objects)) => quote!(, #runtime::NoLoan, #objects),
        };
        quote!(#runtime::Out<#stubbed, #returned, #runtime::#timing #rest>)
    }

    /// The type that says what `lends` takes.
    fn lending(&mut self, loan: &Loan, scope: &TypeScope) -> TokenStream {
        let runtime = self.runtime.clone();
        let target = scope.to_static(&loan.target);
        let (marker, needed) =
            if loan.is_mutable { (quote!(LendMut), quote!(SEND)) } else { (quote!(LendRef), quote!(SHARED)) };
        let is_portable = match &loan.target {
            target if guess::is_plain_data(target) => quote!(true),
            // A constant cannot depend on a generic parameter.
            Type::TraitObject(object) if scope.is_generic(&loan.target) => {
                let is_portable = ["Send", "Sync"].iter().all(|name| guess::has_trait(&object.bounds, name));
                quote!(#is_portable)
            }
            target if scope.is_generic(target) => quote!(true),
            _ => quote!({ use #runtime::NotAuto as _; #runtime::Auto::<#target>::#needed }),
        };
        let mut lending = quote!(#runtime::#marker<#target, #is_portable>);
        if let Type::TraitObject(_) = loan.target {
            lending = quote!(#runtime::LendBoxed<#lending, #target>);
        }
        // In the field's own type, that constant would be a cycle for any target that holds the mock.
        let marker = self.marker("Lending", &scope.nameable);
        let value = local("__value");
        let declared = scope.nameable.declared();
        let predicates = scope.stub_predicates(&loan.target);
        self.private.extend(quote! {
            impl<#declared __V> #runtime::Lends<__V> for #marker where #(#predicates,)* #lending: #runtime::Lends<__V> {
                fn loan(#value: __V) -> #runtime::Loan { <#lending as #runtime::Lends<__V>>::loan(#value) }
            }
        });
        marker
    }
}

fn timing(method: &Method) -> TokenStream {
    let Some(asynchrony) = &method.asynchrony else { return quote!(Blocking) };
    let runtime = &method.view.scope.runtime;
    match (method.holds_arguments(), asynchrony.stays_on_one_thread()) {
        (true, false) => quote!(Async),
        (true, true) => quote!(Async<#runtime::Captured, #runtime::OneThread>),
        (false, false) => quote!(Async<#runtime::Detached>),
        (false, true) => quote!(Async<#runtime::Detached, #runtime::OneThread>),
    }
}

/// Whether a stub's value needs no conversion and borrows nothing.
pub fn is_simple(form: &OutputForm) -> bool {
    matches!(form, OutputForm::Plain(ty) if lifetimes::free(ty).is_empty())
}
