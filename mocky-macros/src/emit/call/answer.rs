//! The branches of a call that a stub takes.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::{Lifetime, Type};

use super::call_site::optional;
use super::dispatch::Dispatch;
use crate::emit::locals::{call, stand_in};
use crate::emit::recorder::async_closures::AsyncRunner;
use crate::emit::recorder::closures::Closures;
use crate::emit::recorder::signature::ViewTypes;
use crate::emit::values::answer_arguments::{AnswerArguments, has_stand_ins};
use crate::emit::values::argument::viewed;
use crate::emit::values::recording::default_writer;
use crate::emit::values::result::Conversion;
use crate::model::arguments::param::Param;
use crate::model::borrows::Borrows;
use crate::model::method::Obvious;
use crate::syntax::lifetimes::{self, replaced};
use crate::syntax::names::local;
use crate::syntax::types::parsed;

impl Dispatch<'_> {
    /// The runtime's `LiveCall`, through which matchers and predicates see the arguments. `place` spells each real argument.
    pub fn test(&self, place: &dyn Fn(usize) -> TokenStream) -> TokenStream {
        let (runtime, erased, closure) = (self.runtime, local("__erased"), local("__predicate"));
        let attempt = |ty: &TokenStream, arguments: &[TokenStream]| quote!(match #runtime::predicate_of::<#ty>(#erased) { #runtime::Some(#closure) => #closure(#(#arguments),*), #runtime::None => false });
        let mut attempts = Vec::new();
        for ViewTypes { view, closures, .. } in &self.recorder.views {
            let shown = |(position, param): (usize, &Param)| {
                let value = match param.form.is_opaque() {
                    true => stand_in(position).into_token_stream(),
                    false => viewed(runtime, param, &place(position)).unwrap_or_else(|| place(position)),
                };
                quote!(&#value)
            };
            let arguments: Vec<_> = view.params.iter().enumerate().map(shown).collect();
            match closures {
                Closures::Inferred(params) => {
                    attempts.push(quote!(#runtime::Family::<#params, ()>::test(#erased, #(#arguments),*)))
                }
                Closures::Generated(generated) => {
                    attempts.push(attempt(&generated.predicate, &arguments));
                    let receiver = generated.receiver_predicate.as_ref().zip(self.site.pointee.clone());
                    attempts.extend(receiver.map(|(ty, pointee)| attempt(ty, &[pointee])));
                }
            }
        }
        // Two views that differ only in their results test their arguments alike.
        attempts.dedup_by_key(|attempt| attempt.to_string());
        let shown = self.live_views.iter().rposition(Option::is_some).map_or(0, |last| last + 1);
        let arguments = self.live_views[..shown].iter().enumerate().map(|(position, view)| match view {
            Some(view) => view.at(&place(position)),
            None => quote!(#runtime::None),
        });
        quote!(#runtime::LiveCall { arguments: &[#(#arguments),*], predicate: &|#erased| #((#attempts))||* })
    }

    /// Picks, where a method has two views, the branch of the one that the stub was written for.
    pub fn per_view(&self, branch: &dyn Fn(usize, &ViewTypes<'_>) -> TokenStream) -> TokenStream {
        let call = call();
        match self.recorder.views.as_slice() {
            [typed, general] => {
                let (typed, general) = (branch(0, typed), branch(1, general));
                quote!(if #call.is_instantiated() { #typed } else { #general })
            }
            views => branch(0, &views[0]),
        }
    }

    pub fn conversion<'c>(
        &'c self,
        typed: &'c ViewTypes<'_>,
        kept: &'c [Lifetime],
        pooled: &'c [&'c Type],
    ) -> Conversion<'c> {
        Conversion {
            method: self.recorder.method,
            view: typed.view,
            kept,
            pooled,
            is_joined: self.site.original.is_some(),
        }
    }

    pub fn value_branch(&self) -> TokenStream {
        let call = call();
        self.per_view(&|_, typed| {
            let stubbed = typed.view.stubbed();
            let default = default_writer(self.runtime, &stubbed);
            self.conversion(typed, &[], &[]).apply(quote!(#call.value::<#stubbed>(#default)))
        })
    }

    /// The arms that give the result at once from the live arguments or receiver.
    pub fn live_arms(&self) -> TokenStream {
        let (runtime, call, constructed) = (self.runtime, call(), local("__constructed"));
        let obvious = match self.obvious().filter(|_| self.site.original.is_none()) {
            Some(Obvious::Receiver | Obvious::OwnedReceiver) => Some(quote!(self)),
            Some(Obvious::Handle) => Some(quote!(Self::__assemble(#runtime::Clone::clone(&self.__mocky)))),
            Some(Obvious::NewInstance) if self.is_constructor() => {
                Some(quote!(#call.construct(&#constructed, Self::__assemble)))
            }
            _ => None,
        };
        let (stubs, obvious) = (self.stub_arms(), obvious.into_iter());
        quote!(#stubs #(#runtime::Route::Obvious => #obvious,)*)
    }

    /// The `match` arms that run closures and lend values.
    fn stub_arms(&self) -> TokenStream {
        let (runtime, mut arms) = (self.runtime, self.closure_arms(true));
        if self.recorder.method.most_specific().output.loan.is_some() {
            let lent = self.per_view(&|_, typed| self.lent_branch(typed));
            arms.extend(quote!(#runtime::Route::Lent => #lent,));
        }
        arms
    }

    /// The `match` arms that run closures: also those of `answers_with`, if a `Cx` can be made here.
    pub fn closure_arms(&self, has_cx: bool) -> TokenStream {
        let (runtime, route) = (self.runtime, local("__answer_route"));
        let is_inferred = |typed: &ViewTypes<'_>| matches!(typed.closures, Closures::Inferred(_));
        let either = quote!(#runtime::Route::Closure | #runtime::Route::Contextual);
        let are_inferred = self.recorder.views.iter().all(is_inferred);
        if are_inferred || !has_cx {
            let routes = if are_inferred { either } else { quote!(#runtime::Route::Closure) };
            let plain = self.per_view(&|_, typed| self.closure_branch(typed, false));
            return quote!(#routes => #plain,);
        }
        // The runtime's own closures run alike on both routes, so a view that has them is written once.
        let branches = self.per_view(&|_, typed| {
            let plain = self.closure_branch(typed, false);
            if is_inferred(typed) {
                return plain;
            }
            let contextual = self.closure_branch(typed, true);
            quote!(match #route { #runtime::Route::Contextual => #contextual, _ => #plain })
        });
        quote!(#route @ (#either) => #branches,)
    }

    fn closure_branch(&self, typed: &ViewTypes<'_>, is_contextual: bool) -> TokenStream {
        let (runtime, call, value) = (self.runtime, call(), local("__value"));
        let given = AnswerArguments::new(self.recorder.method, typed.view);
        let pools = has_stand_ins(typed.view).then(|| given.pools(self.recorder.method));
        let (pooled, given) = (&given.pooled, given.arguments());
        let (run, kept) = match &typed.closures {
            Closures::Inferred(params) => {
                let stubbed = typed.view.stubbed();
                (
                    quote!(#runtime::identity::<#stubbed>(#runtime::Family::<#params, ()>::answer(&#call, #(#given),*))),
                    &[][..],
                )
            }
            Closures::Generated(generated) if is_contextual => {
                let cx = match (&self.site.cx, &self.site.handle) {
                    (Some(cx), _) => cx.clone(),
                    (None, Some(handle)) => quote!(#runtime::Cx::__borrowed(&#call, #handle)),
                    (None, None) => quote!(#runtime::Cx::__mocked(&#call, &#runtime::Default::default())),
                };
                (
                    run_pointer(&generated.contextual.ty, &[&[quote!(&mut #cx)], &given[..]].concat()),
                    &generated.contextual.kept[..],
                )
            }
            Closures::Generated(generated) => (run_pointer(&generated.plain.ty, &given), &generated.plain.kept[..]),
        };
        let converted = self.conversion(typed, kept, pooled).apply(quote!(#value));
        quote!({ #pools let #value = #run; #converted })
    }

    /// Runs an `answers_async` closure, which gives its future. The pools must be in scope.
    pub fn scripted(&self, typed: &ViewTypes<'_>) -> TokenStream {
        let (runtime, call, value, stubbed) = (self.runtime, call(), local("__value"), typed.view.stubbed());
        let given = AnswerArguments::new(self.recorder.method, typed.view).arguments();
        let by_runtime = |params, function| quote!(#runtime::Family::<#params, ()>::#function(&#call, #(#given),*));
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

    fn owner(&self) -> TokenStream {
        optional(self.runtime, self.site.owner.clone())
    }

    /// Borrows a value that the mock owns, and wraps the reference in the result's type.
    ///
    /// The result may be an alias, so the compiler is asked how: the runtime has a probe that finds the function from
    /// `&T` to `&T`, `Option<&T>` or `Result<&T, _>`.
    fn lent_branch(&self, typed: &ViewTypes<'_>) -> TokenStream {
        let (runtime, call, method) = (self.runtime, call(), self.recorder.method);
        let (probe, lent) = (local("__holder"), local("__lent"));
        let Some(loan) = &typed.view.output.loan else { return quote!(#call.mistyped()) };
        let target = typed.view.scope.to_static(&loan.target);
        let borrowed = match (loan.is_mutable, &self.site.handle_mut) {
            (true, None) => return quote!(#call.mistyped()),
            (true, Some(handle)) => quote!(#call.lent_mut::<#target>(#handle)),
            (false, _) => {
                let (owner, this) = (self.owner(), [Borrows::this()]);
                // Only the outer borrow is the mock's; any inside the value are `'static`.
                let inner = replaced(&loan.target, |_| Some(lifetimes::named("'__lent")));
                let reference = parsed(quote!(&'__this (#inner)));
                self.conversion(typed, &this, &[]).shortened(&reference, quote!(#call.lent::<#target>(#owner)))
            }
        };
        let (result, reference) =
            (method.borrows.in_body(&typed.view.output.ty), method.borrows.in_body(&loan.reference));
        quote!(match #runtime::FindEnclosure::<#result, #reference, _>::IT.enclosure() {
            #runtime::Some(#probe) => { let #lent: #reference = #borrowed; (#probe.wrap)(#lent) }
            #runtime::None => #call.mistyped(),
        })
    }
}

fn run_pointer(pointer: &TokenStream, arguments: &[TokenStream]) -> TokenStream {
    let (call, run, lease, value) = (call(), local("__run"), local("__lease"), local("__answer"));
    quote!(#call.run::<#pointer, _>(|#run, #lease| { let #value = #run(#lease, #(#arguments),*); #value }))
}
