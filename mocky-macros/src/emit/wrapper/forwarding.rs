//! A wrapper's call to the real object.

use proc_macro2::TokenStream;
use quote::quote;
use syn::visit_mut::VisitMut;
use syn::{Type, WherePredicate};

use super::keeping::Keeping;
use crate::emit::dispatch::{Original, OriginalKind};
use crate::emit::method::{forwarded, is_unsafe, places};
use crate::emit::mock::Layout;
use crate::emit::result::mapped;
use crate::emit::{argument, local};
use crate::model::Part;
use crate::model::method::{Method, Obvious, typed_inputs};
use crate::model::output::Shape;
use crate::model::receiver::Receiver;
use crate::syntax::bounds::{Flat, is_marker, predicate_mentions, traits};
use crate::syntax::known::result_sides;
use crate::syntax::names::self_ident;
use crate::syntax::search::any_part;
use crate::syntax::substitute::Outside;
use crate::syntax::types::{is_self, last_name, path_of, peel};

/// The call to the real object, and the positions whose types are not the mock's. `None` if there is no way to make it.
pub(super) fn original(
    layout: &Layout<'_>,
    part: &Part,
    method: &Method,
    keeping: &Keeping<'_>,
) -> Option<(Original, Vec<usize>)> {
    let runtime = keeping.runtime;
    let mut unseen = Vec::new();
    for predicate in Flat::new(&method.signature.generics).predicates {
        let WherePredicate::Type(mut own) = predicate else { continue };
        let holds_for_real = is_self(&own.bounded_ty) && traits(&own.bounds).all(is_marker);
        Outside { self_type: None, associated: &keeping.shared_types }.visit_predicate_type_mut(&mut own);
        if !holds_for_real && predicate_mentions(&WherePredicate::Type(own), &[self_ident()]) {
            return None;
        }
    }

    let receiver = match method.receiver {
        Receiver::None => None,
        form => Some(keeping.reached(form, &places(runtime, form))?),
    };
    let mut arguments = Vec::from_iter(receiver.clone());
    for (position, input) in typed_inputs(&method.signature).enumerate() {
        let (real, depends) = (argument(position), keeping.depends_on_self(&input.ty));
        unseen.extend((depends || keeping.has_forwarded_type(&input.ty)).then_some(position));
        let form = match peel(&input.ty) {
            _ if !depends => None,
            Type::Reference(reference) if is_self(&reference.elem) => {
                Some(if reference.mutability.is_some() { Receiver::Mut } else { Receiver::Ref })
            }
            ty if is_self(ty) => Some(Receiver::Value),
            _ => return None,
        };
        arguments.push(
            form.map_or_else(|| Some(quote!(#real)), |form| keeping.reached(form, &(quote!(#real), quote!(#real))))?,
        );
    }
    let (trait_path, name) = (&part.trait_path, &method.signature.ident);
    let function = quote!(<__Real as #trait_path>::#name);
    let mut expression = forwarded(method, &function, &arguments, false);

    let written = &method.written_output;
    let depends = keeping.depends_on_self(written);
    unseen.extend((depends || keeping.has_forwarded_type(written)).then_some(method.view.params.len()));
    if depends {
        expression = rewrapped(layout, method, keeping, expression)?;
    }
    let is_simple = matches!(method.receiver, Receiver::Ref | Receiver::Mut | Receiver::Value)
        && keeping.pointer.is_none()
        && !is_unsafe(method)
        && method.signature.generics.params.is_empty();
    Some((
        Original {
            expression,
            parts: receiver.filter(|_| is_simple).map(|receiver| (receiver, function)),
            kind: OriginalKind::Other,
        },
        unseen,
    ))
}

/// A call whose result has `Self` in it, with each real object put in a wrapper that shares this one's mock.
fn rewrapped(layout: &Layout<'_>, method: &Method, keeping: &Keeping<'_>, call: TokenStream) -> Option<TokenStream> {
    let (runtime, mock, value, static_type) = (keeping.runtime, local("__mock"), local("__real"), &layout.static_type);
    if method.obvious == Some(Obvious::Receiver) {
        return method.asynchrony.is_none().then(|| quote!({ let _ = #call; self }));
    }
    // Another alias of `Result` may have its argument in its error too.
    let is_other_alias =
        |part: &Type| path_of(part).is_some_and(|path| last_name(path) != "Result") && result_sides(part).is_some();
    if any_part(&method.written_output, &|part| is_other_alias(part) && keeping.depends_on_self(part)) {
        return None;
    }
    let shape = Shape::opened(&method.written_output, &mut |part, _| match part {
        _ if is_self(part) => Some(Shape::Concealed(part.clone())),
        _ => (!keeping.depends_on_self(part)).then(|| Shape::Plain(part.clone())),
    })?;
    let wrapped = mapped(runtime, &shape, quote!(#value), &|leaf, real| match leaf {
        Shape::Concealed(_) => {
            let stored = keeping.stored(real);
            quote!(Self { __mock: #runtime::Clone::clone(&#mock), __real: #stored })
        }
        _ => real,
    });
    let source = match method.receiver {
        Receiver::None => quote!(<#static_type as #runtime::Default>::default()),
        _ => quote!(#runtime::Clone::clone(&self.__mock)),
    };
    let result = match method.asynchrony {
        Some(_) => quote!(async move { let #value = #value.await; #wrapped }),
        None => wrapped,
    };
    Some(quote!({ let #mock = #source; let #value = #call; #result }))
}
