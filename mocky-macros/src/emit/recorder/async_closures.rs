//! The impls for `answers_async` and `answers_async_local`, for a signature whose other closures are generated.

use proc_macro2::TokenStream;
use quote::quote;
use syn::Type;

use crate::emit::locals::arguments;
use crate::model::arguments::captured::{captured_lifetimes, captured_types};
use crate::model::arguments::param::{ArgumentForm, Boxing};
use crate::model::method::{Method, View};
use crate::model::runtime::Runtime;
use crate::syntax::lifetimes;
use crate::syntax::names::local;
use crate::syntax::search::has_token;

/// What runs an async answer.
pub enum AsyncRunner {
    /// The runtime's closures for this tuple of parameters. Their futures may borrow.
    Captured(TokenStream),
    /// A function pointer of this type, whose future is `'static`.
    Detached(TokenStream),
}

/// The impls on `marker`. An async answer's result borrows nothing, so the runtime's own impls usually fit.
pub fn async_closures(method: &Method, view: &View, marker: &TokenStream) -> (TokenStream, AsyncRunner) {
    let runtime = &view.scope.runtime;
    let nameable = &view.scope.nameable;
    let output = view.stubbed();
    let declared = nameable.declared();
    let predicates = view.scope.stub_predicates(&view.output.ty);
    if let Some(types) = captured_types(view).filter(|_| method.holds_arguments()) {
        let params = types.iter().map(|ty| captured_param(runtime, ty));
        let params = quote!((#(#params,)*));
        let family = quote!(#runtime::Family<#params, #output>);
        let takes_async_callback =
            view.params.iter().any(|param| matches!(param.form, ArgumentForm::Boxed(Boxing::Async(_))));
        let inference = takes_async_callback.then(|| quote!(#params: #runtime::InfersAsyncClosure<__F, #output>,));
        let delegate = |generics: TokenStream, name: TokenStream| {
            quote! {
                impl<#declared __F, #generics> #name for #marker
                where
                    #(#predicates,)*
                    #family: #name,
                    #inference
                {
                    const RUNNER: #runtime::Runner = <#family as #name>::RUNNER;
                }
            }
        };
        let sent = delegate(
            quote!(__Fut, __Threads),
            quote!(#runtime::AnswersAsync<__F, __Fut, #runtime::Captured, __Threads>),
        );
        let local = delegate(quote!(), quote!(#runtime::AnswersAsyncLocal<__F>));
        return (quote!(#sent #local), AsyncRunner::Captured(params));
    }

    let live: Vec<_> = view.params.iter().map(|param| &param.answer_ty).collect();
    let bound = lifetimes::names(live.iter().copied());
    let lease = local("__lease");
    let values = Vec::from_iter(arguments(method));
    let pointer =
        quote!(for<#(#bound),*> fn(&mut #runtime::Lease<'_>, #(#live),*) -> #runtime::Scripted<'static, #output>);
    let detached = quote! {
        impl<#declared __F: 'static, __Fut, __Threads> #runtime::AnswersAsync<__F, __Fut, #runtime::Detached, __Threads> for #marker
        where
            #(#predicates,)*
            __F: for<#(#bound),*> #runtime::FnMut(#(#live),*) -> __Fut,
            __Fut: #runtime::Future<Output = #output> + 'static,
            __Threads: #runtime::Polls<__Fut>,
        {
            const RUNNER: #runtime::Runner =
                &#runtime::identity::<#pointer>(|#lease, #(#values),*| __Threads::erase(#lease.get_mut::<__F>()(#(#values),*)));
        }
    };
    (detached, AsyncRunner::Detached(pointer))
}

/// The runtime's name for a parameter of this type. An answer infers best where it is known not to borrow.
fn captured_param(runtime: &Runtime, ty: &Type) -> TokenStream {
    let [outer, inner] = captured_lifetimes();
    if has_token(ty, &[outer.ident.clone(), inner.ident.clone()]) {
        quote!(#runtime::Spelled<for<#outer, #inner> fn(&#outer &#inner ()) -> *const #ty>)
    } else {
        quote!(#runtime::Val<#ty>)
    }
}
