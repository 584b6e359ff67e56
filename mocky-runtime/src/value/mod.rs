//! Arguments and results as the log holds them.

pub(crate) mod kept;
pub(crate) mod opaque;
pub(crate) mod plan;
pub(crate) mod probe;
pub(crate) mod recorded;
pub(crate) mod scalar;

use std::any::Any;
use std::borrow::Cow;
use std::fmt;
use std::sync::Arc;

use kept::{Kept, Reason, Unreadable};
use scalar::Scalar;

/// One argument or result. Scalars and text, the commonest, need neither an allocation nor generic code.
#[derive(Clone)]
pub enum Value<'a> {
    /// A number, `bool`, `char` or `()`.
    Scalar(Scalar),
    /// A `String` or `&str`.
    Text(Cow<'a, str>),
    /// Anything else.
    Kept(Arc<Kept>),
}

/// Records a `str`.
pub fn record_str(text: &str) -> Value<'_> {
    Value::Text(Cow::Borrowed(text))
}

impl Value<'_> {
    /// Records a parameter marked `#[mocky(skip)]`.
    pub fn skipped() -> Self {
        Kept::missing("_", None, Reason::Skipped)
    }

    /// Records the name of a type whose value must not be touched.
    pub fn unseen(type_name: &'static str) -> Self {
        Kept::missing(type_name, None, Reason::NotOwnable)
    }

    pub(crate) fn detached(&self) -> Value<'static> {
        match self {
            Self::Scalar(scalar) => Value::Scalar(*scalar),
            Self::Text(text) => Value::Text(Cow::Owned(text.to_string())),
            Self::Kept(kept) => Value::Kept(Arc::clone(kept)),
        }
    }

    /// Shows `visit` the owned form.
    pub(crate) fn inspect(&self, visit: &mut dyn FnMut(&dyn Any)) -> Result<(), Unreadable> {
        match self {
            Self::Scalar(scalar) => scalar.inspect(&mut |value| visit(value)),
            Self::Text(Cow::Owned(text)) => visit(text),
            Self::Text(text) => visit(&text.to_string()),
            Self::Kept(kept) => kept.inspect(visit)?,
        }
        Ok(())
    }

    /// Clones the owned form into `slot`, an `Option` of its type.
    pub(crate) fn copy_into(&self, slot: &mut dyn Any) -> Result<(), Unreadable> {
        match self {
            Self::Scalar(scalar) => scalar.write(slot),
            Self::Text(text) => fill(slot, text.to_string()),
            Self::Kept(kept) => kept.copy_into(slot)?,
        }
        Ok(())
    }
}

impl fmt::Debug for Value<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Scalar(scalar) => scalar.fmt(f),
            Self::Text(text) => text.fmt(f),
            Self::Kept(kept) => kept.fmt(f),
        }
    }
}

/// Puts `value` in `slot` if that is an `Option<T>`. This is how erased code hands back a typed value without a box.
pub(crate) fn fill<T: 'static>(slot: &mut dyn Any, value: T) {
    if let Some(slot) = slot.downcast_mut::<Option<T>>() {
        *slot = Some(value);
    }
}
