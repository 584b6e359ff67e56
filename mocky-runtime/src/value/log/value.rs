//! An argument or result as the log holds it.

use std::any::{Any, type_name};
use std::borrow::Cow;
use std::fmt;
use std::sync::Arc;

use super::scalar::Scalar;
use super::snapshot::{Reason, Snapshot, Unreadable};
use crate::value::bookkeeping::copying;
use crate::value::erased::{clone_as, fill, print_as};
use crate::value::store::Store;

/// One argument or result. Scalars and text, the commonest, need neither an allocation nor generic code.
#[derive(Clone)]
pub enum Value<'a> {
    /// A number, `bool`, `char` or `()`.
    Scalar(Scalar),
    /// A `String` or `&str`.
    Text(Cow<'a, str>),
    /// Anything else.
    Snapshot(Arc<Snapshot>),
    /// Not looked at, because of `record_values(false)` or `record(false)`.
    Withheld,
}

/// Records a `str`.
pub fn record_str(text: &str) -> Value<'_> {
    Value::Text(Cow::Borrowed(text))
}

macro_rules! scalar_recorders {
    ($($name:ident $ty:ty),*) => {
        /// One function per scalar type, which the macros pick by its name.
        pub mod record {$(
            #[doc = concat!("Records a `", stringify!($ty), "`.")]
            pub fn $name(value: &$ty) -> super::Value<'static> {
                super::Value::Scalar(super::Scalar::from(*value))
            }
        )*}
    };
}

scalar_recorders! {
    record_unit (), record_bool bool, record_char char, record_f32 f32, record_f64 f64,
    record_u8 u8, record_u16 u16, record_u32 u32, record_u64 u64, record_usize usize,
    record_i8 i8, record_i16 i16, record_i32 i32, record_i64 i64, record_isize isize
}

impl Value<'_> {
    /// Records a parameter marked `#[mocky(skip)]`.
    pub fn skipped() -> Self {
        Snapshot::missing("_", None, Reason::Skipped).into()
    }

    /// Records the name of a type whose value must not be touched.
    pub fn unseen(type_name: &'static str) -> Self {
        Snapshot::missing(type_name, None, Reason::NotOwnable).into()
    }

    /// Records an argument that the user's code must first convert, as by `to_string`.
    pub fn converted(type_name: &'static str, record: &dyn Fn() -> Value<'static>) -> Self {
        let mut value = Value::Withheld;
        match copying(&mut || value = record()) {
            Ok(()) => value,
            Err(mishap) => Snapshot::missing(type_name, None, Reason::Failed(mishap)).into(),
        }
    }

    /// Drops a copy that may own something.
    pub(crate) fn release(&mut self) {
        if let Self::Snapshot(_) = self {
            *self = Self::Withheld;
        }
    }

    /// Whether a matcher can look at it.
    pub(crate) fn has_copy(&self) -> bool {
        match self {
            Self::Scalar(_) | Self::Text(_) => true,
            Self::Snapshot(snapshot) => snapshot.has_copy(),
            Self::Withheld => false,
        }
    }

    /// Whether it prints as more than the name of its type.
    pub(crate) fn has_text(&self) -> bool {
        match self {
            Self::Scalar(_) | Self::Text(_) => true,
            Self::Snapshot(snapshot) => snapshot.has_text(),
            Self::Withheld => false,
        }
    }

    /// Copies the common types that generic code cannot prove to be `Clone`.
    pub(crate) fn recognize(value: &dyn Any) -> Option<Value<'static>> {
        fn plain<T: Clone + fmt::Debug + Send + Sync + 'static>(value: &dyn Any) -> Option<Value<'static>> {
            let store = Store::Shared(Box::new(value.downcast_ref::<T>()?.clone()));
            Some(Snapshot::copy(type_name::<T>(), store, clone_as::<T>, Some(print_as::<T>)).into())
        }
        Scalar::of(value)
            .map(Value::Scalar)
            .or_else(|| value.downcast_ref::<String>().map(|text| Value::Text(text.clone().into())))
            .or_else(|| plain::<&'static str>(value))
            .or_else(|| plain::<Vec<u8>>(value))
            .or_else(|| plain::<Vec<String>>(value))
    }

    /// The same value, with no borrow of the live one.
    pub fn detached(&self) -> Value<'static> {
        match self {
            Self::Scalar(scalar) => Value::Scalar(*scalar),
            Self::Text(text) => Value::Text(Cow::Owned(text.to_string())),
            Self::Snapshot(snapshot) => Value::Snapshot(Arc::clone(snapshot)),
            Self::Withheld => Value::Withheld,
        }
    }

    /// Shows `visit` the owned form.
    pub(crate) fn inspect(&self, visit: &mut dyn FnMut(&dyn Any)) -> Result<(), Unreadable> {
        match self {
            Self::Scalar(scalar) => scalar.inspect(&mut |value| visit(value)),
            Self::Text(Cow::Owned(text)) => visit(text),
            Self::Text(text) => visit(&text.to_string()),
            Self::Snapshot(snapshot) => snapshot.inspect(visit)?,
            Self::Withheld => return Err(Unreadable::WITHHELD),
        }
        Ok(())
    }

    /// Clones the owned form into `slot`, an `Option` of its type.
    pub(crate) fn copy_into(&self, slot: &mut dyn Any) -> Result<(), Unreadable> {
        match self {
            Self::Scalar(scalar) => scalar.write(slot),
            Self::Text(text) => fill(slot, text.to_string()),
            Self::Snapshot(snapshot) => snapshot.copy_into(slot)?,
            Self::Withheld => return Err(Unreadable::WITHHELD),
        }
        Ok(())
    }
}

impl From<Snapshot> for Value<'_> {
    fn from(snapshot: Snapshot) -> Self {
        Self::Snapshot(Arc::new(snapshot))
    }
}

impl fmt::Debug for Value<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Scalar(scalar) => scalar.fmt(f),
            Self::Text(text) => text.fmt(f),
            Self::Snapshot(snapshot) => snapshot.fmt(f),
            Self::Withheld => f.write_str("_"),
        }
    }
}
