//! The arguments as an answer is given them.

use proc_macro2::TokenStream;
use quote::quote;
use syn::Type;

use super::argument::viewed;
use super::object;
use super::result::mapped;
use crate::emit::locals::{argument, call, pool};
use crate::model::arguments::async_callback::{AsyncCallback, CallbackKind};
use crate::model::arguments::param::{ArgumentForm, Boxing, Param};
use crate::model::method::{Method, View};
use crate::model::results::output::OutputForm;
use crate::model::runtime::Runtime;
use crate::syntax::guess::Calls;
use crate::syntax::names::local;

/// The arguments of one view.
///
/// A pool is a local variable that keeps the real values behind each `Opaque`, so that an answer can hand one back.
pub struct AnswerArguments<'v> {
    runtime: &'v Runtime,
    params: &'v [Param],
    /// The types that have a pool, each at its position. The views of a method share the list.
    pub pooled: Vec<&'v Type>,
}

/// The types whose stand-ins an answer in this view may return.
fn pooled(view: &View) -> impl Iterator<Item = &Type> {
    view.params.iter().flat_map(|param| match &param.form {
        ArgumentForm::Boxed(
            Boxing::Intercepted { result: form, .. } | Boxing::Async(AsyncCallback { output: form, .. }),
        ) => form.opaque_parts().collect(),
        ArgumentForm::Opaque => view.output.form.opaque_parts().filter(|ty| **ty == param.ty).collect(),
        _ => Vec::new(),
    })
}

/// Whether an answer in this view can take or give a stand-in, and so needs the pools.
pub fn has_stand_ins(view: &View) -> bool {
    let is_wrapped = |param: &Param| matches!(param.form, ArgumentForm::Opaque | ArgumentForm::Boxed(_));
    !view.output.form.is_transparent() || view.params.iter().any(is_wrapped)
}

impl<'v> AnswerArguments<'v> {
    pub fn new(method: &'v Method, view: &'v View) -> Self {
        let mut types = Vec::new();
        for ty in [&method.view, method.most_specific()].into_iter().flat_map(pooled) {
            if !types.contains(&ty) {
                types.push(ty);
            }
        }
        Self { runtime: &view.scope.runtime, params: &view.params, pooled: types }
    }

