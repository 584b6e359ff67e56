//! How a result gets from a stub's type to the signature's.

use proc_macro2::Ident;
use syn::visit_mut::VisitMut;
use syn::{Type, TypeImplTrait};

use super::impl_trait::{ReplaceImplTrait, boxed_items};
use crate::model::borrows::Borrows;
use crate::model::scope::TypeScope;
use crate::syntax::guess::{self, StdGeneric};
use crate::syntax::lifetimes::{self};
use crate::syntax::search::{any_part, has_impl_trait, mentions};
use crate::syntax::types::{is_trait_object, path_of, peel, type_arguments, with_arguments};

/// A result type, opened up as far as its parts need different treatment.
#[derive(Clone)]
pub enum OutputForm {
    /// A stub's value is the result, or coerces to it.
    Plain(Type),
    /// It has lifetimes, and only the compiler can tell whether a stub's `'static` value coerces to it.
    MaybeInvariant(Type),
    /// A boxed iterator whose items borrow.
    Items {
        ty: Type,
        item: Type,
    },
    Never,
    /// An original's `impl Trait` that no stub's type can be joined with.
    Unanswerable,
    /// Stubs give an `Opaque`.
    Opaque(Type),
    /// `impl Trait`, as the type that stubs give for it.
    Impl {
        concrete: Box<OutputForm>,
        can_join: bool,
    },
    Container {
        container: Container,
        ty: Type,
        parts: Vec<OutputForm>,
    },
}

/// A type that generated code can take apart and rebuild, to convert the values inside.
#[derive(Clone, Copy)]
pub enum Container {
    Option,
    Result,
    Vec,
    Box,
    Poll,
    Tuple,
}

/// A reference inside the result that borrows from `self`.
#[derive(Clone)]
pub struct Loan {
    pub reference: Type,
    pub target: Type,
    pub is_mutable: bool,
}

#[derive(Clone)]
pub struct Output {
    /// With `Self` resolved, the future awaited and lifetimes renamed.
    pub ty: Type,
    pub form: OutputForm,
    pub loan: Option<Loan>,
    /// `impl Trait` of traits for which a box is only a guess.
    pub guessed: Vec<TypeImplTrait>,
    /// The `From` bounds of the parameters that stubs give as an `Opaque`.
    pub conversions: Vec<(Ident, Type)>,
}

/// Where a result can come from.
#[derive(Clone, Copy)]
pub enum ResultSource {
    Stubs,
    Provided,
    Spied { is_async: bool },
}

fn inferred() -> Type {
    Type::Infer(syn::TypeInfer { attrs: Vec::new(), underscore_token: Default::default() })
}

fn as_container(ty: &Type) -> Option<(Container, Vec<&Type>)> {
    if let Type::Tuple(tuple) = peel(ty) {
        return Some((Container::Tuple, tuple.elems.iter().collect()));
    }
    if let Some(sides) = guess::result_sides(ty) {
        return Some((Container::Result, sides));
    }
    let (kind, parts) = guess::std_generic(ty)?;
    let is_sized = parts.iter().all(|part| !matches!(peel(part), Type::TraitObject(_) | Type::Slice(_)));
    let container = match kind {
        StdGeneric::Option => Container::Option,
        StdGeneric::Vec => Container::Vec,
        StdGeneric::Poll => Container::Poll,
        StdGeneric::Box if is_sized => Container::Box,
        _ => return None,
    };
    Some((container, parts))
}

/// Whether this is a `..Result<X>` that may be no `Result<X, _>`, since `X` looks like a configuration, such as a
/// parameter of the impl, rather than the value.
fn may_not_be_result(ty: &Type, scope: &TypeScope) -> bool {
    let of_impl: Vec<_> = scope.erased.iter().filter(|name| !scope.per_call.contains(name)).cloned().collect();
    let is_projection = |path: &syn::Path| path.segments.len() > 1 && scope.per_call.contains(&path.segments[0].ident);
    let is_setting = |side: &&Type| mentions(side, &of_impl) || path_of(side).is_some_and(is_projection);
    guess::is_result_alias(ty) && guess::result_sides(ty).is_some_and(|sides| sides.iter().any(is_setting))
}

/// Whether a part needs more than shorter lifetimes. If none does, it does not matter that a `Result` is really one.
fn has_part_to_convert(ty: &Type) -> bool {
    any_part(ty, &|part| match part {
        Type::Never(_) => true,
        Type::Reference(reference) => reference.mutability.is_some() && is_trait_object(&reference.elem),
        _ => boxed_items(part).is_some(),
    })
}

impl OutputForm {
    /// Opens containers until `leaf` takes a part.
    pub fn opened(ty: &Type, leaf: &mut dyn FnMut(&Type, bool) -> Option<OutputForm>) -> Option<Self> {
        let opened = as_container(ty);
        leaf(ty, opened.is_none()).or_else(|| {
            let (container, parts) = opened?;
            let parts = parts.into_iter().map(|part| Self::opened(part, leaf)).collect::<Option<_>>()?;
            Some(Self::Container { container, ty: ty.clone(), parts })
        })
    }

    /// The form of a callback's result, whose unnameable parts become stand-ins.
    pub fn with_opaque_parts(ty: &Type, scope: &TypeScope) -> Option<Self> {
        Self::opened(ty, &mut |part, is_last| match scope.can_name(part) {
            true => Some(Self::Plain(part.clone())),
            false => is_last.then(|| Self::Opaque(part.clone())),
        })
    }

