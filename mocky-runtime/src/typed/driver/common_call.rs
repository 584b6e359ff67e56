//! Runs a sync call of a common signature from start to finish, so that the mock's method is one short expression.

use std::borrow::Cow;
use std::fmt::Debug;

use super::call::TypedCall;
use crate::engine::call::route::{Fallback, Route};
use crate::engine::state::slot::Slot;
use crate::engine::stubs::narrowing::LiveCall;
use crate::typed::answers::family::Family;
use crate::typed::results::default::{WriteDefault, write_default};
use crate::typed::signatures::param::{At, Live, LiveParam, Target};
use crate::value::Value;
use crate::value::log::value::record::*;
use crate::value::log::value::record_str;
use crate::value::probes::live::{ToAny, never_any};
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
    to_any: ToAny<T>,
    is_free: bool,
}

impl<T: ?Sized> ArgumentFns<T> {
    /// `record` gives its value for the log, and `to_any` shows it to a matcher.
    pub fn new(record: fn(&T) -> Value<'_>, to_any: ToAny<T>) -> Self {
        Self { record, to_any, is_free: false }
    }

    fn value<'v>(&self, live: &'v T, slot: &Slot, position: usize) -> Value<'v> {
        if self.is_free || slot.wants(position, (self.to_any)(live)) { (self.record)(live) } else { Value::Withheld }
    }
}

impl<T: Plain + ?Sized> Argument<T> for () {
    fn functions(self) -> ArgumentFns<T> {
        ArgumentFns { record: T::record, to_any: never_any, is_free: T::IS_FREE }
    }
}

impl<T: ?Sized> Argument<T> for ArgumentFns<T> {
    fn functions(self) -> Self {
        self
    }
}

/// What a call needs to know of its result `R`. It is `()` for a plain one that has a default.
///
/// `Short` is `R`, with any hidden lifetime as an original gives it.
pub trait Results<R, Short> {
    /// The functions.
    fn functions(self) -> ResultFns<R, Short>;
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

impl<R: Plain + Default + 'static> Results<R, R> for () {
    fn functions(self) -> ResultFns<R, R> {
        ResultFns { record: R::record, shorten: std::convert::identity, default: write_default::<R> }
    }
}

impl<R, Short> Results<R, Short> for ResultFns<R, Short> {
    fn functions(self) -> Self {
        self
    }
}

impl<R, Short> ResultFns<R, Short> {
    /// Logs the result of `call`.
    pub(crate) fn finish(&self, call: &mut TypedCall<'_>, result: &Short) {
        call.finish(if call.wants_result() { (self.record)(result) } else { Value::Withheld });
    }
}

