//! Primitive values, packed into a word.

use std::any::{Any, TypeId};
use std::fmt;

use super::{Value, fill};

/// A primitive value and its type.
#[derive(Clone, Copy)]
pub struct Scalar {
    pub(crate) kind: Kind,
    pub(crate) bits: u64,
}

pub(crate) trait Primitive: Any + fmt::Debug {}
impl<T: Any + fmt::Debug> Primitive for T {}

macro_rules! scalars {
    ($($kind:ident $name:ident $ty:ty: |$value:pat_param| $pack:expr, |$bits:pat_param| $unpack:expr;)*) => {
        #[derive(Clone, Copy)]
        pub(crate) enum Kind { $($kind),* }

        /// One function per scalar type, which the macros pick by its name.
        pub mod record {$(
            #[doc = concat!("Records a `", stringify!($ty), "`.")]
            pub fn $name(&$value: &$ty) -> super::Value<'static> {
                super::Value::Scalar(super::Scalar { kind: super::Kind::$kind, bits: $pack })
            }
        )*}

        impl Scalar {
            #[inline]
            pub(crate) fn of(value: &dyn Any) -> Option<Self> {
                let id = value.type_id();
                $(if id == const { TypeId::of::<$ty>() } {
                    let &$value = value.downcast_ref::<$ty>()?;
                    return Some(Self { kind: Kind::$kind, bits: $pack });
                })*
                None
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
    Unit record_unit (): |()| 0, |_| ();
    U64 record_u64 u64: |v| v, |b| b;
    Bool record_bool bool: |v| v as u64, |b| b != 0;
    Usize record_usize usize: |v| v as u64, |b| b as usize;
    U32 record_u32 u32: |v| v as u64, |b| b as u32;
    I32 record_i32 i32: |v| v as u64, |b| b as i32;
    I64 record_i64 i64: |v| v as u64, |b| b as i64;
    U8 record_u8 u8: |v| v as u64, |b| b as u8;
    U16 record_u16 u16: |v| v as u64, |b| b as u16;
    I8 record_i8 i8: |v| v as u64, |b| b as i8;
    I16 record_i16 i16: |v| v as u64, |b| b as i16;
    Isize record_isize isize: |v| v as u64, |b| b as isize;
    F32 record_f32 f32: |v| v.to_bits() as u64, |b| f32::from_bits(b as u32);
    F64 record_f64 f64: |v| v.to_bits(), |b| f64::from_bits(b);
    Char record_char char: |v| v as u64, |b| char::from_u32(b as u32).unwrap_or_default();
}

impl fmt::Debug for Scalar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut result = Ok(());
        self.inspect(&mut |value| result = value.fmt(f));
        result
    }
}
