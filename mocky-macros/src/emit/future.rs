//! The body of an async call, which begins at its first poll.

use proc_macro2::{Ident, TokenStream};
use quote::quote;
use syn::{Lifetime, Type};

use super::call_site::{Original, OriginalKind};
use super::dispatch::Dispatch;
use super::locals::{argument, call};
use crate::model::asynchrony::{Asynchrony, Captures, FutureKind};
use crate::model::borrows::Borrows;
use crate::model::param::{ArgumentForm, Param};
use crate::model::receiver::Receiver;
use crate::model::runtime::Runtime;
use crate::syntax::names::local;
use crate::syntax::types::peel;
use crate::syntax::{guess, lifetimes};

/// How an argument gets to the first poll.
#[derive(Clone, Copy, PartialEq)]
enum Transfer {
    Moved,
    /// In a carrier, since the future must be `Send` and the argument may not be.
    Carried,
    /// As an owned copy, since the future may not hold the borrow.
    Copied,
}

/// An `async` block as the signature's kind of future.
pub(super) fn wrap_future(runtime: &Runtime, kind: FutureKind, future: TokenStream) -> TokenStream {
    match kind {
        FutureKind::AsyncFn | FutureKind::Impl => future,
        FutureKind::Pinned { .. } => quote!(#runtime::Box::pin(#future)),
        FutureKind::BoxedUnpin => quote!(#runtime::Box::new(#runtime::Box::pin(#future))),
    }
}

fn scripted(view: usize) -> Ident {
    local(&format!("__scripted{view}"))
}

fn plain_referent(ty: &Type) -> Option<&syn::TypeReference> {
    match peel(ty) {
        Type::Reference(reference) if guess::is_plain_data(&reference.elem) => Some(reference),
        _ => None,
    }
}

impl Dispatch<'_> {
    pub(super) fn future(mut self, asynchrony: &Asynchrony) -> (TokenStream, TokenStream) {
        let method = self.recorder.method;
        let captures = match &asynchrony.captures {
            Captures::Only(Some(name)) => Some(method.borrows.rename(name)),
            Captures::Only(None) => method.borrows.elided(),
            Captures::All | Captures::Nothing => None,
        };
        let holds_all = matches!(asynchrony.captures, Captures::All);
        // Nothing says that a spied type is `Sync`, unless its own future holds `self`.
        let is_spied = self.site.original.as_ref().is_some_and(|original| original.kind != OriginalKind::Other);
        let holds_self =
            holds_all || (!is_spied && (method.receiver == Receiver::None || captures == Some(Borrows::this())));
        let transfers: Option<Vec<_>> = method
            .most_specific()
            .params
            .iter()
            .map(|param| self.transfer(param, asynchrony, captures.as_ref()))
            .collect();
        let needs_self = self.site.original.is_some()
            || lifetimes::names([&method.most_specific().output.ty]).contains(&Borrows::this());

        let prelude = self.prelude(quote!(prepare));
        let (statements, body) = match transfers.filter(|_| holds_self || !needs_self) {
            Some(transfers) => {
                self.site.owner = self.site.owner.take().filter(|_| holds_self);
                self.deferred(&transfers)
            }
            None => self.early(),
        };
        // An `async fn` that runs in place is the future itself, and jumps from here to its body.
        let is_inline = method.runs_in_place && asynchrony.kind == FutureKind::AsyncFn;
        (quote!(#prelude #statements), if is_inline { quote!({ #body }) } else { quote!(async move { #body }) })
    }

    fn transfer(&self, param: &Param, asynchrony: &Asynchrony, captures: Option<&Lifetime>) -> Option<Transfer> {
        let view = self.recorder.method.most_specific();
        let is_converted = matches!(param.form, ArgumentForm::Direct | ArgumentForm::Into { is_cloned: false });
        let fits = matches!(asynchrony.captures, Captures::All)
            || param.outlives.iter().any(|lifetime| lifetime.ident == "static" || Some(lifetime) == captures)
            || (is_converted
                && view.scope.hides_no_lifetime(&param.answer_ty)
                && lifetimes::free(&param.answer_ty).iter().all(|name| name.is_some() && name.as_ref() == captures));
        let reference = plain_referent(&param.answer_ty).filter(|_| is_converted);
        let is_surely_send = is_converted && (guess::is_plain_data(&param.answer_ty) || reference.is_some());
        match reference {
            _ if fits => Some(if asynchrony.is_send && !is_surely_send { Transfer::Carried } else { Transfer::Moved }),
            Some(reference) if reference.mutability.is_none() && self.site.original.is_none() => {
                let is_in_result =
                    reference.lifetime.as_ref().is_some_and(|name| lifetimes::names([&view.output.ty]).contains(name));
                (!is_in_result).then_some(Transfer::Copied)
            }
            _ => None,
        }
    }

    /// For a future that holds its arguments: everything happens when it is polled.
    fn deferred(&self, transfers: &[Transfer]) -> (TokenStream, TokenStream) {
        let (runtime, call, route) = (self.runtime, call(), local("__route"));
        let each = |wanted: Transfer, statement: &dyn Fn(Ident, usize) -> TokenStream| -> TokenStream {
            let positions = transfers.iter().enumerate().filter(|(_, transfer)| **transfer == wanted);
            positions.map(|(position, _)| statement(argument(position), position)).collect()
        };
        let params = &self.recorder.method.most_specific().params;
        let copies = each(Transfer::Copied, &|real, _| quote!(let #real = #runtime::ToOwned::to_owned(#real);));
        let loads = each(Transfer::Carried, &|real, _| quote!(let #real = #runtime::carry(&#real).load(#real);));
        let borrows = each(Transfer::Copied, &|real, position| {
            let target = plain_referent(&params[position].answer_ty).map(|reference| &reference.elem);
            quote!(let #real: &#target = &#real;)
        });
        let peeks =
            each(Transfer::Carried, &|real, _| quote!(let #real = #call.arrived(#runtime::Carrier::peek(&#real));));
        let unloads =
            each(Transfer::Carried, &|real, _| quote!(let #real = #call.arrived(#runtime::Carrier::unload(#real));));
        let place = |position: usize, is_peeked: bool| {
            let real = argument(position);
            if is_peeked && transfers[position] == Transfer::Carried { quote!(*#real) } else { quote!(#real) }
        };

        let body = if let Some((reason, original)) = self.site.watch_only.zip(self.site.original.as_ref()) {
            let (future, expression) = (local("__future"), &original.expression);
            let rest = match original.kind {
                OriginalKind::InPlace => expression.clone(),
                _ => {
                    let finish = self.finish(quote!(#future.await));
                    quote!(let #future = { #unloads #expression }; #finish)
                }
            };
            quote!(#call.admit(#runtime::LiveCall::PASSING); #call.gates().await; #call.watch_only(#reason); #rest)
        } else {
            let (admitted, routed) =
                (self.test(&|position| place(position, true)), self.test(&|position| place(position, false)));
            let (declarations, awaited_arms, awaits) = self.awaited();
            let (fallback, live_arms, value) = (self.fallback(), self.live_arms(), self.value_branch());
            let at_once = self.finish(quote!(match #route { #live_arms _ => #value }));
            let later =
                self.finish(quote!(#awaits { match #runtime::Scripted::<#runtime::Never>::pending().await {} }));
            // The blocks keep whatever is not `Send` from living across an `await`.
            quote! {
                #borrows
                { #peeks #call.admit(#admitted); }
                #call.gates().await;
                #declarations
                {
                    #unloads
                    let #route = #call.route(#routed, #fallback);
                    match #route { #awaited_arms #runtime::Route::Pending => {} _ => return { #at_once } }
                }
                #later
            }
        };
        (quote!(#copies #loads), body)
    }

    /// For a future that cannot hold its arguments: whatever needs them is done at the call, and the rest when polled.
    fn early(&self) -> (TokenStream, TokenStream) {
        let (runtime, call, route, ready) = (self.runtime, call(), local("__route"), local("__ready"));
        if let Some((reason, original)) = self.site.watch_only.zip(self.site.original.as_ref()) {
            let (future, original) = (local("__future"), &original.expression);
            let finish = self.finish(quote!(#future.await));
            return (
                quote!(#call.watch_only_early(#reason); let #future = #original;),
                quote!(#call.gates().await; #finish),
            );
        }
        let test = self.test(&|position| {
            let real = argument(position);
            quote!(#real)
        });
        let (declarations, awaited_arms, awaits) = self.awaited();
        let (fallback, live_arms, value, ty) =
            (self.fallback(), self.live_arms(), self.value_branch(), self.result_type());
        let statements = quote! {
            #declarations
            let mut #ready = #runtime::None;
            let #route = #call.route_early(#test, #fallback);
            match #route {
                #awaited_arms
                #runtime::Route::Value | #runtime::Route::Pending => {}
                _ => {
                    let #route: #ty = match #route { #live_arms _ => #call.mistyped() };
                    #ready = #runtime::Some(#runtime::carry(&#route).load(#route));
                }
            }
        };
        let finish = self.finish(quote! {
            #awaits if let #runtime::Some(#ready) = #ready {
                #call.arrived(#runtime::Carrier::unload(#ready))
            } else if #call.is_pending(#fallback) {
                match #runtime::Scripted::<#runtime::Never>::pending().await {}
            } else {
                #value
            }
        });
        (statements, quote!(#call.admit(#runtime::LiveCall::FAILING); #call.gates().await; #finish))
    }

    /// For the routes that give a future: variables to put it in, the arms that do, and an `if` chain that awaits it.
    fn awaited(&self) -> (TokenStream, TokenStream, TokenStream) {
        let (runtime, future, value) = (self.runtime, local("__future"), local("__output"));
        let start = self.per_view(&|view, typed| {
            let (variable, run) = (scripted(view), self.scripted(typed));
            quote!({ #variable = #runtime::Some(#run); })
        });
        let mut arms = quote!(#runtime::Route::Async => #start,);
        let views = self.recorder.views.iter().enumerate();
        let mut futures: Vec<_> = views
            .map(|(view, typed)| (scripted(view), self.conversion(typed, &[], &[]).apply(quote!(#value))))
            .collect();
        if let Some(Original { expression, kind, .. }) = &self.site.original {
            let variable = local("__original");
            if *kind == OriginalKind::InPlace {
                arms.extend(quote!(#runtime::Route::Original => #expression,));
            } else {
                arms.extend(quote!(#runtime::Route::Original => { #variable = #runtime::Some(#expression); }));
                futures.push((variable, self.real(quote!(#value))));
            }
        }
        let (variables, results): (Vec<_>, Vec<_>) = futures.into_iter().unzip();
        let awaits =
            quote!(#(if let #runtime::Some(#future) = #variables { let #value = #future.await; #results } else)*);
        (quote!(#(let mut #variables = #runtime::None;)*), arms, awaits)
    }
}
