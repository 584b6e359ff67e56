//! What comes before the [async driver](super::async_call) where the future cannot hold the arguments or the receiver.
//!
//! If a stub may need those, it is chosen at the call. Its closure still waits for the first poll and the gates if each
//! argument can be [kept](super::waiting) in some form until then. Otherwise it too runs at the call.

use std::future::Pending;

use super::adapter::{Answers, Finish, Source, Step};
use super::typed_call::{BoxedCall, TypedCall};
use super::waiting::Waiting;
use super::written::{
    Answering, ArgumentAdapter, AsyncAdapter, Begun, Closure, Contextual, Held, ResultAdapter, no_original, no_start,
};
use crate::engine::call::route::Route;
use crate::typed::answers::scripted::Scripted;
use crate::value::probes::carrier::{Carrier, Free};
use crate::value::stubbed::supply::Supplied;

/// How to answer at the call.
pub struct DetachedAdapter<This, Args, R, Carried> {
    /// For the answers that have the result at once.
    pub at_once: ResultAdapter<This, Args, R>,
    /// Takes that result into the future.
    pub carry: fn(R) -> Carried,
    /// Hands the arguments to an `answers_async` closure, unless they can always wait.
    pub start: Option<Closure<Args, Scripted<'static, Supplied>>>,
}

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
    remains: Remains<KeptThis, Kept, Carried>,
    output: Output<R>,
}

/// What the future has in their place.
enum Remains<KeptThis, Kept, Carried> {
    /// The call takes a value, which is made at the poll.
    Nothing,
    Kept(KeptThis, Waiting<Kept>),
    Started(Scripted<'static, Supplied>),
    Answered(Carried),
}

/// What is left of a [`ResultAdapter`] without the receiver and the arguments.
struct Output<R> {
    value: fn(&TypedCall) -> R,
    finish: Finish<R>,
}

impl<R> Answers for (&Output<R>, &mut Option<R>) {
    fn answer(&mut self, call: &TypedCall, _: Source<'_, '_>) {
        *self.1 = Some((self.0.value)(call));
    }
}

impl<This, Args> Begun<This, Free<Args>, Args> {
    /// Does all that needs the live receiver and arguments.
    #[track_caller]
    pub fn detach<R, Carried, KeptThis, Kept>(
        mut self,
        this: This,
        adapter: DetachedAdapter<This, Args, R, Carried>,
        keeping: Keeping<This, Args, KeptThis, Kept>,
    ) -> DetachedCall<KeptThis, Kept, R, Carried> {
        self.advance(Step::ChooseEarly, &this);
        let Self { mut call, mut arguments } = self;
        let DetachedAdapter { at_once, carry, start } = adapter;
        let output = Output { value: at_once.value, finish: at_once.finish };
        let remains = match call.route() {
            Route::Value | Route::Later => Remains::Nothing,
            route @ (Route::Closure | Route::Async | Route::Contextual)
                if (keeping.has_context || route != Route::Contextual) && (keeping.is_possible)(&call) =>
            {
                let (this, arguments) = (keeping.keep)(&call, this, arguments.take(&call));
                Remains::Kept(this, Waiting::new(arguments))
            }
            Route::Async => {
                let Some(start) = start else { call.mistyped() };
                Remains::Started(call.started(|lease| start(&call, lease, arguments.take(&call))))
            }
            Route::Closure | Route::Contextual | Route::Lent | Route::Obvious | Route::Original => {
                let mut answering = Answering { adapter: at_once, arguments, this: Some(this), result: None };
                call.answer(&mut answering);
                Remains::Answered(carry(call.taken(&mut answering.result)))
            }
        };
        DetachedCall { call, remains, output }
    }
}

/// How to hand what was kept to a closure. The fields are those of [`ResultAdapter`] and [`AsyncAdapter`].
#[allow(missing_docs)]
pub struct KeptAdapter<KeptThis, Kept, R, Started> {
    pub closure: Closure<Waiting<Kept>, R>,
    pub contextual: Option<Contextual<KeptThis, Waiting<Kept>, R>>,
    pub start: fn(BoxedCall, Free<Waiting<Kept>>) -> Started,
}

impl<R> KeptAdapter<(), (), R, Pending<(BoxedCall, R)>> {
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
        let Self { mut call, remains, output } = self;
        call.admit_detached().await;
        match remains {
            Remains::Kept(this, arguments) => {
                let KeptAdapter { closure, contextual, start } = adapter;
                let Output { value, finish } = output;
                let at_once = ResultAdapter { value, closure, contextual, lent: None, obvious: None, finish };
                // The stub is chosen, so nothing looks at these arguments.
                let adapter =
                    ArgumentAdapter { record: |_, _, _| {}, expose: None, test: |_, _, _, _| false, hand_over: None };
                let call = Begun { call, arguments: Held { carrier: Some(Free(arguments)), adapter } };
                return call.with(this, || AsyncAdapter { at_once, start, original: no_original() }).run().await;
            }
            Remains::Answered(result) => {
                let result = call.arrived(result.unload());
                (output.finish)(&mut call, &result);
                return result;
            }
            Remains::Started(future) => {
                let value = future.await;
                call.supply(value);
            }
            Remains::Nothing => {
                call.choose_detached();
                call.reply().await;
            }
        }
        let mut result = None;
        call.answer(&mut (&output, &mut result));
        let result = call.taken(&mut result);
        (output.finish)(&mut call, &result);
        result
    }
}
