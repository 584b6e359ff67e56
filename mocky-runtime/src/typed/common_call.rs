//! Runs a sync call of a common signature from start to finish, so that the mock's method is one short expression.

use std::borrow::Cow;
use std::fmt::Debug;

use super::call::TypedCall;
use super::default::{WriteDefault, write_default};
use super::family::Family;
use super::param::{Live, LiveParam, Target};
use crate::engine::narrowing::LiveCall;
use crate::engine::route::{Fallback, Route};
use crate::engine::slot::Slot;
use crate::value::Value;
use crate::value::live::{ToAny, never_any};
use crate::value::logged::record::*;
use crate::value::logged::record_str;
use crate::value::probe::record_plain;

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

            #[inline(always)]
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
    fn functions(self) -> ArgumentFns<T>;
}

/// The functions that only code which names the argument's type can provide.
pub struct ArgumentFns<T: ?Sized> {
    record: fn(&T) -> Value<'_>,
    pub(super) to_any: ToAny<T>,
    is_free: bool,
}

impl<T: ?Sized> ArgumentFns<T> {
    /// `record` gives its value for the log, and `to_any` shows it to a matcher.
    pub fn new(record: fn(&T) -> Value<'_>, to_any: ToAny<T>) -> Self {
        Self { record, to_any, is_free: false }
    }

    pub(super) fn value<'v>(&self, live: &'v T, slot: &Slot, position: usize) -> Value<'v> {
        if self.is_free || slot.wants(position, (self.to_any)(live)) { (self.record)(live) } else { Value::Withheld }
    }
}

impl<T: Plain + ?Sized> Argument<T> for () {
    fn functions(self) -> ArgumentFns<T> {
        ArgumentFns { record: T::record, to_any: never_any, is_free: T::IS_FREE }
    }
}

impl<T: ?Sized> Argument<T> for ArgumentFns<T> {
    #[inline(always)]
    fn functions(self) -> Self {
        self
    }
}

/// What a call needs to know of its result `R`. It is `()` for a plain one that has a default.
pub trait Results<R> {
    /// `R`, with any hidden lifetime as an original gives it.
    type Short;
    /// The functions.
    fn functions(self) -> ResultFns<R, Self::Short>;
}

/// The functions that only code which names the result type can provide.
pub struct ResultFns<R, Short> {
    /// Its value for the log.
    pub record: fn(&Short) -> Value<'_>,
    /// The identity function, which the result's covariance gives this type.
    pub shorten: fn(R) -> Short,
    /// What a lenient mock answers with.
    pub default: WriteDefault,
}

impl<R: Plain + Default + 'static> Results<R> for () {
    type Short = R;

    #[inline(always)]
    fn functions(self) -> ResultFns<R, R> {
        ResultFns { record: R::record, shorten: std::convert::identity, default: write_default::<R> }
    }
}

impl<R, Short> Results<R> for ResultFns<R, Short> {
    type Short = Short;

    #[inline(always)]
    fn functions(self) -> Self {
        self
    }
}

macro_rules! common_calls {
    ($([$($_entry:ident)*] ($($at:tt $name:ident $fns:ident: $param:ident $_fns:ident $outer:lifetime $inner:lifetime),*);)*) => {$(
        #[allow(clippy::too_many_arguments, clippy::type_complexity, reason = "one shape for every arity")]
        impl<$($param: LiveParam,)* R: 'static> Family<($($param,)*), R> {
            /// `original` is the receiver and the body of a provided or wrapped method.
            #[track_caller]
            pub(crate) fn call<$($outer, $inner,)* Receiver, Short>(
                slot: &Slot,
                $($name: Live<$outer, $inner, $param>, $fns: ArgumentFns<Target<$outer, $inner, $param>>,)*
                results: ResultFns<R, Short>,
                original: Option<(Receiver, fn(Receiver, $(Live<$outer, $inner, $param>),*) -> Short)>,
            ) -> Short {
                let mut call = TypedCall::new(Cow::Borrowed(slot), None);
                call.0.log(&[$($fns.value($param::target(&$name), slot, $at)),*]);
                let live = LiveCall {
                    arguments: &[$(($fns.to_any)($param::target(&$name))),*],
                    predicate: &|erased| Family::<($($param,)*), ()>::test(erased, $(&$name),*),
                };
                let fallback = if original.is_some() { Fallback::Original } else { Fallback::Nothing };
                let result = match (call.route(live, fallback), original) {
                    (Route::Original, Some((receiver, body))) => body(receiver, $($name),*),
                    (Route::Value, _) => (results.shorten)(call.value(results.default)),
                    _ => (results.shorten)(Family::<($($param,)*), ()>::answer(&call, $($name),*)),
                };
                call.finish(if call.wants_result() { (results.record)(&result) } else { Value::Withheld });
                result
            }
        }
    )*};
}

/// Calls `$each!` with a row for each arity that has a common call: the names of its entry points, its parameters.
macro_rules! common_arities {
    ($each:ident) => {
        $each! {
            [__call0 __call_or0 __future0 __future_or0] ();
            [__call1 __call_or1 __future1 __future_or1] (0 a a_fns: A AFns 'a 'aa);
            [__call2 __call_or2 __future2 __future_or2] (0 a a_fns: A AFns 'a 'aa, 1 b b_fns: B BFns 'b 'bb);
            [__call3 __call_or3 __future3 __future_or3] (0 a a_fns: A AFns 'a 'aa, 1 b b_fns: B BFns 'b 'bb, 2 c c_fns: C CFns 'c 'cc);
            [__call4 __call_or4 __future4 __future_or4] (0 a a_fns: A AFns 'a 'aa, 1 b b_fns: B BFns 'b 'bb, 2 c c_fns: C CFns 'c 'cc, 3 d d_fns: D DFns 'd 'dd);
            [__call5 __call_or5 __future5 __future_or5] (0 a a_fns: A AFns 'a 'aa, 1 b b_fns: B BFns 'b 'bb, 2 c c_fns: C CFns 'c 'cc, 3 d d_fns: D DFns 'd 'dd, 4 e e_fns: E EFns 'e 'ee);
        }
    };
}
pub(crate) use common_arities;

common_arities!(common_calls);
