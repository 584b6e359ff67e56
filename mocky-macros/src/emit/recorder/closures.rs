//! Closure impls for the signatures that the runtime's own do not fit.
//!
//! A closure's parameter types are inferred only from an `Fn` bound that is written out. The runtime has such bounds
//! for common signatures. A method whose result borrows from an argument, say, gets a marker type with impls of its
//! own:
//!
//! ```text
//! fn first<'a>(&self, text: &'a str) -> &'a str
//! // gets
//! impl<F: for<'a> FnMut(&'a str) -> &'a str> Answers<F> for __Closures1 { .. }
//! ```
//!
//! The runtime stores the closure with its type erased. Each impl supplies a function pointer that knows the type and
//! runs it, and the method's body asks for that pointer by its type.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::{GenericArgument, Lifetime, Type};

use super::async_closures::{AsyncRunner, async_closures};
use crate::emit::emitter::Emitter;
use crate::emit::locals::arguments;
use crate::model::borrows::{Borrows, constrained};
use crate::model::method::{Method, View};
use crate::model::results::output::Loan;
use crate::syntax::lifetimes::{self};
use crate::syntax::names::local;
use crate::syntax::search::any_part;
use crate::syntax::types::generic_arguments;

/// What a recorder belongs to.
pub struct RecorderHost {
    /// The `This` of its `Sig`.
    pub this: TokenStream,
    pub spy: Option<SpyHost>,
}

/// What a spy's closures are given of the real call.
pub struct SpyHost {
    /// The `This` of its `Cx`.
    pub receiver: Type,
    /// The `Original` of its `Cx`.
    pub original: TokenStream,
    /// The type that `on_where` is shown.
    pub pointee: Option<Type>,
}

impl RecorderHost {
    pub fn can_lend(&self, loan: &Loan, method: &Method) -> bool {
        !loan.is_mutable || (self.spy.is_none() && method.receiver.is_mutable())
    }
}

/// Whose impls take a method's closures: the runtime's, or ones generated for it.
pub enum Closures {
    /// The tuple of the runtime's parameter types.
    Inferred(TokenStream),
    Generated(Box<Generated>),
}

/// The erased forms of a signature's closures.
pub struct Generated {
    pub plain: FnPointer,
    pub contextual: FnPointer,
    pub scripted: Option<AsyncRunner>,
    pub predicate: TokenStream,
    pub receiver_predicate: Option<TokenStream>,
}

pub struct FnPointer {
    pub ty: TokenStream,
    /// The lifetimes that its result keeps; the others are `'static` there.
    pub kept: Vec<Lifetime>,
}

