//! A wrapper's call to the real object.

use proc_macro2::TokenStream;
use quote::quote;
use syn::visit_mut::VisitMut;
use syn::{Type, WherePredicate};

use super::storage::Storage;
use crate::emit::call::call_site::{Original, OriginalKind};
use crate::emit::call::method::{fits_fn_pointer, forwarded, places};
use crate::emit::layout::Layout;
use crate::emit::locals::{argument, this};
use crate::emit::values::result::mapped;
use crate::model::items::mock::MockImpl;
use crate::model::method::{Method, Obvious};
use crate::model::receiver::Receiver;
use crate::model::results::output::OutputForm;
use crate::syntax::bounds::{predicate_mentions, traits};
use crate::syntax::generics::FlatGenerics;
use crate::syntax::guess;
use crate::syntax::names::{local, self_ident};
use crate::syntax::resolve::ResolveSelf;
use crate::syntax::search::any_part;
use crate::syntax::signature::typed_inputs;
use crate::syntax::types::{is_self, peel};

/// The call to the real object, and the positions whose types are not the mock's. `None` if there is no way to make it.
pub(super) fn original(
    layout: &Layout<'_>,
    mock_impl: &MockImpl,
    method: &Method,
    storage: &Storage<'_>,
) -> Option<(Original, Vec<usize>)> {
    let runtime = storage.runtime;
    let mut unseen = Vec::new();
    for predicate in FlatGenerics::new(&method.signature.generics).predicates {
        let WherePredicate::Type(mut own) = predicate else { continue };
        let holds_for_real = is_self(&own.bounded_ty) && traits(&own.bounds).all(guess::is_marker);
        ResolveSelf { self_type: None, associated: &storage.shared_types }.visit_predicate_type_mut(&mut own);
        if !holds_for_real && predicate_mentions(&WherePredicate::Type(own), &[self_ident()]) {
            return None;
        }
    }

    let this = this();
    let receiver = match method.receiver {
        Receiver::None => None,
        form => Some(storage.reached(form, &places(runtime, form, &quote!(#this)))?),
    };
    let mut arguments = Vec::from_iter(receiver);
    for (position, input) in typed_inputs(&method.signature).enumerate() {
        let real = argument(position);
        let depends = storage.depends_on_self(&input.ty);
        unseen.extend((depends || storage.has_forwarded_type(&input.ty)).then_some(position));
        let form = match peel(&input.ty) {
            _ if !depends => None,
            Type::Reference(reference) if is_self(&reference.elem) => {
                Some(if reference.mutability.is_some() { Receiver::Mut } else { Receiver::Ref })
            }
            ty if is_self(ty) => Some(Receiver::Value),
            _ => return None,
        };
        arguments.push(
            form.map_or_else(|| Some(quote!(#real)), |form| storage.reached(form, &(quote!(#real), quote!(#real))))?,
        );
    }
    let trait_path = &mock_impl.trait_path;
    let name = &method.signature.ident;
    let function = quote!(<__Real as #trait_path>::#name);
    let mut expression = forwarded(method, &function, &arguments, false);

    let written = &method.written_output;
    let depends = storage.depends_on_self(written);
    unseen.extend((depends || storage.has_forwarded_type(written)).then_some(method.view.params.len()));
    if depends {
        expression = rewrapped(layout, method, storage, expression)?;
    }
    let is_simple = matches!(method.receiver, Receiver::Ref | Receiver::Mut | Receiver::Value)
        && storage.pointer.is_none()
        && fits_fn_pointer(method);
    let receiver = storage.reached(method.receiver, &places(runtime, method.receiver, &quote!(self)));
    Some((
        Original {
            expression,
            receiver_and_function: receiver.filter(|_| is_simple).map(|receiver| (receiver, function)),
            kind: OriginalKind::Other,
        },
        unseen,
    ))
}

/// A call whose result has `Self` in it, with each real object put in a wrapper that shares this one's mock.
fn rewrapped(layout: &Layout<'_>, method: &Method, storage: &Storage<'_>, call: TokenStream) -> Option<TokenStream> {
    let runtime = storage.runtime;
    let mock = local("__mock");
    let value = local("__real");
    let static_type = &layout.static_type;
    let this = this();
    if method.obvious == Some(Obvious::Receiver) {
        return method.asynchrony.is_none().then(|| quote!({ let _ = #call; #this }));
    }
    // Another alias of `Result` may have its argument in its error too.
    if any_part(&method.written_output, &|part| guess::is_result_alias(part) && storage.depends_on_self(part)) {
        return None;
    }
    let form = OutputForm::opened(&method.written_output, &mut |part, _| match part {
        _ if is_self(part) => Some(OutputForm::Opaque(part.clone())),
        _ => (!storage.depends_on_self(part)).then(|| OutputForm::Plain(part.clone())),
    })?;
    let wrapped = mapped(runtime, &form, quote!(#value), &|leaf, real| match leaf {
        OutputForm::Opaque(_) => {
            let stored = storage.stored(real);
            quote!(Self { __mock: #runtime::Clone::clone(&#mock), __real: #stored })
        }
        _ => real,
    });
    let source = match method.receiver {
        Receiver::None => quote!(<#static_type as #runtime::Default>::default()),
        _ => quote!(#runtime::Clone::clone(&#this.__mock)),
    };
    let result = match method.asynchrony {
        Some(_) => quote!(async move { let #value = #value.await; #wrapped }),
        None => wrapped,
    };
    Some(quote!({ let #mock = #source; let #value = #call; #result }))
}
