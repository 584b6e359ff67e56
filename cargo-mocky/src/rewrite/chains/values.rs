//! What can be told about a value from how it is written.

use syn::punctuated::Punctuated;
use syn::{Expr, Lit, Path, Token, Type};

use crate::bodies::File;
use crate::bodies::types::Kind;
use crate::source::syntax::{
    as_call, as_path, compact, is_camel_case, is_integer, is_unit, last_name, segments, tail, type_name,
};

/// How often a value that is made beforehand can answer.
#[derive(Clone, Copy, PartialEq, PartialOrd, Eq, Ord)]
pub enum Reuse {
    /// It may not be `Clone`.
    Once,
    Always,
}

/// `None` if making the value runs code, so that it must wait for the call. `may_move` is for an `FnOnce`'s result.
pub fn reuse(file: &File, value: &Expr, may_move: bool) -> Option<Reuse> {
    match as_call(value) {
        // mocky repeats a `Result` or an `Option` if it can repeat the variant.
        Some((path, call)) if ["Ok", "Err", "Some"].contains(&last_name(path).as_str()) => match call.args.first()? {
            inner if compact(inner) == "None" && path.is_ident("Ok") => Some(Reuse::Always),
            inner => reuse_of_part(file, inner, may_move),
        },
        _ if matches!(value, Expr::Path(named) if named.path.is_ident("None")) => Some(Reuse::Always),
        _ => reuse_of_part(file, value, may_move),
    }
}

fn reuse_of_part(file: &File, value: &Expr, may_move: bool) -> Option<Reuse> {
    let all = |parts: &mut dyn Iterator<Item = &Expr>, most| {
        parts
            .map(|part| reuse_of_part(file, part, may_move))
            .try_fold(most, |least: Reuse, part| Some(least.min(part?)))
    };
    match value {
        Expr::Lit(_) => Some(Reuse::Always),
        Expr::Unary(signed) if matches!(*signed.expr, Expr::Lit(_)) => Some(Reuse::Always),
        Expr::Tuple(tuple) => all(&mut tuple.elems.iter(), Reuse::Always),
        Expr::Array(array) => all(&mut array.elems.iter(), Reuse::Always),
        Expr::Reference(borrow) if borrow.mutability.is_none() && is_constant(&borrow.expr) => Some(Reuse::Always),
        Expr::MethodCall(call) if is_constant(&call.receiver) => match call.method.to_string().as_str() {
            "to_string" | "to_owned" | "to_vec" => Some(Reuse::Always),
            "into" => Some(Reuse::Once),
            _ => None,
        },
        Expr::Macro(call) if call.mac.path.is_ident("vec") => {
            let elements = call.mac.parse_body_with(Punctuated::<Expr, Token![,]>::parse_terminated).ok()?;
            all(&mut elements.iter(), if elements.is_empty() { Reuse::Once } else { Reuse::Always })
        }
        Expr::Struct(literal) => {
            let parts = literal.fields.iter().map(|field| &field.expr).chain(literal.rest.as_deref());
            all(&mut parts.into_iter(), Reuse::Once).map(|_| reuse_of_type(file, &literal.path))
        }
        // A variable that an `FnMut` gives away is `Copy`. A macro's `$name` may be any code.
        Expr::Path(_) if file.written(value).starts_with('$') => None,
        Expr::Path(_) if file.bodies.variable(value).is_some() => {
            Some(if may_move { Reuse::Once } else { Reuse::Always })
        }
        Expr::Path(named) => is_camel_case(&last_name(&named.path)).then(|| reuse_of_type(file, &named.path)),
        Expr::Call(_) => {
            let (path, call) = as_call(value)?;
            let parts = all(&mut call.args.iter(), Reuse::Always)?;
            match segments(path).iter().map(String::as_str).collect::<Vec<_>>()[..] {
                ["String", "new" | "from"] => Some(Reuse::Always),
                ["Some"] => Some(parts),
                ["Vec", "new"] => Some(Reuse::Once),
                // One that is written by hand may give a new value each time.
                [.., owner, "default"] if file.survey.items.declares(owner, "default") => None,
                [.., "default"] => Some(reuse_of_type(file, path)),
                [.., name] => is_camel_case(name).then(|| reuse_of_type(file, path)),
                [] => None,
            }
        }
        _ => None,
    }
}

