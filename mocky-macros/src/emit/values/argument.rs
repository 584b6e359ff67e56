//! A generic argument, converted to the form that matchers and answers are given.

use proc_macro2::TokenStream;
use quote::quote;
use syn::Type;

use super::object::each;
use crate::model::arguments::owned::{owned, referent};
use crate::model::arguments::param::{ArgumentForm, Boxing, Param};
use crate::model::method::Method;
use crate::model::runtime::Runtime;
use crate::model::scope::TypeScope;
use crate::syntax::lifetimes;
use crate::syntax::names::local;
use crate::syntax::types::peel;

/// The argument at the place `real` as an answer has it, for the forms that convert it without consuming it.
pub fn viewed(runtime: &Runtime, param: &Param, real: &TokenStream) -> Option<TokenStream> {
    Some(match &param.form {
        ArgumentForm::AsRef { is_owned, .. } => {
            let borrowed = quote!(#runtime::AsRef::as_ref(&#real));
            let target = target_of(param);
            let borrowed = quote!(#runtime::identity::<&#target>(#borrowed));
            if *is_owned { quote!(#runtime::ToOwned::to_owned(#borrowed)) } else { borrowed }
        }
        ArgumentForm::Into { is_cloned: true } => {
            let target = target_of(param);
            quote!(#runtime::Into::<#target>::into(#runtime::Clone::clone(&#real)))
        }
        ArgumentForm::Text => {
            let real = if referent(&param.ty).is_some() { quote!(*#real) } else { real.clone() };
            quote!(#runtime::ToString::to_string(&#real))
        }
        ArgumentForm::Items(each_item) => {
            let item = local("__item");
            let converted = viewed(runtime, each_item, &quote!(*#item))?;
            each(runtime, &quote!((#real).iter()), &item, &converted)
        }
        ArgumentForm::Direct
        | ArgumentForm::Into { is_cloned: false }
        | ArgumentForm::Boxed(_)
        | ArgumentForm::Object(_)
        | ArgumentForm::Opaque => return None,
    })
}

/// Whether a test that captures the call gets the argument itself, in the form that an answer would.
pub fn is_moved(param: &Param, scope: &TypeScope) -> bool {
    let ty = &param.answer_ty;
    let has_stand_ins =
        matches!(param.form, ArgumentForm::Opaque | ArgumentForm::Boxed(Boxing::Intercepted { .. } | Boxing::Async(_)));
    let is_reference = |ty: &Type| matches!(peel(ty), Type::Reference(_));
    !(param.is_skipped || has_stand_ins || is_reference(&param.ty) || is_reference(ty))
        && lifetimes::free(ty).is_empty()
        && (scope.hides_no_lifetime(ty) || owned(ty, scope).is_none_or(|owned| owned.is_same))
}

/// The `X` of `AsRef<X>` or `Into<X>`, with its lifetimes left to inference.
pub fn target_of(param: &Param) -> Type {
    let target = if let ArgumentForm::AsRef { target, .. } = &param.form { target } else { &param.answer_ty };
    lifetimes::elided(target)
}

/// Asks the compiler whether the argument at the place `real`, which tests see as an `Opaque`, is `Serialize`.
/// `None` for any other argument.
pub fn serialize_probe(method: &Method, position: usize, real: &TokenStream) -> Option<TokenStream> {
    let runtime = &method.view.scope.runtime;
    let param = &method.view.params[position];
    let is_opaque = matches!(param.form, ArgumentForm::Opaque) && !param.is_skipped;
    // Under `of` it may have been converted for good.
    let is_intact = !matches!(method.most_specific().params[position].form, ArgumentForm::Into { .. });
    (is_opaque && is_intact).then(|| quote!(#runtime::serializer(&#real).find(&#real)))
}
