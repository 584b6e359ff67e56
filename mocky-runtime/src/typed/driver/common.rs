//! The adapter of a common signature, which the runtime derives from the recorder's type.
//!
//! Most methods have at most five concrete parameters, and a result that borrows from none of them. They supply only
//! a few [functions](crate::typed::signatures::functions), and their bodies are one short expression.

use std::any::Any;
use std::marker::PhantomData;

use super::adapter::{Answers, Arguments, AsyncMethod, AsyncTypes, Exposed, Finish, Source, Step};
use super::sync_call::begin_sync;
use super::typed_call::{BoxedCall, Timing, TypedCall, Unstubbed};
use crate::engine::state::slot::Slot;
use crate::engine::stubs::inbox::Moved;
use crate::typed::answers::family::Family;
use crate::typed::answers::scripted::Scripted;
use crate::typed::results::default::WriteDefault;
use crate::typed::signatures::functions::{Argument, ResultFns};
use crate::typed::signatures::param::{Live, LiveParam, Target};
use crate::value::probes::carrier::{Carrier, peek};
use crate::value::stand_in::opaque::Opaque;
use crate::value::store::Lease;

/// The arguments of one call, until something takes them. `P` is the tuple of their parameters, `L` has the call's
/// lifetimes, `Fns` an [`Argument`] for each, and `C` carries them.
pub struct Derived<P, L, Fns, C>(Option<C>, Names<(P, L, Fns)>);

/// Names a type, and is `Send` and `Sync` whatever that is.
type Names<T> = PhantomData<fn() -> T>;

impl<P, L, Fns, C> Derived<P, L, Fns, C> {
    #[inline(always)]
    pub(crate) fn new(arguments: C) -> Self {
        Self(Some(arguments), PhantomData)
    }
}

/// A tuple of parameters.
pub trait Parameters<L, Fns> {
    /// Each argument, paired with its [`Argument`].
    type Args;
    /// A pointer to a provided or wrapped method.
    type Original<Receiver, R>;

    /// Calls one.
    fn run_original<Receiver, R>(original: (Receiver, Self::Original<Receiver, R>), arguments: Self::Args) -> R;
    /// Runs an `answers_async` closure.
    fn start<'f, R: 'static>(call: &TypedCall, lease: &mut Lease<'_>, arguments: Self::Args) -> Scripted<'f, R>
    where
        L: 'f;
    /// The arguments as a trait object. Signatures that differ only in their results share its methods.
    fn erased<C: Carrier<Cargo = Self::Args>>(arguments: &mut Derived<Self, L, Fns, C>) -> &mut dyn ForClosure
    where
        Self: Sized;
}

/// Arguments that one of the runtime's own closures can take.
pub trait ForClosure: Arguments {
    /// Runs it, into an `Option` of the result.
    fn run_closure(&mut self, call: &TypedCall, lease: &mut Lease<'_>, out: &mut dyn Any);
}

/// The place for a result, which stubs give as it is.
struct Output<'a> {
    arguments: &'a mut dyn ForClosure,
    out: &'a mut dyn Any,
    default: WriteDefault,
}

impl Answers for Output<'_> {
    fn answer(&mut self, call: &TypedCall, source: Source<'_, '_>) {
        match source {
            Source::Value => call.write_value(self.out, self.default),
            Source::Closure(lease) | Source::Contextual(lease) => self.arguments.run_closure(call, lease, self.out),
            Source::Lent | Source::Obvious => call.mistyped(),
        }
    }
}

#[track_caller]
pub(crate) fn begin(slot: &Slot, unstubbed: Unstubbed, arguments: &mut dyn ForClosure) -> BoxedCall {
    begin_sync(slot, None, unstubbed, arguments)
}

#[track_caller]
pub(crate) fn begin_async(slot: &Slot, unstubbed: Unstubbed, arguments: &dyn ForClosure) -> BoxedCall {
    TypedCall::begin(slot, None, unstubbed, Timing::Async, arguments)
}

#[track_caller]
fn write_result(call: &mut TypedCall, arguments: &mut dyn ForClosure, out: &mut dyn Any, default: WriteDefault) {
    call.answer(&mut Output { arguments, out, default });
}

/// Gets the result of a call whose stub is chosen, and logs it.
#[track_caller]
pub(crate) fn answer<R: 'static, Short>(
    call: &mut TypedCall,
    arguments: &mut dyn ForClosure,
    results: ResultFns<R, Short>,
) -> Short {
    let mut stubbed = None::<R>;
    write_result(call, arguments, &mut stubbed, results.default);
    let result = (results.shorten)(call.taken(&mut stubbed));
    (results.finish)(call, &result);
    result
}

impl<P, L, Fns, C: Carrier> Derived<P, L, Fns, C> {
    #[inline(always)]
    pub(crate) fn take(&mut self, call: &TypedCall) -> C::Cargo {
        call.unloaded(&mut self.0)
    }
}

type Shorten<R, Short> = fn(R) -> Short;

/// An async method. `Original` is `()`, or the receiver and a pointer to the provided or wrapped method.
pub(crate) struct Method<Args, R, Short, Started, Original, Fut> {
    pub(crate) arguments: Args,
    pub(crate) results: ResultFns<R, Short>,
    pub(crate) start: fn(BoxedCall, Args, Shorten<R, Short>) -> Started,
    pub(crate) original: Original,
    pub(crate) run_original: Option<fn(&TypedCall, Original, Args) -> Fut>,
}

impl<Args, R, Short, Started, Original, Fut> AsyncTypes for Method<Args, R, Short, Started, Original, Fut> {
    type Output = Short;
    type Started = Started;
    type Original = Fut;
}

