//! The body of an async method, whose call begins at its first poll.
//!
//! ```text
//! let call = begin_async(&self.load.__slot, None, Unstubbed::Fails, &self, Free((id,)), ArgumentAdapter { .. });
//! call.with(self, || AsyncAdapter { at_once: ResultAdapter { .. }, start: .., original: no_original() }).run()
//! ```

use proc_macro2::TokenStream;
use quote::quote;

use super::call_site::OriginalKind;
use super::dispatch::Dispatch;
use super::result_adapter::run_pointer;
use crate::emit::locals::{argument, call, lease, this};
use crate::emit::recorder::async_closures::AsyncRunner;
use crate::emit::recorder::closures::Closures;
use crate::emit::recorder::signature::ViewTypes;
use crate::emit::values::answer_arguments::AnswerArguments;
use crate::model::arguments::transfer::{Transfer, plain_reference};
use crate::model::borrows::Borrows;
use crate::model::method::Method;
use crate::model::receiver::Receiver;
use crate::model::results::asynchrony::{Asynchrony, Captures, FutureKind};
use crate::model::runtime::Runtime;
use crate::syntax::lifetimes;
use crate::syntax::names::local;

/// A future as the signature's kind of future.
pub fn wrap_future(runtime: &Runtime, kind: FutureKind, future: TokenStream) -> TokenStream {
    match kind {
        FutureKind::AsyncFn | FutureKind::Impl => future,
        FutureKind::Pinned { .. } => quote!(#runtime::Box::pin(#future)),
        FutureKind::BoxedUnpin => quote!(#runtime::Box::new(#runtime::Box::pin(#future))),
    }
}

/// A tuple of arguments in the runtime's carrier. Only a future that must be `Send` needs to ask which.
pub fn carried(runtime: &Runtime, method: &Method, asynchrony: &Asynchrony, tuple: TokenStream) -> TokenStream {
    let all = local("__arguments");
    if asynchrony.is_send && method.transfers(asynchrony).contains(&Transfer::Carried) {
        quote!({ let #all = #tuple; #runtime::carry(&#all).load(#all) })
    } else {
        quote!(#runtime::Free(#tuple))
    }
}

/// How an `answers_async` closure gets its arguments out of the carrier.
pub struct Unloading {
    /// Statements whose variables the answer's future may borrow, and which are held across its `await`.
    pub lasting: TokenStream,
    /// Statements that then bind the arguments, which need not be `Send`.
    pub passing: TokenStream,
}

impl Dispatch<'_> {
    pub fn future(mut self, asynchrony: &Asynchrony) -> (TokenStream, TokenStream) {
        let method = self.recorder.method;
        let original = self.site.original.as_ref().map(|original| original.kind);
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

        let (statements, future) = if holds_arguments && (holds_self || !needs_self) {
            if !holds_self {
                self.site.handle = None;
            }
            self.deferred(&transfers, asynchrony)
        } else {
            self.detached(&transfers, holds_self)
        };
        if self.guess_check().is_none() {
            return (statements, future);
        }
        let pending = local("__future");
        let checked = self.checked_guess(quote!(#pending.await));
        (statements, quote!({ let #pending = #future; async move { #checked } }))
    }

    /// For a future that holds its arguments, or copies of those that are borrows of plain data.
    fn deferred(&self, transfers: &[Transfer], asynchrony: &Asynchrony) -> (TokenStream, TokenStream) {
        let runtime = &self.runtime;
        let method = self.recorder.method;
        let call = call();
        let carrier = local("__carrier");
        let mut members = Vec::new();
        let mut lent = TokenStream::new();
        let mut restored = TokenStream::new();
        let mut lasting = TokenStream::new();
        let mut moved_out = TokenStream::new();
        for (position, (param, transfer)) in method.most_specific().params.iter().zip(transfers).enumerate() {
            let real = argument(position);
            let Some(reference) = plain_reference(&param.answer_ty).filter(|_| *transfer == Transfer::Copied) else {
                members.push(quote!(#real));
                continue;
            };
            let target = &reference.elem;
            let copy = local(&format!("__copy{position}"));
            members.push(quote!(#runtime::ToOwned::to_owned(#real)));
            lent.extend(quote!(let #real: &#target = #real; let #real = &#real;));
            restored.extend(quote!(let #real: &#target = &#real;));
            lasting.extend(quote!(let #copy;));
            moved_out.extend(quote!(#copy = #real; let #real: &#target = &#copy;));
        }
        let tuple = carried(runtime, method, asynchrony, quote!((#(#members,)*)));
        let statements = self.begin(quote!(begin_async), &tuple, &lent);

        let receiver = self.receiver();
        let arguments = self.arguments();
        let at_once = self.result_adapter(&arguments, &restored);
        let passing = quote!(let #arguments = #call.arrived(#runtime::Carrier::unload(#carrier)); #moved_out);
        let start = self.start(&carrier, Unloading { lasting, passing });
        let original = self.awaited_original();
        let future = quote! {
            #call.with(#receiver, || #runtime::AsyncAdapter { at_once: #at_once, start: #start, original: #original }).run()
        };

        let value = match &self.site.original {
            // An `async fn` that runs in place is the future itself, and jumps from here to its body.
            Some(original) if original.kind == OriginalKind::InPlace => {
                let jump = self.jump_to_body(original);
                let otherwise = match self.site.watch_only {
                    Some(_) => quote!(::core::unreachable!("only the original answers")),
                    None => quote!(#future.await),
                };
                quote!({
                    #call.admit(&#receiver).await;
                    if #call.advance(#runtime::Step::Choose, &#receiver) #jump else { #otherwise }
                })
            }
            Some(original) if original.kind == OriginalKind::Other && !asynchrony.is_lazy => {
                self.original_or(quote!(#call.advance(#runtime::Step::Forward, &#receiver)), future)
            }
            _ => future,
        };
        (statements, value)
    }

    /// The `original` of an `AsyncAdapter`.
    fn awaited_original(&self) -> TokenStream {
        let runtime = &self.runtime;
        let this = this();
        let arguments = self.arguments();
        match self.site.original.as_ref().filter(|original| original.kind != OriginalKind::InPlace) {
            Some(original) => {
                let future = self.real_future(&original.expression);
                quote!(#runtime::Some(|#this, #arguments| #future))
            }
            None => quote!(#runtime::no_original()),
        }
    }

    /// The original's future, with an output of the result's type.
    fn real_future(&self, expression: &TokenStream) -> TokenStream {
        if !self.joins_original() {
            return expression.clone();
        }
        let future = local("__future");
        let result = self.real(quote!(#future.await));
        quote!({ let #future = #expression; async move { #result } })
    }

    /// A block that calls the original now, and gives a future that logs its output.
    pub fn followed_original(&self) -> TokenStream {
        let runtime = &self.runtime;
        let call = call();
        let taken_back = self.taken_back();
        let future = self.site.original.as_ref().map(|original| self.real_future(&original.expression));
        let finish = self.finish();
        quote!({ #taken_back #runtime::follow(#call, #future, #finish) })
    }

    /// One type of future for both the original's, if `condition` holds, and `stubbed`.
    pub fn original_or(&self, condition: TokenStream, stubbed: TokenStream) -> TokenStream {
        let runtime = &self.runtime;
        let real = self.followed_original();
        quote! {
            #runtime::await_either(if #condition {
                #runtime::Either::Real(#real)
            } else {
                #runtime::Either::Stubbed(#stubbed)
            })
        }
    }

    /// The `start` of an `AsyncAdapter`. It is a block, so that the answer's future may borrow from its variables.
    pub fn start(&self, pattern: &proc_macro2::Ident, Unloading { lasting, passing }: Unloading) -> TokenStream {
        let runtime = &self.runtime;
        if self.site.watch_only.is_some() {
            return quote!(#runtime::no_start);
        }
        let method = self.recorder.method;
        let call = call();
        let future = local("__future");
        let lease = lease();
        let output = local("__output");
        let result = local("__result");
        let ty = self.result_type();
        let given = AnswerArguments::new(method, &method.view);
        let pools = given.pools(method);
        let awaited = self.per_view(&|typed| {
            let scripted = self.scripted(typed);
            let converted = self.conversion(typed, &[], &given.pooled).apply(quote!(#output));
            quote!({
                #lasting
                let #future = { #passing #call.started(|#lease| #scripted) };
                let #output = #future.await;
                #converted
            })
        });
        quote! {
            |#call, #pattern| async move {
                let #result: #ty = { #pools #awaited };
                (#call, #result)
            }
        }
    }

    /// Runs an `answers_async` closure, which gives its future. The pools must be in scope.
    pub fn scripted(&self, typed: &ViewTypes<'_>) -> TokenStream {
        let runtime = &self.runtime;
        let call = call();
        let lease = lease();
        let value = local("__value");
        let stubbed = typed.view.stubbed();
        let given = AnswerArguments::new(self.recorder.method, typed.view).arguments();
        let by_runtime =
            |params, function| quote!(#runtime::Family::<#params, ()>::#function(&#call, #lease, #(#given),*));
        let run = match &typed.closures {
            Closures::Inferred(params) if self.recorder.method.holds_arguments() => by_runtime(params, quote!(start)),
            Closures::Inferred(params) => by_runtime(params, quote!(answer)),
            Closures::Generated(generated) => match &generated.scripted {
                Some(AsyncRunner::Captured(params)) => by_runtime(params, quote!(start)),
                Some(AsyncRunner::Detached(pointer)) => run_pointer(pointer, &given),
                None => quote!(#call.mistyped()),
            },
        };
        quote!({ let #value: #runtime::Scripted<'_, #stubbed> = #run; #value })
    }
}
