//! Turning what a stub gave into what the signature returns.

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;
use syn::{Lifetime, Type};

use super::{call, local};
use crate::model::Runtime;
use crate::model::method::{Method, View};
use crate::model::output::{Shape, Wrapper};
use crate::syntax::bounds::traits;
use crate::syntax::known::surely_shortens;
use crate::syntax::lifetimes;
use crate::syntax::names::written;
use crate::syntax::types::ident_of;

/// Rebuilds `value` with `leaf` applied to each part of its shape.
pub(super) fn mapped(
    runtime: &Runtime,
    shape: &Shape,
    value: TokenStream,
    leaf: &dyn Fn(&Shape, TokenStream) -> TokenStream,
) -> TokenStream {
    let Shape::Wrapped { wrapper, parts, .. } = shape else { return leaf(shape, value) };
    let (part, all) = (local("__part"), local("__all"));
    let inner = |position: usize| {
        parts.get(position).map_or_else(|| quote!(#part), |shape| mapped(runtime, shape, quote!(#part), leaf))
    };
    let first = inner(0);
    match wrapper {
        Wrapper::Option => {
            quote!(match #value { #runtime::Some(#part) => #runtime::Some(#first), #runtime::None => #runtime::None })
        }
        Wrapper::Result => {
            let second = inner(1);
            quote!(match #value { #runtime::Ok(#part) => #runtime::Ok(#first), #runtime::Err(#part) => #runtime::Err(#second) })
        }
        Wrapper::Poll => quote!(match #value {
            #runtime::Poll::Ready(#part) => #runtime::Poll::Ready(#first),
            #runtime::Poll::Pending => #runtime::Poll::Pending,
        }),
        Wrapper::Vec => {
            quote!({ let #part = #value; let mut #all = #runtime::Vec::new(); for #part in #part { #all.push(#first); } #all })
        }
        Wrapper::Box => quote!({ let #part = *#value; #runtime::Box::new(#first) }),
        Wrapper::Tuple => {
            let elements = parts.iter().enumerate().map(|(position, shape)| {
                let position = syn::Index::from(position);
                mapped(runtime, shape, quote!(#all.#position), leaf)
            });
            quote!({ let #all = #value; (#(#elements,)*) })
        }
    }
}

/// Marks each `impl Trait` in an original's result as the real one.
pub(super) fn as_real(runtime: &Runtime, shape: &Shape, value: TokenStream) -> TokenStream {
    if !shape.has_impl() || !shape.can_join() {
        return value;
    }
    mapped(runtime, shape, value, &|leaf, value| match leaf {
        Shape::Impl { .. } => quote!(#runtime::Either::Real(#value)),
        _ => value,
    })
}

/// Where a box of a user's trait is a guess, a trait to pass it through, which turns a wrong guess into one error
/// that says what to do. Gives the place for that error too: the compiler blames the check, its argument and the
/// `impl Trait`, and reports them once if all three have that span.
pub(super) fn guess_check(view: &View) -> Option<(Span, TokenStream)> {
    let ([opaque], Shape::Impl { .. }) = (view.output.guessed.as_slice(), &view.output.shape) else { return None };
    let (ty, vocabulary) = (&view.output.ty, &view.vocabulary);
    if vocabulary.is_generic(ty)
        || !vocabulary.can_name(ty)
        || !lifetimes::free(ty).is_empty()
        || !matches!(ty, Type::ImplTrait(own) if own == opaque)
    {
        return None;
    }
    let bounds: Vec<_> = traits(&opaque.bounds).collect();
    let message = format!("mocky knows no type that a stub could give for `{}`", written(opaque));
    let declaration = quote! {
        #[diagnostic::on_unimplemented(
            message = #message,
            label = "`{Self}` does not implement this",
            note = "name a type with `#[mocky(returns = Type)]` on the method, or implement the trait for its box"
        )]
        trait __MockyStub { type Same: #(#bounds)+*; fn same(self) -> Self::Same; }
        #[diagnostic::do_not_recommend]
        impl<__T: #(#bounds)+*> __MockyStub for __T { type Same = Self; fn same(self) -> Self { self } }
        fn __mocky_check<__T: __MockyStub>(guess: __T) -> impl #(#bounds)+* { guess.same() }
    };
    Some((opaque.impl_token.span, declaration))
}

pub(super) fn pool(position: usize) -> Ident {
    local(&format!("__pool{position}"))
}

/// One way from a stub to the result.
pub(super) struct Conversion<'c> {
    pub method: &'c Method,
    pub view: &'c View,
    /// The lifetimes that the stub's value already has.
    pub kept: &'c [Lifetime],
    /// The types whose real values are at hand, each in the pool of its position.
    pub pooled: &'c [&'c Type],
    /// Whether an original may give the result instead.
    pub is_joined: bool,
}

impl Conversion<'_> {
    pub fn apply(&self, value: TokenStream) -> TokenStream {
        self.shaped(&self.view.output.shape, value)
    }

    fn shaped(&self, shape: &Shape, value: TokenStream) -> TokenStream {
        let runtime = &self.view.vocabulary.runtime;
        mapped(runtime, shape, value, &|leaf, value| match leaf {
            Shape::Plain(_) | Shape::Wrapped { .. } => value,
            Shape::Never | Shape::Unanswerable => quote!(match #value {}),
            Shape::Doubtful(ty) => self.shortened(ty, value),
            Shape::Concealed(ty) => self.made(ty, value),
            Shape::Items { ty, .. } if self.has_all_lifetimes(ty) => value,
            Shape::Items { item, .. } => {
                let (one, shorten) = (local("__item"), local("__shorten"));
                let (function, tokens) = self.shortener(item).unwrap_or_else(|| (quote!(()), quote!()));
                let shortened = if tokens.is_empty() { quote!(#one) } else { quote!(#shorten(#tokens #one)) };
                let item = self.method.borrows.in_body(item);
                quote!({
                    let #shorten = #function;
                    #runtime::Box::new(#runtime::Iterator::map(#value, move |#one| { let #one: #item = #shortened; #one }))
                })
            }
            Shape::Impl { concrete, .. } => {
                let (own, ty, converted) = (
                    local("__concrete"),
                    self.method.borrows.in_body(&concrete.actual()),
                    self.shaped(concrete, value),
                );
                let result = if self.is_joined { quote!(#runtime::Either::Stubbed(#own)) } else { quote!(#own) };
                quote!({ let #own: #ty = #converted; #result })
            }
        })
    }

    fn has_all_lifetimes(&self, ty: &Type) -> bool {
        lifetimes::names([ty]).iter().all(|name| self.kept.contains(name))
    }

    pub fn shortened(&self, ty: &Type, value: TokenStream) -> TokenStream {
        match self.shortener(ty) {
            Some((function, tokens)) => quote!(#function(#tokens #value)),
            None => value,
        }
    }

    /// A function that shortens the lifetimes which the stub lacks, and the arguments that stand for them.
    fn shortener(&self, ty: &Type) -> Option<(TokenStream, TokenStream)> {
        if surely_shortens(ty) || self.has_all_lifetimes(ty) {
            return None;
        }
        let (vocabulary, call, value) = (&self.view.vocabulary, call(), local("__long"));
        let (runtime, names) = (&vocabulary.runtime, lifetimes::names([ty]));
        let (long, short) = (vocabulary.keeping(ty, self.kept, None), vocabulary.keeping(ty, &names, None));
        let (blanks, tokens) = (names.iter().map(|_| quote!(_)), names.iter().map(|_| quote!(&(),)));
        let signature = quote!(for<#(#names),*> fn(#(&#names (),)* #long));
        let function = quote!(#call.shortened({
            use #runtime::Invariant as _;
            #runtime::Variance::<#signature -> #short, #signature -> #long>(|#(#blanks,)* #value| #value, #runtime::PhantomData).conversion()
        }));
        Some((function, quote!(#(#tokens)*)))
    }

    /// A value of a type that has no name, from an argument or through a bound.
    fn made(&self, ty: &Type, value: TokenStream) -> TokenStream {
        let (runtime, call, recipe) = (&self.view.vocabulary.runtime, call(), local("__recipe"));
        let spelled = self.method.borrows.in_body(ty);
        let redeemed = self.pooled.iter().position(|pooled| *pooled == ty).map(pool).into_iter();
        let sources = self
            .view
            .output
            .conversions
            .iter()
            .filter(|(name, _)| ident_of(ty) == Some(name))
            .map(|(_, source)| source);
        quote!({
            let #recipe = #value;
            #call.made(
                #runtime::Made::<#spelled>::NOTHING
                    #(.or(#redeemed.redeem(&#recipe)))*
                    .or(#runtime::ByDefault::<#spelled>::IT.make(&#recipe))
                    .or(#runtime::ByParsing::<#spelled>::IT.make(&#recipe))
                    .or(#runtime::ByJson::<#spelled>::IT.make(&#recipe))
                    #(.or(#runtime::Made::<#spelled>::converted::<#sources>(&#recipe)))*,
                &#recipe,
            )
        })
    }
}
