//! The body of an async call, which begins at its first poll.

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};

use super::call_site::{Original, OriginalKind};
use super::dispatch::Dispatch;
use crate::emit::locals::{argument, call};
use crate::emit::values::answer_arguments::AnswerArguments;
use crate::model::arguments::transfer::{Transfer, plain_reference};
use crate::model::borrows::Borrows;
use crate::model::receiver::Receiver;
use crate::model::results::asynchrony::{Asynchrony, Captures, FutureKind};
use crate::model::runtime::Runtime;
use crate::syntax::lifetimes;
use crate::syntax::names::local;

/// For the routes that give a future: variables to put it in, the `match` arms that do, and an `if` chain that
/// awaits it.
#[derive(Default)]
pub struct Awaited {
    pub declarations: TokenStream,
    pub arms: TokenStream,
    pub awaits: TokenStream,
}

impl Awaited {
    pub fn extend(&mut self, other: Self) {
        self.declarations.extend(other.declarations);
        self.arms.extend(other.arms);
        self.awaits.extend(other.awaits);
    }
}

/// An `async` block as the signature's kind of future.
pub fn wrap_future(runtime: &Runtime, kind: FutureKind, future: TokenStream) -> TokenStream {
    match kind {
        FutureKind::AsyncFn | FutureKind::Impl => future,
        FutureKind::Pinned { .. } => quote!(#runtime::Box::pin(#future)),
        FutureKind::BoxedUnpin => quote!(#runtime::Box::new(#runtime::Box::pin(#future))),
    }
}

impl Dispatch<'_> {
    pub fn future(mut self, asynchrony: &Asynchrony) -> (TokenStream, TokenStream) {
        let (method, original) = (self.recorder.method, self.site.original.as_ref().map(|original| original.kind));
        // Nothing says that a spied type is `Sync`, unless its own future holds `self`.
        let is_spied = original.is_some_and(|kind| kind != OriginalKind::Other);
        let captures_self =
            method.receiver == Receiver::None || method.captured_lifetime(asynchrony) == Some(Borrows::this());
        let holds_self = matches!(asynchrony.captures, Captures::All) || (!is_spied && captures_self);
        let needs_self =
            original.is_some() || lifetimes::names([&method.most_specific().output.ty]).contains(&Borrows::this());
        let transfers = method.transfers(asynchrony);
        // An original may keep its borrow of an argument, so it cannot be given a copy.
        let holds_arguments = transfers.iter().all(|transfer| match transfer {
            Transfer::Copied => original.is_none(),
            other => matches!(other, Transfer::Plain | Transfer::Carried),
        });

        let prelude = self.prelude(quote!(prepare));
        let (statements, body) = if holds_arguments && (holds_self || !needs_self) {
            if !holds_self {
                (self.site.owner, self.site.handle) = (None, None);
            }
            self.deferred(&transfers, asynchrony)
        } else {
            let (statements, body) = self.early(&transfers, holds_self);
            return (quote!(#prelude #statements), quote!(async move { #body }));
        };
        if original == Some(OriginalKind::Other) && !asynchrony.is_lazy {
            return (prelude, self.forwarded_or(quote!({ #statements async move { #body } })));
        }
        // An `async fn` that runs in place is the future itself, and jumps from here to its body.
        let is_inline = method.runs_in_place && asynchrony.kind == FutureKind::AsyncFn;
        (quote!(#prelude #statements), if is_inline { quote!({ #body }) } else { quote!(async move { #body }) })
    }

    /// Calls the original at once if it is to answer, since it may work before it returns its future.
    fn forwarded_or(&self, deferred: TokenStream) -> TokenStream {
        let (runtime, call, future) = (self.runtime, call(), local("__future"));
        let test = match self.site.watch_only {
            Some(_) => quote!(#runtime::LiveCall::PASSING),
            None => self.test(&|position| argument(position).into_token_stream()),
        };
        let original = self.site.original.as_ref().map(|original| &original.expression);
        let finish = self.finish(self.real(quote!(#future.await)));
        quote! {
            #runtime::await_either(if #call.forwards(#test) {
                let #future = #original;
                #runtime::Either::Real(async move { #call.admit_forwarded(); #finish })
            } else {
                #runtime::Either::Stubbed(#deferred)
            })
        }
    }

    /// For a future that holds its arguments: everything happens when it is polled.
    fn deferred(&self, transfers: &[Transfer], asynchrony: &Asynchrony) -> (TokenStream, TokenStream) {
        let (runtime, call, route) = (self.runtime, call(), local("__route"));
        // Only a future that must be `Send` needs carriers.
        let is_carried = |position: usize| asynchrony.is_send && transfers[position] == Transfer::Carried;
        let is_copied = |position: usize| transfers[position] == Transfer::Copied;
        let each =
            |is_wanted: &dyn Fn(usize) -> bool, statement: &dyn Fn(Ident, usize) -> TokenStream| -> TokenStream {
                (0..transfers.len()).filter(|at| is_wanted(*at)).map(|at| statement(argument(at), at)).collect()
            };
        let params = &self.recorder.method.most_specific().params;
        let copies = each(&is_copied, &|real, _| quote!(let #real = #runtime::ToOwned::to_owned(#real);));
        let loads = each(&is_carried, &|real, _| quote!(let #real = #runtime::carry(&#real).load(#real);));
        let borrows = each(&is_copied, &|real, position| {
            let target = plain_reference(&params[position].answer_ty).map(|reference| &reference.elem);
            quote!(let #real: &#target = &#real;)
        });
        let peeks = each(&is_carried, &|real, _| quote!(let #real = #call.arrived(#runtime::Carrier::peek(&#real));));
        let unloads =
            each(&is_carried, &|real, _| quote!(let #real = #call.arrived(#runtime::Carrier::unload(#real));));
        let place = |position: usize, is_peeked: bool| {
            let real = argument(position);
            if is_peeked && is_carried(position) { quote!(*#real) } else { quote!(#real) }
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
            let mut futures = self.scripted_futures(true);
            futures.extend(self.original_future());
            let Awaited { declarations, arms: awaited_arms, awaits } = futures;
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

    /// The futures of `answers_async`. With `keeps_pools` they may hand back a stand-in, since the pools outlive them.
    pub fn scripted_futures(&self, keeps_pools: bool) -> Awaited {
        let (runtime, method, output) = (self.runtime, self.recorder.method, local("__output"));
        let variable = |view: usize| local(&format!("__scripted{view}{}", if keeps_pools { "" } else { "_early" }));
        let given = AnswerArguments::new(method, &method.view);
        let (mut inner_pools, mut futures) = (given.pools(method), Awaited::default());
        let mut pooled = &[][..];
        if keeps_pools {
            (futures.declarations, pooled) = (std::mem::take(&mut inner_pools), &given.pooled);
        }
        let start = self.per_view(&|view, typed| {
            let (variable, run) = (variable(view), self.scripted(typed));
            quote!({ #inner_pools #variable = #runtime::Some(#run); })
        });
        futures.arms = quote!(#runtime::Route::Async => #start,);
        for (view, typed) in self.recorder.views.iter().enumerate() {
            futures.extend(self.awaiting(&variable(view), self.conversion(typed, &[], pooled).apply(quote!(#output))));
        }
        futures
    }

    /// The original's future.
    pub fn original_future(&self) -> Awaited {
        let (runtime, variable, output) = (self.runtime, local("__original"), local("__output"));
        match &self.site.original {
            None => Awaited::default(),
            Some(Original { expression, kind: OriginalKind::InPlace, .. }) => {
                Awaited { arms: quote!(#runtime::Route::Original => #expression,), ..Awaited::default() }
            }
            Some(Original { expression, .. }) => Awaited {
                arms: quote!(#runtime::Route::Original => { #variable = #runtime::Some(#expression); }),
                ..self.awaiting(&variable, self.real(quote!(#output)))
            },
        }
    }

    /// Declares `variable`, and awaits the future in it. `result` has its output as `__output`.
    fn awaiting(&self, variable: &Ident, result: TokenStream) -> Awaited {
        let (runtime, future, output) = (self.runtime, local("__future"), local("__output"));
        Awaited {
            declarations: quote!(let mut #variable = #runtime::None;),
            arms: TokenStream::new(),
            awaits: quote!(if let #runtime::Some(#future) = #variable { let #output = #future.await; #result } else),
        }
    }
}
