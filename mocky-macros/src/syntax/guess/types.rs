//! What a type is taken to be, from its name.

use proc_macro2::Ident;
use syn::{GenericArgument, Lifetime, Path, Type, TypeParamBound};

use super::names::spelling;
use crate::syntax::lifetimes;
use crate::syntax::search::any_part;
use crate::syntax::types::{generic_arguments, has_segment, is_unit, last_name, path_of, peel, type_arguments};

/// Those that the runtime packs into a word.
const SCALARS: [&str; 14] =
    ["bool", "char", "f32", "f64", "i8", "i16", "i32", "i64", "isize", "u8", "u16", "u32", "u64", "usize"];

/// One of std's generic types, whose arguments other guesses look into.
#[derive(Clone, Copy, PartialEq)]
pub enum StdGeneric {
    Option,
    Result,
    Vec,
    Box,
    Poll,
    Pin,
    Arc,
    Rc,
}

/// Which of those the type is spelled as, and its arguments.
pub fn std_generic(ty: &Type) -> Option<(StdGeneric, Vec<&Type>)> {
    let name = std_name(ty)?;
    let arguments = type_arguments(path_of(ty)?);
    let kind = match (name.as_str(), arguments.len()) {
        ("Option", 1) => StdGeneric::Option,
        ("Result", 2) => StdGeneric::Result,
        ("Vec", 1) => StdGeneric::Vec,
        ("Box", 1) => StdGeneric::Box,
        ("Poll", 1) => StdGeneric::Poll,
        ("Pin", 1) => StdGeneric::Pin,
        ("Arc", 1) => StdGeneric::Arc,
        ("Rc", 1) => StdGeneric::Rc,
        _ => return None,
    };
    (generic_arguments(path_of(ty)?).count() == arguments.len()).then_some((kind, arguments))
}

/// The name of a type that is spelled as one of std's would be: bare, or by a path from there.
fn std_name(ty: &Type) -> Option<String> {
    let path = path_of(ty).filter(|path| path.segments.len() == 1 || is_rooted_in_std(path))?;
    Some(path.segments.last()?.ident.to_string())
}

/// As [`std_name`], for a type with no arguments.
fn plain_std_name(ty: &Type) -> Option<String> {
    std_name(ty).filter(|_| path_of(ty).is_some_and(|path| generic_arguments(path).next().is_none()))
}

/// Whether the path starts at `std`, `core` or `alloc`, or goes through the runtime's re-exports of them.
pub fn is_rooted_in_std(path: &Path) -> bool {
    path.segments.len() > 1
        && (path.segments.first().is_some_and(|root| ["std", "core", "alloc"].iter().any(|name| root.ident == name))
            || has_segment(path, "__private"))
}

/// The `T` of a std container such as `Box<T>`.
pub fn inside<'t>(ty: &'t Type, container: &str) -> Option<&'t Type> {
    std_generic(ty).filter(|_| std_name(ty).is_some_and(|name| name == container))?.1.first().copied()
}

/// Whether the type is std's `wanted`, which takes no arguments.
pub fn is_named(ty: &Type, wanted: &str) -> bool {
    plain_std_name(ty).is_some_and(|name| name == wanted)
}

/// The name of the runtime's function for this type, if it is a scalar or text.
pub fn scalar_name(ty: &Type) -> Option<String> {
    if is_unit(ty) {
        return Some("unit".to_owned());
    }
    let name = plain_std_name(ty)?;
    match name.as_str() {
        "str" | "String" => Some("str".to_owned()),
        name => SCALARS.contains(&name).then(|| name.to_owned()),
    }
}

/// The `Ok` type and, where it is spelled out, the `Err` type of a `Result` or of what is named like an alias of one.
pub fn result_sides(ty: &Type) -> Option<Vec<&Type>> {
    let path = path_of(ty)?;
    let name = spelling(path);
    let sides = type_arguments(path);
    // The error of a `LockResult` holds the value too.
    let fits = (name.ends_with("Result") && !name.ends_with("LockResult") && sides.len() == 1)
        || (name == "Result" && sides.len() == 2);
    (fits && generic_arguments(path).count() == sides.len()).then_some(sides)
}

