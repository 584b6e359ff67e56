//! What traits and impls have in common once their methods are read.

use syn::{Attribute, Path, Signature};

use super::input::errors::Errors;
use super::input::marks;
use crate::model::context::SignatureContext;
use crate::model::items::mock::MockImpl;
use crate::model::method::Method;
use crate::syntax::guess;
use crate::syntax::names::{generated_name, snake_case, source_text, unraw};
use crate::syntax::search::has_impl_trait;
use crate::syntax::types::generic_arguments;

/// Reads one method, and reports what cannot be mocked in it.
pub fn method(
    attributes: &[Attribute],
    signature: &Signature,
    is_provided: bool,
    context: &SignatureContext,
    errors: &mut Errors,
) -> Method {
    let marks = marks::read(attributes, signature, errors);
    let chosen = marks.returns.clone();
    let awaited = marks.awaited.clone();
    let mut method = Method::new(signature, marks, is_provided, context);
    method.docs = attributes
        .iter()
        .filter(|attribute| attribute.path().is_ident("doc") && matches!(attribute.style, syn::AttrStyle::Outer))
        .cloned()
        .collect();
    if let Some(chosen) = chosen.filter(|_| !has_impl_trait(&method.view.output.ty)) {
        errors
            .at(chosen, "`returns` names the type behind an `impl Trait` result, and this method has none: remove it");
    }
    if let Some(mark) = awaited.filter(|_| method.asynchrony.is_none()) {
        errors.at(
            mark,
            "`awaited` is for a result such as `Self::Future` that the impl or `types(..)` fixes to a boxed future, \
             which in a trait's mock must not borrow: fix the type so, or remove the mark",
        );
    }
    if let Some(guard) = method.guard.as_ref().filter(|_| !context.is_spied) {
        errors.at(guard, "`guard` names the type of a spy's guard: remove it, and keep the whole mock in your fixture");
    }
    if let Some(variadic) = signature.variadic.as_ref().filter(|_| !method.is_skipped) {
        errors.at(variadic, "mocky cannot record a variable number of arguments: mark the function `#[mocky(skip)]`");
        method.is_skipped = true;
    }
    if let Some(impl_trait) = method.view.output.guessed.iter().find(|impl_trait| guess::cannot_be_boxed(impl_trait)) {
        let message = format!(
            "mocky knows no type that a stub could give for `{}`: name one with `#[mocky(returns = Type)]` on the method",
            source_text(&method.borrows.in_body(&syn::Type::ImplTrait(impl_trait.clone())))
        );
        method.refuse(syn::Error::new_spanned(impl_trait, message));
    }
    method
}

/// Numbers the recorders, and gives methods of one name in different traits a field each.
pub fn assign_fields(impls: &mut [MockImpl], errors: &mut Errors) {
    let recorded = |mock_impl: &MockImpl| -> Vec<_> {
        mock_impl.methods.iter().filter(|method| !method.is_skipped).map(|method| unraw(&method.field)).collect()
    };
    let names: Vec<_> = impls.iter().flat_map(recorded).collect();
    let prefixed = |mock_impl: &MockImpl| -> Vec<_> {
        let unnamed =
            mock_impl.methods.iter().filter(|method| !method.is_skipped && method.field == method.signature.ident);
        unnamed.map(|method| (mock_impl.trait_name.clone(), unraw(&method.field))).collect()
    };
    let prefixed_names: Vec<_> = impls.iter().flat_map(prefixed).collect();
    let mut taken = Vec::new();
    for MockImpl { trait_name, trait_path, methods, .. } in impls {
        for method in methods.iter_mut().filter(|method| !method.is_skipped) {
            let mut name = unraw(&method.field);
            let is_shared =
                names.iter().filter(|other| **other == name).count() > 1 && method.field == method.signature.ident;
            if let Some(trait_name) = trait_name.as_ref().filter(|_| is_shared) {
                let twins = prefixed_names
                    .iter()
                    .filter(|(prefix, other)| prefix.as_ref() == Some(trait_name) && *other == name);
                let prefix = match trait_path {
                    Some(path) if twins.count() > 1 => with_type_arguments(trait_name, path),
                    _ => trait_name.clone(),
                };
                name = format!("{}_{name}", snake_case(&prefix));
                method.field = generated_name(&name, &method.field);
            }
            if taken.contains(&name) {
                errors.at(
                    &method.signature.ident,
                    format!("the mock already has a recorder `{name}`: name this one with `#[mocky(name = ..)]`"),
                );
                method.is_skipped = true;
            } else {
                method.index = taken.len();
                taken.push(name);
            }
        }
    }
}

/// Tells two impls of one trait apart: `Service<Ping>` gives `Service_Ping`.
pub fn with_type_arguments(trait_name: &str, path: &Path) -> String {
    let arguments: String = generic_arguments(path).map(source_text).collect();
    let words = arguments.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
    words.fold(trait_name.to_owned(), |name, word| format!("{name}_{word}"))
}

pub fn doc(text: &str) -> Attribute {
    let text =
        syn::ExprLit { attrs: Vec::new(), lit: syn::Lit::Str(syn::LitStr::new(text, proc_macro2::Span::call_site())) };
    let path = proc_macro2::Ident::new("doc", proc_macro2::Span::call_site()).into();
    let meta =
        syn::Meta::NameValue(syn::MetaNameValue { path, eq_token: Default::default(), value: syn::Expr::Lit(text) });
    Attribute { pound_token: Default::default(), style: syn::AttrStyle::Outer, bracket_token: Default::default(), meta }
}

/// The docs of a mock whose item is described as `mocked`.
pub fn mock_doc(mocked: &str) -> Attribute {
    doc(&format!(
        "A mock of {mocked}.\n\nEach field is the recorder of the method with its name: stub it with `returns` or `answers`, \
         and ask it with `calls` or `assert_once`. Clones share their stubs and calls."
    ))
}
