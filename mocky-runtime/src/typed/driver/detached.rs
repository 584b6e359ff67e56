//! What comes before the [async driver](super::async_call) where the future cannot hold the arguments or the receiver.
//!
//! If a stub may need those, it is chosen at the call. Its closure still waits for the first poll and the gates if each
//! argument can be [kept](super::waiting) in some form until then. Otherwise it too runs at the call.

use std::any::Any;

use super::adapter::{ArgumentAdapter, Contextual, ConvertValue, ResultAdapter};
use super::async_call::{AsyncAdapter, AsyncCall, no_original, no_start};
use super::typed_call::{BoxedCall, Step, TypedCall};
use super::waiting::Waiting;
use crate::engine::call::route::Route;
use crate::typed::answers::scripted::Scripted;
use crate::value::probes::carrier::{Carrier, Free};

/// How to answer at the call.
pub struct DetachedAdapter<This, Args, R, Carried> {
    /// For the answers that have the result at once.
    pub at_once: ResultAdapter<This, Args, R>,
    /// Takes that result into the future.
    pub carry: fn(R) -> Carried,
    /// Hands the arguments to an `answers_async` closure, unless they can always wait.
    pub start: Option<Start<Args>>,
}

type Start<Args> = fn(&TypedCall, Args) -> Scripted<'static, Box<dyn Any>>;

/// How to keep what a closure needs until the first poll.
pub struct Keeping<This, Args, KeptThis, Kept> {
    /// Whether that works for this call's arguments.
    pub is_possible: fn(&TypedCall) -> bool,
    /// Whether what is kept of the receiver is enough for `answers_with`.
    pub has_context: bool,
    /// Does it.
    pub keep: fn(&TypedCall, This, Args) -> (KeptThis, Kept),
}

impl<This, Args> Keeping<This, Args, (), ()> {
    /// For a method with an argument that can never be kept.
    pub fn never() -> Self {
        Self { is_possible: |_| false, has_context: false, keep: |_, _, _| ((), ()) }
    }
}

/// A call that has let go of its live arguments.
pub struct DetachedCall<KeptThis, Kept, R, Carried> {
    call: BoxedCall,
    held: Held<KeptThis, Kept, Carried>,
    value: ConvertValue<R>,
    finish: fn(&mut TypedCall, &R),
}

/// What the future has in their place.
enum Held<KeptThis, Kept, Carried> {
    /// The call takes a value, which is made at the poll.
    Nothing,
    Kept(KeptThis, Waiting<Kept>),
    Started(Scripted<'static, Box<dyn Any>>),
    Answered(Carried),
}

impl<This, Args> AsyncCall<This, Free<Args>, Args> {
    /// Chooses the stub if it may need the live arguments, and says whether the original is to answer.
    #[track_caller]
    pub fn chooses_original_early(&mut self, this: &This) -> bool {
        self.advance(Step::ChooseEarly, this);
        self.call.is_for_original()
    }

    /// Does all that needs the live receiver and arguments.
    #[track_caller]
    pub fn detach<R, Carried, KeptThis, Kept>(
        mut self,
        this: This,
        adapter: DetachedAdapter<This, Args, R, Carried>,
        keeping: Keeping<This, Args, KeptThis, Kept>,
    ) -> DetachedCall<KeptThis, Kept, R, Carried> {
        self.advance(Step::ChooseEarly, &this);
        let Self { mut call, arguments: Free(arguments), .. } = self;
        let DetachedAdapter { at_once, carry, start } = adapter;
        let held = match call.route() {
            Route::Value | Route::Later => Held::Nothing,
            route @ (Route::Closure | Route::Async | Route::Contextual)
                if (keeping.has_context || route != Route::Contextual) && (keeping.is_possible)(&call) =>
            {
                let (this, arguments) = (keeping.keep)(&call, this, arguments);
                Held::Kept(this, Waiting::new(arguments))
            }
            Route::Async => {
                let Some(start) = start else { call.mistyped() };
                Held::Started(start(&call, arguments))
            }
            Route::Closure | Route::Contextual | Route::Lent | Route::Obvious | Route::Original => {
                Held::Answered(carry(at_once.unlogged(&mut call, &mut Some(this), &mut Some(arguments))))
            }
        };
        DetachedCall { call, held, value: at_once.value, finish: at_once.finish }
    }
}

/// How to hand what was kept to a closure. The fields are those of [`ResultAdapter`] and [`AsyncAdapter`].
#[allow(missing_docs)]
pub struct KeptAdapter<KeptThis, Kept, R, Started> {
    pub closure: fn(&TypedCall, Waiting<Kept>, ConvertValue<R>) -> R,
    pub contextual: Option<Contextual<KeptThis, Waiting<Kept>, R>>,
    pub start: fn(BoxedCall, Free<Waiting<Kept>>, ConvertValue<R>) -> Started,
}

impl<R> KeptAdapter<(), (), R, std::future::Pending<(BoxedCall, R)>> {
    /// Goes with [`Keeping::never`].
    pub fn never() -> Self {
        Self { closure: |call, _, _| call.mistyped(), contextual: None, start: no_start }
    }
}

impl<KeptThis, Kept, R, Carried: Carrier<Cargo = R>> DetachedCall<KeptThis, Kept, R, Carried> {
    /// Takes the call on from its first poll.
    pub async fn run<Started>(self, adapter: KeptAdapter<KeptThis, Kept, R, Started>) -> R
    where
        Started: Future<Output = (BoxedCall, R)>,
    {
        let Self { mut call, held, value, finish } = self;
        call.admit_detached().await;
        let result = match held {
            Held::Kept(this, arguments) => {
                let KeptAdapter { closure, contextual, start } = adapter;
                let at_once = ResultAdapter { value, closure, contextual, lent: None, obvious: None, finish };
                // The stub is chosen, so nothing looks at these arguments.
                let adapter = ArgumentAdapter { record: |_, _, _| {}, expose: None, test: |_, _, _, _| false };
                let call = AsyncCall { call, arguments: Free(arguments), adapter };
                return call.with(this, || AsyncAdapter { at_once, start, original: no_original() }).run().await;
            }
            Held::Answered(result) => call.arrived(result.unload()),
            Held::Started(future) => {
                let mut output = future.await;
                value(&call, Some(&mut *output))
            }
            Held::Nothing => match call.choose_detached() {
                None => value(&call, None),
                Some(future) => {
                    let mut output = future.await;
                    value(&call, Some(&mut *output))
                }
            },
        };
        finish(&mut call, &result);
        result
    }
}