impl Emitter {
    /// Gives the type that has the impls.
    pub fn generated_closures(
        &mut self,
        method: &Method,
        view: &View,
        host: &RecorderHost,
    ) -> (TokenStream, Generated) {
        let marker = self.marker("Closures", &view.scope.nameable);
        let runtime = &self.runtime;
        let View { scope, params, output } = view;
        let declared = scope.nameable.declared();
        let predicates = scope.stub_predicates(&output.ty);

        let live: Vec<_> = params.iter().map(|param| &param.answer_ty).collect();
        let tested: Vec<_> = params.iter().map(|param| param.predicate_type(scope)).collect();
        let this = Borrows::this();
        let in_cx = host.spy.as_ref().map(|spy| &spy.receiver);
        let with_this = |mut names: Vec<Lifetime>| {
            names.retain(|name| *name != this);
            names.push(this.clone());
            names
        };
        let bound = with_this(lifetimes::names(live.iter().copied().chain(in_cx)));
        let binder = quote!(for<#(#bound),*>);
        let cx = match (&host.spy, &host.this) {
            (Some(SpyHost { receiver, original, .. }), _) => quote!(&mut #runtime::Cx<#this, #receiver, #original>),
            (None, mock) => quote!(&mut #runtime::Cx<#this, #runtime::Mocked<#mock>>),
        };

        let stubbed = output.form.named(scope);
        let hidden = method.borrows.elided();
        let plain_kept = constrained(live.iter().copied());
        let contextual_kept = with_this(constrained(live.iter().copied().chain(in_cx)));
        let [plain_kept, contextual_kept] = [plain_kept, contextual_kept].map(|kept| well_formed(&stubbed, kept));
        let plain_result = scope.to_static_except(&stubbed, &plain_kept, hidden.as_ref());
        let contextual_result = scope.to_static_except(&stubbed, &contextual_kept, hidden.as_ref());
        let (async_impls, scripted) = method.asynchrony.as_ref().map(|_| async_closures(method, view, &marker)).unzip();
        let lease = quote!(&mut #runtime::Lease<'_>);
        let shareable = quote!(+ #runtime::Send + #runtime::Sync);
        let receiver_bound = host.spy.as_ref().and_then(|spy| spy.pointee.as_ref()).map(|pointee| {
            let bound = lifetimes::names([pointee]);
            quote!(for<#(#bound),*> #runtime::Fn(&#pointee) -> bool)
        });
        let predicate_bound = quote!(#binder #runtime::Fn(#(&#tested),*) -> bool);
        let generated = Generated {
            plain: FnPointer { ty: quote!(#binder fn(#lease, #(#live),*) -> #plain_result), kept: plain_kept },
            contextual: FnPointer {
                ty: quote!(#binder fn(#lease, #cx, #(#live),*) -> #contextual_result),
                kept: contextual_kept,
            },
            scripted,
            predicate: quote!(dyn #predicate_bound #shareable),
            receiver_predicate: receiver_bound.as_ref().map(|bound| quote!(dyn #bound #shareable)),
        };

        let stored = local("__lease");
        let context = local("__cx");
        let closure = local("__closure");
        let values: Vec<_> = arguments(method).collect();
        let answering = |name: TokenStream, bounds: TokenStream, pointer: &TokenStream, run: TokenStream| {
            quote! {
                impl<#declared __F: 'static> #runtime::#name<__F> for #marker where #(#predicates,)* #bounds {
                    const RUNNER: #runtime::Runner = &#runtime::identity::<#pointer>(#run);
                }
            }
        };
        let testing = |name: TokenStream, bound: &TokenStream, values: &[TokenStream]| {
            quote! {
                impl<#declared __F: 'static> #runtime::#name<__F> for #marker where #(#predicates,)* __F: #bound {
                    fn predicate(#closure: impl #runtime::StoredPredicate<__F>) -> #runtime::Predicate {
                        #runtime::predicate::<dyn #bound #shareable>(#runtime::Box::new(move |#(#values),*| #closure.get()(#(#values),*)))
                    }
                }
            }
        };
        let mut impls = vec![
            answering(
                quote!(Answers),
                quote!(__F: #binder #runtime::FnMut(#(#live),*) -> #plain_result),
                &generated.plain.ty,
                quote!(|#stored, #(#values),*| #stored.get_mut::<__F>()(#(#values),*)),
            ),
            answering(
                quote!(AnswersOnce),
                quote!(__F: #binder #runtime::FnOnce(#(#live),*) -> #plain_result),
                &generated.plain.ty,
                quote!(|#stored, #(#values),*| #stored.take::<__F>()(#(#values),*)),
            ),
            answering(
                quote!(AnswersWith),
                quote!(__F: #binder #runtime::Fn(#cx, #(#live),*) -> #contextual_result),
                &generated.contextual.ty,
                quote!(|#stored, #context, #(#values),*| #stored.get::<__F>()(#context, #(#values),*)),
            ),
            testing(quote!(When), &predicate_bound, &values),
        ];
        impls.extend(
            receiver_bound
                .iter()
                .map(|bound| testing(quote!(OnWhere), bound, &[local("__receiver").into_token_stream()])),
        );
        impls.extend(async_impls);
        self.private.extend(impls);
        (marker, generated)
    }
}

/// The lifetimes of `kept` that the result can still have once all others are `'static`.
///
/// In `&'b Name<'a>`, making `'b` static would need `'a: 'static`, so `'a` cannot be kept either.
fn well_formed(result: &Type, kept: Vec<Lifetime>) -> Vec<Lifetime> {
    let is_lost = |own: &Lifetime| own.ident != "static" && !kept.contains(own);
    let loses_own = |part: &Type| match part {
        Type::Reference(borrow) => borrow.lifetime.as_ref().is_some_and(is_lost),
        Type::Path(named) => generic_arguments(&named.path)
            .any(|argument| matches!(argument, GenericArgument::Lifetime(own) if is_lost(own))),
        _ => false,
    };
    let is_trapped =
        |name: &Lifetime| any_part(result, &|part| loses_own(part) && lifetimes::names([part]).contains(name));
    kept.iter().filter(|name| !is_trapped(name)).cloned().collect()
}
