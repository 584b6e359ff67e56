//! Primitive values, packed into a word.

use std::any::{Any, TypeId};
use std::fmt;

use crate::value::erased::fill;

/// A primitive value and its type.
#[derive(Clone, Copy)]
pub struct Scalar {
    pub(crate) kind: Kind,
    pub(crate) bits: u64,
}

pub(crate) trait Primitive: Any + fmt::Debug {}
impl<T: Any + fmt::Debug> Primitive for T {}

macro_rules! scalars {
    ($($kind:ident $ty:ty: |$value:pat_param| $pack:expr, |$bits:pat_param| $unpack:expr;)*) => {
        #[derive(Clone, Copy)]
        pub(crate) enum Kind { $($kind),* }

        $(impl From<$ty> for Scalar {
            fn from($value: $ty) -> Self {
                Self { kind: Kind::$kind, bits: $pack }
            }
        })*

        impl Scalar {
            pub(crate) fn of(value: &dyn Any) -> Option<Self> {
                $(if let Some(&value) = value.downcast_ref::<$ty>() {
                    return Some(Self::from(value));
                })*
                None
            }

            /// The same box, now known to be `Sync`, if it holds a scalar.
            pub(crate) fn boxed(value: Box<dyn Any + Send>) -> Result<Box<dyn Any + Send + Sync>, Box<dyn Any + Send>> {
                let id = (*value).type_id();
                $(if id == TypeId::of::<$ty>() {
                    return Ok(value.downcast::<$ty>()?);
                })*
                Err(value)
            }

            pub(crate) fn inspect(self, visit: &mut dyn FnMut(&dyn Primitive)) {
                match (self.kind, self.bits) {
                    $((Kind::$kind, $bits) => visit(&$unpack),)*
                }
            }

            pub(crate) fn write(self, slot: &mut dyn Any) {
                match (self.kind, self.bits) {
                    $((Kind::$kind, $bits) => fill::<$ty>(slot, $unpack),)*
                }
            }
        }
    };
}

scalars! {
    Unit (): |()| 0, |_| ();
    U64 u64: |v| v, |b| b;
    Bool bool: |v| v as u64, |b| b != 0;
    Usize usize: |v| v as u64, |b| b as usize;
    U32 u32: |v| v as u64, |b| b as u32;
    I32 i32: |v| v as u64, |b| b as i32;
    I64 i64: |v| v as u64, |b| b as i64;
    U8 u8: |v| v as u64, |b| b as u8;
    U16 u16: |v| v as u64, |b| b as u16;
    I8 i8: |v| v as u64, |b| b as i8;
    I16 i16: |v| v as u64, |b| b as i16;
    Isize isize: |v| v as u64, |b| b as isize;
    F32 f32: |v| v.to_bits() as u64, |b| f32::from_bits(b as u32);
    F64 f64: |v| v.to_bits(), |b| f64::from_bits(b);
    Char char: |v| v as u64, |b| char::from_u32(b as u32).unwrap_or_default();
}

impl fmt::Debug for Scalar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut result = Ok(());
        self.inspect(&mut |value| result = value.fmt(f));
        result
    }
}
