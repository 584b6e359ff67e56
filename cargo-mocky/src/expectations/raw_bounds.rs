//! The methods whose tests depend on a generic argument's own type, where mocky would show it through a bound.
//!
//! Such a bound is written as a raw identifier, `r#Into<X>`, and the stubs then name the type with `of`.

use std::collections::BTreeSet;

use syn::{Expr, ExprMethodCall, Lit, Pat};

use super::{Expectation, Stage};
use crate::bodies::File;
use crate::editing::matchers;
use crate::source::syntax::{compact, mentions, split_type};
use crate::survey::mocks::{Param, Passing};
use crate::survey::names::MockId;

/// Each is a mock, and the name of one of its methods.
pub type RawBounds = BTreeSet<(MockId, String)>;

/// Finds those methods, and gives their expectations the signature that they then have.
pub fn apply(files: &mut [(&File, Vec<Expectation>)]) -> RawBounds {
    let methods = |own: &Expectation| own.mocks.iter().map(|mock| (*mock, own.method.name.clone())).collect::<Vec<_>>();
    let typed = files.iter().flat_map(|(file, all)| all.iter().filter(|own| depends_on_type(file, own)));
    let found: RawBounds = typed.flat_map(methods).collect();
    for expectation in files.iter_mut().flat_map(|(_, all)| all) {
        if methods(expectation).iter().any(|method| found.contains(method))
            && let Some(raw) = expectation.method.with_raw_bounds.take()
        {
            expectation.method = *raw;
        }
    }
    found
}

fn depends_on_type(file: &File, expectation: &Expectation) -> bool {
    let method = &expectation.method;
    let Some(raw) = &method.with_raw_bounds else { return false };
    let mut changed = method.params.iter().enumerate().filter(|(index, own)| own.passing != raw.params[*index].passing);
    let calls = || expectation.steps(Stage::Narrowing).chain(expectation.steps(Stage::Answer));
    expectation.call().is_some_and(|call| call.turbofish.is_some())
        || changed.any(|(index, param)| calls().any(|call| !suits_bound(file, call, index, param)))
}

/// Whether a step means the same if it gets its argument at `index` as the bound's target.
fn suits_bound(file: &File, call: &ExprMethodCall, index: usize, param: &Param) -> bool {
    let last_name = |ty: &str| ty.rsplit("::").next().map(|name| name.replace(' ', ""));
    let shown = param.shown_as.as_deref().and_then(last_name);
    match call.args.first() {
        _ if call.method == "with" => {
            let maker = call.args.get(index).and_then(|predicate| matchers::maker(file, predicate));
            maker.is_some_and(|(name, _, maker)| match maker.args.first() {
                _ if name == "always" => true,
                _ if name != "eq" || shown.as_deref() != Some("String") => false,
                Some(Expr::Lit(literal)) => matches!(literal.lit, Lit::Str(_)),
                value => matches!(value, Some(Expr::MethodCall(own)) if own.method == "to_string"),
            })
        }
        Some(Expr::Closure(closure)) => match closure.inputs.get(index).map(split_type) {
            Some((_, Some(ty))) if !mentions(ty, &["dyn"]) => last_name(compact(ty).trim_start_matches('&')) == shown,
            Some((Pat::Wild(_), _)) | None => true,
            _ => param.passing != Passing::Opaque && (param.passing != Passing::Boxed || call.method != "withf"),
        },
        _ => call.method.to_string().starts_with("return_const") || call.method == "return_var",
    }
}
