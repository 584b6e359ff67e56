//! The input of `function!`: a function pointer type, which may be `async`.

use proc_macro2::{Ident, TokenStream};
use quote::quote;
use syn::parse::{ParseStream, Parser};
use syn::{Path, ReturnType, Token, TypeFnPtr};

use super::input::errors::Errors;
use super::members::method;
use crate::model::context::SignatureContext;
use crate::model::method::Method;
use crate::model::runtime::Runtime;
use crate::model::scope::TypeScope;
use crate::syntax::generics::FlatGenerics;
use crate::syntax::search::has_impl_trait;

pub fn function(input: TokenStream, errors: &mut Errors) -> Option<(Method, Runtime)> {
    let parser = |input: ParseStream<'_>| {
        let mut root = None;
        if input.peek(Token![crate]) {
            input.parse::<Token![crate]>().and_then(|_| input.parse::<Token![=]>())?;
            root = Some(input.parse::<Path>()?);
            input.parse::<Token![,]>()?;
        }
        let is_async = input.parse::<Option<Token![async]>>()?.is_some();
        let expected =
            |error: syn::Error| syn::Error::new(error.span(), "expected a signature such as `fn(word: &str) -> bool`");
        let pointer = input.parse::<TypeFnPtr>().map_err(expected)?;
        input.parse::<Option<Token![,]>>().map(|_| (Runtime::new(root), is_async, pointer))
    };
    let (runtime, is_async, pointer) = parser.parse2(input).map_err(|error| errors.push(error)).ok()?;

    let result = if let ReturnType::Type(_, ty) = &pointer.output { Some(&**ty) } else { None };
    if let Some(generic) = pointer.inputs.iter().map(|input| &input.ty).chain(result).find(|ty| has_impl_trait(ty)) {
        errors.at(generic, "a closure cannot be generic: name a type here, such as a `Box<dyn Trait>`");
        return None;
    }
    if pointer.unsafety.is_some() || pointer.abi.is_some() || pointer.variadic.is_some() {
        errors.at(
            &pointer,
            "a closure cannot be `unsafe`, `extern` or variadic: write a plain `fn(..)`, or use `#[mocky::spy]`",
        );
        return None;
    }

    let inputs = pointer.inputs.iter().map(|syn::NamedArg { attrs, name, ty }| {
        let name = name.as_ref().map_or_else(|| quote!(_), |(name, _): &(Ident, _)| quote!(#name));
        quote!(#(#attrs)* #name: #ty)
    });
    let lifetimes = pointer.lifetimes.as_ref().map(|binder| &binder.lifetimes);
    let output = &pointer.output;
    let output = match result.map_or_else(|| quote!(()), |ty| quote!(#ty)) {
        awaited if is_async => {
            quote!(-> #runtime::Pin<#runtime::Box<dyn #runtime::Future<Output = #awaited> + #runtime::Send>>)
        }
        _ => quote!(#output),
    };
    let signature =
        syn::parse2(quote!(fn function<#lifetimes>(#(#inputs),*) #output)).map_err(|error| errors.push(error)).ok()?;
    let scope = TypeScope::new(&runtime, FlatGenerics::default());
    let context = SignatureContext {
        scope,
        self_type: None,
        associated: Vec::new(),
        in_trait: false,
        is_spied: false,
        may_promise_send: false,
    };
    Some((method(&[], &signature, false, &context, errors), runtime))
}
