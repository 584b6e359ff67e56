//! The runtime's `ResultAdapter`: how a method gets its result from each kind of answer, and how that is recorded.

use proc_macro2::TokenStream;
use quote::quote;
use syn::{Lifetime, Type};

use super::call_site::{CallSite, optional};
use super::dispatch::Dispatch;
use crate::emit::emitter::Emitter;
use crate::emit::locals::{call, lease, result, this};
use crate::emit::recorder::closures::Closures;
use crate::emit::recorder::signature::{RecorderTypes, ViewTypes};
use crate::emit::values::answer_arguments::{AnswerArguments, has_stand_ins};
use crate::emit::values::recording::{default_writer, is_free};
use crate::emit::values::result::Conversion;
use crate::model::borrows::Borrows;
use crate::model::method::Obvious;
use crate::model::results::output::OutputForm;
use crate::syntax::lifetimes::{self, replaced};
use crate::syntax::names::{local, source_text};
use crate::syntax::types::parsed;

impl Emitter {
    /// The place `result` as the log's value.
    pub fn recorded_result(
        &mut self,
        recorder: &RecorderTypes<'_>,
        site: &CallSite,
        result: &TokenStream,
    ) -> TokenStream {
        let runtime = self.runtime.clone();
        let method = recorder.method;
        let view = method.most_specific();
        let call = call();
        let text = source_text(&method.written_output);
        let form = &view.output.form;
        // A copy of the receiver in its own log would never be freed.
        let is_untouchable = site.unseen.contains(&view.params.len()) || method.obvious == Some(Obvious::Receiver);
        let has_no_value =
            |leaf: &&OutputForm| matches!(leaf, OutputForm::Impl { .. } | OutputForm::Never | OutputForm::Unanswerable);
        if is_untouchable || form.leaves().iter().any(has_no_value) {
            return quote!(#runtime::Value::unseen(#text));
        }
        let value = match form.is_transparent() {
            true => self.record(&view.output.ty, quote!(#result), &view.scope, &quote!(#call.slot())),
            false => self.record_text(quote!(#result)),
        };
        if is_free(&view.output.ty) {
            return value;
        }
        if method.obvious == Some(Obvious::OwnedReceiver) && site.original.is_none() {
            return quote! {
                if !#call.is_stubbed() { #runtime::Value::unseen(#text) }
                else if #call.wants_result() { #value } else { #runtime::Value::Withheld }
            };
        }
        quote!(if #call.wants_result() { #value } else { #runtime::Value::Withheld })
    }
}

impl Dispatch<'_> {
    /// Each closure binds what it is handed to `pattern`, and `restored` makes the arguments of that.
    pub fn result_adapter(&self, pattern: &TokenStream, restored: &TokenStream) -> TokenStream {
        let runtime = &self.runtime;
        let ty = self.result_type();
        let finish = self.finish();
        if self.site.watch_only.is_some() {
            return quote!(#runtime::ResultAdapter::<_, _, #ty>::only_finishing(#finish));
        }
        let value = self.value();
        let closure = self.closure(pattern, restored);
        let contextual = optional(runtime, self.contextual(pattern, restored));
        let lent = optional(runtime, self.lent());
        let obvious = optional(runtime, self.obvious_result());
        quote! {
            #runtime::ResultAdapter::<_, _, #ty> {
                value: #value,
                closure: #closure,
                contextual: #contextual,
                lent: #lent,
                obvious: #obvious,
                finish: #finish,
            }
        }
    }

    fn value(&self) -> TokenStream {
        let call = call();
        let result = self.per_view(&|typed| {
            let stubbed = typed.view.stubbed();
            let default = default_writer(&self.runtime, &stubbed);
            self.conversion(typed, &[], &[]).apply(quote!(#call.value::<#stubbed>(#default)))
        });
        quote!(|#call| #result)
    }

    pub fn closure(&self, pattern: &TokenStream, restored: &TokenStream) -> TokenStream {
        let call = call();
        let result = self.per_view(&|typed| self.closure_result(typed, false));
        let lease = lease();
        quote!(|#call, #lease, #pattern| { #restored #result })
    }

    /// `None` where the runtime's own closures serve, since those make their `Cx` themselves.
    pub fn contextual(&self, pattern: &TokenStream, restored: &TokenStream) -> Option<TokenStream> {
        let call = call();
        let this = this();
        self.has_generated_closures().then(|| {
            let result = self.per_view(&|typed| self.closure_result(typed, true));
            let lease = lease();
            quote!(|#call, #lease, #this, #pattern| { #restored #result })
        })
    }

    pub fn has_generated_closures(&self) -> bool {
        self.recorder.views.iter().any(|typed| matches!(typed.closures, Closures::Generated(_)))
    }

    pub fn lends(&self) -> bool {
        self.recorder.method.most_specific().output.loan.is_some()
    }

    fn lent(&self) -> Option<TokenStream> {
        let call = call();
        let this = this();
        self.lends().then(|| {
            let result = self.per_view(&|typed| self.lent_result(typed));
            quote!(|#call, #this| #result)
        })
    }

    fn obvious_result(&self) -> Option<TokenStream> {
        let runtime = &self.runtime;
        let call = call();
        let this = this();
        let result = match self.obvious().filter(|_| self.site.original.is_none())? {
            Obvious::Receiver | Obvious::OwnedReceiver => quote!(#this),
            Obvious::Handle => quote!(Self::__assemble(#runtime::Clone::clone(&#this.__mocky))),
            Obvious::NewInstance => {
                let enclosure = self.enclosure()?;
                quote!(#call.construct(&#enclosure, Self::__assemble))
            }
        };
        Some(quote!(|#call, #this| #result))
    }

    pub fn finish(&self) -> TokenStream {
        let call = call();
        let result = result();
        let mock = local("__mock");
        let adopt =
            self.enclosure().map(|enclosure| quote!(#call.adopt(&#enclosure, #result, |#mock| &#mock.__mocky);));
        let recorded = &self.recorded_result;
        quote! {
            |#call, #result| {
                #adopt
                #call.finish(#recorded);
            }
        }
    }

    /// Picks, where a method has two views, the branch of the one that the stub was written for.
    pub fn per_view(&self, branch: &dyn Fn(&ViewTypes<'_>) -> TokenStream) -> TokenStream {
        let call = call();
        self.choosing_view(quote!(#call.is_instantiated()), branch)
    }

    pub fn choosing_view(&self, is_typed: TokenStream, branch: &dyn Fn(&ViewTypes<'_>) -> TokenStream) -> TokenStream {
        match self.recorder.views.as_slice() {
            [typed, general] => {
                let typed = branch(typed);
                let general = branch(general);
                quote!(if #is_typed { #typed } else { #general })
            }
            views => branch(&views[0]),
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

    fn closure_result(&self, typed: &ViewTypes<'_>, is_contextual: bool) -> TokenStream {
        let runtime = &self.runtime;
        let call = call();
        let lease = lease();
        let value = local("__value");
        let given = AnswerArguments::new(self.recorder.method, typed.view);
        let pools = has_stand_ins(typed.view).then(|| given.pools(self.recorder.method));
        let arguments = given.arguments();
        let (run, kept) = match &typed.closures {
            Closures::Inferred(params) => {
                let stubbed = typed.view.stubbed();
                let answer = quote!(#runtime::Family::<#params, ()>::answer(#call, #lease, #(#arguments),*));
                (quote!(#runtime::identity::<#stubbed>(#answer)), &[][..])
            }
            Closures::Generated(generated) if is_contextual => {
                let cx = match (&self.site.cx, &self.site.handle) {
                    (Some(cx), _) => cx.clone(),
                    (None, Some(handle)) => quote!(#runtime::Cx::__borrowed(#call, #handle)),
                    (None, None) => quote!(#runtime::Cx::__mocked(#call, &#runtime::Default::default())),
                };
                let arguments = [vec![quote!(&mut #cx)], arguments].concat();
                (run_pointer(&generated.contextual.ty, &arguments), &generated.contextual.kept[..])
            }
            Closures::Generated(generated) => (run_pointer(&generated.plain.ty, &arguments), &generated.plain.kept[..]),
        };
        let converted = self.conversion(typed, kept, &given.pooled).apply(quote!(#value));
        quote!({ #pools let #value = #run; #converted })
    }

    /// Borrows a value that the mock owns, and wraps the reference in the result's type.
    ///
    /// The result may be an alias, so the compiler is asked how: the runtime has a probe that finds the function from
    /// `&T` to `&T`, `Option<&T>` or `Result<&T, _>`.
    fn lent_result(&self, typed: &ViewTypes<'_>) -> TokenStream {
        let runtime = &self.runtime;
        let call = call();
        let method = self.recorder.method;
        let probe = local("__holder");
        let lent = local("__lent");
        let Some(loan) = &typed.view.output.loan else { return quote!(#call.mistyped()) };
        let target = typed.view.scope.to_static(&loan.target);
        let borrowed = match (loan.is_mutable, &self.site.handle_mut) {
            (true, None) => return quote!(#call.mistyped()),
            (true, Some(handle)) => quote!(#call.lent_mut::<#target>(#handle)),
            (false, _) => {
                let owner = optional(runtime, self.site.handle.clone());
                let this = [Borrows::this()];
                // Only the outer borrow is the mock's; any inside the value are `'static`.
                let inner = replaced(&loan.target, |_| Some(lifetimes::named("'__lent")));
                let reference = parsed(quote!(&'__this (#inner)));
                self.conversion(typed, &this, &[]).shortened(&reference, quote!(#call.lent::<#target>(#owner)))
            }
        };
        let result = method.borrows.in_body(&typed.view.output.ty);
        let reference = method.borrows.in_body(&loan.reference);
        quote!(match #runtime::FindEnclosure::<#result, #reference, _>::IT.enclosure() {
            #runtime::Some(#probe) => { let #lent: #reference = #borrowed; (#probe.wrap)(#lent) }
            #runtime::None => #call.mistyped(),
        })
    }
}

/// Runs the stub's closure through a function pointer of this type.
pub fn run_pointer(pointer: &TokenStream, arguments: &[TokenStream]) -> TokenStream {
    let call = call();
    let lease = lease();
    quote!(#call.runner::<#pointer>()(#lease, #(#arguments),*))
}
