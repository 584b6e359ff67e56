//! Taking a function's signature apart.

use syn::{FnArg, Signature, Type};

pub fn typed_inputs(signature: &Signature) -> impl Iterator<Item = &syn::PatType> {
    signature.inputs.iter().filter_map(|input| if let FnArg::Typed(typed) = input { Some(typed) } else { None })
}

pub fn typed_inputs_mut(signature: &mut Signature) -> impl Iterator<Item = &mut syn::PatType> {
    signature.inputs.iter_mut().filter_map(|input| if let FnArg::Typed(typed) = input { Some(typed) } else { None })
}

/// The types of the parameters and the result.
pub fn signature_types(signature: &Signature) -> impl Iterator<Item = &Type> {
    let output = if let syn::ReturnType::Type(_, ty) = &signature.output { Some(&**ty) } else { None };
    typed_inputs(signature).map(|input| &*input.ty).chain(output)
}