/// A literal, or a name in capitals.
fn is_constant(value: &Expr) -> bool {
    let is_in_capitals = |name: String| name.starts_with(char::is_uppercase) && !name.contains(char::is_lowercase);
    matches!(value, Expr::Lit(_)) || as_path(value).map(last_name).is_some_and(is_in_capitals)
}

/// For a value of the type that a path to a variant or a constructor starts with.
fn reuse_of_type(file: &File, path: &Path) -> Reuse {
    let name = segments(path).into_iter().find(|name| is_camel_case(name));
    let items = &file.survey.items;
    // A clone of a type that shares something is not a new value.
    let is_clonable = name.is_some_and(|name| items.clonable.get(&name) == Some(&true) && !items.is_entangled(&name));
    if is_clonable { Reuse::Always } else { Reuse::Once }
}

/// The value of a closure's body, which may be a lone `return`.
pub fn returned(body: &Expr) -> &Expr {
    let only = match body {
        Expr::Block(inner) => match inner.block.stmts.as_slice() {
            [syn::Stmt::Expr(only, _)] => only,
            _ => body,
        },
        _ => body,
    };
    if let Expr::Return(syn::ExprReturn { expr: Some(value), .. }) = only { value } else { body }
}

/// `{}`.
pub fn is_nothing(value: &Expr) -> bool {
    matches!(value, Expr::Block(inner) if inner.block.stmts.is_empty() && inner.attrs.is_empty())
}

/// Whether a value is the default of the result's type.
pub fn is_default(value: &Expr, ty: Option<&Type>) -> bool {
    as_call(value).is_some_and(|(path, _)| {
        let written = compact(path);
        written == "Default::default" || written == format!("{}::default", compact(&ty)) && !written.contains('<')
    })
}

/// The `x` of `x.clone()`, unless that variable is known to be a reference or a mock.
pub fn cloned_variable<'e>(file: &File, value: &'e Expr) -> Option<&'e Expr> {
    let Expr::MethodCall(call) = value else { return None };
    let variable = &file.bodies.variables[file.bodies.variable(&call.receiver)?];
    let is_borrowed =
        matches!(variable.ty, Some(Type::Reference(_))) || matches!(variable.initializer, Some(Expr::Reference(_)));
    let is_plain =
        !is_borrowed && !matches!(file.kind(&call.receiver), Kind::Mock(_)) && !file.written(value).starts_with('$');
    (call.method == "clone" && is_plain).then_some(&call.receiver)
}

/// Whether an expression surely is no reference. One in a variable that a pattern or a call gave cannot be seen.
pub fn is_owned(file: &File, value: &Expr) -> bool {
    match value {
        Expr::Struct(_) | Expr::Tuple(_) | Expr::Array(_) => true,
        Expr::Macro(call) => ["vec", "format", "json"].contains(&last_name(&call.mac.path).as_str()),
        Expr::Call(_) => as_call(value)
            .map(|(path, _)| last_name(path))
            .is_some_and(|name| is_camel_case(&name) || ["default", "from", "new"].contains(&name.as_str())),
        Expr::MethodCall(call) => {
            ["clone", "collect", "into", "to_owned", "to_string", "to_vec"].iter().any(|name| call.method == name)
        }
        _ => file.bodies.variable(value).map(|own| &file.bodies.variables[own]).is_some_and(|variable| {
            match (&variable.ty, &variable.initializer) {
                (Some(ty), _) => !matches!(ty, Type::Reference(_)),
                (None, initializer) => initializer.as_ref().is_some_and(|own| is_owned(file, own)),
            }
        }),
    }
}

/// Whether a value's type comes from where it is used.
pub fn needs_type(value: &Expr) -> bool {
    let name = match value {
        Expr::MethodCall(call) if call.method == "unwrap" => return needs_type(&call.receiver),
        Expr::MethodCall(call) => call.method.to_string(),
        _ => as_call(value).map(|(path, _)| segments(path).join("::")).unwrap_or_default(),
    };
    ["into", "try_into", "collect", "parse", "Default::default"].contains(&name.as_str())
}

