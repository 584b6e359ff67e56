//! Which types of a signature a test can name, and so stub and match.

use proc_macro2::Ident;
use quote::quote;
use syn::visit_mut::{self, VisitMut};
use syn::{Lifetime, Type, WherePredicate};

use super::runtime::Runtime;
use crate::syntax::bounds::{bounded_parameter, predicate_mentions, traits};
use crate::syntax::generics::FlatGenerics;
use crate::syntax::guess;
use crate::syntax::lifetimes::{self};
use crate::syntax::names::self_ident;
use crate::syntax::search::{any_part, has_impl_trait, mentions};
use crate::syntax::types::{ident_of, last_name, parsed, path_of, type_arguments};

/// The generic parameters in scope for one signature, sorted by whether they have an identity at run time.
#[derive(Clone)]
pub struct TypeScope {
    pub runtime: Runtime,
    /// Those that are `'static`, with the predicates that generated items can repeat.
    pub nameable: FlatGenerics,
    /// The others, and `Self`, which is only left in a type where it could not be resolved.
    pub erased: Vec<Ident>,
    /// Those of `erased` that are the method's own.
    pub per_call: Vec<Ident>,
    /// Bounds on nameable parameters that hold only inside the method, so no field's type may rely on them.
    pub local_predicates: Vec<WherePredicate>,
    /// Those of `local_predicates` without which the result may not be a valid type, as `Padded<T>` needs `T: Default`.
    pub result_predicates: Vec<WherePredicate>,
    /// Types known to hide no lifetime: the nameable parameters and the mock.
    pub explicit: Vec<Ident>,
    /// A trait's mock, which other types may need to implement the trait.
    pub mock: Option<Ident>,
}

impl TypeScope {
    pub fn new(runtime: &Runtime, nameable: FlatGenerics) -> Self {
        Self {
            runtime: runtime.clone(),
            explicit: nameable.names(),
            nameable,
            erased: vec![self_ident()],
            per_call: Vec::new(),
            local_predicates: Vec::new(),
            result_predicates: Vec::new(),
            mock: None,
        }
    }

    /// Whether the type can be written outside the method, as in a field of the mock.
    pub fn can_name(&self, ty: &Type) -> bool {
        !mentions(ty, &self.erased)
            && (self.local_predicates.is_empty()
                || !any_part(ty, &|part| self.needs_local_bound(part) || self.may_need_local_bound(part)))
    }

    /// As [`can_name`](Self::can_name), where `impl Trait` is an anonymous parameter.
    pub fn can_name_argument(&self, ty: &Type) -> bool {
        self.can_name(ty) && !has_impl_trait(ty)
    }

    /// The bounds of an impl that names the signature's types.
    pub fn predicates(&self) -> Vec<&WherePredicate> {
        self.nameable.predicates.iter().chain(&self.result_predicates).collect()
    }

    /// The bounds of an impl that takes a stub for `result`.
    ///
    /// A generic helper may stub a method without that method's bounds. So only those count that a `Cow` is sure to need.
    pub fn stub_predicates(&self, result: &Type) -> Vec<&WherePredicate> {
        let is_needed = |predicate: &&WherePredicate| {
            let WherePredicate::Type(own) = predicate else { return false };
            let names = Vec::from_iter(bounded_parameter(predicate).cloned());
            ["Clone", "ToOwned"].iter().any(|name| guess::has_trait(&own.bounds, name))
                && any_part(result, &|part| guess::cow_target(part).is_some_and(|inner| mentions(inner, &names)))
        };
        self.nameable.predicates.iter().chain(self.result_predicates.iter().filter(is_needed)).collect()
    }

    /// Whether the type, like the result, may be valid only under the [`result_predicates`](Self::result_predicates).
    pub fn may_need_result_predicates(&self, ty: &Type) -> bool {
        !self.result_predicates.is_empty() && !self.predicates_for_result(ty).is_empty()
    }

    /// The local predicates on nameable parameters, if `result` has one of those inside a type that may need them.
    pub fn predicates_for_result(&self, result: &Type) -> Vec<WherePredicate> {
        let can_repeat = |predicate: &&WherePredicate| {
            bounded_parameter(predicate).is_some_and(|name| self.nameable.names().contains(name))
                && !self.nameable.predicates.contains(predicate)
                && !predicate_mentions(predicate, &self.erased)
                && lifetimes::in_predicate(predicate).is_empty()
        };
        let may_be_needed = |predicate: &WherePredicate| {
            let names = Vec::from_iter(bounded_parameter(predicate).cloned());
            any_part(result, &|part| {
                guess::std_generic(part).is_none()
                    && path_of(part).is_some_and(|path| type_arguments(path).iter().any(|own| mentions(own, &names)))
            })
        };
        let repeatable: Vec<_> = self.local_predicates.iter().filter(can_repeat).cloned().collect();
        if repeatable.iter().any(may_be_needed) { repeatable } else { Vec::new() }
    }

