//! The adapter of a common signature, which the runtime derives from the recorder's type.
//!
//! Most methods have at most five concrete parameters, and a result that borrows from none of them. They supply only
//! the functions that need a [probe](crate::value::probes), and their bodies are one short expression.

use std::any::Any;
use std::fmt::Debug;
use std::marker::PhantomData;

use super::adapter::{ArgumentAdapter, ConvertValue, ResultAdapter};
use super::typed_call::{BoxedCall, TypedCall};
use crate::engine::state::slot::Slot;
use crate::typed::answers::family::Family;
use crate::typed::answers::scripted::Scripted;
use crate::typed::results::default::write_default;
use crate::typed::signatures::param::{Live, LiveParam, Target};
use crate::value::Value;
use crate::value::log::value::record::*;
use crate::value::log::value::record_str;
use crate::value::probes::carrier::Carrier;
use crate::value::probes::live::{ToAny, never_any};
use crate::value::probes::record::record_plain;
use crate::value::stand_in::opaque::Opaque;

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
    fn functions(&self) -> ArgumentFns<T> {
        ArgumentFns { record: T::record, to_any: never_any, is_free: T::IS_FREE }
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

/// The fields of a [`ResultAdapter`] that only code which names the result type can provide.
pub struct ResultFns<R, Short> {
    value: ConvertValue<Short>,
    finish: fn(&mut TypedCall, &Short),
    stubbed: PhantomData<fn() -> R>,
}

impl<R, Short> ResultFns<R, Short> {
    /// See [`ResultAdapter`].
    pub fn new(value: ConvertValue<Short>, finish: fn(&mut TypedCall, &Short)) -> Self {
        Self { value, finish, stubbed: PhantomData }
    }
}

impl<R: Plain + Default + 'static> Results<R, R> for () {
    fn functions(self) -> ResultFns<R, R> {
        fn value<R: Default + 'static>(call: &TypedCall, made: Option<&mut dyn Any>) -> R {
            call.value(made, write_default::<R>)
        }
        fn finish<R: Plain>(call: &mut TypedCall, result: &R) {
            call.finish(if call.wants_result() { result.record() } else { Value::Withheld });
        }
        ResultFns::new(value, finish)
    }
}

impl<R, Short> Results<R, Short> for ResultFns<R, Short> {
    fn functions(self) -> Self {
        self
    }
}

/// A tuple of parameters, for the `Lifetimes` of one call. `Fns` has an [`Argument`] for each.
///
/// Signatures that differ only in their results share these functions. Each is a field of an adapter, or part of one.
#[allow(missing_docs)]
pub trait Parameters<Lifetimes, Fns> {
    /// Each argument, paired with its `Argument`.
    type Args;
    /// A pointer to a provided or wrapped method.
    type Original<Receiver, R>;

    fn record(call: &mut TypedCall, slot: &Slot, arguments: &Self::Args);
    fn expose(arguments: &Self::Args) -> Vec<Option<&dyn Any>>;
    fn test(closure: &dyn Any, arguments: &Self::Args) -> bool;
    fn run_closure(call: &TypedCall, arguments: Self::Args, out: &mut dyn Any);
    fn start<'f, R: 'static>(call: &TypedCall, arguments: Self::Args) -> Scripted<'f, R>
    where
        Lifetimes: 'f;
    fn run_original<Receiver, R>(original: (Receiver, Self::Original<Receiver, R>), arguments: Self::Args) -> R;

    fn argument_adapter<This>() -> ArgumentAdapter<This, Self::Args> {
        let test = |closure: &dyn Any, _: &[Opaque], _: &This, arguments: &Self::Args| Self::test(closure, arguments);
        ArgumentAdapter { record: Self::record, expose: Some(Self::expose), test }
    }

    fn result_adapter<This, R: 'static, Short>(results: ResultFns<R, Short>) -> ResultAdapter<This, Self::Args, Short> {
        let ResultFns { value, finish, .. } = results;
        let closure = Self::closure_result::<R, Short>;
        ResultAdapter { value, closure, contextual: None, lent: None, obvious: None, finish }
    }

    fn closure_result<R: 'static, Short>(call: &TypedCall, arguments: Self::Args, value: ConvertValue<Short>) -> Short {
        let mut output = None::<R>;
        Self::run_closure(call, arguments, &mut output);
        value(call, Some(&mut output))
    }
}

/// The `start` of an [`AsyncAdapter`](super::async_call::AsyncAdapter).
pub(crate) async fn start<P: Parameters<Lifetimes, Fns>, Lifetimes, Fns, C, R: 'static, Short>(
    call: BoxedCall,
    arguments: C,
    value: ConvertValue<Short>,
) -> (BoxedCall, Short)
where
    C: Carrier<Cargo = P::Args>,
{
    let future = P::start::<R>(&call, call.arrived(arguments.unload()));
    let mut output = Some(future.await);
    let result = value(&call, Some(&mut output));
    (call, result)
}

macro_rules! parameters {
    ($(($($position:tt $param:ident $fns:ident $outer:lifetime $inner:lifetime),*);)*) => {$(
        #[allow(unused_variables, reason = "the empty tuple uses none")]
        impl<$($outer, $inner: $outer,)* $($param: LiveParam, $fns: Argument<Target<$outer, $inner, $param>>),*>
            Parameters<($(&$outer &$inner (),)*), ($($fns,)*)> for ($($param,)*)
        {
            type Args = ($((Live<$outer, $inner, $param>, $fns),)*);
            type Original<Receiver, R> = fn(Receiver, $(Live<$outer, $inner, $param>),*) -> R;

            fn record(call: &mut TypedCall, slot: &Slot, arguments: &Self::Args) {
                call.record(&[$({
                    let (live, fns) = &arguments.$position;
                    fns.functions().value($param::target(live), slot, $position)
                }),*]);
            }

            fn expose(arguments: &Self::Args) -> Vec<Option<&dyn Any>> {
                Vec::from([$({
                    let (live, fns) = &arguments.$position;
                    $param::expose(live, fns.functions().to_any)
                }),*])
            }

            fn test(closure: &dyn Any, arguments: &Self::Args) -> bool {
                Family::<Self, ()>::test(closure, $(&arguments.$position.0),*)
            }

            fn run_closure(call: &TypedCall, arguments: Self::Args, out: &mut dyn Any) {
                Family::<Self, ()>::write_answer(call, out, $(arguments.$position.0),*);
            }

            fn start<'f, R: 'static>(call: &TypedCall, arguments: Self::Args) -> Scripted<'f, R>
            where
                ($(&$outer &$inner (),)*): 'f,
            {
                Family::<Self, ()>::start(call, $(arguments.$position.0),*)
            }

            fn run_original<Receiver, R>(original: (Receiver, Self::Original<Receiver, R>), arguments: Self::Args) -> R {
                let (receiver, function) = original;
                function(receiver, $(arguments.$position.0),*)
            }
        }
    )*};
}

parameters! {
    ();
    (0 A AFns 'a 'aa);
    (0 A AFns 'a 'aa, 1 B BFns 'b 'bb);
    (0 A AFns 'a 'aa, 1 B BFns 'b 'bb, 2 C CFns 'c 'cc);
    (0 A AFns 'a 'aa, 1 B BFns 'b 'bb, 2 C CFns 'c 'cc, 3 D DFns 'd 'dd);
    (0 A AFns 'a 'aa, 1 B BFns 'b 'bb, 2 C CFns 'c 'cc, 3 D DFns 'd 'dd, 4 E EFns 'e 'ee);
}
