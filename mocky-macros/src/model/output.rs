//! How a result gets from a stub's type to the signature's.

use proc_macro2::Ident;
use syn::visit_mut::VisitMut;
use syn::{Type, TypeImplTrait};

use super::borrows::Borrows;
use super::opaque_result::{Concrete, boxed_items, can_join};
use super::vocabulary::Vocabulary;
use crate::syntax::known::{from_std, result_sides, surely_shortens};
use crate::syntax::lifetimes;
use crate::syntax::search::{has_impl_trait, mentions};
use crate::syntax::types::{last_name, path_of, peel, type_arguments, with_arguments};

/// A result type, opened up as far as its parts need different treatment.
#[derive(Clone)]
pub enum Shape {
    /// A stub's value is the result, or coerces to it.
    Plain(Type),
    /// It has lifetimes, and only a probe can tell whether they can be shortened.
    Doubtful(Type),
    /// A boxed iterator whose items borrow.
    Items {
        ty: Type,
        item: Type,
    },
    Never,
    /// An original's `impl Trait` that no stub's type can be joined with.
    Unanswerable,
    /// Stubs give an `Opaque`.
    Concealed(Type),
    /// `impl Trait`, as the type that stubs give for it.
    Impl {
        concrete: Box<Shape>,
        can_join: bool,
    },
    Wrapped {
        wrapper: Wrapper,
        ty: Type,
        parts: Vec<Shape>,
    },
}

#[derive(Clone, Copy)]
pub enum Wrapper {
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
    pub shape: Shape,
    pub loan: Option<Loan>,
    /// `impl Trait` of traits for which a box is only a guess.
    pub guessed: Vec<TypeImplTrait>,
    /// The `From` bounds of the parameters that are concealed.
    pub conversions: Vec<(Ident, Type)>,
}

/// Where a result can come from.
#[derive(Clone, Copy)]
pub enum Source {
    Stubs,
    Provided,
    Spied { is_async: bool },
}

fn inferred() -> Type {
    Type::Infer(syn::TypeInfer { attrs: Vec::new(), underscore_token: Default::default() })
}

fn unwrap(ty: &Type) -> Option<(Wrapper, Vec<&Type>)> {
    if let Type::Tuple(tuple) = peel(ty) {
        return Some((Wrapper::Tuple, tuple.elems.iter().collect()));
    }
    if let Some(sides) = result_sides(ty) {
        return Some((Wrapper::Result, sides));
    }
    let (name, parts) = from_std(ty)?;
    let is_sized = parts.iter().all(|part| !matches!(peel(part), Type::TraitObject(_) | Type::Slice(_)));
    let wrapper = match name.as_str() {
        "Option" => Wrapper::Option,
        "Vec" => Wrapper::Vec,
        "Poll" => Wrapper::Poll,
        "Box" if is_sized => Wrapper::Box,
        _ => return None,
    };
    Some((wrapper, parts))
}

/// Whether this is a `..Result<X>` whose `X` looks like a setting rather than the value, so it may be no `Result` of it.
fn is_doubtful_alias(ty: &Type, vocabulary: &Vocabulary) -> bool {
    let of_impl: Vec<_> =
        vocabulary.erased.iter().filter(|name| !vocabulary.per_call.contains(name)).cloned().collect();
    let is_projection =
        |path: &syn::Path| path.segments.len() > 1 && vocabulary.per_call.contains(&path.segments[0].ident);
    let is_setting = |side: &&Type| mentions(side, &of_impl) || path_of(side).is_some_and(is_projection);
    path_of(ty).is_some_and(|path| last_name(path) != "Result")
        && result_sides(ty).is_some_and(|sides| sides.iter().any(is_setting))
}

impl Shape {
    /// Opens wrappers until `leaf` takes a part.
    pub fn opened(ty: &Type, leaf: &mut dyn FnMut(&Type, bool) -> Option<Shape>) -> Option<Self> {
        let opened = unwrap(ty);
        leaf(ty, opened.is_none()).or_else(|| {
            let (wrapper, parts) = opened?;
            let parts = parts.into_iter().map(|part| Self::opened(part, leaf)).collect::<Option<_>>()?;
            Some(Self::Wrapped { wrapper, ty: ty.clone(), parts })
        })
    }

    /// The shape of a callback's result, whose unnameable parts become stand-ins.
    pub fn concealing(ty: &Type, vocabulary: &Vocabulary) -> Option<Self> {
        Self::opened(ty, &mut |part, is_last| match vocabulary.can_name(part) {
            true => Some(Self::Plain(part.clone())),
            false => is_last.then(|| Self::Concealed(part.clone())),
        })
    }

