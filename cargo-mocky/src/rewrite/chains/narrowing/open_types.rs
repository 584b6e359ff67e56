//! `with` takes an argument in its borrowed or its owned form, so a predicate that could mean either must say which.

use syn::{Expr, Pat};

use crate::editing::{Rewriter, matchers};
use crate::expectations::{Census, Stage};
use crate::source::syntax::{as_call, compact, is_camel_case, last_name, names_in, span, type_arguments};
use crate::survey::mocks::Param;

/// The types of std that borrow as another type besides their own.
const BORROWED_TWICE: [&str; 9] = ["String", "PathBuf", "OsString", "CString", "Vec", "Box", "Rc", "Arc", "Cow"];

/// This comes before the predicates are translated, since one in a variable is translated where it is made.
pub fn close_predicate_types(rewriter: &mut Rewriter, census: &Census) {
    for expectation in census.of(rewriter.file) {
        for with in expectation.steps(Stage::Narrowing).filter(|call| call.method == "with") {
            for (predicate, param) in with.args.iter().zip(&expectation.method.params) {
                close_value(rewriter, param, predicate);
                close_closure(rewriter, param, predicate);
            }
        }
    }
}

fn close_value(rewriter: &mut Rewriter, param: &Param, predicate: &Expr) {
    let Some((name, path, call)) = matchers::maker(rewriter.file, predicate) else { return };
    let Some(value) = call.args.first().filter(|_| (name == "eq" || name == "ne") && type_arguments(path).count() == 0)
    else {
        return;
    };
    // A type may compare with its own references too.
    let value = match value {
        Expr::Reference(borrow) if is_constructed(&borrow.expr) && !param.text.starts_with("&'static") => {
            rewriter.edits.remove(span(&borrow.and_token));
            &borrow.expr
        }
        other => other,
    };
    let is_slice = param.text.ends_with(']');
    let has_text = names_in(&param.owned).any(|word| ["String", "PathBuf", "str"].contains(&word));
    let written = compact(value);
    match param.owned.split_once('<') {
        Some(("Vec", rest)) if (is_slice || has_text) && ["vec![]", "Vec::new()"].contains(&written.as_str()) => {
            rewriter.replace(value, format!("Vec::<{rest}::new()"));
        }
        Some(("Vec", _)) if has_text && written.starts_with("vec!") && written.contains(".into()") => {
            rewriter.edits.surround(span(value), &format!("std::convert::identity::<{}>(", param.owned), ")");
        }
        Some((outer, rest)) if rest.contains('&') && (outer, written.as_str()) == ("Option", "None") => {
            rewriter.replace(value, format!("None::<{rest}"));
        }
        Some(("Result", rest)) if rest.contains('&') && rest.contains(',') => {
            if let Some((variant, _)) = as_call(value).filter(|(own, _)| own.is_ident("Ok") || own.is_ident("Err")) {
                rewriter.edits.surround(span(variant), "", &format!("::<{rest}"));
            }
        }
        _ => {}
    }
}

/// Whether an expression makes a value of a struct or an enum in place.
fn is_constructed(value: &Expr) -> bool {
    match value {
        Expr::Struct(_) => true,
        Expr::Path(named) => is_camel_case(&last_name(&named.path)),
        _ => as_call(value).is_some_and(|(path, _)| is_camel_case(&last_name(path))),
    }
}

/// For a variable that holds `function(|value| ..)`. In place, that becomes a `when`, which knows the type.
fn close_closure(rewriter: &mut Rewriter, param: &Param, predicate: &Expr) -> Option<()> {
    let file = rewriter.file;
    let made = file.bodies.variables[file.bodies.variable(predicate)?].initializer.as_ref()?;
    let (name, path, call) = matchers::maker(file, made)?;
    let Expr::Closure(closure) = call.args.first()? else { return None };
    let input = closure.inputs.first().filter(|input| !matches!(input, Pat::Type(_)))?;
    let outer = param.owned.split('<').next()?.rsplit("::").next()?;
    // Several expectations may share the variable.
    let is_open = type_arguments(path).count() == 0 && rewriter.text(input) == file.written(input);
    if name == "function" && is_open && BORROWED_TWICE.contains(&outer) {
        let target = match param.text.trim_start_matches('&').trim_start_matches("mut ") {
            "Path" => "std::path::Path",
            other => other,
        };
        rewriter.edits.surround(span(input), "", &format!(": &{target}"));
    }
    Some(())
}
