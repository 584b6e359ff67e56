//! A method's parameters as the runtime's `Param` types, which say what a closure is given and what the log owns.
//!
//! ```text
//! key: &str             Ref<str>
//! user: User            ValOf<fn(&()) -> *const User>
//! name: Option<&str>    As<Unmoved<ValOf<fn(&()) -> *const Option<&'_ str>>>, Option<String>, Borrowed<..>>
//! ```

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::Type;

use crate::emit::values::argument::is_moved;
use crate::model::arguments::captured::INFERRED_ARITY;
use crate::model::arguments::owned::{Owned, owned, recorded_type, referent};
use crate::model::arguments::param::Param;
use crate::model::method::{Method, View};
use crate::syntax::lifetimes;
use crate::syntax::search::{any_part, mentions};
use crate::syntax::types::peel;

/// The parameters in the runtime's terms, if its own closure impls fit: no lifetime ties one place to another.
pub fn inferable_params(method: &Method, view: &View) -> Option<Vec<TokenStream>> {
    let View { scope, params, output } = view;
    let stubbed = output.form.named(scope);
    let may_borrow_input =
        !method.receiver.is_borrowed() && method.borrows.elided().is_some() && !scope.hides_no_lifetime(&stubbed);
    // A body could not infer the log's form of an `impl Trait`, which the runtime's terms include.
    let has_anonymous = params.iter().any(|param| mentions(&param.ty, &method.anonymous_names()));
    if params.len() > INFERRED_ARITY || has_anonymous || may_borrow_input || !lifetimes::free(&stubbed).is_empty() {
        return None;
    }
    let mut seen = Vec::new();
    let mut describe = |param: &Param| {
        let mut is_tied = param.form.makes_objects();
        let live = lifetimes::replaced(&param.answer_ty, |position| {
            let name = position.name?;
            is_tied |= position.in_signature || seen.contains(name);
            seen.push(name.clone());
            Some(lifetimes::named("'_"))
        });
        (!is_tied).then(|| runtime_param(&live, param, view, false)).flatten()
    };
    params.iter().map(&mut describe).collect()
}

/// The parameters of a method whose closures are generated, and the position of one that no query can rebuild.
///
/// Their live types serve only `capture` and queries, so no lifetime needs to keep its ties.
pub fn written_params(view: &View) -> (Vec<TokenStream>, Option<usize>) {
    let runtime = &view.scope.runtime;
    let mut irreplaceable = None;
    let params = view.params.iter().enumerate().map(|(position, param)| {
        let mut is_in_signature = false;
        let live = lifetimes::replaced(&param.answer_ty, |position| {
            is_in_signature |= position.in_signature && position.name.is_some();
            position.name.map(|_| lifetimes::named("'_"))
        });
        let known = runtime_param(&live, param, view, true).filter(|_| !is_in_signature);
        if known.is_none() || param.form.makes_objects() {
            irreplaceable.get_or_insert(position);
        }
        known.unwrap_or_else(|| {
            let owned = owned_as(param, view);
            quote!(#runtime::As<(), #owned>)
        })
    });
    (params.collect(), irreplaceable)
}

/// `None` for a type that the runtime's terms cannot spell. Those for written closures can spell more.
fn runtime_param(live: &Type, param: &Param, view: &View, is_written: bool) -> Option<TokenStream> {
    let scope = &view.scope;
    let runtime = &scope.runtime;
    let (passing, target) = match peel(live) {
        Type::Reference(reference) if reference.lifetime.as_ref().is_none_or(|own| own.ident != "static") => {
            (if reference.mutability.is_some() { "Mut" } else { "Ref" }, &*reference.elem)
        }
        _ => ("Val", live),
    };

    // The runtime has one lifetime for all the borrows inside, which is too few if any is invariant.
    let borrows = lifetimes::free(target).len();
    let is_explicit = scope.hides_no_lifetime(target);
    let has_object = matches!(peel(target), Type::TraitObject(_))
        || (borrows > 0 && any_part(target, &|part| matches!(part, Type::TraitObject(_))));
    let is_elided = match (passing, borrows, is_explicit) {
        _ if param.is_built_in => false,
        _ if has_object => return None,
        (_, 0, true) => false,
        _ if is_written => true,
        // A handle such as `Transfer<Bus>` often hides several borrows, and only a closure type that is written
        // out keeps them apart.
        (_, 0, false) if scope.is_generic(target) => return None,
        ("Val" | "Ref", 0, false) | ("Val" | "Ref", 1, true) => true,
        _ => return None,
    };
    let name = format_ident!("{passing}{}", if is_elided { "Of" } else { "" });
    let mut spelled =
        if is_elided { quote!(#runtime::#name<fn(&()) -> *const #target>) } else { quote!(#runtime::#name<#target>) };
    if passing == "Val" && !is_moved(param, scope) {
        spelled = quote!(#runtime::Unmoved<#spelled>);
    }
    let is_own_form = is_elided
        && !param.form.is_opaque()
        && owned(target, scope).is_some_and(|owned| owned.is_same)
        && (passing == "Val" || referent(live).is_some());
    if !is_written && (param.is_built_in || is_own_form) {
        return Some(spelled);
    }
    let owned = owned_as(param, view);
    Some(quote!(#runtime::As<#spelled, #owned>))
}

/// The arguments of `As` after the first: the type that the log owns and, for one with borrows inside such as
/// `Option<&str>`, the plan that says where they are.
fn owned_as(param: &Param, view: &View) -> TokenStream {
    let scope = &view.scope;
    let runtime = &view.scope.runtime;
    let ty = &param.answer_ty;
    if param.form.is_opaque() {
        let opaque = scope.opaque();
        return quote!(#opaque);
    }
    let recorded = recorded_type(ty, scope);
    let inside = std::iter::successors(Some(ty), |ty| referent(ty)).last().unwrap_or(ty);
    let is_converted = |owned: &Owned| !owned.is_same && any_part(inside, &|part| referent(part).is_some());
    match owned(inside, scope).filter(is_converted).map(|owned| owned.plan) {
        None if matches!(peel(inside), Type::Slice(_)) && owned(inside, scope).is_some() => {
            quote!(#recorded, #runtime::Slice)
        }
        None => quote!(#recorded),
        Some(plan) => quote!(#recorded, #runtime::Borrowed<#plan>),
    }
}
