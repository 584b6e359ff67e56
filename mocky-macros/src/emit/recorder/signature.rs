//! A method's signature as the runtime's `Sig` type, from which a `Recorder` gets the types of its stubs and queries.
//!
//! ```text
//! fn get(&self, key: &str) -> Option<String>
//! // has the field
//! get: Recorder<Sig<__Call1, (Ref<str>,), Out<Option<String>>, MockStore>>
//! ```

use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote};
use syn::Type;

use super::closures::{Closures, RecorderHost};
use crate::emit::emitter::Emitter;
use crate::model::arguments::captured::INFERRED_ARITY;
use crate::model::arguments::owned::{Owned, owned, recorded_type, referent};
use crate::model::arguments::param::Param;
use crate::model::method::{Method, View};
use crate::model::results::output::OutputForm;
use crate::syntax::names::local;
use crate::syntax::search::{any_part, mentions};
use crate::syntax::types::peel;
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
        match self.inferable_params(method, view).filter(|_| host.spy.is_none()) {
            Some(params) => {
                let params = quote!((#(#params,)*));
                ViewTypes {
                    view,
                    signature: quote!(#runtime::Sig<#names, #params, #result, #this>),
                    closures: Closures::Inferred(params),
                }
            }
            None => {
                let params: Vec<_> = view.params.iter().map(|param| self.logged_param(param, view)).collect();
                let (marker, generated) = self.generated_closures(method, view, host);
                let signature =
                    quote!(#runtime::Sig<#names, (#(#params,)*), #result, #this, #runtime::Written<#marker>>);
                ViewTypes { view, signature, closures: Closures::Generated(Box::new(generated)) }
            }
        }
    }

    /// A parameter whose closures are written out, so that the runtime knows only what the log owns of it.
    fn logged_param(&mut self, param: &Param, view: &View) -> TokenStream {
        let runtime = &self.runtime;
        let owned = owned_as(param, view);
        let ty = quote!(#runtime::As<(), #owned>);
        if view.scope.may_need_result_predicates(&param.answer_ty) { self.deferred(ty, &view.scope) } else { ty }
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
        let Some(loan) = output.loan.as_ref().filter(|loan| host.can_lend(loan, method)) else {
            return quote!(#runtime::Out<#stubbed, #returned, #runtime::#timing>);
        };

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
        let predicates = scope.predicates();
        self.private.extend(quote! {
            impl<#declared __V> #runtime::Lends<__V> for #marker where #(#predicates,)* #lending: #runtime::Lends<__V> {
                fn loan(#value: __V) -> #runtime::Loan { <#lending as #runtime::Lends<__V>>::loan(#value) }
            }
        });
        quote!(#runtime::Out<#stubbed, #returned, #runtime::#timing, #marker>)
    }

    /// The parameters in the runtime's terms, if its own closure impls fit: no lifetime ties one place to another.
    fn inferable_params(&self, method: &Method, view: &View) -> Option<Vec<TokenStream>> {
        let View { scope, params, output } = view;
        let stubbed = output.form.named(scope);
        let may_borrow_input =
            !method.receiver.is_borrowed() && method.borrows.elided().is_some() && !scope.hides_no_lifetime(&stubbed);
        // A body could not infer the log's form of an `impl Trait`, which the runtime's terms include.
        let has_anonymous = params.iter().any(|param| mentions(&param.ty, &method.anonymous_names()));
        if params.len() > INFERRED_ARITY || has_anonymous || may_borrow_input || !lifetimes::free(&stubbed).is_empty() {
            return None;
        }
        let mut seen = Vec::new();
        let mut describe = |param: &Param| {
            let mut is_tied = param.form.makes_objects() || scope.may_need_result_predicates(&param.answer_ty);
            let live = lifetimes::replaced(&param.answer_ty, |position| {
                let name = position.name?;
                is_tied |= position.in_signature || seen.contains(name);
                seen.push(name.clone());
                Some(lifetimes::named("'_"))
            });
            (!is_tied).then(|| self.inferable(&live, param, view)).flatten()
        };
        params.iter().map(&mut describe).collect()
    }

    fn inferable(&self, live: &Type, param: &Param, view: &View) -> Option<TokenStream> {
        let runtime = &self.runtime;
        let scope = &view.scope;
        let (form, target) = match peel(live) {
            Type::Reference(reference)
                if reference.lifetime.as_ref().is_none_or(|lifetime| lifetime.ident != "static") =>
            {
                (if reference.mutability.is_some() { "Mut" } else { "Ref" }, &*reference.elem)
            }
            _ => ("Val", live),
        };
        if param.is_built_in {
            let form = Ident::new(form, Span::call_site());
            return Some(quote!(#runtime::#form<#target>));
        }

        // The runtime has one lifetime for all the borrows inside, which is too few if any is invariant.
        let borrows = lifetimes::free(target).len();
        let is_explicit = scope.hides_no_lifetime(target);
        let has_object = matches!(peel(target), Type::TraitObject(_))
            || (borrows > 0 && any_part(target, &|part| matches!(part, Type::TraitObject(_))));
        let (form, target_tokens) = match (form, borrows, is_explicit) {
            _ if has_object => return None,
            // A handle such as `Transfer<Bus>` often hides several borrows, and only a closure type that is written
            // out keeps them apart.
            (_, 0, false) if scope.is_generic(target) => return None,
            (form, 0, true) => (form.to_owned(), quote!(#target)),
            ("Val" | "Ref", 0, false) | ("Val" | "Ref", 1, true) => {
                (format!("{form}Of"), quote!(fn(&()) -> *const #target))
            }
            _ => return None,
        };
        let is_own_form = form.ends_with("Of")
            && !param.form.is_opaque()
            && owned(target, scope).is_some_and(|owned| owned.is_same)
            && (form == "ValOf" || referent(live).is_some());
        let form = Ident::new(&form, Span::call_site());
        if is_own_form {
            return Some(quote!(#runtime::#form<#target_tokens>));
        }
        let owned = owned_as(param, view);
        Some(quote!(#runtime::As<#runtime::#form<#target_tokens>, #owned>))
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

/// The arguments of `As` after the first: the type that the log owns and, for one with borrows inside such as
/// `Option<&str>`, the plan that says where they are.
fn owned_as(param: &Param, view: &View) -> TokenStream {
    let scope = &view.scope;
    let runtime = &view.scope.runtime;
    let ty = &param.answer_ty;
    if param.form.is_opaque() {
        let opaque = scope.opaque();
        return quote!(#opaque);
    }
    let recorded = recorded_type(ty, scope);
    let inside = std::iter::successors(Some(ty), |ty| referent(ty)).last().unwrap_or(ty);
    let is_converted = |owned: &Owned| !owned.is_same && any_part(inside, &|part| referent(part).is_some());
    match owned(inside, scope).filter(is_converted).map(|owned| owned.plan) {
        None if matches!(peel(inside), Type::Slice(_)) && owned(inside, scope).is_some() => {
            quote!(#recorded, #runtime::Slice)
        }
        None => quote!(#recorded),
        Some(plan) => quote!(#recorded, #runtime::Borrowed<#plan>),
    }
}

/// Whether a stub's value needs no conversion and borrows nothing.
pub fn is_simple(form: &OutputForm) -> bool {
    matches!(form, OutputForm::Plain(ty) if lifetimes::free(ty).is_empty())
}
