//! A generic argument as a trait object of its bounds, under `#[mocky(concrete)]`.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use crate::emit::emitter::Emitter;
use crate::model::arguments::concrete::{Object, Ownership};
use crate::model::arguments::param::ArgumentForm;
use crate::model::method::View;
use crate::model::runtime::Runtime;
use crate::syntax::lifetimes;
use crate::syntax::names::local;

/// What a predicate is lent of the argument at the place `real`. A lone value coerces where it is passed.
pub fn for_predicate(runtime: &Runtime, object: &Object, real: &TokenStream) -> TokenStream {
    match object.ownership {
        _ if object.is_list => {
            let ty = lifetimes::elided(&object.ty);
            let item = local("__item");
            let value = if object.lists_references { quote!(**#item) } else { quote!(*#item) };
            each(runtime, &quote!((#real).iter()), &item, &quote!(#runtime::identity::<&(#ty)>(&#value)))
        }
        Ownership::Owned => real.clone(),
        Ownership::Shared | Ownership::Exclusive => quote!(*#real),
    }
}

/// The argument in the variable `real`, as an answer gets it.
pub fn for_answer(runtime: &Runtime, object: &Object, real: &TokenStream) -> TokenStream {
    let ty = lifetimes::elided(&object.ty);
    let stars = TokenStream::from_iter(std::iter::repeat_n(quote!(*), object.depth));
    let coerced = |value: &TokenStream| match object.ownership {
        Ownership::Owned => quote!(#runtime::identity::<#runtime::Box<#ty + '_>>(#runtime::Box::new(#value))),
        Ownership::Shared => quote!(#runtime::identity::<&(#ty)>(&#stars #value)),
        Ownership::Exclusive => quote!(#runtime::identity::<&mut (#ty)>(&mut #stars #value)),
    };
    let item = local("__item");
    if object.is_list { each(runtime, real, &item, &coerced(&quote!(#item))) } else { coerced(real) }
}

/// A `Vec` of `converted`, with the variable `item` as each of `items`.
pub fn each(runtime: &Runtime, items: &TokenStream, item: &Ident, converted: &TokenStream) -> TokenStream {
    let items = quote!(#runtime::IntoIterator::into_iter(#items));
    quote!(#runtime::Iterator::collect::<#runtime::Vec<_>>(#runtime::Iterator::map(#items, |#item| #converted)))
}

impl Emitter {
    /// Declares a trait for each argument with several bounds.
    pub fn declare_joined_traits(&mut self, view: &View) {
        let allowed_lints = self.runtime.allowed_lints();
        let visibility = &self.visibility;
        let declared = view.scope.nameable.declared();
        let predicates = &view.scope.nameable.predicates;
        for param in &view.params {
            let ArgumentForm::Object(object) = &param.form else { continue };
            let Some(joined) = &object.joined_trait else { continue };
            let name = &joined.name;
            let lifetimes = &joined.lifetimes;
            let bounds = &joined.bounds;
            let path = joined.path(&view.scope);
            self.types.extend(quote! {
                #[doc(hidden)]
                #allowed_lints
                #visibility trait #name<#(#lifetimes,)* #declared>: #((#bounds))+* where #(#predicates,)* {}
            });
            self.private.extend(quote! {
                impl<#(#lifetimes,)* #declared __Value: #((#bounds))+*> #path for __Value where #(#predicates,)* {}
            });
        }
    }
}
