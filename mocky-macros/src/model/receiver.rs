//! The forms of `self`.

use quote::quote;
use syn::{Lifetime, ReceiverKind, Signature, Type};

use crate::syntax::guess;
use crate::syntax::types::{is_self, parsed, peel};

#[derive(Clone, Copy, PartialEq)]
pub enum Receiver {
    None,
    Value,
    Ref,
    Mut,
    PinnedRef,
    PinnedMut,
    Boxed,
    PinnedBox,
    Rc,
    Arc,
    /// Such as `&Arc<Self>`.
    RefToPointer,
    /// Such as `Pin<Arc<Self>>`.
    Other,
}

/// The type of `self`, with `Self` in it.
pub fn receiver_type(signature: &Signature) -> Option<Type> {
    Some(match &signature.receiver()?.kind {
        ReceiverKind::Reference(_, lifetime, mutability) => parsed(quote!(&#lifetime #mutability Self)),
        ReceiverKind::Typed(_, ty) => (**ty).clone(),
        _ => parsed(quote!(Self)),
    })
}

impl Receiver {
    /// The form, and the name of its borrow if that is written.
    pub fn of(signature: &Signature) -> (Self, Option<Lifetime>) {
        let named = |lifetime: &Option<Lifetime>| lifetime.clone().filter(|lifetime| lifetime.ident != "_");
        let ty = match signature.receiver().map(|receiver| &receiver.kind) {
            None => return (Self::None, None),
            Some(ReceiverKind::Reference(_, lifetime, None)) => return (Self::Ref, named(lifetime)),
            Some(ReceiverKind::Reference(_, lifetime, Some(_))) => return (Self::Mut, named(lifetime)),
            Some(ReceiverKind::Typed(_, ty)) => ty,
            Some(_) => return (Self::Value, None),
        };
        let holds_self = |ty: &Type, pointer| guess::inside(ty, pointer).is_some_and(is_self);
        let pinned = guess::inside(ty, "Pin");
        if let Type::Reference(reference) = peel(pinned.unwrap_or(ty)) {
            let form = match (is_self(&reference.elem), pinned.is_some(), reference.mutability.is_some()) {
                (true, false, false) => Self::Ref,
                (true, false, true) => Self::Mut,
                (true, true, false) => Self::PinnedRef,
                (true, true, true) => Self::PinnedMut,
                (false, ..) => Self::RefToPointer,
            };
            return (form, named(&reference.lifetime));
        }
        let form = match pinned {
            Some(pointer) if holds_self(pointer, "Box") => Self::PinnedBox,
            None if is_self(ty) => Self::Value,
            None if holds_self(ty, "Box") => Self::Boxed,
            None if holds_self(ty, "Rc") => Self::Rc,
            None if holds_self(ty, "Arc") => Self::Arc,
            _ => Self::Other,
        };
        (form, None)
    }

    /// Whether an elided lifetime in the result is the receiver's.
    pub fn is_borrowed(self) -> bool {
        matches!(self, Self::Ref | Self::Mut | Self::PinnedRef | Self::PinnedMut | Self::RefToPointer)
    }

    pub fn is_mutable(self) -> bool {
        matches!(self, Self::Mut | Self::PinnedMut)
    }
}
