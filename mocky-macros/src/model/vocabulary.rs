//! Which types of a signature a test can name, and so stub and match.

use proc_macro2::Ident;
use quote::quote;
use syn::visit_mut::{self, VisitMut};
use syn::{Lifetime, Type, WherePredicate};

use super::Runtime;
use crate::syntax::bounds::{Flat, is_demanding, is_marker, traits};
use crate::syntax::known::{from_std, hides_nothing, is_likely_const};
use crate::syntax::lifetimes;
use crate::syntax::names::self_ident;
use crate::syntax::search::{any_part, has_impl_trait, mentions};
use crate::syntax::types::{ident_of, last_name, parsed, path_of, type_arguments};

/// The generic parameters in scope for one signature, sorted by whether they have an identity at run time.
#[derive(Clone)]
pub struct Vocabulary {
    pub runtime: Runtime,
    /// Those that are `'static`, with the predicates that generated items can repeat.
    pub nameable: Flat,
    /// The others, and `Self`, which is only left in a type where it could not be resolved.
    pub erased: Vec<Ident>,
    /// Those of `erased` that are the method's own.
    pub per_call: Vec<Ident>,
    /// Bounds on nameable parameters that hold only inside the method, so no field's type may rely on them.
    pub local_predicates: Vec<WherePredicate>,
    /// Types known to hide no lifetime: the nameable parameters and the mock.
    pub explicit: Vec<Ident>,
    /// A trait's mock, which other types may need to implement the trait.
    pub mock: Option<Ident>,
}

impl Vocabulary {
    pub fn new(runtime: &Runtime, nameable: Flat) -> Self {
        Self {
            runtime: runtime.clone(),
            explicit: nameable.names(),
            nameable,
            erased: vec![self_ident()],
            per_call: Vec::new(),
            local_predicates: Vec::new(),
            mock: None,
        }
    }

    pub fn can_name(&self, ty: &Type) -> bool {
        !mentions(ty, &self.erased)
            && (self.local_predicates.is_empty()
                || !any_part(ty, &|part| self.needs_local_bound(part) || self.may_need_local_bound(part)))
    }

    /// As [`can_name`](Self::can_name), where `impl Trait` is an anonymous parameter.
    pub fn can_name_argument(&self, ty: &Type) -> bool {
        self.can_name(ty) && !has_impl_trait(ty)
    }

    pub fn is_generic(&self, ty: &Type) -> bool {
        mentions(ty, &self.nameable.names())
    }

    pub fn hides_nothing(&self, ty: &Type) -> bool {
        hides_nothing(ty, &self.explicit)
    }

    /// Whether this is a projection such as `T::Item` through a bound that only the method has.
    fn needs_local_bound(&self, ty: &Type) -> bool {
        let Type::Path(projection) = ty else { return false };
        let segments = &projection.path.segments;
        let local = self.local_predicates.iter().filter_map(|predicate| match predicate {
            WherePredicate::Type(predicate) => {
                Some((&predicate.bounded_ty, traits(&predicate.bounds).find(|bound| !is_marker(bound))?))
            }
            _ => None,
        });
        local.into_iter().any(|(bounded, bound)| match &projection.qself {
            Some(qself) => qself.position > 0 && segments[qself.position - 1].ident == last_name(&bound.path),
            None => ident_of(bounded).is_some_and(|parameter| {
                let shared = self.nameable.bounds_on(parameter);
                let has_own_source = traits(&shared).any(is_demanding);
                segments.len() > 1 && segments[0].ident == *parameter && !has_own_source
            }),
        })
    }

    /// Whether this is an adapter such as `Flatten<Self>`, in a method whose bounds on the mock's parameters are
    /// likely what makes it a valid type.
    fn may_need_local_bound(&self, ty: &Type) -> bool {
        let (Some(mock), Some(path), None) = (&self.mock, path_of(ty), from_std(ty)) else { return false };
        let names = [&self.nameable.names()[..], std::slice::from_ref(mock)].concat();
        let bounds_the_mock = |predicate: &WherePredicate| match predicate {
            WherePredicate::Type(own) if mentions(&own.bounded_ty, &names) => {
                traits(&own.bounds).any(|bound| !is_marker(bound))
            }
            _ => false,
        };
        type_arguments(path).iter().any(|argument| mentions(argument, std::slice::from_ref(mock)))
            && self.local_predicates.iter().any(bounds_the_mock)
    }

    /// A type in the runtime's hidden module.
    pub fn runtime_type(&self, rest: proc_macro2::TokenStream) -> Type {
        let runtime = &self.runtime;
        parsed(quote!(#runtime::#rest))
    }

    pub fn opaque(&self) -> Type {
        self.runtime_type(quote!(Opaque))
    }

    /// The type with every borrow as `'static`, including those it hides.
    pub fn forever(&self, ty: &Type) -> Type {
        self.keeping(ty, &[], None)
    }

    /// The type with only the `kept` lifetimes left, and any hidden ones as `hidden`.
    pub fn keeping(&self, ty: &Type, kept: &[Lifetime], hidden: Option<&Lifetime>) -> Type {
        let mut ty = lifetimes::replaced(ty, |position| {
            position.name.is_none_or(|name| !kept.contains(name)).then(lifetimes::forever)
        });
        Filler { vocabulary: self, hidden: hidden.filter(|hidden| kept.contains(hidden)) }.visit_type_mut(&mut ty);
        ty
    }
}

/// Puts each type that may hide a lifetime where elision will fill it in.
struct Filler<'v> {
    vocabulary: &'v Vocabulary,
    hidden: Option<&'v Lifetime>,
}

impl VisitMut for Filler<'_> {
    fn visit_type_mut(&mut self, ty: &mut Type) {
        if self.vocabulary.hides_nothing(ty) {
            return;
        }
        if !matches!(ty, Type::Path(_) | Type::Macro(_)) || !lifetimes::free(ty).is_empty() {
            return visit_mut::visit_type_mut(self, ty);
        }
        let runtime = &self.vocabulary.runtime;
        *ty = Type::Verbatim(match self.hidden {
            Some(hidden) => quote!(#runtime::Fill<#hidden, fn(&()) -> *const #ty>),
            None => quote!(#runtime::Static<fn(&()) -> *const #ty>),
        });
    }

    fn visit_generic_argument_mut(&mut self, argument: &mut syn::GenericArgument) {
        if !is_likely_const(argument) {
            visit_mut::visit_generic_argument_mut(self, argument);
        }
    }

    // These have elision rules of their own.
    fn visit_parenthesized_generic_arguments_mut(&mut self, _: &mut syn::ParenthesizedGenericArguments) {}
    fn visit_expr_mut(&mut self, _: &mut syn::Expr) {}
}