    fn of(ty: &Type, concrete: &mut Concrete<'_>, chosen: Option<&Type>) -> Self {
        let shape = Self::opened(ty, &mut |part, is_last| {
            let is_nameable = concrete.vocabulary.can_name(part);
            Some(match peel(part) {
                Type::Never(_) => Self::Never,
                opaque if has_impl_trait(part) => {
                    if !is_last {
                        return None;
                    }
                    let mut replaced = chosen.unwrap_or(part).clone();
                    concrete.visit_type_mut(&mut replaced);
                    let can_join = matches!(opaque, Type::ImplTrait(opaque) if can_join(opaque))
                        && is_nameable
                        && chosen.is_none();
                    Self::Impl { concrete: Box::new(Self::of(&replaced, concrete, None)), can_join }
                }
                _ if is_nameable && surely_shortens(part) => Self::Plain(part.clone()),
                _ if !is_last && !is_doubtful_alias(part, concrete.vocabulary) => return None,
                _ if !is_nameable => Self::Concealed(part.clone()),
                _ => match boxed_items(part) {
                    Some(item) => Self::Items { ty: part.clone(), item: item.clone() },
                    None => Self::Doubtful(part.clone()),
                },
            })
        });
        shape.unwrap_or_else(|| Self::Concealed(ty.clone()))
    }

    fn rebuilt(&self, leaf: &dyn Fn(&Self) -> Option<Type>) -> Type {
        leaf(self).unwrap_or_else(|| match self {
            Self::Plain(ty) | Self::Doubtful(ty) | Self::Items { ty, .. } | Self::Concealed(ty) => ty.clone(),
            Self::Never | Self::Unanswerable => inferred(),
            Self::Impl { concrete, .. } => concrete.rebuilt(leaf),
            Self::Wrapped { ty, parts, .. } => with_arguments(ty, parts.iter().map(|part| part.rebuilt(leaf))),
        })
    }

    /// The type that stubs give.
    pub fn named(&self, vocabulary: &Vocabulary) -> Type {
        self.rebuilt(&|shape| match shape {
            Self::Concealed(_) => Some(vocabulary.opaque()),
            Self::Never => Some(vocabulary.runtime_type(quote::quote!(Never))),
            Self::Unanswerable => Some(vocabulary.runtime_type(quote::quote!(NotOverridable))),
            _ => None,
        })
    }

    /// The type that a stub's value is turned into.
    pub fn actual(&self) -> Type {
        self.rebuilt(&|_| None)
    }

    /// As [`actual`](Self::actual), with each `impl Trait` left to inference.
    pub fn joined(&self) -> Type {
        self.rebuilt(&|shape| matches!(shape, Self::Impl { .. }).then(inferred))
    }

    pub fn leaves(&self) -> Vec<&Self> {
        match self {
            Self::Wrapped { parts, .. } => parts.iter().flat_map(Self::leaves).collect(),
            Self::Impl { concrete, .. } => std::iter::once(self).chain(concrete.leaves()).collect(),
            leaf => vec![leaf],
        }
    }

    pub fn concealed(&self) -> impl Iterator<Item = &Type> {
        self.leaves().into_iter().filter_map(|leaf| if let Self::Concealed(ty) = leaf { Some(ty) } else { None })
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
            .any(|leaf| matches!(leaf, Self::Impl { .. } | Self::Concealed(_) | Self::Never | Self::Unanswerable))
    }
}

impl Output {
    /// `chosen` is the type that the user named for `impl Trait`.
    pub fn new(ty: Type, vocabulary: &Vocabulary, chosen: Option<&Type>, source: Source) -> Self {
        let mut concrete =
            Concrete { vocabulary, is_portable: matches!(source, Source::Spied { .. }), guessed: Vec::new() };
        let mut shape = Shape::of(&ty, &mut concrete, chosen);
        let is_answerable = match source {
            Source::Stubs => true,
            Source::Spied { is_async: true } => !shape.has_impl(),
            Source::Provided | Source::Spied { .. } => shape.can_join(),
        };
        if !is_answerable {
            shape = Shape::Unanswerable;
            concrete.guessed.clear();
        }
        let loan = loan_in(&ty).filter(|_| shape.is_transparent());
        Self { ty, shape, loan, guessed: concrete.guessed, conversions: Vec::new() }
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