macro_rules! common_calls {
    ($([$calls:ident $($_entry:ident)*] ($($at:tt $name:ident $fns:ident: $param:ident $_passed:ident $_target:ident $given:ident $outer:lifetime $inner:lifetime),*);)*) => {$(
        // Signatures that differ only in their results share these steps, and so do sync and async ones.
        #[allow(clippy::too_many_arguments, unused_variables, reason = "one shape for every arity")]
        impl<$($param: LiveParam),*> Family<($($param,)*), ()> {
            /// The arguments as the log's values.
            pub(crate) fn values<'v, $($outer, $inner),*>(
                slot: &Slot,
                $($name: &'v Live<$outer, $inner, $param>, $fns: &ArgumentFns<Target<$outer, $inner, $param>>,)*
            ) -> [Value<'v>; <[usize]>::len(&[$($at),*])]
            where
                $(Target<$outer, $inner, $param>: 'v,)*
            {
                [$($fns.value($param::target($name), slot, $at)),*]
            }

            /// Takes the call as far as the gates.
            #[track_caller]
            pub(crate) fn admit<$($outer, $inner),*>(
                call: &mut TypedCall<'_>,
                $($name: &Live<$outer, $inner, $param>, $fns: &ArgumentFns<Target<$outer, $inner, $param>>,)*
            ) {
                let arguments = &[$(($fns.to_any)($param::target($name))),*];
                call.admit(LiveCall { arguments, predicate: &Self::tester($($name),*) });
            }

            /// Decides how the call is answered.
            #[track_caller]
            pub(crate) fn route<$($outer, $inner),*>(
                call: &mut TypedCall<'_>,
                $($name: &Live<$outer, $inner, $param>, $fns: &ArgumentFns<Target<$outer, $inner, $param>>,)*
                has_original: bool,
            ) -> Route {
                let arguments = &[$(($fns.to_any)($param::target($name))),*];
                let fallback = if has_original { Fallback::Original } else { Fallback::Nothing };
                call.route(LiveCall { arguments, predicate: &Self::tester($($name),*) }, fallback)
            }
        }

        /// The sync call of one arity.
        ///
        /// It is a trait, because a function that asked for `LiveParam` beside `PassedAs` would have two bounds of `At`
        /// that the compiler cannot choose between. Only the impl has the first.
        #[allow(clippy::too_many_arguments, clippy::type_complexity, reason = "one shape for every arity")]
        pub trait $calls<$($outer, $inner: $outer,)* $($param: At<$outer, $inner>),*> {
            /// `original` is the receiver and the body of a provided or wrapped method.
            #[track_caller]
            fn call<$($given: Argument<Target<$outer, $inner, $param>>,)* R: 'static, Short, K: Results<R, Short>, Receiver>(
                slot: &Slot,
                $($name: Live<$outer, $inner, $param>, $fns: $given,)*
                results: K,
                original: Option<(Receiver, fn(Receiver, $(Live<$outer, $inner, $param>),*) -> Short)>,
            ) -> Short;
        }

        impl<$($outer, $inner: $outer,)* $($param: LiveParam),*> $calls<$($outer, $inner,)* $($param),*> for () {
            fn call<$($given: Argument<Target<$outer, $inner, $param>>,)* R: 'static, Short, K: Results<R, Short>, Receiver>(
                slot: &Slot,
                $($name: Live<$outer, $inner, $param>, $fns: $given,)*
                results: K,
                original: Option<(Receiver, fn(Receiver, $(Live<$outer, $inner, $param>),*) -> Short)>,
            ) -> Short {
                let (results, $($fns,)*) = (results.functions(), $($fns.functions(),)*);
                let mut call = TypedCall::new(Cow::Borrowed(slot), None);
                call.0.log(&Family::<($($param,)*), ()>::values(slot, $(&$name, &$fns),*));
                let route = Family::<($($param,)*), ()>::route(&mut call, $(&$name, &$fns,)* original.is_some());
                let mut stubbed = None::<R>;
                let result = match (route, original) {
                    (Route::Original, Some((receiver, body))) => body(receiver, $($name),*),
                    _ => {
                        match route {
                            Route::Value => call.write_value(&mut stubbed, results.default),
                            _ => Family::<($($param,)*), ()>::write_answer(&call, &mut stubbed, $($name),*),
                        }
                        (results.shorten)(call.written(stubbed))
                    }
                };
                results.finish(&mut call, &result);
                result
            }
        }
    )*};
}

/// Calls `$each!` with a row for each arity that has a common call: the names of its trait and entry points, and its
/// parameters.
macro_rules! common_arities {
    ($each:ident) => {
        $each! {
            [Calls0 call0 call_or0 future0 future_or0 boxed0 boxed_or0] ();
            [Calls1 call1 call_or1 future1 future_or1 boxed1 boxed_or1] (0 a a_fns: A APassed ATarget AFns 'a 'aa);
            [Calls2 call2 call_or2 future2 future_or2 boxed2 boxed_or2] (
                0 a a_fns: A APassed ATarget AFns 'a 'aa,
                1 b b_fns: B BPassed BTarget BFns 'b 'bb
            );
            [Calls3 call3 call_or3 future3 future_or3 boxed3 boxed_or3] (
                0 a a_fns: A APassed ATarget AFns 'a 'aa,
                1 b b_fns: B BPassed BTarget BFns 'b 'bb,
                2 c c_fns: C CPassed CTarget CFns 'c 'cc
            );
            [Calls4 call4 call_or4 future4 future_or4 boxed4 boxed_or4] (
                0 a a_fns: A APassed ATarget AFns 'a 'aa,
                1 b b_fns: B BPassed BTarget BFns 'b 'bb,
                2 c c_fns: C CPassed CTarget CFns 'c 'cc,
                3 d d_fns: D DPassed DTarget DFns 'd 'dd
            );
            [Calls5 call5 call_or5 future5 future_or5 boxed5 boxed_or5] (
                0 a a_fns: A APassed ATarget AFns 'a 'aa,
                1 b b_fns: B BPassed BTarget BFns 'b 'bb,
                2 c c_fns: C CPassed CTarget CFns 'c 'cc,
                3 d d_fns: D DPassed DTarget DFns 'd 'dd,
                4 e e_fns: E EPassed ETarget EFns 'e 'ee
            );
        }
    };
}
pub(crate) use common_arities;

common_arities!(common_calls);
