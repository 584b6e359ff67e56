//! The docs of a recorder or a spy's installer, which an editor shows on hover.

use proc_macro2::TokenStream;
use quote::quote;
use syn::{Attribute, Expr, ExprLit, Lit, Meta, MetaNameValue, ReturnType, Type};

use crate::model::method::Method;
use crate::syntax::bounds::is_lifetime;
use crate::syntax::names::{short_text, source_text};
use crate::syntax::signature::typed_inputs;
use crate::syntax::types::is_unit;
use crate::syntax::{guess, lifetimes};

/// `intro`, then the method's own docs.
///
/// Those are kept from rustdoc, which would run their examples again and look for their links in the wrong place.
pub fn docs(intro: &str, method: &Method) -> TokenStream {
    let own: String = method.docs.iter().filter_map(text).map(|line| format!("\n{line}")).collect();
    let own = (!own.is_empty()).then_some(own).into_iter();
    quote!(#[doc = #intro] #(#[cfg_attr(not(doc), doc = #own)])*)
}

/// `fn find(&self, id: u64) -> User`. One that `async_trait` has rewritten reads as it was written.
pub fn signature_text(method: &Method) -> String {
    let signature = &method.signature;
    let was_async = signature.generics.lifetimes().any(|own| guess::is_async_trait_lifetime(&own.lifetime));
    let type_text = |ty: &Type| match was_async {
        true => source_text(&lifetimes::elided(ty)).replace("&'_ ", "&").replace("&'_", "&"),
        false => short_text(ty),
    };
    let receiver = signature.receiver().map(|receiver| match &receiver.kind {
        syn::ReceiverKind::Reference(_, _, mutability) => source_text(&quote!(&#mutability self)),
        syn::ReceiverKind::Typed(_, ty) => format!("self: {}", type_text(ty)),
        _ => "self".to_owned(),
    });
    let types = typed_inputs(signature).map(|input| &input.ty);
    let parameters =
        method.view.params.iter().zip(types).map(|(param, ty)| format!("{}: {}", param.name, type_text(ty)));
    let inputs = receiver.into_iter().chain(parameters).collect::<Vec<_>>().join(", ");

    let generics = signature.generics.params.iter().filter(|own| !(was_async && is_lifetime(own)));
    let generics = generics.map(source_text).collect::<Vec<_>>().join(", ");
    let generics = if generics.is_empty() { generics } else { format!("<{generics}>") };
    let output = match &signature.output {
        ReturnType::Type(_, ty) if !was_async => ty,
        _ => &method.written_output,
    };
    let output = if is_unit(output) { String::new() } else { format!(" -> {}", type_text(output)) };
    let keyword = if was_async || signature.asyncness.is_some() { "async fn" } else { "fn" };
    format!("{keyword} {}{generics}({inputs}){output}", signature.ident)
}

/// The text of a doc comment. One that a macro such as `include_str!` makes has none yet.
fn text(doc: &Attribute) -> Option<String> {
    match &doc.meta {
        Meta::NameValue(MetaNameValue { value: Expr::Lit(ExprLit { lit: Lit::Str(text), .. }), .. }) => {
            Some(text.value())
        }
        _ => None,
    }
}
