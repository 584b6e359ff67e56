//! Replacing `Self`, associated types and generic parameters with what they stand for.

use proc_macro2::Ident;
use syn::visit_mut::{self, VisitMut};
use syn::{Expr, GenericArgument, GenericParam, Lifetime, Path, Signature, Type, WherePredicate};

use super::bounds::{Flat, name_of, traits};
use super::lists::{Each, Eager, Listed};
use super::rewrite::{Types, inner_types};
use super::types::{generic_arguments, ident_of, last_name, parsed, peel};

/// An associated type and what it is in the impl.
#[derive(Clone)]
pub struct Associated {
    pub name: Ident,
    /// Those of a generic associated type, which `value` may use.
    pub generics: Flat,
    pub value: Type,
}

/// Rewrites types so that they mean the same outside the impl.
pub struct Outside<'a> {
    /// What bare `Self` becomes, if anything.
    pub self_type: Option<&'a Type>,
    pub associated: &'a [Associated],
}

/// The name and arguments of `Self::Name` or `<Self as Trait>::Name`.
pub fn associated_path(ty: &Type) -> Option<&Path> {
    let Type::Path(path) = ty else { return None };
    let is_associated = match &path.qself {
        Some(qself) => super::types::is_self(&qself.ty),
        None => path.path.segments.len() == 2 && path.path.segments[0].ident == "Self",
    };
    is_associated.then_some(&path.path)
}

impl Outside<'_> {
    pub fn ty(&self, ty: &mut Type) {
        if let Some(path) = associated_path(ty) {
            let name = last_name(path);
            if let Some(at) = self.associated.iter().position(|associated| associated.name == name) {
                let Associated { generics, value, .. } = &self.associated[at];
                let mut value = value.clone();
                Arguments::new(generics, path).visit_type_mut(&mut value);
                // Leaving out the one just replaced ends any cycle.
                let mut others = self.associated.to_vec();
                others.remove(at);
                Outside { self_type: self.self_type, associated: &others }.ty(&mut value);
                *ty = value;
                return;
            }
        }
        match (self.self_type, &*ty) {
            (Some(self_type), _) if super::types::is_self(ty) => *ty = self_type.clone(),
            // A fragment's invisible parentheses do not survive printing, and only a trait object needs them.
            (_, Type::Group(group)) if !matches!(peel(&group.elem), Type::TraitObject(_) | Type::ImplTrait(_)) => {
                *ty = (*group.elem).clone();
                self.ty(ty);
            }
            _ => inner_types(ty, &mut |inner| self.ty(inner)),
        }
        if let Type::Array(array) = ty {
            self.length(&mut array.len);
        }
    }

    pub fn path(&self, path: &mut Path) {
        Types(&mut |ty| self.ty(ty)).visit_path_mut(path);
    }

    pub fn predicates(&self, predicates: &mut [WherePredicate]) {
        for predicate in predicates {
            Types(&mut |ty| self.ty(ty)).visit_where_predicate_mut(predicate);
        }
    }

    pub fn signature(&self, signature: &mut Signature) {
        Types(&mut |ty| self.ty(ty)).visit_signature_mut(signature);
    }

    /// An array length may be one of the type's constants.
    fn length(&self, expr: &mut Expr) {
        let Expr::Path(path) = expr else { return };
        if let (Some(self_type), None, [first, constant]) =
            (self.self_type, &path.qself, &*path.path.segments.each().listed())
            && first.ident == "Self"
            && let Ok(outside) = syn::parse2(quote!(<#self_type>::#constant))
        {
            *path = outside;
        }
    }
}

/// Replaces an item's generic parameters with arguments.
pub struct Arguments<'g> {
    generics: &'g Flat,
    pairs: Vec<(&'g GenericParam, GenericArgument)>,
}

impl<'g> Arguments<'g> {
    /// With the arguments written at the end of `path`, and defaults for the rest.
    pub fn new(generics: &'g Flat, path: &Path) -> Self {
        let mut lifetimes =
            generic_arguments(path).filter(|argument| matches!(argument, GenericArgument::Lifetime(_))).into_iter();
        let mut others = generic_arguments(path)
            .filter(|argument| matches!(argument, GenericArgument::Type(_) | GenericArgument::Const(_)))
            .into_iter();
        let argument_for = |parameter: &'g GenericParam| {
            let argument = match parameter {
                GenericParam::Lifetime(_) => lifetimes.next().cloned(),
                GenericParam::Type(own) => {
                    others.next().cloned().or_else(|| own.default.clone().map(|(_, ty)| GenericArgument::Type(ty)))
                }
                GenericParam::Const(own) => others
                    .next()
                    .cloned()
                    .or_else(|| own.default.clone().map(|(_, value)| GenericArgument::Const(value))),
            };
            argument.map(|argument| (parameter, argument))
        };
        Self { generics, pairs: generics.parameters.each().filter_map(argument_for) }
    }

    pub fn from_pairs(generics: &'g Flat, pairs: Vec<(&'g GenericParam, GenericArgument)>) -> Self {
        Self { generics, pairs }
    }

    pub fn is_complete(&self) -> bool {
        self.pairs.len() == self.generics.parameters.len()
    }

    fn find(&self, name: &Ident, is_lifetime: bool) -> Option<&GenericArgument> {
        let is_it = |parameter: &GenericParam| {
            name_of(parameter) == name && super::bounds::is_lifetime(parameter) == is_lifetime
        };
        self.pairs.iter().find(|(parameter, _)| is_it(parameter)).map(|(_, argument)| argument)
    }

    /// `T` or `T::Rest`, with `T` replaced.
    fn path(&self, path: &Path) -> Option<proc_macro2::TokenStream> {
        let first = path.segments.first().filter(|_| path.leading_colon.is_none())?;
        let argument = self.find(&first.ident, false)?;
        let rest = path.segments.each().listed().split_off(1);
        let bounds = self.generics.bounds_on(&first.ident);
        let bound = traits(&bounds).find(|bound| !super::bounds::is_marker(bound)).map(|bound| &bound.path);
        let is_parameter_like = matches!(argument, GenericArgument::Type(ty) if ident_of(ty).is_some());
        Some(match (rest.is_empty(), bound) {
            (true, _) => quote!(#argument),
            (false, Some(bound)) if !is_parameter_like || traits(&bounds).len() == 1 && bound.get_ident().is_some() => {
                quote!(<#argument as #bound>#(::#rest)*)
            }
            (false, _) if is_parameter_like => quote!(#argument #(::#rest)*),
            (false, _) => quote!(<#argument>#(::#rest)*),
        })
    }
}

impl VisitMut for Arguments<'_> {
    fn visit_type_mut(&mut self, ty: &mut Type) {
        visit_mut::visit_type_mut(self, ty);
        if let Type::Path(syn::TypePath { qself: None, path, .. }) = ty
            && let Some(replaced) = self.path(path)
        {
            *ty = parsed(replaced);
        }
    }

    fn visit_expr_mut(&mut self, expr: &mut Expr) {
        visit_mut::visit_expr_mut(self, expr);
        if let Expr::Path(syn::ExprPath { qself: None, path, .. }) = expr
            && let Some(Ok(replaced)) = self.path(path).map(syn::parse2)
        {
            *expr = replaced;
        }
    }

    fn visit_lifetime_mut(&mut self, lifetime: &mut Lifetime) {
        if let Some(GenericArgument::Lifetime(argument)) = self.find(&lifetime.ident, true) {
            *lifetime = argument.clone();
        }
    }
}
