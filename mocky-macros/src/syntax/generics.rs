//! Generics as a flat list of parameters and a flat list of predicates.

use proc_macro2::{Ident, Spacing, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::{GenericParam, Generics, Lifetime, PredicateType, TypeParamBound, WherePredicate};

use super::bounds::{is_lifetime, is_maybe_sized, name_of, predicate, predicate_mentions, traits, without_bindings};
use super::guess;
use super::lifetimes::{self};
use super::types::{ident_of, parsed};

/// Generics whose every bound, inline or not, is a predicate of its own, so that each can be kept or dropped alone.
///
/// ```text
/// <T: Clone + Send> where T::Item: Debug
/// // becomes
/// <T> where T: Clone, T: Send, T::Item: Debug
/// ```
#[derive(Clone, Default)]
pub struct FlatGenerics {
    /// With no bounds. Defaults are kept.
    pub parameters: Vec<GenericParam>,
    pub predicates: Vec<WherePredicate>,
}

impl FlatGenerics {
    pub fn new(generics: &Generics) -> Self {
        let mut flat = Self::default();
        for mut parameter in generics.params.iter().cloned() {
            match &mut parameter {
                GenericParam::Lifetime(parameter) => {
                    let lifetime = &parameter.lifetime;
                    let outlived = std::mem::take(&mut parameter.bounds);
                    flat.predicates
                        .extend(outlived.iter().filter_map(|other| syn::parse2(quote!(#lifetime: #other)).ok()));
                    parameter.colon_token = None;
                }
                GenericParam::Type(parameter) => {
                    let ty = parsed(parameter.ident.to_token_stream());
                    flat.predicates
                        .extend(std::mem::take(&mut parameter.bounds).into_iter().map(|bound| predicate(&ty, bound)));
                    parameter.colon_token = None;
                }
                GenericParam::Const(_) => {}
            }
            flat.parameters.push(parameter);
        }
        for predicate in generics.where_clause.iter().flat_map(|clause| &clause.predicates) {
            match predicate {
                WherePredicate::Type(bounded) => flat.predicates.extend(bounded.bounds.iter().map(|bound| {
                    WherePredicate::Type(PredicateType {
                        bounds: [bound.clone()].into_iter().collect(),
                        ..bounded.clone()
                    })
                })),
                other => flat.predicates.push(other.clone()),
            }
        }
        flat
    }

    /// The type and const parameters.
    pub fn names(&self) -> Vec<Ident> {
        self.parameters.iter().filter(|parameter| !is_lifetime(parameter)).map(name_of).cloned().collect()
    }

    pub fn lifetimes(&self) -> Vec<Lifetime> {
        let lifetime = |parameter: &GenericParam| {
            if let GenericParam::Lifetime(own) = parameter { Some(own.lifetime.clone()) } else { None }
        };
        self.parameters.iter().filter_map(lifetime).collect()
    }

    /// The bounds on one parameter, each with any `for<..>` of its predicate.
    pub fn bounds_on(&self, name: &Ident) -> Vec<TypeParamBound> {
        let own = self.predicates.iter().filter_map(|predicate| match predicate {
            WherePredicate::Type(predicate) if ident_of(&predicate.bounded_ty) == Some(name) => Some(predicate),
            _ => None,
        });
        let with_binder = |predicate: &PredicateType| {
            let mut bound = predicate.bounds.first()?.clone();
            if let (TypeParamBound::Trait(bound), Some(binder)) = (&mut bound, &predicate.lifetimes) {
                bound.lifetimes = Some(binder.clone());
            }
            Some(bound)
        };
        own.filter_map(with_binder).collect()
    }

    pub fn may_be_unsized(&self, name: &Ident) -> bool {
        self.bounds_on(name).iter().any(is_maybe_sized)
    }

    pub fn require_static(&mut self, name: &Ident) {
        let is_type =
            self.parameters.iter().any(|parameter| matches!(parameter, GenericParam::Type(own) if own.ident == *name));
        if is_type {
            self.predicates.push(predicate(
                &parsed(name.to_token_stream()),
                TypeParamBound::Lifetime(lifetimes::static_lifetime()),
            ));
        }
    }

    /// The parameters that `keep` accepts, and the predicates that need no others.
    pub fn restricted(&self, keep: impl Fn(&GenericParam) -> bool) -> Self {
        let (parameters, dropped): (Vec<_>, Vec<_>) = self.parameters.iter().cloned().partition(keep);
        let dropped = Self { parameters: dropped, predicates: Vec::new() };
        let names = dropped.names();
        let lifetimes = dropped.lifetimes();
        let mut restricted = Self { parameters, predicates: self.predicates.clone() };
        restricted.retain(|predicate| {
            !predicate_mentions(predicate, &names)
                && !lifetimes::in_predicate(predicate).iter().flatten().any(|name| lifetimes.contains(name))
        });
        restricted
    }

    /// Keeps the predicates that `keep` accepts, if need be without their `Name = Type` bindings. Where a parameter
    /// loses a trait, the predicates on its associated types go too.
    pub fn retain(&mut self, keep: impl Fn(&WherePredicate) -> bool) {
        let mut lost = Vec::new();
        for predicate in std::mem::take(&mut self.predicates) {
            if keep(&predicate) {
                self.predicates.push(predicate);
            } else if let Some(weaker) = Some(without_bindings(&predicate)).filter(&keep) {
                self.predicates.push(weaker);
            } else {
                lost.push(predicate);
            }
        }
        while let Some(predicate) = lost.pop() {
            if let WherePredicate::Type(own) = &predicate
                && let Some(name) = ident_of(&own.bounded_ty)
                && traits(&own.bounds).any(guess::may_make_types_valid)
            {
                lost.extend(self.predicates.extract_if(.., |other| projects_from(other.to_token_stream(), name)));
            }
        }
    }

    /// Both lists, with lifetimes first.
    pub fn joined(&self, other: &Self) -> Self {
        let mut parameters = [&self.parameters[..], &other.parameters].concat();
        parameters.sort_by_key(|parameter| !is_lifetime(parameter));
        Self { parameters, predicates: [&self.predicates[..], &other.predicates].concat() }
    }

    /// `'a, T, const N: usize,`
    pub fn declared(&self) -> TokenStream {
        let declared = self.parameters.iter().map(|parameter| match parameter {
            GenericParam::Type(parameter) => parameter.ident.to_token_stream(),
            GenericParam::Const(syn::ConstParam { ident, ty, .. }) => quote!(const #ident: #ty),
            lifetime => lifetime.to_token_stream(),
        });
        quote!(#(#declared,)*)
    }

    /// As [`declared`](Self::declared), for a marker struct that must take any argument.
    pub fn declared_unsized(&self) -> TokenStream {
        let declared = self.parameters.iter().map(|parameter| match parameter {
            GenericParam::Type(syn::TypeParam { ident, .. }) => quote!(#ident: ?::core::marker::Sized,),
            other => Self { parameters: vec![other.clone()], predicates: Vec::new() }.declared(),
        });
        quote!(#(#declared)*)
    }

    /// `'a, T, N,` with each lifetime as `lifetime` gives it.
    pub fn arguments_with(&self, lifetime: impl Fn(&Lifetime) -> Lifetime) -> TokenStream {
        let arguments = self.parameters.iter().map(|parameter| match parameter {
            GenericParam::Lifetime(parameter) => lifetime(&parameter.lifetime).to_token_stream(),
            other => name_of(other).to_token_stream(),
        });
        quote!(#(#arguments,)*)
    }

    pub fn arguments(&self) -> TokenStream {
        self.arguments_with(Lifetime::clone)
    }

    pub fn where_clause(&self) -> TokenStream {
        let predicates = &self.predicates;
        if predicates.is_empty() { TokenStream::new() } else { quote!(where #(#predicates,)*) }
    }

    /// A type that uses every parameter, owns none, and is covariant.
    pub fn phantom(&self) -> TokenStream {
        let uses = self.parameters.iter().filter_map(|parameter| match parameter {
            GenericParam::Lifetime(syn::LifetimeParam { lifetime, .. }) => Some(quote!(&#lifetime ())),
            GenericParam::Type(syn::TypeParam { ident, .. }) => Some(quote!(*const #ident)),
            GenericParam::Const(_) => None,
        });
        quote!(::core::marker::PhantomData<fn() -> (#(#uses,)*)>)
    }
}

/// Whether the tokens have a path such as `T::Item`, which only a bound on `name` gives a meaning.
pub fn projects_from(tokens: TokenStream, name: &Ident) -> bool {
    let mut tokens = tokens.into_iter().peekable();
    while let Some(token) = tokens.next() {
        let is_projection = match (token, tokens.peek()) {
            (TokenTree::Ident(own), Some(TokenTree::Punct(next))) => {
                own == *name && next.as_char() == ':' && next.spacing() == Spacing::Joint
            }
            (TokenTree::Group(group), _) => projects_from(group.stream(), name),
            _ => false,
        };
        if is_projection {
            return true;
        }
    }
    false
}