/// The types directly inside one that adds no lifetime, bound or invariance of its own.
fn transparent_parts(ty: &Type) -> Option<Vec<&Type>> {
    match peel(ty) {
        Type::Slice(slice) => Some(vec![&slice.elem]),
        Type::Array(array) => Some(vec![&array.elem]),
        Type::Tuple(tuple) if tuple.elems.len() <= 12 => Some(tuple.elems.iter().collect()),
        _ if scalar_name(ty).is_some() => Some(Vec::new()),
        _ => std_generic(ty)
            .filter(|(kind, _)| matches!(kind, StdGeneric::Option | StdGeneric::Vec | StdGeneric::Result))
            .map(|(_, parts)| parts),
    }
}

/// Owned data that is surely `Clone + Debug + Send + Sync + 'static`, or a slice of it.
pub fn is_plain_data(ty: &Type) -> bool {
    let has_literal_length = match peel(ty) {
        Type::Array(array) => matches!(array.len, syn::Expr::Lit(_)),
        _ => true,
    };
    has_literal_length && transparent_parts(ty).is_some_and(|parts| parts.into_iter().all(is_plain_data))
}

/// Plain data that the runtime records with no help from generated code, and that has a default if it is sized.
pub fn is_built_in(ty: &Type) -> bool {
    !matches!(peel(ty), Type::Array(_))
        && (is_unit(ty) || !matches!(peel(ty), Type::Tuple(_)))
        && !matches!(std_generic(ty), Some((StdGeneric::Result, _)))
        && is_plain_data(ty)
}

/// Whether every lifetime in the type is spelled out. An unknown `Token` may be a `Token<'_>`.
///
/// `parameters` are generic ones, which cannot hide any.
pub fn hides_no_lifetime(ty: &Type, parameters: &[Ident]) -> bool {
    let all = |parts: Vec<&Type>| parts.into_iter().all(|part| hides_no_lifetime(part, parameters));
    if let Some(parts) = transparent_parts(ty) {
        return all(parts);
    }
    match peel(ty) {
        Type::Reference(reference) => all(vec![&reference.elem]),
        Type::Ptr(pointer) => all(vec![&pointer.elem]),
        Type::FnPtr(_) | Type::Never(_) => true,
        // The macros' own `<Alias<'static, T> as Future>::Output`.
        Type::Path(syn::TypePath { qself: Some(alias), path, .. }) if has_segment(path, "__private") => {
            boxed_future_alias(&alias.ty).is_some_and(|alias| alias.output.is_some_and(|output| all(vec![output])))
        }
        Type::Path(path) if path.qself.is_none() => {
            let path = &path.path;
            let spells_lifetimes =
                generic_arguments(path).any(|argument| matches!(argument, syn::GenericArgument::Lifetime(_)));
            let is_known = path.segments.first().is_some_and(|first| parameters.contains(&first.ident))
                || has_segment(path, "__private");
            (spells_lifetimes || is_known) && all(type_arguments(path))
        }
        _ => false,
    }
}

/// Whether the `'static` form of the type surely coerces to it.
pub fn is_surely_covariant(ty: &Type) -> bool {
    let is_simple_object = |ty: &Type| match peel(ty) {
        Type::TraitObject(object) => object.bounds.iter().all(|bound| match bound {
            TypeParamBound::Trait(bound) => lifetimes::in_path(&bound.path).is_empty(),
            _ => true,
        }),
        _ => false,
    };
    match peel(ty) {
        Type::Reference(reference) if is_simple_object(&reference.elem) => true,
        _ => inside(ty, "Box").is_some_and(is_simple_object) || is_covariant(ty),
    }
}

