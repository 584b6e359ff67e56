//! The parameters of an async method in the terms of the runtime's closures, whose futures may borrow them.
//!
//! Those have two lifetimes for each parameter: `'outer`, which may shrink, and `'inner`, which outlives it.
//!
//! ```text
//! &mut Transaction<'t>     &'outer mut Transaction<'inner>
//! Option<&Order>           Option<&'outer Fill<'inner, fn(&()) -> *const Order>>
//! ```

use syn::{GenericArgument, Lifetime, Type};

use super::concrete::Ownership;
use super::param::{ArgumentForm, Param};
use crate::model::method::View;
use crate::syntax::guess;
use crate::syntax::lifetimes::{self, named};
use crate::syntax::search::any_part;
use crate::syntax::types::{generic_arguments, path_of, peel};

/// The most parameters for which the runtime has closure impls.
pub const INFERRED_ARITY: usize = 5;

/// `'outer` and `'inner`.
pub fn captured_lifetimes() -> [Lifetime; 2] {
    [named("'__outer"), named("'__inner")]
}

/// `None` if a parameter does not fit those terms.
pub fn captured_types(view: &View) -> Option<Vec<Type>> {
    view.params
        .iter()
        .map(|param| held_type(param, view))
        .collect::<Option<Vec<_>>>()
        .filter(|all| all.len() <= INFERRED_ARITY)
}

fn held_type(param: &Param, view: &View) -> Option<Type> {
    let ty = &param.answer_ty;
    let [outer, inner] = captured_lifetimes();
    // That `&X` borrows from a variable which the future does not keep.
    if matches!(param.form.of_each(), ArgumentForm::AsRef { is_owned: false, .. }) || any_part(ty, &may_hide_one_more) {
        return None;
    }
    let is_boxed = match &param.form {
        ArgumentForm::Object(object) => object.ownership == Ownership::Owned || object.is_list,
        form => matches!(form, ArgumentForm::Boxed(_)),
    };
    let shrunk = match peel(ty) {
        _ if guess::is_surely_covariant(ty) => lifetimes::replaced(ty, |_| Some(outer.clone())),
        _ if is_boxed => lifetimes::replaced(ty, |position| position.name.is_none().then(|| outer.clone())),
        Type::Reference(borrow) if borrow.lifetime.as_ref().is_none_or(|own| own.ident != "static") => {
            Type::Reference(syn::TypeReference { lifetime: Some(outer.clone()), ..borrow.clone() })
        }
        _ => ty.clone(),
    };
    let mut others = lifetimes::free(&shrunk);
    others.retain(|name| name.as_ref() != Some(&outer));
    others.dedup_by(|one, other| one.is_some() && one == other);
    let is_shared = |name: &Lifetime| {
        let users = view.params.iter().filter(|other| lifetimes::names([&other.answer_ty]).contains(name));
        name.ident != "__callback" && users.count() > 1
    };
    if others.len() > 1 || others.iter().flatten().any(is_shared) {
        return None;
    }
    let spelled = lifetimes::replaced(&shrunk, |position| (position.name != Some(&outer)).then(|| inner.clone()));
    Some(if is_boxed { spelled } else { view.scope.to_static_except(&spelled, &captured_lifetimes(), Some(&inner)) })
}

/// In `Cow<[&str]>` there is no way to name the lifetime that `Cow` may hide.
fn may_hide_one_more(ty: &Type) -> bool {
    let Some(path) = path_of(ty).filter(|_| guess::std_generic(ty).is_none()) else { return false };
    let spells_own = generic_arguments(path).any(|own| matches!(own, GenericArgument::Lifetime(_)));
    !spells_own && !lifetimes::free(ty).is_empty()
}
