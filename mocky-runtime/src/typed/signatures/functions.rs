//! What a [common signature](crate::typed::driver::common) must supply, because only code that names a type can run a
//! [probe](crate::value::probes) on it. For plain data the runtime needs none, and the method supplies `()`.

use std::fmt::Debug;

use crate::engine::state::slot::Slot;
use crate::typed::driver::adapter::Finish;
use crate::typed::driver::typed_call::TypedCall;
use crate::typed::results::default::{WriteDefault, write_default};
use crate::value::Value;
use crate::value::log::value::record::*;
use crate::value::log::value::record_str;
use crate::value::probes::live::{IntoAny, ToAny, never_any};
use crate::value::probes::record::record_plain;

/// A type that the macros know by its spelling to be plain data.
#[diagnostic::on_unimplemented(
    message = "mocky took `{Self}` for std's type of that name",
    note = "write the name raw in the signature, as in `r#String`, or with its module"
)]
pub trait Plain {
    /// Whether recording it copies nothing.
    const IS_FREE: bool;
    /// Its value for the log.
    fn record(&self) -> Value<'_>;
}

macro_rules! plain {
    ($is_free:literal: $([$($generics:tt)*] $ty:ty => $record:ident;)*) => {$(
        impl<$($generics)*> Plain for $ty {
            const IS_FREE: bool = $is_free;

            fn record(&self) -> Value<'_> {
                $record(self)
            }
        }
    )*};
}

/// What the log needs of a copy.
pub trait Data: Clone + Debug + Send + Sync + 'static {}
impl<T: Clone + Debug + Send + Sync + 'static> Data for T {}

plain! {
    true:
    [] () => record_unit; [] bool => record_bool; [] char => record_char; [] f32 => record_f32; [] f64 => record_f64;
    [] u8 => record_u8; [] u16 => record_u16; [] u32 => record_u32; [] u64 => record_u64; [] usize => record_usize;
    [] i8 => record_i8; [] i16 => record_i16; [] i32 => record_i32; [] i64 => record_i64; [] isize => record_isize;
    [] str => record_str; [] String => record_str;
}

plain! {
    false:
    [T: Data] [T] => record_plain; [T: Data] Vec<T> => record_plain; [T: Data] Option<T> => record_plain;
}

/// What a call needs to know of an argument of type `T`. It is `()` for a plain one.
pub trait Argument<T: ?Sized> {
    /// The functions.
    fn functions(&self) -> ArgumentFns<T>;
}

/// The functions that only code which names the argument's type can provide.
pub struct ArgumentFns<T: ?Sized> {
    record: fn(&T) -> Value<'_>,
    pub(crate) to_any: ToAny<T>,
    pub(crate) into_any: Option<IntoAny<T>>,
    is_free: bool,
}

impl<T: ?Sized> ArgumentFns<T> {
    /// `record` gives its value for the log, and `to_any` shows it to a matcher.
    pub fn new(record: fn(&T) -> Value<'_>, to_any: ToAny<T>) -> Self {
        Self { record, to_any, into_any: None, is_free: false }
    }

    /// For an argument that is passed by value, and that a test can own unless it hides a lifetime.
    pub fn movable(self, into_any: Option<IntoAny<T>>) -> Self {
        Self { into_any, ..self }
    }

    pub(crate) fn value<'v>(&self, live: &'v T, slot: &Slot, position: usize) -> Value<'v> {
        if self.is_free || slot.wants(position, (self.to_any)(live)) { (self.record)(live) } else { Value::Withheld }
    }
}

impl<T: Plain + ?Sized> Argument<T> for () {
    fn functions(&self) -> ArgumentFns<T> {
        ArgumentFns { record: T::record, to_any: never_any, into_any: None, is_free: T::IS_FREE }
    }
}

impl<T: ?Sized> Argument<T> for ArgumentFns<T> {
    fn functions(&self) -> Self {
        Self { ..*self }
    }
}

/// What a call needs to know of its result. It is `()` for a plain one that has a default.
///
/// Stubs give an `R`. `Short` is that with any hidden lifetime as an original gives it.
pub trait Results<R, Short> {
    /// The functions.
    fn functions(self) -> ResultFns<R, Short>;
}

/// The functions that only code which names the result type can provide.
pub struct ResultFns<R, Short> {
    /// Logs it.
    pub finish: Finish<Short>,
    /// The identity function, which the result's covariance gives this type.
    pub shorten: fn(R) -> Short,
    /// What a lenient mock answers with.
    pub default: WriteDefault,
}

impl<R: Plain + Default + 'static> Results<R, R> for () {
    fn functions(self) -> ResultFns<R, R> {
        fn finish<R: Plain>(call: &mut TypedCall, result: &R) {
            call.finish(if call.wants_result() { result.record() } else { Value::Withheld });
        }
        ResultFns { finish, shorten: std::convert::identity, default: write_default::<R> }
    }
}

impl<R, Short> Results<R, Short> for ResultFns<R, Short> {
    fn functions(self) -> Self {
        self
    }
}