/// Whether the type is made of shared references and of containers that are known to be covariant.
fn is_covariant(ty: &Type) -> bool {
    match peel(ty) {
        _ if lifetimes::free(ty).is_empty() => true,
        Type::Reference(reference) if reference.mutability.is_none() => is_covariant(&reference.elem),
        Type::Reference(reference) => {
            lifetimes::free(&reference.elem).is_empty() && !matches!(peel(&reference.elem), Type::TraitObject(_))
        }
        _ => transparent_parts(ty).is_some_and(|parts| parts.into_iter().all(is_covariant)),
    }
}

/// Whether the type is named `Path`, `OsStr` or `CStr`, and so is taken for std's.
pub fn is_std_unsized(ty: &Type) -> bool {
    path_of(ty).is_some_and(|path| {
        matches!(last_name(path).as_str(), "Path" | "OsStr" | "CStr") && type_arguments(path).is_empty()
    })
}

/// Whether the type is named as `Path`, `OsStr` and other crates' relatives of those are.
pub fn is_likely_unsized(ty: &Type) -> bool {
    path_of(ty).is_some_and(|path| {
        ["Path", "Str"].iter().any(|suffix| spelling(path).ends_with(suffix))
            && generic_arguments(path).next().is_none()
    })
}

/// Whether this is a `..Result<T>` under another name than `Result`, whose error may hold the `T` too.
pub fn is_result_alias(ty: &Type) -> bool {
    path_of(ty).is_some_and(|path| last_name(path) != "Result") && result_sides(ty).is_some()
}

/// The `T` of any type named `Cow<T>`.
pub fn cow_target(ty: &Type) -> Option<&Type> {
    let path = path_of(ty).filter(|path| last_name(path) == "Cow")?;
    type_arguments(path).first().copied()
}

/// Whether this is `fmt::Arguments`. The last name alone is too common.
pub fn is_format_arguments(ty: &Type) -> bool {
    path_of(ty).is_some_and(|path| last_name(path) == "Arguments" && has_segment(path, "fmt"))
}

/// Whether the type shows a part that is often not `Send`: a trait object, a raw pointer or an `Rc`.
pub fn may_be_thread_bound(ty: &Type) -> bool {
    any_part(ty, &|part| matches!(part, Type::TraitObject(_) | Type::Ptr(_)) || inside(part, "Rc").is_some())
}

/// Whether the type has the very name of one of the aliases in `futures`.
pub fn is_futures_alias(ty: &Type) -> bool {
    path_of(ty).is_some_and(|path| matches!(last_name(path).as_str(), "BoxFuture" | "LocalBoxFuture"))
}

/// An alias of `Pin<Box<dyn Future>>`.
pub struct BoxedFutureAlias<'t> {
    pub lifetime: Option<&'t Lifetime>,
    /// Known only where the alias has the form of `BoxFuture<'a, T>`. Another may wrap its argument in a `Result`.
    pub output: Option<&'t Type>,
    pub is_send: bool,
}

/// Takes a name that ends in `BoxFuture`, or in one of its relatives, for such an alias. `Local` in the name means
/// that it is not `Send`, and `Try` that its output is not its argument.
pub fn boxed_future_alias(ty: &Type) -> Option<BoxedFutureAlias<'_>> {
    let path = path_of(ty)?;
    let name = spelling(path);
    if !["BoxFuture", "BoxedFuture", "BoxFut", "PinFuture", "DynFuture"].iter().any(|suffix| name.ends_with(suffix)) {
        return None;
    }
    let lifetime = generic_arguments(path)
        .find_map(|argument| if let GenericArgument::Lifetime(own) = argument { Some(own) } else { None });
    let output = match (lifetime, type_arguments(path).as_slice()) {
        (Some(_), [output]) if name.ends_with("BoxFuture") && !name.contains("Try") => Some(*output),
        _ => None,
    };
    Some(BoxedFutureAlias { lifetime, output, is_send: !name.contains("Local") })
}