impl<P: Parameters<L, Fns>, L, Fns, C: Carrier<Cargo = P::Args>, R: 'static, Short, Started, Original, Fut> AsyncMethod
    for Method<Derived<P, L, Fns, C>, R, Short, Started, Original, Fut>
where
    Started: Future<Output = (BoxedCall, Short)>,
    Fut: Future<Output = Short>,
{
    #[inline(always)]
    fn advance(&mut self, call: &mut TypedCall, step: Step) {
        call.advance(step, P::erased(&mut self.arguments));
    }

    #[inline(always)]
    fn answer(mut self, call: &mut TypedCall) -> Short {
        answer(call, P::erased(&mut self.arguments), self.results)
    }

    #[inline(always)]
    fn start(self, call: BoxedCall) -> (Started, Finish<Short>) {
        ((self.start)(call, self.arguments, self.results.shorten), self.results.finish)
    }

    #[inline(always)]
    fn original(self, call: &TypedCall) -> (Fut, Finish<Short>) {
        let Some(run) = self.run_original else { call.mistyped() };
        (run(call, self.original, self.arguments), self.results.finish)
    }
}

/// The `start` of a [`Method`].
pub(crate) async fn start<P: Parameters<L, Fns>, L, Fns, C: Carrier<Cargo = P::Args>, R: 'static, Short>(
    call: BoxedCall,
    mut arguments: Derived<P, L, Fns, C>,
    shorten: Shorten<R, Short>,
) -> (BoxedCall, Short) {
    let mut future = None;
    call.with_closure(&mut |lease| future = Some(P::start::<R>(&call, lease, arguments.take(&call))));
    let output = call.taken(&mut future).await;
    (call, shorten(output))
}

macro_rules! parameters {
    ($(($($position:tt $param:ident $fns:ident $outer:lifetime $inner:lifetime),*);)*) => {$(
        #[allow(unused_variables, clippy::needless_lifetimes, reason = "the empty tuple uses none")]
        #[allow(clippy::question_mark, reason = "`?` is two more functions to compile for each signature")]
        const _: () = {
            type Lifetimes<$($outer, $inner),*> = ($(&$outer &$inner (),)*);

            impl<$($outer, $inner: $outer,)* $($param: LiveParam, $fns: Argument<Target<$outer, $inner, $param>>),*>
                Parameters<Lifetimes<$($outer, $inner),*>, ($($fns,)*)> for ($($param,)*)
            {
                type Args = ($((Live<$outer, $inner, $param>, $fns),)*);
                type Original<Receiver, R> = fn(Receiver, $(Live<$outer, $inner, $param>),*) -> R;

                fn run_original<Receiver, R>(original: (Receiver, Self::Original<Receiver, R>), arguments: Self::Args) -> R {
                    let (receiver, function) = original;
                    function(receiver, $(arguments.$position.0),*)
                }

                #[inline(always)]
                fn start<'f, R: 'static>(call: &TypedCall, lease: &mut Lease<'_>, arguments: Self::Args) -> Scripted<'f, R>
                where
                    Lifetimes<$($outer, $inner),*>: 'f,
                {
                    Family::<Self, ()>::start(call, lease, $(arguments.$position.0),*)
                }

                #[inline(always)]
                fn erased<'x, Load: Carrier<Cargo = Self::Args>>(
                    arguments: &'x mut Derived<Self, Lifetimes<$($outer, $inner),*>, ($($fns,)*), Load>,
                ) -> &'x mut dyn ForClosure {
                    arguments
                }
            }

            impl<$($outer, $inner: $outer,)* $($param: LiveParam, $fns: Argument<Target<$outer, $inner, $param>>,)* Load>
                Arguments for Derived<($($param,)*), Lifetimes<$($outer, $inner),*>, ($($fns,)*), Load>
            where
                Load: Carrier<Cargo = ($((Live<$outer, $inner, $param>, $fns),)*)>,
            {
                fn record(&self, call: &mut TypedCall, slot: &Slot) {
                    let Some(arguments) = peek(&self.0) else { call.mistyped() };
                    call.record(&[$({
                        let (live, fns) = &arguments.$position;
                        fns.functions().value($param::target(live), slot, $position)
                    }),*]);
                }

                fn expose(&self) -> Option<Exposed<'_>> {
                    let Some(arguments) = peek(&self.0) else { return None };
                    Some(Vec::from([$({
                        let (live, fns) = &arguments.$position;
                        $param::expose(live, fns.functions().to_any)
                    }),*]))
                }

                fn test(&self, closure: &dyn Any, _: &[Opaque]) -> bool {
                    let Some(arguments) = peek(&self.0) else { return false };
                    Family::<($($param,)*), ()>::test(closure, $(&arguments.$position.0),*)
                }

                fn hand_over(&mut self, call: &TypedCall) -> Moved {
                    let arguments = self.take(call);
                    Vec::from([$({
                        let (live, fns) = arguments.$position;
                        $param::hand_over(live, fns.functions().into_any)
                    }),*])
                }
            }

            impl<$($outer, $inner: $outer,)* $($param: LiveParam, $fns: Argument<Target<$outer, $inner, $param>>,)* Load>
                ForClosure for Derived<($($param,)*), Lifetimes<$($outer, $inner),*>, ($($fns,)*), Load>
            where
                Load: Carrier<Cargo = ($((Live<$outer, $inner, $param>, $fns),)*)>,
            {
                fn run_closure(&mut self, call: &TypedCall, lease: &mut Lease<'_>, out: &mut dyn Any) {
                    let arguments = self.take(call);
                    Family::<($($param,)*), ()>::write_answer(call, lease, out, $(arguments.$position.0),*);
                }
            }
        };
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