    fn of(ty: &Type, concrete: &mut ReplaceImplTrait<'_>, chosen: Option<&Type>) -> Self {
        let form = Self::opened(ty, &mut |part, is_last| {
            let is_nameable = concrete.scope.can_name(part);
            Some(match peel(part) {
                Type::Never(_) => Self::Never,
                impl_trait if has_impl_trait(part) => {
                    if !is_last {
                        return None;
                    }
                    let mut replaced = chosen.unwrap_or(part).clone();
                    concrete.visit_type_mut(&mut replaced);
                    let can_join = matches!(impl_trait, Type::ImplTrait(impl_trait) if guess::fits_either(impl_trait))
                        && is_nameable
                        && chosen.is_none();
                    Self::Impl { concrete: Box::new(Self::of(&replaced, concrete, None)), can_join }
                }
                _ if is_nameable && guess::is_surely_covariant(part) => Self::Plain(part.clone()),
                _ if is_nameable && guess::result_sides(part).is_some() && !has_part_to_convert(part) => {
                    Self::MaybeInvariant(part.clone())
                }
                _ if !is_last && !may_not_be_result(part, concrete.scope) => return None,
                _ if !is_nameable => Self::Opaque(part.clone()),
                _ => match boxed_items(part) {
                    Some(item) => Self::Items { ty: part.clone(), item: item.clone() },
                    None => Self::MaybeInvariant(part.clone()),
                },
            })
        });
        form.unwrap_or_else(|| Self::Opaque(ty.clone()))
    }

    fn rebuilt(&self, leaf: &dyn Fn(&Self) -> Option<Type>) -> Type {
        leaf(self).unwrap_or_else(|| match self {
            Self::Plain(ty) | Self::MaybeInvariant(ty) | Self::Items { ty, .. } | Self::Opaque(ty) => ty.clone(),
            Self::Never | Self::Unanswerable => inferred(),
            Self::Impl { concrete, .. } => concrete.rebuilt(leaf),
            Self::Container { ty, parts, .. } => with_arguments(ty, parts.iter().map(|part| part.rebuilt(leaf))),
        })
    }

    /// The type that stubs give.
    pub fn named(&self, scope: &TypeScope) -> Type {
        self.rebuilt(&|form| match form {
            Self::Opaque(_) => Some(scope.opaque()),
            Self::Never => Some(scope.runtime_type(quote::quote!(Never))),
            Self::Unanswerable => Some(scope.runtime_type(quote::quote!(NotOverridable))),
            _ => None,
        })
    }

    /// The type that a stub's value is turned into.
    pub fn actual(&self) -> Type {
        self.rebuilt(&|_| None)
    }

    /// As [`actual`](Self::actual), with each `impl Trait` left to inference.
    pub fn joined(&self) -> Type {
        self.rebuilt(&|form| matches!(form, Self::Impl { .. }).then(inferred))
    }

    pub fn leaves(&self) -> Vec<&Self> {
        match self {
            Self::Container { parts, .. } => parts.iter().flat_map(Self::leaves).collect(),
            Self::Impl { concrete, .. } => std::iter::once(self).chain(concrete.leaves()).collect(),
            leaf => vec![leaf],
        }
    }

    pub fn opaque_parts(&self) -> impl Iterator<Item = &Type> {
        self.leaves().into_iter().filter_map(|leaf| if let Self::Opaque(ty) = leaf { Some(ty) } else { None })
    }

    pub fn has_impl(&self) -> bool {
        self.leaves().iter().any(|leaf| matches!(leaf, Self::Impl { .. }))
    }

    /// Whether a stub's value and an original's can be made one type.
    pub fn can_join(&self) -> bool {
        !self.leaves().iter().any(|leaf| matches!(leaf, Self::Impl { can_join: false, .. } | Self::Unanswerable))
    }

    /// Whether the test can name the result as it is.
    pub fn is_transparent(&self) -> bool {
        !self
            .leaves()
            .iter()
            .any(|leaf| matches!(leaf, Self::Impl { .. } | Self::Opaque(_) | Self::Never | Self::Unanswerable))
    }
}

impl Output {
    /// `chosen` is the type that the user named for `impl Trait`.
    pub fn new(ty: Type, scope: &TypeScope, chosen: Option<&Type>, source: ResultSource) -> Self {
        let mut concrete =
            ReplaceImplTrait { scope, is_portable: matches!(source, ResultSource::Spied { .. }), guessed: Vec::new() };
        let mut form = OutputForm::of(&ty, &mut concrete, chosen);
        let is_answerable = match source {
            ResultSource::Stubs => true,
            ResultSource::Spied { is_async: true } => !form.has_impl(),
            ResultSource::Provided | ResultSource::Spied { .. } => form.can_join(),
        };
        if !is_answerable {
            form = OutputForm::Unanswerable;
            concrete.guessed.clear();
        }
        let loan = loan_in(&ty).filter(|_| form.is_transparent());
        Self { ty, form, loan, guessed: concrete.guessed, conversions: Vec::new() }
    }
}

/// The type reached through first type arguments, which is the `T` of `Option<T>` and of any alias of `Result`.
pub fn first_inside(ty: &Type) -> impl Iterator<Item = &Type> {
    std::iter::successors(Some(peel(ty)), |ty| type_arguments(path_of(ty)?).first().map(|inner| peel(inner)))
}

fn loan_in(ty: &Type) -> Option<Loan> {
    let found = first_inside(ty).last()?;
    let Type::Reference(reference) = found else { return None };
    let is_mutable = reference.mutability.is_some();
    let is_sound = !is_mutable || lifetimes::free(&reference.elem).is_empty();
    (reference.lifetime == Some(Borrows::this()) && is_sound).then(|| Loan {
        reference: found.clone(),
        target: peel(&reference.elem).clone(),
        is_mutable,
    })
}
