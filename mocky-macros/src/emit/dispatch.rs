//! The body of a call: record the arguments, find the route, get the result, record that.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::Type;

use super::answer::{target_of, viewed};
use super::closures::Closures;
use super::result::{as_real, guess_check};
use super::signature::{Recorder, is_simple};
use super::{Emitter, argument, call, local, optional};
use crate::model::Runtime;
use crate::model::holding::{Hold, Param};
use crate::model::method::{Obvious, View};
use crate::model::output::Shape;
use crate::model::owned::referent;
use crate::syntax::known::scalar_name;
use crate::syntax::names::written;

/// What differs between the places a call is made from: a mock, a wrapper, a spied function, a lone recorder.
#[derive(Default)]
pub(super) struct Site {
    /// A `&Slot`.
    pub slot: TokenStream,
    /// The `Recorder`, where the runtime may run the whole call.
    pub recorder: Option<TokenStream>,
    /// The `&Slot` again, borrowed for as long as `self` is.
    pub owner: Option<TokenStream>,
    pub handle_mut: Option<TokenStream>,
    pub original: Option<Original>,
    /// Whether the method's obvious answer can be given here.
    pub has_obvious: bool,
    /// Why the call can only go to the original.
    pub watch_only: Option<&'static str>,
    /// Parameters, by position, that must not be touched; the position after the last is the result.
    pub unseen: Vec<usize>,
    /// The identity of a generic method's type arguments.
    pub key: Option<TokenStream>,
    /// A reference to a spied method's receiver.
    pub pointee: Option<TokenStream>,
    /// A spy's `Cx`.
    pub cx: Option<TokenStream>,
}

pub(super) struct Original {
    /// The call, on the variables of [`argument`].
    pub expression: TokenStream,
    /// The receiver and function, where the runtime can make the call.
    pub parts: Option<(TokenStream, TokenStream)>,
    pub kind: OriginalKind,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum OriginalKind {
    /// A provided method or a wrapped object's.
    Other,
    /// The spied function, called again.
    Reentered,
    /// The spied body, which the expression jumps to with the call.
    InPlace,
}

pub(super) struct Dispatch<'d> {
    pub runtime: &'d Runtime,
    pub recorder: &'d Recorder<'d>,
    pub site: Site,
    /// The arguments as the log's values.
    values: Vec<TokenStream>,
    recorded_result: TokenStream,
}

/// Whether the log's value would still borrow the argument when that is passed on.
fn borrows_text(ty: &Type) -> bool {
    std::iter::successors(Some(ty), |ty| referent(ty)).last().and_then(scalar_name).is_some_and(|name| name == "str")
}

pub(super) fn stand_in(position: usize) -> Ident {
    local(&format!("__stand_in{position}"))
}

pub(super) fn result() -> Ident {
    local("__result")
}

