//! Taking types apart.

use proc_macro2::{Ident, TokenStream};
use syn::{GenericArgument, Path, PathArguments, Type};

use super::names::aliased_name;

/// What [`last_name`] gives for one of our aliases of a trait object.
pub const OBJECT_ALIAS: &str = "TraitObject";

/// Without parentheses, or the invisible ones around a `macro_rules!` fragment.
pub fn peel(mut ty: &Type) -> &Type {
    loop {
        ty = match ty {
            Type::Group(group) => &group.elem,
            Type::Paren(paren) => &paren.elem,
            _ => return ty,
        };
    }
}

/// The type that `path` names.
pub fn type_at(path: Path) -> Type {
    Type::Path(syn::TypePath { attrs: Vec::new(), qself: None, path })
}

/// The path of a type that has no `<T as Trait>::` in front.
pub fn path_of(ty: &Type) -> Option<&Path> {
    match peel(ty) {
        Type::Path(path) if path.qself.is_none() => Some(&path.path),
        _ => None,
    }
}

pub fn ident_of(ty: &Type) -> Option<&Ident> {
    path_of(ty)?.get_ident()
}

/// Whether this is `dyn Trait`, or our alias of one.
pub fn is_trait_object(ty: &Type) -> bool {
    matches!(peel(ty), Type::TraitObject(_)) || path_of(ty).is_some_and(|path| last_name(path) == OBJECT_ALIAS)
}

pub fn is_self(ty: &Type) -> bool {
    ident_of(ty).is_some_and(|ident| ident == "Self")
}

/// The last name in a path; for one of our aliases, that of the type it stands for.
pub fn last_name(path: &Path) -> String {
    let name = path.segments.last().map(|segment| segment.ident.to_string()).unwrap_or_default();
    aliased_name(&name).unwrap_or(name)
}

pub fn generic_arguments(path: &Path) -> impl Iterator<Item = &GenericArgument> {
    let arguments = match path.segments.last().map(|segment| &segment.arguments) {
        Some(PathArguments::AngleBracketed(angled)) => Some(&angled.args),
        _ => None,
    };
    arguments.into_iter().flatten()
}

pub fn type_arguments(path: &Path) -> Vec<&Type> {
    generic_arguments(path)
        .filter_map(|argument| if let GenericArgument::Type(ty) = argument { Some(ty) } else { None })
        .collect()
}

/// `X` of a bound such as `Iterator<Item = X>`.
pub fn binding<'p>(path: &'p Path, name: &str) -> Option<&'p Type> {
    generic_arguments(path).find_map(|argument| match argument {
        GenericArgument::AssocType(binding) if binding.ident == name => Some(&binding.ty),
        _ => None,
    })
}

/// The same path or tuple type around other type arguments.
pub fn with_arguments(ty: &Type, replacements: impl IntoIterator<Item = Type>) -> Type {
    let mut ty = peel(ty).clone();
    let mut replacements = replacements.into_iter();
    let mut replace = |slot: &mut Type| *slot = replacements.next().unwrap_or_else(|| slot.clone());
    match &mut ty {
        Type::Tuple(tuple) => tuple.elems.iter_mut().for_each(replace),
        Type::Array(array) => replace(&mut array.elem),
        Type::Path(path) => {
            if let Some(PathArguments::AngleBracketed(angled)) =
                path.path.segments.last_mut().map(|segment| &mut segment.arguments)
            {
                for argument in &mut angled.args {
                    if let GenericArgument::Type(slot) = argument {
                        replace(slot);
                    }
                }
            }
        }
        _ => {}
    }
    ty
}

/// A type from tokens that we wrote. Should they not parse, the compiler gets to say why.
pub fn parsed(tokens: TokenStream) -> Type {
    syn::parse2(tokens.clone()).unwrap_or(Type::Verbatim(tokens))
}

pub fn without_arguments(path: &Path) -> Path {
    let mut path = path.clone();
    path.segments.iter_mut().for_each(|segment| segment.arguments = PathArguments::None);
    path
}

/// The path with these generic arguments on its last segment.
pub fn with_generic_arguments(path: &Path, arguments: impl IntoIterator<Item = GenericArgument>) -> Path {
    let mut path = path.clone();
    let args = syn::punctuated::Punctuated::from_iter(arguments);
    if let Some(last) = path.segments.last_mut() {
        last.arguments = match args.is_empty() {
            true => PathArguments::None,
            false => PathArguments::AngleBracketed(syn::AngleBracketedGenericArguments {
                colon2_token: None,
                lt_token: Default::default(),
                args,
                gt_token: Default::default(),
            }),
        };
    }
    path
}

pub fn has_segment(path: &Path, name: &str) -> bool {
    path.segments.iter().any(|segment| segment.ident == name)
}

pub fn is_unit(ty: &Type) -> bool {
    matches!(peel(ty), Type::Tuple(tuple) if tuple.elems.is_empty())
}