    /// Whether the type has one of the nameable parameters in it.
    pub fn is_generic(&self, ty: &Type) -> bool {
        mentions(ty, &self.nameable.names())
    }

    pub fn hides_no_lifetime(&self, ty: &Type) -> bool {
        guess::hides_no_lifetime(ty, &self.explicit)
    }

    /// Whether this is a projection such as `T::Item` through a bound that only the method has.
    fn needs_local_bound(&self, ty: &Type) -> bool {
        let Type::Path(projection) = ty else { return false };
        let segments = &projection.path.segments;
        let local = self.local_predicates.iter().filter_map(|predicate| match predicate {
            WherePredicate::Type(predicate) => {
                Some((&predicate.bounded_ty, traits(&predicate.bounds).find(|bound| !guess::is_marker(bound))?))
            }
            _ => None,
        });
        local.into_iter().any(|(bounded, bound)| match &projection.qself {
            Some(qself) => qself.position > 0 && segments[qself.position - 1].ident == last_name(&bound.path),
            None => ident_of(bounded).is_some_and(|parameter| {
                let shared = self.nameable.bounds_on(parameter);
                let has_own_source = traits(&shared).any(guess::may_make_types_valid);
                segments.len() > 1 && segments[0].ident == *parameter && !has_own_source
            }),
        })
    }

    /// Whether this is an adapter such as `Flatten<Self>`, in a method whose bounds on the mock's parameters are
    /// likely what makes it a valid type.
    fn may_need_local_bound(&self, ty: &Type) -> bool {
        let (Some(mock), Some(path), None) = (&self.mock, path_of(ty), guess::std_generic(ty)) else { return false };
        let names = [&self.nameable.names()[..], std::slice::from_ref(mock)].concat();
        let bounds_the_mock = |predicate: &WherePredicate| match predicate {
            WherePredicate::Type(own) if mentions(&own.bounded_ty, &names) => {
                traits(&own.bounds).any(|bound| !guess::is_marker(bound))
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

    /// The runtime's `Opaque`, which stands in for a value whose type a test cannot name.
    pub fn opaque(&self) -> Type {
        self.runtime_type(quote!(Opaque))
    }

    /// The type with every borrow as `'static`, including those it hides.
    pub fn to_static(&self, ty: &Type) -> Type {
        self.to_static_except(ty, &[], None)
    }

    /// The type with every lifetime as `'static`, but for those in `kept`. Any that it hides become `hidden`, if that
    /// is kept.
    pub fn to_static_except(&self, ty: &Type, kept: &[Lifetime], hidden: Option<&Lifetime>) -> Type {
        let mut ty = lifetimes::replaced(ty, |position| {
            position.name.is_none_or(|name| !kept.contains(name)).then(lifetimes::static_lifetime)
        });
        FillHiddenLifetimes { scope: self, hidden: hidden.filter(|hidden| kept.contains(hidden)) }
            .visit_type_mut(&mut ty);
        ty
    }
}

/// Names a type that may hide a lifetime, where nothing can be elided.
///
/// A signature may write `Token` for `Token<'_>`, but a field of the mock may not, and a macro cannot tell whether
/// there is a lifetime to add. In a `fn` type with one borrowed parameter, elision ties any hidden lifetime to that
/// one. The runtime's `Static` and `Fill` then choose the lifetime, and take the result back out:
///
/// ```text
/// Token
/// // becomes this, which is `Token<'static>` or plain `Token`
/// Static<fn(&()) -> *const Token>
/// ```
///
/// The pointer lets the type be unsized.
struct FillHiddenLifetimes<'v> {
    scope: &'v TypeScope,
    hidden: Option<&'v Lifetime>,
}

impl VisitMut for FillHiddenLifetimes<'_> {
    fn visit_type_mut(&mut self, ty: &mut Type) {
        if self.scope.hides_no_lifetime(ty) {
            return;
        }
        if !matches!(ty, Type::Path(_) | Type::Macro(_)) || !lifetimes::free(ty).is_empty() {
            return visit_mut::visit_type_mut(self, ty);
        }
        let runtime = &self.scope.runtime;
        *ty = Type::Verbatim(match self.hidden {
            Some(hidden) => quote!(#runtime::Fill<#hidden, fn(&()) -> *const #ty>),
            None => quote!(#runtime::Static<fn(&()) -> *const #ty>),
        });
    }

    fn visit_generic_argument_mut(&mut self, argument: &mut syn::GenericArgument) {
        if !guess::is_likely_const(argument) {
            visit_mut::visit_generic_argument_mut(self, argument);
        }
    }

    // These have elision rules of their own.
    fn visit_parenthesized_generic_arguments_mut(&mut self, _: &mut syn::ParenthesizedGenericArguments) {}
    fn visit_expr_mut(&mut self, _: &mut syn::Expr) {}
}
