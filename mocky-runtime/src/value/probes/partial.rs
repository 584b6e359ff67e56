//! The rungs of the [probe](super::record) for a `Result` or `Option` that is not `Clone`, though a variant may be.

use std::any::type_name;
use std::fmt::Debug;
use std::mem::needs_drop;

use super::plan::{Both, Leaf, Own};
use super::record::{
    Dynamic, RecordErr, RecordNone, RecordNoneOrErr, RecordOk, RecordOkLocal, RecordUnprintableNoneOrErr,
    RecordUnprintableOk, Unborrowed,
};
use crate::value::Value;
use crate::value::bookkeeping::copying;
use crate::value::log::snapshot::{Reason, Snapshot, ViewFn, holds_sender};
use crate::value::stubbed::supply::{Stored, Supplied};
use crate::value::stubbed::variant::{Empty, InErr, InOk, Variant};

/// A plan for a `Result`, as one for each side.
pub trait Sides {
    /// For what is in `Ok`.
    type Ok;
    /// For what is in `Err`.
    type Err;
}

impl Sides for Leaf {
    type Ok = Leaf;
    type Err = Leaf;
}

impl Sides for Dynamic {
    type Ok = Leaf;
    type Err = Leaf;
}

impl<P, Q> Sides for Both<P, Q> {
    type Ok = P;
    type Err = Q;
}

/// A copy of what a variant holds.
struct Part {
    copy: Supplied,
    view: ViewFn,
    /// If it may be a channel's sender, which always has a `Drop`.
    type_name: Option<&'static str>,
}

fn part<V: Variant<Part: Clone>>(stored: Stored<V>) -> Option<Part> {
    let view: ViewFn = |stored, visit| {
        if let Some(Some(part)) = stored.downcast_ref::<Option<V::Part>>() {
            visit(&V::output(part.clone()));
        }
    };
    let type_name = if needs_drop::<V::Part>() { Some(type_name::<V::Part>()) } else { None };
    Some(Part { copy: stored.repeated(), view, type_name })
}

fn partly(name: &'static str, shown: Option<&dyn Debug>, copy: &dyn Fn() -> Option<Part>) -> Value<'static> {
    let mut part = None;
    let missing = |reason| Snapshot::missing(name, shown, reason);
    match (copying(&mut || part = copy()), part) {
        (Err(mishap), _) => missing(Reason::Failed(mishap)),
        (_, Some(part)) if part.type_name.is_some_and(holds_sender) => missing(Reason::Sender),
        (_, Some(Part { copy: Supplied { store, clone: Some(clone), .. }, view, .. })) => {
            missing(Reason::NotOwnable).completed(store, clone, Some(view))
        }
        _ => missing(Reason::NotOwnable),
    }
    .into()
}

macro_rules! rungs {
    ($($rung:ident $shown:ident [$($generics:tt)*] $live:ty => $owned:ty {
        $($pattern:pat => $variant:ident($part:expr) $threads:ident,)*
    })*) => {$(
        impl<$($generics)*> $rung<P, $live, Unborrowed<$owned>>
        where
            $live: $shown,
        {
            /// Copies the value, if its variant allows.
            pub fn record(&self, live: &$live) -> Value<'static> {
                partly(type_name::<$owned>(), $shown::shown(live), &|| match live {
                    $($pattern => part(Stored::<$variant<$owned>>::$threads($part)),)*
                    _ => None,
                })
            }
        }
    )*};
}

/// A value that the log prints.
pub trait Prints {
    /// The value.
    fn shown(&self) -> Option<&dyn Debug>;
}

impl<T: Debug> Prints for T {
    fn shown(&self) -> Option<&dyn Debug> {
        Some(self)
    }
}

/// A value that the log cannot print.
pub trait Unprintable {
    /// Nothing.
    fn shown(&self) -> Option<&dyn Debug> {
        None
    }
}

impl<T> Unprintable for T {}

rungs! {
    RecordOk Prints [P: Sides<Ok: Own<T, O>>, T, E, O: Clone + Send + 'static, F: 'static] Result<T, E> => Result<O, F> {
        Ok(value) => InOk(P::Ok::own(value)) portable,
    }
    RecordUnprintableOk Unprintable [P: Sides<Ok: Own<T, O>>, T, E, O: Clone + Send + 'static, F: 'static] Result<T, E> => Result<O, F> {
        Ok(value) => InOk(P::Ok::own(value)) portable,
    }
    RecordOkLocal Prints [P: Sides<Ok: Own<T, O>>, T, E, O: Clone + 'static, F: 'static] Result<T, E> => Result<O, F> {
        Ok(value) => InOk(P::Ok::own(value)) local,
    }
    RecordNoneOrErr Prints [P: Sides<Err: Own<E, F>>, T, E, O: 'static, F: Clone + Send + 'static]
    Result<Option<T>, E> => Result<Option<O>, F> {
        Ok(None) => Empty(()) portable,
        Err(error) => InErr(P::Err::own(error)) portable,
    }
    RecordNone Prints [P, T, E, O: 'static, F: 'static] Result<Option<T>, E> => Result<Option<O>, F> {
        Ok(None) => Empty(()) portable,
    }
    RecordNone Prints [P, T, O: 'static] Option<T> => Option<O> {
        None => Empty(()) portable,
    }
    RecordErr Prints [P: Sides<Err: Own<E, F>>, T, E, O: 'static, F: Clone + Send + 'static] Result<T, E> => Result<O, F> {
        Err(error) => InErr(P::Err::own(error)) portable,
    }
    RecordUnprintableNoneOrErr Unprintable [P, T, O: 'static] Option<T> => Option<O> {
        None => Empty(()) portable,
    }
    RecordUnprintableNoneOrErr Unprintable [P: Sides<Err: Own<E, F>>, T, E, O: 'static, F: Clone + Send + 'static]
    Result<T, E> => Result<O, F> {
        Err(error) => InErr(P::Err::own(error)) portable,
    }
}
