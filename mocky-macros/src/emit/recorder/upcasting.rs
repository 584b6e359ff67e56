//! The coercion from a mock to the trait object that a method returns, which `returns_mock` needs.

use proc_macro2::TokenStream;
use quote::quote;
use syn::{GenericArgument, GenericParam, LifetimeParam, PathArguments, TraitBound, Type};

use crate::emit::emitter::Emitter;
use crate::model::method::View;
use crate::model::results::output::first_inside;
use crate::model::scope::TypeScope;
use crate::syntax::bounds::traits;
use crate::syntax::lifetimes;
use crate::syntax::names::local;
use crate::syntax::types::{parsed, peel};

impl Emitter {
    /// For a result that is a trait object, the marker type that has the coercion.
    pub(super) fn upcasting(&mut self, view: &View) -> Option<TokenStream> {
        let scope = &view.scope;
        let stubbed = view.output.form.named(scope);
        let innermost = match first_inside(&stubbed).last()? {
            Type::Reference(reference) => peel(&reference.elem),
            other => other,
        };
        let Type::TraitObject(object) = scope.to_static(innermost) else { return None };
        let marker = self.marker("Objects", &scope.nameable);
        let runtime = &self.runtime;
        let declared = scope.nameable.declared();
        let predicates = scope.predicates();
        let bounds = traits(&object.bounds).map(|bound| unchecked(bound.clone(), scope));
        let mock = local("__mock");
        self.private.extend(quote! {
            impl<#declared __M: #(#bounds +)* 'static> #runtime::Upcasts<__M, #object> for #marker where #(#predicates,)* {
                const COERCIONS: #runtime::Coercions<__M, #object> =
                    #runtime::Coercions { boxed: |#mock| #mock, shared: |#mock| #mock, exclusive: |#mock| #mock };
            }
        });
        Some(marker)
    }
}

/// `dyn Api<T>` is a valid type even if `T` lacks what `Api` asks of it, but the bound `Api<T>` is not.
///
/// The compiler does not check an argument that depends on a `for<'a>`, so the bound becomes:
///
/// ```text
/// for<'a> Api<<T as Itself<'a>>::Type>
/// ```
fn unchecked(mut bound: TraitBound, scope: &TypeScope) -> TraitBound {
    let runtime = &scope.runtime;
    let Some(PathArguments::AngleBracketed(list)) = bound.path.segments.last_mut().map(|last| &mut last.arguments)
    else {
        return bound;
    };
    let any = lifetimes::named("'__any");
    let mut is_changed = false;
    for argument in &mut list.args {
        if let GenericArgument::Type(ty) = argument
            && scope.is_generic(ty)
            && !is_const_parameter(ty, scope)
            && lifetimes::free(ty).is_empty()
        {
            *ty = parsed(quote!(<#ty as #runtime::Itself<#any>>::Type));
            is_changed = true;
        }
    }
    if is_changed {
        bound.lifetimes.get_or_insert_default().lifetimes.push(GenericParam::Lifetime(LifetimeParam::new(any)));
    }
    bound
}

/// The `N` of `Api<N>` parses as a type.
fn is_const_parameter(ty: &Type, scope: &TypeScope) -> bool {
    let Type::Path(named) = ty else { return false };
    let mut parameters = scope.nameable.parameters.iter();
    parameters.any(|parameter| matches!(parameter, GenericParam::Const(own) if named.path.is_ident(&own.ident)))
}
