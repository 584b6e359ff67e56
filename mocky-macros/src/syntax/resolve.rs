//! Replacing `Self` and associated types with what they stand for.

use proc_macro2::Ident;
use quote::quote;
use syn::visit_mut::{self, VisitMut};
use syn::{Expr, Path, Type, TypeParamBound};

use super::generics::FlatGenerics;
use super::substitution::Substitution;
use super::types::{is_self, last_name, parsed, peel};

/// An associated type and what it is in the impl.
#[derive(Clone)]
pub struct AssociatedType {
    pub name: Ident,
    /// Those of a generic associated type, which `value` may use.
    pub generics: FlatGenerics,
    pub value: Type,
}

/// Rewrites types so that they mean the same outside the impl.
///
/// ```text
/// Result<Self, Self::Error>
/// // in `impl Store for Db { type Error = io::Error; }` becomes
/// Result<Db, io::Error>
/// ```
pub struct ResolveSelf<'a> {
    /// What bare `Self` becomes, if anything.
    pub self_type: Option<&'a Type>,
    pub associated: &'a [AssociatedType],
}

/// The name and arguments of `Self::Name` or `<Self as Trait>::Name`.
pub fn associated_path(ty: &Type) -> Option<&Path> {
    let Type::Path(path) = ty else { return None };
    let is_associated = match &path.qself {
        Some(qself) => is_self(&qself.ty),
        None => path.path.segments.len() == 2 && path.path.segments[0].ident == "Self",
    };
    is_associated.then_some(&path.path)
}

/// The type in a form that means the same wherever it is put.
///
/// Behind a reference, `dyn A + B` needs parentheses, and its lifetime no longer defaults to `'static`.
pub fn self_contained(ty: &Type) -> Type {
    let Type::TraitObject(object) = peel(ty) else { return peel(ty).clone() };
    match object.bounds.iter().any(|bound| matches!(bound, TypeParamBound::Lifetime(_))) {
        true => parsed(quote!((#object))),
        false => parsed(quote!((#object + 'static))),
    }
}

impl VisitMut for ResolveSelf<'_> {
    fn visit_type_mut(&mut self, ty: &mut Type) {
        if let Some(path) = associated_path(ty) {
            let name = last_name(path);
            if let Some(at) = self.associated.iter().position(|associated| associated.name == name) {
                let AssociatedType { generics, value, .. } = &self.associated[at];
                let mut value = value.clone();
                Substitution::new(generics, path).visit_type_mut(&mut value);
                // Leaving out the one just replaced ends any cycle.
                let others = [&self.associated[..at], &self.associated[at + 1..]].concat();
                ResolveSelf { self_type: self.self_type, associated: &others }.visit_type_mut(&mut value);
                *ty = self_contained(&value);
                return;
            }
        }
        match (self.self_type, &*ty) {
            (Some(self_type), _) if is_self(ty) => *ty = self_type.clone(),
            // A fragment's invisible parentheses do not survive printing, and only a trait object needs them.
            (_, Type::Group(group)) if !matches!(peel(&group.elem), Type::TraitObject(_) | Type::ImplTrait(_)) => {
                *ty = (*group.elem).clone();
                self.visit_type_mut(ty);
            }
            _ => visit_mut::visit_type_mut(self, ty),
        }
    }

    fn visit_pat_mut(&mut self, _: &mut syn::Pat) {}

    /// An array length may be one of the type's constants.
    fn visit_expr_mut(&mut self, expr: &mut Expr) {
        let Expr::Path(path) = expr else { return };
        if let (Some(self_type), None, [first, constant]) =
            (self.self_type, &path.qself, &*path.path.segments.iter().collect::<Vec<_>>())
            && first.ident == "Self"
            && let Ok(resolved) = syn::parse2(quote!(<#self_type>::#constant))
        {
            *path = resolved;
        }
    }
}
