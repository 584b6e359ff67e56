//! A hash for the plain values that are equal just when they print alike: integers, `bool`, `char` and text.

use std::any::type_name;
use std::fmt::Debug;
use std::hash::{DefaultHasher, Hash, Hasher};

use super::scalar::Kind;
use crate::value::Value;

macro_rules! names {
    ($($ty:ty),*) => { [$(type_name::<$ty>()),*] };
}

/// Whether this is the `type_name` of such a value. A matcher's operand may borrow, and so has no `TypeId`.
pub(crate) fn is_plain(name: &str) -> bool {
    names!(u8, u16, u32, u64, usize, i8, i16, i32, i64, isize, bool, char, String).contains(&name)
}

pub(crate) fn of(plain: &dyn Debug) -> u64 {
    let mut hasher = DefaultHasher::new();
    format!("{plain:?}").hash(&mut hasher);
    hasher.finish()
}

impl Value<'_> {
    pub(crate) fn fingerprint(&self) -> Option<u64> {
        match self {
            Self::Scalar(scalar) if !matches!(scalar.kind, Kind::F32 | Kind::F64) => Some(of(scalar)),
            Self::Text(text) => Some(of(text)),
            _ => None,
        }
    }
}
