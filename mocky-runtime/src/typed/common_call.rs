//! Runs a sync call of a common signature from start to finish, so that the mock's method is one short expression.

use std::borrow::Cow;
use std::fmt::Debug;
use std::slice::Iter;

use super::call::TypedCall;
use super::default::{WriteDefault, write_default};
use super::family::Family;
use super::param::{As, At, Live, LiveParam, Mut, Ref, RefOf, Val, ValOf};
use crate::engine::invocation::{Fallback, Route};
use crate::engine::slot::Slot;
use crate::value::Value;
use crate::value::logged::record::*;
use crate::value::logged::record_str;
use crate::value::probe::record_plain;

/// A type that the macros know by its spelling to be plain data.
pub trait Plain {
    /// Its value for the log.
    fn record(&self) -> Value<'_>;
}

macro_rules! plain {
    ($([$($generics:tt)*] $ty:ty => $record:ident;)*) => {$(
        impl<$($generics)*> Plain for $ty {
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
    [] () => record_unit; [] bool => record_bool; [] char => record_char; [] f32 => record_f32; [] f64 => record_f64;
    [] u8 => record_u8; [] u16 => record_u16; [] u32 => record_u32; [] u64 => record_u64; [] usize => record_usize;
    [] i8 => record_i8; [] i16 => record_i16; [] i32 => record_i32; [] i64 => record_i64; [] isize => record_isize;
    [] str => record_str; [] String => record_str;
    [T: Data] [T] => record_plain; [T: Data] Vec<T> => record_plain; [T: Data] Option<T> => record_plain;
}

/// A parameter whose value for the log is either plain, or the next of those that the mock's method made.
pub trait Logged: LiveParam {
    /// That value.
    fn value<'v>(live: &'v Live<'_, '_, Self>, given: &mut Iter<'_, Value<'static>>) -> Value<'v>;
}

macro_rules! logged {
    ($($param:ident)* ; $([$($generics:tt)*] $other:ty),*) => {
        $(impl<T: Plain + 'static + ?Sized> Logged for $param<T> {
            #[inline(always)]
            fn value<'v>(live: &'v <Self as At<'_, '_>>::Live, _: &mut Iter<'_, Value<'static>>) -> Value<'v> {
                T::record(live)
            }
        })*
        $(impl<$($generics)*> Logged for $other where Self: LiveParam {
            #[inline(always)]
            fn value<'v>(_: &'v Live<'_, '_, Self>, given: &mut Iter<'_, Value<'static>>) -> Value<'v> {
                next(given)
            }
        })*
    };
}

logged!(Ref Mut; [F] ValOf<F>, [F] RefOf<F>, [P, O: ?Sized] As<P, O>);

impl<T: Plain + 'static> Logged for Val<T> {
    #[inline(always)]
    fn value<'v>(live: &'v <Self as At<'_, '_>>::Live, _: &mut Iter<'_, Value<'static>>) -> Value<'v> {
        live.record()
    }
}

fn next(given: &mut Iter<'_, Value<'static>>) -> Value<'static> {
    given.next().cloned().unwrap_or_else(Value::skipped)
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
    ($($_call:ident $_call_or:ident ($($name:ident: $param:ident $outer:lifetime $inner:lifetime),*);)*) => {$(
        #[allow(clippy::too_many_arguments, unused_variables, unused_mut, reason = "one shape for every arity")]
        impl<$($param: Logged,)* R: 'static> Family<($($param,)*), R> {
            /// A call to a required method.
            #[track_caller]
            pub(crate) fn call<$($outer, $inner),*>(
                slot: &Slot, given: &[Value<'static>], $($name: Live<$outer, $inner, $param>,)* results: ResultFns<R, R>,
            ) -> R {
                let (mut call, mut given) = (TypedCall::new(Cow::Borrowed(slot), None), given.iter());
                call.0.log(&[$($param::value(&$name, &mut given)),*]);
                let result = match call.route(&|erased| Family::<($($param,)*), ()>::test(erased, $(&$name),*), Fallback::Nothing) {
                    Route::Value => call.value(results.default),
                    _ => Family::<($($param,)*), ()>::answer(&call, $($name),*),
                };
                if call.0.is_logged() {
                    call.finish((results.record)(&result));
                }
                result
            }

            /// A call to a provided method, whose body is `original`.
            #[track_caller]
            pub(crate) fn call_or<$($outer, $inner,)* Receiver, Short>(
                slot: &Slot,
                given: &[Value<'static>],
                receiver: Receiver,
                $($name: Live<$outer, $inner, $param>,)*
                results: ResultFns<R, Short>,
                original: fn(Receiver, $(Live<$outer, $inner, $param>),*) -> Short,
            ) -> Short {
                let (mut call, mut given) = (TypedCall::new(Cow::Borrowed(slot), None), given.iter());
                call.0.log(&[$($param::value(&$name, &mut given)),*]);
                let result = match call.route(&|erased| Family::<($($param,)*), ()>::test(erased, $(&$name),*), Fallback::Original) {
                    Route::Original => original(receiver, $($name),*),
                    Route::Value => (results.shorten)(call.value(results.default)),
                    _ => (results.shorten)(Family::<($($param,)*), ()>::answer(&call, $($name),*)),
                };
                if call.0.is_logged() {
                    call.finish((results.record)(&result));
                }
                result
            }
        }
    )*};
}

/// Calls `$each!` with a row for each arity that has a common call: the names of its two entry points, its parameters.
macro_rules! common_arities {
    ($each:ident) => {
        $each! {
            __call0 __call_or0 ();
            __call1 __call_or1 (a: A 'a 'aa);
            __call2 __call_or2 (a: A 'a 'aa, b: B 'b 'bb);
            __call3 __call_or3 (a: A 'a 'aa, b: B 'b 'bb, c: C 'c 'cc);
            __call4 __call_or4 (a: A 'a 'aa, b: B 'b 'bb, c: C 'c 'cc, d: D 'd 'dd);
            __call5 __call_or5 (a: A 'a 'aa, b: B 'b 'bb, c: C 'c 'cc, d: D 'd 'dd, e: E 'e 'ee);
        }
    };
}
pub(crate) use common_arities;

common_arities!(common_calls);
