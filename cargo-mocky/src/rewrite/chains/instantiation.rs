//! The type arguments of a generic method, which go to `of`.

use syn::{Expr, ExprMethodCall, GenericArgument, Lit};

use crate::bodies::File;
use crate::editing::{Rewriter, matchers};
use crate::expectations::{Expectation, Opener, Stage};
use crate::source::syntax::{as_call, is_camel_case, segments, type_arguments};
use crate::survey::mocks::{Param, Passing};

pub fn translate(rewriter: &mut Rewriter, expectation: &Expectation, opener: &ExprMethodCall) -> Option<String> {
    let kept = &expectation.method.type_arguments;
    let types: Vec<_> = match &opener.turbofish {
        None => (0..kept.iter().filter(|is_kept| **is_kept).count())
            .map(|index| compared_type(rewriter.file, expectation, index).unwrap_or_else(|| "_".to_owned()))
            .collect(),
        Some(given) => {
            let types = given.args.iter().filter(|argument| !matches!(argument, GenericArgument::Lifetime(_)));
            types.zip(kept).filter(|(_, is_kept)| **is_kept).map(|(ty, _)| rewriter.text(ty)).collect()
        }
    };
    let turbofish = if types.iter().all(|ty| ty == "_") { String::new() } else { format!("::<{}>", types.join(", ")) };
    kept.contains(&true).then(|| format!(".of{turbofish}()"))
}

/// Whether a parameter's type is left to inference. mockall's `with` can supply it, and mocky's cannot.
pub fn is_inferred(file: &File, expectation: &Expectation, param: &Param) -> bool {
    let (Opener::Method(opener) | Opener::Context { call: opener, .. }) = expectation.opener else { return false };
    opener.turbofish.is_none()
        && param.type_argument.is_some_and(|index| compared_type(file, expectation, index).is_none())
}

/// The type of the value that `with` compares a type argument's parameter with.
fn compared_type(file: &File, expectation: &Expectation, index: usize) -> Option<String> {
    let with = expectation.steps(Stage::Narrowing).find(|call| call.method == "with")?;
    let mut compared =
        with.args.iter().zip(&expectation.method.params).filter(|(_, param)| param.type_argument == Some(index));
    compared.find_map(|(predicate, param)| {
        let (name, path, call) = matchers::maker(file, predicate)?;
        if let Some(named) = type_arguments(path).last().filter(|ty| !matches!(ty, syn::Type::Infer(_))) {
            return Some(file.written(named).to_owned());
        }
        if name == "function" || name.starts_with("in_") {
            return None;
        }
        // For a `&T`, text could stand for a `str` as well.
        written_type(file, call.args.first()?).filter(|ty| param.passing == Passing::Value || ty != "&str")
    })
}

/// A value's type, where its spelling leaves no doubt.
fn written_type(file: &File, value: &Expr) -> Option<String> {
    let named = |path: &syn::Path| {
        let names = segments(path);
        let end = names.iter().position(|name| is_camel_case(name))?;
        let is_own =
            file.survey.items.fields.contains_key(&names[end]) && names[end..].iter().all(|name| is_camel_case(name));
        (is_own && !file.survey.items.generic_types.contains(&names[end])).then(|| names[..=end].join("::"))
    };
    match value {
        Expr::Lit(literal) => match &literal.lit {
            Lit::Str(_) => Some("&str".to_owned()),
            Lit::Bool(_) => Some("bool".to_owned()),
            other => Some(other.suffix().to_owned()).filter(|suffix| !suffix.is_empty()),
        },
        Expr::MethodCall(call) if call.method == "to_string" => Some("String".to_owned()),
        Expr::Path(syn::ExprPath { path, .. }) | Expr::Struct(syn::ExprStruct { path, .. }) => named(path),
        _ => named(as_call(value)?.0),
    }
}
