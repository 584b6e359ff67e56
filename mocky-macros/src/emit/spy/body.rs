//! A spied function's body, with the check in front of it.
//!
//! ```text
//! fn price(id: u32) -> u32 { body }
//! // becomes
//! fn price(id: u32) -> u32 {
//!     if SITE.is_watched() {
//!         if let Some(spy) = SITE.spy("") {
//!             return SITE.out_of_line(move || /* a call, as a mock would make it */);
//!         }
//!     }
//!     body
//! }
//! ```
//!
//! The closure keeps that call's variables out of the function's frame, which deep recursion could not afford.
//!
//! To run the original, a spy calls the function again with a pass that lets it through the check once. Where the
//! result is an `impl Trait`, that would make the type depend on itself, so the call breaks out of the check and goes
//! on into the body: it runs in place.

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};
use syn::visit_mut::{self, VisitMut};
use syn::{Block, FnArg, Lifetime, Pat, Signature, Type};

use super::detached;
use super::function::SpiedFunction;
use crate::emit::call::call_site::{Original, OriginalKind};
use crate::emit::call::future::wrap_future;
use crate::emit::call::method::forwarded;
use crate::emit::locals::{argument, arguments, call, result, this};
use crate::emit::values::result::as_real;
use crate::model::results::asynchrony::FutureKind;
use crate::syntax::guess;
use crate::syntax::lifetimes::{self};
use crate::syntax::names::{local, source_text};
use crate::syntax::resolve::ResolveSelf;
use crate::syntax::search::{calls, reads_caller};
use crate::syntax::signature::{typed_inputs, typed_inputs_mut};

/// How the user's parameters become the variables of `locals::argument`.
pub(super) enum Parameters {
    /// They keep their names, and are moved only when a spy takes the call.
    Named(Vec<Ident>),
    /// They have our names. These statements bind the user's patterns, in an order that drops everything as before.
    Rebound(TokenStream),
    /// These names, with the patterns left to a detached body, whose items are these.
    Forwarded(Vec<Ident>, TokenStream),
}

/// The parts of a call that a spy takes.
pub(super) struct SpiedCall {
    pub statements: TokenStream,
    pub value: TokenStream,
    /// The log's value of the variable `locals::result`.
    pub recorded_result: TokenStream,
}

/// Leaves each `impl Trait` to inference, so that the type can be written in a body.
struct InferImplTrait;

impl VisitMut for InferImplTrait {
    fn visit_type_mut(&mut self, ty: &mut Type) {
        match ty {
            Type::ImplTrait(_) => *ty = Type::Verbatim(quote!(_)),
            _ => visit_mut::visit_type_mut(self, ty),
        }
    }

    fn visit_expr_mut(&mut self, _: &mut syn::Expr) {}
}

fn label() -> Lifetime {
    Lifetime::new("'__spy", proc_macro2::Span::mixed_site())
}