    /// Declares the pools.
    pub fn pools(&self, method: &Method) -> TokenStream {
        let runtime = self.runtime;
        let value = local("__value");
        let pools = self.pooled.iter().enumerate().map(|(position, ty)| {
            let pool = pool(position);
            let ty = method.borrows.in_body(ty);
            quote!(let #pool = &#runtime::Pool::<#ty, _>::new(|#value| #runtime::carry(&#value).load(#value));)
        });
        pools.collect()
    }

    pub fn arguments(&self) -> Vec<TokenStream> {
        self.params.iter().enumerate().map(|(position, param)| self.argument(position, param)).collect()
    }

    fn argument(&self, position: usize, param: &Param) -> TokenStream {
        let runtime = self.runtime;
        let call = call();
        let real = argument(position);
        let stand_in = quote!(#call.stand_in(#position));
        match &param.form {
            ArgumentForm::Opaque => match self.pool_of(&param.ty) {
                Some(pool) => quote!(#pool.put(#real, #runtime::Some(#stand_in))),
                None => quote!(#runtime::Clone::clone(#stand_in)),
            },
            ArgumentForm::Object(object) => object::for_answer(runtime, object, &quote!(#real)),
            ArgumentForm::Boxed(Boxing::New) => quote!(#runtime::Box::new(#real)),
            ArgumentForm::Boxed(Boxing::Pinned) => quote!(#runtime::Box::pin(#real)),
            ArgumentForm::Boxed(Boxing::Iterated) => {
                quote!(#runtime::Box::new(#runtime::IntoIterator::into_iter(#real)))
            }
            ArgumentForm::Boxed(Boxing::Intercepted { arity, result }) => {
                let callback = local("__callback");
                let inputs = inputs(*arity);
                let converted = self.with_stand_ins(result, quote!(#callback(#inputs)));
                quote!({ #[allow(unused_mut)] let mut #callback = #real; #runtime::Box::new(move |#inputs| #converted) })
            }
            ArgumentForm::Boxed(Boxing::Async(callback)) => self.async_callback(callback, &quote!(#real)),
            _ => viewed(runtime, param, &quote!(#real)).unwrap_or_else(|| quote!(#real)),
        }
    }

    /// The box and its futures are `Send` whatever the callback is, so that any async answer can await them.
    fn async_callback(&self, form: &AsyncCallback, real: &TokenStream) -> TokenStream {
        let runtime = self.runtime;
        let inputs = inputs(form.arity);
        let callback = local("__callback");
        let future = local("__future");
        let output = local("__output");
        let proof = local("__outlives");
        let carried = quote!(#runtime::carry(&#real).load(#real));
        let reached = match form.calls {
            Calls::Once => quote!(#runtime::on_own_thread(#runtime::Carrier::unload(#callback))),
            Calls::Exclusive => quote!(#runtime::on_own_thread(#runtime::Carrier::peek_mut(&mut #callback))),
            Calls::Shared => quote!(#runtime::on_own_thread(#runtime::Carrier::peek(&#callback))),
        };
        let converted = self.with_stand_ins(&form.output, quote!(#output));
        let convert = quote!(move |#output| #converted);
        let probe = quote!(#runtime::carry(&#future));
        let returned = |reply: TokenStream| quote!({ let #future = #reached(#inputs); #reply });
        let awaited = |own: &TokenStream, called: TokenStream| {
            let run = quote!(async |#callback, (#inputs)| { let #output = #called(#inputs).await; #output });
            let arguments = local("__arguments");
            quote!({
                let #callback = #own;
                let #arguments = #runtime::callback_arguments(&#callback, (#inputs), #run);
                #runtime::Replied::new(#runtime::async_fn_reply(#proof, #callback, #convert), #arguments).0
            })
        };
        let shareable = quote!(#runtime::AsyncCallback::new(#real));
        let share = quote!(#callback.share());
        let (kept, reply) = match (form.kind, form.calls) {
            (CallbackKind::Generic, _) => (carried, returned(quote!(#probe.reply(#future, #convert)))),
            (CallbackKind::Boxed, _) => {
                (carried, returned(quote!(#runtime::Replied::new(#probe.boxed_reply(#convert), #future).0)))
            }
            (CallbackKind::AsyncFn, Calls::Once) => (carried, awaited(&reached, quote!(#callback))),
            (CallbackKind::AsyncFn, Calls::Exclusive) => (shareable, awaited(&share, quote!((*#callback.exclusive())))),
            (CallbackKind::AsyncFn, Calls::Shared) => (shareable, awaited(&share, quote!((*#callback.shared())))),
        };
        quote!({
            let #proof = #runtime::outlives(&#real);
            #[allow(unused_mut)] let mut #callback = #kept;
            #runtime::Box::new(move |#inputs| #reply)
        })
    }

    /// A callback's result, with each part that a test cannot name put in its pool.
    fn with_stand_ins(&self, form: &OutputForm, value: TokenStream) -> TokenStream {
        let runtime = self.runtime;
        mapped(runtime, form, value, &|leaf, value| match leaf {
            OutputForm::Opaque(ty) => {
                let pool = self.pool_of(ty);
                quote!(#pool.put(#value, #runtime::None))
            }
            _ => value,
        })
    }

    fn pool_of(&self, ty: &Type) -> Option<proc_macro2::Ident> {
        self.pooled.iter().position(|other| *other == ty).map(pool)
    }
}

/// The parameters of a closure around a callback.
fn inputs(arity: usize) -> TokenStream {
    let inputs = (0..arity).map(|position| local(&format!("__input{position}")));
    quote!(#(#inputs,)*)
}