/// Whether the compiler may not know a value's type yet, which a method call needs. A function that is given a closure
/// tells it that of each parameter.
pub fn may_lack_type(file: &File, value: &Expr) -> bool {
    let variable = file.bodies.variable(value).map(|own| &file.bodies.variables[own]);
    variable.is_some_and(|own| own.is_inferred && own.supplier.is_none())
}

/// Whether a value surely has a method's result type. `return_const` also takes any that converts into it.
pub fn is_of_type(file: &File, value: &Expr, ty: Option<&Type>) -> bool {
    let name = ty.and_then(type_name).unwrap_or_default();
    let is_named = |path: &Path| {
        let names = segments(path);
        let is_variant = |variants: &[&str]| names.last().is_some_and(|last| variants.contains(&last.as_str()));
        names.iter().rev().take(2).any(|own| *own == name)
            || (is_variant(&["Ok", "Err"]) && name != "Option" && name != "Poll")
            || (is_variant(&["Some", "None"]) && name != "Poll")
    };
    match value {
        _ if ty.is_some_and(is_unit) => true,
        Expr::Lit(literal) => match &literal.lit {
            Lit::Int(number) => {
                name == number.suffix() && !name.is_empty() || (number.suffix().is_empty() && is_integer(&name))
            }
            Lit::Float(number) => ["f32", "f64"].contains(&name.as_str()) && ["", &name].contains(&number.suffix()),
            Lit::Bool(_) => name == "bool",
            Lit::Char(_) => name == "char",
            _ => matches!(ty, Some(Type::Reference(_))),
        },
        Expr::Unary(inner) => matches!(*inner.expr, Expr::Lit(_)) && is_of_type(file, &inner.expr, ty),
        Expr::Binary(sum) if is_integer(&name) => !matches!(*sum.left, Expr::Lit(_)) && is_of_type(file, &sum.left, ty),
        Expr::Paren(inner) => is_of_type(file, &inner.expr, ty),
        Expr::Block(inner) => tail(&inner.block).is_some_and(|last| is_of_type(file, last, ty)),
        Expr::Cast(cast) => is_same(&cast.ty, ty),
        Expr::Tuple(tuple) => tuple.elems.is_empty() || matches!(ty, Some(Type::Tuple(_))),
        Expr::Array(_) | Expr::Repeat(_) => matches!(ty, Some(Type::Array(_))),
        Expr::Reference(_) => matches!(ty, Some(Type::Reference(_))),
        Expr::Struct(literal) => is_named(&literal.path),
        Expr::Call(_) => as_call(value).is_some_and(|(path, _)| {
            let mut namesakes = file.survey.items.functions(&last_name(path)).peekable();
            is_named(path)
                || path.segments.len() == 1
                    && namesakes.peek().is_some()
                    && namesakes.all(|function| function.output.as_ref().is_some_and(|own| is_same(own, ty)))
        }),
        Expr::Macro(call) => {
            matches!((last_name(&call.mac.path).as_str(), name.as_str()), ("vec", "Vec") | ("format", "String"))
        }
        Expr::MethodCall(call) => match call.method.to_string().as_str() {
            "clone" => is_of_type(file, &call.receiver, ty),
            "to_string" | "to_owned" => name == "String",
            "to_vec" => name == "Vec",
            _ => needs_type(value),
        },
        Expr::Path(named) => match file.bodies.variable(value).map(|variable| &file.bodies.variables[variable]) {
            Some(variable) => match (&variable.ty, &variable.initializer) {
                (Some(own), _) => is_same(own, ty),
                (None, initializer) => initializer.as_ref().is_some_and(|value| is_of_type(file, value, ty)),
            },
            None => is_named(&named.path),
        },
        _ => false,
    }
}

fn is_same(one: &Type, other: Option<&Type>) -> bool {
    other.is_some_and(|other| compact(one) == compact(other))
}
