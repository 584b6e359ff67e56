//! The body of an async call whose future cannot hold its arguments, or its receiver.
//!
//! The stub is chosen at the call, where matchers can still see the arguments. Its closure waits for the first poll
//! and the gates if each argument can be kept in some form until then. Otherwise it too runs at the call.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::Type;

use super::dispatch::Dispatch;
use super::future::Awaited;
use crate::emit::locals::{argument, call};
use crate::emit::recorder::closures::Closures;
use crate::emit::values::argument::viewed;
use crate::model::arguments::param::Param;
use crate::model::arguments::transfer::{Transfer, plain_reference};
use crate::model::borrows::Borrows;
use crate::syntax::lifetimes;
use crate::syntax::names::local;
use crate::syntax::types::peel;

/// One argument's way from the call to the poll, as a variable of the same name.
#[derive(Default)]
struct Passage {
    /// Whether it can make it in this call.
    condition: Option<TokenStream>,
    /// What the future keeps.
    kept: TokenStream,
    /// Statements that turn that back into the argument, and that may be held across an `await`.
    borrowed: TokenStream,
    /// The same, for what may not.
    unloaded: TokenStream,
}

impl Dispatch<'_> {
    /// `holds_self` says whether the future may borrow the receiver.
    pub fn early(&mut self, transfers: &[Transfer], holds_self: bool) -> (TokenStream, TokenStream) {
        let (runtime, call, route, ready) = (self.runtime, call(), local("__route"), local("__ready"));
        if let Some((reason, original)) = self.site.watch_only.zip(self.site.original.as_ref()) {
            let (future, original) = (local("__future"), &original.expression);
            let finish = self.finish(quote!(#future.await));
            return (
                quote!(#call.watch_only_early(#reason); let #future = #original;),
                quote!(#call.gates().await; #finish),
            );
        }
        let test = self.test(&|position| argument(position).into_token_stream());
        let always_waits = transfers.iter().all(|transfer| transfer.is_certain());
        let mut at_call = self.original_future();
        if !always_waits {
            at_call.extend(self.scripted_futures(false));
        }
        let Awaited { declarations, arms, awaits } = at_call;
        let (fallback, live_arms, value, ty) =
            (self.fallback(), self.live_arms(), self.value_branch(), self.result_type());
        let (waiting, waiting_arm, resumed) = self.waiting(transfers, holds_self).unwrap_or_default();
        let statements = quote! {
            #declarations #waiting
            let mut #ready = #runtime::None;
            let #route = #call.route_early(#test, #fallback);
            match #route {
                #waiting_arm
                #arms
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
        (statements, quote!(#call.admit(#runtime::LiveCall::FAILING); #call.gates().await; #resumed #finish))
    }

    /// For a closure that waits: a variable for its arguments, the arm that fills it, and the statement that runs it.
    fn waiting(&mut self, transfers: &[Transfer], holds_self: bool) -> Option<(TokenStream, TokenStream, TokenStream)> {
        let (runtime, call, view) = (self.runtime, call(), self.recorder.method.most_specific());
        let (route, waiting, handle) = (local("__route"), local("__waiting"), local("__handle"));
        let passages = view.params.iter().zip(transfers).enumerate();
        let passages = passages.map(|(position, (param, transfer))| self.passage(position, param, *transfer));
        let passages = passages.collect::<Option<Vec<_>>>()?;

        // A `Cx` borrows the receiver, which a spy's future never holds.
        let borrows_self = lifetimes::names([&view.output.ty]).contains(&Borrows::this());
        let has_cx = self.site.cx.is_none() && (holds_self || !borrows_self);
        let is_inferred = self.recorder.views.iter().all(|typed| matches!(typed.closures, Closures::Inferred(_)));
        let kept_handle = self.site.handle.take().filter(|_| holds_self && !is_inferred);
        self.site.handle = kept_handle.as_ref().map(|_| quote!(#handle));
        let contextual = has_cx.then(|| quote!(| #runtime::Route::Contextual));
        let kept_handle = kept_handle.unwrap_or_else(|| quote!(()));

        let conditions: Vec<_> = passages.iter().filter_map(|passage| passage.condition.as_ref()).collect();
        let guard = (!conditions.is_empty()).then(|| quote!(if #(#conditions)&&*));
        let kept = passages.iter().map(|passage| &passage.kept);
        let arm = quote! {
            #runtime::Route::Closure | #runtime::Route::Async #contextual #guard => {
                #waiting = #runtime::Some(#runtime::Waiting::new((#kept_handle, #(#kept,)*)));
            }
        };

        let variables = (0..passages.len()).map(argument);
        let borrowed = passages.iter().map(|passage| &passage.borrowed);
        let unloaded = passages.iter().map(|passage| &passage.unloaded);
        let Awaited { declarations, arms, awaits } = self.scripted_futures(true);
        let closures = self.closure_arms(has_cx);
        let at_once = self.finish(quote!(match #route { #closures _ => #call.mistyped() }));
        let later = self.finish(quote!(#awaits { #call.mistyped() }));
        let resumed = quote! {
            if let #runtime::Some(#waiting) = #waiting {
                let (#handle, #(#variables,)*) = #waiting.end();
                #(#borrowed)* #declarations
                { #(#unloaded)* match #route { #arms _ => return { #at_once } } }
                return { #later };
            }
        };
        Some((quote!(let mut #waiting = #runtime::None;), arm, resumed))
    }

    fn passage(&self, position: usize, param: &Param, transfer: Transfer) -> Option<Passage> {
        let (runtime, call, real) = (self.runtime, call(), argument(position));
        let load = quote!(#runtime::carry(&#real).load(#real));
        let unload = quote!(#call.arrived(#runtime::Carrier::unload(#real)));
        let form = |ty: &Type| quote!(<fn(&()) -> *const (#ty)>::IT);
        Some(match transfer {
            Transfer::Plain => Passage { kept: quote!(#real), ..Passage::default() },
            Transfer::Carried => Passage { kept: load, unloaded: quote!(let #real = #unload;), ..Passage::default() },
            Transfer::Copied => {
                let (kept, target) =
                    (quote!(#runtime::ToOwned::to_owned(#real)), &plain_reference(&param.answer_ty)?.elem);
                Passage { kept, borrowed: quote!(let #real: &#target = &#real;), ..Passage::default() }
            }
            Transfer::Converted => Passage { kept: viewed(runtime, param, &quote!(#real))?, ..Passage::default() },
            Transfer::IfOwned => {
                let form = form(&param.answer_ty);
                let probe = quote!(#runtime::ByMove::#form);
                Passage {
                    condition: Some(quote!(#probe.can_wait())),
                    kept: quote!({ let #real = #probe.pass(#real); #load }),
                    unloaded: quote!(let #real = #probe.restore(#unload);),
                    ..Passage::default()
                }
            }
            Transfer::IfLogged => {
                let Type::Reference(reference) = peel(&param.answer_ty) else { return None };
                let (form, kept) = (form(&reference.elem), quote!(#call.logged(#position)));
                Passage {
                    condition: Some(quote!(#runtime::ByCopy::#form.can_wait(&#kept))),
                    kept,
                    unloaded: quote!(let #real = #runtime::ByCopy::#form.restore(&#real);),
                    ..Passage::default()
                }
            }
            Transfer::Impossible => return None,
        })
    }
}