impl SpiedFunction<'_> {
    fn kind(&self) -> Option<FutureKind> {
        self.method.asynchrony.as_ref().map(|asynchrony| asynchrony.kind)
    }

    fn returns_impl_future(&self) -> bool {
        matches!(self.kind(), Some(FutureKind::Impl | FutureKind::Pinned { is_impl_trait: true }))
    }

    /// `drop` cannot be called at all.
    fn runs_in_place(&self) -> bool {
        self.is_drop() || self.method.runs_in_place
    }

    pub(super) fn parameters(&self, signature: &mut Signature, body: &Block) -> Parameters {
        // An uppercase name may be a unit struct's pattern.
        let simple_name = |pattern: &Pat| match pattern {
            Pat::Ident(own) if own.by_ref.is_none() && own.subpat.is_none() && !guess::is_type_name(&own.ident) => {
                Some(own.ident.clone())
            }
            _ => None,
        };
        if let Some(block) = self.detached_from() {
            let items = self.detached(block, signature, body);
            let mut names = Vec::new();
            for input in &mut signature.inputs {
                match input {
                    FnArg::Receiver(receiver) => receiver.mutability = None,
                    FnArg::Typed(typed) => {
                        let name = simple_name(&typed.pat).unwrap_or_else(|| argument(names.len()));
                        typed.attrs = Vec::new();
                        *typed.pat = Pat::Verbatim(quote!(#name));
                        names.push(name);
                    }
                }
            }
            return Parameters::Forwarded(names, items);
        }
        if let Some(names) = typed_inputs(signature)
            .map(|input| simple_name(&input.pat))
            .collect::<Option<_>>()
            .filter(|_| !self.runs_in_place())
        {
            return Parameters::Named(names);
        }
        let rebound = typed_inputs_mut(signature).enumerate().map(|(position, input)| {
            let name = argument(position);
            // A call that goes on into the body puts its arguments back.
            let mutability = self.runs_in_place().then(|| quote!(mut));
            let pattern = std::mem::replace(&mut *input.pat, Pat::Verbatim(quote!(#mutability #name)));
            let attributes = &input.attrs;
            quote!(#[allow(unused_mut)] let mut #name = #name; #(#attributes)* let #pattern = #name;)
        });
        Parameters::Rebound(rebound.collect())
    }

    pub(super) fn original(&self) -> Original {
        let runtime = self.runtime;
        let label = label();
        let call = call();
        let (expression, kind) = match self.runs_in_place() {
            true => (quote!(break #label #runtime::Some(#call)), OriginalKind::InPlace),
            false => (self.reentry(self.receiver.map(|_| this().into_token_stream()), false), OriginalKind::Reentered),
        };
        Original { expression, receiver_and_function: None, kind }
    }

    /// The function called again, with a pass through the check.
    pub(super) fn reentry(&self, receiver: Option<TokenStream>, is_live: bool) -> TokenStream {
        let runtime = self.runtime;
        let site = &self.site;
        let pass = local("__pass");
        let value = local("__value");
        let arguments: Vec<_> = receiver.into_iter().chain(arguments(self.method)).collect();
        if let Some(block) = self.detached_from() {
            return forwarded(self.method, &detached::function(block), &arguments, is_live);
        }
        let mut name = self.method.signature.ident.clone();
        // A parameter may have the function's name, but not with this hygiene.
        name.set_span(proc_macro2::Span::mixed_site());
        let function = match self.block.map(|block| (&block.trait_path, lifetimes::elided(&block.self_type))) {
            Some((Some(trait_path), self_type)) => {
                // `impl From<&str>` may take any `&str`, and is then another impl for each call.
                let mut trait_path = trait_path.clone();
                ResolveSelf { self_type: Some(&self_type), associated: &[] }.visit_path_mut(&mut trait_path);
                lifetimes::rewrite(
                    |rewriter| rewriter.visit_path_mut(&mut trait_path),
                    |_| Some(lifetimes::named("'_")),
                );
                quote!(<#self_type as #trait_path>::#name)
            }
            Some((None, _)) => quote!(Self::#name),
            None => quote!(#name),
        };
        let call = forwarded(self.method, &function, &arguments, is_live);
        match self.kind() {
            Some(FutureKind::AsyncFn) => quote!(#site.pass_async(#runtime::Box::pin(#call))),
            _ => quote!({ let #pass = #site.pass(); let #value = #call; #value }),
        }
    }

    /// The check, then the body. `helpers` are the items that a taken call needs.
    pub(super) fn body(
        &self,
        body: &Block,
        parameters: &Parameters,
        taken: &SpiedCall,
        helpers: &TokenStream,
    ) -> TokenStream {
        let runtime = self.runtime;
        let site = &self.site;
        let slot = local("__spy");
        let watched = local("__watched");
        let label = label();
        let allowed_lints = runtime.allowed_lints();
        let needs_caller = self.may_track_caller(body);
        let (moves, body) = match parameters {
            Parameters::Named(names) => {
                let variables = arguments(self.method);
                (quote!(#(let #variables = #names;)*), quote!(#[allow(unused_braces)] #body))
            }
            Parameters::Forwarded(names, items) => {
                let variables = arguments(self.method);
                let receiver = self.receiver.map(|receiver| quote!(#receiver));
                let passed: Vec<_> = receiver.into_iter().chain(names.iter().map(|name| quote!(#name))).collect();
                let call = self.block.map(|block| forwarded(self.method, &detached::function(block), &passed, false));
                (quote!(#(let #variables = #names;)*), quote!(#items #allowed_lints return #call;))
            }
            // As a statement, so that the body's last temporaries drop before the rebound parameters.
            Parameters::Rebound(rebinding) => (
                TokenStream::new(),
                quote!({ #rebinding #[allow(unreachable_code, unused_braces, clippy::needless_return, clippy::unused_unit)] return #body; }),
            ),
        };
        let taken_call = self.taken_call(&moves, taken, needs_caller);
        let instantiation = self.instantiation(&quote!(Self));
        let check = quote! {
            if #site.is_watched() {
                if let #runtime::Some(#slot) = #site.spy(#instantiation) { #taken_call }
            }
        };
        if !self.runs_in_place() {
            return quote!(#allowed_lints let () = { #helpers #check }; #body);
        }
        let rest = self.in_place(&body, &watched, &taken.recorded_result);
        let helpers = syn::parse2::<syn::File>(helpers.clone()).map(|file| file.items).unwrap_or_default();
        quote!(#(#allowed_lints #helpers)* #allowed_lints let #watched = #label: { #check #runtime::None }; #rest)
    }

    /// Whether it has `#[track_caller]`, or its trait may have that out of sight. A method that seems to call itself is
    /// given the benefit of a small frame instead, unless it reads the location.
    fn may_track_caller(&self, body: &Block) -> bool {
        let is_of_trait = self.block.is_some_and(|block| block.trait_path.is_some());
        let is_recursive = || calls(body, &self.method.signature.ident) && !reads_caller(body);
        self.spied.tracks_caller || (is_of_trait && self.kind() != Some(FutureKind::AsyncFn) && !is_recursive())
    }

    /// The statements that make the call and return its result.
    fn taken_call(
        &self,
        moves: &TokenStream,
        SpiedCall { statements, value, .. }: &SpiedCall,
        needs_caller: bool,
    ) -> TokenStream {
        let site = &self.site;
        let value = self.returned(value);
        let awaited = (self.kind() == Some(FutureKind::AsyncFn) && !self.runs_in_place()).then(|| quote!(.await));
        // A closure can neither jump to the body nor see the caller's location.
        if self.runs_in_place() || needs_caller {
            return quote!(#moves #statements return #value #awaited;);
        }
        quote!(return #site.out_of_line(move || { #moves #statements #value }) #awaited;)
    }

    /// A taken call's value as the function's, or as the future that an `async fn` awaits.
    fn returned(&self, value: &TokenStream) -> TokenStream {
        let runtime = self.runtime;
        match self.kind() {
            None => value.clone(),
            Some(FutureKind::AsyncFn) if self.runs_in_place() => value.clone(),
            // Boxed, so that the function's own future stays small.
            Some(FutureKind::AsyncFn) => quote!(#runtime::Box::pin(#value)),
            Some(kind) if self.returns_impl_future() => {
                wrap_future(runtime, kind, quote!(#runtime::await_either(#runtime::Either::Stubbed(#value))))
            }
            Some(kind) => wrap_future(runtime, kind, value.clone()),
        }
    }

    /// Runs the body and finishes the call in `watched`, if there is one. Its type is made to agree with a stub's.
    fn in_place(&self, body: &TokenStream, watched: &Ident, recorded_result: &TokenStream) -> TokenStream {
        let runtime = self.runtime;
        let form = &self.method.most_specific().output.form;
        let call = call();
        let result = result();
        let future = local("__future");
        if self.kind() == Some(FutureKind::AsyncFn) {
            let mut ty = self.method.written_output.clone();
            if matches!(ty, Type::Never(_)) {
                return body.clone();
            }
            InferImplTrait.visit_type_mut(&mut ty);
            // The first `return` gives the block its type, which `?` and coercions in the body need.
            return quote! {
                let #result = async move {
                    if let #runtime::Some(#result) = #runtime::None::<#ty> { return #result; }
                    #body
                }.await;
                if let #runtime::Some(mut #call) = #watched { #call.finish(#recorded_result); }
                #result
            };
        }
        if let Some(kind) = self.kind() {
            let allowed_lints = self.runtime.allowed_lints();
            let observed = local("__observed");
            let output = &self.method.written_output;
            let joined = wrap_future(runtime, kind, quote!(#runtime::await_either(#runtime::Either::Real(#observed))));
            return quote! {
                let #future = #runtime::run_body(move || #body);
                #allowed_lints
                let #observed = async move {
                    if let #runtime::Some(#call) = &#watched { #call.gates().await; }
                    let #result: #output = #future.await;
                    if let #runtime::Some(mut #call) = #watched { #call.finish(#recorded_result); }
                    #result
                };
                #joined
            };
        }
        let guard = local("_returning");
        let text = source_text(&self.method.written_output);
        let ty = self.method.borrows.in_body(&form.joined());
        let value = if form.has_impl() {
            as_real(runtime, form, quote!((#runtime::run_body(move || -> #ty #body))))
        } else {
            body.clone()
        };
        quote!(let #guard = #runtime::Returning(#watched, #text); #value)
    }
}
