//! Closure impls for the signatures that the runtime's own do not fit.

use proc_macro2::TokenStream;
use quote::quote;
use syn::{GenericArgument, Lifetime, Type};

use super::{Emitter, argument, local};
use crate::model::borrows::{Borrows, constrained};
use crate::model::method::{Method, View};
use crate::model::output::Loan;
use crate::syntax::lifetimes;
use crate::syntax::search::any_part;
use crate::syntax::types::generic_arguments;

/// What a recorder belongs to.
pub(super) struct Host {
    /// The `This` of its `Sig`.
    pub this: TokenStream,
    pub spy: Option<SpyHost>,
}

/// What a spy's closures are given of the real call.
pub(super) struct SpyHost {
    /// The `This` of its `Cx`.
    pub receiver: Type,
    /// The `Original` of its `Cx`.
    pub original: TokenStream,
    /// The type that `on_where` is shown.
    pub pointee: Option<Type>,
}

impl Host {
    pub fn can_lend(&self, loan: &Loan, method: &Method) -> bool {
        !loan.is_mutable || (self.spy.is_none() && method.receiver.is_mutable())
    }
}

pub(super) enum Closures {
    /// The tuple of the runtime's parameter types.
    Inferred(TokenStream),
    Written(Box<Written>),
}

/// The erased forms of a signature's closures.
pub(super) struct Written {
    pub plain: Pointer,
    pub contextual: Pointer,
    pub scripted: TokenStream,
    pub predicate: TokenStream,
    pub receiver_predicate: Option<TokenStream>,
}

pub(super) struct Pointer {
    pub ty: TokenStream,
    /// The lifetimes that its result keeps; the others are `'static` there.
    pub kept: Vec<Lifetime>,
}

impl Emitter {
    /// Gives the type that has the impls.
    pub(super) fn written_closures(&mut self, method: &Method, view: &View, host: &Host) -> (TokenStream, Written) {
        let marker = self.marker("Closures", &view.vocabulary.nameable);
        let (runtime, View { vocabulary, params, output }) = (&self.runtime, view);
        let (declared, predicates) = (vocabulary.nameable.declared(), &vocabulary.nameable.predicates);

        let live: Vec<_> = params.iter().map(|param| &param.live).collect();
        let opaque = vocabulary.opaque();
        let tested: Vec<_> =
            params.iter().map(|param| if param.hold.is_concealed() { &opaque } else { &param.live }).collect();
        let (this, in_cx) = (Borrows::this(), host.spy.as_ref().map(|spy| &spy.receiver));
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

        let (stubbed, hidden) = (output.shape.named(vocabulary), method.borrows.elided());
        let (plain_kept, contextual_kept) =
            (constrained(live.iter().copied()), with_this(constrained(live.iter().copied().chain(in_cx))));
        let [plain_kept, contextual_kept] = [plain_kept, contextual_kept].map(|kept| well_formed(&stubbed, kept));
        let plain_result = vocabulary.keeping(&stubbed, &plain_kept, hidden.as_ref());
        let contextual_result = vocabulary.keeping(&stubbed, &contextual_kept, hidden.as_ref());
        let forever = vocabulary.forever(&stubbed);
        let lease = quote!(&mut #runtime::Lease<'_>);
        let shareable = quote!(+ #runtime::Send + #runtime::Sync);
        let receiver_bound = host.spy.as_ref().and_then(|spy| spy.pointee.as_ref()).map(|pointee| {
            let bound = lifetimes::names([pointee]);
            quote!(for<#(#bound),*> #runtime::Fn(&#pointee) -> bool #shareable)
        });
        let predicate_bound = quote!(#binder #runtime::Fn(#(&#tested),*) -> bool #shareable);
        let written = Written {
            plain: Pointer { ty: quote!(#binder fn(#lease, #(#live),*) -> #plain_result), kept: plain_kept },
            contextual: Pointer {
                ty: quote!(#binder fn(#lease, #cx, #(#live),*) -> #contextual_result),
                kept: contextual_kept,
            },
            scripted: quote!(#binder fn(#lease, #(#live),*) -> #runtime::Scripted<#forever>),
            predicate: quote!(dyn #predicate_bound),
            receiver_predicate: receiver_bound.as_ref().map(|bound| quote!(dyn #bound)),
        };

        let (stored, context, closure) = (local("__lease"), local("__cx"), local("__closure"));
        let values: Vec<_> = (0..params.len()).map(argument).collect();
        let answering = |name: TokenStream,
                         extra: TokenStream,
                         bounds: TokenStream,
                         pointer: &TokenStream,
                         run: TokenStream| {
            quote! {
                impl<#declared __F: 'static, #extra> #runtime::#name<__F, #extra> for #marker where #(#predicates,)* #bounds {
                    fn runner() -> #runtime::Runner { #runtime::runner::<#pointer>(#run) }
                }
            }
        };
        let testing = |name: TokenStream, bound: &TokenStream| {
            quote! {
                impl<#declared __F: 'static> #runtime::#name<__F> for #marker where #(#predicates,)* __F: #bound {
                    fn predicate(#closure: __F) -> #runtime::Predicate { #runtime::predicate::<dyn #bound>(#runtime::Box::new(#closure)) }
                }
            }
        };
        let mut impls = vec![
            answering(
                quote!(Answers),
                quote!(),
                quote!(__F: #binder #runtime::FnMut(#(#live),*) -> #plain_result),
                &written.plain.ty,
                quote!(|#stored, #(#values),*| #stored.get_mut::<__F>()(#(#values),*)),
            ),
            answering(
                quote!(AnswersOnce),
                quote!(),
                quote!(__F: #binder #runtime::FnOnce(#(#live),*) -> #plain_result),
                &written.plain.ty,
                quote!(|#stored, #(#values),*| #stored.take::<__F>()(#(#values),*)),
            ),
            answering(
                quote!(AnswersWith),
                quote!(),
                quote!(__F: #binder #runtime::Fn(#cx, #(#live),*) -> #contextual_result),
                &written.contextual.ty,
                quote!(|#stored, #context, #(#values),*| #stored.get::<__F>()(#context, #(#values),*)),
            ),
            testing(quote!(When), &predicate_bound),
        ];
        impls.extend(receiver_bound.iter().map(|bound| testing(quote!(OnWhere), bound)));
        impls.extend(method.asynchrony.iter().map(|_| {
            answering(
                quote!(AnswersAsync),
                quote!(__Fut),
                quote!(__F: #binder #runtime::FnMut(#(#live),*) -> __Fut, __Fut: #runtime::Future<Output = #forever> + #runtime::Send + 'static),
                &written.scripted,
                quote!(|#stored, #(#values),*| #runtime::Scripted::new(#stored.get_mut::<__F>()(#(#values),*))),
            )
        }));
        self.private.extend(impls);
        (marker, written)
    }
}

/// Without the lifetimes in a type beside one that is not kept: `&'static Name<'a>` needs `'a: 'static`, and
/// `Name<'a, 'static>` may.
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
