//! The body of an async method whose future cannot hold its arguments, or its receiver.
//!
//! ```text
//! let call = begin_async(..);
//! call.detach(self, DetachedAdapter { .. }, Keeping { .. }).run(KeptAdapter { .. })
//! ```

use proc_macro2::TokenStream;
use quote::quote;
use syn::Type;

use super::call_site::{OriginalKind, optional};
use super::dispatch::Dispatch;
use super::future::Unloading;
use crate::emit::locals::{argument, call, lease, result, this};
use crate::emit::values::answer_arguments::AnswerArguments;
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
    pub fn detached(&mut self, transfers: &[Transfer], holds_self: bool) -> (TokenStream, TokenStream) {
        let runtime = self.runtime.clone();
        let call = call();
        let receiver = self.receiver();
        let arguments = self.arguments();
        let statements = self.begin(quote!(begin_async), &quote!(#runtime::Free(#arguments)), &TokenStream::new());
        let is_for_original = quote!(#call.advance(#runtime::Step::ChooseEarly, &#receiver));
        let in_place = self.site.original.as_ref().filter(|original| original.kind == OriginalKind::InPlace);
        let jump = in_place.map(|original| self.jump_to_body(original));
        if self.site.watch_only.is_some() {
            let original = jump.unwrap_or_else(|| self.followed_original());
            return (quote!(#statements #is_for_original;), original);
        }

        let result = result();
        let at_once = self.result_adapter(&arguments, &TokenStream::new());
        let always_waits = transfers.iter().all(|transfer| transfer.is_certain());
        let start = optional(&runtime, (!always_waits).then(|| self.start_at_call()));
        let never = || (quote!(#runtime::Keeping::never()), quote!(#runtime::KeptAdapter::never()));
        let (keeping, kept_adapter) = self.keeping(transfers, holds_self).unwrap_or_else(never);
        let stubbed = quote! {
            #call.detach(
                #receiver,
                #runtime::DetachedAdapter {
                    at_once: #at_once,
                    carry: |#result| #runtime::carry(&#result).load(#result),
                    start: #start,
                },
                #keeping,
            )
            .run(#kept_adapter)
        };
        match jump {
            Some(jump) => (quote!(#statements if #is_for_original #jump), stubbed),
            None if self.site.original.is_some() => (statements, self.original_or(is_for_original, stubbed)),
            None => (statements, stubbed),
        }
    }

    /// The `start` of a `DetachedAdapter`. Its pools end with it, so the future cannot hand back a stand-in.
    fn start_at_call(&self) -> TokenStream {
        let method = self.recorder.method;
        let call = call();
        let arguments = self.arguments();
        let pools = AnswerArguments::new(method, &method.view).pools(method);
        let future = self.per_view(&|typed| {
            let scripted = self.scripted(typed);
            quote!((#scripted).erased())
        });
        let lease = lease();
        quote!(|#call, #lease, #arguments| { #pools #future })
    }

    /// The runtime's `Keeping` and `KeptAdapter`. `None` if an argument can never be kept.
    fn keeping(&mut self, transfers: &[Transfer], holds_self: bool) -> Option<(TokenStream, TokenStream)> {
        let runtime = self.runtime.clone();
        let view = self.recorder.method.most_specific();
        let call = call();
        let this = this();
        let arguments = self.arguments();
        let passages = view.params.iter().zip(transfers).enumerate();
        let passages = passages.map(|(position, (param, transfer))| self.passage(position, param, *transfer));
        let passages = passages.collect::<Option<Vec<_>>>()?;

        // A `Cx` borrows the receiver, which a spy's future never holds.
        let borrows_self = lifetimes::names([&view.output.ty]).contains(&Borrows::this());
        let has_context = self.site.cx.is_none() && (holds_self || !borrows_self);
        // From here on, the handle is all that is left of the receiver.
        let handle = self.site.handle.take().filter(|_| holds_self && self.has_generated_closures());
        self.site.handle = handle.as_ref().map(|_| quote!(#this));
        let handle = handle.unwrap_or_else(|| quote!(()));

        let conditions = passages.iter().filter_map(|passage| passage.condition.as_ref());
        let kept = passages.iter().map(|passage| &passage.kept);
        let keeping = quote! {
            #runtime::Keeping {
                is_possible: |#call| #(#conditions &&)* true,
                has_context: #has_context,
                keep: |#call, #this, #arguments| (#handle, (#(#kept,)*)),
            }
        };

        let waiting = local("__waiting");
        let borrowed: TokenStream = passages.iter().map(|passage| passage.borrowed.clone()).collect();
        let passing: TokenStream = passages.iter().map(|passage| passage.unloaded.clone()).collect();
        let restored = quote!(let #arguments = #waiting.end(); #borrowed #passing);
        let closure = self.closure(&quote!(#waiting), &restored);
        let contextual = optional(&runtime, self.contextual(&quote!(#waiting), &restored).filter(|_| has_context));
        let lasting = quote!(let #runtime::Free(#waiting) = #waiting; let #arguments = #waiting.end(); #borrowed);
        let start = self.start(&waiting, Unloading { lasting, passing });
        Some((keeping, quote!(#runtime::KeptAdapter { closure: #closure, contextual: #contextual, start: #start })))
    }

    fn passage(&self, position: usize, param: &Param, transfer: Transfer) -> Option<Passage> {
        let runtime = &self.runtime;
        let call = call();
        let real = argument(position);
        let load = quote!(#runtime::carry(&#real).load(#real));
        let unload = quote!(#call.arrived(#runtime::Carrier::unload(#real)));
        let elided = |ty: &Type| quote!(<fn(&()) -> *const (#ty)>::IT);
        Some(match transfer {
            Transfer::Plain => Passage { kept: quote!(#real), ..Passage::default() },
            Transfer::Carried => Passage { kept: load, unloaded: quote!(let #real = #unload;), ..Passage::default() },
            Transfer::Copied => {
                let kept = quote!(#runtime::ToOwned::to_owned(#real));
                let target = &plain_reference(&param.answer_ty)?.elem;
                Passage { kept, borrowed: quote!(let #real: &#target = &#real;), ..Passage::default() }
            }
            Transfer::Converted => Passage { kept: viewed(runtime, param, &quote!(#real))?, ..Passage::default() },
            Transfer::IfOwned => {
                let elided = elided(&param.answer_ty);
                let probe = quote!(#runtime::ByMove::#elided);
                Passage {
                    condition: Some(quote!(#probe.can_wait())),
                    kept: quote!({ let #real = #probe.pass(#real); #load }),
                    unloaded: quote!(let #real = #probe.restore(#unload);),
                    ..Passage::default()
                }
            }
            Transfer::IfLogged => {
                let Type::Reference(reference) = peel(&param.answer_ty) else { return None };
                let elided = elided(&reference.elem);
                let kept = quote!(#call.logged(#position));
                Passage {
                    condition: Some(quote!(#runtime::ByCopy::#elided.can_wait(&#kept))),
                    kept,
                    unloaded: quote!(let #real = #runtime::ByCopy::#elided.restore(&#real);),
                    ..Passage::default()
                }
            }
            Transfer::Impossible => return None,
        })
    }
}
