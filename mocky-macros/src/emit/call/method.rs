//! A method of a mock or of its wrapper.

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::visit_mut::VisitMut;
use syn::{CapturedParam, FnArg, GenericParam, ReturnType, Safety, Signature, TypeParamBound, WherePredicate};

use super::call_site::{CallSite, optional};
use super::future::wrap_future;
use crate::emit::emitter::Emitter;
use crate::emit::locals::{argument, this};
use crate::emit::recorder::signature::RecorderTypes;
use crate::emit::values::result::guess_check;
use crate::model::arguments::param::ArgumentForm;
use crate::model::items::mock::MockImpl;
use crate::model::method::Method;
use crate::model::receiver::Receiver;
use crate::model::results::asynchrony::FutureKind;
use crate::model::results::output::OutputForm;
use crate::model::runtime::Runtime;
use crate::syntax::bounds::is_lifetime;
use crate::syntax::guess;
use crate::syntax::names::{local, self_ident};
use crate::syntax::search::mentions;
use crate::syntax::types::parsed;

/// The receiver `this`, as places that last as long as its borrow: one to read through and one to change through.
pub fn places(runtime: &Runtime, receiver: Receiver, this: &TokenStream) -> (TokenStream, TokenStream) {
    match receiver {
        Receiver::PinnedRef => (quote!(#runtime::Pin::get_ref(#this)), quote!(#this)),
        Receiver::PinnedMut => {
            (quote!(#runtime::Pin::get_ref(#runtime::Pin::into_ref(#this))), quote!(#runtime::Pin::get_mut(#this)))
        }
        Receiver::PinnedBox => (quote!(#this), quote!(#runtime::Pin::into_inner(#this))),
        _ => (quote!(#this), quote!(#this)),
    }
}

/// The site of a method whose mock is `self` followed by `path`.
pub fn site(runtime: &Runtime, method: &Method, path: &TokenStream, mock_impl: &MockImpl) -> CallSite {
    let field = &method.field;
    let index = method.index;
    if method.receiver == Receiver::None {
        let static_mock = mock_impl.static_type();
        return CallSite {
            slot: quote!(&#runtime::static_slot::<#static_mock>(&__MOCKY_INFO, #index)),
            ..CallSite::default()
        };
    }
    let (shared, exclusive) = places(runtime, method.receiver, &this().into_token_stream());
    CallSite {
        slot: quote!(&self #path.#field.__slot),
        recorder: Some(quote!(self #path.#field)),
        receiver: Some(quote!(self)),
        handle: method.receiver.is_borrowed().then(|| quote!(&#shared #path.__mocky)),
        handle_mut: method.receiver.is_mutable().then(|| quote!(&mut #exclusive #path.__mocky)),
        ..CallSite::default()
    }
}

/// `function::<..>(receiver, arguments..)`. With `is_live`, every argument is its answer's form, not just the
/// converted.
pub fn forwarded(method: &Method, function: &TokenStream, arguments: &[TokenStream], is_live: bool) -> TokenStream {
    let is_replaced = |name: &proc_macro2::Ident| {
        let mut params = method.most_specific().params.iter().filter(|param| param.generic.as_ref() == Some(name));
        params.any(|param| is_live || matches!(param.form, ArgumentForm::Into { is_cloned: false }))
    };
    let generics: Vec<_> = (method.signature.generics.params.iter())
        .filter_map(|parameter| match parameter {
            GenericParam::Lifetime(_) => None,
            GenericParam::Type(own) if is_replaced(&own.ident) => Some(quote!(_)),
            GenericParam::Type(syn::TypeParam { ident, .. }) | GenericParam::Const(syn::ConstParam { ident, .. }) => {
                Some(quote!(#ident))
            }
        })
        .collect();
    let turbofish = (!generics.is_empty()).then(|| quote!(::<#(#generics),*>));
    let call = quote!(#function #turbofish(#(#arguments),*));
    if is_unsafe(method) { quote!(unsafe { #call }) } else { call }
}

/// Whether the method's path alone makes a safe `fn` pointer. Lifetimes, such as `async_trait` adds, are inferred.
pub fn fits_fn_pointer(method: &Method) -> bool {
    !is_unsafe(method) && method.signature.generics.params.iter().all(is_lifetime)
}

pub fn is_unsafe(method: &Method) -> bool {
    matches!(method.signature.safety, Safety::Unsafe(_))
}

impl Emitter {
    pub fn method(&mut self, recorder: &RecorderTypes<'_>, site: CallSite, guard: Option<TokenStream>) -> TokenStream {
        if let Some(boxed) = self.boxed_call(recorder, &site) {
            return item(recorder.method, &impl_signature(&recorder.method.signature), quote!(#guard #boxed));
        }
        let (statements, value) = self.dispatch(recorder, site);
        self.implementation(recorder.method, quote!(#guard #statements), value)
    }

    /// A skipped method of a wrapper, which only makes the call.
    pub fn unrecorded(&self, method: &Method, call: TokenStream) -> TokenStream {
        let future = local("__future");
        let this = this();
        let receiver = if method.receiver == Receiver::None { TokenStream::new() } else { quote!(let #this = self;) };
        match method.asynchrony {
            Some(_) => self.implementation(method, quote!(#receiver let #future = #call;), future.into_token_stream()),
            None => self.implementation(method, receiver, call),
        }
    }

    /// A method that has no recorder, or that a wrapper cannot forward. `mock` is the place of the mock, if there is
    /// one.
    pub fn refusal(&self, method: &Method, mock: Option<TokenStream>, message: &str) -> TokenStream {
        let runtime = &self.runtime;
        let handle = local("__handle");
        let form = &method.view.output.form;
        let source = optional(runtime, mock.map(|mock| quote!(#runtime::Clone::clone(&#mock.__mocky))));
        let ty = match form {
            OutputForm::Never => quote!(#runtime::Never),
            _ if form.has_impl() => {
                let ty = method.borrows.in_body(&form.actual());
                quote!(#ty)
            }
            _ => quote!(_),
        };
        let mut value = quote!(#runtime::refuse::<#ty>(#handle.as_ref(), #message));
        if let OutputForm::Never = form {
            value = quote!(match #value {});
        }
        let value = if method.asynchrony.is_some() { quote!(async move { #value }) } else { value };
        self.implementation(method, quote!(let #handle: #runtime::Option<#runtime::Handle> = #source;), value)
    }

    /// The method, around this body.
    ///
    /// An `async fn` cannot track its caller, so it is written as a `fn` that returns `impl Future`.
    pub fn implementation(&self, method: &Method, statements: TokenStream, mut value: TokenStream) -> TokenStream {
        let runtime = &self.runtime;
        let mut signature = impl_signature(&method.signature);
        ListCaptures(&self.impl_parameters).visit_return_type_mut(&mut signature.output);
        if let (Some((span, _)), ReturnType::Type(_, ty)) = (guess_check(method.most_specific()), &mut signature.output)
            && let syn::Type::ImplTrait(impl_trait) = &mut **ty
        {
            // A last bound that says nothing, so that the type's span ends where it starts.
            impl_trait.bounds.extend(syn::parse2::<TypeParamBound>(quote_spanned!(span=> ::core::marker::Sized)));
        }
        if let Some(asynchrony) = &method.asynchrony {
            value = wrap_future(runtime, asynchrony.kind, value);
            match (&method.view.output.form, &signature.output) {
                _ if asynchrony.kind != FutureKind::AsyncFn => {}
                // `Output = !` cannot be written yet.
                (form, _) if asynchrony.stays_async || matches!(form, OutputForm::Never) => {
                    value = quote!(#value.await)
                }
                // As a plain `fn` it can track its caller.
                (_, output) => {
                    let output = if let ReturnType::Type(_, ty) = output { quote!(#ty) } else { quote!(()) };
                    signature.output = ReturnType::Type(
                        Default::default(),
                        Box::new(syn::Type::Verbatim(quote!(impl #runtime::Future<Output = #output>))),
                    );
                    signature.asyncness = None;
                }
            }
        }
        item(method, &signature, quote!(#statements #value))
    }
}

fn item(Method { visibility, docs, .. }: &Method, signature: &Signature, body: TokenStream) -> TokenStream {
    let tracking = (signature.asyncness.is_none() && signature.abi.is_none()).then(|| quote!(#[track_caller]));
    let docs = if matches!(visibility, syn::Visibility::Inherited) { &[][..] } else { docs };
    quote!(#(#docs)* #tracking #visibility #signature { #body })
}

/// In `use<..>`, a trait's `Self` stands for the impl's parameters, which an impl must list instead.
///
/// ```text
/// impl Sized + use<'a, Self>
/// // in `impl<T> Trait for Mock<T>` becomes
/// impl Sized + use<'a, T>
/// ```
struct ListCaptures<'p>(&'p [proc_macro2::Ident]);

impl VisitMut for ListCaptures<'_> {
    fn visit_expr_mut(&mut self, _: &mut syn::Expr) {}

    fn visit_precise_capture_mut(&mut self, capture: &mut syn::PreciseCapture) {
        let is_own = |listed: &CapturedParam| !matches!(listed, CapturedParam::Ident(name) if name == "Self" || self.0.contains(name));
        let own: Vec<_> = capture.params.iter().filter(|listed| is_own(listed)).cloned().collect();
        capture.params = own.into_iter().chain(self.0.iter().cloned().map(CapturedParam::Ident)).collect();
    }
}

/// The signature with our own names for its parameters.
pub fn impl_signature(written: &Signature) -> Signature {
    let mut signature = written.clone();
    signature.constness = None;
    signature.fn_token.span = Span::call_site();
    let mut position = 0;
    for input in &mut signature.inputs {
        match input {
            FnArg::Receiver(receiver) => {
                (receiver.attrs, receiver.mutability, receiver.self_token.span) = (Vec::new(), None, Span::call_site())
            }
            FnArg::Typed(typed) => {
                let real = argument(position);
                typed.attrs = Vec::new();
                *typed.pat = syn::Pat::Verbatim(quote!(#real));
                position += 1;
            }
        }
    }
    if let Some(clause) = &mut signature.generics.where_clause {
        clause.predicates = std::mem::take(&mut clause.predicates).into_iter().flat_map(defer_self_bounds).collect();
    }
    signature
}

/// Keeps a bound on `Self` that the mock does not meet from being an error.
///
/// The compiler checks a predicate with no generic parameters at once, but one under a binder only where it is used:
///
/// ```text
/// fn twin(&self) where Self: Copy
/// // becomes
/// fn twin(&self) where for<'__later> Self: Copy
/// ```
fn defer_self_bounds(predicate: WherePredicate) -> Vec<WherePredicate> {
    let about_self = [self_ident()];
    let WherePredicate::Type(bounded) = &predicate else { return vec![predicate] };
    if bounded.lifetimes.is_some() || !mentions(&bounded.bounded_ty, &about_self) {
        return vec![predicate];
    }
    let ty = &bounded.bounded_ty;
    let each = bounded.bounds.iter().map(|bound| match bound {
        TypeParamBound::Trait(own) if own.lifetimes.is_none() && !guess::is_marker(own) => {
            crate::syntax::bounds::predicate(&syn::Type::Verbatim(quote!(for<'__later> #ty)), bound.clone())
        }
        _ => crate::syntax::bounds::predicate(&parsed(quote!(#ty)), bound.clone()),
    });
    each.collect()
}