impl Emitter {
    /// The statements of a call. For an async method, the last is an `async` block.
    pub(super) fn dispatch(&mut self, recorder: &Recorder<'_>, mut site: Site) -> (TokenStream, TokenStream) {
        let (runtime, method) = (self.runtime.clone(), recorder.method);
        if site.original.is_some() && !method.fullest().output.shape.can_join() {
            site.watch_only = Some("only the original can make its `impl Trait` result");
        }
        if let Some(body) = self.run_by_runtime(recorder, &site) {
            return (TokenStream::new(), body);
        }
        let (slot, params) = (local("__slot"), method.fullest().params.iter().enumerate());
        let dispatch = Dispatch {
            runtime: &runtime,
            recorder,
            values: params
                .map(|(position, param)| self.value(position, param, method.fullest(), &site, &quote!(#slot)))
                .collect(),
            recorded_result: self.recorded_result(recorder, &site),

            site,
        };
        match &method.asynchrony {
            Some(asynchrony) => dispatch.future(asynchrony),
            None => dispatch.blocking(),
        }
    }

    /// One expression that leaves the call to the runtime, which takes the compiler a fraction of the time.
    fn run_by_runtime(&mut self, recorder: &Recorder<'_>, site: &Site) -> Option<TokenStream> {
        let (method, view) = (recorder.method, &recorder.method.view);
        let is_ordinary = method.asynchrony.is_none()
            && method.obvious.is_none()
            && site.watch_only.is_none()
            && matches!(recorder.views.as_slice(), [only] if matches!(only.closures, Closures::Inferred(_)))
            && view.params.iter().all(|param| matches!(param.hold, Hold::Direct))
            && !view.params.iter().any(|param| !param.is_built_in && borrows_text(&param.live))
            && is_simple(&view.output.shape)
            && site.unseen.is_empty()
            && site.original.as_ref().is_none_or(|original| original.parts.is_some());
        let target = site.recorder.as_ref().filter(|_| is_ordinary)?;
        let results = self.results(&view.output.ty, &view.vocabulary)?;
        let given = view.params.iter().enumerate().filter(|(_, param)| !param.is_built_in);
        let given: Vec<_> =
            given.map(|(position, param)| self.value(position, param, view, site, &site.slot)).collect();
        let arguments = (0..view.params.len()).map(argument);
        let name = |stem: &str| Ident::new(&format!("{stem}{}", view.params.len()), Span::call_site());
        Some(match site.original.as_ref().and_then(|original| original.parts.as_ref()) {
            Some((receiver, function)) => {
                let name = name("__call_or");
                quote!(#target.#name([#(#given),*], #receiver, #(#arguments,)* #results, #function))
            }
            None => {
                let name = name("__call");
                quote!(#target.#name([#(#given),*], #(#arguments,)* #results))
            }
        })
    }

    /// An argument as the log's value.
    fn value(&mut self, position: usize, param: &Param, view: &View, site: &Site, slot: &TokenStream) -> TokenStream {
        let (runtime, real) = (self.runtime.clone(), argument(position));
        match &param.hold {
            _ if param.is_skipped => quote!(#runtime::Value::skipped()),
            _ if site.unseen.contains(&position) => quote!(#runtime::Value::unseen("Self")),
            Hold::Boxed(_) => {
                let name = written(&param.ty);
                quote!(#runtime::Value::unseen(#name))
            }
            Hold::Opaque => self.record_text(quote!(#real)),
            _ => {
                let value = viewed(&runtime, param, &quote!(#real)).unwrap_or_else(|| quote!(#real));
                self.record(&param.live, value, &view.vocabulary, slot)
            }
        }
    }

    pub(super) fn recorded_result(&mut self, recorder: &Recorder<'_>, site: &Site) -> TokenStream {
        let (runtime, method, view) = (self.runtime.clone(), recorder.method, recorder.method.fullest());
        let (result, call, text) = (result(), call(), written(&method.written_output));
        let shape = &view.output.shape;
        // A copy of the receiver in its own log would never be freed.
        let is_untouchable = site.unseen.contains(&view.params.len()) || method.obvious == Some(Obvious::Receiver);
        if is_untouchable
            || shape.leaves().iter().any(|leaf| matches!(leaf, Shape::Impl { .. } | Shape::Never | Shape::Unanswerable))
        {
            quote!(#runtime::Value::unseen(#text))
        } else if shape.is_transparent() {
            self.record(&view.output.ty, quote!(#result), &view.vocabulary, &quote!(#call.slot()))
        } else {
            self.record_text(quote!(#result))
        }
    }
}

impl Dispatch<'_> {
    /// Makes the call with the runtime's `begin` or `prepare`, and the variables that the branches use.
    pub(super) fn prelude(&self, start: TokenStream) -> TokenStream {
        let Self { runtime, site, values, .. } = self;
        let (method, call, slot, source) = (self.recorder.method, call(), local("__slot"), &site.slot);
        let converted = method
            .fullest()
            .params
            .iter()
            .enumerate()
            .filter(|(_, param)| matches!(param.hold, Hold::Into { is_cloned: false }));
        let converted = converted.map(|(position, param)| {
            let (real, target) = (argument(position), target_of(param));
            quote!(let #real = #runtime::Into::<#target>::into(#real);)
        });
        let origin = optional(
            runtime,
            (site.key.is_some() || site.pointee.is_some()).then(|| {
                let receiver =
                    optional(runtime, site.pointee.as_ref().map(|pointee| quote!(#runtime::address(#pointee))));
                let instantiation =
                    optional(runtime, site.key.as_ref().map(|key| quote!(#runtime::Instantiation::of::<#key>())));
                quote!(#runtime::Origin { receiver: #receiver, instantiation: #instantiation })
            }),
        );
        let stand_ins = self.concealed().map(|position| {
            let stand_in = stand_in(position);
            quote!(let #stand_in = #call.stand_in(#position);)
        });
        let holder = self.is_constructor().then(|| {
            let (holder, ty) =
                (local("__constructed"), method.borrows.in_body(&method.fullest().output.shape.joined()));
            quote!(let #holder = #runtime::Hold::<#ty, Self, _>::IT.holder();)
        });
        let check = self.guess_check().map(|(_, declaration)| declaration);
        quote! {
            #check
            #(#converted)*
            let mut #call = { let #slot: &#runtime::Slot = #source; let #call = #slot.#start(#origin, &[#(#values),*]); #call };
            #(#stand_ins)*
            #holder
        }
    }

    fn concealed(&self) -> impl Iterator<Item = usize> {
        let views = &self.recorder.views;
        let is_concealed =
            move |position: &usize| views.iter().any(|typed| typed.view.params[*position].hold.is_concealed());
        (0..self.values.len()).filter(is_concealed).filter(|_| self.site.watch_only.is_none())
    }

    fn obvious(&self) -> Option<Obvious> {
        self.recorder.method.obvious.filter(|_| self.site.has_obvious && self.site.watch_only.is_none())
    }

    fn is_constructor(&self) -> bool {
        self.obvious() == Some(Obvious::NewInstance) && !self.recorder.method.fullest().output.shape.has_impl()
    }

    pub(super) fn fallback(&self) -> TokenStream {
        let (runtime, holder) = (self.runtime, local("__constructed"));
        match self.obvious() {
            _ if self.site.original.is_some() => quote!(#runtime::Fallback::Original),
            _ if self.is_constructor() => {
                quote!(if #holder.is_some() { #runtime::Fallback::Obvious } else { #runtime::Fallback::Nothing })
            }
            Some(Obvious::Receiver | Obvious::Handle) => quote!(#runtime::Fallback::Obvious),
            _ => quote!(#runtime::Fallback::Nothing),
        }
    }

    /// The arms that give the result at once from the live arguments or receiver.
    pub(super) fn live_arms(&self) -> TokenStream {
        let (runtime, call, holder) = (self.runtime, call(), local("__constructed"));
        let obvious = match self.obvious().filter(|_| self.site.original.is_none()) {
            Some(Obvious::Receiver) => Some(quote!(self)),
            Some(Obvious::Handle) => Some(quote!(Self::__assemble(#runtime::Clone::clone(&self.__mocky)))),
            Some(Obvious::NewInstance) if self.is_constructor() => {
                Some(quote!(#call.construct(&#holder, Self::__assemble)))
            }
            _ => None,
        };
        let (stubs, obvious) = (self.stub_arms(), obvious.into_iter());
        quote!(#stubs #(#runtime::Route::Obvious => #obvious,)*)
    }

    /// What the original gave, as the result.
    pub(super) fn real(&self, value: TokenStream) -> TokenStream {
        match &self.site.original {
            Some(Original { kind: OriginalKind::Other, .. }) if self.site.watch_only.is_none() => {
                as_real(self.runtime, &self.recorder.method.fullest().output.shape, value)
            }
            _ => value,
        }
    }

    /// The type of the result, as far as the body can spell it.
    pub(super) fn result_type(&self) -> TokenStream {
        if self.site.watch_only.is_some() {
            return quote!(_);
        }
        let method = self.recorder.method;
        let ty = method.borrows.in_body(&method.fullest().output.shape.joined());
        quote!(#ty)
    }

    /// Binds the result, logs it, and ends with it.
    pub(super) fn finish(&self, value: TokenStream) -> TokenStream {
        let (call, result, holder, mock) = (call(), result(), local("__constructed"), local("__mock"));
        let (ty, recorded) = (self.result_type(), &self.recorded_result);
        let adopt = self.is_constructor().then(|| quote!(#call.adopt(&#holder, &#result, |#mock| &#mock.__mocky);));
        let end = self.guess_check().map_or_else(
            || quote!(#result),
            |(span, _)| quote_spanned!(span=> __mocky_check(::core::convert::identity(#result))),
        );
        quote!(let #result: #ty = #value; #adopt #call.finish(#recorded); #end)
    }

    fn guess_check(&self) -> Option<(Span, TokenStream)> {
        guess_check(self.recorder.method.fullest()).filter(|_| self.site.original.is_none())
    }

    fn blocking(&self) -> (TokenStream, TokenStream) {
        let (runtime, call) = (self.runtime, call());
        let original = self.site.original.as_ref().map(|original| self.real(original.expression.clone()));
        let value = match self.site.watch_only {
            Some(reason) => quote!({ #call.watch_only(#reason); #original }),
            None => {
                let test = self.test(&|position| {
                    let real = argument(position);
                    quote!(#real)
                });
                let (fallback, arms, value, original) =
                    (self.fallback(), self.live_arms(), self.value_branch(), original.into_iter());
                quote!(match #call.route(#test, #fallback) { #arms #(#runtime::Route::Original => #original,)* _ => #value })
            }
        };
        let finish = self.finish(value);
        (self.prelude(quote!(begin)), quote!({ #finish }))
    }
}
