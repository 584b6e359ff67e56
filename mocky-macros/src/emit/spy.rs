//! A spied function: the check in front of its body, and the function that installs a spy.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote};
use syn::{Block, FnArg, Lifetime, Pat, Signature, Type, Visibility};

use super::closures::{Host, SpyHost};
use super::dispatch::{Original, Site};
use super::future::spelled;
use super::method::{arguments, forwarded};
use super::result::as_real;
use super::{Emitter, allowances, argument, call, local};
use crate::model::borrows::Borrows;
use crate::model::method::{Method, typed_inputs};
use crate::model::receiver::{Receiver, receiver_type};
use crate::model::timing::Spelling;
use crate::model::{Runtime, Spied, SpiedImpl, is_std_trait};
use crate::syntax::bounds::{Flat, is_lifetime, name_of};
use crate::syntax::lifetimes;
use crate::syntax::names::{plain, written};
use crate::syntax::substitute::Outside;
use crate::syntax::types::{last_name, mentions, parsed, path_of};

/// A spied function's new signature and body, with what goes beside them.
struct Rewritten {
    site: TokenStream,
    installer: TokenStream,
}

/// A free function and its installer.
pub fn function(mut item: syn::ItemFn, spied: &Spied, runtime: &Runtime) -> TokenStream {
    let mut emitter = Emitter::new(runtime, &format!("Spy_{}_", plain(&item.sig.ident)), item.vis.clone());
    let Rewritten { site, installer } = emitter.spied(spied, &mut item.sig, &mut item.block, None);
    let (Emitter { types, private, .. }, allowances) = (emitter, allowances());
    quote!(#item #site #installer #types #allowances const _: () = { #private };)
}

/// An impl block and its installers. `methods` has an entry for each of its items.
pub fn implementation(
    mut item: syn::ItemImpl,
    methods: &[Option<Spied>],
    block: &SpiedImpl,
    runtime: &Runtime,
) -> TokenStream {
    let mut emitter = Emitter::new(runtime, "Spy", Visibility::Public(Default::default()));
    let (mut sites, mut installers) = (Vec::new(), Vec::new());
    for (member, spied) in item.items.iter_mut().zip(methods) {
        if let (syn::ImplItem::Fn(function), Some(spied)) = (member, spied) {
            let rewritten = emitter.spied(spied, &mut function.sig, &mut function.block, Some(block));
            sites.push(rewritten.site);
            installers.push(rewritten.installer);
        }
    }
    let (Emitter { types, private, .. }, allowances) = (emitter, allowances());
    let (holder, header) = match &block.holder {
        Some(holder) => {
            let doc = format!("Installs spies on the methods of `{}`.", written(&block.self_type));
            (
                Some(quote!(#[doc = #doc] #[derive(::core::fmt::Debug)] #allowances pub struct #holder;)),
                quote!(impl #holder),
            )
        }
        None => {
            let (generics, self_type) = (generics_of_type(block), &block.self_type);
            let (declared, where_clause) = (generics.declared(), generics.where_clause());
            (None, quote!(impl<#declared> #self_type #where_clause))
        }
    };
    quote!(#holder const _: () = { #item #(#sites)* #allowances #header { #(#installers)* } #types #allowances const _: () = { #private }; };)
}

/// The impl's generics that its type uses; the others belong to its trait.
fn generics_of_type(block: &SpiedImpl) -> Flat {
    let used = lifetimes::names([&block.self_type]);
    block.generics.restricted(|parameter| match is_lifetime(parameter) {
        true => used.iter().any(|lifetime| lifetime.ident == *name_of(parameter)),
        false => mentions(&block.self_type, std::slice::from_ref(name_of(parameter))),
    })
}

/// One spied function, as its emitters see it.
struct Spy<'s> {
    runtime: &'s Runtime,
    method: &'s Method,
    block: Option<&'s SpiedImpl>,
    site: Ident,
    /// The user's own `self`, whose hygiene may not be ours.
    receiver: Option<syn::token::SelfValue>,
}

impl Emitter {
    fn spied(
        &mut self,
        spied: &Spied,
        signature: &mut Signature,
        body: &mut Block,
        block: Option<&SpiedImpl>,
    ) -> Rewritten {
        let (runtime, method) = (self.runtime.clone(), &spied.method);
        let receiver = signature.receiver().map(|receiver| receiver.self_token);
        let spy = Spy { runtime: &runtime, method, block, site: self.helper_name("Site"), receiver };
        let (host, cx) = spy.host();
        let recorder = self.recorder(method, &host);
        let instantiable = self.instantiable(&recorder, quote!(Spy));

        let (names, rebinding) = simple_parameters(signature);
        let (slot, variables) = (local("__spy"), arguments(method));
        let site = Site {
            slot: quote!(&#slot),
            original: Some(Original {
                expression: spy.original(&rebinding, signature, body),
                parts: None,
                is_spied: true,
            }),
            key: instantiable.as_ref().map(|generic| generic.key.clone()),
            pointee: spy.pointee(),
            cx: Some(cx),
            ..Site::default()
        };
        // The body names its recording functions, so they go inside it.
        let impls = std::mem::take(&mut self.private);
        let (statements, value) = self.dispatch(&recorder, site);
        let recording = std::mem::replace(&mut self.private, impls);
        self.recorders.clear();
        let (spied_value, own_body) = (spy.spied_value(value), spy.own_body(body, &rebinding));
        let (site, allowances, instantiation) = (&spy.site, allowances(), spy.instantiation(&quote!(Self)));
        let check = quote! {
            #allowances
            let () = if #site.is_watched() {
                if let #runtime::Some(#slot) = #site.spy(#instantiation) {
                    #recording
                    #(let #variables = #names;)*
                    #statements
                    return #spied_value;
                }
            };
            #own_body
        };
        body.stmts = vec![syn::Stmt::Expr(syn::Expr::Verbatim(check), None)];

        let owner = block
            .map(|block| path_of(&block.self_type).map_or_else(|| written(&block.self_type), last_name))
            .unwrap_or_default();
        let info = self.info(&owner, [method.description(false)].into_iter());
        let general = &recorder.general().signature;
        let ty = instantiable.as_ref().map_or_else(|| quote!(#runtime::Spy<#general>), |generic| generic.ty.clone());
        let instantiation =
            spy.instantiation(&block.map(|block| block.self_type.to_token_stream()).unwrap_or_default());
        let mut guard = quote!(#runtime::Spy::__install(&#site, #instantiation));
        if let Some(constructor) = instantiable.map(|generic| generic.constructor) {
            guard = quote!(#constructor(#guard, #runtime::PhantomData));
        }
        let generics = block.filter(|block| block.holder.is_some()).map(generics_of_type).unwrap_or_default();
        let (declared, where_clause, Spied { installer, visibility, .. }) =
            (generics.declared(), generics.where_clause(), spied);
        let doc = format!("Installs a spy on `{}` for this thread, until the guard drops.", method.description(false));
        Rewritten {
            site: quote!(#allowances #[allow(non_upper_case_globals)] static #site: #runtime::Site = #runtime::Site::new(#info);),
            installer: quote! {
                #[doc = #doc] #[track_caller] #allowances
                #[must_use = "a spy is uninstalled as soon as its guard drops; bind it with `let spy = ..`"]
                #visibility fn #installer<#declared>() -> #ty #where_clause { #guard }
            },
        }
    }
}

/// Gives every parameter a plain name. Where that changes any, also gives the statements that bind the user's own
/// patterns again, in an order that drops everything as before.
fn simple_parameters(signature: &mut Signature) -> (Vec<Ident>, Option<TokenStream>) {
    let simple_name = |pattern: &Pat| match pattern {
        Pat::Ident(own)
            if own.by_ref.is_none()
                && own.subpat.is_none()
                && !own.ident.to_string().starts_with(char::is_uppercase) =>
        {
            Some(own.ident.clone())
        }
        _ => None,
    };
    if let Some(names) = typed_inputs(signature).map(|input| simple_name(&input.pat)).collect() {
        return (names, None);
    }
    let inputs = signature
        .inputs
        .iter_mut()
        .filter_map(|input| if let FnArg::Typed(typed) = input { Some(typed) } else { None });
    let (names, statements): (Vec<_>, Vec<_>) = inputs
        .enumerate()
        .map(|(position, input)| {
            let name = local(&format!("parameter{position}"));
            let (pattern, attributes) =
                (std::mem::replace(&mut *input.pat, Pat::Verbatim(quote!(#name))), &input.attrs);
            (name.clone(), quote!(#[allow(unused_mut)] let mut #name = #name; #(#attributes)* let #pattern = #name;))
        })
        .unzip();
    (names, Some(quote!(#(#statements)*)))
}

impl Spy<'_> {
    fn spelling(&self) -> Option<Spelling> {
        self.method.asynchrony.as_ref().map(|asynchrony| asynchrony.spelling)
    }

    fn returns_impl_future(&self) -> bool {
        matches!(self.spelling(), Some(Spelling::Impl | Spelling::Pinned { is_opaque: true }))
    }

    /// What tells apart the instantiations of a generic impl, which share their statics.
    fn instantiation(&self, self_type: &TokenStream) -> TokenStream {
        let runtime = self.runtime;
        match self.block {
            Some(block) if !generics_of_type(block).names().is_empty() => quote!(#runtime::type_name::<#self_type>()),
            _ => quote!(""),
        }
    }

    fn function(&self) -> TokenStream {
        let mut name = self.method.signature.ident.clone();
        // A parameter may have the function's name, but not with this hygiene.
        name.set_span(Span::mixed_site());
        match self.block.map(|block| &block.trait_path) {
            Some(Some(trait_path)) => quote!(<Self as #trait_path>::#name),
            Some(None) => quote!(Self::#name),
            None => quote!(#name),
        }
    }

    fn is_drop(&self) -> bool {
        self.block.and_then(|block| block.trait_path.as_ref()).is_some_and(|path| is_std_trait(path, "Drop"))
    }

    /// The function called again, with a pass through the check.
    fn reentry(&self, receiver: Option<TokenStream>, is_live: bool) -> TokenStream {
        let (runtime, site, pass, value) = (self.runtime, &self.site, local("__pass"), local("__value"));
        let arguments: Vec<_> = receiver.into_iter().chain(arguments(self.method)).collect();
        let call = forwarded(self.method, &self.function(), &arguments, is_live);
        match self.spelling() {
            Some(Spelling::AsyncFn) => quote!(#site.pass_async(#runtime::Box::pin(#call))),
            _ => quote!({ let #pass = #site.pass(); let #value = #call; #value }),
        }
    }

    fn original(&self, rebinding: &Option<TokenStream>, signature: &Signature, body: &Block) -> TokenStream {
        if !self.is_drop() && !self.returns_impl_future() {
            return self.reentry(self.receiver.map(|receiver| quote!(#receiver)), false);
        }
        // `drop` cannot be called, and an `impl Future` cannot hold another of its own type, so these get a second body.
        let (runtime, variables) = (self.runtime, arguments(self.method));
        let patterns = typed_inputs(signature).map(|input| &input.pat);
        self.joined_output(
            quote!(#runtime::run_body(move || { #(let #patterns = #variables;)* #rebinding return #body; })),
        )
    }

    /// A future whose output has each `impl Trait` marked as the real one.
    fn joined_output(&self, future: TokenStream) -> TokenStream {
        let (shape, own, output) = (&self.method.fullest().output.shape, local("__future"), local("__output"));
        if !shape.has_impl() || self.spelling().is_none() {
            return future;
        }
        let real = as_real(self.runtime, shape, quote!(#output));
        quote!({ let #own = #future; async move { let #output = #own.await; #real } })
    }

    fn spied_value(&self, value: TokenStream) -> TokenStream {
        let runtime = self.runtime;
        match self.spelling() {
            None => value,
            // Boxed, so that the function's own future stays small.
            Some(Spelling::AsyncFn) => quote!(#runtime::Box::pin(#value).await),
            Some(spelling) if self.returns_impl_future() => {
                spelled(runtime, spelling, quote!(#runtime::await_either(#runtime::Either::Stubbed(#value))))
            }
            Some(spelling) => spelled(runtime, spelling, value),
        }
    }

    /// The body as written, wrapped only where its type must agree with a stub's.
    fn own_body(&self, body: &Block, rebinding: &Option<TokenStream>) -> TokenStream {
        let (runtime, shape) = (self.runtime, &self.method.fullest().output.shape);
        let run = quote!(#runtime::run_body(move || #body));
        let value = match self.spelling() {
            Some(spelling) if self.returns_impl_future() => {
                let future = self.joined_output(run);
                spelled(runtime, spelling, quote!(#runtime::await_either(#runtime::Either::Real(#future))))
            }
            _ if !shape.has_impl() => quote!(#body),
            spelling => {
                let (value, ty) = (local("__value"), self.method.borrows.in_body(&shape.joined()));
                let run = match spelling {
                    Some(_) => quote!(async move { let #value: #ty = #body; #value }.await),
                    None => quote!(#runtime::run_body(move || -> #ty #body)),
                };
                as_real(runtime, shape, quote!((#run)))
            }
        };
        match rebinding {
            // As a statement, so that the body's last temporaries drop before the rebound parameters.
            Some(rebinding) => quote!(#rebinding #[allow(unreachable_code, clippy::needless_return)] return #value;),
            None => value,
        }
    }

    /// A reference to the value that `self` leads to.
    fn pointee(&self) -> Option<TokenStream> {
        let (runtime, receiver) = (self.runtime, self.receiver?);
        Some(quote!(#runtime::identity::<&Self>(&#receiver)))
    }

    /// What closures are given, and the expression of their `Cx`.
    fn host(&self) -> (Host, TokenStream) {
        let (runtime, method, call) = (self.runtime, self.method, call());
        let self_type = self.block.map(|block| &block.self_type).filter(|_| self.receiver.is_some());
        let by_value = method.receiver == Receiver::Value;
        let this = self_type.map_or_else(|| quote!(()), |ty| quote!(#runtime::Spied<#ty, #by_value>));

        let nameable = self_type.filter(|ty| method.view.vocabulary.can_name(ty));
        let passed = nameable.zip(receiver_type(&method.signature)).map(|(self_type, mut ty)| {
            syn::visit_mut::VisitMut::visit_type_mut(
                &mut Outside { self_type: Some(self_type), associated: &[] },
                &mut ty,
            );
            method.borrows.output(&ty)
        });
        let receiver = self.receiver;
        let (in_cx, value) = match (&passed, method.receiver) {
            (None, _) => (parsed(quote!(())), quote!(())),
            (Some(ty), Receiver::Ref | Receiver::Mut) => (ty.clone(), quote!(#receiver)),
            (Some(ty), _) => (parsed(quote!(#runtime::Moved<#ty>)), quote!(#runtime::Moved(#runtime::Some(#receiver)))),
        };
        let (original, body) =
            match self.body_pointer(passed.as_ref()).filter(|_| passed.is_some() == receiver.is_some()) {
                Some((ty, value)) => {
                    let units = method.view.params.iter().map(|_| quote!(()));
                    (quote!(#runtime::Body<#ty, (#(#units,)*)>), quote!(#runtime::Body(#value, #runtime::PhantomData)))
                }
                None => (quote!(()), quote!(())),
            };
        let pointee = nameable.map(|ty| method.borrows.output(ty));
        let cx = quote!(#runtime::Cx::__new(&#call, #runtime::None, #value, #body));
        (Host { this, spy: Some(SpyHost { receiver: in_cx, original, pointee }) }, cx)
    }

    /// The type and value of the function pointer behind `cx.original`, if the body takes what an answer has.
    fn body_pointer(&self, receiver: Option<&Type>) -> Option<(TokenStream, TokenStream)> {
        let (method, view, site) = (self.method, &self.method.view, &self.site);
        let own = Flat::new(&method.signature.generics);
        let is_async_trait = |lifetime: &Lifetime| lifetime.ident == "async_trait";
        let has_lifetime_bounds = own.predicates.iter().any(|predicate| {
            let names: Vec<_> = lifetimes::in_predicate(predicate).into_iter().flatten().collect();
            !names.is_empty() && !names.iter().any(is_async_trait)
        });
        let is_callable = view.output.shape.is_transparent()
            && method.instantiated.is_none()
            && view.params.iter().all(|param| param.fits_original)
            && own.names().iter().all(|name| view.params.iter().any(|param| param.generic.as_ref() == Some(name)))
            && self.block.is_none_or(|block| {
                block.generics.names().iter().all(|name| view.vocabulary.nameable.names().contains(name))
            })
            && !has_lifetime_bounds
            && !self.is_drop();
        if !is_callable {
            return None;
        }

        // The impl's lifetimes are the receiver's and stay put; the method's are bound afresh.
        let outer: Vec<_> = self.block.iter().flat_map(|block| block.generics.lifetimes()).collect();
        let inputs: Vec<_> = receiver.into_iter().chain(view.params.iter().map(|param| &param.live)).collect();
        let is_outer = |name: &Lifetime| {
            method.borrows.original(name).is_some_and(|original| outer.contains(&original)) && *name != Borrows::this()
        };
        let known = crate::model::borrows::constrained(inputs.iter().copied());
        if lifetimes::names([&view.output.ty]).iter().any(|name| !known.contains(name))
            || (receiver.is_none() && !outer.is_empty())
        {
            return None;
        }
        if method.receiver.is_borrowed()
            && method.borrows.original(&Borrows::this()).is_some_and(|name| outer.contains(&name))
        {
            return None;
        }
        let pointer = |in_body: bool| {
            let fresh = |name: &Lifetime| match is_outer(name) {
                true if in_body => method.borrows.original(name).unwrap_or_else(|| name.clone()),
                true => name.clone(),
                false => lifetimes::named(&format!("'__body{}", name.ident)),
            };
            let renamed = |ty: &Type| lifetimes::replaced(ty, |position| position.name.map(fresh));
            let inputs: Vec<_> = inputs.iter().map(|ty| renamed(ty)).collect();
            let bound: Vec<_> = known.iter().filter(|name| !is_outer(name)).map(fresh).collect();
            let output = match method.borrows.elided() {
                Some(hidden) => view
                    .vocabulary
                    .keeping(&renamed(&view.output.ty), &Vec::from_iter(known.iter().map(fresh)), Some(&fresh(&hidden)))
                    .into_token_stream(),
                // Any lifetime here is hidden in a parameter, where only elision can reach it.
                None => {
                    let mut ty = method.written_output.clone();
                    let self_type = self.block.map(|block| &block.self_type);
                    syn::visit_mut::VisitMut::visit_type_mut(&mut Outside { self_type, associated: &[] }, &mut ty);
                    let is_plain =
                        !mentions(&ty, &[Ident::new("Self", Span::call_site())]) && lifetimes::names([&ty]).is_empty();
                    if is_plain { ty } else { renamed(&view.output.ty) }.into_token_stream()
                }
            };
            quote!(for<#(#bound),*> fn(#(#inputs),*) -> #output)
        };

        let this = receiver.map(|_| local("__this"));
        let (variables, pointer_variable) = ((0..view.params.len()).map(argument), local("__body"));
        let mut call = self.reentry(this.as_ref().map(|this| quote!(#this)), true);
        if method.asynchrony.is_some() {
            let instantiation = self.instantiation(&quote!(Self));
            call = quote!(#site.finish_now(#instantiation, #call));
        }
        let (this, in_body) = (this.into_iter(), pointer(true));
        Some((
            pointer(false),
            quote!({ let #pointer_variable: #in_body = |#(#this,)* #(#variables),*| #call; #pointer_variable }),
        ))
    }
}
