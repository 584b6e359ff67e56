//! Turning what a stub gave into what the signature returns.

use proc_macro2::{Span, TokenStream};
use quote::quote;
use syn::{Lifetime, Type};

use crate::emit::locals::{call, pool};
use crate::model::method::{Method, View};
use crate::model::results::output::{Container, OutputForm};
use crate::model::runtime::Runtime;
use crate::syntax::bounds::traits;
use crate::syntax::names::{local, source_text};
use crate::syntax::types::ident_of;
use crate::syntax::{guess, lifetimes};

/// Rebuilds `value` with `leaf` applied to each part of its form.
pub fn mapped(
    runtime: &Runtime,
    form: &OutputForm,
    value: TokenStream,
    leaf: &dyn Fn(&OutputForm, TokenStream) -> TokenStream,
) -> TokenStream {
    let OutputForm::Container { container, parts, .. } = form else { return leaf(form, value) };
    rebuilt(runtime, *container, parts, value, &|part, value| mapped(runtime, part, value, leaf))
}

/// Takes one container apart, and puts it together again with `each` applied to what is directly inside.
fn rebuilt(
    runtime: &Runtime,
    container: Container,
    parts: &[OutputForm],
    value: TokenStream,
    each: &dyn Fn(&OutputForm, TokenStream) -> TokenStream,
) -> TokenStream {
    let part = local("__part");
    let all = local("__all");
    let inner = |position: usize| parts.get(position).map_or_else(|| quote!(#part), |form| each(form, quote!(#part)));
    let first = inner(0);
    match container {
        Container::Option => {
            quote!(match #value { #runtime::Some(#part) => #runtime::Some(#first), #runtime::None => #runtime::None })
        }
        Container::Result => {
            let second = inner(1);
            quote!(match #value { #runtime::Ok(#part) => #runtime::Ok(#first), #runtime::Err(#part) => #runtime::Err(#second) })
        }
        Container::Poll => quote!(match #value {
            #runtime::Poll::Ready(#part) => #runtime::Poll::Ready(#first),
            #runtime::Poll::Pending => #runtime::Poll::Pending,
        }),
        Container::Vec => {
            quote!({ let #part = #value; let mut #all = #runtime::Vec::new(); for #part in #part { #all.push(#first); } #all })
        }
        Container::Box => quote!({ let #part = *#value; #runtime::Box::new(#first) }),
        Container::Tuple => {
            let elements = parts.iter().enumerate().map(|(position, form)| {
                let position = syn::Index::from(position);
                each(form, quote!(#all.#position))
            });
            quote!({ let #all = #value; (#(#elements,)*) })
        }
    }
}

/// Marks each `impl Trait` in an original's result as the real one.
pub fn as_real(runtime: &Runtime, form: &OutputForm, value: TokenStream) -> TokenStream {
    if !form.has_impl() || !form.can_join() {
        return value;
    }
    mapped(runtime, form, value, &|leaf, value| match leaf {
        OutputForm::Impl { .. } => quote!(#runtime::Either::Real(#value)),
        _ => value,
    })
}

/// Turns a wrong guess that `Box<dyn Shape>` implements a user's `Shape` into one error that says what to do.
///
/// The result goes through a trait of ours, whose `on_unimplemented` has the message:
///
/// ```text
/// fn shape(&self) -> impl Shape { boxed }
/// // becomes
/// impl<T: Shape> __MockyStub for T { .. }
/// fn shape(&self) -> impl Shape { __mocky_check(boxed) }
/// ```
///
/// This gives those items, and the span for the error. The compiler blames the check, its argument and the
/// `impl Trait`, and reports them once if all three have that span.
pub fn guess_check(view: &View) -> Option<(Span, TokenStream)> {
    let ([impl_trait], OutputForm::Impl { .. }) = (view.output.guessed.as_slice(), &view.output.form) else {
        return None;
    };
    let ty = &view.output.ty;
    let scope = &view.scope;
    if scope.is_generic(ty)
        || !scope.can_name(ty)
        || !lifetimes::free(ty).is_empty()
        || !matches!(ty, Type::ImplTrait(own) if own == impl_trait)
    {
        return None;
    }
    let bounds: Vec<_> = traits(&impl_trait.bounds).collect();
    let message = format!("mocky knows no type that a stub could give for `{}`", source_text(impl_trait));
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
    Some((impl_trait.impl_token.span, declaration))
}

/// One way from a stub to the result.
pub struct Conversion<'c> {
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
        self.converted(&self.with_whole_boxes(&self.view.output.form), value)
    }

    /// The form with each `Box<T>` of an opaque `T` to be made in one piece, since `T` may be unsized. One that an
    /// answer can hand back, or that has a `From` bound, is not.
    fn with_whole_boxes(&self, form: &OutputForm) -> OutputForm {
        let OutputForm::Container { container, ty, parts } = form else { return form.clone() };
        let is_sized = |inner: &Type| {
            let conversions = &self.view.output.conversions;
            self.pooled.contains(&inner) || conversions.iter().any(|(name, _)| ident_of(inner) == Some(name))
        };
        match (container, parts.as_slice()) {
            (Container::Box, [OutputForm::Opaque(inner)]) if !is_sized(inner) => OutputForm::Opaque(ty.clone()),
            _ => {
                let parts = parts.iter().map(|part| self.with_whole_boxes(part)).collect();
                OutputForm::Container { container: *container, ty: ty.clone(), parts }
            }
        }
    }

    fn converted(&self, form: &OutputForm, value: TokenStream) -> TokenStream {
        let runtime = &self.view.scope.runtime;
        match form {
            OutputForm::Plain(_) => value,
            OutputForm::Container { container: Container::Result, parts, .. }
                if parts.len() == 1 && !form.has_impl() && form.opaque_parts().next().is_some() =>
            {
                self.through_alias(form, &parts[0], value)
            }
            OutputForm::Container { container, parts, .. } => {
                rebuilt(runtime, *container, parts, value, &|part, value| self.converted(part, value))
            }
            OutputForm::Never | OutputForm::Unanswerable => quote!(match #value {}),
            OutputForm::MaybeInvariant(ty) => self.shortened(ty, value),
            OutputForm::Opaque(ty) => self.made(ty, value),
            OutputForm::Items { ty, .. } if self.has_all_lifetimes(ty) => value,
            OutputForm::Items { item, .. } => {
                let one = local("__item");
                let shorten = local("__shorten");
                let (function, tokens) = self.shortener(item).unwrap_or_else(|| (quote!(()), quote!()));
                let shortened = if tokens.is_empty() { quote!(#one) } else { quote!(#shorten(#tokens #one)) };
                let item = self.method.borrows.in_body(item);
                quote!({
                    let #shorten = #function;
                    #runtime::Box::new(#runtime::Iterator::map(#value, move |#one| { let #one: #item = #shortened; #one }))
                })
            }
            OutputForm::Impl { concrete, .. } => {
                let own = local("__concrete");
                let ty = self.method.borrows.in_body(&concrete.actual());
                let converted = self.converted(concrete, value);
                let result = if self.is_joined { quote!(#runtime::Either::Stubbed(#own)) } else { quote!(#own) };
                quote!({ let #own: #ty = #converted; #result })
            }
        }
    }

    /// Converts the `T` of a `..Result<T>`, if the compiler agrees that it is a `Result`. The runtime's `result_alias`
    /// shows how.
    fn through_alias(&self, whole: &OutputForm, inside: &OutputForm, value: TokenStream) -> TokenStream {
        let scope = &self.view.scope;
        let call = call();
        let stub = local("__stub");
        let alias = local("__alias");
        let runtime = &scope.runtime;
        let types = [whole.actual(), inside.named(scope), inside.actual()].map(|ty| lifetimes::elided(&ty));
        let parts = std::slice::from_ref(inside);
        let opened = quote!(#alias.open(&#call, #stub));
        let converted = rebuilt(runtime, Container::Result, parts, opened, &|part, value| self.converted(part, value));
        quote!({
            let #stub = #value;
            let #alias = #runtime::result_alias::<_, #(#types),*>(&#stub);
            #alias.close(#converted)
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
    ///
    /// A stub gives a `Name<'static>`, which is a `Name<'a>` only if `Name` is covariant. No bound can say so, and a
    /// plain coercion would stop the mock of an invariant type from compiling. But the receiver of a method may be a
    /// subtype, so the runtime's `Variance<F, F>::conversion` applies just where the coercion would. Otherwise
    /// `Invariant`'s does, and only a call that takes such a stub fails.
    ///
    /// ```text
    /// Variance::<
    ///     for<'a> fn(&'a (), Name<'static>) -> Name<'a>,
    ///     for<'a> fn(&'a (), Name<'static>) -> Name<'static>,
    /// >(|_, value| value, PhantomData).conversion()
    /// ```
    fn shortener(&self, ty: &Type) -> Option<(TokenStream, TokenStream)> {
        if guess::is_surely_covariant(ty) || self.has_all_lifetimes(ty) {
            return None;
        }
        let scope = &self.view.scope;
        let call = call();
        let value = local("__long");
        let runtime = &scope.runtime;
        let names = lifetimes::names([ty]);
        let long = scope.to_static_except(ty, self.kept, None);
        let short = scope.to_static_except(ty, &names, None);
        let blanks = names.iter().map(|_| quote!(_));
        let tokens = names.iter().map(|_| quote!(&(),));
        let signature = quote!(for<#(#names),*> fn(#(&#names (),)* #long));
        let function = quote!(#call.shortened({
            use #runtime::Invariant as _;
            #runtime::Variance::<#signature -> #short, #signature -> #long>(|#(#blanks,)* #value| #value, #runtime::PhantomData).conversion()
        }));
        Some((function, quote!(#(#tokens)*)))
    }

    /// A value of a type that a test cannot name, from the `Opaque` that a stub gave.
    ///
    /// It is an argument handed back, or is made through a bound. Each `By..` probe gives nothing unless the type has
    /// its trait, so the chain compiles for any type:
    ///
    /// ```text
    /// fn get<T: FromStr>(&self) -> T
    /// // gives
    /// Made::<T>::NOTHING.or(ByDefault::<T>::IT.make(&stub)).or(ByParsing::<T>::IT.make(&stub)).or(..)
    /// ```
    fn made(&self, ty: &Type, value: TokenStream) -> TokenStream {
        let runtime = &self.view.scope.runtime;
        let call = call();
        let recipe = local("__recipe");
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
